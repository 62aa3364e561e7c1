-- /shop/order/buyer
-- @p1 = "order"
-- @p2 = "buyer"
-- @p3 = "shop"
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_path path_2
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node shop_4
    WHERE shop_4.path = path_2.id AND shop_4.doc = doc_1.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
    OFFSET 0) shop_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_5
    WHERE path_5.parent = shop_4.path AND path_5.name = ANY(ARRAY(
      SELECT name_6.id
      FROM xml_name name_6
      WHERE name_6.local_name = @p1 AND left(name_6.local_name, 200) = left(@p1, 200) AND name_6.uri = '' AND name_6.kind = 1))
    OFFSET 0) path_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node order_7
    WHERE order_7.path = path_5.id AND order_7.doc = doc_1.id AND order_7.id > shop_4.id AND order_7.id <= shop_4.id + shop_4.size
    OFFSET 0) order_7
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_8
    WHERE path_8.parent = order_7.path AND path_8.name = ANY(ARRAY(
      SELECT name_9.id
      FROM xml_name name_9
      WHERE name_9.local_name = @p2 AND left(name_9.local_name, 200) = left(@p2, 200) AND name_9.uri = '' AND name_9.kind = 1))
    OFFSET 0) path_8
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node buyer_10
    WHERE buyer_10.path = path_8.id AND buyer_10.doc = doc_1.id AND buyer_10.id > order_7.id AND buyer_10.id <= order_7.id + order_7.size
    OFFSET 0) buyer_10
  WHERE path_2.parent = 0 AND path_2.name = ANY(ARRAY(
    SELECT name_3.id
    FROM xml_name name_3
    WHERE name_3.local_name = @p3 AND left(name_3.local_name, 200) = left(@p3, 200) AND name_3.uri = '' AND name_3.kind = 1)))) AS bigint)
FROM xml_document doc_1;

-- //order//price
-- rules: shorten-steps, prune-contexts
-- @p1 = "order"
-- @p2 = "price"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT max(order_9.id + order_9.size) OVER (ORDER BY order_9.id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, order_9.id, order_9.id + order_9.size AS last
    FROM xml_node order_9
    WHERE order_9.doc = doc_1.id AND order_9.id = ANY(ARRAY(
      SELECT order_2.id
      FROM xml_node order_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND order_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND order_2.path IS NOT NULL AND order_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id))
    OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_11
    WHERE (coalesce(price_11.path, -1) IN (
      SELECT path_13.id
      FROM xml_name name_12
      CROSS JOIN LATERAL (SELECT * FROM xml_path path_13 WHERE path_13.name = name_12.id OFFSET 0) path_13
      WHERE name_12.local_name = @p2 AND left(name_12.local_name, 200) = left(@p2, 200) AND name_12.uri = '' AND name_12.kind = 1)) IS TRUE AND price_11.doc = doc_1.id AND price_11.id > context_10.id AND price_11.id <= context_10.last
    OFFSET 0) price_11
  WHERE (context_10.id <= context_10.earlier) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1;

