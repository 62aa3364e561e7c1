-- Extended Dewey labels (Lu, Meng and Ling 2010). The document node's label is x'00', and any other is its parent's and one step.
-- A step is an odd number 2x+1, where x modulo the size of the parent's clue is the place of the node's name in that clue.
-- Even numbers before it make room between two siblings. After it, x'FE' and a number give the place of a late name.
--
-- A number n from -16 to 175 is the byte n+32. Up to 8,367 it is two bytes, x'D000' + n-176. A higher one is x'F0'+k and its k
-- bytes, and a lower one is 9-k and its k low bytes. So labels sort in document order, and a subtree ends before label||x'FF'.
--
-- cuts has a character for each level, from the document node's to the node's own, whose code is the length of the label there.
-- id is a number that the node keeps, and par is its parent's. The rest is as in accelerator.sql.
CREATE TABLE {node} (
  doc   INTEGER NOT NULL,
  label BLOB NOT NULL,
  cuts  TEXT NOT NULL,
  id    INTEGER NOT NULL,
  par   INTEGER,
  kind  INTEGER NOT NULL,
  name  INTEGER,
  path  INTEGER,
  num,
  value TEXT,
  PRIMARY KEY (doc, label)
) WITHOUT ROWID;
CREATE INDEX {node_path} ON {node} (doc, path, label, cuts) WHERE path IS NOT NULL;
CREATE INDEX {node_par} ON {node} (doc, par, label);
CREATE UNIQUE INDEX {node_number} ON {node} (doc, id);

-- For each name in a document, the names of its nodes' children; text has none. A late one came with an update, and does not
-- count towards the clue's size.
CREATE TABLE {clue} (
  doc    INTEGER NOT NULL,
  parent INTEGER NOT NULL,
  place  INTEGER NOT NULL,
  name   INTEGER,
  late   INTEGER NOT NULL,
  PRIMARY KEY (doc, parent, place)
) WITHOUT ROWID;

-- The levels, which a join walks where the paths are not known.
CREATE TABLE {height} (
  h INTEGER PRIMARY KEY
);
INSERT INTO {height} WITH RECURSIVE counted(h) AS (SELECT 0 UNION ALL SELECT h + 1 FROM counted WHERE h < 799) SELECT h FROM counted;
