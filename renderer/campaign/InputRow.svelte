<!-- The documents that one input of a plan's entry takes, picked from the project and from those built in. -->
<script lang="ts">
  import { ChevronsUpDown, X } from "@lucide/svelte";
  import { clip } from "../../core/text/names.ts";
  import { type Choice, dialogs } from "../state/dialogs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import { type InputInfo, type Row, spreadsByDefault } from "./entry-form.ts";

  const { input, row, onchange }: { input: InputInfo; row: Row; onchange: (row: Row) => void } = $props();
  const LONGEST_CHIP = 32;
  const kind = $derived(workspace.kind(input.kind));

  /** A plan that came from a file has paths, which stand for the documents of their last parts. */
  function nameOf(value: Row["values"][number]): string {
    const isPath = (word: string): boolean =>
      !workspace.document(word) && workspace.document(word.replace(/^.*[\\/]/, "")) !== undefined;
    return [value]
      .flat()
      .map((word) => (isPath(word) ? word.replace(/^.*[\\/]/, "") : word))
      .join(", ");
  }

  function set(values: Row["values"]): void {
    const spreads = row.values.length > 1 ? row.isAxis : spreadsByDefault(input) && input.role !== "files";
    onchange({ ...row, values, isAxis: values.length > 1 ? spreads || !input.multiple : row.isAxis });
  }

  function choices(): Choice[] {
    const named = (section: string, title: string, detail?: string): Choice => ({
      section,
      title,
      detail,
      ticked: row.values.some((value) => nameOf(value) === title),
      run: () => set([title]),
    });
    const documents = workspace.documents.filter((document) =>
      [input.kind, ...input.otherKinds].includes(document.kind),
    );
    return [
      ...documents.map(({ name, revision }) => named("This project", name, `revision ${revision}`)),
      ...(kind?.builtIns ?? []).map(({ name, summary }) => named("Built in", name, summary)),
    ];
  }

  function tick(ticked: Choice[], isChosen: boolean): void {
    const names = ticked.map(({ title }) => title);
    const present = row.values.map(nameOf);
    set(
      isChosen
        ? [...row.values, ...names.filter((name) => !present.includes(name))]
        : row.values.filter((value) => !names.includes(nameOf(value))),
    );
  }
</script>

<span class="label" title={input.help}>{input.label}</span>
<div class="chips" role="group" aria-label={input.label}>
  {#each row.values as value, index (index)}
    <span class="row chip">
      {clip(nameOf(value), LONGEST_CHIP)}
      <IconButton
        label="Remove {nameOf(value)}"
        icon={X}
        action={() => set(row.values.toSpliced(index, 1))}
      />
    </span>
  {/each}
  <button class="quiet" onclick={() => dialogs.choose({ title: input.label, choices, tick })}>
    Choose<ChevronsUpDown size={13} />
  </button>
  {#if input.multiple && row.values.length > 1}
    <label class="row muted">
      <input type="checkbox" bind:checked={() => row.isAxis, (isAxis) => onchange({ ...row, isAxis })} />a job
      for each
    </label>
  {/if}
</div>

<style>
  .chips {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px;
  }
  .chip {
    gap: 0;
    padding-left: 8px;
    border: 1px solid var(--line);
    border-radius: 4px;
    white-space: nowrap;
  }
  label {
    gap: 2px;
    font-size: 12px;
  }
</style>
