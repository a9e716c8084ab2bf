/** Places the states of a few bits for a graph, with a layer for each number of ones. */
import type { GraphView } from "../analysis/views.ts";
import { countBits } from "../engines/bits.ts";
import { groupBy } from "../engines/combinatorics.ts";

const [NODE_PITCH, LAYER_PITCH] = [118, 92];

/** States are binary digits. Each layer keeps their order. */
export function cubeNodes(states: string[]): GraphView["nodes"] {
  const layers = groupBy(states, (state) => countBits(parseInt(state, 2)));
  // Five bits have ten states in a layer, which must still fit on a page.
  const pitch = states.length > 16 ? 72 : NODE_PITCH;
  return states.map((label) => {
    const layer = countBits(parseInt(label, 2));
    const peers = layers.get(layer) as string[];
    return { label, x: pitch * (peers.indexOf(label) - (peers.length - 1) / 2), y: LAYER_PITCH * layer };
  });
}
