<!-- The blocks on the schematic. One that is opened shows its table, and can be decomposed further. -->
<script lang="ts">
  import { Split, Undo2, WandSparkles } from "@lucide/svelte";
  import type { SchematicView } from "../../../core/analysis/schematic.ts";
  import type { BlocksPanel } from "../../../core/decompose/pictures/panels.ts";
  import { graphOf } from "../../../core/pictures/schematic/layout.ts";
  import { schematicScene } from "../../../core/pictures/schematic/scene.ts";
  import { useAmendment } from "../../views/amendment.ts";
  import PlacedPicture from "../../views/run/PlacedPicture.svelte";
  import { place } from "../../views/schematic/placing.ts";
  import Rows from "./Rows.svelte";
  import Sets from "./Sets.svelte";

  const { data }: { data: BlocksPanel } = $props();
  const amend = useAmendment();
  let openName = $state<string>();
  const open = $derived(data.blocks.find(({ name }) => name === openName));
  let sets = $derived({ u: open?.inputs.slice(2) ?? [], v: open?.inputs.slice(0, 2) ?? [] });
  const schematic: SchematicView = $derived({
    ...data.schematic,
    nodes: data.schematic.nodes.map((node) =>
      node.symbol === "box" ? { ...node, action: { list: "collapsed", name: node.name } } : node,
    ),
  });

  function take(steps: string[]): void {
    amend({ then: steps.join("; ") || undefined });
  }

  function separate(how: string): void {
    take([...(data.steps ?? []), `${openName}:${how}`]);
  }
</script>

<section aria-label="Blocks">
  <div class="picture">
    <PlacedPicture
      title={schematic.title}
      note=""
      shape={JSON.stringify(graphOf(schematic))}
      place={() => place(schematic)}
      draw={(placement) => schematicScene(schematic, placement)}
      isBusy={() => false}
      nets={schematic.nets}
      onact={({ name }) => (openName = name)}
    />
  </div>
  <div class="chips">
    <span class="muted">Open a block:</span>
    {#each data.blocks as { name } (name)}
      <button
        class="set code"
        aria-pressed={name === openName}
        onclick={() => (openName = name === openName ? undefined : name)}
      >
        {name}
      </button>
    {/each}
    {#if data.steps?.length}
      <button class="quiet" onclick={() => take(data.steps?.slice(0, -1) ?? [])}>
        <Undo2 size={13} />Undo the last step
      </button>
    {/if}
  </div>
  {#if open}
    <div class="opened">
      <Rows shown={open} label="Table of {open.name}" />
      {#if data.steps && open.inputs.length > 2}
        <div class="further">
          <Sets inputs={open.inputs} {...sets} onchange={(u, v) => (sets = { u, v })} />
          <p class="row">
            <button
              class="button"
              onclick={() =>
                separate(
                  sets.v.join() + (sets.u.some((name) => sets.v.includes(name)) ? `/${sets.u.join()}` : ""),
                )}
            >
              <Split size={13} />Decompose {open.name}
            </button>
            <button class="button" onclick={() => separate("auto")}>
              <WandSparkles size={13} />Choose the sets for me
            </button>
          </p>
        </div>
      {/if}
    </div>
  {/if}
</section>

<style>
  section,
  .further {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
  }
  .picture {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    height: clamp(260px, 36vh, 480px);
  }
  .opened {
    display: flex;
    flex-wrap: wrap;
    align-items: flex-start;
    gap: 10px 24px;
  }
  .further {
    flex: 1 1 340px;
  }
</style>
