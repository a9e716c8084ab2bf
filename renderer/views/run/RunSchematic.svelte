<!-- The schematic at one step of a run. It is laid out once, since only its values change. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { type RunStep, schematicAt } from "../../../core/analysis/run-view.ts";
  import type { SchematicAction, SchematicView } from "../../../core/analysis/schematic.ts";
  import { graphOf } from "../../../core/pictures/schematic/layout.ts";
  import { schematicScene } from "../../../core/pictures/schematic/scene.ts";
  import { place } from "../schematic/placing.ts";
  import PlacedPicture from "./PlacedPicture.svelte";

  interface Props {
    view: SchematicView;
    step: RunStep;
    picked: string[];
    onact: (action: SchematicAction, isAdding: boolean) => void;
  }

  const { view, step, picked, onact }: Props = $props();
  const valued = $derived(schematicAt(view, step, picked));
  const shape = $derived.by(() => {
    const anyStep = untrack(() => step);
    return JSON.stringify(graphOf(schematicAt(view, anyStep)));
  });
  /** What is at fault; else what is excited or has just moved. */
  const busy = $derived.by(() => {
    if (step.blamed !== undefined) return [step.blamed];
    const moved = step.events.split(" ").map((event) => event.replace(/[+-]$|=[^=]*$/, ""));
    return valued.nodes.filter(({ excited, name }) => excited ?? moved.includes(name)).map(({ id }) => id);
  });
</script>

<PlacedPicture
  title={view.title}
  note={view.footnote ||
    (step.moves.length > 0 ? "Click an excited gate to fire it, or an input to change it." : "")}
  {shape}
  place={() => place(valued)}
  draw={(placement) => schematicScene(valued, placement)}
  isBusy={({ id }) => busy.includes(id)}
  nets={view.nets}
  {onact}
/>
