-- /shop/order/buyer
-- rules: match-paths, span-documents
SELECT nullif(count(*), 0)
FROM xml_node buyer_3 INDEXED BY xml_node_path
WHERE buyer_3.path = 7 AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- //order//price
-- rules: shorten-steps, match-paths, span-documents
SELECT nullif(count(*), 0)
FROM xml_node price_3 INDEXED BY xml_node_path
WHERE price_3.path = 9 AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- //part//part/@kind
-- rules: shorten-steps, match-paths, span-documents
SELECT nullif(count(*), 0)
FROM xml_node kind_3 INDEXED BY xml_node_path
WHERE kind_3.path = 15 AND (SELECT store_4.generation FROM xml_store store_4) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths, span-documents
WITH line_set_5 AS (
  SELECT DISTINCT price_3.id - price_3.up AS id
  FROM xml_node price_3 INDEXED BY xml_node_path
  WHERE price_3.path = 9)
SELECT nullif(count(*), 0)
FROM line_set_5
WHERE (SELECT store_6.generation FROM xml_store store_6) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, span-documents, skip-steps
SELECT nullif(count(*), 0)
FROM xml_node part_3 INDEXED BY xml_node_path
WHERE part_3.path IN (12, 14, 16)
  AND EXISTS (
  SELECT 1
  FROM xml_node price_4 INDEXED BY xml_node_path
  WHERE price_4.path = 17 AND price_4.id > part_3.id AND price_4.id <= part_3.id + part_3.size
  LIMIT 1) AND (SELECT store_5.generation FROM xml_store store_5) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, span-documents, skip-steps
SELECT nullif(count(*), 0)
FROM xml_node element_3 INDEXED BY xml_node_path
WHERE element_3.path IN (1, 12, 14, 16)
  AND EXISTS (
  SELECT 1
  FROM xml_node part_4 INDEXED BY xml_node_path
  WHERE part_4.path IN (12, 14, 16) AND part_4.id >= element_3.id AND part_4.id <= element_3.id + element_3.size
  LIMIT 1) AND (SELECT store_5.generation FROM xml_store store_5) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, span-documents, prune-contexts
WITH bound_4 AS (
  SELECT min(buyer_3.id + buyer_3.size) AS bound, buyer_3.id - buyer_3.up AS parent
  FROM xml_node buyer_3 INDEXED BY xml_node_path
  WHERE buyer_3.path = 7
  GROUP BY buyer_3.id - buyer_3.up)
SELECT nullif(count(*), 0)
FROM bound_4
CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.id = bound_4.parent
CROSS JOIN xml_node line_6 INDEXED BY xml_node_path ON line_6.path = 8 AND line_6.id > bound_4.bound AND line_6.id <= element_5.id + element_5.size
WHERE (SELECT store_7.generation FROM xml_store store_7) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position, match-paths, span-documents, skip-steps
WITH element_set_6 AS (
  SELECT DISTINCT element_5.id
  FROM xml_node note_3 INDEXED BY xml_node_path
  CROSS JOIN xml_node element_5 NOT INDEXED ON element_5.id = (
    SELECT element_4.id
    FROM xml_node element_4 INDEXED BY xml_node_path
    WHERE element_4.path IN (10, 8, 7) AND element_4.id > note_3.id - note_3.up AND element_4.id < note_3.id
    ORDER BY element_4.id DESC
    LIMIT 1)
  WHERE note_3.path = 10)
SELECT nullif(count(*), 0)
FROM element_set_6
WHERE (SELECT store_7.generation FROM xml_store store_7) = 1;

-- //offer/following::node()
-- rules: shorten-steps, match-paths, span-documents, prune-contexts
WITH bound_5 AS (
  SELECT min(offer_3.id + offer_3.size) AS bound, (
    SELECT owner_8.last
    FROM xml_document owner_8
    WHERE owner_8.root <= offer_3.id
    ORDER BY owner_8.root DESC
    LIMIT 1) AS doc_last
  FROM xml_node offer_3 INDEXED BY xml_node_path
  WHERE offer_3.path = 18
  GROUP BY (
    SELECT owner_4.id
    FROM xml_document owner_4
    WHERE owner_4.root <= offer_3.id
    ORDER BY owner_4.root DESC
    LIMIT 1))
SELECT nullif(count(*), 0)
FROM bound_5
CROSS JOIN xml_node row_7 NOT INDEXED ON row_7.id >= (
  SELECT last_6.id
  FROM xml_node last_6 NOT INDEXED
  WHERE last_6.kind <> 2 AND last_6.id <= bound_5.bound
  ORDER BY last_6.id DESC
  LIMIT 1) AND row_7.id <= bound_5.doc_last
