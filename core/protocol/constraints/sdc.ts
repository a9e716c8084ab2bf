/** Chain constraints as pairs of path constraints, for layout and static timing analysis. */
import { oneLine } from "../../text/names.ts";
import type { Model } from "../model/model.ts";
import { spellChain } from "./chains.ts";
import type { Monitor } from "./monitor.ts";
import { sharedLength } from "./race.ts";

/** One Tcl word, in which nothing is substituted. */
function word(name: string): string {
  return /[{}\\\s]/.test(name) ? name.replace(/[^\w.]/gu, "\\$&") : `{${name}}`;
}

/** A backslash at the end would make the next line part of it. */
function comment(text: string): string {
  return `# ${oneLine(text).replaceAll("\\", "/")}`;
}

export function writeSdc({ name, nets, inputs, outputs, instants }: Model, monitors: Monitor[]): string {
  const ports = new Set([...inputs, ...outputs]);
  const pointOf = (net: number): string =>
    ports.has(net)
      ? `[get_ports ${word(nets[net])}]`
      : `[get_pins -of_objects [get_nets ${word(nets[net])}] -filter {direction == out}]`;
  const pathOf = (chain: number[], edges: string[], first: number): string[] =>
    chain.slice(first).map((net, step, { length }) => {
      const role = step === 0 ? "from" : step === length - 1 ? "to" : "through";
      return `  -${edges[first + step].endsWith("+") ? "rise" : "fall"}_${role} ${pointOf(net)}`;
    });
  const pairs = monitors.flatMap(({ chain, slow, quick }, index) => {
    const divergence = sharedLength(slow, quick) - 1;
    const answers = [...slow.slice(divergence + 1), ...quick.slice(divergence + 1)].filter((net) =>
      inputs.includes(net),
    );
    const budget = `quick_${index + 1}`;
    return [
      "",
      comment(spellChain(chain)),
      ...(answers.length > 0
        ? [
            comment(
              `The environment answers with ${[...new Set(answers)].map((net) => nets[net]).join(", ")}: time this at the level that holds it.`,
            ),
          ]
        : []),
      `set ${budget} 1.0`,
      [`set_max_delay $${budget}`, ...pathOf(quick, chain.quick, divergence)].join(" \\\n"),
      [`set_min_delay [expr {$${budget} + $margin}]`, ...pathOf(slow, chain.slow, divergence)].join(" \\\n"),
    ];
  });
  return [
    comment(
      `Relative timing of ${name}. From where its two paths part, each quick one must end before its slow one.`,
    ),
    comment(
      "Set each quick_N to a delay that its quick path can meet, and the margin, in the library's unit of time.",
    ),
    ...(instants.length > 0
      ? [comment(`Assumed besides to take no time: ${instants.map((gate) => gate.name).join(", ")}.`)]
      : []),
    "set_hierarchy_separator .",
    "set margin 0.1",
    ...pairs,
    "",
  ].join("\n");
}
