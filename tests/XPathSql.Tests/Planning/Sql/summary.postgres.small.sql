-- /shop/order/buyer
-- rules: match-paths, span-documents
SELECT nullif(count(*), 0)
FROM (SELECT * FROM xml_node buyer_3 WHERE buyer_3.path = 7 OFFSET 0) buyer_3
WHERE (SELECT store_5.generation FROM xml_store store_5) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_4 WHERE shown_4.id = buyer_3.doc OFFSET 0));

-- //order//price
-- rules: shorten-steps, match-paths, span-documents
SELECT nullif(count(*), 0)
FROM (SELECT * FROM xml_node price_3 WHERE price_3.path = 9 OFFSET 0) price_3
WHERE (SELECT store_5.generation FROM xml_store store_5) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_4 WHERE shown_4.id = price_3.doc OFFSET 0));

-- //part//part/@kind
-- rules: shorten-steps, match-paths, span-documents
SELECT nullif(count(*), 0)
FROM (SELECT * FROM xml_node kind_3 WHERE kind_3.path = 15 OFFSET 0) kind_3
WHERE (SELECT store_5.generation FROM xml_store store_5) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_4 WHERE shown_4.id = kind_3.doc OFFSET 0));

-- //price/parent::line
-- rules: shorten-steps, match-paths, span-documents
WITH line_set_5 AS (
  SELECT DISTINCT price_3.doc, price_3.id - price_3.up AS id
  FROM xml_node price_3
  WHERE price_3.path = 9)
SELECT nullif(count(*), 0)
FROM line_set_5
WHERE (SELECT store_7.generation FROM xml_store store_7) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_6 WHERE shown_6.id = line_set_5.doc OFFSET 0));

-- //price/ancestor::part
-- rules: shorten-steps, match-paths, merge-join, choose-joins, span-documents
WITH merged_5 AS (
  SELECT part_3.id, 1 AS side, NULL::bigint AS reach, part_3.doc AS doc_id, part_3.id + part_3.size AS last
  FROM xml_node part_3
  WHERE part_3.path IN (12, 14, 16)
  UNION ALL SELECT price_4.id, 0 AS side, price_4.id AS reach, price_4.doc AS doc_id, NULL::bigint AS last
  FROM xml_node price_4
  WHERE price_4.path = 17), joined_6 AS (
  SELECT min(merged_5.reach) OVER (PARTITION BY merged_5.doc_id ORDER BY merged_5.id DESC, merged_5.side DESC ROWS UNBOUNDED PRECEDING) AS partner, merged_5.last, merged_5.side, merged_5.doc_id
  FROM merged_5
  OFFSET 0)
SELECT nullif(count(*), 0)
FROM joined_6
WHERE joined_6.side = 1 AND joined_6.partner <= joined_6.last AND (SELECT store_8.generation FROM xml_store store_8) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_7 WHERE shown_7.id = joined_6.doc_id OFFSET 0));

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths, merge-join, choose-joins, span-documents
WITH merged_5 AS (
  SELECT element_3.id, 1 AS side, NULL::bigint AS reach, element_3.doc AS doc_id, element_3.id + element_3.size AS last
  FROM xml_node element_3
  WHERE element_3.path IN (1, 12, 14, 16)
  UNION ALL SELECT part_4.id, 0 AS side, part_4.id AS reach, part_4.doc AS doc_id, NULL::bigint AS last
  FROM xml_node part_4
  WHERE part_4.path IN (12, 14, 16)), joined_6 AS (
  SELECT min(merged_5.reach) OVER (PARTITION BY merged_5.doc_id ORDER BY merged_5.id DESC, merged_5.side ROWS UNBOUNDED PRECEDING) AS partner, merged_5.last, merged_5.side, merged_5.doc_id
  FROM merged_5
  OFFSET 0)
