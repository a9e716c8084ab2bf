/** A test as a few words see it: their own operations, and between those each distinct compare once. */
import { range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import { passes, shows } from "../engine/checks.ts";
import { type Bit, FALSE, isKnown, OPEN, THREE_VALUED, TRUE } from "../engine/logic.ts";
import { Machine, type Response } from "../engine/machine.ts";
import type { MatchLines } from "../engine/match-lines.ts";
import { rankOf } from "../engine/word-set.ts";
import type { Output } from "../model.ts";
import { isAddressed, type Operation, type Responses } from "../test/trace.ts";
import type { Question } from "./question.ts";
import { Surroundings } from "./surroundings.ts";
import type { ColumnSymmetry } from "./symmetry.ts";

/** For each combination of the scope's match lines, whether the checks pass: OPEN if that is up to other words. */
interface Demand {
  id: number;
  table: Bit[];
}

export type Step = { operation: Operation; stage: number } & (
  { demand: Demand } | { good: Response; wanted?: Responses }
);

export interface Projection {
  scope: number[];
  steps: Step[];
  /** Equal for scopes that see the same. */
  signature: string;
}

/** The outputs that sum up the match lines. */
const SUMMARIES: Output[] = ["hit", "multi", "address", "allhit", "error"];

export class Projector {
  readonly #question: Question;
  readonly #symmetry: ColumnSymmetry;
  readonly #surroundings: Surroundings;
  readonly #demands = new Map<string, Demand>();
  readonly #bySituation = new Map<string, Map<number, Demand>>();

  constructor(question: Question, symmetry: ColumnSymmetry) {
    [this.#question, this.#symmetry] = [question, symmetry];
    this.#surroundings = new Surroundings(question.trace, THREE_VALUED, question.checkpoint);
  }

  /** Whether every logged value is one that a projection can judge. */
  static suits({ logged }: Question): boolean {
    return [...logged.values()].every(({ lines, onehot }) => lines === undefined && onehot === undefined);
  }

  /** Undefined if no fault of these words alone can give the logged values. */
  project(scope: number[]): Projection | undefined {
    const { trace, logged } = this.#question;
    const ranks = scope.map((word) => rankOf(trace.cam, word));
    const layout = scope
      .map((word, place) => `${word % 2}${ranks.filter((rank) => rank < ranks[place]).length}`)
      .join();
    const known = remembered(this.#bySituation, layout, () => new Map<number, Demand>());
    const good = new Machine(trace, [], THREE_VALUED, scope);
    const [steps, signature, seen] = [new Array<Step>(), new Array<string | number>(), new Set<number>()];
    for (let index = 0; index < trace.length; index++) {
      const [operation, wanted] = [trace.at(index), logged.size === 0 ? undefined : logged.get(index)];
      const { kind, pattern } = operation;
      if (kind === "c") {
        const own = good.linesOfScope(operation);
        const situation = this.#surroundings.situation(index, scope, own);
        const demand =
          (wanted ? undefined : known.get(situation)) ?? this.#demandAt(index, scope, own, wanted);
        if (!wanted) known.set(situation, demand);
        else if (demand.table.every((entry) => entry === FALSE)) return undefined;
        const key = demand.id * trace.patterns.all.length + pattern.id;
        if (seen.has(key)) continue;
        seen.add(key);
        steps.push({ operation, stage: this.#symmetry.stageAt(index), demand });
        signature.push(pattern.id, demand.id, steps[steps.length - 1].stage);
      } else if (scope.some((word) => isAddressed(operation, word))) {
        seen.clear();
        steps.push({ operation, stage: this.#symmetry.stageAt(index), good: good.apply(operation), wanted });
        const words = scope.map((word) => Number(isAddressed(operation, word))).join("");
        // With a bulk write, other words raise their word lines too.
        const alone = operation.address >= 0 ? "" : operation.address;
        signature.push(
          `${kind}${words}${alone}${wanted ? JSON.stringify(wanted) : ""}`,
          kind === "r" ? 0 : pattern.id,
          steps[steps.length - 1].stage,
        );
      } else if (wanted) return undefined;
    }
    return { scope, steps, signature: signature.join() };
  }

  #demandAt(index: number, scope: number[], own: Bit[], wanted: Responses | undefined): Demand {
    const good = this.#surroundings.with(index, scope, own, own);
    const table = range(2 ** scope.length).map((combination) => {
      const lines = scope.map((_, place) => (combination >> place) & 1);
      const isAsGood = lines.every((line, place) => !isKnown(own[place]) || line === own[place]);
      if (isAsGood && !wanted) return TRUE;
      return this.#passes(this.#surroundings.with(index, scope, own, lines), good, isAsGood, wanted);
    });
    return remembered(this.#demands, table.join(""), () => ({ id: this.#demands.size, table }));
  }

  #passes(lines: MatchLines, good: MatchLines, isAsGood: boolean, wanted: Responses | undefined): Bit {
    const { cam } = this.#question.trace;
    const [response, expected] = [lines, good].map((own): Response => ({ wordline: FALSE, lines: own }));
    const check = (output: Output): Bit => {
      const value = wanted?.[output];
      if (value !== undefined)
        return SUMMARIES.includes(output) ? shows(cam, THREE_VALUED, output, response, value) : FALSE;
      if (isAsGood) return TRUE;
      if (output === "lines") return FALSE;
      if (output === "onehot")
        return good.address() === undefined ? OPEN : passes(cam, THREE_VALUED, "address", response, expected);
      return SUMMARIES.includes(output) ? passes(cam, THREE_VALUED, output, response, expected) : TRUE;
    };
    return cam.observe.reduce((all, output) => THREE_VALUED.and(all, check(output)), TRUE);
  }
}
