/** Reads a test that may be a name with a parameter: `pxt:3`, `psr:8`, `multirun:4x4`, `transparent:march-c-`. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError, limitError, type Location } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Geometry } from "../../memory/tile.ts";
import { linesOf } from "../../text/lines.ts";
import { coveringArray } from "../backgrounds/covering-array.ts";
import { completeSet } from "../backgrounds/multirun.ts";
import { readVectors } from "../backgrounds/reader.ts";
import type { Shape } from "../faults/model.ts";
import type { Include } from "./arguments.ts";
import { catalogueText, multirun, sizedTests, splitShorthand } from "./catalogue.ts";
import type { Element, MarchTest } from "./model.ts";
import { LONGEST_WRITTEN_VECTOR, type Vector, vectorOf } from "./pattern.ts";
import { readMarchTest } from "./reader.ts";
import { isNotation } from "./tokens.ts";
import { madeTransparent } from "./transparent.ts";

export interface TestContext {
  warn: Warn;
  include: Include;
  /** The cells that the test runs on at a time, if there is a size. */
  block: Geometry | undefined;
  neighbourhood: Shape;
  seed: number;
  checkpoint: () => void;
}

const MAX_NESTING = 8;

export function readTileSize(text: string): Geometry | undefined {
  const match = /^0*([1-9]\d*)\s*[x×]\s*0*([1-9]\d*)$/i.exec(text.trim());
  return match ? { rows: Number(match[1]), cols: Number(match[2]) } : undefined;
}

export function completeTiles(
  { rows, cols }: Geometry,
  context: Pick<TestContext, "neighbourhood" | "seed" | "checkpoint">,
): string[][] {
  const { neighbourhood, seed, checkpoint } = context;
  const tiles = completeSet(neighbourhood.cells, rows, cols, seed, checkpoint);
  if (tiles) return tiles;
  throw limitError(
    `No complete set of ${rows} × ${cols} backgrounds was found for the neighbourhood ${neighbourhood.name}.`,
    "Try a larger tile.",
  );
}

function vectorsOf(parameter: string, location: Location, context: TestContext): Vector[] {
  const { block, include, warn, seed, checkpoint } = context;
  if (!block) throw inputError("pxt needs a size", "Give --rows and --cols, or --memory.", location);
  const cells = block.rows * block.cols;
  if (/^\d+$/.test(parameter)) {
    if (Number(parameter) < 1)
      throw inputError("pxt:K needs K of 1 or more", "Expected such as pxt:3.", location);
    const array = coveringArray(cells, Number(parameter) - 1, seed, checkpoint);
    return range(array.count).map((row) => ({
      period: cells,
      at: (cell) => array.at(row, cell),
      isGenerated: true,
    }));
  }
  const vectors = readVectors(include(parameter, "patterns", location), warn);
  const [{ digits, line }] = vectors;
  if (digits.length === cells) return vectors.map((vector) => vectorOf(vector.digits));
  const message = `these vectors have length ${digits.length}, but a block has ${formatCount(cells)} cells`;
  throw line.error(
    0,
    line.text.length,
    message,
    `Give --blocks or a size of ${digits.length} cells, or use pxt:K.`,
  );
}

/** Errors in the elements of a shorthand point at the shorthand. */
function elementsOf(text: string, location: Location, { warn }: TestContext): Element[] {
  return readMarchTest({ name: location.source, text }, warn).elements.map((element) => ({
    ...element,
    location,
  }));
}

function writtenOut(
  family: string,
  parameter: string,
  location: Location,
  context: TestContext,
  depth: number,
): Element[] {
  const refuse = (example: string): never => {
    throw inputError(
      `"${parameter}" is not a parameter of ${family}`,
      `Expected such as ${family}:${example}.`,
      location,
    );
  };
  if (family === "psr") {
    const { text } = sizedTests.find(({ name }) => name === "psr:Q") as { text: string };
    return /^0*[1-9]\d{0,8}$/.test(parameter)
      ? elementsOf(text.replaceAll("Q", parameter), location, context)
      : refuse("8");
  }
  if (family === "multirun") {
    const tiles = completeTiles(readTileSize(parameter) ?? refuse("4x4"), context);
    return elementsOf(multirun(tiles.map((tile) => tile.join("/")).join()), location, context);
  }
  if (parameter === "") refuse(family === "pxt" ? "3" : "march-c-");
  if (family === "pxt") {
    const [save, change, down, up] = elementsOf("save; xor(0); ⇓(r,wc); ⇑(r,wc)", location, context);
    const rounds = vectorsOf(parameter, location, context).map((pattern) => [
      { ...change, pattern },
      down,
      up,
    ]);
    return [save, ...rounds.flat(), change];
  }
  if (depth === MAX_NESTING) throw inputError("this test refers to itself", undefined, location);
  const isWritten = isNotation(parameter) || splitShorthand(parameter);
  const source =
    catalogueText(parameter) ??
    (isWritten ? { name: location.source, text: parameter } : context.include(parameter, "test", location));
  return madeTransparent(readTest(source, context, depth + 1), context.warn);
}

export function readTest(source: Source, context: TestContext, depth = 0): MarchTest {
  const shorthand = splitShorthand(source.text);
  if (!shorthand) return readMarchTest(source, context.warn, context.include);
  const { family, parameter } = shorthand;
  const [line] = linesOf(source).filter(({ text }) => /^[^#]*:/.test(text));
  const elements = writtenOut(family, parameter, line.locate(0, line.text.length), context, depth);
  const { rows = 0, cols = 0 } = context.block ?? {};
  const isLong = family === "pxt" && rows * cols > LONGEST_WRITTEN_VECTOR;
  return { name: source.name, elements, shorthand: isLong ? `${family}:${parameter}` : undefined };
}
