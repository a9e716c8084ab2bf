<script lang="ts">
  import { X } from "@lucide/svelte";
  import { notices } from "../state/notices.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";
</script>

<aside aria-label="Messages" aria-live="polite">
  {#each notices.list as { id, text, problem } (id)}
    <div class="row">
      <div class="grow">
        {#if problem}<ProblemBox {problem} />{:else}<p>{text}</p>{/if}
      </div>
      <IconButton label="Dismiss" icon={X} action={() => notices.dismiss(id)} />
    </div>
  {/each}
</aside>

<style>
  aside {
    position: fixed;
    right: 14px;
    bottom: 36px;
    z-index: 10;
    display: grid;
    gap: 8px;
    max-width: 480px;
  }
  .row {
    padding: 6px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface);
    box-shadow: var(--shadow);
  }
  p {
    padding: 0 8px;
    overflow-wrap: anywhere;
  }
</style>
