import type { RecordedInput, RunRecord } from "../analysis/record.ts";
import { sha256 } from "./files.ts";

export interface JobIdentity extends Pick<RunRecord, "analysis" | "version" | "options"> {
  inputs: Pick<RecordedInput, "role" | "name" | "hash">[];
}

/** The same for two jobs that give the same result. Included files are left out: they are known only after a run. */
export function jobKey({ analysis, version, options, inputs }: JobIdentity): string {
  const values = Object.keys(options)
    .sort()
    .map((key) => [key, options[key]]);
  const texts = inputs
    .filter(({ role }) => role !== "include")
    .map(({ role, name, hash }) => [role, name, hash]);
  return sha256(Buffer.from(JSON.stringify([analysis, version, values, texts])));
}
