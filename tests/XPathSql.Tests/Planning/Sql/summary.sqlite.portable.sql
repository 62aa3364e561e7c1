-- /shop/order/buyer
-- @p1 = "order"
-- @p2 = "buyer"
-- @p3 = "shop"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_path path_2
  CROSS JOIN xml_node shop_4 INDEXED BY xml_node_path ON shop_4.path = path_2.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
  CROSS JOIN xml_path path_5 ON path_5.parent = shop_4.path
    AND path_5.name IN (
    SELECT name_6.id
    FROM xml_name name_6
    WHERE name_6.local_name = @p1 AND name_6.uri = '' AND name_6.kind = 1)
  CROSS JOIN xml_node order_7 INDEXED BY xml_node_path ON order_7.path = path_5.id AND order_7.id > shop_4.id AND order_7.id <= shop_4.id + shop_4.size
  CROSS JOIN xml_path path_8 ON path_8.parent = order_7.path
    AND path_8.name IN (
    SELECT name_9.id
    FROM xml_name name_9
    WHERE name_9.local_name = @p2 AND name_9.uri = '' AND name_9.kind = 1)
  CROSS JOIN xml_node buyer_10 INDEXED BY xml_node_path ON buyer_10.path = path_8.id AND buyer_10.id > order_7.id AND buyer_10.id <= order_7.id + order_7.size
  WHERE path_2.parent = 0
    AND path_2.name IN (
    SELECT name_3.id
    FROM xml_name name_3
    WHERE name_3.local_name = @p3 AND name_3.uri = '' AND name_3.kind = 1))) AS INTEGER)
FROM xml_document doc_1;

-- //order//price
-- rules: shorten-steps, prune-contexts
-- @p1 = "order"
-- @p2 = "price"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT max(order_9.id + order_9.size) OVER (ORDER BY order_9.id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, order_9.id, order_9.id + order_9.size AS last
    FROM xml_node order_9 NOT INDEXED
    WHERE order_9.id IN (
      SELECT order_2.id
      FROM xml_node order_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND order_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND order_2.path IS NOT NULL AND order_2.id >= doc_1.root AND order_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last)
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN xml_node price_11 NOT INDEXED ON (price_11.path IN (
    SELECT path_13.id
    FROM xml_name name_12
    CROSS JOIN xml_path path_13 ON path_13.name = name_12.id
    WHERE name_12.local_name = @p2 AND name_12.uri = '' AND name_12.kind = 1)) IS TRUE AND price_11.id > context_10.id AND price_11.id <= context_10.last
  WHERE (context_10.id <= context_10.earlier) IS NOT TRUE)) AS INTEGER)
FROM xml_document doc_1;

-- //part//part/@kind
-- rules: shorten-steps, prune-contexts
-- @p1 = "part"
-- @p2 = "kind"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT max(part_9.id + part_9.size) OVER (ORDER BY part_9.id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, part_9.id, part_9.id + part_9.size AS last
    FROM xml_node part_9 NOT INDEXED
    WHERE part_9.id IN (
      SELECT part_2.id
      FROM xml_node part_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND part_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND part_2.path IS NOT NULL AND part_2.id >= doc_1.root AND part_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last)
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN xml_node part_11 NOT INDEXED ON (part_11.path IN (
    SELECT path_13.id
    FROM xml_name name_12
    CROSS JOIN xml_path path_13 ON path_13.name = name_12.id
    WHERE name_12.local_name = @p1 AND name_12.uri = '' AND name_12.kind = 1)) IS TRUE AND part_11.id > context_10.id AND part_11.id <= context_10.last
  CROSS JOIN xml_path path_14 ON path_14.parent = part_11.path
    AND path_14.name IN (
    SELECT name_15.id
    FROM xml_name name_15
    WHERE name_15.local_name = @p2 AND name_15.uri = '' AND name_15.kind = 2)
  CROSS JOIN xml_node kind_16 INDEXED BY xml_node_path ON kind_16.path = path_14.id AND kind_16.id > part_11.id AND kind_16.id <= part_11.id + part_11.size
  WHERE (context_10.id <= context_10.earlier) IS NOT TRUE)) AS INTEGER)
