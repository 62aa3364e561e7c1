-- /shop/order/buyer
-- rules: match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (SELECT count(*) FROM xml_node buyer_4 WHERE buyer_4.doc = doc_1.id AND buyer_4.path = 7))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 9), (SELECT count(*) FROM xml_node price_4 WHERE price_4.doc = doc_1.id AND price_4.path = 9))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 15), (SELECT count(*) FROM xml_node kind_4 WHERE kind_4.doc = doc_1.id AND kind_4.path = 15))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH line_set_4 AS (
    SELECT DISTINCT substr(price_3.label, 1, ascii(substr(price_3.cuts, 4))) AS id
    FROM xml_node price_3
    WHERE price_3.doc = doc_1.id AND price_3.path = 9)
  SELECT count(*)
  FROM line_set_4)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH part_5 AS (
    SELECT substr(price_3.label, 1, ascii(substr(price_3.cuts, level_4.column1 + 1))) AS id
    FROM xml_node price_3
    CROSS JOIN (VALUES (4), (3), (2)) level_4
    WHERE price_3.doc = doc_1.id AND price_3.path = 17
    OFFSET 0), part_set_6 AS (SELECT DISTINCT part_5.id FROM part_5)
  SELECT count(*)
  FROM part_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH element_5 AS (
    SELECT substr(part_3.label, 1, ascii(substr(part_3.cuts, level_4.column1 + 1))) AS id
    FROM (
      SELECT *
      FROM xml_node part_3
      WHERE part_3.doc = doc_1.id
        AND part_3.path IN (12, 14, 16)
      OFFSET 0) part_3
    CROSS JOIN (VALUES (4), (3), (2), (1)) level_4
    WHERE CASE level_4.column1 WHEN 4 THEN CASE part_3.path WHEN 16 THEN 16 END WHEN 3 THEN CASE part_3.path WHEN 14 THEN 14 WHEN 16 THEN 14 END WHEN 2 THEN 12 WHEN 1 THEN 1 END IS NOT NULL
    OFFSET 0), element_set_6 AS (SELECT DISTINCT element_5.id FROM element_5)
  SELECT count(*)
  FROM element_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT decode(min(encode(buyer_3.label || decode('FF', 'hex'), 'hex') COLLATE "C"), 'hex') AS bound, substr(buyer_3.label, 1, ascii(substr(buyer_3.cuts, length(buyer_3.cuts) - 1))) AS parent
    FROM xml_node buyer_3
    WHERE buyer_3.doc = doc_1.id AND buyer_3.path = 7
    GROUP BY substr(buyer_3.label, 1, ascii(substr(buyer_3.cuts, length(buyer_3.cuts) - 1))))
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node element_5
    WHERE element_5.doc = doc_1.id AND element_5.label = bound_4.parent
    OFFSET 0) element_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node line_6
    WHERE line_6.doc = doc_1.id AND line_6.path = 8 AND line_6.label > bound_4.bound AND line_6.label <= element_5.label || decode('FF', 'hex')
    OFFSET 0) line_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position, match-paths, skip-steps
SELECT CAST(sum((
  WITH element_set_7 AS (
    SELECT DISTINCT element_6.id
    FROM xml_node note_3
    CROSS JOIN LATERAL (
      SELECT element_4.label AS id
      FROM (
        SELECT *
        FROM xml_node element_4
        WHERE element_4.doc = doc_1.id
          AND coalesce(element_4.path, -1) IN (10, 8, 7)
          AND element_4.par = (
          SELECT (
            SELECT element_5.id
            FROM xml_node element_5
            WHERE element_5.doc = doc_1.id AND element_5.label = substr(note_3.label, 1, ascii(substr(note_3.cuts, 3))))) AND element_4.label < note_3.label
        ORDER BY element_4.label DESC
        LIMIT 1) element_4
      ORDER BY element_4.label DESC
      LIMIT 1) element_6
    WHERE note_3.doc = doc_1.id AND note_3.path = 10)
  SELECT count(*)
  FROM element_set_7)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT decode(min(encode(offer_3.label || decode('FF', 'hex'), 'hex') COLLATE "C"), 'hex') AS bound
    FROM xml_node offer_3
    WHERE offer_3.doc = doc_1.id AND offer_3.path = 18)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node node_5
    WHERE node_5.doc = doc_1.id AND node_5.label > bound_4.bound
      AND node_5.kind IN (1, 3, 7, 8)
    OFFSET 0) node_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT decode(max(encode(offer_3.label, 'hex') COLLATE "C"), 'hex') AS bound
    FROM xml_node offer_3
    WHERE offer_3.doc = doc_1.id AND offer_3.path = 18)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_5
    WHERE price_5.doc = doc_1.id
      AND price_5.path IN (9, 17, 19) AND price_5.label < bound_4.bound AND price_5.label || decode('FF', 'hex') < bound_4.bound
    OFFSET 0) price_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node text_4
    WHERE text_4.doc = doc_1.id AND text_4.par = note_3.id AND text_4.kind = 3
    OFFSET 0) text_4
  WHERE note_3.doc = doc_1.id AND note_3.path = 10)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
