import fc from "fast-check";
import { expect, it } from "vitest";
import { compareOutcomes } from "../../../core/analysis/comparison.ts";
import { Outcomes } from "../../../core/analysis/outcome-rows.ts";
import { packOutcomes } from "../../../core/analysis/outcomes.ts";

const KINDS = [
  { status: "detected", detail: "pattern 1", bad: false },
  { status: "detected", detail: "pattern 2", bad: false },
  { status: "undetected", detail: "", bad: true },
  { status: "untestable", detail: "tied", bad: false, excused: true },
];
const GROUPS = ["top", "top/a", "top/a/b", "top/ab"];

function outcomesOf(rows, subjectCount = 1) {
  const subjects = ["one", "two"].slice(0, subjectCount).map((name, shift) => ({
    name,
    kinds: Int32Array.from(rows, ({ kind }) => (kind + shift) % KINDS.length),
  }));
  const column = (key) => rows.map((row) => row[key] ?? "top");
  return new Outcomes(
    packOutcomes({
      items: column("item"),
      groups: column("group"),
      types: column("type"),
      nested: true,
      kinds: KINDS,
      subjects,
    }),
  );
}

it("filters and pages as a scan of all rows would", () => {
  const name = (maxLength) => fc.string({ unit: fc.constantFrom("a", "B", "İ", "%"), maxLength });
  const [group, type] = [fc.constantFrom(...GROUPS), fc.constantFrom("AND", "OR")];
  const rows = fc.array(fc.record({ item: name(5), group, type, kind: fc.nat(3) }), {
    maxLength: 40,
    size: "max",
  });
  const filters = fc.record(
    {
      subject: fc.constant("two"),
      group,
      type,
      status: fc.constantFrom("detected", "untestable"),
      bad: fc.boolean(),
      search: name(2),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(rows, fc.array(filters, { maxLength: 4 }), fc.nat(6), (given, some, offset) => {
      const outcomes = outcomesOf(given, 2);
      const all = [...outcomes.rows()];
      expect(all.slice(0, given.length)).toMatchObject(
        given.map(({ kind, ...row }) => ({ ...row, ...KINDS[kind] })),
      );
      for (const filter of some) {
        const { group: path, search = "", ...exact } = filter;
        const passing = all.filter(
          (row) =>
            Object.entries(exact).every(([key, value]) => row[key] === value) &&
            `${row.group}/`.startsWith(`${path ?? "top"}/`) &&
            row.item.toLowerCase().includes(search.toLowerCase()),
        );
        expect(outcomes.page(filter, offset, 5)).toEqual({
          matching: passing.length,
          rows: passing.slice(offset, offset + 5),
        });
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

it("finds an item by an alias, and an excused one by its reason", () => {
  const subjects = [{ name: "top", kinds: Int32Array.of(0, 3) }];
  const outcomes = new Outcomes(
    packOutcomes({
      items: ["a", "b"],
      aliases: [["x", "y"], []],
      groups: ["top", "top"],
      kinds: KINDS,
      subjects,
    }),
  );
  expect(outcomes.page({ search: "Y" }, 0, 5).rows).toMatchObject([{ item: "a", aliases: ["x", "y"] }]);
  expect(outcomes.page(outcomes.facets().excuses[0], 0, 5).rows).toMatchObject([{ item: "b" }]);
});

it("compares two runs by the names of their items", () => {
  const listed = (kinds) => outcomesOf(Object.entries(kinds).map(([item, kind]) => ({ item, kind })));
  const changes = (before, after) => {
    const { outcomes, unchanged } = compareOutcomes(listed(before), listed(after));
    return [unchanged, ...[...outcomes.rows()].map(({ item, status }) => `${item} ${status}`)];
  };
  expect(changes({ a: 0, b: 2, c: 0, d: 2 }, { a: 1, b: 0, c: 3, d: 3 })).toEqual([
    1,
    "b gained",
    "c lost",
    "d changed",
  ]);
  expect(changes({ a: 0, b: 2, c: 0 }, { c: 0, b: 1, e: 2 })).toEqual([1, "b gained", "e new", "a gone"]);
});
