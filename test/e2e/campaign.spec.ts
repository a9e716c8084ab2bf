import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { extractText } from "unpdf";
import { faultline } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

function campaignParts({ page, panel }) {
  const dialog = page.getByRole("dialog");
  return {
    dialog,
    status: panel.locator("header").getByRole("status"),
    section: (name) => panel.getByRole("group", { name: "Sections" }).getByRole("button", { name }).click(),
    cell: (name) => panel.locator("figure").getByRole("button", { name }),
    async pick(input, ...names) {
      await panel
        .getByRole("group", { name: input, exact: true })
        .getByRole("button", { name: "Choose" })
        .click();
      for (const name of names) {
        await dialog.getByRole("combobox").fill(name);
        await page.keyboard.press("Shift+Enter");
      }
      await dialog.getByRole("button", { name: "Done" }).click();
    },
    async sign(reason) {
      await dialog.getByLabel("Reason").fill(reason);
      await dialog.getByLabel("Author").fill("Test engineering");
      await dialog.getByRole("button", { name: "Waive" }).click();
      await expect(dialog).toBeHidden();
    },
  };
}

test("build a campaign, run it, edit a test, rerun only its jobs, waive an escape and export the report", async ({
  start,
  folder,
}) => {
  faultline(folder, "project", "init", "a.faultline");
  const shell = await start("a.faultline");
  const { page, panel, tree, drop, command, retype, instances, verdict, replay, result, download } = shell;
  const { dialog, status, section, cell, pick, sign } = campaignParts(shell);
  const runCount = () => faultline(folder, "project", "list", "a.faultline", "--json").json.runs.length;
  await drop({
    "sram.memory": "rows 64\ncols 16\n",
    "mine.march": "⇕(w0); ⇑(r0,w1); ⇓(r1,w0)",
    "chip.faults": "stuck: <0/1/->\nslow: <1w0/1/->\nleak: <1T/0/->\n",
  });
  await expect(tree).toContainText("mine.march");

  await command("New campaign");
  await dialog.getByLabel("Name").fill("release");
  await page.keyboard.press("Enter");
  await panel.getByRole("button", { name: "Add an analysis" }).click();
  await dialog.getByRole("combobox").fill("Fault coverage");
  await page.keyboard.press("Enter");
  await pick("March test", "mine.march");
  await pick("Fault libraries", "static", "saf", "chip.faults");
  await pick("Memory", "sram.memory");
  await panel.getByRole("textbox", { name: "Target of each job (%)" }).fill("100");
  await page.keyboard.press("Tab");
  const text = panel.getByRole("textbox", { name: "Text of release.yaml" });
  await expect(text).toContainText("test: [march-c-, mine.march]");
  await expect(text).toContainText("faults: [saf, chip.faults]");
  await expect(text).toContainText("require: 100");
  await expect(panel.getByRole("status", { name: "Check of the plan" })).toHaveText("4 jobs");

  await panel.getByRole("button", { name: "Run", exact: true }).click();
  await expect(status).toContainText("2 of 4 targets are missed");
  await expect(cell(/^mine.march, chip.faults: Missed.*1 of 3/)).toBeVisible();
  expect(runCount()).toBe(4);

  await tree.getByRole("button", { name: "mine.march", exact: true }).click();
  await retype("Text of mine.march", "⇕(w0); ⇑(r0,w1); ⇓(r1,w0,r0)");
  await page.keyboard.press("ControlOrMeta+s");
  await tree.getByRole("button", { name: "release.yaml" }).click();
  await expect(status).toContainText("2 jobs are stale");
  await expect(cell(/: Stale/)).toHaveCount(2);
  await expect(cell(/^mine.march, .*: Stale/)).toHaveCount(2);
  await panel.getByRole("button", { name: "Run what has changed" }).click();
  await expect(cell(/^mine.march, chip.faults: Missed.*2 of 3/)).toBeVisible();
  await expect(panel).toContainText("2 reused");
  expect(runCount()).toBe(6);

  await section("Trend");
  await expect(panel).toContainText("1 fault gained and 0 lost");

  await section("Results");
  await cell(/^mine.march, chip.faults/).click();
  await expect(verdict).toContainText("misses the target");
  await instances.filter({ hasText: "leak" }).click();
  await expect(replay).toContainText("never pauses");
  await result.getByRole("button", { name: "Waive…" }).click();
  await sign("Retention is <b>tested</b> at wafer sort");
  await expect(result).toContainText(/Raw coverage\s*66.67%.*After waivers\s*100%/);

  await tree.getByRole("button", { name: "release.yaml" }).click();
  await expect(status).toContainText("All 4 targets are met, 2 of them by waiver");
  const exported = async (format) => {
    await panel.getByRole("button", { name: "Export" }).click();
    return download(() => page.getByRole("menuitem", { name: format }).click());
  };
  const html = await exported("HTML report");
  expect(html.name).toBe("release-sign-off.html");
  expect(html.bytes.toString()).toContain("Retention is &lt;b&gt;tested&lt;/b&gt; at wafer sort");
  const pdf = await extractText(new Uint8Array((await exported("PDF report")).bytes));
  expect(pdf.text[0]).toMatch(/All 4 targets are met[^]*66.67% 100%/);

  await tree.getByRole("button", { name: "sram.memory", exact: true }).click();
  await panel.getByLabel("Rows", { exact: true }).fill("128");
  await page.keyboard.press("ControlOrMeta+s");
  await tree.getByRole("button", { name: "release.yaml" }).click();
  await section(/^Waivers/);
  await expect(panel).toContainText(/Waiver lapsed\s*leak[^]*sram.memory has changed/);
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(status).toContainText("2 of 4 targets are missed");
  await section(/^Findings/);
  await panel.getByRole("button", { name: "Renew…" }).click();
  await expect(dialog.getByLabel("Reason")).toHaveValue(/^Retention/);
  await sign("Still so");
  await expect(status).toContainText("All 4 targets are met");
});

