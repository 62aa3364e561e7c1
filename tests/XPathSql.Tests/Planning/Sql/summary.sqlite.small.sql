-- /shop/order/buyer
-- rules: match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_4.nodes) AS INTEGER)
  FROM xml_census census_4
  WHERE census_4.doc = doc_1.id AND census_4.path = 7), (
  SELECT count(*)
  FROM xml_node buyer_3 INDEXED BY xml_node_path
  WHERE buyer_3.path = 7 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_4.nodes) AS INTEGER)
  FROM xml_census census_4
  WHERE census_4.doc = doc_1.id AND census_4.path = 9), (
  SELECT count(*)
  FROM xml_node price_3 INDEXED BY xml_node_path
  WHERE price_3.path = 9 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_4.nodes) AS INTEGER)
  FROM xml_census census_4
  WHERE census_4.doc = doc_1.id AND census_4.path = 15), (
  SELECT count(*)
  FROM xml_node kind_3 INDEXED BY xml_node_path
  WHERE kind_3.path = 15 AND kind_3.id >= doc_1.root AND kind_3.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT element_4.id
    FROM xml_node price_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_4 NOT INDEXED ON element_4.id = price_3.id - price_3.up
    WHERE price_3.path = 9 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last)
  SELECT count(*)
  FROM line_set_5)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH part_set_8 AS (
    SELECT DISTINCT part_4.id
    FROM xml_node price_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node part_4 NOT INDEXED ON part_4.id IN ((
      SELECT last_5.id
      FROM xml_node last_5 INDEXED BY xml_node_path
      WHERE last_5.path = 16 AND last_5.id <= price_3.id
      ORDER BY last_5.id DESC
      LIMIT 1), (
      SELECT last_6.id
      FROM xml_node last_6 INDEXED BY xml_node_path
      WHERE last_6.path = 14 AND last_6.id <= price_3.id
      ORDER BY last_6.id DESC
      LIMIT 1), (
      SELECT last_7.id
      FROM xml_node last_7 INDEXED BY xml_node_path
      WHERE last_7.path = 12 AND last_7.id <= price_3.id
      ORDER BY last_7.id DESC
      LIMIT 1))
    WHERE price_3.path = 17 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last)
  SELECT count(*)
  FROM part_set_8)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH element_set_9 AS (
    SELECT DISTINCT element_4.id
    FROM xml_node part_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_4 NOT INDEXED ON element_4.id IN ((
      SELECT last_5.id
      FROM xml_node last_5 INDEXED BY xml_node_path
      WHERE last_5.path = CASE part_3.path WHEN 12 THEN 12 WHEN 14 THEN 14 WHEN 16 THEN 16 END AND last_5.id <= part_3.id
      ORDER BY last_5.id DESC
      LIMIT 1), (
      SELECT last_6.id
      FROM xml_node last_6 INDEXED BY xml_node_path
      WHERE last_6.path = CASE part_3.path WHEN 12 THEN 1 WHEN 14 THEN 12 WHEN 16 THEN 14 END AND last_6.id <= part_3.id
      ORDER BY last_6.id DESC
      LIMIT 1), (
      SELECT last_7.id
      FROM xml_node last_7 INDEXED BY xml_node_path
      WHERE last_7.path = CASE part_3.path WHEN 14 THEN 1 WHEN 16 THEN 12 END AND last_7.id <= part_3.id
      ORDER BY last_7.id DESC
      LIMIT 1), (
      SELECT last_8.id
      FROM xml_node last_8 INDEXED BY xml_node_path
      WHERE last_8.path = CASE part_3.path WHEN 16 THEN 1 END AND last_8.id <= part_3.id
      ORDER BY last_8.id DESC
      LIMIT 1))
    WHERE part_3.path IN (12, 14, 16) AND part_3.id >= doc_1.root AND part_3.id <= doc_1.last)
  SELECT count(*)
  FROM element_set_9)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(buyer_3.id + buyer_3.size) AS bound, buyer_3.id - buyer_3.up AS parent
    FROM xml_node buyer_3 INDEXED BY xml_node_path
    WHERE buyer_3.path = 7 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last
    GROUP BY buyer_3.id - buyer_3.up)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.id = bound_4.parent
  CROSS JOIN xml_node line_6 INDEXED BY xml_node_path ON line_6.path = 8 AND line_6.id > bound_4.bound AND line_6.id <= element_5.id + element_5.size)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, match-paths, probe-position
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id
    FROM xml_node note_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.id = (
      SELECT element_4.id
      FROM xml_node element_4 NOT INDEXED
      WHERE element_4.path IN (7, 8, 10) AND element_4.id > note_3.id - note_3.up AND element_4.id < note_3.id
      ORDER BY element_4.id DESC
      LIMIT 1)
    WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last)
  SELECT count(*)
  FROM element_set_6)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, choose-documents, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_6 AS (
    SELECT min(offer_5.id + offer_5.size) AS bound
    FROM xml_node offer_5 INDEXED BY xml_node_path
    WHERE offer_5.path = 18 AND offer_5.id >= doc_3.root AND offer_5.id <= doc_3.last)
  SELECT count(*)
  FROM bound_6
  CROSS JOIN xml_node row_8 NOT INDEXED ON row_8.id >= (
    SELECT last_7.id
    FROM xml_node last_7 NOT INDEXED
    WHERE last_7.kind <> 2 AND last_7.id <= bound_6.bound
    ORDER BY last_7.id DESC
    LIMIT 1) AND row_8.id <= doc_3.last
  CROSS JOIN (VALUES (0), (1), (2)) part_9
  WHERE CASE part_9.column1 WHEN 0 THEN row_8.lead IS NOT NULL WHEN 1 THEN row_8.kind IN (1, 3, 7, 8) ELSE row_8.kind = 1 AND row_8.value <> '' END AND CASE part_9.column1 WHEN 0 THEN row_8.id - 1 WHEN 1 THEN row_8.id ELSE row_8.id + row_8.size END > bound_6.bound)) AS INTEGER)
