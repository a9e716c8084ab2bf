/** A small set of gates that cuts all the loops among gates. */
import { range } from "../../engines/combinatorics.ts";
import { componentsOf, isLoop } from "../../netlist/atomic/loops.ts";
import type { Gate } from "../../netlist/atomic/model.ts";

/** Trying to do without each gate of a cut takes time in the square of the loop's size. */
const LARGEST_PRUNED = 2000;

/** One that reads itself, else the one that most paths run through; among equals an output, else the last defined. */
function busiest(loop: Gate[], outputs: Set<number>): Gate {
  const readers = new Map(loop.map((gate) => [gate.outputs[0], 0]));
  const reads = loop.map(({ inputs }) => inputs.filter((net) => readers.has(net)));
  for (const net of reads.flat()) readers.set(net, (readers.get(net) as number) + 1);
  const scores = loop.map(({ outputs: [net] }, gate) =>
    reads[gate].includes(net)
      ? Infinity
      : 2 * reads[gate].length * (readers.get(net) as number) + Number(outputs.has(net)),
  );
  const isBetter = (gate: number, best: number): boolean =>
    scores[gate] === scores[best]
      ? loop[gate].span.offset > loop[best].span.offset
      : scores[gate] > scores[best];
  return loop[range(loop.length).reduce((best, gate) => (isBetter(gate, best) ? gate : best))];
}

/** Greedy, so it need not be the smallest. */
export function feedbackCut(gates: Gate[], outputs: number[], checkpoint: () => void): Set<Gate> {
  const [cut, preferred] = [new Set<Gate>(), new Set(outputs)];
  const loopsLeft = (among: Gate[]): Gate[][] => (
    checkpoint(),
    componentsOf(among.filter((gate) => !cut.has(gate))).filter(isLoop)
  );
  for (const whole of loopsLeft(gates)) {
    const pending = [whole];
    for (let loop = pending.pop(); loop; loop = pending.pop()) {
      cut.add(busiest(loop, preferred));
      for (const left of loopsLeft(loop)) pending.push(left);
    }
    for (const gate of whole.length <= LARGEST_PRUNED ? whole : [])
      if (cut.delete(gate) && loopsLeft(whole).length > 0) cut.add(gate);
  }
  return cut;
}
