import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  fewestCovering,
  PATIENCE,
  patternsIn,
  runs,
  scanned,
  trials,
  unscanned,
  withPatterns,
} from "./trials.ts";

const bitsIn = (log) => log.split("\n").filter((line) => /^\d/.test(line));

describe("against the reference", { timeout: PATIENCE }, () => {
  it("lists and collapses the same faults", () => {
    fc.assert(
      fc.property(trials(), ({ run, reference }) => {
        expect(run("faults", { list: true }).result.classes).toEqual(reference.classes());
      }),
      runs(200),
    );
  });

  it("finds each fault's first pattern, possible detections, counts, signatures and responses", () => {
    fc.assert(
      fc.property(
        withPatterns(trials()),
        fc.constantFrom(1, 3),
        ([{ run, reference, patternFile }, patterns], ndetect) => {
          const { result } = run(
            "sim",
            { collapse: "none", ndetect, responses: true, dictionary: true },
            { patterns: patternFile(patterns) },
          );
          const grades = [...reference.faults.keys()].sort().map((name) => reference.grade(patterns, name));
          expect(result.kept.firsts).toEqual(grades.map(({ detecting }) => detecting[0] ?? 0));
          expect(result).toMatchObject({
            possiblyDetected: grades.filter(({ detecting, isBlurred }) => isBlurred && detecting.length === 0)
              .length,
            nDetected: grades.filter(({ detecting }) => detecting.length >= ndetect).length,
            signatures: new Set(grades.map(({ failing }) => failing.join()).filter(Boolean)).size,
            responses: reference.respond(patterns).map(({ good }) => good.join("")),
          });
        },
      ),
      runs(120),
    );
  });

  it("writes the fail log of one fault, or of two stuck-at faults at once", () => {
    fc.assert(
      fc.property(
        withPatterns(trials()),
        fc.nat(),
        fc.nat(),
        ([{ run, reference, patternFile }, patterns], ...picks) => {
          const names = [...reference.faults.keys()];
          const [one, other] = picks.map((pick) => names[pick % names.length]);
          const chip =
            reference.model === "stuck-at" && one.slice(0, -1) !== other.slice(0, -1) ? [one, other] : [one];
          const { outputs } = run(
            "sim",
            { inject: chip.join() },
            { patterns: patternFile(patterns) },
            { out: "chip.fails" },
          );
          expect(bitsIn(outputs.out)).toEqual(reference.grade(patterns, ...chip).failing);
        },
      ),
      runs(200),
    );
  });

  it("ranks the candidates of a diagnosis, and finds the smallest multiplet", () => {
    const cases = withPatterns(trials(fc.oneof(scanned, scanned, unscanned)), 8);
    fc.assert(
      fc.property(
        cases,
        fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
        ([{ run, reference, patternFile }, patterns], picks) => {
          const classes = reference.classes();
          const predictions = classes.map(([name]) => reference.grade(patterns, name).failing);
          const log = [...new Set(picks.flatMap((pick) => predictions[pick % classes.length]))];
          fc.pre(log.length > 0);
          const scored = predictions.map((bits, index) => {
            const explained = bits.filter((bit) => log.includes(bit)).length;
            return {
              fault: classes[index][0],
              explained,
              missed: log.length - explained,
              extra: bits.length - explained,
            };
          });
          const at = (bits, pattern) =>
            bits
              .filter((bit) => parseInt(bit) === pattern)
              .sort()
              .join();
          const explainers = [...new Set(log.map((bit) => parseInt(bit)))]
            .map((pattern) =>
              [...predictions.keys()].filter((index) => at(predictions[index], pattern) === at(log, pattern)),
            )
            .filter((row) => row.length > 0);
          expect(
            run("diagnose", { candidates: 4 }, { patterns: patternFile(patterns), fails: log.join("\n") })
              .result,
          ).toMatchObject({
            exact: classes
              .filter((_, index) => scored[index].missed + scored[index].extra === 0)
              .flat()
              .sort(),
            candidates: scored
              .filter(({ explained }) => explained > 0)
              .sort((one, other) => one.missed + one.extra - other.missed - other.extra)
              .slice(0, 4),
            explainedPatterns: explainers.length,
            multipletSize: fewestCovering(explainers),
          });
        },
      ),
      runs(100),
    );
  });

  it("compacts to a subset with the same faults, and with --exact to a smallest", () => {
    fc.assert(
      fc.property(
        withPatterns(trials(scanned), 14),
        fc.boolean(),
        ([{ run, reference, patternFile }, patterns], exact) => {
          const { result, outputs } = run(
            "compact",
            { exact },
            { patterns: patternFile(patterns) },
            { out: "few.pat" },
          );
          const rowsOf = (some) =>
            reference
              .classes()
              .map(([name]) => reference.grade(some, name).detecting)
              .filter((row) => row.length > 0);
          const [rows, kept] = [rowsOf(patterns), patternsIn(outputs.out, reference)];
          const fewest = fewestCovering(rows);
          expect([rowsOf(kept).length, result.detected, result.patterns]).toEqual([
            rows.length,
            rows.length,
            kept.length,
          ]);
          expect(result.lowerBound).toBeLessThanOrEqual(fewest);
          if (exact || result.optimal) expect([result.patterns, result.optimal]).toEqual([fewest, true]);
        },
      ),
      runs(60),
    );
  });
});
