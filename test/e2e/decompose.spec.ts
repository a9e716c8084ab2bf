import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { faultline, ROOT } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const example = (name) => ({ [name]: readFileSync(join(ROOT, "examples/decompose", name), "utf8") });
const zone = (place, name) => place.getByRole("group", { name, exact: true });
const chip = (place, name) => place.getByRole("button", { name, exact: true });

test("U and V are chosen, a block is decomposed further, and the exported BLIF is verified", async ({
  start,
  folder,
}) => {
  const { page, panel, result, verdict, drop, download } = await start("ballot.faultline");
  const [sets, blocks] = ["Sets of inputs", "Blocks"].map((name) =>
    result.getByRole("region", { name, exact: true }),
  );
  await drop(example("ballot.pla"));
  await panel.getByRole("button", { name: "Double decomposition" }).click();
  await panel.getByLabel("V, the bound set").fill("b3");
  await expect(zone(sets, "V").getByRole("button")).toHaveText(["b3"]);

  await chip(sets, "b2").dragTo(zone(sets, "V"));
  await expect(zone(sets, "V")).toContainText("3 classes on 2 wires");
  await chip(sets, "b1").press("ArrowRight");
  await expect(zone(sets, "Both").getByRole("button")).toHaveText(["b1"]);
  await expect(panel.getByLabel("V, the bound set")).toHaveValue("b1,b2,b3");
  await chip(sets, "b1").press("ArrowRight");
  await expect(verdict).toHaveText(
    "ballot separates into 4 × 4 classes, so h has 4 inputs. The result is verified.",
  );

  await test.step("a block opens from the schematic, and a further step is undone", async () => {
    await blocks.getByRole("button", { name: /3 in, 2 out g1\b/ }).click();
    await expect(blocks.getByRole("region", { name: "Table of g1" }).getByRole("row")).toHaveCount(9);
    await chip(blocks, "Decompose g1").click();
    await expect(chip(blocks, "g1.h")).toBeVisible();
    await chip(blocks, "Undo the last step").click();
    await expect(chip(blocks, "g1.h")).toHaveCount(0);
    await chip(blocks, "Choose the sets for me").click();
    await expect(chip(blocks, "g1.g")).toBeVisible();
  });

  await panel.getByRole("button", { name: "Export" }).click();
  const { bytes } = await download(() => page.getByRole("menuitem", { name: /BLIF/ }).click());
  writeFileSync(join(folder, "ballot.blif"), bytes);
  const checked = faultline(
    folder,
    "decompose",
    "verify",
    join(ROOT, "examples/decompose/ballot.pla"),
    "ballot.blif",
    "--json",
  );
  expect(checked.json).toMatchObject({ realizes: true, wrongMinterms: 0 });
  expect(bytes.toString().match(/^\.names/gm)).toHaveLength(8);
});

test("the matrix is edited, blankets light their rows, and lines are merged by hand", async ({ start }) => {
  const { panel, result, drop } = await start("tables.faultline");
  await drop({ "small.pla": ".i 3\n.o 1\n.ilb a b c\n.type fr\n000 0\n01- 1\n100 0\n110 0\n" });
  await panel.getByRole("button", { name: "Blankets" }).click();
  await panel.getByLabel("V, the bound set").fill("b,c");

  await panel.getByRole("button", { name: "Row 4, a: 1" }).click();
  await expect(panel.getByText("Rows 2, 4 contradict each other.")).toBeVisible();
  await expect(panel.getByRole("alert")).toContainText("inconsistent");
  await panel.getByRole("button", { name: "Row 4, a: -" }).click();
  await panel.getByRole("button", { name: "Row 4, a: 0" }).click();

  await result.getByRole("button", { name: "βV, block 0: 1,3" }).click();
  await expect(result.locator("tr.lit th")).toHaveText(["1", "3"]);

  const tables = result.getByRole("region", { name: "Tables" });
  await chip(tables, "Merge by hand").click();
  for (const name of ["U0", "U1"]) await chip(tables, name).click();
  await expect(tables.getByRole("status")).toHaveText(
    "U0 and U1 cannot merge: an output has no value left at V1.",
  );
  for (const name of ["V1", "V2"]) await chip(tables, name).click();
  await expect(chip(tables, "V1 V2")).toBeVisible();
  await chip(tables, "Undo the merge").click();
  await expect(tables.getByRole("status")).toContainText("2 lines and 3 columns");
});

for (const scheme of ["light", "dark"])
  test(`the screens of decomposition are fit to look at: ${scheme}`, async ({ start }) => {
    const { page, panel, result, verdict, tree, drop } = await start("looks.faultline");
    const look = await lookAt(page, scheme, 1440, 900);
    const open = async (file, analysis) => {
      await tree.getByText(file, { exact: true }).first().click();
      await panel.getByRole("button", { name: analysis }).click();
    };
    for (const name of ["ballot.pla", "display.pla", "greenhouse.smx"]) await drop(example(name));
    await expect(panel.getByRole("table", { name: "Matrix" })).toContainText("shade");
    await look("decompose-document");

    await open("ballot.pla", "Double decomposition");
    await chip(result, "h").click();
    await look("decompose-double");

    await open("greenhouse.smx", "Blankets");
    await result.getByRole("button", { name: /^βV, block 1/ }).click();
    await chip(result, "Merge by hand").click();
    for (const name of ["V0", "V2"]) await chip(result, name).click();
    await look("decompose-blankets");

    await open("greenhouse.smx", "Bound sets");
    await expect(verdict).toBeVisible();
    await look("decompose-search");

    await open("display.pla", "Mapping to lookup tables");
    await panel.getByLabel("Effort").selectOption("fast");
    await panel.getByRole("button", { name: "Run", exact: true }).click();
    await expect(verdict).toContainText("verified");
    await look("decompose-map");
  });
