/** States as `--state` and `--to` give them: `a=0,y1=1`. */
import type { Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { itemsOf } from "../../analysis/options.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Cell } from "../cell.ts";
import type { Structure } from "../network/network.ts";

/** By net. Of the nets that exist, those that are not `wanted` are passed over. */
export function readAssignments(
  flag: string,
  text: string | undefined,
  cell: Cell,
  wanted: number[],
  warn: Warn,
): Map<number, number> {
  const nets = new Map(
    [...cell.nets.entries(), ...cell.ports.map(({ net, name }) => [net, name] as const)].map(
      ([net, name]) => [name.toLowerCase(), net],
    ),
  );
  const values = new Map<number, number>();
  for (const item of itemsOf(text?.replace(/\s*=\s*/g, "="))) {
    const [, name, digit] = /^(.+)=([01])$/.exec(item) ?? [];
    if (!name) throw inputError(`${flag}: "${item}" is not NAME=0 or NAME=1.`);
    const net = nets.get(name.toLowerCase());
    if (net === undefined)
      throw inputError(`${flag}: ${cell.name} has no net "${name}".`, didYouMean(name, cell.nets));
    if (values.has(net) && values.get(net) !== Number(digit))
      throw inputError(`${flag} gives ${name} both values.`);
    if (wanted.includes(net)) values.set(net, Number(digit));
    else if (flag === "--to") throw inputError(`--to: ${name} is not an input.`);
    else warn(`${name} is neither an input nor a key node here, so its value in ${flag} has no effect.`);
  }
  return values;
}

export function requireValues(
  { network }: Structure,
  values: Map<number, number>,
  nets: number[],
  hint?: string,
): void {
  const missing = nets
    .filter((net) => !values.has(net) && network.constants[net] === undefined)
    .map((net) => network.names[net]);
  if (missing.length > 0)
    throw inputError(
      `--state gives no value for ${listSome(missing, 12)}.`,
      hint ?? `Expected such as ${missing[0]}=0.`,
    );
}

/** By net, with the constants. */
export function stateWith({ network }: Structure, values: Map<number, number>): Uint8Array {
  return Uint8Array.from(network.constants, (level, net) => level ?? values.get(net) ?? 0);
}
