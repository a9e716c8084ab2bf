/**
 * A network under single moves as Promela, for SPIN. Each move is one indivisible step that asserts that it disables no
 * other, so SPIN stores the same states and checks quasi semi-modularity. A stable state is an invalid end state to it.
 */
import { groupBy } from "../../engines/combinatorics.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { driversOf, type Gate } from "../../netlist/atomic/model.ts";
import type { Expression } from "../../netlist/expression.ts";
import { UniqueNames } from "../../text/names.ts";
import type { Machine } from "../machine/machine.ts";
import type { Element } from "../network/model.ts";

const OPERATORS = { and: " && ", or: " || ", xor: " ^ " };

function spell(expression: Expression, operand: (name: string) => string): string {
  if (expression.kind === "constant") return String(Number(expression.value));
  if (expression.kind === "variable") return operand(expression.name);
  // `!!` is an operator of its own.
  if (expression.kind === "not") return `(!${spell(expression.operand, operand)})`;
  return `(${expression.operands.map((part) => spell(part, operand)).join(OPERATORS[expression.kind])})`;
}

function typeFor(values: number): string {
  return values <= 2 ? "bit" : values <= 256 ? "byte" : "int";
}

export function writePromela(machine: Machine): string {
  const { network, variables, initial } = machine;
  const [drivers, unique] = [driversOf(network), new UniqueNames()];
  // The prefix keeps a name apart from the words of Promela and of C.
  const names = new Map(
    network.elements.map((element) => [
      element,
      unique.claim(`v_${element.name.replace(/\W/g, "_").slice(0, 60)}`),
    ]),
  );
  const nameOf = (element: Element): string => names.get(element) as string;
  const netCode = (net: number): string => {
    const element = network.elements.at(drivers[net] < 0 ? Infinity : drivers[net]);
    if (element?.kind !== "module") return element ? nameOf(element) : String(network.start[net]);
    const pin = element.outputs.indexOf(net);
    const high = element.type.states.flatMap(({ outputs }, state) =>
      outputs[pin] ? [`${nameOf(element)} == ${state}`] : [],
    );
    return `(${high.join(" || ") || "0"})`;
  };
  const gateCode = ({ type, inputs, outputs }: Gate): string =>
    spell(type.outputs[0].function, (pin) => netCode(inputs[type.inputs.indexOf(pin)] ?? outputs[0]));

  const moves = variables.map(({ element }) => {
    const name = nameOf(element);
    if (element.kind === "gate")
      return [{ guard: `(${gateCode(element)} != ${name})`, action: `${name} = 1 - ${name}` }];
    const rows = element.type.states.flatMap(({ rows: own }, state) =>
      own.flatMap(({ mask, bits, next }) => {
        const tests = element.inputs.flatMap((net, pin) =>
          (mask >> pin) & 1 ? [`${netCode(net)} == ${(bits >> pin) & 1}`] : [],
        );
        return next.map((target) => ({ target, condition: [`${name} == ${state}`, ...tests].join(" && ") }));
      }),
    );
    return [...groupBy(rows, ({ target }) => target)].map(([target, alike]) => ({
      guard: `(${alike.map(({ condition }) => condition).join(" || ")})`,
      action: `${name} = ${target}`,
    }));
  });

  let mostWatched = 1;
  const options = variables.flatMap(({ element }, variable) => {
    const watched = machine.reads.flatMap((read, reader) => (read.includes(variable) ? moves[reader] : []));
    const changed = new Set(element.outputs);
    const updates = network.instants.filter(
      (gate) => gate.inputs.some((net) => changed.has(net)) && changed.add(gate.outputs[0]),
    );
    mostWatched = Math.max(mostWatched, watched.length);
    return moves[variable].flatMap(({ guard, action }) => {
      const statements = [
        ...watched.map((move, index) => `was[${index}] = ${move.guard}`),
        action,
        ...updates.map((gate) => `${nameOf(gate)} = ${gateCode(gate)}`),
        ...watched.map((move, index) => `assert(!was[${index}] || ${move.guard})`),
      ];
      return [
        `  :: d_step { ${guard} ->`,
        ...statements.map((statement) => `       ${statement};`),
        "     }",
      ];
    });
  });
  return [
    "/* An assertion fails where one move disables another. A stable state is an invalid end state: pan -E allows it. */",
    ...variables.map((field) => {
      const { element } = field;
      return `${typeFor(element.kind === "gate" ? 2 : element.type.states.length)} ${nameOf(element)} = ${valueOf(initial, field)};`;
    }),
    ...network.instants.map((gate) => `bit ${nameOf(gate)} = ${network.start[gate.outputs[0]]};`),
    `hidden byte was[${mostWatched}];`,
    "",
    "active proctype network() {",
    "  do",
    ...(options.length > 0 ? options : ["  :: false"]),
    "  od",
    "}",
    "",
  ].join("\n");
}
