/**
 * The fault models spelt out on a design of ./designs.ts, one fault and one pattern at a time. It shares no code with
 * the product. Values are 0, 1 and "X".
 */
import { CELLS } from "./designs.ts";
import { openTransistors, staleOutput } from "./reference-cmos.ts";

const X = "X";

function valueOf(tree, values) {
  if (typeof tree === "string") return values[tree];
  const [first, ...rest] = tree.operands.map((operand) => valueOf(operand, values));
  const combine = {
    "&": (one, other) => one & other,
    "|": (one, other) => one | other,
    "^": (one, other) => one ^ other,
  };
  return tree.op === "!" ? 1 - first : rest.reduce(combine[tree.op], first);
}

/** Known if every completion agrees. */
function ternary(compute, values) {
  const unknown = Object.keys(values).find((name) => values[name] === X);
  if (unknown === undefined) return compute(values);
  const [low, high] = [0, 1].map((value) => ternary(compute, { ...values, [unknown]: value }));
  return low === high ? low : X;
}

const matches = (wanted, values) => Object.entries(wanted).every(([pin, value]) => values[pin] === value);

export class Reference {
  constructor(
    design,
    { model = "stuck-at", sites = "lines", scan = "full", launch = "loc", holdPi, maskPo, init = "x" },
    defects,
  ) {
    Object.assign(this, { design, model, scan, launch, holdPi, maskPo, init });
    const { inputs, outputs, flipFlops, gates } = design;
    const cells = [...flipFlops, ...gates];
    const isSink = ({ type }, pin) => !(type === "FFRS" && pin !== "D" && scan === "full");
    const sinks = [
      ...cells.flatMap((cell) =>
        Object.entries(cell.pins).flatMap(([pin, net]) =>
          isSink(cell, pin) ? [{ net, key: `${cell.name}.${pin}` }] : [],
        ),
      ),
      ...outputs.map(({ name, net }) => ({ net, key: `@${name}` })),
    ];
    const stems = [...inputs, ...cells.flatMap((cell) => Object.values(cell.outputs))];
    const hasBranch = ({ net }) =>
      sites === "pins" || !stems.includes(net) || sinks.filter((sink) => sink.net === net).length > 1;
    this.sites = [
      ...stems.map((net) => ({ name: net, net, key: net })),
      ...sinks.filter(hasBranch).map(({ net, key }) => ({ name: `${net}->${key}`, net, key })),
    ];
    this.siteAt = (key, net) =>
      (this.sites.find((site) => site.key === key) ?? this.sites.find((site) => site.key === net)).name;
    this.sinks = sinks;
    this.vectors =
      model === "stuck-at" || (model === "table" && !JSON.stringify(defects).includes("before")) ? 1 : 2;
    this.columns = inputs.length + (scan === "full" ? flipFlops.length : 0);
    this.observed = [
      ...(maskPo ? [] : outputs.map(({ name }) => name)),
      ...(scan === "full" ? flipFlops.map(({ name }) => `${name}.next`) : []),
    ];
    this.faults = new Map(this.listFaults(defects));
  }

