/** The token game of a signal transition graph. Two runs that are to be compared step side by side. */
import type { RunStep, Walk } from "../../analysis/run-view.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Stg } from "../../netlist/stg.ts";
import { TokenGame } from "../../netlist/token-game.ts";
import { framed, moveNamed, type Painted, some, walked, type Witness } from "./frame.ts";
import { stgPicture } from "./nets.ts";

export interface StgWitness extends Witness {
  other?: string[];
}

const MOST_ROWS = 14;

/** It tells apart the transitions that are enabled in one state. */
export function stepOf({ transitions, places, isStateGraph }: Stg, transition: number): string {
  const { label, from, to } = transitions[transition];
  const [source] = from;
  const isShared =
    isStateGraph &&
    transitions.some(
      (other, index) => index !== transition && other.label === label && other.from.has(source),
    );
  return isShared ? `${label}→${places[[...to][0]]}` : label;
}

export function paintStg(
  stg: Stg,
  initial: number[],
  witness: StgWitness,
  item: string,
  walk?: Walk,
): Painted {
  const [game, run] = [new TokenGame(stg), walked(witness, walk)];
  const nameOf = (transition: number): string => stepOf(stg, transition);
  const lines = [run.steps, ...(run.other ? [run.other] : [])].map((names) => {
    const [states, fired] = [[game.initial], [undefined] as (number | undefined)[]];
    for (const name of names) {
      const transition = moveNamed(name, game.enabledIn(states[states.length - 1]), nameOf);
      states.push(game.fire(states[states.length - 1], transition));
      fired.push(transition);
    }
    return { names, states, fired };
  });
  const isPair = lines.length > 1;
  const pictures = lines.map(({ states }, line) =>
    stgPicture(isPair ? ["One run", "The other run"][line] : stg.name, game, states),
  );
  const length = Math.max(...lines.map(({ states }) => states.length));
  const stateAt = (line: number, step: number): Int32Array =>
    lines[line].states[Math.min(step, lines[line].names.length)];
  const movesAt = (line: number, step: number): [number, string][] =>
    game.enabledIn(stateAt(line, step)).map((transition) => [transition, nameOf(transition)]);

  const steps = range(length).map((step): RunStep => {
    const [one, other] = lines.map(({ names }) => names[step - 1] as string | undefined);
    const moves = movesAt(0, step).map(([, event]) => event);
    const pair = `One run ${one ? `fires ${one}` : "has ended"}, and the other ${other ? `fires ${other}` : "has ended"}.`;
    const happened = step === 0 ? "The initial marking." : isPair ? pair : `${one} fires.`;
    return {
      events: one ?? other ?? "",
      caption: isPair
        ? happened
        : `${happened} ${moves.length > 0 ? `Enabled: ${some(moves)}.` : "Nothing is enabled."}`,
      values: "",
      states: [],
      moves:
        isPair && step > lines[0].names.length
          ? []
          : moves.map((event) => ({ event, node: event, sign: "•" })),
      nets: pictures.flatMap(
        (picture, line) =>
          picture?.at(stateAt(line, step), movesAt(line, step), lines[line].fired[step]) ?? [],
      ),
    };
  });

  const moved = lines.flatMap(({ fired }) =>
    fired.flatMap((transition) => stg.transitions[transition ?? -1]?.signal ?? []),
  );
  const shown = [...new Set([...moved.reverse(), ...stg.signals.keys()])].filter(
    (signal) => stg.signals[signal].kind !== "dummy",
  );
  const rows = shown
    .slice(0, MOST_ROWS / lines.length)
    .sort((one, other) => one - other)
    .flatMap((signal) => lines.map((_, line) => ({ signal, line })));
  const plot = {
    signals: rows.map(({ signal, line }) => stg.signals[signal].name + (line > 0 ? " (other)" : "")),
    columns: range(length).map((step) =>
      rows.map(({ signal, line }) => initial[signal] ^ game.hasChanged(stateAt(line, step), signal)).join(""),
    ),
  };
  return framed(run, item, steps, plot, { nets: pictures.flatMap((picture) => picture?.view ?? []) });
}
