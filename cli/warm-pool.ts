/** A worker takes as long to start as the command line does, so the two start side by side. */
import { areas } from "../core/catalog.ts";
import { Pool } from "../core/project/pool.ts";

let warm: Pool | undefined;

/** Starts a worker if the arguments look like an analysis that the default pool will do for. */
export function warmUp(args: string[]): void {
  const [area, verb] = args;
  const needsNoDefaultPool =
    args.length < 2 || args.some((argument) => /^(-h$|--help$|help$|--max-memory)/.test(argument));
  if (!needsNoDefaultPool && areas.some(({ name }) => name === area))
    warm = new Pool({ threads: 1, preload: `${area} ${verb}` });
}

/** The pool for the command's one job. */
export function poolForOneJob(maxMemory: number | undefined): Pool {
  return warm ?? new Pool({ threads: 1, maxMemory });
}
