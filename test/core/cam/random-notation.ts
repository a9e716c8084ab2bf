/** Random tests that use the whole notation, and that are valid on every memory. */
import { Random } from "../../../core/engines/random.ts";
import { OUTPUTS } from "../../../core/cam/model.ts";

export const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);

const OPERATORS = ["+", "-", "*", "&", "|", "^", "<", "<=", ">", ">=", "==", "!=", "&&", "||"];

export class RandomNotation {
  constructor(seed) {
    this.random = new Random(seed);
  }

  below(bound) {
    return this.random.below(bound);
  }

  pick(...items) {
    const item = items[this.below(items.length)];
    return typeof item === "function" ? item() : item;
  }

  some(most, make, separator = ", ") {
    return Array.from({ length: 1 + this.below(most) }, make).join(separator);
  }

  expression(names, depth = 2) {
    if (depth === 0) return this.pick(...names, ...names, "N", "B", () => String(this.below(9)));
    const inner = () => this.expression(names, this.below(depth));
    const plain = () => `(${inner()} ${this.pick(...OPERATORS)} ${inner()})`;
    return this.pick(
      plain,
      plain,
      inner,
      () => `(${inner()} ${this.pick("/", "%")} (${inner()} | 1))`,
      () => `(${inner()} ${this.pick("<<", ">>")} (${inner()} & ${this.pick("3", "63")}))`,
      () => `${this.pick("-", "~", "!", "clog2")}(${inner()})`,
      () => `bg(${inner()} & 7)`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
    );
  }

  within(size, names) {
    return `{(${this.expression(names, 1)} % ${size} + ${size}) % ${size}}`;
  }

  data(names, digits = [..."01x"]) {
    const quoted = () => `"${this.some(4, () => this.pick(...digits), "")}"`;
    return this.pick(...digits, quoted, () => `{${this.expression(names)}}`);
  }

  operation(names, valid) {
    const mask = () =>
      this.pick(
        "",
        "",
        "",
        () => ` mask ${this.data(names, [..."01"])}`,
        () => ` only ${this.within("B", names)}`,
      );
    const at = () => this.pick("", "", () => ` @${this.within("N", names)}`);
    const write = () => `w ${this.data(names)}${mask()}${this.pick(at, at, at, " @all", " @even", " @odd")}`;
    const compare = () => `c ${this.data(names)}${mask()}`;
    const drive = () => `drive ${this.data(names)}${mask()}`;
    return this.pick(
      write,
      write,
      write,
      compare,
      compare,
      compare,
      () => `r${at()}`,
      valid ? () => `e${at()}` : write,
      drive,
    );
  }

  items(names, valid, depth) {
    const body = (...more) => `(${this.items([...names, ...more], valid, depth - 1)})`;
    const small = () => `{${this.expression(names, 1)} % 4}`;
    const cycle = () => this.some(this.pick(1, 1, 1, 1, 3), () => this.operation(names, valid), " & ");
    const assignment = () =>
      this.pick(
        () => `let i = ${this.within("N", names)}`,
        () =>
          `let ${this.pick(...names.filter((name) => name !== "i"))} = {${this.expression(names)} % 1000}`,
      );
    const variable = () => this.pick("k", "p", "j");
    const nested = [
      () => `${this.pick("up", "down", "any")}${body()}`,
      () => `bits${body("j")}`,
      () => `if {${this.expression(names, 1)}} ${body()}`,
      (name = variable()) =>
        `for ${name} = ${small()} ${this.pick("to", "downto")} ${small()}${this.pick("", " step 2", " step {1 + (p & 1)}")} ${body(name)}`,
      (name = variable()) => `for ${name} in [${this.some(4, small)}] ${body(name)}`,
    ];
    return this.some(3, () => this.pick(cycle, cycle, cycle, assignment, ...(depth > 0 ? nested : [])));
  }

  /** Sources and options for `readSuite`. */
  suite() {
    const valid = this.pick(true, false);
    const observe = OUTPUTS.filter(() => this.below(3) === 0).join() || "read,hit";
    const text = () =>
      `param p = ${this.below(5)}\n${this.pick("", "any(w 0)\n", "up(w {i})\n")}${this.some(3, () => this.items(["i", "p"], valid, 2), "\n")}\n`;
    return {
      sources: Array.from({ length: this.pick(1, 1, 2) }, (_, index) => ({
        name: `random-${index}`,
        text: text(),
      })),
      options: {
        words: this.pick(1, 2, 3, 4, 5, 8),
        bits: this.pick(1, 2, 3, 4, 5, 34),
        cell: this.pick("binary", "ternary"),
        valid: valid ? "yes" : "no",
        priority: this.pick("low", "high"),
        any: this.pick("up", "down"),
        observe,
      },
    };
  }
}
