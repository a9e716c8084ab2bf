import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const BACKBONE = { "backbone.dot": readFileSync(join(ROOT, "examples/reliability/backbone.dot"), "utf8") };

/** Cytoscape draws on a canvas, and keeps itself on its container. */
async function clickPart(figure, caption) {
  const canvas = figure.getByRole("img", { name: /^Topology/ });
  await expect(canvas).toHaveAttribute("aria-busy", "false");
  await canvas.scrollIntoViewIfNeeded();
  const position = await canvas.evaluate((container, wanted) => {
    const [part] = container._cyreg.cy
      .elements()
      .filter((own) => own.data("caption").replace("! ", "") === wanted);
    return part.isNode() ? part.renderedPosition() : part.renderedMidpoint();
  }, caption);
  await canvas.click({ position });
}

test("a click fails a part or chooses a terminal, and the reliability follows", async ({ start }) => {
  const { panel, result, verdict, drop } = await start("network.faultline");
  const figure = result.getByRole("figure", { name: "Network" });
  await drop({ "ring.edges": "a b 0.9 upper\nb c 0.9 right\nd c 0.5 lower\na d 0.5 left\n" });
  await panel.getByRole("button", { name: "Network reliability" }).click();
  await expect(verdict).toHaveText("a reaches c with a probability of 0.857500.");

  await clickPart(figure, "lower");
  await expect(verdict).toHaveText("a reaches c with a probability of 0.810000.");
  await expect(result).toContainText("2 single points of failure");
  await clickPart(figure, "b");
  await expect(verdict).toHaveText("a reaches c with a probability of 0.");
  await figure.getByRole("button", { name: "Mend all" }).click();

  await figure.getByLabel("A click").selectOption("target");
  await clickPart(figure, "b");
  await expect(verdict).toHaveText("a reaches b with a probability of 0.922500.");
  await panel.getByLabel("Method").selectOption("monte-carlo");
  await expect(result).toContainText(/Estimate.*at 95%/s);
});

for (const scheme of ["light", "dark"])
  test(`the screens of networks are fit to look at: ${scheme}`, async ({ start }) => {
    const { page, panel, result, verdict, tree, drop } = await start("looks.faultline");
    const look = await lookAt(page, scheme, 1440, 900);
    await drop(BACKBONE);
    for (const [name, title] of Object.entries({
      network: "Network reliability",
      sets: "Minimal paths and cuts",
      sdp: "Sum of disjoint products",
    })) {
      await tree.getByText("backbone.dot", { exact: true }).first().click();
      await panel.getByRole("button", { name: title }).click();
      await panel.getByLabel("Source", { exact: true }).fill("east");
      await panel.getByLabel("Target", { exact: true }).fill("island");
      await expect(panel).toContainText("--source east --target island");
      await expect(verdict).toBeVisible();
      if (name !== "network")
        await result.getByRole("list", { name: "Sets to light" }).getByRole("button").nth(2).click();
      await look(`reliability-${name}`);
    }
  });
