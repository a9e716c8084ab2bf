<script lang="ts">
  import { ListChecks, Moon, Sun } from "@lucide/svelte";
  import { plural } from "../../core/analysis/format.ts";
  import { call } from "../api/client.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { theme } from "../state/theme.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import { SHELL_COMMANDS } from "./commands.ts";

  const running = $derived(workspace.jobs.filter(({ status }) => status === "running"));
  const newest = $derived(running.at(-1));
</script>

<footer class="row">
  {#if workspace.project}
    <button
      class="quiet"
      aria-expanded={workspace.showsJobs}
      onclick={() => SHELL_COMMANDS["toggle-jobs"].run()}
    >
      <ListChecks size={14} />{newest ? `${plural(running.length, "job")} running` : "Jobs"}
    </button>
  {/if}
  {#if newest && !workspace.showsJobs}
    <progress value={newest.progress} aria-label="Progress of {newest.title}"></progress>
    <button class="quiet" onclick={() => notices.attempt(() => call("cancel", { job: newest.id }))}>
      Cancel
    </button>
  {/if}
  <span class="grow"></span>
  <button class="quiet" onclick={() => SHELL_COMMANDS.palette.run()}>Commands <kbd>Ctrl+K</kbd></button>
  <IconButton
    label="Switch to the {theme.current === 'dark' ? 'light' : 'dark'} theme"
    icon={theme.current === "dark" ? Sun : Moon}
    action={() => theme.toggle()}
  />
  <span class="muted">Faultline {workspace.catalog.version}</span>
</footer>

<style>
  footer {
    grid-area: 2 / 1 / 3 / -1;
    height: 25px;
    padding: 0 12px 0 7px;
    border-top: 1px solid var(--line);
    background: var(--panel);
    font-size: 12px;
  }
</style>
