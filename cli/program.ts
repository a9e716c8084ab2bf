/** The `faultline` command: an analysis for each verb of each area, and the commands around them. */
import { Command, CommanderError } from "commander";
import { type Problem, toProblem } from "../core/analysis/errors.ts";
import { areas } from "../core/catalog.ts";
import { VERSION } from "../core/version.ts";
import { addAnalysisCommand } from "./analysis-command.ts";
import { addCampaignCommands } from "./campaign-commands.ts";
import { EXIT, print, printProblem, type SetExit } from "./output.ts";
import { addProjectCommands } from "./project-commands.ts";
import { addUiCommand } from "./ui-command.ts";

const EXIT_CODES = `
Exit codes:
  0  it ran, and nothing is violated
  1  a property is violated or --require is missed
  2  bad input or usage
  3  a limit was reached`;

/** Only what the first two `words` name is loaded, which keeps the start quick; without them, everything. */
export async function buildProgram(words: string[] | undefined, setExit: SetExit): Promise<Command> {
  const program = new Command("faultline")
    .description("Offline design verification and fault-test workbench")
    .version(VERSION, "--version")
    .addHelpText("after", EXIT_CODES)
    .configureHelp({ minWidthToWrap: 24 })
    .exitOverride();
  for (const entry of areas) {
    const area = program.command(entry.name).description(entry.summary);
    const isWanted = words?.includes(entry.name) ?? true;
    const analyses = isWanted ? (await entry.load(words?.join(" "))).area.analyses : [];
    for (const analysis of analyses) addAnalysisCommand(area, analysis, setExit);
  }
  addUiCommand(program);
  addProjectCommands(program, setExit);
  addCampaignCommands(program, setExit);
  return program;
}

export async function runCommandLine(args: string[]): Promise<number> {
  let exitCode: number = EXIT.ok;
  let problem: Problem;
  try {
    const program = await buildProgram(args.slice(0, 2), (code) => (exitCode = code));
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    // Commander has printed its own messages, help among them.
    if (error instanceof CommanderError && error.exitCode === 0) return EXIT.ok;
    problem =
      error instanceof CommanderError
        ? { kind: "input", message: error.message.replace(/^error: /, "") }
        : toProblem(error);
    if (!(error instanceof CommanderError)) printProblem(problem);
  }
  if (args.includes("--json"))
    print(
      { json: true },
      { error: problem, ...(problem.kind === "limit" && { limitReached: true }) },
      String,
    );
  return EXIT[problem.kind];
}
