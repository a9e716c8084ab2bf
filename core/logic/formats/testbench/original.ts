/**
 * Connects the user's own Verilog. States are loaded in parallel: the bench forces each flip-flop's outputs, and works
 * out its next state from its pins. That needs no scan chain, and nothing of a vendor's model but its ports.
 */
import { flipFlopFunctions } from "../../../netlist/cells.ts";
import { UNKNOWN } from "../../../netlist/design.ts";
import type { Expression } from "../../../netlist/expression.ts";
import { type FlatNetlist, type Scope, UNCONNECTED } from "../../../netlist/flatten.ts";
import { identifier, spellExpression } from "../../../netlist/verilog/spelling.ts";
import { errorAt } from "../../../text/scanner.ts";
import type { LoadedNetlist } from "../../circuit/load.ts";
import type { Cell } from "../../circuit/model.ts";
import type { Layout } from "../../patterns/layout.ts";
import { cellModel } from "./cell-models.ts";
import { type Device, instantiation, OWN_MODELS } from "./device.ts";

/** The hierarchical names of a flip-flop's pins. A register's are those of its nets. */
interface Access {
  pin: (name: string) => string;
  isRegister: boolean;
}

function pathOf(scope: Scope, name: string): string {
  const path = [name];
  for (let inner = scope; inner.parent; inner = inner.parent)
    path.unshift(identifier(inner.instance as string));
  return ["dut", ...path].join(".");
}

function netIn(scope: Scope, net: number): string {
  const { netNames, busBits } = scope.module;
  const name = netNames[net];
  if (net <= UNKNOWN) return name;
  const cut = busBits.has(net) ? name.lastIndexOf("[") : name.length;
  return pathOf(scope, identifier(name.slice(0, cut).replace(/^\\(?=.*\]$)/, "")) + name.slice(cut));
}

function accessesOf({ scopes }: FlatNetlist, flipFlops: Cell[]): Access[] {
  const wanted = new Map(flipFlops.map((cell) => [cell.name, cell]));
  const found = new Map<Cell, Access>();
  for (const scope of scopes) {
    for (const item of scope.module.items) {
      const cell = "name" in item && wanted.get(scope.prefix + item.name);
      if (!cell) continue;
      if (item.kind === "instance") {
        const pin = (name: string): string =>
          pathOf(scope, `${identifier(item.name)}.${identifier(cell.pinNames?.get(name) ?? name)}`);
        found.set(cell, { pin, isRegister: false });
      } else if (item.type.flipFlop) {
        const pin = (name: string): string =>
          netIn(scope, item.inputs[item.type.inputs.indexOf(name)] ?? item.outputs[0]);
        found.set(cell, { pin, isRegister: true });
      }
    }
  }
  return flipFlops.map((cell) => {
    const access = found.get(cell);
    if (!access) throw errorAt(cell.span, "a test bench cannot reach a flip-flop whose instance has no name");
    return access;
  });
}

function flipFlopWiring({ circuit, scan }: Layout, flat: FlatNetlist, isExact: boolean): string[] {
  const { inputs, outputs, flipFlops } = circuit;
  return accessesOf(flat, flipFlops).flatMap(({ pin, isRegister }, index) => {
    const { type, outputs: driven } = flipFlops[index];
    const { outputs: shown, next } = flipFlopFunctions(type, scan === "none");
    const spell = (expression: Expression): string =>
      spellExpression(
        expression,
        (name) => (type.inputs.includes(name) ? pin(name) : `columns[${inputs.length + index}]`),
        isExact,
      );
    const loads = type.outputs.flatMap((output, place) => {
      const [wire, target] = [`state_${index}_${place}`, pin(output.pin)];
      // A bit of a register cannot be forced, so it is put back whenever it changes.
      const hold = isRegister
        ? `always @(${wire} or ${target}) ${target} = ${wire};`
        : `initial force ${target} = ${wire};`;
      return driven[place] === UNCONNECTED ? [] : [`wire ${wire} = ${spell(shown[place])};`, hold];
    });
    return [...loads, `assign observed[${outputs.length + index}] = ${spell(next)};`];
  });
}

/** Gives each undriven net the value that was assumed for it. */
function undrivenWiring({ circuit }: Layout, { scopes }: FlatNetlist): string[] {
  const open = new Set(
    circuit.nets.flatMap(({ constant }, net) =>
      net > UNKNOWN && constant !== undefined && constant !== "x" ? [net] : [],
    ),
  );
  return scopes.flatMap((scope) =>
    scope.nets.flatMap((net, local) =>
      open.delete(net) ? [`initial force ${netIn(scope, local)} = 1'b${circuit.nets[net].constant};`] : [],
    ),
  );
}

export function originalDevice(layout: Layout, flat: LoadedNetlist, isExact: boolean): Device {
  const { top, netNames, undefinedCells } = flat;
  const columns = new Map(layout.circuit.inputs.map(({ name }, index) => [name, `columns[${index}]`]));
  let observed = 0;
  const connections = top.ports.map(({ name, direction, nets }) => {
    const bits = nets.map((net) =>
      direction === "input" ? (columns.get(netNames[net]) ?? "1'b0") : `observed[${observed++}]`,
    );
    return `.${identifier(name)}(${bits.length === 1 ? bits[0] : `{${bits.join(", ")}}`})`;
  });
  const models = `It holds models of the library cells; to use others, define ${OWN_MODELS}.`;
  return {
    usage: [
      "Compile it together with the netlist. Of a flip-flop's module only the ports matter, so any model will do.",
      ...(undefinedCells.length > 0 ? [models] : []),
    ],
    wiring: [
      ...instantiation(identifier(top.name), connections),
      ...flipFlopWiring(layout, flat, isExact),
      ...undrivenWiring(layout, flat),
    ],
    modules: undefinedCells.flatMap((type) => cellModel(type, isExact)),
  };
}
