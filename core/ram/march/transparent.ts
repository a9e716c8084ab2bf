/** Makes a March test transparent: `save` takes the place of its first element, and its values become relative to that. */
import type { Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { range } from "../../engines/combinatorics.ts";
import { complement, type Tile, tileAt } from "../../memory/tile.ts";
import {
  type Element,
  formatElement,
  isPlain,
  isTransparent,
  type MarchTest,
  type Operation,
  type Order,
} from "./model.ts";
import { isTile, periodOf } from "./pattern.ts";
import { compileTest } from "./program.ts";

function exclusiveOr(one: Tile, other: Tile): Tile {
  const { rows, cols } = periodOf([one, other], 1);
  const tile = range(rows).map((row) =>
    range(cols)
      .map((column) => tileAt(one, row, column) ^ tileAt(other, row, column))
      .join(""),
  );
  return solidValue(tile) ? [tile[0][0]] : tile;
}

/** The value that a tile has everywhere, if it has one. */
function solidValue(tile: Tile): string | undefined {
  return /^(0+|1+)$/.test(tile.join("")) ? tile[0][0] : undefined;
}

export function madeTransparent(test: MarchTest, warn: Warn): Element[] {
  if (isTransparent(test)) return test.elements;
  const other = test.elements.find((element) => !isPlain({ ...element, sequence: undefined }));
  if (other)
    throw inputError(
      "only March elements, tiles and pauses can be made transparent",
      undefined,
      other.location,
    );
  // The orders do not bear on the data, and a good memory must pass.
  const { elements: compiled } = compileTest(
    { ...test, elements: test.elements.map((element) => ({ ...element, sequence: undefined })) },
    ["0"],
  );
  const first = compiled.findIndex(({ written }) => written.kind !== "delay");
  if (first < 0) throw inputError(`${test.name} has no element that initialises the memory.`);
  const { written: opening, after } = compiled[first];
  if (opening.kind === "march" && opening.operations.length > 1)
    warn(
      `save takes the place of all of ${formatElement(opening)}; give its later operations an element of their own to keep them.`,
    );
  const initial = opening.kind === "pattern" ? opening.pattern : [after[0] as string];
  const elements: Element[] = [{ kind: "save", location: opening.location }];
  let held = initial;
  const change = (target: Tile, like: Element, order: Order = "up"): void => {
    const pattern = exclusiveOr(target, initial);
    elements.push({
      kind: "pattern",
      order,
      action: "xor",
      pattern,
      location: like.location,
      sequence: like.sequence,
    });
    held = target;
  };
  const relative = (operation: Operation): Operation => {
    const { write, data } = operation;
    const flips =
      write && (typeof data === "string" ? data === "complement" : data.digits !== solidValue(held));
    if (flips) held = held.map(complement);
    return { ...operation, data: flips ? "complement" : "same" };
  };
  for (const element of test.elements.slice(first + 1)) {
    if (element.kind === "pattern" && isTile(element.pattern))
      change(element.pattern, element, element.order);
    else if (element.kind !== "march") elements.push(element);
    else {
      // One value written over a pattern flips only some cells, which no relative write does.
      const absolute = element.operations.find(({ write, data }) => write && typeof data !== "string");
      if (absolute && solidValue(held) === undefined)
        change([(absolute.data as { digits: string }).digits], element);
      elements.push({ ...element, operations: element.operations.map(relative) });
    }
  }
  if (solidValue(exclusiveOr(held, initial)) !== "0")
    change(initial, test.elements[test.elements.length - 1]);
  return elements;
}
