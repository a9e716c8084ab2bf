/**
 * The fault libraries for the plain reference. A fault is its name and some hooks, each of which returns nothing where
 * the fault has no say. Values are the characters 0, 1 and x; `m` is a masked column and `?` an arbitrary choice.
 */

export const range = (length) => [...Array(length).keys()];
const BITS = ["0", "1"];
export const other = (bit) => (bit === "0" ? "1" : "0");
export const addressBits = ({ words }) => Math.ceil(Math.log2(words));

const fault = (type, site, hooks) => ({ type, id: site ? `${type}@${site}` : type, ...hooks });
const cellsOf = (cam) => range(cam.words).flatMap((word) => range(cam.bits).map((bit) => [word, bit]));
const exists = (cam, [word, bit]) => word >= 0 && word < cam.words && bit >= 0 && bit < cam.bits;
const siteOf = ([word, bit]) => `w${word}b${bit}`;
const same = (one, another) => one[0] === another[0] && one[1] === another[1];
const onlyIf = (condition, value) => (condition ? value : undefined);

const perRow = (cam, make) => range(cam.words).flatMap((word) => make(word, `w${word}`));
const perColumn = (cam, make) => range(cam.bits).flatMap((bit) => make(bit, `b${bit}`));
const perCell = (cam, make) => cellsOf(cam).flatMap((cell) => make(cell, siteOf(cell)));
const perPair = (cam, make) =>
  perCell(cam, (one) =>
    perCell(cam, (another) =>
      same(one, another) ? [] : make(one, another, `${siteOf(one)}:${siteOf(another)}`),
    ),
  );

/** Line c is raised by key 1 and is seen by a stored 0. */
const COMPARE_LINES = [
  ["c", "1"],
  ["cn", "0"],
];

function stuckCompareLine(column, key, isHigh) {
  return {
    keyLine: (bit, line) => onlyIf(bit === column && line === key, isHigh),
    compare: (now, cell) => onlyIf(cell[1] === column && now.get(cell) === other(key), isHigh ? "0" : "1"),
  };
}

function input(cam) {
  const bitLines = (column, site) =>
    [
      ["b", "0"],
      ["bn", "1"],
    ].flatMap(([line, low]) => [
      fault(`${line}-sa0`, site, {
        write: (now, cell, data) => onlyIf(cell[1] === column, { [other(low)]: "?", m: low }[data]),
        read: (now, cell) => onlyIf(cell[1] === column, [low, low]),
      }),
      fault(`${line}-sa1`, site, {
        write: (now, cell, data) => (cell[1] === column && data === low ? now.get(cell) : undefined),
        read: (now, cell) => onlyIf(cell[1] === column && now.get(cell) === low, [low, "?"]),
      }),
    ]);
  const compareLines = (column, site) =>
    COMPARE_LINES.flatMap(([line, key]) =>
      BITS.map((value) => fault(`${line}-sa${value}`, site, stuckCompareLine(column, key, value === "1"))),
    );
  const rowLines = (row, site) =>
    BITS.flatMap((value) => [
      fault(`w-sa${value}`, site, { wordLine: (word) => onlyIf(word === row, value === "1") }),
      fault(`m-sa${value}`, site, { matchLine: (word) => onlyIf(word === row, value === "1") }),
    ]);
  return [...perColumn(cam, bitLines), ...perColumn(cam, compareLines), ...perRow(cam, rowLines)];
}

const COMPARE = `SMF MMM MMM, CM1F -MM -MM, PM1F --M MMM, EMM1F M-M --M, IM1F M-M MMM,
  SMMF --M --M, CM0F M-M M-M, PM0F MMM --M, EMM0F --M -MM, IM0F MMM -MM`;
