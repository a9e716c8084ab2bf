<!-- Inputs in U, in V or in both. One is dragged to its place, or moved by a click or the arrow keys. -->
<script lang="ts">
  import { tick } from "svelte";

  interface Props {
    inputs: string[];
    u: string[];
    v: string[];
    /** Under the titles of U and V. */
    notes?: string[];
    onchange: (u: string[], v: string[]) => void;
  }

  const { inputs, u, v, notes = [], onchange }: Props = $props();
  const ZONES = ["U", "Both", "V"];
  const [ONLY_U, BOTH, ONLY_V] = ZONES.keys();
  /** A move shows at once, while the analysis is still at work on it. */
  let zones: number[] = $derived(
    inputs.map((name) => (v.includes(name) ? (u.includes(name) ? BOTH : ONLY_V) : ONLY_U)),
  );
  let dragged: number | undefined;
  let root: HTMLElement;

  function move(input: number, zone: number): void {
    const next = zones.with(input, zone);
    const without = (excluded: number): string[] => inputs.filter((_, index) => next[index] !== excluded);
    if (zone < ONLY_U || zone > ONLY_V || without(ONLY_U).length === 0) return;
    zones = next;
    onchange(without(ONLY_V), without(ONLY_U));
    void tick().then(() => root.querySelector<HTMLElement>(`[data-input="${input}"]`)?.focus());
  }

  function onkeydown({ key }: KeyboardEvent, input: number): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step !== undefined) move(input, zones[input] + step);
  }

  function ondrop(event: DragEvent, zone: number): void {
    if (dragged === undefined) return;
    event.preventDefault();
    move(dragged, zone);
    dragged = undefined;
  }
</script>

<div class="zones" bind:this={root}>
  {#each ZONES as title, zone (zone)}
    <div
      role="group"
      aria-label={title}
      ondragover={(event) => event.preventDefault()}
      ondrop={(event) => ondrop(event, zone)}
    >
      <p class="row">
        <b>{title}</b><span class="muted clipped">{zone === BOTH ? "" : notes[zone / 2]}</span>
      </p>
      <div class="chips">
        {#each inputs as name, input (name)}
          {#if zones[input] === zone}
            <button
              class="set code"
              draggable="true"
              data-input={input}
              title="Drag it, click to change its side, or use the arrow keys"
              ondragstart={() => (dragged = input)}
              ondragend={() => (dragged = undefined)}
              onclick={() => move(input, zone === ONLY_V ? ONLY_U : ONLY_V)}
              onkeydown={(event) => onkeydown(event, input)}
            >
              {name}
            </button>
          {/if}
        {/each}
      </div>
    </div>
  {/each}
</div>

<style>
  .zones {
    display: grid;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr) minmax(0, 3fr);
    gap: 6px;
  }
  [role="group"] {
    min-height: 58px;
    max-height: 160px;
    padding: 4px 8px 8px;
    overflow: auto;
    border: 1px dashed var(--edge);
    border-radius: 6px;
    background: var(--panel);
  }
  p {
    margin-bottom: 4px;
    font-size: 12px;
  }
  button {
    cursor: grab;
  }
</style>
