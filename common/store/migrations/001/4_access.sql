CREATE TABLE labs (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,  -- unique on one server, but not in a collection from several
  created_at TEXT NOT NULL
);
INSERT INTO labs VALUES ('', 'admin', '');

CREATE TABLE tokens (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL UNIQUE,
  role TEXT NOT NULL,  -- admin, experimenter, analyst
  created_at TEXT NOT NULL,
  lab_id TEXT NOT NULL DEFAULT '' REFERENCES labs,
  label TEXT NOT NULL DEFAULT '',
  revoked_at TEXT NOT NULL DEFAULT ''
);

CREATE TABLE signature_shares (
  owner_id TEXT NOT NULL,
  name TEXT NOT NULL,
  lab_id TEXT NOT NULL REFERENCES labs,
  PRIMARY KEY (owner_id, name, lab_id),
  FOREIGN KEY (owner_id, name) REFERENCES signatures (lab_id, name) ON DELETE CASCADE ON UPDATE CASCADE
) WITHOUT ROWID;

CREATE TABLE study_shares (
  study_id TEXT NOT NULL,
  lab_id TEXT NOT NULL REFERENCES labs,
  PRIMARY KEY (study_id, lab_id)
) WITHOUT ROWID;

CREATE TABLE audit (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  at TEXT NOT NULL,
  lab_id TEXT NOT NULL,    -- the lab that it concerns
  token_id TEXT NOT NULL,  -- '' for a command on the file
  action TEXT NOT NULL,
  subject TEXT NOT NULL
);
CREATE INDEX audit_by_lab ON audit (lab_id);

-- What was erased, without saying whose it was: a seat of a trial, or an entry of the signature library.
CREATE TABLE erasures (
  lab_id TEXT NOT NULL,        -- the participant's
  trial_id TEXT NOT NULL,      -- for a signature, the solo that it came from, or ''
  seat INTEGER NOT NULL,       -- 0 for a signature
  signature_id TEXT NOT NULL,  -- '' for a seat
  created_at TEXT NOT NULL,    -- the signature's; '' for a seat
  erased_at TEXT NOT NULL,
  PRIMARY KEY (trial_id, seat, lab_id, signature_id, created_at)
) WITHOUT ROWID;

-- Hashes of erased participants' join codes and credentials, so that a late spool is told why it is refused.
CREATE TABLE erased_secrets (hash TEXT PRIMARY KEY) WITHOUT ROWID;
