/** What a STIL file does, whatever the circuit: its scan chains, and its steps in order. */
import type { Source } from "../../../analysis/contract.ts";
import { inputError } from "../../../analysis/errors.ts";
import { plural } from "../../../analysis/format.ts";
import { didYouMean } from "../../../analysis/suggest.ts";
import { errorAt, type Span } from "../../../text/scanner.ts";
import { type Assignment, Signals } from "./signals.ts";
import { readStatements, type Statement, unquoted } from "./syntax.ts";

export interface Chain {
  scanIn: string;
  /** From scan-in to scan-out. A cell is inverted if an odd number of `!` stand before it. */
  cells: { name: string; isInverted: boolean }[];
  span: Span;
}

export interface Step {
  /** A condition only sets signals for the steps that follow. */
  kind: "load" | "cycle" | "condition";
  /** What its procedure sets by itself. */
  fixed: Assignment[];
  given: Assignment[];
  span: Span;
}

export interface StilProgram {
  driven: Set<string>;
  chains: Chain[];
  steps: Step[];
}

interface Procedure {
  shifts: boolean;
  fixed: Assignment[];
}

const VECTOR = /^(V|Vector)$/;
const CONDITION = /^(C|Condition|F|Fixed)$/;
const PASSED_OVER = /^(W|WaveformTable|IddqTestPoint|IDDQTestPoint|BreakPoint|Stop|ScanChain|X)$/;

function readChain({ words: [keyword], block, span }: Statement): Chain {
  if (keyword !== "ScanChain")
    throw errorAt(span, `${keyword} is not supported in ScanStructures`, "Expected ScanChain.");
  const find = (wanted: string): Statement | undefined => block.find(({ words }) => words[0] === wanted);
  const [scanIn, listed, length] = [find("ScanIn")?.words[1], find("ScanCells"), find("ScanLength")];
  if (!scanIn || !listed) throw errorAt(span, "this chain needs ScanIn and ScanCells");
  const cells: Chain["cells"] = [];
  let isInverted = false;
  for (const word of listed.words.slice(1)) {
    if (word === "!") isInverted = !isInverted;
    else cells.push({ name: unquoted(word), isInverted });
  }
  if (length && Number(length.words[1]) !== cells.length)
    throw errorAt(length.span, `ScanLength differs from the ${plural(cells.length, "cell")} of ScanCells`);
  return { scanIn: unquoted(scanIn), cells, span: listed.span };
}

function readProcedure({ block }: Statement, signals: Signals): Procedure {
  const fixed = block
    .filter(({ words }) => VECTOR.test(words[0]) || CONDITION.test(words[0]))
    .flatMap((statement) => statement.block.map((part) => signals.assignment(part)));
  return { shifts: block.some(({ words }) => words[0] === "Shift"), fixed };
}

function readStep(statement: Statement, signals: Signals, procedures: Map<string, Procedure>): Step[] {
  const { words, block, span } = statement;
  const [keyword, name = ""] = words.map(unquoted);
  const step = (kind: Step["kind"], fixed: Assignment[] = []): Step[] => [
    { kind, fixed, given: block.map((part) => signals.assignment(part)), span },
  ];
  if (VECTOR.test(keyword)) return step("cycle");
  if (CONDITION.test(keyword)) return step("condition");
  if (PASSED_OVER.test(keyword)) return [];
  if (keyword !== "Call" && keyword !== "Macro")
    throw errorAt(span, `${keyword} is not supported in a pattern`, "Expected Call, Macro, V, C or W.");
  const procedure = procedures.get(name);
  if (!procedure) throw errorAt(span, `there is no procedure "${name}"`, didYouMean(name, procedures.keys()));
  const { shifts, fixed } = procedure;
  if (shifts && !/launch/i.test(name)) return step("load", fixed);
  const prepares = block.length === 0 && !/launch|capture/i.test(name);
  return step(prepares ? "condition" : "cycle", fixed);
}

export function readStilProgram(source: Source): StilProgram {
  const statements = readStatements(source);
  const blocks = (...keywords: string[]): Statement[] =>
    statements.filter(({ words }) => keywords.includes(words[0]));
  const inside = (...keywords: string[]): Statement[] => blocks(...keywords).flatMap(({ block }) => block);
  const [include] = blocks("Include");
  if (include) throw errorAt(include.span, "Include is not supported", "Join the files into one.");
  if (blocks("Pattern").length === 0) throw inputError(`${source.name} has no Pattern block.`);

  const signals = new Signals();
  for (const statement of inside("Signals")) signals.declare(statement);
  for (const statement of inside("SignalGroups")) signals.group(statement);
  const chains = inside("ScanStructures").map(readChain);
  const procedures = new Map(
    inside("Procedures", "MacroDefs").map((each) => [unquoted(each.words[0]), readProcedure(each, signals)]),
  );
  const steps = inside("Pattern").flatMap((statement) => readStep(statement, signals, procedures));
  return { driven: signals.driven, chains, steps };
}
