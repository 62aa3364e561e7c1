-- /shop/order/buyer
-- rules: match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (SELECT count(*) FROM xml_node buyer_4 WHERE buyer_4.path = 7 AND buyer_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 9), (SELECT count(*) FROM xml_node price_4 WHERE price_4.path = 9 AND price_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 15), (SELECT count(*) FROM xml_node kind_4 WHERE kind_4.path = 15 AND kind_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM xml_node price_3
    WHERE price_3.path = 9 AND price_3.doc = doc_1.id)
  SELECT count(*)
  FROM line_set_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths, merge-join, choose-joins
SELECT CAST(sum((
  WITH merged_5 AS (
    SELECT part_3.id, 1 AS side, NULL::bigint AS reach, part_3.id + part_3.size AS last
    FROM xml_node part_3
    WHERE part_3.path IN (12, 14, 16) AND part_3.doc = doc_1.id
    UNION ALL SELECT price_4.id, 0 AS side, price_4.id AS reach, NULL::bigint AS last
    FROM xml_node price_4
    WHERE price_4.path = 17 AND price_4.doc = doc_1.id), joined_6 AS (
    SELECT min(merged_5.reach) OVER (ORDER BY merged_5.id DESC, merged_5.side DESC ROWS UNBOUNDED PRECEDING) AS partner, merged_5.last, merged_5.side
    FROM merged_5
    OFFSET 0)
  SELECT count(*)
  FROM joined_6
  WHERE joined_6.side = 1 AND joined_6.partner <= joined_6.last)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths, merge-join, choose-joins
SELECT CAST(sum((
  WITH merged_5 AS (
    SELECT element_3.id, 1 AS side, NULL::bigint AS reach, element_3.id + element_3.size AS last
    FROM xml_node element_3
    WHERE element_3.path IN (1, 12, 14, 16) AND element_3.doc = doc_1.id
    UNION ALL SELECT part_4.id, 0 AS side, part_4.id AS reach, NULL::bigint AS last
    FROM xml_node part_4
    WHERE part_4.path IN (12, 14, 16) AND part_4.doc = doc_1.id), joined_6 AS (
    SELECT min(merged_5.reach) OVER (ORDER BY merged_5.id DESC, merged_5.side ROWS UNBOUNDED PRECEDING) AS partner, merged_5.last, merged_5.side
    FROM merged_5
    OFFSET 0)
  SELECT count(*)
  FROM joined_6
  WHERE joined_6.side = 1 AND joined_6.partner <= joined_6.last)) AS bigint)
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
-- rules: shorten-steps, probe-position, match-paths, skip-steps
SELECT CAST(sum((
  WITH element_set_7 AS (
    SELECT DISTINCT element_6.id
    FROM xml_node note_3
    CROSS JOIN LATERAL (
      SELECT element_5.id
      FROM (VALUES (10), (8), (7)) path_4
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node element_5
        WHERE element_5.path = path_4.column1 AND element_5.doc = doc_1.id AND element_5.id > note_3.id - note_3.up AND element_5.id < note_3.id
        ORDER BY element_5.id DESC
        LIMIT 1) element_5
      ORDER BY element_5.id DESC
      LIMIT 1) element_6
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id)
  SELECT count(*)
  FROM element_set_7)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(offer_3.id + offer_3.size) AS bound
    FROM xml_node offer_3
    WHERE offer_3.path = 18 AND offer_3.doc = doc_1.id)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_6
    WHERE row_6.doc = doc_1.id
      AND row_6.id >= (
      SELECT last_5.id
      FROM xml_node last_5
      WHERE last_5.kind <> 2 AND last_5.doc = doc_1.id AND last_5.id <= bound_4.bound
      ORDER BY last_5.id DESC
      LIMIT 1)
    OFFSET 0) row_6
  CROSS JOIN (VALUES (0), (1), (2)) part_7
  WHERE CASE part_7.column1 WHEN 0 THEN row_6.lead IS NOT NULL WHEN 1 THEN row_6.kind IN (1, 3, 7, 8) ELSE row_6.kind = 1 AND row_6.value <> '' END AND CASE part_7.column1 WHEN 0 THEN row_6.id - 1 WHEN 1 THEN row_6.id ELSE row_6.id + row_6.size END > bound_4.bound)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT max(offer_3.id) AS bound
    FROM xml_node offer_3
    WHERE offer_3.path = 18 AND offer_3.doc = doc_1.id)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_5
    WHERE price_5.path IN (9, 17, 19) AND price_5.id + price_5.size < bound_4.bound AND price_5.doc = doc_1.id AND price_5.id < bound_4.bound
    OFFSET 0) price_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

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
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_5 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.up AS id, order_4.id + order_4.size AS last
    FROM xml_node buyer_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node order_4
      WHERE order_4.doc = doc_1.id AND order_4.path = 3 AND order_4.id = buyer_3.id - buyer_3.up
      OFFSET 0) order_4
    WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
      AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1 AND buyer_3.doc = doc_1.id)
  SELECT count(*)
  FROM order_set_5
  WHERE EXISTS (
    SELECT 1
    FROM xml_node line_6
    WHERE line_6.path = 8 AND line_6.doc = doc_1.id AND line_6.id > order_set_5.id AND line_6.id <= order_set_5.last
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.id, note_3.id + note_3.size AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.path = 10 AND note_3.doc = doc_1.id
      ORDER BY note_3.id
      LIMIT 1) note_3
    ORDER BY note_3.id
    LIMIT 1)
  SELECT coalesce((
    WITH sorted_6 AS (
      SELECT coalesce(row_5.value, '') AS value, row_5.lead
      FROM xml_node row_5
      WHERE row_5.doc = doc_1.id AND row_5.id >= first_4.id AND row_5.id <= first_4.last
      ORDER BY row_5.id
      OFFSET 0)
    SELECT string_agg(sorted_6.value, sorted_6.lead)
    FROM sorted_6), '')
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- /shop/*[parent::shop][not(self::offer)]/buyer
-- rules: remove-empty-paths, decide-by-path, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (SELECT count(*) FROM xml_node buyer_4 WHERE buyer_4.path = 7 AND buyer_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/buyer
-- rules: shorten-steps, remove-empty-paths
SELECT CAST(sum(0) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- count(//line)
-- rules: shorten-steps, match-paths, count-from-census
SELECT doc_1.name AS document, coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 8), (SELECT count(*) FROM xml_node line_4 WHERE line_4.path = 8 AND line_4.doc = doc_1.id)) AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- //buyer | //offer/price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id
    AND census_3.path IN (7, 19)), (
  SELECT count(*)
  FROM xml_node element_4
  WHERE element_4.path IN (7, 19) AND element_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/@date | //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH either_7 AS (
    SELECT date_3.id
    FROM xml_node date_3
    WHERE date_3.path = 5 AND date_3.doc = doc_1.id
    UNION ALL SELECT CASE part_6.column1 WHEN 0 THEN row_5.id - 1 WHEN 1 THEN row_5.id ELSE row_5.id + row_5.size END AS id
    FROM (SELECT * FROM xml_node note_4 WHERE note_4.path = 10 AND note_4.doc = doc_1.id OFFSET 0) note_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node row_5
      WHERE row_5.doc = doc_1.id AND row_5.id >= note_4.id AND row_5.id <= note_4.id + note_4.size
      OFFSET 0) row_5
    CROSS JOIN (VALUES (0), (1), (2)) part_6
    WHERE CASE part_6.column1 WHEN 0 THEN row_5.lead IS NOT NULL WHEN 1 THEN row_5.kind = 3 ELSE row_5.kind = 1 AND row_5.value <> '' END AND CASE part_6.column1 WHEN 0 THEN row_5.id - 1 WHEN 1 THEN row_5.id ELSE row_5.id + row_5.size END > note_4.id AND CASE part_6.column1 WHEN 0 THEN row_5.id - 1 WHEN 1 THEN row_5.id ELSE row_5.id + row_5.size END <= note_4.id + note_4.size AND CASE part_6.column1 WHEN 0 THEN row_5.id - row_5.up WHEN 1 THEN row_5.id - row_5.up ELSE row_5.id END = note_4.id), node_set_8 AS (SELECT DISTINCT either_7.id FROM either_7)
  SELECT count(*)
  FROM node_set_8)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //*[local-name() = 'buyer']
-- rules: shorten-steps, name-as-node-test, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (SELECT count(*) FROM xml_node buyer_4 WHERE buyer_4.path = 7 AND buyer_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::shop
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node shop_3 WHERE shop_3.path = 1 AND shop_3.doc = doc_1.id OFFSET 0) shop_3
  WHERE EXISTS (
    SELECT 1
    FROM xml_node price_4
    WHERE price_4.path IN (9, 17, 19) AND price_4.doc = doc_1.id AND price_4.id > shop_3.id AND price_4.id <= shop_3.id + shop_3.size
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part[count(ancestor::part) = 1]
-- rules: shorten-steps, decide-by-path, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 14), (SELECT count(*) FROM xml_node part_4 WHERE part_4.path = 14 AND part_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //@date/ancestor-or-self::node()
-- rules: match-paths
SELECT CAST(sum((
  WITH node_8 AS (
    SELECT CASE WHEN self_7.column1 = 1 THEN date_3.id ELSE node_6.id END AS id
    FROM (SELECT * FROM xml_node date_3 WHERE date_3.path = 5 AND date_3.doc = doc_1.id OFFSET 0) date_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_4
      WHERE element_4.doc = doc_1.id AND element_4.id = date_3.id - date_3.up
      OFFSET 0) element_4
    CROSS JOIN (VALUES (3), (1), (0)) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_6
      WHERE node_6.path = path_5.column1 AND node_6.doc = doc_1.id AND node_6.id <= element_4.id
      ORDER BY node_6.id DESC
      LIMIT 1) node_6
    CROSS JOIN (VALUES (0), (1)) self_7
    WHERE (self_7.column1 = 1) IS NOT TRUE OR node_6.id = element_4.id
    OFFSET 0), node_set_9 AS (SELECT DISTINCT node_8.id FROM node_8)
  SELECT count(*)
  FROM node_set_9)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //comment() | //processing-instruction('p')
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id
    AND census_3.path IN (20, 21)), (
  SELECT count(*)
  FROM xml_node node_4
  WHERE node_4.path IN (20, 21) AND node_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following::price
-- rules: shorten-steps, match-paths, compare-with-frontier, start-from-branch, choose-joins, hoist-invariants
SELECT CAST(sum((
  SELECT count(*)
  FROM (
    SELECT *
    FROM xml_node price_3
    WHERE price_3.path IN (9, 17, 19) AND price_3.doc = doc_1.id
    OFFSET 0) price_3
  WHERE price_3.id > (
    SELECT buyer_4.id + buyer_4.size
    FROM (
      SELECT *
      FROM xml_node buyer_4
      WHERE buyer_4.path = 7 AND buyer_4.doc = doc_1.id
      ORDER BY buyer_4.id
      LIMIT 1) buyer_4
    ORDER BY buyer_4.id
    LIMIT 1))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = 'o7']/buyer
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = "o7"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node next_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node order_4
    WHERE order_4.doc = doc_1.id AND order_4.path = 3 AND order_4.id = next_3.id - next_3.up
    OFFSET 0) order_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node buyer_5
    WHERE buyer_5.path = 7 AND buyer_5.doc = doc_1.id AND buyer_5.id > next_3.id - next_3.up AND buyer_5.id <= order_4.id + order_4.size
    OFFSET 0) buyer_5
  WHERE next_3.path = 6 AND next_3.num IS NULL
    AND length(next_3.value) BETWEEN 1 AND 40 AND next_3.value = @p1 AND next_3.doc = doc_1.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = 'o7' or @next = 'o9']
-- rules: shorten-steps, compare-in-predicate, merge-alternatives, match-paths, start-from-value, start-from-branch, choose-joins, list-values
-- @p1 = "o7"
-- @p2 = "o9"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node next_3
  WHERE next_3.path = 6 AND next_3.num IS NULL
    AND length(next_3.value) BETWEEN 1 AND 40
    AND next_3.value IN (@p1, @p2) AND next_3.doc = doc_1.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[line/price = 2990]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
SELECT CAST(sum((
  WITH order_set_6 AS (
    SELECT DISTINCT line_4.id - line_4.up AS id
    FROM xml_node price_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node line_4
      WHERE line_4.doc = doc_1.id AND line_4.path = 8 AND line_4.id = price_3.id - price_3.up
      OFFSET 0) line_4
    WHERE price_3.path = 9 AND price_3.num IS NOT NULL AND price_3.num = 2990 AND price_3.doc = doc_1.id)
  SELECT count(*)
  FROM order_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = 'o7'][@date = '2024-01-01']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, probe-value, choose-joins
-- @p1 = "o7"
-- @p2 = "2024-01-01"
SELECT CAST(sum((
  SELECT count(*)
  FROM (
    SELECT *
    FROM xml_node next_3
    WHERE next_3.path = 6 AND next_3.num IS NULL
      AND length(next_3.value) BETWEEN 1 AND 40 AND next_3.value = @p1 AND next_3.doc = doc_1.id
    OFFSET 0) next_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node order_4
    WHERE order_4.doc = doc_1.id AND order_4.path = 3 AND order_4.id = next_3.id - next_3.up
    OFFSET 0) order_4
  WHERE EXISTS (
    SELECT 1
    FROM xml_node date_5
    WHERE date_5.path = 5 AND date_5.num IS NULL
      AND length(date_5.value) BETWEEN 1 AND 40 AND date_5.value = @p2 AND date_5.doc = doc_1.id AND date_5.id > next_3.id - next_3.up AND date_5.id <= order_4.id + order_4.size
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price[. > 2000]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, choose-joins
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node price_3
  WHERE price_3.path IN (9, 17, 19) AND price_3.num IS NOT NULL AND price_3.num > 2000 AND price_3.doc = doc_1.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //*[. = 'b7']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, choose-joins
-- @p1 = "b7"
SELECT CAST(sum((
  SELECT count(*)
  FROM (
    SELECT *
    FROM xml_node element_5
    WHERE element_5.doc = doc_1.id AND element_5.id = ANY(ARRAY(
      SELECT element_3.id
      FROM xml_node element_3
      WHERE element_3.path IN (1, 3, 7, 8, 9, 10, 11, 12, 14, 16, 17, 18, 19) AND element_3.num IS NULL
        AND length(element_3.value) BETWEEN 1 AND 40 AND element_3.value = @p1 AND element_3.doc = doc_1.id
      UNION ALL SELECT element_4.id
      FROM xml_node element_4
      WHERE element_4.path IN (1, 3, 8, 10, 12, 14, 16, 18) AND element_4.value IS NULL AND element_4.doc = doc_1.id))
    OFFSET 0) element_5
  WHERE element_5.value IS NOT NULL OR coalesce(element_5.value, coalesce((
    WITH first_7 AS (
      SELECT coalesce(row_6.lead || CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, row_6.lead, CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, '') AS value
      FROM (
        SELECT *
        FROM xml_node row_6
        WHERE row_6.kind <> 2 AND row_6.doc = doc_1.id AND row_6.id > element_5.id AND row_6.id <= element_5.id + element_5.size
        ORDER BY row_6.id
        OFFSET 0) row_6
      WHERE coalesce(row_6.lead || CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, row_6.lead, CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, '') <> ''
      ORDER BY row_6.id
      LIMIT 4)
    SELECT string_agg(first_7.value, '')
    FROM first_7), '')) = @p1)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note[. = 'a value that is longer than any which the index on values holds']
-- rules: shorten-steps, compare-in-predicate, match-paths
-- @p1 = "a value that is longer than any which the index on values holds"
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node note_3 WHERE note_3.path = 10 AND note_3.doc = doc_1.id OFFSET 0) note_3
  WHERE coalesce(note_3.value, coalesce((
    WITH first_5 AS (
      SELECT coalesce(row_4.lead || CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, row_4.lead, CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, '') AS value
      FROM (
        SELECT *
        FROM xml_node row_4
        WHERE row_4.kind <> 2 AND row_4.doc = doc_1.id AND row_4.id > note_3.id AND row_4.id <= note_3.id + note_3.size
        ORDER BY row_4.id
        OFFSET 0) row_4
      WHERE coalesce(row_4.lead || CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, row_4.lead, CASE WHEN row_4.kind IN (1, 3) THEN row_4.value END, '') <> ''
      ORDER BY row_4.id
      LIMIT 64)
    SELECT string_agg(first_5.value, '')
    FROM first_5), '')) = @p1)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = 'o9']/preceding::order[buyer = 'b7']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, compare-with-frontier, choose-joins, hoist-invariants
-- @p1 = "b7"
-- @p2 = "o9"
SELECT CAST(sum((
  WITH order_set_5 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.up AS id, order_4.id + order_4.size AS last
    FROM xml_node buyer_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node order_4
      WHERE order_4.doc = doc_1.id AND order_4.path = 3 AND order_4.id = buyer_3.id - buyer_3.up
      OFFSET 0) order_4
    WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
      AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1 AND buyer_3.doc = doc_1.id)
  SELECT count(*)
  FROM order_set_5
  WHERE order_set_5.last < (
    SELECT next_6.id - next_6.up
    FROM xml_node next_6
    WHERE next_6.path = 6 AND next_6.num IS NULL
      AND length(next_6.value) BETWEEN 1 AND 40 AND next_6.value = @p2 AND next_6.doc = doc_1.id
    ORDER BY next_6.id DESC
    LIMIT 1))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[line/price mod 7 = 0 and not(note/b = 'c')]/@next
-- rules: shorten-steps, compare-in-predicate, split-conjunctions, match-paths, start-from-value, start-from-branch, hash-join, choose-joins, skip-steps
-- @p1 = "c"
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node next_8
    WHERE next_8.path = 6 AND next_8.doc = doc_1.id AND next_8.id > order_3.id AND next_8.id <= order_3.id + order_3.size
    OFFSET 0) next_8
  WHERE xml_mod(CAST((
    SELECT price_4.num
    FROM (
      SELECT *
      FROM xml_node price_4
      WHERE price_4.path = 9 AND price_4.doc = doc_1.id AND price_4.id > order_3.id AND price_4.id <= order_3.id + order_3.size
      ORDER BY price_4.id
      LIMIT 1) price_4
    ORDER BY price_4.id
    LIMIT 1) AS float8), 7::float8) = 0 AND ((order_3.id IN (
    SELECT unnest(ARRAY(
      SELECT note_6.id - note_6.up
      FROM xml_node b_5
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node note_6
        WHERE note_6.doc = doc_1.id AND note_6.path = 10 AND note_6.id = b_5.id - b_5.up
        OFFSET 0) note_6
      WHERE b_5.path = 11 AND b_5.num IS NULL
        AND length(b_5.value) BETWEEN 1 AND 40 AND b_5.value = @p1 AND b_5.doc = doc_1.id)))) IS TRUE) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part[not(.//part[@kind = 'b'])]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, hash-join, choose-joins, skip-steps
-- @p1 = "b"
SELECT CAST(sum((
  SELECT count(*)
  FROM (
    SELECT *
    FROM xml_node part_3
    WHERE part_3.path IN (12, 14, 16) AND part_3.doc = doc_1.id
    OFFSET 0) part_3
  WHERE NOT EXISTS (
    SELECT 1
    FROM (
      SELECT *
      FROM xml_node part_4
      WHERE part_4.path = 14 AND part_4.doc = doc_1.id AND part_4.id > part_3.id AND part_4.id <= part_3.id + part_3.size
      OFFSET 0) part_4
    WHERE (part_4.id IN (
      SELECT unnest(ARRAY(
        SELECT kind_5.id - kind_5.up
        FROM xml_node kind_5
        WHERE kind_5.path = 15 AND kind_5.num IS NULL
          AND length(kind_5.value) BETWEEN 1 AND 40 AND kind_5.value = @p1 AND kind_5.doc = doc_1.id)))) IS TRUE
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part[@kind = 'a']//part[@kind = 'b']
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, probe-value, choose-joins
-- @p1 = "b"
-- @p2 = "a"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node kind_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node part_4
    WHERE part_4.doc = doc_1.id AND part_4.path = 12 AND part_4.id = kind_3.id - kind_3.up
    OFFSET 0) part_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node kind_5
    WHERE kind_5.path = 15 AND kind_5.num IS NULL
      AND length(kind_5.value) BETWEEN 1 AND 40 AND kind_5.value = @p1 AND kind_5.doc = doc_1.id AND kind_5.id > kind_3.id - kind_3.up AND kind_5.id <= part_4.id + part_4.size
    OFFSET 0) kind_5
  WHERE kind_3.path = 13 AND kind_3.num IS NULL
    AND length(kind_3.value) BETWEEN 1 AND 40 AND kind_3.value = @p2 AND kind_3.doc = doc_1.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = $text]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = argument 1 as Text
SELECT CAST(sum((
  WITH order_set_5 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.up AS id
    FROM xml_node buyer_3
    WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
      AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1 AND buyer_3.doc = doc_1.id)
  SELECT count(*)
  FROM order_set_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //line[price = $digits]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = argument 1 as Real
-- @p2 = argument 1 as Text
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM xml_node price_3
    WHERE price_3.path = 9 AND price_3.num IS NOT NULL AND price_3.num = @p1 AND price_3.value = @p2 AND price_3.doc = doc_1.id)
  SELECT count(*)
  FROM line_set_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[$two][price > $two * 3]
-- rules: shorten-steps, compare-in-predicate, probe-position, match-paths, start-from-value, hash-join, choose-joins
-- @p1 = 1
-- @p2 = argument 2 as Real
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  CROSS JOIN LATERAL (
    SELECT line_4.id
    FROM (
      SELECT *
      FROM xml_node line_4
      WHERE line_4.path = 8 AND line_4.doc = doc_1.id AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
      ORDER BY line_4.id
      LIMIT 2) line_4
    ORDER BY line_4.id
    LIMIT CAST(@p1 AS bigint) OFFSET CAST(@p1 AS bigint)) line_5
  WHERE (line_5.id IN (
    SELECT unnest(ARRAY(
      SELECT price_6.id - price_6.up
      FROM xml_node price_6
      WHERE price_6.path = 9 AND price_6.num IS NOT NULL AND price_6.num > @p2 AND price_6.doc = doc_1.id)))) IS TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //*[local-name() = $text]
-- rules: shorten-steps, name-as-node-test, remove-empty-paths
SELECT CAST(sum(0) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[2]
-- rules: shorten-steps, count-contexts, match-paths, group-counts, choose-joins
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE (order_3.id IN (
    SELECT unnest(ARRAY(
      WITH counted_5 AS (
        SELECT count(*) AS nodes, line_4.id - line_4.up AS key
        FROM xml_node line_4
        WHERE line_4.path = 8 AND line_4.doc = doc_1.id
        GROUP BY line_4.id - line_4.up)
      SELECT counted_5.key
      FROM counted_5
      WHERE counted_5.nodes >= 2)))) IS TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- (//price)[last() - 1]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  WITH price_5 AS (
    SELECT 1 AS one
    FROM (VALUES (9), (17), (19)) path_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node price_4
      WHERE price_4.path = path_3.column1 AND price_4.doc = doc_1.id
      ORDER BY price_4.id DESC
      LIMIT 2) price_4
    ORDER BY price_4.id DESC
    LIMIT 1 OFFSET 1)
  SELECT count(*)
  FROM price_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[position() > 1]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3
  CROSS JOIN LATERAL (
    SELECT 1 AS one
    FROM (
      SELECT *
      FROM xml_node line_4
      WHERE line_4.path = 8 AND line_4.doc = doc_1.id AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
      ORDER BY line_4.id
      OFFSET 0) line_4
    ORDER BY line_4.id
    OFFSET 1) line_5
  WHERE order_3.path = 3 AND order_3.doc = doc_1.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/line[ceiling(last() div 2)]
-- rules: shorten-steps, pick-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node order_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node line_7
    WHERE line_7.doc = doc_1.id
      AND line_7.id = (
      WITH sorted_5 AS (
        SELECT line_4.id AS value
        FROM (
          SELECT *
          FROM xml_node line_4
          WHERE line_4.path = 8 AND line_4.doc = doc_1.id AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
          ORDER BY line_4.id
          OFFSET 0) line_4
        ORDER BY line_4.id
        OFFSET 0), list_6 AS (SELECT count(*) AS size, array_agg(sorted_5.value) AS keys FROM sorted_5 OFFSET 0)
      SELECT list_6.keys[xml_position(ceil(CAST(list_6.size AS float8) / 2::float8))]
      FROM list_6)
    OFFSET 0) line_7
  WHERE order_3.path = 3 AND order_3.doc = doc_1.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/*[position() mod 2 = 0]
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH numbered_5 AS (
    SELECT row_number() OVER (PARTITION BY order_3.id ORDER BY element_4.id) AS position
    FROM xml_node order_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_4
      WHERE coalesce(element_4.path, -1) IN (7, 8, 10) AND element_4.doc = doc_1.id AND element_4.id > order_3.id AND element_4.id <= order_3.id + order_3.size
      OFFSET 0) element_4
    WHERE order_3.path = 3 AND order_3.doc = doc_1.id
    OFFSET 0)
  SELECT count(*)
  FROM numbered_5
  WHERE numbered_5.position % 2 = 0)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/*[position() = 1 and last() > 3]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  CROSS JOIN LATERAL (
    SELECT 1 AS one
    FROM (
      SELECT *
      FROM xml_node element_4
      WHERE coalesce(element_4.path, -1) IN (7, 8, 10) AND element_4.doc = doc_1.id AND element_4.id > order_3.id AND element_4.id <= order_3.id + order_3.size
      ORDER BY element_4.id
      LIMIT 1) element_4
    ORDER BY element_4.id
    LIMIT 1) element_5
  WHERE (
    SELECT count(*)
    FROM xml_node element_6
    WHERE coalesce(element_6.path, -1) IN (7, 8, 10) AND element_6.doc = doc_1.id AND element_6.id > order_3.id AND element_6.id <= order_3.id + order_3.size) > 3)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[count(line) > 1]
-- rules: shorten-steps, stop-counting-early, match-paths, group-counts, choose-joins
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE (order_3.id IN (
    SELECT unnest(ARRAY(
      WITH counted_5 AS (
        SELECT count(*) AS nodes, line_4.id - line_4.up AS key
        FROM xml_node line_4
        WHERE line_4.path = 8 AND line_4.doc = doc_1.id
        GROUP BY line_4.id - line_4.up)
      SELECT counted_5.key
      FROM counted_5
      WHERE counted_5.nodes >= 2)))) IS TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[preceding::line[10]]
-- rules: shorten-steps, stop-counting-early, compare-with-extreme, match-paths, hoist-invariants
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE order_3.id > (
    SELECT line_4.id + line_4.size
    FROM (
      SELECT *
      FROM xml_node line_4
      WHERE line_4.path = 8 AND line_4.doc = doc_1.id
      ORDER BY line_4.id
      LIMIT 10) line_4
    ORDER BY line_4.id
    LIMIT 1 OFFSET 9))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //line[price = //offer/price]
-- rules: shorten-steps, hash-invariant-set, match-paths, start-from-branch, choose-joins
SELECT CAST(sum((
  WITH line_set_6 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM (SELECT * FROM xml_node price_3 WHERE price_3.path = 9 AND price_3.doc = doc_1.id OFFSET 0) price_3
    WHERE (price_3.value IN (
      SELECT unnest(ARRAY(
        SELECT price_4.value
        FROM xml_node price_4
        WHERE price_4.path = 19 AND price_4.doc = doc_1.id)))) IS TRUE)
  SELECT count(*)
  FROM line_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //line[price * 2 > sum(//offer/price)]
-- rules: shorten-steps, match-paths, hoist-invariants
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node line_3 WHERE line_3.path = 8 AND line_3.doc = doc_1.id OFFSET 0) line_3
  WHERE xml_multiply(CAST((
    SELECT price_4.num
    FROM (
      SELECT *
      FROM xml_node price_4
      WHERE price_4.path = 9 AND price_4.doc = doc_1.id AND price_4.id > line_3.id AND price_4.id <= line_3.id + line_3.size
      ORDER BY price_4.id
      LIMIT 1) price_4
    ORDER BY price_4.id
    LIMIT 1) AS float8), 2::float8) > (
    WITH sorted_6 AS (
      SELECT price_5.num AS value
      FROM (
        SELECT *
        FROM xml_node price_5
        WHERE price_5.path = 19 AND price_5.doc = doc_1.id
        ORDER BY price_5.id
        OFFSET 0) price_5
      ORDER BY price_5.id
      OFFSET 0)
    SELECT xml_sum(sorted_6.value)
    FROM sorted_6))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[line[1]/price = line[2]/price]
-- rules: shorten-steps, probe-position, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE EXISTS (
    WITH line_5 AS (
      SELECT line_4.id, line_4.id + line_4.size AS last
      FROM (
        SELECT *
        FROM xml_node line_4
        WHERE line_4.path = 8 AND line_4.doc = doc_1.id AND line_4.id > order_3.id AND line_4.id <= order_3.id + order_3.size
        ORDER BY line_4.id
        LIMIT 1) line_4
      ORDER BY line_4.id
      LIMIT 1)
    SELECT 1
    FROM line_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node price_6
      WHERE price_6.path = 9 AND price_6.doc = doc_1.id AND price_6.id > line_5.id AND price_6.id <= line_5.last
      OFFSET 0) price_6
    WHERE EXISTS (
      WITH line_8 AS (
        SELECT line_7.id, line_7.id + line_7.size AS last
        FROM (
          SELECT *
          FROM xml_node line_7
          WHERE line_7.path = 8 AND line_7.doc = doc_1.id AND line_7.id > order_3.id AND line_7.id <= order_3.id + order_3.size
          ORDER BY line_7.id
          LIMIT 2) line_7
        ORDER BY line_7.id
        LIMIT 1 OFFSET 1)
      SELECT 1
      FROM line_8
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node price_9
        WHERE price_9.path = 9 AND price_9.doc = doc_1.id AND price_9.id > line_8.id AND price_9.id <= line_8.last
        OFFSET 0) price_9
      WHERE price_9.value = price_6.value
      OFFSET 0)
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //line[price != //offer/price]
-- rules: shorten-steps, compare-in-predicate, match-paths, start-from-branch, choose-joins, hoist-invariants
SELECT CAST(sum((
  WITH line_set_7 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM (SELECT * FROM xml_node price_3 WHERE price_3.path = 9 AND price_3.doc = doc_1.id OFFSET 0) price_3
    WHERE price_3.value <> (
      WITH sorted_5 AS (
        SELECT price_4.value
        FROM xml_node price_4
        WHERE price_4.path = 19 AND price_4.doc = doc_1.id
        OFFSET 0)
      SELECT CASE WHEN min(sorted_5.value) < max(sorted_5.value) THEN chr(1) ELSE min(sorted_5.value) END
      FROM sorted_5))
  SELECT count(*)
  FROM line_set_7)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[line/price < line/price]
-- rules: shorten-steps, match-paths, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE (
    WITH sorted_5 AS (
      SELECT price_4.num AS value
      FROM xml_node price_4
      WHERE price_4.path = 9 AND price_4.doc = doc_1.id AND price_4.id > order_3.id AND price_4.id <= order_3.id + order_3.size
      OFFSET 0)
    SELECT min(sorted_5.value)
    FROM sorted_5) < (
    WITH sorted_7 AS (
      SELECT price_6.num AS value
      FROM xml_node price_6
      WHERE price_6.path = 9 AND price_6.doc = doc_1.id AND price_6.id > order_3.id AND price_6.id <= order_3.id + order_3.size
      OFFSET 0)
    SELECT max(sorted_7.value)
    FROM sorted_7))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer = //note
-- rules: shorten-steps, hash-invariant-set, match-paths
SELECT doc_1.name AS document, EXISTS (
  SELECT 1
  FROM (SELECT * FROM xml_node buyer_3 WHERE buyer_3.path = 7 AND buyer_3.doc = doc_1.id OFFSET 0) buyer_3
  WHERE (buyer_3.value IN (
    SELECT unnest(ARRAY(
      SELECT coalesce((
        WITH sorted_6 AS (
          SELECT coalesce(row_5.value, '') AS value, row_5.lead
          FROM xml_node row_5
          WHERE row_5.doc = doc_1.id AND row_5.id >= note_4.id AND row_5.id <= note_4.id + note_4.size
          ORDER BY row_5.id
          OFFSET 0)
        SELECT string_agg(sorted_6.value, sorted_6.lead)
        FROM sorted_6), '')
      FROM xml_node note_4
      WHERE note_4.path = 10 AND note_4.doc = doc_1.id)))) IS TRUE
  OFFSET 0) IS TRUE AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- //line[../line[../line[../buyer]]]
-- rules: shorten-steps, memoize-shared-tests, match-paths, start-from-branch, hash-join, choose-joins
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node line_3 WHERE line_3.path = 8 AND line_3.doc = doc_1.id OFFSET 0) line_3
  WHERE (line_3.id - line_3.up IN (
    SELECT unnest(ARRAY(
      SELECT line_4.id - line_4.up
      FROM (SELECT * FROM xml_node line_4 WHERE line_4.path = 8 AND line_4.doc = doc_1.id OFFSET 0) line_4
      WHERE (line_4.id IN (
        SELECT unnest(ARRAY(
          SELECT line_5.id
          FROM (SELECT * FROM xml_node line_5 WHERE line_5.path = 8 AND line_5.doc = doc_1.id OFFSET 0) line_5
          WHERE (line_5.id - line_5.up IN (
            SELECT unnest(ARRAY(
              SELECT line_6.id - line_6.up
              FROM (SELECT * FROM xml_node line_6 WHERE line_6.path = 8 AND line_6.doc = doc_1.id OFFSET 0) line_6
              WHERE (line_6.id - line_6.up IN (
                SELECT unnest(ARRAY(
                  SELECT buyer_7.id - buyer_7.up
                  FROM xml_node buyer_7
                  WHERE buyer_7.path = 7 AND buyer_7.doc = doc_1.id)))) IS TRUE)))) IS TRUE)))) IS TRUE)))) IS TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[line/price > count(../order[note])]
-- rules: shorten-steps, look-up-by-ancestor, match-paths, start-from-branch, hash-join, choose-joins, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE EXISTS (
    SELECT 1
    FROM (
      SELECT *
      FROM xml_node price_4
      WHERE price_4.path = 9 AND price_4.doc = doc_1.id AND price_4.id > order_3.id AND price_4.id <= order_3.id + order_3.size
      OFFSET 0) price_4
    WHERE price_4.num > CASE WHEN (SELECT order_3.id - order_3.up LIMIT 1) IS NULL THEN (
      SELECT count(*)
      FROM (
        SELECT *
        FROM xml_node element_12
        WHERE element_12.doc = doc_1.id AND element_12.path = 1 AND element_12.id = order_3.id - order_3.up
        OFFSET 0) element_12
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node order_13
        WHERE order_13.path = 3 AND order_13.doc = doc_1.id AND order_13.id > order_3.id - order_3.up AND order_13.id <= element_12.id + element_12.size
        OFFSET 0) order_13
      WHERE (order_13.id IN (
        SELECT unnest(ARRAY(
          SELECT note_14.id - note_14.up
          FROM xml_node note_14
          WHERE note_14.path = 10 AND note_14.doc = doc_1.id)))) IS TRUE) ELSE CAST(nullif((
      WITH entry_11 AS (
        SELECT element_6.id AS key, (
          SELECT count(*)
          FROM (
            SELECT *
            FROM xml_node order_8
            WHERE order_8.path = 3 AND order_8.doc = doc_1.id AND order_8.id > element_6.id AND order_8.id <= element_6.id + element_6.size
            OFFSET 0) order_8
          WHERE (order_8.id IN (
            SELECT unnest(ARRAY(
              SELECT note_9.id - note_9.up
              FROM xml_node note_9
              WHERE note_9.path = 10 AND note_9.doc = doc_1.id)))) IS TRUE) AS value
        FROM (
          SELECT *
          FROM xml_node element_6
          WHERE element_6.path = 1 AND element_6.doc = doc_1.id
          OFFSET 0) element_6
        WHERE EXISTS (
          SELECT 1
          FROM xml_node order_7
          WHERE order_7.path = 3 AND order_7.doc = doc_1.id AND order_7.id > element_6.id AND order_7.id <= element_6.id + element_6.size
          OFFSET 0)
        OFFSET 0)
      SELECT jsonb_object_agg('' || ' ' || CAST(entry_11.key AS text), xml_string(CAST(entry_11.value AS float8)))
      FROM entry_11
      WHERE '' || ' ' || CAST(entry_11.key AS text) IS NOT NULL) ->> ('' || ' ' || CAST((SELECT order_3.id - order_3.up LIMIT 1) AS text)), 'NaN') AS float8) END
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[count(preceding-sibling::order) = 5]
-- rules: shorten-steps, look-up-rank, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE CAST(CAST(nullif((
    WITH entry_5 AS (
      SELECT order_4.id AS key, row_number() OVER (PARTITION BY order_4.id - order_4.up ORDER BY order_4.id) - 1 AS value
      FROM xml_node order_4
      WHERE order_4.path = 3 AND order_4.doc = doc_1.id
      OFFSET 0)
    SELECT jsonb_object_agg('' || ' ' || CAST(entry_5.key AS text), xml_string(CAST(entry_5.value AS float8)))
    FROM entry_5
    WHERE '' || ' ' || CAST(entry_5.key AS text) IS NOT NULL) ->> ('' || ' ' || CAST(order_3.id AS text)), 'NaN') AS float8) AS bigint) = 5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[not(buyer = preceding::order/buyer)]
-- rules: shorten-steps, look-up-nearest, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE NOT EXISTS (
    SELECT 1
    FROM (
      SELECT *
      FROM xml_node buyer_4
      WHERE buyer_4.path = 7 AND buyer_4.doc = doc_1.id AND buyer_4.id > order_3.id AND buyer_4.id <= order_3.id + order_3.size
      OFFSET 0) buyer_4
    WHERE CAST((
      WITH entry_7 AS (
        SELECT buyer_6.value AS key, order_5.id + order_5.size AS value
        FROM xml_node order_5
        CROSS JOIN LATERAL (
          SELECT *
          FROM xml_node buyer_6
          WHERE buyer_6.path = 7 AND buyer_6.doc = doc_1.id AND buyer_6.id > order_5.id AND buyer_6.id <= order_5.id + order_5.size
          OFFSET 0) buyer_6
        WHERE order_5.path = 3 AND order_5.doc = doc_1.id
        OFFSET 0), extreme_8 AS (SELECT entry_7.key, min(entry_7.value) AS value FROM entry_7 GROUP BY entry_7.key)
      SELECT jsonb_object_agg('' || ' ' || CAST(extreme_8.key AS text), CAST(extreme_8.value AS text))
      FROM extreme_8
      WHERE '' || ' ' || CAST(extreme_8.key AS text) IS NOT NULL) ->> ('' || ' ' || CAST(buyer_4.value AS text)) AS bigint) < order_3.id
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[@next = ../order/@xml:id]
-- rules: shorten-steps, look-up-among-relatives, match-paths, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0) order_3
  WHERE EXISTS (
    SELECT 1
    FROM (
      SELECT *
      FROM xml_node next_4
      WHERE next_4.path = 6 AND next_4.doc = doc_1.id AND next_4.id > order_3.id AND next_4.id <= order_3.id + order_3.size
      OFFSET 0) next_4
    WHERE CAST(nullif((
      WITH entry_8 AS (
        SELECT element_6.id AS key, id_7.value AS key1
        FROM xml_node element_6
        CROSS JOIN LATERAL (
          SELECT *
          FROM xml_node id_7
          WHERE id_7.path = 4 AND id_7.doc = doc_1.id AND id_7.id > element_6.id AND id_7.id <= element_6.id + element_6.size
          OFFSET 0) id_7
        WHERE element_6.path = 1 AND element_6.doc = doc_1.id
        OFFSET 0)
      SELECT jsonb_object_agg('' || ' ' || CAST(entry_8.key AS text) || ' ' || CAST(entry_8.key1 AS text), xml_string(CAST(1 AS float8)))
      FROM entry_8
      WHERE '' || ' ' || CAST(entry_8.key AS text) || ' ' || CAST(entry_8.key1 AS text) IS NOT NULL) ->> ('' || ' ' || CAST((SELECT order_3.id - order_3.up LIMIT 1) AS text) || ' ' || CAST(next_4.value AS text)), 'NaN') AS float8) = 1
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- id('o1 o2')/buyer
-- @p1 = "o1"
-- @p2 = "o2"
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id, element_5.id + element_5.size AS last
    FROM (VALUES (@p1), (@p2)) token_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_5
      WHERE element_5.doc = doc_1.id
        AND element_5.id = (
        SELECT min(id_4.element)
        FROM xml_id id_4
        WHERE id_4.doc = doc_1.id AND id_4.value = token_3.column1 AND left(id_4.value, 200) = left(token_3.column1, 200) AND id_4.value <> '')
      OFFSET 0) element_5
    WHERE element_5.path = 3)
  SELECT count(*)
  FROM element_set_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node buyer_7
    WHERE buyer_7.path = 7 AND buyer_7.doc = doc_1.id AND buyer_7.id > element_set_6.id AND buyer_7.id <= element_set_6.last
    OFFSET 0) buyer_7)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- id(//order/@next)
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH reference_4 AS (
    SELECT DISTINCT next_3.value
    FROM xml_node next_3
    WHERE next_3.path = 6 AND next_3.doc = doc_1.id), element_set_7 AS (
    SELECT DISTINCT element_6.id
    FROM reference_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_6
      WHERE element_6.doc = doc_1.id
        AND element_6.id = (
        SELECT min(id_5.element)
        FROM xml_id id_5
        WHERE id_5.doc = doc_1.id AND id_5.value = reference_4.value AND left(id_5.value, 200) = left(reference_4.value, 200) AND id_5.value <> '')
      OFFSET 0) element_6)
  SELECT count(*)
  FROM element_set_7)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note[lang('en')]
-- rules: fold-constants, shorten-steps, split-conjunctions, probe-position, match-paths, hash-join, choose-joins
-- @p1 = "-"
-- @p2 = "en-"
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node note_3 WHERE note_3.path = 10 AND note_3.doc = doc_1.id OFFSET 0) note_3
  WHERE starts_with(lower((coalesce((
    WITH element_7 AS (
      SELECT element_4.id, element_4.id + element_4.size AS last
      FROM (
        SELECT *
        FROM xml_node element_4
        WHERE element_4.path = 1 AND element_4.doc = doc_1.id AND element_4.id <= note_3.id
        ORDER BY element_4.id DESC
        LIMIT 1) element_4
      WHERE (element_4.id IN (
        SELECT unnest(ARRAY(
          SELECT lang_5.id - lang_5.up
          FROM xml_node lang_5
          WHERE lang_5.path = 2 AND lang_5.doc = doc_1.id)))) IS TRUE
      ORDER BY element_4.id DESC
      LIMIT 1)
    SELECT lang_8.value
    FROM element_7
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node lang_8
      WHERE lang_8.path = 2 AND lang_8.doc = doc_1.id AND lang_8.id > element_7.id AND lang_8.id <= element_7.last
      ORDER BY lang_8.id
      LIMIT 1) lang_8
    LIMIT 1), '') || @p1) COLLATE "C"), lower(@p2 COLLATE "C"))
    AND EXISTS (
    WITH element_12 AS (
      SELECT element_9.id, element_9.id + element_9.size AS last
      FROM (
        SELECT *
        FROM xml_node element_9
        WHERE element_9.path = 1 AND element_9.doc = doc_1.id AND element_9.id <= note_3.id
        ORDER BY element_9.id DESC
        LIMIT 1) element_9
      WHERE (element_9.id IN (
        SELECT unnest(ARRAY(
          SELECT lang_10.id - lang_10.up
          FROM xml_node lang_10
          WHERE lang_10.path = 2 AND lang_10.doc = doc_1.id)))) IS TRUE
      ORDER BY element_9.id DESC
      LIMIT 1)
    SELECT 1
    FROM element_12
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node lang_13
      WHERE lang_13.path = 2 AND lang_13.doc = doc_1.id AND lang_13.id > element_12.id AND lang_13.id <= element_12.last
      OFFSET 0) lang_13
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer[starts-with(., 'b1') or contains(., '9')]
-- rules: shorten-steps, match-paths
-- @p1 = "b1"
-- @p2 = "9"
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node buyer_3 WHERE buyer_3.path = 7 AND buyer_3.doc = doc_1.id OFFSET 0) buyer_3
  WHERE starts_with(buyer_3.value, @p1) OR strpos(buyer_3.value, @p2) > 0)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- concat(substring(//buyer, 2, 1), substring-before(//note, ' '), substring-after(//note, ' '), name(/*/*))
