/** Reads a defect table: for each cell type, the inputs under which each of its defects forces its outputs. */
import type { DocumentKind, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { type Line, linesOf } from "../../text/lines.ts";

export type PinValues = [pin: string, value: boolean][];

/** One way in which a defect shows. */
export interface DefectRule {
  forces: PinValues;
  /** Under the first of two vectors, if the rule has `->`. */
  before?: PinValues;
  when: PinValues;
  line: Line;
}

/** By cell type, then by the name of the defect. */
export type DefectTable = Map<string, Map<string, DefectRule[]>>;

const CELL = /^cell\s+(\S+)$/i;
const DEFECT = /^defect\s+(\S+)\s+(\S.*?)\s+when(?:\s+(.*))?$/i;
const EXPECTED = 'Expected "cell TYPE", or such as "defect NAME Y=0 when A=1,B=1 -> A=1,B=0".';

function readPins(text: string, line: Line): PinValues {
  return (text.replace(/\s*=\s*/g, "=").match(/[^\s,;]+/g) ?? []).map((item) => {
    const [, pin, value] = /^([^=]+)=([01])$/.exec(item) ?? [];
    if (!pin)
      throw line.error(Math.max(0, line.text.indexOf(item)), item.length, `"${item}" is not PIN=0 or PIN=1`);
    return [pin, value === "1"];
  });
}

export function readDefects(source: Source): DefectTable {
  const table: DefectTable = new Map();
  let defects: Map<string, DefectRule[]> | undefined;
  for (const line of linesOf(source)) {
    // A name may hold a #, so only one that begins a word begins a comment.
    const content = line.text.replace(/(^|\s)#.*/, "").trim();
    if (content === "") continue;
    const complain = line.complaint(line.text.indexOf(content), content.length);
    const type = CELL.exec(content)?.[1];
    if (type) {
      table.set(type, (defects = table.get(type) ?? new Map<string, DefectRule[]>()));
      continue;
    }
    const [, name, forces, conditions = ""] =
      DEFECT.exec(content) ?? complain("this is neither a cell nor a defect", EXPECTED);
    const vectors = conditions.split("->").map((text) => readPins(text, line));
    if (vectors.length > 2) complain("a rule has at most two vectors", EXPECTED);
    const rule: DefectRule = {
      forces: readPins(forces, line),
      before: vectors.at(-2),
      when: vectors[vectors.length - 1],
      line,
    };
    const ofCell = defects ?? complain("this defect comes before any cell", EXPECTED);
    if (!ofCell.get(name)?.push(rule)) ofCell.set(name, [rule]);
  }
  if (table.size === 0) throw inputError(`${source.name} lists no cells.`, EXPECTED);
  return table;
}

export const defectsKind: DocumentKind = {
  id: "defect-table",
  noun: "defect table",
  folder: "Fault libraries",
  extensions: [".defects"],
  template: "cell NAND2\ndefect bridge Y=0 when 1=1,2=0\n",
  recognise: (text) => /^\s*defect\s+\S+\s+\S+=[01]/im.test(text),
  check(source) {
    const table = readDefects(source);
    return `${plural(
      [...table.values()].reduce((sum, { size }) => sum + size, 0),
      "defect",
    )} of ${plural(table.size, "cell")}`;
  },
  isInline: (reference) => reference.includes("\n"),
};