  /** Each gives, from the good values under both vectors, the sets of forced sites that are judged on their own. */
  *listFaults(defects) {
    const pinsOf = (gate, nets) =>
      Object.fromEntries(Object.entries(gate.pins).map(([pin, net]) => [pin, nets[net]]));
    for (const { name, net, key } of this.sites) {
      for (const value of [0, 1]) {
        if (this.model === "stuck-at") yield [`${name}:sa${value}`, () => [{ [key]: value }]];
        if (this.model === "transition")
          yield [
            `${name}:${value ? "stf" : "str"}`,
            (before) => (before[net] === value ? [{ [key]: value }] : []),
          ];
      }
    }
    for (const gate of this.design.gates) {
      const { pins, outputs } = CELLS[gate.type];
      for (const [output, net] of this.model === "stuck-open" ? Object.entries(gate.outputs) : []) {
        for (const transistor of openTransistors(outputs[output], pins)) {
          const forces = (before, now) => {
            const value = staleOutput(
              outputs[output],
              pins,
              transistor,
              pinsOf(gate, before),
              pinsOf(gate, now),
            );
            return value === undefined ? [] : [{ [net]: value }];
          };
          yield [`${gate.name}.${output}.${transistor}:open`, forces];
        }
      }
      for (const [name, rules] of this.model === "table" ? Object.entries(defects[gate.type] ?? {}) : []) {
        const forces = (before, now) =>
          rules
            .filter(
              (rule) =>
                matches(rule.when, pinsOf(gate, now)) && matches(rule.before ?? {}, pinsOf(gate, before)),
            )
            .map(({ force }) =>
              Object.fromEntries(Object.entries(force).map(([pin, value]) => [gate.outputs[pin], value])),
            );
        yield [`${gate.name}.${name}:defect`, forces];
      }
    }
  }

  evaluate(vector, forced = {}) {
    const { inputs, outputs, flipFlops, gates } = this.design;
    const nets = { "1'b0": 0, "1'b1": 1, "1'bx": X };
    const drive = (net, value) => (nets[net] = forced[net] ?? value);
    const pinsOf = ({ name, pins }) =>
      Object.fromEntries(
        Object.entries(pins).map(([pin, net]) => [pin, forced[`${name}.${pin}`] ?? nets[net] ?? 0]),
      );
    const overruled = ({ clear, preset }, values, otherwise) => {
      if (this.scan === "full" || !clear) return otherwise;
      return valueOf(clear, values) ? 0 : valueOf(preset, values) ? 1 : otherwise;
    };
    inputs.forEach((net, column) => drive(net, vector[column]));
    const stored = (cell, index) => ({ ...pinsOf(cell), IQ: vector[inputs.length + index] });
    flipFlops.forEach((cell, index) => {
      const type = CELLS[cell.type];
      for (const [pin, net] of Object.entries(cell.outputs))
        drive(
          net,
          ternary(
            (values) => valueOf(type.outputs[pin], { IQ: overruled(type, values, values.IQ) }),
            stored(cell, index),
          ),
        );
    });
    for (const gate of gates) {
      const pins = pinsOf(gate);
      for (const [pin, net] of Object.entries(gate.outputs))
        drive(
          net,
          ternary((values) => valueOf(CELLS[gate.type].outputs[pin], values), pins),
        );
    }
    const next = flipFlops.map((cell, index) =>
      ternary(
        (values) => overruled(CELLS[cell.type], values, valueOf(CELLS[cell.type].next, values)),
        stored(cell, index),
      ),
    );
    const ports = this.maskPo ? [] : outputs.map(({ name, net }) => forced[`@${name}`] ?? nets[net]);
    return { nets, next, observed: [...ports, ...(this.scan === "full" ? next : [])] };
  }

  secondVector(first, given, { next }) {
    const ports = this.design.inputs.length;
    return given.map((bit, column) => {
      if (column < ports) return this.holdPi ? first[column] : bit;
      if (this.launch === "loc") return next[column - ports];
      return this.launch === "los" && column > ports ? first[column - 1] : bit;
    });
  }

