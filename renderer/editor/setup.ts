/** What every editor has in common: keys, look, and errors underlined in place. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Diagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import type { Extension, Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Problem } from "../../core/analysis/errors.ts";

const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)" },
  { tag: tags.keyword, color: "var(--violet)" },
  { tag: tags.heading, color: "var(--violet)", fontWeight: "bold" },
  { tag: tags.operator, color: "var(--accent)" },
  { tag: tags.atom, color: "var(--good)" },
  { tag: tags.number, color: "var(--warning)" },
]);

const look = EditorView.theme({
  "&": { height: "100%", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55", scrollbarWidth: "thin" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters": {
    border: "none",
    background: "var(--surface)",
    color: "var(--muted)",
    fontSize: "11px",
    lineHeight: "20px",
  },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "26px" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--accent-soft)" },
  ".cm-lintRange-error": {
    backgroundImage: "none",
    backgroundColor: "var(--bad-soft)",
    textDecoration: "underline wavy var(--bad)",
    textUnderlineOffset: "3px",
  },
  ".cm-tooltip, .cm-panels": {
    border: "1px solid var(--line)",
    background: "var(--panel)",
    color: "var(--text)",
    font: "12px var(--sans)",
  },
  ".cm-button, .cm-textfield": {
    border: "1px solid var(--line)",
    background: "var(--surface)",
    color: "var(--text)",
    fontSize: "12px",
  },
  ".cm-panel.cm-search [name=close]": { color: "var(--text)" },
});

/** Left to itself, Chromium wraps text typed over a coloured selection in an inline style, which the policy forbids. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

export function basicExtensions(label: string): Extension[] {
  return [
    lineNumbers(),
    history(),
    bracketMatching(),
    EditorView.lineWrapping,
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
    syntaxHighlighting(highlighting),
    look,
    typeOverSelection,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

/** Nothing, if the line has changed since the problem was found. */
export function diagnosticsOf(problem: Problem | undefined, document: Text): Diagnostic[] {
  if (!problem?.location || problem.location.line > document.lines) return [];
  const { line: number, column, length, lineText } = problem.location;
  const line = document.line(number);
  if (line.length !== lineText.length) return [];
  const from = line.from + Math.max(0, Math.min(column - 1, line.length - 1));
  const message = [problem.message, problem.hint].filter(Boolean).join("\n");
  return [{ from, to: Math.min(from + length, line.to), severity: "error", message }];
}