const TCAM = `TSMF MMM MMM MMM, PMC1F -M- -M- -M-, CMM1F M-M M-- MMM, CSM1F M-M MMM MMM,
  TSMMF --- --- ---, PMC0F M-- M-- M--, CMM0F -M- -MM MMM, CSM0F MMM -MM MMM,
  CSMM1F M-M --- MMM, SC1SMMF M-M --M M-M, D1UMF M-M -M- MMM, SDCMMF --M --M MMM,
  CSMM0F --- -MM MMM, SC0SMMF --M -MM -MM, D0UMF M-- -MM MMM`;

const tabled = (table) => (cam) =>
  table.split(",").flatMap((row) => {
    const [type, ...groups] = row.trim().split(" ");
    const answer = (stored, key) =>
      ({ M: "1", "-": "0" })[groups["01x".indexOf(stored)]?.["01m".indexOf(key)]];
    return perCell(cam, (at, site) =>
      fault(type, site, {
        compare: (now, cell, key) => (same(cell, at) ? answer(now.get(cell), key[cell[1]]) : undefined),
      }),
    );
  });

const cross = (cam) =>
  perCell(cam, ([row, column], site) =>
    Object.entries(column + 1 < cam.bits ? { XMF: "1", XMMF: "0" } : {}).map(([type, answer]) =>
      fault(type, site, {
        compare: (now, [word, bit], key) =>
          onlyIf(
            word === row &&
              [column, column + 1].includes(bit) &&
              key[column] !== "m" &&
              key[column] === key[column + 1],
            answer,
          ),
      }),
    ),
  );

const valid = (cam) =>
  perRow(cam, (row, site) =>
    Object.entries(cam.valid ? { SVF: "1", SIVF: "0" } : {}).map(([type, value]) =>
      fault(type, site, { settle: (now, next) => next.setValid(row, value) }),
    ),
  );

const mask = (cam) =>
  perColumn(cam, (column, site) =>
    BITS.map((value) =>
      fault(`MSAF${value}`, site, { mask: (bit) => onlyIf(bit === column, value === "1") }),
    ),
  );

const saf = (cam) =>
  perCell(cam, (at, site) =>
    BITS.map((value) =>
      fault(`SAF${value}`, site, {
        write: (now, cell) => onlyIf(same(cell, at), value),
        settle: (now, next) => next.set(at, value),
      }),
    ),
  );

/** With the value that the transition leaves. */
const DIRECTIONS = [
  ["up", "0"],
  ["down", "1"],
];

const failingTransition = (at, from, isSensitised = () => true) => ({
  write: (now, cell, data) =>
    onlyIf(same(cell, at) && data === other(from) && now.get(at) === from && isSensitised(now), from),
});

const tf = (cam) =>
  perCell(cam, (at, site) =>
    DIRECTIONS.map(([name, from]) => fault(`TF${name}`, site, failingTransition(at, from))),
  );

const cfst = (cam) =>
  perPair(cam, (aggressor, victim, site) =>
    BITS.flatMap((held) =>
      BITS.map((value) =>
        fault(`CFst-${held}-${value}`, site, {
          settle: (now, next) => now.get(aggressor) === held && next.set(victim, value),
        }),
      ),
    ),
  );

const cfid = (cam) =>
  perPair(cam, (aggressor, victim, site) =>
    DIRECTIONS.flatMap(([name, from]) =>
      BITS.map((value) =>
        fault(`CFid-${name}-${value}`, site, {
          afterWrite: (before, after) =>
            onlyIf(before.get(aggressor) === from && after.get(aggressor) === other(from), [victim, value]),
        }),
      ),
    ),
  );

function groupsOf(cam, [word, bit]) {
  const sides = [-1, 1];
  return [
    sides.map((side) => [word + side, bit]),
    sides.map((side) => [word, bit + side]),
    sides.flatMap((down) => sides.map((across) => [word + down, bit + across])),
  ].map((group) => group.filter((cell) => exists(cam, cell)));
}

