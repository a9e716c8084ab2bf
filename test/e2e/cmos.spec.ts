import { readFileSync } from "node:fs";
import { join } from "node:path";
import { faultline, ROOT } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const CELLS = readFileSync(join(ROOT, "examples/cmos/cells.sp"), "utf8");
const LIBERTY = readFileSync(join(ROOT, "examples/logic/cells.lib"), "utf8");
const GATE = `.subckt gate a b y VDD VSS
MP1 y a VDD VDD pmos
MP2 y b VDD VDD pmos
MN1 y a mid VSS nmos
MN2 mid b VSS VSS nmos
.ends
`;

test("a library is opened, a stuck-open fault injected and its two-pattern test stepped through", async ({
  start,
}) => {
  const { page, panel, result, verdict, witness, drop, nameProject, download } = await start();
  await nameProject(() => page.getByRole("button", { name: /^New project/ }).click(), "cells.faultline");
  const table = result.getByRole("table", { name: "Cells" });
  const caption = witness.getByRole("status");
  const faulty = witness.getByRole("group", { name: /^Faulty/ });

  await test.step("open the library", async () => {
    await expect(page.getByRole("heading", { name: "cells", level: 1 })).toBeVisible();
    await drop({ "cells.sp": CELLS + GATE });
    await expect(panel.getByRole("region", { name: "Overview" })).toContainText("sequential");
    await panel.getByRole("button", { name: "Cell library", exact: true }).click();
    await expect(verdict).toContainText("13 of 13 cells are well-formed");
  });

  await test.step("sort, filter and export its table", async () => {
    await table.getByRole("button", { name: "Faults" }).click();
    await expect(table.getByRole("row").nth(1)).toContainText("INV");
    await table.getByRole("button", { name: "Faults" }).click();
    await expect(table.getByRole("row").nth(1)).toContainText("DFFR");
    await result.getByRole("searchbox", { name: "Filter Cells" }).fill("gate");
    await expect(table.getByRole("row")).toHaveCount(2);
    const { bytes } = await download(() =>
      result.getByRole("button", { name: "Save these rows as CSV" }).click(),
    );
    expect(bytes.toString().trim().split("\r\n")).toEqual([
      expect.stringMatching(/^Cell,Kind,/),
      expect.stringMatching(/^gate,combinational,yes,16,/),
    ]);
  });

  await test.step("toggle the inputs of a cell", async () => {
    await table.getByRole("button", { name: "gate" }).click();
    await expect(caption).toHaveText("a=0 b=0: y is 1.");
    await witness.getByRole("button", { name: "Toggle a" }).click();
    await expect(caption).toHaveText("a=1 b=0: y is 1.");
    await witness.getByRole("button", { name: "Gate on b: 0" }).first().click();
    await expect(caption).toHaveText("a=1 b=1: y is 0.");
    await expect(witness.getByRole("button", { name: /conducts/ })).toHaveText([/^MN1/, /^MN2/]);
  });

  await test.step("inject a stuck-open fault, and step through its test", async () => {
    await witness.getByRole("button", { name: /^MP1,/ }).click();
    await expect(witness).toContainText("open:MP1 is dynamic: it has 1 two-pattern test, 1 robust.");
    await witness.getByRole("button", { name: "Previous step" }).click();
    await expect(caption).toHaveText("a=1 b=1: y is 0 in both cells.");
    await witness.getByRole("button", { name: "Next step" }).click();
    await expect(caption).toHaveText(
      "a=0 b=1: y is 1 in the good cell; in the faulty one y floats and holds 0. Detected.",
    );
    await expect(faulty.getByRole("button", { name: "Node y: held 0" })).toBeVisible();
    await expect(
      witness.getByRole("group", { name: "Good" }).getByRole("button", { name: "Node y: 1" }),
    ).toBeVisible();
  });

  await test.step("the same transistor stuck on only fights", async () => {
    await faulty.getByRole("button", { name: /^MP1,/ }).click();
    await expect(caption).toContainText("The faulty cell draws supply current.");
    await expect(faulty.getByRole("button", { name: "Node y: fight" })).toBeVisible();
    await witness.getByLabel("Injected fault").selectOption("No fault");
    await expect(faulty).toHaveCount(0);
  });
});

