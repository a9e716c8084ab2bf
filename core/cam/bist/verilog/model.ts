/** The behavioural CAM, with any faults. It follows the steps of the engine's `Machine`, in its run of all zeros or all ones. */
import { range } from "../../../engines/combinatorics.ts";
import type { Behaviour } from "../../engine/behaviour.ts";
import type { Cam, Output } from "../../model.ts";
import { STROBES } from "../ports.ts";
import { Defects } from "./defects.ts";
import {
  block,
  declared,
  EACH_PORT,
  EACH_WORD,
  forSimulation,
  inPriority,
  type Lines,
  moduleOf,
  portReader,
  requestBuses,
  responseBuses,
  sizeParameters,
  textOf,
} from "./text.ts";

export interface Injected {
  /** Fit for a comment. */
  names: string[];
  behaviours: Behaviour[];
  init: 0 | 1;
}

class Model {
  readonly #cam: Cam;
  readonly #ports: number;
  readonly #defects: Defects;
  readonly #at: (name: string) => string;

  constructor(cam: Cam, ports: number, behaviours: Behaviour[]) {
    [this.#cam, this.#ports, this.#defects] = [cam, ports, new Defects(behaviours)];
    this.#at = portReader([...requestBuses(cam, ports), ...responseBuses(cam, ports, "out")], ports);
  }

  #observes(...outputs: Output[]): boolean {
    return outputs.some((output) => this.#cam.observe.includes(output));
  }

  #give(output: Output, value: string): Lines {
    return [this.#observes(output) && `${this.#at(`out_${output}`)} <= ${value};`];
  }

  body(init: 0 | 1): Lines {
    const [cam, defects] = [this.#cam, this.#defects];
    const strobes = Object.values(STROBES).map((strobe) => `cam_${strobe}`);
    return [
      "// Every cell and valid bit at power-up, and every arbitrary choice of a fault.",
      `parameter [0:0] INIT = 1'b${init};`,
      sizeParameters(cam, this.#ports),
      "",
      "// A cell that stores x has a 1 in xs and a 0 in ones.",
      "reg [BITS-1:0] ones [0:WORDS-1];",
      "reg [BITS-1:0] xs [0:WORDS-1];",
      "reg [WORDS-1:0] valid;",
      "",
      "reg [BITS-1:0] data, data_x, mask, agrees, next_ones, next_xs, read_ones, read_xs, contested, high_c, high_cn;",
      "reg [WORDS-1:0] selected, raised, lines, onehot, inputs;",
      "reg [ADDRESS_BITS-1:0] decoded, winner;",
      "reg [1:0] bulk;",
      "reg found;",
      "integer port, word;",
      defects.declarations(),
      this.#observes("error") && this.#detectors(),
      "",
      block(
        "initial",
        `${EACH_WORD} {xs[word], ones[word]} = {{BITS{1'b0}}, {BITS{INIT}}};`,
        `valid = {WORDS{${cam.valid ? "INIT" : "1'b1"}}};`,
        defects.couple(false),
      ),
      "",
      block(
        "always @(posedge clk)",
        defects.newCycle(`|{${strobes.join(", ")}}`),
        block(`${EACH_PORT} if (${strobes.map(this.#at).join(" | ")})`, this.#operation()),
      ),
    ];
  }

  #detectors(): Lines {
    const stuck = this.#defects.stuckOutput("error");
    return [
      "reg [PORTS*WORDS-1:0] to_or, to_and;",
      "wire [PORTS-1:0] detected;",
      range(this.#ports).map((port) => {
        const share = `[${port}*WORDS +: WORDS]`;
        return `cam_bist_detector detector_${port} (.to_or(to_or${share}), .to_and(to_and${share}), .error(detected[${port}]));`;
      }),
      `assign out_error = ${stuck ? `{PORTS{${stuck}}}` : "detected"};`,
    ];
  }

  #operation(): Lines {
    const [at, defects] = [this.#at, this.#defects];
    const select = (address: string): Lines => [
      `decoded = ${address};`,
      defects.decoder(),
      "if (decoded < WORDS) selected[decoded] = 1;",
    ];
    return [
      `data = ${at("cam_compare")} ? ${at("cam_key")} : ${at("cam_data")};`,
      `data_x = ${this.#cam.cell === "ternary" ? `${at("cam_compare")} ? 0 : ${at("cam_data_x")}` : "0"};`,
      `mask = ${at("cam_mask")};`,
      `bulk = ${at("cam_bulk")};`,
      defects.beforeOperation(at("cam_compare")),
      "",
      "selected = 0;",
      block(`if (bulk != 0) ${EACH_WORD}`, block("if (bulk[word % 2])", select("word"))),
      block(
        `else if (${["write", "read", "erase"].map((strobe) => at(`cam_${strobe}`)).join(" | ")})`,
        select(at("cam_address")),
      ),
      `raised = ${at("cam_erase")} ? 0 : selected;`,
      defects.stuckRows("word", "raised"),
      this.#give("wordline", "|raised"),
      "",
      this.#cam.valid && `if (${at("cam_erase")}) valid = valid & ~selected;`,
      block(`if (${at("cam_write")} | ${at("cam_drive")})`, this.#write()),
      block(`if (${at("cam_read")})`, this.#read()),
      block(`if (${at("cam_compare")})`, this.#compare()),
      defects.couple(false),
    ];
  }

  #write(): Lines {
    const defects = this.#defects;
    // A plain write need not look at every word.
    const words =
      defects.alwaysRaised.length > 0
        ? EACH_WORD
        : "for (word = bulk != 0 ? 0 : decoded; word < WORDS && (bulk != 0 || word == decoded); word = word + 1)";
    return [
      defects.beforeWrite(),
      block(
        `${words} if (raised[word])`,
        "next_ones = (ones[word] & mask) | (data & ~mask);",
        "next_xs = (xs[word] & mask) | (data_x & ~mask);",
        defects.write(),
        "{xs[word], ones[word]} = {next_xs, next_ones};",
      ),
      "valid = valid | selected;",
      defects.couple(true),
    ];
  }

  #read(): Lines {
    const defects = this.#defects;
    const [rules, rivals] = [defects.read(), defects.alwaysRaised];
    // A binary port has no wire for x, so the simulator's own unknown value stands for it.
    const binary = defects.makesX ? "read_ones ^ (read_xs & {BITS{1'bx}})" : "read_ones";
    const isContested = (rival: number): string =>
      `if (word != ${rival}) contested = contested | (read_ones ^ ones[${rival}]) | (read_xs ^ xs[${rival}]);`;
    return [
      "// Bit lines that no word drives give anything.",
      "{read_xs, read_ones} = {{BITS{1'b0}}, {BITS{INIT}}};",
      "word = decoded;",
      block(
        "if (|(raised & selected))",
        "{read_xs, read_ones} = {xs[word], ones[word]};",
        rules.some(Boolean) && [
          "{next_xs, next_ones} = {read_xs, read_ones};",
          rules,
          "{xs[word], ones[word]} = {next_xs, next_ones};",
        ],
        rivals.length > 0 && [
          "contested = 0;",
          rivals.map(isContested),
          "{read_xs, read_ones} = {read_xs & ~contested, (read_ones & ~contested) | ({BITS{INIT}} & contested)};",
        ],
      ),
      this.#give("read", this.#cam.cell === "ternary" ? "{read_xs, read_ones}" : binary),
    ];
  }

  #compare(): Lines {
    const defects = this.#defects;
    const inputsOf = (gate: "hit" | "any" | "all"): Lines => [
      "inputs = lines;",
      defects.stuckInputs(gate, "inputs"),
    ];
    return [
      block(
        EACH_WORD,
        "agrees = mask | xs[word] | ~(ones[word] ^ data);",
        defects.compare(),
        "lines[word] = &agrees;",
      ),
      defects.stuckRows("match", "lines"),
      defects.stuckRows("valid", "valid"),
      "lines = lines & valid;",
      this.#observes("hit") && [inputsOf("hit"), this.#give("hit", defects.stuckOutput("hit") ?? "|inputs")],
      this.#give("multi", "|(lines & (lines - 1'b1))"),
      this.#give("allhit", "&lines"),
      this.#give("lines", "lines"),
      this.#observes("error") && [
        inputsOf("any"),
        "to_or[port*WORDS +: WORDS] <= inputs;",
        inputsOf("all"),
        "to_and[port*WORDS +: WORDS] <= inputs;",
      ],
      this.#observes("keylines") && [
        "{high_c, high_cn} = {data & ~mask, ~data & ~mask};",
        defects.keyLines(),
        this.#give("keylines", "{&high_c, &high_cn}"),
      ],
      this.#observes("onehot", "address") && this.#priorityEncoder(),
    ];
  }

