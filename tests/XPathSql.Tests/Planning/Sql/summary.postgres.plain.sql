-- /shop/order/buyer
SELECT CAST(sum((
  SELECT count(*)
  FROM xml_path path_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node shop_4
    WHERE shop_4.path = path_3.id AND shop_4.doc = doc_1.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
    OFFSET 0) shop_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_5
    WHERE path_5.parent = shop_4.path AND path_5.name = 4
    OFFSET 0) path_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node order_6
    WHERE order_6.path = path_5.id AND order_6.doc = doc_1.id AND order_6.id > shop_4.id AND order_6.id <= shop_4.id + shop_4.size
    OFFSET 0) order_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_7
    WHERE path_7.parent = order_6.path AND path_7.name = 8
    OFFSET 0) path_7
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node buyer_8
    WHERE buyer_8.path = path_7.id AND buyer_8.doc = doc_1.id AND buyer_8.id > order_6.id AND buyer_8.id <= order_6.id + order_6.size
    OFFSET 0) buyer_8
  WHERE path_3.parent = 0 AND path_3.name = 2)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
SELECT CAST(sum((
  WITH element_set_9 AS (
    SELECT DISTINCT CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END AS id, CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id + row_7.size ELSE row_7.id + row_7.size END AS last, CASE WHEN part_8.column1 = 1 THEN row_7.path END AS path
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 4
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node order_6
      WHERE order_6.path = path_5.id AND order_6.doc = doc_1.id AND order_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND order_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) order_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node row_7
      WHERE row_7.doc = doc_1.id AND row_7.id >= order_6.id AND row_7.id <= order_6.id + order_6.size
      OFFSET 0) row_7
    CROSS JOIN (VALUES (0), (1), (2)) part_8
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND CASE part_8.column1 WHEN 0 THEN row_7.lead IS NOT NULL WHEN 1 THEN row_7.kind IN (1, 3, 7, 8) ELSE row_7.kind = 1 AND row_7.value <> '' END AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END >= order_6.id AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END <= order_6.id + order_6.size AND CASE WHEN part_8.column1 = 1 THEN row_7.kind ELSE 3 END = 1)
  SELECT count(*)
  FROM element_set_9
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_10
    WHERE path_10.parent = element_set_9.path AND path_10.name = 10
    OFFSET 0) path_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_11
    WHERE price_11.path = path_10.id AND price_11.doc = doc_1.id AND price_11.id > element_set_9.id AND price_11.id <= element_set_9.last
    OFFSET 0) price_11)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
SELECT CAST(sum((
  WITH element_set_9 AS (
    SELECT DISTINCT CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END AS id, CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id + row_7.size ELSE row_7.id + row_7.size END AS last, CASE WHEN part_8.column1 = 1 THEN row_7.path END AS path
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 13
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node part_6
      WHERE part_6.path = path_5.id AND part_6.doc = doc_1.id AND part_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND part_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) part_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node row_7
      WHERE row_7.doc = doc_1.id AND row_7.id >= part_6.id AND row_7.id <= part_6.id + part_6.size
      OFFSET 0) row_7
    CROSS JOIN (VALUES (0), (1), (2)) part_8
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND CASE part_8.column1 WHEN 0 THEN row_7.lead IS NOT NULL WHEN 1 THEN row_7.kind IN (1, 3, 7, 8) ELSE row_7.kind = 1 AND row_7.value <> '' END AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END >= part_6.id AND CASE part_8.column1 WHEN 0 THEN row_7.id - 1 WHEN 1 THEN row_7.id ELSE row_7.id + row_7.size END <= part_6.id + part_6.size AND CASE WHEN part_8.column1 = 1 THEN row_7.kind ELSE 3 END = 1)
  SELECT count(*)
  FROM element_set_9
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_10
    WHERE path_10.parent = element_set_9.path AND path_10.name = 13
    OFFSET 0) path_10
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node part_11
    WHERE part_11.path = path_10.id AND part_11.doc = doc_1.id AND part_11.id > element_set_9.id AND part_11.id <= element_set_9.last
    OFFSET 0) part_11
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_12
    WHERE path_12.parent = part_11.path AND path_12.name = 14
    OFFSET 0) path_12
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node kind_13
    WHERE kind_13.path = path_12.id AND kind_13.doc = doc_1.id AND kind_13.id > part_11.id AND kind_13.id <= part_11.id + part_11.size
    OFFSET 0) kind_13)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- @p1 = "line"