SELECT nullif(count(*), 0)
FROM joined_6
WHERE joined_6.side = 1 AND joined_6.partner <= joined_6.last AND (SELECT store_8.generation FROM xml_store store_8) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_7 WHERE shown_7.id = joined_6.doc_id OFFSET 0));

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, span-documents, prune-contexts
WITH bound_4 AS (
  SELECT min(buyer_3.id + buyer_3.size) AS bound, buyer_3.id - buyer_3.up AS parent, buyer_3.doc AS doc_id
  FROM xml_node buyer_3
  WHERE buyer_3.path = 7
  GROUP BY buyer_3.doc, buyer_3.id - buyer_3.up)
SELECT nullif(count(*), 0)
FROM bound_4
CROSS JOIN LATERAL (
  SELECT *
  FROM xml_node element_5
  WHERE element_5.doc = bound_4.doc_id AND element_5.id = bound_4.parent
  OFFSET 0) element_5
CROSS JOIN LATERAL (
  SELECT *
  FROM xml_node line_6
  WHERE line_6.path = 8 AND line_6.doc = bound_4.doc_id AND line_6.id > bound_4.bound AND line_6.id <= element_5.id + element_5.size
  OFFSET 0) line_6
WHERE (SELECT store_8.generation FROM xml_store store_8) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_7 WHERE shown_7.id = bound_4.doc_id OFFSET 0));

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position, match-paths, span-documents, skip-steps
WITH element_set_7 AS (
  SELECT DISTINCT note_3.doc, element_6.id
  FROM xml_node note_3
  CROSS JOIN LATERAL (
    SELECT element_5.id
    FROM (VALUES (10), (8), (7)) path_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_5
      WHERE element_5.path = path_4.column1 AND element_5.doc = note_3.doc AND element_5.id > note_3.id - note_3.up AND element_5.id < note_3.id
      ORDER BY element_5.id DESC
      LIMIT 1) element_5
    ORDER BY element_5.id DESC
    LIMIT 1) element_6
  WHERE note_3.path = 10)
SELECT nullif(count(*), 0)
FROM element_set_7
WHERE (SELECT store_9.generation FROM xml_store store_9) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_8 WHERE shown_8.id = element_set_7.doc OFFSET 0));

-- //offer/following::node()
-- rules: shorten-steps, match-paths, span-documents, prune-contexts
WITH bound_4 AS (
  SELECT min(offer_3.id + offer_3.size) AS bound, offer_3.doc AS doc_id
  FROM xml_node offer_3
  WHERE offer_3.path = 18
  GROUP BY offer_3.doc)
SELECT nullif(count(*), 0)
FROM bound_4
CROSS JOIN LATERAL (
  SELECT *
  FROM xml_node row_6
  WHERE row_6.doc = bound_4.doc_id
    AND row_6.id >= (
    SELECT last_5.id
    FROM xml_node last_5
    WHERE last_5.kind <> 2 AND last_5.doc = bound_4.doc_id AND last_5.id <= bound_4.bound
    ORDER BY last_5.id DESC
    LIMIT 1)
  OFFSET 0) row_6
CROSS JOIN (VALUES (0), (1), (2)) part_7
WHERE CASE part_7.column1 WHEN 0 THEN row_6.lead IS NOT NULL WHEN 1 THEN row_6.kind IN (1, 3, 7, 8) ELSE row_6.kind = 1 AND row_6.value <> '' END AND CASE part_7.column1 WHEN 0 THEN row_6.id - 1 WHEN 1 THEN row_6.id ELSE row_6.id + row_6.size END > bound_4.bound AND (SELECT store_9.generation FROM xml_store store_9) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_8 WHERE shown_8.id = bound_4.doc_id OFFSET 0));

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, span-documents, prune-contexts
WITH bound_4 AS (
  SELECT max(offer_3.id) AS bound, offer_3.doc AS doc_id
  FROM xml_node offer_3
  WHERE offer_3.path = 18
  GROUP BY offer_3.doc)
