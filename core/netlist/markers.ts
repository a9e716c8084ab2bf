/** What Workcraft and petrify say about a netlist beside its gates: initial values, and which gates take no time. */
import type { Warn } from "../analysis/contract.ts";
import { listSome } from "../analysis/format.ts";
import { locate, type Span } from "../text/scanner.ts";
import { type Item, type Module, UNKNOWN } from "./design.ts";
import type { FlatNetlist } from "./flatten.ts";

export const SHORT_DELAY_COMMENT = "This inverter should have a short delay";
export const INITIAL_STATE_COMMENT = "signal values at the initial state:";

const INITIAL_STATE = /^(signal values at the )?initial state:/i;
const NAMES_LISTED = 5;

function isAssignment(item: Item): boolean {
  return item.kind === "copy" || (item.kind === "cell" && item.type.name === "ASSIGN");
}

/** Of a plain or a negated net. */
function isBufferOrInverter(item: Item): boolean {
  if (item.kind === "copy") return item.from > UNKNOWN;
  if (item.kind !== "cell") return false;
  const written = item.type.outputs[0].function;
  return (written.kind === "not" ? written.operand : written).kind === "variable";
}

/** The places of the gates that follow their inputs at once. */
export function zeroDelayGates({ items, comments }: Module): Span[] {
  let next = 0;
  const marked = comments.flatMap(({ text, offset }, index) => {
    if (!text.toLowerCase().startsWith(SHORT_DELAY_COMMENT.toLowerCase())) return [];
    while (next < items.length && items[next].span.offset < offset) next++;
    const [span, following] = [items.at(next)?.span, comments.at(index + 1)];
    const isCommentedOut =
      span && following && following.offset < span.offset && following.text.endsWith(";");
    return span && !isCommentedOut ? [span] : [];
  });
  if (!items.some((item) => item.delay !== undefined && isAssignment(item))) return marked;
  const undelayed = items.filter(
    (item) => item.delay === undefined && isAssignment(item) && isBufferOrInverter(item),
  );
  return [...marked, ...undelayed.map(({ span }) => span)];
}

function initialWords({ comments }: Module): { words: string[]; offset: number }[] {
  return comments.flatMap(({ text, offset }, index) => {
    if (!INITIAL_STATE.test(text)) return [];
    const listed = text.replace(INITIAL_STATE, "").trim() || (comments[index + 1]?.text ?? "");
    return [{ words: listed.match(/\S+/g) ?? [], offset }];
  });
}

/** By net. An outer module wins. */
export function commentedValues({ scopes, netNames }: FlatNetlist, warn: Warn): Map<number, number> {
  const values = new Map<number, number>();
  let flatNets: Map<string, number> | undefined;
  for (const { module, nets, prefix } of scopes.toReversed()) {
    for (const { words, offset } of initialWords(module)) {
      const own = new Map(module.netNames.map((name, net) => [name, nets[net]]));
      const strangers: string[] = [];
      for (const word of words) {
        const name = word.replace(/^!?\\?/, "");
        const net =
          own.get(name) ??
          (flatNets ??= new Map(netNames.map((flat, net) => [flat, net]))).get(prefix + name);
        if (net === undefined) strangers.push(name);
        else if (net > UNKNOWN) values.set(net, Number(!word.startsWith("!")));
      }
      if (strangers.length === 0) continue;
      const { source, line } = locate({ ...module.span, offset });
      warn(
        `${source}:${line}: the initial state names what is not a net: ${listSome(strangers, NAMES_LISTED)}.`,
      );
    }
  }
  return values;
}
