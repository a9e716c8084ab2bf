import { readFileSync } from "node:fs";
import { join } from "node:path";
import { faultline, ROOT } from "../support/command.ts";
import { lookAt } from "./looking.ts";
import { expect, test } from "./shell.ts";

const examples = (...names) =>
  Object.fromEntries(
    names.map((name) => [name, readFileSync(join(ROOT, "examples/protocol", name), "utf8")]),
  );

test("a hazard is found, its suggested constraint is accepted, and the verdict turns", async ({
  start,
  folder,
}) => {
  const { page, panel, result, verdict, replay, tree, drop, download } = await start("pulse.faultline");
  const constraints = result.getByRole("region", { name: "Timing constraints" });
  const [caption, next] = [replay.getByRole("status"), replay.getByRole("group", { name: "Next events" })];
  await drop(examples("pulse.v", "pulse.tc"));
  await panel.getByRole("button", { name: "Conformance" }).click();
  await expect(verdict).toHaveText("pulse fails: c+ disables the gate e.");

  await test.step("the run plays on the specification and the schematic, and names the gate", async () => {
    await expect(caption).toContainText("The gate e at pulse.v:6 was about to make e+ when c+ came");
    await expect(replay.getByRole("button", { name: /^NOR2 e = 0, at fault/ })).toBeAttached();
    await expect(replay.getByRole("button", { name: "state 1, present." })).toBeAttached();
    await replay.getByRole("button", { name: "Previous step" }).click();
    await expect(replay.getByRole("button", { name: /^NOR2 e = 0, excited/ })).toBeAttached();
  });

  await test.step("a free run offers only what the environment allows", async () => {
    await expect(next.getByRole("button")).toHaveText(["c+", "e+"]);
    await replay.getByRole("button", { name: /^e!, enabled/ }).click();
    await expect(caption).toContainText("A gate makes e+.");
    await expect(replay.getByRole("button", { name: "state 2, present." })).toBeAttached();
  });

  await test.step("a rejected constraint gives way to another", async () => {
    await constraints.getByRole("button", { name: "Suggest constraints" }).click();
    await constraints.getByRole("button", { name: "Reject chain a+ b- c+ > a+ d- e+" }).click();
    await expect(constraints.getByRole("listitem")).toHaveText([/a\+ b- > a\+ d- e\+/]);
    await constraints.getByRole("button", { name: "Allow the 1 rejected" }).click();
  });

  await constraints.getByRole("button", { name: "Accept chain a+ b- c+ > a+ d- e+" }).click();
  await expect(verdict).toContainText("pulse implements Pulse given 1 timing constraint");
  await expect(constraints.getByRole("listitem")).toHaveText([/Accepted/]);
  await expect(constraints.locator("path[stroke-dasharray='6 3']")).toHaveAttribute("d", /^M.+M/);

  await test.step("an edit is checked, and changes the verdict again", async () => {
    await constraints.getByRole("button", { name: /^Edit chain/ }).click();
    const field = page.getByRole("dialog").getByLabel("Constraint");
    await field.fill("chain a+ b- > d- e+");
    await field.press("Enter");
    await expect(page.getByRole("dialog")).toContainText("do not begin with the same event");
    await field.fill("chain a+ b- c+ > a+ d-");
    await field.press("Enter");
    await expect(verdict).toContainText("c+ disables the gate e");
    await constraints.getByRole("button", { name: "Remove chain a+ b- c+ > a+ d-" }).click();
    await expect(constraints.getByRole("listitem")).toHaveText([/Suggested/]);
    await constraints.getByRole("button", { name: /^Accept chain/ }).click();
    await expect(verdict).toContainText("given 1 timing constraint");
  });

  await test.step("the constraint is in the project, and in the report of a review", async () => {
    const { documents } = faultline(folder, "project", "list", "pulse.faultline", "--json").json;
    expect(documents).toContainEqual(expect.objectContaining({ name: "pulse.rt", kind: "constraints" }));
    await tree.getByText("pulse.v", { exact: true }).click();
    await panel.getByRole("button", { name: "Review this design" }).click();
    await expect(panel.getByRole("status").first()).toContainText(/passed|met/);
    await panel
      .getByRole("button", { name: /Sign-off|Export/ })
      .first()
      .click();
    const { bytes } = await download(() => page.getByRole("menuitem", { name: /Markdown/ }).click());
    expect(bytes.toString()).toMatch(/What the verdicts assume[^]*chain a\+ b- c\+ \S+ a\+ d- e\+/);
  });
});

