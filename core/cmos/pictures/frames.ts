/** What the drawn nets and devices of a cell carry at one moment, in either model. */
import type { NetState, TransistorFrame, TransistorPane } from "../../analysis/transistors.ts";
import type { Cell } from "../cell.ts";
import { valueOfSet } from "../charge/stage-table.ts";
import type { Fault } from "../network/faults.ts";
import { circuitOf, flood, isFight } from "../network/flooding.ts";
import { type Structure, X } from "../network/network.ts";
import { FLOATING, UNRELIABLE } from "../strict/excitation.ts";
import type { Sheet } from "./sheet.ts";

const DIGITS = ["0", "1", "X"] as const;

/** `values` has a value for each source and state node. The strict model gives its `excitation` too. */
export type Framer = (values: Uint8Array, excitation?: Uint8Array) => TransistorFrame;

export function framerOf(sheet: Sheet, structure: Structure): Framer {
  const { isSource, isState, network, keyNodes } = structure;
  const stages = structure.stages
    .filter(({ nodes }) => nodes.some((net) => sheet.numbers.has(net)))
    .map((stage) => ({ nodes: stage.nodes, ...circuitOf(structure, stage) }));
  const byName = new Map(network.switches.map((own) => [own.name, own]));
  const keys = new Set(keyNodes);
  return (values, excitation) => {
    const reached = new Map<number, [sure: number, possible: number]>();
    for (const { nodes, circuit, signals } of stages) {
      const levels = signals.map((net) => values[net]);
      const sure = flood(circuit, levels, ({ gate, on }) => levels[gate] === on);
      const possible = flood(circuit, levels, ({ gate, on }) => levels[gate] !== 1 - on);
      nodes.forEach((net, node) =>
        reached.set(net, [sure.reached[sure.roots[node]], possible.reached[possible.roots[node]]]),
      );
    }
    const nets = [...sheet.numbers.keys()].map((net): TransistorFrame["nets"][number] => {
      const level = DIGITS[values[net]];
      if (isSource[net]) return { state: level, level, text: level };
      const [sure, possible] = reached.get(net) ?? [0, 0];
      if (excitation && reached.has(net)) {
        const value = excitation[net];
        const state: NetState = isFight(sure)
          ? "fight"
          : value === FLOATING
            ? isState[net]
              ? "held"
              : "idle"
            : DIGITS[value];
        const word =
          value === FLOATING
            ? "floats"
            : value === UNRELIABLE
              ? isFight(sure)
                ? "fight"
                : "weak"
              : String(value);
        return { state, level, text: keys.has(net) && value !== values[net] ? `${level}→${word}` : word };
      }
      if (isFight(sure)) return { state: "fight", level, text: "fight" };
      if (possible === 0)
        return isState[net]
          ? { state: "held", level, text: `held ${level}` }
          : { state: "idle", level, text: "floats" };
      const state = DIGITS[isState[net] ? values[net] : sure === 0 ? X : valueOfSet(possible)];
      return { state, level, text: state };
    });
    const devices = sheet.devices.map(({ name }) => {
      const own = byName.get(name);
      return !own ? "0" : values[own.gate] === X ? "X" : Number(values[own.gate] === own.on);
    });
    return { nets, devices: devices.join("") };
  };
}

export function labelOf(fault: Fault): string {
  switch (fault.kind) {
    case "open":
    case "on":
      return `stuck ${fault.kind}`;
    case "input":
    case "node":
      return `stuck at ${fault.level}`;
    case "key":
      return `gates at ${fault.level}`;
    case "bridge":
      return "bridged";
  }
}

export function netsOf(cell: Cell, fault: Fault): number[] {
  if ("transistor" in fault)
    return cell.transistors.find(({ name }) => name === fault.transistor)?.ends ?? [];
  return fault.kind === "bridge" ? fault.nets : [fault.net];
}

export function flawsOf({ devices, numbers }: Sheet, cell: Cell, fault: Fault): TransistorPane["flaws"] {
  const text = labelOf(fault);
  return "transistor" in fault
    ? [{ device: devices.findIndex(({ name }) => name === fault.transistor), text }]
    : netsOf(cell, fault).map((net) => ({ net: numbers.get(net) ?? -1, text }));
}
