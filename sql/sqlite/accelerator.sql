-- The XPath accelerator (Grust 2002). pre and post count from 0 in each document, and level is 0 at the document node,
-- so a subtree ends at post+level. Attributes are leaves. Elements and the document have no value; text has no name or path.
CREATE TABLE {node} (
  doc   INTEGER NOT NULL,
  pre   INTEGER NOT NULL,
  post  INTEGER NOT NULL,
  par   INTEGER,
  level INTEGER NOT NULL,
  kind  INTEGER NOT NULL,
  name  INTEGER,
  path  INTEGER,
  num,
  value TEXT,
  PRIMARY KEY (doc, pre)
) WITHOUT ROWID;
CREATE INDEX {node_name} ON {node} (doc, name, pre, post);
CREATE INDEX {node_par} ON {node} (doc, par, pre);
