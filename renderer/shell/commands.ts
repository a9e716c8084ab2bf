/** Every command of the shell, for the palette, the keyboard and the native menu. */
import type { KindInfo } from "../../core/project/workbench/api.ts";
import type { MenuCommand } from "../../core/project/workbench/bridge.ts";
import { reviewDesign } from "../actions/campaign.ts";
import { presets } from "../areas/index.ts";
import { type Choice, dialogs } from "../state/dialogs.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { type Command, tabs } from "../state/tabs.svelte.ts";
import { theme } from "../state/theme.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import {
  chooseFiles,
  closeTab,
  exportProjectReport,
  newDocument,
  newProject,
  openExample,
  openProject,
} from "../actions/project.ts";

const RUNS_IN_PALETTE = 50;

export const SHELL_COMMANDS: Record<MenuCommand | "next-tab" | "previous-tab", Command> = {
  palette: {
    title: "Commands",
    shortcut: "Ctrl+K",
    run: () => dialogs.choose({ title: "Commands", choices: paletteChoices }),
  },
  "new-project": { title: "New project…", run: newProject },
  "open-project": { title: "Open project…", shortcut: "Ctrl+O", run: openProject },
  "open-example": { title: "Open the example project", run: openExample },
  "import-files": { title: "Add files…", run: chooseFiles },
  "export-report": { title: "Export a report of all runs…", run: exportProjectReport },
  save: { title: "Save", shortcut: "Ctrl+S", run: () => tabs.active?.actions.save?.() },
  "close-tab": { title: "Close tab", shortcut: "Alt+W", run: () => closeTab(tabs.active) },
  "next-tab": { title: "Next tab", shortcut: "Alt+PageDown", run: () => tabs.cycle(1) },
  "previous-tab": { title: "Previous tab", shortcut: "Alt+PageUp", run: () => tabs.cycle(-1) },
  "toggle-jobs": {
    title: "Show or hide the jobs",
    shortcut: "Ctrl+J",
    run: () => (workspace.showsJobs = !workspace.showsJobs),
  },
  "toggle-theme": { title: "Switch between the light and the dark theme", run: () => theme.toggle() },
};

/** Each analysis, followed by the ready-made uses that its area has for it. */
export function analysisCommands(): (Command & { area: string })[] {
  return workspace.catalog.analyses.flatMap(({ name, area, title, summary }) => [
    { area, title, detail: summary, run: () => tabs.openAnalysis(name) },
    ...presets
      .filter(({ analysis }) => analysis === name)
      .map((preset) => ({
        area,
        title: preset.title,
        detail: preset.summary,
        run: () => tabs.openAnalysis(name, preset.inputs(), preset.title, preset.options),
      })),
  ]);
}

function chooseDesign(): void {
  const designs = workspace.documents.filter(({ kind }) => workspace.kind(kind)?.reviewable);
  if (designs.length === 0) return notices.tell("The project has no design yet. Drop one on this window.");
  dialogs.choose({
    title: "Design to review",
    choices: () =>
      designs.map(({ name, kind }) => ({
        title: name,
        detail: workspace.kind(kind)?.noun,
        run: () => reviewDesign(name),
      })),
  });
}

export function campaignCommands(): Command[] {
  return [
    {
      title: "New campaign",
      detail: "Designs against tests and fault libraries, with targets and a sign-off report",
      run: () => newDocument(workspace.kind("plan") as KindInfo),
    },
    {
      title: "Review a design",
      detail: "Run the checks that fit it, and list the findings by severity",
      run: chooseDesign,
    },
  ];
}

function screenCommands(): Command[] {
  return tabs.active?.actions.commands?.() ?? [];
}

function paletteChoices(): Choice[] {
  const { project, catalog } = workspace;
  const section = (name: string, commands: Command[]): Choice[] =>
    commands.map((command) => ({ ...command, section: name }));
  if (!project) {
    return section(
      "Workbench",
      (["new-project", "open-project", "open-example", "toggle-theme"] as const).map(
        (id) => SHELL_COMMANDS[id],
      ),
    );
  }
  return [
    ...section("This tab", screenCommands()),
    ...section("Campaigns", campaignCommands()),
    ...section("Analyses", analysisCommands()),
    ...section("Documents", [
      ...project.documents.map(({ name, kind }) => ({
        title: name,
        detail: workspace.kind(kind)?.noun,
        run: () => tabs.open({ type: "document", name }),
      })),
      ...catalog.kinds
        .filter(({ id }) => id !== "plan")
        .map((kind) => ({ title: `New ${kind.noun}…`, run: () => newDocument(kind) })),
    ]),
    ...section(
      "Workbench",
      Object.values(SHELL_COMMANDS).filter((command) => command !== SHELL_COMMANDS.palette),
    ),
    ...section(
      "Runs",
      project.runs
        .slice(-RUNS_IN_PALETTE)
        .reverse()
        .map(({ id, verdict }) => ({
          title: `Run ${id}`,
          detail: verdict.sentence,
          run: () => tabs.open({ type: "run", run: id }),
        })),
    ),
  ];
}

/** On a Mac, Cmd stands for Ctrl. */
export function handleShortcut(event: KeyboardEvent): void {
  if (event.shiftKey || dialogs.isOpen) return;
  // With Alt held, a Mac reports the accented character and not the letter.
  const key = event.altKey
    ? event.code.replace(/^Key/, "")
    : event.key.length === 1
      ? event.key.toUpperCase()
      : event.key;
  const pressed = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}${key}`;
  const command = [...screenCommands(), ...Object.values(SHELL_COMMANDS)].find(
    ({ shortcut }) => shortcut === pressed,
  );
  if (!command) return;
  event.preventDefault();
  event.stopPropagation();
  notices.attempt(() => command.run());
}
