/** What the user wrote is never lost, and never lands in the wrong place. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { faultline } from "../support/command.ts";
import { expect, test } from "./shell.ts";

const EDITOR = "Text of the March test";

async function startOnExample(start, folder) {
  faultline(folder, "project", "init", "example.faultline", "--example");
  const workbench = await start("example.faultline");
  await workbench.command("Fault coverage");
  await expect(workbench.verdict).toContainText("march-c- detects");
  return { ...workbench, editor: workbench.panel.getByRole("textbox", { name: EDITOR }) };
}

test("undo stays within one text, and a written test outlives choosing another", async ({
  start,
  folder,
}) => {
  const { page, editor, verdict, choose, retype } = await startOnExample(start, folder);
  await choose("March test", "production.march");
  await expect(editor).toContainText("second read");
  await choose("March test", "checkerboard.march");
  await expect(editor).toContainText("Solid data");
  await editor.press("ControlOrMeta+z");
  await expect(editor).toContainText("Solid data");

  await choose("March test", "mats");
  await expect(verdict).toContainText("mats detects");
  await retype(EDITOR, "up(w1) up(r1)");
  await expect(page.getByRole("tab").getByTitle("Unsaved changes")).toBeVisible();
  await editor.press("ControlOrMeta+z");
  await expect(editor).toContainText("⇕(r0,w1)");
  await retype(EDITOR, "up(w1) up(r1)");
  await choose("March test", "march-b");
  await expect(verdict).toContainText("march-b detects");
  await choose("March test", "mats (edited)");
  await expect(editor).toHaveText("up(w1) up(r1)");
  await page.keyboard.press("ControlOrMeta+s");
  await expect(page.getByRole("dialog").getByLabel("Name")).toHaveValue("mats-edited");
});

test("an unsaved edit is reported as text, is not kept while it is broken, and hears of a new revision", async ({
  start,
  folder,
}) => {
  const { page, result, verdict, choose, retype } = await startOnExample(start, folder);
  await choose("March test", "production.march");
  await expect(verdict).toContainText("production.march detects");
  await retype(EDITOR, "up(w1) up(r1)");
  await expect(result.getByText("faultline ram coverage --test 'up(w1) up(r1)'")).toBeVisible();
  await retype(EDITOR, "up(w1) up(r0)");
  await expect(result.getByRole("alert")).toBeVisible();
  await page.keyboard.press("ControlOrMeta+Enter");

  writeFileSync(join(folder, "production.march"), "up(w0)");
  expect(
    faultline(folder, "project", "add", "example.faultline", "production.march", "--json").json.documents[0]
      .revision,
  ).toBe(2);
  await expect(
    page.getByText("Revision 2 of production.march arrived while you were editing it."),
  ).toBeVisible();
});

test("a form follows a rename, and a run can be repeated after its document is removed", async ({
  start,
  folder,
}) => {
  const { page, panel, tree, verdict, choose } = await startOnExample(start, folder);
  await choose("March test", "production.march");
  await tree.getByRole("button", { name: "production.march", exact: true }).click();
  await panel.getByRole("button", { name: "Rename" }).click();
  await page.getByRole("dialog").getByLabel("Name").fill("final.march");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("tab", { name: "final.march", exact: true })).toBeVisible();
  await page.getByRole("tab", { name: /^Fault coverage/ }).click();
  await expect(verdict).toContainText("final.march detects");

  await tree.getByRole("button", { name: "final.march", exact: true }).click();
  await panel.getByRole("button", { name: "Remove from the project" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
  await tree.getByRole("button", { name: /\b1\. Fault coverage/ }).click();
  await panel.getByRole("button", { name: "Edit and run again" }).click();
  await expect(panel.getByRole("textbox", { name: EDITOR })).toContainText("second read");
  await expect(verdict).toContainText("59 of 68");
});

test("a memory takes over from the size fields, a bad field is named by its label, and a reload keeps the form", async ({
  start,
  folder,
}) => {
  const { page, panel, result, replay, command, choose } = await startOnExample(start, folder);
  await command("Inject a fault");
  await expect(replay).toContainText("Array of 4 × 4");
  await choose("Memory", "register-file.memory");
  await expect(replay).toContainText("Array of 64 × 4, bit 0");
  await panel.getByLabel("Word width").fill("abc");
  await expect(result.getByRole("alert")).toContainText("“Word width” must be a whole number");
  await expect(panel.getByLabel("Word width")).toHaveAttribute("aria-invalid", "true");
  await panel.getByLabel("Word width").fill("");
  await panel.getByLabel("Addresses").fill("a=9.1,v=9.6");
  await expect(replay).toContainText("Addresses × bits");
  await page.screenshot({ path: "test-results/screens/within-a-word.png" });
  await page.reload();
  await expect(replay.getByRole("img", { name: /^v: at \(9, 6\)/ })).toBeVisible();
});

test("unsaved edits survive another browser tab opening a different project", async ({ start, folder }) => {
  test.skip(process.env.FAULTLINE_SHELL === "electron", "The desktop app has one window.");
  const { page, editor, verdict, retype } = await startOnExample(start, folder);
  await retype(EDITOR, "up(w1) up(r1)");
  await page.request.post(page.url().replace("/?", "/api/createProject?"), { data: { path: "other" } });
  await page.getByRole("dialog").getByRole("button", { name: "Cancel" }).click();
  await expect(editor).toHaveText("up(w1) up(r1)");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.getByText("Kept as run 64.")).toBeVisible();
  await expect(verdict).toContainText("(edited) detects");
});
