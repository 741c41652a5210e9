CREATE TABLE studies (
  id TEXT PRIMARY KEY,
  lab_id TEXT NOT NULL,  -- its owner; '' for the admin's own
  name TEXT NOT NULL,
  created_at TEXT NOT NULL,
  UNIQUE (lab_id, name)
);

CREATE TABLE study_versions (
  study_id TEXT NOT NULL REFERENCES studies ON DELETE CASCADE,
  version INTEGER NOT NULL,  -- from 1
  text TEXT NOT NULL,  -- the TOML file as it was loaded
  created_at TEXT NOT NULL,
  PRIMARY KEY (study_id, version)
);

-- A session's order follows from its version's text, its seed and its row. trials.place holds the result.
CREATE TABLE study_sessions (
  session_id TEXT PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  study_id TEXT NOT NULL REFERENCES studies,
  version INTEGER NOT NULL,
  seed INTEGER,  -- NULL where nothing is shuffled
  square_row INTEGER,  -- from 1; NULL without a Latin square
  square_rows INTEGER
);
CREATE INDEX sessions_by_study ON study_sessions (study_id);
