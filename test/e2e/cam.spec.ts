import { faultline } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const SCREEN = "memory valid=yes\nlength {4*N}\nany(w 1)\nup(w 0, c 0)\nup(r 0)";

test("a CAM test is graded, and an escape opened, replayed and mended", async ({ start }) => {
  const { page, panel, tree, result, verdict, instances, replay, retype, nameProject, download } =
    await start();
  await nameProject(() => page.getByRole("button", { name: /^New project/ }).click(), "cam.faultline");

  await test.step("describe a CAM", async () => {
    await tree.getByRole("button", { name: "Add to Memories" }).click();
    await page.getByRole("menuitem", { name: "New CAM design" }).click();
    await page.getByRole("dialog").getByLabel("Name").fill("tags");
    await page.keyboard.press("Enter");
    await panel.getByLabel("Words").fill("4");
    await panel.getByLabel("Bits in a word").fill("3");
    await expect(panel.getByRole("status")).toContainText("4 words × 3 bits");
    await page.keyboard.press("ControlOrMeta+s");
    await expect(panel.getByText("CAM design, revision 2", { exact: true })).toBeVisible();
    await panel.getByRole("button", { name: "CAM fault coverage" }).click();
  });

  await test.step("grade a test while typing it", async () => {
    await expect(verdict).toContainText("mlt1 detects");
    for (const name of ["cross", "valid", "mask"])
      await panel.getByRole("button", { name: `Remove ${name}` }).click();
    await expect(verdict).toHaveText("mlt1 detects 120 of 120 faults (100%).");
    await retype("Text of the CAM test", SCREEN.replace("c 0", "q 0"));
    await expect(result.getByRole("alert")).toContainText("line 4");
    await expect(panel.locator(".cm-lintRange-error")).toHaveText("q");
    await retype("Text of the CAM test", SCREEN);
    // Only the first word ever matches alone, and four types make a stored 0 miss key 0.
    await expect(verdict).toContainText("detects 12 of 120 faults");
  });

  await test.step("open an escape on the array and step through it", async () => {
    await result.getByRole("button", { name: "SMMF: 3 of 12 (25%)" }).click();
    await expect(instances).toHaveCount(9);
    await result
      .getByRole("group", { name: "Escapes of SMMF" })
      .getByRole("button", { name: "SMMF@w2b1" })
      .click();
    await expect(replay).toContainText("Hidden by another word: in cycle 10 the match line of w2");
    await expect(replay.getByRole("status")).toHaveText(
      "Cycle 10, element 2: compare with 000. w2 fails to match. Yet the tester sees hit = 1, as expected.",
    );
    await replay.getByRole("button", { name: "Faulty, w2b1: holds 0" }).click();
    const cell = replay.getByRole("group", { name: "Opened cell" });
    await expect(cell.getByRole("table", { name: "A compare with 0" }).getByRole("row")).toHaveCount(7);
    await replay.getByRole("button", { name: "Previous step" }).click();
    await expect(replay.getByRole("status")).toContainText("Cycle 9, element 2: write 000 to w2.");
    await expect(cell).toContainText("A write of 0");
    await replay.getByRole("slider").fill("0");
    await expect(replay.getByRole("button", { name: "Good, w2b1: unknown" })).toBeVisible();
  });

  await test.step("an output buys the escape, and the replay follows", async () => {
    await expect(result.getByRole("row", { name: /^lines on \+36/ })).toBeAttached();
    const outputs = panel.getByRole("group", { name: "Observed outputs" });
    await expect(outputs.getByRole("checkbox", { checked: true })).toHaveCount(2);
    await outputs.getByLabel("lines", { exact: true }).check();
    await expect(replay).toContainText("Detected: every run fails");
    await expect(
      replay.getByRole("img", { name: "Faulty, lines = 1100: the first check to fail" }),
    ).toBeVisible();
    await outputs.getByRole("button", { name: "Reset" }).click();
    await expect(replay).toContainText("Hidden by another word");
  });

  await test.step("keep the run and export its report", async () => {
    await result.getByRole("button", { name: "Keep run" }).click();
    await tree.getByRole("button", { name: /\b1\. CAM fault coverage/ }).click();
    const { bytes } = await download(async () => {
      await result.getByRole("button", { name: "Export" }).click();
      await page.getByRole("menuitem", { name: /HTML/ }).click();
    });
    expect(String(bytes)).toMatch(/tags\.camdesign/);
    expect(String(bytes)).toMatch(/Escape SMMF@w1b0.*Hidden by another word.*<svg/s);
  });
});

