-- /shop/order/buyer
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node shop_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node order_4
    WHERE order_4.doc = doc_1.id AND order_4.par = shop_3.pre AND order_4.name = 4
    OFFSET 0) order_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node buyer_5
    WHERE buyer_5.doc = doc_1.id AND buyer_5.par = order_4.pre AND buyer_5.name = 8
    OFFSET 0) buyer_5
  WHERE shop_3.doc = doc_1.id AND shop_3.par = doc_1.root AND shop_3.name = 2)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH context_4 AS (
    SELECT max(order_3.post + order_3.level) OVER (ORDER BY order_3.pre ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, order_3.pre AS id, order_3.post
    FROM xml_node order_3
    WHERE order_3.doc = doc_1.id AND order_3.name = 4
    OFFSET 0)
  SELECT count(*)
  FROM context_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_5
    WHERE price_5.doc = doc_1.id AND context_4.id < price_5.pre AND price_5.post < context_4.post AND price_5.pre <= context_4.post + doc_1.height AND price_5.name = 10
    OFFSET 0) price_5
  WHERE (context_4.id <= context_4.earlier) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH context_4 AS (
    SELECT max(part_3.post + part_3.level) OVER (ORDER BY part_3.pre ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, part_3.pre AS id, part_3.post
    FROM xml_node part_3
    WHERE part_3.doc = doc_1.id AND part_3.name = 13
    OFFSET 0)
  SELECT count(*)
  FROM context_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node part_5
    WHERE part_5.doc = doc_1.id AND context_4.id < part_5.pre AND part_5.post < context_4.post AND part_5.pre <= context_4.post + doc_1.height AND part_5.name = 13
    OFFSET 0) part_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node kind_6
    WHERE kind_6.doc = doc_1.id AND kind_6.par = part_5.pre AND kind_6.name = 14
    OFFSET 0) kind_6
  WHERE (context_4.id <= context_4.earlier) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT node_4.pre
    FROM (
      SELECT *
      FROM xml_node price_3
      WHERE price_3.doc = doc_1.id AND price_3.name = 10
      OFFSET 0) price_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_4
      WHERE node_4.doc = doc_1.id AND node_4.pre = price_3.par
      OFFSET 0) node_4
    WHERE node_4.kind = 1 AND node_4.name = 9)
  SELECT count(*)
  FROM line_set_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH context_4 AS (
    SELECT lag(price_3.pre) OVER (ORDER BY price_3.pre) AS earlier, price_3.pre AS id, price_3.post
    FROM xml_node price_3
    WHERE price_3.doc = doc_1.id AND price_3.name = 10
    OFFSET 0)
  SELECT count(*)
  FROM context_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node part_5
    WHERE part_5.doc = doc_1.id AND part_5.pre < context_4.id AND context_4.post < part_5.post AND part_5.pre >= coalesce(context_4.earlier, doc_1.root) AND part_5.name = 13
    OFFSET 0) part_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH context_4 AS (
    SELECT lag(part_3.pre) OVER (ORDER BY part_3.pre) AS earlier, part_3.pre AS id, part_3.post
    FROM xml_node part_3
    WHERE part_3.doc = doc_1.id AND part_3.name = 13
    OFFSET 0)
  SELECT count(*)
  FROM context_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node element_5
    WHERE element_5.doc = doc_1.id AND element_5.pre <= context_4.id AND context_4.post <= element_5.post AND element_5.pre >= coalesce(context_4.earlier, doc_1.root) AND element_5.kind = 1
    OFFSET 0) element_5
  WHERE (element_5.pre = context_4.earlier) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(buyer_3.post + buyer_3.level) AS bound, buyer_3.par AS parent
    FROM xml_node buyer_3
    WHERE buyer_3.doc = doc_1.id AND buyer_3.name = 8
    GROUP BY buyer_3.par)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node node_5
    WHERE node_5.doc = doc_1.id AND node_5.pre = bound_4.parent
    OFFSET 0) node_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node line_6
    WHERE line_6.doc = doc_1.id AND line_6.par = node_5.pre AND line_6.pre > bound_4.bound AND line_6.name = 9
    OFFSET 0) line_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id
    FROM xml_node note_3
    CROSS JOIN LATERAL (
      SELECT element_4.pre AS id
      FROM (
        SELECT *
        FROM xml_node element_4
        WHERE element_4.doc = doc_1.id AND element_4.par = note_3.par AND element_4.pre < note_3.pre AND element_4.kind = 1
        ORDER BY element_4.pre DESC
        LIMIT 1) element_4
      ORDER BY element_4.pre DESC
      LIMIT 1) element_5
    WHERE note_3.doc = doc_1.id AND note_3.name = 11)
  SELECT count(*)
  FROM element_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(offer_3.post + offer_3.level) AS bound
    FROM xml_node offer_3
    WHERE offer_3.doc = doc_1.id AND offer_3.name = 15)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node node_5
    WHERE node_5.doc = doc_1.id AND node_5.pre > bound_4.bound
      AND node_5.kind IN (1, 3, 7, 8)
    OFFSET 0) node_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT max(offer_3.pre) AS bound
    FROM xml_node offer_3
    WHERE offer_3.doc = doc_1.id AND offer_3.name = 15)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_5
    WHERE price_5.doc = doc_1.id AND price_5.pre < bound_4.bound AND price_5.post + price_5.level < bound_4.bound AND price_5.name = 10
    OFFSET 0) price_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/text()
