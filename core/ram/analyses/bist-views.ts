/** What `ram bist` shows, from its stored result alone. */
import { capitalised, formatCount, formatSeconds, plural } from "../../analysis/format.ts";
import type { Medium, MetricsView, TableView, View } from "../../analysis/views.ts";
import type { PartSize } from "../../netlist/rtl/size.ts";
import { listingTable } from "../bist/laid-out/views.ts";
import { bistVerilog } from "../bist/verilog.ts";
import { blockDiagram, microcodeTable } from "../bist/views.ts";
import type { Bist } from "./bist-contract.ts";

const LINES_SHOWN = 400;

export function verilogOf({ kept, test }: Bist): string {
  return "design" in kept ? bistVerilog(kept.design, test) : kept.verilog;
}

function metricsOf(result: Bist): MetricsView {
  const { operations, reads, writes, cycles, seconds, flipFlops, gates = 0, traceHash, kept } = result;
  const metrics: MetricsView["metrics"] = [
    {
      label: "Operations",
      value: formatCount(operations),
      detail: `${formatCount(reads)} reads, ${formatCount(writes)} writes`,
    },
    {
      label: "Clocks",
      value: formatCount(cycles),
      detail: seconds === undefined ? undefined : formatSeconds(seconds),
    },
    {
      label: "Flip-flops",
      value: formatCount(flipFlops),
      detail: "design" in kept ? plural(kept.design.microcode.length, "microword") : plural(gates, "gate"),
    },
  ];
  if (traceHash !== undefined) metrics.push({ label: "Trace hash", value: String(traceHash) });
  return { type: "metrics", metrics };
}

function partsTable(parts: PartSize[], { controlStore, stackDepth, residue }: Bist): TableView {
  const notes = [
    controlStore &&
      `The control store has ${plural(controlStore.words, "word")} of ${plural(controlStore.bits, "bit")}.`,
    stackDepth && `The return stack is ${stackDepth} deep.`,
    residue && `The trees for modulo 3 have ${residue.clc1} CLC1 and ${residue.clc2} CLC2 blocks.`,
    "Gates are inverters, two-input gates and two-way multiplexers, before any optimisation.",
  ];
  return {
    type: "table",
    title: "Parts",
    columns: [
      { label: "Part" },
      ...["Flip-flops", "Gates", "ROM bits"].map((label) => ({ label, style: "number" as const })),
    ],
    rows: parts.map(({ name, flipFlops, gates, romBits }) => [
      capitalised(name),
      ...[flipFlops, gates, romBits].map(formatCount),
    ]),
    footnote: notes.filter(Boolean).join(" "),
  };
}

export function presentBist(result: Bist, medium: Medium): View[] {
  const { kept, parts, stackDepth } = result;
  const [metrics, tables] = [metricsOf(result), parts ? [partsTable(parts, result)] : []];
  if (medium === "terminal") {
    // A microprogram with a stack is short, and is the point of its style.
    const listings =
      "pictures" in kept && stackDepth !== undefined ? kept.pictures.flatMap(listingTables) : [];
    return [metrics, ...tables, ...listings];
  }
  const lines = verilogOf(result).trimEnd().split("\n");
  const text = (
    lines.length > LINES_SHOWN ? [...lines.slice(0, LINES_SHOWN), "// Export gives the rest."] : lines
  ).join("\n");
  const [diagram, program] =
    "design" in kept ? [blockDiagram(kept.design), microcodeTable(kept.design)] : kept.pictures;
  return [metrics, diagram, ...tables, program, { type: "source", title: "march_bist.v", text }];
}

function listingTables(view: View): TableView[] {
  if (view.type === "table") return [view];
  const pictures = view.type === "replay" ? view.pictures : [];
  return pictures.flatMap((picture) => (picture.type === "listing" ? [listingTable(picture)] : []));
}
