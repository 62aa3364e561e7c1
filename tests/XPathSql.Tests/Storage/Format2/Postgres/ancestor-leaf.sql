
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE TABLE public.flat (
    _id text NOT NULL,
    _document text,
    new text,
    n bigint,
    _doc bigint NOT NULL
);

ALTER TABLE ONLY public.flat REPLICA IDENTITY FULL;
CREATE TABLE public.kept (
    n bigint,
    _doc bigint NOT NULL
);

ALTER TABLE ONLY public.kept REPLICA IDENTITY FULL;
CREATE TABLE public.xml_anc_leaf (
    doc bigint NOT NULL,
    anc bigint NOT NULL,
    leaf bigint NOT NULL
);
CREATE TABLE public.xml_document (
    id bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    root bigint NOT NULL,
    last bigint NOT NULL,
    height integer NOT NULL,
    nodes bigint NOT NULL,
    bytes bigint NOT NULL,
    proxy_level integer
);
CREATE TABLE public.xml_name (
    id integer NOT NULL,
    kind smallint NOT NULL,
    uri text NOT NULL COLLATE pg_catalog."C",
    local_name text NOT NULL COLLATE pg_catalog."C",
    prefix text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.xml_node (
    doc bigint NOT NULL,
    pre bigint NOT NULL,
    par bigint,
    kind smallint NOT NULL,
    name integer,
    path integer,
    num double precision,
    value text COLLATE pg_catalog."C"
);
CREATE VIEW public.plain AS
 SELECT found_14.column1 AS n,
    found_14.column2 AS text
   FROM (( SELECT doc_1_1.id,
            doc_1_1.name,
            doc_1_1.root,
            doc_1_1.last,
            doc_1_1.height,
            doc_1_1.nodes,
            doc_1_1.bytes,
            doc_1_1.proxy_level
           FROM public.xml_document doc_1_1
          WHERE public.xml_visible(doc_1_1.tableoid, doc_1_1.id)
         OFFSET 0) doc_1
     CROSS JOIN LATERAL ( WITH row_4 AS (
                 SELECT new_2.pre AS id,
                    new_2.value,
                    ( SELECT max(anc_leaf_8.leaf) AS max
                           FROM public.xml_anc_leaf anc_leaf_8
                          WHERE ((anc_leaf_8.doc = doc_1.id) AND (anc_leaf_8.anc = new_2.pre))) AS last
                   FROM ( SELECT new_2_1.doc,
                            new_2_1.pre,
                            new_2_1.par,
                            new_2_1.kind,
                            new_2_1.name,
                            new_2_1.path,
                            new_2_1.num,
                            new_2_1.value
                           FROM public.xml_node new_2_1
                          WHERE ((new_2_1.doc = doc_1.id) AND (new_2_1.name = ANY (ARRAY( SELECT name_3.id
                                   FROM public.xml_name name_3
                                  WHERE ((name_3.local_name = 'new'::text) AND ("left"(name_3.local_name, 200) = "left"('new'::text, 200)) AND (name_3.uri = ''::text) AND (name_3.kind = 1))))))
                          ORDER BY new_2_1.pre
                         OFFSET 0) new_2
                  ORDER BY new_2.pre
                 OFFSET 0
                ), cell_10 AS (
                 SELECT ( SELECT n_5.value
                           FROM ( SELECT n_5_1.doc,
                                    n_5_1.pre,
                                    n_5_1.par,
                                    n_5_1.kind,
                                    n_5_1.name,
                                    n_5_1.path,
                                    n_5_1.num,
                                    n_5_1.value
                                   FROM public.xml_node n_5_1
                                  WHERE ((n_5_1.doc = doc_1.id) AND (n_5_1.par = row_4.id) AND (n_5_1.name = ANY (ARRAY( SELECT name_6.id
   FROM public.xml_name name_6
  WHERE ((name_6.local_name = 'n'::text) AND ("left"(name_6.local_name, 200) = "left"('n'::text, 200)) AND (name_6.uri = ''::text) AND (name_6.kind = 2))))))
                                  ORDER BY n_5_1.pre
                                 LIMIT 1) n_5
                         LIMIT 1) AS value,
                    translate(COALESCE(row_4.value, COALESCE(( WITH sorted_9 AS (
                                 SELECT text_7.value
                                   FROM ( SELECT text_7_1.doc,
    text_7_1.pre,
    text_7_1.par,
    text_7_1.kind,
    text_7_1.name,
    text_7_1.path,
    text_7_1.num,
    text_7_1.value
   FROM public.xml_node text_7_1
  WHERE ((text_7_1.doc = doc_1.id) AND (text_7_1.pre > row_4.id) AND (text_7_1.pre <= row_4.last) AND (text_7_1.kind = 3))
  ORDER BY text_7_1.pre
 OFFSET 0) text_7
                                  ORDER BY text_7.pre
                                 OFFSET 0
                                )
                         SELECT string_agg(sorted_9.value, ''::text) AS string_agg
                           FROM sorted_9), ''::text)), 'LATER'::text, 'later'::text) AS value1,
                    row_4.id
                   FROM row_4
                )
         SELECT ( WITH let_11 AS (
                         SELECT btrim(cell_10.value, (((' '::text || chr(9)) || chr(10)) || chr(13))) AS x
                         OFFSET 0
                        )
                 SELECT COALESCE(
                        CASE
                            WHEN ((let_11.x COLLATE "C") ~ '^[+-]?0*[0-9]{1,19}$'::text) THEN
                            CASE
                                WHEN (((let_11.x)::numeric >= ('-9223372036854775808'::bigint)::numeric) AND ((let_11.x)::numeric <= ('9223372036854775807'::bigint)::numeric)) THEN (let_11.x)::bigint
                                ELSE NULL::bigint
                            END
                            ELSE NULL::bigint
                        END, ( WITH let_13 AS (
                                 SELECT
CASE
 WHEN ((length(let_11.x) < 200) AND ((let_11.x COLLATE "C") ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,2})?$'::text)) THEN (let_11.x)::double precision
 ELSE ( WITH let_12 AS (
    SELECT
     CASE
      WHEN ((length(let_11.x) <= 1000) AND ((let_11.x COLLATE "C") ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$'::text)) THEN (let_11.x)::numeric
      ELSE NULL::numeric
     END AS x
    OFFSET 0
   )
  SELECT
   CASE
    WHEN (let_12.x IS NULL) THEN
    CASE
     WHEN (let_11.x = ANY (ARRAY['INF'::text, '+INF'::text])) THEN 'Infinity'::double precision
     WHEN (let_11.x = '-INF'::text) THEN '-Infinity'::double precision
     ELSE public.xml_number(let_11.x)
    END
    WHEN (abs(let_12.x) >= '179769313486231580800000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000'::numeric) THEN ((sign(let_12.x))::double precision * 'Infinity'::double precision)
    WHEN (abs(let_12.x) < 0.0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000024703282292062328) THEN (0)::double precision
    ELSE (let_12.x)::double precision
   END AS x
    FROM let_12)
END AS x
                                 OFFSET 0
                                )
                         SELECT
                                CASE
                                    WHEN ((let_13.x = floor(let_13.x)) AND (abs(let_13.x) <= ('9007199254740992'::bigint)::double precision)) THEN (let_13.x)::bigint
                                    ELSE NULL::bigint
                                END AS "case"
                           FROM let_13)) AS "coalesce"
                   FROM let_11) AS column1,
            cell_10.value1 AS column2,
            cell_10.id AS place
           FROM cell_10
          ORDER BY cell_10.id) found_14)
  WHERE ( SELECT public.xml_resume_jit(public.xml_pause_jit()) AS xml_resume_jit)
  ORDER BY doc_1.id, found_14.place;
CREATE TABLE public.xml_census (
    doc bigint NOT NULL,
    path integer NOT NULL,
    nodes bigint NOT NULL
);
CREATE SEQUENCE public.xml_document_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE public.xml_id (
    doc bigint NOT NULL,
    value text NOT NULL COLLATE pg_catalog."C",
    element bigint NOT NULL
);

ALTER TABLE ONLY public.xml_id REPLICA IDENTITY FULL;
CREATE TABLE public.xml_path (
    id integer NOT NULL,
    parent integer,
    name integer NOT NULL,
    nodes bigint NOT NULL,
    mixed boolean NOT NULL,
    spaced boolean NOT NULL,
    tight boolean DEFAULT true NOT NULL,
    large boolean DEFAULT true NOT NULL
);
CREATE TABLE public.xml_sequence_end (
    doc bigint NOT NULL,
    lo bigint NOT NULL
);
CREATE TABLE public.xml_sequence_order (
    path integer NOT NULL,
    path_rank bigint NOT NULL,
    value_rank bigint NOT NULL,
    value_chance integer NOT NULL,
    repeats smallint NOT NULL
);
CREATE TABLE public.xml_sequence_segment (
    id bigint NOT NULL
);
ALTER TABLE public.xml_sequence_segment ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.xml_sequence_segment_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.xml_sequence_trie (
    lo bigint NOT NULL,
    hi bigint NOT NULL,
    symbol bigint NOT NULL,
    owner bigint NOT NULL
);
CREATE TABLE public.xml_store (
    format integer NOT NULL,
    schema text NOT NULL COLLATE pg_catalog."C",
    proxy_level integer,
    distributed boolean NOT NULL,
    generation bigint NOT NULL,
    text_index boolean DEFAULT false NOT NULL,
    sequence_index boolean DEFAULT false NOT NULL
);
CREATE TABLE public.xml_view (
    name text NOT NULL COLLATE pg_catalog."C",
    schemas text[] DEFAULT ARRAY[''::text] NOT NULL,
    definition text,
    source text
);
CREATE TABLE public.xml_xmlns (
    doc bigint NOT NULL,
    element bigint NOT NULL,
    name integer NOT NULL,
    on_root boolean NOT NULL
);
INSERT INTO public.flat VALUES
	('d1n3', 'sample.xml', 'late', 7, 1);
INSERT INTO public.kept VALUES
	(7, 1);
INSERT INTO public.xml_anc_leaf VALUES
	(2, 0, 1),
	(2, 1, 1),
	(1, 0, 2),
	(1, 1, 2),
	(1, 2, 2),
	(1, 0, 4),
	(1, 1, 4),
	(1, 3, 4),
	(1, 4, 4),
	(1, 0, 5),
	(1, 1, 5),
	(1, 3, 5),
	(1, 5, 5),
	(1, 0, 7),
	(1, 1, 7),
	(1, 6, 7),
	(1, 7, 7),
	(1, 0, 8),
	(1, 1, 8),
	(1, 6, 8),
	(1, 8, 8),
	(1, 0, 9),
	(1, 1, 9),
	(1, 9, 9),
	(1, 0, 10),
	(1, 1, 10),
	(1, 10, 10);
INSERT INTO public.xml_document VALUES
	(2, 'other.xml', 0, 1, 1, 2, 8, NULL),
	(1, 'sample.xml', 0, 10, 3, 11, 59, NULL);
INSERT INTO public.xml_id VALUES
	(1, 'k', 6);
INSERT INTO public.xml_name VALUES
	(1, 13, 'http://www.w3.org/XML/1998/namespace', 'xml', ''),
	(2, 1, '', 'r', ''),
	(3, 13, 'urn:p', 'p', ''),
	(4, 1, 'urn:p', 's', 'p'),
	(5, 2, 'http://www.w3.org/XML/1998/namespace', 'id', 'xml'),
	(6, 8, '', '', ''),
	(7, 1, '', 'other', ''),
	(8, 1, '', 'new', ''),
	(9, 2, '', 'n', ''),
	(0, 9, '', '', '');
INSERT INTO public.xml_node VALUES
	(2, 0, NULL, 9, 0, 0, NULL, NULL),
	(2, 1, 0, 1, 7, 5, NULL, NULL),
	(1, 0, NULL, 9, 0, 0, NULL, NULL),
	(1, 1, 0, 1, 2, 1, NULL, NULL),
	(1, 2, 1, 3, NULL, NULL, NULL, 'a'),
	(1, 3, 1, 1, 8, 6, NULL, NULL),
	(1, 4, 3, 2, 9, 7, 7, '7'),
	(1, 5, 3, 3, NULL, NULL, NULL, 'late'),
	(1, 6, 1, 1, 4, 2, NULL, NULL),
	(1, 7, 6, 2, 5, 3, NULL, 'k'),
	(1, 8, 6, 3, NULL, NULL, 1.5, '1.5'),
	(1, 9, 1, 8, 6, 4, NULL, 'é'),
	(1, 10, 1, 3, NULL, NULL, NULL, 'z');
INSERT INTO public.xml_path VALUES
	(1, 0, 2, 1, true, false, true, false),
	(2, 1, 4, 1, false, false, false, false),
	(3, 2, 5, 1, false, false, false, false),
	(4, 1, 6, 1, false, false, false, false),
	(5, 0, 7, 1, false, false, false, false),
	(0, NULL, 0, 2, true, false, true, false),
	(6, 1, 8, 1, false, false, false, false),
	(7, 6, 9, 1, false, false, false, false);
INSERT INTO public.xml_sequence_end VALUES
	(1, 1048588),
	(2, 1048589);
INSERT INTO public.xml_sequence_order VALUES
	(1, 0, 7, 500000, 0),
	(6, 4, 10, 500000, 0),
	(7, 6, 12, 500000, 0),
	(2, 2, 8, 500000, 0),
	(3, 5, 11, 500000, 0),
	(4, 3, 9, 500000, 0),
	(5, 1, 13, 0, 0);
INSERT INTO public.xml_sequence_segment VALUES
	(1);
INSERT INTO public.xml_sequence_trie VALUES
	(1048576, 1048588, 1, 0),
	(1048577, 1048588, 2, 0),
	(1048578, 1048588, 4, 0),
	(1048579, 1048588, 6, 0),
	(1048580, 1048588, 3, 0),
	(1048581, 1048588, 7, 0),
	(1048582, 1048588, -4481007753648668671, 0),
	(1048583, 1048588, 5190169204258504705, 0),
	(1048584, 1048588, -2701707054657044478, 0),
	(1048585, 1048588, 1993843238221381636, 0),
	(1048586, 1048588, -6987746964779565050, 0),
	(1048587, 1048588, -6182761654174875645, 0),
	(1048588, 1048588, -5308479472905748473, 0),
	(1048589, 1048589, 5, 0);
INSERT INTO public.xml_store VALUES
	(2, 'ancestor-leaf', NULL, false, 7120926070974332, false, true);
INSERT INTO public.xml_view VALUES
	('plain', '{""}', NULL, '{"Name":"plain","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"plain","XPath":"//new","Columns":[],"Indexes":[]}]}'),
	('kept', '{""}', '{"Name":"kept","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"kept","XPath":"//new","Columns":[{"Name":"n","XPath":"@n","Type":"WholeNumber"}],"Indexes":["n"]}]}', NULL),
	('flat', '{""}', '{"Name":"flat","Scope":{"Namespaces":{},"Variables":{}},"Tables":[{"Name":"flat","XPath":"//new","Columns":[{"Name":"_id","XPath":"generate-id()"},{"Name":"_document","XPath":"/","IsDocumentName":true},{"Name":"new","XPath":"."},{"Name":"n","XPath":"@n","Type":"WholeNumber"}],"Indexes":[]}],"Shape":[{"Parent":-1,"Uri":"","LocalName":"new","Prefix":"","Habits":"Text","Misfits":"All"},{"IsAttribute":true,"Uri":"","LocalName":"n","Prefix":"","Habits":"Text","Misfits":"Date, Timestamp, Boolean"}]}', NULL);
INSERT INTO public.xml_xmlns VALUES
	(2, 0, 1, false),
	(1, 0, 1, false),
	(1, 1, 3, true);
SELECT pg_catalog.setval('public.xml_document_seq', 2, true);
SELECT pg_catalog.setval('public.xml_sequence_segment_id_seq', 1, true);
ALTER TABLE ONLY public.flat
    ADD CONSTRAINT flat_key_7aba8db5 PRIMARY KEY (_id);
ALTER TABLE ONLY public.xml_census
    ADD CONSTRAINT xml_census_pkey PRIMARY KEY (doc, path);
ALTER TABLE ONLY public.xml_document
    ADD CONSTRAINT xml_document_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.xml_name
    ADD CONSTRAINT xml_name_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.xml_path
    ADD CONSTRAINT xml_path_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.xml_sequence_end
    ADD CONSTRAINT xml_sequence_end_pkey PRIMARY KEY (doc);
ALTER TABLE ONLY public.xml_sequence_order
    ADD CONSTRAINT xml_sequence_order_pkey PRIMARY KEY (path);
ALTER TABLE ONLY public.xml_sequence_segment
    ADD CONSTRAINT xml_sequence_segment_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.xml_sequence_trie
    ADD CONSTRAINT xml_sequence_trie_pkey PRIMARY KEY (lo);
ALTER TABLE ONLY public.xml_view
    ADD CONSTRAINT xml_view_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.xml_xmlns
    ADD CONSTRAINT xml_xmlns_pkey PRIMARY KEY (doc, element, name);
CREATE INDEX flat__doc_11a401b2 ON public.flat USING btree (_doc);
CREATE INDEX kept__doc_7c7948cd ON public.kept USING btree (_doc);
CREATE INDEX kept_n_ecc99885 ON public.kept USING btree (n);
CREATE INDEX xml_anc_leaf_anc ON public.xml_anc_leaf USING btree (doc, anc, leaf);
CREATE UNIQUE INDEX xml_anc_leaf_key ON public.xml_anc_leaf USING btree (doc, leaf, anc);

ALTER TABLE ONLY public.xml_anc_leaf REPLICA IDENTITY USING INDEX xml_anc_leaf_key;
CREATE UNIQUE INDEX xml_document_key ON public.xml_document USING btree ("left"(name, 500), hashtextextended(name, (0)::bigint));
CREATE INDEX xml_document_name ON public.xml_document USING hash (name);
CREATE INDEX xml_id_value ON public.xml_id USING btree (doc, "left"(value, 200));
CREATE INDEX xml_name_local ON public.xml_name USING btree ("left"(local_name, 200));
CREATE UNIQUE INDEX xml_node_id ON public.xml_node USING btree (doc, pre);

ALTER TABLE ONLY public.xml_node REPLICA IDENTITY USING INDEX xml_node_id;
CREATE INDEX xml_node_name ON public.xml_node USING btree (doc, name, pre);
CREATE INDEX xml_node_par ON public.xml_node USING btree (doc, par, pre);
CREATE INDEX xml_path_name ON public.xml_path USING btree (name);
CREATE UNIQUE INDEX xml_path_parent ON public.xml_path USING btree (parent, name);
CREATE INDEX xml_sequence_place ON public.xml_sequence_end USING btree (lo) INCLUDE (doc);
CREATE INDEX xml_sequence_symbol ON public.xml_sequence_trie USING btree (symbol, lo) INCLUDE (hi, owner);
CREATE UNIQUE INDEX xml_store_key ON public.xml_store USING btree (schema);

ALTER TABLE ONLY public.xml_store REPLICA IDENTITY USING INDEX xml_store_key;
CREATE INDEX xml_xmlns_root ON public.xml_xmlns USING btree (name, doc) WHERE on_root;
