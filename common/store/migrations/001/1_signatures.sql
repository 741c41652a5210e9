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
  name TEXT NOT NULL,
  signature_id TEXT NOT NULL REFERENCES signature_traces (id),
  participant TEXT NOT NULL,
  trial_id TEXT NOT NULL,  -- the solo that it came from, or ''
  created_at TEXT NOT NULL,
  lab_id TEXT NOT NULL DEFAULT '',  -- names and pseudonyms are a lab's own
  PRIMARY KEY (lab_id, name)
);
CREATE INDEX signatures_by_trial ON signatures (trial_id);
CREATE INDEX signatures_by_trace ON signatures (signature_id);
