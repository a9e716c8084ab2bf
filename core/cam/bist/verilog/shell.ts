/** The synthesisable modules that stand round the generator and the comparator. */
import type { Cam } from "../../model.ts";
import type { Design } from "../design.ts";
import { paramBits, portOf, PROGRAM_PORT, programBits } from "../dispatch.ts";
import { STROBES } from "../ports.ts";
import {
  type Bus,
  declared,
  EVEN_WORDS,
  instance,
  moduleOf,
  namesOf,
  outputsOf,
  requestBuses,
  responseBuses,
  statements,
  textOf,
} from "./text.ts";

export function detectorVerilog({ words }: Cam): string {
  return textOf(
    "// The even/odd error detector: 1 if the match lines of the even words disagree, or those of the odd words.",
    "// It belongs beside the array. Join both inputs to the match lines, with word 0 in bit 0.",
    moduleOf(
      "cam_bist_detector",
      [
        ...declared("input", [
          ["to_or", words],
          ["to_and", words],
        ]),
        "output error",
      ],
      `localparam WORDS = ${words};`,
      EVEN_WORDS,
      "wire even_disagree = (|(to_or & EVEN_WORDS)) & ~(&(to_and | ~EVEN_WORDS));",
      "wire odd_disagree = (|(to_or & ~EVEN_WORDS)) & ~(&(to_and | EVEN_WORDS));",
      "assign error = even_disagree | odd_disagree;",
    ),
  );
}

export function collarVerilog({ cam, generator: { ports } }: Design): string {
  const [system, test, joined] = ["sys", "test", "cam"].map((prefix) => requestBuses(cam, ports, prefix));
  return textOf(
    "// The collar gives the inputs of the CAM to the self-test while test_mode is 1, and otherwise to the system.",
    moduleOf(
      "cam_bist_collar",
      ["input test_mode", ...declared("input", [...system, ...test]), ...declared("output", joined)],
      joined.map(([name], place) => `assign ${name} = test_mode ? ${test[place][0]} : ${system[place][0]};`),
    ),
  );
}

/** The inputs that choose a program and give its params. */
function choiceBuses({ programmable }: Design): Bus[] {
  if (!programmable) return [];
  const { programs } = programmable;
  const params = [...paramBits(programs)].map(([param, bits]): Bus => [portOf(param), bits]);
  return [[PROGRAM_PORT, programBits(programs)], ...params];
}

/** The ports of `cam_bist`. */
export function topPorts(design: Design): {
  inputs: Bus[];
  outputs: Bus[];
} {
  const {
    cam,
    generator: { ports },
    comparator,
    programmable,
  } = design;
  const refused: Bus[] = programmable ? [["refused", 1]] : [];
  const controls = ["clk", "rst_n", "test_mode", "start"].map((name): Bus => [name, 1]);
  return {
    inputs: [
      ...controls,
      ...choiceBuses(design),
      ...requestBuses(cam, ports, "sys"),
      ...responseBuses(cam, ports, "out"),
    ],
    outputs: [...requestBuses(cam, ports), ...refused, ...outputsOf(comparator)],
  };
}

export function topVerilog(design: Design, heading: string[]): string {
  const { cam, generator, comparator } = design;
  const [{ inputs, outputs }, { ports }] = [topPorts(design), generator];
  const [system, test, joined] = ["sys", "test", "cam"].map((prefix) => requestBuses(cam, ports, prefix));
  const expectations = [...responseBuses(cam, ports, "expected"), ...responseBuses(cam, ports, "checked")];
  const toTest = Object.fromEntries(joined.map(([name], place) => [name, test[place][0]]));
  const clocking = ["clk", "rst_n"];
  const starting = design.programmable ? ["starting"] : [];
  // A reference model knows every output, and a program checks only its own.
  const gated = cam.observe.filter((output) => generator.circuit.outputs.has(`observes_${output}`));
  const known = responseBuses({ ...cam, observe: gated }, ports, "checked");
  const toKnown = Object.fromEntries(known.map(([name], place) => [name, `known_${gated[place]}`]));
  const strobes = Object.values(STROBES).map((strobe) => `test_${strobe}`);
  return textOf(
    heading.map((line) => `// ${line}`),
    moduleOf(
      "cam_bist",
      [...declared("input", inputs), ...declared("output", outputs)],
      statements(declared("wire", [...test, ...expectations, ["finished", 1]])),
      starting.map((name) => `wire ${name};`),
      known.map(([name, bits], place) => [
        statements(
          declared("wire", [
            [toKnown[name], bits],
            [`observes_${gated[place]}`, 1],
          ]),
        ),
        `assign ${name} = ${toKnown[name]} & {${bits}{observes_${gated[place]}}};`,
      ]),
      `wire active = |{${strobes.join(", ")}};`,
      "",
      instance(
        "cam_bist_controller",
        "controller",
        [...clocking, "start", ...namesOf(choiceBuses(design)), ...generator.circuit.outputs.keys()],
        { ...toTest, done: "finished" },
      ),
      !generator.predicts &&
        instance(
          "cam_bist_reference",
          "reference",
          [...clocking, ...starting, ...namesOf(joined, expectations)],
          { ...toTest, ...toKnown },
        ),
      instance("cam_bist_collar", "collar", ["test_mode", ...namesOf(system, test, joined)]),
      instance("cam_bist_comparator", "comparator", [
        ...clocking,
        "active",
        "finished",
        ...starting,
        ...namesOf(responseBuses(cam, ports, "out"), expectations, outputsOf(comparator)),
      ]),
    ),
  );
}
