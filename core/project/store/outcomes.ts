/** The per-fault outcomes of a stored run, as rows that SQLite filters and pages. */
import type { Outcome, OutcomeCount, Outcomes } from "../../analysis/outcomes.ts";
import type { Connection } from "./connection.ts";

type Row = Omit<Outcome, "bad"> & { bad: number };

const COLUMNS = 'subject, item, class AS "group", status, detail, bad';
const MATCHING = `FROM outcomes WHERE run_id = :run
  AND (:subject IS NULL OR subject = :subject) AND (:group IS NULL OR class = :group)
  AND (:bad IS NULL OR bad = :bad) AND (:search IS NULL OR instr(folded(item), :search) > 0)`;
const BATCH = 10_000;

function toOutcome(row: Row): Outcome {
  return { ...row, bad: row.bad !== 0 };
}

export function insertOutcomes(connection: Connection, run: number, rows: Iterable<Outcome>): void {
  const sql =
    "INSERT INTO outcomes (run_id, position, subject, item, class, status, detail, bad) VALUES (?, ?, ?, ?, ?, ?, ?, ?)";
  let position = 0;
  for (const { subject, item, group, status, detail, bad } of rows) {
    connection.run(sql, run, position++, subject, item, group, status, detail, Number(bad));
  }
}

export function storedOutcomes(connection: Connection, run: number): Outcomes {
  return {
    counts: () =>
      connection.all<OutcomeCount>(
        `SELECT subject, class AS "group", count(*) AS total, sum(bad) AS bad FROM outcomes
         WHERE run_id = ? GROUP BY subject, class ORDER BY min(position)`,
        run,
      ),

    page({ subject, group, bad, search }, offset, limit) {
      const filter = {
        run,
        subject: subject ?? null,
        group: group ?? null,
        bad: bad === undefined ? null : Number(bad),
        search: search?.toLowerCase() || null,
      };
      return connection.read(() => ({
        matching:
          connection.get<{ count: number }>(`SELECT count(*) AS count ${MATCHING}`, filter)?.count ?? 0,
        rows: connection
          .all<Row>(`SELECT ${COLUMNS} ${MATCHING} ORDER BY position LIMIT :limit OFFSET :offset`, {
            ...filter,
            limit,
            offset,
          })
          .map(toOutcome),
      }));
    },

    /** In batches, so that no lock is held while a long report is written. */
    *rows() {
      const sql = `SELECT ${COLUMNS} FROM outcomes WHERE run_id = ? AND position >= ? ORDER BY position LIMIT ${BATCH}`;
      for (let first = 0, isFull = true; isFull; first += BATCH) {
        const batch = connection.all<Row>(sql, run, first);
        yield* batch.map(toOutcome);
        isFull = batch.length === BATCH;
      }
    },
  };
}