-- rules: shorten-steps, match-paths
-- @p1 = " "
SELECT doc_1.name AS document, substr(coalesce((
  SELECT buyer_3.value
  FROM (
    SELECT *
    FROM xml_node buyer_3
    WHERE buyer_3.path = 7 AND buyer_3.doc = doc_1.id
    ORDER BY buyer_3.id
    LIMIT 1) buyer_3
  ORDER BY buyer_3.id
  LIMIT 1), ''), 2, 1) || xml_before(coalesce((
  WITH first_5 AS (
    SELECT note_4.id, note_4.id + note_4.size AS last
    FROM (
      SELECT *
      FROM xml_node note_4
      WHERE note_4.path = 10 AND note_4.doc = doc_1.id
      ORDER BY note_4.id
      LIMIT 1) note_4
    ORDER BY note_4.id
    LIMIT 1)
  SELECT coalesce((
    WITH sorted_7 AS (
      SELECT coalesce(row_6.value, '') AS value, row_6.lead
      FROM xml_node row_6
      WHERE row_6.doc = doc_1.id AND row_6.id >= first_5.id AND row_6.id <= first_5.last
      ORDER BY row_6.id
      OFFSET 0)
    SELECT string_agg(sorted_7.value, sorted_7.lead)
    FROM sorted_7), '')
  FROM first_5), ''), @p1) || xml_after(coalesce((
  WITH first_9 AS (
    SELECT note_8.id, note_8.id + note_8.size AS last
    FROM (
      SELECT *
      FROM xml_node note_8
      WHERE note_8.path = 10 AND note_8.doc = doc_1.id
      ORDER BY note_8.id
      LIMIT 1) note_8
    ORDER BY note_8.id
    LIMIT 1)
  SELECT coalesce((
    WITH sorted_11 AS (
      SELECT coalesce(row_10.value, '') AS value, row_10.lead
      FROM xml_node row_10
      WHERE row_10.doc = doc_1.id AND row_10.id >= first_9.id AND row_10.id <= first_9.last
      ORDER BY row_10.id
      OFFSET 0)
    SELECT string_agg(sorted_11.value, sorted_11.lead)
    FROM sorted_11), '')
  FROM first_9), ''), @p1) || coalesce((
  WITH first_14 AS (
    SELECT element_13.path
    FROM (VALUES (3), (12), (18)) path_12
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_13
      WHERE element_13.path = path_12.column1 AND element_13.doc = doc_1.id
      ORDER BY element_13.id
      LIMIT 1) element_13
    ORDER BY element_13.id
    LIMIT 1)
  SELECT coalesce((
    SELECT CASE WHEN name_16.prefix = '' THEN name_16.local_name ELSE name_16.prefix || ':' || name_16.local_name END
    FROM xml_path path_15
    CROSS JOIN LATERAL (SELECT * FROM xml_name name_16 WHERE name_16.id = path_15.name OFFSET 0) name_16
    WHERE path_15.id = first_14.path), '')
  FROM first_14), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- translate(normalize-space(//note), 'ab', 'BA')
-- rules: shorten-steps, match-paths
-- @p1 = "ab"
-- @p2 = "BA"
SELECT doc_1.name AS document, translate(replace(replace(replace(replace(replace(replace(btrim(coalesce((
  WITH first_4 AS (
    SELECT note_3.id, note_3.id + note_3.size AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.path = 10 AND note_3.doc = doc_1.id
      ORDER BY note_3.id
      LIMIT 1) note_3
    ORDER BY note_3.id
    LIMIT 1)
  SELECT coalesce((
    WITH sorted_6 AS (
      SELECT coalesce(row_5.value, '') AS value, row_5.lead
      FROM xml_node row_5
      WHERE row_5.doc = doc_1.id AND row_5.id >= first_4.id AND row_5.id <= first_4.last
      ORDER BY row_5.id
      OFFSET 0)
    SELECT string_agg(sorted_6.value, sorted_6.lead)
    FROM sorted_6), '')
  FROM first_4), ''), ' ' || chr(9) || chr(10) || chr(13)), chr(9), ' '), chr(10), ' '), chr(13), ' '), '  ', ' ' || chr(1)), chr(1) || ' ', ''), chr(1), ''), @p1, @p2) AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- string(round(//price div 3) + floor(-//price) + string-length(//note))
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, xml_string(xml_add(xml_add(xml_round(xml_divide(CAST((
  SELECT price_4.num
  FROM (VALUES (9), (17), (19)) path_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_4
    WHERE price_4.path = path_3.column1 AND price_4.doc = doc_1.id
    ORDER BY price_4.id
    LIMIT 1) price_4
  ORDER BY price_4.id
  LIMIT 1) AS float8), 3::float8)), floor(CAST((
  SELECT price_6.num
  FROM (VALUES (9), (17), (19)) path_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_6
    WHERE price_6.path = path_5.column1 AND price_6.doc = doc_1.id
    ORDER BY price_6.id
    LIMIT 1) price_6
  ORDER BY price_6.id
  LIMIT 1) AS float8) * '-1'::float8)), CAST(length(coalesce((
  WITH first_8 AS (
    SELECT note_7.id, note_7.id + note_7.size AS last
    FROM (
      SELECT *
      FROM xml_node note_7
      WHERE note_7.path = 10 AND note_7.doc = doc_1.id
      ORDER BY note_7.id
      LIMIT 1) note_7
    ORDER BY note_7.id
    LIMIT 1)
  SELECT coalesce((
    WITH sorted_10 AS (
      SELECT coalesce(row_9.value, '') AS value, row_9.lead
      FROM xml_node row_9
      WHERE row_9.doc = doc_1.id AND row_9.id >= first_8.id AND row_9.id <= first_8.last
      ORDER BY row_9.id
      OFFSET 0)
    SELECT string_agg(sorted_10.value, sorted_10.lead)
    FROM sorted_10), '')
  FROM first_8), '')) AS float8))) AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- not(//order) = boolean(1 + 1)
-- rules: fold-constants, shorten-steps, match-paths
SELECT doc_1.name AS document, (NOT EXISTS (SELECT 1 FROM xml_node order_3 WHERE order_3.path = 3 AND order_3.doc = doc_1.id OFFSET 0)) IS TRUE AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;

-- //order/note as Content
-- rules: shorten-steps, match-paths
WITH result_5 AS (
  SELECT doc_1.name AS document, found_4.place AS id, found_4.last, doc_1.id AS doc_id
  FROM xml_document doc_1
  CROSS JOIN LATERAL (
    SELECT note_3.id AS place, note_3.id + note_3.size AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.path = 10 AND note_3.doc = doc_1.id
      ORDER BY note_3.id
      OFFSET 0) note_3
    OFFSET 0) found_4
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
  ORDER BY doc_1.id, found_4.place
  OFFSET 0)
SELECT CASE WHEN row_6.id = result_5.id THEN result_5.document END AS document, row_6.id, row_6.id - row_6.up AS parent, row_6.path, row_6.lead, row_6.value, NULL::text AS xmlns, '' AS rank
FROM result_5
CROSS JOIN LATERAL (
  SELECT *
  FROM xml_node row_6
  WHERE row_6.doc = result_5.doc_id AND row_6.id >= result_5.id AND row_6.id <= result_5.last
  ORDER BY row_6.id
  OFFSET 0) row_6;

-- //order/note as Text
-- rules: shorten-steps, match-paths
WITH result_5 AS (
  SELECT doc_1.name AS document, found_4.place AS id, found_4.last, doc_1.id AS doc_id
  FROM xml_document doc_1
  CROSS JOIN LATERAL (
    SELECT note_3.id AS place, note_3.id + note_3.size AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.path = 10 AND note_3.doc = doc_1.id
      ORDER BY note_3.id
      OFFSET 0) note_3
    OFFSET 0) found_4
  WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
  ORDER BY doc_1.id, found_4.place
  OFFSET 0)