SELECT CAST(sum((
  WITH line_set_10 AS (
    SELECT DISTINCT price_6.id - price_6.up AS id
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 10
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node price_6
      WHERE price_6.path = path_5.id AND price_6.doc = doc_1.id AND price_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND price_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) price_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_7
      WHERE node_7.doc = doc_1.id AND node_7.id = price_6.id - price_6.up
      OFFSET 0) node_7
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9) AND node_7.kind = 1 AND (node_7.path IN (
      SELECT path_9.id
      FROM xml_name name_8
      CROSS JOIN LATERAL (SELECT * FROM xml_path path_9 WHERE path_9.name = name_8.id OFFSET 0) path_9
      WHERE name_8.local_name = @p1 AND left(name_8.local_name, 200) = left(@p1, 200) AND name_8.uri = '' AND name_8.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM line_set_10)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- @p1 = "part"
SELECT CAST(sum((
  WITH part_set_13 AS (
    SELECT DISTINCT part_10.id
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 10
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node price_6
      WHERE price_6.path = path_5.id AND price_6.doc = doc_1.id AND price_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND price_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) price_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node part_10
      WHERE part_10.doc = doc_1.id AND part_10.id = ANY(ARRAY(
        WITH RECURSIVE climb_7 AS (
          SELECT price_6.id - price_6.up AS id
          WHERE price_6.id - price_6.up >= 0
          UNION ALL SELECT step_9.id - step_9.up
          FROM climb_7 reached_8
          CROSS JOIN LATERAL (
            SELECT *
            FROM xml_node step_9
            WHERE step_9.doc = doc_1.id AND step_9.id = reached_8.id
            OFFSET 0) step_9
          WHERE step_9.id - step_9.up >= 0)
        SELECT climb_7.id
        FROM climb_7))
      OFFSET 0) part_10
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9) AND (coalesce(part_10.path, -1) IN (
      SELECT path_12.id
      FROM xml_name name_11
      CROSS JOIN LATERAL (SELECT * FROM xml_path path_12 WHERE path_12.name = name_11.id OFFSET 0) path_12
      WHERE name_11.local_name = @p1 AND left(name_11.local_name, 200) = left(@p1, 200) AND name_11.uri = '' AND name_11.kind = 1)) IS TRUE)
  SELECT count(*)
  FROM part_set_13)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
SELECT CAST(sum((
  WITH element_set_11 AS (
    SELECT DISTINCT element_10.id
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 13
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node part_6
      WHERE part_6.path = path_5.id AND part_6.doc = doc_1.id AND part_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND part_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) part_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_10
      WHERE element_10.doc = doc_1.id AND element_10.id = ANY(ARRAY(
        WITH RECURSIVE climb_7 AS (
          SELECT part_6.id
          WHERE part_6.id >= 0
          UNION ALL SELECT step_9.id - step_9.up
          FROM climb_7 reached_8
          CROSS JOIN LATERAL (
            SELECT *
            FROM xml_node step_9
            WHERE step_9.doc = doc_1.id AND step_9.id = reached_8.id
            OFFSET 0) step_9
          WHERE step_9.id - step_9.up >= 0)
        SELECT climb_7.id
        FROM climb_7))
      OFFSET 0) element_10
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9) AND element_10.kind = 1)
  SELECT count(*)
  FROM element_set_11)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
SELECT CAST(sum((
  WITH line_set_9 AS (
    SELECT DISTINCT line_8.id
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 8
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node buyer_6
      WHERE buyer_6.path = path_5.id AND buyer_6.doc = doc_1.id AND buyer_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND buyer_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) buyer_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_7
      WHERE path_7.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_7.name = 9
      OFFSET 0) path_7
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node line_8
      WHERE line_8.path = path_7.id AND line_8.doc = doc_1.id AND line_8.id > buyer_6.id + buyer_6.size AND line_8.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) line_8
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9))
  SELECT count(*)
  FROM line_set_9)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
SELECT CAST(sum((
  WITH numbered_10 AS (
    SELECT row_number() OVER (PARTITION BY note_6.id ORDER BY element_9.id DESC) AS position, element_9.id
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 11
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node note_6
      WHERE note_6.path = path_5.id AND note_6.doc = doc_1.id AND note_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND note_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) note_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_7
      WHERE path_7.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END
      OFFSET 0) path_7
    CROSS JOIN LATERAL (SELECT * FROM xml_name name_8 WHERE name_8.id = path_7.name AND name_8.kind = 1 OFFSET 0) name_8
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_9
      WHERE element_9.path = path_7.id AND element_9.doc = doc_1.id AND element_9.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND element_9.id < note_6.id
      OFFSET 0) element_9
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
    OFFSET 0), element_set_11 AS (SELECT DISTINCT numbered_10.id FROM numbered_10 WHERE numbered_10.position = 1)
  SELECT count(*)
  FROM element_set_11)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
