-- Format 1. A released file of this folder never changes: a new format is a new file.
-- Positions are fractions of the track. Columns that end in _at are UTC, in ISO 8601.

CREATE TABLE server_settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- Signatures ---------------------------------------------------------------------------------------------------------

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

-- Trials -------------------------------------------------------------------------------------------------------------

CREATE TABLE trials (
  key INTEGER PRIMARY KEY AUTOINCREMENT,  -- local to this file; id is global
  id TEXT NOT NULL UNIQUE,
  session_id TEXT NOT NULL,
  number INTEGER NOT NULL,
  kind TEXT NOT NULL,    -- solo, joint, leader_follower
  origin TEXT NOT NULL,  -- live, simulated, imported
  status TEXT NOT NULL,  -- waiting, running, complete, aborted, incomplete
  reason TEXT NOT NULL,
  dyad TEXT NOT NULL,
  experiment TEXT NOT NULL,
  synthetic INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  started_at TEXT NOT NULL,
  software_version TEXT NOT NULL,
  start_server_ns INTEGER NOT NULL,
  duration_ns INTEGER NOT NULL,
  period_ns INTEGER NOT NULL,
  presentation_delay_ns INTEGER NOT NULL
);
CREATE INDEX trials_by_session ON trials (session_id);
CREATE INDEX trials_by_dyad ON trials (dyad);

CREATE TABLE seat_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,
  law TEXT,  -- NULL for a human
  sees TEXT NOT NULL,  -- seat numbers, as a JSON array
  participant TEXT NOT NULL,
  role TEXT NOT NULL,
  instructions TEXT NOT NULL,
  signature_id TEXT REFERENCES signature_traces (id),
  signature_name TEXT NOT NULL,
  PRIMARY KEY (trial, seat)
) WITHOUT ROWID;
CREATE INDEX seats_by_participant ON seat_rows (participant);
CREATE INDEX seats_by_signature ON seat_rows (signature_id);

CREATE TABLE parameter_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,
  name TEXT NOT NULL,
  value REAL NOT NULL,
  PRIMARY KEY (trial, seat, name)
) WITHOUT ROWID;

CREATE TABLE quality_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,
  name TEXT NOT NULL,
  value REAL NOT NULL,
  PRIMARY KEY (trial, seat, name)
) WITHOUT ROWID;

CREATE TABLE sample_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,
  t_ns INTEGER NOT NULL,
  late INTEGER NOT NULL,    -- it came after a later stamp, so no step used it
  client INTEGER NOT NULL,  -- a key of clients; 0 for an import
  sequence INTEGER NOT NULL,
  x REAL,    -- NULL while the hand was lost
  raw REAL,  -- in the source's unit: x = (raw - clients.centre) / clients.range
  device_ns INTEGER,
  station_ns INTEGER,
  PRIMARY KEY (trial, seat, t_ns, late, client, sequence)
) WITHOUT ROWID;

CREATE TABLE state_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  step INTEGER NOT NULL,
  seat INTEGER NOT NULL,
  x REAL NOT NULL,
  v_per_s REAL NOT NULL,
  held INTEGER NOT NULL,
  PRIMARY KEY (trial, step, seat)
) WITHOUT ROWID;

CREATE TABLE frame_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  seat INTEGER NOT NULL,  -- whose display; 0 for one that only watched
  t_ns INTEGER NOT NULL,
  drawn_seat INTEGER NOT NULL,
  x REAL NOT NULL,
  age_ns INTEGER,
  lost INTEGER NOT NULL,
  refresh_ns INTEGER NOT NULL,
  focused INTEGER NOT NULL,
  PRIMARY KEY (trial, seat, t_ns, drawn_seat)
) WITHOUT ROWID;