const holds = (memory, group, value) => group.every((cell) => memory.get(cell) === value);
const TRIPLES = range(8).map((value) => value.toString(2).padStart(3, "0"));
const perBase = (cam, make) =>
  cam.words < 2 || cam.bits < 2 ? [] : perCell(cam, (base, site) => make(base, groupsOf(cam, base), site));

const spsf = (cam) =>
  perBase(cam, (base, groups, site) =>
    DIRECTIONS.flatMap(([name, from]) =>
      TRIPLES.map((digits) => {
        const isSensitised = (now) => groups.every((group, index) => holds(now, group, digits[index]));
        return fault(`SPSF-${name}-${digits}`, site, failingTransition(base, from, isSensitised));
      }),
    ),
  );

function dynamicFault(base, groups, site, state, active, digits) {
  const to = digits[active];
  const spelled = [...digits].map((digit, index) => (index === active ? "du"[to] : digit)).join("");
  const isSteady = (memory) =>
    memory.get(base) === state &&
    groups.every((group, index) => index === active || holds(memory, group, digits[index]));
  const moves = (before, after) =>
    holds(after, groups[active], to) && groups[active].some((cell) => before.get(cell) === other(to));
  return fault(`DPSF-${state}-${spelled}`, site, {
    afterWrite: (before, after) =>
      onlyIf(moves(before, after) && isSteady(before) && isSteady(after), [base, other(state)]),
  });
}

const dpsf = (cam) =>
  perBase(cam, (base, groups, site) =>
    BITS.flatMap((state) =>
      range(3).flatMap((active) =>
        TRIPLES.map((digits) => dynamicFault(base, groups, site, state, active, digits)),
      ),
    ),
  );

const bridge = (cam) =>
  perPair(cam, (one, another, site) => {
    const isNext = same(another, [one[0] + 1, one[1]]) || same(another, [one[0], one[1] + 1]);
    return Object.entries(isNext ? { BRand: "0", BRor: "1" } : {}).map(([type, value]) =>
      fault(type, site, {
        settle(now, next) {
          if (["01", "10"].includes(now.get(one) + now.get(another)))
            [one, another].forEach((cell) => next.set(cell, value));
        },
      }),
    );
  });

/** A wire of the address decoder or the output logic, held at a value. */
const stuck = (type, site, wire, value) =>
  fault(type, site, { wire: (name) => onlyIf(name === wire, value) });
const bothStuck = (kind, site, wire) => [0, 1].map((value) => stuck(`${kind}-sa${value}`, site, wire, value));

const decoder = (cam) =>
  range(addressBits(cam)).flatMap((bit) => bothStuck("addr", `a${bit}`, `decoder a${bit}`));

const detector = (cam) => [
  ...perRow(cam, (word, site) => ["any", "all"].flatMap((gate) => bothStuck(gate, site, `${gate} ${site}`))),
  ...bothStuck("error", "", "error"),
];

/** Gates by output, as [function, inputs]. A `!` before an input inverts it. */
export function prefixGates({ words, pcl = "ripple" }) {
  if (pcl.includes("INPUT")) {
    const gates = [...pcl.matchAll(/(\w+) = (\w+)\((.*)\)/g)];
    return new Map(gates.map(([, name, kind, inputs]) => [name, [kind, inputs.split(", ")]]));
  }
  const gates = new Map([["Y0", ["BUFF", ["M0"]]]]);
  for (let k = 1; k < words; k++) {
    const span = pcl === "lookahead" && k % 4 === 0 ? 4 : 1;
    const inputs = [
      ...(k > span ? [`A${k - span}`] : []),
      ...range(span).map((line) => `!M${k - span + line}`),
    ];
    gates.set(`A${k}`, [k === 1 ? "BUFF" : "AND", inputs]);
    gates.set(`Y${k}`, ["AND", [`A${k}`, `M${k}`]]);
  }
  return gates;
}

