/** Running campaigns and reviews, and writing waivers and comments. */
import type { Note } from "../../core/campaign/model.ts";
import type { ArgumentsOf, RunKey } from "../../core/project/workbench/api.ts";
import { REPORT_FORMAT_NAMES, REPORT_FORMATS } from "../../core/report/formats.ts";
import { call } from "../api/client.ts";
import { saveFile } from "../api/files.ts";
import { dialogs, type Question } from "../state/dialogs.svelte.ts";
import { drafts } from "../state/drafts.svelte.ts";
import { type Command, tabs } from "../state/tabs.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

export type NoteSubject = Pick<ArgumentsOf<"writeNote">, "runs" | "target"> & { title: string };

const AUTHOR_KEY = "author";

export function keyOfRuns(runs: number[]): RunKey {
  return runs.length === 1 ? { run: runs[0] } : { merged: runs };
}

/** None for a result that is not stored, or for a comparison. */
export function runsOfKey(key: RunKey): number[] {
  if ("merged" in key) return key.merged;
  return "run" in key && key.baseline === undefined ? [key.run] : [];
}

export async function reviewDesign(name: string): Promise<void> {
  await drafts.save([name]);
  const { plan } = await call("planReview", { name });
  await workspace.refresh();
  tabs.open({ type: "document", name: plan }, { section: "Findings" });
  await call("runCampaign", { plan });
}

export function signOffCommands(plan: string): Command[] {
  return REPORT_FORMAT_NAMES.map((format) => ({
    title: `${REPORT_FORMATS[format].label} report`,
    detail: REPORT_FORMATS[format].extensions[0],
    run: async () => saveFile(await call("signOff", { plan, format })),
  }));
}

/** The author is remembered for the next time. */
async function askWithAuthor(
  question: Omit<Question, "submit">,
  submit: (author: string, text: string) => Promise<unknown>,
): Promise<void> {
  await dialogs.ask({
    ...question,
    field: { label: "Author", initial: localStorage.getItem(AUTHOR_KEY) ?? workspace.state?.user ?? "" },
    async submit(author, text) {
      await submit(author, text);
      localStorage.setItem(AUTHOR_KEY, author);
      await workspace.refresh();
    },
  });
}

export function writeNote(
  type: Note["type"],
  { runs, target, title }: NoteSubject,
  initial = "",
): Promise<void> {
  const question =
    type === "waiver"
      ? {
          title: "Waive",
          action: "Waive",
          passage: { label: "Reason", initial },
          message: "The waiver is dated today. It lapses when the design changes.",
        }
      : { title: "Comment", action: "Add the comment", passage: { label: "Comment", initial } };
  return askWithAuthor({ ...question, subject: title }, (author, text) =>
    call("writeNote", { type, runs, target, author, text }),
  );
}

export function withdrawWaiver({ id, title }: Note): Promise<void> {
  const question = {
    title: `Withdraw waiver ${id}?`,
    subject: title,
    action: "Withdraw",
    message: "It stays on record, and no longer counts.",
  };
  return askWithAuthor(question, (author) => call("withdrawWaiver", { id, author }));
}
