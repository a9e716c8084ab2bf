/** Which document each path of a plan stands for, where the plan came from a file. */
import type { Connection } from "./connection.ts";

export interface PlanFileLink {
  plan: string;
  /** As the plan spells it. */
  reference: string;
  document: string;
  /** From the project's folder. It only tells files apart, and is never read. */
  path: string;
}

const ID_OF = "(SELECT id FROM documents WHERE name = ? AND removed = 0)";

export class PlanFiles {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  list(): PlanFileLink[] {
    return this.#connection.all(
      `SELECT plans.name AS plan, reference, files.name AS document, path FROM plan_files
       JOIN documents AS plans ON plans.id = plan_id AND plans.removed = 0
       JOIN documents AS files ON files.id = document_id AND files.removed = 0`,
    );
  }

  replace(plan: string, links: Omit<PlanFileLink, "plan">[]): void {
    const connection = this.#connection;
    connection.run(`DELETE FROM plan_files WHERE plan_id = ${ID_OF}`, plan);
    for (const { reference, document, path } of links)
      connection.run(
        `INSERT OR REPLACE INTO plan_files (plan_id, reference, document_id, path) VALUES (${ID_OF}, ?, ${ID_OF}, ?)`,
        plan,
        reference,
        document,
        path,
      );
  }
}
