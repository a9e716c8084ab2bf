/** Writes plans, and changes one value of a plan's text while its comments and its layout stay. */
import { type Document, isCollection, isMap, isNode, isScalar, isSeq, type Node, visit } from "yaml";
import { flagOf } from "../analysis/command-line.ts";
import type { PlanEntry } from "../analysis/contract.ts";
import { parsePlanText, type PlanPath, spelt } from "./plan.ts";

type Value = string | Value[] | { [key: string]: Value | undefined };

export type PlanChange = [path: PlanPath, value?: Value];

const STYLE = { lineWidth: 110, flowCollectionPadding: false };

/** As its flag spells it. */
export function planKeyOf(key: string): string {
  return flagOf(key).slice(2);
}

/** Lists of names stand on one line. */
function nodeOf(document: Document, value: Value): Node {
  const node = document.createNode(value, { aliasDuplicateObjects: false }) as Node;
  visit(node, { Seq: (_, list) => void (list.flow = !list.items.some(isMap)) });
  return node;
}

function valueOf({ name, analysis, files, matrix, options, requireMerged, severity }: PlanEntry): Value {
  const table = (values: Record<string, Value> = {}): Value | undefined =>
    Object.keys(values).length === 0
      ? undefined
      : Object.fromEntries(Object.entries(values).map(([key, value]) => [planKeyOf(key), value]));
  return {
    name,
    analysis,
    files: files?.length ? files : undefined,
    matrix: table(matrix),
    options: table(options),
    "require-merged": requireMerged?.toString(),
    severity,
  };
}

export function writePlan(name: string, entries: PlanEntry[]): string {
  const document = parsePlanText("");
  document.contents = nodeOf(document, { name, jobs: entries.map(valueOf) });
  return document.toString(STYLE);
}

/** Each change sets a value, or without one removes it along with any table that this leaves empty. */
export function editPlan(text: string, changes: PlanChange[]): string {
  const document = parsePlanText(text);
  // What an alias stands for is written out first, so that a change to one job is no change to another.
  visit(document, {
    Alias: (_, alias) =>
      Object.assign((alias.resolve(document) as Node).clone() as Node, { anchor: undefined }),
  });
  for (const [wanted, value] of changes) {
    const path = spelt(document, wanted);
    const parent = path.slice(0, -1);
    const container = document.getIn(parent, true);
    if (value !== undefined) {
      if (isScalar(container)) document.deleteIn(parent);
      document.setIn(path, inPlaceOf(document.getIn(path, true), nodeOf(document, value)));
    } else if (isCollection(container)) {
      container.delete(path.at(-1));
      if (isMap(container) && container.items.length === 0 && typeof parent.at(-1) === "string")
        document.deleteIn(parent);
    }
  }
  return isJson(text) ? `${JSON.stringify(document.toJS(), typed, 2)}\n` : document.toString(STYLE);
}

/** The new node with the comments of the old; a list also keeps its style, and the items that it still has. */
function inPlaceOf(old: unknown, node: Node): Node {
  if (!isNode(old)) return node;
  if (!isSeq(old) || !isSeq(node) || old.items.length === 0)
    return Object.assign(node, { comment: old.comment, commentBefore: old.commentBefore });
  const kept = new Map(old.items.map((item) => [JSON.stringify(item), item]));
  old.items = node.items.map((item) => kept.get(JSON.stringify(item)) ?? item);
  return old;
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

/** Every value was read as text. */
function typed(_key: string, value: unknown): unknown {
  if (value === "true" || value === "false") return value === "true";
  return typeof value === "string" && Number.isFinite(Number(value)) && String(Number(value)) === value
    ? Number(value)
    : value;
}

export function withEntry(text: string, entry: PlanEntry): string {
  const document = parsePlanText(text);
  const jobs = document.getIn(spelt(document, ["jobs"]), true);
  return editPlan(text, [
    isSeq(jobs) && jobs.items.length > 0
      ? [["jobs", jobs.items.length], valueOf(entry)]
      : [["jobs"], [valueOf(entry)]],
  ]);
}
