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
    SELECT DISTINCT price_9.id - price_9.up AS id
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
      WHERE context_10.parent >= coalesce(context_10.earlier, 0)
      UNION ALL SELECT step_13.id - step_13.up
      FROM climb_11 reached_12
      CROSS JOIN xml_node step_13 NOT INDEXED ON step_13.id = reached_12.id
      WHERE step_13.id - step_13.up >= coalesce(context_10.earlier, 0))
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
      WHERE context_10.id >= coalesce(context_10.earlier, 0)
      UNION ALL SELECT step_13.id - step_13.up
      FROM climb_11 reached_12
      CROSS JOIN xml_node step_13 NOT INDEXED ON step_13.id = reached_12.id
      WHERE step_13.id - step_13.up >= coalesce(context_10.earlier, 0))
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
        WHERE shop_4.id >= 0
        UNION ALL SELECT step_7.id - step_7.up
        FROM climb_5 reached_6
        CROSS JOIN xml_node step_7 NOT INDEXED ON step_7.id = reached_6.id
        WHERE step_7.id - step_7.up >= 0)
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
-- rules: shorten-steps, compare-in-predicate, count-contexts, start-from-value, start-from-branch, choose-joins, choose-documents
-- @p1 = "buyer"
-- @p2 = "b7"
-- @p3 = "order"
-- @p4 = "line"
SELECT CAST(sum((
  WITH order_set_27 AS (
    SELECT DISTINCT buyer_21.id - buyer_21.up AS id, node_24.id + node_24.size AS last, node_24.path
    FROM xml_node buyer_21 NOT INDEXED
    CROSS JOIN xml_node node_24 NOT INDEXED ON node_24.id = buyer_21.id - buyer_21.up
    WHERE buyer_21.id IN (
      SELECT buyer_11.id
      FROM xml_node buyer_11 INDEXED BY xml_node_value
      WHERE doc_10.nodes > (SELECT max(path_17.id) FROM xml_path path_17)
        AND buyer_11.path IN (
        SELECT path_13.id
        FROM xml_name name_12
        CROSS JOIN xml_path path_13 ON path_13.name = name_12.id
        WHERE name_12.local_name = @p1 AND name_12.uri = '' AND name_12.kind = 1) AND buyer_11.path IS NOT NULL AND buyer_11.num IS NULL
        AND length(buyer_11.value) BETWEEN 1 AND 40 AND buyer_11.value = @p2 AND buyer_11.id >= doc_10.root AND buyer_11.id <= doc_10.last
      UNION ALL SELECT buyer_14.id
      FROM xml_node buyer_14 INDEXED BY xml_node_path
      WHERE doc_10.nodes > (SELECT max(path_17.id) FROM xml_path path_17)
        AND buyer_14.path IN (
        SELECT path_16.id
        FROM xml_name name_15
        CROSS JOIN xml_path path_16 ON path_16.name = name_15.id
          AND path_16.tight
        WHERE name_15.local_name = @p1 AND name_15.uri = '' AND name_15.kind = 1) AND buyer_14.path IS NOT NULL AND buyer_14.value IS NULL AND buyer_14.id >= doc_10.root AND buyer_14.id <= doc_10.last
      UNION ALL SELECT scanned_18.id
      FROM xml_node scanned_18 NOT INDEXED
      WHERE (doc_10.nodes > (SELECT max(path_17.id) FROM xml_path path_17)) IS NOT TRUE AND (scanned_18.path IN (
        SELECT path_20.id
        FROM xml_name name_19
        CROSS JOIN xml_path path_20 ON path_20.name = name_19.id
        WHERE name_19.local_name = @p1 AND name_19.uri = '' AND name_19.kind = 1)) IS TRUE
        AND (scanned_18.value IS NULL OR scanned_18.value = @p2) AND scanned_18.id >= doc_10.root AND scanned_18.id <= doc_10.last)
      AND (buyer_21.value IS NOT NULL OR coalesce(buyer_21.value, coalesce((
      WITH first_23 AS (
        SELECT coalesce(row_22.lead || CASE WHEN row_22.kind IN (1, 3) THEN row_22.value END, row_22.lead, CASE WHEN row_22.kind IN (1, 3) THEN row_22.value END, '') AS value
        FROM xml_node row_22 NOT INDEXED
        WHERE row_22.kind <> 2 AND row_22.id > buyer_21.id AND row_22.id <= buyer_21.id + buyer_21.size AND coalesce(row_22.lead || CASE WHEN row_22.kind IN (1, 3) THEN row_22.value END, row_22.lead, CASE WHEN row_22.kind IN (1, 3) THEN row_22.value END, '') <> ''
        ORDER BY row_22.id
        LIMIT 4 OFFSET 0)
      SELECT group_concat(first_23.value, '')
      FROM first_23), '')) = @p2) AND node_24.kind = 1 AND (node_24.path IN (
      SELECT path_26.id
      FROM xml_name name_25
      CROSS JOIN xml_path path_26 ON path_26.name = name_25.id
      WHERE name_25.local_name = @p3 AND name_25.uri = '' AND name_25.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM order_set_27
  WHERE EXISTS (
    SELECT 1
    FROM xml_path path_28
    CROSS JOIN xml_node line_30 INDEXED BY xml_node_path ON line_30.path = path_28.id AND line_30.id > order_set_27.id AND line_30.id <= order_set_27.last
    WHERE path_28.parent = order_set_27.path
      AND path_28.name IN (
      SELECT name_29.id
      FROM xml_name name_29
      WHERE name_29.local_name = @p4 AND name_29.uri = '' AND name_29.kind = 1)
    LIMIT 1))) AS INTEGER)
FROM xml_document doc_10
WHERE doc_10.id IN (
  SELECT (
    SELECT owner_8.id
    FROM xml_document owner_8
    WHERE owner_8.root <= buyer_2.id
    ORDER BY owner_8.root DESC
    LIMIT 1)
  FROM xml_node buyer_2 INDEXED BY xml_node_value
  WHERE buyer_2.path IN (
    SELECT path_4.id
    FROM xml_name name_3
    CROSS JOIN xml_path path_4 ON path_4.name = name_3.id
    WHERE name_3.local_name = @p1 AND name_3.uri = '' AND name_3.kind = 1) AND buyer_2.path IS NOT NULL AND buyer_2.num IS NULL
    AND length(buyer_2.value) BETWEEN 1 AND 40 AND buyer_2.value = @p2
  UNION ALL SELECT (
    SELECT owner_9.id
    FROM xml_document owner_9
    WHERE owner_9.root <= buyer_5.id
    ORDER BY owner_9.root DESC
    LIMIT 1)
  FROM xml_node buyer_5 INDEXED BY xml_node_path
  WHERE buyer_5.path IN (
    SELECT path_7.id
    FROM xml_name name_6
    CROSS JOIN xml_path path_7 ON path_7.name = name_6.id
      AND path_7.tight
    WHERE name_6.local_name = @p1 AND name_6.uri = '' AND name_6.kind = 1) AND buyer_5.path IS NOT NULL AND buyer_5.value IS NULL);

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
    SELECT group_concat(coalesce(CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, ''), row_6.lead)
    FROM xml_node row_6 NOT INDEXED
    WHERE row_6.kind <> 2 AND row_6.id >= first_5.id AND row_6.id <= first_5.last), ''))
  FROM first_5), '') AS value
FROM xml_document doc_1
ORDER BY doc_1.id;
