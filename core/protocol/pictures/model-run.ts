/** A run of a model on its specification, its schematic and a waveform. */
import type { NetState, NetView } from "../../analysis/net-view.ts";
import type { RunStep, Walk } from "../../analysis/run-view.ts";
import { bitAt } from "../../engines/bits.ts";
import { type Drawing, drawingOf, elementId, inputId } from "../../netlist/atomic/drawing.ts";
import { edgeOf, netsOfVariables } from "../../netlist/atomic/model.ts";
import { netsToPlot } from "../../netlist/atomic/waveform.ts";
import { NANOSECOND, writeVcd } from "../../netlist/vcd.ts";
import { spellExpression } from "../../netlist/verilog/spelling.ts";
import type { Stepper } from "../engine/stepper.ts";
import type { Check } from "../engine/survey.ts";
import { driverOf, type Model, partiesOf, type Party, signalsOf } from "../model/model.ts";
import { Command, type Graph } from "../model/protocol.ts";
import { framed, moveNamed, type Painted, some, walked, type Witness } from "./frame.ts";
import { automatonPicture, stgPicture } from "./nets.ts";

export interface ModelWitness extends Witness {
  /** The one that it fails. */
  check?: Check;
  /** The net of the gate or component that is at fault. */
  blamed?: string;
}

interface Moment {
  /** Absent at the start. */
  event?: number;
  state: Int32Array;
  values: Uint8Array;
  /** The events that can come next, and those that a constraint holds back. */
  open: number[];
  blocked: number[];
  withdrawn: number[];
  /** Set if the event was not allowed, which ends the run. */
  refuser?: Party;
}

export function modelDrawing(model: Model, active: number[], drivers?: string[]): Drawing {
  return drawingOf(model, {
    active,
    drivers,
    spell: (gate) =>
      spellExpression(gate.type.outputs[0].function, (name) => model.nets[netsOfVariables(gate)(name)]),
  });
}

export function nodeIdOf(model: Model, net: number): string {
  const driver = driverOf(model, net);
  return driver ? elementId(driver) : inputId(model.nets[net]);
}

function nameIn({ nets, hasLevels }: Model, { values }: Moment, net: number): string {
  return hasLevels ? edgeOf(nets[net], 1 - values[net]) : nets[net];
}

function momentsOf(stepper: Stepper, steps: string[]): Moment[] {
  const { model } = stepper;
  const momentAt = (state: Int32Array, values: Uint8Array): Moment => {
    const due = stepper.dueIn(state);
    const blocked = due.filter(
      (net) => stepper.take(state, net, new Int32Array(stepper.words)) === "blocked",
    );
    return { state, values, open: due.filter((net) => !blocked.includes(net)), blocked, withdrawn: [] };
  };
  const moments = [momentAt(stepper.initial, model.start)];
  for (const step of steps) {
    const now = moments[moments.length - 1];
    const event = moveNamed(step, now.open, (net) => nameIn(model, now, net));
    const next = new Int32Array(stepper.words);
    const isRefused = stepper.take(now.state, event, next) === "refused";
    const values = now.values.map((value, net) =>
      model.hasLevels ? bitAt(next, net) : value ^ Number(net === event),
    );
    moments.push(
      isRefused
        ? { event, state: now.state, values, open: [], blocked: [], withdrawn: [], refuser: stepper.refuser }
        : { ...momentAt(next, values), event, withdrawn: stepper.withdrawnBy(now.state, event, next) },
    );
  }
  return moments;
}