FROM xml_document doc_1;

-- //price/parent::line
-- rules: shorten-steps
-- @p1 = "price"
-- @p2 = "line"
SELECT CAST(sum((
  WITH line_set_13 AS (
    SELECT DISTINCT node_10.id
    FROM xml_node price_9 NOT INDEXED
    CROSS JOIN xml_node node_10 NOT INDEXED ON node_10.id = price_9.id - price_9.up
    WHERE price_9.id IN (
      SELECT price_2.id
      FROM xml_node price_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND price_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND price_2.path IS NOT NULL AND price_2.id >= doc_1.root AND price_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last) AND node_10.kind = 1 AND (node_10.path IN (
      SELECT path_12.id
      FROM xml_name name_11
      CROSS JOIN xml_path path_12 ON path_12.name = name_11.id
      WHERE name_11.local_name = @p2 AND name_11.uri = '' AND name_11.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM line_set_13)) AS INTEGER)
FROM xml_document doc_1;

-- //price/ancestor::part
-- rules: shorten-steps, prune-contexts
-- @p1 = "price"
-- @p2 = "part"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT lag(price_9.id) OVER (ORDER BY price_9.id) AS earlier, price_9.id - price_9.up AS parent
    FROM xml_node price_9 NOT INDEXED
    WHERE price_9.id IN (
      SELECT price_2.id
      FROM xml_node price_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND price_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND price_2.path IS NOT NULL AND price_2.id >= doc_1.root AND price_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last)
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN xml_node part_14 NOT INDEXED ON part_14.id IN (
    WITH RECURSIVE climb_11 AS (
      SELECT context_10.parent AS id
      WHERE context_10.parent >= coalesce(context_10.earlier, doc_1.root)
      UNION ALL SELECT step_13.id - step_13.up
      FROM climb_11 reached_12
      CROSS JOIN xml_node step_13 NOT INDEXED ON step_13.id = reached_12.id
      WHERE step_13.id - step_13.up >= coalesce(context_10.earlier, doc_1.root))
    SELECT climb_11.id
    FROM climb_11)
  WHERE (part_14.path IN (
    SELECT path_16.id
    FROM xml_name name_15
    CROSS JOIN xml_path path_16 ON path_16.name = name_15.id
    WHERE name_15.local_name = @p2 AND name_15.uri = '' AND name_15.kind = 1)) IS TRUE)) AS INTEGER)
FROM xml_document doc_1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, prune-contexts
-- @p1 = "part"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT lag(part_9.id) OVER (ORDER BY part_9.id) AS earlier, part_9.id
    FROM xml_node part_9 NOT INDEXED
    WHERE part_9.id IN (
      SELECT part_2.id
      FROM xml_node part_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND part_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND part_2.path IS NOT NULL AND part_2.id >= doc_1.root AND part_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last)
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN xml_node element_14 NOT INDEXED ON element_14.id IN (
    WITH RECURSIVE climb_11 AS (
      SELECT context_10.id
      WHERE context_10.id >= coalesce(context_10.earlier, doc_1.root)
      UNION ALL SELECT step_13.id - step_13.up
      FROM climb_11 reached_12
      CROSS JOIN xml_node step_13 NOT INDEXED ON step_13.id = reached_12.id
      WHERE step_13.id - step_13.up >= coalesce(context_10.earlier, doc_1.root))
    SELECT climb_11.id
    FROM climb_11)
  WHERE element_14.kind = 1 AND (element_14.id = context_10.earlier) IS NOT TRUE)) AS INTEGER)
