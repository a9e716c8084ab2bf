/** The faults that a job is about, from its libraries and flags. */
import * as z from "zod";
import type { Context, Source } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { itemsOf, option } from "../../analysis/options.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { remembered } from "../../engines/memo.ts";
import { netlistKind } from "../../netlist/documents.ts";
import { Formula } from "../engine/formula.ts";
import { FALSE, isKnown, not, THREE_VALUED, xor } from "../engine/logic.ts";
import { builtInLogic, evaluateNets, type PrefixLogic } from "../engine/prefix-logic.ts";
import { followGood } from "../engine/run.ts";
import type { Cam } from "../model.ts";
import type { Trace } from "../test/trace.ts";
import { BUILT_IN_LIBRARIES, type BuiltInLibrary, builtInLibrary } from "./built-in.ts";
import { ALL_LIBRARIES } from "./documents.ts";
import type { Design, Fault, FaultType, Library } from "./model.ts";
import { readFaultFile } from "./reader.ts";
import { countOfType, faultNamed, named } from "./sites.ts";
import { readPrefixLogic } from "./user-logic.ts";

export const pclOption = option(z.string().default("ripple"), {
  label: "Prefix logic",
  help: "ripple, lookahead, or a .bench file with inputs M0… and outputs Y0…",
  placeholder: "LOGIC",
});

export const typesOption = option(z.string().optional(), {
  label: "Fault types",
  help: "keep only these types, separated by commas",
  placeholder: "LIST",
  repeats: true,
});

export const faultOption = option(z.string().optional(), {
  label: "Injected faults",
  help: "a fault to inject, such as SMF@w2b1; may repeat",
  placeholder: "ID",
  repeats: true,
  usual: true,
});

export interface Selection {
  /** Each with those of its types that are kept, and have instances. */
  libraries: Library[];
  /** Once each, though libraries may overlap. */
  types: FaultType[];
}

export class FaultSource implements Design {
  readonly cam: Cam;
  readonly #sources: Source[];
  readonly #context: Context;
  readonly #style: string;
  readonly #own: { name: string; logic: PrefixLogic } | undefined;
  readonly #builtIn = new Map<BuiltInLibrary, FaultType[]>();
  #logic: PrefixLogic | undefined;

  constructor(cam: Cam, sources: Source[], pcl: string, context: Context) {
    [this.cam, this.#sources, this.#context, this.#style] = [cam, sources, context, pcl.toLowerCase()];
    if (["ripple", "lookahead"].includes(this.#style)) return;
    if (!pcl.includes("."))
      throw inputError(
        `--pcl must be ripple, lookahead or a .bench file, not "${pcl}".`,
        didYouMean(pcl, ["ripple", "lookahead"]),
      );
    this.#own = { name: pcl, logic: readPrefixLogic(context.include(pcl, netlistKind), cam.words) };
  }

  prefixLogic(): PrefixLogic {
    return (this.#logic ??=
      this.#own?.logic ?? builtInLogic(this.#style as "ripple" | "lookahead", this.cam.words));
  }

  /** `kept` is the value of --types. */
  select(kept?: string): Selection {
    const libraries = this.#libraries();
    const all = [...new Set(libraries.flatMap(({ types }) => types))];
    const wanted = itemsOf(kept).map((name) => {
      const type = named(all, (own) => own.name, name);
      if (type) return type;
      throw inputError(
        `--types: these libraries have no type "${name}".`,
        didYouMean(
          name,
          all.map((own) => own.name),
        ),
      );
    });
    const isKept = (type: FaultType): boolean =>
      (wanted.length === 0 || wanted.includes(type)) && countOfType(type, this.cam) > 0;
    for (const { name, types } of libraries)
      if (
        this.#sources.some((source) => source.name === name) &&
        types.every((type) => countOfType(type, this.cam) === 0)
      )
        this.#context.warn(
          `${name} has no faults in this memory${name === "valid" ? ", which has no valid bits; see --valid" : ""}.`,
        );
    if (!Number.isSafeInteger(all.filter(isKept).reduce((sum, type) => sum + countOfType(type, this.cam), 0)))
      throw limitError(
        "These are more than 9 × 10¹⁵ faults, which JSON cannot count exactly.",
        "Take the coupling types a few at a time, with --types.",
      );
    return {
      libraries: libraries.map(({ name, types }) => ({ name, types: types.filter(isKept) })),
      types: all.filter(isKept),
    };
  }

  /** `ids` is the value of --fault. A user's type hides a built-in one of its name. */
  injected(ids: string | undefined): Fault[] {
    if (itemsOf(ids).length === 0) return [];
    const types = [
      ...this.#libraries().flatMap((library) => library.types),
      ...BUILT_IN_LIBRARIES.flatMap((library) => this.#typesOf(library)),
    ];
    return itemsOf(ids).map((id) => faultNamed(types, this.cam, id));
  }

  /** Refuses a user's prefix logic that, without a fault, gets some vector of the test wrong. */
  checkPrefixLogic(trace: Trace): void {
    if (!this.#own) return;
    const [{ name, logic }, { checkpoint }, seen] = [this.#own, this.#context, new Set<string>()];
    followGood(trace, checkpoint, ({ cycle }, { lines }) => {
      const byWord = lines?.lines();
      if (!byWord || seen.has(byWord.join(""))) return;
      seen.add(byWord.join(""));
      const formula = new Formula([], checkpoint);
      const inputs = (trace.cam.priority === "low" ? byWord : byWord.toReversed()).map((line, input) =>
        isKnown(line) ? line : formula.choose(input, 0, 0),
      );
      const values = evaluateNets(logic, inputs.every(isKnown) ? THREE_VALUED : formula, inputs, []);
      let isFirst = not(FALSE);
      inputs.forEach((line, input) => {
        formula.require(not(xor(formula, values[logic.outputs[input]], formula.and(isFirst, line))));
        isFirst = formula.and(isFirst, not(line));
      });
      if (!formula.canFail()) return;
      const vector = inputs.map((line) => (isKnown(line) ? line : "?")).join("");
      throw inputError(
        `${name} is wrong without any fault: in cycle ${cycle} its inputs, from M0, are ${vector}.`,
        "Only the output of the first input that is 1 may be 1.",
      );
    });
  }

  #typesOf(library: BuiltInLibrary): FaultType[] {
    return remembered(this.#builtIn, library, () => library.types(this));
  }

  #libraries(): Library[] {
    const all = this.#sources.flatMap((source): Library[] => {
      if (source.name === ALL_LIBRARIES.name && source.text === ALL_LIBRARIES.text)
        return BUILT_IN_LIBRARIES.map((library) => ({ name: library.name, types: this.#typesOf(library) }));
      const { types, libraries } = readFaultFile(source, this.#context.warn);
      return [
        {
          name: source.name,
          types: [
            ...types,
            ...libraries.flatMap((name) => this.#typesOf(builtInLibrary(name) as BuiltInLibrary)),
          ],
        },
      ];
    });
    const owners = new Map<string, { type: FaultType; library: string }>();
    for (const { name: library, types } of all) {
      for (const type of types) {
        const first = remembered(owners, type.name, () => ({ type, library }));
        if (first.type !== type)
          throw inputError(
            `${first.library} and ${library} both have a fault type ${type.name}.`,
            "Rename one of them.",
          );
      }
    }
    return [...new Map(all.map((library) => [library.name, library])).values()];
  }
}
