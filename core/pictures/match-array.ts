/** A good and a faulty CAM side by side: key and mask above the cells, valid bits and match lines beside them. */
import {
  type MatchArrayView,
  type MatchFrame,
  type MemoryFrame,
  nameOfCell,
  type OutputSample,
} from "../analysis/match-array.ts";
import { clip } from "../text/names.ts";
import {
  APPLIED_ROW,
  GAP,
  INDEX_ROW,
  INDEX_SIZE,
  type Layout,
  layOutMemories,
  LINE_WIDTH,
  LONGEST_VALUE,
  MASK_ROW,
  OUTPUT_ROW,
  ROW,
} from "./match-array-layout.ts";
import { type Box, path, polyline, rect, round, type Scene, type Shape, text, textWidth } from "./scene.ts";
import type { Colour } from "./theme.ts";

const INDEX = { fill: "muted", size: INDEX_SIZE, anchor: "middle" } as const;
const DIGIT = { size: 11, anchor: "middle", mono: true } as const;

const CHECKS: Record<OutputSample["check"], { sign: string; colour: Colour; words: string }> = {
  passed: { sign: "✓", colour: "text", words: "checked, and as expected" },
  failed: { sign: "✗", colour: "bad", words: "fails its check" },
  "first-failed": { sign: "✗", colour: "bad", words: "the first check to fail" },
  unchecked: { sign: "", colour: "muted", words: "not checked, as it depends on power-up" },
  unobserved: { sign: "", colour: "muted", words: "not observed" },
  hidden: { sign: "≠", colour: "warning", words: "wrong, but not observed" },
};

function hatching({ x, y, width, height }: Box): Shape {
  const strokes = [1, 2, 3, 4, 5].map((sixth) => {
    const [near, far] = [Math.min(sixth / 3, 1), Math.max(sixth / 3 - 1, 0)];
    return `M${round(x + near * width)} ${round(y + far * height)}L${round(x + far * width)} ${round(y + near * height)}`;
  });
  return path(strokes.join(""), { stroke: "edge" }, 0.75);
}

function storedShapes(box: Box, value: string, differs: boolean): Shape[] {
  if (value === "?") return [rect(box, { fill: "panel", stroke: "line" }, 2), hatching(box)];
  const fill = differs ? "bad-soft" : value === "1" ? "line" : value === "x" ? "warning-soft" : "raised";
  const style = { ...DIGIT, fill: differs ? "bad" : "text", bold: differs, size: differs ? 10 : 11 } as const;
  return [
    rect(box, { fill }, 2),
    text(box.x + box.width / 2, box.y + box.height / 2, differs ? `${value}!` : value, style),
  ];
}

function differs(good: string | undefined, own: string): boolean {
  return good !== own && good !== "?" && own !== "?";
}

function headings(view: MatchArrayView, { applied, selected }: MatchFrame, at: Layout): Shape[] {
  const { columns, rows, side } = at;
  const left = Math.min(columns.starts[0], (columns.gaps[0] ?? Infinity) - GAP / 2) - 4;
  const label = { ...INDEX, anchor: "end" } as const;
  const middle = (column: number): number => columns.starts[column] + side / 2;
  return [
    text(left, INDEX_ROW, "bit", label),
    text(left, APPLIED_ROW, applied?.label ?? "key", label),
    text(left, MASK_ROW, "mask", label),
    ...view.bits.flatMap((bit, column) => {
      const isLive = applied?.mask[column] === "0";
      const style = { ...DIGIT, fill: isLive ? "accent" : "muted", bold: isLive } as const;
      return [
        text(middle(column), INDEX_ROW, String(bit), INDEX),
        text(middle(column), APPLIED_ROW, applied?.digits[column] ?? "·", style),
        text(middle(column), MASK_ROW, applied?.mask[column] ?? "·", { ...DIGIT, fill: "muted", size: 10 }),
      ];
    }),
    ...view.words.map((word, row) =>
      selected.includes(word)
        ? text(left, rows.starts[row] + ROW / 2, `▸ w${word}`, { ...label, fill: "accent", bold: true })
        : text(left, rows.starts[row] + ROW / 2, `w${word}`, label),
    ),
    ...columns.gaps.map((x) => text(x, INDEX_ROW - 2, "…", INDEX)),
    ...rows.gaps.map((y) => text(left - 8, y - 3, "…", { ...INDEX, size: 11 })),
    ...(view.frames[0].memories[0].valid === undefined
      ? []
      : [text(at.valid + ROW / 2, MASK_ROW, "valid", INDEX)]),
    text(at.lines + LINE_WIDTH / 2, MASK_ROW, "match", INDEX),
  ];
}

function matchLine(x: number, y: number, value: string | undefined, isWrong: boolean): Shape[] {
  const colour = isWrong ? "bad" : value === "1" ? "accent" : value === undefined ? "line" : "edge";
  const style = { ...DIGIT, fill: colour === "edge" ? "muted" : colour, bold: colour !== "edge" } as const;
  const wire = polyline(
    [
      [x + 2, y],
      [x + 22, y],
    ],
    colour,
    value === "1" ? 3 : 1,
  );
  return value === undefined ? [wire] : [wire, text(x + 32, y, isWrong ? `${value}!` : value, style)];
}

