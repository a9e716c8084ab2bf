<!-- Waivers and comments, each with its author, its date and whether it still holds. -->
<script lang="ts">
  import { MessageSquare, ShieldAlert, ShieldCheck, ShieldOff } from "@lucide/svelte";
  import type { Note } from "../../core/campaign/model.ts";
  import { withdrawWaiver } from "../actions/campaign.ts";
  import { notices } from "../state/notices.svelte.ts";

  /** A brief list stands under what its notes are about, and does not repeat that. */
  const { notes, brief = false }: { notes: Note[]; brief?: boolean } = $props();
  const LOOKS = {
    active: { Icon: ShieldCheck, tone: "good", label: "Waived" },
    lapsed: { Icon: ShieldAlert, tone: "bad", label: "Waiver lapsed" },
    renewed: { Icon: ShieldOff, tone: "muted", label: "Waiver lapsed, and renewed" },
    withdrawn: { Icon: ShieldOff, tone: "muted", label: "Waiver withdrawn" },
    comment: { Icon: MessageSquare, tone: "muted", label: "Comment" },
  };
</script>

<ul class="plain-list" class:brief aria-label="Waivers and comments">
  {#each notes as note (note.id)}
    {@const { Icon, tone, label } = LOOKS[note.type === "comment" ? "comment" : note.state]}
    <li>
      <Icon size={14} color="var(--{tone})" />
      <div class="grow">
        <p>
          <strong style:color="var(--{tone})">{label}</strong>
          {#if !brief}{note.title} <span class="muted">in {note.where}</span>{/if}
        </p>
        <p class="text">{note.text}</p>
        <p class="muted">{[`${note.author}, ${note.writtenAt.slice(0, 10)}.`, note.cause].join(" ")}</p>
      </div>
      {#if note.type === "waiver" && (note.state === "active" || note.state === "lapsed")}
        <button
          class="quiet"
          aria-label="Withdraw waiver {note.id}"
          onclick={() => notices.attempt(() => withdrawWaiver(note))}
        >
          Withdraw…
        </button>
      {/if}
    </li>
  {/each}
</ul>

<style>
  li {
    display: flex;
    gap: 8px;
    padding: 6px 0;
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
  li > :global(svg) {
    margin-top: 2px;
  }
  strong {
    margin-right: 4px;
    font-weight: 600;
  }
  .text {
    white-space: pre-wrap;
  }
  .muted {
    font-size: 12px;
  }
  .brief li {
    padding: 2px 0;
    border: 0;
    font-size: 12px;
  }
  .brief p {
    display: inline;
    margin-right: 4px;
  }
</style>