FROM xml_document doc_3
WHERE doc_3.id IN (
  SELECT (
    SELECT owner_2.id
    FROM xml_document owner_2
    WHERE owner_2.root <= any_1.id
    ORDER BY owner_2.root DESC
    LIMIT 1)
  FROM xml_node any_1 INDEXED BY xml_node_path
  WHERE any_1.path = 18) AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, choose-documents, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_6 AS (
    SELECT max(offer_5.id) AS bound
    FROM xml_node offer_5 INDEXED BY xml_node_path
    WHERE offer_5.path = 18 AND offer_5.id >= doc_3.root AND offer_5.id <= doc_3.last)
  SELECT count(*)
  FROM bound_6
  CROSS JOIN xml_node price_7 INDEXED BY xml_node_path ON price_7.path IN (9, 17, 19) AND price_7.id + price_7.size < bound_6.bound AND price_7.id >= doc_3.root AND price_7.id < bound_6.bound)) AS INTEGER)
FROM xml_document doc_3
WHERE doc_3.id IN (
  SELECT (
    SELECT owner_2.id
    FROM xml_document owner_2
    WHERE owner_2.root <= any_1.id
    ORDER BY owner_2.root DESC
    LIMIT 1)
  FROM xml_node any_1 INDEXED BY xml_node_path
  WHERE any_1.path = 18) AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node row_4 NOT INDEXED ON row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
  CROSS JOIN (VALUES (0), (1), (2)) part_5
  WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
    AND CASE part_5.column1 WHEN 0 THEN row_4.lead IS NOT NULL WHEN 1 THEN row_4.kind = 3 ELSE row_4.kind = 1 AND row_4.value <> '' END AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END > note_3.id AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END <= note_3.id + note_3.size AND CASE part_5.column1 WHEN 0 THEN row_4.id - row_4.up WHEN 1 THEN row_4.id - row_4.up ELSE row_4.id END = note_3.id)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
