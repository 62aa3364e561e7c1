-- /shop/order/buyer
-- rules: match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (
  SELECT count(*)
  FROM xml_node buyer_4 INDEXED BY xml_node_path
  WHERE buyer_4.path = 7 AND buyer_4.id >= doc_1.root AND buyer_4.id <= doc_1.last))) AS INTEGER)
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
  WHERE price_4.path = 9 AND price_4.id >= doc_1.root AND price_4.id <= doc_1.last))) AS INTEGER)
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
  WHERE kind_4.path = 15 AND kind_4.id >= doc_1.root AND kind_4.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM xml_node price_3 INDEXED BY xml_node_path
    WHERE price_3.path = 9 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last)
  SELECT count(*)
  FROM line_set_5)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node part_3 INDEXED BY xml_node_path
  WHERE part_3.path IN (12, 14, 16) AND part_3.id >= doc_1.root AND part_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node price_4 INDEXED BY xml_node_path
    WHERE price_4.path = 17 AND price_4.id > part_3.id AND price_4.id <= part_3.id + part_3.size
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node element_3 INDEXED BY xml_node_path
  WHERE element_3.path IN (1, 12, 14, 16) AND element_3.id >= doc_1.root AND element_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node part_4 INDEXED BY xml_node_path
    WHERE part_4.path IN (12, 14, 16) AND part_4.id >= element_3.id AND part_4.id <= element_3.id + element_3.size
    LIMIT 1))) AS INTEGER)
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
-- rules: shorten-steps, probe-position, match-paths, skip-steps
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id
    FROM xml_node note_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.id = (
      SELECT element_4.id
      FROM xml_node element_4 INDEXED BY xml_node_path
      WHERE element_4.path IN (10, 8, 7) AND element_4.id > note_3.id - note_3.up AND element_4.id < note_3.id
      ORDER BY element_4.id DESC
      LIMIT 1)
    WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last)
  SELECT count(*)
  FROM element_set_6)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(offer_3.id + offer_3.size) AS bound
    FROM xml_node offer_3 INDEXED BY xml_node_path
    WHERE offer_3.path = 18 AND offer_3.id >= doc_1.root AND offer_3.id <= doc_1.last)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node row_6 NOT INDEXED ON row_6.id >= (
    SELECT last_5.id
    FROM xml_node last_5 NOT INDEXED
    WHERE last_5.kind <> 2 AND last_5.id <= bound_4.bound
    ORDER BY last_5.id DESC
    LIMIT 1) AND row_6.id <= doc_1.last
  CROSS JOIN (VALUES (0), (1), (2)) part_7
  WHERE CASE part_7.column1 WHEN 0 THEN row_6.lead IS NOT NULL WHEN 1 THEN row_6.kind IN (1, 3, 7, 8) ELSE row_6.kind = 1 AND row_6.value <> '' END AND CASE part_7.column1 WHEN 0 THEN row_6.id - 1 WHEN 1 THEN row_6.id ELSE row_6.id + row_6.size END > bound_4.bound)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT max(offer_3.id) AS bound
    FROM xml_node offer_3 INDEXED BY xml_node_path
    WHERE offer_3.path = 18 AND offer_3.id >= doc_1.root AND offer_3.id <= doc_1.last)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node price_5 INDEXED BY xml_node_path ON price_5.path IN (9, 17, 19) AND price_5.id + price_5.size < bound_4.bound AND price_5.id >= doc_1.root AND price_5.id < bound_4.bound)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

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
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_5 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.up AS id, order_4.id + order_4.size AS last
    FROM xml_node buyer_3 INDEXED BY xml_node_value
    CROSS JOIN xml_node order_4 INDEXED BY xml_node_path ON order_4.path = 3 AND order_4.id = buyer_3.id - buyer_3.up
    WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
      AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last)
  SELECT count(*)
  FROM order_set_5
  WHERE EXISTS (
    SELECT 1
    FROM xml_node line_6 INDEXED BY xml_node_path
    WHERE line_6.path = 8 AND line_6.id > order_set_5.id AND line_6.id <= order_set_5.last
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.id, note_3.id + note_3.size AS last
    FROM xml_node note_3 INDEXED BY xml_node_path
    WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
    ORDER BY note_3.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce((
    SELECT group_concat(coalesce(row_5.value, ''), row_5.lead)
    FROM xml_node row_5 NOT INDEXED
    WHERE row_5.id >= first_4.id AND row_5.id <= first_4.last), '')
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- /shop/*[parent::shop][not(self::offer)]/buyer
-- rules: remove-empty-paths, decide-by-path, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (
  SELECT count(*)
  FROM xml_node buyer_4 INDEXED BY xml_node_path
  WHERE buyer_4.path = 7 AND buyer_4.id >= doc_1.root AND buyer_4.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/buyer
-- rules: shorten-steps, remove-empty-paths
SELECT CAST(sum(0) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- count(//line)
-- rules: shorten-steps, match-paths, count-from-census
SELECT doc_1.name AS document, coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 8), (
  SELECT count(*)
  FROM xml_node line_4 INDEXED BY xml_node_path
  WHERE line_4.path = 8 AND line_4.id >= doc_1.root AND line_4.id <= doc_1.last)) AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- //buyer | //offer/price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id
    AND census_3.path IN (7, 19)), (
  SELECT count(*)
  FROM xml_node element_4 INDEXED BY xml_node_path
  WHERE element_4.path IN (7, 19) AND element_4.id >= doc_1.root AND element_4.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/@date | //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH either_7 AS (
    SELECT date_3.id
    FROM xml_node date_3 INDEXED BY xml_node_path
    WHERE date_3.path = 5 AND date_3.id >= doc_1.root AND date_3.id <= doc_1.last
    UNION ALL SELECT CASE part_6.column1 WHEN 0 THEN row_5.id - 1 WHEN 1 THEN row_5.id ELSE row_5.id + row_5.size END AS id
    FROM xml_node note_4 INDEXED BY xml_node_path
    CROSS JOIN xml_node row_5 NOT INDEXED ON row_5.id >= note_4.id AND row_5.id <= note_4.id + note_4.size
    CROSS JOIN (VALUES (0), (1), (2)) part_6
    WHERE note_4.path = 10 AND note_4.id >= doc_1.root AND note_4.id <= doc_1.last
      AND CASE part_6.column1 WHEN 0 THEN row_5.lead IS NOT NULL WHEN 1 THEN row_5.kind = 3 ELSE row_5.kind = 1 AND row_5.value <> '' END AND CASE part_6.column1 WHEN 0 THEN row_5.id - 1 WHEN 1 THEN row_5.id ELSE row_5.id + row_5.size END > note_4.id AND CASE part_6.column1 WHEN 0 THEN row_5.id - 1 WHEN 1 THEN row_5.id ELSE row_5.id + row_5.size END <= note_4.id + note_4.size AND CASE part_6.column1 WHEN 0 THEN row_5.id - row_5.up WHEN 1 THEN row_5.id - row_5.up ELSE row_5.id END = note_4.id), node_set_8 AS (SELECT DISTINCT either_7.id FROM either_7)
  SELECT count(*)
  FROM node_set_8)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //*[local-name() = 'buyer']
-- rules: shorten-steps, name-as-node-test, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (
  SELECT count(*)
  FROM xml_node buyer_4 INDEXED BY xml_node_path
  WHERE buyer_4.path = 7 AND buyer_4.id >= doc_1.root AND buyer_4.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::shop
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node shop_3 INDEXED BY xml_node_path
  WHERE shop_3.path = 1 AND shop_3.id >= doc_1.root AND shop_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node price_4 INDEXED BY xml_node_path
    WHERE price_4.path IN (9, 17, 19) AND price_4.id > shop_3.id AND price_4.id <= shop_3.id + shop_3.size
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part[count(ancestor::part) = 1]
-- rules: shorten-steps, decide-by-path, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 14), (
  SELECT count(*)
  FROM xml_node part_4 INDEXED BY xml_node_path
  WHERE part_4.path = 14 AND part_4.id >= doc_1.root AND part_4.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //@date/ancestor-or-self::node()
-- rules: match-paths
SELECT CAST(sum((
  WITH node_10 AS (
    SELECT CASE WHEN self_9.column1 = 1 THEN date_3.id ELSE node_5.id END AS id
    FROM xml_node date_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_4 NOT INDEXED ON element_4.id = date_3.id - date_3.up
    CROSS JOIN xml_node node_5 NOT INDEXED ON node_5.id IN ((
      SELECT last_6.id
      FROM xml_node last_6 INDEXED BY xml_node_path
      WHERE last_6.path = 3 AND last_6.id <= element_4.id
      ORDER BY last_6.id DESC
      LIMIT 1), (
      SELECT last_7.id
      FROM xml_node last_7 INDEXED BY xml_node_path
      WHERE last_7.path = 1 AND last_7.id <= element_4.id
      ORDER BY last_7.id DESC
      LIMIT 1), (
      SELECT last_8.id
      FROM xml_node last_8 INDEXED BY xml_node_path
      WHERE last_8.path = 0 AND last_8.id <= element_4.id
      ORDER BY last_8.id DESC
      LIMIT 1))
    CROSS JOIN (VALUES (0), (1)) self_9
    WHERE date_3.path = 5 AND date_3.id >= doc_1.root AND date_3.id <= doc_1.last
      AND ((self_9.column1 = 1) IS NOT TRUE OR node_5.id = element_4.id)
    LIMIT -1 OFFSET 0), node_set_11 AS (SELECT DISTINCT node_10.id FROM node_10)
  SELECT count(*)
  FROM node_set_11)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //comment() | //processing-instruction('p')
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS INTEGER)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id
    AND census_3.path IN (20, 21)), (
  SELECT count(*)
  FROM xml_node node_4 INDEXED BY xml_node_path
  WHERE node_4.path IN (20, 21) AND node_4.id >= doc_1.root AND node_4.id <= doc_1.last))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following::price
-- rules: shorten-steps, match-paths, compare-with-frontier, start-from-branch, choose-joins, hoist-invariants
WITH doc_1_0 AS MATERIALIZED (
  SELECT *, (
    SELECT buyer_4.id + buyer_4.size
    FROM xml_node buyer_4 INDEXED BY xml_node_path
    WHERE buyer_4.path = 7 AND buyer_4.id >= doc_1.root AND buyer_4.id <= doc_1.last
    ORDER BY buyer_4.id
    LIMIT 1) AS once_5
  FROM xml_document doc_1
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1)
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node price_3 INDEXED BY xml_node_path
  WHERE price_3.path IN (9, 17, 19) AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last AND price_3.id > doc_1.once_5)) AS INTEGER)
FROM doc_1_0 doc_1;

-- //order[@next = 'o7']/buyer
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = "o7"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node next_3 INDEXED BY xml_node_value
  CROSS JOIN xml_node order_4 INDEXED BY xml_node_path ON order_4.path = 3 AND order_4.id >= next_3.id - 3 AND order_4.id < next_3.id AND order_4.id + order_4.size >= next_3.id
  CROSS JOIN xml_node buyer_5 INDEXED BY xml_node_path ON buyer_5.path = 7 AND buyer_5.id > order_4.id AND buyer_5.id <= order_4.id + order_4.size
  WHERE next_3.path = 6 AND next_3.num IS NULL
    AND length(next_3.value) BETWEEN 1 AND 40 AND next_3.value = @p1 AND next_3.id >= doc_1.root AND next_3.id <= doc_1.last)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = 'o7' or @next = 'o9']
-- rules: shorten-steps, compare-in-predicate, merge-alternatives, match-paths, start-from-value, start-from-branch, choose-joins, list-values
-- @p1 = "o7"
-- @p2 = "o9"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node next_3 INDEXED BY xml_node_value
  WHERE next_3.path = 6 AND next_3.num IS NULL
    AND length(next_3.value) BETWEEN 1 AND 40
    AND next_3.value IN (@p1, @p2) AND next_3.id >= doc_1.root AND next_3.id <= doc_1.last)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[line/price = 2990]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
SELECT CAST(sum((
  WITH order_set_6 AS (
    SELECT DISTINCT line_4.id - line_4.up AS id
    FROM xml_node price_3 INDEXED BY xml_node_num
    CROSS JOIN xml_node line_4 INDEXED BY xml_node_path ON line_4.path = 8 AND line_4.id = price_3.id - price_3.up
    WHERE price_3.path = 9 AND price_3.num IS NOT NULL AND price_3.num = 2990 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last)
  SELECT count(*)
  FROM order_set_6)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = 'o7'][@date = '2024-01-01']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, probe-value, choose-joins
-- @p1 = "o7"
-- @p2 = "2024-01-01"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node next_3 INDEXED BY xml_node_value
  CROSS JOIN xml_node order_4 INDEXED BY xml_node_path ON order_4.path = 3 AND order_4.id >= next_3.id - 3 AND order_4.id < next_3.id AND order_4.id + order_4.size >= next_3.id
  WHERE next_3.path = 6 AND next_3.num IS NULL
    AND length(next_3.value) BETWEEN 1 AND 40 AND next_3.value = @p1 AND next_3.id >= doc_1.root AND next_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node date_5 INDEXED BY xml_node_value
    WHERE date_5.path = 5 AND date_5.num IS NULL
      AND length(date_5.value) BETWEEN 1 AND 40 AND date_5.value = @p2 AND date_5.id > order_4.id AND date_5.id <= order_4.id + order_4.size
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price[. > 2000]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, choose-joins
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node price_3 INDEXED BY xml_node_num
  WHERE price_3.path IN (9, 17, 19) AND price_3.num IS NOT NULL AND price_3.num > 2000 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //*[. = 'b7']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, choose-joins
-- @p1 = "b7"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node element_5 NOT INDEXED
  WHERE element_5.id IN (
    SELECT element_3.id
    FROM xml_node element_3 INDEXED BY xml_node_value
    WHERE element_3.path IN (1, 3, 7, 8, 9, 10, 11, 12, 14, 16, 17, 18, 19) AND element_3.num IS NULL
      AND length(element_3.value) BETWEEN 1 AND 40 AND element_3.value = @p1 AND element_3.id >= doc_1.root AND element_3.id <= doc_1.last
    UNION ALL SELECT element_4.id
    FROM xml_node element_4 INDEXED BY xml_node_path
    WHERE element_4.path IN (1, 3, 8, 10, 12, 14, 16, 18) AND element_4.value IS NULL AND element_4.id >= doc_1.root AND element_4.id <= doc_1.last)
    AND (element_5.value IS NOT NULL OR coalesce(element_5.value, coalesce((
    WITH first_7 AS (
      SELECT coalesce(row_6.lead || CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, row_6.lead, CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, '') AS value
      FROM xml_node row_6 NOT INDEXED
      WHERE row_6.kind <> 2 AND row_6.id > element_5.id AND row_6.id <= element_5.id + element_5.size AND coalesce(row_6.lead || CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, row_6.lead, CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, '') <> ''
      ORDER BY row_6.id
      LIMIT 4 OFFSET 0)
    SELECT group_concat(first_7.value, '')
    FROM first_7), '')) = @p1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note[. = 'a value that is longer than any which the index on values holds']
-- rules: shorten-steps, compare-in-predicate, match-paths
-- @p1 = "a value that is longer than any which the index on values holds"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_3 INDEXED BY xml_node_path
  WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last AND coalesce(note_3.value, coalesce((
    WITH first_5 AS (
      SELECT coalesce(row_4.lead || CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, row_4.lead, CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, '') AS value
      FROM xml_node row_4 NOT INDEXED
      WHERE row_4.kind <> 2 AND row_4.id > note_3.id AND row_4.id <= note_3.id + note_3.size AND coalesce(row_4.lead || CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, row_4.lead, CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, '') <> ''
      ORDER BY row_4.id
      LIMIT 64 OFFSET 0)
    SELECT group_concat(first_5.value, '')
    FROM first_5), '')) = @p1)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = 'o9']/preceding::order[buyer = 'b7']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, compare-with-frontier, choose-joins, hoist-invariants
-- @p1 = "o9"
-- @p2 = "b7"
WITH doc_1_0 AS MATERIALIZED (
  SELECT *, (
    SELECT order_7.id
    FROM xml_node next_6 INDEXED BY xml_node_value
    CROSS JOIN xml_node order_7 INDEXED BY xml_node_path ON order_7.path = 3 AND order_7.id >= next_6.id - 3 AND order_7.id < next_6.id AND order_7.id + order_7.size >= next_6.id
    WHERE next_6.path = 6 AND next_6.num IS NULL
      AND length(next_6.value) BETWEEN 1 AND 40 AND next_6.value = @p1 AND next_6.id >= doc_1.root AND next_6.id <= doc_1.last
    ORDER BY next_6.id DESC
    LIMIT 1) AS once_8
  FROM xml_document doc_1
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1)
SELECT CAST(sum((
  WITH order_set_5 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.up AS id, order_4.id + order_4.size AS last
    FROM xml_node buyer_3 INDEXED BY xml_node_value
    CROSS JOIN xml_node order_4 INDEXED BY xml_node_path ON order_4.path = 3 AND order_4.id = buyer_3.id - buyer_3.up
    WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
      AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p2 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last)
  SELECT count(*)
  FROM order_set_5
  WHERE order_set_5.last < doc_1.once_8)) AS INTEGER)
FROM doc_1_0 doc_1;

-- //order[line/price mod 7 = 0 and not(note/b = 'c')]/@next
-- rules: shorten-steps, compare-in-predicate, split-conjunctions, match-paths, start-from-value, start-from-branch, hash-join, choose-joins, skip-steps
-- @p1 = "c"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node next_9 INDEXED BY xml_node_path ON next_9.path = 6 AND next_9.id > order_3.id AND next_9.id <= order_3.id + order_3.size
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last AND mod(CAST((
    SELECT CASE WHEN price_4.num = 0 AND instr(price_4.value, '-') > 0 THEN -0.0 ELSE price_4.num END
    FROM xml_node price_4 INDEXED BY xml_node_path
    WHERE price_4.path = 9 AND price_4.id > order_3.id AND price_4.id <= order_3.id + order_3.size
    ORDER BY price_4.id
    LIMIT 1) AS REAL), 7.0) = 0 AND CASE WHEN order_3.id IN (
    SELECT note_7.id - note_7.up
    FROM xml_document doc_5
    CROSS JOIN xml_node b_6 INDEXED BY xml_node_value ON b_6.path = 11 AND b_6.num IS NULL
      AND length(b_6.value) BETWEEN 1 AND 40 AND b_6.value = @p1 AND b_6.id >= doc_5.root AND b_6.id <= doc_5.last
    CROSS JOIN xml_node note_7 INDEXED BY xml_node_path ON note_7.path = 10 AND note_7.id = b_6.id - b_6.up) THEN TRUE ELSE FALSE END IS NOT TRUE)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part[not(.//part[@kind = 'b'])]
-- rules: shorten-steps, compare-in-predicate, match-paths, probe-value, choose-joins, skip-steps
-- @p1 = "b"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node part_3 INDEXED BY xml_node_path
  WHERE part_3.path IN (12, 14, 16) AND part_3.id >= doc_1.root AND part_3.id <= doc_1.last
    AND NOT EXISTS (
    SELECT 1
    FROM xml_node part_4 INDEXED BY xml_node_path
    WHERE part_4.path = 14 AND part_4.id > part_3.id AND part_4.id <= part_3.id + part_3.size
      AND EXISTS (
      SELECT 1
      FROM xml_node kind_5 INDEXED BY xml_node_value
      WHERE kind_5.path = 15 AND kind_5.num IS NULL
        AND length(kind_5.value) BETWEEN 1 AND 40 AND kind_5.value = @p1 AND kind_5.id > part_4.id AND kind_5.id <= part_4.id + part_4.size
      LIMIT 1)
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part[@kind = 'a']//part[@kind = 'b']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, probe-value, choose-joins, skip-steps
-- @p1 = "a"
-- @p2 = "b"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node kind_3 INDEXED BY xml_node_value
  CROSS JOIN xml_node part_4 INDEXED BY xml_node_path ON part_4.path = 12 AND part_4.id >= kind_3.id - 1 AND part_4.id < kind_3.id AND part_4.id + part_4.size >= kind_3.id
  CROSS JOIN xml_node part_5 INDEXED BY xml_node_path ON part_5.path = 14 AND part_5.id > part_4.id AND part_5.id <= part_4.id + part_4.size
  WHERE kind_3.path = 13 AND kind_3.num IS NULL
    AND length(kind_3.value) BETWEEN 1 AND 40 AND kind_3.value = @p1 AND kind_3.id >= doc_1.root AND kind_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node kind_6 INDEXED BY xml_node_value
    WHERE kind_6.path = 15 AND kind_6.num IS NULL
      AND length(kind_6.value) BETWEEN 1 AND 40 AND kind_6.value = @p2 AND kind_6.id > part_5.id AND kind_6.id <= part_5.id + part_5.size
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = $text]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = argument 1 as Text
SELECT CAST(sum((
  WITH order_set_5 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.up AS id
    FROM xml_node buyer_3 INDEXED BY xml_node_value
    WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
      AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last)
  SELECT count(*)
  FROM order_set_5)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //line[price = $digits]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = argument 1 as Real
-- @p2 = argument 1 as Text
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM xml_node price_3 INDEXED BY xml_node_num
    WHERE price_3.path = 9 AND price_3.num IS NOT NULL AND price_3.num = @p1 AND price_3.value = @p2 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last)
  SELECT count(*)
  FROM line_set_5)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[$two][price > $two * 3]
-- rules: shorten-steps, compare-in-predicate, probe-position, match-paths, start-from-value, hash-join, choose-joins
-- @p1 = 1
-- @p2 = argument 2 as Real
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node line_5 NOT INDEXED ON line_5.id = (
    SELECT line_4.id
    FROM xml_node line_4 INDEXED BY xml_node_path
    WHERE line_4.path = 8 AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
    ORDER BY line_4.id
    LIMIT CAST(@p1 AS INTEGER) OFFSET CAST(@p1 AS INTEGER))
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND CASE WHEN line_5.id IN (
    SELECT price_7.id - price_7.up
    FROM xml_document doc_6
    CROSS JOIN xml_node price_7 INDEXED BY xml_node_num ON price_7.path = 9 AND price_7.num IS NOT NULL AND price_7.num > @p2 AND price_7.id >= doc_6.root AND price_7.id <= doc_6.last) THEN TRUE ELSE FALSE END)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //*[local-name() = $text]
-- rules: shorten-steps, name-as-node-test, remove-empty-paths
SELECT CAST(sum(0) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[2]
-- rules: shorten-steps, count-contexts, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node line_4 INDEXED BY xml_node_path
    WHERE line_4.path = 8 AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
    LIMIT 1 OFFSET 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- (//price)[last() - 1]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node price_4 NOT INDEXED
  WHERE price_4.id = (
    SELECT price_3.id
    FROM xml_node price_3 INDEXED BY xml_node_path
    WHERE price_3.path IN (9, 17, 19) AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last
    ORDER BY price_3.id DESC
    LIMIT 1 OFFSET 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[position() > 1]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node line_5 NOT INDEXED ON line_5.id IN (
    SELECT line_4.id
    FROM xml_node line_4 INDEXED BY xml_node_path
    WHERE line_4.path = 8 AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
    ORDER BY line_4.id
    LIMIT -1 OFFSET 1)
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[ceiling(last() div 2)]
-- rules: shorten-steps, pick-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node line_8 NOT INDEXED ON line_8.id = (
    WITH sorted_5 AS (
      SELECT line_4.id AS value
      FROM xml_node line_4 INDEXED BY xml_node_path
      WHERE line_4.path = 8 AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
      ORDER BY line_4.id
      LIMIT -1 OFFSET 0), list_6 AS (
      SELECT count(*) AS size, json_group_array(sorted_5.value) AS keys
      FROM sorted_5
      LIMIT -1 OFFSET 0)
    SELECT (
      WITH let_7 AS (SELECT ceil(CAST(list_6.size AS REAL) / 2.0) AS x)
      SELECT CASE WHEN let_7.x BETWEEN 1 AND 1000000000 AND let_7.x = floor(let_7.x) THEN list_6.keys ->> (CAST(let_7.x AS INTEGER) - 1) END
      FROM let_7)
    FROM list_6)
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/*[position() mod 2 = 0]
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH numbered_5 AS (
    SELECT row_number() OVER (PARTITION BY order_3.id ORDER BY element_4.id) AS position
    FROM xml_node order_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_4 NOT INDEXED ON element_4.path IN (7, 8, 10) AND element_4.id > order_3.id AND element_4.id <= order_3.id + order_3.size
    WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM numbered_5
  WHERE numbered_5.position % 2 = 0)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/*[position() = 1 and last() > 3]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.id = (
    SELECT element_4.id
    FROM xml_node element_4 NOT INDEXED
    WHERE element_4.path IN (7, 8, 10) AND element_4.id > order_3.id AND element_4.id <= order_3.id + order_3.size
    ORDER BY element_4.id
    LIMIT 1)
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last AND (
    SELECT count(*)
    FROM xml_node element_6 NOT INDEXED
    WHERE element_6.path IN (7, 8, 10) AND element_6.id > order_3.id AND element_6.id <= order_3.id + order_3.size) > 3)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[count(line) > 1]
-- rules: shorten-steps, stop-counting-early, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node line_4 INDEXED BY xml_node_path
    WHERE line_4.path = 8 AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
    LIMIT 1 OFFSET 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[preceding::line[10]]
-- rules: shorten-steps, stop-counting-early, compare-with-extreme, match-paths, hoist-invariants
WITH doc_1_0 AS MATERIALIZED (
  SELECT *, (
    SELECT line_4.id + line_4.size
    FROM xml_node line_4 INDEXED BY xml_node_path
    WHERE line_4.path = 8 AND line_4.id >= doc_1.root AND line_4.id <= doc_1.last
    ORDER BY line_4.id
    LIMIT 1 OFFSET 9) AS once_5
  FROM xml_document doc_1
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1)
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last AND order_3.id > doc_1.once_5)) AS INTEGER)
FROM doc_1_0 doc_1;

-- //line[price = //offer/price]
-- rules: shorten-steps, hash-invariant-set, match-paths, start-from-branch, choose-joins
SELECT CAST(sum((
  WITH line_set_7 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM xml_node price_3 INDEXED BY xml_node_path
    WHERE price_3.path = 9 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last
      AND CASE WHEN (doc_1.id, price_3.value) IN (
      SELECT doc_4.id, price_5.value
      FROM xml_document doc_4
      CROSS JOIN xml_node price_5 INDEXED BY xml_node_path ON price_5.path = 19 AND price_5.id >= doc_4.root AND price_5.id <= doc_4.last) THEN TRUE ELSE FALSE END)
  SELECT count(*)
  FROM line_set_7)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //line[price * 2 > sum(//offer/price)]
-- rules: shorten-steps, match-paths, hoist-invariants
WITH doc_1_0 AS MATERIALIZED (
  SELECT *, (
    WITH sorted_6 AS (
      SELECT price_5.num AS value
      FROM xml_node price_5 INDEXED BY xml_node_path
      WHERE price_5.path = 19 AND price_5.id >= doc_1.root AND price_5.id <= doc_1.last
      ORDER BY price_5.id
      LIMIT -1 OFFSET 0)
    SELECT xpath_sum(sorted_6.value)
    FROM sorted_6) AS once_7
  FROM xml_document doc_1
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1)
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node line_3 INDEXED BY xml_node_path
  WHERE line_3.path = 8 AND line_3.id >= doc_1.root AND line_3.id <= doc_1.last AND CAST((
    SELECT CASE WHEN price_4.num = 0 AND instr(price_4.value, '-') > 0 THEN -0.0 ELSE price_4.num END
    FROM xml_node price_4 INDEXED BY xml_node_path
    WHERE price_4.path = 9 AND price_4.id > line_3.id AND price_4.id <= line_3.id + line_3.size
    ORDER BY price_4.id
    LIMIT 1) AS REAL) * 2.0 > doc_1.once_7)) AS INTEGER)
FROM doc_1_0 doc_1;

-- //order[line[1]/price = line[2]/price]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node line_5 NOT INDEXED
    CROSS JOIN xml_node price_6 INDEXED BY xml_node_path ON price_6.path = 9 AND price_6.id > line_5.id AND price_6.id <= line_5.id + line_5.size
    WHERE line_5.id = (
      SELECT line_4.id
      FROM xml_node line_4 INDEXED BY xml_node_path
      WHERE line_4.path = 8 AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
      ORDER BY line_4.id
      LIMIT 1)
      AND EXISTS (
      SELECT 1
      FROM xml_node line_8 NOT INDEXED
      CROSS JOIN xml_node price_9 INDEXED BY xml_node_path ON price_9.path = 9 AND price_9.id > line_8.id AND price_9.id <= line_8.id + line_8.size
      WHERE line_8.id = (
        SELECT line_7.id
        FROM xml_node line_7 INDEXED BY xml_node_path
        WHERE line_7.path = 8 AND line_7.id > order_3.id AND line_7.id <= order_3.id + order_3.size
        ORDER BY line_7.id
        LIMIT 1 OFFSET 1) AND price_9.value = price_6.value
      LIMIT 1)
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //line[price != //offer/price]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-branch, choose-joins, hoist-invariants
WITH doc_1_0 AS MATERIALIZED (
  SELECT *, (
    SELECT CASE WHEN min(price_4.value) < max(price_4.value) THEN char(1) ELSE min(price_4.value) END
    FROM xml_node price_4 INDEXED BY xml_node_path
    WHERE price_4.path = 19 AND price_4.id >= doc_1.root AND price_4.id <= doc_1.last) AS once_5
  FROM xml_document doc_1
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1)
SELECT CAST(sum((
  WITH line_set_7 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM xml_node price_3 INDEXED BY xml_node_path
    WHERE price_3.path = 9 AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last AND price_3.value <> doc_1.once_5)
  SELECT count(*)
  FROM line_set_7)) AS INTEGER)
FROM doc_1_0 doc_1;

-- //order[line/price < line/price]
-- rules: shorten-steps, match-paths, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND (
    SELECT min(price_4.num)
    FROM xml_node price_4 INDEXED BY xml_node_path
    WHERE price_4.path = 9 AND price_4.id > order_3.id AND price_4.id <= order_3.id + order_3.size) < (
    SELECT max(price_5.num)
    FROM xml_node price_5 INDEXED BY xml_node_path
    WHERE price_5.path = 9 AND price_5.id > order_3.id AND price_5.id <= order_3.id + order_3.size))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer = //note
-- rules: shorten-steps, hash-invariant-set, match-paths
SELECT doc_1.name AS document, EXISTS (
  SELECT 1
  FROM xml_node buyer_3 INDEXED BY xml_node_path
  WHERE buyer_3.path = 7 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last
    AND CASE WHEN (doc_1.id, buyer_3.value) IN (
    SELECT doc_4.id, coalesce((
      SELECT group_concat(coalesce(row_6.value, ''), row_6.lead)
      FROM xml_node row_6 NOT INDEXED
      WHERE row_6.id >= note_5.id AND row_6.id <= note_5.id + note_5.size), '')
    FROM xml_document doc_4
    CROSS JOIN xml_node note_5 INDEXED BY xml_node_path ON note_5.path = 10 AND note_5.id >= doc_4.root AND note_5.id <= doc_4.last) THEN TRUE ELSE FALSE END
  LIMIT 1) IS TRUE AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- //line[../line[../line[../buyer]]]
-- rules: shorten-steps, memoize-shared-tests, match-paths, start-from-branch, hash-join, choose-joins
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node line_3 INDEXED BY xml_node_path
  WHERE line_3.path = 8 AND line_3.id >= doc_1.root AND line_3.id <= doc_1.last
    AND CASE WHEN line_3.id - line_3.up IN (
    SELECT line_5.id - line_5.up
    FROM xml_document doc_4
    CROSS JOIN xml_node line_5 INDEXED BY xml_node_path ON line_5.path = 8 AND line_5.id >= doc_4.root AND line_5.id <= doc_4.last
    WHERE CASE WHEN line_5.id IN (
      SELECT line_12.id
      FROM xml_document doc_6
      CROSS JOIN xml_node element_7 INDEXED BY xml_node_path ON element_7.path = 3 AND element_7.id >= doc_6.root AND element_7.id <= doc_6.last
      CROSS JOIN xml_node line_12 INDEXED BY xml_node_path ON line_12.path = 8 AND line_12.id > element_7.id AND line_12.id <= element_7.id + element_7.size
      WHERE EXISTS (
        SELECT 1
        FROM xml_node line_8 INDEXED BY xml_node_path
        WHERE line_8.path = 8 AND line_8.id > element_7.id AND line_8.id <= element_7.id + element_7.size
          AND CASE WHEN line_8.id - line_8.up IN (
          SELECT buyer_10.id - buyer_10.up
          FROM xml_document doc_9
          CROSS JOIN xml_node buyer_10 INDEXED BY xml_node_path ON buyer_10.path = 7 AND buyer_10.id >= doc_9.root AND buyer_10.id <= doc_9.last) THEN TRUE ELSE FALSE END
        LIMIT 1)) THEN TRUE ELSE FALSE END) THEN TRUE ELSE FALSE END)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[line/price > count(../order[note])]
-- rules: shorten-steps, look-up-by-ancestor, match-paths, start-from-branch, hash-join, choose-joins, skip-steps
WITH lookup_12 AS MATERIALIZED (
  WITH entry_11 AS (
    SELECT element_7.id AS key, (
      SELECT count(*)
      FROM xml_node order_9 INDEXED BY xml_node_path
      WHERE order_9.path = 3 AND order_9.id > element_7.id AND order_9.id <= element_7.id + element_7.size
        AND EXISTS (
        SELECT 1
        FROM xml_node note_10 INDEXED BY xml_node_path
        WHERE note_10.path = 10 AND note_10.id > order_9.id AND note_10.id <= order_9.id + order_9.size
        LIMIT 1)) AS value, doc_5.id AS doc_id
    FROM xml_document doc_5
    CROSS JOIN xml_node element_7 INDEXED BY xml_node_path ON element_7.path = 1 AND element_7.id >= doc_5.root AND element_7.id <= doc_5.last
    WHERE EXISTS (
      SELECT 1
      FROM xml_node order_8 INDEXED BY xml_node_path
      WHERE order_8.path = 3 AND order_8.id > element_7.id AND order_8.id <= element_7.id + element_7.size
      LIMIT 1)
    LIMIT -1 OFFSET 0)
  SELECT entry_11.doc_id AS key0, entry_11.key AS key1, entry_11.value
  FROM entry_11)
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node price_4 INDEXED BY xml_node_path
    WHERE price_4.path = 9 AND price_4.id > order_3.id AND price_4.id <= order_3.id + order_3.size AND price_4.num > CASE WHEN (SELECT order_3.id - order_3.up LIMIT 1) IS NULL THEN (
      SELECT count(*)
      FROM xml_node element_13 INDEXED BY xml_node_path
      CROSS JOIN xml_node order_14 INDEXED BY xml_node_path ON order_14.path = 3 AND order_14.id > order_3.id - order_3.up AND order_14.id <= element_13.id + element_13.size
      WHERE element_13.path = 1 AND element_13.id = order_3.id - order_3.up
        AND CASE WHEN order_14.id IN (
        SELECT note_16.id - note_16.up
        FROM xml_document doc_15
        CROSS JOIN xml_node note_16 INDEXED BY xml_node_path ON note_16.path = 10 AND note_16.id >= doc_15.root AND note_16.id <= doc_15.last) THEN TRUE ELSE FALSE END) ELSE (
      SELECT lookup_12.value
      FROM lookup_12
      WHERE lookup_12.key0 = doc_1.id
        AND lookup_12.key1 = (SELECT order_3.id - order_3.up LIMIT 1)) END
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[count(preceding-sibling::order) = 5]
-- rules: shorten-steps, look-up-rank, match-paths
WITH lookup_7 AS MATERIALIZED (
  WITH entry_6 AS (
    SELECT order_5.id AS key, row_number() OVER (PARTITION BY order_5.id - order_5.up ORDER BY order_5.id) - 1 AS value, doc_4.id AS doc_id
    FROM xml_document doc_4
    CROSS JOIN xml_node order_5 INDEXED BY xml_node_path ON order_5.path = 3 AND order_5.id >= doc_4.root AND order_5.id <= doc_4.last
    LIMIT -1 OFFSET 0)
  SELECT entry_6.doc_id AS key0, entry_6.key AS key1, entry_6.value
  FROM entry_6)
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last AND CAST((
    SELECT lookup_7.value
    FROM lookup_7
    WHERE lookup_7.key0 = doc_1.id AND lookup_7.key1 = order_3.id) AS INTEGER) = 5)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[not(buyer = preceding::order/buyer)]
-- rules: shorten-steps, look-up-nearest, match-paths
WITH lookup_10 AS MATERIALIZED (
  WITH entry_8 AS (
    SELECT buyer_7.value AS key, order_6.id + order_6.size AS value, doc_5.id AS doc_id
    FROM xml_document doc_5
    CROSS JOIN xml_node order_6 INDEXED BY xml_node_path ON order_6.path = 3 AND order_6.id >= doc_5.root AND order_6.id <= doc_5.last
    CROSS JOIN xml_node buyer_7 INDEXED BY xml_node_path ON buyer_7.path = 7 AND buyer_7.id > order_6.id AND buyer_7.id <= order_6.id + order_6.size
    LIMIT -1 OFFSET 0), extreme_9 AS (
    SELECT entry_8.key, min(entry_8.value) AS value, entry_8.doc_id
    FROM entry_8
    GROUP BY entry_8.doc_id, entry_8.key)
  SELECT extreme_9.doc_id AS key0, extreme_9.key AS key1, extreme_9.value
  FROM extreme_9)
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND NOT EXISTS (
    SELECT 1
    FROM xml_node buyer_4 INDEXED BY xml_node_path
    WHERE buyer_4.path = 7 AND buyer_4.id > order_3.id AND buyer_4.id <= order_3.id + order_3.size AND (
      SELECT lookup_10.value
      FROM lookup_10
      WHERE lookup_10.key0 = doc_1.id AND lookup_10.key1 = buyer_4.value) < order_3.id
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = ../order/@xml:id]
-- rules: shorten-steps, look-up-among-relatives, match-paths, skip-steps
WITH lookup_10 AS MATERIALIZED (
  WITH entry_9 AS (
    SELECT element_7.id AS key, id_8.value AS key1, doc_5.id AS doc_id
    FROM xml_document doc_5
    CROSS JOIN xml_node element_7 INDEXED BY xml_node_path ON element_7.path = 1 AND element_7.id >= doc_5.root AND element_7.id <= doc_5.last
    CROSS JOIN xml_node id_8 INDEXED BY xml_node_path ON id_8.path = 4 AND id_8.id > element_7.id AND id_8.id <= element_7.id + element_7.size
    LIMIT -1 OFFSET 0)
  SELECT entry_9.doc_id AS key0, entry_9.key AS key1, entry_9.key1 AS key2, 1 AS value
  FROM entry_9)
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
    AND EXISTS (
    SELECT 1
    FROM xml_node next_4 INDEXED BY xml_node_path
    WHERE next_4.path = 6 AND next_4.id > order_3.id AND next_4.id <= order_3.id + order_3.size AND (
      SELECT lookup_10.value
      FROM lookup_10
      WHERE lookup_10.key0 = doc_1.id
        AND lookup_10.key1 = (SELECT order_3.id - order_3.up LIMIT 1) AND lookup_10.key2 = next_4.value) = 1
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- id('o1 o2')/buyer
-- @p1 = "o1"
-- @p2 = "o2"
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id, element_5.id + element_5.size AS last
    FROM (VALUES (@p1), (@p2)) token_3
    CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.id = (
      SELECT min(id_4.element)
      FROM xml_id id_4
      WHERE id_4.doc = doc_1.id AND id_4.value = token_3.column1 AND id_4.value <> '')
    WHERE element_5.path = 3)
  SELECT count(*)
  FROM element_set_6
  CROSS JOIN xml_node buyer_7 INDEXED BY xml_node_path ON buyer_7.path = 7 AND buyer_7.id > element_set_6.id AND buyer_7.id <= element_set_6.last)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- id(//order/@next)
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH reference_4 AS (
    SELECT DISTINCT next_3.value
    FROM xml_node next_3 INDEXED BY xml_node_path
    WHERE next_3.path = 6 AND next_3.id >= doc_1.root AND next_3.id <= doc_1.last), element_set_7 AS (
    SELECT DISTINCT element_6.id
    FROM reference_4
    CROSS JOIN xml_node element_6 NOT INDEXED ON element_6.id = (
      SELECT min(id_5.element)
      FROM xml_id id_5
      WHERE id_5.doc = doc_1.id AND id_5.value = reference_4.value AND id_5.value <> ''))
  SELECT count(*)
  FROM element_set_7)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note[lang('en')]
-- rules: fold-constants, shorten-steps, split-conjunctions, probe-position, match-paths, hash-join, choose-joins
-- @p1 = "-"
-- @p2 = "en-"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_3 INDEXED BY xml_node_path
  WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last AND instr(lower(coalesce((
    SELECT lang_10.value
    FROM xml_node element_9 NOT INDEXED
    CROSS JOIN xml_node lang_10 INDEXED BY xml_node_path ON lang_10.path = 2 AND lang_10.id > element_9.id AND lang_10.id <= element_9.id + element_9.size
    WHERE element_9.id = (
      SELECT element_4.id
      FROM xml_node element_4 NOT INDEXED
      WHERE element_4.id = (
        SELECT last_5.id
        FROM xml_node last_5 INDEXED BY xml_node_path
        WHERE last_5.path = 1 AND last_5.id <= note_3.id
        ORDER BY last_5.id DESC
        LIMIT 1)
        AND CASE WHEN element_4.id IN (
        SELECT lang_7.id - lang_7.up
        FROM xml_document doc_6
        CROSS JOIN xml_node lang_7 INDEXED BY xml_node_path ON lang_7.path = 2 AND lang_7.id >= doc_6.root AND lang_7.id <= doc_6.last) THEN TRUE ELSE FALSE END
      ORDER BY element_4.id DESC
      LIMIT 1)
    LIMIT 1), '') || @p1), lower(@p2)) = 1
    AND EXISTS (
    SELECT 1
    FROM xml_node element_16 NOT INDEXED
    CROSS JOIN xml_node lang_17 INDEXED BY xml_node_path ON lang_17.path = 2 AND lang_17.id > element_16.id AND lang_17.id <= element_16.id + element_16.size
    WHERE element_16.id = (
      SELECT element_11.id
      FROM xml_node element_11 NOT INDEXED
      WHERE element_11.id = (
        SELECT last_12.id
        FROM xml_node last_12 INDEXED BY xml_node_path
        WHERE last_12.path = 1 AND last_12.id <= note_3.id
        ORDER BY last_12.id DESC
        LIMIT 1)
        AND CASE WHEN element_11.id IN (
        SELECT lang_14.id - lang_14.up
        FROM xml_document doc_13
        CROSS JOIN xml_node lang_14 INDEXED BY xml_node_path ON lang_14.path = 2 AND lang_14.id >= doc_13.root AND lang_14.id <= doc_13.last) THEN TRUE ELSE FALSE END
      ORDER BY element_11.id DESC
      LIMIT 1)
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer[starts-with(., 'b1') or contains(., '9')]
-- rules: shorten-steps, match-paths
-- @p1 = "b1"
-- @p2 = "9"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node buyer_3 INDEXED BY xml_node_path
  WHERE buyer_3.path = 7 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last
    AND (substr(buyer_3.value, 1, 2) = @p1 OR instr(buyer_3.value, @p2) > 0))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- concat(substring(//buyer, 2, 1), substring-before(//note, ' '), substring-after(//note, ' '), name(/*/*))
