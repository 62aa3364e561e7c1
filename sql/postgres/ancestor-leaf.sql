-- As in ../sqlite/ancestor-leaf.sql.
CREATE TABLE {node} (
  doc   bigint NOT NULL,
  pre   bigint NOT NULL,
  par   bigint,
  kind  smallint NOT NULL,
  name  integer,
  path  integer,
  num   double precision,
  value text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, pre);
CREATE INDEX {bare node_name} ON {node} (doc, name, pre);
CREATE INDEX {bare node_par} ON {node} (doc, par, pre);

CREATE TABLE {anc_leaf} (
  doc  bigint NOT NULL,
  anc  bigint NOT NULL,
  leaf bigint NOT NULL
);
CREATE UNIQUE INDEX {bare anc_leaf_key} ON {anc_leaf} (doc, leaf, anc);
CREATE INDEX {bare anc_leaf_anc} ON {anc_leaf} (doc, anc, leaf);

-- Format 2
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};
ALTER TABLE {anc_leaf} REPLICA IDENTITY USING INDEX {bare anc_leaf_key};