test("the text of a plan fills the form, and a mistake in it is shown where it is", async ({
  start,
  folder,
}) => {
  faultline(folder, "project", "init", "a.faultline");
  const shell = await start("a.faultline");
  const { panel, drop, retype } = shell;
  const { pick } = campaignParts(shell);
  await drop({
    "plan.yaml":
      "# Nightly\njobs:\n  - analysis: ram coverage # all\n    matrix: {test: [mats, mats+], faults: [saf]}\n",
  });
  await expect(panel.getByRole("group", { name: "March test" })).toContainText(/mats\s+mats\+/);
  await pick("Fault libraries", "tf");
  await expect(panel.getByRole("textbox", { name: "Text of plan.yaml" })).toContainText(
    /# Nightly.*# all.*faults: \[saf, tf\]/,
  );
  await retype(
    "Text of plan.yaml",
    "jobs:\n  - analysis: ram coverage\n    matrix: {test: [mats], faults: [statc]}\n",
  );
  await expect(panel.getByRole("alert")).toContainText(
    /line 3.*Unknown fault library "statc".*Did you mean "static"/s,
  );
});

test("a campaign pauses, goes on, is cancelled and resumes with what is missing", async ({
  start,
  folder,
}) => {
  faultline(folder, "project", "init", "a.faultline", "--example");
  const slow =
    "  - analysis: logic sim\n    files: [alu.v]\n    options: {lib: cells.lib, random: 1000000000, time-limit: 3, require: 99}\n";
  writeFileSync(
    join(folder, "long.yaml"),
    `jobs:\n  - analysis: ram info\n    options: {test: mats}\n${slow}`,
  );
  faultline(folder, "project", "add", "a.faultline", "long.yaml");
  const shell = await start("a.faultline");
  const { page, panel, tree } = shell;
  const { status } = campaignParts(shell);
  const progress = panel.getByRole("region", { name: "Progress" });
  await tree.getByRole("button", { name: "long.yaml" }).click();
  await panel.getByRole("button", { name: "Run", exact: true }).click();
  await expect(progress).toContainText(/1 of 2 jobs done, 1 running, about \d+ s left/);
  await progress.getByRole("button", { name: "Pause" }).click();
  await expect(progress).toContainText("paused");
  await (
    await lookAt(page, "light", 1280, 720)
  )("campaign-paused");
  // Longer than the job's time limit, which must wait too.
  await page.waitForTimeout(3200);
  await expect(progress).toContainText("1 of 2 jobs done, paused");
  await progress.getByRole("button", { name: "Go on" }).click();
  await expect(progress).toContainText("1 running");
  await progress.getByRole("button", { name: "Cancel" }).click();
  await expect(status).toContainText("1 job has not run");
  await panel.getByRole("button", { name: "Resume" }).click();
  await expect(status).toContainText("The one target is met", { timeout: 20_000 });
  await expect(panel).toContainText("1 reused");
});

