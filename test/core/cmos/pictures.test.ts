import { expect, it } from "vitest";
import { Netlist } from "../../../core/cmos/analyses/loading.ts";
import { probed } from "../../../core/cmos/analyses/probing.ts";
import { SYMBOL } from "../../../core/analysis/transistors.ts";
import { transistorScene } from "../../../core/pictures/transistors/scene.ts";
import { Random } from "../../../core/engines/random.ts";

const CONTEXT = { warn() {}, checkpoint() {}, progress() {}, settings: {}, megabytes: 500 };

function viewOf(lines, probe = {}) {
  const text = `.subckt cell a b y VDD VSS\n*.PININFO a:I b:I y:O\n${lines.join("\n")}\n.ends`;
  const netlist = new Netlist([{ name: "cell.sp", text }], { fingers: true }, CONTEXT);
  const cell = netlist.cellOf(netlist.one());
  return { cell, view: probed(cell, { cell: "cell", ...probe }, CONTEXT) };
}

function isOn([x, y], [from, to]) {
  return (from[0] - x) * (to[0] - x) <= 0 && (from[1] - y) * (to[1] - y) <= 0;
}

/** Reads a stage as an engineer would: lines join where one ends on another, and labels of one name are one net. */
function misreadings({ wires, devices, marks }) {
  const leads = devices.flatMap(({ at: [x, y], facing, ends }) =>
    ends.map((net, end) => {
      const offset = (end - 0.5) * SYMBOL.length;
      return {
        net,
        points: [0.5, 1].map((share) =>
          facing === "left" ? [x, y + share * offset] : [x + share * offset, y],
        ),
      };
    }),
  );
  const labels = marks
    .filter(({ style }) => style === "node" || style === "supply")
    .map(({ net, at, room = 0, side }) => ({
      net,
      isLabel: true,
      points: [at, [at[0] + (side === "left" ? -room : room), at[1]]],
    }));
  const lines = [...wires, ...leads, ...labels];
  const touch = (one, other) =>
    one.points.some((point) => isOn(point, other.points)) ||
    other.points.some((point) => isOn(point, one.points));
  return lines.flatMap((line) => {
    const joined = new Set([line]);
    for (const one of joined) for (const other of lines) if (touch(one, other)) joined.add(other);
    if ([...joined].some(({ net }) => net !== line.net)) return `net ${line.net} touches another`;
    const isWhole = lines.every((other) => other.net !== line.net || joined.has(other));
    return isWhole || [...joined].some(({ isLabel }) => isLabel) ? [] : `net ${line.net} is broken`;
  });
}

it("draws any network so that it reads back as its netlist", () => {
  const random = new Random(1);
  const pick = (items) => items[random.below(items.length)];
  for (let round = 0; round < 100 * Number(process.env.FAULTLINE_SOAK ?? 1); round++) {
    const nets = ["y", "m", "n", "o", "p", "y", "m", "n", "VDD", "VSS", "VSS", "a"];
    const models = pick([["nmos"], ["pmos"], ["nmos", "pmos"]]);
    const lines = Array.from(
      { length: 1 + random.below(11) },
      (_, index) =>
        `M${index} ${pick(nets)} ${pick(["a", "b", "a", "b", "m"])} ${pick(nets)} VSS ${pick(models)}`,
    );
    const { cell, view } = viewOf(lines);
    const drawn = view.stages.flatMap(({ devices }) =>
      devices.map(({ device, ends }) =>
        [view.devices[device].name, ...ends.map((net) => view.nets[net].name).sort()].join(),
      ),
    );
    expect(drawn.sort()).toEqual(
      cell.transistors
        .map(({ name, ends }) => [name, ...ends.map((net) => cell.nets[net]).sort()].join())
        .sort(),
    );
    expect(view.stages.flatMap(misreadings), lines.join("\n")).toEqual([]);
  }
});

it("puts stages in signal order, with p above n", () => {
  const { view } = viewOf([
    "M1 y m VSS VSS nmos",
    "M2 y m VDD VDD pmos",
    "M3 m a VSS VSS nmos",
    "M4 m a VDD VDD pmos",
  ]);
  const { targets } = transistorScene(view, 0, 0, 1000);
  const order = targets
    .filter(({ device }) => device !== undefined)
    .sort((one, other) => one.x - other.x || one.y - other.y);
  expect(order.map(({ label }) => label.split(".")[0])).toEqual([
    "M4, p-channel: conducts",
    "M3, n-channel: off",
    "M2, p-channel: off",
    "M1, n-channel: conducts",
  ]);
});

it("draws the stages round the fault of a large cell", () => {
  const netOf = (index) => (index === 0 ? "a" : index === 300 ? "y" : `n${index}`);
  const chain = Array.from({ length: 300 }, (_, index) => [
    `MP${index} ${netOf(index + 1)} ${netOf(index)} VDD VDD pmos`,
    `MN${index} ${netOf(index + 1)} ${netOf(index)} VSS VSS nmos`,
  ]);
  const { view } = viewOf(chain.flat(), { fault: "on:MN100" });
  expect(view.footnote).toBe("120 of 600 transistors are drawn: the stages nearest to n101.");
  expect(view.devices[view.panes[1].flaws[0].device].name).toBe("MN100");
});
