/** A report as one Markdown file. Its pictures are embedded at the end, so that the text stays readable. */
import { type Scene, type SvgStyle, SYSTEM_FONTS, toSvg } from "../pictures/scene.ts";
import { colourIn } from "../pictures/theme.ts";
import { escapeMarkdown, withoutControls } from "../text/escape.ts";
import type { Block, Pages } from "./block.ts";

const SVG_STYLE: SvgStyle = {
  colour: (token) => colourIn("light", token),
  ...SYSTEM_FONTS,
  background: "surface",
};

/** More backticks than the text has in a row. */
function fenceFor(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function codeCell(text: string): string {
  // A backslash could undo the escape of a bar, which has to stand even inside a code span.
  if (text === "" || /[`|\\\n]/.test(text)) return escapeMarkdown(text);
  return `\`${withoutControls(text)}\``;
}

function tableRow(cells: string[]): string {
  return `| ${cells.join(" | ")} |`;
}

function write(block: Block, image: (scene: Scene) => string): string {
  switch (block.type) {
    case "heading":
      return `${"#".repeat(block.level)} ${escapeMarkdown(block.text)}`;
    case "paragraph":
      return (block.style === "caution" ? "> **Note:** " : "") + escapeMarkdown(block.text);
    case "verdict":
      return `**${block.label}:** ${escapeMarkdown(block.verdict.sentence)}`;
    case "signatures":
      return [
        ["Role", "Name", "Date", "Signature"],
        Array<string>(4).fill("---"),
        ...block.roles.map((role) => [role, "", "", ""]),
      ]
        .map(tableRow)
        .join("\n");
    case "list":
      return block.items.map((item) => `- ${escapeMarkdown(item)}`).join("\n");
    case "code":
      return [fenceFor(block.text, 3), withoutControls(block.text), fenceFor(block.text, 3)].join("\n");
    case "figure":
      return block.scenes
        .filter(({ shapes }) => shapes.length > 0)
        .map(image)
        .join(" ");
    case "metrics":
      return block.metrics
        .map(
          ({ label, value, detail }) =>
            `- ${escapeMarkdown(label)}: **${escapeMarkdown(value)}**${detail ? ` (${escapeMarkdown(detail)})` : ""}`,
        )
        .join("\n");
    case "table": {
      const { columns, rows } = block;
      const body = rows.map((cells) =>
        cells.map((cell, index) => (columns[index].style === "code" ? codeCell : escapeMarkdown)(cell)),
      );
      const rule = columns.map(({ style }) => (style === "number" ? "--:" : "---"));
      return [columns.map(({ label }) => escapeMarkdown(label)), rule, ...body].map(tableRow).join("\n");
    }
  }
}

function base64(text: string): string {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
}

export function markdownReport({ blocks }: Pages): string {
  const definitions: string[] = [];
  const image = (scene: Scene): string => {
    const label = `figure-${definitions.length + 1}`;
    definitions.push(`[${label}]: data:image/svg+xml;base64,${base64(toSvg(scene, SVG_STYLE))}`);
    return `![${escapeMarkdown(scene.title)}][${label}]`;
  };
  const body = blocks.map((block) => write(block, image));
  return `${[...body, ...definitions].join("\n\n")}\n`;
}
