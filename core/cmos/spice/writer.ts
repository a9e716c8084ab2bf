/** Writes a cell as one flat subcircuit that reads back as the same cell. */
import { oneLine } from "../../text/names.ts";
import type { Cell, Transistor } from "../cell.ts";
import { polarityByName, railOf } from "./expansion.ts";

function cardsOf({ nets }: Cell, { fingers, ends, gate, bulk, model, parameters }: Transistor): string[] {
  const rest = [...[ends[0], gate, ends[1], bulk].map((net) => nets[net]), model, ...parameters];
  return fingers.map((name) => [name, ...rest].join(" "));
}

export function writeSubcircuit(cell: Cell, comment: string): string {
  const { name, nets, rails, ports, transistors, shorts } = cell;
  const models = new Map(transistors.map(({ model, polarity }) => [model, polarity]));
  const signals = ports.filter(({ role }) => role !== "rail");
  const joined = [
    ...ports.filter((port) => port.name !== nets[port.net]).map((port) => [port.name, nets[port.net]]),
    ...shorts.map((ends) => ends.map((net) => nets[net])),
  ];
  const namedByFlag = (level: number): string[] =>
    nets.filter((own, net) => rails[net] === level && railOf(own, { vdd: [], gnd: [] }) !== level);
  return [
    `* ${oneLine(comment)}`,
    ...["GND", "VDD"].flatMap((word, level) =>
      namedByFlag(level).length > 0 ? `*.${word} ${namedByFlag(level).join(" ")}` : [],
    ),
    // A .model card would hide the foundry's own, so there is one only where the name does not tell the polarity.
    ...[...models]
      .filter(([model, polarity]) => polarityByName(model) !== polarity)
      .map(([model, polarity]) => `.model ${model} ${polarity}mos`),
    `.subckt ${[name, ...ports.map((port) => port.name)].join(" ")}`,
    `*.PININFO ${signals.map((port) => `${port.name}:${port.role === "input" ? "I" : "O"}`).join(" ")}`,
    ...transistors.flatMap((transistor) => cardsOf(cell, transistor)),
    ...joined.map((ends, place) => `R${place} ${ends.join(" ")} 0`),
    `.ends ${name}`,
    "",
  ].join("\n");
}
