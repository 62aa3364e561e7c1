-- As in ../sqlite/ri-tree.sql.
CREATE TABLE {node} (
  doc    bigint NOT NULL,
  first  bigint NOT NULL,
  last   bigint NOT NULL,
  parent bigint,
  fork   bigint NOT NULL,
  kind   smallint NOT NULL,
  name   integer,
  path   integer,
  num    double precision,
  value  text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, first);
CREATE INDEX {bare node_name} ON {node} (doc, name, first, last);
CREATE INDEX {bare node_par} ON {node} (doc, parent, first);
CREATE INDEX {bare node_fork} ON {node} (doc, fork, first, last);

CREATE TABLE {height} (
  h integer PRIMARY KEY
);
INSERT INTO {height} SELECT generate_series(0, 61);

-- Format 2
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};
