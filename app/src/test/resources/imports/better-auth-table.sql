-- The columns of @better-auth/api-key 1.7, for PostgreSQL and SQLite. The secret of kN is better-auth-secret-N.
CREATE TABLE apikey (id text PRIMARY KEY, "configId" text NOT NULL, name text, start text, "referenceId" text NOT NULL,
  prefix text, key text NOT NULL, "refillInterval" integer, "refillAmount" integer, "lastRefillAt" timestamptz,
  enabled boolean, "rateLimitEnabled" boolean, "rateLimitTimeWindow" integer DEFAULT 86400000,
  "rateLimitMax" integer DEFAULT 10, "requestCount" integer DEFAULT 0, remaining integer, "lastRequest" timestamptz,
  "expiresAt" timestamptz, "createdAt" timestamptz NOT NULL DEFAULT '2025-02-03T08:00:00.000Z',
  "updatedAt" timestamptz NOT NULL DEFAULT '2025-02-03T08:00:00.000Z', permissions text, metadata text);

INSERT INTO apikey (id, "referenceId", key, "configId", enabled, "rateLimitEnabled", remaining, "expiresAt", permissions, metadata) VALUES
  ('k1', 'user-1', 'WQT34_UWAYQgox47LIkzsQOfWVb7kJKvE6OTXTCteLE', 'default', true, true, NULL, NULL, '{"files":["read"]}', '{"plan":"pro"}'),
  ('k2', 'user-2', 'QFvZMHd-gE2oWp9DOC932T-1l8ZEbBdX4TiyNEuitxQ', 'default', true, false, NULL, NULL, NULL, 'null'),
  ('k3', 'user-3', 'PKf4f77kHZqIhOSgTl4DJgmRWhsr7BZtREYzghAJOTk', 'default', true, false, 0, NULL, NULL, NULL),
  ('k4', 'user-4', 'CA9mhgt_YgoRJskMnd6rd1BCRFl0q4yXYnAfFTbO3fw', 'default', false, false, NULL, NULL, NULL, NULL),
  ('k5', 'user-5', 'GmSGjTurzUzit7fRzKe6vJKcunLb0PncoYW8vZ8pu6U', 'default', true, false, NULL, '2025-06-01T10:00:00.000Z', NULL, NULL),
  ('k6', 'user-6', 'uyxENuatHlCuMBuFh7ygrYe6-oElXvTwwDtjEP1QIog', 'public', true, false, NULL, NULL, NULL, NULL);
