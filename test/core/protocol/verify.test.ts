/** `verify` and `suggest` against the definitions, on random systems. */
import { expect, it } from "vitest";
import { resultHere } from "../../support/analyse.ts";
import { primitive, randomSystem, requestOf, showRequest } from "./random-circuits.ts";
import { commandOf } from "./reference-commands.ts";
import { spell } from "./random-commands.ts";
import { unlessTooLarge } from "./reference-search.ts";
import { parseChain, signalOf, verify } from "./reference-verify.ts";
import { both, chance, covering, lengthsOf, pick, several } from "./trials.ts";

it("every field is as defined, and every trace is a shortest one that shows its failure", () => {
  const verdicts = both(
    "holds",
    "conforms",
    "hazardFree",
    "deadlockFree",
    "stallFree",
    "livelockFree",
    "terminates",
    "complete",
  );
  const features = [...both("blocks", "hasInstant", "hasMutex", "hasHidden"), "livelockFree null"];
  covering(700, [...verdicts, ...features], (random, note, show) => {
    const system = unlessTooLarge(() => randomSystem(random));
    const expected = system && unlessTooLarge(() => verify(system));
    if (!expected) return;
    const { gates, components, specification, request } = system;
    show(showRequest(request));
    const complete = specification !== undefined && chance(random, 70);
    const result = resultHere(
      "protocol verify",
      request.inputs,
      { ...request.options, complete },
      request.files,
    );
    const missing = complete ? expected.missing() : undefined;
    const fields = { ...expected.fields, ...(complete && { complete: missing.length === undefined }) };
    expect(result).toMatchObject({ ...fields, holds: fields.holds && fields.complete !== false });
    expect(lengthsOf(result.traces)).toEqual(expected.lengths);
    for (const [check, trace] of Object.entries(result.traces))
      expect(expected.shows[check](trace), check).toBe(true);
    expect(Object.keys(result.blame)).toEqual(Object.keys(result.traces));
    expect(result.missingTrace?.length).toBe(missing?.length);
    if (result.missingTrace) expect(missing.includes(result.missingTrace)).toBe(true);
    note({
      ...fields,
      blocks: expected.nodes.some(({ events }) => events.some(({ isBlocked }) => isBlocked)),
      hasInstant: gates.some(({ isInstant }) => isInstant),
      hasMutex: gates.some(({ rival }) => rival),
      hasHidden: components.some(({ hasHidden }) => hasHidden),
    });
  });
});

/** Gates without feedback between a request and its answer, where not every change is waited for. */
function randomRace(random) {
  const [nets, gates, initial] = [["a"], [], { a: 0 }];
  const count = 2 + random.below(3);
  for (const output of [...several(count - 1, (index) => `n${index}`), "x"]) {
    const type = pick(random, output === "x" ? ["and", "or", "or"] : ["buf", "buf", "not", "and", "or"]);
    gates.push(
      primitive(
        type,
        output,
        several(["buf", "not"].includes(type) ? 1 : 2, () => pick(random, nets)),
      ),
    );
    initial[output] = gates.at(-1).value(initial);
    nets.push(output);
  }
  const tree = ["pref", ["[]", [";", ["?", "a"], ["!", "x"]]]];
  const specification = { ...commandOf(tree), file: "wanted.tc", text: `component Wanted = ${spell(tree)}` };
  return { gates, components: [], specification, inertial: [], initial };
}

it("suggested constraints suffice, none can be dropped, and none hurries the environment", () => {
  covering(60, [...both("sufficient"), "count 0", "count 1", "count 2"], (random, note, show) => {
    const system = randomRace(random);
    const request = requestOf(system, ["a", "x"], []);
    show(showRequest(request));
    const { sufficient, count, constraints } = resultHere(
      "protocol suggest",
      request.inputs,
      request.options,
      request.files,
    );
    const holdsUnder = (chains) => verify({ ...system, chains }, 3000).fields.holds;
    const chains = constraints.map(parseChain);
    note({ sufficient, count });
    // A search that was cut short gives no verdict, and then no constraints either.
    expect(holdsUnder(chains)).toBe(sufficient === true);
    expect(chains).toHaveLength(count);
    for (const chain of chains) {
      expect(holdsUnder(chains.filter((other) => other !== chain))).toBe(false);
      expect(signalOf(chain.quick.at(-1))).not.toBe("a");
    }
  });
});
