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
  WITH context_5 AS (
    SELECT max((
      SELECT max(anc_desc_4."desc")
      FROM xml_anc_desc anc_desc_4
      WHERE anc_desc_4.doc = doc_1.id AND anc_desc_4.anc = order_3.pre)) OVER (ORDER BY order_3.pre ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, order_3.pre AS id
    FROM xml_node order_3
    WHERE order_3.doc = doc_1.id AND order_3.name = 4
    OFFSET 0)
  SELECT count(*)
  FROM context_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_anc_desc anc_desc_6
    WHERE anc_desc_6.doc = doc_1.id AND anc_desc_6.anc = context_5.id AND anc_desc_6."desc" <> context_5.id
    OFFSET 0) anc_desc_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_7
    WHERE price_7.doc = doc_1.id AND price_7.pre = anc_desc_6."desc" AND price_7.name = 10
    OFFSET 0) price_7
  WHERE (context_5.id <= context_5.earlier) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH context_5 AS (
    SELECT max((
      SELECT max(anc_desc_4."desc")
      FROM xml_anc_desc anc_desc_4
      WHERE anc_desc_4.doc = doc_1.id AND anc_desc_4.anc = part_3.pre)) OVER (ORDER BY part_3.pre ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, part_3.pre AS id
    FROM xml_node part_3
    WHERE part_3.doc = doc_1.id AND part_3.name = 13
    OFFSET 0)
  SELECT count(*)
  FROM context_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_anc_desc anc_desc_6
    WHERE anc_desc_6.doc = doc_1.id AND anc_desc_6.anc = context_5.id AND anc_desc_6."desc" <> context_5.id
    OFFSET 0) anc_desc_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node part_7
    WHERE part_7.doc = doc_1.id AND part_7.pre = anc_desc_6."desc" AND part_7.name = 13
    OFFSET 0) part_7
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node kind_8
    WHERE kind_8.doc = doc_1.id AND kind_8.par = part_7.pre AND kind_8.name = 14
    OFFSET 0) kind_8
  WHERE (context_5.id <= context_5.earlier) IS NOT TRUE)) AS bigint)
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
-- rules: shorten-steps
SELECT CAST(sum((
  WITH part_set_6 AS (
    SELECT DISTINCT part_5.pre
    FROM xml_node price_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_anc_desc anc_desc_4
      WHERE anc_desc_4.doc = doc_1.id AND anc_desc_4."desc" = price_3.pre AND anc_desc_4.anc <> price_3.pre
      OFFSET 0) anc_desc_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node part_5
      WHERE part_5.doc = doc_1.id AND part_5.pre = anc_desc_4.anc AND part_5.name = 13
      OFFSET 0) part_5
    WHERE price_3.doc = doc_1.id AND price_3.name = 10)
  SELECT count(*)
  FROM part_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.pre
    FROM xml_node part_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_anc_desc anc_desc_4
      WHERE anc_desc_4.doc = doc_1.id AND anc_desc_4."desc" = part_3.pre
      OFFSET 0) anc_desc_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_5
      WHERE element_5.doc = doc_1.id AND element_5.pre = anc_desc_4.anc AND element_5.kind = 1
      OFFSET 0) element_5
    WHERE part_3.doc = doc_1.id AND part_3.name = 13)
  SELECT count(*)
  FROM element_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, prune-contexts
