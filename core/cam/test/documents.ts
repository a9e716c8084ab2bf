/** CAM tests as documents and inputs. */
import type { DocumentKind, InputSpec } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { expressionText } from "./arrows.ts";
import { builtInTests, findTest, isAllTests } from "./catalogue.ts";
import { isNotation, readTest } from "./reader.ts";

export const testKind: DocumentKind = {
  id: "cam-test",
  noun: "CAM test",
  folder: "Tests",
  reviewable: true,
  extensions: [".cam"],
  template: "memory valid=yes observe=read,hit\nany(w 1)\nup(w 0, c 0 expect hit=1, w 1)\nbits(c 0 only j)\n",
  recognise: (text) =>
    /^\s*memory\s+(cell|valid|priority|observe)\s*=/im.test(text) ||
    /^[^#\n]*\b(up|down|any|bits)\s*\(([^#\n]*[,;&])?\s*c\s+[01x"{]/im.test(text),
  check(source, warn) {
    if (isAllTests(source)) return "Every built-in test";
    const { cited, items, length } = readTest(source, warn);
    if (cited) return "Known only by its cost";
    const elements = plural(items.filter(({ kind }) => kind !== "let").length, "element");
    return length ? `${elements}, claims ${expressionText(length)} cycles` : elements;
  },
  builtIns: { list: () => builtInTests.map(({ name, summary }) => ({ name, summary })), find: findTest },
  isInline: isNotation,
};

export const testsInput = {
  kind: testKind,
  label: "Tests",
  help: "built-in tests, .cam files or the notation itself, which run one after another",
  positional: true,
  multiple: true,
  isSequence: true,
  ofTest: true,
  suggested: ["mlt1"],
} satisfies InputSpec;
