/** Reads a fault list: one `[name:] FP [* FP …] [@ PLACE,…]` a line, under `[Class]` headings. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import type { Geometry } from "../../memory/tile.ts";
import { blankCellMarks, type Complain, Line, linesOf } from "../../text/lines.ts";
import { ChainReader, EXPECTED_FAULT, type FaultBody } from "./chain.ts";
import { readDecoderFault } from "./decoder.ts";
import { layoutOf } from "./layouts.ts";
import type { Fault, Layout, Place, Shape } from "./model.ts";
import { TYPE_1 } from "./neighbourhood.ts";
import { familyFaults, weightFault } from "./pattern-families.ts";
import { ordersAt, readPlaces } from "./places.ts";

/** What the short form and the families are placed on. */
export interface FaultContext {
  neighbourhood: Shape;
  size: Geometry | undefined;
}

const FAMILY = /^\s*family[\s,;]+(.*)$/i;
const WEIGHT = /^rcwsf\s*\(\s*([01])\s*[,;]\s*(\d+)\s*[,;]\s*(\d+)\s*\)$/i;
/** Stands in while a list is checked on its own. */
const ANY_ARRAY: FaultContext = { neighbourhood: TYPE_1, size: { rows: 2, cols: 2 } };

const NAME = /^([^<⟨:;\t]*[^<⟨:;\s])\s*[:;,\t](?=\s*(?:[<⟨]|af\b|sof\b|rcwsf\b))/i;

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
  return /[<⟨]|^\s*([^:;,\t]*[:;,\t])?\s*(af\s+\w+\s*=|sof\s*$|rcwsf\s*\()|^\s*family[\s,;]+\S+\s*$/i.test(
    text,
  );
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

  readonly #context: FaultContext;
  readonly #onNeighbourhood: Place[];

  constructor(context: FaultContext) {
    [this.#context, this.#onNeighbourhood] = [context, [context.neighbourhood]];
  }

  family(line: Line, content: string, name: string): Fault[] {
    const [offset, { length }] = [content.length - name.length, name];
    return familyFaults(name.toLowerCase().replaceAll("_", "-"), {
      ...this.#context,
      bodyOf: (text) => this.#chains.read(new Line(line.source, line.number, text), text, 0),
      complain: line.complaint(offset, length),
    });
  }

  read(line: Line, content: string, group: string): Fault {
    const unindented = content.trimStart();
    const named = NAME.exec(unindented);
    const start = content.length - unindented.length + (named?.[0].length ?? 0);
    const weight = content.endsWith(")") && WEIGHT.exec(content.slice(start).trim());
    if (weight) {
      const fault = weightFault(weight[1] === "1" ? 1 : 0, Number(weight[2]), Number(weight[3]));
      return { ...fault, id: named?.[1] ?? fault.id, group };
    }
    const at = content.indexOf("@", start);
    const { id, text, mechanism, layouts, isShort } = this.#body(
      line,
      at < 0 ? content : content.slice(0, at),
      start,
    );
    const unplaced = isShort && at < 0 ? this.#neighbourhoodFor(line, layouts[0]) : ANYWHERE;
    const places = at < 0 ? unplaced : this.#placesOf(line, content, at + 1, layouts);
    return { id: named?.[1] ?? id, group, text, mechanism, layouts, places };
  }

  #neighbourhoodFor(line: Line, layout: Layout): Place[] {
    const { neighbourhood } = this.#context;
    if (this.#context === ANY_ARRAY || !ordersAt(neighbourhood, layout).next().done)
      return this.#onNeighbourhood;
    throw line.error(
      0,
      line.text.length,
      `this fault does not fit the neighbourhood ${neighbourhood.name}, which has ${plural(neighbourhood.cells.length - 1, "neighbour")}`,
      "Expected a symbol for each in the short form, such as <10↑0;0/1>; or three parts, such as <0w1;0/1/->.",
    );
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

export function readFaults(source: Source, warn: Warn, context = ANY_ARRAY): Fault[] {
  const reader = new LineReader(context);
  const faults: Fault[] = [];
  let group = "user";
  let title: Line | undefined;
  let isFirst = true;
  for (const line of linesOf(source)) {
    const content = blankCellMarks(withoutComment(line.text));
    if (content.trim() === "") continue;
    const heading = /^\s*\[([^[\]]*)\]$/.exec(content)?.[1].trim();
    const family = FAMILY.exec(content)?.[1];
    if (heading) group = heading;
    else if (isFirst && !looksLikeFault(content) && !MISTYPED_FAULT.test(content)) title = line;
    else if (family) for (const fault of reader.family(line, content, family)) faults.push(fault);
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
