/** The initial value of each net: from the flag, the comments, the graphs, the defaults and the gates, in that order. */
import type { Context } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { assignmentsOf, lookUp } from "../../analysis/lists.ts";
import { TernarySimulator } from "../../netlist/atomic/ternary-simulator.ts";
import { ONE } from "../../netlist/design.ts";
import { sharedEvaluators, X } from "../../netlist/ternary.ts";
import { errorAt } from "../../text/scanner.ts";
import { type Model, partiesOf, signalsOf } from "./model.ts";
import { Graph } from "./protocol.ts";

const NAMES_LISTED = 8;

function takeFromGraphs(model: Model, values: Uint8Array, origins: Map<number, string>): void {
  for (const { protocol, nets } of partiesOf(model)) {
    if (!(protocol instanceof Graph)) continue;
    protocol.stg.signals.forEach(({ name, span }, signal) => {
      const [symbol, value] = [protocol.symbolOf[signal], protocol.survey.initial[signal] ?? 0];
      if (symbol === undefined) return;
      const net = nets[symbol];
      if (values[net] === 1 - value)
        throw errorAt(
          span,
          `${name} starts at ${value} in ${protocol.name}, but at ${1 - value} in ${origins.get(net)}`,
          protocol.survey.initial[signal] === undefined
            ? `Give it its value there with .initial state ${name}.`
            : undefined,
        );
      values[net] = value;
      if (!origins.has(net)) origins.set(net, protocol.name);
    });
  }
}

export function initialValues(
  model: Model,
  commented: Map<number, number>,
  flag: string | undefined,
  { warn, checkpoint }: Pick<Context, "warn" | "checkpoint">,
): Uint8Array {
  const { nets, gates, instants } = model;
  const values = new Uint8Array(nets.length).fill(X);
  const origins = new Map<number, string>();
  const give = (net: number, value: number, origin: string): void => {
    values[net] = value;
    origins.set(net, origin);
  };
  commented.forEach((value, net) => give(net, value, "the netlist's comment on its initial state"));
  const known = new Map(
    [...signalsOf(model), ...instants.map(({ outputs }) => outputs[0])].map((net) => [nets[net], net]),
  );
  for (const { name, value } of assignmentsOf("--init", flag)) {
    if (value !== "0" && value !== "1") throw inputError(`--init: ${name} must be 0 or 1, not "${value}".`);
    give(lookUp("--init", "signal", name, known), Number(value), "--init");
  }
  takeFromGraphs(model, values, origins);
  for (const net of [...model.inputs, ...partiesOf(model).flatMap(({ outputs }) => outputs)])
    if (values[net] === X) values[net] = 0;
  values.set([0, 1].map((net) => Number(net === ONE)));

  const evaluatorOf = sharedEvaluators(checkpoint);
  const open = [...gates, ...instants].filter(({ outputs }) => values[outputs[0]] === X);
  new TernarySimulator({ evaluatorOf }, open, values, false).narrow();
  const guessed = gates.filter(({ outputs }) => values[outputs[0]] === X).map(({ name }) => name);
  if (guessed.length > 0)
    warn(
      `Nothing gives an initial value to ${listSome(guessed.sort(), NAMES_LISTED)}, so it is 0. Set it with --init.`,
    );
  const start = values.map((value) => Number(value === 1));
  for (const { type, inputs, outputs } of instants) start[outputs[0]] = evaluatorOf(type)(start, inputs, X);
  return start;
}