-- //part//part/@kind
-- rules: shorten-steps, prune-contexts
-- @p1 = "part"
-- @p2 = "kind"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT max(part_9.id + part_9.size) OVER (ORDER BY part_9.id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier, part_9.id, part_9.id + part_9.size AS last
    FROM xml_node part_9
    WHERE part_9.doc = doc_1.id AND part_9.id = ANY(ARRAY(
      SELECT part_2.id
      FROM xml_node part_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND part_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND part_2.path IS NOT NULL AND part_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id))
    OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node part_11
    WHERE (coalesce(part_11.path, -1) IN (
      SELECT path_13.id
      FROM xml_name name_12
      CROSS JOIN LATERAL (SELECT * FROM xml_path path_13 WHERE path_13.name = name_12.id OFFSET 0) path_13
      WHERE name_12.local_name = @p1 AND left(name_12.local_name, 200) = left(@p1, 200) AND name_12.uri = '' AND name_12.kind = 1)) IS TRUE AND part_11.doc = doc_1.id AND part_11.id > context_10.id AND part_11.id <= context_10.last
    OFFSET 0) part_11
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_14
    WHERE path_14.parent = part_11.path AND path_14.name = ANY(ARRAY(
      SELECT name_15.id
      FROM xml_name name_15
      WHERE name_15.local_name = @p2 AND left(name_15.local_name, 200) = left(@p2, 200) AND name_15.uri = '' AND name_15.kind = 2))
    OFFSET 0) path_14
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node kind_16
    WHERE kind_16.path = path_14.id AND kind_16.doc = doc_1.id AND kind_16.id > part_11.id AND kind_16.id <= part_11.id + part_11.size
    OFFSET 0) kind_16
  WHERE (context_10.id <= context_10.earlier) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1;

-- //price/parent::line
-- rules: shorten-steps
-- @p1 = "price"
-- @p2 = "line"
SELECT CAST(sum((
  WITH line_set_13 AS (
    SELECT DISTINCT price_9.id - price_9.up AS id
    FROM (
      SELECT *
      FROM xml_node price_9
      WHERE price_9.doc = doc_1.id AND price_9.id = ANY(ARRAY(
        SELECT price_2.id
        FROM xml_node price_2
        WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND price_2.path = ANY(ARRAY(
          SELECT path_4.id
          FROM xml_name name_3
          CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
          WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND price_2.path IS NOT NULL AND price_2.doc = doc_1.id
        UNION ALL SELECT scanned_6.id
        FROM xml_node scanned_6
        WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
          SELECT path_8.id
          FROM xml_name name_7
          CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
          WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id))
      OFFSET 0) price_9
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_10
      WHERE node_10.doc = doc_1.id AND node_10.id = price_9.id - price_9.up
      OFFSET 0) node_10
    WHERE node_10.kind = 1 AND (node_10.path IN (
      SELECT path_12.id
      FROM xml_name name_11
      CROSS JOIN LATERAL (SELECT * FROM xml_path path_12 WHERE path_12.name = name_11.id OFFSET 0) path_12
      WHERE name_11.local_name = @p2 AND left(name_11.local_name, 200) = left(@p2, 200) AND name_11.uri = '' AND name_11.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM line_set_13)) AS bigint)
FROM xml_document doc_1;

-- //price/ancestor::part
-- rules: shorten-steps, prune-contexts
-- @p1 = "price"
-- @p2 = "part"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT lag(price_9.id) OVER (ORDER BY price_9.id) AS earlier, price_9.id - price_9.up AS parent
    FROM xml_node price_9
    WHERE price_9.doc = doc_1.id AND price_9.id = ANY(ARRAY(
      SELECT price_2.id
      FROM xml_node price_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND price_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND price_2.path IS NOT NULL AND price_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id))
    OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node part_14
    WHERE part_14.doc = doc_1.id AND part_14.id = ANY(ARRAY(
      WITH RECURSIVE climb_11 AS (
        SELECT context_10.parent AS id
        WHERE context_10.parent >= coalesce(context_10.earlier, 0)
        UNION ALL SELECT step_13.id - step_13.up
        FROM climb_11 reached_12
        CROSS JOIN LATERAL (
          SELECT *
          FROM xml_node step_13
          WHERE step_13.doc = doc_1.id AND step_13.id = reached_12.id
          OFFSET 0) step_13
        WHERE step_13.id - step_13.up >= coalesce(context_10.earlier, 0))
      SELECT climb_11.id
      FROM climb_11))
    OFFSET 0) part_14
  WHERE (coalesce(part_14.path, -1) IN (
    SELECT path_16.id
    FROM xml_name name_15
    CROSS JOIN LATERAL (SELECT * FROM xml_path path_16 WHERE path_16.name = name_15.id OFFSET 0) path_16
    WHERE name_15.local_name = @p2 AND left(name_15.local_name, 200) = left(@p2, 200) AND name_15.uri = '' AND name_15.kind = 1)) IS TRUE)) AS bigint)
