/** `verify` against enumeration. */
import { expect, it } from "vitest";
import { executeHere, problemOf } from "../../support/analyse.ts";
import { both, chance, covering, pick, several, shuffled } from "../protocol/trials.ts";
import { randomPla, textOf } from "./random-functions.ts";
import { evaluate, readNetwork } from "./reference-files.ts";
import { mistakesOf, namesOf, tableOf } from "./reference-function.ts";

const verify = (pla, blif) =>
  executeHere(
    "decompose verify",
    { function: "f.pla", implementation: "f.blif" },
    {},
    { "f.pla": pla, "f.blif": blif },
  );

/** On-set covers, off-set covers and constants, in any order. */
function randomGates(random, inputs, outputs) {
  const nets = [...inputs];
  const gates = [...several(random.below(4), (index) => `n${index}`), ...outputs].map((output) => {
    const [pins, value] = [shuffled(random, nets).slice(0, random.below(4)), random.below(2)];
    const rows = several(
      random.below(3) + Math.min(1, pins.length),
      () => `${pins.map(() => pick(random, "01-")).join("")} ${value}`,
    );
    nets.push(output);
    return [[".names", ...pins, output].join(" "), ...rows].join("\n");
  });
  return shuffled(random, gates).join("\n");
}

it("the counts and the counterexample are those of enumeration, with ports matched by name or by position", () => {
  covering(300, both("realizes", "isNamed"), (random, note, show) => {
    const f = {
      ...randomPla(
        random,
        several(1 + random.below(5), () => 2),
      ),
      isNamed: chance(random, 50),
    };
    const [inputs, outputs] = [f.inputs, f.outputs].map((signals) => shuffled(random, namesOf(signals)));
    const blif = `.model m\n.inputs ${inputs.join(" ")}\n.outputs ${outputs.join(" ")}\n${randomGates(random, inputs, outputs)}\n.end\n`;
    show(textOf(f), blif);
    const network = {
      ...readNetwork(blif),
      ...(f.isNamed && { inputs: namesOf(f.inputs), outputs: namesOf(f.outputs) }),
    };
    const mistakes = mistakesOf(f, (minterm) => evaluate(network, minterm));
    const isWrong = (_, output) =>
      tableOf(f).some(({ minterm, entry }) => !entry[output].includes(evaluate(network, minterm)[output]));
    const [{ result, verdict }, realizes] = [verify(textOf(f), blif), mistakes.length === 0];
    expect(result).toMatchObject({
      realizes,
      wrongMinterms: mistakes.length,
      wrongOutputs: namesOf(f.outputs).filter(isWrong),
      counterexample: mistakes[0] ?? null,
    });
    expect(verdict.status).toBe(realizes ? "pass" : "fail");
    note({ realizes, isNamed: f.isNamed });
  });
});

const AND = ".i 2\n.o 1\n.ilb a b\n.ob y\n11 1\n";
const PORTS = ".model m\n.inputs a b\n.outputs y\n";

it("subcircuits and continued lines are read, and .exdc is ignored", () => {
  const inner = ".model inner\n.inputs p \\\n q\n.outputs r\n.names p q r\n11 1\n.end\n";
  expect(verify(AND, `${PORTS}.subckt inner p=a q=b r=y\n.end\n${inner}`).result.realizes).toBe(true);
  expect(
    verify(AND, `${PORTS}.names a y\n1 1\n.exdc\n.names a b y\n10 1\n.end\n`).result.counterexample,
  ).toBe("10");
});

it.each([
  [`${PORTS}.latch a y 0\n`, /latch/],
  [`${PORTS}.names a n y\n11 1\n.names y n\n1 1\n`, /loop/],
  [`${PORTS}.names a y y\n11 1\n`, /loop/],
  [`${PORTS}.names a n y\n11 1\n`, /\bn\b/],
  [PORTS, /\by\b/],
  [`${PORTS}.names a y\n1 1\n.names b y\n1 1\n`, /\by\b/],
  [".model m\n.inputs a c\n.outputs y\n.names a c y\n11 1\n", /no input b/],
  [".model m\n.inputs a b c\n.outputs y\n.names a c y\n11 1\n", /3 inputs/],
])("%j is refused", (blif, cause) => {
  expect(problemOf(() => verify(AND, `${blif}.end\n`))).toMatchObject({
    kind: "input",
    message: expect.stringMatching(cause),
  });
});
