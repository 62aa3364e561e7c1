-- Xeek (Luoma): every proxy is paired with itself and its ancestors. proxy is the leftmost proxy that a node reaches;
-- proxy_self is pre at or above the proxies and proxy below them. The other columns are as in accelerator.sql.
CREATE TABLE {node} (
  doc        INTEGER NOT NULL,
  pre        INTEGER NOT NULL,
  post       INTEGER NOT NULL,
  par        INTEGER,
  level      INTEGER NOT NULL,
  proxy      INTEGER NOT NULL,
  proxy_self INTEGER NOT NULL,
  kind       INTEGER NOT NULL,
  name       INTEGER,
  path       INTEGER,
  num,
  value      TEXT,
  PRIMARY KEY (doc, pre)
) WITHOUT ROWID;
CREATE INDEX {node_name} ON {node} (doc, name, pre, post);
CREATE INDEX {node_par} ON {node} (doc, par, pre);
CREATE INDEX {node_proxy} ON {node} (doc, proxy, pre);

CREATE TABLE {anc_proxy} (
  doc   INTEGER NOT NULL,
  anc   INTEGER NOT NULL,
  proxy INTEGER NOT NULL,
  PRIMARY KEY (doc, proxy, anc)
) WITHOUT ROWID;
CREATE INDEX {anc_proxy_anc} ON {anc_proxy} (doc, anc, proxy);
