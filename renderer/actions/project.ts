/** What the user can do to the project, from a button, a menu or the palette alike. */
import { fromReply, inputError } from "../../core/analysis/errors.ts";
import { plural } from "../../core/analysis/format.ts";
import type { KindInfo, RunKey } from "../../core/project/workbench/api.ts";
import { REPORT_FORMAT_NAMES, REPORT_FORMATS } from "../../core/report/formats.ts";
import { call, desktop } from "../api/client.ts";
import { saveFile, toBase64 } from "../api/files.ts";
import { supportFor } from "../areas/index.ts";
import { dialogs } from "../state/dialogs.svelte.ts";
import { drafts } from "../state/drafts.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { type Command, type Tab, tabs } from "../state/tabs.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

export function hasUnsavedEdits(): boolean {
  return drafts.anyDirty || tabs.list.some((tab) => tab.actions.hasOwnEdits?.());
}

function confirmDiscard(message: string): Promise<boolean> {
  return dialogs.ask({ title: "Discard unsaved changes?", message, action: "Discard" });
}

async function mayLeaveProject(): Promise<boolean> {
  return !hasUnsavedEdits() || confirmDiscard("Some edits in this project have not been saved.");
}

let isSwitchingHere = false;

async function switchProject(action: () => Promise<unknown>): Promise<void> {
  isSwitchingHere = true;
  try {
    await action();
    await workspace.refresh();
  } finally {
    isSwitchingHere = false;
  }
}

/** Browser tabs share one open project. If another tab leaves it, this one may take it back for its unsaved edits. */
export async function mayFollowSwitch(from: string): Promise<boolean> {
  if (isSwitchingHere || !hasUnsavedEdits()) return true;
  if (await confirmDiscard("Another tab has opened a different project. Cancel returns to this one."))
    return true;
  await call("openProject", { path: from });
  return false;
}

async function chooseProject(purpose: "open" | "create"): Promise<void> {
  if (!(await mayLeaveProject())) return;
  const submit = (path: string): Promise<unknown> =>
    switchProject(() => call(purpose === "open" ? "openProject" : "createProject", { path }));
  if (desktop) {
    const path = fromReply(await desktop.chooseProject(purpose));
    if (path !== null) await submit(path);
    return;
  }
  const message = `A name without a path is in ${workspace.state?.folder}.`;
  const [title, action] = purpose === "open" ? ["Open a project", "Open"] : ["New project", "Create"];
  const initial = purpose === "open" ? (workspace.state?.nearbyProjects.at(0) ?? "") : "untitled";
  await dialogs.ask({ title, message, action, field: { label: "Name or path", initial }, submit });
}

export const newProject = (): Promise<void> => chooseProject("create");
export const openProject = (): Promise<void> => chooseProject("open");

export async function openProjectAt(path: string): Promise<void> {
  if (path !== workspace.project?.path && (await mayLeaveProject()))
    await switchProject(() => call("openProject", { path }));
}

export async function openExample(): Promise<void> {
  if (await mayLeaveProject()) await switchProject(() => call("openExample", {}));
}

/** Asks for a name and creates a document. Resolves to the name, or undefined if the user backs out. */
export async function createDocument(
  kind: KindInfo,
  text: string,
  suggestion = "untitled",
): Promise<string | undefined> {
  let name: string | undefined;
  await dialogs.ask({
    title: `New ${kind.noun}`,
    action: "Create",
    field: { label: "Name", initial: suggestion },
    async submit(typed) {
      const wanted = kind.extensions.some((extension) => typed.endsWith(extension))
        ? typed
        : typed + kind.extensions[0];
      await call("createDocument", { kind: kind.id, source: { name: wanted, text } });
      await workspace.refresh();
      name = wanted;
    },
  });
  return name;
}

export async function newDocument(kind: KindInfo): Promise<void> {
  const name = await createDocument(kind, kind.template);
  if (name) tabs.open({ type: "document", name });
}

/** Adds files to the project and opens the first, whose screen offers the analyses that fit it. */
export async function importFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  if (files.some(({ name }) => name.endsWith(".faultline")))
    throw inputError("A project cannot be added to another.", "Open it with Open project.");
  if (!workspace.project) throw inputError("Files are added to a project.", "Create or open one first.");
  const encoded = await Promise.all(
    files.map(async (file) => ({ name: file.name, base64: await toBase64(file) })),
  );
  const imported = await call("importFiles", { files: encoded });
  // A plan and not its designs, and a netlist and not its library, if they were dropped together.
  const first =
    imported.find(({ kind }) => kind === "plan") ??
    imported.find(({ kind }) => supportFor(kind).overview) ??
    imported[0];
  const rest = imported.filter((other) => other !== first);
  await workspace.refresh();
  tabs.open({ type: "document", name: first.name });
  const added =
    first.revision > 1
      ? `revision ${first.revision} of ${first.name}`
      : `${first.name} as a ${workspace.kind(first.kind)?.noun}`;
  notices.tell(`Added ${added}${rest.length > 0 ? `, and ${plural(rest.length, "more file")}` : ""}.`);
}

export function chooseFiles(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => notices.attempt(() => importFiles([...(input.files ?? [])]));
  input.click();
}

/** One command for each format: of one run, or without a key of them all. */
export function reportCommands(of?: RunKey): Command[] {
  return REPORT_FORMAT_NAMES.map((format) => ({
    title: `${REPORT_FORMATS[format].label} report`,
    detail: REPORT_FORMATS[format].extensions[0],
    run: async () => saveFile(await call("report", { of, format })),
  }));
}

export function exportProjectReport(): void {
  dialogs.choose({ title: "Export a report of all runs", choices: () => reportCommands() });
}

export async function closeTab(tab: Tab | undefined): Promise<void> {
  if (!tab) return;
  const edited =
    tab.content.type === "document" && drafts.isDirty(tab.content.name) ? tab.content.name : undefined;
  if (
    (edited || tab.actions.hasOwnEdits?.()) &&
    !(await confirmDiscard("What you wrote in this tab has not been saved."))
  )
    return;
  if (edited) drafts.revert(edited);
  tabs.closeWhere((other) => other === tab);
}
