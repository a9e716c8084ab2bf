/** A run on a laid-out array as results state it and as `ram run` takes it, and its replay. */
import { commandLine, type OptionValue } from "../../analysis/command-line.ts";
import { inputError } from "../../analysis/errors.ts";
import type { ReplayView } from "../../analysis/views.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import { type Geometry, type Tile } from "../../memory/tile.ts";
import type { ArrayRun } from "../array/defects.ts";
import type { FoundRun } from "../array/grading.ts";
import type { Bitcell, Contents } from "../array/model.ts";
import { type ArrayReplay, Replayer } from "../array/replay.ts";
import type { BackToBack } from "../engine/machines.ts";
import type { Scenario } from "../engine/scenario.ts";
import { escapeReason, type EscapeReason, firingsOf } from "../engine/story.ts";
import type { Fault } from "../faults/model.ts";
import { formatPattern, type Pattern } from "../march/pattern.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import { freePasses } from "../schedule/player.ts";
import { readContents } from "./laying-out.ts";
import { listItems } from "./options.ts";
import { drawReplay, windowOf } from "./replay-view.ts";
import {
  eventsOf,
  type FaultEvent,
  formatAssignments,
  readScenario,
  type ScenarioFlags,
  type ScenarioRecipe,
  scenarioRecipe,
} from "./witness.ts";

/** In `--init`, what the other cells hold: `contents=01/10`, or for one bit of each word `bit3=01/10`. */
const BACKGROUND = /^(?:contents|bit(\d+))=(.*)$/;

/** The smallest tile, with sides of 1, 2, 4… or the whole array, that has these values at these logical addresses. */
function tileWith(values: [address: number, value: number][], size: Geometry): Tile {
  const sides = (side: number): number[] => [
    ...range(Math.ceil(Math.log2(side))).map((power) => 2 ** power),
    side,
  ];
  const candidates = sides(size.rows).flatMap((rows) => sides(size.cols).map((cols) => ({ rows, cols })));
  for (const { rows, cols } of candidates.sort((one, other) => cellsIn(one) - cellsIn(other))) {
    const cells = new Map<number, number>();
    const fits = values.every(([address, value]) => {
      const cell = (Math.floor(address / size.cols) % rows) * cols + ((address % size.cols) % cols);
      return (cells.get(cell) ?? (cells.set(cell, value), value)) === value;
    });
    if (fits)
      return range(rows).map((row) =>
        range(cols)
          .map((column) => cells.get(row * cols + column) ?? 0)
          .join(""),
      );
  }
  throw new Error("One address has two values.");
}

/** By logical address, in logical data. */
function scenarioOf(
  schedule: Schedule,
  { fault, layout, spot, contents, descending, latch }: ArrayRun,
): Scenario {
  const { wiring, width, size } = schedule;
  const cells = spot.addresses.map((address, role) => {
    const bits = fault.mechanism.kind === "decoder" ? range(width) : [spot.bits[role]];
    const initial = bits.reduce(
      (word, bit, place) =>
        word | (BigInt(contents(address, bit) ^ wiring.flipOnPins(address)) << BigInt(place)),
      0n,
    );
    return { role: layout.roles[role], address: wiring.logicalOf(address), bit: spot.bits[role], initial };
  });
  const orders = freePasses(schedule).map((number) => (descending.has(number) ? "down" : "up"));
  return { fault, layout, geometry: size, cells, latch, orders };
}

/** What `--init` must say besides the fault's own cells. */
export function backgroundOf(
  { wiring, size, width }: Schedule,
  { fault, relevant, contents, spot }: FoundRun,
  given: Pattern | undefined,
): Record<string, string> {
  if (given) return { contents: formatPattern(given) };
  const bitcells = relevant ?? range(cellsIn(size)).map((address) => ({ address, bit: 0 }));
  const isOwn = ({ address, bit }: Bitcell): boolean =>
    spot.addresses.some(
      (own, role) => own === address && (fault.mechanism.kind === "decoder" || spot.bits[role] === bit),
    );
  if (relevant?.every(isOwn)) return {};
  const entries = [...groupBy(bitcells, ({ bit }) => bit)].map(([bit, own]): [string, string] => {
    const values = own.map(({ address }): [number, number] => [
      wiring.logicalOf(address),
      contents(address, bit) ^ wiring.flipOnPins(address),
    ]);
    return [width > 1 ? `bit${bit}` : "contents", tileWith(values, size).join("/")];
  });
  return Object.fromEntries(entries);
}

/** Whether `--init` says more than what the fault's own cells hold. */
export function hasBackground(init: string): boolean {
  return (
    !/^\s*[01]?\s*$/.test(init) &&
    (!/\w\s*=/.test(init) || listItems(init.toLowerCase()).some((item) => BACKGROUND.test(item)))
  );
}

