-- The tables that every schema shares. {x} stands for the identifier <store>_x.

-- One row. generation rises whenever a load or removal changes what a plan may assume about names and paths.
CREATE TABLE {store} (
  format      INTEGER NOT NULL,
  schema      TEXT NOT NULL,
  proxy_level INTEGER,
  distributed INTEGER NOT NULL,
  generation  INTEGER NOT NULL
);

-- id is load order. The document's nodes have the ids root..last; height is the most ancestors that any node has.
CREATE TABLE {document} (
  id          INTEGER PRIMARY KEY AUTOINCREMENT,
  name        TEXT NOT NULL,
  root        INTEGER NOT NULL,
  last        INTEGER NOT NULL,
  height      INTEGER NOT NULL,
  nodes       INTEGER NOT NULL,
  bytes       INTEGER NOT NULL,
  proxy_level INTEGER
);
CREATE UNIQUE INDEX {document_name} ON {document} (name);
CREATE INDEX {document_root} ON {document} (root);

-- One row for each distinct (kind, uri, local_name, prefix); an absent part is ''. The document node and comments have
-- one name each, a processing instruction's local_name is its target, and a namespace declaration's is its prefix.
CREATE TABLE {name} (
  id         INTEGER PRIMARY KEY,
  kind       INTEGER NOT NULL,
  uri        TEXT NOT NULL,
  local_name TEXT NOT NULL,
  prefix     TEXT NOT NULL
);
CREATE INDEX {name_local} ON {name} (local_name);

-- The path summary: one row for each distinct root-to-node sequence of names. Text nodes have no path.
-- Path 0, with name 0, is the document node. A parent's id is lower than its children's. nodes counts the stored nodes.
-- mixed: some node here has had a child other than one text node. spaced: some attribute or unmixed element here has
-- had white space in its value. Neither is ever reset.
CREATE TABLE {path} (
  id     INTEGER PRIMARY KEY,
  parent INTEGER,
  name   INTEGER NOT NULL,
  nodes  INTEGER NOT NULL,
  mixed  INTEGER NOT NULL,
  spaced INTEGER NOT NULL
);
CREATE UNIQUE INDEX {path_parent} ON {path} (parent, name);
CREATE INDEX {path_name} ON {path} (name);

-- Nodes on each path, for documents of 10,000 nodes or more. Smaller documents are counted when asked.
CREATE TABLE {census} (
  doc   INTEGER NOT NULL,
  path  INTEGER NOT NULL,
  nodes INTEGER NOT NULL,
  PRIMARY KEY (doc, path)
) WITHOUT ROWID;

-- Namespace declarations. Every document node declares xml. on_root marks those of the root element.
CREATE TABLE {xmlns} (
  doc     INTEGER NOT NULL,
  element INTEGER NOT NULL,
  name    INTEGER NOT NULL,
  on_root INTEGER NOT NULL,
  PRIMARY KEY (doc, element, name)
) WITHOUT ROWID;
CREATE INDEX {xmlns_root} ON {xmlns} (name, doc) WHERE on_root;

-- ID attributes, for id(). Where a value repeats, the first element counts.
CREATE TABLE {id} (
  doc     INTEGER NOT NULL,
  value   TEXT NOT NULL,
  element INTEGER NOT NULL,
  PRIMARY KEY (doc, value, element)
) WITHOUT ROWID;

-- The views made over this store, which are dropped with it.
CREATE TABLE {view} (
  name TEXT NOT NULL PRIMARY KEY
) WITHOUT ROWID;

-- Format 2
-- tight: some element here may have had mixed content that did not begin with white space.
-- large: some element here may have had a string-value of over 1,048,576 UTF-16 units. Neither is ever reset.
ALTER TABLE {path} ADD COLUMN tight INTEGER NOT NULL DEFAULT 1;
ALTER TABLE {path} ADD COLUMN large INTEGER NOT NULL DEFAULT 1;

-- For a materialized view, or the tables that flatten made, the JSON from which a load keeps them in step. NULL for a plain view.
ALTER TABLE {view} ADD COLUMN definition TEXT;

-- For a plain view, the same JSON without columns, from which a load tells that the view misses a document by its namespace.
ALTER TABLE {view} ADD COLUMN source TEXT;

-- Whether the store has the objects of text.sql.
ALTER TABLE {store} ADD COLUMN text_index INTEGER NOT NULL DEFAULT 0;

-- The same for sequences.sql.
ALTER TABLE {store} ADD COLUMN sequence_index INTEGER NOT NULL DEFAULT 0;

-- Format 3
-- What generate-id() gives for nodes whose ids have changed, or that have taken the place of a replaced document's. The nodes
-- first..last of doc have the keys 'd' || origin || 'n' || (id + shift). Any other node has 'd' || doc || 'n' || id.
CREATE TABLE {node_key} (
  doc    INTEGER NOT NULL,
  first  INTEGER NOT NULL,
  last   INTEGER NOT NULL,
  origin INTEGER NOT NULL,
  shift  INTEGER NOT NULL,
  PRIMARY KEY (doc, first)
) WITHOUT ROWID;

-- The view was made before this format and has generate-id() in it, so it does not read {node_key}. That stays empty meanwhile.
ALTER TABLE {view} ADD COLUMN old_keys INTEGER NOT NULL DEFAULT 0;
