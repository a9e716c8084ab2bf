/** Chooses the stages of a cell that are drawn, puts them in signal order, and numbers their nets and devices. */
import { formatCount } from "../../analysis/format.ts";
import type { DrawnDevice, DrawnNet, TransistorView } from "../../analysis/transistors.ts";
import { remembered } from "../../engines/memo.ts";
import type { Cell } from "../cell.ts";
import { N_TYPE, P_TYPE, type Stage, type Structure, type Switch } from "../network/network.ts";
import { placeStage } from "./stage.ts";

const MOST_DEVICES = 120;

export interface Sheet extends Pick<TransistorView, "nets" | "devices" | "stages" | "footnote"> {
  /** For each net of the cell that is drawn, its number in the view. */
  numbers: Map<number, number>;
}

function isDevice({ type }: Switch): boolean {
  return type !== (N_TYPE | P_TYPE);
}

/** The stages nearest to some nets, each after those that gate it. */
function stagesNear({ stages }: Structure, nets: number[]): Stage[] {
  const stageOf = new Map(stages.flatMap((stage) => stage.nodes.map((net) => [net, stage] as const)));
  const readersOf = (net: number): Stage[] =>
    stages.filter(({ switches }) => switches.some(({ gate, ends }) => gate === net || ends.includes(net)));
  const driversOf = ({ switches }: Stage): Stage[] => switches.flatMap(({ gate }) => stageOf.get(gate) ?? []);
  const [queue, chosen] = [
    new Set(nets.flatMap((net) => stageOf.get(net) ?? readersOf(net))),
    new Set<Stage>(),
  ];
  let room = MOST_DEVICES;
  const admit = (stage: Stage): boolean => {
    if (chosen.has(stage) || stage.switches.length > room) return false;
    room -= stage.switches.length;
    chosen.add(stage);
    return true;
  };
  for (const stage of queue) if (admit(stage)) for (const driver of driversOf(stage)) queue.add(driver);
  if (stages.reduce((sum, { switches }) => sum + switches.length, 0) <= MOST_DEVICES) stages.forEach(admit);

  // From the outputs backwards, so that a loop is cut at its feedback.
  const [ordered, left] = [new Array<Stage>(), new Set(chosen)];
  const visit = (stage: Stage): void => {
    if (!left.delete(stage)) return;
    driversOf(stage).forEach(visit);
    ordered.push(stage);
  };
  const isRead = new Set([...chosen].flatMap(driversOf));
  [...stages.filter((stage) => chosen.has(stage) && !isRead.has(stage)), ...chosen].forEach(visit);
  // A stage that closes a loop goes after the one that it reads.
  const placed = new Set<Stage>();
  while (placed.size < ordered.length) {
    const waiting = ordered.filter((stage) => !placed.has(stage));
    const unmet = (stage: Stage): number => {
      const drivers = driversOf(stage).filter((driver) => driver !== stage && chosen.has(driver));
      return drivers.filter((driver) => !placed.has(driver)).length / stage.switches.length;
    };
    const shares = waiting.map((stage) => unmet(stage) || 0);
    placed.add(waiting[shares.indexOf(Math.min(...shares))]);
  }
  return [...placed];
}

/** `focus` are the nets that matter most. */
export function sheetOf(cell: Cell, structure: Structure, focus: number[], valueLength: number): Sheet {
  const { names, constants, inputs, outputs, switches } = structure.network;
  const [numbers, nets, devices] = [
    new Map<number, number>(),
    new Array<DrawnNet>(),
    new Array<DrawnDevice>(),
  ];
  const [keys, transistors] = [
    new Set(structure.keyNodes),
    new Map(cell.transistors.map((own) => [own.name, own])),
  ];
  const roleOf = (net: number): DrawnNet["role"] => {
    if (constants[net] !== undefined) return constants[net] === 1 ? "high" : "low";
    return inputs.includes(net) ? "input" : outputs.includes(net) ? "output" : "inner";
  };
  const numberOf = (net: number): number =>
    remembered(
      numbers,
      net,
      () => nets.push({ name: names[net], role: roleOf(net), isKey: keys.has(net) }) - 1,
    );
  const deviceOf = ({ name, gate, on, type }: Switch): number => {
    const { model, parameters = [], fingers = [] } = transistors.get(name) ?? {};
    const detail = [model, ...parameters.slice(0, 4), fingers.length > 1 && `(${fingers.length} fingers)`];
    const device: DrawnDevice = {
      name,
      polarity: type === N_TYPE ? "n" : "p",
      gate: numberOf(gate),
      isFolded: (type === N_TYPE) !== (on === 1),
      detail: detail.filter(Boolean).join(" "),
    };
    return devices.push(device) - 1;
  };
  const stages = stagesNear(structure, [...focus, ...outputs.filter((net) => !structure.isSource[net])])
    .map((stage) =>
      stage.switches.filter(isDevice).map((own) => ({
        device: deviceOf(own),
        ends: [numberOf(own.ends[0]), numberOf(own.ends[1])] as [number, number],
      })),
    )
    .filter(({ length }) => length > 0)
    .map((branches) => placeStage(branches, nets, devices, valueLength));
  const total = switches.filter(isDevice).length;
  const notes = [
    devices.length < total &&
      `${formatCount(devices.length)} of ${formatCount(total)} transistors are drawn: the stages nearest to ${focus.length > 0 ? names[focus[0]] : "the outputs"}.`,
    total === 0 && "The cell has no transistors.",
    ...cell.shorts.slice(0, 3).map(([one, other]) => `${names[one]} is shorted to ${names[other]}.`),
  ];
  return { nets, devices, stages, numbers, footnote: notes.filter(Boolean).join(" ") || undefined };
}
