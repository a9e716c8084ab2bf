<script lang="ts">
  import { MessageSquarePlus, ShieldCheck } from "@lucide/svelte";
  import { type NoteSubject, writeNote } from "../actions/campaign.ts";
  import { notices } from "../state/notices.svelte.ts";
  import IconButton from "./IconButton.svelte";

  interface Props {
    subject: NoteSubject;
    /** Of the button that waives; without one, only comments are offered. */
    label?: string;
    /** That of a waiver that has lapsed, to start from. */
    reason?: string;
  }

  const { subject, label, reason }: Props = $props();
</script>

<IconButton label="Comment on this" icon={MessageSquarePlus} action={() => writeNote("comment", subject)} />
{#if label}
  <button class="quiet" onclick={() => notices.attempt(() => writeNote("waiver", subject, reason))}>
    <ShieldCheck size={14} />{label}
  </button>
{/if}
