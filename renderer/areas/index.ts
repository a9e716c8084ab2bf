import type { Request } from "../../core/analysis/contract.ts";
import type { AnalysisInfo } from "../../core/project/workbench/api.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { asynchronous } from "./async/index.ts";
import { cam } from "./cam/index.ts";
import { campaign } from "./campaign/index.ts";
import { cmos } from "./cmos/index.ts";
import { decompose } from "./decompose/index.ts";
import { logic } from "./logic/index.ts";
import { memory } from "./memory/index.ts";
import { protocol } from "./protocol/index.ts";
import { ram } from "./ram/index.ts";
import { reliability } from "./reliability/index.ts";
import type { AreaSupport, KindSupport, Preset } from "./support.ts";

export type { Insertion } from "./support.ts";

const BY_NAME: Partial<Record<string, AreaSupport>> = {
  memory,
  ram,
  cam,
  cmos,
  logic,
  async: asynchronous,
  protocol,
  decompose,
  reliability,
  campaign,
};
const AREAS = Object.values(BY_NAME) as AreaSupport[];
const KINDS = new Map(AREAS.flatMap(({ kinds }) => Object.entries(kinds)));

export const presets: Preset[] = AREAS.flatMap((area) => area.presets ?? []);

export function supportFor(kind: string): KindSupport {
  return KINDS.get(kind) ?? {};
}

/** What the form of an analysis starts with, apart from the inputs given. */
export function suggestedRequest(
  { name, inputs, suggestedOptions }: AnalysisInfo,
  given: Request["inputs"],
): Request {
  const suggested = Object.fromEntries(inputs.map((input) => [input.role, input.suggested ?? []]));
  const supplied = inputs.flatMap(({ role, kind }) =>
    role in given ? (workspace.kind(kind)?.supplies ?? []) : [],
  );
  const options = Object.fromEntries(
    Object.entries(suggestedOptions).filter(([key]) => !supplied.includes(key)),
  );
  const request = { analysis: name, inputs: { ...suggested, ...given }, options };
  return BY_NAME[name.split(" ")[0]]?.complete?.(request, given) ?? request;
}
