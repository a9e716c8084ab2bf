<!-- Timing constraints, given or suggested, each as two paths on the schematic. Accepting one puts it into the project. -->
<script lang="ts">
  import { Check, CheckCheck, Pencil, Timer, X } from "@lucide/svelte";
  import { untrack } from "svelte";
  import type { ConstraintsView, DrawnConstraint } from "../../core/analysis/constraints-view.ts";
  import { graphOf } from "../../core/pictures/schematic/layout.ts";
  import { ROUTES_LEGEND } from "../../core/pictures/schematic/routes.ts";
  import { schematicScene } from "../../core/pictures/schematic/scene.ts";
  import type { RunKey } from "../../core/project/workbench/api.ts";
  import { writeConstraints } from "../actions/constraints.ts";
  import { call } from "../api/client.ts";
  import { dialogs } from "../state/dialogs.svelte.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { useAmendment } from "./amendment.ts";
  import IconButton from "./IconButton.svelte";
  import ProblemBox from "./ProblemBox.svelte";
  import PlacedPicture from "./run/PlacedPicture.svelte";
  import { place } from "./schematic/placing.ts";

  const { view: given, of }: { view: ConstraintsView; of: RunKey | undefined } = $props();
  const amend = useAmendment();
  const asked = new Latest<{ given: ConstraintsView; view: ConstraintsView }>();
  /** Undefined until the user has asked for suggestions. From then on each new result gets them. */
  let rejected = $state.raw<string[]>();
  let chosenText = $state<string>();
  const view = $derived(asked.value?.given === given ? asked.value.view : given);
  const suggested = $derived(view.constraints.filter(({ place: where }) => !where));
  const refused = $derived(given.rejecting?.lines ?? rejected ?? []);
  /** While a failure is on show and nothing is suggested, its replay needs the room more. */
  const chosen = $derived(
    view.constraints.find(({ text }) => text === chosenText) ??
      suggested.at(0) ??
      (view.suggesting ? undefined : view.constraints.at(-1)),
  );
  const drawn = $derived({ ...view.schematic, routes: chosen?.routes });

  async function write(lines: string[], where?: DrawnConstraint["place"]): Promise<void> {
    amend({}, { [view.input.role]: await writeConstraints(view.input, lines, where) });
    chosenText = undefined;
  }

  function accept(constraints: DrawnConstraint[]): void {
    notices.attempt(() => write(constraints.map(({ text }) => text)));
  }

  function setRejected(lines: string[]): void {
    if (given.rejecting) amend({ [given.rejecting.option]: lines.join("; ") || undefined });
    else rejected = lines;
  }

  async function edit({ text, place: where }: DrawnConstraint): Promise<void> {
    await dialogs.ask({
      title: "Edit the constraint",
      message: "The slow chain, then the quick one, which ends first.",
      action: where ? "Save" : "Accept",
      field: { label: "Constraint", initial: text },
      submit: (typed) => write([typed], where),
    });
  }

  $effect(() => {
    const [from, lines, key] = [given, rejected, untrack(() => of)];
    untrack(() => {
      if (!lines || !key || from.suggesting === undefined) return asked.clear();
      const outcome = { item: [from.suggesting, ...lines].join("\n") };
      asked.request(async () => ({
        given: from,
        view: (await call("explain", { of: key, outcome }))[0] as ConstraintsView,
      }));
    });
  });
</script>

{#if view.constraints.length + refused.length > 0 || view.suggesting !== undefined}
  <section aria-label={view.title} aria-busy={asked.pending}>
    <header class="row">
      <h3>{view.title}</h3>
      <p class="grow muted">{asked.pending ? "Searching…" : view.note}</p>
      {#if refused.length > 0}
        <button class="quiet" onclick={() => setRejected([])}>Allow the {refused.length} rejected</button>
      {/if}
      {#if suggested.length > 1}
        <button class="button" onclick={() => accept(suggested)}><CheckCheck size={14} />Accept all</button>
      {:else if view.suggesting !== undefined && !rejected && of}
        <button class="button" onclick={() => (rejected = [])}><Timer size={14} />Suggest constraints</button>
      {/if}
    </header>
    {#if asked.problem}<ProblemBox problem={asked.problem} />{/if}
    {#if view.constraints.length > 0}
      <div class="body" class:open={chosen}>
        <ul class="plain-list">
          {#each view.constraints as constraint, index (index)}
            {@const { text, sentence, place: where } = constraint}
            <li class="row" class:chosen={constraint === chosen}>
              <button
                class="grow words"
                aria-pressed={constraint === chosen}
                onclick={() => (chosenText = text)}
              >
                <span class="code">{text.replace(/^chain /, "")}</span>
                <span class="muted">
                  <b class:accepted={where}>{where ? "Accepted" : "Suggested"}</b>
                  {sentence}
                </span>
              </button>
              {#if !where}<IconButton
                  label="Accept {text}"
                  icon={Check}
                  action={() => accept([constraint])}
                />{/if}
              <IconButton
                label="Edit {text}"
                icon={Pencil}
                action={() => notices.attempt(() => edit(constraint))}
              />
              <IconButton
                label="{where ? 'Remove' : 'Reject'} {text}"
                icon={X}
                action={() =>
                  where ? notices.attempt(() => write([], where)) : setRejected([...refused, text])}
              />
            </li>
          {/each}
        </ul>
        {#if chosen}
          <PlacedPicture
            title={drawn.title}
            note={ROUTES_LEGEND}
            shape={JSON.stringify(graphOf(view.schematic))}
            place={() => place(view.schematic)}
            draw={(placement) => schematicScene(drawn, placement)}
            isBusy={({ id }) => chosen.routes.some(({ labels }) => labels.some(([node]) => node === id))}
            follows
            nets={drawn.nets}
          />
        {/if}
      </div>
    {/if}
  </section>
{/if}

<style>
  header {
    gap: 10px;
    min-height: 28px;
  }
  h3,
  header button {
    flex: none;
  }
  header p {
    font-size: 12px;
  }
  .body {
    display: grid;
    gap: 12px;
    margin-top: 4px;
  }
  .open {
    grid-template: minmax(0, 1fr) / minmax(260px, 2fr) 3fr;
    height: clamp(240px, 36vh, 440px);
  }
  ul {
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: 4px;
  }
  .body:not(.open) ul {
    max-height: 130px;
  }
  li {
    gap: 0;
    padding-right: 4px;
    border-bottom: 1px solid var(--line);
  }
  li.chosen {
    background: var(--accent-soft);
  }
  .words {
    display: grid;
    gap: 1px;
    padding: 4px 8px;
    font-size: 11.5px;
    text-align: left;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  b {
    color: var(--warning);
  }
  b.accepted {
    color: var(--good);
  }
</style>
