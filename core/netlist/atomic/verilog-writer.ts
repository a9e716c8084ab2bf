/** A network of gates as Verilog: one assignment for each atomic gate. */
import { UniqueNames } from "../../text/names.ts";
import { errorAt } from "../../text/scanner.ts";
import { CONSTANT_NAMES, UNKNOWN } from "../design.ts";
import { INITIAL_STATE_COMMENT, SHORT_DELAY_COMMENT } from "../markers.ts";
import { identifier, legalName, spellExpression } from "../verilog/spelling.ts";
import type { Wiring } from "./model.ts";

export function writeVerilog({ name, nets, inputs, outputs, elements }: Wiring, start: Uint8Array): string {
  const unique = new UniqueNames();
  const claim = (wanted: string): string => unique.claim(legalName(wanted).replace(/^!/, "_"));
  const names = nets.map((net, index) => (index <= UNKNOWN ? net : claim(net)));
  const spell = (net: number): string => CONSTANT_NAMES.at(net) ?? identifier(names[net]);
  const assignments = elements.flatMap((element) => {
    if (element.kind === "module")
      throw errorAt(
        element.span,
        `${element.name} is a module, which Verilog cannot describe`,
        "Export the network as .mnet or .pml.",
      );
    const { type, isInstant } = element;
    const value = spellExpression(type.outputs[0].function, (pin) =>
      spell(element.inputs[type.inputs.indexOf(pin)] ?? element.outputs[0]),
    );
    const assignment = `  assign ${isInstant ? "" : "#1 "}${spell(element.outputs[0])} = ${value};`;
    return isInstant ? [`  // ${SHORT_DELAY_COMMENT}`, assignment] : [assignment];
  });

  // A port has one direction, so an input that is also an output is declared only as the former.
  const ports = new Set([...inputs, ...outputs]);
  const driven = elements.map((element) => element.outputs[0]);
  const declarations = [...ports].map(
    (net, index) => `  ${index < inputs.length ? "input" : "output"} ${spell(net)};`,
  );
  return [
    `module ${identifier(legalName(name))} (${[...ports].map(spell).join(", ")});`,
    ...declarations,
    ...driven.filter((net) => !ports.has(net)).map((net) => `  wire ${spell(net)};`),
    "",
    ...assignments,
    "",
    `  // ${INITIAL_STATE_COMMENT}`,
    `  // ${[...inputs, ...driven].map((net) => (start[net] === 1 ? "" : "!") + names[net]).join(" ")}`,
    "endmodule",
    "",
  ].join("\n");
}
