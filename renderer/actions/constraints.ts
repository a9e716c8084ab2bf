/** Keeps accepted timing constraints in a document of the project. */
import type { ConstraintsView, DrawnConstraint } from "../../core/analysis/constraints-view.ts";
import { inputError } from "../../core/analysis/errors.ts";
import { call } from "../api/client.ts";
import { drafts } from "../state/drafts.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

/**
 * Puts lines in place of a given constraint, or after the last one. Returns the documents that the input should then
 * have: a text that was only written in a form becomes one.
 */
export async function writeConstraints(
  { kind, documents, newName }: ConstraintsView["input"],
  lines: string[],
  place?: DrawnConstraint["place"],
): Promise<string[]> {
  await call("checkDocument", { kind, source: { name: "constraint", text: lines.join("\n") } });
  const given = documents.find(({ name }) => name === place?.document) ?? documents.at(-1);
  const name = given && workspace.document(given.name) ? given.name : newName;
  const stored = workspace.document(name);
  if (stored) await drafts.follow(stored);
  // What a document already holds is never lost, also if this run was not given it.
  const kept =
    name === given?.name
      ? []
      : (drafts
          .textOf(name)
          ?.trimEnd()
          .split(/\r\n|\r|\n/) ?? []);
  const own = ((name === given?.name ? drafts.textOf(name) : given?.text) ?? "")
    .trimEnd()
    .split(/\r\n|\r|\n/);
  if (place && name === given?.name && drafts.textOf(name) !== given.text)
    throw inputError(`${name} has changed since this run.`, "Run it again, or edit the document itself.");
  const edited = place
    ? own.toSpliced(place.line - 1, 1, ...lines)
    : [...own, ...lines.filter((line) => ![...kept, ...own].includes(line))];
  const text = `${[...kept, ...edited].join("\n").trim()}\n`;
  if (stored) drafts.edit(name, text);
  else await call("createDocument", { kind, source: { name, text } });
  await drafts.save([name]);
  return [...new Set([...documents.filter((other) => other !== given).map((other) => other.name), name])];
}
