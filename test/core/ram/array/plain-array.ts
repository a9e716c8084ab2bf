/**
 * Tests on a laid-out array as the manual states them, the slow way: every block, every cell, every position, every
 * content and every direction in turn. It shares only the readers of notation with the product.
 */
import { readFaults } from "../../../../core/ram/faults/reader.ts";
import { readNeighbourhood } from "../../../../core/ram/faults/neighbourhood.ts";
import { readMarchTest } from "../../../../core/ram/march/reader.ts";
import { faultyMemory, tuples } from "../engine/plain-simulator.ts";

export const upTo = (count) => [...Array(count).keys()];
const xor = (one, other) => one.map((bit, index) => bit ^ other[index]);
const tileBit = (tile, row, column) => Number(tile[row % tile.length][column % tile[0].length]);

/** The text of a memory design. */
export function designText({ rows, cols, rowmap, colmap, invert, fold }) {
  const lines = [
    rowmap && `rowmap ${rowmap.join(" ")}`,
    colmap && `colmap ${colmap.join(" ")}`,
    invert && `invert ${invert}`,
  ];
  return (
    [`rows ${rows}`, `cols ${cols}`, ...lines, fold && `col[0] = a0 ^ a${Math.log2(cols)}`]
      .filter(Boolean)
      .join("\n") + "\n"
  );
}

function chipOf({ rows, cols, rowmap = [0], colmap = [0], invert = "0", fold }) {
  const along = (map, place) => place - (place % map.length) + map[place % map.length];
  const physical = upTo(rows * cols).map((address) => {
    const [row, column] = [Math.floor(address / cols), address % cols];
    const mapped = along(colmap, column);
    return along(rowmap, row) * cols + (fold ? mapped - (mapped % 2) + ((column + row) % 2) : mapped);
  });
  const inverted = physical.map((cell) => tileBit(invert.split("/"), Math.floor(cell / cols), cell % cols));
  return { physical, inverted, logical: upTo(rows * cols).map((cell) => physical.indexOf(cell)) };
}

function blocksOf({ rows, cols, blocks }) {
  const rectangles = (height, width, down, across, frameRows = rows, frameCols = cols) =>
    upTo(Math.ceil(frameRows / down)).flatMap((row) =>
      upTo(Math.ceil(frameCols / across)).map((column) => ({
        width,
        cells: upTo(height * width).map(
          (index) =>
            ((row * down + Math.floor(index / width)) % frameRows) * frameCols +
            ((column * across + (index % width)) % frameCols),
        ),
      })),
    );
  if (!blocks) return rectangles(rows, cols, rows, cols);
  if (blocks === "lines") return [...rectangles(1, cols, 1, cols), ...rectangles(rows, 1, rows, 1)];
  const numbers = blocks.split(/[x/]/).map(Number);
  return numbers.length === 4
    ? rectangles(...numbers)
    : rectangles(1, numbers[0], 1, numbers[1], 1, rows * cols);
}

function walkOf(sequence, count, width) {
  const strided = (step) => upTo(count).sort((one, other) => (one % step) - (other % step) || one - other);
  if (sequence?.kind === "gray") return upTo(count).map((index) => index ^ (index >> 1));
  if (sequence?.kind === "complement")
    return upTo(count)
      .flatMap((index) => [index, count - 1 - index])
      .slice(0, count);
  return strided(sequence?.kind === "colmajor" ? width : (sequence?.step ?? 1));
}

function signatureOf(words, text) {
  const modulus = text
    .split("+")
    .reduce((sum, term) => sum + 2 ** (term === "1" ? 0 : Number(term.slice(2) || 1)), 0);
  return words.reduce((sum, word) => {
    let rest = (sum << 1) ^ word.reduce((value, bit, place) => value | (bit << place), 0);
    while (Math.clz32(rest) <= Math.clz32(modulus))
      rest ^= modulus << (Math.clz32(modulus) - Math.clz32(rest));
    return rest;
  }, 0);
}

