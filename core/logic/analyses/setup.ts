/** A circuit, its faults and the way in which it is tested, as the options of a job describe them. */
import type * as z from "zod";
import type { Context, Inputs, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { type Circuit, hasUnknownConstants } from "../circuit/model.ts";
import type { FaultList } from "../faults/fault-list.ts";
import { readPatterns } from "../formats/patterns.ts";
import { compile, type Compiled, freeBits } from "../network/compile.ts";
import { reduce } from "../network/reduce.ts";
import { columnNames, type Layout } from "../patterns/layout.ts";
import {
  type BitRoles,
  DERIVED,
  exhaustivePatterns,
  FREE,
  hasUnknownBits,
  listedPatterns,
  type Patterns,
  randomPatterns,
} from "../patterns/patterns.ts";
import { type Engine, fastestEngine, type GradingTask } from "../simulation/grading.ts";
import type { Trial } from "../simulation/responses.ts";
import type { Clocking } from "../simulation/sequential.ts";
import { circuitOf, faultListOf } from "./loading.ts";
import type { circuitInputs, faultInputs, faultOptions } from "./options.ts";

export type SetupSpecs = typeof circuitInputs & typeof faultInputs;
export type SetupOptions = z.output<typeof faultOptions>;

export interface PatternChoice {
  random?: number;
  exhaustive: boolean;
}

/** A name may hold a comma or an equals sign, so an item ends only at its value. */
function readConstraints(text: string, columns: string[]): Map<number, number> {
  const held = new Map<number, number>();
  for (const item of text.split(/(?<==\s*[01])[\s,;]+/).filter((piece) => piece.trim() !== "")) {
    const [, name, value] = /^\s*(.+?)\s*=\s*([01])\s*$/s.exec(item) ?? [];
    if (name === undefined) throw inputError(`--constrain: "${item}" is not COLUMN=0 or COLUMN=1.`);
    const column = columns.indexOf(name);
    if (column < 0)
      throw inputError(
        `--constrain: there is no column "${name}".`,
        didYouMean(name, columns) ?? "logic info --list gives the columns; a clock is none.",
      );
    if ((held.get(column) ?? Number(value)) !== Number(value))
      throw inputError(`--constrain: ${name} is held at both 0 and 1.`);
    held.set(column, Number(value));
  }
  return held;
}

export function rolesOf(layout: Layout, held = new Map<number, number>()): BitRoles {
  const isFree = freeBits(layout);
  const columns = isFree.length / layout.vectors;
  return Int8Array.from(isFree, (free, bit) => (free ? (held.get(bit % columns) ?? FREE) : DERIVED));
}

export class Setup {
  readonly options: SetupOptions;
  readonly context: Context;
  readonly circuit: Circuit;
  readonly faults: FaultList;
  readonly layout: Layout;
  readonly held: Map<number, number>;
  readonly roles: BitRoles;
  readonly clocking: Clocking | undefined;
  /** Whether there is an X whatever the patterns are. */
  readonly hasUnknowns: boolean;

  constructor(inputs: Inputs<SetupSpecs>, options: SetupOptions, context: Context) {
    const { scan, launch, holdPi, maskPo, init } = (this.options = options);
    const circuit = (this.circuit = circuitOf(inputs, options, context.warn));
    this.context = context;
    this.faults = faultListOf(circuit, inputs, options, context);
    this.layout = { circuit, scan, vectors: this.faults.model.vectors, launch, holdPi, maskPo };
    this.held = readConstraints(options.constrain ?? "", columnNames(this.layout));
    this.roles = rolesOf(this.layout, this.held);
    this.clocking = scan === "none" ? { ports: maskPo ? 0 : circuit.outputs.length, init } : undefined;
    this.hasUnknowns = (scan === "none" && init === "x") || hasUnknownConstants(circuit);
  }

  requireScan(verb: string): void {
    if (this.clocking)
      throw inputError(
        `logic ${verb} needs full scan.`,
        "--scan none is for logic sim, diagnose and export.",
      );
  }

  /** Undefined if the job names none. */
  patternsIfAny(sources: Source[], { random, exhaustive }: PatternChoice): Patterns | undefined {
    if (sources.length + Number(random !== undefined) + Number(exhaustive) > 1)
      throw inputError("Give only one of --patterns, --random and --exhaustive.");
    if (sources.length > 0) {
      const texts = readPatterns(sources[0], this.layout, this.context.warn);
      this.#checkConstraints(sources[0], texts);
      return listedPatterns(texts, this.roles);
    }
    if (exhaustive) return exhaustivePatterns(this.roles);
    return random === undefined ? undefined : randomPatterns(random, this.context.settings.seed, this.roles);
  }

  patterns(sources: Source[], choice: PatternChoice): Patterns {
    const patterns = this.patternsIfAny(sources, choice);
    if (!patterns)
      throw inputError("There are no patterns.", "Give --patterns FILE, --random N or --exhaustive.");
    return patterns;
  }

  /** `faults` are the model's; by default, one for each class. */
  compile(hasUnknownBits: boolean, faults = this.faults.leaders): Compiled {
    return compile(this.layout, this.faults.model, faults, hasUnknownBits || this.hasUnknowns);
  }

  /** On the full network. */
  trial(patterns: Patterns, faults?: number[]): Trial<Compiled> {
    return { faulty: this.compile(hasUnknownBits(patterns), faults), patterns, clocking: this.clocking };
  }

  /** On the smallest network that gives the right failing bits. */
  quickTrial(patterns: Patterns): Trial {
    const trial = this.trial(patterns);
    return this.clocking ? trial : { ...trial, faulty: reduce(trial.faulty) };
  }

  /** `forKnownValues` is the engine to use if no X can occur. */
  gradingTask(patterns: Patterns, wanted = 1, forKnownValues: Engine = fastestEngine(false)): GradingTask {
    const { network, rules } = this.compile(hasUnknownBits(patterns));
    const engine =
      this.clocking ?? (this.hasUnknowns || hasUnknownBits(patterns) ? "ternary" : forKnownValues);
    return {
      faulty: engine === "simd" || engine === "plain" ? reduce({ network, rules }) : { network, rules },
      patterns,
      engine,
      wanted,
    };
  }

  #checkConstraints({ name }: Source, texts: string[]): void {
    const { roles } = this;
    const heldBits = [...roles.keys()].filter((bit) => roles[bit] >= 0);
    const breaks = (text: string): boolean => heldBits.some((bit) => text[bit] === String(1 - roles[bit]));
    const count = texts.filter(breaks).length;
    if (count === 0) return;
    this.context.warn(
      `${name} has ${plural(count, "pattern")} against --constrain, from pattern ${texts.findIndex(breaks) + 1} on. Given patterns are applied as they are.`,
    );
  }

  /** One of the model's faults. */
  faultNamed(name: string, flag: string): number {
    const { names } = this.faults.model;
    const fault = names.indexOf(name);
    if (fault < 0)
      throw inputError(
        `${flag}: there is no fault "${name}".`,
        didYouMean(name, names) ?? "logic faults --list gives the names.",
      );
    return fault;
  }
}
