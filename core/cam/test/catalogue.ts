/** The built-in tests. Those with steps are the files of `built-in/`. */
import type { Source } from "../../analysis/contract.ts";

export interface BuiltInTest extends Source {
  summary: string;
  /** Authors and title. */
  source: string;
  /** False for a test that is known only by its cost. */
  hasSteps: boolean;
}

const FILES = import.meta.glob<string>("./built-in/*.cam", { query: "?raw", import: "default", eager: true });

const TERNARY =
  "Li, Testing Ternary Content Addressable Memories With Comparison Faults Using March-Like Tests";
const EMBEDDED =
  "Li, Tzeng and Wu, Testing and Diagnosis Methodologies for Embedded Content Addressable Memories";

const SUMMARIES: Record<string, Record<string, string>> = {
  "Sidorowicz and Brzozowski, Testing for Input Stuck-at Faults in Content-Addressable Memories": {
    tisaf: "Input stuck-at faults of one cell",
    "tisaf-dual": "tisaf with 0 and 1 exchanged",
    twsa1: "Word lines stuck at 1",
    tnisaf: "tisaf as a march over words of one bit",
    tlisaf: "Input stuck-at faults of one word",
    tsaf: "Input stuck-at faults of the whole array",
    "tsaf-allhit": "tsaf shortened by an all-hit output",
    "tsaf-keylines": "tsaf-allhit shortened by observing the compare lines",
    "tsaf-wordline": "tsaf-keylines shortened by observing the word lines",
    "tsaf-drive": "tsaf-keylines shortened by driving the bit lines with no word selected",
    "tsaf-allhit-bulk": "tsaf-allhit with all words written at once",
    "tsaf-keylines-bulk": "tsaf-keylines with all words written at once",
    "giles-hunter": "Giles and Hunter's test, which stores each word's address in it",
    "giles-hunter-plus": "giles-hunter with masked writes added",
    "smarch-cam": "Serial march with concurrent compares, as printed",
    "smarch-cam-full": "Serial march with concurrent compares, in its six-step form",
  },
  [EMBEDDED]: {
    mlt1: "March-like test for comparison and storage faults",
    mlt2: "March-like test with data backgrounds, for faults within a word",
    flr0: "Locates the faulty cells of one word (param row) that holds zeros",
    flr1: "Locates the faulty cells of one word (param row) that holds ones",
    flc0: "Locates the faulty cells of one column (param col) that holds zeros",
    flc1: "Locates the faulty cells of one column (param col) that holds ones",
  },
  "Mazumder, Patel and Fuchs, Methodologies for Testing Embedded Content Addressable Memories": {
    "psf-euler": "Pattern-sensitive faults by an Eulerian tour, with one search a state",
    "psf-euler-both": "psf-euler with both searches after every state",
    "psf-parallel": "psf-euler with all even or all odd words written at once",
    "psf-hamilton": "Pattern-sensitive faults by eight cycles of eight states",
    "detector-test": "Faults of the even/odd error detector",
    "embedded-saf": "Stuck-at and decoder faults, seen at the error output",
    "embedded-checker": "Bridges between adjacent cells, by checkerboards",
  },
  "Li, Testing Priority Address Encoder Faults of Content Addressable Memories": {
    tpe: "Stuck-at faults of a ripple priority encoder",
    "tpe-lookahead": "tpe extended to lookahead prefix logic",
    type1: "No match, then each word matching alone",
    type2: "Ever more words matching, where the highest address wins",
    type3: "Ever more words matching, where the lowest address wins",
  },
  [TERNARY]: {
    tcam1: "Comparison faults of a ternary CAM, seen at hit alone",
    tcam2: "Comparison faults of a ternary CAM, seen at hit and address",
  },
};

function cited(name: string, title: string, source: string, header = ""): BuiltInTest {
  const summary = `${title}; only its cost is known`;
  return {
    name,
    summary,
    source: `As cited by ${source}`,
    hasSteps: false,
    text: `# ${summary}\n${header}cited "${name}"\n`,
  };
}

export const builtInTests: BuiltInTest[] = [
  ...Object.entries(SUMMARIES).flatMap(([source, tests]) =>
    Object.entries(tests).map(([name, summary]) => {
      return { name, summary, source, hasSteps: true, text: FILES[`./built-in/${name}.cam`] };
    }),
  ),
  cited("lin-wu", "Lin and Wu's T_CAM", EMBEDDED),
  cited("ncda", "NCDA", EMBEDDED),
  cited("march-cw", "March-CW", EMBEDDED),
  cited("spta", "The search path test (param son)", TERNARY, "param son = 0\nneeds {N >= 2 && son >= 0}\n"),
];

const ALL_TESTS: Source = { name: "all", text: "# Every built-in test that has steps, each taken alone\n" };

export function isAllTests({ name, text }: Source): boolean {
  return name === ALL_TESTS.name && text === ALL_TESTS.text;
}

/** Also knows the name `all`. */
export function findTest(name: string): Source | undefined {
  const found = [...builtInTests, ALL_TESTS].find((test) => test.name === name.toLowerCase());
  return found && { name: found.name, text: found.text };
}
