<!-- What can be done with a stored run: go on from where it stopped, or compare it with another. -->
<script lang="ts">
  import { GitCompareArrows, StepForward } from "@lucide/svelte";
  import type { Presentation } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { dialogs } from "../state/dialogs.svelte.ts";
  import type { Latest } from "../state/latest.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";

  interface Props {
    result: Latest<Presentation>;
    onresume: (run: number) => void;
  }

  const { result, onresume }: Props = $props();
  const key = $derived(result.value && "run" in result.value.key ? result.value.key : undefined);
  const area = $derived(workspace.analysis(result.value?.record.analysis ?? "")?.area);
  const others = $derived(
    (workspace.project?.runs ?? []).filter(
      ({ id, analysis }) =>
        id !== key?.run &&
        workspace.analysis(analysis)?.hasOutcomes &&
        workspace.analysis(analysis)?.area === area,
    ),
  );

  /** The result stays if the comparison is refused. */
  async function show(run: number, baseline?: number): Promise<void> {
    const shown = await call("showRun", { run, baseline });
    result.request(() => Promise.resolve(shown));
  }

  function compare(run: number): void {
    dialogs.choose({
      title: `Compare run ${run} with`,
      choices: () =>
        others.toReversed().map(({ id, verdict }) => ({
          title: `Run ${id}`,
          detail: verdict.sentence,
          run: () => show(run, id),
        })),
    });
  }
</script>

{#if key?.baseline !== undefined}
  <button class="button" onclick={() => result.request(() => call("showRun", { run: key.run }))}>
    End the comparison
  </button>
{:else if key && !result.pending}
  {#if result.value?.outcomes?.subjects.length === 1 && others.length > 0}
    <IconButton label="Compare with another run" icon={GitCompareArrows} action={() => compare(key.run)} />
  {/if}
  {#if result.value?.resumable}
    <button class="button" title="Go on from here, as a new run" onclick={() => onresume(key.run)}>
      <StepForward size={13} />Resume
    </button>
  {/if}
{/if}
