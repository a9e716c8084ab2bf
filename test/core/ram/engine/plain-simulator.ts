/**
 * The semantics as the manual states them, the slow way: the whole array, every address in turn, a log for each
 * cell, and every position, power-up and direction tried one by one. It shares only the readers with the engine.
 */

const invert = (word) => word.map((bit) => 1 - bit);
const toNumber = (word) => word.reduce((sum, bit, index) => sum + bit * 2 ** index, 0);

/** Every way to fill `count` places from `values`. */
export function tuples(values, count) {
  return count === 0
    ? [[]]
    : tuples(values, count - 1).flatMap((rest) => values.map((value) => [...rest, value]));
}

const upTo = (count) => [...Array(count).keys()];

/** The operations of a test on the whole array, in time order. Words are arrays of bits, lowest first. */
export function operationsOf(
  test,
  { rows, cols, width, backgrounds },
  directions,
  sequence = upTo(rows * cols),
) {
  const good = [];
  const operations = [];
  const remaining = [...directions];
  let element = 0;
  for (const background of backgrounds) {
    const zero = [...background].reverse().map(Number);
    const wordOf = (digits) =>
      digits.length > 1 ? [...digits].reverse().map(Number) : digits === "0" ? zero : invert(zero);
    for (const written of test.elements) {
      if (written.kind === "delay") operations.push({ pause: true });
      const direction = written.order === "any" ? remaining.shift() : written.order;
      for (const address of written.kind === "delay"
        ? []
        : direction === "up"
          ? sequence
          : sequence.toReversed()) {
        let op = 0;
        const access = (write, word) => {
          operations.push({ element, op: op++, address, write, word });
          good[address] = word;
        };
        for (const { write, data } of written.operations ?? []) {
          access(
            write,
            data === "same"
              ? good[address]
              : data === "complement"
                ? invert(good[address])
                : wordOf(data.digits),
          );
        }
        if (written.kind !== "pattern") continue;
        const tileRow = written.pattern[Math.floor(address / cols) % written.pattern.length];
        const target = wordOf(tileRow[(address % cols) % tileRow.length]);
        if (written.action !== "fill" && good[address].join() === target.join()) continue;
        if (written.action === "bg") access(false, good[address]);
        access(true, target);
      }
      element++;
    }
  }
  return operations.map((operation) => ({ ...operation, width }));
}

function primitiveMemory(fault, layout, cells, memory, backToBack) {
  const primitives = fault.mechanism.primitives.map((primitive, index) => ({
    ...primitive,
    at: layout.cells[index].map((role) => cells[role]),
  }));
  const logs = new Map(cells.map((cell) => [cell, []]));
  const valueOf = ({ address, bit }) => memory[address][bit];
  const othersHold = ({ cells: wanted, at, actor }) =>
    wanted.every(
      ({ state }, index) => index === actor || state === undefined || state === valueOf(at[index]),
    );
  const apply = (firing) => {
    const values = firing.map(({ becomes, at }) =>
      becomes === "inverted" ? 1 - valueOf(at.at(-1)) : becomes,
    );
    firing.forEach(({ at }, index) => (memory[at.at(-1).address][at.at(-1).bit] = values[index]));
  };
  const settle = (retention) =>
    apply(
      primitives.filter(
        (primitive) => primitive.actor < 0 && primitive.retention === retention && othersHold(primitive),
      ),
    );
  const matchesLog = ({ cells: wanted, at, actor }) => {
    const { state, operations } = wanted[actor];
    const latest = logs.get(at[actor]).slice(-operations.length);
    const heldBefore = (index) => (index === 0 ? (state ?? latest[0].held) : operations[index - 1].value);
    return (
      latest.length === operations.length &&
      operations.every(
        ({ write, value }, index) =>
          latest[index].write === write &&
          latest[index].value === value &&
          latest[index].held === heldBefore(index),
      )
    );
  };
  let previous;
  settle(false);
  return (operation) => {
    const { pause, address, write, word } = operation;
    const movedOn = previous?.address !== address;
    if (
      pause ||
      (backToBack === "time" && movedOn) ||
      (backToBack === "element" && (movedOn || previous.element !== operation.element))
    ) {
      for (const cell of cells) logs.set(cell, []);
    }
    previous = operation;
    if (pause) {
      settle(true);
      return settle(false);
    }
    const here = cells.filter((cell) => cell.address === address);
    for (const cell of here)
      logs.get(cell).push({ held: valueOf(cell), write, value: write ? word[cell.bit] : valueOf(cell) });
    if (write) memory[address] = [...word];
    const returned = [...memory[address]];
    if (here.length === 0) return returned;
    const firing = primitives.filter(
      (primitive) =>
        here.includes(primitive.at[primitive.actor]) && matchesLog(primitive) && othersHold(primitive),
    );
    apply(firing);
    for (const { returns, at } of firing) if (returns !== undefined) returned[at.at(-1).bit] = returns;
    settle(false);
    return returned;
  };
}

