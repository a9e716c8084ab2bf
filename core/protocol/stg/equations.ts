/** One complex gate for each local signal of a graph with complete state coding: the value that the signal tends to. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { coverBetween, type Product } from "../../engines/bdd/cover.ts";
import { type Bdd, FALSE } from "../../engines/bdd/manager.ts";
import { forgetting } from "../../engines/bdd/quantify.ts";
import { EXPRESSION, type Gate, type Wiring } from "../../netlist/atomic/model.ts";
import { writeVerilog } from "../../netlist/atomic/verilog-writer.ts";
import { gateType } from "../../netlist/cells.ts";
import { CONSTANT_NAMES } from "../../netlist/design.ts";
import { join, not, variable, variablesOf } from "../../netlist/expression.ts";
import type { Stg } from "../../netlist/stg.ts";
import { type Codes, isLocal } from "./survey.ts";

const MOST_PRODUCTS = 10_000;

/** Forgets each variable in turn, unless the two sets would then meet. */
function withFewerVariables(bdd: Bdd, sets: number[], order: number[]): number[] {
  return order.reduce((kept, level) => {
    const [high, low] = kept.map(forgetting(bdd, [level]));
    return bdd.and(high, low) === FALSE ? [high, low] : kept;
  }, sets);
}

/** Of three irredundant covers by primes, the one with the fewest literals. */
function smallCover(bdd: Bdd, high: number, low: number): Product[] | undefined {
  const support = [...new Set([...bdd.support(high), ...bdd.support(low)])];
  const literalsIn = (products: Product[]): number => products.reduce((sum, { length }) => sum + length, 0);
  return [support, support.toReversed(), []]
    .map((order) => withFewerVariables(bdd, [high, low], order))
    .map(([needed, barred]) => coverBetween(bdd, needed, bdd.not(barred), MOST_PRODUCTS))
    .filter((cover) => cover !== undefined)
    .sort((one, other) => literalsIn(one) - literalsIn(other))
    .at(0);
}

export function writeEquations(stg: Stg, initial: number[], codes: Codes): string {
  const { bdd, reached, enabled } = codes;
  const netOf = (signal: number): number => CONSTANT_NAMES.length + signal;
  const gateOf = (signal: number): Gate => {
    const { name, span } = stg.signals[signal];
    const isHigh = bdd.literal(codes.signals.indexOf(signal), 1 - initial[signal]);
    const rises = bdd.and(reached, bdd.xor(isHigh, enabled[signal]));
    const products = smallCover(bdd, rises, bdd.without(reached, rises));
    if (!products)
      throw limitError(`The function of ${name} has more than ${formatCount(MOST_PRODUCTS)} products.`);
    const terms = products.map((product) =>
      product
        .map(([level, hasChanged]) => ({ read: codes.signals[level], hasChanged }))
        .sort((one, other) => one.read - other.read)
        .map(({ read, hasChanged }) =>
          hasChanged ^ initial[read] ? variable(`${read}`) : not(variable(`${read}`)),
        ),
    );
    const sum = join(
      "or",
      terms.map((literals) => join("and", literals)),
    );
    const pins = [...variablesOf(sum)];
    const [type, inputs] = [gateType(EXPRESSION, pins, sum), pins.map((pin) => netOf(Number(pin)))];
    return { kind: "gate", name, span, type, inputs, outputs: [netOf(signal)], isInstant: false };
  };
  const netsOf = (kind: string): number[] =>
    stg.signals.flatMap((own, signal) => (own.kind === kind ? [netOf(signal)] : []));
  const wiring: Wiring = {
    name: stg.name,
    nets: [...CONSTANT_NAMES, ...stg.signals.map(({ name }) => name)],
    inputs: netsOf("input"),
    outputs: netsOf("output"),
    elements: stg.signals.flatMap((own, signal) => (isLocal(own) ? [gateOf(signal)] : [])),
  };
  return writeVerilog(wiring, Uint8Array.from([...CONSTANT_NAMES.map(() => 0), ...initial]));
}
