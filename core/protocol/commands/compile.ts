/** From the statements of one file to minimal automata. */
import { limitError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Budget } from "../../engines/budget.ts";
import { remembered } from "../../engines/memo.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { errorAt, locate } from "../../text/scanner.ts";
import { alphabetOf, type Automaton } from "./automaton.ts";
import {
  atom,
  concatenation,
  prefixes,
  projection,
  reflection,
  repetition,
  union,
  weave,
} from "./operations.ts";
import { type Command, readCommands, type Statement } from "./syntax.ts";

const BASIC_COMPONENTS = `
def WIRE(a,b) = pref[a?;b!]
def IWIRE(a,b) = pref[b!;a?]
def FORK(a,b,c) = pref[a?;b!||c!]
def C(a,b,c) = pref[a?||b?;c!]
def JOIN(a,b,c) = pref[a?||b?;c!]
def XOR(a,b,c) = pref[(a?|b?);c!]
def MERGE(a,b,c) = pref[(a?|b?);c!]
def TOGGLE(a,b,c) = pref[a?;b!;a?;c!]
def SEQUENCER(a,b,n,p,q) = pref[a?;p!] || pref[b?;q!] || pref[n?;(p!|q!)]
def ARBITER(r,g,d,s,h,e) = pref[r?;g!;d?] || pref[s?;h!;e?] || pref[g!;d? | h!;e?]
def CALL(r,a,s,b,go,done) = pref[r?;go!;done?;a! | s?;go!;done?;b!]`;

/** Operators and definitions together, which the stack must hold. */
const MAX_DEPTH = 500;

/** The symbols that parameters stand for. */
type Bindings = Map<string, string>;
/** The symbols that matter further out, if not all do. The others may be projected away at any time. */
type Wanted = Set<string> | undefined;

export class CommandCompiler {
  readonly #statements: Map<string, Statement>;
  readonly #budget: Budget;
  readonly #calls = new Map<string, Automaton>();
  readonly #open = new Set<Statement>();
  #depth = 0;

  constructor(statements: Statement[], budget: Budget) {
    const basic = readCommands({ name: "basic components", text: BASIC_COMPONENTS }, NO_WARNINGS);
    // A component that is named after a basic one, as in `component C = C(a,b,c)`, does not hide it.
    const [components, definitions] = [true, false].map((wanted) =>
      statements.filter(({ isComponent }) => isComponent === wanted),
    );
    this.#statements = new Map(
      [...components, ...basic, ...definitions].map((statement) => [statement.name, statement]),
    );
    this.#budget = budget;
  }

  compile(statement: Statement, symbols: string[] = statement.parameters, wanted?: Wanted): Automaton {
    const bindings = new Map(statement.parameters.map((parameter, index) => [parameter, symbols[index]]));
    this.#open.add(statement);
    const automaton = this.#compile(statement.command, bindings, wanted);
    this.#open.delete(statement);
    return automaton;
  }

  #compile(command: Command, bindings: Bindings, wanted?: Wanted): Automaton {
    this.#depth++;
    const automaton = this.#apply(command, bindings, wanted);
    this.#depth--;
    return wanted ? projection(automaton, (symbol) => wanted.has(symbol), this.#budget) : automaton;
  }

  /** Projection commutes with every operator but the weave, so what is wanted is passed down to there. */
  #apply(command: Command, bindings: Bindings, wanted: Wanted): Automaton {
    const bound = (symbol: string): string => bindings.get(symbol) ?? symbol;
    const compiled = (operand: Command): Automaton => this.#compile(operand, bindings, wanted);
    switch (command.kind) {
      case "empty":
        return atom(alphabetOf([], []));
      case "symbol": {
        const own = [bound(command.name)];
        return atom(alphabetOf(command.isInput ? own : [], command.isOutput ? own : []));
      }
      case "call":
        return this.#call({ ...command, symbols: command.symbols.map(bound) }, wanted);
      case "pref":
        return prefixes(compiled(command.operand), this.#budget);
      case "reflect":
        return reflection(compiled(command.operand));
      case "repeat":
        return repetition(compiled(command.operand), this.#budget);
      case "proj": {
        const kept = command.symbols.map(bound).filter((symbol) => wanted?.has(symbol) !== false);
        return this.#compile(command.operand, bindings, new Set(kept));
      }
      case ";":
        return concatenation(command.operands.map(compiled), this.#budget);
      case "|":
        return union(command.operands.map(compiled), this.#budget);
      case "||":
        return this.#weave(
          command.operands.map((operand) => this.#compile(operand, bindings)),
          wanted,
        );
    }
  }

  /** A symbol is projected away as soon as no later operand has it. The next operand is the one that shares the most. */
  #weave([first, ...left]: Automaton[], wanted: Wanted): Automaton {
    let woven = first;
    while (left.length > 0) {
      const shared = left.map(
        ({ symbols }) => symbols.filter((symbol) => woven.symbols.includes(symbol)).length,
      );
      const [next] = left.splice(shared.indexOf(Math.max(...shared)), 1);
      const isNeeded = (symbol: string): boolean =>
        wanted?.has(symbol) !== false || left.some(({ symbols }) => symbols.includes(symbol));
      woven = projection(weave(woven, next, this.#budget), isNeeded, this.#budget);
    }
    return woven;
  }

  #call({ name, symbols, span }: Extract<Command, { kind: "call" }>, wanted: Wanted): Automaton {
    // With symbols it cannot mean a component, as in `component xor = xor(a,b,c)`.
    const [exact, capitalised] = [name, name.toUpperCase()].map((spelling) => this.#statements.get(spelling));
    const statement =
      exact?.isComponent && symbols.length > 0 ? (capitalised ?? exact) : (exact ?? capitalised);
    if (!statement || (statement.name !== name && symbols.length === 0)) {
      const hint = symbols.length > 0 ? undefined : `Write ${name}? for an input, or ${name}! for an output.`;
      const similar = name.length > 2 ? didYouMean(name, this.#statements.keys()) : undefined;
      throw errorAt(span, `${name} is not defined`, similar ?? hint);
    }
    const { length } = statement.parameters;
    if (symbols.length !== length)
      throw errorAt(span, `${name} takes ${plural(length, "symbol")}, not ${symbols.length}`);
    if (this.#open.has(statement))
      throw errorAt(span, `${name} is defined in terms of itself`, "Write a repetition as [ … ].");
    if (this.#depth > MAX_DEPTH)
      throw limitError(`definitions are nested more than ${MAX_DEPTH} deep`, undefined, locate(span));
    return remembered(this.#calls, JSON.stringify([statement.name, symbols, wanted && [...wanted]]), () =>
      this.compile(statement, symbols, wanted),
    );
  }
}
