/** The token game of a control net, with the values of its registers. */
import type { NetNode } from "../../analysis/net-view.ts";
import type { RunStep, Walk } from "../../analysis/run-view.ts";
import { bitAt } from "../../engines/bits.ts";
import type { ControlMachine, Firing } from "../control/machine.ts";
import { type ControlNet, type ControlNode, writesOf } from "../control/net.ts";
import { framed, moveNamed, type Painted, some, walked, type Witness } from "./frame.ts";
import { inOrderOfFlow, ordered } from "./nets.ts";

export interface ControlWitness extends Witness {
  /** The registers at the start, in decimal. */
  values?: string[];
}

const MOST_ROWS = 14;

export function stepOf({ nodes, places }: ControlNet, { node, marks }: Firing): string {
  return `${places[nodes[node].inputs[0]]}→${marks.map((place) => places[place]).join("+")}`;
}

function nodeOf({ registers }: ControlNet, { kind, device, assignments, condition }: ControlNode): NetNode {
  const assigned = assignments
    .map(({ register, value }) => `${registers[register].name} = ${value.text}`)
    .join(", ");
  const detail = (condition?.text ?? assigned) || undefined;
  return { kind: "transition", label: device ?? kind, detail };
}

function pictureOf(net: ControlNet): ReturnType<typeof ordered> {
  const { places, start, halt } = net;
  const nodes: NetNode[] = [
    ...places.map((label): NetNode => ({ kind: "place", label })),
    ...net.nodes.map((node) => nodeOf(net, node)),
  ];
  const arcs = net.nodes.flatMap(({ inputs, outputs, condition, labels }, node) => [
    ...inputs.map((place) => ({ from: place, to: places.length + node })),
    ...outputs.map((to, index) => ({
      from: places.length + node,
      to,
      label: condition ? ["yes", "no"][index] : labels.at(index),
    })),
  ]);
  const footnote = `It starts at ${places[start]} and halts at ${places[halt]}.`;
  const order = inOrderOfFlow(
    nodes.length,
    arcs,
    [start],
    (node) => net.nodes[node - places.length]?.kind === "join",
  );
  return ordered({ title: net.name, nodes, arcs, footnote }, order);
}

export function paintControl(
  machine: ControlMachine,
  witness: ControlWitness,
  item: string,
  walk?: Walk,
): Painted {
  const [{ net }, run] = [machine, walked(witness, walk)];
  const [states, fired] = [
    [machine.startWith(witness.values?.map(BigInt) ?? [])],
    [undefined] as (Firing | undefined)[],
  ];
  for (const step of run.steps) {
    const firing = moveNamed(step, machine.firingsIn(states[states.length - 1]), (own) => stepOf(net, own));
    states.push(machine.fire(states[states.length - 1], firing));
    fired.push(firing);
  }
  const picture = pictureOf(net);
  const steps = states.map((state, step): RunStep => {
    const [firing, moves, values] = [fired[step], machine.firingsIn(state), machine.valuesIn(state)];
    const node = firing && net.nodes[firing.node];
    const changed = machine.isSchema ? [] : node ? writesOf(node) : [...values.keys()];
    const stored = changed.map((register) => `${net.registers[register].name} = ${values[register]}`);
    const marked = machine.markedIn(state);
    return {
      events: run.steps[step - 1] ?? "",
      caption: [
        `${node ? `${node.name} fires` : "The start"}${stored.length > 0 ? `: ${stored.join(", ")}` : ""}.`,
        machine.hasEnded(state)
          ? "The run has ended."
          : `Marked: ${some(marked.map((place) => net.places[place]))}.`,
      ].join(" "),
      values: "",
      states: [],
      moves: moves.map((move) => ({ event: stepOf(net, move), node: String(move.node), sign: "•" })),
      readings: machine.isSchema
        ? undefined
        : net.registers.map(({ name }, register) => [name, String(values[register])]),
      nets: (picture ? [picture.numberOf] : []).map((numberOf) => ({
        tokens: marked.map((place) => [numberOf[place], 1]),
        // Where a node has a choice, a click on one of its outputs makes it.
        enabled: moves.map((move) => ({
          node: numberOf[
            moves.some((other) => other !== move && other.node === move.node)
              ? move.marks[0]
              : net.places.length + move.node
          ],
          event: stepOf(net, move),
        })),
        lit: firing ? [numberOf[net.places.length + firing.node]] : [],
      })),
    };
  });
  const rows = [...new Set(states.flatMap((state) => machine.markedIn(state)))].slice(-MOST_ROWS);
  const plot = {
    signals: rows.map((place) => net.places[place]),
    columns: states.map((state) => rows.map((place) => bitAt(state, place)).join("")),
    details: fired.map((firing) => (firing ? net.nodes[firing.node].kind.replace("transform", "trans") : "")),
  };
  return framed(run, item, steps, plot, { nets: picture ? [picture.view] : [] });
}
