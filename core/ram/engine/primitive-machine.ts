/**
 * Fault primitives at work. Above the contents, a state has one bit for each proper prefix of each
 * primitive's operations, set while the latest operations on its cell match that prefix (shift-and matching).
 */
import type { Layout, Primitive } from "../faults/model.ts";
import { Machine } from "./machine.ts";
import { BREAK, cellsOf, dataOf, kindOf, PAUSE, READ, WRITE } from "./symbols.ts";

/** Told of each primitive that a step sensitises. Only a replay has one. */
export interface Observer {
  fired(primitive: number, contents: number): void;
  /** Its operations took place, but another cell was not in its state. */
  missed(primitive: number, contents: number): void;
}

/** A primitive bound to cells. */
interface Rule {
  index: number;
  actor: number;
  victim: number;
  conditionMask: number;
  conditionValue: number;
  /** The victim becomes (its value before any primitive & keep) ^ toggle. */
  keep: number;
  toggle: number;
  /** The victim's bit as the read returns it, or -1. */
  returns: number;
  /** For each entry of a cell's log, the places in the sequence where it may stand. */
  accepts: Int32Array;
  prefixShift: number;
  prefixMask: number;
}

/** An entry of a cell's log: the value held before, plus 0 for a read, 2 for w0 or 4 for w1. */
function logEntry(held: number, write: boolean, value: number): number {
  return held + (write ? 2 + 2 * value : 0);
}

const acceptTables = new WeakMap<Primitive, Int32Array>();

function acceptTable(primitive: Primitive): Int32Array {
  const known = acceptTables.get(primitive);
  if (known) return known;
  const table = new Int32Array(6);
  const actor = primitive.cells.at(primitive.actor);
  let held = actor?.state;
  actor?.operations.forEach(({ write, value }, place) => {
    for (const before of held === undefined ? [0, 1] : [held])
      table[logEntry(before, write, value)] |= 1 << place;
    held = value;
  });
  acceptTables.set(primitive, table);
  return table;
}

function bind(primitive: Primitive, index: number, roles: number[], prefixShift: number): Rule {
  const { cells, actor, becomes, returns } = primitive;
  const victim = 1 << roles[cells.length - 1];
  let conditionMask = 0;
  let conditionValue = 0;
  for (let cell = 0; cell < cells.length; cell++) {
    const { state } = cells[cell];
    if (cell === actor || state === undefined) continue;
    conditionMask |= 1 << roles[cell];
    conditionValue |= state << roles[cell];
  }
  return {
    index,
    actor: actor < 0 ? 0 : 1 << roles[actor],
    victim,
    conditionMask,
    conditionValue,
    keep: becomes === "inverted" ? victim : 0,
    toggle: becomes === 0 ? 0 : victim,
    returns: returns === undefined ? -1 : returns * victim,
    accepts: acceptTable(primitive),
    prefixShift,
    prefixMask: actor < 0 ? 0 : (1 << (cells[actor].operations.length - 1)) - 1,
  };
}

export class PrimitiveMachine extends Machine {
  observer: Observer | undefined = undefined;
  private readonly operationRules: Rule[] = [];
  private readonly stateRules: Rule[] = [];
  private readonly retentionRules: Rule[] = [];
  private readonly sequencesSurviveOtherCells: boolean;

  constructor(primitives: Primitive[], { roles, cells }: Layout, sequencesSurviveOtherCells: boolean) {
    super(roles.length);
    this.sequencesSurviveOtherCells = sequencesSurviveOtherCells;
    let prefixShift = roles.length;
    for (let index = 0; index < primitives.length; index++) {
      const rule = bind(primitives[index], index, cells[index], prefixShift);
      prefixShift += 32 - Math.clz32(rule.prefixMask);
      if (rule.actor !== 0) this.operationRules.push(rule);
      else if (primitives[index].retention) this.retentionRules.push(rule);
      else this.stateRules.push(rule);
    }
  }

  override powerUp(contents: number): number {
    return this.settle(this.stateRules, contents);
  }

  step(state: number, symbol: number): number {
    const kind = kindOf(symbol);
    const before = state & this.contentMask;
    this.misread = 0;
    if (kind === BREAK) return before;
    if (kind === PAUSE) return this.settle(this.stateRules, this.settle(this.retentionRules, before));

    const cells = cellsOf(symbol);
    const data = dataOf(symbol);
    const snapshot = kind === WRITE ? (before & ~cells) | data : before;
    const rules = this.operationRules;
    let contents = snapshot;
    let returned = before & cells;
    let prefixes = 0;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index];
      if ((rule.actor & cells) === 0) {
        if (this.sequencesSurviveOtherCells) prefixes |= state & (rule.prefixMask << rule.prefixShift);
        continue;
      }
      const entry = logEntry(before & rule.actor ? 1 : 0, kind === WRITE, data & rule.actor ? 1 : 0);
      const matched = ((((state >> rule.prefixShift) & rule.prefixMask) << 1) | 1) & rule.accepts[entry];
      prefixes |= (matched & rule.prefixMask) << rule.prefixShift;
      if (matched <= rule.prefixMask) continue;
      if ((snapshot & rule.conditionMask) !== rule.conditionValue) {
        this.observer?.missed(rule.index, snapshot);
        continue;
      }
      if (rule.returns >= 0) returned = (returned & ~rule.victim) | rule.returns;
      contents = this.fire(rule, snapshot, contents);
    }
    if (kind === READ) this.misread = returned ^ data;
    return prefixes | (this.stateRules.length === 0 ? contents : this.settle(this.stateRules, contents));
  }

  /** Judges primitives without operations against one snapshot and applies them, once. */
  private settle(rules: Rule[], snapshot: number): number {
    let contents = snapshot;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index];
      if ((snapshot & rule.conditionMask) === rule.conditionValue)
        contents = this.fire(rule, snapshot, contents);
    }
    return contents;
  }

  private fire(rule: Rule, snapshot: number, contents: number): number {
    const after = (contents & ~rule.victim) | ((snapshot & rule.keep) ^ rule.toggle);
    this.observer?.fired(rule.index, after);
    return after;
  }
}
