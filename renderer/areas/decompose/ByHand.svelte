<!-- Two lines or two columns are picked and merge, or the entries that forbid it are marked. -->
<script lang="ts">
  import { Undo2 } from "@lucide/svelte";
  import { listSome, plural } from "../../../core/analysis/format.ts";
  import {
    ENTRY_LINES,
    type EntryTable,
    obstaclesTo,
    transposed,
  } from "../../../core/decompose/blankets/lines.ts";
  import { spellEntry } from "../../../core/decompose/function/model.ts";
  import type { MergingPanel } from "../../../core/decompose/pictures/panels.ts";
  import Entries from "./Entries.svelte";

  interface Stage {
    entries: EntryTable;
    /** Of the lines, and of the columns. */
    labels: string[][];
  }

  const { data }: { data: MergingPanel } = $props();
  const OBSTACLES_NAMED = 4;
  let stages = $state.raw<Stage[]>([]);
  let picked = $state.raw<{ side: number; indices: number[]; obstacles: number[] }>();
  const { entries, labels } = $derived(
    stages.at(-1) ?? { entries: data.entries, labels: [data.tables[0].lines, data.tables[0].columns] },
  );
  const table = $derived({
    title: "Table merged by hand",
    lines: labels[0],
    columns: labels[1],
    cells: entries.map((line) => line.map((entry) => spellEntry(entry, data.outputs))),
  });

  function onpick(side: number, index: number): void {
    const earlier = picked?.side === side && picked.indices.length === 1 ? picked.indices[0] : undefined;
    if (earlier === undefined || earlier === index) {
      picked = earlier === index ? undefined : { side, indices: [index], obstacles: [] };
      return;
    }
    const turned = (own: EntryTable): EntryTable => (side === 0 ? own : transposed(own));
    const [lines, kept, gone] = [turned(entries), Math.min(earlier, index), Math.max(earlier, index)];
    const obstacles = obstaclesTo(lines[kept], lines[gone]);
    picked = obstacles.length > 0 ? { side, indices: [kept, gone], obstacles } : undefined;
    if (picked) return;
    const merged = lines.with(kept, ENTRY_LINES.merged(lines[kept], lines[gone])).toSpliced(gone, 1);
    const named = labels[side].with(kept, `${labels[side][kept]} ${labels[side][gone]}`).toSpliced(gone, 1);
    stages = [...stages, { entries: turned(merged), labels: labels.with(side, named) }];
  }

  function status(): string {
    if (!picked?.obstacles.length)
      return `${plural(labels[0].length, "line")} and ${plural(labels[1].length, "column")}. Pick two of either to merge them.`;
    const { side, indices, obstacles } = picked;
    const where = listSome(
      obstacles.map((place) => labels[1 - side][place]),
      OBSTACLES_NAMED,
    );
    return `${indices.map((index) => labels[side][index]).join(" and ")} cannot merge: an output has no value left at ${where}.`;
  }

  function undo(): void {
    [stages, picked] = [stages.slice(0, -1), undefined];
  }
</script>

<Entries {table} {onpick} {picked} />
<p class="row">
  <button class="quiet" disabled={stages.length === 0} onclick={undo}>
    <Undo2 size={13} />Undo the merge
  </button>
  <span role="status">{status()}</span>
</p>
