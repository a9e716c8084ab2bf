/** Lays a test out on an array. */
import type { Geometry } from "../../memory/tile.ts";
import { isCircular, isTransparent, type MarchTest } from "../march/model.ts";
import { readBlocks } from "./blocks.ts";
import type { Observation, Schedule, Wiring } from "./model.ts";
import { passesOf, Words } from "./passes.ts";
import { validate } from "./validation.ts";

export interface Layout extends Observation {
  wiring: Wiring;
  blocks: string | undefined;
  backgrounds: string[];
}

/** `testFor` is asked for each shape of block, since generated vectors depend on it. */
export function buildSchedule(
  testFor: (block: Geometry, index: number) => MarchTest,
  { blocks, ...layout }: Layout,
  checkpoint: () => void,
): Schedule {
  const { size } = layout.wiring.topology;
  const width = layout.backgrounds[0].length;
  const words = new Words(width);
  const routines = readBlocks(blocks, size).map((tiling, index) => {
    const test = testFor(tiling.shape, index);
    return { tiling, test, passes: passesOf(test, tiling.shape, layout.backgrounds, words) };
  });
  const [{ test }] = routines;
  const schedule: Schedule = {
    ...layout,
    name: test.name,
    size,
    width,
    words,
    routines,
    hasBlocks: blocks !== undefined,
    isTransparent: isTransparent(test),
    isCircular: test.elements.some(isCircular),
    isRowCol: test.elements[0].kind === "rowcol",
  };
  validate(schedule, checkpoint);
  return schedule;
}
