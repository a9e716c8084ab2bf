/** A word on the automaton of a command. */
import type { RunStep, Walk } from "../../analysis/run-view.ts";
import { statesAlong } from "../commands/automaton.ts";
import type { Command } from "../model/protocol.ts";
import { framed, type Painted, some, walked, type Witness } from "./frame.ts";
import { automatonPicture } from "./nets.ts";

const MOST_ROWS = 14;

/** A symbol that the automaton does not allow is the last step. */
export function paintCommand(command: Command, witness: Witness, item: string, walk?: Walk): Painted {
  const [{ name, alphabet }, run] = [command, walked(witness, walk)];
  const states = statesAlong(alphabet, run.steps);
  const word = ["", ...run.steps.slice(0, states.length)];
  const picture = automatonPicture(name, alphabet, states);
  const steps = word.map((events, step): RunStep => {
    const isLost = step >= states.length;
    const moves = isLost
      ? []
      : command.symbolsIn(states[step]).map((symbol): [number, string] => [symbol, alphabet.symbols[symbol]]);
    const next =
      moves.length > 0 ? `Next may come ${some(moves.map(([, event]) => event))}.` : "Nothing may follow.";
    return {
      events,
      caption: isLost
        ? `${name} does not allow ${events || "anything"} here.`
        : `${step === 0 ? "The start." : `${events} occurs.`} ${next}`,
      values: "",
      states: [],
      moves: moves.map(([, event]) => ({
        event,
        node: event,
        sign: alphabet.outputs.has(event) ? "•" : undefined,
      })),
      nets: [picture.at(states[Math.min(step, states.length - 1)], moves)],
    };
  });
  const signals = [...new Set([...word.slice(1), ...alphabet.symbols])].slice(0, MOST_ROWS).sort();
  const levels = signals.map(() => 0);
  const columns = word.map((symbol) =>
    signals.map((own, row) => (levels[row] ^= Number(own === symbol))).join(""),
  );
  return framed(run, item, steps, { signals, columns }, { nets: states.length > 0 ? [picture.view] : [] });
}
