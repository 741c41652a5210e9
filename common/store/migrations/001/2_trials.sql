-- Positions are fractions of the track. Columns that end in _at are UTC, in ISO 8601.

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
  presentation_delay_ns INTEGER NOT NULL,
  lab_id TEXT NOT NULL,  -- '' for the admin's own
  study_id TEXT NOT NULL,
  study_version INTEGER NOT NULL,
  place INTEGER NOT NULL,  -- in its session's plan; a repeat has the same place and the next attempt
  attempt INTEGER NOT NULL,
  block TEXT NOT NULL,
  condition TEXT NOT NULL,
  practice INTEGER NOT NULL,
  on_dropout TEXT NOT NULL,  -- wait, end, continue: what happens once a human is silent for dropout_after_ns
  dropout_after_ns INTEGER NOT NULL,
  script_json TEXT NOT NULL  -- rest, questions, colours, phrases and how signatures were chosen
);
CREATE INDEX trials_by_session ON trials (session_id);
CREATE INDEX trials_by_dyad ON trials (dyad);
CREATE INDEX trials_by_lab ON trials (lab_id);
CREATE INDEX trials_by_study ON trials (study_id);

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
  station INTEGER NOT NULL,  -- a live human's seat in the session; otherwise 0
  erased INTEGER NOT NULL DEFAULT 0,  -- a human's data, or a virtual player's signature, was erased
  given_up_step INTEGER,  -- a human who dropped out: no step from this one on used their samples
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
  trial INTEGER NOT NULL,  -- a key of trials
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
  trial INTEGER NOT NULL,  -- a key of trials
  step INTEGER NOT NULL,
  seat INTEGER NOT NULL,
  x REAL NOT NULL,
  v_per_s REAL NOT NULL,
  held INTEGER NOT NULL,
  gone INTEGER NOT NULL,  -- a human who was given up
  memory1 REAL NOT NULL,  -- what else the law carries from step to step: the adaptive follower's a and b
  memory2 REAL NOT NULL,
  PRIMARY KEY (trial, step, seat)
) WITHOUT ROWID;

CREATE TABLE frame_rows (
  trial INTEGER NOT NULL,  -- a key of trials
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

-- In place of foreign keys, whose check would add a fifth to the cost of each of these rows.
CREATE TRIGGER delete_bulk_rows AFTER DELETE ON trials BEGIN
  DELETE FROM sample_rows WHERE trial = old.key;
  DELETE FROM state_rows WHERE trial = old.key;
  DELETE FROM frame_rows WHERE trial = old.key;
END;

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
