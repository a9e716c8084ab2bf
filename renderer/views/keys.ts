/** Where an arrow, Home, End or Page key moves in a list; undefined for any other key. */
export function moveInList(
  event: KeyboardEvent,
  current: number,
  count: number,
  direction: "vertical" | "horizontal",
  page = 10,
): number | undefined {
  const [back, forward] = direction === "vertical" ? ["ArrowUp", "ArrowDown"] : ["ArrowLeft", "ArrowRight"];
  const moves: Partial<Record<string, number>> = {
    [back]: -1,
    [forward]: 1,
    PageUp: -page,
    PageDown: page,
    Home: -count,
    End: count,
  };
  const move = moves[event.key];
  if (move === undefined || count === 0 || event.altKey) return undefined;
  event.preventDefault();
  return Math.max(0, Math.min(count - 1, current + move));
}

/** Moves the focus among the elements of a container that match a selector. */
export function moveFocus(
  event: KeyboardEvent,
  selector: string,
  direction: "vertical" | "horizontal",
): HTMLElement | undefined {
  const items = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>(selector)];
  const next = moveInList(event, items.indexOf(event.target as HTMLElement), items.length, direction);
  if (next === undefined) return undefined;
  items[next].focus();
  return items[next];
}

/** The keys that move among the parts of a picture, and those that zoom it. */
export const DIRECTIONS: Partial<Record<string, [right: number, down: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
export const ZOOMS: Partial<Record<string, number>> = { "+": 1.25, "=": 1.25, "-": 0.8 };
