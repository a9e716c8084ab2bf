/**
 * A plain CAM simulator that shares nothing with the product's engine. A state is a string with a character for every
 * cell and valid bit, and each operation is tried on each state with each sequence of choices. Its one economy is that
 * what has never been looked at stays `u`, and takes each of its values when it first is.
 */
import { OUTPUTS } from "../../../core/cam/model.ts";
import { ALL, EVEN, ODD } from "../../../core/cam/test/trace.ts";
import { addressBits, encoderGates, prefixGates, range } from "./reference-faults.ts";

const BY_DIGIT = ["read", "lines", "onehot", "keylines"];

/** Data and masks become arrays, with bit 0 first. */
export function operationsOf(trace) {
  const bitsOf = (value) => range(trace.cam.bits).map((bit) => ((value >> BigInt(bit)) & 1n) === 1n);
  return range(trace.length).map((index) => {
    const { pattern, ...rest } = trace.at(index);
    const xs = bitsOf(pattern.xs);
    return {
      ...rest,
      mask: bitsOf(pattern.mask),
      data: bitsOf(pattern.data).map((isOne, bit) => (xs[bit] ? "x" : isOne ? "1" : "0")),
    };
  });
}

/** Calls `action` once for each sequence of answers to its `choose`. */
function eachChoice(init, action) {
  if (init !== "any") return [action(() => String(init))];
  const [results, answers] = [[], []];
  do {
    let depth = 0;
    results.push(
      action((options) => {
        answers[depth] ??= [...options];
        return answers[depth++][0];
      }),
    );
    while (answers.length > 0 && answers.at(-1).length === 1) answers.pop();
    answers.at(-1)?.shift();
  } while (answers.length > 0);
  return results;
}

/** The memory at one moment. What it has not set, it shares with the moment before. */
class Moment {
  changes = [];

  constructor(cam, earlier) {
    this.cam = cam;
    this.earlier = earlier;
  }

  static of(cam, state, choose) {
    const [start, cellValues] = [[...state], cam.cell === "ternary" ? "01x" : "01"];
    return new Moment(cam, {
      peek: (place) => start[place],
      at(place) {
        if (start[place] === "u") start[place] = choose(place < cam.words * cam.bits ? cellValues : "01");
        return start[place];
      },
    });
  }

  next() {
    return new Moment(this.cam, this);
  }
  peek(place) {
    return this.changes[place] ?? this.earlier.peek(place);
  }
  at(place) {
    return this.changes[place] ?? this.earlier.at(place);
  }
  get([word, bit]) {
    return this.at(word * this.cam.bits + bit);
  }
  set([word, bit], value) {
    this.changes[word * this.cam.bits + bit] = value;
  }
  isValid(word) {
    return !this.cam.valid || this.at(this.cam.words * this.cam.bits + word) === "1";
  }
  setValid(word, value) {
    if (this.cam.valid) this.changes[this.cam.words * this.cam.bits + word] = value;
  }
}

const GATES = {
  AND: (inputs) => inputs.every(Boolean),
  OR: (inputs) => inputs.some(Boolean),
  XOR: (inputs) => inputs.filter(Boolean).length % 2 === 1,
  BUFF: ([only]) => Boolean(only),
  NOT: ([only]) => !only,
  NAND: (inputs) => !GATES.AND(inputs),
  NOR: (inputs) => !GATES.OR(inputs),
  XNOR: (inputs) => !GATES.XOR(inputs),
};

export class Memory {
  #seen = new Map();

  /** `cam` may also have `pcl`: ripple, lookahead or the text of a netlist. */
  constructor(cam, faults = [], init = "any") {
    Object.assign(this, { cam, faults, init, words: range(cam.words), bits: range(cam.bits) });
    this.places = range(cam.words * cam.bits + (cam.valid ? cam.words : 0));
  }

