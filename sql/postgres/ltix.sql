-- As in ../sqlite/ltix.sql.
CREATE TABLE {node} (
  doc           bigint NOT NULL,
  pre           bigint NOT NULL,
  last          bigint NOT NULL,
  par           bigint,
  num           double precision,
  name          integer,
  path          integer,
  kind          smallint NOT NULL,
  parent_serial bytea,
  serials       bytea,
  value         text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, pre);
CREATE INDEX {bare node_path} ON {node} (doc, path, serials) INCLUDE (pre, last) WHERE path IS NOT NULL;
CREATE INDEX {bare node_child} ON {node} (doc, path, parent_serial, pre) WHERE path IS NOT NULL;
CREATE INDEX {bare node_par} ON {node} (doc, par, pre);
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};
