/** Small random cells, from sound complementary logic to arbitrary wiring. */
import { Random } from "../../../core/engines/random.ts";

export const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);

export function spiceOf({ inputs, outputs, transistors }, name = "cell") {
  return [
    `.subckt ${name} ${[...inputs, ...outputs].join(" ")} VDD VSS`,
    `*.PININFO ${[...inputs.map((pin) => `${pin}:I`), ...outputs.map((pin) => `${pin}:O`)].join(" ")}`,
    ...transistors.map(({ name, type, gate, ends }) =>
      [name, ends[0], gate, ends[1], type === "p" ? "VDD pmos" : "VSS nmos"].join(" "),
    ),
    ".ends\n",
  ].join("\n");
}

export class RandomCell {
  transistors = [];
  innerCount = 0;

  constructor(seed) {
    this.random = new Random(seed);
    this.inputs = ["b", "A", "c"].slice(0, this.pick([1, 2, 2, 3, 3]));
  }

  pick(items) {
    return items[this.random.below(items.length)];
  }

  chance(percent) {
    return this.random.below(100) < percent;
  }

  word(length) {
    return Array.from({ length }, () => this.random.below(2)).join("");
  }

  add(type, gate, ...ends) {
    const name = `M${this.transistors.length + 1}`;
    this.transistors.push({ name, type, gate, ends: this.chance(50) ? ends : ends.toReversed() });
  }

  formula(signals, size) {
    if (size === 1) return this.pick(signals);
    const left = 1 + this.random.below(size - 1);
    return { isAnd: this.chance(50), operands: [left, size - left].map((one) => this.formula(signals, one)) };
  }

  part(type, formula, from, to) {
    if (typeof formula === "string") return this.add(type, formula, from, to);
    const inner = formula.isAnd === (type === "n") && `m${++this.innerCount}`;
    this.part(type, formula.operands[0], from, inner || to);
    this.part(type, formula.operands[1], inner || from, to);
  }

  gate(node, pullDown, pullUp = pullDown) {
    this.part("p", pullUp, node, "VDD");
    this.part("n", pullDown, node, "VSS");
  }

  cell(outputs) {
    return { inputs: this.inputs, outputs, transistors: this.transistors };
  }

  oneStage() {
    this.gate("y", this.formula(this.inputs, this.pick([1, 2, 3, 3, 4])));
    return this.cell(["y"]);
  }

  /** Gates in a row, or with feedback, of which a few are not complementary. */
  stages(hasFeedback) {
    const nodes = ["y", "Z", "k", "w"].slice(0, this.pick(hasFeedback ? [2, 3, 4] : [1, 2, 3])).reverse();
    nodes.forEach((node, index) => {
      const others = hasFeedback ? nodes.filter((other) => other !== node) : nodes.slice(0, index);
      const formula = () => this.formula([...this.inputs, ...others], this.pick([1, 2, 2, 3]));
      this.gate(node, formula(), this.chance(10) ? formula() : undefined);
    });
    return this.cell(nodes.includes("Z") && this.chance(40) ? ["y", "Z"] : ["y"]);
  }

  /** A multiplexer, a latch or a three-state gate, on one or two clock inverters. */
  passLogic() {
    const [select, data = "VSS", other = "VDD"] = this.inputs;
    this.gate("sn", select);
    const buffered = this.chance(40) ? "sp" : select;
    if (buffered === "sp") this.gate("sp", "sn");
    const pass = (from, high, low) => {
      if (this.chance(90)) this.add("n", high, from, "k");
      if (this.chance(90)) this.add("p", low, from, "k");
    };
    pass(data, buffered, "sn");
    this.gate("y", "k");
    const second = this.pick(["mux", "latch", "latch", "none"]);
    if (second === "latch") this.gate("Z", "y");
    if (second !== "none") pass(second === "mux" ? other : "Z", "sn", buffered);
    return this.cell(this.chance(30) ? ["y", "k"] : ["y"]);
  }

  /** Adds transistors anywhere, for fights, floating nodes and charge sharing. */
  scatter(count) {
    const nodes = ["y", "y", "Z", "k", "m1"];
    for (let made = 0; made < count; made++) {
      const from = this.pick(nodes);
      const to = this.pick(
        [...nodes, "VDD", "VSS", "VDD", "VSS", this.inputs[0]].filter((net) => net !== from),
      );
      const gate = this.pick(this.chance(65) ? this.inputs : ["y", "Z", "k", "y", "Z", "k", "VDD", "VSS"]);
      this.add(this.pick(["n", "p"]), gate, from, to);
    }
    return this.cell(this.chance(50) ? ["y", "Z"] : ["y"]);
  }

  any() {
    const cell = this.pick([
      () => this.stages(false),
      () => this.stages(true),
      () => this.passLogic(),
      () => this.scatter(2 + this.random.below(7)),
    ])();
    return this.chance(25) ? this.scatter(1) : cell;
  }
}
