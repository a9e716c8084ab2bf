/** Names, texts and expressions as Verilog source. Whatever a name holds, it stays one identifier. */
import { type Expression, restrict, splitVariable } from "../expression.ts";

/** Those of Verilog, and the shorter ones of SystemVerilog, which are likely names of nets. */
const KEYWORDS = new Set(
  `alias always and assert assign assume automatic before begin bind bins bit break buf bufif0 bufif1 byte case casex
  casez cell class cmos config const context continue cover cross deassign default defparam design disable dist do edge
  else end endcase endconfig endfunction endgenerate endmodule endprimitive endspecify endtable endtask enum event
  expect export extern final for force forever fork function generate genvar global highz0 highz1 if iff ifnone import
  incdir include initial inout input inside instance int integer interface join large let liblist library local
  localparam logic macromodule medium module nand negedge new nmos nor noshowcancelled not notif0 notif1 null or output
  package packed parameter pmos posedge primitive priority program property pull0 pull1 pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent pure rand rcmos real realtime ref reg release repeat return rnmos rpmos rtran
  rtranif0 rtranif1 scalared sequence showcancelled signed small soft solve specify specparam static string strong
  strong0 strong1 struct super supply0 supply1 table task this time tran tranif0 tranif1 tri tri0 tri1 triand trior
  trireg type union unique unsigned until use uwire var vectored virtual void wait wand weak weak0 weak1 while wire
  with within wor xnor xor`.split(/\s+/),
);
const OPERATORS = { and: "&", or: "|", xor: "^" };
/** Some tools refuse a longer token. */
const LONGEST_NUMBER = 1000;

/** Of a name that Verilog can hold: one that was read from it, or that `legalName` gave. */
export function identifier(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${name} `;
}

/** Without what a preprocessor would act on even inside an escaped identifier. Two names may become one. */
export function legalName(name: string): string {
  return name.replace(/[^!-~]|[`"\\*]|(?<=\/)\//g, "_") || "_";
}

export function stringLiteral(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[^ -~]|["\\`]/.test(character) ? `\\${byte.toString(8).padStart(3, "0")}` : character;
  });
  return `"${bytes.join("")}"`;
}

/** From 0, 1 and X, of which there is at least one. */
export function bitsLiteral(bits: string): string {
  const pieces = bits.toLowerCase().match(new RegExp(`.{1,${LONGEST_NUMBER}}`, "g")) ?? [];
  const numbers = pieces.map((piece) => `${piece.length}'b${piece}`);
  return numbers.length === 1 ? numbers[0] : `{${numbers.join(", ")}}`;
}

/** If `isExact`, its value is known whenever every completion of its unknown variables agrees, as `?:` allows. */
export function spellExpression(
  expression: Expression,
  spell: (variable: string) => string,
  isExact = false,
): string {
  const operand = (part: Expression): string => {
    const text = spellExpression(part, spell, isExact);
    return "operands" in part ? `(${text})` : text;
  };
  if (expression.kind === "constant") return expression.value ? "1'b1" : "1'b0";
  if (expression.kind === "variable") return spell(expression.name);
  if (expression.kind === "not")
    return expression.operand.kind === "not"
      ? operand(expression.operand.operand)
      : `~${operand(expression.operand)}`;
  const name = isExact ? splitVariable(expression) : undefined;
  if (name === undefined) return expression.operands.map(operand).join(` ${OPERATORS[expression.kind]} `);
  const [high, low] = [true, false].map((value) => operand(restrict(expression, name, value)));
  return `${spell(name)} ? ${high} : ${low}`;
}
