import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { Project } from "../../core/project/store/project.ts";
import { COMMAND, faultline } from "./command.ts";
import { scratchFolder } from "./folder.ts";

export const PROJECT = "a.faultline";

/** A folder with these files, and commands that work on the project in it. */
export function bench(files, folder = scratchFolder()) {
  const write = (more) => {
    for (const [name, text] of Object.entries(more)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
  };
  write(files);
  const inProject = (...args) => faultline(folder, ...args, "--project", PROJECT, "--json");
  const read = (action) => {
    const project = new Project(join(folder, PROJECT), "existing");
    try {
      return action(project);
    } finally {
      project.close();
    }
  };
  return {
    folder,
    write,
    inProject,
    read,
    run: (...flags) => inProject("campaign", "run", "plan.yaml", ...flags),
    runCount() {
      try {
        return existsSync(join(folder, PROJECT)) ? read(({ runs }) => runs.list().length) : 0;
      } catch (error) {
        // Between its creation and its first transaction.
        if (/is empty/.test(error.message)) return 0;
        throw error;
      }
    },
    /** `ended` resolves to the exit code and what it printed. */
    start(...flags) {
      const args = [COMMAND, "campaign", "run", "plan.yaml", "--project", PROJECT, "--json", ...flags];
      const child = spawn(process.execPath, args, { cwd: folder });
      onTestFinished(() => void child.kill("SIGKILL"));
      const printed = { stdout: "", stderr: "" };
      for (const name of Object.keys(printed))
        child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
      const ended = once(child, "close").then(([status]) => ({ status, ...printed }));
      return { child, ended, printed: () => printed.stderr };
    },
  };
}

export async function until(condition) {
  for (let attempt = 0; attempt < 3000; attempt++) {
    const value = condition();
    if (value) return value;
    await sleep(20);
  }
  throw new Error(`Never came true: ${condition}`);
}

/** All that a run holds but its id and its times, by its command. */
export function contentsOf({ runs }) {
  const contents = runs.openAll().map(({ record, outcomes }) => {
    const { analysis, options, inputs, status, verdict, warnings, result } = record;
    const texts = inputs.map(({ role, name, hash, document, revision }) => [
      role,
      name,
      hash,
      document,
      revision,
    ]);
    return [
      JSON.stringify([analysis, options, texts]),
      { status, verdict, warnings, result, outcomes: outcomes.packed },
    ];
  });
  return { count: contents.length, ...Object.fromEntries(contents) };
}
