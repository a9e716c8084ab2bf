/** The operators of the script language, by the letter of the type that each gives. */
import type { Budget } from "../../engines/budget.ts";
import type { Expression } from "../../netlist/expression.ts";
import { errorAt, type Scanner, type Span } from "../../text/scanner.ts";
import { flawOf } from "../constraints/race.ts";
import {
  determinisedTable,
  NAME,
  readAction,
  readFormula,
  readInteger,
  readList,
  readTable,
} from "./literals.ts";
import { gateProcess, hypercube, tableProcess } from "./primitives.ts";
import { chainConstraint, type Process, product, quotient, reflection } from "./process.ts";
import { numbersAlong, rejectOf, trapsAlong, typesAlong } from "./queries.ts";

export interface Values {
  p: Process;
  P: Process[];
  a: string[];
  l: number[];
  t: string;
  n: number;
  b: boolean;
  B: Expression;
}
export type Type = keyof Values;

export const NOUNS: Record<Type, string> = {
  p: "a process",
  P: "a system",
  a: "a list of actions",
  l: "a list of integers",
  t: "a text",
  n: "an integer",
  b: "a bit",
  B: "a formula",
};

/** A value that is worked out only if it is needed, so that a script can be checked without being run. */
export type Later<Value> = (budget: Budget) => Value;

export interface Operands {
  scanner: Scanner;
  /** Of the operator. */
  span: Span;
  /** Reads one. */
  next<Wanted extends Type>(type: Wanted): Later<Values[Wanted]>;
}

type Operator<Value> = (operands: Operands) => Later<Value>;
type ValuesOf<Types extends Type[]> = { [Index in keyof Types]: Values[Types[Index]] };

function on<const Types extends Type[], Value>(
  types: Types,
  apply: (values: ValuesOf<Types>, budget: Budget, span: Span) => Value,
): Operator<Value> {
  return (operands) => {
    const values = types.map((type) => operands.next(type));
    return (budget) => apply(values.map((value) => value(budget)) as ValuesOf<Types>, budget, operands.span);
  };
}

function literal<Value>(read: (scanner: Scanner) => Value): Operator<Value> {
  return ({ scanner }) => {
    const value = read(scanner);
    return () => value;
  };
}

function gate(isInertial: boolean): Operator<Process> {
  return on(["B", "a"], ([instability, outputs], _, span) => {
    if (outputs.length !== 1) throw errorAt(span, "a gate's list must hold its one output");
    return gateProcess(instability, outputs[0], isInertial);
  });
}

function counterexample(process: Process, budget: Budget, span: Span): string[] {
  const word = rejectOf(process, budget);
  if (!word) throw errorAt(span, "the process is robust, so it has no reject", "Ask (R) or (RP) first.");
  return word;
}

const rejectOfSystem = on(["P"], ([system], budget, span) => counterexample(product(system), budget, span));

export const OPERATORS: { [Given in Type]: Record<string, Operator<Values[Given]>> } = {
  p: {
    "(pr)"({ scanner }) {
      const written = readTable(scanner);
      return (budget) => tableProcess(determinisedTable(written, budget));
    },
    "*": on(["p", "p"], product),
    "-": on(["p"], ([process]) => reflection(process)),
    "(quot)": on(["p", "a"], (values) => quotient(...values)),
    "(prodP)": on(["P"], ([system]) => product(system)),
    "(hazard-intolerant)": gate(false),
    "(inertial)": gate(true),
    "(hypercube)": on(["a"], ([actions]) => hypercube(actions)),
    "(cc)": on(["p", "a", "a", "a"], ([base, word, slow, quick], _, span) => {
      const stranger = [...slow, ...quick].find((action) => !base.actions.includes(action));
      const flaw =
        stranger === undefined
          ? flawOf(slow, quick, String)
          : `${stranger} is not an action of the base process`;
      if (flaw) throw errorAt(span, flaw);
      return chainConstraint(base, word, slow, quick);
    }),
  },
  P: {
    "(empty)": on([], () => []),
    "(add)": on(["P", "p"], ([system, process]) => [...system, process]),
    // As one product, since a system that is added to itself again and again must meet the limit on those.
    "(addP)": on(["P", "P"], (systems) => [product(systems.flat())]),
  },
  a: {
    "(ar)": literal((scanner) => readList(scanner, NAME, () => readAction(scanner))),
    "(aR)": on(["p"], ([process], budget, span) => counterexample(process, budget, span)),
    "(aRP)": rejectOfSystem,
    "(arP)": rejectOfSystem,
  },
  l: {
    "(lr)": literal((scanner) => readList(scanner, /^-?\d/, () => readInteger(scanner))),
    "(apply)": on(["p", "a"], (values, budget) => numbersAlong(...values, budget)),
    "(sti_apply)": on(["p", "a"], (values) => typesAlong(...values)),
    "(trap_apply)": on(["p", "a"], (values, budget) => trapsAlong(...values, budget)),
  },
  t: { "(tr)": literal((scanner) => scanner.expectLike(/^".*"$/s, "a text in double quotes").slice(1, -1)) },
  n: { "(nr)": literal(readInteger) },
  b: {
    "(br)": literal((scanner) =>
      /^(1|true)$/i.test(scanner.expectLike(/^([01]|true|false)$/i, "TRUE or FALSE")),
    ),
    "(R)": on(["p"], ([process], budget) => !rejectOf(process, budget)),
    "(RP)": on(["P"], ([system], budget) => !rejectOf(product(system), budget)),
    "[=": on(
      ["p", "p"],
      ([wanted, given], budget) => !rejectOf(product([given, reflection(wanted)]), budget),
    ),
  },
  B: { "(Br)": literal(readFormula) },
};
