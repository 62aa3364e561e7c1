-- As in ../sqlite/accelerator.sql.
CREATE TABLE {node} (
  doc   bigint NOT NULL,
  pre   bigint NOT NULL,
  post  bigint NOT NULL,
  par   bigint,
  level integer NOT NULL,
  kind  smallint NOT NULL,
  name  integer,
  path  integer,
  num   double precision,
  value text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, pre);
CREATE INDEX {bare node_name} ON {node} (doc, name, pre, post);
CREATE INDEX {bare node_par} ON {node} (doc, par, pre);

-- Format 2
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};
