/** Networks by trying every state of every part. */
export const upTo = (count) => [...Array(count).keys()];

/** Its parts are its links and then its nodes. About half have one-way links. */
export function randomNetwork(random, terminalCount = 2) {
  const [nodes, isMixed] = [Math.max(terminalCount, 3 + random.below(4)), random.below(2)];
  const chance = () => [0.5, 0.9, 0.25, 0.75, 0.99, 1][random.below(6)];
  const links = upTo(3 + random.below(7)).map(() => ({
    from: random.below(nodes),
    to: random.below(nodes),
    isOneWay: isMixed && random.below(2),
  }));
  const chances = [...links.map(chance), ...upTo(nodes).map(() => (random.below(2) ? 1 : chance()))];
  const terminals = random.shuffle(upTo(nodes)).slice(0, terminalCount);
  const text = [
    ...upTo(nodes).map((node) => `node n${node} ${chances[links.length + node]}`),
    ...links.map(
      ({ from, to, isOneWay }, link) => `n${from} ${isOneWay ? "->" : ""} n${to} ${chances[link]}`,
    ),
  ].join("\n");
  const names = [...links.map((_, link) => `e${link + 1}`), ...upTo(nodes).map((node) => `n${node}`)];
  const works = (isUp) => {
    const reached = new Set([terminals[0]].filter((node) => isUp(links.length + node)));
    for (const node of reached)
      links.forEach(({ from, to, isOneWay }, link) => {
        const other = from === node ? to : to === node && !isOneWay ? from : -1;
        if (other >= 0 && isUp(link) && isUp(links.length + other)) reached.add(other);
      });
    return terminals.every((node) => reached.has(node));
  };
  const flags =
    terminalCount === 2
      ? { source: `n${terminals[0]}`, target: `n${terminals[1]}` }
      : { terminals: terminals.map((node) => `n${node}`).join() };
  return {
    links,
    chances,
    terminals,
    names,
    works,
    flags,
    inputs: { network: { name: "random.edges", text } },
  };
}

export function reliabilityOf({ works, chances }, states = []) {
  if (states.length === chances.length) return Number(works((part) => states[part]));
  const up = chances[states.length];
  const [ifUp, ifDown] = [up, 1 - up].map(
    (weight, side) => weight && weight * reliabilityOf({ works, chances }, [...states, side === 0]),
  );
  return ifUp + ifDown;
}

/** Among the `candidates`; the other parts are up. Each set is its names joined. */
export function minimalSetsOf({ works, names }, kind, candidates) {
  const has = (mask, part) => (mask >> candidates.indexOf(part)) & 1;
  const qualifies = (mask) =>
    kind === "paths"
      ? works((part) => !candidates.includes(part) || has(mask, part))
      : !works((part) => !candidates.includes(part) || !has(mask, part));
  return upTo(2 ** candidates.length)
    .filter(
      (mask) =>
        qualifies(mask) && candidates.every((part, bit) => !has(mask, part) || !qualifies(mask ^ (1 << bit))),
    )
    .map((mask) => candidates.filter((part) => has(mask, part)).map((part) => names[part]));
}

export function gridOf(side, random) {
  const links = upTo(side * side).flatMap((node) => [
    ...((node + 1) % side ? [`${node} ${node + 1}`] : []),
    ...(node + side < side * side ? [`${node} ${node + side}`] : []),
  ]);
  const text = random
    .shuffle(upTo(links.length))
    .map((link) => links[link])
    .join("\n");
  return [{ network: { name: "grid.edges", text } }, { source: "0", target: String(side * side - 1) }];
}
