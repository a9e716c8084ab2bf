/** Steps one scenario through the test beside a good memory, and keeps all that happens to the fault's cells. */
import { range } from "../../engines/combinatorics.ts";
import type { Direction } from "../march/model.ts";
import type { Program } from "../march/program.ts";
import { type BackToBack, detailFor, LATCH, machineFor } from "./machines.ts";
import { PrimitiveMachine } from "./primitive-machine.ts";
import { type Moment, Projector } from "./projection.ts";
import type { Scenario } from "./scenario.ts";
import { BREAK, cellsOf, dataOf, kindOf, symbolOf, WRITE } from "./symbols.ts";

/** A primitive whose operations or states were met, with the contents of the cells just after. */
export interface Sensitisation {
  primitive: number;
  contents: number;
}

/** The power-up, a pause, or an access to one of the fault's words. In each mask, bit n is the cell of role n. */
export interface Step {
  /** Undefined at power-up. */
  element?: number;
  direction: Direction;
  access?: Moment["access"];
  accessed: number;
  good: number;
  /** The faulty contents after the access was done correctly, and then after the fault acted. */
  undisturbed: number;
  faulty: number;
  misread: number;
  fired: Sensitisation[];
  missed: Sensitisation[];
}

export interface Trace {
  /** The bit of each role's word that the steps follow. */
  bits: number[];
  steps: Step[];
}

export interface FailingRead {
  element: number;
  op: number;
  address: number;
  expected: bigint;
  read: bigint;
}

function performCorrectly(contents: number, symbol: number): number {
  return kindOf(symbol) === WRITE ? (contents & ~cellsOf(symbol)) | dataOf(symbol) : contents;
}

function traceOf(
  program: Program,
  scenario: Scenario,
  bits: number[],
  contents: number,
  backToBack: BackToBack,
): Trace {
  const { fault, layout, geometry, cells } = scenario;
  const machine = machineFor(fault, layout, backToBack);
  const addresses = cells.map(({ address }) => address);
  const projector = new Projector(program, { geometry, addresses, bits }, detailFor(fault, backToBack));
  const fired: Sensitisation[] = [];
  const missed: Sensitisation[] = [];
  if (machine instanceof PrimitiveMachine) {
    machine.observer = {
      fired: (primitive, after) => fired.push({ primitive, contents: after }),
      missed: (primitive, held) => missed.push({ primitive, contents: held }),
    };
  }
  let good = contents;
  let state = machine.powerUp(
    fault.mechanism.kind === "stuck-open" ? contents | (scenario.latch * LATCH) : contents,
  );
  const steps: Step[] = [];
  const record = (
    element: number | undefined,
    direction: Direction,
    { symbol, access }: Moment,
    undisturbed: number,
  ): void => {
    const [faulty, { misread }] = [state & machine.contentMask, machine];
    const accessed = cellsOf(symbol);
    steps.push({
      element,
      direction,
      access,
      accessed,
      good,
      undisturbed,
      faulty,
      misread,
      fired: fired.splice(0),
      missed: missed.splice(0),
    });
  };
  record(undefined, "up", { symbol: symbolOf(BREAK), access: undefined }, contents);
  const orders = scenario.orders.toReversed();
  program.elements.forEach((element, index) => {
    const direction = element.order === "any" ? (orders.pop() ?? "up") : element.order;
    for (const moment of projector.project(element, direction)) {
      const undisturbed = performCorrectly(state & machine.contentMask, moment.symbol);
      good = performCorrectly(good, moment.symbol);
      state = machine.step(state, moment.symbol);
      if (moment.access || element.written.kind === "delay") record(index, direction, moment, undisturbed);
    }
  });
  return { bits, steps };
}

function failingReads(traces: Trace[]): FailingRead[] {
  return traces[0].steps.flatMap(({ element, access }, index) => {
    if (!access || element === undefined || traces.every(({ steps }) => steps[index].misread === 0))
      return [];
    let wrongBits = 0n;
    for (const { bits, steps } of traces) {
      bits.forEach((bit, cell) => (wrongBits |= BigInt((steps[index].misread >> cell) & 1) << BigInt(bit)));
    }
    const expected = BigInt(`0b${access.word}`);
    return [{ element, op: access.operation, address: access.address, expected, read: expected ^ wrongBits }];
  });
}

/** Of a decoder fault's planes, `trace` is the first in which a read fails, if any does. */
export function replay(
  program: Program,
  scenario: Scenario,
  backToBack: BackToBack,
): { trace: Trace; fails: FailingRead[] } {
  const { cells, fault } = scenario;
  const wholeWords = fault.mechanism.kind === "decoder";
  const traces = range(wholeWords ? program.width : 1).map((plane) => {
    const bits = cells.map(({ bit }) => (wholeWords ? plane : bit));
    const contents = cells.reduce(
      (sum, { initial }, cell) => sum | (Number((initial >> BigInt(plane)) & 1n) << cell),
      0,
    );
    return traceOf(program, scenario, bits, contents, backToBack);
  });
  const trace = traces.find(({ steps }) => steps.some(({ misread }) => misread !== 0)) ?? traces[0];
  return { trace, fails: failingReads(traces) };
}
