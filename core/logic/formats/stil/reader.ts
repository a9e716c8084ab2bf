/** Reads the patterns of a STIL file. A pattern is a scan load and the cycles up to the next; responses are not read. */
import type { Source, Warn } from "../../../analysis/contract.ts";
import { plural } from "../../../analysis/format.ts";
import { errorAt, locate, type Span } from "../../../text/scanner.ts";
import { columnNames, type Layout } from "../../patterns/layout.ts";
import { matchChains, type MatchedChain, matchInputs } from "./matching.ts";
import { readStilProgram, type Step } from "./program.ts";
import type { Assignment } from "./signals.ts";

const ASCII = new TextDecoder();
const UNKNOWN = "X".charCodeAt(0);
/** The bit of each waveform character, plain and inverted; 0 if it drives none. */
const [BITS, INVERTED_BITS] = ["0011XXXX", "1100XXXX"].map((bits) => {
  const table = new Uint8Array(128);
  [..."0D1UNXZP"].forEach((character, index) => (table[character.charCodeAt(0)] = bits.charCodeAt(index)));
  return table;
});

interface Test {
  load?: Step;
  /** Each with the conditions that come before it. */
  cycles: Step[][];
  span: Span;
}

/** Without scan loads, each run of as many cycles as a pattern has vectors is one. */
function testsOf(steps: Step[], vectors: number): Test[] {
  const hasLoads = steps.some(({ kind }) => kind === "load");
  const tests: Test[] = [];
  let pending: Step[] = [];
  for (const step of steps) {
    if (step.kind === "load") tests.push({ load: step, cycles: [], span: step.span });
    else pending.push(step);
    if (step.kind !== "cycle" || (hasLoads && tests.length === 0)) continue;
    if (!hasLoads && (tests.at(-1)?.cycles.length ?? vectors) === vectors)
      tests.push({ cycles: [], span: step.span });
    tests[tests.length - 1].cycles.push(pending);
    pending = [];
  }
  return tests;
}

function wrongCharacter({ data, span }: Assignment, index: number): Error {
  return errorAt(span, `"${data[index]}" is not a value to drive`, "Expected 0, 1 or N.");
}

class PatternBuilder {
  /** Whether any launch gave the chains data of their own, and whether any gave less than a whole load. */
  hasShifted = false;
  lacksSecondLoad = false;
  readonly #layout: Layout;
  readonly #inputs: Map<string, number>;
  readonly #chains: Map<string, MatchedChain>;
  readonly #longestChain: number;
  readonly #width: number;
  /** An input keeps its value until it is given another. */
  readonly #held: Uint8Array;
  readonly #columns = new Map<string[], Int32Array>();

