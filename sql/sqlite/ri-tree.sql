-- The relational interval tree (Yuen and Poon 2005). first and last are bracket positions in 1..2n, parent is the parent's
-- first, and fork is the integer in first..last with the most trailing zero bits. The rest is as in accelerator.sql.
CREATE TABLE {node} (
  doc    INTEGER NOT NULL,
  first  INTEGER NOT NULL,
  last   INTEGER NOT NULL,
  parent INTEGER,
  fork   INTEGER NOT NULL,
  kind   INTEGER NOT NULL,
  name   INTEGER,
  path   INTEGER,
  num,
  value  TEXT,
  PRIMARY KEY (doc, first)
) WITHOUT ROWID;
CREATE INDEX {node_name} ON {node} (doc, name, first, last);
CREATE INDEX {node_par} ON {node} (doc, parent, first);
CREATE INDEX {node_fork} ON {node} (doc, fork, first, last);

-- The heights of the virtual tree, which a join walks in place of recursion.
CREATE TABLE {height} (
  h INTEGER PRIMARY KEY
);
INSERT INTO {height}
  WITH RECURSIVE counted(h) AS (SELECT 0 UNION ALL SELECT h + 1 FROM counted WHERE h < 61) SELECT h FROM counted;
