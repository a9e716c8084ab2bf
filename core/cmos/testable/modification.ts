/** Puts a control transistor between each stage's node and one of its parts. */
import { UniqueNames } from "../../text/names.ts";
import type { Cell, Polarity, Port, Transistor } from "../cell.ts";
import type { SplitStage } from "./parts.ts";

export function withControls(
  cell: Cell,
  stages: SplitStage[],
  polarity: Polarity,
  isPerStage: boolean,
): Cell {
  const [nets, rails] = [[...cell.nets], [...cell.rails]];
  // SPICE does not tell letter cases apart.
  const taken = new UniqueNames(
    [...nets, ...cell.transistors.flatMap(({ fingers }) => fingers)].map((name) => name.toLowerCase()),
  );
  const fresh = (wanted: string): string => wanted + taken.claim(wanted.toLowerCase()).slice(wanted.length);
  const newPort = (wanted: string, role: Port["role"]): Port => {
    const name = fresh(wanted);
    rails.push(undefined);
    return { name, role, net: nets.push(name) - 1 };
  };
  const shared = isPerStage ? undefined : newPort("TC", "input");
  const [ports, controls] = [[...cell.ports, ...(shared ? [shared] : [])], new Array<Transistor>()];
  let { transistors } = cell;
  for (const { node } of stages) {
    const [control, cut] = [
      shared ?? newPort(`TC_${nets[node]}`, "input"),
      newPort(`${nets[node]}_g`, "output"),
    ];
    ports.push(...(shared ? [] : [control]), cut);
    const isMoved = (own: Transistor): boolean => own.polarity === polarity && own.ends.includes(node);
    const name = fresh(`MC_${nets[node]}`);
    controls.push({
      ...(transistors.find(isMoved) as Transistor),
      name,
      fingers: [name],
      gate: control.net,
      ends: [cut.net, node],
    });
    const moved = (net: number): number => (net === node ? cut.net : net);
    transistors = transistors.map((own) =>
      isMoved(own) ? { ...own, ends: [moved(own.ends[0]), moved(own.ends[1])] } : own,
    );
  }
  return {
    ...cell,
    nets,
    rails,
    ports,
    transistors: [...transistors, ...controls],
    deviceCount: cell.deviceCount + controls.length,
  };
}
