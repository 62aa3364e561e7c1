-- LTIX (Mohammad and Martin 2010). path stands for the paper's level and number. A node's serial number counts the nodes on its
-- path in its document, from 1. serials is its serial path: that number for each node from the document node down to itself, in
-- four bytes each, highest first. Text has none. A subtree is pre..last, and the rest is as in accelerator.sql.
CREATE TABLE {node} (
  doc           INTEGER NOT NULL,
  pre           INTEGER NOT NULL,
  last          INTEGER NOT NULL,
  par           INTEGER,
  serials       BLOB,
  parent_serial BLOB,
  kind          INTEGER NOT NULL,
  name          INTEGER,
  path          INTEGER,
  num,
  value         TEXT,
  PRIMARY KEY (doc, pre)
) WITHOUT ROWID;
CREATE INDEX {node_path} ON {node} (doc, path, serials, last) WHERE path IS NOT NULL;
CREATE INDEX {node_child} ON {node} (doc, path, parent_serial, pre) WHERE path IS NOT NULL;
CREATE INDEX {node_par} ON {node} (doc, par, pre);
