-- BIRD numbers (Weigel, Schulz and Meuss 2005), child-balanced within each document. A node's id is a multiple of its weight, its
-- subtree is id..id+weight-1, and its ancestor of weight w is id - id % w. The rest is as in accelerator.sql.
CREATE TABLE {node} (
  doc           INTEGER NOT NULL,
  id            INTEGER NOT NULL,
  weight        INTEGER NOT NULL,
  parent_weight INTEGER,
  kind          INTEGER NOT NULL,
  name          INTEGER,
  path          INTEGER,
  num,
  value         TEXT,
  PRIMARY KEY (doc, id)
) WITHOUT ROWID;
CREATE INDEX {node_path} ON {node} (doc, path, id, weight, parent_weight) WHERE path IS NOT NULL;
CREATE INDEX {node_par} ON {node} (doc, id - id % parent_weight, id);

-- For each path in a document, that path and each one above it, with their weights there.
CREATE TABLE {lineage} (
  doc           INTEGER NOT NULL,
  path          INTEGER NOT NULL,
  ancestor      INTEGER NOT NULL,
  weight        INTEGER NOT NULL,
  parent_weight INTEGER,
  PRIMARY KEY (doc, path, ancestor)
) WITHOUT ROWID;
