import axe from "axe-core";
import { expect } from "./shell.ts";

/** Returns what checks a screen with axe-core and leaves its screenshot in test-results/. */
export async function lookAt(page, colorScheme, width, height) {
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height });
  await page.evaluate(axe.source);
  return async (name) => {
    await expect(page.locator("[aria-busy=true]:visible")).toHaveCount(0);
    await page.screenshot({ path: `test-results/screens/${name}-${colorScheme}-${width}.png` });
    const { violations } = await page.evaluate(() => window.axe.run());
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect
      .soft(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
        name,
      )
      .toEqual([]);
    expect.soft(await page.evaluate(() => document.body.scrollWidth), name).toBe(width);
  };
}
