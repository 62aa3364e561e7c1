-- Intervals plus the path summary, as in ../sqlite/summary.sql, except that ids start at 0 in each document and the
-- document is part of every key.
CREATE TABLE {node} (
  doc   bigint NOT NULL,
  id    bigint NOT NULL,
  size  bigint NOT NULL,
  up    bigint,
  path  integer,
  kind  smallint NOT NULL,
  num   double precision,
  lead  text COLLATE "C",
  value text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, id) WITH (fillfactor = 100);
CREATE INDEX {bare node_path} ON {node} (path, doc, id) INCLUDE (size, up) WHERE path IS NOT NULL;
CREATE INDEX {bare node_value} ON {node} (path, value, doc) WHERE path IS NOT NULL AND num IS NULL AND length(value) BETWEEN 1 AND 40;
CREATE INDEX {bare node_num} ON {node} (path, num, doc) WHERE num IS NOT NULL;

-- Format 2
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};

-- The value indexes also hold the node and its parent, so that a search reads no row. A longer value is indexed by its hash.
-- Documents are added whole and seldom changed, so the index pages are filled completely.
ALTER INDEX {node_id} SET (fillfactor = 100);
DROP INDEX IF EXISTS {node_path};
DROP INDEX IF EXISTS {node_value};
DROP INDEX IF EXISTS {node_num};
DROP INDEX IF EXISTS {node_long};
CREATE INDEX {bare node_path} ON {node} (path, doc, id) INCLUDE (size, up) WITH (fillfactor = 100) WHERE path IS NOT NULL;
CREATE INDEX {bare node_value} ON {node} (path, value, doc, id) INCLUDE (up) WITH (fillfactor = 100)
  WHERE path IS NOT NULL AND num IS NULL AND length(value) BETWEEN 1 AND 40;
CREATE INDEX {bare node_num} ON {node} (path, num, doc, id) INCLUDE (up) WITH (fillfactor = 100) WHERE num IS NOT NULL;
CREATE INDEX {bare node_long} ON {node} (path, hashtext(value), doc) WHERE path IS NOT NULL AND num IS NULL AND length(value) > 40;
