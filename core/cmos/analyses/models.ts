/** Extracted functions as Verilog and BLIF. */
import type { Warn } from "../../analysis/contract.ts";
import { listSome, plural } from "../../analysis/format.ts";
import { identifier, spellExpression } from "../../netlist/verilog/spelling.ts";
import { UniqueNames } from "../../text/names.ts";
import type { CellKind } from "../behaviour/extraction.ts";
import { cubesOf, expressionOf } from "../behaviour/minimising.ts";
import type { ExtractedCell, ExtractResult } from "./results.ts";

type Named = [name: string, cell: ExtractedCell];

function written(
  { cells }: ExtractResult,
  kinds: CellKind[],
  comment: string,
  write: (cell: Named) => string[],
  warn: Warn,
): string {
  const all = Object.entries(cells);
  const others = all.filter(([, { kind }]) => !kinds.includes(kind));
  if (others.length > 0)
    warn(
      `Only ${kinds.join(" and ")} cells are written, which leaves out ${plural(others.length, "cell")}: ${listSome(
        others.map(([name]) => name),
        3,
      )}.`,
    );
  return all
    .flatMap((cell) => [
      ...(kinds.includes(cell[1].kind)
        ? write(cell)
        : [`${comment} ${cell[0]} is ${cell[1].kind}, and is left out.`]),
      "",
    ])
    .join("\n");
}

function moduleOf([name, { inputs, outputs, truth }]: Named): string[] {
  const ports = [
    ...inputs.map((port) => `input ${identifier(port)}`),
    ...outputs.map((port) => `output ${identifier(port)}`),
  ];
  const assignments = Object.entries(truth).map(([port, column]) => {
    const value = spellExpression(expressionOf(column, inputs, "1", "0", "Z"), identifier);
    const floats = column.includes("Z")
      ? spellExpression(expressionOf(column, inputs, "Z", "01"), identifier)
      : undefined;
    return `  assign ${identifier(port)} = ${floats ? `(${floats}) ? 1'bz : (${value})` : value};`;
  });
  return [`module ${identifier(name)} (${ports.join(", ")});`, ...assignments, "endmodule"];
}

function modelOf([name, { inputs, outputs, truth }]: Named): string[] {
  // In BLIF a # begins a comment, and a backslash joins lines.
  const names = new UniqueNames();
  const [ins, outs] = [inputs, outputs].map((ports) =>
    ports.map((port) => names.claim(port.replace(/[#\\]/g, "_"))),
  );
  const covers = outputs.flatMap((port, place) => [
    [".names", ...ins, outs[place]].join(" "),
    ...cubesOf(truth[port], "1").map((cube) => `${cube} 1`.trim()),
  ]);
  return [
    `.model ${name.replace(/[#\\]/g, "_")}`,
    ...(ins.length > 0 ? [`.inputs ${ins.join(" ")}`] : []),
    `.outputs ${outs.join(" ")}`,
    ...covers,
    ".end",
  ];
}

export function verilogOf(result: ExtractResult, warn: Warn): string {
  return written(result, ["combinational", "tristate"], "//", moduleOf, warn);
}

export function blifOf(result: ExtractResult, warn: Warn): string {
  return written(result, ["combinational"], "#", modelOf, warn);
}
