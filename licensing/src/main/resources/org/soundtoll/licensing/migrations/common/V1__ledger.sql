-- Times are milliseconds since 1970 UTC. Money is in minor units beside its ISO 4217 currency.
-- The placeholders are all that differs between databases.

CREATE TABLE setting (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
);

-- What each track is offered at today. The keys are folded for search.
CREATE TABLE track (
  id TEXT PRIMARY KEY,
  title TEXT NOT NULL,
  artist TEXT NOT NULL,
  isrc TEXT NOT NULL,
  rights_holder TEXT NOT NULL,
  price_minor BIGINT NOT NULL CHECK (price_minor >= 0),
  currency TEXT NOT NULL,
  license_url TEXT NOT NULL,
  title_key TEXT NOT NULL,
  artist_key TEXT NOT NULL
) ${clustered};
CREATE INDEX track_by_title ON track (title_key);
CREATE INDEX track_by_artist ON track (artist_key);
CREATE INDEX track_by_isrc ON track (isrc);

-- What a track was offered at when it matched. Never changed.
CREATE TABLE terms (
  id ${serial},
  track_id TEXT NOT NULL,
  title TEXT NOT NULL,
  artist TEXT NOT NULL,
  isrc TEXT NOT NULL,
  rights_holder TEXT NOT NULL,
  price_minor BIGINT NOT NULL CHECK (price_minor >= 0),
  currency TEXT NOT NULL,
  license_url TEXT NOT NULL
);
CREATE INDEX terms_by_track ON terms (track_id);

CREATE TABLE subscriber (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  enrolled INTEGER NOT NULL,
  login TEXT,
  cap_minor BIGINT,
  cap_currency TEXT,
  mailed_at BIGINT
) ${clustered};
CREATE INDEX subscriber_by_login ON subscriber (login) WHERE login IS NOT NULL;

CREATE TABLE mailbox (
  subscriber_id TEXT NOT NULL REFERENCES subscriber (id) ON DELETE CASCADE,
  ordinal INTEGER NOT NULL,
  address TEXT NOT NULL,
  address_key TEXT NOT NULL,
  PRIMARY KEY (subscriber_id, ordinal)
) ${clustered};
CREATE INDEX mailbox_by_address ON mailbox (address_key);

-- A fixed address or prefix, in hex with its length.
CREATE TABLE assignment (
  subscriber_id TEXT NOT NULL REFERENCES subscriber (id) ON DELETE CASCADE,
  ordinal INTEGER NOT NULL,
  network TEXT NOT NULL,
  valid_from BIGINT,
  valid_until BIGINT,
  PRIMARY KEY (subscriber_id, ordinal)
) ${clustered};
CREATE INDEX assignment_by_network ON assignment (network);

-- An address, prefix or port block that RADIUS accounting reported. The login is empty for someone
-- who may not be named.
CREATE TABLE lease (
  id ${serial},
  nas TEXT NOT NULL,
  session_id TEXT NOT NULL,
  login TEXT NOT NULL,
  network TEXT NOT NULL,
  first_port INTEGER NOT NULL,
  last_port INTEGER NOT NULL,
  started_at BIGINT NOT NULL,
  seen_at BIGINT NOT NULL,
  ended_at BIGINT
);
CREATE INDEX lease_by_network ON lease (network, seen_at);
CREATE INDEX lease_by_session ON lease (nas, session_id);
CREATE INDEX lease_by_login ON lease (login);
CREATE INDEX lease_by_age ON lease (seen_at);

-- When a time began in which nobody took RADIUS reports.
CREATE TABLE radius_break (began_at BIGINT PRIMARY KEY);