function pcl(cam) {
  const [gates, isUsers] = [prefixGates(cam), cam.pcl?.includes("INPUT")];
  const nets = [...range(cam.words).map((k) => `M${k}`), ...gates.keys()].filter(
    (net) => isUsers || net !== `A${cam.words - 1}`,
  );
  const pins = [...gates].flatMap(([name, [kind, inputs]]) =>
    isUsers || kind === "AND" ? inputs.map((_, pin) => `${name}.${pin}`) : [],
  );
  return [
    ...nets.flatMap((net) => bothStuck("net", net, `prefix ${net}`)),
    ...pins.flatMap((pin) => bothStuck("pin", pin, `prefix ${pin}`).slice(isUsers ? 0 : 1)),
  ];
}

/** Each OR gate of the encoder with the words that feed it. */
export const encoderGates = (cam) => [
  ...range(addressBits(cam)).map((bit) => [`a${bit}`, range(cam.words).filter((word) => (word >> bit) & 1)]),
  ["v", range(cam.words)],
];

const encoder = (cam) =>
  encoderGates(cam).flatMap(([gate, words]) => [
    ...bothStuck("enc", gate, `encoder ${gate}`),
    ...words.map((word) => stuck("encin-sa0", `${gate}:w${word}`, `encoder ${gate}:w${word}`, 0)),
  ]);

const hitgen = (cam) => [
  ...perRow(cam, (word, site) => stuck("hitin-sa0", site, `hit ${site}`, 0)),
  ...bothStuck("hit", "", "hit"),
];

const delay = (cam) => [
  ...perCell(cam, (at, site) =>
    BITS.map((value) =>
      fault(`slow-path${value}`, site, {
        compare: (now, cell, key) =>
          onlyIf(
            same(cell, at) &&
              key.every((digit, bit) => bit === at[1] || digit === "m") &&
              now.get(at) === value,
            "1",
          ),
      }),
    ),
  ),
  ...perColumn(cam, (column, site) =>
    COMPARE_LINES.flatMap(([line, raising]) => [
      fault(`${line}-slow-rise`, site, stuckCompareLine(column, raising, false)),
      fault(`${line}-slow-fall`, site, {
        compare: (now, cell, key, keysBefore) =>
          onlyIf(
            cell[1] === column &&
              keysBefore.some((earlier) => earlier[column] === raising) &&
              now.get(cell) === other(raising),
            "0",
          ),
      }),
    ]),
  ),
];

export const LIBRARIES = {
  ...{ input, compare: tabled(COMPARE), tcam: tabled(TCAM), cross, valid, mask, saf, tf, cfst, cfid },
  ...{ spsf, dpsf, bridge, decoder, detector, pcl, encoder, hitgen, delay },
};

/** A fault of a .camf file: `whens` are [words, bits, value], and `rules` map "compare 1 0" to what follows the arrow. */
export function usersFaults(cam, { name, scope, whens, rules }) {
  const instance = (site, covers, neighbours = []) => {
    const ruleFor = (now, cell, kind, ...rest) =>
      covers(cell) && neighbours.every(([at, value]) => now.get(at) === value)
        ? rules[[kind, now.get(cell), ...rest].join(" ")]
        : undefined;
    return fault(name, site, {
      write: (now, cell, data) => ruleFor(now, cell, "write", data),
      read: (now, cell) => ruleFor(now, cell, "read")?.split(" "),
      compare: (now, cell, key) =>
        ({ match: "1", miss: "0", "?": "?" })[ruleFor(now, cell, "compare", key[cell[1]])],
    });
  };
  if (scope === "row") return perRow(cam, (row, site) => instance(site, ([word]) => word === row));
  if (scope === "column")
    return perColumn(cam, (column, site) => instance(site, ([, bit]) => bit === column));
  return perCell(cam, (at, site) => {
    const neighbours = whens.map(([words, bits, value]) => [[at[0] + words, at[1] + bits], value]);
    return neighbours.every(([cell]) => exists(cam, cell))
      ? instance(site, (cell) => same(cell, at), neighbours)
      : [];
  });
}
