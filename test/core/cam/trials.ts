/** Random memories, tests and faults, for the product and for the reference. */
import fc from "fast-check";
import { OUTPUTS } from "../../../core/cam/model.ts";
import { readSuite, traceOf } from "../../../core/cam/test/suite.ts";
import { LIBRARIES, range, usersFaults } from "./reference-faults.ts";
import { operationsOf, Reference } from "./reference.ts";

/** FAULTLINE_SOAK=20 runs twenty times as many cases, from another seed. */
const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);
export const runs = (numRuns) => ({ seed: SOAK, numRuns: numRuns * SOAK });
export const PATIENCE = 60_000 * SOAK;

const oneOf = fc.constantFrom;
const some = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });
/** Fills the holes of a template with what each arbitrary gives. */
const text = (pieces, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: pieces }, ...values));
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
/** Without fast-check's leaning to the ends of a range. */
export const below = (count) => fc.noBias(fc.nat(count - 1));

export const SIZES = [
  ...[
    [1, 1],
    [1, 3],
    [2, 1],
    [2, 2],
    [2, 2],
    [2, 3],
    [3, 2],
    [3, 2],
  ],
  ...[
    [3, 3],
    [4, 1],
    [4, 2],
    [5, 1],
    [5, 2],
    [6, 1],
    [2, 4],
  ],
];

/** An uninitialised compare leaves the reference with about this many states. */
function isAffordable({ size: [words, bits], cell, valid }) {
  return ((cell === "ternary" ? 3 : 2) ** bits + Number(valid === "yes")) ** words <= 1100;
}

function settings(sizes = SIZES) {
  return fc
    .record({
      size: oneOf(...sizes),
      cell: oneOf("binary", "binary", "ternary"),
      valid: oneOf("no", "yes"),
      priority: oneOf("low", "high"),
      observe: fc.oneof(
        fc.subarray([...OUTPUTS], { minLength: 1, maxLength: 2 }),
        fc.subarray([...OUTPUTS], { minLength: 1 }),
      ),
    })
    .filter(isAffordable)
    .map(({ size: [words, bits], observe, ...rest }) => ({ words, bits, observe: observe.join(), ...rest }));
}

function notation({ words, bits, valid }) {
  const quoted = (digits) => some(oneOf(...digits), 1, bits).map((pattern) => `"${pattern.join("")}"`);
  const data = weighted(
    [4, oneOf("0", "1")],
    [2, quoted("01")],
    [2, quoted("01x")],
    [1, oneOf("x", "{i}", "{~i}")],
  );
  const mask = weighted([4, oneOf("")], [1, text` mask ${quoted("01")}`], [1, text` only ${below(bits)}`]);
  const word = text` @${below(words)}`;
  const operationAt = (at, bulk) =>
    weighted(
      [5, text`w ${data}${mask}${weighted([4, at], [1, bulk])}`],
      [5, text`c ${data}${mask}`],
      [2, text`r${at}`],
      [1, text`drive ${data}${mask}`],
      ...(valid === "yes" ? [[2, text`e${at}`]] : []),
    );
  const cycleOf = (operation) => weighted([6, operation], [1, text`${operation} & ${operation}`]);
  const alone = cycleOf(operationAt(word, oneOf(" @all", " @even", " @odd")));
  const body = some(cycleOf(operationAt(weighted([6, oneOf("")], [1, word]), oneOf("", "", " @odd"))), 1, 3);
  const stride = text`for i = ${oneOf(0, 1)} to {N - 1} step 2`;
  const item = weighted(
    [5, alone],
    [3, text`${oneOf("up", "down", "any")}(${body})`],
    [1, text`${stride} (${body})`],
    [1, text`bits(c ${data} only j)`],
  );
  const start = weighted(
    [2, oneOf("")],
    [2, text`any(w ${data})`],
    [1, text`${stride} (w ${data})`],
    [1, text`w ${data}${mask} @all`],
  );
  return fc.tuple(start, some(item, 1, 7)).map(([first, items]) => `${[first, ...items].join("\n")}\n`);
}

