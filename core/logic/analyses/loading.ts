/**
 * Reads a circuit and lists its faults. The last of each is remembered, since a job's files, and every click on its
 * schematic, need them again.
 */
import type { Context, Source, Warn } from "../../analysis/contract.ts";
import { elaborate, type ElaborationOptions } from "../circuit/elaborate.ts";
import { loadNetlist, type LoadOptions } from "../circuit/load.ts";
import type { Circuit } from "../circuit/model.ts";
import { FaultList, faultModelOf, type FaultOptions } from "../faults/fault-list.ts";
import { readFaultNames } from "../formats/fault-files.ts";

function remembering<Value>(): (key: unknown[], warn: Warn, workOut: (warn: Warn) => Value) => Value {
  let last: { key: unknown[]; value: Value; warnings: string[] } | undefined;
  return (key, warn, workOut) => {
    if (last?.key.length !== key.length || last.key.some((part, index) => part !== key[index])) {
      // Let go of the old one first, so that two large circuits are never held at once.
      last = undefined;
      const warnings: string[] = [];
      last = { key, value: workOut((warning) => warnings.push(warning)), warnings };
    }
    for (const warning of last.warnings) warn(warning);
    return last.value;
  };
}

const rememberCircuit = remembering<Circuit>();
const rememberFaults = remembering<FaultList>();

function keyOf(...roles: Source[][]): unknown[] {
  return roles.flatMap((sources) => [sources.length, ...sources.flatMap(({ name, text }) => [name, text])]);
}

export function circuitOf(
  { netlist, lib }: Record<"netlist" | "lib", Source[]>,
  options: LoadOptions & ElaborationOptions,
  warn: Warn,
): Circuit {
  const key = [options.top, options.flop, options.scan, options.undriven, ...keyOf(netlist, lib)];
  return rememberCircuit(key, warn, (ownWarn) =>
    elaborate(loadNetlist(netlist[0], lib, options), options, ownWarn),
  );
}

export function faultListOf(
  circuit: Circuit,
  { defects, faults }: Record<"defects" | "faults", Source[]>,
  options: FaultOptions,
  { warn, checkpoint }: Context,
): FaultList {
  const key = [circuit, options.model, options.collapse, options.sites, ...keyOf(defects, faults)];
  return rememberFaults(key, warn, (ownWarn) => {
    const model = faultModelOf(circuit, options, defects.at(0));
    const chosen = faults.length > 0 ? readFaultNames(faults[0], new Set(model.names), ownWarn) : undefined;
    return new FaultList(
      model,
      options.collapse === "equiv" ? model.collapse?.(checkpoint) : undefined,
      chosen,
    );
  });
}