-- rules: shorten-steps, match-paths
-- @p1 = " "
SELECT doc_1.name AS document, substr(coalesce((
  SELECT buyer_3.value
  FROM xml_node buyer_3 INDEXED BY xml_node_path
  WHERE buyer_3.path = 7 AND buyer_3.id >= doc_1.root AND buyer_3.id <= doc_1.last
  ORDER BY buyer_3.id
  LIMIT 1), ''), 2, 1) || (
  WITH let_7 AS (
    SELECT coalesce((
      WITH first_5 AS (
        SELECT note_4.id, note_4.id + note_4.size AS last
        FROM xml_node note_4 INDEXED BY xml_node_path
        WHERE note_4.path = 10 AND note_4.id >= doc_1.root AND note_4.id <= doc_1.last
        ORDER BY note_4.id
        LIMIT 1 OFFSET 0)
      SELECT coalesce((
        SELECT group_concat(coalesce(row_6.value, ''), row_6.lead)
        FROM xml_node row_6 NOT INDEXED
        WHERE row_6.id >= first_5.id AND row_6.id <= first_5.last), '')
      FROM first_5), '') AS x)
  SELECT substr(let_7.x, 1, instr(let_7.x, @p1) - 1)
  FROM let_7) || (
  WITH let_11 AS (
    SELECT coalesce((
      WITH first_9 AS (
        SELECT note_8.id, note_8.id + note_8.size AS last
        FROM xml_node note_8 INDEXED BY xml_node_path
        WHERE note_8.path = 10 AND note_8.id >= doc_1.root AND note_8.id <= doc_1.last
        ORDER BY note_8.id
        LIMIT 1 OFFSET 0)
      SELECT coalesce((
        SELECT group_concat(coalesce(row_10.value, ''), row_10.lead)
        FROM xml_node row_10 NOT INDEXED
        WHERE row_10.id >= first_9.id AND row_10.id <= first_9.last), '')
      FROM first_9), '') AS x)
  SELECT coalesce(substr(let_11.x, nullif(instr(let_11.x, @p1), 0) + length(@p1)), '')
  FROM let_11) || coalesce((
  WITH first_13 AS (
    SELECT element_12.path
    FROM xml_node element_12 INDEXED BY xml_node_path
    WHERE element_12.path IN (3, 12, 18) AND element_12.id >= doc_1.root AND element_12.id <= doc_1.last
    ORDER BY element_12.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce((
    SELECT CASE WHEN name_15.prefix = '' THEN name_15.local_name ELSE name_15.prefix || ':' || name_15.local_name END
    FROM xml_path path_14
    CROSS JOIN xml_name name_15 ON name_15.id = path_14.name
    WHERE path_14.id = first_13.path), '')
  FROM first_13), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- translate(normalize-space(//note), 'ab', 'BA')
-- rules: shorten-steps, match-paths
-- @p1 = "a"
-- @p2 = "B"
-- @p3 = "b"
-- @p4 = "A"
SELECT doc_1.name AS document, replace(replace(xpath_normalize_space(coalesce((
  WITH first_4 AS (
    SELECT note_3.id, note_3.id + note_3.size AS last
    FROM xml_node note_3 INDEXED BY xml_node_path
    WHERE note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
    ORDER BY note_3.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce((
    SELECT group_concat(coalesce(row_5.value, ''), row_5.lead)
    FROM xml_node row_5 NOT INDEXED
    WHERE row_5.id >= first_4.id AND row_5.id <= first_4.last), '')
  FROM first_4), '')), @p1, @p2), @p3, @p4) AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- string(round(//price div 3) + floor(-//price) + string-length(//note))
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, xpath_string((
  WITH let_4 AS (
    SELECT CAST((
      SELECT CASE WHEN price_3.num = 0 AND instr(price_3.value, '-') > 0 THEN -0.0 ELSE price_3.num END
      FROM xml_node price_3 INDEXED BY xml_node_path
      WHERE price_3.path IN (9, 17, 19) AND price_3.id >= doc_1.root AND price_3.id <= doc_1.last
      ORDER BY price_3.id
      LIMIT 1) AS REAL) / 3.0 AS x)
  SELECT CASE WHEN let_4.x - floor(let_4.x) >= 0.5 THEN ceil(let_4.x) ELSE floor(let_4.x) END
  FROM let_4) + floor(CAST((
  SELECT CASE WHEN price_5.num = 0 AND instr(price_5.value, '-') > 0 THEN -0.0 ELSE price_5.num END
  FROM xml_node price_5 INDEXED BY xml_node_path
  WHERE price_5.path IN (9, 17, 19) AND price_5.id >= doc_1.root AND price_5.id <= doc_1.last
  ORDER BY price_5.id
  LIMIT 1) AS REAL) * -1.0) + CAST(length(coalesce((
  WITH first_7 AS (
    SELECT note_6.id, note_6.id + note_6.size AS last
    FROM xml_node note_6 INDEXED BY xml_node_path
    WHERE note_6.path = 10 AND note_6.id >= doc_1.root AND note_6.id <= doc_1.last
    ORDER BY note_6.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce((
    SELECT group_concat(coalesce(row_8.value, ''), row_8.lead)
    FROM xml_node row_8 NOT INDEXED
    WHERE row_8.id >= first_7.id AND row_8.id <= first_7.last), '')
  FROM first_7), '')) AS REAL)) AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- not(//order) = boolean(1 + 1)
-- rules: fold-constants, shorten-steps, match-paths
SELECT doc_1.name AS document, (NOT EXISTS (
  SELECT 1
  FROM xml_node order_3 INDEXED BY xml_node_path
  WHERE order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
  LIMIT 1)) IS TRUE AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- //order/note as Content
-- rules: shorten-steps, match-paths
WITH result_4 AS (
  SELECT doc_1.name AS document, note_3.id, note_3.id + note_3.size AS last, doc_1.id AS doc_id
  FROM xml_document doc_1
  CROSS JOIN xml_node note_3 INDEXED BY xml_node_path ON note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
  ORDER BY doc_1.id, note_3.id
  LIMIT -1 OFFSET 0)
SELECT CASE WHEN row_5.id = result_4.id THEN result_4.document END AS document, row_5.id, row_5.id - row_5.up AS parent, row_5.path, row_5.lead, row_5.value, NULL AS xmlns, '' AS rank
FROM result_4
CROSS JOIN xml_node row_5 NOT INDEXED ON row_5.id >= result_4.id AND row_5.id <= result_4.last;

-- //order/note as Text
-- rules: shorten-steps, match-paths
WITH result_4 AS (
  SELECT doc_1.name AS document, note_3.id, note_3.id + note_3.size AS last
  FROM xml_document doc_1
  CROSS JOIN xml_node note_3 INDEXED BY xml_node_path ON note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
  ORDER BY doc_1.id, note_3.id
  LIMIT -1 OFFSET 0)
SELECT result_4.document, coalesce((
  SELECT group_concat(coalesce(row_5.value, ''), row_5.lead)
  FROM xml_node row_5 NOT INDEXED
  WHERE row_5.id >= result_4.id AND row_5.id <= result_4.last), '') AS value, CAST(result_4.id AS INTEGER) AS id, 10 AS path
FROM result_4;

-- //order/note as Listing
-- rules: shorten-steps, match-paths
-- @p1 = "note"
SELECT doc_1.name AS document, note_3.id, 'element' AS kind, @p1 AS name, coalesce((
  SELECT group_concat(coalesce(row_4.value, ''), row_4.lead)
  FROM xml_node row_4 NOT INDEXED
  WHERE row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size), '') AS value
FROM xml_document doc_1
CROSS JOIN xml_node note_3 INDEXED BY xml_node_path ON note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, note_3.id;

-- //order/note as Locations
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
WITH either_7 AS (
  SELECT doc_1.id AS doc_id, element_6.id, element_6.id - element_6.up AS parent, element_6.path, 0 AS hit
  FROM xml_document doc_1
  CROSS JOIN xml_node node_4 INDEXED BY xml_node_path ON node_4.path IN (0, 1, 3) AND node_4.id >= doc_1.root AND node_4.id <= doc_1.last
  CROSS JOIN xml_node element_6 INDEXED BY xml_node_path ON element_6.path IN (CASE node_4.path WHEN 3 THEN 10 WHEN 0 THEN 1 WHEN 1 THEN 18 END, CASE node_4.path WHEN 3 THEN 8 WHEN 1 THEN 12 END, CASE node_4.path WHEN 3 THEN 7 WHEN 1 THEN 3 END) AND element_6.id > node_4.id AND element_6.id <= node_4.id + node_4.size
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
    AND EXISTS (
    SELECT 1
    FROM xml_node note_5 INDEXED BY xml_node_path
    WHERE note_5.path = 10 AND note_5.id > node_4.id AND note_5.id <= node_4.id + node_4.size
    LIMIT 1)
  UNION ALL SELECT doc_1.id AS doc_id, note_3.id, note_3.id - note_3.up AS parent, 10 AS path, 1 AS hit
  FROM xml_document doc_1
  CROSS JOIN xml_node note_3 INDEXED BY xml_node_path ON note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1)
SELECT (SELECT doc_8.name FROM xml_document doc_8 WHERE doc_8.id = either_7.doc_id) AS document, either_7.doc_id AS doc, either_7.id, either_7.parent, either_7.path, '' AS rank, either_7.hit
FROM either_7
ORDER BY either_7.doc_id, either_7.id, either_7.hit;

-- //order/note as Paths
-- rules: shorten-steps, match-paths
SELECT DISTINCT 10
FROM xml_document doc_1
CROSS JOIN xml_node note_3 INDEXED BY xml_node_path ON note_3.path = 10 AND note_3.id >= doc_1.root AND note_3.id <= doc_1.last
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/@next as Content
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, next_3.id, NULL AS parent, 6 AS path, NULL AS lead, next_3.value, NULL AS xmlns, '' AS rank
FROM xml_document doc_1
CROSS JOIN xml_node next_3 INDEXED BY xml_node_path ON next_3.path = 6 AND next_3.id >= doc_1.root AND next_3.id <= doc_1.last
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, next_3.id;

-- //order as Content
-- rules: shorten-steps, match-paths
-- @p1 = "a.xml"
WITH result_4 AS (
  SELECT doc_1.name AS document, order_3.id, order_3.id + order_3.size AS last, doc_1.id AS doc_id
  FROM xml_document doc_1
  CROSS JOIN xml_node order_3 INDEXED BY xml_node_path ON order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
  WHERE doc_1.name = @p1 AND (SELECT store_2.generation FROM xml_store store_2) = 1
  ORDER BY doc_1.id, order_3.id
  LIMIT 5 OFFSET 0)
SELECT CASE WHEN row_5.id = result_4.id THEN result_4.document END AS document, row_5.id, row_5.id - row_5.up AS parent, row_5.path, row_5.lead, row_5.value, NULL AS xmlns, '' AS rank
FROM result_4
CROSS JOIN xml_node row_5 NOT INDEXED ON row_5.id >= result_4.id AND row_5.id <= result_4.last;

-- //order
-- rules: shorten-steps, match-paths
-- @p1 = "a*"
WITH limited_4 AS (
  SELECT 1 AS one
  FROM xml_document doc_1
  CROSS JOIN xml_node order_3 INDEXED BY xml_node_path ON order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
  WHERE doc_1.name GLOB @p1 AND (SELECT store_2.generation FROM xml_store store_2) = 1
  LIMIT 5)
SELECT nullif(count(*), 0)
FROM limited_4;

-- //order as Table
-- rules: shorten-steps, match-paths, skip-steps, probe-position, remove-empty-paths
-- @p1 = ", "
WITH numbered_4 AS (
  SELECT row_number() OVER (PARTITION BY doc_1.id ORDER BY order_3.id) AS position, order_3.id, doc_1.id AS doc_id, order_3.id + order_3.size AS last
  FROM xml_document doc_1
  CROSS JOIN xml_node order_3 INDEXED BY xml_node_path ON order_3.path = 3 AND order_3.id >= doc_1.root AND order_3.id <= doc_1.last
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
  LIMIT -1 OFFSET 0), row_5 AS (
  SELECT numbered_4.position, numbered_4.doc_id, numbered_4.id, numbered_4.last
  FROM numbered_4
  ORDER BY numbered_4.doc_id, numbered_4.id
  LIMIT -1 OFFSET 0), cell_25 AS (
  SELECT (SELECT doc_6.name FROM xml_document doc_6 WHERE doc_6.id = row_5.doc_id) AS value, CAST(row_5.position AS REAL) AS value1, (
    SELECT buyer_7.value
    FROM xml_node buyer_7 INDEXED BY xml_node_path
    WHERE buyer_7.path = 7 AND buyer_7.id > row_5.id AND buyer_7.id <= row_5.last
    ORDER BY buyer_7.id
    LIMIT 1) AS value2, trim((
    SELECT price_8.value
    FROM xml_node price_8 INDEXED BY xml_node_path
    WHERE price_8.path = 9 AND price_8.id > row_5.id AND price_8.id <= row_5.last
    ORDER BY price_8.id
    LIMIT 1), char(32, 9, 10, 13)) AS value3, (
    WITH sorted_10 AS (
      SELECT price_9.value
      FROM xml_node price_9 INDEXED BY xml_node_path
      WHERE price_9.path = 9 AND price_9.id > row_5.id AND price_9.id <= row_5.last
      ORDER BY price_9.id
      LIMIT -1 OFFSET 0)
    SELECT group_concat(sorted_10.value, @p1)
    FROM sorted_10) AS value4, trim((
    SELECT b_11.value
    FROM xml_node b_11 INDEXED BY xml_node_path
    WHERE b_11.path = 11 AND b_11.id > row_5.id AND b_11.id <= row_5.last
    ORDER BY b_11.id
    LIMIT 1), char(32, 9, 10, 13)) AS value5, (
    WITH piece_23 AS (
      SELECT CASE WHEN tag_18.column1 = 0 THEN CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END ELSE CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id + row_14.size ELSE row_14.id + row_14.size END END AS place, tag_18.column1 AS side, CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END AS opened, CASE WHEN tag_18.column1 = 0 THEN CASE CASE WHEN part_15.column1 = 1 THEN row_14.kind ELSE 3 END WHEN 1 THEN '<' || coalesce((
        SELECT CASE WHEN name_20.prefix = '' THEN name_20.local_name ELSE name_20.prefix || ':' || name_20.local_name END
        FROM xml_path path_19
        CROSS JOIN xml_name name_20 ON name_20.id = path_19.name
        WHERE path_19.id = CASE WHEN part_15.column1 = 1 THEN row_14.path END), '') || CASE WHEN CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END = note_13.id THEN '' ELSE '' END || '' || CASE WHEN EXISTS (
        SELECT 1
        FROM xml_node row_16 NOT INDEXED
        CROSS JOIN (VALUES (0), (1), (2)) part_17
        WHERE row_16.id >= CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END AND row_16.id <= CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id + row_14.size ELSE row_14.id + row_14.size END AND CASE WHEN part_15.column1 = 1 THEN row_14.kind ELSE 3 END = 1
          AND CASE part_17.column1 WHEN 0 THEN row_16.lead IS NOT NULL WHEN 1 THEN row_16.kind = 3 OR row_16.path = 11 ELSE row_16.kind = 1 AND row_16.value <> '' END AND CASE part_17.column1 WHEN 0 THEN row_16.id - 1 WHEN 1 THEN row_16.id ELSE row_16.id + row_16.size END > CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END AND CASE part_17.column1 WHEN 0 THEN row_16.id - 1 WHEN 1 THEN row_16.id ELSE row_16.id + row_16.size END <= CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id + row_14.size ELSE row_14.id + row_14.size END AND CASE part_17.column1 WHEN 0 THEN row_16.id - row_16.up WHEN 1 THEN row_16.id - row_16.up ELSE row_16.id END = CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END
        LIMIT 1) THEN '>' ELSE '/>' END WHEN 3 THEN replace(replace(replace(replace(CASE WHEN part_15.column1 = 0 THEN row_14.lead ELSE row_14.value END, '&', '&amp;'), '<', '&lt;'), '>', '&gt;'), char(13), '&#13;') END ELSE '</' || coalesce((
        SELECT CASE WHEN name_22.prefix = '' THEN name_22.local_name ELSE name_22.prefix || ':' || name_22.local_name END
        FROM xml_path path_21
        CROSS JOIN xml_name name_22 ON name_22.id = path_21.name
        WHERE path_21.id = CASE WHEN part_15.column1 = 1 THEN row_14.path END), '') || '>' END AS markup
      FROM xml_node note_13 NOT INDEXED
      CROSS JOIN xml_node row_14 NOT INDEXED ON row_14.id >= note_13.id AND row_14.id <= note_13.id + note_13.size
      CROSS JOIN (VALUES (0), (1), (2)) part_15
      CROSS JOIN (VALUES (0), (1)) tag_18
      WHERE note_13.id = (
        SELECT note_12.id
        FROM xml_node note_12 INDEXED BY xml_node_path
        WHERE note_12.path = 10 AND note_12.id > row_5.id AND note_12.id <= row_5.last
        ORDER BY note_12.id
        LIMIT 1)
        AND CASE part_15.column1 WHEN 0 THEN row_14.lead IS NOT NULL WHEN 1 THEN row_14.kind = 3
        OR row_14.path IN (10, 11) ELSE row_14.kind = 1 AND row_14.value <> '' END AND CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END >= note_13.id AND CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END <= note_13.id + note_13.size
        AND (tag_18.column1 = 0
        OR CASE WHEN part_15.column1 = 1 THEN row_14.kind ELSE 3 END = 1
        AND EXISTS (
        SELECT 1
        FROM xml_node row_16 NOT INDEXED
        CROSS JOIN (VALUES (0), (1), (2)) part_17
        WHERE row_16.id >= CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END AND row_16.id <= CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id + row_14.size ELSE row_14.id + row_14.size END AND CASE WHEN part_15.column1 = 1 THEN row_14.kind ELSE 3 END = 1
          AND CASE part_17.column1 WHEN 0 THEN row_16.lead IS NOT NULL WHEN 1 THEN row_16.kind = 3 OR row_16.path = 11 ELSE row_16.kind = 1 AND row_16.value <> '' END AND CASE part_17.column1 WHEN 0 THEN row_16.id - 1 WHEN 1 THEN row_16.id ELSE row_16.id + row_16.size END > CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END AND CASE part_17.column1 WHEN 0 THEN row_16.id - 1 WHEN 1 THEN row_16.id ELSE row_16.id + row_16.size END <= CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id + row_14.size ELSE row_14.id + row_14.size END AND CASE part_17.column1 WHEN 0 THEN row_16.id - row_16.up WHEN 1 THEN row_16.id - row_16.up ELSE row_16.id END = CASE part_15.column1 WHEN 0 THEN row_14.id - 1 WHEN 1 THEN row_14.id ELSE row_14.id + row_14.size END
        LIMIT 1))
      LIMIT -1 OFFSET 0), sorted_24 AS (
      SELECT piece_23.markup AS value
      FROM piece_23
      ORDER BY piece_23.place, piece_23.side, piece_23.opened DESC
      LIMIT -1 OFFSET 0)
    SELECT group_concat(sorted_24.value, '')
    FROM sorted_24) AS value6, row_5.doc_id, row_5.id
  FROM row_5
  LIMIT -1 OFFSET 0)
SELECT (SELECT doc_27.name FROM xml_document doc_27 WHERE doc_27.id = cell_25.doc_id) AS document, cell_25.value AS "document", cell_25.value1 AS "place", cell_25.value2 AS "buyer", coalesce(CASE WHEN cell_25.value3 GLOB '*[0-9]' AND cell_25.value3 NOT GLOB '?*[^0-9]*' AND ltrim(CAST(cell_25.value3 AS INTEGER), '-0') = ltrim(cell_25.value3, '+-0') THEN CAST(cell_25.value3 AS INTEGER) END, (
  WITH let_26 AS (
    SELECT coalesce(xpath_number(cell_25.value3), CASE WHEN ltrim(cell_25.value3, '+-.') GLOB '[0-9]*' AND cell_25.value3 GLOB '*[0-9.]' AND cell_25.value3 NOT GLOB '*[^0-9.eE+-]*' AND cell_25.value3 NOT GLOB '*[^eE][+-]*' AND cell_25.value3 NOT GLOB '*.*.*' AND cell_25.value3 NOT GLOB '*[eE]*[.eE]*' AND cell_25.value3 NOT GLOB '*[eE]*[0-9][0-9][0-9][0-9]' THEN CAST(cell_25.value3 AS REAL) ELSE CASE WHEN cell_25.value3 IN ('INF', '+INF') THEN 9e999 WHEN cell_25.value3 = '-INF' THEN -9e999 END END) AS x)
  SELECT CASE WHEN let_26.x = floor(let_26.x) AND abs(let_26.x) <= 9007199254740992 THEN CAST(let_26.x AS INTEGER) END
  FROM let_26)) AS "price", cell_25.value4 AS "prices", CASE cell_25.value5 WHEN 'true' THEN TRUE WHEN '1' THEN TRUE WHEN 'false' THEN FALSE WHEN '0' THEN FALSE END AS "noted", cell_25.value6 AS "note", NULL, NULL, NULL, CASE WHEN coalesce(CASE WHEN cell_25.value3 GLOB '*[0-9]' AND cell_25.value3 NOT GLOB '?*[^0-9]*' AND ltrim(CAST(cell_25.value3 AS INTEGER), '-0') = ltrim(cell_25.value3, '+-0') THEN CAST(cell_25.value3 AS INTEGER) END, (
  WITH let_26 AS (
    SELECT coalesce(xpath_number(cell_25.value3), CASE WHEN ltrim(cell_25.value3, '+-.') GLOB '[0-9]*' AND cell_25.value3 GLOB '*[0-9.]' AND cell_25.value3 NOT GLOB '*[^0-9.eE+-]*' AND cell_25.value3 NOT GLOB '*[^eE][+-]*' AND cell_25.value3 NOT GLOB '*.*.*' AND cell_25.value3 NOT GLOB '*[eE]*[.eE]*' AND cell_25.value3 NOT GLOB '*[eE]*[0-9][0-9][0-9][0-9]' THEN CAST(cell_25.value3 AS REAL) ELSE CASE WHEN cell_25.value3 IN ('INF', '+INF') THEN 9e999 WHEN cell_25.value3 = '-INF' THEN -9e999 END END) AS x)
  SELECT CASE WHEN let_26.x = floor(let_26.x) AND abs(let_26.x) <= 9007199254740992 THEN CAST(let_26.x AS INTEGER) END
  FROM let_26)) IS NULL AND cell_25.value3 <> '' THEN cell_25.value3 END, NULL, CASE WHEN CASE cell_25.value5 WHEN 'true' THEN TRUE WHEN '1' THEN TRUE WHEN 'false' THEN FALSE WHEN '0' THEN FALSE END IS NULL AND cell_25.value5 <> '' THEN cell_25.value5 END, NULL, 'd' || CAST(cell_25.doc_id AS TEXT) || 'n' || CAST(cell_25.id AS TEXT)
FROM cell_25;
