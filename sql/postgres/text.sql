-- The optional text index, as in ../sqlite/text.sql.
CREATE TABLE {text} (
  doc   bigint NOT NULL,
  first bigint NOT NULL,
  part  integer NOT NULL,
  body  text COLLATE "C" NOT NULL,
  PRIMARY KEY (doc, first, part)
);
CREATE INDEX {bare text_index} ON {text} USING gin (body gin_trgm_ops);
