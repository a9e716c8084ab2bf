import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/command.ts";
import { adderChain } from "../support/netlists.ts";
import { expect, test } from "./shell.ts";

const example = (name) => readFileSync(join(ROOT, "examples/logic", name), "utf8");

test("from a dropped netlist through test generation to a fault on the schematic and a report", async ({
  start,
}) => {
  const { page, panel, tree, result, verdict, instances, witness, drop, download } =
    await start("alu.faultline");
  const overview = panel.getByRole("region", { name: "Overview" });

  await test.step("an error opens the source at its line", async () => {
    await drop({
      "alu.v": example("alu.v").replace("AND2 u_zero", "AND3 u_zero"),
      "cells.lib": example("cells.lib"),
    });
    await expect(panel.getByRole("alert")).toContainText('alu.v, line 31: unknown cell type "AND3"');
    await expect(panel.locator(".cm-lintRange-error")).toBeInViewport();
  });

  await test.step("a good netlist shows its counts and its modules at once", async () => {
    await drop({ "alu.v": example("alu.v") });
    await expect(overview).toContainText(/Gates\s*79/);
    await overview.getByRole("button", { name: /^input a\[0\] = 0/ }).click();
    await expect(overview.getByRole("button", { name: /^output y\[0\] = 1/ })).toBeAttached();
    await overview.getByRole("button", { name: /^module low / }).click();
    await expect(overview.getByRole("button", { name: /^MUX2 low\/u_skip/ })).toBeAttached();
    await overview.getByRole("searchbox").fill("high/bit2/sum");
    await page.keyboard.press("Enter");
    await expect(overview.getByRole("button", { name: /^XOR2 high\/bit2\/u_sum/ })).toBeInViewport();
  });

  await test.step("generate, and filter the faults by module and cell type", async () => {
    await panel.getByRole("button", { name: "Test generation" }).click();
    await result.getByRole("button", { name: "Run", exact: true }).click();
    await expect(verdict).toContainText("386 of the 388 faults of alu");
    await result.getByRole("button", { name: "low", exact: true }).click();
    await expect(result.getByRole("heading", { name: "Faults 167" })).toBeVisible();
    await result.getByLabel("Cell type").selectOption("AND4");
    await result.getByLabel("Status").selectOption("Untestable");
    await expect(instances).toHaveText([/low\/u_all\.A:sa0.*redundant/]);
    await instances.click();
    await expect(witness.getByRole("button", { name: /^MUX2 low\/u_skip.*marked core/ })).toBeAttached();
  });

  await test.step("follow a fault's path, widen its cone, and flip an input", async () => {
    await result.getByLabel("Cell type").selectOption("All cell types");
    await result.getByLabel("Status").selectOption("Detected");
    await result.getByRole("searchbox").fill("low/bit0/u_makes.A:sa1");
    await expect(instances).toHaveCount(1);
    await instances.click();
    await expect(witness).toContainText(/Pattern \d+ detects it at/);
    await expect(
      witness.getByRole("button", { name: /^AND2 low\/bit0\/u_makes .* = 0\/1, marked sa1/ }),
    ).toBeAttached();
    await expect(witness.getByRole("button", { name: /^output .* = (0\/1|1\/0)/ }).first()).toBeAttached();
    const shown = async () => Number(/(\d+) of 79 cells/.exec(await witness.innerText())[1]);
    const before = await shown();
    await witness.getByRole("button", { name: "Show all of it" }).click();
    await witness
      .getByRole("button", { name: /more readers?\. Click/ })
      .first()
      .click();
    await expect.poll(shown).toBeGreaterThan(before);
    await witness.getByRole("button", { name: /^input a\[0\]/ }).press("Enter");
    await expect(witness).toContainText("With a[0] flipped, it does not show.");
    await witness.getByRole("button", { name: /^Save the picture/ }).click();
    const { bytes } = await download(() => page.getByRole("menuitem", { name: "Save as SVG" }).click());
    expect(bytes.toString()).toMatch(/^<svg.*>u_makes</);
  });

  await test.step("export a report and the patterns", async () => {
    await tree.getByRole("button", { name: /\b1\. Test generation/ }).click();
    const exported = async (name) => {
      await result.getByRole("button", { name: "Export" }).click();
      return (await download(() => page.getByRole("menuitem", { name }).click())).bytes.toString();
    };
    const report = await exported("HTML report");
    for (const fact of [
      "99.48%",
      "stuck-at, line sites, collapsed, no constraints",
      "untestable (redundant)",
      ">u_skip<",
    ])
      expect(report).toContain(fact);
    expect(await exported("Patterns (STIL)")).toMatch(/^STIL 1\.0;/);
  });
});

test("a long run shows its curve, and can be stopped, resumed and compared", async ({ start }) => {
  const { page, panel, result, verdict, instances, drop } = await start("long.faultline");
  await drop({ "chain.bench": adderChain(1500) });
  await panel.getByRole("button", { name: "Fault simulation" }).click();
  await panel.getByLabel("Random patterns").fill("1000000000");
  const stop = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    await expect(
      result.getByRole("region", { name: "Progress" }).getByRole("group", { name: "Coverage curve" }),
    ).toBeVisible();
    await page.screenshot({ path: `test-results/screens/live-curve-${colorScheme}.png` });
    await result.getByRole("button", { name: "Stop and keep" }).click();
    // The run before shows again until this one has been stored and loaded.
    await expect(result).toHaveAttribute("aria-busy", "false");
    await expect(result).toContainText("stopped before its end");
    return Number(/\d[\d,]*/.exec(await verdict.innerText())[0].replaceAll(",", ""));
  };
  await result.getByRole("button", { name: "Run", exact: true }).click();
  const first = await stop("light");
  await result.getByRole("button", { name: "Resume" }).click();
  expect(await stop("dark")).toBeGreaterThan(first);

  await panel.getByLabel("Random patterns").fill("2");
  await result.getByRole("button", { name: "Run", exact: true }).click();
  await expect(verdict).toContainText(/^2 patterns/);
  await result.getByRole("button", { name: "Compare with another run" }).click();
  await page.getByRole("option", { name: /^Run 2\b/ }).click();
  await expect(verdict).toContainText(/Against run 2, 0 faults are gained and [\d,]{5,} lost/);
  await expect(instances.first()).toContainText("now undetected");
});
