/** The pictures that a window lets one explore or step through, as still figures. */
import type { ConstraintsView } from "../analysis/constraints-view.ts";
import { type RunView, schematicAt } from "../analysis/run-view.ts";
import type { SchematicView } from "../analysis/schematic.ts";
import type { DefectMatrixView, TransistorView } from "../analysis/transistors.ts";
import type { ReplayView, WaveformView } from "../analysis/views.ts";
import { draw } from "../pictures/draw.ts";
import { layOutNet } from "../pictures/net/layout.ts";
import { netScene } from "../pictures/net/scene.ts";
import { type Scene, sideBySide } from "../pictures/scene.ts";
import { graphOf, layOut } from "../pictures/schematic/layout.ts";
import { ROUTES_LEGEND } from "../pictures/schematic/routes.ts";
import { schematicScene } from "../pictures/schematic/scene.ts";
import { excerptOf, stateGraphScene } from "../pictures/state-graph/scene.ts";
import { legendScene, stagesThatDiffer, transistorScene } from "../pictures/transistors/scene.ts";
import { stepsPerPage, waveformScene } from "../pictures/waveform.ts";
import { type Block, FIGURE_GAP, footnoteBlocks, heading, PAGE_WIDTH } from "./block.ts";
import { layOutHere } from "./layout-engine.ts";

const WAVEFORM_PAGES = 3;
const CAPTIONS_SHOWN = 8;
const STEPS_TOLD = 24;
const STATES_DRAWN = 30;
const FAULTS_A_FIGURE = 40;
const CONSTRAINTS_DRAWN = 4;

/** The page with the cursor, and a few more. */
function pagesOf(waveform: WaveformView, width: number, cursor: number): Scene[] {
  const perPage = stepsPerPage(waveform, width);
  const pageCount = Math.ceil(waveform.steps.length / perPage);
  const first = Math.max(0, Math.min(Math.floor(cursor / perPage), pageCount - WAVEFORM_PAGES));
  return Array.from({ length: Math.min(pageCount, WAVEFORM_PAGES) }, (_, page) =>
    waveformScene(waveform, width, cursor, first + page),
  );
}

/** The pictures at the opening step, and the key steps in words. */
export function replayBlocks({
  title,
  summary,
  pictures,
  start,
  keySteps,
  captions,
  command,
}: ReplayView): Block[] {
  const stills: Scene[] = [];
  let width = PAGE_WIDTH;
  for (const picture of pictures.filter(({ type }) => type !== "waveform")) {
    const scene = draw(picture, width, start);
    stills.push(scene);
    width -= scene.width + FIGURE_GAP;
  }
  const waveforms = pictures.flatMap((picture) =>
    picture.type === "waveform" ? pagesOf(picture, width, start) : [],
  );
  const shownSteps = keySteps
    .slice(Math.max(0, Math.min(keySteps.indexOf(start), keySteps.length - CAPTIONS_SHOWN)))
    .slice(0, CAPTIONS_SHOWN);
  const blank = stills.map((scene) => ({ ...scene, title: "", height: 1, shapes: [] }));
  return [
    heading(title),
    { type: "paragraph", text: summary },
    { type: "figure", scenes: [...stills, ...waveforms.slice(0, 1)] },
    ...waveforms.slice(1).map((scene): Block => ({ type: "figure", scenes: [...blank, scene] })),
    ...(shownSteps.length > 0
      ? [{ type: "list", items: Array.from(new Set(shownSteps.map((step) => captions[step]))) } as const]
      : []),
    ...(command ? [{ type: "code", text: command } as const] : []),
  ];
}

async function sceneOf(view: SchematicView): Promise<Scene> {
  return schematicScene(view, await layOut(graphOf(view), layOutHere));
}

export async function schematicBlocks(view: SchematicView): Promise<Block[]> {
  return [
    heading(view.title),
    ...(view.summary ? [{ type: "paragraph", text: view.summary } as const] : []),
    { type: "figure", scenes: [await sceneOf(view)] },
    ...footnoteBlocks(view),
  ];
}

/** The first few constraints on the schematic. */
export async function constraintBlocks({ schematic, constraints }: ConstraintsView): Promise<Block[]> {
  if (constraints.length === 0) return [];
  const placement = await layOut(graphOf(schematic), layOutHere);
  return constraints
    .slice(0, CONSTRAINTS_DRAWN)
    .flatMap(({ text, sentence, routes }): Block[] => [
      heading(text),
      { type: "figure", scenes: [schematicScene({ ...schematic, routes }, placement)] },
      ...footnoteBlocks({ footnote: `${sentence} ${ROUTES_LEGEND}` }),
    ]);
}

