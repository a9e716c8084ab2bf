/** The operations from which a shortest test is built. */
import { range } from "../../engines/combinatorics.ts";
import type { Cam } from "../model.ts";
import { type Pattern, Patterns } from "../test/patterns.ts";
import { type Kind, NOWHERE, type Operation } from "../test/trace.ts";

export interface Move extends Operation {
  /** Its data as it is written; empty for a read or an erase. */
  digits: string;
  /** In the notation of tests. */
  text: string;
}

export interface Repertoire {
  cam: Cam;
  patterns: Patterns;
  moves: Move[];
}

/** Every word over 0, 1 and x. */
function spellings(bits: number): string[] {
  return range(3 ** bits).map((value) => value.toString(3).padStart(bits, "0").replaceAll("2", "x"));
}

export function repertoireOf(cam: Cam): Repertoire {
  const patterns = new Patterns(cam.bits);
  const patternOf = (digits: string, storesX: boolean): Pattern => {
    const [ones, xs] = ["1", "x"].map((wanted) =>
      BigInt(`0b${digits.replace(/./g, (digit) => String(Number(digit === wanted)))}`),
    );
    return storesX ? patterns.of(ones, 0n, xs) : patterns.of(ones, xs);
  };
  const moveOf = (kind: Kind, address: number, digits = ""): Move => {
    const data = digits === "" ? "" : cam.bits === 1 ? ` ${digits}` : ` "${digits}"`;
    const text = `${kind}${data}${address === NOWHERE || cam.words === 1 ? "" : ` @${address}`}`;
    const pattern = patternOf(digits || "x".repeat(cam.bits), kind === "w" && cam.cell === "ternary");
    // `Machine.load` leaves the memory as after cycle 1.
    return { kind, address, pattern, cycle: 2, element: 1, digits, text };
  };
  const [words, all] = [range(cam.words), spellings(cam.bits)];
  const moves = [
    ...words.flatMap((word) => all.map((digits) => moveOf("w", word, digits))),
    ...all.map((digits) => moveOf("c", NOWHERE, digits)),
    ...(cam.observe.includes("read") ? words.map((word) => moveOf("r", word)) : []),
    ...(cam.valid ? words.map((word) => moveOf("e", word)) : []),
  ];
  return { cam, patterns, moves };
}

/** Numbers the moves so that writes and erases go by their word, and all that only looks comes last. */
export function classesOf({ cam, moves }: Repertoire): number[] {
  return moves.map(({ kind, address }) => (kind === "w" || kind === "e" ? address : cam.words));
}
