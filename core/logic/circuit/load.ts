/** Reads a netlist with its libraries, as fault testing sees it. */
import type { Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { CLOCKED_FLIP_FLOP, type CellType } from "../../netlist/cells.ts";
import { type Design, instantiatedTypes, type Module, refuseInoutPorts } from "../../netlist/design.ts";
import { readDesign } from "../../netlist/documents.ts";
import { type CellBinding, flatten, type FlatNetlist } from "../../netlist/flatten.ts";
import { readLibrary } from "../../netlist/library.ts";
import { yosysCell } from "../../netlist/yosys-cells.ts";
import { errorAt } from "../../text/scanner.ts";

export interface LoadOptions {
  top?: string;
  /** Any number of `MODULE:CLOCK,Q,D`, with blanks between. */
  flop?: string;
}

export interface LoadedNetlist extends FlatNetlist {
  /** The library cells that its file instantiates and does not define. */
  undefinedCells: CellType[];
}

const ADVICE =
  "Synthesise the design to gates, and in Yosys write it with write_verilog -noexpr. --flop can stand in for a flip-flop's module.";

function readFlops(text: string, { modules }: Design, used: Set<string>): Map<string, CellBinding> {
  const entries = (text.match(/\S+/g) ?? []).map((entry): [string, CellBinding] => {
    const [, name, ...pins] = /^(.+):([^,:]+),([^,]+),([^,]+)$/.exec(entry) ?? [];
    if (name === undefined || new Set(pins).size < 3)
      throw inputError(`--flop: "${entry}" is not MODULE:CLOCK,Q,D.`);
    if (!used.has(name))
      throw inputError(`--flop: there is no instance of "${name}".`, didYouMean(name, used));
    const ports = modules.find((module) => module.name === name)?.ports.map((port) => port.name) ?? pins;
    const stranger = pins.find((pin) => !ports.includes(pin));
    if (stranger)
      throw inputError(`--flop: ${name} has no port "${stranger}".`, `Its ports are ${ports.join(", ")}.`);
    const [clock, output, data] = pins;
    return [
      name,
      {
        type: CLOCKED_FLIP_FLOP,
        pinNames: new Map(Object.entries({ C: clock, Q: output, D: data })),
        order: ports,
      },
    ];
  });
  return new Map(entries);
}

function checkModule({ items, ports }: Module): void {
  refuseInoutPorts(ports);
  const names = new Set<string>();
  for (const item of items) {
    // Only a name of its own: a gate named after its net is a second driver, and is reported as that.
    const isNamed = item.kind === "instance" ? item.name !== "" : item.kind === "cell" && item.isNamed;
    if (!isNamed || !("name" in item)) continue;
    if (names.has(item.name)) throw errorAt(item.span, `two instances are named ${item.name}`);
    names.add(item.name);
  }
}

export function loadNetlist(
  netlist: Source,
  libraries: Source[],
  { top, flop = "" }: LoadOptions,
): LoadedNetlist {
  const design = readDesign(netlist);
  const library = readLibrary(libraries);
  const used = instantiatedTypes(design);
  const flops = readFlops(flop, design, used);
  const builtIn = new Map<string, CellType | undefined>();
  const bind = (name: string, module: Module | undefined): CellBinding | undefined => {
    if (flops.has(name)) return flops.get(name);
    if (!builtIn.has(name)) builtIn.set(name, yosysCell(name));
    const type = library.get(name) ?? builtIn.get(name);
    // A module with a body is the user's own definition; an empty one only declares the cell's ports.
    return type && !module?.items.length
      ? { type, order: module?.ports.map((port) => port.name) }
      : undefined;
  };
  const flat = flatten(design, { top, separator: "/", bind, knownCells: library.keys(), advice: ADVICE });
  new Set(flat.scopes.map(({ module }) => module)).forEach(checkModule);
  for (const { name } of design.modules) used.delete(name);
  return { ...flat, undefinedCells: [...used].flatMap((name) => library.get(name) ?? yosysCell(name) ?? []) };
}
