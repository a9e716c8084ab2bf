import type { WaveformView } from "../analysis/views.ts";
import { clip } from "../text/names.ts";
import { polyline, rect, type Scene, type Shape, text, textWidth, TONE_COLOURS } from "./scene.ts";

const NARROWEST_COLUMN = 35;
const LONGEST_DETAIL = 10;
const ROW = 25;
const HEADER = 48;
const FOOTER = 18;
const LONGEST_NAME = 16;

function nameWidth({ signals }: WaveformView): number {
  return signals.reduce((most, { name }) => Math.max(most, textWidth(clip(name, LONGEST_NAME))), 0) + 10;
}

function columnWidth({ steps }: WaveformView): number {
  return steps.reduce(
    (most, { detail }) => Math.max(most, textWidth(clip(detail, LONGEST_DETAIL), 10) + 4),
    NARROWEST_COLUMN,
  );
}

/** How many steps fit in a width. A longer waveform is shown a page at a time. */
export function stepsPerPage(view: WaveformView, width: number): number {
  return Math.max(4, Math.floor((width - nameWidth(view)) / columnWidth(view)));
}

function signalShapes(
  { name, values, wrong = [] }: WaveformView["signals"][number],
  steps: number[],
  left: number,
  top: number,
  pitch: number,
): Shape[] {
  const shapes = [text(left - 8, top + ROW / 2, clip(name, LONGEST_NAME), { anchor: "end" })];
  const level = (step: number): number => top + ({ 0: ROW - 5, 1: 5 }[values[step]] ?? ROW / 2);
  const trace: [number, number][] = [];
  const wrongSteps = new Set(wrong);
  steps.forEach((step, column) => {
    const x = left + column * pitch;
    const isWrong = wrongSteps.has(step);
    const isX = values[step] === "X";
    if (isWrong || isX)
      shapes.push(
        rect(
          { x, y: top + 2, width: pitch, height: ROW - 4 },
          { fill: isWrong ? "bad-soft" : "warning-soft" },
        ),
      );
    const style = {
      anchor: "middle",
      size: 9.5,
      mono: true,
      bold: isWrong,
      fill: isWrong ? "bad" : isX ? "warning" : "muted",
    } as const;
    shapes.push(
      text(
        x + pitch / 2,
        top + ROW / 2 - (isX ? 5.5 : 0),
        isWrong ? `${values[step]}!` : values[step],
        style,
      ),
    );
    trace.push([x, level(step)], [x + pitch, level(step)]);
  });
  return [...shapes, polyline(trace, "accent", 1.5)];
}

/** One page of steps: the one given, else the one with the cursor. */
export function waveformScene(view: WaveformView, width: number, cursor: number, page?: number): Scene {
  const perPage = stepsPerPage(view, width);
  const start = (page ?? Math.floor(cursor / perPage)) * perPage;
  // By itself, the last page is filled up with earlier steps.
  const first = page === undefined ? Math.max(0, Math.min(start, view.steps.length - perPage)) : start;
  const last = Math.min(view.steps.length, first + perPage) - 1;
  const steps = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const [left, pitch] = [nameWidth(view), columnWidth(view)];
  const height = HEADER + view.signals.length * ROW + FOOTER;
  const xOf = (step: number): number => left + (step - first) * pitch;
  const scene: Scene = { title: view.title, width: xOf(last + 1) + 4, height, shapes: [], targets: [] };
  const { shapes } = scene;

  for (const span of view.spans.filter((item) => item.last >= first && item.first <= last)) {
    const [from, to] = [xOf(Math.max(span.first, first)), xOf(Math.min(span.last, last) + 1)];
    shapes.push(
      rect({ x: from + 1, y: 0, width: to - from - 2, height: 16 }, { fill: "raised" }, 3),
      text((from + to) / 2, 8, span.label, { anchor: "middle", size: 10.5 }),
      polyline(
        [
          [from, 18],
          [from, height - FOOTER],
        ],
        "line",
      ),
    );
  }
  view.signals.forEach((signal, row) =>
    shapes.push(...signalShapes(signal, steps, left, HEADER + row * ROW, pitch)),
  );
  for (const step of steps) {
    const { label, detail, flag } = view.steps[step];
    const box = { x: xOf(step), y: 18, width: pitch, height: height - 18 };
    const middle = box.x + pitch / 2;
    shapes.push(text(middle, 28, label, { anchor: "middle", mono: true, bold: step === cursor }));
    shapes.push(
      text(middle, 41, clip(detail, LONGEST_DETAIL), { anchor: "middle", size: 10, fill: "muted" }),
    );
    if (flag)
      shapes.push(
        text(middle, height - FOOTER / 2, flag.text, {
          anchor: "middle",
          size: 8.5,
          bold: true,
          fill: TONE_COLOURS[flag.tone],
        }),
      );
    if (step === cursor)
      shapes.push(rect({ ...box, y: 19, height: height - FOOTER - 18 }, { stroke: "text" }, 3, 1.25));
    scene.targets.push({
      ...box,
      label: `Step ${step}: ${label} ${detail}${flag ? `, ${flag.text}` : ""}`,
      selects: { step },
    });
  }
  return scene;
}