FROM xml_document doc_1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, prune-contexts
-- @p1 = "part"
SELECT CAST(sum((
  WITH context_10 AS (
    SELECT lag(part_9.id) OVER (ORDER BY part_9.id) AS earlier, part_9.id
    FROM xml_node part_9
    WHERE part_9.doc = doc_1.id AND part_9.id = ANY(ARRAY(
      SELECT part_2.id
      FROM xml_node part_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND part_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND part_2.path IS NOT NULL AND part_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id))
    OFFSET 0)
  SELECT count(*)
  FROM context_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node element_14
    WHERE element_14.doc = doc_1.id AND element_14.id = ANY(ARRAY(
      WITH RECURSIVE climb_11 AS (
        SELECT context_10.id
        WHERE context_10.id >= coalesce(context_10.earlier, 0)
        UNION ALL SELECT step_13.id - step_13.up
        FROM climb_11 reached_12
        CROSS JOIN LATERAL (
          SELECT *
          FROM xml_node step_13
          WHERE step_13.doc = doc_1.id AND step_13.id = reached_12.id
          OFFSET 0) step_13
        WHERE step_13.id - step_13.up >= coalesce(context_10.earlier, 0))
      SELECT climb_11.id
      FROM climb_11))
    OFFSET 0) element_14
  WHERE element_14.kind = 1 AND (element_14.id = context_10.earlier) IS NOT TRUE)) AS bigint)
FROM xml_document doc_1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, prune-contexts
-- @p1 = "buyer"
-- @p2 = "line"
SELECT CAST(sum((
  WITH bound_10 AS (
    SELECT min(buyer_9.id + buyer_9.size) AS bound, buyer_9.id - buyer_9.up AS parent
    FROM xml_node buyer_9
    WHERE buyer_9.doc = doc_1.id AND buyer_9.id = ANY(ARRAY(
      SELECT buyer_2.id
      FROM xml_node buyer_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND buyer_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND buyer_2.path IS NOT NULL AND buyer_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id))
    GROUP BY buyer_9.id - buyer_9.up)
  SELECT count(*)
  FROM bound_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node node_11
    WHERE node_11.doc = doc_1.id AND node_11.id = bound_10.parent
    OFFSET 0) node_11
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_12
    WHERE path_12.parent = node_11.path AND path_12.name = ANY(ARRAY(
      SELECT name_13.id
      FROM xml_name name_13
      WHERE name_13.local_name = @p2 AND left(name_13.local_name, 200) = left(@p2, 200) AND name_13.uri = '' AND name_13.kind = 1))
    OFFSET 0) path_12
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node line_14
    WHERE line_14.path = path_12.id AND line_14.doc = doc_1.id AND line_14.id > bound_10.bound AND line_14.id <= node_11.id + node_11.size
    OFFSET 0) line_14)) AS bigint)
FROM xml_document doc_1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position
-- @p1 = "note"
SELECT CAST(sum((
  WITH element_set_12 AS (
    SELECT DISTINCT element_11.id
    FROM xml_node note_9
    CROSS JOIN LATERAL (
      SELECT element_10.id
      FROM (
        SELECT *
        FROM xml_node element_10
        WHERE element_10.kind = 1 AND element_10.doc = doc_1.id AND element_10.id > note_9.id - note_9.up AND element_10.id < note_9.id
        ORDER BY element_10.id DESC
        OFFSET 0) element_10
      WHERE element_10.id - element_10.up = note_9.id - note_9.up
      ORDER BY element_10.id DESC
      LIMIT 1) element_11
    WHERE note_9.doc = doc_1.id AND note_9.id = ANY(ARRAY(
      SELECT note_2.id
      FROM xml_node note_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND note_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND note_2.path IS NOT NULL AND note_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id)))
  SELECT count(*)
  FROM element_set_12)) AS bigint)
