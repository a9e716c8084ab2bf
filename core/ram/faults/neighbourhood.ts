/** A neighbourhood: a shape that fixes every role, with the neighbours in reading order and one victim. */
import { inputError, limitError } from "../../analysis/errors.ts";
import { defaultNames } from "./layouts.ts";
import { MAX_CELLS, type Shape } from "./model.ts";
import { readShape } from "./places.ts";

const NAMED = new Map([
  ["type1", ".#./#v#/.#."],
  ["type2", "###/#v#/###"],
]);

export function readNeighbourhood(text = "type1", flag = "--neighbourhood"): Shape {
  const written = text.toLowerCase().replace(/\s/g, "");
  const name = NAMED.has(written.replace(/[-_]/g, "")) ? written.replace(/[-_]/g, "") : written;
  const picture = NAMED.get(name) ?? name;
  const refuse = (): never => {
    throw inputError(
      `${flag}: "${text}" is not a neighbourhood.`,
      "Expected type1, type2, or a picture with one v for the victim and # for each neighbour, such as .#./#v#/.#.",
    );
  };
  if (!/^[#./]*v[#./]*$/.test(picture)) refuse();
  const shape = readShape(picture, refuse);
  if (shape.cells.length > MAX_CELLS)
    throw limitError(`${flag}: a neighbourhood may have ${MAX_CELLS} cells.`);
  const neighbours = defaultNames(shape.cells.length);
  const cells = shape.cells.map((cell) => ({ ...cell, role: cell.role ?? neighbours.shift() }));
  return { ...shape, name, cells, isNeighbourhood: true };
}

export const TYPE_1 = readNeighbourhood();
