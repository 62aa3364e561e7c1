-- As in ../sqlite/xeek.sql.
CREATE TABLE {node} (
  doc        bigint NOT NULL,
  pre        bigint NOT NULL,
  post       bigint NOT NULL,
  par        bigint,
  level      integer NOT NULL,
  proxy      bigint NOT NULL,
  proxy_self bigint NOT NULL,
  kind       smallint NOT NULL,
  name       integer,
  path       integer,
  num        double precision,
  value      text COLLATE "C"
);
CREATE UNIQUE INDEX {bare node_id} ON {node} (doc, pre);
CREATE INDEX {bare node_name} ON {node} (doc, name, pre, post);
CREATE INDEX {bare node_par} ON {node} (doc, par, pre);
CREATE INDEX {bare node_proxy} ON {node} (doc, proxy, pre);

CREATE TABLE {anc_proxy} (
  doc   bigint NOT NULL,
  anc   bigint NOT NULL,
  proxy bigint NOT NULL
);
CREATE UNIQUE INDEX {bare anc_proxy_key} ON {anc_proxy} (doc, proxy, anc);
CREATE INDEX {bare anc_proxy_anc} ON {anc_proxy} (doc, anc, proxy);

-- Format 2
ALTER TABLE {node} REPLICA IDENTITY USING INDEX {bare node_id};
ALTER TABLE {anc_proxy} REPLICA IDENTITY USING INDEX {bare anc_proxy_key};
