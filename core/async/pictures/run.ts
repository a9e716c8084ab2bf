/** A run of a network on its schematic, its state graph and a waveform. */
import type { RunStep, RunView, Walk } from "../../analysis/run-view.ts";
import { FREE_RUN } from "../../analysis/runs.ts";
import type { WaveformView } from "../../analysis/views.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { type Drawing, elementId, inputId } from "../../netlist/atomic/drawing.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import { netsToPlot, waveformOf } from "../../netlist/atomic/waveform.ts";
import { eventOf, keyOf, replay, stateOfKey, stepsOf } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import type { Witness } from "../machine/witness.ts";
import { componentGraphOf } from "./component-graph.ts";
import { findState, runToTarget } from "./finding.ts";
import { narrate } from "./narration.ts";
import { drawingOf } from "./schematic.ts";
import { spaceAround, type Stage, type StateSpace } from "./space.ts";
import { type Graphed, stateGraphOf } from "./state-graph.ts";

export function statesOf(
  machine: Machine,
  { origin, steps }: Pick<Witness, "origin" | "steps">,
): Int32Array[] {
  return replay(machine, origin === undefined ? machine.initial : stateOfKey(machine, origin), steps);
}

/** The nets that change in a run or are about to, the latest first. */
function activeNets(machine: Machine, run: Int32Array[]): number[] {
  const { variables, inputs, network } = machine;
  const changed = run
    .slice(1)
    .flatMap((state, step) => [
      ...network.inputs.filter(
        (_, input) => valueOf(state, inputs[input]) !== valueOf(run[step], inputs[input]),
      ),
      ...machine
        .movesBetween(run[step], state)
        .flatMap(({ variable }) => variables[variable].element.outputs),
    ]);
  const due = machine
    .movesIn(run[run.length - 1])
    .flatMap(({ variable }) => variables[variable].element.outputs);
  return [...new Set([...changed.reverse(), ...due])];
}

function movesOn(
  machine: Machine,
  { elements, nets }: Drawing,
  state: Int32Array,
): Pick<RunStep, "moves" | "states"> {
  const { variables, inputs, network } = machine;
  const fired = machine.movesIn(state).flatMap((move) => {
    const { element } = variables[move.variable];
    const sign = element.kind === "gate" ? "↓↑"[move.target] : `→${element.type.states[move.target].name}`;
    return elements.has(element) ? [{ event: eventOf(machine, move), node: elementId(element), sign }] : [];
  });
  const flipped = inputs.flatMap((field, input) =>
    nets.includes(network.inputs[input])
      ? [{ event: edgeOf(field.name, 1 - valueOf(state, field)), node: inputId(field.name) }]
      : [],
  );
  const states = (machine.hasModules ? variables : []).flatMap((field): RunStep["states"] => {
    const { element } = field;
    return element.kind === "module" && elements.has(element)
      ? [[elementId(element), element.type.states[valueOf(state, field)].name]]
      : [];
  });
  return { moves: [...fired, ...flipped], states };
}

function graphOf(stage: Stage, space: StateSpace, run: Int32Array[], walk: Walk): Graphed {
  const expanded = (walk.expanded ?? []).map((key) => stateOfKey(stage.machine, key));
  const found = walk.find ? findState(stage, space, walk.find) : undefined;
  const way = found?.run ?? [];
  const { classes } = space;
  const graphed =
    walk.isCollapsed && classes
      ? componentGraphOf(stage, { ...space, classes }, run, way, expanded)
      : stateGraphOf(stage, space, run, way, expanded);
  const match = way.at(-1);
  const component = match && walk.isCollapsed && classes?.componentOf[space.graph.states.find(match)];
  const shown =
    typeof component === "number"
      ? space.graph.states.read(classes?.componentOf.indexOf(component) as number)
      : match;
  if (found) graphed.view.found = { text: found.text, id: shown && keyOf(stage.machine, shown) };
  if (walk.isCollapsed && !classes) graphed.view.footnote += " That is too many to collapse.";
  return graphed;
}

export function runViewOf(
  stage: Stage,
  witness: Witness,
  item: string,
  walk: Walk = {},
): Omit<RunView, "choices"> {
  const { machine, display, delays } = stage;
  const { network } = machine;
  const given = statesOf(machine, { origin: witness.origin, steps: walk.steps ?? witness.steps });
  const space = spaceAround(
    stage,
    given,
    Boolean(walk.find || walk.isCollapsed || (walk.target && !walk.goesOn)),
  );
  const run =
    walk.target === undefined
      ? given
      : runToTarget(stage, space, given, stateOfKey(machine, walk.target), walk.goesOn === true);
  const events = ["", ...stepsOf(machine, run)];
  const isWitness = events.slice(1).join() === witness.steps.join();
  const { loop, times, ending, isFailure, title, summary }: Witness = isWitness
    ? witness
    : { ...FREE_RUN, title: "Your run", summary: "" };
  const last = run.length - 1;

  const active = activeNets(machine, run);
  const drawing = drawingOf(network, {
    original: delays?.original,
    active,
    drivers: walk.drivers,
    critical: stage.critical,
  });
  const plotted = netsToPlot(
    network,
    active,
    display.shown.flatMap(({ net, element }) => net ?? element?.outputs ?? []),
  );
  const [drawn, plot] = [machine.probe(drawing.nets), machine.probe(plotted)];
  const { view: graph, path } = graphOf(stage, space, run, walk);
  const narrations = run.map((state, step) => narrate(machine, step > 0 ? run[step - 1] : undefined, state));

  const closing = [
    ending,
    loop === undefined ? undefined : `This is the state of step ${loop} again.`,
  ].filter(Boolean);
  const steps = run.map((state, step): RunStep => ({
    events: events[step],
    caption: [
      times && step > 0 && `At time ${times[step - 1]}:`,
      narrations[step].caption,
      ...(step === last ? closing : []),
    ]
      .filter(Boolean)
      .join(" "),
    state: path[step],
    values: drawn(state).join(""),
    ...movesOn(machine, drawing, state),
  }));
  const columns = events.map((step, index): WaveformView["steps"][number] => ({
    label: String(index),
    detail: step.includes(" ") ? `×${step.split(" ").length}` : step,
    ...(narrations[index].withdraws && { flag: { text: "cut", tone: "neutral" } }),
    ...(isFailure && index === last && { flag: { text: "here", tone: "bad" } }),
  }));
  return {
    type: "run",
    title,
    summary,
    item,
    steps,
    keySteps: [...run.keys()].filter((step) => narrations[step].isNotable || [0, loop, last].includes(step)),
    start: last,
    schematic: drawing.view,
    graph,
    waveform: waveformOf(
      plotted.map((net) => network.nets[net]),
      run.map((state) => plot(state).join("")),
      columns,
      loop === undefined ? [] : [{ label: "repeats", first: loop + 1, last }],
    ),
    allowsSets: stage.race === "gmw",
    delays: delays && { option: "insert", names: delays.names },
  };
}