CREATE TABLE analysis_rows (
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  software_version TEXT NOT NULL,
  options_json TEXT NOT NULL,
  metric TEXT NOT NULL,
  value REAL,
  reason TEXT NOT NULL,  -- why there is no value
  created_at TEXT NOT NULL,
  PRIMARY KEY (trial, software_version, options_json, metric)
) WITHOUT ROWID;

-- Live sessions ------------------------------------------------------------------------------------------------------

CREATE TABLE tokens (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL UNIQUE,
  role TEXT NOT NULL,
  created_at TEXT NOT NULL
);

CREATE TABLE sessions (
  id TEXT PRIMARY KEY,
  created_at TEXT NOT NULL,
  ended_at TEXT NOT NULL DEFAULT '',
  headless INTEGER NOT NULL,
  self_paced INTEGER NOT NULL,
  countdown_ns INTEGER NOT NULL,
  reading_ns INTEGER NOT NULL,
  patience_ns INTEGER NOT NULL
);
CREATE INDEX open_sessions ON sessions (id) WHERE ended_at = '';

CREATE TABLE join_codes (
  hash TEXT PRIMARY KEY,
  session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
  seat INTEGER NOT NULL
) WITHOUT ROWID;

-- One run of a capture or display client.
CREATE TABLE clients (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
  journal TEXT NOT NULL,
  seat INTEGER NOT NULL,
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
  kind TEXT NOT NULL,
  t_ns INTEGER NOT NULL,
  length_ns INTEGER NOT NULL,
  detail TEXT NOT NULL,
  PRIMARY KEY (trial, client, sequence)
) WITHOUT ROWID;
CREATE INDEX events_by_client ON event_rows (client);

-- Views for people: the tables above by trial id, in seconds ---------------------------------------------------------

CREATE VIEW seats AS
  SELECT t.id AS trial_id, seat, coalesce(law, 'human') AS player, participant, role, sees, signature_name,
         signature_id, instructions
  FROM seat_rows JOIN trials t ON t.key = trial;

CREATE VIEW parameters AS
  SELECT t.id AS trial_id, seat, name, value FROM parameter_rows JOIN trials t ON t.key = trial;

CREATE VIEW quality AS
  SELECT t.id AS trial_id, seat, name, value FROM quality_rows JOIN trials t ON t.key = trial;

CREATE VIEW samples AS
  SELECT t.id AS trial_id, seat, t_ns / 1e9 AS t_s, x, x IS NULL AS lost, raw, device_ns, station_ns, late, client,
         sequence
  FROM sample_rows JOIN trials t ON t.key = trial;

CREATE VIEW states AS
  SELECT t.id AS trial_id, step, step * t.period_ns / 1e9 AS t_s, seat, x, v_per_s, held
  FROM state_rows JOIN trials t ON t.key = trial;

CREATE VIEW frames AS
  SELECT t.id AS trial_id, seat, t_ns / 1e9 AS t_s, drawn_seat, x, age_ns / 1e9 AS age_s, lost, focused
  FROM frame_rows JOIN trials t ON t.key = trial;

CREATE VIEW signature_samples AS
  SELECT s.id AS signature_id, t_s, v_per_s FROM signature_rows JOIN signature_traces s ON s.key = trace;

CREATE VIEW analyses AS
  SELECT t.id AS trial_id, metric, value, a.reason, a.software_version, options_json, a.created_at
  FROM analysis_rows a JOIN trials t ON t.key = trial;

CREATE VIEW clock_offsets AS
  SELECT t.id AS trial_id, c.seat, c.kind, client, station_ns, offset_ns, uncertainty_ns, round_trip_ns
  FROM clock_rows JOIN trials t ON t.key = trial JOIN clients c ON c.key = client;

CREATE VIEW events AS
  SELECT t.id AS trial_id, c.seat, c.kind AS client_kind, e.kind, t_ns / 1e9 AS t_s, length_ns / 1e9 AS length_s, detail
  FROM event_rows e JOIN trials t ON t.key = trial JOIN clients c ON c.key = client;
