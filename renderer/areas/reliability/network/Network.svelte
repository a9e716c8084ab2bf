<!-- A network to try out: a click fails a part or chooses a terminal, and a path, cut or term can be picked to light it. -->
<script lang="ts">
  import { RotateCcw } from "@lucide/svelte";
  import type { OptionValues } from "../../../../core/analysis/options.ts";
  import { legendOf, topologyScene } from "../../../../core/pictures/topology.ts";
  import type { Highlight, NetworkPanel } from "../../../../core/reliability/network/pictures/panel.ts";
  import { useAmendment } from "../../../views/amendment.ts";
  import PictureTools from "../../../views/PictureTools.svelte";
  import Canvas from "./Canvas.svelte";

  const { data }: { data: NetworkPanel } = $props();
  const EXPORTED_WIDTH = 900;
  const ACTS = {
    fail: "fails or mends a part",
    source: "chooses the source",
    target: "chooses the target",
    terminal: "adds or removes a terminal",
  };
  const amend = useAmendment();
  const parts = $derived([...data.view.links, ...data.view.nodes]);
  const failed = $derived([...parts.keys()].filter((part) => parts[part].isFailed));
  const acts = $derived(
    (Object.keys(ACTS) as (keyof typeof ACTS)[]).filter(
      (name) => data.canFail || name === "source" || name === "target",
    ),
  );
  let chosenAct = $state<keyof typeof ACTS>();
  const act = $derived(chosenAct ?? acts[0]);
  let picked = $state.raw<Highlight>();
  const highlight = $derived(data.highlights.find((own) => own === picked) ?? data.highlights.at(0));
  let pointed = $state<number>();
  let canvas = $state<{ zoom(factor: number): void; fit(): void }>();

  function toggled(list: number[], item: number): number[] {
    return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
  }

  function optionsFor(terminals: number[]): OptionValues {
    const names = terminals.map((node) => data.nodeNames[node]);
    const [source, target] = names.length === 2 ? names : [];
    return {
      source,
      target,
      ...(data.canFail && {
        terminals: source === undefined ? names.join() : undefined,
        allTerminal: undefined,
      }),
    };
  }

  function onpick(part: number): void {
    const [node, { terminals }] = [part - data.view.links.length, data];
    if (act === "fail")
      return amend({
        fail:
          toggled(failed, part)
            .map((own) => data.names[own])
            .join() || undefined,
      });
    if (node < 0) return;
    const others = terminals.filter((other) => other !== node);
    const next = {
      source: [node, others[others.length - 1]],
      target: [others[0], node],
      terminal: toggled(terminals, node),
    }[act];
    if (others.length > 0 && next.length > 1) amend(optionsFor(next));
  }
</script>

<figure aria-label="Network">
  <figcaption class="row">
    <h3 class="grow clipped">{data.view.title}</h3>
    {#if failed.length > 0}<button class="quiet" onclick={() => amend({ fail: undefined })}>
        <RotateCcw size={13} />Mend all
      </button>{/if}
    <label class="row muted">
      A click
      <select bind:value={() => act, (name) => (chosenAct = name)}>
        {#each acts as name (name)}<option value={name}>{ACTS[name]}</option>{/each}
      </select>
    </label>
    <PictureTools
      title={data.view.title}
      zoom={(factor) => canvas?.zoom(factor)}
      fit={() => canvas?.fit()}
      scene={() => topologyScene(data.view, EXPORTED_WIDTH)}
    />
  </figcaption>
  <div class="columns">
    <div class="grow">
      <Canvas bind:this={canvas} view={data.view} {highlight} {onpick} onpoint={(part) => (pointed = part)} />
    </div>
    {#if highlight}
      <ul class="plain-list" aria-label="Sets to light">
        {#each data.highlights as own, index (index)}
          <li>
            <button
              class="code"
              aria-pressed={own === highlight}
              title={own.label}
              onclick={() => (picked = own)}
            >
              <span class="clipped">{own.label}</span>
            </button>
          </li>
        {/each}
      </ul>
    {/if}
  </div>
  <p class="row muted legend">
    <span class="row"><i class="terminal"></i>Terminal</span>
    {#each legendOf(data.view) as { legend, colour, width } (legend)}
      <span class="row"><i style:background="var(--{colour})" style:height="{width}px"></i>{legend}</span>
    {/each}
    {#if highlight}<span>Green is up; red is down</span>{/if}
    <span class="grow clipped pointed">{parts[pointed ?? -1]?.summary ?? ""}</span>
  </p>
</figure>

<style>
  figure {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }
  label {
    flex: none;
    font-size: 12px;
  }
  select {
    color: var(--text);
  }
  .columns {
    display: flex;
    gap: 8px;
  }
  ul {
    flex: none;
    width: 30%;
    max-height: clamp(280px, 46vh, 620px);
    overflow: auto;
  }
  li button {
    width: 100%;
    min-height: 24px;
    padding: 0 6px;
  }
  li button:is(:hover, [aria-pressed="true"]) {
    background: var(--accent-soft);
  }
  .legend {
    flex-wrap: wrap;
    gap: 0 14px;
    font-size: 11.5px;
  }
  i {
    width: 14px;
  }
  .terminal {
    width: 10px;
    height: 10px;
    border: 1px solid var(--text);
    border-radius: 2px;
  }
  .pointed {
    color: var(--text);
    text-align: right;
  }
</style>
