/** What `cam bist` finds for a test, and how it shows it. */
import type { Verdict } from "../../analysis/contract.ts";
import { capitalised, formatCount, plural } from "../../analysis/format.ts";
import type { Medium, MetricsView, TableView, View } from "../../analysis/views.ts";
import { type PartSize, sizesOf } from "../../netlist/rtl/size.ts";
import type { Design } from "../bist/design.ts";
import { controllerVerilog } from "../bist/folder.ts";
import type { ControlStore } from "../bist/microcoded.ts";
import { VECTOR_COLUMNS } from "../bist/vectors.ts";
import { blockDiagram, microcodeTable, type Outline, partsTable } from "../bist/views.ts";
import { addressBits, type Cam } from "../model.ts";
import { type ProgramResult, programsTable } from "./bist-programs.ts";
import { describeSize } from "./wording.ts";

export interface Hardware {
  clocks: number;
  /** Of the controller with its generators. The comparator is among the `parts`. */
  flipFlops: number;
  gates: number;
  /** What Mazumder, Patel and Fuchs give for a hardwired generator. */
  paperFlipFlops?: number;
  controlStore?: ControlStore;
  parts: PartSize[];
  responses: "expressions" | "reference model";
  matchesTest: boolean;
}

/** It has no hardware if the test is too long for that. */
export interface SelfTestResult extends Partial<Hardware> {
  cycles: number;
  detectorTransistors: number;
  /** With faults in the behavioural CAM: the cycle at which the testbench first fails. */
  firstFailure?: number | null;
  vectors?: string[];
  /** Of a programmable self-test, whose other figures are those of the first with its own params. */
  programs?: ProgramResult[];
  kept: { form: "test"; title: string; cam: Cam; faults: string[]; pictures?: Pictures };
}

interface Pictures {
  outline: Outline;
  microcode?: TableView;
  verilog: string;
}

/** Beside their word counter, of log2 N - 1 bits. */
const PAPER_FLIP_FLOPS = { euler: 10, hamilton: 7 };
const [LINES_SHOWN, VECTORS_SHOWN] = [400, 1000];

export function detectorTransistorsOf({ observe, words }: Cam): number {
  return observe.includes("error") ? 2 * words + 25 : 0;
}

export function hardwareOf({
  cam,
  clocks,
  generator,
  comparator,
  microcode,
  tour,
  matchesTest,
}: Design): Hardware {
  const parts = sizesOf(generator.circuit);
  const total = (key: "flipFlops" | "gates"): number => parts.reduce((sum, part) => sum + part[key], 0);
  return {
    clocks,
    flipFlops: total("flipFlops"),
    paperFlipFlops: tour && PAPER_FLIP_FLOPS[tour] + addressBits(cam.words) - 1,
    gates: total("gates"),
    controlStore: microcode?.controlStore,
    parts: [...parts, ...sizesOf(comparator)],
    responses: generator.predicts ? "expressions" : "reference model",
    matchesTest,
  };
}

export function picturesOf(design: Design, title: string): Pictures {
  const { cam, generator, microcode, tour } = design;
  const controller = microcode
    ? [
        "microcode ROM of",
        plural(microcode.controlStore.words, "word"),
        `of ${plural(microcode.controlStore.bits, "bit")}`,
      ]
    : tour === "euler"
      ? ["Gray counter behind", "multiplexers, for the", "Eulerian tour"]
      : ["step counter, for", "the eight cycles"];
  const lines = controllerVerilog(design, title).trimEnd().split("\n");
  return {
    outline: { cam, ports: generator.ports, controller, hasReference: !generator.predicts },
    microcode: microcode && microcodeTable(microcode.listing),
    verilog: (lines.length > LINES_SHOWN
      ? [...lines.slice(0, LINES_SHOWN), "// Export gives the rest."]
      : lines
    ).join("\n"),
  };
}

export function judgeSelfTest({
  cycles,
  clocks = 0,
  matchesTest,
  firstFailure,
  programs,
  kept,
}: SelfTestResult): Verdict {
  const tests = programs
    ? plural(programs.length, "program")
    : `the ${plural(cycles, "cycle")} of ${kept.title}`;
  const work = `${tests} on ${describeSize(kept.cam)}`;
  if (matchesTest === undefined) return { status: "none", sentence: `No hardware was made for ${work}.` };
  if (!matchesTest) return { status: "fail", sentence: `The hardware does not issue ${work}.` };
  const outcome = firstFailure ? `fails first at cycle ${formatCount(firstFailure)}` : "still passes";
  const faulty =
    kept.faults.length > 0
      ? ` With ${kept.faults.join(" and ")}, ${programs?.[0].name ?? "the testbench"} ${outcome}.`
      : "";
  const runs = programs?.reduce((sum, { runsVerified }) => sum + runsVerified, 0);
  const extent = runs
    ? `, in ${plural(runs, "simulated run")}: one for each setting that it accepts`
    : ` in ${plural(clocks, "clock")}`;
  return { status: "pass", sentence: `The hardware issues ${work}${extent}.${faulty}` };
}

function metricsOf(result: SelfTestResult): MetricsView {
  const { cycles, clocks, flipFlops, paperFlipFlops, controlStore, detectorTransistors, responses } = result;
  const metrics: MetricsView["metrics"] = [
    {
      label: result.programs ? `Cycles of ${result.programs[0].name}` : "Cycles",
      value: formatCount(cycles),
      detail: clocks === undefined ? undefined : plural(clocks, "clock"),
    },
  ];
  if (flipFlops !== undefined) {
    const detail =
      paperFlipFlops === undefined ? "controller and generators" : `the paper has ${paperFlipFlops}`;
    metrics.push({ label: "Flip-flops", value: formatCount(flipFlops), detail });
  }
  if (controlStore)
    metrics.push({
      label: "Microwords",
      value: formatCount(controlStore.words),
      detail: `of ${plural(controlStore.bits, "bit")}`,
    });
  if (detectorTransistors > 0)
    metrics.push({
      label: "Detector transistors",
      value: formatCount(detectorTransistors),
      detail: "2N + 25",
    });
  const basis = {
    expressions: "Expected responses are expressions of the counters, checked at every cycle",
    "reference model": "Expected responses come from a reference model, which is as large as the CAM",
  };
  return { type: "metrics", metrics, basis: responses && basis[responses] };
}

function vectorsTable(vectors: string[]): TableView {
  return {
    type: "table",
    title: "Vectors",
    columns: VECTOR_COLUMNS.map((name, place) => ({
      label: capitalised(name),
      style: place === 0 ? "number" : "code",
    })),
    rows: vectors.slice(0, VECTORS_SHOWN).map((row) => row.split(",")),
    footnote:
      vectors.length > VECTORS_SHOWN
        ? `The first ${formatCount(VECTORS_SHOWN)} of ${formatCount(vectors.length)}. --out and --json give all.`
        : undefined,
  };
}

export function presentSelfTest(result: SelfTestResult, medium: Medium): View[] {
  const {
    parts = [],
    vectors,
    kept: { pictures },
  } = result;
  if (!pictures) return [metricsOf(result)];
  const tables = [
    result.programs ? programsTable(result.programs) : [],
    pictures.microcode ?? [],
    partsTable(parts, pictures.outline.hasReference),
    vectors ? vectorsTable(vectors) : [],
  ].flat();
  if (medium === "terminal") return [metricsOf(result), ...tables];
  return [
    metricsOf(result),
    blockDiagram(pictures.outline),
    ...tables,
    { type: "source", title: "cam_bist_controller.v", text: pictures.verilog },
  ];
}
