import { createHash } from "node:crypto";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { faultline } from "../support/command.ts";
import { expect, test } from "./shell.ts";

const MY_TEST = "⇕(w0);\n⇑(r0,w1);\n⇓(r1,w0)";

test("from an empty project to a downloaded report, and the run is still there after a restart", async ({
  start,
  folder,
}) => {
  const first = await start();
  const { page, panel, tree, result, verdict, instances, replay, choose, retype } = first;
  await first.nameProject(() => page.getByRole("button", { name: /^New project/ }).click(), "sram.faultline");

  await test.step("describe a memory", async () => {
    await tree.getByRole("button", { name: "Add to Memories" }).click();
    await page.getByRole("menuitem", { name: "New memory design" }).click();
    await page.getByRole("dialog").getByLabel("Name").fill("cache");
    await page.keyboard.press("Enter");
    await panel.getByLabel("Rows").fill("1024");
    await panel.getByLabel("Words in a row").fill("512");
    await panel.getByLabel("Cycle time (ns)").fill("2");
    await expect(panel.getByRole("status")).toContainText("524,288 words");
    await page.keyboard.press("ControlOrMeta+s");
    await expect(panel.getByText("memory design, revision 2", { exact: true })).toBeVisible();
    await panel.getByRole("button", { name: "Fault coverage" }).click();
  });

  await test.step("write a test and see its coverage while typing", async () => {
    await choose("Fault libraries", "classic");
    await expect(verdict).toHaveText("march-c- detects all 46 fault instances.");
    await retype("Text of the March test", MY_TEST.replace("r1", "r0"));
    await expect(result.getByRole("alert")).toContainText('line 3: element 2: "r0" fails on a good memory');
    await expect(panel.locator(".cm-lintRange-error")).toHaveText("r0");
    await retype("Text of the March test", MY_TEST);
    await expect(verdict).toContainText("detects 37 of 46 fault instances (80.43%)");
    await expect(result.getByText("5.24 ms")).toBeVisible();
    await expect(result.getByRole("button", { name: "TF: 1 of 2 (50%)" })).toBeVisible();
  });

  await test.step("click an escape and watch why it escapes", async () => {
    await result.getByRole("button", { name: /^TF:/ }).click();
    await expect(instances).toHaveText([/<1w0\/1\/->/]);
    await instances.click();
    await expect(replay).toContainText("Never read: the fault strikes v in element 2");
    await expect(replay.getByRole("status")).toContainText("<1w0/1/-> fires: v now holds 1.");
    await expect(replay.getByRole("img", { name: /^v: .* holds 1, which is wrong/ })).toBeVisible();
    await replay.getByRole("button", { name: "Previous step" }).click();
    await expect(replay.getByRole("status")).toContainText("Element 2: read v, expecting 1");
    await expect(replay.getByRole("img", { name: /^v: .* holds 1$/ })).toBeVisible();
  });

  await test.step("mend the test with the arrow palette, and the replay follows", async () => {
    await panel.getByRole("textbox", { name: "Text of the March test" }).press("ControlOrMeta+End");
    await panel.getByTitle("Element in either order").click();
    await panel.getByTitle("Read, expecting 0").click();
    await expect(replay).toContainText("Detected: the first read to fail is operation 0 of element 3");
    await panel.getByRole("button", { name: "Save as…" }).click();
    await page.getByRole("dialog").getByLabel("Name").fill("mine");
    await page.keyboard.press("Enter");
    await expect(verdict).toContainText("mine.march detects 40 of 46");
  });

  await test.step("keep the run and export a report", async () => {
    await panel.getByLabel("Target (%)").fill("85");
    await expect(verdict).toContainText("meets the target of 85%");
    await result.getByRole("button", { name: "Keep run" }).click();
    await tree.getByRole("button", { name: /\b1\. Fault coverage/ }).click();
    await result.getByRole("button", { name: "Export" }).click();
    const { name, bytes } = await first.download(() =>
      page.getByRole("menuitem", { name: "HTML report" }).click(),
    );
    expect(name).toBe("sram-run-1.html");
    for (const fact of [
      "40 of 46",
      createHash("sha256").update(`${MY_TEST}⇕(r0)`).digest("hex"),
      "1,024 rows",
      "<svg",
    ]) {
      expect(bytes.toString()).toContain(fact);
    }
  });

  await first.stop();
  expect(readdirSync(folder)).toEqual(["sram.faultline"]);
  const second = await start("sram.faultline");
  await second.tree.getByRole("button", { name: /\b1\. Fault coverage/ }).click();
  await expect(second.verdict).toContainText("mine.march detects 40 of 46");
  await second.instances.first().click();
  await expect(second.replay).toContainText("Array of 1,024 × 512");

  await test.step("an edit makes the run stale, and it can be run again", async () => {
    await second.tree.getByRole("button", { name: "mine.march", exact: true }).click();
    await second.retype("Text of mine.march", MY_TEST);
    await second.panel.getByRole("button", { name: "Save", exact: true }).click();
    await second.tree.getByRole("button", { name: /\b1\. Fault coverage stale/ }).click();
    await expect(second.result.getByText("This run is stale")).toBeVisible();
    await second.result.getByRole("button", { name: "Edit and run again" }).click();
    await expect(second.verdict).toContainText(
      "37 of 46 fault instances (80.43%), which misses the target of 85%",
    );
  });
});

