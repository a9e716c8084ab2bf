import { readFileSync } from "node:fs";
import { join } from "node:path";
import { faultline } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const FAULTS = "stuck: <1/0/->\nslow: <1w0/1/->\nshort: <0w1;0/1/->\n";

test("from a fault list to a generated test to its Verilog", async ({ start, folder }) => {
  const shell = await start();
  const { page, panel, result, verdict, drop } = shell;
  await shell.nameProject(() => page.getByRole("button", { name: /^New project/ }).click(), "own.faultline");
  await page.getByRole("navigation", { name: "Project" }).waitFor();
  await drop({ "own.faults": FAULTS });
  await panel.getByRole("button", { name: "March test generation" }).click();
  await result.getByRole("button", { name: "Run", exact: true }).click();
  await expect(verdict).toHaveText(/^A test of \dn detects all 4 fault instances\. No shorter one/);
  const length = Number(/(\d)n/.exec(await verdict.textContent())[1]);

  await result.getByRole("button", { name: "Self-test hardware" }).click();
  await panel.getByLabel("Rows").fill("4");
  await panel.getByLabel("Columns").fill("5");
  await expect(verdict).toContainText(`performs the ${20 * length} operations`);
  await expect(result.getByText("Microcode")).not.toHaveCount(0);
  const notation = await panel.getByRole("textbox", { name: "Text of the March test" }).innerText();
  await result.getByRole("button", { name: "Export" }).click();
  const { name, bytes } = await shell.download(() => page.getByRole("menuitem", { name: "Verilog" }).click());
  expect(name).toBe("march_bist.v");

  const written = faultline(
    folder,
    "ram",
    "bist",
    "--test",
    notation,
    "--rows",
    "4",
    "--cols",
    "5",
    "--out",
    "own.v",
  );
  expect(written.status).toBe(0);
  const body = (verilog) => verilog.toString().split("\n").slice(1);
  expect(body(bytes)).toEqual(body(readFileSync(join(folder, "own.v"))));
});

for (const colorScheme of ["light", "dark"]) {
  test(`the screens of generation, diagnosis and self-test, ${colorScheme}`, async ({ start }) => {
    const { page, panel, tree, result, verdict, replay, command, choose } = await start();
    const look = await lookAt(page, colorScheme, 1280, 720);
    await page.getByRole("button", { name: /example/i }).click();
    await tree.waitFor({ timeout: 60_000 });

    await test.step("a search shows its best test, and cancel keeps it", async () => {
      await command("March test generation");
      await choose("Fault libraries", "linked");

      await panel.getByLabel("Time limit").fill("300");
      await result.getByRole("button", { name: "Run", exact: true }).click();
      await expect(result.getByText("The best test so far")).toBeVisible();
      await page.screenshot({ path: `test-results/screens/generating-${colorScheme}-1280.png` });
      await page.getByRole("button", { name: "Cancel" }).first().click();
      await expect(verdict).toContainText(/A test of \d+n detects all/);
      await expect(result).not.toContainText("--time-limit 300");
      await look("generated");
    });

    await test.step("a fail bitmap with its candidates, each replayed", async () => {
      await tree.getByRole("button", { name: /\d\. Memory diagnosis/ }).click();
      await expect(result.getByRole("img", { name: "1 failing read at 107506" })).toBeVisible();
      await look("ram-diagnosis");
      await result.getByRole("button", { name: "short @ a<v" }).click();
      await expect(replay).toContainText("Detected");
      await look("ram-candidate");
    });

    await test.step("the block diagram and the microcode", async () => {
      await tree.getByRole("button", { name: /\d\. Self-test hardware/ }).click();
      await expect(result.getByText("Address generator").first()).toBeVisible();
      await look("bist");
    });

    await test.step("dragging a cell changes the order of a linked fault", async () => {
      await command("Roles of a linked fault");
      const cell = (name) => result.getByRole("slider", { name: `Place of ${name}` });
      await cell("k").dragTo(cell("j"));
      await expect(cell("k")).toHaveAttribute("aria-valuenow", "2");
      await expect(result.getByRole("figure")).toContainText("i<k<j The roles predict detection.");
      await cell("k").press("ArrowLeft");
      await expect(result.getByRole("figure")).toContainText("k<i<j The roles predict an escape.");
      await look("roles");
    });

    await test.step("the state graph marks missing arcs", async () => {
      await command("State graph of a cell group");
      await expect(verdict).toContainText("takes 12 of the 24 arcs");
      await expect(result.getByRole("button", { name: "✗ Never taken" })).toBeVisible();
      await look("arcs");
      await command("Use of each operation");
      await expect(verdict).toContainText("Of the 10 operations");
      await look("operations");
    });
  });
}