FROM xml_document doc_1;

-- //offer/following::node()
-- rules: shorten-steps, prune-contexts
-- @p1 = "offer"
SELECT CAST(sum((
  WITH bound_10 AS (
    SELECT min(offer_9.id + offer_9.size) AS bound
    FROM xml_node offer_9
    WHERE offer_9.doc = doc_1.id AND offer_9.id = ANY(ARRAY(
      SELECT offer_2.id
      FROM xml_node offer_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND offer_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND offer_2.path IS NOT NULL AND offer_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id)))
  SELECT count(*)
  FROM bound_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_12
    WHERE row_12.doc = doc_1.id
      AND row_12.id >= (
      SELECT last_11.id
      FROM xml_node last_11
      WHERE last_11.kind <> 2 AND last_11.doc = doc_1.id AND last_11.id <= bound_10.bound
      ORDER BY last_11.id DESC
      LIMIT 1)
    OFFSET 0) row_12
  CROSS JOIN (VALUES (0), (1), (2)) part_13
  WHERE CASE part_13.column1 WHEN 0 THEN row_12.lead IS NOT NULL WHEN 1 THEN row_12.kind IN (1, 3, 7, 8) ELSE row_12.kind = 1 AND row_12.value <> '' END AND CASE part_13.column1 WHEN 0 THEN row_12.id - 1 WHEN 1 THEN row_12.id ELSE row_12.id + row_12.size END > bound_10.bound)) AS bigint)
FROM xml_document doc_1;

-- //offer/preceding::price
-- rules: shorten-steps, prune-contexts
-- @p1 = "offer"
-- @p2 = "price"
SELECT CAST(sum((
  WITH bound_10 AS (
    SELECT max(offer_9.id) AS bound
    FROM xml_node offer_9
    WHERE offer_9.doc = doc_1.id AND offer_9.id = ANY(ARRAY(
      SELECT offer_2.id
      FROM xml_node offer_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND offer_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND offer_2.path IS NOT NULL AND offer_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id)))
  SELECT count(*)
  FROM bound_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_11
    WHERE path_11.name = ANY(ARRAY(
      SELECT name_12.id
      FROM xml_name name_12
      WHERE name_12.local_name = @p2 AND left(name_12.local_name, 200) = left(@p2, 200) AND name_12.uri = '' AND name_12.kind = 1))
    OFFSET 0) path_11
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_13
    WHERE price_13.path = path_11.id AND price_13.id + price_13.size < bound_10.bound AND price_13.doc = doc_1.id AND price_13.id < bound_10.bound
    OFFSET 0) price_13)) AS bigint)
FROM xml_document doc_1;

