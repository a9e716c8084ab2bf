/** The built-in lists of backgrounds, as text. */
import { range } from "../../engines/combinatorics.ts";

export interface BackgroundSet {
  name: string;
  summary: string;
  patterns(): string[];
}

/** Background i is the XOR of the generators at the ones of the Gray code of i. */
function inGrayOrder(generators: string[]): string[] {
  return range(2 ** generators.length).map((index) => {
    const chosen = generators.filter((_, bit) => ((index ^ (index >> 1)) >> bit) & 1);
    return generators[0].replace(/[01]/g, (_, place: number) =>
      String(chosen.filter((generator) => generator[place] === "1").length % 2),
    );
  });
}

/** Every five cells in a cross have five different colours. */
function colourClass(colour: number): string {
  const rowText = (row: number): string =>
    range(5)
      .map((column) => Number((row + 2 * column) % 5 === colour))
      .join("");
  return range(5).map(rowText).join("/");
}

const M76 = `000/000/000 000/111/000 111/111/000 011/011/100 011/100/100 100/100/100 100/011/100 110/001/110
  001/001/110 101/101/010 010/101/010 010/010/010 110/110/110 001/110/110 101/010/010 111/000/000`;
const MT81 = `0 =r0 =c0 =r0^c0 =c1 =c0^c1 =r1 =r0^r1 =r0^r1^c0 =r1^c0 =r0^c1 =r0^c0^c1 =r0^r1^c0^c1 =r1^c0^c1
  =r0^r1^c1^1 =r1^c1^1`;
const G74 = ["0011/0000/1100/0000", "1100/0000/0011/0000", "0000/0011/0000/1100", "1010/1010/1010/1010"];

export const backgroundSets: BackgroundSet[] = [
  { name: "m76", summary: "3 × 3 tiles, for March-76N", patterns: () => M76.split(/\s+/) },
  {
    name: "mt81",
    summary: "4 × 4 tiles from address bits, for MT_NPSF_81N",
    patterns: () => MT81.split(/\s+/),
  },
  { name: "g74", summary: "4 × 4 tiles, for a 74n test", patterns: () => inGrayOrder(G74) },
  {
    name: "g72",
    summary: "5 × 5 tiles, for a 72n test",
    patterns: () => inGrayOrder(range(4).map(colourClass)),
  },
];

export function findBackgroundSet(name: string): { name: string; text: string } | undefined {
  const set = backgroundSets.find((candidate) => candidate.name === name.trim().toLowerCase());
  return set && { name: set.name, text: `# ${set.summary}\n${set.patterns().join("\n")}\n` };
}
