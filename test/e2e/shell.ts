/**
 * Starts the workbench for a test: in Chromium against `faultline ui`, or with FAULTLINE_SHELL=electron in the
 * desktop app. The two differ only in how a project is named and how a file is saved.
 */
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { _electron, test as base, expect } from "@playwright/test";
import { newFolder, ROOT, serve } from "../support/command.ts";

async function startInBrowser(browser, folder, file) {
  const server = await serve(folder, ...(file ? [file] : []));
  const page = await browser.newPage();
  return {
    page,
    load: () => page.goto(server.address),
    async nameProject(trigger, name) {
      await trigger();
      await page.getByLabel("Name or path").fill(name);
      await page.keyboard.press("Enter");
    },
    async download(trigger) {
      const [download] = await Promise.all([page.waitForEvent("download"), trigger()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
    async stop() {
      await page.close();
      expect(await server.stop()).toBe(0);
    },
  };
}

async function startInElectron(folder, file) {
  const profile = newFolder();
  const app = await _electron.launch({
    args: [ROOT, `--user-data-dir=${profile}`, ...(file ? [join(folder, file)] : [])],
  });
  const page = await app.firstWindow();
  const answerDialogs = (path) =>
    app.evaluate(({ dialog }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      dialog.showSaveDialog = async (_window, { defaultPath }) => (
        (globalThis.suggestedName = defaultPath),
        { canceled: false, filePath: chosen }
      );
      dialog.showMessageBoxSync = () => 0;
    }, path);
  return {
    page,
    load: () => page.setViewportSize({ width: 1280, height: 720 }),
    async nameProject(trigger, name) {
      await answerDialogs(join(folder, name));
      await trigger();
    },
    async download(trigger) {
      const path = join(profile, "download");
      rmSync(path, { force: true });
      await answerDialogs(path);
      await trigger();
      await expect(() => readFileSync(path)).toPass();
      return { name: await app.evaluate(() => globalThis.suggestedName), bytes: readFileSync(path) };
    },
    async stop() {
      await answerDialogs("");
      await app.close();
      rmSync(profile, { recursive: true });
    },
  };
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  async folder({}, use) {
    const folder = newFolder();
    await use(folder);
    rmSync(folder, { recursive: true });
  },

  /** A test fails on any error in the page, a breach of the content security policy among them. */
  async start({ playwright, folder }, use) {
    const browser =
      process.env.FAULTLINE_SHELL === "electron" ? undefined : await playwright.chromium.launch();
    const running = new Set();
    const errors = [];
    await use(async (file) => {
      const shell = await (browser ? startInBrowser(browser, folder, file) : startInElectron(folder, file));
      const { page } = shell;
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      running.add(shell);
      await shell.load();
      await page.getByRole("main").waitFor();
      return { ...shell, ...partsOf(page), stop: () => (running.delete(shell), shell.stop()) };
    });
    for (const shell of running) await shell.stop();
    await browser?.close();
    expect(errors).toEqual([]);
  },
});

function partsOf(page) {
  const panel = page.getByRole("tabpanel");
  const result = panel.getByRole("region", { name: "Result" });
  return {
    panel,
    result,
    instances: result.getByRole("listbox").getByRole("option"),
    tree: page.getByRole("navigation", { name: "Project" }),
    verdict: result.locator("header").getByRole("status"),
    replay: panel.getByRole("region", { name: "Replay" }),
    witness: panel.getByRole("region", { name: "Witness" }),
    drop: (files) =>
      page.evaluate((texts) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of Object.entries(texts)) dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      }, files),
    async command(words) {
      await page.keyboard.press("ControlOrMeta+k");
      await page.getByRole("combobox", { name: "Commands" }).fill(words);
      await page.keyboard.press("Enter");
    },
    async choose(input, name) {
      await panel
        .getByRole("region", { name: input, exact: true })
        .getByRole("button", { name: "Choose" })
        .click();
      await page.getByRole("dialog").getByRole("combobox").fill(name);
      await page.keyboard.press("Enter");
    },
    async retype(label, text) {
      await panel.getByRole("textbox", { name: label }).click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
  };
}

export { expect };
