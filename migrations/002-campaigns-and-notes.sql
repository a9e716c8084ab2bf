-- The hash of all that decides a run's result. Runs of format 1 have none, and are never reused.
ALTER TABLE runs ADD COLUMN job_key TEXT;

CREATE INDEX runs_by_job_key ON runs (job_key);

-- Of the subject with the fewest detections, so that a campaign need not open the columns of each run.
ALTER TABLE outcomes ADD COLUMN total INTEGER;
ALTER TABLE outcomes ADD COLUMN detected INTEGER;

-- A campaign is its plan, a document. A round is one execution of it.
CREATE TABLE rounds (
  id INTEGER PRIMARY KEY,
  document_id INTEGER NOT NULL,
  number INTEGER NOT NULL,
  revision INTEGER NOT NULL,
  started_at TEXT NOT NULL,
  entries_json TEXT NOT NULL,
  UNIQUE (document_id, number),
  FOREIGN KEY (document_id, revision) REFERENCES revisions
) STRICT;

CREATE TABLE round_jobs (
  round_id INTEGER NOT NULL REFERENCES rounds,
  position INTEGER NOT NULL,
  entry INTEGER NOT NULL,
  slot TEXT NOT NULL,
  label TEXT NOT NULL,
  coordinates_json TEXT NOT NULL,
  job_key TEXT NOT NULL,
  run_id INTEGER REFERENCES runs ON DELETE SET NULL,
  reused INTEGER NOT NULL,
  problem_json TEXT,
  PRIMARY KEY (round_id, position)
) STRICT, WITHOUT ROWID;

CREATE INDEX round_jobs_by_run ON round_jobs (run_id);

-- The document that each path of a plan stands for, and where its file was, from the project's folder.
CREATE TABLE plan_files (
  plan_id INTEGER NOT NULL REFERENCES documents,
  reference TEXT NOT NULL,
  document_id INTEGER NOT NULL REFERENCES documents,
  path TEXT NOT NULL,
  PRIMARY KEY (plan_id, reference)
) STRICT, WITHOUT ROWID;

-- Waivers and comments. They refer to a design and not to a run, so they outlast the runs that they were written on.
-- None is ever changed or deleted, but a waiver can be withdrawn.
CREATE TABLE notes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  type TEXT NOT NULL,
  scope TEXT NOT NULL,
  basis TEXT NOT NULL,
  items_json TEXT NOT NULL,
  place TEXT NOT NULL,
  title TEXT NOT NULL,
  author TEXT NOT NULL,
  written_at TEXT NOT NULL,
  text TEXT NOT NULL,
  withdrawn_by TEXT,
  withdrawn_at TEXT
) STRICT;

CREATE TABLE note_documents (
  note_id INTEGER NOT NULL REFERENCES notes,
  document_id INTEGER NOT NULL REFERENCES documents,
  hash TEXT NOT NULL REFERENCES contents,
  PRIMARY KEY (note_id, document_id)
) STRICT, WITHOUT ROWID;
