/** Random systems for `verify`: gates, components, a specification and chains, as data for the reference and as a request. */
import { randomComponent, spell } from "./random-commands.ts";
import { randomNet } from "./random-nets.ts";
import { commandOf } from "./reference-commands.ts";
import { protocolOf } from "./reference-stg.ts";
import { parseChain, settled, signalOf, verify } from "./reference-verify.ts";
import { chance, pick, several, shuffled, someOf } from "./trials.ts";

const FUNCTIONS = {
  buf: [1, (x) => x],
  not: [1, (x) => 1 - x],
  and: [2, (x, y) => x & y],
  or: [2, (x, y) => x | y],
  nand: [2, (x, y) => 1 - (x & y)],
  nor: [2, (x, y) => 1 - (x | y)],
  xor: [2, (x, y) => x ^ y],
};

export function primitive(type, output, reads) {
  const value = (values) => FUNCTIONS[type][1](...reads.map((net) => values[net]));
  return { output, value, text: `${type} (${output}, ${reads.join(", ")});` };
}

function randomGate(random, output, nets) {
  if (chance(random, 20)) {
    const [x, y] = several(2, () => pick(random, nets));
    const value = (values) => Number(values[x] + values[y] + values[output] >= 2);
    return { output, value, text: `assign ${output} = ${x} & ${y} | ${output} & (${x} | ${y});` };
  }
  const type = pick(random, ["buf", "buf", ...Object.keys(FUNCTIONS)]);
  return primitive(
    type,
    output,
    several(FUNCTIONS[type][0], () => pick(random, nets)),
  );
}

function mutex(random, nets) {
  const [isEarly, requests] = [chance(random, 50), shuffled(random, nets).slice(0, 2)];
  return [0, 1].map((side) => {
    const [output, rival] = [`g${side}`, `g${1 - side}`];
    const value = (values) =>
      values[requests[side]] &
      (values[output] | (1 - values[rival]) | (isEarly && !values[requests[1 - side]]));
    const text = `MUTEX${isEarly ? "_early" : ""} me (.r1(${requests[0]}), .g1(g0), .r2(${requests[1]}), .g2(g1));`;
    return { output, rival, value, text: side === 0 ? text : "" };
  });
}

/** A command, or a graph that may have hidden steps. A graph's signals start as `initial` says, or else decide it. */
function randomProtocol(random, name, inputs, outputs, initial) {
  for (let attempt = chance(random, 55) ? 30 : 0; attempt > 0; attempt--) {
    const signals = [
      ...inputs.map((own) => ({ name: own, kind: "input" })),
      ...outputs.map((own) => ({ name: own, kind: "output" })),
      ...someOf(random, [{ name: "h", kind: "internal" }], 30),
    ];
    const net = randomNet(random, signals, false);
    const protocol = protocolOf(net);
    const visible = [...inputs, ...outputs];
    if (!protocol || visible.some((own) => (initial[own] ?? protocol.initial[own]) !== protocol.initial[own]))
      continue;
    for (const own of visible) initial[own] = protocol.initial[own];
    return { ...protocol, file: `${name}.g`, text: net.text, hasHidden: net.signals.length > visible.length };
  }
  const tree = randomComponent(random, inputs, outputs);
  return { ...commandOf(tree), file: `${name}.tc`, text: `component ${name} = ${spell(tree)}\n` };
}

/** Two runs that part after a shared start, taken from the states that the system has. */
function randomChain(random, nodes) {
  const walk = (from, length, avoided) => {
    const edges = [];
    for (let node = from; edges.length < length; node = edges.at(-1).to) {
      const open = node.edges.filter(({ signal }) => !avoided.includes(signal));
      if (open.length === 0) break;
      edges.push(pick(random, open));
    }
    return edges;
  };
  const start = pick(random, nodes);
  const shared = walk(start, 1 + random.below(2), []);
  if (shared.length === 0) return [];
  const slow = walk(shared.at(-1).to, 1 + random.below(2), []);
  const quick = walk(
    shared.at(-1).to,
    1 + random.below(2),
    slow.map(({ signal }) => signal),
  );
  if (slow.length === 0 || quick.length === 0) return [];
  const [one, other] = [slow, quick].map((rest) => [...shared, ...rest].map(({ label }) => label));
  const free = Object.keys(start.state.values).filter(
    (net) => !net.startsWith("z") && ![...one, ...other].map(signalOf).includes(net),
  );
  const when = someOf(random, free, 15).map((net) => (start.state.values[net] ? net : `!${net}`));
  return [`chain ${one.join(" ")} > ${other.join(" ")}${when.length > 0 ? ` when ${when.join(" ")}` : ""}`];
}