-- //note/text()
-- rules: shorten-steps
-- @p1 = "note"
SELECT CAST(sum((
  SELECT count(*)
  FROM (
    SELECT *
    FROM xml_node note_9
    WHERE note_9.doc = doc_1.id AND note_9.id = ANY(ARRAY(
      SELECT note_2.id
      FROM xml_node note_2
      WHERE doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5) AND note_2.path = ANY(ARRAY(
        SELECT path_4.id
        FROM xml_name name_3
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND note_2.path IS NOT NULL AND note_2.doc = doc_1.id
      UNION ALL SELECT scanned_6.id
      FROM xml_node scanned_6
      WHERE (doc_1.nodes > (SELECT max(path_5.id) FROM xml_path path_5)) IS NOT TRUE AND (coalesce(scanned_6.path, -1) IN (
        SELECT path_8.id
        FROM xml_name name_7
        CROSS JOIN LATERAL (SELECT * FROM xml_path path_8 WHERE path_8.name = name_7.id OFFSET 0) path_8
        WHERE name_7.local_name = @p1 AND left(name_7.local_name, 200) = left(@p1, 200) AND name_7.uri = '' AND name_7.kind = 1)) IS TRUE AND scanned_6.doc = doc_1.id))
    OFFSET 0) note_9
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node holder_14
    WHERE holder_14.doc = doc_1.id AND holder_14.id = ANY(ARRAY(
      SELECT node_13.id
      FROM xml_path path_11
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_name name_12
        WHERE name_12.id = path_11.name
          AND name_12.kind IN (1, 7, 8)
        OFFSET 0) name_12
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node node_13
        WHERE node_13.path = path_11.id AND node_13.doc = doc_1.id AND node_13.id > note_9.id AND node_13.id <= note_9.id + note_9.size
        OFFSET 0) node_13
      WHERE path_11.parent = note_9.path
      UNION ALL SELECT note_9.id
      UNION ALL SELECT note_9.id + note_9.size))
    OFFSET 0) holder_14
  CROSS JOIN (VALUES (0), (1), (2)) part_15
  WHERE CASE part_15.column1 WHEN 0 THEN holder_14.lead IS NOT NULL WHEN 1 THEN holder_14.kind = 3 ELSE holder_14.kind = 1 AND holder_14.value <> '' END AND CASE part_15.column1 WHEN 0 THEN holder_14.id - 1 WHEN 1 THEN holder_14.id ELSE holder_14.id + holder_14.size END > note_9.id AND CASE part_15.column1 WHEN 0 THEN holder_14.id - 1 WHEN 1 THEN holder_14.id ELSE holder_14.id + holder_14.size END <= note_9.id + note_9.size AND CASE part_15.column1 WHEN 0 THEN holder_14.id - holder_14.up WHEN 1 THEN holder_14.id - holder_14.up ELSE holder_14.id END = note_9.id)) AS bigint)
FROM xml_document doc_1;

-- /shop/namespace::*
-- @p1 = "shop"
SELECT CAST(sum((
  WITH in_scope_11 AS (
    SELECT binding_10.uri, row_number() OVER (PARTITION BY shop_4.id, binding_10.local_name ORDER BY node_8.id DESC) AS depth
    FROM (
      SELECT *
      FROM xml_path path_2
      WHERE path_2.parent = 0 AND path_2.name = ANY(ARRAY(
        SELECT name_3.id
        FROM xml_name name_3
        WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1))
      OFFSET 0) path_2
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node shop_4
      WHERE shop_4.path = path_2.id AND shop_4.doc = doc_1.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
      OFFSET 0) shop_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_8
      WHERE node_8.doc = doc_1.id AND node_8.id = ANY(ARRAY(
        WITH RECURSIVE climb_5 AS (
          SELECT shop_4.id
          WHERE shop_4.id >= 0
          UNION ALL SELECT step_7.id - step_7.up
          FROM climb_5 reached_6
          CROSS JOIN LATERAL (
            SELECT *
            FROM xml_node step_7
            WHERE step_7.doc = doc_1.id AND step_7.id = reached_6.id
            OFFSET 0) step_7
          WHERE step_7.id - step_7.up >= 0)
        SELECT climb_5.id
        FROM climb_5))
      OFFSET 0) node_8
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_xmlns xmlns_9
      WHERE xmlns_9.doc = doc_1.id AND xmlns_9.element = node_8.id
      OFFSET 0) xmlns_9
    CROSS JOIN LATERAL (SELECT * FROM xml_name binding_10 WHERE binding_10.id = xmlns_9.name OFFSET 0) binding_10
    WHERE node_8.kind IN (1, 9)
    OFFSET 0)
  SELECT count(*)
  FROM in_scope_11
  WHERE in_scope_11.depth = 1 AND in_scope_11.uri <> '')) AS bigint)
