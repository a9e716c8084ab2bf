/** Reads where a fault's cells may lie, and lists the address orders that a place allows. */
import { didYouMean } from "../../analysis/suggest.ts";
import { permutations } from "../../engines/combinatorics.ts";
import type { Complain } from "../../text/lines.ts";
import type { Layout, Place, Shape, ShapeCell } from "./model.ts";

/** Numbered as by Cașcaval, Bennett and Huțanu. */
const NAMED_SHAPES = new Map([
  ["P1", "##/#."],
  ["P2", "#./##"],
  ["P3", ".#/##"],
  ["P4", "##/.#"],
  ["P5", "###"],
  ["P6", "#/#/#"],
  ["SQ", "##/##"],
]);

export function readRoleList(text: string, complain: Complain): string[] {
  const roles = text
    .toLowerCase()
    .split(/[,;<]/)
    .map((role) => role.trim());
  const invalid = roles.find((role) => !/^[a-z]\w*$/.test(role));
  if (invalid !== undefined)
    complain(`"${invalid}" is not a name for a cell`, "Expected names such as (i,j,k).");
  if (new Set(roles).size < roles.length) complain(`(${text}) names one cell twice`);
  return roles;
}

export function readShape(written: string, complain: Complain): Shape {
  const named = NAMED_SHAPES.get(written.toUpperCase());
  const name = named ? written.toUpperCase() : written.toLowerCase();
  const rows = (named ?? name).split("/");
  if (!rows.every((row) => /^[#.a-z]+$/.test(row))) {
    const expected = "Expected P1 to P6, SQ, anywhere, an order such as (i,j,k), or a picture such as ##/#.";
    complain(
      `unknown place "${written}"`,
      /^p\d/i.test(written) ? expected : (didYouMean(written, ["anywhere"]) ?? expected),
    );
  }
  const cells = rows.flatMap((symbols, row) =>
    [...symbols].flatMap((symbol, column): ShapeCell[] =>
      symbol === "." ? [] : [{ row, column, role: symbol === "#" ? undefined : symbol }],
    ),
  );
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  return { kind: "shape", name, height: rows.length, width, cells };
}

function readPlace(text: string, complain: Complain): Place {
  const [, written, list] = /^([^()]*)(?:\(([^()]*)\))?$/.exec(text) ?? complain(`unknown place "${text}"`);
  const order = list === undefined ? undefined : readRoleList(list, complain);
  if (written === "" || written.toLowerCase() === "anywhere") return { kind: "anywhere", order };
  const shape = readShape(written, complain);
  if (!order) return shape;
  if (order.length !== shape.cells.length)
    complain(`${shape.name} has ${shape.cells.length} cells, but (${list}) names ${order.length}`);
  return { ...shape, cells: shape.cells.map((cell, index) => ({ ...cell, role: order[index] })) };
}

export function readPlaces(text: string, complain: Complain): Place[] {
  const items = text.replace(/\s/g, "").match(/(?:\([^)]*\)|[^,;])+/g);
  if (!items) complain("a place is missing", "Expected such as P1,P2 or (i,j,k).");
  return items.map((item) => readPlace(item, complain));
}

/** For each cell of the place in address order, the role that must take it, if any. */
function pinnedRoles(place: Place, cellCount: number): (string | undefined)[] {
  if (place.kind === "shape") return place.cells.map((cell) => cell.role);
  return place.order ?? Array.from({ length: cellCount }, () => undefined);
}

/** The address orders of a layout's roles that a place allows: none if it has other cells. */
export function* ordersAt(place: Place, { roles, fixedOrder }: Layout): Generator<string[]> {
  const pinned = pinnedRoles(place, roles.length);
  const free = roles.filter((role) => !pinned.includes(role));
  if (pinned.length !== roles.length || free.length !== pinned.filter((role) => role === undefined).length)
    return;
  for (const arrangement of permutations(free)) {
    const order = pinned.map((role) => role ?? (arrangement.shift() as string));
    if (order.filter((role) => fixedOrder.includes(role)).join() === fixedOrder.join()) yield order;
  }
}
