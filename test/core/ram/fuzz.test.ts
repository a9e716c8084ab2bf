import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { loadArea } from "../../../core/ram/index.ts";
import { ROOT } from "../../support/command.ts";

const { area } = await loadArea();

const FOLDER = join(ROOT, "examples/ram");
const edit = fc.record({
  at: fc.nat(),
  removed: fc.nat(4),
  added: fc.string({ unit: fc.constantFrom(...'<>(){}[]/;,:@*#=+~01rwxT↑⇑ \n"afP.'), maxLength: 3 }),
});

it.each(readdirSync(FOLDER))("a mutation of %s gives a result or an error of ours, never a crash", (name) => {
  const kind = area.documentKinds.find(({ extensions }) => extensions.includes(extname(name)));
  const original = readFileSync(join(FOLDER, name), "utf8");
  const seen = new Set();
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (sofar, { at, removed, added }) =>
          sofar.slice(0, at % sofar.length) + added + sofar.slice((at % sofar.length) + removed),
        original,
      );
      try {
        kind.check({ name, text }, () => {});
        seen.add("read");
      } catch (error) {
        if (!error.problem) throw error;
        seen.add("refused");
      }
    }),
    { seed: 11, numRuns: 1500 },
  );
  expect(seen.size).toBe(2);
});