test("a mismatch and a violation open their witnesses", async ({ start }) => {
  const { page, panel, result, witness, drop, choose, nameProject } = await start();
  await nameProject(() => page.getByRole("button", { name: /^New project/ }).click(), "cells.faultline");
  await expect(page.getByRole("heading", { name: "cells", level: 1 })).toBeVisible();
  const look = await lookAt(page, "light", 1280, 720);
  const fighter = ".subckt fighter a y VDD VSS\nMP y a VDD VDD pmos\nMN y VDD VSS VSS nmos\n.ends\n";
  await drop({ "cells.lib": LIBERTY });
  await expect(panel.getByRole("textbox")).toBeVisible();
  await drop({ "wrong.sp": GATE.replace("gate", "NOR2") + fighter });
  await expect(panel.getByRole("region", { name: "Overview" })).toContainText("fighter");
  await panel.getByRole("button", { name: "Cell library", exact: true }).click();
  await choose("Liberty", "cells.lib");

  await result.getByRole("button", { name: "mismatch against Liberty" }).click();
  await expect(witness).toContainText("Mismatch: y is 1 after 01, and should be 0.");
  await expect(witness.getByRole("status")).toHaveText("a=0 b=1: y is 1.");
  await result.getByRole("button", { name: "not well-formed" }).click();
  await expect(witness).toContainText("C2 is broken: a stable state has a fight through MP, MN.");
  await expect(witness.getByRole("img", { name: "Node y: fight" })).toBeVisible();
  await look("cmos-violation");
});

for (const [scheme, width, height] of [
  ["light", 1280, 720],
  ["dark", 1600, 1000],
]) {
  test(`the CMOS screens, ${scheme}`, async ({ start, folder }) => {
    faultline(folder, "project", "init", "p.faultline", "--example");
    const { page, panel, tree, result, verdict, witness, command } = await start("p.faultline");
    const look = await lookAt(page, scheme, width, height);
    const open = (name) => tree.getByRole("button", { name }).first().click();

    await open(/^cells\.sp/);
    const overview = panel.getByRole("region", { name: "Overview" });
    await expect(overview).toContainText("DFFR");
    await look("cmos-document");
    await overview.getByRole("button", { name: "AOI21" }).click();
    await expect(witness.getByRole("status")).toContainText("Y is 1");
    await look("cmos-document-cell");

    await open(/\d\. Cell library/);
    await expect(verdict).toContainText("12 cells");
    await look("cmos-library");
    await result.getByRole("button", { name: "DFFR" }).click();
    await witness.getByRole("button", { name: "Toggle CK" }).click();
    await expect(witness.getByRole("status")).toContainText("CK=1");
    await look("cmos-flip-flop");

    await open(/\d\. Transistor faults/);
    await expect(result.getByRole("group", { name: "Defect matrix" })).toBeVisible();
    await look("cmos-faults");
    await result
      .getByRole("button", { name: /: robust pair$/ })
      .first()
      .click();
    await expect(witness.getByRole("status")).toContainText("Detected.");
    await look("cmos-test");

    await open(/\d\. Races in a cell/);
    await expect(result.getByText("Ternary B")).toBeVisible();
    await look("cmos-race");
    await result
      .getByRole("button", { name: /: stable$/ })
      .last()
      .click();
    await expect(witness.getByRole("status")).toContainText(": stable.");

    await open(/\d\. Make a cell testable/);
    await expect(result.getByRole("region", { name: "Cell" })).toHaveCount(2);
    await look("cmos-testable");

    for (const [title, name, sentence] of [
      ["Switch-level simulation", "sim", "After"],
      ["Well-formedness", "check", "well-formed"],
    ]) {
      await command(title);
      await expect(verdict).toContainText(sentence);
      await look(`cmos-${name}`);
    }
  });
}
