/** Control nets, run from each valuation in turn. Expressions are JavaScript functions of the registers. */
import { after, closure, explore, sorted } from "./reference-search.ts";

function firingsOf(node, { marked, values }, net, isSchema) {
  const { kind, inputs, outputs, assignments = [], condition, labels } = node;
  const has = (place) => marked.includes(place);
  if (kind === "transform") {
    const matches = (label) =>
      inputs.every((place, index) => label[index] === "-" || label[index] === String(Number(has(place))));
    const to = outputs.filter((_, index) => matches(labels[index]));
    const from = inputs.filter((_, index) => labels.some((label) => matches(label) && label[index] === "1"));
    return to.length > 0 ? [{ from, to, values }] : [];
  }
  if (!(kind === "union" ? inputs.some(has) : inputs.every(has))) return [];
  const from = inputs.filter(has);
  if (kind === "decide" && condition && !isSchema)
    return [{ from, to: [outputs[condition.value(values) ? 0 : 1]], values }];
  if (kind === "choice" || kind === "decide") return outputs.map((place) => ({ from, to: [place], values }));
  const size = 2 ** net.width;
  const written = isSchema
    ? []
    : assignments.map(({ target, value }) => [target, ((Number(value(values)) % size) + size) % size]);
  return [{ from, to: outputs, values: { ...values, ...Object.fromEntries(written) } }];
}

function runsFrom(net, first, isSchema) {
  const next = (state) =>
    state.marked.includes(net.halt)
      ? []
      : net.nodes.flatMap((node) =>
          firingsOf(node, state, net, isSchema).map(({ from, to, values }) => {
            const left = state.marked.filter((place) => !from.includes(place));
            const isContact =
              to.some((place) => left.includes(place)) || (node.kind === "union" && from.length > 1);
            return { node, label: node, isContact, state: { marked: sorted([...left, ...to]), values } };
          }),
        );
  return explore([{ marked: [net.start], values: first }], next, JSON.stringify, 150);
}

function diverges(nodes, places) {
  const onward = new Map(nodes.map((node) => [node, new Set(closure(node.edges.map(({ to }) => to)))]));
  const isUnstable = ({ state, edges }, place) =>
    state.marked.includes(place) && edges.some(({ to }) => !to.state.marked.includes(place));
  return nodes.some((node) => {
    const component = [...onward.get(node)].filter((other) => onward.get(other).has(node));
    return (
      component.length > 0 && places.every((place) => component.some((member) => !isUnstable(member, place)))
    );
  });
}

/** `fixed` gives the first values of some registers. Undefined if no valuation is left. */
export function checkControl(net, isSchema, fixed = {}) {
  const { registers, nodes: parts, halt, assumption, requirement } = net;
  const valuations = (isSchema ? [] : registers)
    .reduce(
      (partial, name) =>
        partial.flatMap((values) =>
          Array.from({ length: 2 ** net.width }, (_, value) => ({ ...values, [name]: value })),
        ),
      [{}],
    )
    .filter(
      (values) =>
        isSchema ||
        ((assumption?.value(values) ?? true) &&
          Object.entries(fixed).every(([name, value]) => values[name] === value)),
    );
  if (valuations.length === 0) return undefined;
  const runs = valuations.map((values) => runsFrom(net, values, isSchema));
  const isEnd = ({ state }) => state.marked.includes(halt);
  const offences = {
    residueFree: (node) => isEnd(node) && node.state.marked.length > 1,
    deadlockFree: (node) => !isEnd(node) && node.edges.length === 0,
    performs: (node, first) =>
      !isSchema && requirement !== undefined && isEnd(node) && !requirement.value(node.state.values, first),
  };
  const lengths = Object.fromEntries(
    Object.entries(offences).map(([name, offends]) => {
      const depths = runs.flatMap((nodes) =>
        nodes.filter((node) => offends(node, nodes[0].state.values)).map(({ depth }) => depth),
      );
      return [name, depths.length > 0 ? Math.min(...depths) : undefined];
    }),
  );
  const observe = ({ state }) =>
    JSON.stringify(Object.fromEntries((net.observed ?? registers).map((name) => [name, state.values[name]])));
  const outcomes = runs.map((nodes) => sorted(nodes.filter(isEnd).map(observe)));
  const pairs = runs
    .flat()
    .filter((node) => !isEnd(node))
    .flatMap(({ state }) => {
      const ready = parts.filter(
        ({ kind, inputs }) => ["op", "decide"].includes(kind) && state.marked.includes(inputs[0]),
      );
      return ready.flatMap((one) => ready.filter((other) => other !== one).map((other) => [one, other]));
    });
  const writes = ({ assignments = [] }) => assignments.map(({ target }) => target);
  const uses = (node) => [
    ...writes(node),
    ...[...(node.assignments ?? []), node.condition].flatMap((part) => part?.reads ?? []),
  ];
  const places = sorted(parts.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]));
  const divergenceFree = !runs.some((nodes) => diverges(nodes, places));
  const fields = {
    residueFree: lengths.residueFree === undefined,
    deadlockFree: lengths.deadlockFree === undefined,
    divergenceFree,
    properlyTerminating: divergenceFree && lengths.deadlockFree === undefined,
    determinate: isSchema ? null : outcomes.every((own) => own.length <= 1),
    performs: isSchema || !requirement ? null : lengths.performs === undefined,
    contactFree: !runs.flat().some(({ edges }) => edges.some(({ isContact }) => isContact)),
    deviceConflicts: sorted(
      pairs.flatMap(([one, other]) => (one.device && one.device === other.device ? [one.device] : [])),
    ),
    dataRaces: sorted(
      pairs.flatMap(([one, other]) => writes(one).filter((name) => uses(other).includes(name))),
    ),
    markings: new Set(runs.flat().map(({ state }) => state.marked.join())).size,
    modules: sorted(parts.map(({ kind }) => kind).filter((kind) => kind !== "op")),
    ...(!isSchema && { initialStates: valuations.length }),
  };
  const { residueFree, properlyTerminating, determinate, performs, deviceConflicts } = fields;
  fields.holds =
    residueFree &&
    properlyTerminating &&
    determinate !== false &&
    performs !== false &&
    deviceConflicts.length === 0;
  const shows = (property, fired, first) => {
    const [start] = runs.find(([{ state }]) =>
      Object.entries(state.values).every(([name, value]) => first[name] === value),
    );
    return fired.reduce(after, [start]).some((node) => offences[property](node, start.state.values));
  };
  return { fields, lengths, shows, outcomes: !isSchema && runs.length === 1 ? outcomes[0] : undefined };
}
