<script lang="ts">
  import type { LucideIcon } from "@lucide/svelte";
  import { notices } from "../state/notices.svelte.ts";

  interface Props {
    label: string;
    icon: LucideIcon;
    action: () => unknown;
    disabled?: boolean;
  }

  const { label, icon: Icon, action, disabled }: Props = $props();
</script>

<button class="quiet" aria-label={label} title={label} {disabled} onclick={() => notices.attempt(action)}>
  <Icon size={14} />
</button>
