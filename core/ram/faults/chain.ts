/** Reads `FP [* FP …]`, where each primitive may name its cells. Long lists repeat a few, so each is read once. */
import { limitError } from "../../analysis/errors.ts";
import type { Complain, Line } from "../../text/lines.ts";
import { defaultNames, hasImpliedNames, layoutsOf, sortRoles } from "./layouts.ts";
import { type Fault, type Layout, MAX_CELLS, type Primitive } from "./model.ts";
import { readRoleList } from "./places.ts";
import { readTerm } from "./primitive.ts";

export type FaultBody = Pick<Fault, "id" | "text" | "mechanism" | "layouts"> & { isShort?: boolean };

/** The simulator keeps a bit for each cell and for each operation of a sequence but its last, in a small integer. */
const MAX_STATE_BITS = 30;
const MAX_LINKS = 256;

const LINK = /\s*([<⟨]([^<>⟨⟩]*)[>⟩])\s*(?:\(([^()]*)\)\s*)?/y;
export const EXPECTED_FAULT = "Expected a fault such as <0w1;0/1/->, af x=none or sof.";

interface Link {
  primitive: Primitive;
  names: string[] | undefined;
  isVector: boolean;
  isShort: boolean;
  /** With the names, if it has any. */
  text: string;
  /** All that the layout of a fault depends on. */
  build: string;
  sequenceBits: number;
}

function readLink(line: Line, match: RegExpExecArray): Link {
  const [whole, bracketed, inside] = match;
  const list = match.at(3);
  const {
    primitive,
    vectorRoles,
    isShort = false,
  } = readTerm(inside, line.complaint(match.index + whole.indexOf(bracketed), bracketed.length));
  const { cells, actor } = primitive;
  // Linked primitives on a neighbourhood share it, even if it has only one neighbour.
  let names = isShort && cells.length === 2 ? defaultNames(2) : vectorRoles;
  if (list !== undefined) {
    const complain: Complain = line.complaint(match.index + whole.lastIndexOf("("), list.length + 2);
    if (vectorRoles) complain("the cells of a fault vector are always i, j, k, l");
    names = readRoleList(list, complain);
    if (names.length !== cells.length)
      complain(`${primitive.text} has ${cells.length} cells, but (${list}) names ${names.length}`);
  }
  return {
    primitive,
    names,
    isVector: vectorRoles !== undefined,
    isShort,
    text: names ? `${primitive.text}(${names.join()})` : primitive.text,
    build: `${vectorRoles ? ":" : ""}${names?.join() ?? cells.length} `,
    sequenceBits: actor < 0 ? 0 : cells[actor].operations.length - 1,
  };
}

function buildOf(links: Link[]): { layouts: Layout[]; namesAreImplied: boolean } {
  const fixedOrder = sortRoles(links.flatMap(({ isVector, names = [] }) => (isVector ? names : [])));
  const names = links.map((link) => link.names);
  const layouts = layoutsOf(
    links.map(({ primitive }) => primitive.cells.length),
    names,
    fixedOrder,
  );
  return { layouts, namesAreImplied: names.some(Boolean) && layouts.every(hasImpliedNames) };
}

function tooLarge(line: Line): Error {
  const limits =
    `A fault may have ${MAX_LINKS} primitives, ${MAX_CELLS} cells, and ${MAX_STATE_BITS} cells and operations together, ` +
    "not counting the first operation of each primitive.";
  return limitError("this fault is too large", limits, line.locate(0, line.text.length));
}

export class ChainReader {
  readonly #links = new Map<string, Link>();
  readonly #builds = new Map<string, ReturnType<typeof buildOf>>();

  /** Reads `content` from `start` to its end. */
  read(line: Line, content: string, start: number): FaultBody {
    const links = this.#linksOf(line, content, start);
    const primitives: Primitive[] = [];
    let [text, key, sequenceBits] = ["", "", 0];
    for (const link of links) {
      text += primitives.push(link.primitive) === 1 ? link.text : `*${link.text}`;
      key += link.build;
      sequenceBits += link.sequenceBits;
    }
    let build = this.#builds.get(key);
    if (!build) this.#builds.set(key, (build = buildOf(links)));
    const { layouts, namesAreImplied } = build;
    const cellCount = layouts[layouts.length - 1].roles.length;
    if (cellCount > MAX_CELLS || cellCount + sequenceBits > MAX_STATE_BITS) throw tooLarge(line);
    const id = namesAreImplied ? primitives.map((primitive) => primitive.text).join("*") : text;
    return {
      id,
      text,
      mechanism: { kind: "primitives", primitives },
      layouts,
      isShort: links.some(({ isShort }) => isShort),
    };
  }

  #linksOf(line: Line, content: string, start: number): Link[] {
    const links: Link[] = [];
    for (let offset = start; ; offset++) {
      LINK.lastIndex = offset;
      const match = LINK.exec(content);
      if (!match)
        throw line.error(
          offset,
          content.length - offset,
          "this is not a complete fault primitive",
          EXPECTED_FAULT,
        );
      let link = this.#links.get(match[0]);
      if (!link) this.#links.set(match[0], (link = readLink(line, match)));
      if (links.push(link) > MAX_LINKS) throw tooLarge(line);
      offset += match[0].length;
      if (offset === content.length) return links;
      if (content[offset] === "*") continue;
      const hint = "Expected * and a linked primitive, or @ and a place. A line holds one fault.";
      throw line.error(offset, content.length - offset, `unexpected "${content.slice(offset).trim()}"`, hint);
    }
  }
}
