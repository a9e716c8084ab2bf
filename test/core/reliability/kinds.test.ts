import { expect, it } from "vitest";
import { recogniseKind } from "../../../core/catalog.ts";

it.each([
  ["name,reliability,cost\npump,0.9,3\n", "parts"],
  ["from;to;name;p\na;b;trunk;0,9\n", "topology"],
  ["name,availability\ncore,99.9%\n", "node-table"],
])("a spreadsheet is known by its header: %j", async (text, id) => {
  expect((await recogniseKind({ name: "sheet.csv", text })).id).toBe(id);
});

it("a spreadsheet of another area is known as it is with no extension", async () => {
  const text = "element,operation,address,expected,actual\n1,0,5,0,1\n";
  expect(await recogniseKind({ name: "fails.csv", text })).toBe(await recogniseKind({ name: "fails", text }));
});
