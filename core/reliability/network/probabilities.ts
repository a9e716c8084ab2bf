/** The chance that a part is up, from its attributes and the flags. */
import * as z from "zod";
import { inputError } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { errorAt } from "../../text/scanner.ts";
import { CERTAIN, type Chance, chanceOfLoss, lossOf } from "../chance.ts";
import { fieldOf } from "../reading/sheet.ts";
import { chanceFrom, chanceOf, decimalFrom, failureRateOf, numberOf } from "../reading/values.ts";
import type { Part } from "./topology.ts";

const probability = (): z.ZodOptional<z.ZodNumber> => z.number().min(0).max(1).optional();

export const chanceOptions = z.object({
  linkP: option(probability(), {
    label: "Chance of a link",
    help: "the chance that a link is up, where the file does not say",
    placeholder: "P",
    usual: true,
  }),
  nodeP: option(probability(), {
    label: "Chance of a node",
    help: "the same for a node",
    placeholder: "P",
    ifUnset: "1",
    usual: true,
  }),
  perLength: option(z.string().optional(), {
    label: "Chance by length",
    help: "a link is up with P to the power of its attribute",
    placeholder: "ATTR=P",
  }),
  time: option(z.number().min(0).optional(), {
    label: "Mission (h)",
    help: "the hours for which parts with a failure rate must last",
    placeholder: "HOURS",
  }),
  perfectTerminals: option(z.boolean().default(false), {
    label: "Perfect terminals",
    help: "the terminals never fail",
  }),
});

export type ChanceOptions = z.output<typeof chanceOptions>;

function byLength({ attributes }: Part, perLength: string): Chance | undefined {
  const [, name, written] = /^(.+)=([^=]+)$/.exec(perLength) ?? [];
  const unit = Number(written);
  if (!(unit > 0 && unit <= 1))
    throw inputError(`--per-length: "${perLength}" is not ATTR=P, with P above 0 and at most 1.`);
  const length = attributes.get(name.trim().toLowerCase());
  return (
    length &&
    chanceOfLoss(
      lossOf(chanceFrom(decimalFrom(unit))) * numberOf(length, "a length of 0 or more", (own) => own >= 0),
    )
  );
}

export function chanceOfPart(
  part: Part,
  isLink: boolean,
  { linkP, nodeP, perLength, time }: Partial<ChanceOptions>,
): Chance {
  const { attributes, name, span } = part;
  const stated = fieldOf(attributes, "p", "reliability", "availability");
  if (stated) return chanceOf(stated);
  const [between, repair] = [attributes.get("mtbf"), attributes.get("mttr")];
  if (between && repair) {
    const up = numberOf(between, "a positive number of hours", (hours) => hours > 0);
    const down = numberOf(repair, "a number of hours", (hours) => hours >= 0);
    return { up: up / (up + down), down: down / (up + down) };
  }
  const failing = failureRateOf(attributes);
  if (failing && time !== undefined) return chanceOfLoss(failing.rate * time);
  const [measured, flag] = isLink
    ? [perLength === undefined ? undefined : byLength(part, perLength), linkP]
    : [undefined, nodeP];
  if (measured) return measured;
  if (flag !== undefined) return chanceFrom(decimalFrom(flag));
  if (!isLink) return CERTAIN;
  throw errorAt(
    span,
    `"${name}" has no probability`,
    failing ? "Its failure rate needs --time." : "Give it one, or use --link-p.",
  );
}
