/** Reads a fault list: one `[name:] FP [* FP …] [@ PLACE,…]` a line, under `[Class]` headings. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { blankCellMarks, type Line, linesOf } from "../../text/lines.ts";
import { readDecoderFault } from "./decoder.ts";
import { hasImpliedNames, layoutOf, layoutsOf, sortRoles } from "./layouts.ts";
import type { Complain, Fault, Layout, Place } from "./model.ts";
import { ordersAt, readPlaces, readRoleList } from "./places.ts";
import { readTerm, type Term } from "./primitive.ts";

/** Eight cells have 40,320 address orders. */
const MAX_CELLS = 8;
/** The simulator keeps a bit for each cell and for each operation of a sequence but its last, in a small integer. */
const MAX_STATE_BITS = 30;

const NAME = /^([^<⟨:;\t]*\S)\s*[:;\t](?=\s*(?:[<⟨]|af\b|sof\b))/i;
const TERM = /\s*([<⟨]([^<>⟨⟩]*)[>⟩])\s*(?:\(([^()]*)\)\s*)?/y;
const EXPECTED = "Expected a fault such as <0w1;0/1/->, af x=none or sof.";

const ANYWHERE: Place[] = [];
const STUCK_OPEN_LAYOUTS = [layoutOf([["v"]])];

type Body = Pick<Fault, "id" | "text" | "mechanism" | "layouts">;

