/** Timing constraints as plain data: each is two paths on one schematic. */
import type { SchematicRoute, SchematicView } from "./schematic.ts";

export interface DrawnConstraint {
  /** Its line in a document. */
  text: string;
  sentence: string;
  /** Set on one that the run was given, with where it stands. One without is only suggested. */
  place?: { document: string; line: number };
  routes: SchematicRoute[];
}

export interface ConstraintsView {
  type: "constraints";
  title: string;
  schematic: SchematicView;
  constraints: DrawnConstraint[];
  /** The input that takes them, the kind and the texts that it has now, and a name for a new document. */
  input: { role: string; kind: string; documents: { name: string; text: string }[]; newName: string };
  /** The item under which `explain` suggests some, with the rejected ones on the lines after it. */
  suggesting?: string;
  /** The option that lists the rejected ones, if the analysis itself suggests. */
  rejecting?: { option: string; lines: string[] };
  /** What the search came to. */
  note?: string;
}
