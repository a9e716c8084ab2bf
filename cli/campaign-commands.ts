/** `faultline campaign …`, `review`, `waiver …` and `comment …`. What they do is loaded only when one is used. */
import { type Command, Option } from "commander";
import { collect, jsonOption, poolOptions, type SetExit } from "./output.ts";

type Actions = typeof import("./campaign-actions.ts") & typeof import("./note-actions.ts");
type Action = (...args: never[]) => Promise<number | void>;

const NAME_HELP = "the campaign, or the document of its plan";
const AUTHOR_HELP = "who writes it (default: the user's login name)";

function verb(parent: Command, name: string, summary: string, project = "the project file"): Command {
  return parent
    .command(name)
    .description(summary)
    .requiredOption("--project <FILE>", project)
    .addOption(jsonOption());
}

function runningVerb(parent: Command, name: string, summary: string): Command {
  const command = verb(parent, name, summary, "the project that keeps the runs, created if missing")
    .option(
      "--report <FILE>",
      "write the sign-off report: .html, .pdf, .md, .csv or .xml (JUnit); may repeat",
      collect,
    )
    .addOption(
      new Option(
        "--executor <local|slurm>",
        "run the jobs here, or as Slurm job arrays (default: local)",
      ).choices(["local", "slurm"]),
    )
    .option("--shared <DIR>", "with slurm: a folder that every node sees (default: that of the project)")
    .option(
      "--sbatch <FLAG>",
      "with slurm: a flag for sbatch, as in --sbatch=--partition=long; may repeat",
      collect,
    );
  for (const option of poolOptions()) command.addOption(option);
  return command;
}

export function addCampaignCommands(program: Command, setExit: SetExit): void {
  const perform =
    (name: keyof Actions) =>
    async (...args: unknown[]): Promise<void> => {
      const actions = { ...(await import("./campaign-actions.ts")), ...(await import("./note-actions.ts")) };
      setExit((await (actions[name] as Action)(...(args as never[]))) ?? 0);
    };

  const campaign = program
    .command("campaign")
    .description("Run plans of many jobs, and compare their results");
  runningVerb(campaign, "run", "Run the jobs of a plan that have no result yet; exit 1 if a target is missed")
    .argument("<PLAN>", "a YAML or JSON file, or a campaign of the project")
    .action(perform("runPlan"));
  verb(campaign, "status", "Show the jobs, coverage and findings of a campaign, and run nothing")
    .argument("<NAME>", NAME_HELP)
    .action(perform("showStatus"));
  verb(campaign, "list", "List the campaigns").action(perform("listCampaigns"));
  verb(campaign, "merge", "Merge the tests of each design: what only each detects, and the cheapest subset")
    .argument("<NAME>", NAME_HELP)
    .action(perform("showMerged"));
  verb(campaign, "diff", "Compare two runs or two rounds: faults gained and lost, and verdicts changed")
    .argument("<BEFORE>", "the id of a run, or a campaign, with @ROUND for an earlier round")
    .argument("[AFTER]", "likewise; without it, a campaign's latest round is compared with the one before")
    .action(perform("showDifference"));
  verb(campaign, "trend", "Show the coverage and the verdicts of each round")
    .argument("<NAME>", NAME_HELP)
    .action(perform("showTrend"));
  campaign
    .command("task", { hidden: true })
    .argument("<DIR>")
    .argument("<ARRAY>")
    .action(perform("performTask"));

  runningVerb(
    program,
    "review",
    "Run the checks that fit a design, and list the findings; exit 1 on an error",
  )
    .argument("<DESIGN>", "a file, or a document of the project")
    .argument("[FILE...]", "files to add to the project first: its libraries, tests or specification")
    .action(perform("reviewDesign"));

  const waiver = program.command("waiver").description("Accept findings, with an author and a reason");
  const comment = program.command("comment").description("Comment on findings");
  const adding = (parent: Command, summary: string): Command =>
    verb(parent, "add", summary)
      .argument("<RUN>", "the id of a run that shows the finding")
      .argument("[FAULT...]", "the faults; with none, and neither --class nor --warning, the run's verdict")
      .option("--class <NAME>", "every fault of this class or module that the run does not detect")
      .option("--warning <N>", "the run's warning of this number, from 1")
      .option("--author <NAME>", AUTHOR_HELP);
  adding(waiver, "Waive faults, a warning or a failed verdict, until the design changes")
    .requiredOption("--reason <TEXT>", "why it is acceptable")
    .action(perform("addWaiver"));
  verb(waiver, "list", "List the waivers, with those that have lapsed").action(perform("listWaivers"));
  verb(waiver, "withdraw", "End a waiver; it stays on record")
    .argument("<ID>", "the id of the waiver")
    .option("--author <NAME>", AUTHOR_HELP)
    .action(perform("withdrawWaiver"));
  adding(comment, "Comment on faults, a warning or a verdict")
    .requiredOption("--text <TEXT>", "the comment")
    .action(perform("addComment"));
  verb(comment, "list", "List the comments").action(perform("listComments"));
}
