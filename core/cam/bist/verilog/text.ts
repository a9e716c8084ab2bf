/** Pieces that the written modules share. */
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import type { Cam } from "../../model.ts";
import { addressWidth, requestsOf, widthsOf } from "../ports.ts";

export type Bus = [name: string, bits: number];

/** Lines, of which those that are false are left out. */
export type Lines = (string | false | undefined | Lines)[];

function flatten(lines: Lines): string[] {
  return lines.flatMap((line) =>
    Array.isArray(line) ? flatten(line) : typeof line === "string" ? line.split("\n") : [],
  );
}

export function indented(...lines: Lines): string[] {
  return flatten(lines).map((line) => line && `  ${line}`);
}

export function block(head: string, ...body: Lines): string[] {
  return [`${head} begin`, ...indented(body), "end"];
}

export function textOf(...lines: Lines): string {
  return `${flatten(lines).join("\n")}\n`;
}

export function declared(kind: string, buses: Bus[]): string[] {
  return buses.map(([name, bits]) => `${kind} ${bits > 1 ? `[${bits - 1}:0] ` : ""}${name}`);
}

export function statements(lines: string[]): string[] {
  return lines.map((line) => `${line};`);
}

export function moduleOf(name: string, ports: string[], ...body: Lines): string[] {
  return [`module ${name} (`, ...indented(ports.join(",\n")), ");", ...indented(body), "endmodule"];
}

/** A port is joined to the net of its own name, unless `nets` gives another. */
export function instance(
  module: string,
  name: string,
  ports: string[],
  nets: Record<string, string> = {},
): string[] {
  return [
    `${module} ${name} (`,
    ...indented(ports.map((port) => `.${port}(${nets[port] ?? port})`).join(",\n")),
    ");",
  ];
}

export function namesOf(...buses: Bus[][]): string[] {
  return buses.flat().map(([name]) => name);
}

export function outputsOf({ outputs }: Circuit): Bus[] {
  return [...outputs].map(([name, { bits }]) => [name, bits]);
}

export function requestBuses(cam: Cam, ports: number, prefix = "cam"): Bus[] {
  return requestsOf(cam).map(([name, bits]) => [`${prefix}_${name}`, ports * bits]);
}

export function responseBuses(cam: Cam, ports: number, prefix: "out" | "expected" | "checked"): Bus[] {
  const part = prefix === "checked" ? "checked" : "value";
  return cam.observe.map((output) => [`${prefix}_${output}`, ports * widthsOf(cam, output)[part]]);
}

/** The share of a bus that belongs to the port numbered by the variable `port`. */
export function ofPort([name, bits]: Bus, ports: number): string {
  if (ports === 1) return name;
  return bits === ports ? `${name}[port]` : `${name}[port*${bits / ports} +: ${bits / ports}]`;
}

/** Looks up `ofPort` by name. */
export function portReader(buses: Bus[], ports: number): (name: string) => string {
  const widths = new Map(buses);
  return (name) => ofPort([name, widths.get(name) as number], ports);
}

export function sizeParameters(cam: Cam, ports: number): string {
  return `localparam WORDS = ${cam.words}, BITS = ${cam.bits}, ADDRESS_BITS = ${addressWidth(cam)}, PORTS = ${ports};`;
}

/** Counts `word` from the address that wins to the one that loses. */
export function inPriority({ priority }: Cam): string {
  return priority === "low" ? EACH_WORD : "for (word = WORDS - 1; word >= 0; word = word - 1)";
}

export const EACH_WORD = "for (word = 0; word < WORDS; word = word + 1)";
export const EACH_PORT = "for (port = 0; port < PORTS; port = port + 1)";
export const EVEN_WORDS = "localparam [WORDS-1:0] EVEN_WORDS = {(WORDS + 1) / 2{2'b01}};";

/** Synthesis tools define SYNTHESIS, so they can be given the whole folder. */
export function forSimulation(...lines: Lines): Lines {
  return ["`ifndef SYNTHESIS", lines, "`endif"];
}