-- rules: match-paths
SELECT CAST(sum((
  WITH in_scope_9 AS (
    SELECT binding_8.uri, row_number() OVER (PARTITION BY shop_3.id, binding_8.local_name ORDER BY node_4.id DESC) AS depth
    FROM xml_node shop_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node node_4 NOT INDEXED ON node_4.id IN ((
      SELECT last_5.id
      FROM xml_node last_5 INDEXED BY xml_node_path
      WHERE last_5.path = 1 AND last_5.id <= shop_3.id
      ORDER BY last_5.id DESC
      LIMIT 1), (
      SELECT last_6.id
      FROM xml_node last_6 INDEXED BY xml_node_path
      WHERE last_6.path = 0 AND last_6.id <= shop_3.id
      ORDER BY last_6.id DESC
      LIMIT 1))
    CROSS JOIN xml_xmlns xmlns_7 ON xmlns_7.doc = doc_1.id AND xmlns_7.element = node_4.id
    CROSS JOIN xml_name binding_8 ON binding_8.id = xmlns_7.name
    WHERE shop_3.path = 1 AND shop_3.id >= doc_1.root AND shop_3.id <= doc_1.last
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM in_scope_9
  WHERE in_scope_9.depth = 1 AND in_scope_9.uri <> '')) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, start-from-value, choose-documents, match-paths, probe-position
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_7 AS (
    SELECT DISTINCT element_6.id, element_6.id + element_6.size AS last
    FROM xml_node buyer_5 INDEXED BY xml_node_value
    CROSS JOIN xml_node element_6 NOT INDEXED ON element_6.id = buyer_5.id - buyer_5.up
    WHERE buyer_5.path = 7 AND buyer_5.value = @p1 AND buyer_5.num IS NULL
      AND length(buyer_5.value) BETWEEN 1 AND 40 AND buyer_5.id >= doc_3.root AND buyer_5.id <= doc_3.last)
  SELECT count(*)
  FROM order_set_7
  CROSS JOIN xml_node line_10 NOT INDEXED ON line_10.id = (
    SELECT line_9.id
    FROM xml_node line_9 INDEXED BY xml_node_path
    WHERE line_9.path = 8 AND line_9.id > order_set_7.id AND line_9.id <= order_set_7.last
    ORDER BY line_9.id DESC
    LIMIT 1)
  WHERE EXISTS (
    SELECT 1
    FROM xml_node buyer_8 INDEXED BY xml_node_path
    WHERE buyer_8.path = 7 AND buyer_8.id > order_set_7.id AND buyer_8.id <= order_set_7.last AND buyer_8.value = @p1
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_3
WHERE doc_3.id IN (
  SELECT (
    SELECT owner_2.id
    FROM xml_document owner_2
    WHERE owner_2.root <= buyer_1.id
    ORDER BY owner_2.root DESC
    LIMIT 1)
  FROM xml_node buyer_1 INDEXED BY xml_node_value
  WHERE buyer_1.path = 7 AND buyer_1.value = @p1 AND buyer_1.num IS NULL
    AND length(buyer_1.value) BETWEEN 1 AND 40) AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- string(//note)
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.value, note_3.id, note_3.id + note_3.size AS last
    FROM xml_node note_3 INDEXED BY xml_node_path
    WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
    ORDER BY note_3.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce(first_4.value, coalesce((
    WITH sorted_6 AS (
      SELECT coalesce(row_5.lead, '') || coalesce(CASE WHEN row_5.kind IN (1, 3) THEN row_5.value END, '') AS value
      FROM xml_node row_5 NOT INDEXED
      WHERE row_5.id > first_4.id AND row_5.id <= first_4.last
      ORDER BY row_5.id
      LIMIT -1 OFFSET 0)
    SELECT group_concat(sorted_6.value, '')
    FROM sorted_6), ''))
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