SELECT result_5.document, coalesce((
  WITH sorted_7 AS (
    SELECT coalesce(row_6.value, '') AS value, row_6.lead
    FROM xml_node row_6
    WHERE row_6.doc = result_5.doc_id AND row_6.id >= result_5.id AND row_6.id <= result_5.last
    ORDER BY row_6.id
    OFFSET 0)
  SELECT string_agg(sorted_7.value, sorted_7.lead)
  FROM sorted_7), '') AS value, CAST(result_5.id AS bigint) AS id, 10 AS path
FROM result_5;

-- //order/note as Listing
-- rules: shorten-steps, match-paths
-- @p1 = "note"
SELECT doc_1.name AS document, found_6.id, 'element' AS kind, @p1 AS name, found_6.value
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT note_3.id, coalesce((
    WITH sorted_5 AS (
      SELECT coalesce(row_4.value, '') AS value, row_4.lead
      FROM xml_node row_4
      WHERE row_4.doc = doc_1.id AND row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
      ORDER BY row_4.id
      OFFSET 0)
    SELECT string_agg(sorted_5.value, sorted_5.lead)
    FROM sorted_5), '') AS value
  FROM (
    SELECT *
    FROM xml_node note_3
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id
    ORDER BY note_3.id
    OFFSET 0) note_3
  OFFSET 0) found_6
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_6.id;

