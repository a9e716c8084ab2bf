/** What each step of a microprogram expects of each output, as expressions of the registers. */
import { onesOf } from "../../netlist/rtl/signal.ts";
import { isSampled } from "../engine/checks.ts";
import { checksOf } from "../engine/run.ts";
import type { Cam, Output } from "../model.ts";
import { Scope } from "../test/scope.ts";
import type { Expression } from "../test/syntax.ts";
import type { Trace } from "../test/trace.ts";
import { infer, type Problem } from "./inference.ts";
import { type Check, encodeCheck, UNCHECKED, widthsOf } from "./ports.ts";
import { type Profile, runnerOf, type Start } from "./profile.ts";
import type { Microword, Step } from "./program.ts";

export interface Prediction {
  output: Output;
  value: Expression;
  checked: Expression;
}

export type Predictions = Map<Step, Prediction[]>;

/** The checks of each operation of a trace, for each of `outputs`. */
export function* encodedChecksOf(trace: Trace, outputs: Output[]): Generator<Check[]> {
  const { cam } = trace;
  const known = outputs.map(() => new Map<string, Check>());
  for (const { checks } of checksOf(trace)) {
    yield outputs.map((output, place) => {
      const printed = checks.find(([own]) => own === output)?.[1];
      if (printed === undefined) return UNCHECKED;
      if (!known[place].has(printed)) known[place].set(printed, encodeCheck(cam, output, printed));
      return known[place].get(printed) as Check;
    });
  }
}

/** What was seen at each pass through one step: for each of its registers, and for each output. */
interface History {
  step: Step;
  values: (bigint | undefined)[][];
  checks: Check[][];
}

function guessesFor({ data, written, expects }: Step, output: Output): Expression[] {
  if (output === "read") return [...(data && data.kind !== "digits" ? [data] : []), ...written];
  return expects.flatMap(({ output: own, value }) => (own === output && value ? [value] : []));
}

function natureOf(output: Output, bits: number): Problem["nature"] {
  return bits === 1 ? "flag" : output === "address" ? "number" : "digits";
}

function predict(
  cam: Cam,
  { step, values, checks }: History,
  profile: Profile,
  checkpoint: () => void,
): Prediction[] | undefined {
  const entering = (scope: Scope): Problem["enter"] => {
    const variables = step.visible.map((name) => scope.variable(name));
    return (pass) => variables.forEach((variable, place) => (variable.value = values[place][pass]));
  };
  const scope = new Scope(cam);
  // A register that is not yet assigned holds anything, and `i` outside every loop is a register like the others.
  scope.variable("i").value = undefined;
  const registers = step.visible.filter(
    (_, place) =>
      !values[place].includes(undefined) && values[place].some((value) => value !== values[place][0]),
  );
  const common = { scope, span: step.span, passes: checks[0].length, enter: entering(scope), registers };
  const predictions: Prediction[] = [];
  for (const [place, output] of cam.observe.entries()) {
    if (!isSampled(output, step.kind)) continue;
    const [own, widths] = [checks[place], widthsOf(cam, output)];
    const all = onesOf(widths.checked);
    const checked = infer(
      {
        ...common,
        guesses: [],
        nature: natureOf(output, widths.checked),
        wanted: (pass) => own[pass].checked,
        counted: () => all,
      },
      checkpoint,
    );
    const value = infer(
      {
        ...common,
        guesses: guessesFor(step, output),
        nature: natureOf(output, widths.value),
        wanted: (pass) => own[pass].value,
        counted: (pass) => own[pass].counted,
      },
      checkpoint,
    );
    if (!checked || !value) return undefined;
    predictions.push({ output, value, checked });
  }
  const [enter, evaluators] = [
    entering(profile),
    predictions.flatMap(({ value, checked }) => [value, checked].map((own) => profile.compile(own))),
  ];
  for (let pass = 0; pass < common.passes; pass++) {
    enter(pass);
    for (const evaluate of evaluators) evaluate();
  }
  return predictions;
}

/** Runs the program from each start, and leaves in the profile the ranges of the predictions too. `unexplained` is a step for which none was found. */
export function predictResponses(
  words: Microword[],
  starts: (Start & { trace: Trace })[],
  profile: Profile,
  checkpoint: () => void,
): { clocks: number[]; predictions?: Predictions; unexplained?: Step } {
  const [{ cam }, histories] = [profile, [] as History[]];
  let allChecks: Generator<Check[]>;
  const watch = (step: Step): (() => void) => {
    if (!cam.observe.some((output) => isSampled(output, step.kind))) return () => void allChecks.next();
    const variables = step.visible.map((name) => profile.variable(name));
    const history: History = { step, values: variables.map(() => []), checks: cam.observe.map(() => []) };
    histories.push(history);
    return () => {
      variables.forEach(({ value }, place) => history.values[place].push(value));
      (allChecks.next().value as Check[]).forEach((check, place) => history.checks[place].push(check));
    };
  };
  const run = runnerOf(words, profile, watch, checkpoint);
  const clocks = starts.map((start) => {
    checkpoint();
    allChecks = encodedChecksOf(start.trace, cam.observe);
    return run(start);
  });
  const predictions: Predictions = new Map();
  for (const history of histories) {
    const own = predict(cam, history, profile, checkpoint);
    if (!own) return { clocks, unexplained: history.step };
    predictions.set(history.step, own);
  }
  return { clocks, predictions };
}