-- rules: shorten-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node text_4
    WHERE text_4.doc = doc_1.id AND text_4.par = note_3.pre AND text_4.kind = 3
    OFFSET 0) text_4
  WHERE note_3.doc = doc_1.id AND note_3.name = 11)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
SELECT CAST(sum((
  WITH in_scope_7 AS (
    SELECT binding_6.uri, row_number() OVER (PARTITION BY shop_3.pre, binding_6.local_name ORDER BY node_4.pre DESC) AS depth
    FROM xml_node shop_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_4
      WHERE node_4.doc = doc_1.id AND node_4.pre <= shop_3.pre AND shop_3.post <= node_4.post
        AND node_4.kind IN (1, 9)
      OFFSET 0) node_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_xmlns xmlns_5
      WHERE xmlns_5.doc = doc_1.id AND xmlns_5.element = node_4.pre
      OFFSET 0) xmlns_5
    CROSS JOIN LATERAL (SELECT * FROM xml_name binding_6 WHERE binding_6.id = xmlns_5.name OFFSET 0) binding_6
    WHERE shop_3.doc = doc_1.id AND shop_3.par = doc_1.root AND shop_3.name = 2
    OFFSET 0)
  SELECT count(*)
  FROM in_scope_7
  WHERE in_scope_7.depth = 1 AND in_scope_7.uri <> '')) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts
-- @p1 = "b7"
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node order_3 WHERE order_3.doc = doc_1.id AND order_3.name = 4 OFFSET 0) order_3
  WHERE EXISTS (
    SELECT 1
    FROM (
      SELECT *
      FROM xml_node buyer_4
      WHERE buyer_4.doc = doc_1.id AND buyer_4.par = order_3.pre AND buyer_4.name = 8
      OFFSET 0) buyer_4
    WHERE coalesce(buyer_4.value, coalesce((
      WITH first_6 AS (
        SELECT text_5.value
        FROM (
          SELECT *
          FROM xml_node text_5
          WHERE text_5.doc = doc_1.id AND text_5.pre > buyer_4.pre AND text_5.pre <= buyer_4.post + buyer_4.level AND text_5.kind = 3
          ORDER BY text_5.pre
          OFFSET 0) text_5
        WHERE text_5.value <> ''
        ORDER BY text_5.pre
        LIMIT 4)
      SELECT string_agg(first_6.value, '')
      FROM first_6), '')) = @p1
    OFFSET 0)
    AND EXISTS (
    SELECT 1
    FROM xml_node line_7
    WHERE line_7.doc = doc_1.id AND line_7.par = order_3.pre AND line_7.name = 9
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
-- rules: shorten-steps
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.value, note_3.pre AS id, note_3.post + note_3.level AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.doc = doc_1.id AND note_3.name = 11
      ORDER BY note_3.pre
      LIMIT 1) note_3
    ORDER BY note_3.pre
    LIMIT 1)
  SELECT coalesce(first_4.value, coalesce((
    WITH sorted_6 AS (
      SELECT text_5.value
      FROM (
        SELECT *
        FROM xml_node text_5
        WHERE text_5.doc = doc_1.id AND text_5.pre > first_4.id AND text_5.pre <= first_4.last AND text_5.kind = 3
        ORDER BY text_5.pre
        OFFSET 0) text_5
      ORDER BY text_5.pre
      OFFSET 0)
    SELECT string_agg(sorted_6.value, '')
    FROM sorted_6), ''))
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
