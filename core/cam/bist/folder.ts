/** The files of an exported self-test. */
import { formatCount, plural } from "../../analysis/format.ts";
import { moduleVerilog } from "../../netlist/rtl/verilog.ts";
import { oneLine } from "../../text/names.ts";
import type { Design } from "./design.ts";
import { portOf, PROGRAM_PORT } from "./dispatch.ts";
import { acceptedText, type Program } from "./programs.ts";
import { VECTOR_COLUMNS } from "./vectors.ts";
import { benchVerilog } from "./verilog/bench.ts";
import { type Injected, modelVerilog } from "./verilog/model.ts";
import { referenceVerilog } from "./verilog/reference.ts";
import { collarVerilog, detectorVerilog, topVerilog } from "./verilog/shell.ts";
import { type Lines, textOf } from "./verilog/text.ts";

/** A name in a comment. Tools obey some words there, and a backquote or a backslash upsets some preprocessors. */
function commented(name: string): string {
  return oneLine(name).replace(/[`\\]|\*\/|\/\*|(?<=synopsys|synthesis|pragma) /gi, "_");
}

function subjectOf({ cam }: Design, title: string): string {
  return `${commented(title)} on a ${cam.cell} CAM of ${plural(cam.words, "word")} of ${plural(cam.bits, "bit")}`;
}

function controllerRole({ tour, generator }: Design): string {
  const generators = `address, background, comparand${generator.predicts ? ", mask and response" : " and mask"} generators`;
  return `The controller with its ${tour ? "fixed state generator" : "microcode ROM"}, and the ${generators}`;
}

export function controllerVerilog(design: Design, title: string): string {
  return moduleVerilog(design.generator.circuit, "cam_bist_controller", [
    `${controllerRole(design)},`,
    `for ${subjectOf(design, title)}.`,
  ]);
}

function programsGuide(programs: Program[]): Lines {
  const example = programs.find(({ params }) => params.length > 0) ?? programs[programs.length - 1];
  const settings = ({ params, own }: Program): string[] =>
    params.map((param, place) => `+${param}=${own.values[place]}`);
  const ports = [PROGRAM_PORT, ...new Set(programs.flatMap(({ params }) => params.map(portOf)))];
  return [
    "## Programs",
    "",
    `    vvp sim ${[`+program=${example.name}`, ...settings(example)].join(" ")}`,
    "",
    "Without `+program` the first runs, and `vectors.csv` holds that run. `+runs=2` starts it again with no reset.",
    "",
    `| \`${PROGRAM_PORT}\` | Program | Checks | Accepts | By default |`,
    "| --- | --- | --- | --- | --- |",
    programs.map(
      (program, place) =>
        `| ${[place, program.name, program.suite.cam.observe.join(", "), acceptedText(program), settings(program).join(" ")].join(" | ")} |`,
    ),
    "",
    `The controller reads ${ports.map((port) => `\`${port}\``).join(", ")} in the clock in which \`start\` rises.`,
    "It was simulated with every value in the table. With any other, `refused` is 1, and `start` only lowers `done`.",
    "",
  ];
}

