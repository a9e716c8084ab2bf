/** A quick look for a run that fills a place without end. A search of all the states is slow to get that deep. */
import type { Budget } from "../../engines/budget.ts";
import { Random } from "../../engines/random.ts";
import type { Stg } from "../../netlist/stg.ts";
import { TokenGame, unboundedError } from "../../netlist/token-game.ts";

const WALKS = 32;
const [STEPS_FOR_A_TRANSITION, MOST_STEPS] = [16, 4096];

/** A marking that covers an earlier one of its run can be pumped for ever (Karp and Miller). */
export function checkGrowth(game: TokenGame, earlier: Int32Array, later: Int32Array): void {
  const { places, transitions } = game.stg;
  let gainer = -1;
  for (let place = 0; place < places.length; place++) {
    const gain = game.tokensOn(later, place) - game.tokensOn(earlier, place);
    if (gain < 0) return;
    if (gain > 0 && gainer < 0) gainer = place;
  }
  if (gainer < 0) return;
  throw unboundedError(
    game.stg,
    gainer,
    transitions.find(({ to, from }) => to.has(gainer) && !from.has(gainer)),
  );
}

/** It fires what was enabled last, so that a consumer which is passed over once goes on waiting. */
function walk(game: TokenGame, random: Random, steps: number): void {
  let [state, earlier] = [game.initial, game.initial];
  let waiting: number[] = [];
  for (let step = 1; step <= steps; step++) {
    const enabled = new Set(game.enabledIn(state));
    waiting = waiting.filter((transition) => enabled.delete(transition));
    waiting.push(...random.shuffle([...enabled]));
    const transition = waiting.pop();
    if (transition === undefined) return;
    state = game.fire(state, transition);
    checkGrowth(game, earlier, state);
    // As in Brent's search for a cycle, the state to compare with moves on at each power of two.
    if ((step & (step - 1)) === 0) earlier = state;
  }
}

/** Throws only if the net is certainly unbounded. */
export function lookForPumping(stg: Stg, budget: Budget): void {
  const [game, random] = [new TokenGame(stg), new Random(1)];
  for (let count = 0; count < WALKS; count++) {
    budget.tick(0, 0);
    walk(game, random, Math.min(MOST_STEPS, STEPS_FOR_A_TRANSITION * stg.transitions.length));
  }
}
