/** A random design with a random way of testing it, for the product and for the reference. */
import fc from "fast-check";
import { executeHere } from "../../support/analyse.ts";
import { defectFile, DEFECTS, designs, LIBRARY, SLOW_DEFECTS, verilogOf } from "./designs.ts";
import { Reference } from "./reference.ts";

/** FAULTLINE_SOAK=20 runs twenty times as many cases, from another seed. */
const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);
export const runs = (numRuns) => ({ seed: SOAK, numRuns: numRuns * SOAK });
export const PATIENCE = 60_000 * SOAK;

const common = {
  sites: fc.constantFrom("lines", "pins"),
  maskPo: fc.constantFrom(false, false, false, true),
};
export const scanned = fc.record({
  ...common,
  model: fc.constantFrom("stuck-at", "stuck-at", "transition", "stuck-open", "table"),
  launch: fc.constantFrom("loc", "los", "enhanced"),
  holdPi: fc.constantFrom(false, false, true),
});
export const unscanned = fc.record({
  ...common,
  scan: fc.constant("none"),
  init: fc.constantFrom("x", "0", "1"),
});

export function trials(modes = fc.oneof(scanned, scanned, unscanned), shape = {}) {
  return fc
    .tuple(designs(shape), modes, fc.constantFrom(DEFECTS, SLOW_DEFECTS))
    .map(([design, options, defects]) => {
      const reference = new Reference(design, options, defects);
      const files = {
        "top.v": verilogOf(design),
        "cells.lib": LIBRARY,
        "cells.defects": defectFile(defects),
      };
      const inputs = {
        netlist: "top.v",
        lib: "cells.lib",
        ...(options.model === "table" && { defects: "cells.defects" }),
      };
      const { columns, vectors } = reference;
      return {
        reference,
        options,
        files,
        inputs,
        /** `texts` are further inputs by role. */
        run(verb, more = {}, texts = {}, outputs = {}) {
          const given = Object.fromEntries(
            Object.entries(texts).map(([role, text]) => [role, { name: role, text }]),
          );
          return executeHere(
            `logic ${verb}`,
            { ...inputs, ...given },
            { ...options, ...more },
            files,
            outputs,
          );
        },
        patternFile: (patterns) =>
          patterns
            .map((bits) => (vectors === 2 ? `${bits.slice(0, columns)} ${bits.slice(columns)}` : bits))
            .join("\n"),
        [fc.toStringMethod]: () => `${files["top.v"]}${JSON.stringify(options)} vectors ${vectors}`,
      };
    });
}

/** Trials with patterns, half of them with X. */
export function withPatterns(someTrials, maxLength = 40) {
  return someTrials.chain((trial) =>
    fc.constantFrom("01", "0011X").chain((alphabet) => {
      const width = trial.reference.columns * trial.reference.vectors;
      const pattern = fc.noBias(
        fc.string({ unit: fc.constantFrom(...alphabet), minLength: width, maxLength: width }),
      );
      return fc.tuple(fc.constant(trial), fc.array(pattern, { minLength: 1, maxLength, size: "max" }));
    }),
  );
}

/** The patterns of a plain file that Faultline wrote. */
export function patternsIn(text, { vectors }) {
  return [...text.matchAll(/^ *\d+: (.*)$/gm)].map(([, words]) =>
    words.split(" ").slice(0, vectors).join(""),
  );
}

/** The size of the smallest choice of columns that leaves no row without one. */
export function fewestCovering(rows) {
  const covers = (open, left) => {
    if (open.length === 0) return true;
    const rarest = open.reduce((best, row) => (row.length < best.length ? row : best));
    return (
      left > 0 &&
      rarest.some((column) =>
        covers(
          open.filter((row) => !row.includes(column)),
          left - 1,
        ),
      )
    );
  };
  let size = 0;
  while (!covers(rows, size)) size++;
  return size;
}