FROM xml_document doc_1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, prune-contexts
-- @p1 = "buyer"
-- @p2 = "line"
SELECT CAST(sum((
  WITH bound_10 AS (
    SELECT min(buyer_9.id + buyer_9.size) AS bound, buyer_9.id - buyer_9.up AS parent
    FROM xml_node buyer_9 NOT INDEXED
    WHERE buyer_9.id IN (
      SELECT buyer_2.id
      FROM xml_node buyer_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND buyer_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND buyer_2.path IS NOT NULL AND buyer_2.id >= doc_1.root AND buyer_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last)
    GROUP BY buyer_9.id - buyer_9.up)
  SELECT count(*)
  FROM bound_10
  CROSS JOIN xml_node node_11 NOT INDEXED ON node_11.id = bound_10.parent
  CROSS JOIN xml_path path_12 ON path_12.parent = node_11.path
    AND path_12.name IN (
    SELECT name_13.id
    FROM xml_name name_13
    WHERE name_13.local_name = @p2 AND name_13.uri = '' AND name_13.kind = 1)
  CROSS JOIN xml_node line_14 INDEXED BY xml_node_path ON line_14.path = path_12.id AND line_14.id > bound_10.bound AND line_14.id <= node_11.id + node_11.size)) AS INTEGER)
FROM xml_document doc_1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position
-- @p1 = "note"
SELECT CAST(sum((
  WITH element_set_12 AS (
    SELECT DISTINCT element_11.id
    FROM xml_node note_9 NOT INDEXED
    CROSS JOIN xml_node element_11 NOT INDEXED ON element_11.id = (
      SELECT element_10.id
      FROM xml_node element_10 NOT INDEXED
      WHERE element_10.kind = 1 AND element_10.id > note_9.id - note_9.up AND element_10.id < note_9.id AND element_10.id - element_10.up = note_9.id - note_9.up
      ORDER BY element_10.id DESC
      LIMIT 1)
    WHERE note_9.id IN (
      SELECT note_2.id
      FROM xml_node note_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND note_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND note_2.path IS NOT NULL AND note_2.id >= doc_1.root AND note_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last))
  SELECT count(*)
  FROM element_set_12)) AS INTEGER)
FROM xml_document doc_1;

-- //offer/following::node()
-- rules: shorten-steps, prune-contexts
-- @p1 = "offer"
SELECT CAST(sum((
  WITH bound_10 AS (
    SELECT min(offer_9.id + offer_9.size) AS bound
    FROM xml_node offer_9 NOT INDEXED
    WHERE offer_9.id IN (
      SELECT offer_2.id
      FROM xml_node offer_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND offer_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND offer_2.path IS NOT NULL AND offer_2.id >= doc_1.root AND offer_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last))
  SELECT count(*)
  FROM bound_10
  CROSS JOIN xml_node row_12 NOT INDEXED ON row_12.id >= (
    SELECT last_11.id
    FROM xml_node last_11 NOT INDEXED
    WHERE last_11.kind <> 2 AND last_11.id <= bound_10.bound
    ORDER BY last_11.id DESC
    LIMIT 1) AND row_12.id <= doc_1.last
  CROSS JOIN (VALUES (0), (1), (2)) part_13
  WHERE CASE part_13.column1 WHEN 0 THEN row_12.lead IS NOT NULL WHEN 1 THEN row_12.kind IN (1, 3, 7, 8) ELSE row_12.kind = 1 AND row_12.value <> '' END AND CASE part_13.column1 WHEN 0 THEN row_12.id - 1 WHEN 1 THEN row_12.id ELSE row_12.id + row_12.size END > bound_10.bound)) AS INTEGER)
FROM xml_document doc_1;