/** A `#` is also a cell of a shape, so it starts a comment only at the start or between spaces. */
function withoutComment(text: string): string {
  if (!text.includes("#")) return text;
  const start = text.search(/^[\s"]*#|(?<![@,]\s*)\s#(\s|$)/);
  return start < 0 ? text : text.slice(0, start);
}

export function looksLikeFault(text: string): boolean {
  return /[<⟨]|^\s*([^:]*:)?\s*(af\s+\w+\s*=|sof\s*$)/i.test(text);
}

/** Long lists repeat a few primitives, layouts and places, so each is read once and shared. */
class FaultReader {
  readonly #terms = new Map<string, Term>();
  readonly #layouts = new Map<string, { layouts: Layout[]; implied: boolean }>();
  readonly #places = new Map<string, Place[]>();
  #line!: Line;

  read(line: Line, content: string, group: string): Fault {
    this.#line = line;
    const named = NAME.exec(content.trimStart());
    const start = content.length - content.trimStart().length + (named?.[0].length ?? 0);
    const at = content.indexOf("@", start);
    const body = this.#body(at < 0 ? content : content.slice(0, at), start);
    const places = at < 0 ? ANYWHERE : this.#placesOf(content, at + 1, body.layouts);
    const { id, text, mechanism, layouts } = body;
    return { id: named?.[1] ?? id, group, text, mechanism, layouts, places };
  }

  #complainAt(offset: number, length: number): Complain {
    return (message, hint) => {
      throw this.#line.error(offset, length, message, hint);
    };
  }

  #body(content: string, start: number): Body {
    const written = content.slice(start).trim();
    if (written[0] === "<" || written[0] === "⟨") return this.#primitives(content, start);
    const complain: Complain = this.#complainAt(content.indexOf(written, start), written.length);
    if (written.toLowerCase() === "sof") {
      return { id: "sof", text: "sof", mechanism: { kind: "stuck-open" }, layouts: STUCK_OPEN_LAYOUTS };
    }
    if (!/^af\b/i.test(written)) complain(`"${written}" is not a fault`, EXPECTED);
    const { text, roles, mechanism } = readDecoderFault(written, complain);
    return { id: text, text, mechanism, layouts: [layoutOf([roles])] };
  }

  #primitives(content: string, start: number): Body {
    const terms: Term[] = [];
    const names: (string[] | undefined)[] = [];
    let offset = start;
    do {
      TERM.lastIndex = offset;
      const match = TERM.exec(content);
      if (!match)
        return this.#complainAt(offset, content.length - offset)(
          "this is not a complete fault primitive",
          EXPECTED,
        );
      const term = this.#term(match, offset);
      terms.push(term);
      names.push(match[3] === undefined ? term.vectorRoles : this.#roles(match, offset, term));
      offset += match[0].length + 1;
    } while (content[offset - 1] === "*");
    if (offset <= content.length) {
      const rest = content.slice(offset - 1);
      this.#complainAt(offset - 1, rest.length)(
        `unexpected "${rest.trim()}"`,
        "Expected * and a linked primitive, or @ and a place. A line holds one fault.",
      );
    }

    const primitives = terms.map((term) => term.primitive);
    const { layouts, implied } = this.#layoutsOf(terms, names);
    const sequenceBits = primitives.reduce(
      (sum, { cells, actor }) => sum + (actor < 0 ? 0 : cells[actor].operations.length - 1),
      0,
    );
    this.#checkSize(layouts[layouts.length - 1].roles.length, sequenceBits);
    const text = primitives
      .map((primitive, index) =>
        names[index] ? `${primitive.text}(${names[index].join()})` : primitive.text,
      )
      .join("*");
    const id = implied ? primitives.map((primitive) => primitive.text).join("*") : text;
    return { id, text, mechanism: { kind: "primitives", primitives }, layouts };
  }

  #term(match: RegExpExecArray, offset: number): Term {
    let term = this.#terms.get(match[2]);
    if (!term) {
      term = readTerm(match[2], this.#complainAt(offset + match[0].indexOf(match[1]), match[1].length));
      this.#terms.set(match[2], term);
    }
    return term;
  }

  #roles(match: RegExpExecArray, offset: number, { primitive, vectorRoles }: Term): string[] {
    const complain: Complain = this.#complainAt(offset + match[0].lastIndexOf("("), match[3].length + 2);
    if (vectorRoles) complain("the cells of a fault vector are always i, j, k, l");
    const roles = readRoleList(match[3], complain);
    if (roles.length !== primitive.cells.length) {
      complain(
        `${primitive.text} has ${primitive.cells.length} cells, but (${match[3]}) names ${roles.length}`,
      );
    }
    return roles;
  }

  #layoutsOf(terms: Term[], names: (string[] | undefined)[]): { layouts: Layout[]; implied: boolean } {
    const key = terms
      .map(
        (term, index) =>
          `${term.vectorRoles ? ":" : ""}${names[index]?.join() ?? term.primitive.cells.length}`,
      )
      .join(" ");
    let known = this.#layouts.get(key);
    if (!known) {
      const fixedOrder = sortRoles(terms.flatMap((term) => term.vectorRoles ?? []));
      const layouts = layoutsOf(
        terms.map((term) => term.primitive.cells.length),
        names,
        fixedOrder,
      );
      known = { layouts, implied: names.some(Boolean) && layouts.every(hasImpliedNames) };
      this.#layouts.set(key, known);
    }
    return known;
  }

  #checkSize(cellCount: number, sequenceBits: number): void {
    if (cellCount <= MAX_CELLS && cellCount + sequenceBits <= MAX_STATE_BITS) return;
    const limits = `A fault may have ${MAX_CELLS} cells, and ${MAX_STATE_BITS} cells and operations together, not counting the first operation of each primitive.`;
    throw limitError("this fault is too large", limits, this.#line.locate(0, this.#line.text.length));
  }

  #placesOf(content: string, start: number, layouts: Layout[]): Place[] {
    const text = content.slice(start).trim();
    const complain: Complain = this.#complainAt(content.length - text.length, text.length);
    const places = this.#places.get(text) ?? readPlaces(text, complain);
    this.#places.set(text, places);
    const misfit = places.find((place) => layouts.every((layout) => ordersAt(place, layout).next().done));
    if (misfit) {
      const name = misfit.kind === "shape" ? misfit.name : `(${misfit.order?.join()})`;
      const cells = layouts.map((layout) => `(${layout.roles.join()})`).join(" or ");
      const order = layouts[0].fixedOrder.length > 0 ? ", in that address order" : "";
      complain(`the place ${name} does not fit this fault`, `Its cells are ${cells}${order}.`);
    }
    return places;
  }
}

export function readFaults(source: Source, warn: Warn): Fault[] {
  const reader = new FaultReader();
  const faults: Fault[] = [];
  let group = "user";
  let title: Line | undefined;
  let isFirst = true;
  for (const line of linesOf(source)) {
    const content = blankCellMarks(withoutComment(line.text));
    if (content.trim() === "") continue;
    const heading = /^\s*\[([^[\]]*[^[\]\s][^[\]]*)\]$/.exec(content);
    if (heading) group = heading[1].trim();
    else if (isFirst && !/[<>⟨⟩[]|\/.*\/|\b(af|sof)\b/i.test(content)) title = line;
    else faults.push(reader.read(line, content, group));
    isFirst = false;
  }
  if (faults.length === 0) {
    if (title) throw title.error(0, title.text.length, `"${title.text.trim()}" is not a fault`, EXPECTED);
    throw inputError(`${source.name} lists no faults.`, EXPECTED);
  }
  title?.skipAsTitle(warn);
  return faults;
}