CROSS JOIN (VALUES (0), (1), (2)) part_9
WHERE CASE part_9.column1 WHEN 0 THEN row_7.lead IS NOT NULL WHEN 1 THEN row_7.kind IN (1, 3, 7, 8) ELSE row_7.kind = 1 AND row_7.value <> '' END AND CASE part_9.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END > bound_5.bound AND (SELECT store_10.generation FROM xml_store store_10) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, span-documents, prune-contexts
WITH bound_5 AS (
  SELECT max(offer_3.id) AS bound, (
    SELECT owner_7.root
    FROM xml_document owner_7
    WHERE owner_7.root <= offer_3.id
    ORDER BY owner_7.root DESC
    LIMIT 1) AS doc_root
  FROM xml_node offer_3 INDEXED BY xml_node_path
  WHERE offer_3.path = 18
  GROUP BY (
    SELECT owner_4.id
    FROM xml_document owner_4
    WHERE owner_4.root <= offer_3.id
    ORDER BY owner_4.root DESC
    LIMIT 1))
SELECT nullif(count(*), 0)
FROM bound_5
CROSS JOIN xml_node price_6 INDEXED BY xml_node_path ON price_6.path IN (9, 17, 19) AND price_6.id + price_6.size < bound_5.bound AND price_6.id >= bound_5.doc_root AND price_6.id < bound_5.bound
WHERE (SELECT store_8.generation FROM xml_store store_8) = 1;

-- //note/text()
-- rules: shorten-steps, match-paths, span-documents
SELECT nullif(count(*), 0)
FROM xml_node note_3 INDEXED BY xml_node_path
CROSS JOIN xml_node row_4 NOT INDEXED ON row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
CROSS JOIN (VALUES (0), (1), (2)) part_5
WHERE note_3.path = 10
  AND CASE part_5.column1 WHEN 0 THEN row_4.lead IS NOT NULL WHEN 1 THEN row_4.kind = 3 ELSE row_4.kind = 1 AND row_4.value <> '' END AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END > note_3.id AND CASE part_5.column1 WHEN 0 THEN row_4.id - 1 WHEN 1 THEN row_4.id ELSE row_4.id + row_4.size END <= note_3.id + note_3.size AND CASE part_5.column1 WHEN 0 THEN row_4.id - row_4.up WHEN 1 THEN row_4.id - row_4.up ELSE row_4.id END = note_3.id AND (SELECT store_6.generation FROM xml_store store_6) = 1;

-- /shop/namespace::*
-- rules: match-paths, span-documents
WITH in_scope_10 AS (
  SELECT binding_8.uri, row_number() OVER (PARTITION BY (
    SELECT owner_9.id
    FROM xml_document owner_9
    WHERE owner_9.root <= shop_3.id
    ORDER BY owner_9.root DESC
    LIMIT 1), shop_3.id, binding_8.local_name ORDER BY node_4.id DESC) AS depth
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
  CROSS JOIN xml_xmlns xmlns_7 ON xmlns_7.doc = (
    SELECT owner_9.id
    FROM xml_document owner_9
    WHERE owner_9.root <= shop_3.id
    ORDER BY owner_9.root DESC
    LIMIT 1) AND xmlns_7.element = node_4.id
  CROSS JOIN xml_name binding_8 ON binding_8.id = xmlns_7.name
  WHERE shop_3.path = 1
  LIMIT -1 OFFSET 0)
SELECT nullif(count(*), 0)
FROM in_scope_10
WHERE in_scope_10.depth = 1 AND in_scope_10.uri <> '' AND (SELECT store_11.generation FROM xml_store store_11) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, start-from-value, start-from-branch, choose-joins, span-documents
-- @p1 = "b7"
WITH order_set_5 AS (
  SELECT DISTINCT buyer_3.id - buyer_3.up AS id, order_4.id + order_4.size AS last
  FROM xml_node buyer_3 INDEXED BY xml_node_value
  CROSS JOIN xml_node order_4 INDEXED BY xml_node_path ON order_4.path = 3 AND order_4.id = buyer_3.id - buyer_3.up
  WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
    AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1)
SELECT nullif(count(*), 0)
FROM order_set_5
WHERE EXISTS (
  SELECT 1
  FROM xml_node line_6 INDEXED BY xml_node_path
  WHERE line_6.path = 8 AND line_6.id > order_set_5.id AND line_6.id <= order_set_5.last
  LIMIT 1) AND (SELECT store_7.generation FROM xml_store store_7) = 1;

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