-- //offer/preceding::price
-- rules: shorten-steps, prune-contexts
-- @p1 = "offer"
-- @p2 = "price"
SELECT CAST(sum((
  WITH bound_10 AS (
    SELECT max(offer_9.id) AS bound
    FROM xml_node offer_9 NOT INDEXED
    WHERE offer_9.id IN (
      SELECT offer_2.id
      FROM xml_node offer_2 INDEXED BY xml_node_path
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
        AND offer_2.path IN (
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
        WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND offer_2.path IS NOT NULL AND offer_2.id >= doc_1.root AND offer_2.id <= doc_1.last
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6 NOT INDEXED
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
        WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last))
  SELECT count(*)
  FROM bound_10
  CROSS JOIN xml_path path_11 ON path_11.name IN (
    SELECT name_12.id
    FROM xml_name name_12
    WHERE name_12.local_name = @p2 AND name_12.uri = '' AND name_12.kind = 1)
  CROSS JOIN xml_node price_13 INDEXED BY xml_node_path ON price_13.path = path_11.id AND price_13.id + price_13.size < bound_10.bound AND price_13.id >= doc_1.root AND price_13.id < bound_10.bound)) AS INTEGER)
FROM xml_document doc_1;

-- //note/text()
-- rules: shorten-steps
-- @p1 = "note"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node note_9 NOT INDEXED
  CROSS JOIN xml_node holder_14 NOT INDEXED ON holder_14.id IN (
    SELECT node_13.id
    FROM xml_path path_11
    CROSS JOIN xml_name name_12 ON name_12.id = path_11.name
      AND name_12.kind IN (1, 7, 8)
    CROSS JOIN xml_node node_13 INDEXED BY xml_node_path ON node_13.path = path_11.id AND node_13.id > note_9.id AND node_13.id <= note_9.id + note_9.size
    WHERE path_11.parent = note_9.path
    UNION ALL SELECT note_9.id
    UNION ALL SELECT note_9.id + note_9.size)
  CROSS JOIN (VALUES (0), (1), (2)) part_15
  WHERE note_9.id IN (
    SELECT note_2.id
    FROM xml_node note_2 INDEXED BY xml_node_path
    WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)
      AND note_2.path IN (
      SELECT path_4.id
      FROM xml_name name_3
      CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
      WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND note_2.path IS NOT NULL AND note_2.id >= doc_1.root AND note_2.id <= doc_1.last
    UNION ALL SELECT scanned_6.id
    FROM xml_node scanned_6 NOT INDEXED
    WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (scanned_6.path IN (
      SELECT path_8.id
      FROM xml_name name_7
      CROSS JOIN xml_path path_8 ON path_8.name = name_7.id
      WHERE name_7.local_name = @p1 AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.id >= doc_1.root AND scanned_6.id <= doc_1.last)
    AND CASE part_15.column1 WHEN 0 THEN holder_14.lead IS NOT NULL WHEN 1 THEN holder_14.kind = 3 ELSE holder_14.kind = 1 AND holder_14.value <> '' END AND CASE part_15.column1 WHEN 0 THEN holder_14.id - 1 WHEN 1 THEN holder_14.id ELSE holder_14.id + holder_14.size END > note_9.id AND CASE part_15.column1 WHEN 0 THEN holder_14.id - 1 WHEN 1 THEN holder_14.id ELSE holder_14.id + holder_14.size END <= note_9.id + note_9.size AND CASE part_15.column1 WHEN 0 THEN holder_14.id - holder_14.up WHEN 1 THEN holder_14.id - holder_14.up ELSE holder_14.id END = note_9.id)) AS INTEGER)
FROM xml_document doc_1;

