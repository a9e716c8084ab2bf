/** Families with far too many states to list, against closed forms. A poor order or a missed shortcut runs out of memory. */
import { expect, it } from "vitest";
import { executeHere, resultHere } from "../../support/analyse.ts";
import { several } from "./trials.ts";

const BRANCHES = 20;
const each = (make, between = "\n") => several(BRANCHES, make).join(between);
const muller = (output, one, other) =>
  `assign ${output} = ${one} & ${other} | ${output} & (${one} | ${other});`;

function forkJoin(declarations = "", arcs = "") {
  const phase = (edge) =>
    each(
      (index) =>
        `go${edge} r${index}${edge}\nr${index}${edge} a${index}${edge}\na${index}${edge} done${edge}`,
    );
  return `.inputs go ${each((index) => `a${index}`, " ")}\n.outputs done ${each((index) => `r${index}`, " ")}\n${declarations}
    .graph\n${phase("+")}\n${phase("-")}\ndone+ go-\ndone- go+\n${arcs}\n.marking {<done-,go+>}\n.end\n`;
}

function verifyFork(join, sourceOf = () => "go") {
  const circuit = `module branches (input go, ${each((index) => `input a${index}, output r${index}`, ", ")}, output done);
    ${each((index) => `buf (r${index}, ${sourceOf(index)});`)}\n${join}\nendmodule`;
  const files = { "fork.v": circuit, "fork.g": forkJoin() };
  return resultHere(
    "protocol verify",
    { implementation: "fork.v", spec: "fork.g" },
    { complete: true },
    files,
  );
}

it("a fork with many branches and its join implement their graph", () => {
  const [all, any] = ["&", "|"].map((operator) => each((index) => `a${index}`, operator));
  expect(verifyFork(`assign done = ${all} | done & (${any});`)).toMatchObject({
    holds: true,
    states: 2 * 3 ** BRANCHES + 2,
  });
});

it("so do a tree of buffers and a tree of C-elements", () => {
  const gates = several(4, (index) => `buf (g${index}, go);`);
  const joined = (from, to, output = `c${from}_${to}`) => {
    if (to - from === 1) return `a${from}`;
    const middle = (from + to) >> 1;
    gates.push(muller(output, joined(from, middle), joined(middle, to)));
    return output;
  };
  joined(0, BRANCHES, "done");
  expect(verifyFork(gates.join("\n"), (index) => `g${Math.floor(index / 5)}`).holds).toBe(true);
});

it("an AND gate for the join answers as soon as one branch has fallen", () => {
  const { conforms, traces } = verifyFork(`assign done = ${each((index) => `a${index}`, "&")};`);
  expect([conforms, traces.conformance.length, traces.conformance.at(-1)]).toEqual([
    false,
    2 * BRANCHES + 6,
    "done-",
  ]);
});

it("a pipeline has two states for each of its signals", () => {
  const nets = ["a", "p", ...several(198, (index) => `x${index}`), "q", "b"];
  const stages = nets.slice(1, -1).map((net, index) => muller(net, nets[index], `~${nets[index + 2]}`));
  const files = {
    "pipeline.v": `module pipeline (input a, b, output p, q);\n${stages.join("\n")}\nendmodule`,
    "ends.tc": "component Ends = pref[a?;p!] || pref[q!;b?]",
  };
  expect(
    resultHere("protocol verify", { implementation: "pipeline.v", spec: "ends.tc" }, {}, files),
  ).toMatchObject({
    holds: true,
    states: String(2n ** BigInt(nets.length)),
  });
});

it.each([
  ["nothing empties", "", each((index) => `a${index}- heap${index}`)],
  [
    "have consumers that may lag",
    `.outputs ${each((index) => `z${index}`, " ")}`,
    each((index) => `a${index}- heap${index}\nheap${index} z${index}~`),
  ],
])("a very concurrent net is found unbounded when it fills places that %s", (_, declarations, arcs) => {
  const { limit } = executeHere(
    "protocol stg",
    { stg: "net.g" },
    {},
    { "net.g": forkJoin(declarations, arcs) },
  );
  expect(limit.message).toMatch(/unbounded: heap\d+ /);
});