  /** For each pattern: the good response, and the responses of a chip that has all these faults. */
  respond(patterns, names = []) {
    const start = this.design.flipFlops.map(() => (this.init === "x" ? X : Number(this.init)));
    let [goodState, faultyState] = [start, start];
    return patterns.map((text) => {
      const bits = [...text].map((bit) => (bit === X ? X : Number(bit)));
      const first = bits.slice(0, this.columns);
      if (this.scan === "none") {
        const good = this.evaluate([...first, ...goodState]);
        const faulty = this.evaluate(
          [...first, ...faultyState],
          Object.assign({}, ...names.flatMap((name) => this.faults.get(name)())),
        );
        [goodState, faultyState] = [good.next, faulty.next];
        return { good: good.observed, faulty: [faulty.observed] };
      }
      const before = this.evaluate(first);
      const vector = this.vectors === 2 ? this.secondVector(first, bits.slice(this.columns), before) : first;
      const good = this.vectors === 2 ? this.evaluate(vector) : before;
      const forces = names.flatMap((name) => this.faults.get(name)(before.nets, good.nets));
      const judged = names.length > 1 ? [Object.assign({}, ...forces)] : forces;
      return { good: good.observed, faulty: judged.map((forced) => this.evaluate(vector, forced).observed) };
    });
  }

  /** `failing` has "PATTERN NAME" for each failing bit, and `detecting` the patterns, from 1. */
  grade(patterns, ...names) {
    const outcome = { failing: [], detecting: [], isBlurred: false };
    this.respond(patterns, names).forEach(({ good, faulty }, pattern) => {
      const wrong = this.observed.filter(
        (_, place) => good[place] !== X && faulty.some((values) => values[place] === 1 - good[place]),
      );
      outcome.failing.push(...wrong.map((name) => `${pattern + 1} ${name}`));
      if (wrong.length > 0) outcome.detecting.push(pattern + 1);
      outcome.isBlurred ||= faulty.some((values) =>
        values.some((value, place) => value === X && good[place] !== X),
      );
    });
    return outcome;
  }

  /** Every pattern of 0 and 1 that can be applied, with `held` columns. */
  allPatterns(held = {}) {
    const ports = this.design.inputs.length;
    let patterns = [""];
    for (let bit = 0; bit < this.columns * this.vectors; bit++) {
      const column = bit % this.columns;
      const isDerived =
        bit >= this.columns &&
        (column < ports ? this.holdPi : this.launch === "loc" || (this.launch === "los" && column > ports));
      const values = isDerived ? [0] : held[column] === undefined ? [0, 1] : [held[column]];
      patterns = patterns.flatMap((pattern) => values.map((value) => pattern + value));
    }
    return patterns;
  }

  /** Sorted lists of names, by the rules of equivalence. */
  classes() {
    let classes = [...this.faults.keys()].map((name) => [name]);
    const merge = (one, other) => {
      const joined = classes.filter((members) => members.includes(one) || members.includes(other));
      classes = [...classes.filter((members) => !joined.includes(members)), joined.flat()];
    };
    const kinds = { "stuck-at": [":sa0", ":sa1"], transition: [":str", ":stf"] }[this.model];
    for (const { name, net, key } of kinds ? this.sites : []) {
      const isOnlyBranch =
        key !== net && !net.includes("'") && this.sinks.filter((sink) => sink.net === net).length === 1;
      if (isOnlyBranch) for (const kind of kinds) merge(name + kind, net + kind);
    }
    for (const gate of kinds ? this.design.gates : []) {
      const { pins, outputs } = CELLS[gate.type];
      if (this.model === "transition" && pins.length > 1) continue;
      const byTable = new Map();
      for (const [pin, net] of Object.entries({ ...gate.pins, ...gate.outputs })) {
        for (const value of [0, 1]) {
          const table = Array.from({ length: 2 ** pins.length }, (_, row) => {
            const values = {
              ...Object.fromEntries(pins.map((name, place) => [name, (row >> place) & 1])),
              [pin]: value,
            };
            return Object.keys(gate.outputs).map((output) =>
              output === pin ? value : valueOf(outputs[output], values),
            );
          }).join();
          const name = (pins.includes(pin) ? this.siteAt(`${gate.name}.${pin}`, net) : net) + kinds[value];
          if (byTable.has(table)) merge(byTable.get(table), name);
          byTable.set(table, name);
        }
      }
    }
    return classes.map((members) => members.sort()).sort(([one], [other]) => (one < other ? -1 : 1));
  }
}