FROM xml_document doc_1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts, start-from-value, start-from-branch, choose-joins, choose-documents
-- @p1 = "buyer"
-- @p2 = "b7"
-- @p3 = "order"
-- @p4 = "line"
SELECT CAST(sum((
  WITH order_set_25 AS (
    SELECT DISTINCT buyer_19.id - buyer_19.up AS id, node_22.id + node_22.size AS last, node_22.path
    FROM (
      SELECT *
      FROM xml_node buyer_19
      WHERE buyer_19.doc = doc_8.id AND buyer_19.id = ANY(ARRAY(
        SELECT buyer_9.id
        FROM xml_node buyer_9
        WHERE doc_8.nodes > (SELECT max(path_15.id) FROM xml_path path_15) AND buyer_9.path = ANY(ARRAY(
          SELECT path_11.id
          FROM xml_name name_10
          CROSS JOIN LATERAL (SELECT * FROM xml_path path_11 WHERE path_11.name = name_10.id OFFSET 0) path_11
          WHERE name_10.local_name = @p1 AND left(name_10.local_name, 200) = left(@p1, 200) AND name_10.uri = '' AND name_10.kind = 1)) AND buyer_9.path IS NOT NULL AND buyer_9.num IS NULL
          AND length(buyer_9.value) BETWEEN 1 AND 40 AND buyer_9.value = @p2 AND buyer_9.doc = doc_8.id
        UNION ALL SELECT buyer_12.id
        FROM xml_node buyer_12
        WHERE doc_8.nodes > (SELECT max(path_15.id) FROM xml_path path_15) AND buyer_12.path = ANY(ARRAY(
          SELECT path_14.id
          FROM xml_name name_13
          CROSS JOIN LATERAL (SELECT * FROM xml_path path_14 WHERE path_14.name = name_13.id AND path_14.tight OFFSET 0) path_14
          WHERE name_13.local_name = @p1 AND left(name_13.local_name, 200) = left(@p1, 200) AND name_13.uri = '' AND name_13.kind = 1)) AND buyer_12.path IS NOT NULL AND buyer_12.value IS NULL AND buyer_12.doc = doc_8.id
        UNION ALL SELECT scanned_16.id
        FROM xml_node scanned_16
        WHERE (doc_8.nodes > (SELECT max(path_15.id) FROM xml_path path_15)) IS NOT TRUE AND (coalesce(scanned_16.path, -1) IN (
          SELECT path_18.id
          FROM xml_name name_17
          CROSS JOIN LATERAL (SELECT * FROM xml_path path_18 WHERE path_18.name = name_17.id OFFSET 0) path_18
          WHERE name_17.local_name = @p1 AND left(name_17.local_name, 200) = left(@p1, 200) AND name_17.uri = '' AND name_17.kind = 1)) IS TRUE
          AND (scanned_16.value IS NULL OR scanned_16.value = @p2) AND scanned_16.doc = doc_8.id))
      OFFSET 0) buyer_19
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_22
      WHERE node_22.doc = doc_8.id AND node_22.id = buyer_19.id - buyer_19.up
      OFFSET 0) node_22
    WHERE (buyer_19.value IS NOT NULL OR coalesce(buyer_19.value, coalesce((
      WITH first_21 AS (
        SELECT coalesce(row_20.lead || CASE WHEN row_20.kind IN (1, 3) THEN row_20.value END, row_20.lead, CASE WHEN row_20.kind IN (1, 3) THEN row_20.value END, '') AS value
        FROM (
          SELECT *
          FROM xml_node row_20
          WHERE row_20.kind <> 2 AND row_20.doc = doc_8.id AND row_20.id > buyer_19.id AND row_20.id <= buyer_19.id + buyer_19.size
          ORDER BY row_20.id
          OFFSET 0) row_20
        WHERE coalesce(row_20.lead || CASE WHEN row_20.kind IN (1, 3) THEN row_20.value END, row_20.lead, CASE WHEN row_20.kind IN (1, 3) THEN row_20.value END, '') <> ''
        ORDER BY row_20.id
        LIMIT 4)
      SELECT string_agg(first_21.value, '')
      FROM first_21), '')) = @p2) AND node_22.kind = 1 AND (node_22.path IN (
      SELECT path_24.id
      FROM xml_name name_23
      CROSS JOIN LATERAL (SELECT * FROM xml_path path_24 WHERE path_24.name = name_23.id OFFSET 0) path_24
      WHERE name_23.local_name = @p3 AND left(name_23.local_name, 200) = left(@p3, 200) AND name_23.uri = '' AND name_23.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM order_set_25
  WHERE EXISTS (
    SELECT 1
    FROM xml_path path_26
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node line_28
      WHERE line_28.path = path_26.id AND line_28.doc = doc_8.id AND line_28.id > order_set_25.id AND line_28.id <= order_set_25.last
      OFFSET 0) line_28
    WHERE path_26.parent = order_set_25.path AND path_26.name = ANY(ARRAY(
      SELECT name_27.id
      FROM xml_name name_27
      WHERE name_27.local_name = @p4 AND left(name_27.local_name, 200) = left(@p4, 200) AND name_27.uri = '' AND name_27.kind = 1))
    OFFSET 0))) AS bigint)
FROM xml_document doc_8
WHERE doc_8.id IN (
  SELECT buyer_2.doc
  FROM xml_node buyer_2
  WHERE buyer_2.path = ANY(ARRAY(
    SELECT path_4.id
    FROM xml_name name_3
    CROSS JOIN LATERAL (SELECT * FROM xml_path path_4 WHERE path_4.name = name_3.id OFFSET 0) path_4
    WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1)) AND buyer_2.path IS NOT NULL AND buyer_2.num IS NULL
    AND length(buyer_2.value) BETWEEN 1 AND 40 AND buyer_2.value = @p2
  UNION ALL SELECT buyer_5.doc
  FROM xml_node buyer_5
  WHERE buyer_5.path = ANY(ARRAY(
    SELECT path_7.id
    FROM xml_name name_6
    CROSS JOIN LATERAL (SELECT * FROM xml_path path_7 WHERE path_7.name = name_6.id AND path_7.tight OFFSET 0) path_7
    WHERE name_6.local_name = @p1 AND left(name_6.local_name, 200) = left(@p1, 200) AND name_6.uri = '' AND name_6.kind = 1)) AND buyer_5.path IS NOT NULL AND buyer_5.value IS NULL);

-- string(//note)
-- rules: shorten-steps
-- @p1 = "note"
SELECT doc_1.name AS document, coalesce((
  WITH first_5 AS (
    SELECT note_4.value, note_4.id, note_4.id + note_4.size AS last
    FROM xml_path path_2
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node note_4
      WHERE note_4.path = path_2.id AND note_4.doc = doc_1.id
      ORDER BY note_4.id
      LIMIT 1) note_4
    WHERE path_2.name = ANY(ARRAY(
      SELECT name_3.id
      FROM xml_name name_3
      WHERE name_3.local_name = @p1 AND left(name_3.local_name, 200) = left(@p1, 200) AND name_3.uri = '' AND name_3.kind = 1))
    ORDER BY note_4.id
    LIMIT 1)
  SELECT coalesce(first_5.value, coalesce((
    WITH sorted_7 AS (
      SELECT coalesce(CASE WHEN row_6.kind IN (1, 3) THEN row_6.value END, '') AS value, row_6.lead
      FROM xml_node row_6
      WHERE row_6.kind <> 2 AND row_6.doc = doc_1.id AND row_6.id >= first_5.id AND row_6.id <= first_5.last
      ORDER BY row_6.id
      OFFSET 0)
    SELECT string_agg(sorted_7.value, sorted_7.lead)
    FROM sorted_7), ''))
  FROM first_5), '') AS value
FROM xml_document doc_1
ORDER BY doc_1.id;