function weightTest(height, width, { fill, flip }) {
  const procedure = (i, j, v) => {
    const span = (place, side) =>
      place === 0
        ? side
        : upTo(side + 1).findLast((power) => power > 0 && !(power & (power - 1)) && place % power === 0);
    const [p, q] = [span(i, height), span(j, width)];
    const cell = (f1, f2) => {
      const [fi, fj] = p >= q ? [f1, f2] : [f2, f1];
      return (
        ((i - p / 2 + ((p / 2 + fi) % p) + height) % height) * width +
        ((j - q / 2 + ((q / 2 + fj) % q) + width) % width)
      );
    };
    const [outer, inner] = [upTo(Math.max(p, q)).reverse(), upTo(Math.min(p, q)).reverse()];
    const sweep = (w, u) =>
      outer.forEach((f1) => inner.forEach((f2) => flip(cell(f1, f2), f2 <= w ? 1 - u : u)));
    for (const w of inner) {
      sweep(w, v);
      sweep(w, 1 - v);
      for (const f1 of outer) flip(cell(f1, w), 1 - v);
    }
    sweep(-1, v);
  };
  const descending = upTo(height * width).reverse();
  const evens = descending
    .map((cell) => [Math.floor(cell / width), cell % width])
    .filter(([i, j]) => i % 2 === 0 && j % 2 === 0 && i + j > 0);
  for (const v of [0, 1]) {
    for (const cell of descending) fill(cell, 1 - v);
    for (const [i, j] of v === 0 ? [[0, 0], ...evens] : evens) procedure(i, j, v);
  }
}

/** Runs the test through `perform`, which takes logical addresses and data. Returns "detected", "aliased" or "escapes". */
export function play(text, setup, directions, initial, perform) {
  const { width = 1, descramble, feedback, signature, observe, wordBackgrounds } = setup;
  const chip = chipOf(setup);
  const { elements } = readMarchTest({ name: "test", text }, () => {});
  const solid = (bit) => Array(width).fill(bit);
  const backgrounds = wordBackgrounds?.split(",").map((word) => [...word].reverse().map(Number)) ?? [
    solid(0),
  ];
  const written = initial.map((word) => [...word]);
  let [verdict, turn] = ["escapes", 0];
  for (const { cells, width: blockWidth } of blocksOf(setup)) {
    const [count, remaining] = [cells.length, [...directions]];
    const access = (index, write, word) => {
      const address = descramble ? chip.logical[cells[index]] : cells[index];
      const flip = solid(descramble ? chip.inverted[address] : 0);
      if (write) written[address] = xor(word, flip);
      const returned = perform({ element: turn, address, write, word: word && xor(word, flip), width });
      if (write) return word;
      if (
        (word && xor(returned, flip).join() !== word.join()) ||
        (observe === "parity" && returned.join() !== written[address].join())
      )
        verdict = "detected";
      return xor(returned, flip);
    };
    const [read, write] = [
      (index, expected) => access(index, false, expected),
      (index, word) => access(index, true, word),
    ];
    let [good, copy, kept] = [[], [], []];
    for (const zero of backgrounds)
      for (const element of elements) {
        const { kind, action, pattern, order } = element;
        const wordOf = (bit) => xor(zero, solid(Number(bit)));
        const walk = walkOf(element.sequence, count, blockWidth);
        turn++;
        if (kind === "delay") perform({ pause: true });
        if (kind === "save") good = [...(copy = upTo(count).map((index) => read(index)))];
        if (kind === "invert")
          for (const index of upTo(count))
            [good[index]] = [
              good[index] && xor(good[index], solid(1)),
              write(index, xor(read(index), solid(1))),
            ];
        if (kind === "sig" && observe !== "parity") kept = upTo(count).map((index) => read(index));
        if (kind === "check" && observe !== "parity") {
          const found = upTo(count).map((index) => read(index));
          const isSeen = !signature || signatureOf(found, signature) !== signatureOf(kept, signature);
          if (found.join() !== kept.join() && verdict !== "detected")
            verdict = isSeen ? "detected" : "aliased";
        }
        if (kind === "rowcol")
          weightTest(count / blockWidth, blockWidth, {
            fill: (index, bit) => write(index, wordOf(bit)),
            flip: (index, bit) => [read(index, wordOf(bit)), write(index, wordOf(1 - bit))],
          });
        if (kind === "trc" || kind === "lfsr") {
          const at = (index) => (kind === "trc" && order === "down" ? count - 1 - index : index);
          const undoes = kind === "lfsr" && order === "down";
          let carried;
          for (const shift of upTo(element.shifts ?? 2 * count)) {
            if (shift === 0 || feedback === "reread") carried = read(at(undoes ? 0 : count - 1));
            if (undoes) {
              const [second] = upTo(count - 1).map((index) => write(index, read(index + 1)));
              write(count - 1, xor(carried, second));
              carried = second;
              continue;
            }
            for (const index of upTo(count - 1)) {
              const value = read(at(index));
              write(at(index), index > 0 ? carried : xor(carried, kind === "trc" ? solid(1) : value));
              carried = value;
            }
            write(at(count - 1), carried);
          }
        }
        if (kind !== "march" && kind !== "pattern") continue;
        for (const index of (order === "any" ? remaining.shift() : order) === "up"
          ? walk
          : walk.toReversed()) {
          for (const { write: isWrite, data } of element.operations ?? []) {
            const word =
              data === "same"
                ? good[index]
                : data === "complement"
                  ? xor(good[index], solid(1))
                  : wordOf(data.digits);
            access(index, isWrite, (good[index] = word));
          }
          if (!pattern) continue;
          const bit = Array.isArray(pattern)
            ? tileBit(pattern, Math.floor(index / blockWidth), index % blockWidth)
            : pattern.at(index % pattern.period);
          const target = action === "xor" ? xor(copy[index], solid(bit)) : wordOf(bit);
          if ((action === "bg" || action === "set") && good[index].join() === target.join()) continue;
          if (action === "bg" || action === "xor") read(index, good[index]);
          write(index, (good[index] = target));
        }
      }
  }
  return verdict;
}

