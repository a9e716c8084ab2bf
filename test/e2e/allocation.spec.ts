import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const example = (name) => ({ [name]: readFileSync(join(ROOT, "examples/reliability", name), "utf8") });

test("the budget is moved, cells are edited and pasted, and HiGHS agrees", async ({ start }) => {
  const { panel, result, verdict, drop } = await start("allocation.faultline");
  const cell = (name) => panel.getByLabel(name, { exact: true });
  await drop({ "small.csv": "name,kind,reliability,cost\npump,active,0.8,4\nvalve,active,0.9,1\n" });
  await panel.getByRole("button", { name: "Redundancy allocation" }).click();
  await expect(verdict).toContainText("0.991008 for 15, and is proved optimal");

  await result.getByRole("slider").fill("10");
  await expect(verdict).toContainText("0.950400 for 10");
  await result.getByRole("button", { name: /^Best design: cost 5,/ }).click();
  await expect(verdict).toContainText("0.720000 for 5");
  await expect(result.getByRole("slider")).toHaveValue("5");

  await cell("Row 2, reliability").fill("1.9");
  await cell("Row 2, reliability").press("Enter");
  await expect(cell("Row 2, reliability")).toHaveAttribute("aria-invalid", "true");
  await expect(panel.getByRole("alert")).toContainText('row 2, column "reliability"');
  await cell("Row 1, reliability").evaluate((field) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "0.5\t1\n0.5\t1\n");
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await expect(verdict).toContainText("0.656250 for 5");

  await panel.getByRole("checkbox", { name: "ilp" }).check();
  await expect(result.getByRole("row", { name: /^ilp/ })).toContainText("optimal");
});

for (const scheme of ["light", "dark"])
  test(`the allocation screens, ${scheme}`, async ({ start }) => {
    const { page, panel, result, verdict, tree, drop } = await start("looks.faultline");
    const look = await lookAt(page, scheme, 1440, 900);
    const open = async (analysis) => {
      await tree.getByText("station.csv", { exact: true }).first().click();
      await panel.getByRole("button", { name: analysis }).click();
    };
    await drop(example("station.csv"));
    await expect(panel.getByRole("table", { name: "Parts table" })).toBeVisible();
    await look("allocation-document");

    await open("Redundancy allocation");
    await expect(verdict).toContainText("proved optimal");
    await look("allocation");
    for (const name of ["greedy", "phc", "sea"]) await panel.getByRole("checkbox", { name }).check();
    await expect(result.getByRole("row", { name: /^sea/ })).toBeVisible();
    await result.getByRole("button", { name: /^computer:/ }).click();
    await expect(page.getByRole("group", { name: "Stages of computer" })).toBeVisible();
    await look("allocation-methods");

    await open("Cost and reliability");
    await result
      .getByRole("button", { name: /^Best design/ })
      .last()
      .click();
    await expect(page.getByRole("group", { name: "Block diagram" }).last()).toBeVisible();
    await look("allocation-tradeoff");
  });