/** The last step; and the one before it too, where that is the first of a test of two. */
export function transistorBlocks(view: TransistorView): Block[] {
  const { title, summary, panes, steps, waveform } = view;
  const differing = panes.length > 1 && view.stages.length > 2 ? stagesThatDiffer(view) : [];
  const stages = differing.length > 0 ? differing : view.stages;
  const figureAt = (step: number): Block[] => {
    const scenes = panes.map((_, pane) =>
      transistorScene(view, pane, step, (1.3 * PAGE_WIDTH) / panes.length, stages),
    );
    return [
      { type: "figure", scenes: [sideBySide(title, scenes)] },
      { type: "paragraph", text: steps[step].caption },
    ];
  };
  const last = steps.length - 1;
  const isPair = panes.length > 1 && last === 1;
  return [
    heading(title),
    ...(summary ? [{ type: "paragraph", text: summary } as const] : []),
    ...(isPair ? [0, 1] : [last]).flatMap(figureAt),
    { type: "figure", scenes: [legendScene()] },
    ...footnoteBlocks(view),
    ...footnoteBlocks({
      footnote:
        stages.length < view.stages.length ? "Only the stages that the fault changes are drawn." : undefined,
    }),
    ...inRows(waveform && !isPair ? pagesOf(waveform, PAGE_WIDTH, last) : []),
  ];
}

export function matrixBlocks(view: DefectMatrixView): Block[] {
  const figures: Block[] = [];
  for (let first = 0; first < view.rows.length; first += FAULTS_A_FIGURE)
    figures.push({
      type: "figure",
      scenes: [draw({ ...view, rows: view.rows.slice(first, first + FAULTS_A_FIGURE) }, PAGE_WIDTH)],
    });
  return [heading(view.title), ...figures, ...footnoteBlocks(view)];
}

/** As many side by side as fit with a little shrinking. */
function inRows(scenes: Scene[]): Block[] {
  const rows: Scene[][] = [];
  for (const scene of scenes) {
    const row = rows.at(-1) ?? [];
    const fits =
      row.length > 0 &&
      row.reduce((sum, { width }) => sum + width + FIGURE_GAP, scene.width) < 1.2 * PAGE_WIDTH;
    if (fits) row.push(scene);
    else rows.push([scene]);
  }
  return rows.map((row) => ({ type: "figure", scenes: row }));
}

/** The pictures at the opening step, and the last steps in words. */
export async function runBlocks({
  title,
  summary,
  schematic,
  graph,
  nets = [],
  waveform,
  steps,
  start,
}: RunView): Promise<Block[]> {
  const excerpt =
    graph &&
    excerptOf(
      graph,
      steps.map(({ state }) => state),
      STATES_DRAWN,
    );
  const placed = await Promise.all(nets.map((net) => layOutNet(net, layOutHere)));
  const scenes = [
    ...nets.map((net, index) => netScene(net, placed[index], steps[start].nets?.[index])),
    ...(schematic ? [await sceneOf(schematicAt(schematic, steps[start]))] : []),
    ...(excerpt ? [stateGraphScene(...excerpt, excerpt[1][start])] : []),
  ];
  const hasSteps = steps.length > 1;
  const rows = steps.map(({ caption }, step) => [String(step), caption]).slice(-STEPS_TOLD);
  const told: Block = {
    type: "table",
    columns: [{ label: "Step", style: "number" }, { label: "What happens" }],
    rows,
  };
  const notes = [
    hasSteps && `At step ${waveform.steps[start].label}.`,
    steps[start].readings
      ?.map(([name, value]) => `${name} = ${value}`)
      .join(", ")
      .replace(/.$/, "$&."),
    ...new Set(nets.map(({ footnote }) => footnote)),
    schematic?.footnote,
    excerpt?.[0].footnote,
  ];
  return [
    heading(title),
    ...(summary ? [{ type: "paragraph", text: summary } as const] : []),
    ...inRows([...scenes, ...(hasSteps ? pagesOf(waveform, PAGE_WIDTH, start) : [])]),
    ...footnoteBlocks({ footnote: notes.filter(Boolean).join(" ") }),
    ...(steps.some(({ events }) => events !== "") ? [told] : []),
  ];
}
