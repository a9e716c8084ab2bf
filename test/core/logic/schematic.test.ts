import fc from "fast-check";
import { expect, it } from "vitest";
import { toSvg } from "../../../core/pictures/scene.ts";
import { graphOf, layOut } from "../../../core/pictures/schematic/layout.ts";
import { schematicScene } from "../../../core/pictures/schematic/scene.ts";
import { layOutHere } from "../../../core/report/layout-engine.ts";
import { executeHere, followUpHere } from "../../support/analyse.ts";
import { adderChain } from "../../support/netlists.ts";
import { PATIENCE, runs, trials } from "./trials.ts";

const explored = (netlist, exploration, lib) =>
  followUpHere(
    "logic info",
    { netlist, ...(lib && { lib }) },
    {},
    { type: "explain", outcome: { item: "circuit", exploration } },
  )[0];
const overlap = (one, other) =>
  ["x", "y"].every((axis, index) => {
    const size = ["width", "height"][index];
    return one[axis] < other[axis] + other[size] && other[axis] < one[axis] + one[size];
  });

it(
  "places the cells apart, and leads an orthogonal wire to every pin from its driver",
  { timeout: PATIENCE },
  async () => {
    await fc.assert(
      fc.asyncProperty(trials(fc.constant({})), async ({ inputs, files }) => {
        const view = executeHere("logic info", inputs, {}, files).result.kept.schematic;
        const { nodes, wires } = await layOut(graphOf(view), layOutHere);
        expect(
          nodes.filter((one, index) => nodes.slice(0, index).some((other) => overlap(one, other))),
        ).toEqual([]);
        expect(wires).toHaveLength(view.nodes.flatMap((node) => node.inputs).length);
        for (const { node, pin, points } of wires) {
          const driver =
            nodes[
              view.nodes.findIndex(({ outputs }) =>
                outputs.some(({ net }) => net === view.nodes[node].inputs[pin].net),
              )
            ];
          expect([points[0][0], points.at(-1)[0]]).toEqual([
            expect.closeTo(driver.x + driver.width),
            expect.closeTo(nodes[node].x),
          ]);
          expect(
            points
              .slice(1)
              .filter(
                ([x, y], step) =>
                  Math.abs(x - points[step][0]) > 0.01 && Math.abs(y - points[step][1]) > 0.01,
              ),
          ).toEqual([]);
        }
      }),
      runs(15),
    );
  },
);

it("chooses a symbol by what a cell does, and not by its name", () => {
  const functions = {
    XOR: "!A & !B",
    AND: "(A & !B) | (!A & B)",
    OR: "(A & C) | (B & !C)",
    MUX: "!((A & B) | C)",
  };
  const cells = Object.entries(functions).map(([name, text]) => `GATE ${name} 1 Y=${text};`);
  const uses = Object.entries(functions).map(
    ([name, text]) => `${name} u${name} (.A(a), .B(b), ${text.includes("C") ? ".C(c), " : ""}.Y(y${name}));`,
  );
  const { nodes } = explored(
    { name: "t.v", text: `module t (input a, b, c); ${uses.join(" ")} endmodule` },
    {},
    { name: "t.lib", text: cells.join("\n") },
  );
  expect(Object.keys(functions).map((type) => nodes.find((node) => node.type === type).symbol)).toEqual([
    "or",
    "xor",
    "mux",
    "box",
  ]);
});

it("shows a cone of a large circuit, which grows on request and reaches any net by name", () => {
  const netlist = { name: "chain.bench", text: adderChain(200) };
  const symbolOf = (name, exploration) =>
    explored(netlist, exploration).nodes.find((node) => node.name === name)?.symbol;
  const { name: stub } = explored(netlist, {}).nodes.find(({ symbol }) => symbol === "stub");
  expect([
    symbolOf("p77", {}),
    symbolOf("p77", { find: "P77" }),
    symbolOf(stub, { drivers: [stub] }),
  ]).toEqual([undefined, "xor", expect.stringMatching(/and|xor/)]);
});

it("keeps names as text in its SVG", async () => {
  const view = explored({ name: "t.bench", text: "INPUT(<b>&)\nOUTPUT(y)\ny = NOT(<b>&)" }, {});
  const svg = toSvg(schematicScene(view, await layOut(graphOf(view), layOutHere)), {
    colour: () => "red",
    sans: "",
    mono: "",
  });
  expect(svg).toContain(">&lt;b&gt;&amp;<");
});
