import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { problemOf } from "../../support/analyse.ts";
import { faultline, newFolder } from "../../support/command.ts";
import { cmos, example, executed, INVERTER, top } from "./support.ts";

const nand = (name, width) => {
  const pins = Array.from({ length: width }, (_, pin) => `a${pin}`);
  const net = (place) => (place === 0 ? "y" : place === width ? "VSS" : `n${place}`);
  const devices = pins.flatMap((pin, place) => [
    `MP${place} y ${pin} VDD VDD pmos`,
    `MN${place} ${net(place)} ${pin} ${net(place + 1)} VSS nmos`,
  ]);
  return `.subckt ${name} ${pins.join(" ")} y VDD VSS\n${devices.join("\n")}\n.ends\n`;
};

it("a library is graded alike on one thread and on several", () => {
  const folder = newFolder();
  const cells = Array.from({ length: 60 }, (_, index) => nand(`nand${index}`, 4 + (index % 4)));
  writeFileSync(join(folder, "a.sp"), cells.join(""));
  const [one, many] = ["1", "3"].map(
    (threads) => faultline(folder, "cmos", "faults", "a.sp", "--all", "--json", "--threads", threads).json,
  );
  expect(one.cellCount).toBe(60);
  expect(many).toEqual(one);
});

it("a cell that is too wide for faults keeps its row in the library", () => {
  const { result, warnings } = executed("library", INVERTER + nand("wide", 11));
  expect(result.cells.wide).toMatchObject({ kind: "combinational", wellFormed: true, total: 0 });
  expect(warnings.join()).toContain("wide has more than 10 inputs");
});

it("a modified cell with unusual rails reads back without flags", () => {
  const spice = INVERTER.replaceAll("VDD", "up").replaceAll("VSS", "down");
  const { result, outputs } = executed("testable", spice, { vdd: "up", gnd: "down" }, { out: "b.sp" });
  expect(cmos("faults", outputs.out).faults).toEqual(result.after.faults);
});

it("an error in a continued card points at the line of its culprit", () => {
  const problem = problemOf(() => cmos("extract", top("a y", "M1 y a VSS", "+ VSS odd $ odd")));
  expect(problem.location).toMatchObject({ line: 3, column: 7 });
});

it("an input that is shorted to an earlier output keeps its name", () => {
  const spice = top("y a", "*.PININFO y:O a:I", "R1 y a 0");
  expect(problemOf(() => cmos("excite", spice)).message).toContain("no value for a");
  expect(cmos("check", spice).shorted).toEqual({ y: "a" });
});

it("a cell without inputs is simulated", () => {
  expect(cmos("sim", top("y", "R1 y VDD 0"), { vectors: "-,-" }).values).toEqual({ y: "11" });
});

it("check says when folding would make a cell well-formed", () => {
  const spice = top(
    "s a b y",
    ...["MP1 t s VDD VDD pmos", "MN1 t s VSS VSS nmos", "MP2 m s a VDD pmos", "MN2 m t a VSS nmos"],
    ...["MP3 m t b VDD pmos", "MN3 m s b VSS nmos", "MP4 y m VDD VDD pmos", "MN4 y m VSS VSS nmos"],
  );
  expect(executed("check", spice, { inputs: "a,b" }).warnings.join()).toContain("--fold inverters");
});

it("a race states its change", () => {
  const result = cmos("race", example("cmos/sr-latch.sp"), { state: "S=1,R=1", to: "S=0,R=1" });
  expect(result.changes).toEqual({ S: 0 });
});
