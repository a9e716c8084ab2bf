/** A project's runs. A run is written in one transaction when it has finished, and never changes. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Verdict } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import type { Outcomes } from "../../analysis/outcome-rows.ts";
import type { RecordedInput, Run, RunRecord } from "../../analysis/record.ts";
import type { RunFacts } from "../../campaign/model.ts";
import { worstCoverage } from "../../campaign/waivers.ts";
import { jobKey } from "../job-key.ts";
import type { FinishedJob } from "../jobs.ts";
import type { RevisionKey } from "../shelf.ts";
import type { Connection } from "./connection.ts";
import type { Documents } from "./documents.ts";
import { insertOutcomes, loadOutcomes } from "./outcomes.ts";

export interface RunSummary extends Pick<
  RunRecord,
  "analysis" | "status" | "stale" | "startedAt" | "verdict"
> {
  id: number;
  /** The names of its inputs. */
  inputs: string[];
}

interface RunRow extends Pick<RunRecord, "analysis" | "status" | "startedAt" | "version" | "seconds"> {
  id: number;
  verdict: Verdict["status"];
  sentence: string;
  stale: number;
  inputNames: string;
  options: string;
  limit: string | null;
  warnings: string;
  resultHash: string;
}

/** By hash and not by number, so that undoing an edit makes a run current again. */
const SELECT_RUNS = `SELECT id, analysis, status, started_at AS startedAt, version, seconds, verdict, sentence,
    options_json AS options, limit_json AS "limit", warnings_json AS warnings, result_hash AS resultHash,
    (SELECT json_group_array(name ORDER BY position) FROM run_inputs WHERE run_id = runs.id) AS inputNames,
    EXISTS (SELECT 1 FROM run_inputs AS input JOIN latest_revisions AS latest USING (document_id)
            WHERE run_id = runs.id AND latest.hash <> input.hash) AS stale
  FROM runs`;

export class Runs {
  readonly #connection: Connection;
  readonly #documents: Documents;

  constructor(connection: Connection, documents: Documents) {
    this.#connection = connection;
    this.#documents = documents;
  }