export function readRun(
  schedule: Schedule,
  fault: Fault,
  flags: ScenarioFlags,
): { run: ArrayRun; background: Record<string, string>; scenario: Scenario } {
  const { wiring, width, size, routines } = schedule;
  const written = flags.init.toLowerCase();
  const items = /\w\s*=/.test(written) ? listItems(written) : [`contents=${written.trim() || "0"}`];
  const background: Record<string, string> = {};
  const patterns = new Map<number | undefined, Pattern>();
  for (const [item, bit, text] of items
    .map((own) => BACKGROUND.exec(own))
    .filter((match) => match !== null)) {
    const pattern = readContents(text);
    if (!pattern || Number(bit) >= width)
      throw inputError(
        `--init: one run cannot start from "${bit ? item : text}".`,
        "Expected a pattern, or a list such as a=1,v=0.",
      );
    patterns.set(bit ? Number(bit) : undefined, pattern);
    background[item.split("=")[0]] = formatPattern(pattern);
  }
  const ofRoles = items.filter((item) => !BACKGROUND.test(item));
  const scenario = readScenario({ width, elements: routines[0].passes }, fault, size, {
    ...flags,
    init: ofRoles.join(),
  });
  const isWord = fault.mechanism.kind === "decoder";
  const given = scenario.cells.filter(({ role }) => ofRoles.some((item) => item.startsWith(`${role}=`)));
  const contents: Contents = (address, bit) => {
    const cell = given.find(
      (own) => own.address === wiring.logicalOf(address) && (isWord || own.bit === bit),
    );
    if (!cell) return wiring.contentAt(patterns.get(bit) ?? patterns.get(undefined) ?? ["0"], address);
    return Number((cell.initial >> BigInt(isWord ? bit : 0)) & 1n) ^ wiring.flipOnPins(address);
  };
  const { layout, cells, latch, orders } = scenario;
  const spot = {
    addresses: cells.map(({ address }) => wiring.fromLogical(address)),
    bits: cells.map(({ bit }) => bit),
  };
  const descending = new Set(freePasses(schedule).filter((_, index) => orders[index] === "down"));
  const run = { fault, layout, spot, contents, descending, latch };
  return { run, background, scenario: onChip(schedule, scenarioOf(schedule, run)) };
}

/** With physical cells for addresses. */
function onChip({ wiring: { topology } }: Schedule, scenario: Scenario): Scenario {
  return {
    ...scenario,
    cells: scenario.cells.map((cell) => ({ ...cell, address: topology.physicalOf(cell.address) })),
  };
}

export interface Account extends Pick<ArrayReplay, "fails" | "isAliased" | "isImpossible"> {
  recipe: ScenarioRecipe;
  /** Why no read fails, if none does. */
  reason: EscapeReason;
  events: FaultEvent[];
  command: string;
  view(title: string): ReplayView;
}

/** Tells the runs of one test. `flags` are those of `ram run` that give the test and the array. */
export class Chronicler {
  readonly #schedule: Schedule;
  readonly #flags: [string, OptionValue | undefined][];
  readonly #replayer: Replayer;

  constructor(
    schedule: Schedule,
    flags: [string, OptionValue | undefined][],
    backToBack: BackToBack,
    checkpoint: () => void,
  ) {
    [this.#schedule, this.#flags] = [
      schedule,
      [...flags, ["backToBack", backToBack !== "element" && backToBack]],
    ];
    this.#replayer = new Replayer(schedule, backToBack, checkpoint);
  }

  account(run: ArrayRun, background: Record<string, string>): Account {
    const schedule = this.#schedule;
    const scenario = scenarioOf(schedule, run);
    const { trace, fails, isAliased, isImpossible, spreads } = this.#replayer.replay(run);
    const firings = firingsOf(scenario, trace);
    const own = scenarioRecipe(scenario, schedule.width);
    const recipe = { ...own, init: { ...own.init, ...background } };
    const command = commandLine("ram run", [
      ...this.#flags,
      ["inject", recipe.inject],
      ["place", formatAssignments(recipe.place)],
      ["init", formatAssignments(recipe.init)],
      ["orders", recipe.orders.join()],
    ]);
    const reason = spreads ? "masked" : escapeReason(firings);
    const events = eventsOf(scenario, trace, firings);
    return {
      fails,
      isAliased,
      isImpossible,
      recipe,
      reason,
      events,
      command,
      view: (title) => this.#view(title, run, scenario, command),
    };
  }

  #view(title: string, run: ArrayRun, scenario: Scenario, command: string): ReplayView {
    const { wiring, width, isCircular } = this.#schedule;
    const placed = onChip(this.#schedule, scenario);
    const watched = windowOf(width, placed, run.spot.bits).squares.map(({ address, bit }) => ({
      address: wiring.addressOf(address),
      bit,
    }));
    const { trace, fails, frames, isAliased, spreads } = this.#replayer.replay(run, watched);
    const view = drawReplay(title, width, placed, { trace, fails }, (step, square) => frames[step][square]);
    const hidden = isAliased
      ? "Aliased: the contents come back wrong, but have the signature of the right ones."
      : isCircular
        ? "Masked: a wrong value is read and shifted on, but the errors have cancelled by the next check."
        : "Masked: a wrong value is read into the copy, which the test then takes for right.";
    const chip = wiring.topology.isPlain
      ? ""
      : " The array and the values are the physical ones; addresses are logical.";
    return { ...view, summary: (fails.length === 0 && spreads ? hidden : view.summary) + chip, command };
  }
}
