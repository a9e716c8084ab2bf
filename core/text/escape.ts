/** Keeps users' text as text in each format that we write. */

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Control characters would drive a terminal, and XML cannot hold them. Tabs and line ends stay. */
export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** For HTML, SVG and XML, in an element or a double-quoted attribute. */
export function escapeMarkup(text: string): string {
  return withoutControls(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** For a line or a table cell of Markdown. */
export function escapeMarkdown(text: string): string {
  return withoutControls(text)
    .replace(/[&<>]/g, (character) => ENTITIES[character])
    .replace(/[\\`*_[\]|~#$]/g, "\\$&")
    .replace(/\s*\n\s*/g, " ");
}
