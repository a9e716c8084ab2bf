/** Visits every screen in both themes and checks it with axe-core. The screenshots are left in test-results/. */
import { faultline } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

for (const [colorScheme, width, height] of [
  ["light", 1280, 720],
  ["dark", 1280, 720],
  ["light", 1920, 1080],
  ["dark", 1920, 1080],
]) {
  test(`every screen is accessible and fits, ${colorScheme} at ${width} × ${height}`, async ({
    start,
    folder,
  }) => {
    faultline(folder, "project", "init", "example.faultline", "--example");
    const { page, panel, tree, result, instances, verdict, replay, witness, command, retype, nameProject } =
      await start();
    const look = await lookAt(page, colorScheme, width, height);

    await look("welcome");
    await nameProject(() => page.getByRole("button", { name: /^Open project/ }).click(), "example.faultline");
    await expect(page.getByRole("heading", { name: "Latest runs" })).toBeVisible();
    await look("start");

    await command("Fault coverage");
    await expect(instances.first()).toBeVisible();
    await look("coverage");
    await panel
      .getByRole("region", { name: "Fault libraries" })
      .getByRole("button", { name: "Choose" })
      .click();
    await look("chooser");
    await page.getByRole("option", { name: /^linked Pairs/ }).click();
    await expect(verdict).toContainText("4,407");
    await result.getByRole("searchbox").fill("<0w1;0/1/->*<0w1;1/0/->");
    await expect(instances).toHaveCount(2);
    await instances.first().click();
    await expect(replay).toContainText("Masked");
    await look("replay");
    await witness.getByRole("button", { name: "Close the witness" }).click();
    await retype("Text of the March test", "⇕(w0);\n⇑(r0,w1);\n⇓(r0,w0)");
    await expect(result.getByRole("alert")).toBeVisible();
    await panel.getByText("More options").click();
    await look("error");

    await command("Compare tests");
    await expect(verdict).toContainText("Of 13 tests");
    await look("compare");
    await result.getByRole("button", { name: /^pmovi · 13n, CFds/ }).click();
    await look("heat-map");
    for (const [title, sentence] of [
      ["Inject a fault", "detects"],
      ["Test length", "10n"],
      ["Catalogue", "built in"],
    ]) {
      await command(title);
      await expect(verdict).toContainText(sentence);
      await look(title.split(" ")[0].toLowerCase());
    }
    for (const name of ["test-chip.faults", "sram-4mbit.memory", "checkerboard.march"]) {
      await tree.getByRole("button", { name, exact: true }).click();
      await expect(panel.getByRole("status")).toBeVisible();
      await look(name.split(".")[1]);
    }
    await tree.getByRole("button", { name: "alu.v", exact: true }).click();
    await expect(panel.getByRole("button", { name: /^output y\[7\]/ })).toBeVisible();
    await look("netlist");
    await panel.getByRole("button", { name: "Test generation" }).click();
    await result.getByRole("button", { name: "Run", exact: true }).click();
    await expect(verdict).toContainText("proved untestable");
    await look("atpg");
    await result.getByRole("searchbox").fill("low/bit1/carry_n:sa0");
    await expect(instances).toHaveCount(1);
    await instances.click();
    await expect(witness).toContainText("detects it at");
    await look("fault");
    await result.getByRole("searchbox").fill("");
    await result.getByLabel("Status").selectOption("Untestable");
    await expect(instances).toHaveCount(2);
    await instances.first().click();
    await expect(witness).toContainText("redundant");
    await witness.getByRole("button", { name: "Make the witness larger" }).click();
    await look("untestable");
    await tree.getByRole("button", { name: /\b4\. Fault simulation/ }).click();
    await instances.first().click();
    await expect(witness).toContainText("This one would");
    await look("undetected");
    await witness.getByRole("button", { name: "Close the witness" }).click();
    await result.getByRole("button", { name: "Compare with another run" }).click();
    await page.getByRole("option", { name: /^Run 5\b/ }).click();
    await expect(verdict).toContainText("Against run 5");
    await look("comparison");
    await tree.getByRole("button", { name: /\b6\. Diagnosis/ }).click();
    await result.getByRole("button", { name: "a[1]->low/bit1/u_makes.A:sa1" }).click();
    await expect(witness).toContainText("against the log");
    await look("diagnosis");
    await tree.getByRole("button", { name: /\b7\. Test generation/ }).click();
    await instances.first().click();
    await expect(witness).toContainText("detects it at");
    await look("transition");
    await command("Circuit summary");
    await expect(result.getByRole("button", { name: /^output sum/ })).toBeVisible();
    await look("summary");

    await tree.getByRole("button", { name: /\b1\. Fault coverage/ }).click();
    await expect(verdict).toContainText("misses the target");
    await page.keyboard.press("ControlOrMeta+j");
    await result.getByRole("button", { name: "Export" }).click();
    await look("run");
    await page.keyboard.press("Escape");
    await page.keyboard.press("ControlOrMeta+k");
    await look("palette");
  });
}
