/** Where the clock, clear and preset pins of flip-flops come from, and what a test must take for granted of them. */
import type { Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { type Expression, restrict, variablesOf } from "../../netlist/expression.ts";
import { type Cell, type Circuit, connectedOutputs, type PortDrive, type Scan } from "./model.ts";

/** A net, and the value of it that makes an expression true. */
interface Cause {
  net: number;
  level: boolean;
}

/** Undefined unless the expression is one pin, or its complement. */
function causeIn({ type, inputs }: Cell, expression: Expression, wanted: boolean): Cause | undefined {
  const [pin, ...others] = variablesOf(expression);
  const [low, high] = [false, true].map((value) => restrict(expression, pin, value));
  if (others.length > 0 || !type.inputs.includes(pin) || low.kind !== "constant" || high.kind !== "constant")
    return undefined;
  return low.value === high.value
    ? undefined
    : { net: inputs[type.inputs.indexOf(pin)], level: high.value === wanted };
}

/** Follows buffers and inverters back to where they begin. */
function tracer(gates: Cell[]): (cause: Cause) => Cause {
  const repeaters = new Map(
    gates.flatMap((gate) =>
      gate.inputs.length === 1 && gate.outputs.length === 1 ? [[connectedOutputs(gate)[0], gate]] : [],
    ),
  );
  const known = new Map<number, Cause>();
  return (start) => {
    const key = 2 * start.net + Number(start.level);
    let cause = known.get(key) ?? start;
    for (let gate = repeaters.get(cause.net); gate; gate = repeaters.get(cause.net)) {
      const earlier = causeIn(gate, gate.type.outputs[0].function, cause.level);
      if (!earlier) break;
      cause = earlier;
    }
    known.set(key, cause);
    return cause;
  };
}

/** `gates` and `ports` include the clock network. Gives how a tester drives those ports of it that reach a pin directly. */
export function traceControls(
  { nets, flipFlops }: Pick<Circuit, "nets" | "flipFlops">,
  gates: Cell[],
  ports: Circuit["inputs"],
  scan: Scan,
  warn: Warn,
): Map<string, PortDrive> {
  const drives = new Map<string, PortDrive>();
  const controlled = flipFlops.filter(({ type }) => type.flipFlop?.clock);
  if (controlled.length === 0) return drives;
  const trace = tracer(gates);
  const portNames = new Map(ports.map(({ name, net }) => [net, name]));
  const driven = new Set(gates.flatMap(connectedOutputs));
  const doubts = new Map<string, string[]>();

  const doubtOf = (role: "clock" | "clear" | "preset", { net, level }: Cause): string | undefined => {
    const { constant, hasStem, sinks } = nets[net];
    const port = portNames.get(net);
    if (port !== undefined && sinks.length === 0) {
      drives.set(port, role === "clock" ? "pulsed" : level ? "0" : "1");
      return undefined;
    }
    const isDead = port === undefined && !hasStem && !driven.has(net);
    if (role === "clock") {
      if (isDead) return "have a clock that never changes, though the test takes it as pulsing";
      return port && `are clocked by ${port}, which is also read as data and so has a column`;
    }
    if (scan === "none" || constant === (level ? "0" : "1")) return undefined;
    const source = port ?? (constant ? "a constant" : isDead ? "an undriven net" : "logic");
    const advice = port === undefined ? "" : `; hold it with --constrain ${port}=${Number(!level)}`;
    return `have a ${role} that comes from ${source}, though scan test takes it as inactive${advice}`;
  };
  for (const cell of controlled) {
    for (const role of ["clock", "clear", "preset"] as const) {
      const expression = cell.type.flipFlop?.[role];
      const cause = expression && causeIn(cell, expression, true);
      const doubt = cause && doubtOf(role, trace(cause));
      if (doubt && !doubts.get(doubt)?.push(cell.name)) doubts.set(doubt, [cell.name]);
    }
  }
  for (const [doubt, [first, ...others]] of doubts) {
    const verb = others.length > 0 ? doubt : doubt.replace(/^have/, "has").replace(/^are/, "is");
    warn(
      `The flip-flop ${first}${others.length > 0 ? ` and ${plural(others.length, "other")}` : ""} ${verb}.`,
    );
  }
  return drives;
}
