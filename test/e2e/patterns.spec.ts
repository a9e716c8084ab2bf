import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

for (const colorScheme of ["light", "dark"]) {
  test(`backgrounds, blind spots and transparent tests, ${colorScheme}`, async ({ start }) => {
    const { page, panel, tree, result, verdict, replay, command, choose } = await start();
    const look = await lookAt(page, colorScheme, 1280, 720);
    await page.getByRole("button", { name: /example/i }).click();
    await tree.waitFor({ timeout: 60_000 });

    await test.step("an edit of a tile changes completeness and length", async () => {
      await tree.getByRole("button", { name: /^thirds\.bg/ }).click();
      const overview = panel.getByRole("region", { name: "Overview" });
      await expect(overview).toContainText(/144 of 144 states.*76n/s);
      const cell = panel.getByRole("button", { name: "Background 1, row 2, column 2" });
      await cell.click();
      await expect(cell).toHaveAttribute("aria-pressed", "true");
      await expect(overview).toContainText(/139 of 144 states.*76\.\d+n/s);
      await expect(panel.getByRole("textbox")).toContainText("000/111/001");
      await look("tiles");

      await panel.getByRole("button", { name: "Backgrounds and vectors" }).click();
      await expect(verdict).toContainText("not complete for the neighbourhood type1: 5 of 144");
      await look("backgrounds");
      await cell.press("Enter");
      await expect(verdict).toContainText("are complete");
    });

    await test.step("the blind spots of a scrambled memory, and how descrambling closes them", async () => {
      await command("Fault coverage");
      await choose("March test", "march-76n");
      await choose("Fault libraries", "npsf");
      await expect(verdict).toContainText("detects all 192");
      await choose("Memory", "folded.memory");
      await expect(verdict).toContainText(/detects \d+ of 192/);
      const map = result.getByRole("group", { name: "Blind spots" });
      await expect(
        map.getByRole("img", { name: /^Cell \(\d, \d\), address \d+: [1-9]\d* of 192 escape/ }),
      ).not.toHaveCount(0);
      await look("blind-spots");
      await result.getByRole("listbox").getByRole("option").first().click();
      await expect(replay).toContainText("physical");
      await look("scrambled-escape");
      await panel.getByText(/^More options/).click();
      await panel.getByLabel("Descramble").check();
      await expect(verdict).toContainText("detects all 192");
      await expect(map.getByRole("img", { name: /: 0 of 192 escape/ })).toHaveCount(36);
    });

    await test.step("a trace steps the logical and the physical array together", async () => {
      await tree.getByRole("button", { name: /\d\. Step through a test/ }).click();
      await result.getByRole("button", { name: "Next event" }).click();
      await expect(result.getByText(/^Operation 16, element 1 /)).toBeVisible();
      await expect(result.getByRole("group", { name: "Physical array" })).toBeVisible();
      await look("trace");
    });

    await test.step("state graphs, weights, chances, a comparison and a microprogram", async () => {
      await tree.getByRole("button", { name: /\d\. Patterns exercised/ }).click();
      await expect(verdict).toContainText("of 160 arcs");
      await look("exercised");
      await command("Patterns exercised");
      await panel.getByLabel("Groups", { exact: true }).fill("rowcol");
      await expect(result.getByRole("group", { name: /^Weights that cell/ })).toBeVisible();
      await look("weights");
      await tree.getByRole("button", { name: /\d\. Chance of detection/ }).click();
      await expect(verdict).toContainText("Against its shifts");
      await look("sweep");
      await command("Compare pattern tests");
      await expect(verdict).toContainText("mt-enpsf (177n) is the shortest with the best coverage", {
        timeout: 30_000,
      });
      await look("pattern-tests");
      await command("Self-test hardware");
      await choose("March test", "rowcol");
      await panel.getByLabel("Rows").fill("4");
      await panel.getByLabel("Columns").fill("4");
      await panel.getByLabel("Style").selectOption("microcode");
      await expect(verdict).toContainText("performs the 832 operations");
      await result.getByRole("region", { name: "Replay" }).scrollIntoViewIfNeeded();
      await look("microprogram");
    });
  });
}