for (const colorScheme of ["light", "dark"]) {
  test(`the CAM screens, ${colorScheme}`, async ({ start, folder }) => {
    faultline(folder, "project", "init", "example.faultline", "--example");
    const { page, panel, tree, result, verdict, instances, replay, command, retype } =
      await start("example.faultline");
    const look = await lookAt(page, colorScheme, 1280, 720);
    const open = (name) => tree.getByRole("button", { name }).click();

    await test.step("the editor counts while a test is typed", async () => {
      await open(/^quick-screen\.cam/);
      const overview = panel.getByRole("region", { name: "Overview" });
      await expect(overview).toContainText("⇕(w1); ⇑(r1, w0, c0); ∀j(c1 only j); ⇓(r0, w1)");
      await retype("Text of quick-screen.cam", SCREEN.replace("4*N", "5*N"));
      await expect(overview).toContainText(/Cycles\s*128.*Claimed wrongly\s*160/s);
      await look("cam-editor");
      await panel.getByRole("button", { name: "Discard the edits" }).click();
    });

    await test.step("a kept run", async () => {
      await tree.getByTitle(/^quick-screen\.cam detects \d+ of 608/).click();
      await expect(instances.first()).toBeVisible();
      await look("cam-coverage");
      await result.getByRole("searchbox").fill("bn-sa1@b2");
      await expect(instances).toHaveCount(1);
      await instances.click();
      await expect(replay).toContainText("Other runs fail");
      await look("cam-replay");
      await replay.getByRole("button", { name: /^Faulty, w7b2/ }).click();
      await expect(replay.getByRole("table")).toContainText("!");
      await look("cam-cell-events");
    });

    await test.step("the heat map drills down to types, and then to the array", async () => {
      await command("Compare CAM tests");
      await expect(verdict).toContainText("Of 8 tests", { timeout: 90_000 });
      await look("cam-matrix");
      await result.getByRole("button", { name: /^mlt1, cross:/ }).click();
      await result.getByRole("button", { name: "XMF: 0 of 12 (0%)" }).click();
      const map = result.getByRole("group", { name: "Escapes of XMF from mlt1" });
      await expect(map.getByRole("button")).toHaveCount(12);
      await expect(result.getByRole("heading", { name: "Escapes 12" })).toBeAttached();
      await map.scrollIntoViewIfNeeded();
      await look("cam-drill");
      await map.getByRole("button", { name: "XMF@w1b1" }).click();
      await expect(replay).toContainText("Never sensitised");
    });

    await test.step("escapes of the prefix logic stand on its gates", async () => {
      await command("Test a CAM's priority encoder");
      await expect(result.getByText(/^The prefix logic, with \d+ escapes/)).toBeVisible();
      await result.getByText("sa1").last().waitFor();
      await result.getByText(/^A cross marks/).scrollIntoViewIfNeeded();
      await look("cam-prefix");
    });

    await test.step("a log leads to candidates, their defects and a run", async () => {
      await open(/^returned-cam\.camlog/);
      await panel.getByRole("button", { name: "CAM diagnosis" }).click();
      await expect(verdict).toContainText("can give exactly this log");
      await expect(result.getByRole("cell", { name: "CR bridged to BL" })).toBeAttached();
      await look("cam-diagnosis");
      await result.getByRole("button", { name: "CSM1F@w2b1", exact: true }).click();
      await expect(replay).toContainText("The first failed check is on hit, in cycle 50.");
      await look("cam-candidate");
      await command("CAM diagnosis");
      await result.getByRole("button", { name: "flc0 col=1" }).click();
      await expect(replay.getByRole("status")).toContainText("w2 matches but should not");
      await look("cam-location");
    });

    await open(/^cube\.tour/);
    await expect(panel.getByRole("region", { name: "Overview" })).toContainText("24");
    await look("cam-tour");

    for (const [title, name, sentence] of [
      ["Run a CAM test", "run", "fails 2 checks"],
      ["What each CAM output buys", "outputs", "observing address adds"],
      ["CAM test length by size", "sizes", "The shortest is tcam2"],
      ["Inside a CAM cell", "cell", "With b-sa0"],
      ["CAM tests and faults", "list", "are built in"],
      ["CAM self-test", "bist", "mlt1"],
    ]) {
      await command(title);
      await expect(verdict).toContainText(sentence);
      await look(`cam-${name}`);
    }
    await command("Shortest CAM test");
    await result.getByRole("button", { name: "Run", exact: true }).click();
    await expect(verdict).toContainText("operations");
    await look("cam-synth");
  });
}
