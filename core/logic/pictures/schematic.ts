/** A circuit as a schematic view: the part that matters to an annotation, and what the user has asked to see. */
import { formatCount, plural } from "../../analysis/format.ts";
import type { Exploration, SchematicNode, SchematicView } from "../../analysis/schematic.ts";
import { pathsTo } from "../../analysis/tree.ts";
import { collapseModules } from "../../pictures/schematic/modules.ts";
import type { Circuit } from "../circuit/model.ts";
import type { Annotation } from "./annotation.ts";
import { chooseCone } from "./choose.ts";
import type { Cone } from "./cone.ts";
import { NodeMaker } from "./nodes.ts";

/** The vector with the named columns inverted. An unknown value becomes 1. */
export function withFlips(vector: string, columns: string[], { flipped = [] }: Exploration = {}): string {
  const names = new Set(flipped);
  return Array.from(vector, (bit, column) =>
    !names.has(columns[column]) ? bit : bit === "1" ? "0" : "1",
  ).join("");
}

function footnoteOf(
  { circuit, cells, isFull }: Cone,
  { fault, probe }: Annotation,
  view: SchematicView,
): string {
  const total = circuit.gates.length + circuit.flipFlops.length;
  const hasTwoVectors = view.nodes.some(({ outputs }) => outputs.some(({ value }) => value?.includes("→")));
  return [
    cells.size < total &&
      `${formatCount(cells.size)} of ${plural(total, "cell")}; dashed nets and + lead to the rest.`,
    isFull && "There is no room for more.",
    fault && "net" in fault.place && "× is the fault.",
    fault && probe && "Thick wires carry its effect, as good/faulty.",
    hasTwoVectors && "→ leads from the first vector to the second.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** `heading.item` is the item under which the analysis's `explain` calls this again. */
export function schematicOf(
  circuit: Circuit,
  exploration: Exploration = {},
  annotation: Annotation = {},
  heading: Pick<SchematicView, "title" | "summary" | "item"> = { title: circuit.name },
): SchematicView {
  const { cone, found, startsCollapsed } = chooseCone(circuit, exploration, annotation);
  const maker = new NodeMaker(cone, annotation, exploration.flipped ?? []);
  const focus = annotation.fault?.place ?? annotation.marks?.at(0)?.place;
  const place = found?.place;
  const view: SchematicView = {
    type: "schematic",
    ...heading,
    nodes: maker.nodes,
    nets: maker.nets,
    focus: focus ? maker.nodeAt(focus) : maker.nodes.find(({ symbol }) => symbol === "output")?.id,
    found: found && {
      node: place && maker.nodeAt(place),
      net: place && "net" in place ? maker.indexOf(place.net) : undefined,
      others: found.others,
    },
  };
  const pathsOf = (nodes: SchematicNode[]): string[] =>
    nodes.flatMap(({ module }) => (module ? pathsTo(module) : []));
  const opened = pathsOf(view.nodes.filter(({ id }) => id === view.found?.node));
  const collapsed = [...new Set(pathsOf(view.nodes))].filter(
    (path) =>
      (startsCollapsed && !opened.includes(path)) !== (exploration.collapsed?.includes(path) ?? false),
  );
  return collapseModules({ ...view, footnote: footnoteOf(cone, annotation, view) || undefined }, collapsed);
}
