/** The random edits of a sketch that annealing tries. */
import type { Random } from "../../engines/random.ts";
import { randomOperations } from "./completion.ts";
import {
  ALL_ONES,
  isOdd,
  march,
  OPERATIONS,
  PAUSE_STEP,
  patternStep,
  type Sketch,
  type Step,
  turned,
} from "./steps.ts";

type Move = (sketch: Sketch, index: number) => void;

function withOperations(sketch: Sketch, index: number, operations: string): void {
  if (operations === "") sketch.splice(index, 1);
  else sketch[index] = march(operations, sketch[index].isDown);
}

/** Exchanges `w` and `c` in the first write from a place on, so that all after it writes the values that it did. */
export function restoreValues(sketch: Sketch, start: number, place: number): void {
  for (let index = start; index < sketch.length; index++) {
    const { kind, operations } = sketch[index];
    let at = index === start ? place : 0;
    while (operations[at] === "r") at++;
    if (kind === "march" && at < operations.length)
      return withOperations(
        sketch,
        index,
        operations.slice(0, at) + (operations[at] === "w" ? "c" : "w") + operations.slice(at + 1),
      );
  }
}

export class Mover {
  readonly #random: Random;
  readonly #isTiled: boolean;
  readonly #hasPauses: boolean;
  /** Each as often as its weight. */
  readonly #moves: Move[];

