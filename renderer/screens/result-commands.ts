import type { Presentation } from "../../core/project/workbench/api.ts";
import { call } from "../api/client.ts";
import { saveFile } from "../api/files.ts";
import { reportCommands } from "../actions/project.ts";
import type { Command } from "../state/tabs.svelte.ts";
import { copyText } from "../views/clipboard.ts";

/** Every file that can be made from a result. */
export function exportCommands({ key: of, outputs }: Presentation): Command[] {
  const files = outputs.map(({ key, label, name }) => ({
    title: label,
    run: async () => saveFile(await call("output", { of, key, name })),
  }));
  return [...reportCommands(of), ...files];
}

/** What the palette offers for a result. */
export function resultCommands(presentation: Presentation | undefined): Command[] {
  if (!presentation) return [];
  return [
    ...exportCommands(presentation).map((command) => ({ ...command, title: `Export: ${command.title}` })),
    { title: "Copy the command line", run: () => copyText(presentation.command) },
  ];
}
