/** The static CMOS form of a cell's function, and what an open transistor does to it. */

/** Negations pushed to the literals, which are `{ name, isNegated }`. */
function pushed(tree, isNegated) {
  if (typeof tree === "string") return { name: tree, isNegated };
  const { op, operands } = tree;
  if (op === "!") return pushed(operands[0], !isNegated);
  if (op !== "^")
    return {
      isSeries: (op === "&") !== isNegated,
      parts: operands.map((operand) => pushed(operand, isNegated)),
    };
  const [left, right] = [
    operands.length > 2 ? { op, operands: operands.slice(0, -1) } : operands[0],
    operands.at(-1),
  ];
  const product = (negatesLeft) => ({
    isSeries: true,
    parts: [pushed(left, negatesLeft), pushed(right, negatesLeft === isNegated)],
  });
  return { isSeries: false, parts: [product(false), product(true)] };
}

const literalsOf = (network) => network.parts?.flatMap(literalsOf) ?? [network];

/** Each stage drives a signal. A negated literal reads the signal "!PIN". */
function stagesOf(tree, pins) {
  const [inverse, plain] = [pushed(tree, true), pushed(tree, false)];
  const negated = (network) =>
    pins.filter((pin) => literalsOf(network).some(({ name, isNegated }) => isNegated && name === pin));
  if (negated(inverse).length > 0 && negated(plain).length === 0)
    return [
      { drives: "inner", network: plain },
      { drives: "out", network: { name: "inner" } },
    ];
  return [
    ...negated(inverse).map((name) => ({ drives: `!${name}`, network: { name } })),
    { drives: "out", network: inverse },
  ];
}

export function openTransistors(tree, pins) {
  return stagesOf(tree, pins)
    .flatMap(({ network }) => literalsOf(network))
    .flatMap((_, index) => [`n${index + 1}`, `p${index + 1}`]);
}

function settle(stages, pins, open, earlier) {
  const signals = { ...pins };
  const literals = stages.flatMap(({ network }) => literalsOf(network));
  const conducts = (network, side) => {
    if (network.parts)
      return network.parts[network.isSeries === (side === "n") ? "every" : "some"]((part) =>
        conducts(part, side),
      );
    return (
      open !== `${side}${literals.indexOf(network) + 1}` &&
      signals[`${network.isNegated ? "!" : ""}${network.name}`] === Number(side === "n")
    );
  };
  for (const { drives, network } of stages)
    signals[drives] = conducts(network, "n") ? 0 : conducts(network, "p") ? 1 : earlier[drives];
  return signals;
}

/** The value to which the output is forced, if it is. */
export function staleOutput(tree, pins, transistor, before, now) {
  if ([before, now].some((values) => Object.values(values).includes("X"))) return undefined;
  const stages = stagesOf(tree, pins);
  const { out } = settle(stages, now, transistor, settle(stages, before));
  return out === settle(stages, now).out ? undefined : out;
}
