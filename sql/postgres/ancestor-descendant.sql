-- As in ../sqlite/ancestor-descendant.sql.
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

CREATE TABLE {anc_desc} (
  doc    bigint NOT NULL,
  anc    bigint NOT NULL,
  "desc" bigint NOT NULL
);
CREATE UNIQUE INDEX {bare anc_desc_key} ON {anc_desc} (doc, "desc", anc);
CREATE INDEX {bare anc_desc_anc} ON {anc_desc} (doc, anc, "desc");

-- Format 2
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};
ALTER TABLE {anc_desc} REPLICA IDENTITY USING INDEX {bare anc_desc_key};