  constructor(random: Random, isTiled: boolean, hasPauses: boolean) {
    [this.#random, this.#isTiled, this.#hasPauses] = [random, isTiled, hasPauses];
    const whole = isTiled ? 3 : 1;
    const weighted: [number, Move][] = [
      [8, (sketch, index) => this.#edit(sketch, index)],
      [2, (sketch, index) => this.#editAlike(sketch, index)],
      [2, (sketch, index) => this.#moveOperations(sketch, index)],
      [2, (sketch, index) => this.#exchangeLoops(sketch, index)],
      [1, (sketch, index) => this.#exchangeEnds(sketch, index)],
      [whole, (sketch, index) => this.#split(sketch, index)],
      [whole, (sketch, index) => this.#merge(sketch, index)],
      [whole, (sketch, index) => (sketch[index] = turned(sketch[index]))],
      [whole, (sketch, index) => this.#turnSeveral(sketch, index)],
      [whole, (sketch, index) => sketch.splice(index, 1)],
      [whole, (sketch, index) => sketch.splice(index + 1, 0, this.#newStep(sketch))],
      [whole, (sketch, index) => (sketch[index] = this.#newStep(sketch))],
      [whole, (sketch, index) => this.#moveSteps(sketch, index)],
      [whole, (sketch, index) => this.#reverseSteps(sketch, index)],
      [isTiled ? 6 : 0, (sketch, index) => this.#changeTiles(sketch, index)],
    ];
    this.#moves = weighted.flatMap(([weight, move]) => Array<Move>(weight).fill(move));
  }

  /** One edit, and now and then more. The result need not be runnable. */
  moved(given: Sketch): Sketch {
    const random = this.#random;
    const sketch = given.slice();
    do {
      if (sketch.length === 0) sketch.push(this.#newStep(sketch));
      else this.#moves[random.below(this.#moves.length)](sketch, random.below(sketch.length));
    } while (random.below(4) === 0);
    return sketch;
  }

  #newStep(sketch: Sketch): Step {
    const random = this.#random;
    const isDown = random.below(2) === 0;
    if (this.#hasPauses && random.below(4) === 0) return PAUSE_STEP;
    if (this.#isTiled && random.below(2) === 0)
      return patternStep(random.below(6) === 0 ? "set" : "bg", 1 + random.below(ALL_ONES), isDown);
    const model = sketch.at(random.below(2 * sketch.length));
    return march(
      model?.kind === "march" ? model.operations : "r" + randomOperations(3, random).slice(1),
      isDown,
    );
  }

  /** Deletes, inserts, replaces or swaps. */
  #edited(operations: string, place: number): string {
    const random = this.#random;
    const [head, tail, operation] = [
      operations.slice(0, place),
      operations.slice(place),
      OPERATIONS[random.below(3)],
    ];
    switch (random.below(4)) {
      case 0:
        return head + tail.slice(1 + Number(random.below(4) === 0));
      case 1:
        return head + operation + tail;
      case 2:
        return head + operation + tail.slice(1);
      default:
        return head + tail.slice(1, 2) + tail.slice(0, 1) + tail.slice(2);
    }
  }

  #edit(sketch: Sketch, index: number): void {
    const { kind, operations } = sketch[index];
    if (kind !== "march") return;
    const place = this.#random.below(operations.length + 1);
    const edited = this.#edited(operations, place);
    withOperations(sketch, index, edited);
    if (edited !== "" && isOdd(edited) !== isOdd(operations) && this.#random.below(2) === 0)
      restoreValues(sketch, index, place + Number(edited.length >= operations.length));
  }

  /** Good tests tend to repeat an element. */
  #editAlike(sketch: Sketch, index: number): void {
    const { kind, operations } = sketch[index];
    const edited = this.#edited(operations, this.#random.below(operations.length + 1));
    if (kind !== "march" || edited === "") return;
    sketch.forEach(
      (step, other) =>
        step.kind === "march" && step.operations === operations && withOperations(sketch, other, edited),
    );
  }

  #moveOperations(sketch: Sketch, index: number): void {
    const random = this.#random;
    const other = random.below(2) === 0 ? index : random.below(sketch.length);
    const { operations } = sketch[index];
    const from = random.below(operations.length);
    const to = from + 1 + random.below(Math.min(3, operations.length - from));
    if (sketch[index].kind !== "march" || sketch[other].kind !== "march" || to - from === operations.length)
      return;
    withOperations(sketch, index, operations.slice(0, from) + operations.slice(to));
    const target = sketch[other].operations;
    const place = random.below(target.length + 1);
    withOperations(sketch, other, target.slice(0, place) + operations.slice(from, to) + target.slice(place));
  }

  /** Two stretches that start after the same operations change places, which keeps the sequences within and across them. */
  #exchangeLoops(sketch: Sketch, index: number): void {
    const random = this.#random;
    const { kind, operations } = sketch[index];
    if (kind !== "march" || operations.length < 4) return;
    const first = 1 + random.below(operations.length - 1);
    const context = operations.slice(Math.max(0, first - 1 - random.below(4)), first);
    const later = (after: number): number => {
      const found = operations.indexOf(
        context,
        after - context.length + 1 + random.below(operations.length - after + 1),
      );
      return found < 0 ? operations.length : found + context.length;
    };
    const second = later(first);
    const third = later(second);
    withOperations(
      sketch,
      index,
      operations.slice(0, first) +
        operations.slice(second, third) +
        operations.slice(first, second) +
        operations.slice(third),
    );
  }

  #exchangeEnds(sketch: Sketch, index: number): void {
    const other = this.#random.below(sketch.length);
    if (other === index || sketch[index].kind !== "march" || sketch[other].kind !== "march") return;
    const [first, second] = [sketch[index].operations, sketch[other].operations];
    const [firstCut, secondCut] = [
      1 + this.#random.below(first.length),
      1 + this.#random.below(second.length),
    ];
    withOperations(sketch, index, first.slice(0, firstCut) + second.slice(secondCut));
    withOperations(sketch, other, second.slice(0, secondCut) + first.slice(firstCut));
  }

  #split(sketch: Sketch, index: number): void {
    const random = this.#random;
    const { kind, operations, isDown, flips } = sketch[index];
    const [part, place] = [flips & random.below(ALL_ONES + 1), 1 + random.below(operations.length)];
    if (this.#isTiled && operations === "rc" && part !== 0 && part !== flips)
      sketch.splice(
        index,
        1,
        patternStep("bg", part, isDown),
        patternStep("bg", flips ^ part, random.below(2) === 0),
      );
    else if (kind === "march" && place < operations.length) {
      const rest = (random.below(3) === 0 ? "r" : "") + operations.slice(place);
      sketch.splice(index, 1, march(operations.slice(0, place), isDown), march(rest, random.below(2) === 0));
    }
  }

  #merge(sketch: Sketch, index: number): void {
    const [first, second] = [sketch[index], sketch.at(index + 1)];
    if (!second) return;
    const isDown = (this.#random.below(2) === 0 ? first : second).isDown;
    if (first.kind === "march" && second.kind === "march")
      sketch.splice(
        index,
        2,
        march(first.operations + second.operations.slice(Number(this.#random.below(3) === 0)), isDown),
      );
    else if (first.operations === "rc" && second.operations === "rc" && first.flips !== second.flips)
      sketch.splice(index, 2, patternStep("bg", first.flips ^ second.flips, isDown));
  }

  #turnSeveral(sketch: Sketch, index: number): void {
    const end = Math.min(sketch.length, index + 2 + this.#random.below(sketch.length));
    if (this.#random.below(2) === 0)
      for (let other = index; other < end; other++) sketch[other] = turned(sketch[other]);
    else for (const other of [index, end - 1]) sketch[other] = turned(sketch[other]);
  }

  #moveSteps(sketch: Sketch, index: number): void {
    const steps = sketch.splice(index, this.#random.below(2) === 0 ? 1 : 1 + this.#random.below(5));
    sketch.splice(this.#random.below(sketch.length + 1), 0, ...steps);
  }

  /** The contents then pass through the same tiles the other way. */
  #reverseSteps(sketch: Sketch, index: number): void {
    const steps = sketch.splice(index, 2 + this.#random.below(sketch.length >> 1)).reverse();
    sketch.splice(index, 0, ...(this.#random.below(2) === 0 ? steps : steps.map(turned)));
  }

  /** Changes the contents from one step on, and perhaps back again at the next change of background. */
  #changeTiles(sketch: Sketch, index: number): void {
    const change = 1 + this.#random.below(ALL_ONES);
    const changed = (at: number): boolean => {
      const { kind, operations, flips, isDown } = sketch[at];
      const own = kind === "set" ? kind : at === 0 && operations.length === 1 ? "fill" : "bg";
      if (own === "bg" && operations !== "rc") return false;
      if (flips !== change) sketch[at] = patternStep(own, flips ^ change, isDown);
      else if (own === "fill") sketch[at] = march("w", isDown);
      else sketch.splice(at, 1);
      return true;
    };
    const next = sketch.findIndex(({ kind }, at) => at > index && (kind === "bg" || kind === "set"));
    if (next >= 0 && this.#random.below(3) > 0) changed(next);
    if (!changed(index) && this.#random.below(2) === 0)
      sketch.splice(index + 1, 0, patternStep("bg", change, sketch[index].isDown));
  }
}
