-- For people: the *_rows tables by trial id, in seconds.

CREATE VIEW seats AS
  SELECT t.id AS trial_id, seat, coalesce(law, 'human') AS player, participant, role, sees, signature_name,
         signature_id, instructions, given_up_step * t.period_ns / 1e9 AS given_up_s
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
  SELECT t.id AS trial_id, step, step * t.period_ns / 1e9 AS t_s, seat, x, v_per_s, held, gone, memory1, memory2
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
  SELECT t.id AS trial_id, seat, c.kind, client, station_ns, offset_ns, uncertainty_ns, round_trip_ns
  FROM clock_rows JOIN trials t ON t.key = trial JOIN clients c ON c.key = client;

CREATE VIEW events AS
  SELECT t.id AS trial_id, seat, c.kind AS client_kind, e.kind, t_ns / 1e9 AS t_s, length_ns / 1e9 AS length_s, detail
  FROM event_rows e JOIN trials t ON t.key = trial JOIN clients c ON c.key = client;

CREATE VIEW ratings AS
  SELECT t.id AS trial_id, seat, question, value, scripted FROM rating_rows JOIN trials t ON t.key = trial;
