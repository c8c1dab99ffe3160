/** Each entry takes the database one format further. A released entry is never changed. */
export const MIGRATIONS = [
  `
  -- "slot" follows the start time, so every index and the word index are already in the order of a listing.
  CREATE TABLE traces (
    slot INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, agent TEXT NOT NULL, parent_id TEXT NOT NULL,
    host TEXT NOT NULL, user TEXT NOT NULL, status TEXT NOT NULL, started_ms INTEGER NOT NULL, ended_ms INTEGER NOT NULL,
    step_count INTEGER NOT NULL, revision INTEGER NOT NULL
  );
  CREATE INDEX traces_by_host ON traces (host);
  CREATE INDEX traces_by_user ON traces (user);
  CREATE INDEX traces_by_status ON traces (status);
  CREATE INDEX traces_by_parent ON traces (parent_id) WHERE parent_id <> '';
  CREATE TABLE bodies (slot INTEGER PRIMARY KEY, head TEXT NOT NULL, usage TEXT NOT NULL, steps TEXT NOT NULL);
  CREATE VIRTUAL TABLE words USING fts5 (
    text, content = '', contentless_delete = 1, detail = none, tokenize = ascii, prefix = '1 2 3 4'
  );
  CREATE VIRTUAL TABLE word_list USING fts5vocab (words, instance);

  CREATE TABLE usage (
    hour INTEGER, kind TEXT, provider TEXT, model TEXT, tool TEXT, band INTEGER, host TEXT, user TEXT,
    count INTEGER, failures INTEGER, timed INTEGER, metered INTEGER, duration_ms INTEGER,
    prompt_tokens INTEGER, completion_tokens INTEGER, cached_tokens INTEGER, cache_write_tokens INTEGER,
    PRIMARY KEY (kind, hour, provider, model, tool, band, host, user)
  ) WITHOUT ROWID;

  CREATE TABLE cursors (source TEXT, key TEXT, cursor TEXT NOT NULL, PRIMARY KEY (source, key)) WITHOUT ROWID;
  CREATE TABLE access_keys (id TEXT PRIMARY KEY, record TEXT NOT NULL);
  -- It starts from the clock, so that a rebuilt index does not repeat the revisions of the one before.
  CREATE TABLE revision (value INTEGER NOT NULL);
  INSERT INTO revision VALUES (CAST(unixepoch('subsec') * 1000000 AS INTEGER));
  `,
];
