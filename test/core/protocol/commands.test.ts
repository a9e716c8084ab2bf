/** Trace commands and decomposition against their definitions. */
import { expect, it } from "vitest";
import { executeHere, resultHere } from "../../support/analyse.ts";
import { randomComponent, randomDecomposition, randomTree, spell } from "./random-commands.ts";
import { randomNet } from "./random-nets.ts";
import {
  accepts,
  alphabetOf,
  commandOf,
  decompose,
  distance,
  isUsable,
  minimal,
} from "./reference-commands.ts";
import { unlessTooLarge } from "./reference-search.ts";
import { protocolOf } from "./reference-stg.ts";
import { both, chance, covering, pick, several, someOf } from "./trials.ts";

const ATOMS = [
  ["?", "a"],
  ["?", "b"],
  ["!", "c"],
  ["!", "a"],
  ["!?", "d"],
];

const sizeOf = ({ inputs, outputs, nodes }) => ({
  inputs: [...inputs].sort(),
  outputs: [...outputs].sort(),
  states: nodes.length,
  transitions: nodes.flatMap(({ edges }) => edges).length,
});

it("a command has the alphabets, the minimal automaton and the traces that its operators define", () => {
  covering(700, [...both("prefixClosed", "accepts", "equal"), "states 0"], (random, note, show) => {
    const tree = randomTree(random, ATOMS, 4);
    const other = chance(random, 60)
      ? [pick(random, ["pref", "[]", "reflect"]), tree]
      : randomTree(random, ATOMS, 2);
    const [one, second] = [tree, other].map((own) => unlessTooLarge(() => commandOf(own)));
    if (!one || !second) return;
    const word =
      alphabetOf(one).length > 0 ? several(1 + random.below(3), () => pick(random, alphabetOf(one))) : ["a"];
    const files = {
      "one.tc": `component One = ${spell(tree)}`,
      "other.tc": `component Other = ${spell(other)}`,
    };
    show(...Object.values(files), word);
    const result = resultHere(
      "protocol traces",
      { command: "one.tc", equals: "other.tc" },
      { accepts: word.join(" ") },
      files,
    );
    const apart = distance(one, second);
    const fields = {
      ...sizeOf(one),
      prefixClosed: one.nodes.every(({ isFinal }) => isFinal),
      accepts: accepts(one, word),
      equal:
        apart === undefined &&
        ["inputs", "outputs"].every((role) => String(sizeOf(one)[role]) === String(sizeOf(second)[role])),
    };
    expect(result).toMatchObject(fields);
    expect(result.difference?.length).toBe(apart);
    if (result.difference)
      expect(accepts(one, result.difference)).not.toBe(accepts(second, result.difference));
    note(fields);
  });
});

it("a graph stands for the command of its visible signals", () => {
  covering(200, both("delayInsensitive"), (random, note, show) => {
    const net = randomNet(random, undefined, false);
    const protocol = unlessTooLarge(() => protocolOf(net, true));
    const command = protocol && { ...protocol, name: "net", nodes: minimal(protocol.nodes) };
    const enclosed = command && unlessTooLarge(() => decompose([command], command, true));
    if (!enclosed) return;
    show(net.text);
    const fields = { ...sizeOf(command), delayInsensitive: !enclosed.fields.computationInterference };
    expect(
      resultHere("protocol traces", { command: "net.g" }, { di: true }, { "net.g": net.text }),
    ).toMatchObject(fields);
    note(fields);
  });
});

it("a written state graph is consistent, starts low and equals its command", () => {
  covering(100, both("deadlockFree", "csc"), (random, note, show) => {
    const tree = randomComponent(random, ["a", ...someOf(random, ["b"])], ["x", ...someOf(random, ["y"])]);
    const files = { "one.tc": `component One = ${spell(tree)}` };
    files["one.sg"] = executeHere("protocol traces", { command: "one.tc" }, {}, files, {
      sg: "one.sg",
    }).outputs.sg;
    show(...Object.values(files));
    const checks = resultHere("protocol stg", { stg: "one.sg" }, {}, files);
    expect(checks).toMatchObject({ consistent: true, outputDeterminate: true, initialHigh: [] });
    expect(resultHere("protocol traces", { command: "one.sg", equals: "one.tc" }, {}, files).equal).toBe(
      true,
    );
    note(checks);
  });
});

it("a decomposition meets the four conditions as defined, with or without wires", () => {
  const wanted = [
    ...both("holds", "closed", "computationInterference", "behavesAsSpecified", "holdsEnclosed"),
    "outputInterference x0",
  ];
  covering(400, wanted, (random, note, show) => {
    const [{ members, specification, files }, di] = [randomDecomposition(random), chance(random, 40)];
    const expected =
      [...members, specification].every(isUsable) &&
      unlessTooLarge(() => decompose(members, specification, di));
    if (!expected) return;
    show(...Object.values(files), di);
    const result = resultHere(
      "protocol decompose",
      { network: "network.tc", spec: "wanted.tc" },
      { di },
      files,
    );
    expect(result).toMatchObject(expected.fields);
    expect([result.trace?.length, result.missingTrace?.length]).toEqual([
      expected.length,
      expected.missing?.length,
    ]);
    if (result.trace) expect(expected.interferes(result.trace)).toBe(true);
    if (result.missingTrace) expect(expected.missing.includes(result.missingTrace)).toBe(true);
    note({ ...expected.fields, ...(di && { holdsEnclosed: result.holds }) });
  });
});
