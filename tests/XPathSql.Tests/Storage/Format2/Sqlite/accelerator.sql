PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE xml_store (
  format      INTEGER NOT NULL,
  schema      TEXT NOT NULL,
  proxy_level INTEGER,
  distributed INTEGER NOT NULL,
  generation  INTEGER NOT NULL
, text_index INTEGER NOT NULL DEFAULT 0, sequence_index INTEGER NOT NULL DEFAULT 0);
INSERT INTO xml_store VALUES(2,'accelerator',NULL,0,27906228261839780,0,1);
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
INSERT INTO xml_document VALUES(1,'sample.xml',0,10,3,11,59,NULL);
INSERT INTO xml_document VALUES(2,'other.xml',0,1,1,2,8,NULL);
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
INSERT INTO xml_xmlns VALUES(1,0,1,0);
INSERT INTO xml_xmlns VALUES(1,1,3,1);
INSERT INTO xml_xmlns VALUES(2,0,1,0);
CREATE TABLE xml_id (
  doc     INTEGER NOT NULL,
  value   TEXT NOT NULL,
  element INTEGER NOT NULL,
  PRIMARY KEY (doc, value, element)
) WITHOUT ROWID;
INSERT INTO xml_id VALUES(1,'k',6);
CREATE TABLE xml_view (
  name TEXT NOT NULL PRIMARY KEY
, definition TEXT, source TEXT) WITHOUT ROWID;
INSERT INTO xml_view VALUES('flat','{"Name":"flat","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"flat","XPath":"//new","Columns":[{"Name":"_id","XPath":"generate-id()"},{"Name":"_document","XPath":"/","IsDocumentName":true},{"Name":"new","XPath":"."},{"Name":"n","XPath":"@n","Type":"WholeNumber"}],"Indexes":[]}],"Shape":[{"Parent":-1,"Uri":"","LocalName":"new","Prefix":"","Habits":"Text","Misfits":"All"},{"IsAttribute":true,"Uri":"","LocalName":"n","Prefix":"","Habits":"Text","Misfits":"Date, Timestamp, Boolean"}]}',NULL);
INSERT INTO xml_view VALUES('kept','{"Name":"kept","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"kept","XPath":"//new","Columns":[{"Name":"n","XPath":"@n","Type":"WholeNumber"}],"Indexes":["n"]}]}',NULL);
INSERT INTO xml_view VALUES('plain',NULL,'{"Name":"plain","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"plain","XPath":"//new","Columns":[],"Indexes":[]}]}');
CREATE TABLE xml_node (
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
INSERT INTO xml_node VALUES(1,0,10,NULL,0,9,0,0,NULL,NULL);
INSERT INTO xml_node VALUES(1,1,9,0,1,1,2,1,NULL,NULL);
INSERT INTO xml_node VALUES(1,2,0,1,2,3,NULL,NULL,NULL,'a');
INSERT INTO xml_node VALUES(1,3,3,1,2,1,8,6,NULL,NULL);
INSERT INTO xml_node VALUES(1,4,1,3,3,2,9,7,7,'7');
INSERT INTO xml_node VALUES(1,5,2,3,3,3,NULL,NULL,NULL,'late');
INSERT INTO xml_node VALUES(1,6,6,1,2,1,4,2,NULL,NULL);
INSERT INTO xml_node VALUES(1,7,4,6,3,2,5,3,NULL,'k');
INSERT INTO xml_node VALUES(1,8,5,6,3,3,NULL,NULL,1.5,'1.5');
INSERT INTO xml_node VALUES(1,9,7,1,2,8,6,4,NULL,'é');
INSERT INTO xml_node VALUES(1,10,8,1,2,3,NULL,NULL,NULL,'z');
INSERT INTO xml_node VALUES(2,0,1,NULL,0,9,0,0,NULL,NULL);
INSERT INTO xml_node VALUES(2,1,0,0,1,1,7,5,NULL,NULL);
CREATE TABLE IF NOT EXISTS "kept" ("n" INTEGER, _doc INTEGER NOT NULL);
INSERT INTO kept VALUES(7,1);
CREATE TABLE IF NOT EXISTS "flat" ("_id" TEXT, "_document" TEXT, "new" TEXT, "n" INTEGER, _doc INTEGER NOT NULL);
INSERT INTO flat VALUES('d1n3','sample.xml','late',7,1);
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
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('xml_document',2);
CREATE UNIQUE INDEX xml_document_name ON xml_document (name);
CREATE INDEX xml_document_root ON xml_document (root);
CREATE INDEX xml_name_local ON xml_name (local_name);
CREATE UNIQUE INDEX xml_path_parent ON xml_path (parent, name);
CREATE INDEX xml_path_name ON xml_path (name);
CREATE INDEX xml_xmlns_root ON xml_xmlns (name, doc) WHERE on_root;
CREATE INDEX xml_node_name ON xml_node (doc, name, pre, post);
CREATE INDEX xml_node_par ON xml_node (doc, par, pre);
CREATE VIEW "plain" AS
WITH row_4 AS (
  SELECT doc_1.id AS doc_id, new_2.pre AS id, new_2.value, new_2.post + new_2.level AS last
  FROM xml_document doc_1
  CROSS JOIN xml_node new_2 INDEXED BY xml_node_name ON new_2.doc = doc_1.id
    AND new_2.name IN (
    SELECT name_3.id
    FROM xml_name name_3
    WHERE name_3.local_name = 'new' AND name_3.uri = '' AND name_3.kind = 1)
  ORDER BY doc_1.id, new_2.pre
  LIMIT -1 OFFSET 0), cell_9 AS (
  SELECT (
    SELECT n_5.value
    FROM xml_node n_5 INDEXED BY xml_node_par
    WHERE n_5.doc = row_4.doc_id AND n_5.par = row_4.id
      AND n_5.name IN (
      SELECT name_6.id
      FROM xml_name name_6
      WHERE name_6.local_name = 'n' AND name_6.uri = '' AND name_6.kind = 2)
    LIMIT 1) AS value, replace(replace(replace(replace(replace(coalesce(row_4.value, coalesce((
    WITH sorted_8 AS (
      SELECT text_7.value
      FROM xml_node text_7 NOT INDEXED
      WHERE text_7.doc = row_4.doc_id AND text_7.pre > row_4.id AND text_7.pre <= row_4.last AND text_7.kind = 3
      ORDER BY text_7.pre
      LIMIT -1 OFFSET 0)
    SELECT group_concat(sorted_8.value, '')
    FROM sorted_8), '')), 'L', 'l'), 'A', 'a'), 'T', 't'), 'E', 'e'), 'R', 'r') AS value1, row_4.id, row_4.doc_id
  FROM row_4)
SELECT CAST((
  WITH let_10 AS (SELECT trim(cell_9.value, char(32, 9, 10, 13)) AS x)
  SELECT coalesce(CASE WHEN let_10.x GLOB '*[0-9]' AND let_10.x NOT GLOB '?*[^0-9]*' AND ltrim(CAST(let_10.x AS INTEGER), '-0') = ltrim(let_10.x, '+-0') THEN CAST(let_10.x AS INTEGER) END, (
    WITH let_11 AS (
      SELECT CASE WHEN ltrim(let_10.x, '+-.') GLOB '[0-9]*' AND let_10.x GLOB '*[0-9.]' AND let_10.x NOT GLOB '*[^0-9.eE+-]*' AND let_10.x NOT GLOB '*[^eE][+-]*' AND let_10.x NOT GLOB '*.*.*' AND let_10.x NOT GLOB '*[eE]*[.eE]*' AND let_10.x NOT GLOB '*[eE]*[0-9][0-9][0-9][0-9]' THEN CAST(let_10.x AS REAL) ELSE CASE WHEN let_10.x IN ('INF', '+INF') THEN 9e999 WHEN let_10.x = '-INF' THEN -9e999 END END AS x)
    SELECT CASE WHEN let_11.x = floor(let_11.x) AND abs(let_11.x) <= 9007199254740992 THEN CAST(let_11.x AS INTEGER) END
    FROM let_11))
  FROM let_10) AS INTEGER) AS "n", CAST(cell_9.value1 AS TEXT) AS "text"
FROM cell_9
UNION ALL SELECT CAST(NULL AS INTEGER), CAST(NULL AS TEXT)
WHERE 0 = 1;
CREATE INDEX "kept_n_ecc99885" ON "kept" ("n");
CREATE INDEX "kept__doc_7c7948cd" ON "kept" ("_doc");
CREATE UNIQUE INDEX "flat_key_7aba8db5" ON "flat" ("_id");
CREATE INDEX "flat__doc_11a401b2" ON "flat" ("_doc");
CREATE INDEX xml_sequence_symbol ON xml_sequence_trie (symbol, lo, hi, owner);
CREATE INDEX xml_sequence_place ON xml_sequence_end (lo);
COMMIT;
