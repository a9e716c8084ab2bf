/** A network, with its delay model spelt out, as `.mnet`. */
import type { Gate } from "../../netlist/atomic/model.ts";
import { ONE, UNKNOWN } from "../../netlist/design.ts";
import { oneLine, UniqueNames } from "../../text/names.ts";
import { SELF, spellFunction, spellName } from "../network/mnet-syntax.ts";
import { holdsState, type Network } from "../network/model.ts";
import { type ModuleType, MUTEX } from "../network/module-type.ts";

function spellNet({ nets }: Network, net: number): string {
  return net <= UNKNOWN ? String(Number(net === ONE)) : spellName(nets[net]);
}

export function spellGate(network: Network, { type, inputs }: Gate): string {
  return spellFunction(type.outputs[0].function, (pin) =>
    pin === type.self ? SELF : spellNet(network, inputs[type.inputs.indexOf(pin)]),
  );
}

function line(...words: string[]): string {
  return words.filter(Boolean).join(" ");
}

function typeLines(name: string, { inputs, outputs, states }: ModuleType): string[] {
  const rows = states.flatMap((state) =>
    state.rows.map(({ mask, bits, next }) => {
      const pattern = inputs.map((_, pin) => ((mask >> pin) & 1 ? (bits >> pin) & 1 : "-")).join("");
      return line(
        spellName(state.name),
        pattern,
        "->",
        ...next.map((target) => spellName(states[target].name)),
      );
    }),
  );
  const body = [
    ...states.map((state) => line("state", spellName(state.name), state.outputs.join(""))),
    ...rows,
  ];
  return [
    line("type", name, ...inputs.map(spellName), ":", ...outputs.map(spellName)),
    ...body.map((text) => `  ${text}`),
    "end",
  ];
}

export function writeMnet(network: Network): string {
  const { elements, inputs, outputs, start } = network;
  const spell = (nets: number[]): string => nets.map((net) => spellNet(network, net)).join(" ");
  const names = new UniqueNames([MUTEX.name]);
  const types = new Set(
    elements.flatMap((element) =>
      element.kind === "module" && element.type !== MUTEX ? [element.type] : [],
    ),
  );
  const typeNames = new Map([...types].map((type) => [type, spellName(names.claim(type.name))]));
  const values = elements.filter(holdsState).map((element) => {
    const value =
      element.kind === "gate"
        ? start[element.outputs[0]]
        : spellName(element.type.states[element.start].name);
    return `${spellName(element.name)}=${value}`;
  });
  return [
    `# ${oneLine(network.name)}`,
    ...(inputs.length > 0 ? [line("input", spell(inputs))] : []),
    ...(outputs.length > 0 ? [line("output", spell(outputs))] : []),
    ...[...typeNames].flatMap(([type, name]) => typeLines(name, type)),
    ...elements.map((element) =>
      element.kind === "gate"
        ? line(
            element.isInstant ? "instant" : "gate",
            spellName(element.name),
            "=",
            spellGate(network, element),
          )
        : line(
            "module",
            spellName(element.name),
            typeNames.get(element.type) ?? MUTEX.name,
            spell(element.inputs),
            ":",
            spell(element.outputs),
          ),
    ),
    line("init", ...inputs.map((net) => `${spell([net])}=${start[net]}`), values.join(" ")),
    "",
  ].join("\n");
}