-- A match and its evidence. It names nobody: flow_tag is too short to find a flow by.
CREATE TABLE sighting (
  id ${serial},
  captured_at BIGINT NOT NULL,
  track_id TEXT NOT NULL,
  flow_tag INTEGER NOT NULL,
  recorded_at BIGINT NOT NULL,
  carrier TEXT NOT NULL,
  delivered_share DOUBLE PRECISION NOT NULL,
  bit_error_rate DOUBLE PRECISION NOT NULL,
  tier TEXT NOT NULL,
  outcome TEXT NOT NULL,
  evidence TEXT NOT NULL,
  UNIQUE (captured_at, track_id, flow_tag)
);
CREATE INDEX sighting_by_age ON sighting (recorded_at);

-- state repeats the charge's last entry. The nullable columns are personal, and erasure clears them.
CREATE TABLE charge (
  id ${serial},
  track_id TEXT NOT NULL,
  terms_id BIGINT NOT NULL REFERENCES terms (id),
  day TEXT NOT NULL,
  offered_at BIGINT NOT NULL,
  expires_at BIGINT NOT NULL,
  state TEXT NOT NULL,
  receiver_key TEXT,
  receiver TEXT,
  subscriber_id TEXT,
  address TEXT,
  address_key TEXT,
  captured_at BIGINT,
  flow_id BIGINT,
  community_id TEXT,
  sighting_id BIGINT,
  CONSTRAINT one_charge_per_receiver_and_track UNIQUE (receiver_key, track_id)
);
CREATE INDEX charge_by_address ON charge (address_key, track_id);
CREATE INDEX charge_by_state ON charge (state, id);
CREATE INDEX charge_by_day ON charge (day, terms_id, state);
CREATE INDEX charge_by_track ON charge (track_id, id);
CREATE INDEX charge_by_sighting ON charge (sighting_id);
CREATE INDEX charge_by_expiry ON charge (expires_at) WHERE state = 'offered';
CREATE INDEX charge_by_age ON charge (offered_at) WHERE address_key IS NOT NULL;

-- The ledger proper. amount_minor is what the entry adds to the sum owed.
CREATE TABLE entry (
  id ${serial},
  charge_id BIGINT NOT NULL REFERENCES charge (id),
  recorded_at BIGINT NOT NULL,
  day TEXT NOT NULL,
  state TEXT NOT NULL,
  actor TEXT NOT NULL,
  amount_minor BIGINT NOT NULL,
  currency TEXT NOT NULL
);
CREATE INDEX entry_by_charge ON entry (charge_id, id);
CREATE INDEX entry_by_day ON entry (day);

-- Free text is personal, so it stands apart from the entries, which cannot be erased.
CREATE TABLE remark (
  entry_id BIGINT PRIMARY KEY REFERENCES entry (id),
  body TEXT NOT NULL
);

CREATE TABLE total (
  state TEXT NOT NULL,
  currency TEXT NOT NULL,
  charges BIGINT NOT NULL,
  amount_minor BIGINT NOT NULL,
  PRIMARY KEY (state, currency)
) ${clustered};

-- A message is written from its entry when it is sent. digest is the uid of the mail it is part of.
CREATE TABLE outbox (
  id ${serial},
  uid TEXT NOT NULL,
  channel TEXT NOT NULL,
  entry_id BIGINT NOT NULL REFERENCES entry (id),
  charge_id BIGINT NOT NULL REFERENCES charge (id),
  subscriber_id TEXT,
  state TEXT NOT NULL,
  created_at BIGINT NOT NULL,
  due_at BIGINT NOT NULL,
  attempts INTEGER NOT NULL DEFAULT 0,
  digest TEXT,
  last_error TEXT
);
CREATE INDEX outbox_by_due ON outbox (state, channel, due_at);
CREATE INDEX outbox_by_state ON outbox (state, id);
CREATE INDEX outbox_by_charge ON outbox (charge_id);
CREATE INDEX outbox_by_digest ON outbox (digest) WHERE digest IS NOT NULL;
CREATE INDEX outbox_by_subscriber ON outbox (subscriber_id, state) WHERE subscriber_id IS NOT NULL;
