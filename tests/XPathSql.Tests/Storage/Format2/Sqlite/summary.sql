PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE xml_store (
  format      INTEGER NOT NULL,
  schema      TEXT NOT NULL,
  proxy_level INTEGER,
  distributed INTEGER NOT NULL,
  generation  INTEGER NOT NULL
, text_index INTEGER NOT NULL DEFAULT 0, sequence_index INTEGER NOT NULL DEFAULT 0, reordered INTEGER NOT NULL DEFAULT 0);
INSERT INTO xml_store VALUES(2,'summary',NULL,0,45074567320096588,1,1,1);
CREATE TABLE xml_document (
  id          INTEGER PRIMARY KEY AUTOINCREMENT,
  name        TEXT NOT NULL,
  root        INTEGER NOT NULL,
  last        INTEGER NOT NULL,
  height      INTEGER NOT NULL,
  nodes       INTEGER NOT NULL,
  bytes       INTEGER NOT NULL,
  proxy_level INTEGER
);
INSERT INTO xml_document VALUES(1,'sample.xml',10,20,3,11,59,NULL);
INSERT INTO xml_document VALUES(2,'other.xml',8,9,1,2,8,NULL);
CREATE TABLE xml_name (
  id         INTEGER PRIMARY KEY,
  kind       INTEGER NOT NULL,
  uri        TEXT NOT NULL,
  local_name TEXT NOT NULL,
  prefix     TEXT NOT NULL
);
INSERT INTO xml_name VALUES(0,9,'','','');
INSERT INTO xml_name VALUES(1,13,'http://www.w3.org/XML/1998/namespace','xml','');
INSERT INTO xml_name VALUES(2,1,'','r','');
INSERT INTO xml_name VALUES(3,13,'urn:p','p','');
INSERT INTO xml_name VALUES(4,1,'urn:p','s','p');
INSERT INTO xml_name VALUES(5,2,'http://www.w3.org/XML/1998/namespace','id','xml');
INSERT INTO xml_name VALUES(6,8,'','','');
INSERT INTO xml_name VALUES(7,1,'','other','');
INSERT INTO xml_name VALUES(8,1,'','new','');
INSERT INTO xml_name VALUES(9,2,'','n','');
CREATE TABLE xml_path (
  id     INTEGER PRIMARY KEY,
  parent INTEGER,
  name   INTEGER NOT NULL,
  nodes  INTEGER NOT NULL,
  mixed  INTEGER NOT NULL,
  spaced INTEGER NOT NULL
, tight INTEGER NOT NULL DEFAULT 1, large INTEGER NOT NULL DEFAULT 1);
INSERT INTO xml_path VALUES(0,NULL,0,2,1,0,1,0);
INSERT INTO xml_path VALUES(1,0,2,1,1,0,1,0);
INSERT INTO xml_path VALUES(2,1,4,1,0,0,0,0);
INSERT INTO xml_path VALUES(3,2,5,1,0,0,0,0);
INSERT INTO xml_path VALUES(4,1,6,1,0,0,0,0);
INSERT INTO xml_path VALUES(5,0,7,1,0,0,0,0);
INSERT INTO xml_path VALUES(6,1,8,1,0,0,0,0);
INSERT INTO xml_path VALUES(7,6,9,1,0,0,0,0);
CREATE TABLE xml_census (
  doc   INTEGER NOT NULL,
  path  INTEGER NOT NULL,
  nodes INTEGER NOT NULL,
  PRIMARY KEY (doc, path)
) WITHOUT ROWID;
CREATE TABLE xml_xmlns (
  doc     INTEGER NOT NULL,
  element INTEGER NOT NULL,
  name    INTEGER NOT NULL,
  on_root INTEGER NOT NULL,
  PRIMARY KEY (doc, element, name)
) WITHOUT ROWID;
INSERT INTO xml_xmlns VALUES(1,10,1,0);
INSERT INTO xml_xmlns VALUES(1,11,3,1);
INSERT INTO xml_xmlns VALUES(2,8,1,0);
CREATE TABLE xml_id (
  doc     INTEGER NOT NULL,
  value   TEXT NOT NULL,
  element INTEGER NOT NULL,
  PRIMARY KEY (doc, value, element)
) WITHOUT ROWID;
INSERT INTO xml_id VALUES(1,'k',16);
CREATE TABLE xml_view (
  name TEXT NOT NULL PRIMARY KEY
, definition TEXT, source TEXT) WITHOUT ROWID;
INSERT INTO xml_view VALUES('flat','{"Name":"flat","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"flat","XPath":"//new","Columns":[{"Name":"_id","XPath":"generate-id()"},{"Name":"_document","XPath":"/","IsDocumentName":true},{"Name":"new","XPath":"."},{"Name":"n","XPath":"@n","Type":"WholeNumber"}],"Indexes":[]}],"Shape":[{"Parent":-1,"Uri":"","LocalName":"new","Prefix":"","Habits":"Text","Misfits":"All"},{"IsAttribute":true,"Uri":"","LocalName":"n","Prefix":"","Habits":"Text","Misfits":"Date, Timestamp, Boolean"}]}',NULL);
INSERT INTO xml_view VALUES('kept','{"Name":"kept","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"kept","XPath":"//new","Columns":[{"Name":"n","XPath":"@n","Type":"WholeNumber"}],"Indexes":["n"]}]}',NULL);
INSERT INTO xml_view VALUES('plain',NULL,'{"Name":"plain","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"plain","XPath":"//new","Columns":[],"Indexes":[]}]}');
CREATE TABLE xml_node (
  id    INTEGER PRIMARY KEY,
  size  INTEGER NOT NULL,
  up    INTEGER,
  path  INTEGER,
  kind  INTEGER NOT NULL,
  num,
  lead  TEXT,
  value TEXT
, hash INTEGER);
INSERT INTO xml_node VALUES(8,1,NULL,0,9,NULL,NULL,NULL,NULL);
INSERT INTO xml_node VALUES(9,0,1,5,1,NULL,NULL,'',NULL);
INSERT INTO xml_node VALUES(10,10,NULL,0,9,NULL,NULL,NULL,NULL);
INSERT INTO xml_node VALUES(11,9,1,1,1,NULL,NULL,NULL,NULL);
INSERT INTO xml_node VALUES(13,2,2,6,1,NULL,'a','late',NULL);
INSERT INTO xml_node VALUES(14,0,1,7,2,7,NULL,'7',NULL);
INSERT INTO xml_node VALUES(16,2,5,2,1,1.5,NULL,'1.5',NULL);
INSERT INTO xml_node VALUES(17,0,1,3,2,NULL,NULL,'k',NULL);
INSERT INTO xml_node VALUES(19,0,8,4,8,NULL,NULL,'é',NULL);
INSERT INTO xml_node VALUES(20,0,9,NULL,3,NULL,NULL,'z',NULL);
CREATE TABLE IF NOT EXISTS "kept" ("n" INTEGER, _doc INTEGER NOT NULL);
INSERT INTO kept VALUES(7,1);
CREATE TABLE IF NOT EXISTS "flat" ("_id" TEXT, "_document" TEXT, "new" TEXT, "n" INTEGER, _doc INTEGER NOT NULL);
INSERT INTO flat VALUES('d1n13','sample.xml','late',7,1);
CREATE TABLE xml_sequence_order (
  path         INTEGER PRIMARY KEY,
  path_rank    INTEGER NOT NULL,
  value_rank   INTEGER NOT NULL,
  value_chance INTEGER NOT NULL,
  repeats      INTEGER NOT NULL
);
INSERT INTO xml_sequence_order VALUES(1,0,7,500000,0);
INSERT INTO xml_sequence_order VALUES(2,2,8,500000,0);
INSERT INTO xml_sequence_order VALUES(3,5,11,500000,0);
INSERT INTO xml_sequence_order VALUES(4,3,9,500000,0);
INSERT INTO xml_sequence_order VALUES(5,1,13,0,0);
INSERT INTO xml_sequence_order VALUES(6,4,10,500000,0);
INSERT INTO xml_sequence_order VALUES(7,6,12,500000,0);
CREATE TABLE xml_sequence_segment (
  id INTEGER PRIMARY KEY
);
INSERT INTO xml_sequence_segment VALUES(1);
CREATE TABLE xml_sequence_trie (
  lo     INTEGER PRIMARY KEY,
  hi     INTEGER NOT NULL,
  symbol INTEGER NOT NULL,
  owner  INTEGER NOT NULL
);
INSERT INTO xml_sequence_trie VALUES(1048576,1048588,1,0);
INSERT INTO xml_sequence_trie VALUES(1048577,1048588,2,0);
INSERT INTO xml_sequence_trie VALUES(1048578,1048588,4,0);
INSERT INTO xml_sequence_trie VALUES(1048579,1048588,6,0);
INSERT INTO xml_sequence_trie VALUES(1048580,1048588,3,0);
INSERT INTO xml_sequence_trie VALUES(1048581,1048588,7,0);
INSERT INTO xml_sequence_trie VALUES(1048582,1048588,-4481007753648668671,0);
INSERT INTO xml_sequence_trie VALUES(1048583,1048588,5190169204258504705,0);
INSERT INTO xml_sequence_trie VALUES(1048584,1048588,-2701707054657044478,0);
INSERT INTO xml_sequence_trie VALUES(1048585,1048588,1993843238221381636,0);
INSERT INTO xml_sequence_trie VALUES(1048586,1048588,-6987746964779565050,0);
INSERT INTO xml_sequence_trie VALUES(1048587,1048588,-6182761654174875645,0);
INSERT INTO xml_sequence_trie VALUES(1048588,1048588,-5308479472905748473,0);
INSERT INTO xml_sequence_trie VALUES(1048589,1048589,5,0);
CREATE TABLE xml_sequence_end (
  doc INTEGER PRIMARY KEY,
  lo  INTEGER NOT NULL
);
INSERT INTO xml_sequence_end VALUES(1,1048588);
INSERT INTO xml_sequence_end VALUES(2,1048589);
CREATE TABLE xml_text (
  id    INTEGER PRIMARY KEY,
  doc   INTEGER NOT NULL,
  first INTEGER NOT NULL,
  part  INTEGER NOT NULL,
  body  TEXT NOT NULL
);
INSERT INTO xml_text VALUES(1,1,10,0,'alate1ya5z 7k3h');
PRAGMA writable_schema=ON;
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','xml_text_index','xml_text_index',0,'CREATE VIRTUAL TABLE xml_text_index USING fts5(body, content = xml_text, content_rowid = id, tokenize = trigram, detail = none, columnsize = 0)');
CREATE TABLE IF NOT EXISTS 'xml_text_index_data'(id INTEGER PRIMARY KEY, block BLOB);
INSERT INTO xml_text_index_data VALUES(1,X'010d');
INSERT INTO xml_text_index_data VALUES(10,X'000000000101010001010101');
INSERT INTO xml_text_index_data VALUES(137438953473,X'00000050043020376b010103317961010103357a20010103376b3301010361357a0102026c6101020274650101036531790101036b33680101036c61740101037465310101037961350101037a20370104060606060605050606060606');
CREATE TABLE IF NOT EXISTS 'xml_text_index_idx'(segid, term, pgno, PRIMARY KEY(segid, term)) WITHOUT ROWID;
INSERT INTO xml_text_index_idx VALUES(1,X'',2);
CREATE TABLE IF NOT EXISTS 'xml_text_index_config'(k PRIMARY KEY, v) WITHOUT ROWID;
INSERT INTO xml_text_index_config VALUES('version',4);
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','xml_text_terms','xml_text_terms',0,'CREATE VIRTUAL TABLE xml_text_terms USING fts5vocab(xml_text_index, row)');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('xml_document',2);
CREATE UNIQUE INDEX xml_document_name ON xml_document (name);
CREATE INDEX xml_document_root ON xml_document (root);
CREATE INDEX xml_name_local ON xml_name (local_name);
CREATE UNIQUE INDEX xml_path_parent ON xml_path (parent, name);
CREATE INDEX xml_path_name ON xml_path (name);
CREATE INDEX xml_xmlns_root ON xml_xmlns (name, doc) WHERE on_root;
CREATE INDEX xml_node_value ON xml_node (path, value) WHERE path IS NOT NULL AND num IS NULL AND length(value) BETWEEN 1 AND 40;
CREATE INDEX xml_node_num ON xml_node (path, num) WHERE num IS NOT NULL;
CREATE INDEX xml_node_path ON xml_node (path, id, size, up) WHERE path IS NOT NULL;
CREATE INDEX xml_node_long ON xml_node (path, hash) WHERE hash IS NOT NULL;
CREATE VIEW "plain" AS
WITH row_10 AS (
  SELECT new_9.id, new_9.id + new_9.size AS last, new_9.path, new_9.value, doc_1.id AS doc_id
  FROM xml_document doc_1
  CROSS JOIN xml_node new_9 NOT INDEXED ON new_9.id IN (
    SELECT new_2.id
    FROM xml_node new_2 INDEXED BY xml_node_path
    WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
      AND new_2.path IN (
      SELECT path_4.id
      FROM xml_name name_3
      CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
      WHERE name_3.local_name = 'new' AND name_3.uri = '' AND name_3.kind = 1) AND new_2.path IS NOT NULL AND new_2.id >= doc_1.root AND new_2.id <= doc_1.last
    UNION ALL SELECT scanned_6.id
    FROM xml_node scanned_6 NOT INDEXED
    WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
      SELECT path_8.id
      FROM xml_name name_7
      CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
      WHERE name_7.local_name = 'new' AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last)
  ORDER BY doc_1.id, new_9.id
  LIMIT -1 OFFSET 0), cell_15 AS (
  SELECT (
    SELECT n_13.value
    FROM xml_path path_11
    CROSS JOIN xml_node n_13 INDEXED BY xml_node_path ON n_13.path = path_11.id AND n_13.id > row_10.id AND n_13.id <= row_10.last
    WHERE path_11.parent = row_10.path
      AND path_11.name IN (
      SELECT name_12.id
      FROM xml_name name_12
      WHERE name_12.local_name = 'n' AND name_12.uri = '' AND name_12.kind = 2)
    LIMIT 1) AS value, replace(replace(replace(replace(replace(coalesce(row_10.value, coalesce((
    SELECT group_concat(coalesce(CASE WHEN row_14.kind IN (1, 3) THEN row_14.value END, ''), row_14.lead)
    FROM xml_node row_14 NOT INDEXED
    WHERE row_14.kind <> 2 AND row_14.id >= row_10.id AND row_14.id <= row_10.last), '')), 'L', 'l'), 'A', 'a'), 'T', 't'), 'E', 'e'), 'R', 'r') AS value1, row_10.id, row_10.doc_id
  FROM row_10)
