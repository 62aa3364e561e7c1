-- The proxy index (Luoma 2005): every proxy is paired with itself, its ancestors and its descendants.
-- Node columns are as in accelerator.sql.
CREATE TABLE {node} (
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
CREATE INDEX {node_name} ON {node} (doc, name, pre, post);
CREATE INDEX {node_par} ON {node} (doc, par, pre);

CREATE TABLE {proxy_reach} (
  doc   INTEGER NOT NULL,
  proxy INTEGER NOT NULL,
  reach INTEGER NOT NULL,
  PRIMARY KEY (doc, proxy, reach)
) WITHOUT ROWID;
CREATE INDEX {proxy_reach_reach} ON {proxy_reach} (doc, reach, proxy);
