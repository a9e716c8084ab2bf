import type { Request } from "../../../core/analysis/contract.ts";
import { sizeFor } from "../../../core/cam/fitting.ts";
import { highlighter } from "../../editor/language.ts";
import { namesOf } from "../documents.ts";
import type { AreaSupport, KindSupport } from "../support.ts";
import DesignForm from "./DesignForm.svelte";

const WELL_KNOWN_TESTS = ["tsaf", "giles-hunter", "mlt1", "embedded-saf", "tpe", "tcam1", "tcam2"];
/** Coupling and pattern-sensitive faults take seconds for each test, too long to follow typing. */
const QUICK_LIBRARIES = "input compare tcam cross valid mask saf tf delay decoder pcl encoder hitgen".split(
  " ",
);

const SUSPECTS = ["input", "compare", "tcam", "saf", "tf", "valid", "mask"];

const design: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment"],
    [/^\s*[a-z]\w*/i, "keyword", "line-start"],
    [/^\d+/, "number"],
  ]),
  form: DesignForm,
  guide: [
    ["words 256", "Words in the memory"],
    ["bits 36", "Bits in a word"],
    ["cell ternary", "A cell may also store x; or binary"],
    ["valid yes", "Each word has a valid bit"],
    ["priority low", "The matching address that wins; or high"],
    ["observe read,hit", "What the tester sees. A setting that is left out comes from the test"],
    ["# …", "A comment"],
  ],
};

const test: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment"],
    [/^\s*(?:memory|param|needs|length)\b/i, "heading", "line-start"],
    [/^(?:[⇑⇓⇕]|(?:up|down|any|bits|for|in|to|downto|step|if|let|mask|only|expect)\b)/i, "keyword"],
    [/^[rc](?=[01x]?\b)/i, "atom"],
    [/^(?:w(?=[01x]?\b)|(?:e|drive)\b)/i, "operator"],
    [/^(?:\d\w*|x\b|"[^"]*"|@(?:all|even|odd)\b)/i, "number"],
    [/^\w+/, null],
  ]),
  overview: {
    analysis: "cam count",
    role: "test",
    optionsFor: (source) => sizeFor(source, { words: 32, bits: 8 }),
  },
  insertions: [
    { label: "⇑", title: "Each word, ascending", text: "up(|)" },
    { label: "⇓", title: "Each word, descending", text: "down(|)" },
    { label: "⇕", title: "Each word, in either order", text: "any(|)" },
    { label: "∀j", title: "Each column alone", text: "bits(c 0| only j)" },
    { label: "w0", title: "Write zeros", text: "w 0" },
    { label: "w1", title: "Write ones", text: "w 1" },
    { label: "c0", title: "Compare with zeros", text: "c 0" },
    { label: "c1", title: "Compare with ones", text: "c 1" },
    { label: "r", title: "Read", text: "r" },
    { label: "e", title: "Erase: clear the valid bit", text: "e" },
  ],
  guide: [
    ["memory valid=yes", "Settings: cell, valid, priority, observe"],
    ["length {9*N + B}", "The cycles claimed; also needs {…} and param"],
    ["up(…) down(…)", "i runs over the words; also any(…)"],
    ["bits(…)", "j runs over the bits"],
    ["for k = 0 to 3 (…)", "Also downto, step, in [1, 2]; if and let"],
    ["w 0, r 0, e", "Write, read or erase word i"],
    ["c 1, drive 1", "Compare with a key; drive the bit lines"],
    ['x "01" {~i}', "Data: a digit, a repeated pattern, an expression"],
    ["mask {3}, only j", "Leave out these columns, or all but one"],
    ["@0 @all @even", "Another word, or a bulk write"],
    ["expect hit=1", "States what a good memory answers"],
    ["w 0 & c 1", "Two operations in one cycle"],
  ],
};

const faults: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment"],
    [/^\s*fault\s+\S+/i, "heading", "line-start"],
    [/^(?:cell|row|column|when|library)\b/i, "keyword"],
    [/^(?:compare|write|read)\b/i, "atom"],
    [/^(?:->|→)/, "operator"],
    [/^(?:[+-]?\d+|[xm]\b|\?|(?:match|miss)\b)/i, "number"],
    [/^\w+/, null],
  ]),
  insertions: [
    { label: "fault", title: "A new type of fault", text: "fault name| cell\n" },
    { label: "when", title: "A condition on another cell", text: "  when 0 +1 = 1|\n" },
    { label: "compare", title: "A wrong answer to a key", text: "  compare 1 0 -> match|\n" },
    { label: "write", title: "A wrong write", text: "  write 0 1 -> 0|\n" },
    { label: "read", title: "A wrong read", text: "  read 1 -> 0 1|\n" },
  ],
  guide: [
    ["fault leak cell", "A type, with an instance in each cell, row or column"],
    ["when 0 +1 = 1", "Only while the cell at this word and bit offset holds 1"],
    ["compare 1 0 -> match", "Stored, key (m is masked) → match, miss or ?"],
    ["write 0 m -> ?", "Stored, data → stored afterwards"],
    ["read 1 -> 0 1", "Stored → stored afterwards, value returned"],
    ["library compare", "Takes in a built-in library"],
  ],
};

const tour: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment"],
    [/^restart\b/i, "keyword"],
    [/^1+/, "number"],
  ]),
  overview: { analysis: "cam bist", role: "tour" },
  insertions: [{ label: "restart", title: "Jump to a state without a step", text: "restart |" }],
  guide: [
    ["0001 0011", "The state after each step; a tour starts at all zeros"],
    ["restart 0100", "Jumps without a step"],
  ],
};

const log: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment"],
    [/^\s*\d+/, "number", "line-start"],
    [/^[a-z]+(?=\s*=)/i, "keyword"],
    [/^\w+/, null],
  ]),
  guide: [
    ["33 hit=0", "In cycle 33 the tester saw this. All other checks passed"],
    ["50 read=01x1", "A word, with bit 0 on the right"],
    ["7 hit=0 address=none", "Several outputs of one cycle"],
  ],
};

/** A log or a tour takes the place of what the form would start with. */
function complete(request: Request, given: Request["inputs"]): Request {
  if ("log" in given)
    return { ...request, inputs: { ...request.inputs, faults: SUSPECTS, ...given }, options: {} };
  return "tour" in given ? { ...request, inputs: given, options: {} } : request;
}

export const cam: AreaSupport = {
  kinds: { "cam-design": design, "cam-test": test, "cam-faults": faults, "cam-tour": tour, "cam-log": log },
  complete,
  presets: [
    {
      analysis: "cam coverage",
      title: "Compare CAM tests",
      summary: "Your tests beside published ones, as a heat map against the fault libraries",
      inputs: () => ({
        test: [...namesOf("cam-test"), ...WELL_KNOWN_TESTS],
        faults: [...QUICK_LIBRARIES, ...namesOf("cam-faults")],
      }),
      options: { matrix: true, words: 4, bits: 4 },
    },
    {
      analysis: "cam coverage",
      title: "Test a CAM's priority encoder",
      summary: "The stuck-at faults of the prefix logic that a test misses, marked on its gates",
      inputs: () => ({ test: ["type2"], faults: ["pcl"] }),
      options: { words: 8, bits: 4 },
    },
  ],
};