  list(): RunSummary[] {
    return this.#connection.all<RunRow>(`${SELECT_RUNS} ORDER BY id`).map((row) => ({
      id: row.id,
      analysis: row.analysis,
      status: row.status,
      stale: row.stale !== 0,
      startedAt: row.startedAt,
      verdict: { status: row.verdict, sentence: row.sentence },
      inputs: this.#connection.parseJson(row.inputNames),
    }));
  }

  /** Stores a job, and the files that it read as documents. Returns the run's id. */
  add(job: FinishedJob): number {
    const connection = this.#connection;
    const { record } = job;
    return connection.write(() => {
      const id = connection.run(
        `INSERT INTO runs (analysis, options_json, version, started_at, seconds, status, limit_json, verdict, sentence, warnings_json, result_hash, job_key)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        record.analysis,
        JSON.stringify(record.options),
        record.version,
        record.startedAt,
        record.seconds,
        record.status,
        record.limit ? JSON.stringify(record.limit) : null,
        record.verdict.status,
        record.verdict.sentence,
        JSON.stringify(record.warnings),
        connection.putContents(Buffer.from(JSON.stringify(record.result))),
        jobKey(record),
      );
      for (const position of record.inputs.keys()) this.#addInput(id, job, position);
      insertOutcomes(connection, id, job.outcomes);
      return id;
    });
  }

  open(id: number): Run {
    const connection = this.#connection;
    const record = connection.read((): RunRecord => {
      const row = this.#require(id);
      const result: unknown = connection.parseJson(connection.getContents(row.resultHash).toString());
      return { ...this.#recordOf(row), stale: row.stale !== 0, result };
    });
    return {
      record,
      outcomes: this.outcomes(id),
      bytesOf: (input) => connection.getContents(record.inputs[input].hash),
    };
  }

  facts(id: number): RunFacts {
    const sql = "SELECT total, detected, items_hash AS list FROM outcomes WHERE run_id = ?";
    const stored = this.#connection.get<NonNullable<RunFacts["tally"]>>(sql, id);
    // Format 1 did not count.
    const tally =
      stored && stored.total === null ? { ...worstCoverage(this.outcomes(id)), list: stored.list } : stored;
    return { ...this.#recordOf(this.#require(id)), tally };
  }

  outcomes(id: number): Outcomes {
    return loadOutcomes(this.#connection, id);
  }

  /**
   * The runs that a job of this key may reuse, the latest first, with the files that they included. One that ended at a
   * limit counts only if a campaign made it, since a user may have stopped it.
   */
  withKey(key: string): { id: number; included: Pick<RecordedInput, "name" | "hash">[] }[] {
    const sql = `SELECT id, (SELECT json_group_array(json_object('name', name, 'hash', hash)) FROM run_inputs
                   WHERE run_id = runs.id AND role = 'include') AS included
      FROM runs WHERE job_key = ? AND (status = 'done' OR EXISTS (SELECT 1 FROM round_jobs WHERE run_id = runs.id))
      AND NOT EXISTS (SELECT 1 FROM run_inputs AS input JOIN documents ON documents.id = document_id
                      WHERE run_id = runs.id AND role <> 'include' AND (removed OR documents.name <> input.name))
      ORDER BY id DESC`;
    return this.#connection
      .all<{ id: number; included: string }>(sql, key)
      .map(({ id, included }) => ({ id, included: this.#connection.parseJson(included) }));
  }

  /** Every run, for a report on the whole project. */
  openAll(): Run[] {
    const runs = this.list().map(({ id }) => this.open(id));
    if (runs.length === 0) throw inputError(`${this.#connection.path} has no runs to report.`);
    return runs;
  }

  remove(id: number): void {
    const connection = this.#connection;
    connection.write(() => {
      this.#require(id);
      connection.run("DELETE FROM runs WHERE id = ?", id);
      connection.run(
        `DELETE FROM contents WHERE hash NOT IN
         (SELECT hash FROM revisions UNION SELECT hash FROM run_inputs UNION SELECT result_hash FROM runs
          UNION SELECT items_hash FROM outcomes UNION SELECT columns_hash FROM outcomes)`,
      );
    });
  }

  #recordOf(row: RunRow): Omit<RunFacts, "tally"> {
    const connection = this.#connection;
    return {
      id: row.id,
      analysis: row.analysis,
      options: connection.parseJson(row.options),
      inputs: this.#inputsOf(row.id),
      version: row.version,
      startedAt: row.startedAt,
      seconds: row.seconds,
      status: row.status,
      limit: row.limit === null ? undefined : connection.parseJson(row.limit),
      verdict: { status: row.verdict, sentence: row.sentence },
      warnings: connection.parseJson(row.warnings),
    };
  }

  #require(id: number): RunRow {
    const row = this.#connection.get<RunRow>(`${SELECT_RUNS} WHERE id = ?`, id);
    if (!row)
      throw inputError(
        `${this.#connection.path} has no run ${id}.`,
        "faultline project list shows the runs.",
      );
    return row;
  }

  #addInput(run: number, job: FinishedJob, position: number): void {
    const { role, kind, name, origin } = job.record.inputs[position];
    const bytes = job.bytesOf(position);
    let key: RevisionKey | undefined = job.revisions[position];
    if (origin === "document" && !key) {
      const paths = job.record.inputs
        .filter((input) => input.origin === "document")
        .map((input) => input.name);
      const saved = this.#documents.save(
        this.#documents.nameForFile(name, [...paths, ...this.#earlierFiles(name)]),
        kind,
        bytes,
      );
      key = { documentId: saved.id, revision: saved.revision };
    }
    this.#connection.run(
      "INSERT INTO run_inputs (run_id, position, role, kind, name, origin, hash, document_id, revision) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
      ...[
        run,
        position,
        role,
        kind,
        name,
        origin,
        this.#connection.putContents(bytes),
        key?.documentId ?? null,
        key?.revision ?? null,
      ],
    );
  }

  /** The files, still there, that earlier runs read as the document of this file's name. */
  #earlierFiles(path: string): string[] {
    const id = this.#documents.find(basename(path))?.id ?? null;
    const rows = this.#connection.all<{ name: string }>(
      "SELECT DISTINCT name FROM run_inputs WHERE document_id = ?",
      id,
    );
    return rows.map(({ name }) => name).filter((name) => existsSync(name));
  }

  #inputsOf(run: number): RecordedInput[] {
    type Row = Omit<RecordedInput, "revision" | "document" | "documentId"> & {
      documentId: number | null;
      revision: number | null;
      document: string | null;
    };
    const sql = `SELECT role, input.kind, input.name, origin, hash, revision, documents.name AS document, document_id AS documentId
      FROM run_inputs AS input LEFT JOIN documents ON id = document_id AND removed = 0 WHERE run_id = ? ORDER BY position`;
    return this.#connection.all<Row>(sql, run).map((row) => ({
      ...row,
      document: row.document ?? undefined,
      revision: row.revision ?? undefined,
      documentId: row.documentId ?? undefined,
      text: row.origin === "inline" ? this.#connection.getContents(row.hash).toString() : undefined,
    }));
  }
}
