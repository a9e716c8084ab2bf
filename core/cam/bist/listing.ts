/** A microprogram in words. Addresses are those of the ROM, whose word 0 waits for `start`. */
import { onesOf } from "../../netlist/rtl/signal.ts";
import type { Cam, Output } from "../model.ts";
import { expressionText, operationText } from "../test/arrows.ts";
import { type Expression, variableAt } from "../test/syntax.ts";
import { widthsOf } from "./ports.ts";
import type { Microword } from "./program.ts";
import type { Predictions } from "./responses.ts";

const LISTED_VALUES = 4;

export function loadsText({ loads }: Microword, mostValues = LISTED_VALUES): string {
  const texts = loads.map(({ register, values, index }) => {
    const shown = [...values.slice(0, mostValues).map((value) => expressionText(value)), ...(values.length > mostValues ? ["..."] : [])];
    return `${register} := ${index ? `[${shown.join(", ")}][${expressionText(index)}]` : shown[0]}`;
  });
  return texts.join(", ");
}

function stepsText({ steps }: Microword): string {
  return steps.map(operationText).join(" & ");
}

function controlText(word: Microword): string {
  const [{ jump }, loads] = [word, loadsText(word)];
  if (!jump) return loads;
  const [test, go] = [`if ${expressionText(jump.condition)}:`, `go to ${jump.target + 1}`];
  return jump.repeats ? `${test} ${loads}, ${go}` : [loads, `${test} ${go}`].filter(Boolean).join("; ");
}

export function wordText(word: Microword): string {
  return [stepsText(word), controlText(word)].filter(Boolean).join("; ");
}

function expectationsText({ steps }: Microword, predictions: Predictions, allChecked: (output: Output) => bigint): string {
  const texts = steps.flatMap((step) => predictions.get(step) ?? []).flatMap(({ output, value, checked }) => {
    if (checked.kind === "number" && checked.value === 0n) return [];
    const isAlways = checked.kind === "number" && checked.value === allChecked(output);
    const [wanted, where] = [value, checked].map((own) => expressionText(spelt(own, output === "address" && own === value)));
    return [`${output} = ${wanted}${isAlways ? "" : ` where ${where}`}`];
  });
  return texts.join("; ");
}

/** With `none` for the address that stands for it, and long numbers in hexadecimal. */
function spelt(expression: Expression, isAddress: boolean): Expression {
  const { span, operands } = expression;
  if (expression.kind !== "number") return { ...expression, operands: operands.map((operand) => spelt(operand, isAddress)) };
  if (isAddress) return expression.value === -1n ? variableAt(span, "none") : expression;
  return expression.value > 2n ** 16n ? variableAt(span, `0x${expression.value.toString(16)}`) : expression;
}

/** For each word of the ROM: its operations, what they expect, and its loads and jump. */
export function listingOf(cam: Cam, program: Microword[], predictions: Predictions = new Map()): string[][] {
  const allChecked = (output: Output): bigint => onesOf(widthsOf(cam, output).checked);
  return [
    ["", "", "wait for start"],
    ...program.map((word) => [stepsText(word), expectationsText(word, predictions, allChecked), controlText(word)]),
    ["", "", "stop"],
  ];
}