SELECT CAST(sum((
  WITH node_set_10 AS (
    SELECT DISTINCT CASE part_9.column1 WHEN 0 THEN row_8.id - 1 WHEN 1 THEN row_8.id ELSE row_8.id + row_8.size END AS id
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 15
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node offer_6
      WHERE offer_6.path = path_5.id AND offer_6.doc = doc_1.id AND offer_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND offer_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) offer_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node row_8
      WHERE row_8.doc = doc_1.id
        AND row_8.id >= (
        SELECT last_7.id
        FROM xml_node last_7
        WHERE last_7.kind <> 2 AND last_7.doc = doc_1.id AND last_7.id <= offer_6.id + offer_6.size
        ORDER BY last_7.id DESC
        LIMIT 1)
      OFFSET 0) row_8
    CROSS JOIN (VALUES (0), (1), (2)) part_9
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND CASE part_9.column1 WHEN 0 THEN row_8.lead IS NOT NULL WHEN 1 THEN row_8.kind IN (1, 3, 7, 8) ELSE row_8.kind = 1 AND row_8.value <> '' END AND CASE part_9.column1 WHEN 0 THEN row_8.id - 1 WHEN 1 THEN row_8.id ELSE row_8.id + row_8.size END > offer_6.id + offer_6.size)
  SELECT count(*)
  FROM node_set_10)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
SELECT CAST(sum((
  WITH price_set_9 AS (
    SELECT DISTINCT price_8.id
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 15
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node offer_6
      WHERE offer_6.path = path_5.id AND offer_6.doc = doc_1.id AND offer_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND offer_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) offer_6
    CROSS JOIN LATERAL (SELECT * FROM xml_path path_7 WHERE path_7.name = 10 OFFSET 0) path_7
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node price_8
      WHERE price_8.path = path_7.id AND price_8.id + price_8.size < offer_6.id AND price_8.doc = doc_1.id AND price_8.id < offer_6.id
      OFFSET 0) price_8
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9))
  SELECT count(*)
  FROM price_set_9)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/text()
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
  CROSS JOIN (VALUES (0), (1), (2)) part_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_path path_5
    WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 11
    OFFSET 0) path_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node note_6
    WHERE note_6.path = path_5.id AND note_6.doc = doc_1.id AND note_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND note_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
    OFFSET 0) note_6
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node holder_11
    WHERE holder_11.doc = doc_1.id AND holder_11.id = ANY(ARRAY(
      SELECT node_10.id
      FROM xml_path path_8
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_name name_9
        WHERE name_9.id = path_8.name
          AND name_9.kind IN (1, 7, 8)
        OFFSET 0) name_9
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node node_10
        WHERE node_10.path = path_8.id AND node_10.doc = doc_1.id AND node_10.id > note_6.id AND node_10.id <= note_6.id + note_6.size
        OFFSET 0) node_10
      WHERE path_8.parent = note_6.path
      UNION ALL SELECT note_6.id
      UNION ALL SELECT note_6.id + note_6.size))
    OFFSET 0) holder_11
  CROSS JOIN (VALUES (0), (1), (2)) part_12
  WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
    AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
    AND CASE part_12.column1 WHEN 0 THEN holder_11.lead IS NOT NULL WHEN 1 THEN holder_11.kind = 3 ELSE holder_11.kind = 1 AND holder_11.value <> '' END AND CASE part_12.column1 WHEN 0 THEN holder_11.id - 1 WHEN 1 THEN holder_11.id ELSE holder_11.id + holder_11.size END > note_6.id AND CASE part_12.column1 WHEN 0 THEN holder_11.id - 1 WHEN 1 THEN holder_11.id ELSE holder_11.id + holder_11.size END <= note_6.id + note_6.size AND CASE part_12.column1 WHEN 0 THEN holder_11.id - holder_11.up WHEN 1 THEN holder_11.id - holder_11.up ELSE holder_11.id END = note_6.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
