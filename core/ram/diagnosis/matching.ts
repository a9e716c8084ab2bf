/** Holds instances against a fail log. The log gives the victims, and the other cells are reasoned about by class. */
import { groupBy, product, range } from "../../engines/combinatorics.ts";
import type { Instance, InstanceList } from "../engine/instances.ts";
import type { Machine } from "../engine/machine.ts";
import { detailFor, machineFor } from "../engine/machines.ts";
import { lanesOf } from "../engine/positions.ts";
import { type Detail, type Position, Projector } from "../engine/projection.ts";
import { type Scenario, scenarioOf } from "../engine/scenario.ts";
import type { Budget, Settings } from "../engine/settings.ts";
import type { Direction } from "../march/model.ts";
import type { Geometry, Program } from "../march/program.ts";
import { keyOf, type LoggedRead } from "./log.ts";
import { bitClasses, Placer, type PositionClass } from "./placing.ts";

export interface Setting {
  program: Program;
  size: Geometry;
  settings: Settings;
  budget: Budget;
}

/** An instance at a class of positions. Lists are in the order of its roles. */
export interface Match {
  instance: Instance;
  /** Predicted reads that are not logged, and logged ones that are not predicted. */
  extra: number;
  missing: number;
  lowest: number[];
  highest: number[];
  /** The bits that each cell may take; none for a decoder fault. */
  bits: number[][];
  count(): bigint;
  scenario(): Scenario;
}

export function directionOf({ any }: Settings): Direction {
  return any === "down" ? "down" : "up";
}

/** The failing reads for each power-up content. */
export function failuresAt(
  machine: Machine,
  { program, settings }: Pick<Setting, "program" | "settings">,
  position: Position,
  detail: Detail,
  contents: readonly number[],
): Required<LoggedRead>[][] {
  const projector = new Projector(program, position, detail);
  const runs = program.elements.map((element) =>
    projector.project(element, element.order === "any" ? directionOf(settings) : element.order),
  );
  return contents.map((content) => {
    const failures: Required<LoggedRead>[] = [];
    let state = machine.powerUp(content);
    runs.forEach((moments, element) => {
      for (const { symbol, access } of moments) {
        state = machine.step(state, symbol);
        if (machine.misread === 0 || !access) continue;
        const wrongBits = position.bits.reduce(
          (mask, bit, cell) => mask | (BigInt((machine.misread >> cell) & 1) << BigInt(bit)),
          0n,
        );
        failures.push({ element, op: access.operation, address: access.address, wrongBits });
      }
    });
    return failures;
  });
}

/** What the bits so far, each with one of its power-up contents, have made fail. */
interface Tally {
  wrong: Map<string, bigint>;
  contents: number[];
}

interface Distance {
  extra: number;
  missing: number;
  contents: number[];
}

/** The instances of one layout share a machine, and within a word the pairs of bits that behave alike share a result. */
interface Subject {
  fault: Instance["fault"];
  layout: Instance["placement"]["layout"];
  machine: Machine;
  known: Map<string, Distance>;
}

export class Matcher {
  readonly #setting: Setting;
  readonly #log: Map<string, LoggedRead>;
  readonly #named: Map<number, bigint>;
  readonly #lanes: number[];
  readonly #bitClasses = new Map<number, Map<number, number>>();

  constructor(setting: Setting, log: LoggedRead[]) {
    [this.#setting, this.#lanes] = [setting, lanesOf(setting.program)];
    this.#log = new Map(log.map((read) => [keyOf(read), read]));
    const byAddress = [...groupBy(log, ({ address }) => address)];
    this.#named = new Map(
      byAddress.map(([address, reads]) => [
        address,
        reads.reduce((mask, { wrongBits = 0n }) => mask | wrongBits, 0n),
      ]),
    );
  }

  /** Every class of positions that has a word at each of the `held` addresses, with its best power-up. */
  *matches(instances: InstanceList | Instance[], held: number[]): Generator<Match> {
    const { program, size, settings, budget } = this.#setting;
    const placer = new Placer(program, size, held, budget);
    let subject: Subject | undefined;
    for (const instance of instances) {
      budget.checkpoint();
      const { fault, placement } = instance;
      const detail = detailFor(fault, settings.backToBack);
      const classes = placer.classesOf(placement.region, detail);
      if (classes.length === 0) continue;
      const { layout } = placement;
      if (subject?.fault !== fault || subject.layout !== layout)
        subject = {
          fault,
          layout,
          machine: machineFor(fault, layout, settings.backToBack),
          known: new Map(),
        };
      for (const positions of classes) yield* this.#atClass(instance, subject, detail, positions);
    }
  }

