/** Reads a fault list: one `[name:] FP [* FP …] [@ PLACE,…]` a line, under `[Class]` headings. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { blankCellMarks, type Complain, type Line, linesOf } from "../../text/lines.ts";
import { ChainReader, EXPECTED_FAULT, type FaultBody } from "./chain.ts";
import { readDecoderFault } from "./decoder.ts";
import { layoutOf } from "./layouts.ts";
import type { Fault, Layout, Place } from "./model.ts";
import { ordersAt, readPlaces } from "./places.ts";

const NAME = /^([^<⟨:;\t]*[^<⟨:;\s])\s*[:;,\t](?=\s*(?:[<⟨]|af\b|sof\b))/i;

/** A first line that is not a fault is a title, unless it has one of these marks of an attempt at one. */
const MISTYPED_FAULT = /^\s*\[|[⟩↑↓]|\d>|->|\d[rw]\d|\d\/\d\/|^\s*af\s+[xy]\b/i;

const ANYWHERE: Place[] = [];
const STUCK_OPEN: FaultBody = {
  id: "sof",
  text: "sof",
  mechanism: { kind: "stuck-open" },
  layouts: [layoutOf([["v"]])],
};

/** A `#` is also a cell of a shape, so it starts a comment only at the start or between spaces. */
function withoutComment(text: string): string {
  if (!text.includes("#")) return text;
  const start = text.search(/^[\s"]*#|(?<![@,]\s*)\s#(\s|$)/);
  return start < 0 ? text : text.slice(0, start);
}

export function looksLikeFault(text: string): boolean {
  return /[<⟨]|^\s*([^:;,\t]*[:;,\t])?\s*(af\s+\w+\s*=|sof\s*$)/i.test(text);
}

function checkFit(places: Place[], layouts: Layout[], complain: Complain): void {
  const misfit = places.find((place) => layouts.every((layout) => ordersAt(place, layout).next().done));
  if (!misfit) return;
  const name = misfit.kind === "shape" ? misfit.name : `(${misfit.order?.join()})`;
  const cells = layouts.map((layout) => `(${layout.roles.join()})`).join(" or ");
  const order = layouts[0].fixedOrder.length > 0 ? ", in that address order" : "";
  complain(`the place ${name} does not fit this fault`, `Its cells are ${cells}${order}.`);
}

/** Faults with the same places share the list, so that their instances are worked out once. */
class LineReader {
  readonly #chains = new ChainReader();
  readonly #places = new Map<string, { places: Place[]; fitting: Set<Layout[]> }>();

  read(line: Line, content: string, group: string): Fault {
    const unindented = content.trimStart();
    const named = NAME.exec(unindented);
    const start = content.length - unindented.length + (named?.[0].length ?? 0);
    const at = content.indexOf("@", start);
    const { id, text, mechanism, layouts } = this.#body(line, at < 0 ? content : content.slice(0, at), start);
    const places = at < 0 ? ANYWHERE : this.#placesOf(line, content, at + 1, layouts);
    return { id: named?.[1] ?? id, group, text, mechanism, layouts, places };
  }

  #body(line: Line, content: string, start: number): FaultBody {
    const written = content.slice(start).trim();
    if (written[0] === "<" || written[0] === "⟨") return this.#chains.read(line, content, start);
    if (written.toLowerCase() === "sof") return STUCK_OPEN;
    const complain: Complain = line.complaint(content.indexOf(written, start), written.length);
    if (!/^af\b/i.test(written)) complain(`"${written}" is not a fault`, EXPECTED_FAULT);
    const { text, roles, mechanism } = readDecoderFault(written, complain);
    return { id: text, text, mechanism, layouts: [layoutOf([roles])] };
  }

  #placesOf(line: Line, content: string, start: number, layouts: Layout[]): Place[] {
    const text = content.slice(start).trim();
    const known = this.#places.get(text);
    if (known?.fitting.has(layouts)) return known.places;
    const complain = line.complaint(content.length - text.length, text.length);
    const { places, fitting } = known ?? { places: readPlaces(text, complain), fitting: new Set<Layout[]>() };
    checkFit(places, layouts, complain);
    this.#places.set(text, { places, fitting: fitting.add(layouts) });
    return places;
  }
}

export function readFaults(source: Source, warn: Warn): Fault[] {
  const reader = new LineReader();
  const faults: Fault[] = [];
  let group = "user";
  let title: Line | undefined;
  let isFirst = true;
  for (const line of linesOf(source)) {
    const content = blankCellMarks(withoutComment(line.text));
    if (content.trim() === "") continue;
    const heading = /^\s*\[([^[\]]*)\]$/.exec(content)?.[1].trim();
    if (heading) group = heading;
    else if (isFirst && !looksLikeFault(content) && !MISTYPED_FAULT.test(content)) title = line;
    else faults.push(reader.read(line, content, group));
    isFirst = false;
  }
  if (faults.length === 0) {
    if (title)
      throw title.error(0, title.text.length, `"${title.text.trim()}" is not a fault`, EXPECTED_FAULT);
    throw inputError(`${source.name} lists no faults.`, EXPECTED_FAULT);
  }
  title?.skipAsTitle(warn);
  return faults;
}
