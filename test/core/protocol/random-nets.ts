/** Random signal transition graphs, as data for the reference and as text. */
import { chance, pick, several, shuffled, someOf } from "./trials.ts";

function numbered(transitions) {
  const seen = {};
  return transitions.map((transition) => {
    const name = transition.signal + transition.direction;
    const key = name.replace("~", "");
    seen[key] = (seen[key] ?? -1) + 1;
    return { ...transition, label: seen[key] > 0 ? `${name}/${seen[key]}` : name };
  });
}

export function randomSignals(random) {
  const kinds = [
    "input",
    "output",
    ...several(random.below(3), () => pick(random, ["input", "output", "internal"])),
  ];
  return kinds.map((kind, index) => ({ name: "abcd"[index], kind }));
}

/** Each signal has a cycle of its own, so most are consistent. Orderings, choices, read arcs and stray arcs join them. */
function randomPetriNet(random, signals, isWild) {
  const [transitions, marking] = [[], []];
  const place = (producers, consumers, tokens) => {
    for (const { to } of producers) to.push(marking.length);
    for (const { from } of consumers) from.push(marking.length);
    marking.push(tokens);
  };
  for (const { name, kind } of signals) {
    const edges = shuffled(random, ["+", "-"]);
    const directions =
      kind === "dummy"
        ? [""]
        : pick(random, [edges, edges, edges, [...edges, ...edges], ["~"], ["", edges[0]]]);
    const own = directions.map((direction) => ({ signal: name, direction, from: [], to: [] }));
    own.forEach((transition, index) => place([own.at(index - 1)], [transition], Number(index === 0)));
    transitions.push(...own);
  }
  for (let count = 1 + random.below(signals.length + 1); count > 0; count--) {
    const [one, other, third, fourth] = shuffled(random, transitions);
    if (!other) break;
    const shape = random.below(isWild ? 10 : 8);
    if (shape < 5) {
      place([one], [other], 0);
      place([other], [one], chance(random, 15) ? 2 + random.below(2) : 1);
    } else if (shape === 5 && fourth) {
      place([one], [third], 0);
      place([other], [fourth], 0);
      place([third, fourth], [one, other], 1);
    } else if (shape === 6) {
      const read = pick(random, one.from);
      if (!other.from.includes(read) && !other.to.includes(read))
        [other.from, other.to] = [
          [...other.from, read],
          [...other.to, read],
        ];
    } else if (shape === 7) transitions.push({ ...one, from: [...one.from], to: [...one.to] });
    else if (shape === 8) place([one], someOf(random, [other]), random.below(2));
    else if (shape === 9) place([], [one], 1 + random.below(3));
  }
  if (isWild && chance(random, 8)) marking[random.below(marking.length)]++;
  return { transitions, marking };
}

/** One token, on states that each have values for the signals. */
function randomStateMachine(random, signals) {
  const [codes, transitions] = [[random.below(2 ** signals.length)], []];
  for (let count = 2 + random.below(10), last = 0; count > 0; count--) {
    const [from, index] = [
      chance(random, 70) ? last : random.below(codes.length),
      random.below(signals.length),
    ];
    const isDummy = signals[index].kind === "dummy";
    const code = isDummy ? codes[from] : codes[from] ^ (1 << index);
    const known = codes.flatMap((own, state) => (own === code ? [state] : []));
    last = known.length > 0 && chance(random, 75) ? pick(random, known) : codes.push(code) - 1;
    const direction = isDummy ? "" : chance(random, 10) ? "~" : "-+"[(code >> index) & 1];
    const signal = signals[index].name;
    if (!transitions.some((own) => own.signal === signal && own.from[0] === from && own.to[0] === last))
      transitions.push({ signal, direction, from: [from], to: [last] });
  }
  return {
    transitions,
    marking: codes.map((_, state) => Number(state === 0)),
    isStateGraph: chance(random, 50),
  };
}

function graphLines(random, { transitions, marking, isStateGraph }) {
  if (isStateGraph)
    return [
      ".state graph",
      ...transitions.map(({ signal, direction, from, to }) => `p${from} ${signal}${direction} p${to}`),
      ".marking {p0}",
    ];
  const [arcs, marks, implicit] = [[], [], new Set()];
  marking.forEach((tokens, place) => {
    const [producers, consumers] = ["to", "from"].map((side) =>
      transitions.filter((own) => own[side].includes(place)).map(({ label }) => label),
    );
    const pair = `<${producers},${consumers}>`;
    const isImplicit =
      producers.length === 1 && consumers.length === 1 && !implicit.has(pair) && chance(random, 60);
    if (isImplicit) implicit.add(pair);
    if (isImplicit) arcs.push(`${producers} ${consumers}`);
    else arcs.push(...producers.map((label) => `${label} p${place}`), [`p${place}`, ...consumers].join(" "));
    if (tokens > 0) marks.push((isImplicit ? pair : `p${place}`) + (tokens > 1 ? `=${tokens}` : ""));
  });
  return [".graph", ...shuffled(random, arcs), `.marking {${marks.join(" ")}}`];
}

/** A wild net may be unbounded, or have initial values that do not fit. */
export function randomNet(random, given = randomSignals(random), isWild = true) {
  const signals = [
    ...given,
    ...someOf(
      random,
      [
        { name: "t", kind: "dummy" },
        { name: "u", kind: "dummy" },
      ],
      20,
    ),
  ].map((signal) =>
    isWild && signal.kind !== "dummy" && chance(random, 6) ? { ...signal, initial: random.below(2) } : signal,
  );
  const shape = chance(random, 60)
    ? randomPetriNet(random, signals, isWild)
    : randomStateMachine(random, signals);
  const net = { ...shape, signals, transitions: numbered(shape.transitions) };
  const stated = signals
    .filter(({ initial }) => initial !== undefined)
    .map(({ name, initial }) => (initial ? name : `!${name}`));
  const directives = { input: ".inputs", output: ".outputs", internal: ".internal", dummy: ".dummy" };
  const lines = [
    ...signals.map(({ name, kind }) => `${directives[kind]} ${name}`),
    ...(stated.length > 0 ? [`.initial state ${stated.join(" ")}`] : []),
    ...graphLines(random, net),
    ".end\n",
  ];
  return { ...net, text: lines.join("\n") };
}

/** The places with a name and several consumers. */
export const choicePlacesOf = ({ marking, transitions }) =>
  marking
    .map((_, place) => place)
    .filter((place) => transitions.filter(({ from }) => from.includes(place)).length > 1);
