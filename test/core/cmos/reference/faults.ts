/** Fault classes, defect tables and shortest sequences, by search of the whole product. */
import { extract, neighbours, Simulator } from "./charge.ts";
import { networkOf, words } from "./network.ts";

export function faultIds(cell, kinds) {
  const { nodes, keys } = networkOf(cell);
  const stuck = (kind, nets) => nets.flatMap((net) => [`${kind}:${net}:0`, `${kind}:${net}:1`]);
  const nets = [...cell.inputs, ...nodes];
  const ids = {
    input: stuck("input", cell.inputs),
    node: stuck("node", nodes),
    key: stuck("key", keys),
    open: cell.transistors.map(({ name }) => `open:${name}`),
    on: cell.transistors.map(({ name }) => `on:${name}`),
    bridge: nets.flatMap((one) =>
      nets.filter((other) => one < other).map((other) => `bridge:${one}:${other}`),
    ),
  };
  return kinds.flatMap((kind) => ids[kind]).sort();
}

const shows = (good, bad, pairs) => good.outputs.some((value, at) => pairs.includes(value + bad.outputs[at]));
const detects = ([good, bad]) => bad.fight === "0" && shows(good, bad, ["01", "10"]);
const leaks = ([good, bad]) => bad.fight === "1" && good.fight === "0";
const blurs = ([good, bad]) => shows(good, bad, ["0X", "1X"]);

export class Bench {
  constructor(cell) {
    this.cell = cell;
    this.good = new Simulator(networkOf(cell));
    this.vectors = words(cell.inputs.length);
    this.isSequential = extract(this.good.network).kind === "sequential";
  }

  allowedAfter(vector) {
    return this.isSequential && vector !== undefined ? neighbours(vector) : this.vectors;
  }

  faulty(id) {
    return new Simulator(networkOf(this.cell, [id]));
  }

  /** The pairs of good and faulty steps first reached by one vector, by two, and so on. */
  layers(bad, isRobust) {
    const seen = new Set();
    const isNew = ([one, other]) => seen.size < seen.add(`${one.id} ${other.id}`).size;
    const layers = [[[this.good.start, bad.start]]];
    while (layers.at(-1).length > 0) {
      const next = layers
        .at(-1)
        .flatMap(([one, other]) =>
          this.allowedAfter(one.vector).map((vector) => [
            this.good.apply(one, vector, isRobust),
            bad.apply(other, vector, isRobust),
          ]),
        );
      layers.push(next.filter(isNew));
    }
    return layers.slice(1);
  }

  table(id) {
    const bad = this.faulty(id);
    const after = (vectors, isRobust) => [this.good, bad].map((one) => one.run(vectors, isRobust).at(-1));
    const layers = this.layers(bad, false);
    const length = layers.findIndex((layer) => layer.some(detects)) + 1 || null;
    const unclean = layers.flat().some(leaks)
      ? "iddq"
      : layers.flat().some(blurs)
        ? "potential"
        : "undetectable";
    const staticTests = this.vectors.filter((vector) => detects(after([vector])));
    const pairs = this.vectors
      .flatMap((first) => this.allowedAfter(first).map((second) => [first, second]))
      .filter((pair) => !staticTests.includes(pair[1]) && detects(after(pair)));
    const robust = pairs.filter((pair) => detects(after(pair, true)));
    return {
      class: length === null ? unclean : length === 1 ? "static" : "dynamic",
      length,
      staticTests,
      iddqTests: this.vectors.filter((vector) => leaks(after([vector]))),
      pairs: pairs.length,
      robustPairs: robust.length,
      pairTests: pairs.map((pair) => pair.join(">")),
      robustTests: robust.map((pair) => pair.join(">")),
    };
  }

  isDetectable(id, isRobust) {
    return this.layers(this.faulty(id), isRobust).flat().some(detects);
  }

  detectedAt(id, vectors, isRobust) {
    const bad = this.faulty(id).run(vectors, isRobust);
    return this.good.run(vectors, isRobust).findIndex((good, at) => detects([good, bad[at]])) + 1 || null;
  }

  /** The length of a shortest sequence that detects them all, or null if no sequence does. */
  shortest(ids, isRobust) {
    const faulty = ids.map((id) => this.faulty(id));
    const seen = new Set();
    let layer = [{ good: this.good.start, left: faulty.map((bad) => bad.start) }];
    for (let length = 0; layer.length > 0; length++) {
      if (layer.some(({ left }) => left.every((step) => !step))) return length;
      layer = layer
        .flatMap((state) =>
          this.allowedAfter(state.good.vector).map((vector) => {
            const good = this.good.apply(state.good, vector, isRobust);
            const steps = state.left.map((step, at) => step && faulty[at].apply(step, vector, isRobust));
            return { good, left: steps.map((step) => (step && !detects([good, step]) ? step : undefined)) };
          }),
        )
        .filter(
          ({ good, left }) => seen.size < seen.add([good, ...left].map((step) => step?.id).join()).size,
        );
    }
    return null;
  }
}

export function faults(cell, kinds) {
  const bench = new Bench(cell);
  const ids = faultIds(cell, kinds);
  const tables = Object.fromEntries(ids.map((id) => [id, bench.table(id)]));
  const undetected = ids.filter((id) => tables[id].length === null);
  const classes = { static: 0, dynamic: 0, iddq: 0, potential: 0, undetectable: 0 };
  for (const id of ids) classes[tables[id].class]++;
  return {
    faults: tables,
    total: ids.length,
    detected: ids.length - undetected.length,
    undetected,
    classes,
    noRobustTest: ids.filter((id) => tables[id].length === 2 && tables[id].robustPairs === 0),
  };
}
