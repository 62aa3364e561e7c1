-- /shop/order/buyer
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_path path_3
  CROSS JOIN xml_node shop_4 INDEXED BY xml_node_path ON shop_4.path = path_3.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
  CROSS JOIN xml_path path_5 ON path_5.parent = shop_4.path AND path_5.name = 4
  CROSS JOIN xml_node order_6 INDEXED BY xml_node_path ON order_6.path = path_5.id AND order_6.id > shop_4.id AND order_6.id <= shop_4.id + shop_4.size
  CROSS JOIN xml_path path_7 ON path_7.parent = order_6.path AND path_7.name = 8
  CROSS JOIN xml_node buyer_8 INDEXED BY xml_node_path ON buyer_8.path = path_7.id AND buyer_8.id > order_6.id AND buyer_8.id <= order_6.id + order_6.size
  WHERE path_3.parent = 0 AND path_3.name = 2)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
SELECT CAST(sum((
  WITH element_set_9 AS (
    SELECT DISTINCT CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END AS id, CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id + row_7.size ELSE row_7.id + row_7.size END AS last, CASE WHEN part_8.column1 = 1 THEN row_7.path END AS path
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 4
    CROSS JOIN xml_node order_6 INDEXED BY xml_node_path ON order_6.path = path_5.id AND order_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND order_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_node row_7 NOT INDEXED ON row_7.id >= order_6.id AND row_7.id <= order_6.id + order_6.size
    CROSS JOIN (VALUES (0), (1), (2)) part_8
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND CASE part_8.column1 WHEN 0 THEN row_7.lead IS NOT NULL WHEN 1 THEN row_7.kind IN (1, 3, 7, 8) ELSE row_7.kind = 1 AND row_7.value <> '' END AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END >= order_6.id AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END <= order_6.id + order_6.size AND CASE WHEN part_8.column1 = 1 THEN row_7.kind ELSE 3 END = 1)
  SELECT count(*)
  FROM element_set_9
  CROSS JOIN xml_path path_10 ON path_10.parent = element_set_9.path AND path_10.name = 10
  CROSS JOIN xml_node price_11 INDEXED BY xml_node_path ON price_11.path = path_10.id AND price_11.id > element_set_9.id AND price_11.id <= element_set_9.last)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
SELECT CAST(sum((
  WITH element_set_9 AS (
    SELECT DISTINCT CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END AS id, CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id + row_7.size ELSE row_7.id + row_7.size END AS last, CASE WHEN part_8.column1 = 1 THEN row_7.path END AS path
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 13
    CROSS JOIN xml_node part_6 INDEXED BY xml_node_path ON part_6.path = path_5.id AND part_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND part_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_node row_7 NOT INDEXED ON row_7.id >= part_6.id AND row_7.id <= part_6.id + part_6.size
    CROSS JOIN (VALUES (0), (1), (2)) part_8
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND CASE part_8.column1 WHEN 0 THEN row_7.lead IS NOT NULL WHEN 1 THEN row_7.kind IN (1, 3, 7, 8) ELSE row_7.kind = 1 AND row_7.value <> '' END AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END >= part_6.id AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END <= part_6.id + part_6.size AND CASE WHEN part_8.column1 = 1 THEN row_7.kind ELSE 3 END = 1)
  SELECT count(*)
  FROM element_set_9
  CROSS JOIN xml_path path_10 ON path_10.parent = element_set_9.path AND path_10.name = 13
  CROSS JOIN xml_node part_11 INDEXED BY xml_node_path ON part_11.path = path_10.id AND part_11.id > element_set_9.id AND part_11.id <= element_set_9.last
  CROSS JOIN xml_path path_12 ON path_12.parent = part_11.path AND path_12.name = 14
  CROSS JOIN xml_node kind_13 INDEXED BY xml_node_path ON kind_13.path = path_12.id AND kind_13.id > part_11.id AND kind_13.id <= part_11.id + part_11.size)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- @p1 = "line"
SELECT CAST(sum((
  WITH line_set_10 AS (
    SELECT DISTINCT price_6.id - price_6.up AS id
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 10
    CROSS JOIN xml_node price_6 INDEXED BY xml_node_path ON price_6.path = path_5.id AND price_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND price_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_node node_7 NOT INDEXED ON node_7.id = price_6.id - price_6.up
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9) AND node_7.kind = 1 AND (node_7.path IN (
      SELECT path_9.id
      FROM xml_name name_8
      CROSS JOIN xml_path path_9 ON path_9.name = name_8.id
      WHERE name_8.local_name = @p1 AND name_8.uri = '' AND name_8.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM line_set_10)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- @p1 = "part"
SELECT CAST(sum((
  WITH part_set_13 AS (
    SELECT DISTINCT part_10.id
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 10
    CROSS JOIN xml_node price_6 INDEXED BY xml_node_path ON price_6.path = path_5.id AND price_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND price_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_node part_10 NOT INDEXED ON part_10.id IN (
      WITH RECURSIVE climb_7 AS (
        SELECT price_6.id - price_6.up AS id
        WHERE price_6.id - price_6.up >= 0
        UNION ALL SELECT step_9.id - step_9.up
        FROM climb_7 reached_8
        CROSS JOIN xml_node step_9 NOT INDEXED ON step_9.id = reached_8.id
        WHERE step_9.id - step_9.up >= 0)
      SELECT climb_7.id
      FROM climb_7)
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9) AND (part_10.path IN (
      SELECT path_12.id
      FROM xml_name name_11
      CROSS JOIN xml_path path_12 ON path_12.name = name_11.id
      WHERE name_11.local_name = @p1 AND name_11.uri = '' AND name_11.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM part_set_13)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
SELECT CAST(sum((
  WITH element_set_11 AS (
    SELECT DISTINCT element_10.id
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 13
    CROSS JOIN xml_node part_6 INDEXED BY xml_node_path ON part_6.path = path_5.id AND part_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND part_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_node element_10 NOT INDEXED ON element_10.id IN (
      WITH RECURSIVE climb_7 AS (
        SELECT part_6.id
        WHERE part_6.id >= 0
        UNION ALL SELECT step_9.id - step_9.up
        FROM climb_7 reached_8
        CROSS JOIN xml_node step_9 NOT INDEXED ON step_9.id = reached_8.id
        WHERE step_9.id - step_9.up >= 0)
      SELECT climb_7.id
      FROM climb_7)
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9) AND element_10.kind = 1)
  SELECT count(*)
  FROM element_set_11)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
SELECT CAST(sum((
  WITH line_set_9 AS (
    SELECT DISTINCT line_8.id
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 8
    CROSS JOIN xml_node buyer_6 INDEXED BY xml_node_path ON buyer_6.path = path_5.id AND buyer_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND buyer_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_path path_7 ON path_7.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_7.name = 9
    CROSS JOIN xml_node line_8 INDEXED BY xml_node_path ON line_8.path = path_7.id AND line_8.id > buyer_6.id + buyer_6.size AND line_8.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9))
  SELECT count(*)
  FROM line_set_9)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
SELECT CAST(sum((
  WITH numbered_10 AS (
    SELECT row_number() OVER (PARTITION BY note_6.id ORDER BY element_9.id DESC) AS position, element_9.id
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 11
    CROSS JOIN xml_node note_6 INDEXED BY xml_node_path ON note_6.path = path_5.id AND note_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND note_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_path path_7 ON path_7.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END
    CROSS JOIN xml_name name_8 ON name_8.id = path_7.name AND name_8.kind = 1
    CROSS JOIN xml_node element_9 INDEXED BY xml_node_path ON element_9.path = path_7.id AND element_9.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND element_9.id < note_6.id
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
    LIMIT -1 OFFSET 0), element_set_11 AS (SELECT DISTINCT numbered_10.id FROM numbered_10 WHERE numbered_10.position = 1)
  SELECT count(*)
  FROM element_set_11)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
SELECT CAST(sum((
  WITH node_set_10 AS (
    SELECT DISTINCT CASE part_9.column1 WHEN 0 THEN row_8.id - 1 WHEN 1 THEN row_8.id ELSE row_8.id + row_8.size END AS id
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 15
    CROSS JOIN xml_node offer_6 INDEXED BY xml_node_path ON offer_6.path = path_5.id AND offer_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND offer_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_node row_8 NOT INDEXED ON row_8.id >= (
      SELECT last_7.id
      FROM xml_node last_7 NOT INDEXED
      WHERE last_7.kind <> 2 AND last_7.id <= offer_6.id + offer_6.size
      ORDER BY last_7.id DESC
      LIMIT 1) AND row_8.id <= doc_1.last
    CROSS JOIN (VALUES (0), (1), (2)) part_9
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND CASE part_9.column1 WHEN 0 THEN row_8.lead IS NOT NULL WHEN 1 THEN row_8.kind IN (1, 3, 7, 8) ELSE row_8.kind = 1 AND row_8.value <> '' END AND CASE part_9.column1 WHEN 0 THEN row_8.id - 1 WHEN 1 THEN row_8.id ELSE row_8.id + row_8.size END > offer_6.id + offer_6.size)
  SELECT count(*)
  FROM node_set_10)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
SELECT CAST(sum((
  WITH price_set_9 AS (
    SELECT DISTINCT price_8.id
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 15
    CROSS JOIN xml_node offer_6 INDEXED BY xml_node_path ON offer_6.path = path_5.id AND offer_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND offer_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_path path_7 ON path_7.name = 10
    CROSS JOIN xml_node price_8 INDEXED BY xml_node_path ON price_8.path = path_7.id AND price_8.id + price_8.size < offer_6.id AND price_8.id >= doc_1.root AND price_8.id < offer_6.id
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9))
  SELECT count(*)
  FROM price_set_9)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/text()
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_node row_3 NOT INDEXED
  CROSS JOIN (VALUES (0), (1), (2)) part_4
  CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 11
  CROSS JOIN xml_node note_6 INDEXED BY xml_node_path ON note_6.path = path_5.id AND note_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND note_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
  CROSS JOIN xml_node holder_11 NOT INDEXED ON holder_11.id IN (
    SELECT node_10.id
    FROM xml_path path_8
    CROSS JOIN xml_name name_9 ON name_9.id = path_8.name
      AND name_9.kind IN (1, 7, 8)
    CROSS JOIN xml_node node_10 INDEXED BY xml_node_path ON node_10.path = path_8.id AND node_10.id > note_6.id AND node_10.id <= note_6.id + note_6.size
    WHERE path_8.parent = note_6.path
    UNION ALL SELECT note_6.id
    UNION ALL SELECT note_6.id + note_6.size)
  CROSS JOIN (VALUES (0), (1), (2)) part_12
  WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
    AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
    AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
    AND CASE part_12.column1 WHEN 0 THEN holder_11.lead IS NOT NULL WHEN 1 THEN holder_11.kind = 3 ELSE holder_11.kind = 1 AND holder_11.value <> '' END AND CASE part_12.column1 WHEN 0 THEN holder_11.id - 1 WHEN 1 THEN holder_11.id ELSE holder_11.id + holder_11.size END > note_6.id AND CASE part_12.column1 WHEN 0 THEN holder_11.id - 1 WHEN 1 THEN holder_11.id ELSE holder_11.id + holder_11.size END <= note_6.id + note_6.size AND CASE part_12.column1 WHEN 0 THEN holder_11.id - holder_11.up WHEN 1 THEN holder_11.id - holder_11.up ELSE holder_11.id END = note_6.id)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
SELECT CAST(sum((
  WITH in_scope_11 AS (
    SELECT binding_10.uri, row_number() OVER (PARTITION BY shop_4.id, binding_10.local_name ORDER BY node_8.id DESC) AS depth
    FROM xml_path path_3
    CROSS JOIN xml_node shop_4 INDEXED BY xml_node_path ON shop_4.path = path_3.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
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
    WHERE path_3.parent = 0 AND path_3.name = 2
      AND node_8.kind IN (1, 9)
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM in_scope_11
  WHERE in_scope_11.depth = 1 AND in_scope_11.uri <> '')) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- @p1 = "b7"
SELECT CAST(sum((
  WITH numbered_12 AS (
    SELECT row_number() OVER (PARTITION BY order_6.id ORDER BY line_11.id) AS position, count(*) OVER (PARTITION BY order_6.id) AS size
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 4
    CROSS JOIN xml_node order_6 INDEXED BY xml_node_path ON order_6.path = path_5.id AND order_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND order_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    CROSS JOIN xml_path path_10 ON path_10.parent = order_6.path AND path_10.name = 9
    CROSS JOIN xml_node line_11 INDEXED BY xml_node_path ON line_11.path = path_10.id AND line_11.id > order_6.id AND line_11.id <= order_6.id + order_6.size
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND EXISTS (
      SELECT 1
      FROM xml_path path_7
      CROSS JOIN xml_node buyer_8 INDEXED BY xml_node_path ON buyer_8.path = path_7.id AND buyer_8.id > order_6.id AND buyer_8.id <= order_6.id + order_6.size
      WHERE path_7.parent = order_6.path AND path_7.name = 8 AND coalesce(buyer_8.value, coalesce((
        SELECT group_concat(coalesce(CASE WHEN row_9.kind IN (1, 3) THEN row_9.value END, ''), row_9.lead)
        FROM xml_node row_9 NOT INDEXED
        WHERE row_9.kind <> 2 AND row_9.id >= buyer_8.id AND row_9.id <= buyer_8.id + buyer_8.size), '')) = @p1
      LIMIT 1)
    LIMIT -1 OFFSET 0)
  SELECT count(*)
  FROM numbered_12
  WHERE numbered_12.position = numbered_12.size)) AS INTEGER)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
SELECT doc_1.name AS document, coalesce((
  WITH first_7 AS (
    SELECT note_6.value, note_6.id, note_6.id + note_6.size AS last
    FROM xml_node row_3 NOT INDEXED
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN xml_path path_5 ON path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 11
    CROSS JOIN xml_node note_6 INDEXED BY xml_node_path ON note_6.path = path_5.id AND note_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND note_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    WHERE row_3.id >= doc_1.root AND row_3.id <= doc_1.last
      AND CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
    ORDER BY note_6.id
    LIMIT 1 OFFSET 0)
  SELECT coalesce(first_7.value, coalesce((
    SELECT group_concat(coalesce(CASE WHEN row_8.kind IN (1, 3) THEN row_8.value END, ''), row_8.lead)
    FROM xml_node row_8 NOT INDEXED
    WHERE row_8.kind <> 2 AND row_8.id >= first_7.id AND row_8.id <= first_7.last), ''))
  FROM first_7), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
