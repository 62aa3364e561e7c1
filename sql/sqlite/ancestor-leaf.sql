-- The ancestor/leaf index (Luoma 2005): every leaf is paired with itself and with each ancestor.
-- Node columns are as in accelerator.sql.
CREATE TABLE {node} (
  doc   INTEGER NOT NULL,
  pre   INTEGER NOT NULL,
  par   INTEGER,
  kind  INTEGER NOT NULL,
  name  INTEGER,
  path  INTEGER,
  num,
  value TEXT,
  PRIMARY KEY (doc, pre)
) WITHOUT ROWID;
CREATE INDEX {node_name} ON {node} (doc, name, pre);
CREATE INDEX {node_par} ON {node} (doc, par, pre);

CREATE TABLE {anc_leaf} (
  doc  INTEGER NOT NULL,
  anc  INTEGER NOT NULL,
  leaf INTEGER NOT NULL,
  PRIMARY KEY (doc, leaf, anc)
) WITHOUT ROWID;
CREATE INDEX {anc_leaf_anc} ON {anc_leaf} (doc, anc, leaf);
