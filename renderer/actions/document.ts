/** What the user can do to a document that a tab shows. */
import { call } from "../api/client.ts";
import { saveBlob } from "../api/files.ts";
import { dialogs } from "../state/dialogs.svelte.ts";
import { drafts } from "../state/drafts.svelte.ts";
import { type Command, tabs } from "../state/tabs.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

function close(name: string): void {
  drafts.forget(name);
  tabs.closeWhere(({ content }) => content.type === "document" && content.name === name);
}

async function rename(name: string): Promise<void> {
  await dialogs.ask({
    title: `Rename ${name}`,
    action: "Rename",
    field: { label: "Name", initial: name },
    async submit(newName) {
      if (newName === name) return;
      await drafts.save([name]);
      await call("renameDocument", { name, newName });
      await workspace.refresh();
      for (const other of tabs.list) other.actions.followRename?.(name, newName);
      close(name);
      tabs.open({ type: "document", name: newName });
    },
  });
}

async function remove(name: string): Promise<void> {
  const question = {
    title: `Remove ${name}?`,
    message: "Runs that used it keep the text that they were given.",
    action: "Remove",
  };
  if (await dialogs.ask({ ...question, submit: () => call("removeDocument", { name }) })) close(name);
}

export function documentCommands(name: string): Record<"rename" | "saveCopy" | "remove", Command> {
  return {
    rename: { title: "Rename…", run: () => rename(name) },
    saveCopy: {
      title: "Save a copy as a file…",
      run: () => saveBlob(name, new Blob([drafts.textOf(name) ?? ""])),
    },
    remove: { title: "Remove from the project…", run: () => remove(name) },
  };
}