SELECT CAST(sum((
  WITH in_scope_11 AS (
    SELECT binding_10.uri, row_number() OVER (PARTITION BY shop_4.id, binding_10.local_name ORDER BY node_8.id DESC) AS depth
    FROM (SELECT * FROM xml_path path_3 WHERE path_3.parent = 0 AND path_3.name = 2 OFFSET 0) path_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node shop_4
      WHERE shop_4.path = path_3.id AND shop_4.doc = doc_1.id AND shop_4.id > doc_1.root AND shop_4.id <= doc_1.last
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
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- @p1 = "b7"
SELECT CAST(sum((
  WITH numbered_13 AS (
    SELECT row_number() OVER (PARTITION BY order_6.id ORDER BY line_12.id) AS position, count(*) OVER (PARTITION BY order_6.id) AS size
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 4
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node order_6
      WHERE order_6.path = path_5.id AND order_6.doc = doc_1.id AND order_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND order_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      OFFSET 0) order_6
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_11
      WHERE path_11.parent = order_6.path AND path_11.name = 9
      OFFSET 0) path_11
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node line_12
      WHERE line_12.path = path_11.id AND line_12.doc = doc_1.id AND line_12.id > order_6.id AND line_12.id <= order_6.id + order_6.size
      OFFSET 0) line_12
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
      AND EXISTS (
      SELECT 1
      FROM (
        SELECT *
        FROM xml_path path_7
        WHERE path_7.parent = order_6.path AND path_7.name = 8
        OFFSET 0) path_7
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node buyer_8
        WHERE buyer_8.path = path_7.id AND buyer_8.doc = doc_1.id AND buyer_8.id > order_6.id AND buyer_8.id <= order_6.id + order_6.size
        OFFSET 0) buyer_8
      WHERE coalesce(buyer_8.value, coalesce((
        WITH sorted_10 AS (
          SELECT coalesce(CASE WHEN row_9.kind IN (1, 3) THEN row_9.value END, '') AS value, row_9.lead
          FROM xml_node row_9
          WHERE row_9.kind <> 2 AND row_9.doc = doc_1.id AND row_9.id >= buyer_8.id AND row_9.id <= buyer_8.id + buyer_8.size
          ORDER BY row_9.id
          OFFSET 0)
        SELECT string_agg(sorted_10.value, sorted_10.lead)
        FROM sorted_10), '')) = @p1
      OFFSET 0)
    OFFSET 0)
  SELECT count(*)
  FROM numbered_13
  WHERE numbered_13.position = numbered_13.size)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- string(//note)
SELECT doc_1.name AS document, coalesce((
  WITH first_7 AS (
    SELECT note_6.value, note_6.id, note_6.id + note_6.size AS last
    FROM (SELECT * FROM xml_node row_3 WHERE row_3.doc = doc_1.id OFFSET 0) row_3
    CROSS JOIN (VALUES (0), (1), (2)) part_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_path path_5
      WHERE path_5.parent = CASE WHEN part_4.column1 = 1 THEN row_3.path END AND path_5.name = 11
      OFFSET 0) path_5
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node note_6
      WHERE note_6.path = path_5.id AND note_6.doc = doc_1.id AND note_6.id > CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id ELSE row_3.id + row_3.size END AND note_6.id <= CASE part_4.column1 WHEN 0 THEN row_3.id - 1 WHEN 1 THEN row_3.id + row_3.size ELSE row_3.id + row_3.size END
      ORDER BY note_6.id
      LIMIT 1) note_6
    WHERE CASE part_4.column1 WHEN 0 THEN row_3.lead IS NOT NULL WHEN 1 THEN row_3.kind IN (1, 3, 7, 8, 9) ELSE row_3.kind = 1 AND row_3.value <> '' END
      AND CASE WHEN part_4.column1 = 1 THEN row_3.kind ELSE 3 END IN (1, 9)
    ORDER BY note_6.id
    LIMIT 1)
  SELECT coalesce(first_7.value, coalesce((
    WITH sorted_9 AS (
      SELECT coalesce(CASE WHEN row_8.kind IN (1, 3) THEN row_8.value END, '') AS value, row_8.lead
      FROM xml_node row_8
      WHERE row_8.kind <> 2 AND row_8.doc = doc_1.id AND row_8.id >= first_7.id AND row_8.id <= first_7.last
      ORDER BY row_8.id
      OFFSET 0)
    SELECT string_agg(sorted_9.value, sorted_9.lead)
    FROM sorted_9), ''))
  FROM first_7), '') AS value
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id;