function drawOutputs(scene: Scene, { outputs }: MemoryFrame, heading: string, { outputs: at }: Layout): void {
  outputs.forEach(({ name, value, check }, index) => {
    const box = {
      x: at.names - 4,
      y: at.top + index * OUTPUT_ROW,
      width: at.end - at.names + 2,
      height: OUTPUT_ROW,
    };
    const [y, { sign, colour, words }] = [box.y + OUTPUT_ROW / 2, CHECKS[check]];
    const style = {
      size: 10.5,
      fill: colour,
      bold: colour === "bad" || check === "hidden",
    } as const;
    if (check === "first-failed") scene.shapes.push(rect(box, { fill: "bad-soft", stroke: "bad" }, 3));
    scene.shapes.push(
      text(at.names, y, check === "unobserved" || check === "hidden" ? `(${name})` : name, style),
      text(at.values, y, clip(value, LONGEST_VALUE), { ...style, mono: true }),
      text(at.end - 10, y, sign, {
        ...style,
        anchor: "middle",
        fill: check === "passed" ? "good" : style.fill,
      }),
    );
    scene.targets.push({
      ...box,
      label: `${heading}, ${name} = ${value}: ${words}`,
    });
  });
}

function siteShapes({ sites, words, bits }: MatchArrayView, { columns, rows, side }: Layout): Shape[] {
  const span = (starts: number[], index: number | undefined, size: number): number[] =>
    index === undefined ? [starts[0], starts[starts.length - 2] + size - starts[0]] : [starts[index], size];
  return sites.flatMap(({ word, bit }) => {
    const [row, column] = [
      word === undefined ? word : words.indexOf(word),
      bit === undefined ? bit : bits.indexOf(bit),
    ];
    if (row === -1 || column === -1 || (row ?? column) === undefined) return [];
    const [[x, width], [y, height]] = [span(columns.starts, column, side), span(rows.starts, row, ROW)];
    return [rect({ x, y, width, height }, { stroke: "violet" }, 3, 1.75)];
  });
}

function drawMemory(scene: Scene, view: MatchArrayView, frame: MatchFrame, memory: number, at: Layout): void {
  const [good, own, heading] = [frame.memories[0], frame.memories[memory], view.memories[memory]];
  scene.shapes.push(
    text(at.x, 8, clip(heading, Math.floor((at.end - at.x) / textWidth("n"))), { bold: true }),
    ...headings(view, frame, at),
  );
  for (const [cell, value] of [...own.cells].entries()) {
    const [x, y] = [
      at.columns.starts[cell % view.bits.length],
      at.rows.starts[Math.floor(cell / view.bits.length)],
    ];
    const box = { x: x + 1, y: y + 1, width: at.side - 2, height: ROW - 2 };
    const isWrong = differs(good.cells[cell], value);
    scene.shapes.push(...storedShapes(box, value, isWrong));
    scene.targets.push({
      ...box,
      label: `${heading}, ${nameOfCell(view, cell)}: ${value === "?" ? "unknown" : `holds ${value}`}${isWrong ? ", which is wrong" : ""}`,
      selects: view.details.length > 0 ? { opens: { memory, cell } } : undefined,
    });
  }
  for (const row of view.words.keys()) {
    const [y, valid, line] = [at.rows.starts[row], own.valid?.[row], own.lines?.[row]];
    const box = { x: at.valid + 1, y: y + 1, width: ROW - 2, height: ROW - 2 };
    if (valid) scene.shapes.push(...storedShapes(box, valid, differs(good.valid?.[row], valid)));
    scene.shapes.push(
      ...matchLine(at.lines, y + ROW / 2, line, line !== undefined && differs(good.lines?.[row], line)),
    );
  }
  if (memory > 0) scene.shapes.push(...siteShapes(view, at));
  drawOutputs(scene, own, heading, at);
}

function drawLegend(scene: Scene, isFaulty: boolean): void {
  const y = scene.height + 6;
  const entries: [words: string, sample: (box: Box) => Shape[]][] = [
    ["unknown", (box) => storedShapes(box, "?", false)],
    ["checked", ({ x }) => [text(x + 7, y + 7, "✓", { anchor: "middle", fill: "good" })]],
    ["not observed", ({ x }) => [text(x + 7, y + 7, "( )", { anchor: "middle", fill: "muted", size: 10 })]],
    ["differs", (box) => storedShapes(box, "", true)],
    ["fault site", (box) => [rect(box, { stroke: "violet" }, 3, 1.75)]],
    [
      "first failure",
      (box) => [
        rect(box, { fill: "bad-soft", stroke: "bad" }, 3),
        text(box.x + 7, y + 7, "✗", { anchor: "middle", fill: "bad", size: 10 }),
      ],
    ],
  ];
  let x = 1;
  for (const [words, sample] of entries.slice(0, isFaulty ? undefined : 3)) {
    scene.shapes.push(
      ...sample({ x, y, width: 14, height: 14 }),
      text(x + 19, y + 7, words, { fill: "muted", size: 10 }),
    );
    x += textWidth(words, 10) * 0.85 + 32;
  }
  scene.width = Math.max(scene.width, x);
  scene.height = y + 17;
}

export function matchArrayScene(view: MatchArrayView, width: number, step: number): Scene {
  const layouts = layOutMemories(view, width);
  const { end, bottom } = layouts[layouts.length - 1];
  const scene: Scene = { title: view.title, width: end, height: bottom, shapes: [], targets: [] };
  layouts.forEach((at, memory) => drawMemory(scene, view, view.frames[step], memory, at));
  drawLegend(scene, view.memories.length > 1);
  return scene;
}
