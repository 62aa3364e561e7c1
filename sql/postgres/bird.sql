-- As in ../sqlite/bird.sql.
CREATE TABLE {node} (
  doc           bigint NOT NULL,
  id            bigint NOT NULL,
  weight        bigint NOT NULL,
  parent_weight bigint,
  num           double precision,
  name          integer,
  path          integer,
  kind          smallint NOT NULL,
  value         text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, id);
CREATE INDEX {bare node_path} ON {node} (doc, path, id) INCLUDE (weight, parent_weight) WHERE path IS NOT NULL;
CREATE INDEX {bare node_par} ON {node} (doc, (id - id % parent_weight), id);
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};

CREATE TABLE {lineage} (
  doc           bigint NOT NULL,
  path          integer NOT NULL,
  ancestor      integer NOT NULL,
  weight        bigint NOT NULL,
  parent_weight bigint,
  PRIMARY KEY (doc, path, ancestor)
);
