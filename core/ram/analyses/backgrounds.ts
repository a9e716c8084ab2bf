import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { binomial, range } from "../../engines/combinatorics.ts";
import type { Tile } from "../../memory/tile.ts";
import { checkSet, formulaOf } from "../backgrounds/completeness.ts";
import { coveringArray, type CoveringArray } from "../backgrounds/covering-array.ts";
import { checkCovering, isCheckable, isIntersectingFamily } from "../backgrounds/covering-check.ts";
import { patternsKind } from "../backgrounds/kinds.ts";
import { readPatternList, readVectors } from "../backgrounds/reader.ts";
import type { Shape } from "../faults/model.ts";
import { readNeighbourhood } from "../faults/neighbourhood.ts";
import { isTile } from "../march/pattern.ts";
import { completeTiles, readTileSize } from "../march/shorthand.ts";
import {
  type BackgroundsResult,
  backgroundsVerdict,
  backgroundsViews,
  type CoveringResult,
  DRAWN_SIDE,
  MOST_DRAWN_TILES,
  type SetResult,
} from "./background-views.ts";

type Vectors = Omit<CoveringArray, "method">;

const ZERO = "0".charCodeAt(0);
const MOST_WRITTEN_BITS = 2 ** 25;

const options = z.object({
  neighbourhood: option(z.string().default("type1"), {
    label: "Neighbourhood",
    help: "type1, type2, or a picture such as .#./#v#/.#.",
    placeholder: "PICTURE",
    usual: true,
  }),
  tile: option(z.string().optional(), {
    label: "Generate on tiles of",
    help: "generate a complete set on tiles of this size",
    placeholder: "HxW",
    usual: true,
    excludes: "strength",
  }),
  strength: option(z.int().min(1).max(20).optional(), {
    label: "Strength",
    help: "take the list as a covering array, in which every so many cells must show all their values",
    placeholder: "S",
    usual: true,
    excludes: "tile",
  }),
  cells: option(
    z
      .int()
      .min(1)
      .max(2 ** 48)
      .optional(),
    {
      label: "Generate for cells",
      help: "with --strength, generate a covering array for so many cells",
      placeholder: "N",
      usual: true,
    },
  ),
});

function setResult(tiles: Tile[], neighbourhood: Shape, { checkpoint }: Context): SetResult {
  const { coveredAt, ...check } = checkSet(tiles, neighbourhood.cells, checkpoint);
  return {
    count: tiles.length,
    neighbourhood: neighbourhood.name,
    ...check,
    complete: check.covered === check.total,
    formulas: tiles.map(formulaOf),
    kept: { tiles: tiles.slice(0, MOST_DRAWN_TILES), coveredAt },
  };
}

function tilesOf(source: Source, { warn }: Context): Tile[] {
  return readPatternList(source, warn).map(({ pattern, line }) => {
    if (isTile(pattern)) return pattern;
    throw line.error(0, line.text.length, "a vector is no tile", "Check vectors with --strength.");
  });
}

function spell(array: Vectors, rows: number, cells: number): string[] {
  const lines = range(rows).map(() => new Uint8Array(cells));
  // A generated array works out one cell at a time.
  for (let cell = 0; cell < cells; cell++)
    for (let row = 0; row < rows; row++) lines[row][cell] = ZERO + array.at(row, cell);
  return lines.map((line) => new TextDecoder().decode(line));
}

function coveringResult(
  array: Vectors,
  strength: number,
  isGenerated: boolean,
  { checkpoint }: Context,
): CoveringResult {
  const { count, cells } = array;
  if (strength > cells)
    throw inputError(`--strength ${strength} is more than the ${formatCount(cells)} cells.`);
  const total = binomial(cells, strength) * 2 ** strength;
  const isProved = !isCheckable(cells, strength) && strength === 2 && isIntersectingFamily(array, checkpoint);
  const { covered, missing } =
    isProved || (isGenerated && !isCheckable(cells, strength))
      ? { covered: isProved ? total : null, missing: [] }
      : checkCovering(array, strength, checkpoint);
  const corner = spell(array, Math.min(count, DRAWN_SIDE.array), Math.min(cells, DRAWN_SIDE.array));
  return {
    count,
    cells,
    strength,
    total,
    covered,
    complete: covered === null ? null : covered === total,
    missing,
    kept: { corner },
  };
}

