import { readFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../../core/engines/combinatorics.ts";
import { faultline, ROOT } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const example = (name) => ({ [name]: readFileSync(join(ROOT, "examples/async", name), "utf8") });

function ring(stages, tokens) {
  const name = (stage) => `c${(stage + stages) % stages}`;
  const gateOf = (stage) =>
    `gate c${stage} = self ? ${name(stage - 1)} | !${name(stage + 1)} : ${name(stage - 1)} & !${name(stage + 1)}`;
  return range(stages)
    .map((stage) => `${gateOf(stage)}\ninit c${stage}=${Number(stage < tokens && stage % 2 === 1)}\n`)
    .join("");
}

function partsOf(replay) {
  const graph = replay.getByRole("application");
  const settled = () => expect(replay.page().locator("[aria-busy=true]:visible")).toHaveCount(0);
  return {
    graph,
    settled,
    caption: replay.getByRole("status"),
    next: replay.getByRole("group", { name: "Next events" }),
    /** The canvas has no elements, so Cytoscape says where a state is. */
    async clickState(pattern) {
      await settled();
      const position = await graph.evaluate((container, source) => {
        const { cy } = container._cyreg;
        const [node] = cy.nodes().filter((other) => new RegExp(source).test(other.data("caption")));
        cy.center(node);
        return node.renderedPosition();
      }, pattern.source);
      await graph.click({ position });
    },
  };
}

test("a critical race in a latch is found, replayed on all three pictures, and reported", async ({
  start,
}) => {
  const { page, panel, result, verdict, replay, drop, download } = await start("latch.faultline");
  const { graph, caption, next, clickState, settled } = partsOf(replay);
  await drop(example("nor-latch.v"));
  await expect(graph).toHaveAccessibleName(/now at 11·00/);
  await panel.getByRole("button", { name: "Race analysis" }).click();
  await expect(verdict).toContainText("Each of the 10 single input changes");
  await panel.getByLabel("Input changes").fill("s=0,r=0");
  await expect(verdict).toContainText("has a critical race: it can end in 01 or 10");

  await test.step("one cursor moves the schematic, the graph and the waveform", async () => {
    const cursor = replay
      .getByRole("group", { name: "Waveform" })
      .locator("text[font-weight=bold][class*=mono]");
    for (const [step, sentence, gate, state] of [
      [2, "q+ withdraws p+. The state is stable.", /^NOR2 q = 1\.$/, "00·10"],
      [1, "s- and r- arrive together from outside. Now q+ and p+ race.", /^NOR2 q = 0, excited/, "00·00"],
      [0, "The run starts here. The state is stable.", /^NOR2 q = 0\.$/, "11·00"],
    ]) {
      await expect(caption).toHaveText(sentence);
      await expect(replay.getByRole("button", { name: gate })).toBeAttached();
      await expect(graph).toHaveAccessibleName(new RegExp(`5 states shown, now at ${state}`));
      await expect(cursor).toHaveText(String(step));
      if (step > 0) await replay.getByRole("button", { name: "Previous step" }).click();
    }
    await replay.getByRole("button", { name: /^Step 1:/ }).click();
    await expect(graph).toHaveAccessibleName(/now at 00·00/);
  });

  await test.step("gates fire by a click, alone or together", async () => {
    await replay.getByRole("button", { name: /^NOR2 p = 0, excited/ }).click();
    await expect(caption).toContainText("p+ withdraws q+");
    await clickState(/00·00/);
    await replay.getByRole("button", { name: /^NOR2 p = 0, excited/ }).click({ modifiers: ["Shift"] });
    await replay.getByRole("button", { name: /^NOR2 q = 0, excited/ }).click();
    await expect(caption).toContainText("q+ and p+ happen together");
    await next.getByRole("button", { name: "s+" }).click();
    await expect(graph).toHaveAccessibleName(/now at 10·11/);
    await replay.getByLabel("Run", { exact: true }).selectOption("Oscillates through 00");
    await expect(caption).toContainText("This is the state of step 1 again");
  });

  await test.step("a click on a wire inserts a delay", async () => {
    await settled();
    await replay.getByRole("button", { name: /^The wire q@p/ }).click();
    await expect(panel.getByLabel("Inserted delays")).toHaveValue("q@p");
    await expect(verdict).toContainText("end in 010 or 101");
    await next.getByRole("button", { name: "Remove the delay in q@p" }).click();
    await expect(verdict).toContainText("end in 01 or 10");
  });

  await test.step("the report has the verdict, the three pictures and the run in words", async () => {
    const exported = async (name) => {
      await result.getByRole("button", { name: "Export" }).click();
      return (await download(() => page.getByRole("menuitem", { name }).click())).bytes.toString();
    };
    const html = await exported(/HTML/);
    for (const part of [
      "has a critical race",
      'aria-label="Schematic of nor_latch"',
      'aria-label="State graph"',
      'aria-label="Waveform"',
      "q+ withdraws p+",
    ])
      expect(html).toContain(part);
    expect(await exported("Waveform (VCD)")).toContain("$enddefinitions");
  });
});

test("a graph of a million states is expanded, searched and collapsed", async ({ start }) => {
  const { panel, verdict, replay, drop } = await start("ring.faultline");
  const { graph, caption, clickState } = partsOf(replay);
  const shown = async () => Number(/(\d+) states shown/.exec(await graph.getAttribute("aria-label"))[1]);
  await drop({ "ring.mnet": ring(22, 10) });
  await panel.getByRole("button", { name: "State exploration" }).click();
  await expect(verdict).toContainText("Of its 1,293,292 states");
  const before = await shown();
  await clickState(/\+\d/);
  await expect.poll(shown).toBeGreaterThan(before);

  await replay.getByLabel("Find a state").fill("-----------------10101");
  await replay.getByLabel("Find a state").press("Enter");
  await expect(replay).toContainText(/of the 1,293,292 states match; the nearest is \d+ steps in/, {
    timeout: 60_000,
  });
  await replay.getByRole("button", { name: "Path from the start" }).click();
  await expect(graph).toHaveAccessibleName(/now at \d{17}10101$/, { timeout: 60_000 });
  await expect(caption).toContainText("fires");
  await replay.getByRole("button", { name: "Collapse to components" }).click();
  await expect(graph).toHaveAccessibleName(/1 states shown, now at 1,293,292 states/, { timeout: 60_000 });
});

for (const [colorScheme, width, height] of [
  ["light", 1280, 720],
  ["dark", 1920, 1080],
]) {
  test(`every async screen is accessible and fits, ${colorScheme} at ${width} × ${height}`, async ({
    start,
    folder,
  }) => {
    faultline(folder, "project", "init", "example.faultline", "--example");
    const { page, panel, tree, result, verdict, replay, instances } = await start("example.faultline");
    const look = await lookAt(page, colorScheme, width, height);
    const use = async (name, analysis, sentence) => {
      await tree.getByRole("button", { name, exact: true }).click();
      await panel.getByRole("button", { name: analysis, exact: true }).click();
      await expect(verdict).toContainText(sentence);
    };
    for (const [run, name] of [
      [/8\. Race analysis/, "race"],
      [/9\. Delay-insensitivity/, "di"],
      [/10\. Realisation/, "realise"],
    ]) {
      await tree.getByRole("button", { name: run }).click();
      await expect(replay).toBeVisible();
      await look(name);
    }
    await tree.getByRole("button", { name: /\b11\. Self-timed faults/ }).click();
    await result.getByLabel("Status").selectOption("Any status");
    await instances.nth(2).click();
    await expect(replay).toBeVisible();
    await look("self-timed");

    await tree.getByRole("button", { name: "arbiter-loop.mnet", exact: true }).click();
    await expect(replay).toBeVisible();
    await look("network");
    await use("muller-ring.mnet", "State exploration", "1,848 states");
    await look("ring");
    await replay.getByRole("button", { name: "Make the replay larger" }).click();
    await replay.getByRole("button", { name: "Show all of it" }).last().click();
    await look("ring-large");
    await page.keyboard.press("Escape");
    await use("glitching-mux.v", "Race analysis", "can race or glitch");
    await result.getByRole("button", { name: "1. s-", exact: true }).click();
    await expect(replay).toContainText("z has now changed twice");
    await look("flow-table");
    await use("three-nand.mnet", "Ternary simulation", "single input changes");
    await panel.getByLabel("Input changes").fill("a=0,b=1");
    await expect(verdict).toContainText("with y2 unknown");
    await look("ternary");
    await use("toggle.sg", "Behaviour classes", "not even in fundamental mode");
    await look("classify");
    await use("stale-pulse.mnet", "Delay-insensitivity", "with delays in p@rx");
    await look("modules");
  });
}
