import { loadSolver } from "../../../../core/reliability/allocation/exact/programming.ts";
import { executeHere, resultHere } from "../../../support/analyse.ts";

await loadSolver();

export const run = (verb, text, options = {}, inputs = {}) =>
  resultHere(`reliability ${verb}`, { table: { name: "parts.csv", text }, ...inputs }, options);

export const exported = (text, options, key) =>
  executeHere("reliability allocate", { table: { name: "parts.csv", text } }, options, {}, { [key]: "model" })
    .outputs[key];

export const ratio = (one, other) => (one === other ? 1 : one / other);

/** Every way to take one item of each list. */
export const product = (lists) =>
  lists.reduce((all, own) => all.flatMap((some) => own.map((item) => [...some, item])), [[]]);

/** Active subsystems, whose risks are plain powers. Costs are in cents. */
export function activeTable(random, size, { alternatives = 1, nines = 0 } = {}) {
  const subsystems = Array.from({ length: size }, () =>
    Array.from({ length: 1 + random.below(alternatives) }, () => ({
      digits: 1 + random.below(4),
      cents: random.below(8) === 0 ? 0 : 100 * (1 + random.below(5)) + 5 * random.below(3),
      weight: 1 + random.below(4),
    })).map((row) => ({ ...row, risk: row.digits / 10 ** (nines + 1) })),
  );
  const rows = subsystems.flatMap((own, index) =>
    own.map(
      ({ digits, cents, weight }) =>
        `s${index},0.${"9".repeat(nines)}${10 - digits},${cents / 100},${weight}`,
    ),
  );
  return { subsystems, text: ["name,reliability,cost,weight", ...rows].join("\n") };
}

export const inSeries = (risks) => -Math.expm1(risks.reduce((sum, risk) => sum + Math.log1p(-risk), 0));

export function allDesigns(subsystems, most, { mix = false, riskOf = inSeries } = {}) {
  const counts = [...Array(most + 1).keys()];
  const options = subsystems.map((rows) =>
    product(rows.map(() => counts))
      .filter(
        (own) =>
          own.some(Boolean) &&
          own.reduce((sum, count) => sum + count) <= most &&
          (mix || own.filter(Boolean).length === 1),
      )
      .map((own) => ({
        risk: own.reduce((all, count, row) => all * rows[row].risk ** count, 1),
        cents: own.reduce((sum, count, row) => sum + count * rows[row].cents, 0),
        weight: own.reduce((sum, count, row) => sum + count * rows[row].weight, 0),
      })),
  );
  return product(options).map((design) => ({
    risk: riskOf(design.map(({ risk }) => risk)),
    cents: design.reduce((sum, { cents }) => sum + cents, 0),
    weight: design.reduce((sum, { weight }) => sum + weight, 0),
  }));
}
