-- The tables that every schema shares, as described in ../sqlite/catalog.sql. A B-tree entry over 2,704 bytes fails, so
-- text of any length is indexed by hash or by its beginning.
CREATE TABLE {store} (
  format      integer NOT NULL,
  schema      text COLLATE "C" NOT NULL,
  proxy_level integer,
  distributed boolean NOT NULL,
  generation  bigint NOT NULL
);
-- Logical replication, which Citus uses to copy tables, needs a way to identify the row.
ALTER TABLE {store} REPLICA IDENTITY FULL;

-- Where {document_key} is missing, the lock on the store's row keeps names unique.
CREATE SEQUENCE {document_seq};
CREATE TABLE {document} (
  id          bigint PRIMARY KEY,
  name        text COLLATE "C" NOT NULL,
  root        bigint NOT NULL,
  last        bigint NOT NULL,
  height      integer NOT NULL,
  nodes       bigint NOT NULL,
  bytes       bigint NOT NULL,
  proxy_level integer
);
CREATE INDEX {bare document_name} ON {document} USING hash (name);

CREATE TABLE {name} (
  id         integer PRIMARY KEY,
  kind       smallint NOT NULL,
  uri        text COLLATE "C" NOT NULL,
  local_name text COLLATE "C" NOT NULL,
  prefix     text COLLATE "C" NOT NULL
);
-- Not a hash index, which takes quadratic time over one local name in many namespaces.
CREATE INDEX {bare name_local} ON {name} (left(local_name, 200));

CREATE TABLE {path} (
  id     integer PRIMARY KEY,
  parent integer,
  name   integer NOT NULL,
  nodes  bigint NOT NULL,
  mixed  boolean NOT NULL,
  spaced boolean NOT NULL
);
CREATE UNIQUE INDEX {bare path_parent} ON {path} (parent, name);
CREATE INDEX {bare path_name} ON {path} (name);

CREATE TABLE {census} (
  doc   bigint NOT NULL,
  path  integer NOT NULL,
  nodes bigint NOT NULL,
  PRIMARY KEY (doc, path)
);

CREATE TABLE {xmlns} (
  doc     bigint NOT NULL,
  element bigint NOT NULL,
  name    integer NOT NULL,
  on_root boolean NOT NULL,
  PRIMARY KEY (doc, element, name)
);
CREATE INDEX {bare xmlns_root} ON {xmlns} (name, doc) WHERE on_root;

CREATE TABLE {id} (
  doc     bigint NOT NULL,
  value   text COLLATE "C" NOT NULL,
  element bigint NOT NULL
);
CREATE INDEX {bare id_value} ON {id} (doc, left(value, 200));

CREATE TABLE {view} (
  name text COLLATE "C" PRIMARY KEY
);

-- Format 2
-- These statements can be repeated: an upgraded subscriber gets the format 1 back with its publisher's next load.

-- A published table cannot be changed without a replica identity. The store's must match even where an upgrade has changed the
-- row on one side only. An ID may be too long for a key.
CREATE UNIQUE INDEX IF NOT EXISTS {bare store_key} ON {store} (schema);
ALTER TABLE {store} REPLICA IDENTITY USING INDEX {bare store_key};
ALTER TABLE {id} REPLICA IDENTITY FULL;

-- The PostgreSQL schemas that have a view of this name: '' for the store's own, so that it can be restored under another.
ALTER TABLE {view} ADD COLUMN IF NOT EXISTS schemas text[] NOT NULL DEFAULT ARRAY[''];

-- As in ../sqlite/catalog.sql.
ALTER TABLE {path} ADD COLUMN IF NOT EXISTS tight boolean NOT NULL DEFAULT true;
ALTER TABLE {path} ADD COLUMN IF NOT EXISTS large boolean NOT NULL DEFAULT true;
ALTER TABLE {view} ADD COLUMN IF NOT EXISTS definition text;
ALTER TABLE {view} ADD COLUMN IF NOT EXISTS source text;
ALTER TABLE {store} ADD COLUMN IF NOT EXISTS text_index boolean NOT NULL DEFAULT false;
ALTER TABLE {store} ADD COLUMN IF NOT EXISTS sequence_index boolean NOT NULL DEFAULT false;

-- Keeps names unique among writers that work side by side. A distributed store lacks it, since Citus allows no unique index
-- without the document id. Such writers leave {path}.nodes alone, and record what they add or remove in {census}, under a
-- negative doc.
CREATE UNIQUE INDEX IF NOT EXISTS {bare document_key} ON {document} (left(name, 500), hashtextextended(name, 0));

-- Format 3
-- As in ../sqlite/catalog.sql.
CREATE TABLE IF NOT EXISTS {node_key} (
  doc    bigint NOT NULL,
  first  bigint NOT NULL,
  last   bigint NOT NULL,
  origin bigint NOT NULL,
  shift  bigint NOT NULL,
  PRIMARY KEY (doc, first)
);
ALTER TABLE {view} ADD COLUMN IF NOT EXISTS old_keys boolean NOT NULL DEFAULT false;