function captionOf(model: Model, moment: Moment, step: string | undefined): string {
  const { event, refuser, withdrawn, open, blocked } = moment;
  const maker = event === undefined ? undefined : driverOf(model, event);
  const spelt = (nets: number[]): string => some(nets.map((net) => nameIn(model, moment, net)));
  const own = open.filter((net) => !model.inputs.includes(net));
  const who = !maker ? "The environment" : maker.kind === "gate" ? "A gate" : maker.name;
  return [
    step === undefined ? "The initial state." : `${who} makes ${step}.`,
    refuser && `${refuser === model.specification ? "The specification" : refuser.name} does not allow that.`,
    withdrawn.length > 0 && `That withdraws ${spelt(withdrawn)}.`,
    own.length > 0 && `Excited: ${spelt(own)}.`,
    blocked.length > 0 && `A constraint holds back ${spelt(blocked)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A protocol with its tokens at each moment. */
function partyPicture(
  stepper: Stepper,
  party: Party,
  moments: Moment[],
): { view: NetView; states: NetState[] }[] {
  const [{ model }, { protocol, nets }] = [stepper, party];
  const title = party === model.specification ? `${party.name}, the specification` : party.name;
  const visited = moments.map(({ state }) => stepper.stateOf(party, state));
  const offered = (step: number, move: number, symbol: number | undefined): [number, string][] =>
    symbol !== undefined && moments[step].open.includes(nets[symbol])
      ? [[move, nameIn(model, moments[step], nets[symbol])]]
      : [];
  if (protocol instanceof Command) {
    const picture = automatonPicture(title, protocol.alphabet, visited);
    const states = visited.map((state, step) =>
      picture.at(
        state,
        protocol.symbolsIn(state).flatMap((symbol) => offered(step, symbol, symbol)),
      ),
    );
    return [{ view: picture.view, states }];
  }
  const graph = protocol as Graph;
  const members = visited.map((state) => graph.membersOf(state));
  const picture = stgPicture(
    title,
    graph.game,
    members.map(([first]) => first),
  );
  if (!picture) return [];
  const states = members.map((possible, step) => {
    const enabled = new Set(possible.flatMap((member) => graph.game.enabledIn(member)));
    const moves = [...enabled].flatMap((move) =>
      offered(step, move, graph.symbolOf[graph.stg.transitions[move].signal]),
    );
    return picture.at(possible[0], moves);
  });
  return [{ view: picture.view, states }];
}

export function paintModel(stepper: Stepper, witness: ModelWitness, item: string, walk?: Walk): Painted {
  const [{ model }, run] = [stepper, walked(witness, walk)];
  const moments = momentsOf(stepper, run.steps);
  const last = moments[moments.length - 1];
  const blamed = model.nets.indexOf(run.blamed ?? "");
  const active = [
    ...new Set([blamed, ...moments.flatMap(({ event }) => event ?? []).reverse(), ...last.open]),
  ].filter((net) => net >= 0);
  const drawing = modelDrawing(model, active, walk?.drivers);
  // The specification, and the component that matters most if it is not the only picture of the implementation.
  const concerned =
    last.refuser ??
    (model.gates.length === 0 && model.components.length === 1 ? model.components[0] : undefined);
  const parties = new Set([...partiesOf(model).slice(0, 1), ...(concerned ? [concerned] : [])]);
  const pictures = [...parties].flatMap((party) => partyPicture(stepper, party, moments));
  const commands = model.components.filter(
    (party) => party.protocol instanceof Command && drawing.elements.has(party),
  );

  const steps = moments.map((moment, step): RunStep => ({
    events: run.steps[step - 1] ?? "",
    caption: captionOf(model, moment, run.steps[step - 1]),
    values: drawing.nets.map((net) => moment.values[net]).join(""),
    states: commands.map((party) => [elementId(party), `state ${stepper.stateOf(party, moment.state)}`]),
    moves: moment.open.map((net) => ({
      event: nameIn(model, moment, net),
      node: nodeIdOf(model, net),
      sign: model.inputs.includes(net) ? undefined : "↑↓"[moment.values[net]],
    })),
    blamed: [...(moment === last && blamed >= 0 ? [blamed] : []), ...moment.withdrawn]
      .map((net) => nodeIdOf(model, net))
      .at(0),
    nets: pictures.map(({ states }) => states[step]),
  }));
  const plotted = netsToPlot(model, active, signalsOf(model));
  const plot = {
    signals: plotted.map((net) => model.nets[net]),
    columns: moments.map(({ values }) => plotted.map((net) => values[net]).join("")),
  };
  const isOnlyBox = model.elements.length === 1 && concerned === model.elements[0] && pictures.length > 1;
  return framed(run, item, steps, plot, {
    schematic: isOnlyBox ? undefined : drawing.view,
    nets: pictures.map(({ view }) => view),
  });
}

export function vcdOf(stepper: Stepper, { title, summary, steps }: Witness): string {
  const [{ name, nets, inputs, elements }, moments] = [stepper.model, momentsOf(stepper, steps)];
  const signals = [...inputs, ...elements.flatMap(({ outputs }) => outputs)].map((net) => ({
    name: nets[net],
    width: 1,
    changes: new Map(moments.map(({ values }, step) => [step * NANOSECOND, String(values[net])])),
  }));
  return writeVcd(name, `${title}. ${summary}`, signals);
}