test("a conflict of state coding plays both runs together, and a control net is a token game", async ({
  start,
}) => {
  const { panel, verdict, replay, drop } = await start("nets.faultline");
  await drop(examples("sequencer.g"));
  await panel.getByRole("button", { name: "Specification checks" }).click();
  await expect(verdict).toContainText("It has no complete state coding.");
  const [one, other] = ["One run", "The other run"].map((name) =>
    replay.getByRole("group", { name, exact: true }),
  );
  await expect(one.getByRole("button", { name: /transition ack\+, enabled/ })).toBeAttached();
  await expect(other.getByRole("button", { name: /transition go\+, enabled/ })).toBeAttached();

  await drop(examples("power.cnet"));
  await panel.getByRole("button", { name: "Control net", exact: true }).click();
  await panel.getByLabel("Registers at the start").fill("A=3,K=1,B=0,D=0");
  await expect(verdict).toContainText("from its initial state, with the right outcome");
  const registers = replay.getByRole("group", { name: "Registers" });
  await expect(registers).toContainText("D = 1");
  await replay.getByRole("slider").fill("3");
  await replay.getByRole("button", { name: /^transition op, K = K - 1, enabled/ }).click();
  await expect(registers).toHaveText(/B = 3\s*D = 0\s*K = 0/);
});

for (const [scheme, width, height] of [
  ["light", 1280, 720],
  ["dark", 1920, 1080],
]) {
  test(`the protocol screens, ${scheme} at ${width}`, async ({ start }) => {
    const { page, panel, result, verdict, replay, tree, drop, command } = await start("screens.faultline");
    const look = await lookAt(page, scheme, width, height);
    const use = async (name, title) => {
      await tree.getByText(name, { exact: true }).click();
      await panel.getByRole("button", { name: title, exact: true }).click();
      await expect(verdict).toBeVisible();
    };
    await drop(
      examples(
        "handshake-latch.v",
        "handshake-latch.tc",
        "sequencer.v",
        "sequencer.g",
        "two-clients.g",
        "buffer.tc",
        "buffer-parts.tc",
        "power.cnet",
        "pulse.fm",
      ),
    );
    await use("handshake-latch.v", "Conformance");
    await look("protocol-verify");
    await result.getByRole("button", { name: "Suggest constraints" }).click();
    await expect(result.getByRole("button", { name: "Accept all" })).toBeVisible();
    await look("protocol-suggested");
    await use("sequencer.v", "Conformance");
    await panel.getByLabel("No zero delays").check();
    await expect(verdict).toContainText("fails");
    await look("protocol-petri");
    await use("sequencer.g", "Specification checks");
    await look("protocol-csc");
    await tree.getByText("two-clients.g", { exact: true }).click();
    await expect(replay).toBeVisible();
    await look("protocol-graph-document");
    await use("buffer-parts.tc", "Decomposition into components");
    await look("protocol-decompose");
    await use("buffer.tc", "Trace command");
    await look("protocol-traces");
    await use("power.cnet", "Control net");
    await look("protocol-net");
    await use("pulse.fm", "Process-space script");
    await look("protocol-script");
    await command("Timing constraints");
    await panel.getByRole("button", { name: "Run", exact: true }).click();
    await expect(verdict).toContainText("passes given 3 timing constraints");
    await look("protocol-suggest");
  });
}