const stored = oneOf("0", "1", "x");
const rule = fc.oneof(
  fc.tuple(text`compare ${stored} ${oneOf("0", "1", "m")}`, oneOf("match", "miss", "?")),
  fc.tuple(text`write ${stored} ${oneOf("0", "1", "x", "m")}`, oneOf("0", "1", "x", "?")),
  fc.tuple(text`read ${stored}`, text`${oneOf("0", "1", "x", "?")} ${oneOf("0", "1", "x", "?")}`),
);

/** A binary cell cannot come to hold or return x. */
export function definitions({ cell }) {
  const offset = oneOf(-1, 0, 1);
  const fits = ([, outcome]) => cell === "ternary" || !outcome.includes("x");
  const definition = fc.record({
    scope: oneOf("cell", "cell", "row", "column"),
    whens: fc.uniqueArray(fc.tuple(offset, offset, stored), {
      maxLength: 2,
      selector: ([words, bits]) => `${words} ${bits}`,
    }),
    rules: some(rule.filter(fits), 1, 4).map(Object.fromEntries),
  });
  return some(definition, 1, 2).map((all) =>
    all.map((each, index) => ({
      ...each,
      name: `own-${index}`,
      whens: each.scope === "cell" ? each.whens : [],
    })),
  );
}

export function camfOf(all) {
  const lines = all.flatMap(({ name, scope, whens, rules }) => [
    `fault ${name} ${scope}`,
    ...whens.map(([words, bits, value]) => `  when ${words} ${bits} = ${value}`),
    ...Object.entries(rules).map(([cause, outcome]) => `  ${cause} -> ${outcome}`),
  ]);
  return `${lines.join("\n")}\n`;
}

/** Correct prefix logic with every kind of gate, and with fan-out that meets again. */
function netlistOf(words) {
  const ports = range(words).flatMap((k) => [`INPUT(M${k})`, `OUTPUT(Y${k})`]);
  const gates = range(words - 1).flatMap((before) => {
    const k = before + 1;
    return k % 2 === 1
      ? [`Y${k} = XOR(S${k}, S${before})`, `S${k} = OR(S${before}, M${k})`]
      : [`F${k} = NOR(S${before}, M${k})`, `S${k} = NOT(F${k})`, `Y${k} = XNOR(F${k}, S${before})`];
  });
  return [...ports, "S0 = AND(M0, M0)", "N0 = NAND(S0, M0)", "Y0 = NOT(N0)", ...gates, ""].join("\n");
}

export function camFor({ valid, observe, pcl, ...rest }) {
  return {
    ...rest,
    valid: valid === "yes",
    observe: observe.split(","),
    pcl: pcl === "own.bench" ? netlistOf(rest.words) : pcl,
  };
}

export function referenceFor(source, options) {
  const trace = traceOf(
    readSuite([source], { any: "up", ...options }, () => {}),
    () => {},
  );
  return new Reference({ ...trace.cam, pcl: camFor({ observe: "", ...options }).pcl }, operationsOf(trace));
}

export const OWN = "own.camf";

export function faultsOf(cam, libraries, own) {
  return libraries.flatMap((name) =>
    name === OWN ? own.flatMap((each) => usersFaults(cam, each)) : LIBRARIES[name](cam),
  );
}

/** `libraries` may name OWN. */
export function trials(libraries, sizes = SIZES) {
  return settings(sizes).chain((memory) =>
    fc.record({
      options: fc
        .record({ any: oneOf("up", "down"), pcl: oneOf("ripple", "lookahead", "own.bench") })
        .map((rest) => ({ ...memory, ...rest })),
      test: notation(memory),
      libraries,
      own: definitions(memory),
    }),
  );
}

export const anyLibraries = (most) =>
  fc.uniqueArray(fc.noBias(oneOf("input", OWN, ...Object.keys(LIBRARIES))), {
    minLength: 1,
    maxLength: most,
  });

/** What an analysis is given, and the reference's view of the same. */
export function prepared({ options, test, libraries, own }) {
  const reference = referenceFor({ name: "a.cam", text: test }, options);
  const files = { "a.cam": test, [OWN]: camfOf(own), "own.bench": netlistOf(options.words) };
  return { reference, files, faults: faultsOf(reference.cam, libraries, own) };
}
