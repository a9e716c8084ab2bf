/**
 * The folder that a submitter shares with its tasks. Every file appears whole or not at all.
 *   inputs/HASH    the texts          jobs/KEY.json     a request
 *   arrays/NAME    a key for each task   results/KEY.json  what a task found      logs/  what Slurm's tasks printed
 */
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Request } from "../../../analysis/contract.ts";
import type { Problem, Reply } from "../../../analysis/errors.ts";
import { Outcomes } from "../../../analysis/outcome-rows.ts";
import type { PackedOutcomes } from "../../../analysis/outcomes.ts";
import type { RunRecord } from "../../../analysis/record.ts";
import { fileError, namesIn, sha256 } from "../../files.ts";
import type { FinishedJob } from "../../jobs.ts";

export interface StagedJob {
  request: Request;
  version: string;
  /** The name and hash of each document. */
  documents: [string, string][];
  /** Where included files are looked for. */
  folders: string[];
  maxMemory?: number;
}

type ResultFile = { problem: Problem } | { record: RunRecord; outcomes: string };

const PARTS = ["inputs", "jobs", "arrays", "results", "logs"];
const LOG_TAIL = 400;

function packIntegers(_key: string, value: unknown): unknown {
  if (!(value instanceof Int32Array)) return value;
  return { int32: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
}

function unpackIntegers(_key: string, value: unknown): unknown {
  const packed = (value as { int32?: string } | null)?.int32;
  return packed === undefined ? value : new Int32Array(new Uint8Array(Buffer.from(packed, "base64")).buffer);
}

export class SharedFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  create(): void {
    try {
      for (const part of PARTS) mkdirSync(join(this.path, part), { recursive: true });
    } catch (error) {
      throw fileError("create", this.path, error);
    }
  }

  remove(): void {
    rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
  }

  putInput(bytes: Uint8Array, hash = sha256(bytes)): string {
    if (!existsSync(join(this.path, "inputs", hash))) this.write(`inputs/${hash}`, bytes);
    return hash;
  }

  input(hash: string): Uint8Array {
    const bytes = this.#read(`inputs/${hash}`);
    if (sha256(bytes) !== hash)
      throw fileError("read", join(this.path, "inputs", hash), new Error("it has been changed"));
    return bytes;
  }

  putJob(key: string, job: StagedJob): void {
    this.write(`jobs/${key}.json`, JSON.stringify(job));
  }

  job(key: string): StagedJob {
    return JSON.parse(this.#read(`jobs/${key}.json`).toString()) as StagedJob;
  }

  putArray(name: string, keys: string[]): void {
    this.write(`arrays/${name}`, keys.join("\n"));
  }

  arrayNames(): string[] {
    return namesIn(join(this.path, "arrays")).filter((name) => !name.endsWith(".partial"));
  }

  array(name: string): string[] {
    return this.#read(`arrays/${name}`).toString().split("\n");
  }

  putResult(key: string, ending: Reply<FinishedJob>): void {
    if ("problem" in ending) return this.write(`results/${key}.json`, JSON.stringify(ending));
    const { record, outcomes } = ending.value;
    record.inputs.forEach(({ hash }, index) => this.putInput(ending.value.bytesOf(index), hash));
    this.write(
      `results/${key}.json`,
      JSON.stringify({ record, outcomes: JSON.stringify(outcomes.packed, packIntegers) }),
    );
  }

  /** By listing the folder, which also makes an NFS client look again. */
  resultKeys(): Set<string> {
    return new Set(
      namesIn(join(this.path, "results")).flatMap((name) => /^(\w+)\.json$/.exec(name)?.[1] ?? []),
    );
  }

  /** Throws if the file is not whole. */
  result(key: string): Reply<Omit<FinishedJob, "revisions">> {
    const file = JSON.parse(this.#read(`results/${key}.json`).toString()) as ResultFile;
    if ("problem" in file) return file;
    const packed = JSON.parse(file.outcomes, unpackIntegers) as PackedOutcomes;
    const bytes = file.record.inputs.map(({ hash }) => this.input(hash));
    return {
      value: {
        record: file.record,
        outcomes: new Outcomes(packed),
        bytesOf: (input) => bytes[input],
        outputs: {},
      },
    };
  }

  discardResult(key: string): void {
    rmSync(join(this.path, "results", `${key}.json`), { force: true });
  }

  logOf(array: string, task: number): string {
    const name = `logs/${array}-${task}.log`;
    return existsSync(join(this.path, name)) ? this.#read(name).toString().trim().slice(-LOG_TAIL) : "";
  }

  /** Tasks on different nodes may have one process id, so the partial file has a random name. */
  write(name: string, contents: string | Uint8Array): void {
    const path = join(this.path, name);
    const partial = `${path}.${randomUUID()}.partial`;
    try {
      const descriptor = openSync(partial, "w");
      try {
        writeFileSync(descriptor, contents);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(partial, path);
    } catch (error) {
      rmSync(partial, { force: true });
      throw fileError("write", path, error);
    }
  }

  #read(name: string): Buffer {
    try {
      return readFileSync(join(this.path, name));
    } catch (error) {
      throw fileError("read", join(this.path, name), error);
    }
  }
}
