-- /shop/order/buyer
-- rules: match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_4.nodes) AS bigint)
  FROM xml_census census_4
  WHERE census_4.doc = doc_1.id AND census_4.path = 7), (SELECT count(*) FROM xml_node buyer_3 WHERE buyer_3.path = 7 AND buyer_3.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_4.nodes) AS bigint)
  FROM xml_census census_4
  WHERE census_4.doc = doc_1.id AND census_4.path = 9), (SELECT count(*) FROM xml_node price_3 WHERE price_3.path = 9 AND price_3.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_4.nodes) AS bigint)
  FROM xml_census census_4
  WHERE census_4.doc = doc_1.id AND census_4.path = 15), (SELECT count(*) FROM xml_node kind_3 WHERE kind_3.path = 15 AND kind_3.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT element_4.id
    FROM xml_node price_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_4
      WHERE element_4.doc = doc_1.id AND element_4.id = price_3.id - price_3.up
      OFFSET 0) element_4
    WHERE price_3.path = 9 AND price_3.doc = doc_1.id)
  SELECT count(*)
  FROM line_set_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH part_set_6 AS (
    SELECT DISTINCT part_5.id
    FROM xml_node price_3
    CROSS JOIN (VALUES (16), (14), (12)) path_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node part_5
      WHERE part_5.path = path_4.column1 AND part_5.doc = doc_1.id AND part_5.id <= price_3.id
      ORDER BY part_5.id DESC
      LIMIT 1) part_5
    WHERE price_3.path = 17 AND price_3.doc = doc_1.id)
  SELECT count(*)
  FROM part_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id
    FROM xml_node part_3
    CROSS JOIN LATERAL (VALUES (CASE part_3.path WHEN 12 THEN 12 WHEN 14 THEN 14 WHEN 16 THEN 16 END), (CASE part_3.path WHEN 12 THEN 1 WHEN 14 THEN 12 WHEN 16 THEN 14 END), (CASE part_3.path WHEN 14 THEN 1 WHEN 16 THEN 12 END), (CASE part_3.path WHEN 16 THEN 1 END)) path_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_5
      WHERE element_5.path = path_4.column1 AND element_5.doc = doc_1.id AND element_5.id <= part_3.id
      ORDER BY element_5.id DESC
      LIMIT 1) element_5
    WHERE part_3.path IN (12, 14, 16) AND part_3.doc = doc_1.id)
  SELECT count(*)
  FROM element_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(buyer_3.id + buyer_3.size) AS bound, buyer_3.id - buyer_3.up AS parent
    FROM xml_node buyer_3
    WHERE buyer_3.path = 7 AND buyer_3.doc = doc_1.id
    GROUP BY buyer_3.id - buyer_3.up)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node element_5
    WHERE element_5.doc = doc_1.id AND element_5.id = bound_4.parent
    OFFSET 0) element_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node line_6
    WHERE line_6.path = 8 AND line_6.doc = doc_1.id AND line_6.id > bound_4.bound AND line_6.id <= element_5.id + element_5.size
    OFFSET 0) line_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, match-paths, probe-position
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id
    FROM xml_node note_3
    CROSS JOIN LATERAL (
      SELECT element_4.id
      FROM (
        SELECT *
        FROM xml_node element_4
        WHERE coalesce(element_4.path, -1) IN (7, 8, 10) AND element_4.doc = doc_1.id AND element_4.id > note_3.id - note_3.up AND element_4.id < note_3.id
        ORDER BY element_4.id DESC
        LIMIT 1) element_4
      ORDER BY element_4.id DESC
      LIMIT 1) element_5
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id)
  SELECT count(*)
  FROM element_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, choose-documents, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_6 AS (
    SELECT min(offer_5.id + offer_5.size) AS bound
    FROM xml_node offer_5
    WHERE offer_5.path = 18 AND offer_5.doc = doc_3.id)
  SELECT count(*)
  FROM bound_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_8
    WHERE row_8.doc = doc_3.id
      AND row_8.id >= (
      SELECT last_7.id
      FROM xml_node last_7
      WHERE last_7.kind <> 2 AND last_7.doc = doc_3.id AND last_7.id <= bound_6.bound
      ORDER BY last_7.id DESC
      LIMIT 1)
    OFFSET 0) row_8
  CROSS JOIN (VALUES (0), (1), (2)) part_9
  WHERE CASE part_9.column1 WHEN 0 THEN row_8.lead IS NOT NULL WHEN 1 THEN row_8.kind IN (1, 3, 7, 8) ELSE row_8.kind = 1 AND row_8.value <> '' END AND CASE part_9.column1 WHEN 0 THEN row_8.id - 1 WHEN 1 THEN row_8.id ELSE row_8.id + row_8.size END > bound_6.bound)) AS bigint)
