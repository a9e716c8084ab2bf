/** Slurm's own commands. No shell reads their arguments. */
import { execFile } from "node:child_process";
import { userInfo } from "node:os";
import { promisify } from "node:util";
import { inputError } from "../../../analysis/errors.ts";

export interface QueuedTask {
  array: string;
  index: number;
  isRunning: boolean;
}

/** The script is always this, and the command comes as its arguments. */
export const SCRIPT = { name: "task.sh", text: '#!/bin/sh\nexec "$@"\n' };

async function slurm(command: string, args: string[], cwd?: string): Promise<string> {
  // These variables would filter the queue, and make living tasks look lost.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^S(QUEUE|CANCEL)_/.test(name)),
  );
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 28 })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === "ENOENT")
      throw inputError(
        `Slurm's ${command} is not on the PATH.`,
        "Run this on a submit host, or leave out --executor slurm.",
      );
    throw inputError(`Slurm's ${command} failed: ${stderr?.trim() || message}`);
  }
}

/** The most tasks in one array, and in the queue at once: half of what the cluster holds, which others use too. */
export async function readLimits(): Promise<{ array: number; queue: number }> {
  const config = await slurm("scontrol", ["show", "config"]);
  const numberAt = (pattern: RegExp): number => Number(pattern.exec(config)?.[1] ?? Infinity);
  const array = Math.min(numberAt(/^MaxArraySize\s*=\s*(\d+)/m), numberAt(/\bmax_array_tasks=(\d+)/));
  if (array === 0) throw inputError("This Slurm takes no job arrays: its MaxArraySize is 0.");
  return { array, queue: Math.ceil(numberAt(/^MaxJobCount\s*=\s*(\d+)/m) / 2) };
}

/** Our own flags come last, and so win over the user's. */
export async function submitArray(
  folder: string,
  name: string,
  size: number,
  command: string[],
  flags: string[],
): Promise<void> {
  const own = [
    `--job-name=${name}`,
    `--array=0-${size - 1}`,
    `--chdir=${folder}`,
    `--output=${folder.replaceAll("%", "%%")}/logs/${name}-%a.log`,
  ];
  await slurm("sbatch", [...flags, ...own, "--parsable", SCRIPT.name, ...command], folder);
}

/** By name and not by id, so that an array is found though its submitter died before it learnt the id. */
export async function listTasks(arrays: string[]): Promise<QueuedTask[]> {
  if (arrays.length === 0) return [];
  const lines = await slurm("squeue", [
    "--noheader",
    "--all",
    "--array",
    `--user=${userInfo().uid}`,
    "--format=%T %K %j",
  ]);
  const wanted = new Set(arrays);
  return lines.split("\n").flatMap((line) => {
    const [state, index, array] = line.trim().split(" ");
    return wanted.has(array) ? [{ array, index: Number(index), isRunning: state !== "PENDING" }] : [];
  });
}

export async function cancelArrays(arrays: string[]): Promise<void> {
  for (const name of arrays) await slurm("scancel", [`--name=${name}`, `--user=${userInfo().uid}`]);
}
