-- As in ../sqlite/dewey.sql.
CREATE TABLE {node} (
  doc   bigint NOT NULL,
  id    bigint NOT NULL,
  par   bigint,
  num   double precision,
  name  integer,
  path  integer,
  kind  smallint NOT NULL,
  label bytea NOT NULL,
  cuts  text COLLATE "C" NOT NULL,
  value text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, label);
CREATE INDEX {bare node_path} ON {node} (doc, path, label) INCLUDE (cuts) WHERE path IS NOT NULL;
CREATE INDEX {bare node_par} ON {node} (doc, par, label);
CREATE UNIQUE INDEX {bare node_number} ON {node} (doc, id);
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};

CREATE TABLE {clue} (
  doc    bigint NOT NULL,
  parent integer NOT NULL,
  place  integer NOT NULL,
  name   integer,
  late   boolean NOT NULL,
  PRIMARY KEY (doc, parent, place)
);

CREATE TABLE {height} (
  h integer PRIMARY KEY
);
INSERT INTO {height} SELECT generate_series(0, 799);