/** Without a strength, the highest that it has. */
function checkVectors(source: Source, strength: number | undefined, context: Context): CoveringResult {
  const vectors = readVectors(source, context.warn).map(({ digits }) => digits);
  const array: Vectors = {
    count: vectors.length,
    cells: vectors[0].length,
    at: (row, cell) => vectors[row].charCodeAt(cell) & 1,
  };
  let result = coveringResult(array, strength ?? 1, false, context);
  while (
    !strength &&
    result.complete &&
    result.strength < array.cells &&
    2 ** result.strength < array.count &&
    isCheckable(array.cells, result.strength + 1)
  ) {
    const next = coveringResult(array, result.strength + 1, false, context);
    if (!next.complete) break;
    result = next;
  }
  return result;
}

function generateVectors(cells: number, strength: number, context: Context): CoveringResult {
  if (strength > cells)
    throw inputError(`--strength ${strength} is more than the ${formatCount(cells)} cells.`);
  const array = coveringArray(cells, strength, context.settings.seed, context.checkpoint);
  const fits = array.count * cells <= MOST_WRITTEN_BITS;
  if (!fits)
    context.warn(
      `The vectors are left out, since they have more than ${formatCount(MOST_WRITTEN_BITS)} bits.`,
    );
  return {
    ...coveringResult(array, strength, true, context),
    method: array.method,
    patterns: fits ? spell(array, array.count, cells) : undefined,
  };
}

export const backgrounds = defineAnalysis({
  name: "ram backgrounds",
  title: "Backgrounds and vectors",
  summary: "Checks or generates a complete set of backgrounds, or a covering array",
  live: true,
  seeded: true,
  inputs: {
    list: {
      kind: patternsKind,
      label: "Backgrounds",
      help: "a built-in set (m76, mt81, g74, g72) or a file with a pattern or a vector on each line",
      positional: true,
      ifAbsent: "None: generate them",
      suggested: ["m76"],
    },
  },
  options,
  outputs: {
    out: {
      help: "save the generated patterns, one a line",
      files: [{ label: "Patterns", name: "patterns.bg" }],
      write({ result: { patterns }, context }: { result: BackgroundsResult; context: Context }) {
        if (!patterns) context.warn("There are no generated patterns to save.");
        return patterns && `${patterns.join("\n")}\n`;
      },
    },
  },

  run({ list }, { tile, strength, cells, neighbourhood: picture }, context): Findings<BackgroundsResult> {
    const [source, neighbourhood] = [list.at(0), readNeighbourhood(picture)];
    const generates = tile !== undefined || cells !== undefined;
    if ((!source && !generates) || (tile !== undefined && cells !== undefined))
      throw inputError("Give one of: a list to check, --tile HxW, or --cells N with --strength S.");
    if (source && generates) context.warn(`${source.name} is not used, since a list is generated.`);
    if (source && !generates) {
      const isArray = strength !== undefined || source.name.toLowerCase().endsWith(".ca");
      return {
        result: isArray
          ? checkVectors(source, strength, context)
          : setResult(tilesOf(source, context), neighbourhood, context),
      };
    }
    if (cells !== undefined && strength !== undefined)
      return { result: generateVectors(cells, strength, context) };
    if (tile === undefined || strength !== undefined)
      throw inputError("--cells and --strength generate a covering array together.");
    const size = readTileSize(tile);
    if (!size) throw inputError(`--tile: "${tile}" is not a size.`, "Expected such as 4x4.");
    const tiles = completeTiles(size, {
      neighbourhood,
      seed: context.settings.seed,
      checkpoint: context.checkpoint,
    });
    return {
      result: { ...setResult(tiles, neighbourhood, context), patterns: tiles.map((own) => own.join("/")) },
    };
  },

  verdict: backgroundsVerdict,
  present: (result, medium) => backgroundsViews(result, medium === "terminal"),
});
