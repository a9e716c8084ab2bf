/** The gate-level cells that Yosys writes without a library. */
import { readCellFunction } from "./cell-function.ts";
import { type CellType, gateType } from "./cells.ts";
import { choose, constant, type Expression, not, variable, variablesOf } from "./expression.ts";

const GATES = new Map(
  Object.entries({
    BUF: "A",
    NOT: "!A",
    AND: "A&B",
    NAND: "!(A&B)",
    OR: "A|B",
    NOR: "!(A|B)",
    XOR: "A^B",
    XNOR: "!(A^B)",
    ANDNOT: "A&!B",
    ORNOT: "A|!B",
    MUX: "(A&!S)|(B&S)",
    NMUX: "!((A&!S)|(B&S))",
    AOI3: "!((A&B)|C)",
    OAI3: "!((A|B)&C)",
    AOI4: "!((A&B)|(C&D))",
    OAI4: "!((A|B)&(C|D))",
  }),
);

/** For each family, what the letters after it mean: the polarity of a pin, or `V` for the reset value. */
const FLIP_FLOPS = new Map(
  Object.entries({
    DFF: ["C", "CRV"],
    DFFE: ["CE", "CRVE"],
    SDFF: ["CRV"],
    SDFFE: ["CRVE"],
    SDFFCE: ["CRVE"],
    DFFSR: ["CSR"],
    DFFSRE: ["CSRE"],
  }),
);

function flipFlopType(name: string, family: string, letters: string): CellType | undefined {
  const meanings = FLIP_FLOPS.get(family)?.find((form) =>
    new RegExp(`^${form.replace(/./g, (meaning) => (meaning === "V" ? "[01]" : "[NP]"))}$`).test(letters),
  );
  if (!meanings) return undefined;
  const letterOf = (meaning: string): string | undefined => letters[meanings.indexOf(meaning)];
  const active = (pin: string): Expression | undefined =>
    letterOf(pin) === "N" ? not(variable(pin)) : letterOf(pin) ? variable(pin) : undefined;
  const [enable, reset, set] = ["E", "R", "S"].map(active);
  const resetsToOne = letterOf("V") === "1";
  const isSynchronous = family.startsWith("S");
  const enabled = (next: Expression): Expression => (enable ? choose(enable, next, variable("state")) : next);
  const resettable = (next: Expression): Expression =>
    reset && isSynchronous ? choose(reset, constant(resetsToOne), next) : next;
  const next = family === "SDFFCE" ? enabled(resettable(variable("D"))) : resettable(enabled(variable("D")));
  const asynchronous = isSynchronous ? {} : resetsToOne ? { preset: reset } : { clear: reset, preset: set };
  return {
    name,
    inputs: ["D", ...meanings.replace("V", "")].sort(),
    outputs: [{ pin: "Q", function: variable("state") }],
    flipFlop: { state: "state", next, clock: active("C"), ...asynchronous },
  };
}

export function yosysCell(name: string): CellType | undefined {
  const [, family = "", letters] = /^\$_([A-Z\d]+)_(?:([NP01]+)_)?$/.exec(name) ?? [];
  if (/^(DLATCH|SR$|TBUF)/.test(family))
    return { name, inputs: [], outputs: [], special: family === "TBUF" ? "a three-state cell" : "a latch" };
  if (letters) return flipFlopType(name, family, letters);
  const text = GATES.get(family);
  if (!text) return undefined;
  const expression = readCellFunction({ source: { name, text }, offset: 0, length: text.length });
  return gateType(name, [...variablesOf(expression)].sort(), expression);
}
