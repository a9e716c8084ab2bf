/** The families of pattern-sensitive faults. They depend on the neighbourhood or the size, so a list names them: `family npsf`. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { product, range } from "../../engines/combinatorics.ts";
import type { Geometry } from "../../memory/tile.ts";
import type { Complain } from "../../text/lines.ts";
import type { FaultLine } from "./families.ts";
import { defaultNames, layoutOf } from "./layouts.ts";
import { type Bit, type Fault, MAX_CELLS, MAX_FREE_CELLS, type Shape, type Window } from "./model.ts";

export interface FamilyContext {
  neighbourhood: Shape;
  size: Geometry | undefined;
  /** Reads the primitives of one fault. */
  bodyOf(text: string): Pick<Fault, "id" | "text" | "mechanism" | "layouts">;
  complain: Complain;
}

const MAX_FAULTS = 1_000_000;
const CLASSIC = ["SNPSF", "PNPSF", "ANPSF"];
const EXTENDED = [...CLASSIC, "WDNPSF", "RDNPSF", "DRNPSF", "IRNPSF", "AWNPSF", "ARNPSF"];
const NAMES = [
  ...EXTENDED.map((name) => name.toLowerCase()),
  "npsf",
  "enpsf",
  "npsf-linked",
  "ps:3",
  "msaf",
  "rowcol",
];

/** For a victim that holds b: what is done to it, and F/R. */
const ON_VICTIM: Partial<Record<string, (b: number) => [operation: string, effect: string]>> = {
  SNPSF: (b) => ["", `${1 - b}/-`],
  PNPSF: (b) => [`w${1 - b}`, `${b}/-`],
  WDNPSF: (b) => [`w${b}`, `${1 - b}/-`],
  RDNPSF: (b) => [`r${b}`, `${1 - b}/${1 - b}`],
  DRNPSF: (b) => [`r${b}`, `${1 - b}/${b}`],
  IRNPSF: (b) => [`r${b}`, `${b}/${1 - b}`],
};
const ON_NEIGHBOUR: Record<string, (held: number) => string> = {
  ANPSF: (held) => `w${1 - held}`,
  AWNPSF: (held) => `w${held}`,
  ARNPSF: (held) => `r${held}`,
};

function primitivesOf(groups: string[], cellCount: number): FaultLine[] {
  const states = [...product(range(cellCount).map(() => [0, 1]))];
  const victim = cellCount - 1;
  const written = (state: number[], actor: number, operation: string, effect: string): string =>
    `<${state.map((value, cell) => `${value}${cell === actor ? operation : ""}`).join(";")}/${effect}>`;
  return groups.flatMap((group) =>
    states.flatMap((state) => {
      const own = ON_VICTIM[group]?.(state[victim]);
      const texts = own
        ? [written(state, victim, ...own)]
        : range(victim).map((actor) =>
            written(state, actor, ON_NEIGHBOUR[group](state[actor]), `${1 - state[victim]}/-`),
          );
      return texts.map((text) => ({ group, text }));
    }),
  );
}

function checkCount(name: string, count: number, hint: string): void {
  if (count > MAX_FAULTS)
    throw limitError(
      `${name} has ${formatCount(count)} faults here, and a library may have ${formatCount(MAX_FAULTS)}.`,
      hint,
    );
}

function onNeighbourhood(name: string, context: FamilyContext): Fault[] {
  const { neighbourhood } = context;
  const groups = { npsf: CLASSIC, "npsf-linked": CLASSIC, enpsf: EXTENDED }[name] ?? [name.toUpperCase()];
  let lines = primitivesOf(groups, neighbourhood.cells.length);
  if (name === "npsf-linked") {
    checkCount(name, (lines.length / 2) ** 2, "Choose a neighbourhood of 7 cells or fewer.");
    const [raising, lowering] = ["/1/->", "/0/->"].map((effect) =>
      lines.filter(({ text }) => text.endsWith(effect)),
    );
    const names = `(${defaultNames(neighbourhood.cells.length).join()})`;
    // Two primitives of two cells would otherwise also be tried with distinct aggressors.
    const suffix = neighbourhood.cells.length === 2 ? names : "";
    lines = raising.flatMap((first) =>
      lowering.map((second) => ({ group: "LNPSF", text: `${first.text}${suffix}*${second.text}${suffix}` })),
    );
  }
  const places = [neighbourhood];
  return lines.map(({ group, text }) => ({ ...context.bodyOf(text), group, places }));
}

