/** Random problems, drawn as in "Redundancy Allocation in Hybrid Structure Large Binary Systems". */
import { Random, randomWord } from "../../engines/random.ts";
import { isVoting, KINDS } from "./kinds.ts";

/** The kinds A to D have three chances in twenty each, and E to H two. */
const LOTS = KINDS.slice(0, 8).flatMap((kind) => Array<typeof kind>(isVoting(kind) ? 2 : 3).fill(kind));

/** Costs are from 1 to 50, with `decimals` places. */
export function randomTable(subsystems: number, seed: number, instance: number, decimals = 0): string {
  const random = new Random(randomWord(~seed, instance));
  const between = (least: number, most: number, places: number): number =>
    Number(
      (least + random.below(Math.round((most - least) * 10 ** places) + 1) / 10 ** places).toFixed(places),
    );
  const rows = Array.from({ length: subsystems }, (_, index) => {
    const kind = LOTS[random.below(LOTS.length)];
    const beta = kind === "tmr" || kind === "nmr" ? between(50, 100, 1) : undefined;
    return [
      `s${index + 1}`,
      kind,
      between(isVoting(kind) ? 0.95 : 0.9, 0.9999, 4),
      between(1, 50, decimals),
      kind === "warm" ? between(0.01, 0.99, 2) : "",
      beta,
      kind === "nmr" && beta ? beta / 2 : "",
      kind.startsWith("tmr-") ? between(40, 80, 1) : "",
    ].join();
  });
  return ["name,kind,reliability,cost,alpha,beta,gamma,delta", ...rows, ""].join("\n");
}