  /** The first fault that has a say. */
  ask(hook, ...details) {
    for (const fault of this.faults) {
      const answer = fault[hook]?.(...details);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  wire(name, value) {
    return this.ask("wire", name) ?? Number(value);
  }

  /** With `isExplicit`, no `u` is left, so equal sets of states are spelled alike. */
  powerUps(isExplicit = this.init !== "any") {
    return new Set(
      eachChoice(this.init, (choose) => {
        const now = Moment.of(this.cam, "u".repeat(this.places.length), choose);
        if (isExplicit) this.places.forEach((place) => now.at(place));
        return this.settled(now);
      }),
    );
  }

  settled(now) {
    const next = now.next();
    this.faults.toReversed().forEach((fault) => fault.settle?.(now, next));
    return this.places.map((place) => next.peek(place)).join("");
  }

  /** Every next state, with its outputs. `before` are the compares of the cycle before. */
  step(state, operation, before = []) {
    const { kind } = operation;
    const [digits, ...keysBefore] = [operation, ...before].map(({ data, mask }) =>
      data.map((digit, bit) => ((this.ask("mask", bit) ?? mask[bit]) ? "m" : digit)),
    );
    const addressed = this.decode(operation);
    const isSelected = (word) => (kind === "w" || kind === "r") && addressed.includes(word);
    const raised = this.words.filter((word) => this.ask("wordLine", word) ?? isSelected(word));
    return eachChoice(this.init, (choose) => {
      const decide = (value) => (value === "?" ? choose("01") : value);
      const now = Moment.of(this.cam, state, choose);
      const outputs = { wordline: raised.length > 0 ? "1" : "0" };
      let next = now.next();
      if (kind === "w" || kind === "drive") next = this.write(now, raised, digits, decide);
      if (kind === "w" || kind === "e")
        addressed.forEach((word) => next.setValid(word, kind === "w" ? "1" : "0"));
      if (kind === "r") outputs.read = this.read(now, next, addressed[0], raised, decide);
      if (kind === "c") Object.assign(outputs, this.compare(now, digits, keysBefore, decide));
      return { state: this.settled(next), outputs };
    });
  }

  decode({ address }) {
    const named = this.words.filter((word) => [word, ALL, word % 2 === 0 ? EVEN : ODD].includes(address));
    const bits = range(addressBits(this.cam));
    return named
      .map((word) =>
        bits.reduce((sum, bit) => sum + (this.wire(`decoder a${bit}`, (word >> bit) & 1) << bit), 0),
      )
      .filter((word) => word < this.cam.words);
  }

  write(now, raised, digits, decide) {
    const written = now.next();
    for (const word of raised)
      for (const bit of this.bits) {
        const value = this.ask("write", now, [word, bit], digits[bit]) ?? digits[bit];
        if (value !== "m") written.set([word, bit], decide(value));
      }
    const next = written.next();
    for (const fault of this.faults.toReversed()) {
      const effect = fault.afterWrite?.(now, written);
      if (effect) next.set(...effect);
    }
    return next;
  }

  read(now, next, word, raised, decide) {
    const digits = this.bits.map((bit) => {
      if (!raised.includes(word)) return decide("?");
      const stored = now.get([word, bit]);
      const [left, returned] = this.ask("read", now, [word, bit]) ?? [stored, stored];
      next.set([word, bit], decide(left));
      return decide(raised.some((rival) => now.get([rival, bit]) !== stored) ? "?" : returned);
    });
    return digits.reverse().join("");
  }

  compare(now, key, keysBefore, decide) {
    const matches = (cell) => {
      const answer = this.ask("compare", now, cell, key, keysBefore);
      if (answer !== undefined) return decide(answer) === "1";
      return key[cell[1]] === "m" || [key[cell[1]], "x"].includes(now.get(cell));
    };
    const lines = this.words.map((word) =>
      Number(
        now.isValid(word) && (this.ask("matchLine", word) ?? this.bits.every((bit) => matches([word, bit]))),
      ),
    );
    const areHigh = (line) =>
      Number(this.bits.every((bit) => this.ask("keyLine", bit, line) ?? key[bit] === line));
    const text = lines.join("");
    if (!this.#seen.has(text)) this.#seen.set(text, this.outputsOf(lines));
    return { ...this.#seen.get(text), keylines: `${areHigh("1")}${areHigh("0")}` };
  }

  outputsOf(lines) {
    const inputs = (gate, words) => words.map((word) => this.wire(`${gate} w${word}`, lines[word]));
    const disagree = (parity) => {
      const words = this.words.filter((word) => word % 2 === parity);
      return GATES.OR(inputs("any", words)) && !GATES.AND(inputs("all", words));
    };
    const onehot = this.prefix(lines);
    const encoded = encoderGates(this.cam).map(([gate, words]) =>
      this.wire(
        `encoder ${gate}`,
        words.some((word) => this.wire(`encoder ${gate}:w${word}`, onehot[word])),
      ),
    );
    const isAny = encoded.pop();
    return {
      hit: String(this.wire("hit", GATES.OR(inputs("hit", this.words)))),
      multi: lines.filter(Boolean).length > 1 ? "1" : "0",
      address: isAny ? String(encoded.reduce((sum, value, bit) => sum + (value << bit), 0)) : "none",
      allhit: GATES.AND(lines) ? "1" : "0",
      error: String(this.wire("error", disagree(0) || disagree(1))),
      lines: lines.join(""),
      onehot: onehot.join(""),
    };
  }

  prefix(lines) {
    const gates = prefixGates(this.cam);
    const inOrder = (items) => (this.cam.priority === "high" ? items.toReversed() : items);
    const valueOf = (net) => {
      if (net.startsWith("!")) return 1 - valueOf(net.slice(1));
      if (!gates.has(net)) return this.wire(`prefix ${net}`, inOrder(lines)[net.slice(1)]);
      const [kind, inputs] = gates.get(net);
      return this.wire(
        `prefix ${net}`,
        GATES[kind](inputs.map((input, pin) => this.wire(`prefix ${net}.${pin}`, valueOf(input)))),
      );
    };
    return inOrder(this.words.map((k) => valueOf(`Y${k}`)));
  }

  /** The outcomes of one operation on a set of states. */
  stepAll(states, operation, before) {
    return [...states].flatMap((state) => this.step(state, operation, before));
  }
}

export const statesIn = (outcomes) => new Set(outcomes.map(({ state }) => state));

/** Pairs of an observed output and what all these outcomes agree on, with `?` for a digit on which they do not. */
export function checksIn(cam, outcomes) {
  return OUTPUTS.filter((output) => cam.observe.includes(output) && output in outcomes[0].outputs).flatMap(
    (output) => {
      const values = [...new Set(outcomes.map(({ outputs }) => outputs[output]))];
      if (!BY_DIGIT.includes(output)) return values.length === 1 ? [[output, values[0]]] : [];
      const digits = [...values[0]].map((digit, place) =>
        values.every((value) => value[place] === digit) ? digit : "?",
      );
      return digits.every((digit) => digit === "?") ? [] : [[output, digits.join("")]];
    },
  );
}

/** A value with `?` where the check has it. */
export const asChecked = (value, expected) =>
  expected.includes("?")
    ? [...value].map((digit, place) => (expected[place] === "?" ? "?" : digit)).join("")
    : value;

export const passes = ({ outputs }, checks) =>
  checks.every(([output, expected]) => asChecked(outputs[output], expected) === expected);

/** A test on one memory. */
export class Reference {
  constructor(cam, operations) {
    Object.assign(this, { cam, operations });
    this.before = operations.map(({ cycle }) =>
      operations.filter((earlier) => earlier.kind === "c" && earlier.cycle === cycle - 1),
    );
    const good = new Memory(cam);
    let states = good.powerUps();
    this.checks = operations.map((operation) => {
      const outcomes = good.stepAll(states, operation);
      states = statesIn(outcomes);
      return checksIn(cam, outcomes);
    });
  }

  /** `checks` may be other values for the same checks, as a log gives them. */
  verdict(fault, init = "any", checks = this.checks) {
    const memory = new Memory(this.cam, [fault], init);
    let [states, hasFailed] = [memory.powerUps(), false];
    for (const [index, operation] of this.operations.entries()) {
      const outcomes = memory.stepAll(states, operation, this.before[index]);
      const passing = outcomes.filter((outcome) => passes(outcome, checks[index]));
      if (passing.length === 0) return "detected";
      hasFailed ||= passing.length < outcomes.length;
      states = statesIn(passing);
    }
    return hasFailed ? "potential" : "undetected";
  }

  /** The one run of `init`. `seen` has the values at all checks, and each failure the index of its operation. */
  run(faults, init = 0) {
    const memory = new Memory(this.cam, faults, init);
    let [state] = memory.powerUps();
    const [failures, matchLines] = [[], []];
    const seen = this.operations.map((operation, index) => {
      const [{ outputs, state: next }] = memory.step(state, operation, this.before[index]);
      state = next;
      if (operation.kind === "c") matchLines.push(outputs.lines);
      return this.checks[index].map(([output, expected]) => {
        const [{ cycle, element }, actual] = [operation, asChecked(outputs[output], expected)];
        if (actual !== expected) failures.push({ index, cycle, element, output, expected, actual });
        return [output, actual];
      });
    });
    const { words, bits } = this.cam;
    const contents = range(words).map((word) =>
      [...state.slice(word * bits, (word + 1) * bits)].reverse().join(""),
    );
    return { failures, seen, matchLines, contents, valid: state.slice(words * bits) || "1".repeat(words) };
  }

  candidates(faults, seen, init = "any") {
    return faults.filter((fault) => this.verdict(fault, init, seen) !== "detected");
  }

  redundantCycles(faults, init = "any") {
    const detected = faults.filter((fault) => this.verdict(fault, init) === "detected");
    return [...new Set(this.operations.map(({ cycle }) => cycle))].filter((dropped) => {
      const rest = this.operations
        .filter(({ cycle }) => cycle !== dropped)
        .map((operation) => ({ ...operation, cycle: operation.cycle - Number(operation.cycle > dropped) }));
      const shorter = new Reference(this.cam, rest);
      return detected.every((fault) => shorter.verdict(fault, init) === "detected");
    });
  }

  /** The sizes of the classes of detected faults that fail alike. */
  dictionary(faults, init = 0) {
    const sizes = new Map();
    for (const fault of faults) {
      const { failures } = this.run([fault], init);
      const key = JSON.stringify(failures);
      if (failures.length > 0) sizes.set(key, (sizes.get(key) ?? 0) + 1);
    }
    return [...sizes.values()];
  }
}
