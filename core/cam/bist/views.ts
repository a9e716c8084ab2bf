/** What is shown of a self-test, from the few facts that a result keeps. */
import { capitalised, formatCount, plural } from "../../analysis/format.ts";
import type { DiagramView, TableView } from "../../analysis/views.ts";
import type { PartSize } from "../../netlist/rtl/size.ts";
import type { Cam } from "../model.ts";

export interface Outline {
  cam: Cam;
  ports: number;
  /** Under the controller's name. */
  controller: string[];
  hasReference: boolean;
}

type Box = DiagramView["boxes"][number];
type Wire = DiagramView["wires"][number];

const [CONTROLLER, GENERATORS, COLLAR, MEMORY] = [44, 202, 434, 556];
const [GENERATOR_WIDTH, ROW, ROW_HEIGHT] = [174, 40, 30];
const [TOP, COMPARATOR_TOP] = [34, 260];

function across(from: number, to: number, y: number, label = ""): Wire {
  return {
    points: [
      [from, y],
      [to, y],
    ],
    label,
  };
}

export function blockDiagram({ cam, ports, controller, hasReference }: Outline): DiagramView {
  const generators = [
    ["Address", "address"],
    ["Background", "data"],
    ["Comparand", "key"],
    ["Mask", "mask"],
  ];
  const rowTop = (row: number): number => TOP + ROW * (row + 1) - 10;
  const middle = (row: number): number => rowTop(row) + ROW_HEIGHT / 2;
  const [right, arrayHeight] = [GENERATORS + GENERATOR_WIDTH, rowTop(3) + ROW_HEIGHT - TOP];
  const generator = (title: string, row: number): Box => ({
    x: GENERATORS,
    y: rowTop(row),
    width: GENERATOR_WIDTH,
    height: ROW_HEIGHT,
    title,
    lines: [],
  });
  const [hasDetector, memoryMiddle, comparing] = [
    cam.observe.includes("error"),
    MEMORY + 62,
    COMPARATOR_TOP + 34,
  ];
  const memory = [
    plural(cam.words, "word"),
    `of ${plural(cam.bits, "bit")}`,
    cam.cell,
    ...(ports > 1 ? [plural(ports, "port")] : []),
  ];
  const outputs = cam.observe.length > 3 ? plural(cam.observe.length, "output") : cam.observe.join(", ");
  return {
    type: "diagram",
    title: "Block diagram",
    boxes: [
      {
        x: CONTROLLER,
        y: TOP,
        width: 130,
        height: rowTop(4) + ROW_HEIGHT - TOP,
        title: "Controller",
        lines: controller,
      },
      ...generators.map(([name], row) => generator(`${name} generator`, row)),
      generator(hasReference ? "Reference model" : "Response generator", 4),
      { x: COLLAR, y: TOP, width: 76, height: arrayHeight, title: "Collar", lines: [] },
      { x: MEMORY, y: TOP, width: 124, height: arrayHeight, title: "CAM", lines: memory, isOutside: true },
      ...(hasDetector
        ? [
            {
              x: MEMORY,
              y: TOP + arrayHeight,
              width: 124,
              height: ROW_HEIGHT,
              title: "Error detector",
              lines: [],
            },
          ]
        : []),
      {
        x: GENERATORS,
        y: COMPARATOR_TOP + 14,
        width: GENERATOR_WIDTH,
        height: 40,
        title: "Comparator",
        lines: [],
      },
    ],
    wires: [
      across(0, CONTROLLER, middle(0), "start"),
      across(CONTROLLER + 130, COLLAR, TOP + 16, "operation"),
      ...[0, 1, 2, 3, 4].map((row) => across(CONTROLLER + 130, GENERATORS, middle(row))),
      ...generators.map(([, signal], row) => across(right, COLLAR, middle(row), signal)),
      {
        points: [
          [COLLAR + 38, 4],
          [COLLAR + 38, TOP],
        ],
        label: "system",
        labelAt: 0.3,
      },
      across(COLLAR + 76, MEMORY, TOP + arrayHeight / 2),
      {
        points: [
          [GENERATORS + GENERATOR_WIDTH / 2, rowTop(4) + ROW_HEIGHT],
          [GENERATORS + GENERATOR_WIDTH / 2, COMPARATOR_TOP + 14],
        ],
        label: "expected",
        labelAt: 0.4,
      },
      {
        points: [
          [memoryMiddle, TOP + arrayHeight + (hasDetector ? ROW_HEIGHT : 0)],
          [memoryMiddle, comparing],
          [right, comparing],
        ],
        label: outputs,
      },
      across(GENERATORS, 0, comparing, "done, fail, log of failures"),
    ],
  };
}

const [MOST_WORDS, LONGEST_CELL] = [500, 90];

export function microcodeTable(listing: string[][]): TableView {
  const cut = (text: string): string =>
    text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;
  return {
    type: "table",
    title: "Microcode",
    columns: [
      { label: "Address", style: "number" },
      ...["Operation", "Expects", "Then"].map((label) => ({ label, style: "code" as const })),
    ],
    rows: listing.slice(0, MOST_WORDS).map((cells, address) => [String(address), ...cells.map(cut)]),
    footnote:
      listing.length > MOST_WORDS
        ? `The first ${MOST_WORDS} of ${formatCount(listing.length)} words.`
        : undefined,
  };
}

export function partsTable(parts: PartSize[], hasReference: boolean): TableView {
  const outside = hasReference
    ? "collar, the error detector and the reference model"
    : "collar and the error detector";
  return {
    type: "table",
    title: "Parts",
    columns: [
      { label: "Part" },
      ...["Flip-flops", "Gates", "Table bits"].map((label) => ({ label, style: "number" as const })),
    ],
    rows: parts.map(({ name, flipFlops, gates, romBits }) => [
      capitalised(name),
      ...[flipFlops, gates, romBits].map(formatCount),
    ]),
    footnote: `Gates are inverters, two-input gates and two-way multiplexers, before any optimisation. The ${outside} are not counted.`,
  };
}