export function requestOf(
  { gates, components, specification, inertial, initial, noZeroDelay },
  ports,
  chains,
) {
  const files = Object.fromEntries(components.map(({ file, text }) => [file, text]));
  const outputs = gates.map(({ output }) => output);
  const declared = [
    ...ports.filter((net) => !outputs.includes(net)).map((net) => `input ${net}`),
    ...outputs.filter((net) => ports.includes(net)).map((net) => `output ${net}`),
  ];
  if (gates.length > 0)
    files["circuit.v"] =
      `module circuit (${declared.join(", ")});\n${gates.map(({ text }) => text).join("\n")}\nendmodule\n`;
  const inputs = {
    implementation: Object.keys(files),
    spec: specification?.file ?? [],
    constraints: chains.length > 0 ? "timing.rt" : [],
  };
  if (specification) files[specification.file] = specification.text;
  files["timing.rt"] = chains.join("\n");
  const init = Object.entries(settled(gates, initial))
    .map(([net, value]) => `${net}=${value}`)
    .join();
  return {
    inputs,
    options: { init, noZeroDelay, ...(inertial.length > 0 && { inertial: inertial.join() }) },
    files,
  };
}

export function randomSystem(random) {
  const noZeroDelay = chance(random, 15);
  const [inputs, outputs, initial] = [
    ["a", ...someOf(random, ["b"])],
    ["x", ...someOf(random, ["y"], 30)],
    {},
  ];
  const specification = chance(random, 80)
    ? randomProtocol(random, "wanted", inputs, outputs, initial)
    : undefined;
  const driven = [...outputs, ...several(random.below(4), (index) => `n${index}`)];
  const components = someOf(random, driven, 20).map((net) => {
    const reads = shuffled(
      random,
      [...inputs, ...driven].filter((other) => other !== net),
    ).slice(0, 1 + random.below(2));
    return randomProtocol(random, `part_${net}`, reads, [net], initial);
  });
  const ports = [...inputs, ...driven];
  const gates = chance(random, 20) ? mutex(random, ports) : [];
  const nets = [...inputs, ...ports, ...gates.map(({ output }) => output)];
  for (const output of someOf(random, ["z0", "z1"], 25)) {
    const gate = primitive("not", output, [pick(random, nets)]);
    gates.push({
      ...gate,
      isInstant: !noZeroDelay,
      text: `// This inverter should have a short delay\n${gate.text}`,
    });
    nets.push(output, output);
  }
  for (const net of driven.filter((own) => !components.some((member) => member.outputs.includes(own))))
    gates.push(
      randomGate(
        random,
        net,
        nets.filter((other) => other !== net),
      ),
    );
  // Without a specification, an input exists only if something reads it.
  if (!specification) for (const net of inputs) gates.push(primitive("buf", `seen_${net}`, [net]));
  for (const net of [...nets, ...gates.map(({ output }) => output)])
    initial[net] ??= Number(chance(random, 15));
  const inertial = someOf(
    random,
    gates.filter(({ isInstant }) => !isInstant),
    10,
  ).map(({ output }) => output);
  const system = {
    gates: shuffled(random, gates),
    components,
    specification,
    inertial,
    initial,
    noZeroDelay,
    chains: [],
  };
  const { nodes } = verify(system);
  const chains = several(random.below(4), () => randomChain(random, nodes)).flat();
  return { ...system, chains: chains.map(parseChain), request: requestOf(system, ports, chains) };
}

export const showRequest = ({ files, options }) =>
  JSON.stringify(options) +
  Object.entries(files)
    .map(([name, text]) => `\n--- ${name}\n${text}`)
    .join("");
