-- /shop/order/buyer
-- rules: match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (
  SELECT count(*)
  FROM xml_node buyer_4 INDEXED BY xml_node_path
  WHERE buyer_4.doc = doc_1.id AND buyer_4.path = 7))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 9), (
  SELECT count(*)
  FROM xml_node price_4 INDEXED BY xml_node_path
  WHERE price_4.doc = doc_1.id AND price_4.path = 9))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 15), (
  SELECT count(*)
  FROM xml_node kind_4 INDEXED BY xml_node_path
  WHERE kind_4.doc = doc_1.id AND kind_4.path = 15))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH line_set_4 AS (
    SELECT DISTINCT substr(price_3.label, 1, unicode(substr(price_3.cuts, 4))) AS id
    FROM xml_node price_3 INDEXED BY xml_node_path
    WHERE price_3.doc = doc_1.id AND price_3.path = 9)
  SELECT count(*)
  FROM line_set_4)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH part_5 AS (
    SELECT substr(price_3.label, 1, unicode(substr(price_3.cuts, level_4.column1 + 1))) AS id
    FROM xml_node price_3 INDEXED BY xml_node_path
    CROSS JOIN (VALUES (4), (3), (2)) level_4
    WHERE price_3.doc = doc_1.id AND price_3.path = 17
    LIMIT -1 OFFSET 0), part_set_6 AS (SELECT DISTINCT part_5.id FROM part_5)
  SELECT count(*)
  FROM part_set_6)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH element_5 AS (
    SELECT substr(part_3.label, 1, unicode(substr(part_3.cuts, level_4.column1 + 1))) AS id
    FROM xml_node part_3 INDEXED BY xml_node_path
    CROSS JOIN (VALUES (4), (3), (2), (1)) level_4
    WHERE part_3.doc = doc_1.id
      AND part_3.path IN (12, 14, 16) AND CASE level_4.column1 WHEN 4 THEN CASE part_3.path WHEN 16 THEN 16 END WHEN 3 THEN CASE part_3.path WHEN 14 THEN 14 WHEN 16 THEN 14 END WHEN 2 THEN 12 WHEN 1 THEN 1 END IS NOT NULL
    LIMIT -1 OFFSET 0), element_set_6 AS (SELECT DISTINCT element_5.id FROM element_5)
  SELECT count(*)
  FROM element_set_6)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(CAST(buyer_3.label || x'FF' AS BLOB)) AS bound, substr(buyer_3.label, 1, unicode(substr(buyer_3.cuts, length(buyer_3.cuts) - 1))) AS parent
    FROM xml_node buyer_3 INDEXED BY xml_node_path
    WHERE buyer_3.doc = doc_1.id AND buyer_3.path = 7
    GROUP BY substr(buyer_3.label, 1, unicode(substr(buyer_3.cuts, length(buyer_3.cuts) - 1))))
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.doc = doc_1.id AND element_5.label = bound_4.parent
  CROSS JOIN xml_node line_6 INDEXED BY xml_node_path ON line_6.doc = doc_1.id AND line_6.path = 8 AND line_6.label > bound_4.bound AND line_6.label <= CAST(element_5.label || x'FF' AS BLOB))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position, match-paths, skip-steps
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.label
    FROM xml_node note_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_5 INDEXED BY xml_node_number ON element_5.doc = doc_1.id
      AND element_5.id = (
      SELECT element_4.id
      FROM xml_node element_4 INDEXED BY xml_node_path
      WHERE element_4.doc = doc_1.id
        AND element_4.path IN (10, 8, 7) AND substr(note_3.label, 1, unicode(substr(note_3.cuts, length(note_3.cuts) - 1))) < element_4.label AND element_4.label < note_3.label
      ORDER BY element_4.label DESC
      LIMIT 1)
    WHERE note_3.doc = doc_1.id AND note_3.path = 10)
  SELECT count(*)
  FROM element_set_6)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(CAST(offer_3.label || x'FF' AS BLOB)) AS bound
    FROM xml_node offer_3 INDEXED BY xml_node_path
    WHERE offer_3.doc = doc_1.id AND offer_3.path = 18)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node node_5 NOT INDEXED ON node_5.doc = doc_1.id AND node_5.label > bound_4.bound
    AND node_5.kind IN (1, 3, 7, 8))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT max(offer_3.label) AS bound
    FROM xml_node offer_3 INDEXED BY xml_node_path
    WHERE offer_3.doc = doc_1.id AND offer_3.path = 18)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node price_5 INDEXED BY xml_node_path ON price_5.doc = doc_1.id
    AND price_5.path IN (9, 17, 19) AND price_5.label < bound_4.bound AND CAST(price_5.label || x'FF' AS BLOB) < bound_4.bound)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node text_4 INDEXED BY xml_node_par ON text_4.doc = doc_1.id AND text_4.par = note_3.id AND text_4.kind = 3
  WHERE note_3.doc = doc_1.id AND note_3.path = 10)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
