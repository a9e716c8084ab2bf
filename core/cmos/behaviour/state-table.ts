/** A Liberty `statetable`: rows of inputs, present values and next values, of which the first that fits applies. */
import { product } from "../../engines/combinatorics.ts";
import { attributeOf, type Group } from "../../netlist/liberty-syntax.ts";
import { errorAt } from "../../text/scanner.ts";
import { X } from "../network/network.ts";
import type { Memory } from "./memory.ts";

type Row = [inputs: string[], present: string[], next: string[]];

const TOKENS = [/^([LH-]|L\/H|H\/L|~?[RF])$/, /^([LH-]|L\/H|H\/L)$/, /^([LHXN-]|L\/H|H\/L)$/];

function wordsOf(text = ""): string[] {
  return text.split(/[\s\\]+/).filter(Boolean);
}

/** `L/H` and `H/L` stand for two rows, the first with every first letter. */
function rowsOf(group: Group, sizes: number[]): Row[] {
  const span = group.attributes.get("table") ?? group.span;
  const written = (attributeOf(group, "table") ?? "")
    .toUpperCase()
    .split(",")
    .filter((row) => wordsOf(row).length > 0);
  if (written.length === 0) throw errorAt(span, "this state table has no rows");
  return written.flatMap((text) => {
    const parts = text.split(":").map(wordsOf);
    const fits =
      parts.length === 3 &&
      parts.every(
        (part, place) => part.length === sizes[place] && part.every((token) => TOKENS[place].test(token)),
      );
    if (!fits)
      throw errorAt(
        span,
        `"${wordsOf(text).join(" ")}" is not a row of this state table`,
        `Expected ${sizes.join(" : ")} values.`,
      );
    return (text.includes("/") ? [0, 1] : [0]).map(
      (side) => parts.map((part) => part.map((token) => token.split("/").at(side) ?? token)) as Row,
    );
  });
}

function accepts(token: string, now: number, before = now): boolean {
  if (token.startsWith("~")) return !accepts(token.slice(1), now, before);
  if (token === "R" || token === "F") return now !== before && now === Number(token === "R");
  return token === "-" || now === Number(token === "H");
}

/** `inputMap` names the pins that stand for its inputs, in order, with - for one that keeps its name. */
export function readStateTable(group: Group, inputMap?: string): Memory {
  const [columns, names] = [0, 1].map((place) => wordsOf(group.names.at(place)?.toLowerCase()));
  const mapped = wordsOf(inputMap?.toLowerCase());
  const inputs = columns.map((name, place) => ((mapped.at(place) ?? "-") === "-" ? name : mapped[place]));
  const rows = rowsOf(group, [inputs.length, names.length, names.length]);
  return {
    names,
    reads: inputs,
    next(now, before) {
      const choices = [...inputs, ...names].map((name) =>
        (now.get(name) ?? X) === X ? [0, 1] : [now.get(name) as number],
      );
      const outcomes = [...product(choices)].map((values) => {
        const present = values.slice(inputs.length);
        const row = rows.find(
          (own) =>
            own[0].every((token, place) => accepts(token, values[place], before?.get(inputs[place]))) &&
            own[1].every((token, place) => accepts(token, present[place])),
        );
        return present.map((value, place) => ({ L: 0, H: 1, N: value })[row?.[2][place] ?? "X"] ?? X);
      });
      return names.map((_, place) =>
        outcomes.every((own) => own[place] === outcomes[0][place]) ? outcomes[0][place] : X,
      );
    },
  };
}
