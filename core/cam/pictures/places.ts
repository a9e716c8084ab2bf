/** Where on the array a fault is drawn, from the site in its name. */
import type { Place, SiteMapView } from "../../analysis/match-array.ts";
import { listSome } from "../../analysis/format.ts";
import { siteInId } from "../faults/sites.ts";
import type { Cam } from "../model.ts";

const MOST_SQUARES = [32, 48];
const NAMES_IN_A_LABEL = 4;

export function typeOf(id: string): string {
  return id.split("@")[0];
}

/** An aggressor comes before its victim. A gate's input from a word counts as that row. */
export function placesIn(id: string): Place[] {
  return siteInId(id).map(({ word, column }) => ({ word, bit: column }));
}

/** Counts faults by the square of their victim. A click on one explains its first. */
export function siteMap(title: string, { words, bits }: Cam, ids: Iterable<string>): SiteMapView {
  const [height, width] = [words, bits].map(
    (count, axis) => 2 ** Math.max(0, Math.ceil(Math.log2(count / MOST_SQUARES[axis]))),
  );
  const squares = new Map<string, Place & { ids: string[] }>();
  let hasPairs = false;
  for (const id of ids) {
    const places = placesIn(id);
    const { word, bit } = places.at(-1) ?? {};
    const square = { word: word && Math.floor(word / height), bit: bit && Math.floor(bit / width) };
    const key = `${square.word} ${square.bit}`;
    if (!squares.has(key)) squares.set(key, { ...square, ids: [] });
    squares.get(key)?.ids.push(id);
    hasPairs ||= places.length > 1;
  }
  const notes = [
    height * width > 1 && `A square is ${height} × ${width} cells.`,
    hasPairs && "A fault of two cells counts at the second.",
  ];
  return {
    type: "site-map",
    title,
    size: [words, bits],
    block: [height, width],
    marks: [...squares.values()].map(({ ids: own, ...place }) => ({
      ...place,
      count: own.length,
      label: listSome(own, NAMES_IN_A_LABEL),
      item: own[0],
    })),
    footnote: notes.filter(Boolean).join(" "),
  };
}