-- //order/note as Locations
-- rules: shorten-steps, match-paths, hash-join, start-from-branch, choose-joins, skip-steps
SELECT doc_1.name AS document, found_8.doc, found_8.id, found_8.parent, found_8.path, '' AS rank, found_8.hit
FROM xml_document doc_1
CROSS JOIN LATERAL (
  WITH either_7 AS (
    SELECT element_4.id, element_4.id - element_4.up AS parent, element_4.path, 0 AS hit
    FROM (
      SELECT *
      FROM xml_node element_4
      WHERE element_4.path IN (1, 3, 7, 8, 10, 12, 18) AND element_4.doc = doc_1.id
      OFFSET 0) element_4
    WHERE (element_4.id - element_4.up IN (
      SELECT unnest(ARRAY(
        SELECT node_5.id
        FROM (
          SELECT *
          FROM xml_node node_5
          WHERE node_5.path IN (0, 1, 3) AND node_5.doc = doc_1.id
          OFFSET 0) node_5
        WHERE EXISTS (
          SELECT 1
          FROM xml_node note_6
          WHERE note_6.path = 10 AND note_6.doc = doc_1.id AND note_6.id > node_5.id AND note_6.id <= node_5.id + node_5.size
          OFFSET 0))))) IS TRUE
    UNION ALL SELECT note_3.id, note_3.id - note_3.up AS parent, 10 AS path, 1 AS hit
    FROM xml_node note_3
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id)
  SELECT doc_1.id AS doc, either_7.id, either_7.parent, either_7.path, either_7.hit
  FROM either_7
  OFFSET 0) found_8
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_8.id, found_8.hit;

