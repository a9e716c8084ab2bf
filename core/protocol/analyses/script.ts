import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import type { View } from "../../analysis/views.ts";
import { budgetOf } from "../../engines/budget.ts";
import { clip } from "../../text/names.ts";
import { locate } from "../../text/scanner.ts";
import { scriptKind } from "../documents.ts";
import type { Listing } from "../spaces/queries.ts";
import { type Reply, runScript } from "../spaces/script.ts";
import { findingsOf } from "./common.ts";

export interface Replies {
  /** One for each statement that prints. */
  replies: Reply[];
  limitReached?: true;
  kept: { questions: { line: number; text: string }[] };
}

const LONGEST_QUESTION = 90;

function isListing(reply: Reply): reply is Listing {
  return typeof reply === "object" && !Array.isArray(reply);
}

function spell(reply: Reply): string {
  if (isListing(reply))
    return `${plural(reply.actions, "action")}, ${plural(reply.states, "state")}, ${plural(reply.edges, "edge")}`;
  if (Array.isArray(reply)) return [`${reply.length}:`, ...reply].join(" ");
  return typeof reply === "boolean" ? String(reply).toUpperCase() : String(reply);
}

export const script = defineAnalysis({
  name: "protocol script",
  title: "Process-space script",
  summary: "Runs a FIREMAPS script: products, refinement and robustness of processes",
  live: true,
  inputs: {
    script: {
      kind: scriptKind,
      label: "Script",
      help: "a .fm file",
      positional: true,
      suggested: [{ name: "or-gate.fm", text: scriptKind.template }],
    },
  },
  options: z.object({}),

  run({ script: [source] }, _, context): Findings<Replies> {
    const result: Replies = { replies: [], kept: { questions: [] } };
    const limit = untilLimit(() =>
      runScript(
        source,
        {
          budget: budgetOf(context),
          include: (path) => context.include(path, scriptKind),
          onReply(reply, statement, span) {
            result.replies.push(reply);
            result.kept.questions.push({ line: locate(span).line, text: clip(statement, LONGEST_QUESTION) });
          },
        },
        context.warn,
      ),
    );
    return findingsOf(result, limit, false, context);
  },

  verdict: ({ replies, limitReached }) => ({
    status: "none",
    sentence: `The script gave ${plural(replies.length, "reply", "replies")}${limitReached ? " before it reached a limit" : ""}.`,
  }),

  present: ({ replies, kept: { questions } }, medium): View[] => [
    ...listed(
      {
        title: "Replies",
        columns: [{ label: "Line", style: "number" }, code("Statement"), code("Reply")],
        rows: replies.map((reply, index) => [
          String(questions[index].line),
          questions[index].text,
          spell(reply),
        ]),
      },
      medium,
    ),
    ...replies.flatMap((reply, index): View[] =>
      isListing(reply)
        ? [
            {
              type: "source",
              title: `Line ${questions[index].line}: ${questions[index].text}`,
              text: reply.text,
            },
          ]
        : [],
    ),
  ],
});
