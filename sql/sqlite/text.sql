-- The optional text index. A document's rows are cut into blocks of 32 ids, and first is the lowest id of one. A block's body is
-- the key (see TextKey.cs) of the 23 characters of text before it and of its own text, then a space and the key of its other
-- values. A body of over 400 characters is cut into parts that overlap by 23.
CREATE TABLE {text} (
  id    INTEGER PRIMARY KEY,
  doc   INTEGER NOT NULL,
  first INTEGER NOT NULL,
  part  INTEGER NOT NULL,
  body  TEXT NOT NULL
);
CREATE UNIQUE INDEX {text_block} ON {text} (doc, first, part);
CREATE VIRTUAL TABLE {text_index} USING fts5(body, content = {text}, content_rowid = id, tokenize = trigram, detail = none, columnsize = 0);

-- For a check, which could not otherwise read the index without writing.
CREATE VIRTUAL TABLE {text_terms} USING fts5vocab({text_index}, row);