for (const colorScheme of ["light", "dark"]) {
  test(`a review lists findings that open their witnesses, and every screen fits, ${colorScheme}`, async ({
    start,
    folder,
  }) => {
    faultline(folder, "project", "init", "a.faultline", "--example");
    const shell = await start("a.faultline");
    const { page, panel, tree, witness, replay, result, instances, verdict, retype } = shell;
    const { dialog, status, section, sign } = campaignParts(shell);
    const look = await lookAt(page, colorScheme, 1280, 720);

    await tree.getByRole("button", { name: "chip-signoff.yaml" }).click();
    await expect(status).toContainText("1 of 5 targets is missed");
    await look("campaign-results");
    await section("Plan");
    await look("campaign-plan");
    await section("Results");
    await panel.getByRole("button", { name: "sram-4mbit.memory · test-chip.faults" }).click();
    await expect(verdict).toContainText("4 tests together detect 17 of 22");
    await expect(result).toContainText(/Cheapest subset\s*39n/);
    await look("campaign-merged");
    await result.getByRole("combobox", { name: "Status" }).selectOption("only march-ss");
    await expect(instances).toHaveCount(1);
    await instances.first().click();
    await expect(replay).toContainText("march-ss");

    await tree.getByRole("button", { name: "chip-signoff.yaml" }).click();
    await section(/^Findings/);
    const leak = panel.getByRole("listitem").filter({ hasText: "leak in class weak" });
    await leak.getByRole("button", { name: "Waive…" }).click();
    await look("campaign-waive");
    await sign("Retention is tested at wafer sort");
    await panel
      .getByRole("listitem")
      .filter({ hasText: "class coupled" })
      .getByRole("button", { name: "Comment on this" })
      .click();
    await dialog.getByRole("textbox", { name: "Comment" }).fill("Needs a test with backgrounds");
    await dialog.getByRole("button", { name: "Add the comment" }).click();
    await expect(status).toContainText("All 5 targets are met, 1 of them by waiver");
    await panel.getByRole("button", { name: /in class coupled/ }).click();
    await expect(replay).toBeVisible();
    await look("campaign-findings");
    await section(/^Waivers/);
    await look("campaign-waivers");

    await tree.getByRole("button", { name: "production.march", exact: true }).click();
    await retype("Text of production.march", "⇕(w0); ⇑(r0,w1); ⇓(r1,w0)");
    await page.keyboard.press("ControlOrMeta+s");
    await tree.getByRole("button", { name: "chip-signoff.yaml" }).click();
    await section("Results");
    await expect(status).toContainText("3 jobs are stale");
    await look("campaign-stale");
    await page.keyboard.press("ControlOrMeta+Enter");
    await expect(status).toContainText(/targets/);
    await section("Trend");
    await expect(panel.getByRole("table", { name: "Changes" }).getByRole("row")).toHaveCount(4);
    await look("campaign-trend");
    await panel.getByRole("button", { name: /production.march · static/ }).click();
    await expect(verdict).toContainText(/Against run \d+, .* 30 lost/);

    await tree.getByRole("button", { name: "alu.v", exact: true }).click();
    await panel.getByRole("button", { name: "Review this design" }).click();
    await expect(status).toContainText("3 jobs ran");
    await panel.getByRole("button", { name: /^Untestable: low/ }).click();
    await expect(witness).toContainText(/untestable|redundant|No pattern/);
    await look("review");

    await tree.getByRole("button", { name: "three-models.mnet", exact: true }).click();
    await panel.getByRole("button", { name: "Review this design" }).click();
    await expect(status).toContainText("missed");
    await look("review-async");
    await panel.getByRole("region", { name: "Errors" }).getByTitle("Show the witness").click();
    await expect(witness.getByRole("region", { name: "Replay" })).toBeVisible();
  });
}
