/** Puts gates after those that drive them, and refuses a combinational loop. */
import { errorAt } from "../../text/scanner.ts";
import type { Cell } from "./model.ts";

const NETS_LISTED = 20;

/** Each gate that is left waits for another that is, so going back from any of them must come round. */
function loopError(waiting: Map<Cell, number>, drivers: (Cell | undefined)[], netNames: string[]): Error {
  const path: number[] = [];
  const steps = new Map<Cell, number>();
  let gate = [...waiting.keys()].find((candidate) => waiting.get(candidate)) as Cell;
  while (!steps.has(gate)) {
    steps.set(gate, path.length);
    const net = gate.inputs.find((input) => waiting.get(drivers[input] as Cell)) as number;
    path.push(net);
    gate = drivers[net] as Cell;
  }
  const names = path
    .slice(steps.get(gate))
    .reverse()
    .map((net) => netNames[net]);
  const listed =
    names.slice(0, NETS_LISTED).join(", ") +
    (names.length > NETS_LISTED ? ` and ${names.length - NETS_LISTED} more` : "");
  return errorAt(
    gate.span,
    `a combinational loop runs through ${listed}`,
    "Fault testing needs a flip-flop in every loop.",
  );
}

/** `drivers` has the cell that drives each net. */
export function orderGates(gates: Cell[], drivers: (Cell | undefined)[], netNames: string[]): Cell[] {
  const readers = drivers.map((): Cell[] => []);
  const waiting = new Map<Cell, number>();
  for (const gate of gates) {
    const awaited = gate.inputs.filter((net) => drivers[net] && !drivers[net].type.flipFlop);
    for (const net of awaited) readers[net].push(gate);
    waiting.set(gate, awaited.length);
  }
  const ordered = gates.filter((gate) => waiting.get(gate) === 0);
  for (const gate of ordered) {
    for (const reader of gate.outputs.flatMap((net) => readers[net] ?? [])) {
      const count = (waiting.get(reader) as number) - 1;
      waiting.set(reader, count);
      if (count === 0) ordered.push(reader);
    }
  }
  if (ordered.length < gates.length) throw loopError(waiting, drivers, netNames);
  return ordered;
}
