/** The one place that chooses a build of SQLite. */
import type Sqlite from "better-sqlite3";
import { inputError } from "../../analysis/errors.ts";
import { loadModule } from "../modules.ts";

/** better-sqlite3 13 ships one binary for Electron and Node 22 on, but crashes Node 20, which has Node-API 9. */
export function loadSqlite(): typeof Sqlite {
  if (Number(process.versions.napi) >= 10) return loadModule("better-sqlite3");
  try {
    const Database = loadModule<typeof Sqlite>("better-sqlite3-node20");
    // Its native part is loaded only on first use.
    new Database(":memory:").close();
    return Database;
  } catch {
    throw inputError(
      `Project files need SQLite, which was not built for Node ${process.versions.node} when Faultline was installed.`,
      "Use Node 22.14 or later, or install again with Python, make and a C++ compiler at hand.",
    );
  }
}