SELECT CAST((
  WITH let_16 AS (SELECT trim(cell_15.value, char(32, 9, 10, 13)) AS x)
  SELECT coalesce(CASE WHEN let_16.x GLOB '*[0-9]' AND let_16.x NOT GLOB '?*[^0-9]*' AND ltrim(CAST(let_16.x AS INTEGER), '-0') = ltrim(let_16.x, '+-0') THEN CAST(let_16.x AS INTEGER) END, (
    WITH let_17 AS (
      SELECT CASE WHEN ltrim(let_16.x, '+-.') GLOB '[0-9]*' AND let_16.x GLOB '*[0-9.]' AND let_16.x NOT GLOB '*[^0-9.eE+-]*' AND let_16.x NOT GLOB '*[^eE][+-]*' AND let_16.x NOT GLOB '*.*.*' AND let_16.x NOT GLOB '*[eE]*[.eE]*' AND let_16.x NOT GLOB '*[eE]*[0-9][0-9][0-9][0-9]' THEN CAST(let_16.x AS REAL) ELSE CASE WHEN let_16.x IN ('INF', '+INF') THEN 9e999 WHEN let_16.x = '-INF' THEN -9e999 END END AS x)
    SELECT CASE WHEN let_17.x = floor(let_17.x) AND abs(let_17.x) <= 9007199254740992 THEN CAST(let_17.x AS INTEGER) END
    FROM let_17))
  FROM let_16) AS INTEGER) AS "n", CAST(cell_15.value1 AS TEXT) AS "text"
FROM cell_15
UNION ALL SELECT CAST(NULL AS INTEGER), CAST(NULL AS TEXT)
WHERE 0 = 1;
CREATE INDEX "kept_n_ecc99885" ON "kept" ("n");
CREATE INDEX "kept__doc_7c7948cd" ON "kept" ("_doc");
CREATE UNIQUE INDEX "flat_key_7aba8db5" ON "flat" ("_id");
CREATE INDEX "flat__doc_11a401b2" ON "flat" ("_doc");
CREATE INDEX xml_sequence_symbol ON xml_sequence_trie (symbol, lo, hi, owner);
CREATE INDEX xml_sequence_place ON xml_sequence_end (lo);
CREATE UNIQUE INDEX xml_text_block ON xml_text (doc, first, part);
PRAGMA writable_schema=OFF;
COMMIT;
