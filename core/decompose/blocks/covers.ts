/** Networks of single-output covers, and their BLIF. */
import { nodesOf } from "../../engines/bdd/copying.ts";
import { FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { UniqueNames } from "../../text/names.ts";
import type { Ports } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
import { cubesBetween } from "./products.ts";

/** A `.names` block. */
export interface Cover {
  inputs: string[];
  output: string;
  /** Each has a 0, 1 or - for each input. */
  cubes: string[];
}

const MOST_CUBES = 5000;

/** A backslash at the end of a line would join the next one to it. */
export function blifName(name: string): string {
  return name.replace(/[\s#]|\\$/g, "_");
}

export function writeBlif({ name, inputs, outputs }: Ports, covers: Cover[]): string {
  const line = (keyword: string, names: string[]): string => [keyword, ...names.map(blifName)].join(" ");
  return [
    line(".model", [name || "function"]),
    line(
      ".inputs",
      inputs.map((signal) => signal.name),
    ),
    line(
      ".outputs",
      outputs.map((signal) => signal.name),
    ),
    ...covers.flatMap((cover) => [
      line(".names", [...cover.inputs, cover.output]),
      ...cover.cubes.map((cube) => `${cube} 1`.trim()),
    ]),
    ".end",
    "",
  ].join("\n");
}

/** A multiplexer for each node, for a function whose sum of products is too long. */
function multiplexersOf(
  { bdd, inputs, order }: Relation,
  root: number,
  output: string,
  wires: UniqueNames,
): Cover[] {
  const names = new Map(
    [...nodesOf(bdd, [root])].map((node) => [node, node === root ? output : wires.claim(`${output}_node`)]),
  );
  return [...names].reverse().map(([node, name]) => {
    const children = [0, 1].map((value) => bdd.branch(node, bdd.levelOf(node), value));
    const inner = children.filter((child) => child > TRUE);
    return {
      inputs: [inputs[order[bdd.levelOf(node)]].name, ...inner.map((child) => names.get(child) as string)],
      output: name,
      cubes: children.flatMap((child, value) =>
        child === FALSE ? [] : [value + inner.map((other) => (other === child ? "1" : "-")).join("")],
      ),
    };
  });
}

/** Of a binary block. Its don't cares are fixed as suits a short cover. */
export function coversOf(block: Relation, wires: UniqueNames): Cover[] {
  const { bdd, inputs, outputs, planes } = block;
  return outputs.flatMap(({ name: output }, index) => {
    const [on, off] = planes.slice(2 * index);
    const allowed = bdd.not(off);
    // Growing into the don't cares of a sparse, wide table can make diagrams that the table itself does not need.
    const products =
      cubesBetween(block, on, allowed, MOST_CUBES) ??
      (allowed === on ? undefined : cubesBetween(block, on, on, MOST_CUBES));
    if (!products) return multiplexersOf(block, on, output, wires);
    const used = [...inputs.keys()].filter((input) => products.some((product) => product.has(input)));
    return [
      {
        inputs: used.map((input) => inputs[input].name),
        output,
        cubes: products.map((product) => used.map((input) => product.get(input) ?? "-").join("")),
      },
    ];
  });
}
