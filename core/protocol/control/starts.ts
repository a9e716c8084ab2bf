/** The valuations from which a control net is run. A register whose first value cannot matter is counted, not tried. */
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount, listSome } from "../../analysis/format.ts";
import { assignmentsOf, lookUp } from "../../analysis/lists.ts";
import { type Budget, capped, ifItFits } from "../../engines/budget.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import type { Formula } from "./expression.ts";
import { ControlMachine } from "./machine.ts";
import { type ControlNet, readsOf, writesOf } from "./net.ts";

export interface Starts {
  /** Each is a value for every register. */
  valuations: Iterable<bigint[]>;
  /** How many initial states each stands for. */
  weight: bigint;
}

const MOST_VALUATIONS = 2 ** 24;
const MOST_MARKINGS = 50_000;
const NAMES_LISTED = 6;

export function fixedBy({ registers }: ControlNet, flag: string | undefined): Map<number, bigint> {
  const numbers = new Map(registers.map(({ name }, register) => [name, register]));
  return new Map(
    assignmentsOf("--set", flag).map(({ name, value }) => {
      const register = lookUp("--set", "register", name, numbers);
      const largest = 2n ** BigInt(registers[register].width) - 1n;
      if (!/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(value) || BigInt(value) > largest)
        throw inputError(`--set: ${name} must be a whole number from 0 to ${largest}, not "${value}".`);
      return [register, BigInt(value)];
    }),
  );
}

/** Whether some run of the schema reads the register, or ends and looks at it, before it is written. */
function isLiveAtStart(schema: ControlMachine, register: number, budget: Budget): boolean {
  const { nodes, observed, requirements } = schema.net;
  const isLookedAt = observed.includes(register) || requirements.some(({ reads }) => reads.has(register));
  const graph = new StateGraph(
    {
      words: schema.words,
      expand(state, emit) {
        for (const firing of schema.firingsIn(state))
          if (!writesOf(nodes[firing.node]).includes(register)) emit(schema.fire(state, firing));
      },
    },
    [schema.startWith([])],
    capped(budget, MOST_MARKINGS, Infinity),
  );
  const uses = (state: Int32Array): boolean =>
    schema.hasEnded(state)
      ? isLookedAt
      : schema.nodesAt(state).some((node) => readsOf(nodes[node]).includes(register));
  return ifItFits(() => graph.find(uses) !== undefined) ?? true;
}

export function startsOf(net: ControlNet, fixed: Map<number, bigint>, budget: Budget): Starts {
  const { registers, assumptions, requirements } = net;
  const schema = new ControlMachine(net, true);
  const named = new Set([
    ...assumptions.flatMap(({ reads }) => [...reads]),
    ...requirements.flatMap(({ readsOld }) => [...readsOld]),
  ]);
  const open = [...registers.keys()].filter((register) => !fixed.has(register));
  const tried = open.filter((register) => named.has(register) || isLiveAtStart(schema, register, budget));
  const skipped = open.filter((register) => !tried.includes(register));
  const values = registers.map((_, register) => fixed.get(register) ?? 0n);
  // Each assumption is tested once its last register has a value, but never before an earlier one, which may guard it.
  const tests = [-1, ...tried].map((): Formula[] => []);
  let depth = 0;
  for (const formula of assumptions) {
    depth = Math.max(depth, 1 + tried.findLastIndex((register) => formula.reads.has(register)));
    tests[depth].push(formula);
  }

  const tooMany = (): Error => {
    const names = listSome(
      tried.map((register) => registers[register].name),
      NAMES_LISTED,
    );
    return limitError(
      `${names} can start in more than ${formatCount(MOST_VALUATIONS)} ways.`,
      "Fix some with --set, make them narrower, or ignore the data with --schema.",
    );
  };
  const bits = tried.reduce((sum, register) => sum + registers[register].width, 0);
  if (assumptions.length === 0 && 2 ** bits > MOST_VALUATIONS) throw tooMany();
  let trials = 0;
  function* from(level: number): Generator<bigint[]> {
    if (tests[level].some(({ evaluate }) => evaluate(values, values) === 0n)) return;
    if (level === tried.length) return void (yield values);
    const register = tried[level];
    for (let value = 0; value < 2 ** registers[register].width; value++) {
      if (++trials > 2 * MOST_VALUATIONS) throw tooMany();
      if (trials % 65_536 === 0) budget.tick(0, 0);
      values[register] = BigInt(value);
      yield* from(level + 1);
    }
  }
  return {
    valuations: from(0),
    weight: 2n ** BigInt(skipped.reduce((sum, register) => sum + registers[register].width, 0)),
  };
}
