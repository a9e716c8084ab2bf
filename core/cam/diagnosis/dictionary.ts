/** Groups faults by their whole list of failures in one run. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { remembered } from "../../engines/memo.ts";
import { type Behaviour, isLocal, wordsOf } from "../engine/behaviour.ts";
import { asChecked, isSampled, print } from "../engine/checks.ts";
import { type Bit, FALSE, type Logic } from "../engine/logic.ts";
import { Machine, type Response } from "../engine/machine.ts";
import { checksOf, runTrace } from "../engine/run.ts";
import type { Fault, FaultType } from "../faults/model.ts";
import { countOfType, faultsOf } from "../faults/sites.ts";
import { storyWithoutRunning } from "../grading/story.ts";
import { LARGEST_SCOPE, Surroundings } from "../grading/surroundings.ts";
import type { Output } from "../model.ts";
import { isAddressed, type Operation, type Trace } from "../test/trace.ts";

const MOST_FAULTS = 1_000_000;
const MOST_OPERATIONS = 1_000_000;

/** An operation on the scope, or a key with each time that it is compared until the next such operation. */
interface Step {
  operation: Operation;
  indices: number[];
  goodLines: Bit[];
}

export interface FaultClass {
  faults: string[];
  failures: number;
  /** "33 hit=0". */
  first: string;
}

class Classifier {
  readonly classes: FaultClass[] = [];
  readonly #trace: Trace;
  readonly #run: Logic;
  readonly #checkpoint: () => void;
  readonly #checks: [Output, string][][];
  readonly #surroundings: Surroundings;
  /** Each distinct failure has a number, and each distinct list of them a class. */
  readonly #failures = new Map<string, number>();
  readonly #names: string[] = [];
  readonly #classOf = new Map<string, FaultClass>();
  #scope: number[] = [];
  #steps: Step[] = [];
  /** Within the scope, the class of each way to differ from the good memory. */
  #known = new Map<string, FaultClass | null>();

  constructor(trace: Trace, run: Logic, checkpoint: () => void) {
    [this.#trace, this.#run, this.#checkpoint] = [trace, run, checkpoint];
    this.#checks = Array.from(checksOf(trace), ({ checks }) => checks);
    this.#surroundings = new Surroundings(trace, run, checkpoint);
  }

  add({ id, behaviour }: Fault, scope: number[]): void {
    const { observe } = this.#trace.cam;
    const isSummed =
      !observe.includes("lines") &&
      !observe.includes("onehot") &&
      !(behaviour.row && observe.includes("wordline"));
    const own =
      isSummed && isLocal(behaviour) && scope.length <= LARGEST_SCOPE
        ? this.#locally(behaviour, scope)
        : this.#onArray(behaviour);
    own?.faults.push(id);
  }

  #classWith(failures: [index: number, output: Output, actual: string][]): FaultClass | null {
    if (failures.length === 0) return null;
    const numbers = failures
      .toSorted(([one], [other]) => one - other)
      .map(([index, output, actual]) =>
        remembered(
          this.#failures,
          `${index} ${output} ${actual}`,
          () => this.#names.push(`${this.#trace.at(index).cycle} ${output}=${actual}`) - 1,
        ),
      );
    return remembered(this.#classOf, numbers.join(), () => {
      this.classes.push({ faults: [], failures: numbers.length, first: this.#names[numbers[0]] });
      return this.classes[this.classes.length - 1];
    });
  }

  #onArray(behaviour: Behaviour): FaultClass | null {
    if (storyWithoutRunning(this.#trace, behaviour)) return null;
    const failures: [number, Output, string][] = [];
    runTrace(this.#trace, [behaviour], this.#run, {
      checkpoint: this.#checkpoint,
      onFailure: ({ output, actual }, index) => failures.push([index, output, actual]),
    });
    return this.#classWith(failures);
  }

  #enter(scope: number[]): void {
    [this.#scope, this.#steps, this.#known] = [scope, [], new Map<string, FaultClass | null>()];
    const [good, open] = [new Machine(this.#trace, [], this.#run, scope), new Map<number, Step>()];
    for (let index = 0; index < this.#trace.length; index++) {
      const operation = this.#trace.at(index);
      if (operation.kind === "c") {
        const add = (): Step =>
          this.#steps[
            this.#steps.push({ operation, indices: [], goodLines: good.linesOfScope(operation) }) - 1
          ];
        remembered(open, operation.pattern.id, add).indices.push(index);
      } else if (scope.some((word) => isAddressed(operation, word))) {
        good.apply(operation);
        open.clear();
        this.#steps.push({ operation, indices: [index], goodLines: [] });
      }
    }
  }

  #failuresAt(
    index: number,
    response: Response,
    outputs: (output: Output) => boolean,
  ): [number, Output, string][] {
    return this.#checks[index].flatMap(([output, expected]): [number, Output, string][] => {
      const actual = outputs(output)
        ? asChecked(output, expected, print(this.#trace.cam, output, response))
        : expected;
      return actual === expected ? [] : [[index, output, actual]];
    });
  }

  #locally(behaviour: Behaviour, scope: number[]): FaultClass | null {
    if (scope.join() !== this.#scope.join()) this.#enter(scope);
    const machine = new Machine(this.#trace, [behaviour], this.#run, scope);
    const [misreads, deviations] = [
      new Array<[number, Output, string]>(),
      new Array<[step: number, lines: Bit[]]>(),
    ];
    this.#steps.forEach(({ operation, indices, goodLines }, step) => {
      if (operation.kind !== "c")
        return void misreads.push(
          ...this.#failuresAt(indices[0], machine.apply(operation), (output) => output === "read"),
        );
      const lines = machine.linesOfScope(operation);
      if (lines.some((line, place) => line !== goodLines[place])) deviations.push([step, lines]);
    });
    return remembered(this.#known, `${misreads.join()} ${deviations.join()}`, () => {
      const compares = deviations.flatMap(([step, lines]) =>
        this.#steps[step].indices.flatMap((index) => {
          const response = {
            wordline: FALSE,
            lines: this.#surroundings.with(index, scope, this.#steps[step].goodLines, lines),
          };
          return this.#failuresAt(
            index,
            response,
            (output) => isSampled(output, "c") && output !== "keylines" && output !== "wordline",
          );
        }),
      );
      return this.#classWith([...misreads, ...compares]);
    });
  }
}

/** The classes of the faults that fail at all. */
export function classesOf(
  trace: Trace,
  types: FaultType[],
  run: Logic,
  progress: (done: number, total: number) => void,
): FaultClass[] {
  const total = types.reduce((sum, type) => sum + countOfType(type, trace.cam), 0);
  if (total > MOST_FAULTS || trace.length > MOST_OPERATIONS)
    throw limitError(
      `A dictionary takes at most ${formatCount(MOST_FAULTS)} faults and as many operations; these are ${formatCount(total)} and ${formatCount(trace.length)}.`,
      "Use a smaller memory, or diagnose one log with --log.",
    );
  let done = 0;
  const classifier = new Classifier(trace, run, () => progress(done, total));
  for (const fault of faultsOf(types, trace.cam)) {
    progress(done++, total);
    classifier.add(
      fault,
      wordsOf([fault.behaviour]).sort((one, other) => one - other),
    );
  }
  return classifier.classes;
}