-- /shop/namespace::*
-- @p1 = "shop"
SELECT CAST(sum((
  WITH in_scope_11 AS (
    SELECT binding_10.uri, row_number() OVER (PARTITION BY shop_4.id, binding_10.local_name ORDER BY node_8.id DESC) AS depth
    FROM xml_path path_2
    CROSS JOIN xml_node shop_4 INDEXED BY xml_node_path ON shop_4.path = path_2.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
    CROSS JOIN xml_node node_8 NOT INDEXED ON node_8.id IN (
      WITH RECURSIVE climb_5 AS (
        SELECT shop_4.id
        WHERE shop_4.id >= doc_1.root
        UNION ALL SELECT step_7.id - step_7.up
        FROM climb_5 reached_6
        CROSS JOIN xml_node step_7 NOT INDEXED ON step_7.id = reached_6.id
        WHERE step_7.id - step_7.up >= doc_1.root)
      SELECT climb_5.id
      FROM climb_5)
    CROSS JOIN xml_xmlns xmlns_9 ON xmlns_9.doc = doc_1.id AND xmlns_9.element = node_8.id
    CROSS JOIN xml_name binding_10 ON binding_10.id = xmlns_9.name
    WHERE path_2.parent = 0
      AND path_2.name IN (
      SELECT name_3.id
      FROM xml_name name_3
      WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1)
      AND node_8.kind IN (1, 9)
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM in_scope_11
  WHERE in_scope_11.depth = 1 AND in_scope_11.uri <> '')) AS INTEGER)
FROM xml_document doc_1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, start-from-value, choose-documents, probe-position
-- @p1 = "buyer"
-- @p2 = "b7"
-- @p3 = "order"
-- @p4 = "line"
SELECT CAST(sum((
  WITH order_set_24 AS (
    SELECT DISTINCT node_21.id, node_21.id + node_21.size AS last, node_21.path
    FROM xml_node buyer_20 NOT INDEXED
    CROSS JOIN xml_node node_21 NOT INDEXED ON node_21.id = buyer_20.id - buyer_20.up
    WHERE buyer_20.id IN (
      SELECT buyer_10.id
      FROM xml_node buyer_10 INDEXED BY xml_node_value
      WHERE doc_9.nodes > (SELECT max(path_16.id) FROM xml_path path_16)
        AND buyer_10.path IN (
        SELECT path_12.id
        FROM xml_name name_11
        CROSS JOIN xml_path path_12 ON path_12.name = name_11.id
        WHERE name_11.local_name = @p1 AND name_11.uri = '' AND name_11.kind = 1) AND buyer_10.path IS NOT NULL AND buyer_10.value = @p2 AND buyer_10.num IS NULL
        AND length(buyer_10.value) BETWEEN 1 AND 40 AND buyer_10.id >= doc_9.root AND buyer_10.id <= doc_9.last
      UNION ALL SELECT buyer_13.id
      FROM xml_node buyer_13 INDEXED BY xml_node_path
      WHERE doc_9.nodes > (SELECT max(path_16.id) FROM xml_path path_16)
        AND buyer_13.path IN (
        SELECT path_15.id
        FROM xml_name name_14
        CROSS JOIN xml_path path_15 ON path_15.name = name_14.id
          AND path_15.mixed
        WHERE name_14.local_name = @p1 AND name_14.uri = '' AND name_14.kind = 1) AND buyer_13.path IS NOT NULL AND buyer_13.value IS NULL AND buyer_13.id >= doc_9.root AND buyer_13.id <= doc_9.last
      UNION ALL SELECT scanned_17.id
      FROM xml_node scanned_17 NOT INDEXED
      WHERE (doc_9.nodes > (SELECT max(path_16.id) FROM xml_path path_16)) IS NOT TRUE AND (scanned_17.path IN (
        SELECT path_19.id
        FROM xml_name name_18
        CROSS JOIN xml_path path_19 ON path_19.name = name_18.id
        WHERE name_18.local_name = @p1 AND name_18.uri = '' AND name_18.kind = 1)) IS TRUE
        AND (scanned_17.value IS NULL OR scanned_17.value = @p2) AND scanned_17.id >= doc_9.root AND scanned_17.id <= doc_9.last) AND node_21.kind = 1 AND (node_21.path IN (
      SELECT path_23.id
      FROM xml_name name_22
      CROSS JOIN xml_path path_23 ON path_23.name = name_22.id
      WHERE name_22.local_name = @p3 AND name_22.uri = '' AND name_22.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM order_set_24
  CROSS JOIN xml_node line_33 NOT INDEXED ON line_33.id = (
    SELECT line_32.id
    FROM xml_path path_30
    CROSS JOIN xml_node line_32 INDEXED BY xml_node_path ON line_32.path = path_30.id AND line_32.id > order_set_24.id AND line_32.id <= order_set_24.last
    WHERE path_30.parent = order_set_24.path
      AND path_30.name IN (
      SELECT name_31.id
      FROM xml_name name_31
      WHERE name_31.local_name = @p4 AND name_31.uri = '' AND name_31.kind = 1)
    ORDER BY line_32.id DESC
    LIMIT 1)
  WHERE EXISTS (
    SELECT 1
    FROM xml_path path_25
    CROSS JOIN xml_node buyer_27 INDEXED BY xml_node_path ON buyer_27.path = path_25.id AND buyer_27.id > order_set_24.id AND buyer_27.id <= order_set_24.last
    WHERE path_25.parent = order_set_24.path
      AND path_25.name IN (
      SELECT name_26.id
      FROM xml_name name_26
      WHERE name_26.local_name = @p1 AND name_26.uri = '' AND name_26.kind = 1) AND coalesce(buyer_27.value, coalesce((
      WITH first_29 AS (
        SELECT coalesce(row_28.lead, '') || coalesce(CASE WHEN row_28.kind IN (1, 3) THEN row_28.value END, '') AS value
        FROM xml_node row_28 NOT INDEXED
        WHERE row_28.id > buyer_27.id AND row_28.id <= buyer_27.id + buyer_27.size AND coalesce(row_28.lead, '') || coalesce(CASE WHEN row_28.kind IN (1, 3) THEN row_28.value END, '') <> ''
        ORDER BY row_28.id
        LIMIT 4 OFFSET 0)
      SELECT group_concat(first_29.value, '')
      FROM first_29), '')) = @p2
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_9
WHERE doc_9.id IN (
  SELECT (
    SELECT owner_7.id
    FROM xml_document owner_7
    WHERE owner_7.root <= buyer_1.id
    ORDER BY owner_7.root DESC
    LIMIT 1)
  FROM xml_node buyer_1 INDEXED BY xml_node_value
  WHERE buyer_1.path IN (
    SELECT path_3.id
    FROM xml_name name_2
    CROSS JOIN xml_path path_3 ON path_3.name = name_2.id
    WHERE name_2.local_name = @p1 AND name_2.uri = '' AND name_2.kind = 1) AND buyer_1.path IS NOT NULL AND buyer_1.value = @p2 AND buyer_1.num IS NULL
    AND length(buyer_1.value) BETWEEN 1 AND 40
  UNION ALL SELECT (
    SELECT owner_8.id
    FROM xml_document owner_8
    WHERE owner_8.root <= buyer_4.id
    ORDER BY owner_8.root DESC
    LIMIT 1)
  FROM xml_node buyer_4 INDEXED BY xml_node_path
  WHERE buyer_4.path IN (
    SELECT path_6.id
    FROM xml_name name_5
    CROSS JOIN xml_path path_6 ON path_6.name = name_5.id
      AND path_6.mixed
    WHERE name_5.local_name = @p1 AND name_5.uri = '' AND name_5.kind = 1) AND buyer_4.path IS NOT NULL AND buyer_4.value IS NULL);

-- string(//note)
-- rules: shorten-steps
-- @p1 = "note"
SELECT doc_1.name AS document, coalesce((
  WITH first_5 AS (
    SELECT note_4.value, note_4.id, note_4.id + note_4.size AS last
    FROM xml_path path_2
    CROSS JOIN xml_node note_4 INDEXED BY xml_node_path ON note_4.path = path_2.id AND note_4.id >= doc_1.root AND note_4.id <= doc_1.last
    WHERE path_2.name IN (
      SELECT name_3.id
      FROM xml_name name_3
      WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1)
    ORDER BY note_4.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce(first_5.value, coalesce((
    WITH sorted_7 AS (
      SELECT coalesce(row_6.lead, '') || coalesce(CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, '') AS value
      FROM xml_node row_6 NOT INDEXED
      WHERE row_6.id > first_5.id AND row_6.id <= first_5.last
      ORDER BY row_6.id
      LIMIT -1 OFFSET 0)
    SELECT group_concat(sorted_7.value, '')
    FROM sorted_7), ''))
  FROM first_5), '') AS value
FROM xml_document doc_1
ORDER BY doc_1.id;
