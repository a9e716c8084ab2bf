/** The fall-back for expected responses: a synthesisable fault-free CAM that also knows which of its cells were ever written. */
import type { Cam, Output } from "../../model.ts";
import { BULK_CODES, STROBES } from "../ports.ts";
import {
  block,
  declared,
  EACH_PORT,
  EVEN_WORDS,
  indented,
  inPriority,
  type Lines,
  moduleOf,
  portReader,
  requestBuses,
  responseBuses,
  sizeParameters,
  textOf,
} from "./text.ts";

type Read = (name: string) => string;

function wordVerilog(cam: Cam, at: Read, restarts: boolean): Lines {
  const unknown = `{2'b${cam.valid ? "00" : "11"}, {3*BITS{1'b0}}}`;
  const [mask, xs] = [at("cam_mask"), cam.cell === "ternary" ? at("cam_data_x") : "{BITS{1'b0}}"];
  const [state, next] = ["", "next_"].map(
    (prefix) =>
      `{${["valid_known", "valid", "known", "xs", "ones"].map((name) => prefix + name).join(", ")}}`,
  );
  return [
    "reg [BITS-1:0] known, xs, ones, next_known, next_xs, next_ones, agrees;",
    "reg valid_known, valid, next_valid_known, next_valid;",
    "reg [PORTS-1:0] must, may;",
    "reg [PORTS*3*BITS-1:0] seen;",
    "reg [1:0] bulk;",
    "integer port;",
    block(
      "always @*",
      `${next} = ${state};`,
      block(
        EACH_PORT,
        `agrees = ${mask} | (next_known & (next_xs | ~(next_ones ^ ${at("cam_key")})));`,
        "must[port] = next_valid_known & next_valid & (&agrees);",
        "may[port] = (~next_valid_known | next_valid) & (&(agrees | ~next_known));",
        "seen[port*3*BITS +: 3*BITS] = {next_known, next_xs, next_ones};",
        `bulk = ${at("cam_bulk")};`,
        block(
          `if (${at("cam_write")} && (bulk != 0 ? bulk[row % 2] : ${at("cam_address")} == row))`,
          `next_known = next_known | ~${mask};`,
          `next_xs = (next_xs & ${mask}) | (${xs} & ~${mask});`,
          `next_ones = (next_ones & ${mask}) | (${at("cam_data")} & ~${mask});`,
          "{next_valid_known, next_valid} = 2'b11;",
        ),
        cam.valid &&
          `if (${at("cam_erase")} && ${at("cam_address")} == row) {next_valid_known, next_valid} = 2'b10;`,
      ),
    ),
    "always @(posedge clk or negedge rst_n)",
    `  if (!rst_n) ${state} <= ${unknown};`,
    restarts && `  else if (starting) ${state} <= ${unknown};`,
    `  else ${state} <= ${next};`,
    "assign contents[row] = seen;",
    "for (lane = 0; lane < PORTS; lane = lane + 1) begin : lanes",
    "  assign {all_must[lane*WORDS + row], all_may[lane*WORDS + row]} = {must[lane], may[lane]};",
    "end",
  ];
}

/** The value of an output, and what of it is the same after every power-up. */
function predictionOf(cam: Cam, output: Output, at: Read): [value: string, isKnown: string] {
  const several = (lines: string): string => `(|(${lines} & (${lines} - 1'b1)))`;
  const agree = (words: string, count: number): string =>
    count < 2 ? "1'b1" : `(~(|(may & ${words})) | (&(must | ~${words})))`;
  const disagree = ["EVEN_WORDS", "ODD_WORDS"]
    .map((words) => `((|(must & ${words})) & (|(~may & ${words})))`)
    .join(" | ");
  const [key, mask] = [at("cam_key"), at("cam_mask")];
  // A memory of one word has no odd word to raise.
  const writes =
    cam.words > 1 ? at("cam_write") : `(${at("cam_write")} && ${at("cam_bulk")} != ${BULK_CODES.odd})`;
  const predictions: Record<Output, [string, string]> = {
    read: [`stored[${cam.cell === "ternary" ? "2*" : ""}BITS-1:0]`, "stored[2*BITS +: BITS]"],
    hit: ["|must", "(|must) | ~(|may)"],
    multi: [several("must"), `${several("must")} | ~${several("may")}`],
    address: ["winner", "(|first) | ~(|may)"],
    allhit: ["&must", "(&must) | ~(&may)"],
    error: [
      disagree,
      `${disagree} | (${agree("EVEN_WORDS", Math.ceil(cam.words / 2))} & ${agree("ODD_WORDS", Math.floor(cam.words / 2))})`,
    ],
    lines: ["must", "must | ~may"],
    onehot: ["first", "first | beaten"],
    keylines: [`{&(${key} & ~${mask}), &(~${key} & ~${mask})}`, "2'b11"],
    wordline: [`${writes} | ${at("cam_read")}`, "1'b1"],
  };
  return predictions[output];
}

