/** The executions of each campaign, with what became of every job. */
import type { Problem } from "../../analysis/errors.ts";
import type { CampaignJob, EntryStanding, JobEnding, Round } from "../../campaign/model.ts";
import type { Connection } from "./connection.ts";
import type { DocumentRow } from "./documents.ts";

export interface StoredRound extends Round {
  id: number;
  entries: EntryStanding[];
}

export interface RoundJob extends JobEnding {
  key: string;
}

interface JobRow extends Omit<CampaignJob, "coordinates"> {
  key: string;
  coordinates: string;
  run: number | null;
  reused: number;
  problem: string | null;
}

export class Rounds {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** The earliest first. */
  list(plan: DocumentRow): StoredRound[] {
    const sql =
      "SELECT id, number, started_at AS startedAt, entries_json AS entries FROM rounds WHERE document_id = ? ORDER BY number";
    return this.#connection
      .all<Omit<StoredRound, "entries"> & { entries: string }>(sql, plan.id)
      .map((row) => ({ ...row, entries: this.#connection.parseJson(row.entries) }));
  }

  jobsOf(round: StoredRound | undefined): RoundJob[] {
    const connection = this.#connection;
    const sql = `SELECT entry, slot, label, coordinates_json AS coordinates, job_key AS key, run_id AS run, reused,
      problem_json AS problem FROM round_jobs WHERE round_id = ? ORDER BY position`;
    return connection.all<JobRow>(sql, round?.id ?? null).map((row) => ({
      ...row,
      coordinates: connection.parseJson(row.coordinates),
      run: row.run ?? undefined,
      reused: row.reused !== 0 && row.run !== null,
      problem: row.problem === null ? undefined : connection.parseJson(row.problem),
    }));
  }

  /** For each slot, the latest run that any round has for it. */
  latestRuns(plan: DocumentRow): Map<string, { run: number; seconds: number }> {
    const sql = `SELECT slot, run_id AS run, seconds, max(number) FROM rounds JOIN round_jobs ON round_id = rounds.id
      JOIN runs ON runs.id = run_id WHERE document_id = ? GROUP BY slot ORDER BY max(number) DESC, position`;
    const rows = this.#connection.all<{ slot: string; run: number; seconds: number }>(sql, plan.id);
    return new Map(rows.map((row) => [row.slot, row]));
  }

  /** Goes on with the latest round if it has these very jobs. Those that come with a run count as reused. */
  begin(plan: DocumentRow, entries: EntryStanding[], jobs: RoundJob[]): number {
    const connection = this.#connection;
    const identityOf = (some: RoundJob[]): string => JSON.stringify(some.map(({ slot, key }) => [slot, key]));
    return connection.write(() => {
      const latest = this.list(plan).at(-1);
      const goesOn = latest !== undefined && identityOf(this.jobsOf(latest)) === identityOf(jobs);
      const { id } = connection.get(
        `INSERT INTO rounds (document_id, number, revision, started_at, entries_json) VALUES (?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET revision = excluded.revision, entries_json = excluded.entries_json RETURNING id`,
        ...[
          plan.id,
          (latest?.number ?? 0) + Number(!goesOn),
          plan.revision,
          new Date().toISOString(),
          JSON.stringify(entries),
        ],
      ) as { id: number };
      jobs.forEach(({ entry, slot, label, coordinates, key, run }, position) =>
        connection.run(
          `INSERT OR REPLACE INTO round_jobs (round_id, position, entry, slot, label, coordinates_json, job_key, run_id, reused)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
          ...[
            id,
            position,
            entry,
            slot,
            label,
            JSON.stringify(coordinates),
            key,
            run ?? null,
            Number(run !== undefined),
          ],
        ),
      );
      return id;
    });
  }

  end(round: number, position: number, { run, problem }: { run?: number; problem?: Problem }): void {
    this.#connection.run(
      "UPDATE round_jobs SET run_id = ?, problem_json = ? WHERE round_id = ? AND position = ?",
      ...[run ?? null, problem ? JSON.stringify(problem) : null, round, position],
    );
  }
}
