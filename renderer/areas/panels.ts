/** The parts of an area's own screen, by the names that its views give them. */
import type { Component } from "svelte";
import type { RunKey } from "../../core/project/workbench/api.ts";
import Blankets from "./decompose/Blankets.svelte";
import Blocks from "./decompose/Blocks.svelte";
import Merging from "./decompose/Merging.svelte";
import Split from "./decompose/Split.svelte";
import { ALLOCATION_PANELS } from "./reliability/allocation/panels.ts";
import { NETWORK_PANELS } from "./reliability/network/panels.ts";

type Panel<Data> = Component<{ data: Data; of?: RunKey }>;

const PANELS: Record<string, Panel<never>> = {
  "decompose split": Split,
  "decompose blocks": Blocks,
  "decompose blankets": Blankets,
  "decompose merging": Merging,
  ...NETWORK_PANELS,
  ...ALLOCATION_PANELS,
};

export function panelNamed(name: string): Panel<unknown> {
  return PANELS[name] as Panel<unknown>;
}