function readme(
  design: Design,
  title: string,
  faults: string[],
  roles: [file: string, role: string][],
): string {
  const {
    cycles,
    clocks,
    generator: { ports },
    programmable,
  } = design;
  return textOf(
    "# CAM self-test",
    "",
    `For ${subjectOf(design, title)}: ${plural(cycles, "cycle")} in ${formatCount(clocks)} clocks${programmable ? " for the first program" : ""}.`,
    faults.length > 0 &&
      `The behavioural CAM has the fault${faults.length > 1 ? "s" : ""} ${faults.join(", ")}.`,
    "",
    "    iverilog -g2001 -o sim *.v && vvp sim",
    "    yosys -p 'read_verilog *.v; synth -top cam_bist'",
    "",
    "The simulation prints a line `CYCLE OUTPUT=VALUE ...` for each cycle that fails, and then its verdict.",
    "`vvp sim +log=fail.log` saves those lines for `faultline cam diagnose --log`. `+vectors` prints each operation.",
    "",
    "| File | Holds |",
    "| --- | --- |",
    roles.map(([file, role]) => `| \`${file}\` | ${role} |`),
    "",
    programmable && programsGuide(programmable.programs),
    "## Joining your own CAM",
    "",
    programmable
      ? "After a reset, raise `test_mode` and `start`. When `done` rises, `fail` is the result. Lower `start` and raise it for the next run: `done` and `fail` fall, and cycles count from 1."
      : "After a reset, raise `test_mode` and `start`. The test runs once; when `done` rises, `fail` is its result.",
    "",
    "| Signals | Meaning |",
    "| --- | --- |",
    "| `cam_write`, `cam_read`, `cam_compare`, `cam_erase`, `cam_drive` | The operation at the next rising edge; none in a clock between loops |",
    "| `cam_address`, `cam_bulk` | The word, unless bit 0 of `cam_bulk` writes all even words or bit 1 all odd words |",
    "| `cam_data`, `cam_data_x`, `cam_key`, `cam_mask` | Write data, the columns that store x (ternary only), the key, and the columns left out |",
    "| `sys_…` | The same from the system, passed on while `test_mode` is 0 |",
    "| `out_…` | The observed outputs, in the clock after their operation. Word 0 is bit 0. The top bit of `out_address` means no match, and a ternary `out_read` has its x columns above the data |",
    "| `log_valid`, `log_cycle`, `log_…_failed`, `log_…`, `log_…_checked` | A failing cycle, which outputs failed, their values, and the digits that count |",
    ports > 1 && [
      "",
      `A cycle has up to ${ports} operations, so each signal is a bus for ${ports} ports. Port 0 is in the lowest bits and acts first.`,
    ],
  );
}

export function folderOf(
  design: Design,
  title: string,
  vectors: string[],
  injection: Injected,
): Map<string, string> {
  const { cam, generator, comparator } = design;
  const names = injection.names.map(commented);
  const comparing = "The comparator, which streams the failures";
  const files: [file: string, role: string, text: string | false][] = [
    [
      "cam_bist.v",
      "The top of the synthesisable design",
      topVerilog(design, [`The self-test for ${subjectOf(design, title)}.`]),
    ],
    ["cam_bist_controller.v", controllerRole(design), controllerVerilog(design, title)],
    [
      "cam_bist_reference.v",
      "A fault-free copy of the CAM, which gives the expected responses",
      !generator.predicts && referenceVerilog(cam, generator.ports, design.programmable !== undefined),
    ],
    ["cam_bist_comparator.v", comparing, moduleVerilog(comparator, "cam_bist_comparator", [`${comparing}.`])],
    [
      "cam_bist_collar.v",
      "The collar, which switches the CAM between system and test",
      collarVerilog(design),
    ],
    [
      "cam_bist_detector.v",
      "The even/odd error detector, synthesisable, which the CAM instantiates beside its match lines",
      cam.observe.includes("error") && detectorVerilog(cam),
    ],
    [
      "cam_model.v",
      "The behavioural CAM, for simulation only",
      modelVerilog(cam, generator.ports, { ...injection, names }),
    ],
    ["cam_bist_tb.v", "The testbench", benchVerilog(design)],
    [
      "vectors.csv",
      "A row for each operation, with its checks",
      `${[VECTOR_COLUMNS.join(), ...vectors].join("\n")}\n`,
    ],
  ];
  const present = files.filter((file): file is [string, string, string] => file[2] !== false);
  const guide = readme(
    design,
    title,
    names,
    present.map(([file, role]) => [file, role]),
  );
  return new Map([...present.map(([file, , text]): [string, string] => [file, text]), ["README.md", guide]]);
}