SELECT nullif(count(*), 0)
FROM bound_4
CROSS JOIN LATERAL (
  SELECT *
  FROM xml_node price_5
  WHERE price_5.path IN (9, 17, 19) AND price_5.id + price_5.size < bound_4.bound AND price_5.doc = bound_4.doc_id AND price_5.id < bound_4.bound
  OFFSET 0) price_5
WHERE (SELECT store_7.generation FROM xml_store store_7) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_6 WHERE shown_6.id = bound_4.doc_id OFFSET 0));

-- //note/text()
-- rules: shorten-steps, match-paths, span-documents
SELECT nullif(count(*), 0)
FROM (SELECT * FROM xml_node note_3 WHERE note_3.path = 10 OFFSET 0) note_3
CROSS JOIN LATERAL (
  SELECT *
  FROM xml_node row_4
  WHERE row_4.doc = note_3.doc AND row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
  OFFSET 0) row_4
CROSS JOIN (VALUES (0), (1), (2)) part_5
WHERE CASE part_5.column1 WHEN 0 THEN row_4.lead IS NOT NULL WHEN 1 THEN row_4.kind = 3 ELSE row_4.kind = 1 AND row_4.value <> '' END AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END > note_3.id AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END <= note_3.id + note_3.size AND CASE part_5.column1 WHEN 0 THEN row_4.id - row_4.up WHEN 1 THEN row_4.id - row_4.up ELSE row_4.id END = note_3.id AND (SELECT store_7.generation FROM xml_store store_7) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_6 WHERE shown_6.id = note_3.doc OFFSET 0));

-- /shop/namespace::*
-- rules: match-paths, span-documents
WITH in_scope_8 AS (
  SELECT binding_7.uri, row_number() OVER (PARTITION BY shop_3.doc, shop_3.id, binding_7.local_name ORDER BY node_5.id DESC) AS depth, shop_3.doc AS doc_id
  FROM xml_node shop_3
  CROSS JOIN (VALUES (1), (0)) path_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node node_5
    WHERE node_5.path = path_4.column1 AND node_5.doc = shop_3.doc AND node_5.id <= shop_3.id
    ORDER BY node_5.id DESC
    LIMIT 1) node_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_xmlns xmlns_6
    WHERE xmlns_6.doc = shop_3.doc AND xmlns_6.element = node_5.id
    OFFSET 0) xmlns_6
  CROSS JOIN LATERAL (SELECT * FROM xml_name binding_7 WHERE binding_7.id = xmlns_6.name OFFSET 0) binding_7
  WHERE shop_3.path = 1
  OFFSET 0)
SELECT nullif(count(*), 0)
FROM in_scope_8
WHERE in_scope_8.depth = 1 AND in_scope_8.uri <> '' AND (SELECT store_10.generation FROM xml_store store_10) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_9 WHERE shown_9.id = in_scope_8.doc_id OFFSET 0));

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, start-from-value, start-from-branch, choose-joins, span-documents
-- @p1 = "b7"
WITH order_set_5 AS (
  SELECT DISTINCT buyer_3.doc, buyer_3.id - buyer_3.up AS id, order_4.id + order_4.size AS last
  FROM xml_node buyer_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node order_4
    WHERE order_4.doc = buyer_3.doc AND order_4.path = 3 AND order_4.id = buyer_3.id - buyer_3.up
    OFFSET 0) order_4
  WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
    AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1)
SELECT nullif(count(*), 0)
FROM order_set_5
WHERE EXISTS (
  SELECT 1
  FROM xml_node line_6
  WHERE line_6.path = 8 AND line_6.doc = order_set_5.doc AND line_6.id > order_set_5.id AND line_6.id <= order_set_5.last
  OFFSET 0) AND (SELECT store_8.generation FROM xml_store store_8) = 1
  AND ((SELECT row_security_active('xml_document') IS NOT TRUE)
  OR EXISTS (SELECT 1 FROM xml_document shown_7 WHERE shown_7.id = order_set_5.doc OFFSET 0));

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
