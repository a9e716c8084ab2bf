import { readFileSync } from "node:fs";
import { join } from "node:path";
import { executeHere, resultHere } from "../../support/analyse.ts";
import { ROOT } from "../../support/command.ts";

export const example = (path) => readFileSync(join(ROOT, "examples", path), "utf8");

/** The texts among the flags become files, named as errors print them. */
function request(verb, spice, { lib, against, vectors, ...options }) {
  const files = { ...(typeof spice === "string" ? { "a.sp": spice } : spice), "a.lib": lib, "b.sp": against };
  const inputs = {
    netlist: "a.sp",
    ...(vectors && { vectors }),
    ...(lib && { lib: "a.lib" }),
    ...(against && { against: "b.sp" }),
  };
  return [`cmos ${verb}`, inputs, options, files];
}

/** `spice` is a text, or several by file name, of which `a.sp` is the one given. */
export const cmos = (verb, spice, flags = {}) => resultHere(...request(verb, spice, flags));

/** With the verdict, the warnings and the files. */
export const executed = (verb, spice, flags = {}, outputs = {}) =>
  executeHere(...request(verb, spice, flags), outputs);

export const INVERTER = ".subckt inv A Y VDD VSS\nMP Y A VDD VDD pmos\nMN Y A VSS VSS nmos\n.ends\n";

/** A subcircuit `top` with these signal ports, and with rails. */
export const top = (ports, ...lines) => `.subckt top ${ports} VDD VSS\n${lines.join("\n")}\n.ends\n`;
