/** The built-in faults of the logic round the array. */
import { range } from "../../engines/combinatorics.ts";
import type { Level, StuckGate } from "../engine/behaviour.ts";
import { addressBits } from "../model.ts";
import { LEVELS, siteType } from "./cell-faults.ts";
import { type Design, EACH, type FaultType, type ListedFamily, WHOLE } from "./model.ts";

export function decoderFaults({ cam }: Design): FaultType[] {
  return LEVELS.map((level) => ({
    name: `addr-sa${level}`,
    families: [
      {
        count: addressBits(cam.words),
        site: (bit: number) => `a${bit}`,
        behaviour: (bit: number) => ({ decoder: { bit, level } }),
      },
    ],
  }));
}

function stuckInput(name: string, gate: StuckGate["gate"], level: Level): FaultType {
  return siteType(`${name}-sa${level}`, EACH, WHOLE, ([word]) => ({ gate: { gate, word, level } }));
}

function stuckOutputs(gate: "hit" | "error"): FaultType[] {
  return LEVELS.map((level) =>
    siteType(`${gate}-sa${level}`, WHOLE, WHOLE, () => ({ gate: { gate, level } })),
  );
}

export function detectorFaults(): FaultType[] {
  const inputs = (["any", "all"] as const).flatMap((gate) =>
    LEVELS.map((level) => stuckInput(gate, gate, level)),
  );
  return [...inputs, ...stuckOutputs("error")];
}

export function hitFaults(): FaultType[] {
  return [stuckInput("hitin", "hit", 0), ...stuckOutputs("hit")];
}

export function prefixFaults(design: Design): FaultType[] {
  const logic = design.prefixLogic();
  const { names, inputs, gates, faultyNets, faultyGates, pinLevels } = logic;
  const pins = faultyGates.flatMap((gate) => gates[gate].pins.map((_, pin) => ({ net: inputs + gate, pin })));
  const nets = (level: Level): ListedFamily => ({
    count: faultyNets.length,
    site: (index) => names[faultyNets[index]],
    behaviour: (index) => ({ prefix: { logic, net: faultyNets[index], level } }),
  });
  const ofPins = (level: Level): ListedFamily => ({
    count: pinLevels.includes(level) ? pins.length : 0,
    site: (index) => `${names[pins[index].net]}.${pins[index].pin}`,
    behaviour: (index) => ({ prefix: { logic, ...pins[index], level } }),
  });
  return [
    ...LEVELS.map((level) => ({ name: `net-sa${level}`, families: [nets(level)] })),
    ...LEVELS.map((level) => ({ name: `pin-sa${level}`, families: [ofPins(level)] })),
  ];
}

export function encoderFaults({ cam }: Design): FaultType[] {
  const gates = [...range(addressBits(cam.words)), "v" as const];
  const nameOf = (gate: number | "v"): string => (gate === "v" ? gate : `a${gate}`);
  const inputsOf = (gate: number | "v"): ListedFamily => {
    // The words whose address has this bit come in blocks, with as many between.
    const block = gate === "v" ? cam.words : 2 ** gate;
    const wordAt = (index: number): number =>
      gate === "v" ? index : index + (Math.floor(index / block) + 1) * block;
    const count =
      gate === "v"
        ? block
        : Math.floor(cam.words / (2 * block)) * block + Math.max(0, (cam.words % (2 * block)) - block);
    return {
      count,
      site: (index) => `${nameOf(gate)}:w${wordAt(index)}`,
      behaviour: (index) => ({ gate: { gate, word: wordAt(index), level: 0 } }),
    };
  };
  const outputs = LEVELS.map((level): FaultType => ({
    name: `enc-sa${level}`,
    families: [
      {
        count: gates.length,
        site: (index: number) => nameOf(gates[index]),
        behaviour: (index: number) => ({ gate: { gate: gates[index], level } }),
      },
    ],
  }));
  return [...outputs, { name: "encin-sa0", families: gates.map(inputsOf) }];
}