FROM xml_document doc_3
WHERE doc_3.id IN (SELECT any_1.doc FROM xml_node any_1 WHERE any_1.path = 18) AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, choose-documents, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_6 AS (
    SELECT max(offer_5.id) AS bound
    FROM xml_node offer_5
    WHERE offer_5.path = 18 AND offer_5.doc = doc_3.id)
  SELECT count(*)
  FROM bound_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_7
    WHERE price_7.path IN (9, 17, 19) AND price_7.id + price_7.size < bound_6.bound AND price_7.doc = doc_3.id AND price_7.id < bound_6.bound
    OFFSET 0) price_7)) AS bigint)
FROM xml_document doc_3
WHERE doc_3.id IN (SELECT any_1.doc FROM xml_node any_1 WHERE any_1.path = 18) AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node note_3 WHERE note_3.path = 10 AND note_3.doc = doc_1.id OFFSET 0) note_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_4
    WHERE row_4.doc = doc_1.id AND row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
    OFFSET 0) row_4
  CROSS JOIN (VALUES (0), (1), (2)) part_5
  WHERE CASE part_5.column1 WHEN 0 THEN row_4.lead IS NOT NULL WHEN 1 THEN row_4.kind = 3 ELSE row_4.kind = 1 AND row_4.value <> '' END AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END > note_3.id AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END <= note_3.id + note_3.size AND CASE part_5.column1 WHEN 0 THEN row_4.id - row_4.up WHEN 1 THEN row_4.id - row_4.up ELSE row_4.id END = note_3.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
-- rules: match-paths
SELECT CAST(sum((
  WITH in_scope_8 AS (
    SELECT binding_7.uri, row_number() OVER (PARTITION BY shop_3.id, binding_7.local_name ORDER BY node_5.id DESC) AS depth
    FROM xml_node shop_3
    CROSS JOIN (VALUES (1), (0)) path_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_5
      WHERE node_5.path = path_4.column1 AND node_5.doc = doc_1.id AND node_5.id <= shop_3.id
      ORDER BY node_5.id DESC
      LIMIT 1) node_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_xmlns xmlns_6
      WHERE xmlns_6.doc = doc_1.id AND xmlns_6.element = node_5.id
      OFFSET 0) xmlns_6
    CROSS JOIN LATERAL (SELECT * FROM xml_name binding_7 WHERE binding_7.id = xmlns_6.name OFFSET 0) binding_7
    WHERE shop_3.path = 1 AND shop_3.doc = doc_1.id
    OFFSET 0)
  SELECT count(*)
  FROM in_scope_8
  WHERE in_scope_8.depth = 1 AND in_scope_8.uri <> '')) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, start-from-value, choose-documents, match-paths, probe-position
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_7 AS (
    SELECT DISTINCT element_6.id, element_6.id + element_6.size AS last
    FROM xml_node buyer_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_6
      WHERE element_6.doc = doc_3.id AND element_6.id = buyer_5.id - buyer_5.up
      OFFSET 0) element_6
    WHERE buyer_5.path = 7 AND buyer_5.value = @p1 AND buyer_5.num IS NULL
      AND length(buyer_5.value) BETWEEN 1 AND 40 AND buyer_5.doc = doc_3.id)
  SELECT count(*)
  FROM order_set_7
  CROSS JOIN LATERAL (
    SELECT 1 AS one
    FROM (
      SELECT *
      FROM xml_node line_9
      WHERE line_9.path = 8 AND line_9.doc = doc_3.id AND line_9.id > order_set_7.id AND line_9.id <= order_set_7.last
      ORDER BY line_9.id DESC
      LIMIT 1) line_9
    ORDER BY line_9.id DESC
    LIMIT 1) line_10
  WHERE EXISTS (
    SELECT 1
    FROM (
      SELECT *
      FROM xml_node buyer_8
      WHERE buyer_8.path = 7 AND buyer_8.doc = doc_3.id AND buyer_8.id > order_set_7.id AND buyer_8.id <= order_set_7.last
      OFFSET 0) buyer_8
    WHERE buyer_8.value = @p1
    OFFSET 0))) AS bigint)
FROM xml_document doc_3
WHERE doc_3.id IN (
  SELECT buyer_1.doc
  FROM xml_node buyer_1
  WHERE buyer_1.path = 7 AND buyer_1.value = @p1 AND buyer_1.num IS NULL
    AND length(buyer_1.value) BETWEEN 1 AND 40) AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- string(//note)
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.value, note_3.id, note_3.id + note_3.size AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.path = 10 AND note_3.doc = doc_1.id
      ORDER BY note_3.id
      LIMIT 1) note_3
    ORDER BY note_3.id
    LIMIT 1)
  SELECT coalesce(first_4.value, coalesce((
    WITH sorted_6 AS (
      SELECT coalesce(row_5.lead, '') || coalesce(CASE WHEN row_5.kind IN (1, 3) THEN row_5.value END, '') AS value
      FROM (
        SELECT *
        FROM xml_node row_5
        WHERE row_5.doc = doc_1.id AND row_5.id > first_4.id AND row_5.id <= first_4.last
        ORDER BY row_5.id
        OFFSET 0) row_5
      ORDER BY row_5.id
      OFFSET 0)
    SELECT string_agg(sorted_6.value, '')
    FROM sorted_6), ''))
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