function sizeFor(name: string, { size, complain }: FamilyContext): Geometry {
  return (
    size ?? complain(`the faults of ${name} need a size`, "Give --rows and --cols, --memory or --topology.")
  );
}

function readWindow(text: string | undefined, complain: Complain): Window {
  if (text === undefined) return { kind: "array" };
  if (text === "lines") return { kind: "lines" };
  const sides = /^[1-9]\d{0,13}([x×][1-9]\d{0,13})?$/.test(text) ? text.split(/[x×]/).map(Number) : undefined;
  if (!sides) complain(`"${text}" is not a window`, "Expected such as ps:3:8, ps:3:2x2 or ps:3:lines.");
  return sides.length === 1
    ? { kind: "addresses", count: sides[0] }
    : { kind: "rectangle", rows: sides[0], cols: sides[1] };
}

function readCellCount(text: string, most: number, { complain }: FamilyContext): number {
  if (!/^0*[1-9]\d*$/.test(text))
    complain(`"${text}" is not a number of cells`, "Expected such as ps:3 or msaf:2.");
  if (Number(text) > most)
    throw limitError(
      `A fault of this library may have ${most} cells, and not ${text}.`,
      "Give fewer, such as ps:3 or msaf:4.",
    );
  return Number(text);
}

/** PS(n,k), after Karpovsky and Yarmolik: any k cells, each of them as the victim. */
function anyCells([count = "", window]: (string | undefined)[], context: FamilyContext): Fault[] {
  const cellCount = readCellCount(count, MAX_FREE_CELLS, context);
  const places = [{ kind: "anywhere" as const, window: readWindow(window, context.complain) }];
  sizeFor("ps", context);
  const names = defaultNames(cellCount);
  const layouts = [layoutOf([names], names.slice(0, -1))];
  return primitivesOf(CLASSIC, cellCount).map(({ group, text }) => ({
    ...context.bodyOf(text),
    group,
    layouts,
    places,
    isByPosition: true,
  }));
}

function multipleStuckAt(count: string | undefined, context: FamilyContext): Fault[] {
  const { rows, cols } = sizeFor("msaf", context);
  const most = readCellCount(count ?? String(rows * cols), MAX_CELLS, context);
  return (count === undefined ? range(most).map((index) => index + 1) : [most]).flatMap((cellCount) => {
    const order = range(cellCount).map((cell) => `v${cell + 1}`);
    const places = [{ kind: "anywhere" as const, order, window: { kind: "array" as const } }];
    return [...product(order.map(() => ["<1/0/->", "<0/1/->"]))].map((stuck) => ({
      ...context.bodyOf(stuck.map((text, cell) => `${text}(${order[cell]})`).join("*")),
      id: stuck.join("*"),
      group: `SAF${cellCount}`,
      places,
      isByPosition: true,
    }));
  });
}

const ONE_CELL = [layoutOf([["v"]])];
const NO_PLACES: Fault["places"] = [];

export function weightFault(value: Bit, inRow: number, inColumn: number): Fault {
  const text = `RCWSF(${value},${inRow},${inColumn})`;
  const mechanism = { kind: "weight" as const, value, inRow, inColumn };
  return {
    id: text,
    text,
    group: "RCWSF",
    mechanism,
    layouts: ONE_CELL,
    places: NO_PLACES,
    isByPosition: true,
  };
}

function weightFaults(context: FamilyContext): Fault[] {
  const { rows, cols } = sizeFor("rowcol", context);
  checkCount("rowcol", 2 * rows * cols, "Its faults are graded on up to 128 × 128 cells.");
  return ([0, 1] as const).flatMap((value) =>
    range(cols).flatMap((inRow) => range(rows).map((inColumn) => weightFault(value, inRow, inColumn))),
  );
}

export function isFamilyName(name: string): boolean {
  return NAMES.includes(name) || /^(ps|msaf):[^,]*$/.test(name);
}

/** `name` is in lower case. */
export function familyFaults(name: string, context: FamilyContext): Fault[] {
  const [family, ...parameters] = name.split(":");
  if (!isFamilyName(name) || parameters.length > (family === "ps" ? 2 : 1))
    context.complain(
      `unknown family "${name}"`,
      didYouMean(name, NAMES) ?? "Expected such as npsf, ps:3:8, msaf:2 or rowcol.",
    );
  if (family === "ps") return anyCells(parameters, context);
  if (family === "msaf") return multipleStuckAt(parameters.at(0), context);
  return family === "rowcol" ? weightFaults(context) : onNeighbourhood(name, context);
}
