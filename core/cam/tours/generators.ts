/** Tours that are made and not read. */
import { type Tour, tourThrough } from "./tour.ts";

/** Hierholzer's algorithm: walk until stuck, then back up to a state with an unused edge and splice a circuit in there. */
export function eulerianTour(bits: number): Tour {
  const nextBit = new Uint8Array(1 << bits);
  const [trail, circuit] = [[0], [] as number[]];
  while (trail.length > 0) {
    const state = trail[trail.length - 1];
    if (nextBit[state] < bits) trail.push(state ^ (1 << nextBit[state]++));
    else circuit.push(trail.pop() as number);
  }
  return tourThrough(circuit.reverse().slice(1), bits);
}

const GRAY_BITS = 4;

/** The inputs of the flip-flops A, B, C and D, which hold bits 0 to 3. */
function grayInputs([a, b, c, d]: boolean[]): [set: boolean, clear: boolean][] {
  const isUpperOdd = c !== d;
  return [
    [b === isUpperOdd, b !== isUpperOdd],
    [a && !isUpperOdd, a && isUpperOdd],
    [!a && b && !d, !a && b && d],
    [!a && !b && c, !a && !b && !c],
  ];
}

/** Clocks the four JK flip-flops of the Gray counter 16 times from 0000. */
export function grayCounterTour(): Tour {
  let outputs = new Array<boolean>(GRAY_BITS).fill(false);
  const states = Array.from({ length: 1 << GRAY_BITS }, () => {
    outputs = grayInputs(outputs).map(([set, clear], bit) => (outputs[bit] ? !clear : set));
    return outputs.reduce((state, isHigh, bit) => state | (Number(isHigh) << bit), 0);
  });
  return tourThrough(states, GRAY_BITS);
}
