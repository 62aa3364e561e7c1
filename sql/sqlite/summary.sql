-- Intervals plus the path summary. Ids are preorder ranks that run on from one document to the next, so a row needs no
-- document column. A node's subtree is id..id+size, attributes included, and its parent is id-up.
--
-- Most text nodes have an id but no row:
--   the text just before a sibling is that sibling's lead, with id-1;
--   the text that is an element's only child is that element's value, with id+size;
--   any other text, which is a last child, has a row with no path.
-- So the rows hold the text in document order. value is NULL on the document and on an element with any other child
-- ('' on an empty one); wherever it is not NULL it is the string-value, and num is that as a number, NULL for NaN.
-- num has no type so that whole numbers can be stored as integers and -0 as a real.
CREATE TABLE {node} (
  id    INTEGER PRIMARY KEY,
  size  INTEGER NOT NULL,
  up    INTEGER,
  path  INTEGER,
  kind  INTEGER NOT NULL,
  num,
  lead  TEXT,
  value TEXT
);
CREATE INDEX {node_path} ON {node} (path, id, size) WHERE path IS NOT NULL;
CREATE INDEX {node_value} ON {node} (path, value) WHERE path IS NOT NULL AND num IS NULL AND length(value) BETWEEN 1 AND 40;
CREATE INDEX {node_num} ON {node} (path, num) WHERE num IS NOT NULL;

-- Format 2
-- The path index also holds the parent. A value of over 40 characters that is no number is indexed by its hash, which is the
-- CRC-32C of its UTF-8 as a signed integer.
DROP INDEX {node_path};
CREATE INDEX {node_path} ON {node} (path, id, size, up) WHERE path IS NOT NULL;
ALTER TABLE {node} ADD COLUMN hash INTEGER;
-- Upgrade only
UPDATE {node} SET hash = xpath_hash(value) WHERE path IS NOT NULL AND num IS NULL AND length(value) > 40;
CREATE INDEX {node_long} ON {node} (path, hash) WHERE hash IS NOT NULL;

-- Whether an update has moved a document that outgrew its ids behind the others, so that ids no longer follow load order.
ALTER TABLE {store} ADD COLUMN reordered INTEGER NOT NULL DEFAULT 0;
