import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import type { Box, Point } from "../../../core/pictures/scene.ts";

const MARGIN = 10;

const LARGEST_FIT = 1.5;
/** The least scales at which names can be read, and at which a path can still be followed. */
const READABLE = 0.72;
const RECOGNISABLE = 0.4;
/** Room for the values and names beside a body. */
const SURROUNDINGS = 36;

/** The least box that holds them all, if there are any. */
export function around(boxes: Box[]): Box[] {
  if (boxes.length === 0) return [];
  const [x, y] = (["x", "y"] as const).map(
    (axis) => Math.min(...boxes.map((box) => box[axis])) - SURROUNDINGS,
  );
  const right = Math.max(...boxes.map((box) => box.x + box.width)) + SURROUNDINGS;
  const bottom = Math.max(...boxes.map((box) => box.y + box.height)) + SURROUNDINGS;
  return [{ x, y, width: right - x, height: bottom - y }];
}

function middleOf({ x, y, width, height }: Box): Point {
  return [x + width / 2, y + height / 2];
}

/** Pans and zooms a picture inside an svg element. */
export class Camera {
  transform = $state.raw(zoomIdentity);
  width = $state(0);
  height = $state(0);
  /** Whether the user has moved it since it was last aimed. */
  isMoved = false;
  #element: SVGSVGElement | undefined;
  readonly #behaviour = zoom<SVGSVGElement, unknown>().scaleExtent([0.03, 6]).clickDistance(4);

  /** Unless it `ownsWheel`, the wheel scrolls the page until the picture has the focus or Ctrl is held. */
  attach(element: SVGSVGElement, ownsWheel: boolean): () => void {
    this.#element = element;
    this.#behaviour
      .extent((): [Point, Point] => [
        [0, 0],
        [this.width, this.height],
      ])
      .filter((event: MouseEvent) =>
        event.type === "wheel"
          ? ownsWheel || event.ctrlKey || element.matches(":focus-within")
          : !event.button,
      )
      .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        this.transform = transform;
        if (sourceEvent) this.isMoved = true;
      });
    select(element).call(this.#behaviour).on("dblclick.zoom", null);
    return () => select(element).on(".zoom", null);
  }

  /** Where the middle of a box is in the element. */
  screenPoint(box: Box): Point {
    return this.transform.apply(middleOf(box));
  }

  /** Puts the middle of a box at a point of the element, by default at its middle. */
  put(box: Box, [x, y]: Point = [this.width / 2, this.height / 2], scale = this.transform.k): void {
    if (!this.#element) return;
    const [middleX, middleY] = middleOf(box);
    select(this.#element).call((selection) =>
      this.#behaviour.transform(
        selection,
        zoomIdentity.translate(x - scale * middleX, y - scale * middleY).scale(scale),
      ),
    );
  }

  /** If the whole would be too small to read, shows the first of `parts` that is not, or else the last of them. */
  fit(size: Pick<Box, "width" | "height">, parts: Box[] = []): void {
    const whole = { x: 0, y: 0, width: size.width, height: size.height };
    const scaleFor = ({ width, height }: Box): number =>
      Math.min((this.width - 2 * MARGIN) / width, (this.height - 2 * MARGIN) / height);
    this.isMoved = false;
    if (parts.length === 0 || scaleFor(whole) >= READABLE)
      return this.put(whole, undefined, Math.max(Math.min(LARGEST_FIT, scaleFor(whole)), 0.03));
    const part = parts.find((candidate) => scaleFor(candidate) >= RECOGNISABLE) ?? parts[parts.length - 1];
    const scale = Math.max(RECOGNISABLE, Math.min(READABLE, scaleFor(part)));
    // No empty space at one side while there is more to see at the other.
    const within = (middle: number, length: number, room: number): number => {
      const half = (room / 2 - MARGIN) / scale;
      return length < 2 * half ? length / 2 : Math.min(Math.max(middle, half), length - half);
    };
    const [x, y] = middleOf(part);
    this.put(
      { x: within(x, size.width, this.width), y: within(y, size.height, this.height), width: 0, height: 0 },
      undefined,
      scale,
    );
  }

  /** Centres a box, unless it is in sight and large enough to read. */
  reveal(box: Box): void {
    const [x, y] = this.screenPoint(box);
    const isInSight = x > 3 * MARGIN && y > MARGIN && x < this.width - 3 * MARGIN && y < this.height - MARGIN;
    if (!isInSight || this.transform.k < READABLE)
      this.put(box, undefined, Math.max(this.transform.k, READABLE));
  }

  move(right: number, down: number, factor = 1): void {
    const [x, y] = this.transform.invert([this.width / 2 + right, this.height / 2 + down]);
    this.put(
      { x, y, width: 0, height: 0 },
      undefined,
      Math.min(6, Math.max(0.03, this.transform.k * factor)),
    );
    this.isMoved = true;
  }
}