function decoderMemory({ reaches, open, multi }, cells, memory) {
  return ({ pause, address, write, word, width }) => {
    if (pause) return undefined;
    const role = cells.findIndex((cell) => cell.address === address);
    const reached = role < 0 ? [address] : reaches[role].map((other) => cells[other].address);
    if (write) for (const other of reached) memory[other] = [...word];
    return upTo(width).map((bit) => {
      const values = reached.map((other) => memory[other][bit]);
      if (values.length <= 1) return values[0] ?? open;
      return multi === "and"
        ? Math.min(...values)
        : multi === "or"
          ? Math.max(...values)
          : memory[cells[multi].address][bit];
    });
  };
}

function stuckOpenMemory([cell], memory, latch) {
  let last = latch;
  return ({ pause, address, write, word }) => {
    if (pause) return undefined;
    if (write) return (memory[address] = [...word]);
    const returned = memory[address].with(
      cell.bit,
      address === cell.address ? last : memory[address][cell.bit],
    );
    last = returned[cell.bit];
    return returned;
  };
}

/** Powers `memory` up with the fault, and returns what performs an operation on it. */
export function faultyMemory({ fault, layout, cells, latch }, memory, backToBack) {
  const { mechanism } = fault;
  if (mechanism.kind === "primitives") return primitiveMemory(fault, layout, cells, memory, backToBack);
  return mechanism.kind === "decoder"
    ? decoderMemory(mechanism, cells, memory)
    : stuckOpenMemory(cells, memory, latch);
}

/** `cells` has {address, bit, initial} for each role; `initial` is a whole word for a decoder fault. */
export function failingReads(
  operations,
  { fault, layout, cells, latch = 0 },
  { rows, cols, width, backToBack },
) {
  const { mechanism } = fault;
  const memory = upTo(rows * cols).map(() => Array(width).fill(0));
  for (const { address, bit, initial } of cells) {
    if (mechanism.kind === "decoder") memory[address] = upTo(width).map((index) => (initial >> index) & 1);
    else memory[address][bit] = initial;
  }
  const perform = faultyMemory({ fault, layout, cells, latch }, memory, backToBack);
  return operations.flatMap((operation) => {
    const returned = perform(operation);
    const { pause, write, element, op, address, word } = operation;
    return pause || write || returned.join() === word.join()
      ? []
      : [{ element, op, address, expected: toNumber(word), read: toNumber(returned) }];
  });
}

/** Every position of a fault on the array, under the id of the instance that it belongs to. */
export function positionsById(fault, { rows, cols, width }) {
  const byId = new Map();
  const add = (id, position) => byId.set(id, [...(byId.get(id) ?? []), position]);
  const wholeWords = fault.mechanism.kind === "decoder";
  for (const layout of fault.layouts) {
    const { roles } = layout;
    for (const addresses of tuples(upTo(rows * cols), roles.length)) {
      const order = roles
        .toSorted((one, other) => addresses[roles.indexOf(one)] - addresses[roles.indexOf(other)])
        .join("<");
      const top = Math.min(...addresses.map((address) => Math.floor(address / cols)));
      const left = Math.min(...addresses.map((address) => address % cols));
      const picture = addresses
        .map((address) => `${Math.floor(address / cols) - top},${(address % cols) - left}`)
        .sort()
        .join(" ");
      const shapes = fault.places.filter(
        ({ cells }) =>
          cells
            .map(({ row, column }) => `${row},${column}`)
            .sort()
            .join(" ") === picture,
      );
      for (const bits of tuples(upTo(wholeWords ? 1 : width), roles.length)) {
        const position = {
          fault,
          layout,
          cells: addresses.map((address, role) => ({ address, bit: bits[role] })),
        };
        if (new Set(addresses).size === roles.length) {
          if (fault.places.length === 0)
            add(roles.length === 1 ? fault.id : `${fault.id} @ ${order}`, position);
          for (const { name } of shapes) add(`${fault.id} @ ${name}:${order}`, position);
        } else if (roles.length === 2 && fault.places.length === 0 && bits[0] !== bits[1]) {
          add(`${fault.id} @ ${roles[0]}=b${bits[0]},${roles[1]}=b${bits[1]}`, position);
        }
      }
    }
  }
  return byId;
}

/** The operations for every allowed choice of directions. */
export function everyRun(test, memory, sequence) {
  const count = test.elements.filter(({ order }) => order === "any").length * memory.backgrounds.length;
  return tuples(memory.any === "both" ? ["up", "down"] : [memory.any], count).map((directions) =>
    operationsOf(test, memory, directions, sequence),
  );
}

export function isAlwaysDetected(runs, position, memory) {
  const { kind } = position.fault.mechanism;
  const largest = kind === "decoder" ? 2 ** memory.width - 1 : 1;
  const values = memory.init === "any" ? upTo(largest + 1) : [Number(memory.init) * largest];
  return tuples(values, position.cells.length).every((initial) =>
    (kind === "stuck-open" ? [0, 1] : [0]).every((latch) => {
      const cells = position.cells.map((cell, role) => ({ ...cell, initial: initial[role] }));
      return runs.every(
        (operations) => failingReads(operations, { ...position, cells, latch }, memory).length > 0,
      );
    }),
  );
}