-- //order/note as Paths
-- rules: shorten-steps, match-paths
SELECT DISTINCT 10
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT 1 AS one
  FROM xml_node note_3
  WHERE note_3.path = 10 AND note_3.doc = doc_1.id
  OFFSET 0) found_4
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/@next as Content
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, found_4.place AS id, NULL::bigint AS parent, 6 AS path, NULL::text AS lead, found_4.value, NULL::text AS xmlns, '' AS rank
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT next_3.id AS place, next_3.value
  FROM (
    SELECT *
    FROM xml_node next_3
    WHERE next_3.path = 6 AND next_3.doc = doc_1.id
    ORDER BY next_3.id
    OFFSET 0) next_3
  OFFSET 0) found_4
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_4.place;

-- //order as Content
-- rules: shorten-steps, match-paths
-- @p1 = "a.xml"
WITH result_5 AS (
  SELECT doc_1.name AS document, found_4.place AS id, found_4.last, doc_1.id AS doc_id
  FROM xml_document doc_1
  CROSS JOIN LATERAL (
    SELECT order_3.id AS place, order_3.id + order_3.size AS last
    FROM (
      SELECT *
      FROM xml_node order_3
      WHERE order_3.path = 3 AND order_3.doc = doc_1.id
      ORDER BY order_3.id
      LIMIT 5) order_3
    ORDER BY order_3.id
    LIMIT 5) found_4
  WHERE doc_1.name = @p1 AND (SELECT store_2.generation FROM xml_store store_2) = 1
  ORDER BY doc_1.id, found_4.place
  LIMIT 5)
