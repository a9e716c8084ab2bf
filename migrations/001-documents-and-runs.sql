-- Every text and result, once, under the SHA-256 of its bytes.
CREATE TABLE contents (
  hash TEXT PRIMARY KEY,
  bytes BLOB NOT NULL
) STRICT;

-- A removed document keeps its row, since runs refer to its revisions.
CREATE TABLE documents (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  kind TEXT NOT NULL,
  removed INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE UNIQUE INDEX documents_by_name ON documents (name) WHERE removed = 0;

CREATE TABLE revisions (
  document_id INTEGER NOT NULL REFERENCES documents,
  number INTEGER NOT NULL,
  hash TEXT NOT NULL REFERENCES contents,
  saved_at TEXT NOT NULL,
  PRIMARY KEY (document_id, number)
) STRICT, WITHOUT ROWID;

CREATE VIEW latest_revisions AS
SELECT * FROM revisions AS revision
WHERE number = (SELECT max(number) FROM revisions WHERE document_id = revision.document_id);

-- AUTOINCREMENT, so that the id in a report never comes to mean another run.
CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  analysis TEXT NOT NULL,
  options_json TEXT NOT NULL,
  version TEXT NOT NULL,
  started_at TEXT NOT NULL,
  seconds REAL NOT NULL,
  status TEXT NOT NULL,
  limit_json TEXT,
  verdict TEXT NOT NULL,
  sentence TEXT NOT NULL,
  warnings_json TEXT NOT NULL,
  result_hash TEXT NOT NULL REFERENCES contents
) STRICT;

-- Built-in and inline texts have contents but no document.
CREATE TABLE run_inputs (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  position INTEGER NOT NULL,
  role TEXT NOT NULL,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  origin TEXT NOT NULL,
  hash TEXT NOT NULL REFERENCES contents,
  document_id INTEGER,
  revision INTEGER,
  PRIMARY KEY (run_id, position),
  FOREIGN KEY (document_id, revision) REFERENCES revisions
) STRICT, WITHOUT ROWID;

-- The items are a line each: the name, and any aliases after tabs.
-- The columns are 32-bit little-endian indices into the
-- legend's lists: of each item's group, of each item's type, and then, for each subject, of each item's kind.
CREATE TABLE outcomes (
  run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  legend_json TEXT NOT NULL,
  items_hash TEXT NOT NULL REFERENCES contents,
  columns_hash TEXT NOT NULL REFERENCES contents
) STRICT;
