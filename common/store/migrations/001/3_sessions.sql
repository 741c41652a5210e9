CREATE TABLE server_settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE sessions (
  id TEXT PRIMARY KEY,
  created_at TEXT NOT NULL,
  ended_at TEXT NOT NULL DEFAULT '',
  headless INTEGER NOT NULL,
  self_paced INTEGER NOT NULL,
  countdown_ns INTEGER NOT NULL,
  reading_ns INTEGER NOT NULL,
  patience_ns INTEGER NOT NULL,
  consent_text TEXT NOT NULL,
  paused INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX open_sessions ON sessions (id) WHERE ended_at = '';

CREATE TABLE join_codes (
  hash TEXT PRIMARY KEY,
  session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
  station INTEGER NOT NULL,
  expires_at TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX codes_by_session ON join_codes (session_id);

CREATE TABLE consents (
  session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
  station INTEGER NOT NULL,
  agreed INTEGER NOT NULL,
  scripted INTEGER NOT NULL,  -- given by a script, in a rehearsal
  answered_at TEXT NOT NULL,
  PRIMARY KEY (session_id, station)
) WITHOUT ROWID;

CREATE TABLE rating_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,
  question TEXT NOT NULL,
  value INTEGER NOT NULL,
  scripted INTEGER NOT NULL,
  PRIMARY KEY (trial, seat, question)
) WITHOUT ROWID;

-- One run of a capture or display client.
CREATE TABLE clients (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
  journal TEXT NOT NULL,
  station INTEGER NOT NULL,
  kind TEXT NOT NULL,  -- capture, display
  credential_hash TEXT NOT NULL UNIQUE,
  received INTEGER NOT NULL DEFAULT 0,  -- its records up to this number are stored
  joined_at TEXT NOT NULL,
  software_version TEXT NOT NULL,
  device TEXT NOT NULL DEFAULT '',
  range REAL,  -- negative for a reversed axis
  centre REAL,
  UNIQUE (session_id, journal)
);

CREATE TABLE clock_rows (
  client INTEGER NOT NULL REFERENCES clients ON DELETE CASCADE,
  sequence INTEGER NOT NULL,
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,
  station_ns INTEGER NOT NULL,
  offset_ns INTEGER NOT NULL,  -- the server's clock minus the station's
  uncertainty_ns INTEGER NOT NULL,
  round_trip_ns INTEGER NOT NULL,
  PRIMARY KEY (trial, client, sequence)
) WITHOUT ROWID;
CREATE INDEX clocks_by_client ON clock_rows (client);

CREATE TABLE event_rows (
  client INTEGER NOT NULL REFERENCES clients ON DELETE CASCADE,
  sequence INTEGER NOT NULL,
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,
  kind TEXT NOT NULL,
  t_ns INTEGER NOT NULL,
  length_ns INTEGER NOT NULL,
  detail TEXT NOT NULL,
  PRIMARY KEY (trial, client, sequence)
) WITHOUT ROWID;
CREATE INDEX events_by_client ON event_rows (client);
