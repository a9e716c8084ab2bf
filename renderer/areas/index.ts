import { memory } from "./memory/index.ts";
import { ram } from "./ram/index.ts";
import type { KindSupport, Preset } from "./support.ts";

export type { Insertion } from "./support.ts";

const AREAS = [memory, ram];
const KINDS = new Map(AREAS.flatMap(({ kinds }) => Object.entries(kinds)));

export const presets: Preset[] = AREAS.flatMap((area) => area.presets ?? []);

export function supportFor(kind: string): KindSupport {
  return KINDS.get(kind) ?? {};
}