-- rules: match-paths
SELECT CAST(sum((
  WITH in_scope_8 AS (
    SELECT binding_6.uri, row_number() OVER (PARTITION BY shop_3.label, binding_6.local_name ORDER BY substr(shop_3.label, 1, unicode(substr(shop_3.cuts, level_4.column1 + 1))) DESC) AS depth
    FROM xml_node shop_3 INDEXED BY xml_node_path
    CROSS JOIN (VALUES (1), (0)) level_4
    CROSS JOIN xml_xmlns xmlns_5 ON xmlns_5.doc = doc_1.id
      AND xmlns_5.element = (
      SELECT node_7.id
      FROM xml_node node_7 NOT INDEXED
      WHERE node_7.doc = doc_1.id AND node_7.label = substr(shop_3.label, 1, unicode(substr(shop_3.cuts, level_4.column1 + 1))))
    CROSS JOIN xml_name binding_6 ON binding_6.id = xmlns_5.name
    WHERE shop_3.doc = doc_1.id AND shop_3.path = 1
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM in_scope_8
  WHERE in_scope_8.depth = 1 AND in_scope_8.uri <> '')) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, read-leaves
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_6 AS (
    SELECT DISTINCT substr(buyer_3.label, 1, unicode(substr(buyer_3.cuts, 3))) AS id, CAST(substr(buyer_3.label, 1, unicode(substr(buyer_3.cuts, 3))) || x'FF' AS BLOB) AS last
    FROM xml_node buyer_3 INDEXED BY xml_node_path
    WHERE buyer_3.doc = doc_1.id AND buyer_3.path = 7 AND coalesce(buyer_3.value, coalesce((
      WITH first_5 AS (
        SELECT text_4.value
        FROM xml_node text_4 NOT INDEXED
        WHERE text_4.doc = doc_1.id AND text_4.label > buyer_3.label AND text_4.label <= CAST(buyer_3.label || x'FF' AS BLOB) AND text_4.kind = 3 AND text_4.value <> ''
        ORDER BY text_4.label
        LIMIT 4 OFFSET 0)
      SELECT group_concat(first_5.value, '')
      FROM first_5), '')) = @p1)
  SELECT count(*)
  FROM order_set_6
  WHERE EXISTS (
    SELECT 1
    FROM xml_node line_7 INDEXED BY xml_node_path
    WHERE line_7.doc = doc_1.id AND line_7.path = 8 AND order_set_6.id < line_7.label AND line_7.label <= order_set_6.last
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.value, note_3.label AS id, CAST(note_3.label || x'FF' AS BLOB) AS last
    FROM xml_node note_3 INDEXED BY xml_node_path
    WHERE note_3.doc = doc_1.id AND note_3.path = 10
    ORDER BY note_3.label
    LIMIT 1 OFFSET 0)
  SELECT coalesce(first_4.value, coalesce((
    WITH sorted_6 AS (
      SELECT text_5.value
      FROM xml_node text_5 NOT INDEXED
      WHERE text_5.doc = doc_1.id AND text_5.label > first_4.id AND text_5.label <= first_4.last AND text_5.kind = 3
      ORDER BY text_5.label
      LIMIT -1 OFFSET 0)
    SELECT group_concat(sorted_6.value, '')
    FROM sorted_6), ''))
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
