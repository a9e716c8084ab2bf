<script lang="ts">
  import { notices } from "../state/notices.svelte.ts";
  import type { Command } from "../state/tabs.svelte.ts";

  const { command }: { command: Command } = $props();
</script>

<button onclick={() => notices.attempt(() => command.run())}>
  <strong>{command.title}</strong>
  <span class="muted">{command.detail}</span>
</button>

<style>
  button {
    flex-direction: column;
    align-items: flex-start;
    gap: 2px;
    padding: 10px 14px;
    border: 1px solid var(--line);
    border-radius: 6px;
    white-space: normal;
  }
  button:hover {
    border-color: var(--accent);
    background: var(--panel);
  }
  strong {
    color: var(--accent);
    font-weight: 600;
  }
</style>
