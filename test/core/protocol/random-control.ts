/** Random control nets: blocks within blocks, some of them ill-matched, as data for the reference and as text. */
import { chance, pick, several, shuffled, someOf } from "./trials.ts";

function randomExpression(random, registers) {
  const [x, y] = several(2, () => pick(random, registers));
  const [text, value, reads] = pick(random, [
    [`${x} + ${y}`, (values) => values[x] + values[y], [x, y]],
    [`${x} - 1`, (values) => values[x] - 1, [x]],
    [`${x} > ${y}`, (values) => values[x] > values[y], [x, y]],
    [`${x} ^ ${y} * 3`, (values) => values[x] ^ (values[y] * 3), [x, y]],
    [`${x} ? ~${y} : 2 ** 1`, (values) => (values[x] ? ~values[y] : 2), [x, y]],
    [`(${x} - 2) / 2 || ${y}`, (values) => Math.trunc((values[x] - 2) / 2) || values[y], [x, y]],
    [x, (values) => values[x], [x]],
    ["1", () => 1, []],
  ]);
  return { text, value, reads };
}

function lineOf({ kind, inputs, outputs, labels, device, assignments = [], condition }) {
  const detail = condition?.text ?? assignments.map(({ target, text }) => `${target} = ${text}`).join(", ");
  const targets = outputs.map((place, index) => (labels ? `${place}=${labels[index]}` : place));
  return [
    kind,
    ...inputs,
    "->",
    ...targets,
    ...(device ? ["on", device] : []),
    ...(detail ? [":", detail] : []),
  ].join(" ");
}

/** A buildable net has no choices and no transforms, and its blocks match. */
export function randomControlNet(random, isBuildable = false) {
  const [registers, nodes] = [["A", "B", "C"].slice(0, 2 + random.below(2)), []];
  const width = registers.length === 2 ? 1 + random.below(2) : 1;
  let places = 0;
  const fresh = () => `p${++places}`;
  const add = (kind, inputs, count, more) =>
    nodes[nodes.push({ kind, inputs, outputs: several(count, fresh), ...more }) - 1].outputs;
  const test = () =>
    isBuildable || chance(random, 80) ? { condition: randomExpression(random, registers) } : {};
  const block = (from, depth) => {
    const shape = depth === 0 ? 0 : random.below(isBuildable ? 7 : 9);
    const inner = (place) => block(place, depth - 1);
    if (shape === 0) {
      const assignments = someOf(random, registers, 40).map((target) => ({
        target,
        ...randomExpression(random, registers),
      }));
      return add("op", [from], 1, { assignments, device: pick(random, [undefined, "left", "right"]) })[0];
    }
    if (shape <= 2) return inner(inner(from));
    if (shape === 6) {
      const union = { kind: "union", inputs: [from], outputs: [fresh()] };
      const [again, done] = add("decide", [inner(union.outputs[0])], 2, test());
      nodes.push({ ...union, inputs: [from, again] });
      return done;
    }
    const opening = { 3: "fork", 4: "fork", 5: "decide", 7: "choice", 8: "fork" }[shape];
    const ends = add(
      opening,
      [from],
      opening === "decide" || chance(random, 85) ? 2 : 3,
      opening === "decide" ? test() : {},
    ).map(inner);
    if (shape === 8) {
      const labels = several(2, () =>
        shuffled(
          random,
          ends.map((_, index) => (index === 0 ? "1" : pick(random, ["0", "1", "-"]))),
        ).join(""),
      );
      return add("union", add("transform", ends, 2, { labels }), 1)[0];
    }
    return add((opening === "fork") === (isBuildable || chance(random, 85)) ? "join" : "union", ends, 1)[0];
  };
  const halt = block("p0", 2 + random.below(2));
  const [x, y] = several(2, () => pick(random, registers));
  const net = {
    registers,
    width,
    nodes: shuffled(random, nodes),
    start: "p0",
    halt,
    assumption: chance(random, 25) && !isBuildable ? randomExpression(random, registers) : undefined,
    requirement:
      chance(random, 50) && !isBuildable
        ? { text: `${x} >= old(${y})`, value: (values, first) => values[x] >= first[y] }
        : undefined,
    observed: chance(random, 40) && !isBuildable ? [y] : undefined,
  };
  const lines = [
    `reg ${registers.join(" ")} : ${width}\nstart p0\nhalt ${halt}`,
    ...net.nodes.map(lineOf),
    net.assumption && `assume ${net.assumption.text}`,
    net.requirement && `ensure ${net.requirement.text}`,
    net.observed && `observe ${net.observed}`,
  ];
  return { ...net, text: lines.filter(Boolean).join("\n") };
}
