/** The constants of a script: numbers, lists, formulas and tables. */
import { plural } from "../../analysis/format.ts";
import type { Budget } from "../../engines/budget.ts";
import { NO_SUBSET, SubsetAutomaton } from "../../engines/explorer/subsets.ts";
import { type Expression, join, not, variable } from "../../netlist/expression.ts";
import { errorAt, type Scanner, type Span } from "../../text/scanner.ts";
import type { Table } from "./primitives.ts";
import { ERROR, GOAL, REJECT } from "./process.ts";

/** What is no operator, mark or text. */
export const NAME = /^(?!(?:[-*=!&|^]|\[=|->|<->)$)[^("';:,.]/;

const JUNCTIONS: Partial<Record<string, (one: Expression, other: Expression) => Expression>> = {
  "&": (one, other) => join("and", [one, other]),
  "|": (one, other) => join("or", [one, other]),
  "^": (one, other) => join("xor", [one, other]),
  "->": (one, other) => join("or", [not(one), other]),
  "<->": (one, other) => not(join("xor", [one, other])),
};

export function readInteger(scanner: Scanner, what = "a whole number"): number {
  return Number(scanner.expectLike(/^-?\d{1,15}$/, what));
}

export function readAction(scanner: Scanner): string {
  return scanner.expectLike(NAME, "an action");
}

/** `3: a b c` */
export function readList<Item>(scanner: Scanner, isItem: RegExp, item: () => Item): Item[] {
  const { span } = scanner;
  const count = Number(scanner.expectLike(/^\d+$/, "the length of the list, as in 3: a b c"));
  scanner.expect(":");
  const items: Item[] = [];
  while (items.length < count && isItem.test(scanner.token)) items.push(item());
  if (items.length < count)
    throw errorAt(span, `this list has ${plural(items.length, "item")}, not ${count}`);
  return items;
}

export function readFormula(scanner: Scanner): Expression {
  return scanner.nested(() => {
    if (scanner.accept("!")) return not(readFormula(scanner));
    const junction = Object.hasOwn(JUNCTIONS, scanner.token) ? JUNCTIONS[scanner.take()] : undefined;
    if (junction) return junction(readFormula(scanner), readFormula(scanner));
    return variable(scanner.expectLike(NAME, "a signal, or one of ! & | ^ -> <->"));
  });
}

interface WrittenState {
  letters: string;
  span: Span;
  edges: [action: number, target: number][];
}

/** A table as it is written, which may have several initial states and several edges for one action. */
export interface WrittenTable {
  actions: string[];
  states: Map<number, WrittenState>;
  span: Span;
}

function readSection<Item>(scanner: Scanner, title: string, item: () => Item): Item[] {
  scanner.expectLike(new RegExp(`^${title}$`, "i"), `"${title}:"`);
  scanner.expect(":");
  const items = scanner.is(";") ? [] : scanner.list(item);
  scanner.expect(";");
  return items;
}

/** Returns how many there are. */
function readEdges(scanner: Scanner, { actions, states }: WrittenTable): number {
  const stateAt = (): number => {
    const { span } = scanner;
    const number = readInteger(scanner, "the number of a state");
    if (!states.has(number)) throw errorAt(span, `there is no state ${number}`);
    return number;
  };
  const edgeAt = (): [number, number] => {
    const { span, token } = scanner;
    if (!actions.includes(readAction(scanner))) throw errorAt(span, `${token} is not among the actions`);
    return [actions.indexOf(token), stateAt()];
  };
  scanner.expectLike(/^edges$/i, '"edges:"');
  scanner.expect(":");
  let count = 0;
  while (!scanner.accept(".")) {
    scanner.expectLike(/^from$/i, '"from", or the "." that ends the process');
    const { edges } = states.get(stateAt()) as WrittenState;
    scanner.expect(":");
    const own = NAME.test(scanner.token) ? scanner.list(edgeAt) : [];
    edges.push(...own);
    count += own.length;
    if (!scanner.is(".")) scanner.expect(";");
  }
  return count;
}

export function readTable(scanner: Scanner): WrittenTable {
  const promised = ["action", "state", "edge"].map((noun) => {
    const { span } = scanner;
    const count = readInteger(scanner, `the number of ${noun}s`);
    scanner.expectLike(new RegExp(`^${noun}s?$`, "i"), `"${noun}s"`);
    scanner.expect(";");
    return { noun, count, span };
  });
  const actions = [...new Set(readSection(scanner, "actions", () => readAction(scanner)))];
  const table: WrittenTable = { actions, states: new Map(), span: promised[0].span };
  readSection(scanner, "states", () => {
    const { span } = scanner;
    const number = readInteger(scanner, "the number of a state");
    const letters = /^[,;]$/.test(scanner.token)
      ? ""
      : scanner.expectLike(/^[sti]+$/i, "some of the letters s, t and i");
    if (table.states.has(number)) throw errorAt(span, `the state ${number} is listed twice`);
    table.states.set(number, { letters: letters.toLowerCase(), span, edges: [] });
  });
  const found = [actions.length, table.states.size, readEdges(scanner, table)];
  promised.forEach(({ noun, count, span }, index) => {
    if (count !== found[index])
      throw errorAt(span, `the process has ${plural(found[index], noun)}, not ${count}`);
  });
  return table;
}

/** A word is accessible, or acceptable, if some path makes it so. A set of states gets a number that no state has. */
export function determinisedTable({ actions, states, span }: WrittenTable, budget: Budget): Table {
  const stateOf = (number: number): WrittenState => states.get(number) as WrittenState;
  const roots = [...states.keys()].filter((number) => stateOf(number).letters.includes("i"));
  if (roots.length === 0)
    throw errorAt(span, "the process has no initial state", "Mark one with i, as in 0 sti.");
  const subsets = new SubsetAutomaton<number>(
    (number, visit) => stateOf(number).edges.forEach(([action, target]) => visit(action, target)),
    budget,
    roots,
  );
  const table: Table = { actions, next: [], kinds: [], numbers: [] };
  let spare = [...states.keys()].reduce((most, number) => Math.max(most, number));
  for (let subset = 0; subset < subsets.size; subset++) {
    const members = subsets.membersOf(subset);
    const [first, letters] = [stateOf(members[0]), members.map((number) => stateOf(number).letters).join("")];
    if (!/[st]/.test(letters))
      throw errorAt(
        first.span,
        `the state ${members[0]} can be reached, but is neither accessible (s) nor acceptable (t)`,
      );
    const next = actions.map((_, action) => subsets.after(subset, action));
    if (next.includes(NO_SUBSET))
      throw errorAt(
        first.span,
        `the state ${members[0]} has no edge for ${actions[next.indexOf(NO_SUBSET)]}`,
      );
    budget.tick(0, 0);
    table.next.push(next);
    table.kinds.push(!letters.includes("s") ? ERROR : letters.includes("t") ? GOAL : REJECT);
    table.numbers.push(members.length === 1 ? members[0] : ++spare);
  }
  return table;
}
