/** A microprogram in words. Addresses are those of the ROM, whose word 0 waits for `start`. */
import { onesOf } from "../../netlist/rtl/signal.ts";
import type { Cam, Output } from "../model.ts";
import { expressionText, operationText } from "../test/arrows.ts";
import { type BinaryOperator, binaryOf, type Expression, variableAt } from "../test/syntax.ts";
import { widthsOf } from "./ports.ts";
import type { Microword } from "./program.ts";
import type { Prediction, Predictions } from "./responses.ts";

const LISTED_VALUES = 4;

export function loadsText({ loads }: Microword, mostValues = LISTED_VALUES): string {
  const texts = loads.map(({ register, values, index }) => {
    const shown = [
      ...values.slice(0, mostValues).map((value) => expressionText(value)),
      ...(values.length > mostValues ? ["..."] : []),
    ];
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
  const { condition } = jump;
  if (condition.kind === "number" && condition.value === 1n) return [loads, go].filter(Boolean).join("; ");
  return jump.repeats ? `${test} ${loads}, ${go}` : [loads, `${test} ${go}`].filter(Boolean).join("; ");
}

export function wordText(word: Microword): string {
  return [stepsText(word), controlText(word)].filter(Boolean).join("; ");
}

const OPPOSITES: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  ">": "<=",
};

/** A decision list whose every term is 0 or `all`, as the condition under which it is `all`. */
function conditionOf(list: Expression, all: bigint): Expression | boolean | undefined {
  if (list.kind === "number") return list.value === all || (list.value === 0n ? false : undefined);
  if (list.kind !== "choice") return undefined;
  const [test] = list.operands;
  const [ifSo, otherwise] = list.operands.slice(1).map((term) => conditionOf(term, all));
  const opposite = test.kind === "binary" && OPPOSITES[test.operator];
  if (typeof ifSo !== "boolean" || otherwise === undefined || otherwise === ifSo || !opposite)
    return undefined;
  const own = ifSo ? test : binaryOf(opposite, test.operands[0], test.operands[1]);
  return typeof otherwise === "boolean" ? own : binaryOf(ifSo ? "||" : "&&", own, otherwise);
}

/** With the numbers among its terms as the output is printed: `none`, or digits in hexadecimal. */
function spelt(list: Expression, output: Output): Expression {
  const { span, operands } = list;
  if (list.kind === "choice" || (list.kind === "binary" && list.operator === "^"))
    return {
      ...list,
      operands: operands.map((operand, place) => (place === 0 ? operand : spelt(operand, output))),
    };
  if (list.kind !== "number") return list;
  if (output === "address") return list.value === -1n ? variableAt(span, "none") : list;
  return list.value > 9n ? variableAt(span, `0x${list.value.toString(16)}`) : list;
}

function predictionText(cam: Cam, { output, value, checked }: Prediction): string[] {
  const condition = conditionOf(checked, onesOf(widthsOf(cam, output).checked));
  const wanted = `${output} = ${expressionText(spelt(value, output))}`;
  if (typeof condition === "boolean") return condition ? [wanted] : [];
  return [
    condition
      ? `${wanted} if ${expressionText(condition)}`
      : `${wanted} in digits ${expressionText(spelt(checked, output))}`,
  ];
}

/** For each word of the ROM: its operations, what they expect, and its loads and jump. */
export function listingOf(cam: Cam, program: Microword[], predictions: Predictions = new Map()): string[][] {
  const expectationsText = ({ steps }: Microword): string =>
    steps
      .flatMap((step) => predictions.get(step) ?? [])
      .flatMap((prediction) => predictionText(cam, prediction))
      .join("; ");
  return [
    ["", "", "wait for start"],
    ...program.map((word) => [stepsText(word), expectationsText(word), controlText(word)]),
    ["", "", "stop"],
  ];
}
