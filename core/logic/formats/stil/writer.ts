/** Writes patterns as STIL (IEEE 1450), with the flip-flops in scan chains on added ports. */
import { range } from "../../../engines/combinatorics.ts";
import type { TestProgram } from "../../patterns/layout.ts";
import { oneLine, UniqueNames } from "../../../text/names.ts";
import { describeLayout } from "../plain.ts";
import { stilName } from "./syntax.ts";

interface Chain {
  scanIn: string;
  scanOut: string;
  /** Its flip-flops, by index. */
  start: number;
  end: number;
}

/** A named list of signals. One with no members is left out of the file. */
interface Group {
  name: string;
  members: string[];
  size: number;
}

const NAMES_A_LINE = 8;
const TABLE = 'W "_default_WFT_";';
const LAUNCH_PROCEDURES = { loc: "allclock_launch", los: "shift_launch", enhanced: "enhanced_launch" };
const ASCII = new TextDecoder();
const [DRIVES, EXPECTS] = ["01N", "LHX"].map((characters) => {
  const table = new Uint8Array(128).fill(characters.charCodeAt(2));
  table.set([characters.charCodeAt(0), characters.charCodeAt(1)], "0".charCodeAt(0));
  return table;
});

/** Scan data runs backwards: its first character ends in the last cell. */
function spell(bits: string, table: Uint8Array, direction: "forwards" | "backwards" = "forwards"): string {
  const codes = new Uint8Array(bits.length);
  for (let index = 0; index < bits.length; index++) codes[index] = table[bits.charCodeAt(index)];
  return ASCII.decode(direction === "backwards" ? codes.reverse() : codes);
}

function wrapped(items: string[], separator: string): string {
  return range(Math.ceil(items.length / NAMES_A_LINE))
    .map((line) => items.slice(line * NAMES_A_LINE, (line + 1) * NAMES_A_LINE).join(`${separator} `))
    .join(`${separator}\n    `);
}

function set({ name, size }: Group, data: string): string[] {
  return size > 0 ? [`${name}=${data};`] : [];
}

function fill(group: Group, character: string): string[] {
  return set(group, `\\r${group.size} ${character}`);
}

function block(keyword: string, statements: string[]): string {
  return [keyword, "{", ...statements, "}"].join(" ");
}

function section(heading: string, lines: string[]): string[] {
  return [`${heading} {`, ...lines.map((line) => `  ${line}`), "}"];
}

class StilWriter {
  readonly #program: TestProgram;
  readonly #chains: Chain[];
  readonly #clocks: string[];
  /** The rest of the clock network: inactive if it is known how, and else left to the user. */
  readonly #held: { name: string; level: string }[];
  readonly #enable: Group;
  readonly #inputs: Group;
  readonly #outputs: Group;
  readonly #scanIns: Group;
  readonly #scanOuts: Group;
  readonly #driven: Group;
  readonly #measured: Group;