/** If the test `restarts`, it forgets the contents each time, since the system may have changed them. */
export function referenceVerilog(cam: Cam, ports: number, restarts: boolean): string {
  const inputs = requestBuses(cam, ports);
  const outputs = [...responseBuses(cam, ports, "expected"), ...responseBuses(cam, ports, "checked")];
  const at = portReader([...inputs, ...outputs], ports);
  const nextAt = (name: string): string => `next_${at(name)}`;
  const samples = (output: Output): string =>
    (output === "wordline" ? Object.values(STROBES) : [output === "read" ? "read" : "compare"])
      .map((strobe) => at(`cam_${strobe}`))
      .join(" | ");
  return textOf(
    "// The expected responses, from a fault-free copy of the CAM that knows which cells have been written.",
    "// A line must match if it does after every power-up, and may match if it does after some.",
    moduleOf(
      "cam_bist_reference",
      [
        "input clk",
        "input rst_n",
        ...(restarts ? ["input starting"] : []),
        ...declared("input", inputs),
        ...declared("output reg", outputs),
      ],
      sizeParameters(cam, ports),
      EVEN_WORDS,
      "localparam [WORDS-1:0] ODD_WORDS = ~EVEN_WORDS;",
      "wire [PORTS*WORDS-1:0] all_must, all_may;",
      "wire [PORTS*3*BITS-1:0] contents [0:WORDS-1];",
      "wire [PORTS*3*BITS-1:0] all_stored;",
      "",
      "genvar row, lane;",
      "generate",
      indented(
        "for (row = 0; row < WORDS; row = row + 1) begin : rows",
        indented(wordVerilog(cam, at, restarts)),
        "end",
      ),
      indented(
        "for (lane = 0; lane < PORTS; lane = lane + 1) begin : reads",
        `  wire [PORTS*3*BITS-1:0] addressed = contents[${at("cam_address").replace("port", "lane")}];`,
        "  assign all_stored[lane*3*BITS +: 3*BITS] = addressed[lane*3*BITS +: 3*BITS];",
        "end",
      ),
      "endgenerate",
      "",
      declared(
        "reg",
        outputs.map(([name, bits]) => [`next_${name};`, bits]),
      ),
      "reg [WORDS-1:0] must, may, first, beaten;",
      "reg [3*BITS-1:0] stored;",
      "reg [ADDRESS_BITS:0] winner;",
      "reg earlier_must, earlier_may;",
      "integer port, word;",
      block(
        `always @* ${EACH_PORT}`,
        "{must, may} = {all_must[port*WORDS +: WORDS], all_may[port*WORDS +: WORDS]};",
        "stored = all_stored[port*3*BITS +: 3*BITS];",
        cam.observe.some((output) => output === "address" || output === "onehot") && [
          "{earlier_must, earlier_may, winner} = {2'b00, {ADDRESS_BITS + 1{1'b1}}};",
          block(
            inPriority(cam),
            "first[word] = must[word] & ~earlier_may;",
            "beaten[word] = ~may[word] | earlier_must;",
            "if (first[word]) winner = word;",
            "{earlier_must, earlier_may} = {earlier_must | must[word], earlier_may | may[word]};",
          ),
        ],
        cam.observe.map((output) => {
          const [value, isKnown] = predictionOf(cam, output, at);
          return [
            `${nextAt(`expected_${output}`)} = ${value};`,
            `${nextAt(`checked_${output}`)} = (${samples(output)}) ? ${isKnown} : 1'b0;`,
          ];
        }),
      ),
      block(
        "always @(posedge clk or negedge rst_n)",
        block(
          "if (!rst_n)",
          outputs.map(([name]) => `${name} <= 0;`),
        ),
        block(
          "else",
          outputs.map(([name]) => `${name} <= next_${name};`),
        ),
      ),
    ),
  );
}
