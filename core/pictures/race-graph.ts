import type { RaceGraphView } from "../analysis/transistors.ts";
import { type Scene, sideBySide, text, textWidth } from "./scene.ts";
import { stateGraphScene } from "./state-graph/scene.ts";

const ROW = 17;

function roundsScene({ title, states }: RaceGraphView["rounds"][number]): Scene {
  return {
    title,
    width: 62 + textWidth(states[0]),
    height: ROW * (states.length + 0.5),
    shapes: states.flatMap((state, round) => {
      const [y, bold] = [ROW * (round + 0.7), round === states.length - 1];
      return [
        text(1, y, round === 0 ? "start" : `round ${round}`, { size: 10, fill: "muted" }),
        text(56, y, state, { mono: true, bold, fill: state.includes("X") ? "warning" : "text" }),
      ];
    }),
    targets: [],
  };
}

export function raceGraphScene({ title, graph, items, rounds }: RaceGraphView): Scene {
  return sideBySide(title, [stateGraphScene(graph, [], 0, items), ...rounds.map(roundsScene)], 28);
}
