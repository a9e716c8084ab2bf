import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { buildProgram } from "../../cli/program.ts";
import { COMMAND, ROOT } from "../support/command.ts";
import { scratchFolder } from "../support/folder.ts";

function sections(command, path) {
  if (command.commands.length > 0)
    return command.commands.flatMap((child) => sections(child, [...path, child.name()]));
  command.configureHelp({ helpWidth: 110 });
  return [`## ${path.join(" ")}\n\n\`\`\`text\n${command.helpInformation()}\`\`\`\n`];
}

it("docs/commands.md is the help of every command; `npx vitest run test/cli/docs -u` rewrites it", async () => {
  const program = await buildProgram(undefined, () => {});
  const page = [
    "# Command reference\n\nThis page is generated from the commands' own help.\n",
    ...sections(program, []),
  ].join("\n");
  await expect(page).toMatchFileSnapshot(join(ROOT, "docs/commands.md"));
});

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
]
  .map((page) => {
    const blocks = [...readFileSync(join(ROOT, page), "utf8").matchAll(/```sh\n([^]*?)```/g)].map(
      ([, block]) => block,
    );
    return [page, blocks.flatMap((block) => block.match(/^(npx )?faultline (?!ui).*/gm) ?? [])];
  })
  .filter(([, commands]) => commands.length > 0);

it.skipIf(process.platform === "win32").each(pages)("the commands shown in %s run", (_page, commands) => {
  const folder = scratchFolder();
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  const script = [
    'set -e; faultline() { "$NODE" "$COMMAND" "$@"; }',
    ...commands.map((command) => command.replace("npx ", "")),
  ].join("\n");
  expect(
    execFileSync("sh", ["-c", script], {
      cwd: folder,
      env: { ...process.env, NODE: process.execPath, COMMAND },
      encoding: "utf8",
    }),
  ).not.toBe("");
});
