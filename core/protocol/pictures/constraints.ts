/** Chain constraints as two paths on the schematic. */
import type { DrawnConstraint } from "../../analysis/constraints-view.ts";
import type { SchematicRoute, SchematicView } from "../../analysis/schematic.ts";
import { locate } from "../../text/scanner.ts";
import { type Chain, spellChain } from "../constraints/chains.ts";
import { marginsIn } from "../constraints/margin.ts";
import type { Monitor } from "../constraints/monitor.ts";
import { sharedLength } from "../constraints/race.ts";
import type { Model } from "../model/model.ts";
import { modelDrawing, nodeIdOf } from "./model-run.ts";

export function describeChain({ slow, quick, when }: Chain): string {
  const shared = sharedLength(slow, quick);
  const [early, late] = [quick, slow].map((edges) => {
    const way = edges.slice(shared, -1);
    return edges[edges.length - 1] + (way.length > 0 ? ` (by way of ${way.join(" ")})` : "");
  });
  return `After ${slow.slice(0, shared).join(" ")}${when.length > 0 ? ` with ${when.join(" ")}` : ""}, ${early} comes before ${late}.`;
}

/** The pins on the wires from a net to a node, also through zero-delay gates. */
function pinsBetween({ nodes, nets }: SchematicView, net: string, id: string): SchematicRoute["pins"] {
  return (nodes.find((node) => node.id === id)?.inputs ?? []).flatMap(
    (input, pin): SchematicRoute["pins"] => {
      if (nets[input.net] === net) return [[id, pin]];
      const driver = nodes.find(({ isInstant, outputs }) => isInstant && outputs[0].net === input.net);
      const behind = driver ? pinsBetween({ type: "schematic", title: "", nodes, nets }, net, driver.id) : [];
      return behind.length > 0 ? [...behind, [id, pin]] : [];
    },
  );
}

function routeOf(
  model: Model,
  schematic: SchematicView,
  { chain, ...monitor }: Monitor,
  pace: SchematicRoute["pace"],
): SchematicRoute {
  const [nets, divergence] = [monitor[pace], sharedLength(monitor.slow, monitor.quick) - 1];
  const route: SchematicRoute = { pace, pins: [], labels: [] };
  nets.forEach((net, step) => {
    const id = nodeIdOf(model, net);
    if (step < divergence) return;
    // Both paths begin with the same event, which is labelled once.
    if (schematic.nodes.some((node) => node.id === id) && (step > divergence || pace === "quick"))
      route.labels.push([
        id,
        `${step - divergence + 1}${model.nets[net].length > 4 ? " " : ` ${model.nets[net]}`}${chain[pace][step].slice(-1)}`,
      ]);
    if (step === divergence) return;
    const cause = model.nets[nets[step - 1]];
    route.pins.push(...pinsBetween(schematic, cause, model.inputs.includes(net) ? `output ${cause}` : id));
  });
  return route;
}

export function drawConstraints(
  model: Model,
  monitors: Monitor[],
): { schematic: SchematicView; constraints: DrawnConstraint[] } {
  const { view: schematic } = modelDrawing(
    model,
    monitors.toReversed().flatMap(({ slow, quick }) => [...slow, ...quick]),
  );
  const marginOf = marginsIn(model);
  const constraints = monitors.map((monitor): DrawnConstraint => {
    const { chain } = monitor;
    const location = chain.span && locate(chain.span);
    return {
      text: spellChain(chain),
      sentence:
        describeChain(chain) +
        (marginOf(monitor) > 0
          ? ""
          : " The slow path is not the longer one, so it needs a deliberate delay."),
      place: location && { document: location.source, line: location.line },
      routes: (["slow", "quick"] as const).map((pace) => routeOf(model, schematic, monitor, pace)),
    };
  });
  return { schematic, constraints };
}
