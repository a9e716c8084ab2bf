/** A trace command or a signal transition graph, as its partners see it: a deterministic automaton over its signals. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { hasExtensionOf } from "../../analysis/inputs.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { SubsetAutomaton } from "../../engines/explorer/subsets.ts";
import { behaviourKind } from "../../netlist/documents.ts";
import { readStg, type Stg } from "../../netlist/stg.ts";
import { TokenGame } from "../../netlist/token-game.ts";
import { errorAt, type Span } from "../../text/scanner.ts";
import {
  after,
  type Alphabet,
  alphabetOf,
  type Automaton,
  isPrefixClosed,
  NO_STATE,
  tabled,
} from "../commands/automaton.ts";
import { CommandCompiler } from "../commands/compile.ts";
import { minimised } from "../commands/minimise.ts";
import { readCommands } from "../commands/syntax.ts";
import { commandKind } from "../documents.ts";
import { whole } from "../engine/turns.ts";
import { surveyStg } from "../stg/choose.ts";
import type { StgSurvey } from "../stg/survey.ts";

const STEPS_LISTED = 30;

export interface Protocol {
  name: string;
  span: Span;
  alphabet: Alphabet;
  /** No state has a higher number. State 0 is the initial one. */
  lastState: number;
  /** A symbol is its place in the alphabet. `NO_STATE` if it is not allowed. */
  after(state: number, symbol: number): number;
  symbolsIn(state: number): number[];
  /** With the states numbered as they are here. */
  table(budget: Budget): Automaton;
}

export class Command implements Protocol {
  readonly name: string;
  readonly span: Span;
  readonly alphabet: Automaton;
  readonly lastState: number;
  readonly #symbols: (number[] | undefined)[];

  constructor(name: string, span: Span, automaton: Automaton) {
    [this.name, this.span, this.alphabet, this.lastState] = [name, span, automaton, automaton.size - 1];
    this.#symbols = new Array<undefined>(automaton.size).fill(undefined);
  }

  after(state: number, symbol: number): number {
    return after(this.alphabet, state, symbol);
  }

  symbolsIn(state: number): number[] {
    return (this.#symbols[state] ??= range(this.alphabet.symbols.length).filter(
      (symbol) => this.after(state, symbol) !== NO_STATE,
    ));
  }

  table(): Automaton {
    return this.alphabet;
  }
}

/** A state is the set of the graph's states that are possible after what has been seen. They are found as they are needed. */
export class Graph implements Protocol {
  readonly name: string;
  readonly span: Span;
  readonly alphabet: Alphabet;
  readonly lastState = 2 ** 30 - 1;
  readonly stg: Stg;
  readonly survey: StgSurvey;
  readonly game: TokenGame;
  /** For each signal of the graph; none for one that is private to it. */
  readonly symbolOf: (number | undefined)[];
  readonly #states: StateSet;
  readonly #subsets: SubsetAutomaton<number>;
  readonly #symbols: number[][] = [];

  constructor(source: Source, warn: Warn, budget: Budget) {
    const stg = (this.stg = readStg(source, warn));
    const { signals, transitions } = stg;
    // A limit on the states is meant for the whole, of which this may be only the surroundings.
    this.survey = whole(surveyStg({ stg }, { ...budget, states: Infinity }));
    const run = this.survey.violations.consistent?.run.map((transition) => transitions[transition]);
    if (run)
      throw errorAt(
        run[run.length - 1].span,
        `${stg.name} is inconsistent: ${run[run.length - 1].label} can fire where its signal already has that value`,
        `The run is ${listSome(
          run.map(({ label }) => label),
          STEPS_LISTED,
        )}.`,
      );
    const named = (kind: string): string[] =>
      signals.flatMap((signal) => (signal.kind === kind ? [signal.name] : []));
    [this.name, this.span] = [stg.name, signals.at(0)?.span ?? { source, offset: 0, length: 1 }];
    this.alphabet = alphabetOf(named("input"), named("output"));
    const places = new Map(this.alphabet.symbols.map((symbol, place) => [symbol, place]));
    this.symbolOf = signals.map(({ name }) => places.get(name));
    const game = (this.game = new TokenGame(stg, this.survey.bound <= 1));
    const states = (this.#states = new StateSet(game.words, { ...budget, states: Infinity }));
    states.add(game.initial);
    this.#subsets = new SubsetAutomaton((index, visit) => {
      const state = states.read(index);
      if (index % 1024 === 0) budget.tick(0, 0);
      for (const transition of game.enabledIn(state))
        visit(this.symbolOf[transitions[transition].signal], states.add(game.fire(state, transition)));
    }, budget);
  }

  /** Whether each of its states is one marking, so that decision diagrams can hold the places themselves. */
  get isPlain(): boolean {
    const { isStateGraph, transitions } = this.stg;
    const isVisible = transitions.every(({ signal }) => this.symbolOf[signal] !== undefined);
    return isVisible && this.survey.isDeterministic && !isStateGraph;
  }

  /** The states of the token game. The first is one that the last visible step has led to. */
  membersOf(state: number): Int32Array[] {
    return this.#subsets.membersOf(state).map((member) => this.#states.read(member));
  }

  after(state: number, symbol: number): number {
    return this.#subsets.after(state, symbol);
  }

  symbolsIn(state: number): number[] {
    return (this.#symbols[state] ??= this.#subsets.labelsOf(state));
  }

  table(budget: Budget): Automaton {
    return tabled(this.alphabet, Object.assign(this.#subsets, { accepts: () => true }), budget);
  }
}

export function isGraph({ name, text }: Source): boolean {
  return (
    hasExtensionOf(behaviourKind, name) ||
    (!hasExtensionOf(commandKind, name) && behaviourKind.recognise(text))
  );
}

export function isProtocol(source: Source): boolean {
  return isGraph(source) || hasExtensionOf(commandKind, source.name) || commandKind.recognise(source.text);
}

/** The components of a file, or only its first. A graph loses its private signals and the directions of its edges. */
export function readAsCommands(source: Source, warn: Warn, budget: Budget, most = Infinity): Command[] {
  if (isGraph(source)) {
    const graph = new Graph(source, warn, budget);
    return [new Command(graph.name, graph.span, minimised(graph.table(budget), budget))];
  }
  const statements = readCommands(source, warn);
  const compiler = new CommandCompiler(statements, budget);
  const components = statements.filter(({ isComponent }) => isComponent).slice(0, most);
  if (components.length === 0)
    throw inputError(`${source.name} has no component.`, "Add one, such as: component Wire = pref[a?;b!]");
  return components.map(
    (statement) => new Command(statement.name, statement.span, compiler.compile(statement)),
  );
}

/** Refuses a command that cannot stand for a component or a specification. */
export function usable(command: Command): Command {
  const { name, span, alphabet } = command;
  const internal = alphabet.symbols.find(
    (symbol) => alphabet.inputs.has(symbol) && alphabet.outputs.has(symbol),
  );
  if (internal !== undefined)
    throw errorAt(
      span,
      `${internal} is both an input and an output of ${name}`,
      "Project it away with proj {…}.",
    );
  if (alphabet.size === 0) throw errorAt(span, `${name} has no traces at all`);
  if (!isPrefixClosed(alphabet)) throw errorAt(span, `${name} is not prefix-closed`, "Put pref before it.");
  return command;
}

export function readProtocols(source: Source, warn: Warn, budget: Budget, most?: number): Protocol[] {
  return isGraph(source)
    ? [new Graph(source, warn, budget)]
    : readAsCommands(source, warn, budget, most).map(usable);
}