  constructor(program: TestProgram, chainCount: number) {
    const { circuit, scan } = (this.#program = program);
    // Inputs come first, since they are read back by name. An output may be an input too, and then gets another.
    const names = new UniqueNames();
    const claim = (name: string): string => `"${names.claim(stilName(name))}"`;
    const [inputs, outputs] = [circuit.inputs, circuit.outputs].map((ports) =>
      ports.map(({ name }) => claim(name)),
    );
    const group = (name: string, members: string[]): Group => ({
      name: claim(name),
      members,
      size: members.length,
    });
    const union = (name: string, parts: Group[]): Group => ({
      ...group(
        name,
        parts.flatMap((part) => (part.size > 0 ? [part.name] : [])),
      ),
      size: parts.reduce((sum, { size }) => sum + size, 0),
    });
    const cells = scan === "full" ? circuit.flipFlops.length : 0;
    const count = Math.min(Math.max(1, chainCount), cells);
    const startOf = (chain: number): number =>
      chain * Math.floor(cells / count) + Math.min(chain, cells % count);
    this.#chains = range(count).map((chain) => ({
      scanIn: claim(`test_si${chain + 1}`),
      scanOut: claim(`test_so${chain + 1}`),
      start: startOf(chain),
      end: startOf(chain + 1),
    }));
    const { clocks, clockDrives } = circuit;
    const own = clocks.filter((name) => clockDrives.get(name) === "pulsed").map(claim);
    this.#clocks = own.length > 0 || circuit.flipFlops.length === 0 ? own : [claim("test_clk")];
    this.#held = clocks.flatMap((name) =>
      clockDrives.get(name) === "pulsed" ? [] : [{ name: claim(name), level: clockDrives.get(name) ?? "N" }],
    );
    this.#enable = { name: claim("test_se"), members: [], size: Math.min(1, count) };
    this.#inputs = group("_pi", inputs);
    this.#outputs = group("_po", outputs);
    this.#scanIns = group(
      "_si",
      this.#chains.map(({ scanIn }) => scanIn),
    );
    this.#scanOuts = group(
      "_so",
      this.#chains.map(({ scanOut }) => scanOut),
    );
    this.#driven = union("_in", [this.#inputs, this.#scanIns, this.#enable]);
    this.#measured = union("_out", [this.#outputs, this.#scanOuts]);
  }

  write(): string {
    const title = stilName(
      oneLine(`${this.#program.circuit.name} patterns: ${describeLayout(this.#program)}`),
    );
    return [
      "STIL 1.0;",
      `Header { Title "${title}"; }`,
      ...section("Signals", this.#signals()),
      ...section("SignalGroups", this.#groups()),
      ...section("Timing", section('WaveformTable "_default_WFT_"', this.#timing())),
      ...(this.#chains.length > 0 ? section("ScanStructures", this.#scanStructures()) : []),
      'PatternBurst "_burst_" { PatList { "_pattern_" { } } }',
      'PatternExec { PatternBurst "_burst_"; }',
      ...section("Procedures", this.#procedures()),
      ...section('Pattern "_pattern_"', [TABLE, ...this.#patterns()]),
      "",
    ].join("\n");
  }

  #signals(): string[] {
    return [
      ...[...this.#clocks, ...(this.#enable.size > 0 ? [this.#enable.name] : [])].map(
        (name) => `${name} In;`,
      ),
      ...this.#held.map(
        ({ name, level }) =>
          `${name} In;${level === "N" ? " // Reaches clocks or resets through gates: set it in the procedures." : ""}`,
      ),
      ...this.#scanIns.members.map((name) => `${name} In { ScanIn; }`),
      ...this.#inputs.members.map((name) => `${name} In;`),
      ...this.#scanOuts.members.map((name) => `${name} Out { ScanOut; }`),
      ...this.#outputs.members.map((name) => `${name} Out;`),
    ];
  }

  #groups(): string[] {
    const define = ({ name, members }: Group, ending = ";"): string[] =>
      members.length > 0 ? [`${name} = '${wrapped(members, " +")}'${ending}`] : [];
    return [
      ...define(this.#inputs),
      ...define(this.#outputs),
      ...define(this.#scanIns, " { ScanIn; }"),
      ...define(this.#scanOuts, " { ScanOut; }"),
      ...define(this.#driven),
      ...define(this.#measured),
    ];
  }

  #timing(): string[] {
    const waveform = ({ name, size }: Group, shape: string): string[] =>
      size > 0 ? [`${name} { ${shape} }`] : [];
    return [
      "Period '100ns';",
      ...section("Waveforms", [
        ...this.#clocks.map((name) => `${name} { 0P { '0ns' D; '50ns' D/U; '75ns' D; } }`),
        ...this.#held.map(({ name }) => `${name} { 01N { '0ns' D/U/N; } }`),
        ...waveform(this.#driven, "01N { '0ns' D/U/N; }"),
        ...waveform(this.#measured, "LHX { '0ns' X; '40ns' L/H/X; }"),
      ]),
    ];
  }

  #scanStructures(): string[] {
    return this.#chains.flatMap(({ scanIn, scanOut, start, end }, index) => {
      const cells = this.#program.circuit.flipFlops
        .slice(start, end)
        .map(({ name }) => `"${stilName(name)}"`);
      return [
        `ScanChain "chain${index + 1}" { ScanLength ${cells.length}; ScanIn ${scanIn}; ScanOut ${scanOut}; ScanInversion 0;`,
        `  ScanCells ${wrapped(cells, "")}; ScanMasterClock ${this.#clocks.join(" ")}; }`,
      ];
    });
  }

  /** Without chains there is nothing to shift, whatever the launch. */
  get #launch(): TestProgram["launch"] {
    return this.#chains.length > 0 ? this.#program.launch : "loc";
  }

  #procedures(): string[] {
    const [inputs, outputs, pulse] = [this.#inputs, this.#outputs, this.#clocks.map((name) => `${name}=P;`)];
    const atRest = [
      ...this.#clocks.map((name) => `${name}=0;`),
      ...this.#held.map(({ name, level }) => `${name}=${level};`),
    ];
    const define = (name: string, enable: string, conditions: string[], body: string[]): string[] => [
      `"${name}" { ${TABLE} ${block("C", [...set(this.#enable, enable), ...atRest, ...conditions])}`,
      `  ${body.join(" ")} }`,
    ];
    const idle = [...fill(this.#scanIns, "0"), ...fill(this.#scanOuts, "X")];
    const unmeasured = [...idle, ...fill(outputs, "X")];
    const shift = (signals: string[]): string =>
      block("Shift", [block("V", [...signals.map((signal) => `${signal}=#;`), ...pulse])]);
    const launches = {
      loc: [block("V", [...fill(inputs, "#"), ...pulse])],
      los: [block("V", [...fill(inputs, "#"), ...fill(this.#scanIns, "#"), ...pulse])],
      enhanced: [block("V", fill(inputs, "#")), shift(this.#scanIns.members)],
    };
    const scanPorts = this.#chains.flatMap(({ scanIn, scanOut }) => [scanIn, scanOut]);
    const launch = this.#launch;
    return [
      ...(scanPorts.length > 0
        ? define("load_unload", "1", [...fill(inputs, "0"), ...fill(outputs, "X")], [shift(scanPorts)])
        : []),
      ...(this.#program.vectors === 2
        ? define(LAUNCH_PROCEDURES[launch], launch === "loc" ? "0" : "1", unmeasured, launches[launch])
        : []),
      ...define("allclock_capture", "0", idle, [
        block("V", [...fill(inputs, "#"), ...fill(outputs, "#"), ...pulse]),
      ]),
    ];
  }

  #scanData(port: "scanIn" | "scanOut", states: string): string[] {
    const table = port === "scanIn" ? DRIVES : EXPECTS;
    return this.#chains.map(
      (chain) => `${chain[port]}=${spell(states.slice(chain.start, chain.end), table, "backwards")};`,
    );
  }

  #launchData(states: string): string[] {
    if (this.#launch === "enhanced") return this.#scanData("scanIn", states);
    const heads = this.#chains.map(({ start }) => states[start]).join("");
    return this.#launch === "los" ? set(this.#scanIns, spell(heads, DRIVES)) : [];
  }

  #patterns(): string[] {
    const { patterns, responses, vectors, maskPo } = this.#program;
    const [ports, measured] = [this.#inputs.size, maskPo ? 0 : this.#outputs.size];
    const drive = (vector: string): string[] => set(this.#inputs, spell(vector.slice(0, ports), DRIVES));
    const loadUnload = (data: string[]): string[] =>
      data.length > 0 ? [block('Call "load_unload"', data)] : [];
    let unload: string[] = [];
    const lines = patterns.flatMap((pattern, index) => {
      const width = pattern.length / vectors;
      const [first, last] = [pattern.slice(0, width), pattern.slice(pattern.length - width)];
      const load = loadUnload([...unload, ...this.#scanData("scanIn", first.slice(ports))]);
      unload = this.#scanData("scanOut", responses[index].slice(measured));
      const launch = `Call "${LAUNCH_PROCEDURES[this.#launch]}"`;
      const expected = spell(responses[index].slice(0, measured), EXPECTS);
      return [
        `"pattern ${index + 1}":`,
        ...load,
        ...(vectors === 2 ? [block(launch, [...drive(first), ...this.#launchData(last.slice(ports))])] : []),
        block('Call "allclock_capture"', [
          ...drive(last),
          ...(maskPo ? fill(this.#outputs, "X") : set(this.#outputs, expected)),
        ]),
      ];
    });
    return unload.length > 0 ? [...lines, '"last unload":', ...loadUnload(unload)] : lines;
  }
}

/** The flip-flops are cut, in column order, into `chains` near-equal chains, or one each if they are fewer. */
export function writeStil(program: TestProgram, chains: number): string {
  return new StilWriter(program, chains).write();
}