SELECT CASE WHEN row_6.id = result_5.id THEN result_5.document END AS document, row_6.id, row_6.id - row_6.up AS parent, row_6.path, row_6.lead, row_6.value, NULL::text AS xmlns, '' AS rank
FROM result_5
CROSS JOIN LATERAL (
  SELECT *
  FROM xml_node row_6
  WHERE row_6.doc = result_5.doc_id AND row_6.id >= result_5.id AND row_6.id <= result_5.last
  ORDER BY row_6.id
  OFFSET 0) row_6;

-- //order
-- rules: shorten-steps, match-paths
-- @p1 = "a%"
WITH limited_5 AS (
  SELECT 1 AS one
  FROM xml_document doc_1
  CROSS JOIN LATERAL (
    SELECT 1 AS one
    FROM xml_node order_3
    WHERE order_3.path = 3 AND order_3.doc = doc_1.id
    OFFSET 0) found_4
  WHERE doc_1.name LIKE @p1 AND (SELECT store_2.generation FROM xml_store store_2) = 1
  LIMIT 5)
SELECT nullif(count(*), 0)
FROM limited_5;

-- //order as Table
-- rules: shorten-steps, match-paths, skip-steps, probe-position, remove-empty-paths
-- @p1 = ", "
SELECT doc_1.name AS document, found_27.column1 AS "document", found_27.column2 AS "place", found_27.column3 AS "buyer", found_27.column4 AS "price", found_27.column5 AS "prices", found_27.column6 AS "noted", found_27.column7 AS "note", NULL::text, NULL::text, NULL::text, found_27.more11, NULL::text, found_27.more13, NULL::text, found_27.more15
FROM xml_document doc_1
CROSS JOIN LATERAL (
  WITH numbered_4 AS (
    SELECT row_number() OVER (ORDER BY order_3.id) AS position, order_3.id, order_3.id + order_3.size AS last
    FROM (
      SELECT *
      FROM xml_node order_3
      WHERE order_3.path = 3 AND order_3.doc = doc_1.id
      ORDER BY order_3.id
      OFFSET 0) order_3
    OFFSET 0), row_5 AS (
    SELECT numbered_4.position, numbered_4.id, numbered_4.last
    FROM numbered_4
    ORDER BY numbered_4.id
    OFFSET 0), cell_24 AS (
    SELECT doc_1.name AS value, CAST(row_5.position AS float8) AS value1, (
      SELECT buyer_6.value
      FROM (
        SELECT *
        FROM xml_node buyer_6
        WHERE buyer_6.path = 7 AND buyer_6.doc = doc_1.id AND buyer_6.id > row_5.id AND buyer_6.id <= row_5.last
        ORDER BY buyer_6.id
        LIMIT 1) buyer_6
      ORDER BY buyer_6.id
      LIMIT 1) AS value2, btrim((
      SELECT price_7.value
      FROM (
        SELECT *
        FROM xml_node price_7
        WHERE price_7.path = 9 AND price_7.doc = doc_1.id AND price_7.id > row_5.id AND price_7.id <= row_5.last
        ORDER BY price_7.id
        LIMIT 1) price_7
      ORDER BY price_7.id
      LIMIT 1), ' ' || chr(9) || chr(10) || chr(13)) AS value3, (
      WITH sorted_9 AS (
        SELECT price_8.value
        FROM (
          SELECT *
          FROM xml_node price_8
          WHERE price_8.path = 9 AND price_8.doc = doc_1.id AND price_8.id > row_5.id AND price_8.id <= row_5.last
          ORDER BY price_8.id
          OFFSET 0) price_8
        ORDER BY price_8.id
        OFFSET 0)
      SELECT string_agg(sorted_9.value, @p1)
      FROM sorted_9) AS value4, btrim((
      SELECT b_10.value
      FROM (
        SELECT *
        FROM xml_node b_10
        WHERE b_10.path = 11 AND b_10.doc = doc_1.id AND b_10.id > row_5.id AND b_10.id <= row_5.last
        ORDER BY b_10.id
        LIMIT 1) b_10
      ORDER BY b_10.id
      LIMIT 1), ' ' || chr(9) || chr(10) || chr(13)) AS value5, (
      WITH note_12 AS (
        SELECT note_11.id, note_11.id + note_11.size AS last
        FROM (
          SELECT *
          FROM xml_node note_11
          WHERE note_11.path = 10 AND note_11.doc = doc_1.id AND note_11.id > row_5.id AND note_11.id <= row_5.last
          ORDER BY note_11.id
          LIMIT 1) note_11
        ORDER BY note_11.id
        LIMIT 1), piece_22 AS (
        SELECT CASE WHEN tag_17.column1 = 0 THEN CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END ELSE CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END END AS place, tag_17.column1 AS side, CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END AS opened, CASE WHEN tag_17.column1 = 0 THEN CASE CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END WHEN 1 THEN '<' || coalesce((
          SELECT CASE WHEN name_19.prefix = '' THEN name_19.local_name ELSE name_19.prefix || ':' || name_19.local_name END
          FROM xml_path path_18
          CROSS JOIN LATERAL (SELECT * FROM xml_name name_19 WHERE name_19.id = path_18.name OFFSET 0) name_19
          WHERE path_18.id = CASE WHEN part_14.column1 = 1 THEN row_13.path END), '') || CASE WHEN CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END = note_12.id THEN '' ELSE '' END || '' || CASE WHEN EXISTS (
          SELECT 1
          FROM (
            SELECT *
            FROM xml_node row_15
            WHERE row_15.doc = doc_1.id AND row_15.id >= CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END AND row_15.id <= CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END
            OFFSET 0) row_15
          CROSS JOIN (VALUES (0), (1), (2)) part_16
          WHERE CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 1
            AND CASE part_16.column1 WHEN 0 THEN row_15.lead IS NOT NULL WHEN 1 THEN row_15.kind = 3 OR coalesce(row_15.path, -1) = 11 ELSE row_15.kind = 1 AND row_15.value <> '' END AND CASE part_16.column1 WHEN 0 THEN row_15.id - 1 WHEN 1 THEN row_15.id ELSE row_15.id + row_15.size END > CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END AND CASE part_16.column1 WHEN 0 THEN row_15.id - 1 WHEN 1 THEN row_15.id ELSE row_15.id + row_15.size END <= CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END AND CASE part_16.column1 WHEN 0 THEN row_15.id - row_15.up WHEN 1 THEN row_15.id - row_15.up ELSE row_15.id END = CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END
          OFFSET 0) THEN '>' ELSE '/>' END WHEN 3 THEN replace(replace(replace(replace(CASE WHEN part_14.column1 = 0 THEN row_13.lead ELSE row_13.value END, '&', '&amp;'), '<', '&lt;'), '>', '&gt;'), chr(13), '&#13;') END ELSE '</' || coalesce((
          SELECT CASE WHEN name_21.prefix = '' THEN name_21.local_name ELSE name_21.prefix || ':' || name_21.local_name END
          FROM xml_path path_20
          CROSS JOIN LATERAL (SELECT * FROM xml_name name_21 WHERE name_21.id = path_20.name OFFSET 0) name_21
          WHERE path_20.id = CASE WHEN part_14.column1 = 1 THEN row_13.path END), '') || '>' END AS markup
        FROM note_12
        CROSS JOIN LATERAL (
          SELECT *
          FROM xml_node row_13
          WHERE row_13.doc = doc_1.id AND row_13.id >= note_12.id AND row_13.id <= note_12.last
          OFFSET 0) row_13
        CROSS JOIN (VALUES (0), (1), (2)) part_14
        CROSS JOIN (VALUES (0), (1)) tag_17
        WHERE CASE part_14.column1 WHEN 0 THEN row_13.lead IS NOT NULL WHEN 1 THEN row_13.kind = 3
          OR coalesce(row_13.path, -1) IN (10, 11) ELSE row_13.kind = 1 AND row_13.value <> '' END AND CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END >= note_12.id AND CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END <= note_12.last
          AND (tag_17.column1 = 0
          OR CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 1
          AND EXISTS (
          SELECT 1
          FROM (
            SELECT *
            FROM xml_node row_15
            WHERE row_15.doc = doc_1.id AND row_15.id >= CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END AND row_15.id <= CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END
            OFFSET 0) row_15
          CROSS JOIN (VALUES (0), (1), (2)) part_16
          WHERE CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 1
            AND CASE part_16.column1 WHEN 0 THEN row_15.lead IS NOT NULL WHEN 1 THEN row_15.kind = 3 OR coalesce(row_15.path, -1) = 11 ELSE row_15.kind = 1 AND row_15.value <> '' END AND CASE part_16.column1 WHEN 0 THEN row_15.id - 1 WHEN 1 THEN row_15.id ELSE row_15.id + row_15.size END > CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END AND CASE part_16.column1 WHEN 0 THEN row_15.id - 1 WHEN 1 THEN row_15.id ELSE row_15.id + row_15.size END <= CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END AND CASE part_16.column1 WHEN 0 THEN row_15.id - row_15.up WHEN 1 THEN row_15.id - row_15.up ELSE row_15.id END = CASE part_14.column1 WHEN 0 THEN row_13.id - 1 WHEN 1 THEN row_13.id ELSE row_13.id + row_13.size END
          OFFSET 0))
        OFFSET 0), sorted_23 AS (
        SELECT piece_22.markup AS value
        FROM piece_22
        ORDER BY piece_22.place, piece_22.side, piece_22.opened DESC
        OFFSET 0)
      SELECT string_agg(sorted_23.value, '')
      FROM sorted_23) AS value6, row_5.id
    FROM row_5
    OFFSET 0)
  SELECT cell_24.value AS column1, cell_24.value1 AS column2, cell_24.value2 AS column3, coalesce(CASE WHEN cell_24.value3 COLLATE "C" ~ '^[+-]?0*[0-9]{1,19}$' THEN CASE WHEN CAST(cell_24.value3 AS numeric) BETWEEN -9223372036854775808 AND 9223372036854775807 THEN CAST(cell_24.value3 AS bigint) END END, (
    WITH let_26 AS (
      SELECT CASE WHEN length(cell_24.value3) < 200 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,2})?$' THEN CAST(cell_24.value3 AS float8) ELSE (
        WITH let_25 AS (
          SELECT CASE WHEN length(cell_24.value3) <= 1000 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$' THEN CAST(cell_24.value3 AS numeric) END AS x
          OFFSET 0)
        SELECT CASE WHEN let_25.x IS NULL THEN CASE WHEN cell_24.value3 IN ('INF', '+INF') THEN 'Infinity'::float8 WHEN cell_24.value3 = '-INF' THEN '-Infinity'::float8 ELSE xml_number(cell_24.value3) END WHEN abs(let_25.x) >= CAST('1.797693134862315808e308' AS numeric) THEN sign(let_25.x) * 'Infinity'::float8 WHEN abs(let_25.x) < CAST('2.4703282292062328e-324' AS numeric) THEN 0 ELSE CAST(let_25.x AS float8) END
        FROM let_25) END AS x
      OFFSET 0)
    SELECT CASE WHEN let_26.x = floor(let_26.x) AND abs(let_26.x) <= 9007199254740992 THEN CAST(let_26.x AS bigint) END
    FROM let_26)) AS column4, cell_24.value4 AS column5, CASE cell_24.value5 WHEN 'true' THEN TRUE WHEN '1' THEN TRUE WHEN 'false' THEN FALSE WHEN '0' THEN FALSE END AS column6, cell_24.value6 AS column7, CASE WHEN coalesce(CASE WHEN cell_24.value3 COLLATE "C" ~ '^[+-]?0*[0-9]{1,19}$' THEN CASE WHEN CAST(cell_24.value3 AS numeric) BETWEEN -9223372036854775808 AND 9223372036854775807 THEN CAST(cell_24.value3 AS bigint) END END, (
    WITH let_26 AS (
      SELECT CASE WHEN length(cell_24.value3) < 200 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,2})?$' THEN CAST(cell_24.value3 AS float8) ELSE (
        WITH let_25 AS (
          SELECT CASE WHEN length(cell_24.value3) <= 1000 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$' THEN CAST(cell_24.value3 AS numeric) END AS x
          OFFSET 0)
        SELECT CASE WHEN let_25.x IS NULL THEN CASE WHEN cell_24.value3 IN ('INF', '+INF') THEN 'Infinity'::float8 WHEN cell_24.value3 = '-INF' THEN '-Infinity'::float8 ELSE xml_number(cell_24.value3) END WHEN abs(let_25.x) >= CAST('1.797693134862315808e308' AS numeric) THEN sign(let_25.x) * 'Infinity'::float8 WHEN abs(let_25.x) < CAST('2.4703282292062328e-324' AS numeric) THEN 0 ELSE CAST(let_25.x AS float8) END
        FROM let_25) END AS x
      OFFSET 0)
    SELECT CASE WHEN let_26.x = floor(let_26.x) AND abs(let_26.x) <= 9007199254740992 THEN CAST(let_26.x AS bigint) END
    FROM let_26)) IS NULL AND cell_24.value3 <> '' THEN cell_24.value3 END AS more11, CASE WHEN CASE cell_24.value5 WHEN 'true' THEN TRUE WHEN '1' THEN TRUE WHEN 'false' THEN FALSE WHEN '0' THEN FALSE END IS NULL AND cell_24.value5 <> '' THEN cell_24.value5 END AS more13, 'd' || CAST(doc_1.id AS text) || 'n' || CAST(cell_24.id AS text) AS more15, cell_24.id AS place
  FROM cell_24
  OFFSET 0) found_27
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_27.place;