  #priorityEncoder(): Lines {
    const defects = this.#defects;
    const faulty = defects.encoderGates.map((gate) => {
      const [output, isInput] = gate === "v" ? ["found", "1"] : [`winner[${gate}]`, `word[${gate}]`];
      return [
        `${EACH_WORD} inputs[word] = onehot[word] & ${isInput};`,
        defects.stuckInputs(gate, "inputs"),
        `${output} = ${defects.stuckOutput(gate) ?? "|inputs"};`,
      ];
    });
    return [
      defects.prefixLogic(this.#cam) ?? [
        "found = 0;",
        `${inPriority(this.#cam)} {onehot[word], found} = {lines[word] & ~found, lines[word] | found};`,
      ],
      this.#give("onehot", "onehot"),
      "{found, winner} = {|onehot, {ADDRESS_BITS{1'b0}}};",
      `${EACH_WORD} if (onehot[word]) winner = winner | word;`,
      faulty,
      this.#give("address", "{~found, winner}"),
    ];
  }
}

export function modelVerilog(cam: Cam, ports: number, { names, behaviours, init }: Injected): string {
  const outputs = responseBuses(cam, ports, "out").flatMap((bus) =>
    declared(bus[0] === "out_error" ? "output" : "output reg", [bus]),
  );
  return textOf(
    `// A behavioural CAM, ${names.length > 0 ? `with the fault${names.length > 1 ? "s" : ""} ${names.join(", ")}` : "free of faults"}.`,
    "// Its ports act in order at the rising edge, and its outputs hold until the next.",
    forSimulation(
      moduleOf(
        "cam_model",
        ["input clk", ...declared("input", requestBuses(cam, ports)), ...outputs],
        new Model(cam, ports, behaviours).body(init),
      ),
    ),
  );
}
