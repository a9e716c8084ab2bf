import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { exactInteger, formatCount } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { View } from "../../analysis/views.ts";
import { testInput } from "../documents.ts";
import { formatWord } from "../march/measure.ts";
import { cellsIn } from "../schedule/blocks.ts";
import { operationsToRun } from "../schedule/cost.ts";
import { GoodMemory, hashed, lowWordsOf } from "../schedule/good-memory.ts";
import { UNKNOWN } from "../schedule/passes.ts";
import { Player } from "../schedule/player.ts";
import { arrayInputs, layoutOptions, startingContents, startOption, TestSetup } from "./laying-out.ts";
import { blockMap, type Moment, STEPS_DRAWN, traceReplay } from "./trace-views.ts";

interface TraceStep {
  op: "r" | "w";
  address: number;
  value: number | string;
  /** Left out where all of them together would be too long. */
  memory?: string;
}

export interface TraceResult {
  test: string;
  operations: number;
  final: string;
  traceHash: number;
  from: number;
  steps: TraceStep[];
  kept: { pictures: View[] };
}

const MOST_CHARACTERS = 2 ** 25;
const ROWS_SHOWN = 200;
const LONGEST_SHOWN_MEMORY = 64;

export const trace = defineAnalysis({
  name: "ram trace",
  title: "Step through a test",
  summary: "The reads and writes of a test on a good memory, in logical addresses and data",
  live: true,
  inputs: { test: testInput, ...arrayInputs },
  options: z.object({
    from: option(z.int().min(0).default(0), {
      label: "From operation",
      help: "the first operation to list",
      placeholder: "I",
      usual: true,
    }),
    count: option(z.int().min(0).max(1_000_000).default(1000), {
      label: "Operations listed",
      help: "how many operations to list",
      placeholder: "M",
    }),
    init: startOption,
    ...layoutOptions.omit({ cycleNs: true }).shape,
  }),
  suggestedOptions: { rows: 8, cols: 8 },

  run(inputs, options, context): Findings<TraceResult> {
    const schedule = new TestSetup(inputs.test[0], inputs, options, context).schedule();
    const [operations, { from, count }] = [operationsToRun(schedule), options];
    const [lowWords, words] = [lowWordsOf(schedule), schedule.words.all];
    const spellings = words.map(formatWord);
    const spell = (codes: Int32Array): string[] =>
      Array.from(codes, (code) => (code === UNKNOWN ? "x" : spellings[code]));
    const moments: Moment[] = [];
    let [done, hash, element] = [0, 0, 0];
    let start: Int32Array = new Int32Array();
    const memory: GoodMemory = new GoodMemory(
      schedule,
      startingContents(schedule, options.init),
      (isWrite, address, code, before) => {
        hash = hashed(hash, isWrite, address, lowWords[code]);
        if (done === from) start = memory.codes.with(address, before);
        if (done >= from && done < from + count) moments.push({ isWrite, address, code, element });
        done++;
      },
    );
    memory.begin = ({ number }) => (element = number);
    new Player(schedule, () => context.progress(done, operations)).play(memory);

    const hasRoom = moments.length * cellsIn(schedule.size) <= MOST_CHARACTERS;
    if (!hasRoom)
      context.warn("The steps leave out the memory, which would be too long; lower --count to get it.");
    const cells = hasRoom ? spell(start) : [];
    const steps = moments.map(({ isWrite, address, code }): TraceStep => {
      if (hasRoom) cells[address] = spellings[code];
      const value = exactInteger(BigInt(`0b${words[code]}`));
      return { op: isWrite ? "w" : "r", address, value, memory: hasRoom ? cells.join("") : undefined };
    });
    const pictures = [
      ...(moments.length > 0 ? [traceReplay(schedule, start, moments.slice(0, STEPS_DRAWN), from)] : []),
      ...(schedule.hasBlocks ? [blockMap(schedule)] : []),
    ];
    const final = spell(memory.codes).join("");
    return {
      result: {
        test: schedule.name,
        operations: done,
        final,
        traceHash: hash >>> 0,
        from,
        steps,
        kept: { pictures },
      },
    };
  },

  verdict: ({ test, operations, traceHash }) => ({
    status: "none",
    sentence: `${test} makes ${formatCount(operations)} operations on a good memory, with the trace hash ${traceHash}.`,
  }),

  present({ steps, from, final, kept }, medium): View[] {
    const isShort = final.length <= LONGEST_SHOWN_MEMORY;
    const shown = medium === "terminal" ? steps : steps.slice(0, ROWS_SHOWN);
    const table: View = {
      type: "table",
      title: "Operations",
      columns: [
        { label: "Number", style: "number" },
        { label: "Operation" },
        { label: "Address", style: "number" },
        { label: "Value", style: "number" },
        ...(isShort ? [{ label: "Memory after it", style: "code" as const }] : []),
      ],
      rows: shown.map(({ op, address, value, memory = "" }, index) => [
        String(from + index),
        op === "w" ? "write" : "read",
        String(address),
        String(value),
        ...(isShort ? [memory] : []),
      ]),
      footnote:
        shown.length < steps.length
          ? `And ${formatCount(steps.length - shown.length)} more; --json lists all.`
          : undefined,
    };
    return medium === "terminal" ? [table] : [...kept.pictures, table];
  },
});
