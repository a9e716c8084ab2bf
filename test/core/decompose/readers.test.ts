/** What a PLA and a set matrix mean, and how a bad one is refused. */
import { expect, it } from "vitest";
import { relationOf } from "../../../core/decompose/function/building.ts";
import { valuesIn } from "../../../core/decompose/function/model.ts";
import { conflictingRows, readFunction } from "../../../core/decompose/function/read.ts";
import { problemOf } from "../../support/analyse.ts";
import { both, chance, covering, pick } from "../protocol/trials.ts";
import { linesOf, randomFunction, textOf, TYPES } from "./random-functions.ts";
import { assignmentsOf, entryAt, isConsistent, isPossible, namesOf, tableOf } from "./reference-function.ts";

const BUDGET = { states: Infinity, bytes: 2 ** 28, steps: Infinity, tick: () => {} };
const read = (text, name = "f.pla") => readFunction({ name, text }, () => {});

function entriesOf(text, name) {
  const relation = relationOf(read(text, name), BUDGET);
  return assignmentsOf(relation.inputs).map((minterm) => relation.entryAt(minterm).map(valuesIn));
}

/** With blanks, bars, comments and line breaks inside the rows. */
function untidy(random, f) {
  const [head, rows] = linesOf(f);
  const gap = () => (chance(random, 25) ? pick(random, [" ", "\t", "|", "\n", " # 01\n"]) : "");
  const kept = head.filter((line) => line !== ".type fd" || chance(random, 50));
  const end = pick(random, ["", ".e", ".end\nnot read"]);
  return ["# a comment", ...kept, ".p 99", ...rows.map((row) => row.replace(/./g, (own) => own + gap())), end]
    .join("\n")
    .replaceAll("\n", pick(random, ["\n", "\r\n"]));
}

it("a file means what its type says, however its rows are laid out", () => {
  covering(
    400,
    [...TYPES, undefined].map((type) => `type ${type}`),
    (random, note, show) => {
      const f = randomFunction(random, 1 + random.below(4));
      const text = f.type ? untidy(random, f) : textOf(f).replaceAll("|", pick(random, ["|", ""]));
      show(text);
      expect(entriesOf(text, f.type ? "f.pla" : "f.smx")).toEqual(tableOf(f).map(({ entry }) => entry));
      note({ type: f.type });
    },
  );
});

it("an inconsistent file is refused with rows, their lines, and a minterm at which they conflict", () => {
  covering(600, both("isConsistent"), (random, note, show) => {
    const f = randomFunction(random, 1 + random.below(3), {
      mayConflict: true,
      type: pick(random, ["fr", "fdr"]),
    });
    show(textOf(f));
    note({ isConsistent: isConsistent(f) });
    const marked = conflictingRows(read(textOf(f)));
    if (isConsistent(f))
      return void expect([entriesOf(textOf(f)).every(isPossible), ...marked]).toEqual([true]);
    const { kind, message, location } = problemOf(() => entriesOf(textOf(f)));
    const [numbers, lines, [digits]] = /inconsistent: rows (.*), on lines (.*), leave .* at (\d+)$/
      .exec(message)
      .slice(1)
      .map((list) => list.match(/\d+/g));
    const minterm = [...digits].map(Number);
    const blamed = { ...f, rows: numbers.map((number) => f.rows[number - 1]) };
    expect([kind, isPossible(entryAt(f, minterm)), isPossible(entryAt(blamed, minterm))]).toEqual([
      "input",
      false,
      false,
    ]);
    expect(lines.map(Number)).toEqual(numbers.map((number) => Number(number) + linesOf(f)[0].length));
    expect(location.line).toBe(Number(lines.at(-1)));
    expect([...marked]).toEqual(expect.arrayContaining(numbers.map(Number)));
  });
});

it("three rows that meet only in pairs are inconsistent", () => {
  const text = ".inputs a b\n.outputs y:3\n- 1 | 0,1\n\n1 - | 1,2\n- - | 0,2\n";
  expect(problemOf(() => entriesOf(text, "f.smx")).message).toMatch(
    /rows 1, 2 and 3, on lines 3, 5 and 6, .* at 11/,
  );
  expect([...conflictingRows(read(text, "f.smx"))]).toEqual([1, 2, 3]);
});

it("rows do not conflict where several others together make a don't care", () => {
  expect([...conflictingRows(read(".i 1\n.o 1\n.type fdr\n- 1\n- 0\n0 -\n1 -\n"))]).toEqual([]);
});

it("signals without a name are named by position, unless that name is taken", () => {
  const namesIn = (text) => namesOf([...read(text).inputs, ...read(text).outputs]);
  expect(namesIn(".mv 4 2 3 1\n.ilb a b\n01 110 1\n")).toEqual(["a", "b", "x3", "y1"]);
  expect(new Set(namesIn(".i 2\n.o 2\n.ilb y1 y2\n01 11\n")).size).toBe(4);
});

it.each([
  ...[".phase 1", ".pair 1 (a b)", ".symbolic a ;", ".kiss"].map((line) => [
    `.i 1\n.o 1\n${line}\n1 1`,
    3,
    /not supported/,
  ]),
  [".i 2\n.o 1\n.type r\n01 1", 3, /type/],
  [".i 2\n.o 1\n01 1\n0x 1", 4, /unexpected "x"/],
  [".i 2\n.o 1\n01 1\n00 5", 4, /unexpected "5"/],
  [".i 3\n.o 1\n01 1\n000 1\n111 1", 3, /3 characters, not 4/],
  [".i 2\n.o 1\n01 1\n001 1", 4, /4 characters, not 3/],
  [".i 2\n.o 1\n01 1\n0", 4, /1 character, not 3/],
  [".i two\n.o 1\n01 1", 1, /not a whole number/],
  [".i 0\n.o 1", 1, /no inputs/],
  [".i 2\n.i 3\n.o 1", 2, /twice/],
  [".i 2\n.o 1\n.ilb a\n01 1", 3, /1 name, not 2/],
  [".i 2\n.o 1\n.ilb a a\n01 1", 3, /two signals are named a/],
  [".mv 3 1 3\n1 010 1", 1, /do not agree/],
  [".mv 1 0 2\n11", 1, /no inputs/],
  [".mv 3 1 3 1\n1 000 1", 2, /unexpected "000"/],
  [".inputs a:3\n.outputs y\n3 | 1", 3, /a takes the values 0 to 2, not 3/],
  [".inputs a:3\n.outputs y\n0 1 | 1", 3, /3 entries, not 2/],
  [".inputs a:1\n.outputs y\n0 | 1", 1, /not a signal/],
  [".inputs a\n0 | 1", 2, /no outputs/],
  ["", 1, /no inputs/],
])("%j is refused at line %i", (text, line, cause) => {
  expect(problemOf(() => read(text))).toMatchObject({
    kind: "input",
    location: { line },
    message: expect.stringMatching(cause),
  });
});
