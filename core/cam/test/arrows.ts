/** Tests in the arrow notation of the papers: `⇑(w0, c0, w1)`. */
import {
  type CamTest,
  type Data,
  type Expression,
  type Item,
  PRECEDENCE,
  type WrittenOperation,
} from "./syntax.ts";

const MARCH_SIGNS = { up: "⇑", down: "⇓", any: "⇕", bits: "∀j" };
const LISTED_VALUES = 8;

/** With only the brackets that it needs beside an operator of this level of precedence. */
export function expressionText(expression: Expression, within = -1): string {
  const [first, second, third] = expression.operands;
  switch (expression.kind) {
    case "number":
      return String(expression.value);
    case "variable":
      return expression.name;
    case "unary":
      if (expression.operator.length > 1) return `${expression.operator}(${expressionText(first)})`;
      return expression.operator + expressionText(first, PRECEDENCE.length);
    case "choice": {
      const text = `${expressionText(first, 0)} ? ${expressionText(second)} : ${expressionText(third)}`;
      return within < 0 ? text : `(${text})`;
    }
    case "binary": {
      const level = PRECEDENCE.findIndex((operators) => operators.some((own) => own === expression.operator));
      const text = `${expressionText(first, level)} ${expression.operator} ${expressionText(second, level + 1)}`;
      return level < within ? `(${text})` : text;
    }
  }
}

function valueText(value: Expression): string {
  return value.operands.length === 0 ? expressionText(value) : `{${expressionText(value)}}`;
}

export function dataText(data: Data): string {
  if (data.kind !== "digits") return `{${expressionText(data)}}`;
  return data.digits.length === 1 ? data.digits : `"${data.digits}"`;
}

export function operationText({ kind, data, mask, only, address, bulk }: WrittenOperation): string {
  const place = bulk ?? (address ? valueText(address) : "i");
  return [
    kind + (kind === "drive" ? " " : "") + (data ? dataText(data) : ""),
    ...(mask ? [`mask ${dataText(mask)}`] : []),
    ...(only ? [`only ${valueText(only)}`] : []),
    ...(place === "i" ? [] : [`@${place}`]),
  ].join(" ");
}

/** What stands before the brackets of a loop or a condition. */
function headText(item: Extract<Item, { body: Item[] }>): string {
  if (item.kind === "if") return `if ${valueText(item.condition)} `;
  if (item.kind === "list") {
    const rest = item.values.length > LISTED_VALUES ? [`… ${item.values.length} in all`] : [];
    return `∀${item.variable}∈[${[...item.values.slice(0, LISTED_VALUES).map(valueText), ...rest].join(", ")}] `;
  }
  if (item.form !== "for") return MARCH_SIGNS[item.form];
  const sign = item.variable === "i" ? MARCH_SIGNS[item.isDown ? "down" : "up"] : "∀";
  const step = valueText(item.step);
  return `${sign}${item.variable}=${valueText(item.from)}…${valueText(item.to)} ${step === "1" ? "" : `step ${step} `}`;
}

/** `expect` clauses are left out, and a long list is cut short. */
export function arrowsOf(item: Item): string {
  if (item.kind === "cycle") return item.operations.map(operationText).join(" & ");
  if (item.kind === "let") return `${item.variable} := ${expressionText(item.value)}`;
  return `${headText(item)}(${item.body.map(arrowsOf).join(", ")})`;
}

/** The whole test, on one line. */
export function arrowNotation({ items }: CamTest): string {
  return items.map(arrowsOf).join("; ");
}