-- rules: match-paths
SELECT CAST(sum((
  WITH in_scope_8 AS (
    SELECT binding_6.uri, row_number() OVER (PARTITION BY shop_3.label, binding_6.local_name ORDER BY substr(shop_3.label, 1, ascii(substr(shop_3.cuts, level_4.column1 + 1))) DESC) AS depth
    FROM xml_node shop_3
    CROSS JOIN (VALUES (1), (0)) level_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_xmlns xmlns_5
      WHERE xmlns_5.doc = doc_1.id
        AND xmlns_5.element = (
        SELECT node_7.id
        FROM xml_node node_7
        WHERE node_7.doc = doc_1.id AND node_7.label = substr(shop_3.label, 1, ascii(substr(shop_3.cuts, level_4.column1 + 1))))
      OFFSET 0) xmlns_5
    CROSS JOIN LATERAL (SELECT * FROM xml_name binding_6 WHERE binding_6.id = xmlns_5.name OFFSET 0) binding_6
    WHERE shop_3.doc = doc_1.id AND shop_3.path = 1
    OFFSET 0)
  SELECT count(*)
  FROM in_scope_8
  WHERE in_scope_8.depth = 1 AND in_scope_8.uri <> '')) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, read-leaves
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_6 AS (
    SELECT DISTINCT substr(buyer_3.label, 1, ascii(substr(buyer_3.cuts, 3))) AS id, substr(buyer_3.label, 1, ascii(substr(buyer_3.cuts, 3))) || decode('FF', 'hex') AS last
    FROM (SELECT * FROM xml_node buyer_3 WHERE buyer_3.doc = doc_1.id AND buyer_3.path = 7 OFFSET 0) buyer_3
    WHERE coalesce(buyer_3.value, coalesce((
      WITH first_5 AS (
        SELECT text_4.value
        FROM (
          SELECT *
          FROM xml_node text_4
          WHERE text_4.doc = doc_1.id AND text_4.label > buyer_3.label AND text_4.label <= buyer_3.label || decode('FF', 'hex') AND text_4.kind = 3
          ORDER BY text_4.label
          OFFSET 0) text_4
        WHERE text_4.value <> ''
        ORDER BY text_4.label
        LIMIT 4)
      SELECT string_agg(first_5.value, '')
      FROM first_5), '')) = @p1)
  SELECT count(*)
  FROM order_set_6
  WHERE EXISTS (
    SELECT 1
    FROM xml_node line_7
    WHERE line_7.doc = doc_1.id AND line_7.path = 8 AND order_set_6.id < line_7.label AND line_7.label <= order_set_6.last
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.value, note_3.label AS id, note_3.label || decode('FF', 'hex') AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.doc = doc_1.id AND note_3.path = 10
      ORDER BY note_3.label
      LIMIT 1) note_3
    ORDER BY note_3.label
    LIMIT 1)
  SELECT coalesce(first_4.value, coalesce((
    WITH sorted_6 AS (
      SELECT text_5.value
      FROM (
        SELECT *
        FROM xml_node text_5
        WHERE text_5.doc = doc_1.id AND text_5.label > first_4.id AND text_5.label <= first_4.last AND text_5.kind = 3
        ORDER BY text_5.label
        OFFSET 0) text_5
      ORDER BY text_5.label
      OFFSET 0)
    SELECT string_agg(sorted_6.value, '')
    FROM sorted_6), ''))
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
