-- Trials that `mirrorlab collect` brought here.
CREATE TABLE collected_trials (
  trial_id TEXT PRIMARY KEY REFERENCES trials (id) ON DELETE CASCADE,
  source TEXT NOT NULL,
  collected_at TEXT NOT NULL,
  content_hash TEXT NOT NULL,
  stamp TEXT NOT NULL,        -- a quicker hash, which counts samples, states and frames without reading them
  row_count INTEGER NOT NULL,
  erasures INTEGER NOT NULL   -- how many this file had when the hashes were last brought up to date
) WITHOUT ROWID;
