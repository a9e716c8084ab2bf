/** Fault coverage of March tests, alone and beside MarchGen's simulator. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Request } from "../core/analysis/contract.ts";
import { formatCount } from "../core/analysis/format.ts";
import type { OptionValues } from "../core/analysis/options.ts";
import type { TableView } from "../core/analysis/views.ts";
import type { TestCoverage } from "../core/ram/analyses/coverage-result.ts";
import { family, type FaultLine, linkedPairs } from "../core/ram/faults/families.ts";
import { type CatalogueTest, catalogueTest } from "../core/ram/march/catalogue.ts";
import { formatOperation } from "../core/ram/march/model.ts";
import {
  analysisSeconds,
  argumentsOf,
  type Benchmark,
  commandSeconds,
  median,
  repeat,
  runCommand,
  seconds,
  table,
  timed,
} from "./measure.ts";

const LONG_LIST = 100_000;

function coverage(test: string, faults: string, options: OptionValues = {}): Request {
  return { analysis: "ram coverage", inputs: { test: [test], faults: [faults] }, options };
}

function writeFaults(path: string, lines: FaultLine[]): string {
  writeFileSync(path, lines.map(({ text }) => `${text}\n`).join(""));
  return path;
}

function alone(folder: string): TableView {
  const pairs = linkedPairs(
    [1, 2, 3].flatMap((operations) => [...family(1, operations), ...family(2, operations)]),
  );
  const longList = writeFaults(join(folder, "long.faults"), pairs.slice(-LONG_LIST));
  const huge = { rows: 65_536, cols: 65_536 };
  const cases: [name: string, request: Request][] = [
    ["march-sr3c, static3", coverage("march-sr3c", "static3")],
    ["the same on 65536 × 65536", coverage("march-sr3c", "static3", huge)],
    ["march-msl, linked", coverage("march-msl", "linked")],
    ["march-c-, linked", coverage("march-c-", "linked")],
    ["march-lsd, linked-dynamic", coverage("march-lsd", "linked-dynamic")],
    ["march-lsd, 100,000 linked faults from a file", coverage("march-lsd", longList)],
    [
      "march-ss, static, 64 bits, standard backgrounds",
      coverage("march-ss", "static", { width: 64, wordBackgrounds: "standard" }),
    ],
  ];
  const rows = cases.map(([name, request]) => {
    const { result, megabytes } = runCommand<TestCoverage>(argumentsOf(request));
    return [
      name,
      formatCount(result.total),
      ...Object.values(analysisSeconds(request)).map(seconds),
      seconds(commandSeconds(argumentsOf(request))),
      `${megabytes} MB`,
    ];
  });
  return table(
    "RAM fault coverage",
    ["Test, faults", "Instances", "Analysis", "Again", "Whole command", "Peak memory"],
    rows,
  );
}

/** Times the two calls that MarchGen's simulator.py makes, without the start of Python, on one core. */
const TIME_MARCHGEN = `
import contextlib, io, json, sys, time
sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from simulator import simulator
started = time.perf_counter()
with contextlib.redirect_stdout(io.StringIO()):
    escapes = [simulator(sys.argv[2], "log", sys.argv[3], model, None, False)[1] for model in ("2cF_3", "2cF_2aa")]
print(json.dumps({"seconds": time.perf_counter() - started, "escapes": len(set(escapes[0] + escapes[1]))}))
`;

/** MarchGen runs ⇕ ascending, so both get the test with ⇑ in its place. */
function oneElementALine(name: string): string {
  const { elements } = catalogueTest(name) as CatalogueTest;
  return elements
    .map((element) =>
      element.kind === "march"
        ? `${element.order === "down" ? "down" : "up"},${element.operations.map(formatOperation).join()}\n`
        : "",
    )
    .join("");
}

function besideMarchGen(folder: string, peer: string): TableView {
  const simple = [...family(1, 1), ...family(2, 1)];
  const faults = writeFaults(join(folder, "static-and-linked.faults"), [...simple, ...linkedPairs(simple)]);
  mkdirSync(join(folder, "results"));
  const rows = ["march-c-", "march-ss", "march-ab", "march-msl", "march-sl"].map((name) => {
    const test = join(folder, `${name}.march`);
    writeFileSync(test, oneElementALine(name));
    const request = coverage(test, faults, { backToBack: "cell", witnesses: 0 });
    const runPeer = (): { seconds: number; escapes: number } =>
      JSON.parse(timed("python3", ["-c", TIME_MARCHGEN, peer, test, faults], folder).stdout) as {
        seconds: number;
        escapes: number;
      };
    const peerRuns = repeat(runPeer);
    const [theirs, ours] = [median(peerRuns.map((run) => run.seconds)), analysisSeconds(request).first];
    const theirCommand = median(
      repeat(() => timed("python3", ["-B", join(peer, "simulator.py"), test, faults], folder).seconds),
    );
    const { faults: counts } = runCommand<TestCoverage>(argumentsOf(request)).result;
    const commands = `${seconds(theirCommand)} / ${seconds(commandSeconds(argumentsOf(request)))}`;
    return [
      name,
      seconds(theirs),
      seconds(ours),
      `${(theirs / ours).toFixed(0)}×`,
      commands,
      `${peerRuns[0].escapes} / ${counts.total - counts.detected}`,
    ];
  });
  const columns = ["Test", "MarchGen", "Faultline", "Ratio", "Whole commands", "Faults that escape"];
  return table("Beside MarchGen, on 849 static and linked faults", columns, rows);
}

export const ram: Benchmark = ({ folder, peers }) => [
  alone(folder),
  ...(peers.marchgen ? [besideMarchGen(folder, resolve(peers.marchgen))] : []),
];
