/** A block as a PLA or a set matrix, with its don't cares, so that it can be decomposed again. */
import { limitError } from "../../analysis/errors.ts";
import { isBinary, type Signal, spellEntry } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
import { disjointRows, MOST_ROWS } from "../function/rows.ts";
import { cubesBetween } from "./products.ts";

/** Past this, rows that may overlap are tried. */
const MOST_DISJOINT_ROWS = 4096;

function namesOf(signals: Signal[]): string {
  return signals.map(({ name, domain }) => (domain > 2 ? `${name}:${domain}` : name)).join(" ");
}

/** Neither format has a function of no inputs. */
function inputsOf({ inputs }: Relation): Signal[] {
  return inputs.length > 0 ? inputs : [{ name: "unused", domain: 2 }];
}

function disjointLines(block: Relation, most: number): string[][] | undefined {
  return disjointRows(block, most)?.map((row) => [
    spellEntry(row.inputs, block.inputs) || "-",
    spellEntry(row.outputs, block.outputs),
  ]);
}

/** Each line is a prime of one output: of its on-set, or else of its off-set in `fr` and its don't cares in `fd`. */
function coveringLines(block: Relation, type: "fr" | "fd"): string[] | undefined {
  const [{ bdd, inputs, outputs, planes }, lines] = [block, [] as string[]];
  for (const output of outputs.keys()) {
    const [on, off] = planes.slice(2 * output);
    const sets = type === "fr" ? { 1: on, 0: off } : { 1: on, "-": bdd.not(bdd.or(on, off)) };
    for (const [character, set] of Object.entries(sets) as [string, number][]) {
      const cubes = cubesBetween(block, set, set, MOST_ROWS - lines.length);
      if (!cubes) return undefined;
      const said = outputs
        .map((_, other) => (other === output ? character : type === "fr" ? "-" : "0"))
        .join("");
      for (const cube of cubes)
        lines.push(`${inputs.map((_, input) => cube.get(input) ?? "-").join("")} ${said}`);
    }
  }
  return lines;
}

/** Of type `fr`, unless the off-set is too long to list, as that of a wide sum of products is. */
function plaOf(block: Relation): string[] | undefined {
  const whole =
    disjointLines(block, MOST_DISJOINT_ROWS)?.map((parts) =>
      parts.map((part) => part.replaceAll(" ", "")).join(" "),
    ) ?? coveringLines(block, "fr");
  const lines = whole ?? coveringLines(block, "fd");
  return (
    lines && [
      `.i ${inputsOf(block).length}`,
      `.o ${block.outputs.length}`,
      `.ilb ${namesOf(inputsOf(block))}`,
      `.ob ${namesOf(block.outputs)}`,
      `.type ${whole ? "fr" : "fd"}`,
      `.p ${lines.length}`,
      ...lines,
      ".e",
    ]
  );
}

function setMatrixOf(block: Relation): string[] | undefined {
  const lines = disjointLines(block, MOST_ROWS)?.map((parts) => parts.join(" | "));
  return lines && [`.inputs ${namesOf(inputsOf(block))}`, `.outputs ${namesOf(block.outputs)}`, ...lines];
}

/** Returns the file's name and its text. */
export function tableFileOf(block: Relation): [name: string, text: string] {
  const [extension, lines] = isBinary(block) ? ["pla", plaOf(block)] : ["smx", setMatrixOf(block)];
  if (!lines) throw limitError(`The table of ${block.name} is too long to write.`, "Write it as BLIF.");
  return [`${block.name}.${extension}`, `${lines.join("\n")}\n`];
}