  #classOfBit(address: number, bit: number): number | undefined {
    if (!this.#bitClasses.has(address)) {
      const classes = bitClasses(this.#lanes, this.#named.get(address) ?? 0n);
      this.#bitClasses.set(
        address,
        new Map(classes.flatMap((bits, index) => bits.map((own) => [own, index]))),
      );
    }
    return this.#bitClasses.get(address)?.get(bit);
  }

  *#atClass(
    instance: Instance,
    { machine, known }: Subject,
    detail: Detail,
    positions: PositionClass,
  ): Generator<Match> {
    const { program, size: geometry, settings } = this.#setting;
    const { fault, placement } = instance;
    const { region, slots } = placement;
    const [lowest, highest] = [positions.lowest, positions.highest].map((words) =>
      slots.map((slot) => words[region.kind === "word" ? 0 : slot]),
    );
    const isDecoder = fault.mechanism.kind === "decoder";
    const choices = lowest.map((address, role) =>
      isDecoder
        ? [[]]
        : region.kind === "word"
          ? [[region.bits[slots[role]]]]
          : bitClasses(this.#lanes, this.#named.get(address) ?? 0n),
    );
    const orders = program.elements.filter(({ order }) => order === "any").map(() => directionOf(settings));
    for (const bits of product(choices)) {
      const planes = isDecoder
        ? range(program.width).map((bit) => lowest.map(() => bit))
        : [bits.map(([bit]) => bit)];
      const key =
        region.kind === "word" &&
        [lowest[0], ...bits.map(([bit]) => this.#classOfBit(lowest[0], bit))].join();
      const distance =
        (key && known.get(key)) ||
        this.#nearest(
          machine,
          detail,
          planes.map((own) => ({ geometry, addresses: lowest, bits: own })),
        );
      if (key) known.set(key, distance);
      const { contents, extra, missing } = distance;
      yield {
        instance,
        extra,
        missing,
        lowest,
        highest,
        bits,
        count: () =>
          bits.reduce((count, { length }) => count * BigInt(Math.max(1, length)), positions.count()),
        scenario: () =>
          scenarioOf(
            fault,
            placement.layout,
            { geometry, addresses: lowest, bits: planes[0] },
            { contents, orders },
          ),
      };
    }
  }

  /** Each bit of a decoder fault's words powers up by itself. Tallies that the log cannot tell apart merge. */
  #nearest(machine: Machine, detail: Detail, planes: Position[]): Distance {
    const contents = machine.powerUpContents(this.#setting.settings.init);
    let tallies: Tally[] = [{ wrong: new Map(), contents: [] }];
    for (const plane of planes) {
      const options = failuresAt(machine, this.#setting, plane, detail, contents);
      const bitsSoFar = (2n << BigInt(Math.max(...plane.bits))) - 1n;
      const next = new Map<string, Tally>();
      for (const [tally, option] of tallies.flatMap((before) =>
        range(options.length).map((index) => [before, index] as const),
      )) {
        const wrong = new Map(tally.wrong);
        for (const read of options[option])
          wrong.set(keyOf(read), (wrong.get(keyOf(read)) ?? 0n) | read.wrongBits);
        const agrees = ([key, bits]: [string, bigint]): boolean =>
          ((this.#log.get(key)?.wrongBits ?? bits) & bitsSoFar) === bits;
        const identity = [...wrong]
          .map((entry) => `${entry[0]} ${agrees(entry)}`)
          .sort()
          .join();
        if (!next.has(identity))
          next.set(identity, { wrong, contents: [...tally.contents, contents[option]] });
      }
      tallies = [...next.values()];
    }
    return tallies
      .map(({ wrong, contents: chosen }) => {
        const explained = [...wrong].filter(
          ([key, bits]) => this.#log.has(key) && (this.#log.get(key)?.wrongBits ?? bits) === bits,
        ).length;
        return { extra: wrong.size - explained, missing: this.#log.size - explained, contents: chosen };
      })
      .reduce((best, other) => (other.extra + other.missing < best.extra + best.missing ? other : best));
  }
}
