/** Brings a project file to the current format. Format n is the result of the first n files in migrations/. */
import { renameSync, rmSync } from "node:fs";
import type { Database } from "better-sqlite3";
import { APPLICATION_ID } from "../header.ts";

const FILES = import.meta.glob<string>("../../../migrations/*.sql", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const MIGRATIONS: string[] = Object.keys(FILES)
  .sort()
  .map((name) => FILES[name]);

export function formatOf(database: Database): number {
  return database.pragma("user_version", { simple: true }) as number;
}

function backUp(database: Database, path: string): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    database.prepare("VACUUM INTO ?").run(partial);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

export function migrate(database: Database, migrations: string[]): void {
  const found = formatOf(database);
  if (found >= migrations.length) return;
  if (found > 0) backUp(database, `${database.name}.format-${found}.backup`);
  const upgrade = database.transaction(() => {
    // Another process may have got here first.
    const pending = migrations.slice(formatOf(database));
    for (const migration of pending) database.exec(migration);
    if (pending.length === 0) return;
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
}
