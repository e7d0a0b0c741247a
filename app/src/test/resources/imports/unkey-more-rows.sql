-- Goes on top of 02a-unkey-tables.sql. The secret of key_1N is unkey-more-secret-N.
CREATE TABLE permissions (id varchar(48), slug varchar(128));
CREATE TABLE keys_permissions (key_id varchar(48), permission_id varchar(48));
CREATE TABLE keys_roles (key_id varchar(48), role_id varchar(48));
CREATE TABLE roles_permissions (role_id varchar(48), permission_id varchar(48));

INSERT INTO permissions VALUES ('p_read', 'files.read'), ('p_write', 'files.write'), ('p_other', 'other');
INSERT INTO keys_permissions VALUES ('key_11', 'p_read');
INSERT INTO keys_roles VALUES ('key_11', 'writer');
INSERT INTO roles_permissions VALUES ('writer', 'p_write'), ('nobody', 'p_other');
INSERT INTO apis VALUES ('api_open', 'ks_open', '', NULL);
INSERT INTO identities VALUES ('id_gone', 'bakery', 1);
INSERT INTO `keys` VALUES
  ('key_11', 'ks_open', '2B00GpgH1uRw6UC+GqwHUUOUSFMEnN4zv4IRtRc/6WM=', 'unke', 'Café on\ttwo\nlines', 'id_1', '{\n"a": "b\\nc"}', NULL, 1740000000000, NULL, 1, NULL, NULL, 0, NULL),
  ('key_12', 'ks_open', 'yRDPBeBNQh+Owa1Y1oZKdgUU3Ab9uqB7e5hIuL1l0LU=', 'unke', 'Spent', 'id_1', NULL, NULL, 1740000000000, NULL, 1, 0, NULL, 0, NULL),
  ('key_13', 'ks_open', '4d4jmDj3iIMWI7eIMDuGDZR+D9HFPEAK+Vt6ay/GhLc=', 'unke', 'Refills', 'id_gone', NULL, NULL, 1740000000000, NULL, 1, 0, 100, 0, NULL),
  ('key_14', 'ks_open', 'zHLrhiL9wzBobGImY9vyIivyBDXnqm/PS+OJH77psFg=', 'unke', NULL, NULL, NULL, NULL, 1740000000000, NULL, 0, NULL, NULL, 0, NULL),
  ('key_15', 'ks_open', 'nP4M4L61I9obifAES8JYB4DB51HEHSYZG5HLslmPG8U=', 'unke', 'Trial', 'id_1', NULL, '2025-06-01 10:00:00', 1740000000000, NULL, 1, NULL, NULL, 0, NULL),
  ('key_16', 'ks_open', 'w5Szm5tt4yj9YqMR2nz11TSmK5rUW6oi1AW3Y9Qzd7U=', 'unke', 'Deleted', 'id_1', NULL, NULL, 1740000000000, 1750000000000, 1, NULL, NULL, 0, NULL),
  ('key_17', 'ks_of_no_api', 'Ef9NJdnbDJ/pvh7VpU28tj+V5+6k8O/f/idfZANjSbg=', 'unke', 'Orphan', 'id_1', NULL, NULL, 1740000000000, NULL, 1, NULL, NULL, 0, NULL);