  constructor(layout: Layout, inputs: Map<string, number>, chains: Map<string, MatchedChain>) {
    this.#layout = layout;
    this.#inputs = inputs;
    this.#chains = chains;
    this.#longestChain = [...chains.values()].reduce(
      (most, { columns }) => Math.max(most, columns.length),
      0,
    );
    this.#width = columnNames(layout).length;
    this.#held = new Uint8Array(layout.circuit.inputs.length).fill(UNKNOWN);
  }

  build({ load, cycles }: Test): string {
    const width = this.#width;
    const bits = new Uint8Array(width * cycles.length).fill(UNKNOWN);
    for (const assignment of load?.given ?? []) this.#load(assignment, bits);
    cycles.forEach((steps, vector) => {
      for (const { fixed, given } of steps)
        for (const assignment of [...fixed, ...given]) this.#drive(assignment);
      bits.set(this.#held, vector * width);
    });
    if (cycles.length === 2) this.#launch(cycles[0][cycles[0].length - 1], bits);
    return ASCII.decode(bits);
  }

  #drive(assignment: Assignment): void {
    const { signals, data, span } = assignment;
    let columns = this.#columns.get(signals);
    if (!columns)
      this.#columns.set(
        signals,
        (columns = Int32Array.from(signals, (name) => this.#inputs.get(name) ?? -1)),
      );
    // A procedure's # or % stands for what the call gives.
    if (/^[#%]+$/.test(data) || (data.length !== signals.length && this.#isScanData(assignment))) return;
    if (data.length !== signals.length)
      throw errorAt(
        span,
        `this gives ${plural(data.length, "value")} to ${plural(signals.length, "signal")}`,
      );
    for (let index = 0; index < columns.length; index++) {
      if (columns[index] < 0 || data[index] === "#" || data[index] === "%") continue;
      const bit = BITS[data.charCodeAt(index)];
      if (!bit) throw wrongCharacter(assignment, index);
      this.#held[columns[index]] = bit;
    }
  }

  #isScanData({ signals }: Assignment): boolean {
    return signals.every((signal) => this.#chains.has(signal));
  }

  #load(assignment: Assignment, bits: Uint8Array): void {
    const { signals, data, span } = assignment;
    if (!this.#isScanData(assignment)) return;
    const shifts = data.length / signals.length;
    signals.forEach((signal, place) => {
      const chain = this.#chains.get(signal) as MatchedChain;
      const { length } = chain.columns;
      // A short chain's data may be padded to the longest, and then its first bits pass right through.
      if (shifts !== length && shifts !== this.#longestChain) {
        const message = `this gives ${plural(data.length, "value")} to the chain of ${plural(length, "cell")} at ${signal}`;
        throw errorAt(span, message);
      }
      shiftIn(chain, assignment, place, bits);
    });
  }

  /** Scan data in a launch moves the chain on: by one cell on a launch by shift, by all under enhanced scan. */
  #launch({ given }: Step, bits: Uint8Array): void {
    const [first, second] = [bits.subarray(0, this.#width), bits.subarray(this.#width)];
    let loaded = 0;
    for (const assignment of given) {
      const { signals, data } = assignment;
      if (this.#isScanData(assignment)) this.hasShifted = true;
      else if (this.#layout.launch !== "los") continue;
      const shifts = Math.floor(data.length / signals.length);
      signals.forEach((signal, place) => {
        const chain = this.#chains.get(signal);
        if (!chain) return;
        const { columns, inversions } = chain;
        for (let cell = shifts; cell < columns.length; cell++) {
          const table = inversions[cell] === inversions[cell - shifts] ? BITS : INVERTED_BITS;
          second[columns[cell]] = table[first[columns[cell - shifts]]];
        }
        shiftIn(chain, assignment, place, second);
        loaded++;
      });
    }
    if (loaded < this.#chains.size) this.lacksSecondLoad = true;
  }
}

/** The last bit to be shifted in stays in the first cell. A group's data has a bit for each signal in turn. */
function shiftIn(
  { columns, inversions }: MatchedChain,
  assignment: Assignment,
  place: number,
  bits: Uint8Array,
): void {
  const { data, signals } = assignment;
  let index = data.length - signals.length + place;
  for (let cell = 0; cell < columns.length && index >= 0; cell++, index -= signals.length) {
    const bit = (inversions[cell] ? INVERTED_BITS : BITS)[data.charCodeAt(index)];
    if (!bit) throw wrongCharacter(assignment, index);
    bits[columns[cell]] = bit;
  }
}

export function readStil(source: Source, layout: Layout, warn: Warn): string[] {
  const { circuit, scan, vectors, launch } = layout;
  const program = readStilProgram(source);
  if (scan === "none" && program.chains.length > 0)
    throw errorAt(program.chains[0].span, "these patterns load scan chains", "Leave out --scan none.");
  const inputs = matchInputs(source, program, circuit, warn);
  const chains =
    scan === "full" ? matchChains(source, program, circuit, warn) : new Map<string, MatchedChain>();

  const tests = testsOf(program.steps, vectors);
  // The last unload is no pattern.
  if (tests.at(-1)?.cycles.length === 0) tests.pop();
  const odd = tests.filter(({ cycles }) => cycles.length !== vectors);
  const expected = vectors === 1 ? "one capture" : "a launch and a capture";
  if (odd.length > 0 && (odd.length === tests.length || !odd[0].load)) {
    const message = `this pattern has ${plural(odd[0].cycles.length, "cycle")}`;
    throw errorAt(odd[0].span, message, `Under this --model a pattern is ${expected}.`);
  }
  if (odd.length > 0) {
    warn(
      `${source.name}: skipped ${plural(odd.length, "pattern")} with other cycles than ${expected}, the first at line ${locate(odd[0].span).line}. The rest are numbered without them.`,
    );
  }

  const builder = new PatternBuilder(layout, inputs, chains);
  const patterns = tests.filter(({ cycles }) => cycles.length === vectors).map((test) => builder.build(test));
  if (launch === "loc" ? builder.hasShifted : builder.lacksSecondLoad)
    warn(
      `${source.name} ${launch === "loc" ? "launches" : "does not launch"} by shifting. Is --launch ${launch} right?`,
    );
  return patterns;
}