function weightMemory({ value, inRow, inColumn }, victim, memory, { cols }, { physical }) {
  const [row, column] = [Math.floor(physical[victim] / cols), physical[victim] % cols];
  const onesWhere = (holds) =>
    memory.filter(([bit], address) => bit && address !== victim && holds(physical[address])).length;
  const settle = () => {
    const isInState =
      onesWhere((cell) => Math.floor(cell / cols) === row) === inRow &&
      onesWhere((cell) => cell % cols === column) === inColumn;
    if (isInState && memory[victim][0] === value) memory[victim] = [1 - value];
  };
  settle();
  return ({ pause, address, write, word }) => {
    if (write) memory[address] = [...word];
    const returned = pause ? undefined : [...memory[address]];
    settle();
    return returned;
  };
}

/** One run from logical contents. Also "impossible". */
export function runOnce(text, setup, position, initial, directions, latch) {
  const { mechanism } = position.fault;
  const chip = chipOf(setup);
  const flipOf = (address) => initial[0].map(() => chip.inverted[address]);
  const memory = initial.map((word, address) => xor(word, flipOf(address)));
  const before = memory.join();
  const perform =
    mechanism.kind === "weight"
      ? weightMemory(mechanism, position.cells[0].address, memory, setup, chip)
      : faultyMemory({ ...position, latch }, memory, setup.backToBack ?? "element");
  if (/^\W*(save|sig)/.test(text) && memory.join() !== before) return "impossible";
  return play(text, setup, directions, initial, (operation) => {
    if (operation.pause) return perform(operation);
    const flip = flipOf(operation.address);
    return xor(perform({ ...operation, word: operation.word && xor(operation.word, flip) }), flip);
  });
}

