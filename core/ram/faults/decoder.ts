/** Reads an address decoder fault: `af x=none y=x+y open=0 multi=and`. */
import type { Complain } from "../../text/lines.ts";
import type { DecoderFault } from "./model.ts";

const ROLES = ["x", "y"];
const REACH = ["none", "x", "y", "x+y", "y+x"];
const CHOICES = new Map([
  ["x", REACH],
  ["y", REACH],
  ["open", ["0", "1"]],
  ["multi", ["and", "or", "x", "y"]],
]);

export function readDecoderFault(
  written: string,
  complain: Complain,
): { text: string; roles: string[]; mechanism: DecoderFault } {
  const words = written
    .toLowerCase()
    .replace(/\s*([=+])\s*/g, "$1")
    .trim()
    .split(/[\s,;]+/);
  const settings = new Map<string, string>();
  for (const word of words.slice(1)) {
    const [key, value] = word.split(/=(.*)/);
    const choices = CHOICES.get(key);
    if (!choices) complain(`"${word}" is not part of a decoder fault`, "Expected x=, y=, open= or multi=.");
    if (!choices.includes(value))
      complain(`"${word}" has no valid value`, `Expected one of ${choices.join(", ")}.`);
    if (settings.has(key)) complain(`${key} is given twice`);
    settings.set(key, value);
  }
  const roles = words.slice(1).some((word) => word.includes("y")) ? ROLES : ROLES.slice(0, 1);
  const reached = roles.map((role) => settings.get(role) ?? role);
  if (reached.every((cells, role) => cells === roles[role])) {
    complain("this is what a good decoder does", "Expected such as: af x=none, af x=y, af y=x+y multi=or.");
  }
  const multi = settings.get("multi") ?? "and";
  const mechanism: DecoderFault = {
    kind: "decoder",
    reaches: reached.map((cells) =>
      cells === "none" ? [] : cells.split("+").map((role) => ROLES.indexOf(role)),
    ),
    open: settings.get("open") === "1" ? 1 : 0,
    multi: multi === "and" || multi === "or" ? multi : ROLES.indexOf(multi),
  };
  return { text: words.join(" "), roles, mechanism };
}
