CREATE TABLE signature_traces (
  key INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,  -- a hash of the samples
  samples INTEGER NOT NULL,
  duration_s REAL NOT NULL
);

CREATE TABLE signature_rows (
  trace INTEGER NOT NULL REFERENCES signature_traces ON DELETE CASCADE,
  t_s REAL NOT NULL,
  v_per_s REAL NOT NULL,
  PRIMARY KEY (trace, t_s)
) WITHOUT ROWID;

CREATE TABLE signatures (
  name TEXT PRIMARY KEY,
  signature_id TEXT NOT NULL REFERENCES signature_traces (id),
  participant TEXT NOT NULL,
  trial_id TEXT NOT NULL,  -- the solo that it came from, or ''
  created_at TEXT NOT NULL
);
