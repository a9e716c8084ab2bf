/** The prefix logic as gates, with a cross where a fault escapes. */
import { formatCount, plural } from "../../analysis/format.ts";
import type { SchematicNode, SchematicView } from "../../analysis/schematic.ts";
import type { StuckNet } from "../engine/behaviour.ts";
import type { PrefixLogic } from "../engine/prefix-logic.ts";

/** The nets with an escape, then their neighbours, and so on. */
function netsToShow({ names, inputs, gates }: PrefixLogic, escapes: StuckNet[], most: number): Set<number> {
  if (names.length <= most) return new Set(names.keys());
  const neighbours = names.map((): number[] => []);
  gates.forEach(({ pins }, gate) => {
    for (const { net } of pins) {
      neighbours[inputs + gate].push(net);
      neighbours[net].push(inputs + gate);
    }
  });
  const shown = new Set<number>();
  for (const seed of [...escapes.map(({ net }) => net), 0]) {
    const reached = new Set([seed]);
    for (const net of reached) {
      if (shown.size === most) return shown;
      shown.add(net);
      for (const other of neighbours[net]) reached.add(other);
    }
  }
  return shown;
}

/** Logic of more nets than `most` is cut down to the gates round its first escapes. */
export function prefixSchematic(logic: PrefixLogic, escapes: StuckNet[], most: number): SchematicView {
  const { names, inputs, gates, outputs } = logic;
  const shown = netsToShow(logic, escapes, most);
  const drawn = escapes.filter(({ net }) => shown.has(net));
  const markAt = (net: number, pin?: number): string | undefined => {
    const levels = drawn.filter((fault) => fault.net === net && fault.pin === pin).map(({ level }) => level);
    return levels.length === 0 ? undefined : `sa${levels.sort().join(",")}`;
  };
  const nodeOf = (net: number): SchematicNode => {
    const own = { id: `net ${net}`, name: names[net] };
    const output = { name: "Y", net, mark: markAt(net) };
    if (net < inputs) return { ...own, symbol: "input", inputs: [], outputs: [output] };
    const { junction, inverts, pins } = gates[net - inputs];
    return {
      ...own,
      symbol: pins.length === 1 ? "buffer" : junction,
      inputs: pins.map((pin, place) => ({ name: String(place), ...pin, mark: markAt(net, place) })),
      outputs: [{ ...output, inverted: inverts }],
    };
  };
  const nodes = [...shown].sort((one, other) => one - other).map(nodeOf);
  const outside = new Set(
    nodes.flatMap((node) => node.inputs.map(({ net }) => net)).filter((net) => !shown.has(net)),
  );
  for (const net of outside)
    nodes.push({
      id: `net ${net}`,
      symbol: "stub",
      name: names[net],
      inputs: [],
      outputs: [{ name: "Y", net }],
    });
  for (const net of outputs.filter((output) => shown.has(output)))
    nodes.push({
      id: `output ${net}`,
      symbol: "output",
      name: names[net],
      inputs: [{ name: "A", net }],
      outputs: [],
    });
  const part =
    shown.size < names.length
      ? ` It shows ${shown.size} of ${plural(names.length, "net")}, with ${formatCount(drawn.length)} of the escapes.`
      : "";
  return {
    type: "schematic",
    title: `The prefix logic, with ${plural(escapes.length, "escape")}`,
    nodes,
    nets: names,
    focus: escapes.length > 0 ? `net ${escapes[0].net}` : undefined,
    footnote: `A cross marks a stuck net or pin that the test misses.${part}`,
  };
}
