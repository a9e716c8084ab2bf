/** A subsystem as a chain of stages, each left at a multiple of the unit's failure rate. It is down after the last. */
import { limitError } from "../../analysis/errors.ts";
import { type Chance, chanceOfLoss, inSeries } from "../chance.ts";

export interface StageChain {
  rates: number[];
  /** The rate of the voter or control in series, as a multiple of the unit's. */
  logic: number;
}

const RESCALE_AT = 1e200;
const NEGLIGIBLE = 1e-17;
const MOST_WORK = 2e8;

/**
 * By uniformisation, in which both sides are sums of positive terms. `exposure` is λT. The Poisson weights are
 * normalised at the end, so that none underflows however long the mission is.
 */
export function chanceOfChain({ rates, logic }: StageChain, exposure: number): Chance {
  const top = Math.max(...rates);
  const mean = top * exposure;
  if (mean * rates.length > MOST_WORK)
    throw limitError(
      `A unit would fail ${exposure.toPrecision(3)} times in the mission, which is too often to follow.`,
      "Check --time and the failure rates.",
    );
  const mass = new Float64Array(rates.length + 1);
  mass[0] = 1;
  let [weight, up, down] = [1, 1, 0];
  for (let step = 1; step <= mean || (weight * step) / (step - mean) > NEGLIGIBLE * down; step++) {
    let alive = 0;
    mass[rates.length] += (mass[rates.length - 1] * rates[rates.length - 1]) / top;
    for (let stage = Math.min(step, rates.length - 1); stage >= 0; stage--) {
      const arriving = stage > 0 ? mass[stage - 1] * rates[stage - 1] : 0;
      mass[stage] = (mass[stage] * (top - rates[stage]) + arriving) / top;
      alive += mass[stage];
    }
    weight *= mean / step;
    up += weight * alive;
    down += weight * mass[rates.length];
    if (weight > RESCALE_AT) [weight, up, down] = [weight / RESCALE_AT, up / RESCALE_AT, down / RESCALE_AT];
  }
  return inSeries({ up: up / (up + down), down: down / (up + down) }, chanceOfLoss(logic * exposure));
}

/** In mean lives of one unit. */
export function meanLifeOf({ rates, logic }: StageChain): number {
  let [reached, life] = [1, 0];
  for (const rate of rates) {
    life += reached / (rate + logic);
    reached *= rate / (rate + logic);
  }
  return life;
}
