/** A fault for each defect that a table lists, in each gate of its type. */
import { inputError } from "../../analysis/errors.ts";
import type { CellType } from "../../netlist/cells.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import type { Cell, Circuit } from "../circuit/model.ts";
import type { JointForce } from "../network/frame.ts";
import type { DefectRule, DefectTable, PinValues } from "./defects.ts";
import { type FaultModel, perType } from "./model.ts";
import type { Sites } from "./sites.ts";

type IndexedValues = [pin: number, value: boolean][];

/** With pins by their index in the type. */
interface BoundRule {
  forces: JointForce;
  before: IndexedValues;
  when: IndexedValues;
}

/** Exactly, or failing that in any letter case. */
function indexOfName(name: string, names: string[]): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
}

function bind(
  { forces, before = [], when, line }: DefectRule,
  { name, inputs, outputs }: CellType,
): BoundRule {
  const indexed = (values: PinValues, pins: string[], side: string): IndexedValues =>
    values.map(([pin, value]) => {
      const index = indexOfName(pin, pins);
      if (index >= 0) return [index, value];
      throw line.error(
        Math.max(0, line.text.indexOf(`${pin}=`)),
        pin.length,
        `${name} has no ${side} pin "${pin}"`,
        `It has ${pins.join(", ")}.`,
      );
    });
  return {
    forces: indexed(
      forces,
      outputs.map(({ pin }) => pin),
      "output",
    ).sort(([one], [other]) => one - other),
    before: indexed(before, inputs, "input"),
    when: indexed(when, inputs, "input"),
  };
}

function connected(forces: JointForce, { outputs }: Cell): JointForce {
  return forces.filter(([output]) => outputs[output] !== UNCONNECTED);
}

export function tableFaults({ gates }: Circuit, sites: Sites, table: DefectTable): FaultModel {
  const listedTypes = [...table.keys()];
  const defectsOf = perType(({ type }) =>
    [...(table.get(listedTypes[indexOfName(type.name, listedTypes)]) ?? [])].map(([name, rules]) => ({
      name,
      rules: rules.map((rule) => bind(rule, type)),
    })),
  );
  const faults = gates.flatMap((gate) => defectsOf(gate).map((defect) => ({ gate, defect })));
  if (faults.length === 0) {
    const types = [...new Set(gates.map(({ type }) => type.name))].sort();
    throw inputError(
      "The defect table has no defect of any gate in this circuit.",
      `Its gates are of the types ${types.join(", ")}.`,
    );
  }
  const jointForcesOf = perType((gate) => {
    const joint = defectsOf(gate).flatMap(({ rules }) => rules.filter(({ forces }) => forces.length > 1));
    return [...new Map(joint.map(({ forces }) => [String(forces), forces])).values()];
  });
  const allRules = [...table.values()].flatMap((defects) => [...defects.values()].flat());
  return {
    sites,
    jointForcesOf,
    vectors: allRules.some(({ before }) => before) ? 2 : 1,
    names: faults.map(({ gate, defect }) => `${gate.name}.${defect.name}:defect`),
    placeOf: (fault) => ({ cell: faults[fault].gate }),

    ruleWriter:
      ({ before: first, frame }, rules) =>
      (fault) => {
        const { gate, defect } = faults[fault];
        for (const { forces, before, when } of defect.rules) {
          const effective = connected(forces, gate);
          if (effective.length === 0) continue;
          const [[output, value]] = effective;
          if (effective.length === 1) rules.beginForcing(frame.nets[gate.outputs[output]] ^ Number(value));
          else {
            const trigger = jointForcesOf(gate).findIndex((joint) => String(joint) === String(forces));
            rules.beginForcing((frame.triggers.get(gate) as number[])[trigger] ^ 1);
          }
          for (const [pin, wanted] of before) rules.require(first.nets[gate.inputs[pin]] ^ Number(!wanted));
          for (const [pin, wanted] of when) rules.require(frame.nets[gate.inputs[pin]] ^ Number(!wanted));
        }
      },
  };
}