/** Every position of a fault, with the id of its instance and what counting by position appends. */
function positionsOf(fault, setup) {
  const { rows, cols, width = 1, descramble } = setup;
  const { physical } = chipOf(setup);
  const isWord = fault.mechanism.kind === "decoder";
  return fault.layouts.flatMap((layout) =>
    tuples(upTo(rows * cols), layout.roles.length).flatMap((addresses) => {
      const cells = addresses.map((address) => physical[address]);
      const [down, across] = [cells.map((cell) => Math.floor(cell / cols)), cells.map((cell) => cell % cols)];
      const span = (places) => Math.max(...places) - Math.min(...places) + 1;
      const orderBy = (places) =>
        layout.roles.toSorted(
          (one, other) => places[layout.roles.indexOf(one)] - places[layout.roles.indexOf(other)],
        );
      const picture = upTo(cells.length)
        .sort((one, other) => cells[one] - cells[other])
        .map((role) => ({
          row: down[role] - Math.min(...down),
          column: across[role] - Math.min(...across),
          role: layout.roles[role],
        }));
      const suffixesAt = (place) => {
        if (place.kind === "shape") {
          const fits = place.cells.every(
            ({ row, column, role }, index) =>
              row === picture[index].row &&
              column === picture[index].column &&
              (role ?? picture[index].role) === picture[index].role,
          );
          return fits ? [place.isNeighbourhood ? "" : ` @ ${place.name}:${orderBy(cells).join("<")}`] : [];
        }
        const { window } = place;
        if (!window)
          return [cells.length === 1 ? "" : ` @ ${orderBy(descramble ? cells : addresses).join("<")}`];
        const fixed = place.order ?? layout.fixedOrder;
        const isNear = {
          array: true,
          addresses: span(cells) <= window.count,
          rectangle: span(down) <= window.rows && span(across) <= window.cols,
          lines: span(down) === 1 || span(across) === 1,
        }[window.kind];
        return isNear &&
          orderBy(cells)
            .filter((role) => fixed.includes(role))
            .join() === fixed.join()
          ? [""]
          : [];
      };
      const isApart = new Set(addresses).size === addresses.length;
      return tuples(upTo(isWord ? 1 : width), cells.length).flatMap((bits) => {
        const isInWord = cells.length === 2 && fault.places.length === 0 && !isWord && bits[0] !== bits[1];
        const suffixes = isApart
          ? (fault.places.length > 0 ? fault.places : [{}]).flatMap(suffixesAt)
          : isInWord
            ? [` @ ${layout.roles[0]}=b${bits[0]},${layout.roles[1]}=b${bits[1]}`]
            : [];
        const at = ` at ${addresses.map((address, role) => (width > 1 && !isWord ? `${address}.${bits[role]}` : address)).join()}`;
        return suffixes.map((suffix) => ({
          id: fault.id + suffix,
          at,
          fault,
          layout,
          cells: addresses.map((address, role) => ({ address, bit: bits[role] })),
        }));
      });
    }),
  );
}

export function contentsFrom(pattern, { rows, cols, width = 1 }) {
  return upTo(rows * cols).map((address) =>
    Array(width).fill(tileBit(pattern.split("/"), Math.floor(address / cols), address % cols)),
  );
}

/** `isLocal` says that only the contents of a fault's own words can matter. */
export function plainCoverage(text, faults, setup, isLocal) {
  const { rows, cols, width = 1, each = "", init = "any", wordBackgrounds = "" } = setup;
  const context = { size: { rows, cols }, neighbourhood: readNeighbourhood(setup.neighbourhood) };
  const free = (text.split("any").length - 1) * wordBackgrounds.split(",").length;
  const verdicts = new Map();
  const RANK = ["impossible", "detected", "aliased", "escapes"];
  for (const position of readFaults({ name: "faults", text: faults }, () => {}, context).flatMap((fault) =>
    positionsOf(fault, setup),
  )) {
    const varied =
      isLocal && !each.includes("content")
        ? [...new Set(position.cells.map(({ address }) => address))]
        : upTo(rows * cols);
    const every = () =>
      tuples(tuples([0, 1], width), varied.length).map((words) =>
        upTo(rows * cols).map((address) => words[varied.indexOf(address)] ?? Array(width).fill(0)),
      );
    for (const initial of init === "any" ? every() : [contentsFrom(init, setup)]) {
      const from = ` from ${initial.map((word) => word.toReversed().join("")).join(width > 1 ? "," : "")}`;
      const id =
        position.id +
        (each.includes("position") || position.fault.isByPosition ? position.at : "") +
        (each.includes("content") ? from : "");
      for (const directions of tuples(["up", "down"], free))
        for (const latch of position.fault.mechanism.kind === "stuck-open" ? [0, 1] : [0])
          if (verdicts.get(id) !== 3)
            verdicts.set(
              id,
              Math.max(
                verdicts.get(id) ?? 0,
                RANK.indexOf(runOnce(text, setup, position, initial, directions, latch)),
              ),
            );
    }
  }
  const idsWith = (...ranks) => [...verdicts].filter(([, rank]) => ranks.includes(rank)).map(([id]) => id);
  return {
    total: idsWith(1, 2, 3).length,
    undetected: idsWith(2, 3).sort(),
    aliased: setup.signature && idsWith(2).length,
  };
}
