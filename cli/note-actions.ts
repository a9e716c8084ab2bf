/** What `faultline waiver …` and `faultline comment …` do. */
import { inputError } from "../core/analysis/errors.ts";
import type { Note } from "../core/campaign/model.ts";
import { notesTable } from "../core/campaign/views.ts";
import { aboutWarning, publicNote, VERDICT } from "../core/campaign/waivers.ts";
import { type NoteTarget, writeNote } from "../core/project/campaigns/noting.ts";
import type { Project } from "../core/project/store/project.ts";
import { userName } from "../core/project/user.ts";
import { terminalText } from "../core/report/terminal.ts";
import { idOf, print } from "./output.ts";
import { type ProjectFlags, withProject } from "./saving.ts";

interface NoteFlags extends ProjectFlags {
  author?: string;
  class?: string;
  warning?: string;
}

function targetOf(project: Project, run: number, items: string[], flags: NoteFlags): NoteTarget {
  if ([items.at(0), flags.class, flags.warning].filter((given) => given !== undefined).length > 1)
    throw inputError("Give faults, --class or --warning, and not several of those.");
  if (flags.class !== undefined) return { filter: { group: flags.class } };
  if (flags.warning === undefined) return items.length > 0 ? { items } : { about: VERDICT };
  const warning = project.runs.facts(run).warnings[Number(flags.warning) - 1] as string | undefined;
  if (warning === undefined)
    throw inputError(
      `Run ${run} has no warning ${flags.warning}.`,
      "faultline project show lists its warnings.",
    );
  return { about: aboutWarning(warning) };
}

function add(
  type: Note["type"],
  run: string,
  items: string[],
  text: string,
  flags: NoteFlags,
): Promise<void> {
  return withProject(flags.project, "existing", async (project) => {
    const [id, author] = [idOf(run, "run"), flags.author ?? userName()];
    const note = await writeNote(project, {
      type,
      runs: [id],
      target: targetOf(project, id, items, flags),
      author,
      text,
    });
    print(flags, note, () => terminalText([notesTable([note], type)]));
  });
}

function list(type: Note["type"], flags: ProjectFlags): Promise<void> {
  return withProject(flags.project, "existing", (project) => {
    const notes = project.notes
      .list()
      .filter((note) => note.type === type)
      .map(publicNote);
    print(flags, { [`${type}s`]: notes }, () =>
      notes.length === 0 ? `${project.path} has no ${type}s.\n` : terminalText([notesTable(notes, type)]),
    );
  });
}

export const addWaiver = (
  run: string,
  items: string[],
  flags: NoteFlags & { reason: string },
): Promise<void> => add("waiver", run, items, flags.reason, flags);
export const addComment = (
  run: string,
  items: string[],
  flags: NoteFlags & { text: string },
): Promise<void> => add("comment", run, items, flags.text, flags);
export const listWaivers = (flags: ProjectFlags): Promise<void> => list("waiver", flags);
export const listComments = (flags: ProjectFlags): Promise<void> => list("comment", flags);

export function withdrawWaiver(id: string, flags: NoteFlags): Promise<void> {
  return withProject(flags.project, "existing", (project) => {
    const note = publicNote(project.notes.withdraw(idOf(id, "waiver"), flags.author ?? userName()));
    print(flags, note, () => terminalText([notesTable([note], "waiver")]));
  });
}
