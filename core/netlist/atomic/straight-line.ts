/** Turns gates into straight-line code on packed states. The code is made of numbers and operators, never of a user's text. */
import type { Field } from "../../engines/explorer/fields.ts";
import type { Expression } from "../expression.ts";
import { type Gate, netsOfVariables } from "./model.ts";

/** Its statements may use each of these by name, and word `n` of the state as `wn`. It returns `count`. */
export type Piece = (
  state: Int32Array,
  results: Int32Array | Uint8Array | undefined,
  excited: Int32Array | undefined,
  count: number,
) => number;

/** V8 does not optimise a very long function. */
const STATEMENTS_IN_A_PIECE = 64;
const OPERATORS = { and: "&", or: "|", xor: "^" };

function codeOf(expression: Expression, operand: (name: string) => string): string {
  if (expression.kind === "constant") return String(Number(expression.value));
  if (expression.kind === "variable") return operand(expression.name);
  if (expression.kind === "not") return `(${codeOf(expression.operand, operand)}^1)`;
  return `(${expression.operands.map((part) => codeOf(part, operand)).join(OPERATORS[expression.kind])})`;
}

export function fieldCode({ word, shift, mask }: Omit<Field, "name">): string {
  return `(w${word}>>>${shift}&${mask})`;
}

/** What a gate tends to, given the code of each net. */
export function gateCode(gate: Gate, netCode: (net: number) => string): string {
  const netOf = netsOfVariables(gate);
  return codeOf(gate.type.outputs[0].function, (name) => netCode(netOf(name)));
}

/** The statements may also use what is `shared`, by its keys. */
export function compilePieces(statements: string[], shared: Record<string, unknown> = {}): Piece[] {
  const pieces: string[] = [];
  for (let first = 0; first < statements.length; first += STATEMENTS_IN_A_PIECE) {
    const body = statements.slice(first, first + STATEMENTS_IN_A_PIECE).join("\n");
    const words = [...new Set(body.match(/\bw\d+/g))].map((name) => `const ${name}=state[${name.slice(1)}];`);
    pieces.push(`(state,results,excited,count)=>{${words.join("")}\n${body}\nreturn count}`);
  }
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const make = new Function(...Object.keys(shared), `return [${pieces.join(",")}]`) as (
    ...values: unknown[]
  ) => Piece[];
  return make(...Object.values(shared));
}
