-- The optional sequence index (Wang and Meng 2005), which docs/sequences.md explains. A symbol is a path's id or, for a value
-- on that path, 2^32 * its hash + 2^31 + the id. The hash is the CRC-32C of the value's UTF-8, as a signed integer.

-- The order of the symbols, which is fixed when the index is built. value_rank is the place of all the path's values, and
-- value_chance is the share of documents that have a typical one, in millionths. repeats: two siblings have had this path.
-- A path with no row comes after those that have one, by id, and repeats.
CREATE TABLE {sequence_order} (
  path         INTEGER PRIMARY KEY,
  path_rank    INTEGER NOT NULL,
  value_rank   INTEGER NOT NULL,
  value_chance INTEGER NOT NULL,
  repeats      INTEGER NOT NULL
);

-- Each segment is one trie. A transaction makes its own, and never adds to another.
CREATE TABLE {sequence_segment} (
  id INTEGER PRIMARY KEY
);

-- lo is 2^20 * the segment + the preorder rank, and hi is the lo of the last descendant. owner is the lo of the symbol that
-- stands for the nearest repeating ancestor in the document, or 0.
CREATE TABLE {sequence_trie} (
  lo     INTEGER PRIMARY KEY,
  hi     INTEGER NOT NULL,
  symbol INTEGER NOT NULL,
  owner  INTEGER NOT NULL
);

-- Where each document's sequence ends. lo is 0 for one that is too large or too deep to have a sequence.
CREATE TABLE {sequence_end} (
  doc INTEGER PRIMARY KEY,
  lo  INTEGER NOT NULL
);

CREATE INDEX {sequence_symbol} ON {sequence_trie} (symbol, lo, hi, owner);
CREATE INDEX {sequence_place} ON {sequence_end} (lo);