test("the example opens, and tests are compared on a heat map that leads to an escape", async ({ start }) => {
  const { page, result, verdict, instances, replay, command, download } = await start();
  await page.getByRole("button", { name: /^Open the example/ }).click();
  await expect(page.getByRole("heading", { name: "Latest runs" })).toBeVisible({ timeout: 60_000 });
  await command("Compare tests");
  await expect(verdict).toContainText("march-mss (18n) is the shortest with the best coverage, 100%");
  await expect(result.getByRole("button", { name: "march-c-: 66.67% at 10" })).toBeVisible();
  await result.getByRole("button", { name: "pmovi · 13n, CFdrd: 6 of 8 (75%)" }).click();
  await expect(instances).toHaveCount(2);
  await instances.last().click();
  await expect(replay.getByRole("heading").first()).toContainText("under pmovi");

  for (const [format, signature] of [
    ["SVG", "<svg"],
    ["PNG", "\x89PNG"],
  ]) {
    await result.getByRole("button", { name: "Save the picture: Coverage against length" }).click();
    const { bytes } = await download(() => page.getByRole("menuitem", { name: `Save as ${format}` }).click());
    expect(bytes.toString("latin1", 0, 4)).toBe(signature);
  }
});

test("the keyboard alone reaches an escape, steps through it and keeps the run", async ({ start }) => {
  const { page, tree, result, instances, replay, command } = await start("keys.faultline");
  await command("Fault coverage");
  await expect(instances.first()).toBeVisible();
  const tabTo = async (locator) => {
    for (
      let presses = 0;
      presses < 80 && !(await locator.evaluate((element) => element === document.activeElement));
      presses++
    ) {
      await page.keyboard.press("Tab");
    }
    await expect(locator).toBeFocused();
  };
  await tabTo(result.getByRole("listbox"));
  await page.keyboard.press("End");
  await expect(replay.getByRole("heading").first()).toHaveText("<1;1r1/0/1> @ v<a");
  await tabTo(replay.getByRole("slider"));
  await page.keyboard.press("Home");
  await expect(replay.getByRole("status")).toContainText("Power-up");
  await page.keyboard.press("ArrowRight");
  await expect(replay.getByText(/^Step 1 of/)).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(replay).toBeHidden();
  await expect(result.getByRole("listbox")).toBeFocused();
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(tree.getByRole("button", { name: /\b1\. Fault coverage/ })).toBeVisible();
});

test("a long table scrolls to its end, and a long job shows progress and can be cancelled", async ({
  start,
}) => {
  const { page, panel, result, verdict, instances, command, choose } = await start("long.faultline");
  await command("Fault coverage");
  await choose("Fault libraries", "linked-dynamic");
  await expect(verdict).toContainText("of 73,584");
  await result.getByLabel("Status").selectOption("Any status");
  await expect(result.getByRole("heading", { name: "Instances 73,584" })).toBeVisible();
  await result.getByRole("listbox").press("End");
  await expect(instances.last()).toHaveAttribute("aria-posinset", "73584");
  await expect(instances.last()).toHaveAttribute("aria-selected", "true");
  expect(await instances.count()).toBeLessThan(40);

  await page.keyboard.press("ControlOrMeta+j");
  await panel.getByText("More options").click();
  await panel.getByLabel("Word width").fill("12");
  await panel.getByLabel("Vary between runs").selectOption("both");
  const jobs = page.getByRole("region", { name: "Jobs" });
  await expect(jobs.getByRole("progressbar")).toHaveAttribute("value", /^0\.\d/);
  await jobs.getByRole("button", { name: "Cancel" }).click();
  await expect(result.getByRole("alert")).toContainText("cancelled");
});

test("a dropped file is recognised, and a broken one is underlined at its line", async ({ start }) => {
  const { page, panel, verdict, retype, drop } = await start("drop.faultline");
  await drop({ "letter.txt": "Dear colleague" });
  await expect(page.getByRole("alert")).toContainText(
    "letter.txt is not a kind of file that Faultline knows",
  );
  await drop({ "<b>lot 7.txt": "<0w1/0/->\r\n<0r1/0/1>\r\n" });
  await expect(panel.getByRole("alert")).toContainText("<b>lot 7.txt, line 2:");
  await expect(panel.locator(".cm-lintRange-error").first()).toContainText("<0");
  await retype("Text of <b>lot 7.txt", "<0w1/0/->\n<0w0/1/->");
  await panel.getByRole("button", { name: "Fault coverage" }).click();
  await expect(verdict).toContainText("detects 1 of 2");

  await page.getByRole("tab", { name: "<b>lot 7.txt" }).press("Enter");
  await page.keyboard.press("Alt+w");
  await expect(page.getByRole("dialog")).toContainText("Discard unsaved changes?");
});

test("a broken project is refused with its cause, and a run from the command line appears", async ({
  start,
  folder,
}) => {
  writeFileSync(join(folder, "notes.faultline"), "my notes");
  const { page, tree, command, nameProject } = await start("shared.faultline");
  faultline(folder, "ram", "info", "--test", "march-b", "--project", "shared.faultline");
  await expect(tree.getByRole("button", { name: /\b1\. Test length and time/ })).toBeVisible();
  await nameProject(() => command("Open project"), "notes.faultline");
  await expect(page.getByRole("alert")).toContainText(
    "notes.faultline is not a Faultline project: it is not an SQLite database",
  );
});
