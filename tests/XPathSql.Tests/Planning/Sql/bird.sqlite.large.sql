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
  WITH line_set_5 AS (
    SELECT DISTINCT price_3.id - price_3.id % price_3.parent_weight AS id
    FROM xml_node price_3 INDEXED BY xml_node_path
    WHERE price_3.doc = doc_1.id AND price_3.path = 9)
  SELECT count(*)
  FROM line_set_5)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH part_5 AS (
    SELECT price_3.id - price_3.id % lineage_4.weight AS id
    FROM xml_node price_3 INDEXED BY xml_node_path
    CROSS JOIN xml_lineage lineage_4 ON lineage_4.doc = doc_1.id AND lineage_4.path = 17 AND lineage_4.ancestor <> 17
      AND lineage_4.ancestor + 0 IN (12, 14, 16)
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
    SELECT part_3.id - part_3.id % lineage_4.weight AS id
    FROM xml_node part_3 INDEXED BY xml_node_path
    CROSS JOIN xml_lineage lineage_4 ON lineage_4.doc = doc_1.id AND lineage_4.path = part_3.path
      AND lineage_4.ancestor + 0 IN (1, 12, 14, 16)
    WHERE part_3.doc = doc_1.id
      AND part_3.path IN (12, 14, 16)
    LIMIT -1 OFFSET 0), element_set_6 AS (SELECT DISTINCT element_5.id FROM element_5)
  SELECT count(*)
  FROM element_set_6)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(buyer_3.id + buyer_3.weight - 1) AS bound, buyer_3.id - buyer_3.id % buyer_3.parent_weight AS parent
    FROM xml_node buyer_3 INDEXED BY xml_node_path
    WHERE buyer_3.doc = doc_1.id AND buyer_3.path = 7
    GROUP BY buyer_3.id - buyer_3.id % buyer_3.parent_weight)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.doc = doc_1.id AND element_5.id = bound_4.parent
  CROSS JOIN xml_node line_6 INDEXED BY xml_node_path ON line_6.doc = doc_1.id AND line_6.path = 8 AND line_6.id > bound_4.bound AND line_6.id <= element_5.id + element_5.weight - 1)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position, match-paths, skip-steps
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id
    FROM xml_node note_3 INDEXED BY xml_node_path
    CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.doc = doc_1.id
      AND element_5.id = (
      SELECT element_4.id
      FROM xml_node element_4 INDEXED BY xml_node_path
      WHERE element_4.doc = doc_1.id
        AND element_4.path IN (10, 8, 7) AND note_3.id - note_3.id % note_3.parent_weight < element_4.id AND element_4.id < note_3.id
      ORDER BY element_4.id DESC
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
    SELECT min(offer_3.id + offer_3.weight - 1) AS bound
    FROM xml_node offer_3 INDEXED BY xml_node_path
    WHERE offer_3.doc = doc_1.id AND offer_3.path = 18)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node node_5 NOT INDEXED ON node_5.doc = doc_1.id AND node_5.id > bound_4.bound
    AND node_5.kind IN (1, 3, 7, 8))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT max(offer_3.id) AS bound
    FROM xml_node offer_3 INDEXED BY xml_node_path
    WHERE offer_3.doc = doc_1.id AND offer_3.path = 18)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN xml_node price_5 INDEXED BY xml_node_path ON price_5.doc = doc_1.id
    AND price_5.path IN (9, 17, 19) AND price_5.id < bound_4.bound AND price_5.id + price_5.weight - 1 < bound_4.bound)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node text_4 INDEXED BY xml_node_par ON text_4.doc = doc_1.id AND text_4.id - text_4.id % text_4.parent_weight = note_3.id + 0 AND text_4.kind = 3
  WHERE note_3.doc = doc_1.id AND note_3.path = 10)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
-- rules: match-paths
SELECT CAST(sum((
  WITH in_scope_7 AS (
    SELECT binding_6.uri, row_number() OVER (PARTITION BY shop_3.id, binding_6.local_name ORDER BY shop_3.id - shop_3.id % lineage_4.weight DESC) AS depth
    FROM xml_node shop_3 INDEXED BY xml_node_path
    CROSS JOIN xml_lineage lineage_4 ON lineage_4.doc = doc_1.id AND lineage_4.path = 1
      AND lineage_4.ancestor + 0 IN (0, 1)
    CROSS JOIN xml_xmlns xmlns_5 ON xmlns_5.doc = doc_1.id AND xmlns_5.element = shop_3.id - shop_3.id % lineage_4.weight
    CROSS JOIN xml_name binding_6 ON binding_6.id = xmlns_5.name
    WHERE shop_3.doc = doc_1.id AND shop_3.path = 1
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM in_scope_7
  WHERE in_scope_7.depth = 1 AND in_scope_7.uri <> '')) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, read-leaves
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_7 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.id % buyer_3.parent_weight AS id, buyer_3.id - buyer_3.id % buyer_3.parent_weight + buyer_3.parent_weight - 1 AS last
    FROM xml_node buyer_3 INDEXED BY xml_node_path
    WHERE buyer_3.doc = doc_1.id AND buyer_3.path = 7 AND coalesce(buyer_3.value, coalesce((
      WITH first_5 AS (
        SELECT text_4.value
        FROM xml_node text_4 NOT INDEXED
        WHERE text_4.doc = doc_1.id AND text_4.id > buyer_3.id AND text_4.id <= buyer_3.id + buyer_3.weight - 1 AND text_4.kind = 3 AND text_4.value <> ''
        ORDER BY text_4.id
        LIMIT 4 OFFSET 0)
      SELECT group_concat(first_5.value, '')
      FROM first_5), '')) = @p1)
  SELECT count(*)
  FROM order_set_7
  WHERE EXISTS (
    SELECT 1
    FROM xml_node line_8 INDEXED BY xml_node_path
    WHERE line_8.doc = doc_1.id AND line_8.path = 8 AND order_set_7.id < line_8.id AND line_8.id <= order_set_7.last
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
-- rules: shorten-steps, match-paths
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.value, note_3.id, note_3.id + note_3.weight - 1 AS last
    FROM xml_node note_3 INDEXED BY xml_node_path
    WHERE note_3.doc = doc_1.id AND note_3.path = 10
    ORDER BY note_3.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce(first_4.value, coalesce((
    WITH sorted_6 AS (
      SELECT text_5.value
      FROM xml_node text_5 NOT INDEXED
      WHERE text_5.doc = doc_1.id AND text_5.id > first_4.id AND text_5.id <= first_4.last AND text_5.kind = 3
      ORDER BY text_5.id
      LIMIT -1 OFFSET 0)
    SELECT group_concat(sorted_6.value, '')
    FROM sorted_6), ''))
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