SELECT CAST(sum((
  WITH bound_5 AS (
    SELECT min((
      SELECT max(anc_desc_4."desc")
      FROM xml_anc_desc anc_desc_4
      WHERE anc_desc_4.doc = doc_1.id AND anc_desc_4.anc = buyer_3.pre)) AS bound, buyer_3.par AS parent
    FROM xml_node buyer_3
    WHERE buyer_3.doc = doc_1.id AND buyer_3.name = 8
    GROUP BY buyer_3.par)
  SELECT count(*)
  FROM bound_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node node_6
    WHERE node_6.doc = doc_1.id AND node_6.pre = bound_5.parent
    OFFSET 0) node_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node line_7
    WHERE line_7.doc = doc_1.id AND line_7.par = node_6.pre AND line_7.pre > bound_5.bound AND line_7.name = 9
    OFFSET 0) line_7)) AS bigint)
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
  WITH bound_5 AS (
    SELECT min((
      SELECT max(anc_desc_4."desc")
      FROM xml_anc_desc anc_desc_4
      WHERE anc_desc_4.doc = doc_1.id AND anc_desc_4.anc = offer_3.pre)) AS bound
    FROM xml_node offer_3
    WHERE offer_3.doc = doc_1.id AND offer_3.name = 15)
  SELECT count(*)
  FROM bound_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node node_6
    WHERE node_6.doc = doc_1.id AND node_6.pre > bound_5.bound
      AND node_6.kind IN (1, 3, 7, 8)
    OFFSET 0) node_6)) AS bigint)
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
    WHERE price_5.doc = doc_1.id AND price_5.pre < bound_4.bound AND (
      SELECT max(anc_desc_6."desc")
      FROM xml_anc_desc anc_desc_6
      WHERE anc_desc_6.doc = doc_1.id AND anc_desc_6.anc = price_5.pre) < bound_4.bound AND price_5.name = 10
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
  WITH in_scope_8 AS (
    SELECT binding_7.uri, row_number() OVER (PARTITION BY shop_3.pre, binding_7.local_name ORDER BY node_5.pre DESC) AS depth
    FROM xml_node shop_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_anc_desc anc_desc_4
      WHERE anc_desc_4.doc = doc_1.id AND anc_desc_4."desc" = shop_3.pre
      OFFSET 0) anc_desc_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_5
      WHERE node_5.doc = doc_1.id AND node_5.pre = anc_desc_4.anc
        AND node_5.kind IN (1, 9)
      OFFSET 0) node_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_xmlns xmlns_6
      WHERE xmlns_6.doc = doc_1.id AND xmlns_6.element = node_5.pre
      OFFSET 0) xmlns_6
    CROSS JOIN LATERAL (SELECT * FROM xml_name binding_7 WHERE binding_7.id = xmlns_6.name OFFSET 0) binding_7
    WHERE shop_3.doc = doc_1.id AND shop_3.par = doc_1.root AND shop_3.name = 2
    OFFSET 0)
  SELECT count(*)
  FROM in_scope_8
  WHERE in_scope_8.depth = 1 AND in_scope_8.uri <> '')) AS bigint)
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
      WITH first_7 AS (
        SELECT text_5.value
        FROM (
          SELECT *
          FROM xml_node text_5
          WHERE text_5.doc = doc_1.id AND text_5.pre > buyer_4.pre
            AND text_5.pre <= (
            SELECT max(anc_desc_6."desc")
            FROM xml_anc_desc anc_desc_6
            WHERE anc_desc_6.doc = doc_1.id AND anc_desc_6.anc = buyer_4.pre) AND text_5.kind = 3
          ORDER BY text_5.pre
          OFFSET 0) text_5
        WHERE text_5.value <> ''
        ORDER BY text_5.pre
        LIMIT 4)
      SELECT string_agg(first_7.value, '')
      FROM first_7), '')) = @p1
    OFFSET 0)
    AND EXISTS (
    SELECT 1
    FROM xml_node line_8
    WHERE line_8.doc = doc_1.id AND line_8.par = order_3.pre AND line_8.name = 9
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
-- rules: shorten-steps
SELECT doc_1.name AS document, coalesce((
  WITH first_4 AS (
    SELECT note_3.value, note_3.pre AS id, (
      SELECT max(anc_desc_6."desc")
      FROM xml_anc_desc anc_desc_6
      WHERE anc_desc_6.doc = doc_1.id AND anc_desc_6.anc = note_3.pre) AS last
    FROM (
      SELECT *
      FROM xml_node note_3
      WHERE note_3.doc = doc_1.id AND note_3.name = 11
      ORDER BY note_3.pre
      LIMIT 1) note_3
    ORDER BY note_3.pre
    LIMIT 1)
  SELECT coalesce(first_4.value, coalesce((
    WITH sorted_7 AS (
      SELECT text_5.value
      FROM (
        SELECT *
        FROM xml_node text_5
        WHERE text_5.doc = doc_1.id AND text_5.pre > first_4.id AND text_5.pre <= first_4.last AND text_5.kind = 3
        ORDER BY text_5.pre
        OFFSET 0) text_5
      ORDER BY text_5.pre
      OFFSET 0)
    SELECT string_agg(sorted_7.value, '')
    FROM sorted_7), ''))
  FROM first_4), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
