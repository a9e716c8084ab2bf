import { createHash } from "node:crypto";
import { parse } from "csv-parse/sync";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { extractText } from "unpdf";
import { beforeAll, describe, expect, it } from "vitest";
import { runJob } from "../../../core/project/jobs.ts";
import { Pool } from "../../../core/project/pool.ts";
import { reportOn } from "../../../core/project/reports.ts";
import { memoryShelf } from "../../../core/project/shelf.ts";
import { VERSION } from "../../../core/version.ts";

const FILE = '<img src=x onerror="alert(1)">.faults';
const CLASS = "<b>&amp;|`*\x07";
const FAULTS = `[${CLASS}]\n=1+1: <1w0/1/->\n[__proto__]\n![a](b): <0w0/1/->\n[fine]\n<1/0/->\n`;
const HASH = createHash("sha256").update(FAULTS).digest("hex");
const runs = {};
const project = { name: "A & <B>", notes: { list: () => [] } };

beforeAll(async () => {
  const pool = new Pool();
  const control = { shelf: memoryShelf(new Map([[FILE, Buffer.from(FAULTS)]])), isShown: true };
  const grade = (test, options) =>
    runJob(pool, { analysis: "ram coverage", inputs: { test, faults: [FILE] }, options }, control);
  runs.missed = await grade(["mats+"], { require: 90 });
  runs.met = await grade(["mats+"], { require: 30 });
  runs.compared = await grade(["mats+", "march-ss"], {});
  await pool.close();
});

const bytesOf = async (format, run = runs.missed) =>
  Buffer.concat([...(await reportOn([run], format, project))].map((chunk) => Buffer.from(chunk)));
const textOf = async (format, run) => (await bytesOf(format, run)).toString();

it.each(["html", "pdf", "markdown", "csv", "junit"])(
  "%s states the verdict, the hashes, the assumptions and the version",
  async (format) => {
    const bytes = await bytesOf(format);
    const text =
      format === "pdf"
        ? (await extractText(new Uint8Array(bytes), { mergePages: true })).text
        : bytes.toString();
    const squeezed = (words) => words.replace(/\s/g, "");
    for (const fact of [
      "misses the target of 90%",
      HASH,
      "either direction of each ⇕ element",
      `Faultline ${VERSION}`,
    ]) {
      expect(squeezed(text)).toContain(squeezed(fact));
    }
  },
);

describe("HTML", () => {
  it("has the charts and a replay, and needs nothing else", async () => {
    const html = await textOf("html");
    expect([...html.matchAll(/<svg [^>]*aria-label="([^"]+)"/g)].map(([, title]) => title)).toEqual(
      expect.arrayContaining(["Coverage by class", "Coverage as the test proceeds", "Array of 6 × 6"]),
    );
    expect(html).not.toMatch(/<(script|link|img|iframe)\b|url\(|@import/);
    expect(await textOf("html", runs.compared)).toMatch(
      /Coverage against length[^]*Coverage of each class by each test/,
    );
  });

  it("keeps users' text as text", async () => {
    const html = await textOf("html");
    expect(html).toContain("&lt;b&gt;&amp;amp;|`*\uFFFD");
    expect(html).toContain(">__proto__<");
    expect(html).not.toContain("<b>&amp;");
  });
});

it("Markdown keeps users' text as text, and embeds valid pictures", async () => {
  const markdown = await textOf("markdown");
  expect(markdown).toContain("| &lt;b&gt;&amp;amp;\\|\\`\\*\uFFFD | 1 | 0 | 1 | 0% |");
  const prose = markdown
    .replace(/^```[^]*?^```/gm, "")
    .replace(/\\./g, "")
    .replace(/`[^`\n]*`/g, "");
  expect(prose).not.toMatch(/<img|!\[a\]/);
  const pictures = [...markdown.matchAll(/base64,(.*)/g)].map(([, data]) =>
    Buffer.from(data, "base64").toString(),
  );
  expect(new Set(pictures.map((svg) => XMLValidator.validate(svg)))).toEqual(new Set([true]));
});

it("CSV is one table with every instance, and no cell is a formula", async () => {
  const rows = parse(await bytesOf("csv"), { bom: true, columns: true });
  expect(rows.filter(({ record }) => record === "outcome").map(({ name, value }) => [name, value])).toEqual([
    ["'=1+1", "escapes"],
    ["![a](b)", "escapes"],
    ["<1/0/->", "detected"],
  ]);
  expect(rows.filter(({ record }) => record === "class").map(({ coverage }) => coverage)).toEqual([
    "0",
    "0",
    "100",
  ]);
});

it("JUnit fails the classes with escapes, unless the target is met", async () => {
  const suiteOf = async (run) => {
    const xml = await textOf("junit", run);
    expect(XMLValidator.validate(xml)).toBe(true);
    return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(xml).testsuites
      .testsuite;
  };
  const missed = await suiteOf(runs.missed);
  expect(missed).toMatchObject({ tests: "4", failures: "3" });
  expect(missed.testcase.map(({ failure }) => failure?.["#text"])).toEqual([
    undefined,
    "=1+1 escapes",
    "![a](b) escapes",
    undefined,
  ]);
  expect(await suiteOf(runs.met)).toMatchObject({ tests: "4", failures: "0" });
});
