/** The design as a block diagram and a table of microcode. */
import { plural } from "../../analysis/format.ts";
import type { DiagramView, TableView } from "../../analysis/views.ts";
import { type BistDesign, bitsFor, describeFunction } from "./design.ts";

const FUNCTIONS_NAMED = 4;

export function blockDiagram(design: BistDesign): DiagramView {
  const { rows, cols, width, arrays, compare, tile, backgrounds, words, microcode, elements } = design;
  const functions = backgrounds.map((digits) => describeFunction(digits, tile));
  const isNameable = functions.length <= FUNCTIONS_NAMED && functions.join().length < 24;
  const address = bitsFor(rows * cols);
  return {
    type: "diagram",
    title: "Block diagram",
    boxes: [
      {
        x: 50,
        y: 10,
        width: 130,
        height: 190,
        title: "Controller",
        lines: [
          plural(microcode.length, "microword"),
          plural(elements.length, "element"),
          `${bitsFor(microcode.length)}-bit counter`,
        ],
      },
      {
        x: 262,
        y: 10,
        width: 170,
        height: 70,
        title: "Address generator",
        lines: [`${plural(rows, "row")} × ${plural(cols, "column")}`, "up, down, preset"],
      },
      {
        x: 262,
        y: 130,
        width: 170,
        height: 70,
        title: "Data generator",
        lines: [
          isNameable
            ? `${functions.length > 1 ? "" : "background "}${functions.join(", ")}`
            : plural(functions.length, "background"),
          `${words.length > 1 ? `${plural(words.length, "word")}, ` : ""}XOR Invert`,
        ],
      },
      {
        x: 540,
        y: 10,
        width: 140,
        height: 190,
        title: arrays > 1 ? `${arrays} arrays` : "Memory",
        lines: [plural(rows * cols, "word"), `of ${plural(width, "bit")}`],
        isOutside: true,
      },
      {
        x: 262,
        y: 240,
        width: 170,
        height: 56,
        title: "Comparator",
        lines: [compare === "expected" ? "with the expected word" : "each array with array 0"],
      },
    ],
    wires: [
      {
        points: [
          [0, 40],
          [50, 40],
        ],
        label: "start",
      },
      {
        points: [
          [50, 170],
          [0, 170],
        ],
        label: "done",
      },
      {
        points: [
          [180, 34],
          [262, 34],
        ],
        label: "step, down",
      },
      {
        points: [
          [262, 62],
          [180, 62],
        ],
        label: "at end",
      },
      {
        points: [
          [180, 165],
          [262, 165],
        ],
        label: "select, Invert",
      },
      {
        points: [
          [180, 105],
          [540, 105],
        ],
        label: "mem_en, mem_we",
        labelAt: 0.85,
      },
      ...(backgrounds.length > 1 || design.skips.length > 1
        ? [
            {
              points: [
                [347, 80],
                [347, 130],
              ],
              label: "row, column",
              labelAt: 0.25,
            } as DiagramView["wires"][number],
          ]
        : []),
      {
        points: [
          [432, 45],
          [540, 45],
        ],
        label: `mem_addr /${address}`,
      },
      {
        points: [
          [432, 165],
          [540, 165],
        ],
        label: `mem_wdata /${width}`,
      },
      ...(compare === "expected"
        ? [
            {
              points: [
                [347, 200],
                [347, 240],
              ],
              label: "expected",
            } as DiagramView["wires"][number],
          ]
        : []),
      {
        points: [
          [610, 200],
          [610, 268],
          [432, 268],
        ],
        label: `mem_rdata /${arrays * width}`,
      },
      {
        points: [
          [262, 268],
          [0, 268],
        ],
        label: "fail, fail_addr, fail_element",
      },
    ],
  };
}

export function microcodeTable({
  microcode,
  words,
  backgrounds,
  skips,
  tile,
  elements,
}: BistDesign): TableView {
  const optional = (isUsed: boolean, label: string): TableView["columns"] =>
    isUsed ? [{ label, style: "code" }] : [];
  const [hasWords, hasBackgrounds, hasSkips] = [words, backgrounds, skips].map(({ length }) => length > 1);
  return {
    type: "table",
    title: "Microcode",
    columns: [
      { label: "Address", style: "number" },
      { label: "Element", style: "code" },
      { label: "Operation" },
      ...optional(hasWords, "Word"),
      ...optional(hasBackgrounds, "Background"),
      { label: "Invert" },
      ...optional(hasSkips, "Skips where"),
      { label: "Last" },
      { label: "Direction" },
    ],
    rows: microcode.map(({ element, kind, word, background, invert, skip, isLast, isDown }, pc) => [
      String(pc),
      pc > 0 && microcode[pc - 1].element === element
        ? ""
        : `${element} ${elements[element].length > 22 ? `${elements[element].slice(0, 20)}…` : elements[element]}`,
      kind,
      ...(hasWords ? [words[word]] : []),
      ...(hasBackgrounds ? [describeFunction(backgrounds[background], tile)] : []),
      String(Number(invert)),
      ...(hasSkips ? [skip === 0 ? "" : describeFunction(skips[skip], tile)] : []),
      String(Number(isLast)),
      isDown ? "down" : "up",
    ]),
  };
}
