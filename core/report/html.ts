/** A report as one HTML file, with no script and nothing to fetch. */
import type { Column, Tone } from "../analysis/views.ts";
import { type SvgStyle, SYSTEM_FONTS, toSvg } from "../pictures/scene.ts";
import { type Theme, themeProperties } from "../pictures/theme.ts";
import { escapeMarkup } from "../text/escape.ts";
import type { Block, Pages } from "./block.ts";
import styles from "./report.css?raw";

const SVG_STYLE: SvgStyle = {
  colour: (token) => `var(--${token})`,
  sans: "inherit",
  mono: SYSTEM_FONTS.mono,
};

/** Cells this short are never wrapped. */
const SHORT_CELL = 24;

/** `content` is text. */
function element(tag: string, content: string, className?: string): string {
  return `<${tag}${className ? ` class="${escapeMarkup(className)}"` : ""}>${escapeMarkup(content)}</${tag}>`;
}

function row(tag: "th" | "td", cells: string[], columns: Column[], tone?: Tone): string {
  const written = cells.map((cell, index) => {
    const { style, isTernary, isToned } = columns[index];
    const markup = element(
      tag,
      cell,
      [style, isToned && tone, cell.length < SHORT_CELL && "short"].filter(Boolean).join(" "),
    );
    // Neither the tags nor the escapes hold a capital X.
    return isTernary && tag === "td" ? markup.replace(/X+/g, "<mark>$&</mark>") : markup;
  });
  return `<tr>${written.join("")}</tr>`;
}

function write(block: Block): string {
  switch (block.type) {
    case "heading":
      return element(
        `h${block.level}`,
        block.text,
        block.isRuled ? "ruled" : block.startsPage ? "new-page" : undefined,
      );
    case "paragraph":
      return element("p", block.text, block.style);
    case "verdict": {
      const { status, sentence } = block.verdict;
      return `<p class="verdict ${escapeMarkup(status)}">${element("b", block.label)} ${escapeMarkup(sentence)}</p>`;
    }
    case "signatures":
      return `<div class="signatures">${block.roles.map((role) => element("p", `${role}: name, date, signature`)).join("")}</div>`;
    case "list":
      return `<ul>${block.items.map((item) => element("li", item)).join("")}</ul>`;
    case "code":
      return element("pre", block.text);
    case "figure":
      return `<figure>${block.scenes.map((scene) => toSvg(scene, SVG_STYLE)).join("")}</figure>`;
    case "metrics": {
      const items = block.metrics.map(
        ({ label, value, detail = "", tone = "neutral" }) =>
          `<div>${element("dt", label)}<dd class="${tone}">${escapeMarkup(value)}${element("small", detail)}</dd></div>`,
      );
      return `<dl>${items.join("")}</dl>`;
    }
    case "table": {
      const { columns, rows, tones } = block;
      const head = row(
        "th",
        columns.map(({ label }) => label),
        columns,
      );
      return `<table><thead>${head}</thead><tbody>\n${rows.map((cells, index) => row("td", cells, columns, tones?.[index])).join("\n")}</tbody></table>`;
    }
  }
}

function declarations(theme: Theme): string {
  return themeProperties(theme)
    .map(([property, value]) => `${property}:${value}`)
    .join(";");
}

export function htmlReport({ title, blocks }: Pages): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element("title", title)}
<style>
:root{--sans:${SYSTEM_FONTS.sans};--mono:${SYSTEM_FONTS.mono};${declarations("light")}}
@media screen and (prefers-color-scheme:dark){:root{color-scheme:dark;${declarations("dark")}}}
${styles}</style>
</head>
<body>
<main>
${blocks.map(write).join("\n")}
</main>
</body>
</html>
`;
}
