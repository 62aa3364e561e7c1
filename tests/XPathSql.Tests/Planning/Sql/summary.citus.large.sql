-- /shop/order/buyer
-- rules: match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 7), (SELECT count(*) FROM xml_node buyer_4 WHERE buyer_4.path = 7 AND buyer_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order//price
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 9), (SELECT count(*) FROM xml_node price_4 WHERE price_4.path = 9 AND price_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part//part/@kind
-- rules: shorten-steps, match-paths, count-from-census
SELECT CAST(sum(coalesce((
  SELECT CAST(sum(census_3.nodes) AS bigint)
  FROM xml_census census_3
  WHERE census_3.doc = doc_1.id AND census_3.path = 15), (SELECT count(*) FROM xml_node kind_4 WHERE kind_4.path = 15 AND kind_4.doc = doc_1.id))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/parent::line
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  WITH line_set_5 AS (
    SELECT DISTINCT price_3.id - price_3.up AS id
    FROM xml_node price_3
    WHERE price_3.path = 9 AND price_3.doc = doc_1.id)
  SELECT count(*)
  FROM line_set_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //price/ancestor::part
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM (
    SELECT *
    FROM xml_node part_3
    WHERE part_3.path IN (12, 14, 16) AND part_3.doc = doc_1.id
    OFFSET 0) part_3
  WHERE EXISTS (
    SELECT 1
    FROM xml_node price_4
    WHERE price_4.path = 17 AND price_4.doc = doc_1.id AND price_4.id > part_3.id AND price_4.id <= part_3.id + part_3.size
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //part/ancestor-or-self::*
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
SELECT CAST(sum((
  SELECT count(*)
  FROM (
    SELECT *
    FROM xml_node element_3
    WHERE element_3.path IN (1, 12, 14, 16) AND element_3.doc = doc_1.id
    OFFSET 0) element_3
  WHERE EXISTS (
    SELECT 1
    FROM xml_node part_4
    WHERE part_4.path IN (12, 14, 16) AND part_4.doc = doc_1.id AND part_4.id >= element_3.id AND part_4.id <= element_3.id + element_3.size
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //buyer/following-sibling::line
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(buyer_3.id + buyer_3.size) AS bound, buyer_3.id - buyer_3.up AS parent
    FROM xml_node buyer_3
    WHERE buyer_3.path = 7 AND buyer_3.doc = doc_1.id
    GROUP BY buyer_3.id - buyer_3.up)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node element_5
    WHERE element_5.doc = doc_1.id AND element_5.id = bound_4.parent
    OFFSET 0) element_5
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node line_6
    WHERE line_6.path = 8 AND line_6.doc = doc_1.id AND line_6.id > bound_4.bound AND line_6.id <= element_5.id + element_5.size
    OFFSET 0) line_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/preceding-sibling::*[1]
-- rules: shorten-steps, probe-position, match-paths, skip-steps
SELECT CAST(sum((
  WITH element_set_6 AS (
    SELECT DISTINCT element_5.id
    FROM xml_node note_3
    CROSS JOIN LATERAL (
      SELECT element_4.id
      FROM xml_node element_4
      WHERE element_4.path IN (10, 8, 7) AND element_4.doc = doc_1.id AND element_4.id > note_3.id - note_3.up AND element_4.id < note_3.id
      ORDER BY element_4.id DESC
      LIMIT 1) element_5
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id)
  SELECT count(*)
  FROM element_set_6)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/following::node()
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT min(offer_3.id + offer_3.size) AS bound
    FROM xml_node offer_3
    WHERE offer_3.path = 18 AND offer_3.doc = doc_1.id)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_6
    WHERE row_6.doc = doc_1.id
      AND row_6.id >= (
      SELECT last_5.id
      FROM xml_node last_5
      WHERE last_5.kind <> 2 AND last_5.doc = doc_1.id AND last_5.id <= bound_4.bound
      ORDER BY last_5.id DESC
      LIMIT 1)
    OFFSET 0) row_6
  CROSS JOIN (VALUES (0), (1), (2)) part_7
  WHERE CASE WHEN part_7.column1 = 0 THEN row_6.lead IS NOT NULL WHEN part_7.column1 = 1 THEN row_6.kind IN (1, 3, 7, 8) ELSE row_6.kind = 1 AND row_6.value <> '' END AND CASE WHEN part_7.column1 = 0 THEN row_6.id - 1 WHEN part_7.column1 = 1 THEN row_6.id ELSE row_6.id + row_6.size END > bound_4.bound)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //offer/preceding::price
-- rules: shorten-steps, match-paths, prune-contexts
SELECT CAST(sum((
  WITH bound_4 AS (
    SELECT max(offer_3.id) AS bound
    FROM xml_node offer_3
    WHERE offer_3.path = 18 AND offer_3.doc = doc_1.id)
  SELECT count(*)
  FROM bound_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node price_5
    WHERE price_5.path IN (9, 17, 19) AND price_5.id + price_5.size < bound_4.bound AND price_5.doc = doc_1.id AND price_5.id < bound_4.bound
    OFFSET 0) price_5)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //note/text()
-- rules: shorten-steps, match-paths
SELECT CAST(sum((
  SELECT count(*)
  FROM (SELECT * FROM xml_node note_3 WHERE note_3.path = 10 AND note_3.doc = doc_1.id OFFSET 0) note_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_4
    WHERE row_4.doc = doc_1.id AND row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
    OFFSET 0) row_4
  CROSS JOIN (VALUES (0), (1), (2)) part_5
  WHERE CASE WHEN part_5.column1 = 0 THEN row_4.lead IS NOT NULL WHEN part_5.column1 = 1 THEN row_4.kind = 3 ELSE row_4.kind = 1 AND row_4.value <> '' END AND CASE WHEN part_5.column1 = 0 THEN row_4.id - 1 WHEN part_5.column1 = 1 THEN row_4.id ELSE row_4.id + row_4.size END > note_3.id AND CASE WHEN part_5.column1 = 0 THEN row_4.id - 1 WHEN part_5.column1 = 1 THEN row_4.id ELSE row_4.id + row_4.size END <= note_3.id + note_3.size AND CASE WHEN part_5.column1 = 0 THEN row_4.id - row_4.up WHEN part_5.column1 = 1 THEN row_4.id - row_4.up ELSE row_4.id END = note_3.id)) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- /shop/namespace::*
-- rules: match-paths
SELECT CAST(sum((
  WITH in_scope_9 AS (
    SELECT binding_8.uri, row_number() OVER (PARTITION BY shop_3.id, binding_8.local_name ORDER BY node_4.id DESC) AS depth
    FROM xml_node shop_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node node_4
      WHERE node_4.doc = doc_1.id
        AND node_4.id IN ((
        SELECT last_5.id
        FROM xml_node last_5
        WHERE last_5.path = 1 AND last_5.doc = doc_1.id AND last_5.id <= shop_3.id
        ORDER BY last_5.id DESC
        LIMIT 1), (
        SELECT last_6.id
        FROM xml_node last_6
        WHERE last_6.path = 0 AND last_6.doc = doc_1.id AND last_6.id <= shop_3.id
        ORDER BY last_6.id DESC
        LIMIT 1))
      OFFSET 0) node_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_xmlns xmlns_7
      WHERE xmlns_7.doc = doc_1.id AND xmlns_7.element = node_4.id
      OFFSET 0) xmlns_7
    CROSS JOIN LATERAL (SELECT * FROM xml_name binding_8 WHERE binding_8.id = xmlns_7.name OFFSET 0) binding_8
    WHERE shop_3.path = 1 AND shop_3.doc = doc_1.id
    OFFSET 0)
  SELECT count(*)
  FROM in_scope_9
  WHERE in_scope_9.depth = 1 AND in_scope_9.uri <> '')) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order[buyer = 'b7']/line[last()]
-- rules: shorten-steps, compare-in-predicate, count-contexts, match-paths, start-from-value, start-from-branch, choose-joins
-- @p1 = "b7"
SELECT CAST(sum((
  WITH order_set_5 AS (
    SELECT DISTINCT buyer_3.id - buyer_3.up AS id, order_4.id + order_4.size AS last
    FROM xml_node buyer_3
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node order_4
      WHERE order_4.doc = doc_1.id AND order_4.path = 3 AND order_4.id = buyer_3.id - buyer_3.up
      OFFSET 0) order_4
    WHERE buyer_3.path = 7 AND buyer_3.num IS NULL
      AND length(buyer_3.value) BETWEEN 1 AND 40 AND buyer_3.value = @p1 AND buyer_3.doc = doc_1.id)
  SELECT count(*)
  FROM order_set_5
  WHERE EXISTS (
    SELECT 1
    FROM xml_node line_6
    WHERE line_6.path = 8 AND line_6.doc = doc_1.id AND line_6.id > order_set_5.id AND line_6.id <= order_set_5.last
    OFFSET 0))) AS bigint)
FROM xml_document doc_1
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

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

-- //order/note as Content
-- rules: shorten-steps, match-paths
SELECT found_6.document, found_6.id, found_6.parent, found_6.path, found_6.lead, found_6.value, NULL::text AS xmlns, '' AS rank
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT CASE WHEN row_4.id = note_3.id THEN doc_1.name END AS document, row_4.id, row_4.id - row_4.up AS parent, row_4.path, row_4.lead, row_4.value, note_3.id AS place
  FROM (
    SELECT *
    FROM xml_node note_3
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id
    ORDER BY note_3.id
    OFFSET 0) note_3
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_4
    WHERE row_4.doc = doc_1.id AND row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
    ORDER BY row_4.id
    OFFSET 0) row_4
  OFFSET 0) found_6
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_6.place, found_6.id;

-- //order/note as Text
-- rules: shorten-steps, match-paths
SELECT found_6.document, found_6.value, found_6.id, 10 AS path
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT doc_1.name AS document, coalesce((
    WITH sorted_5 AS (
      SELECT coalesce(row_4.value, '') AS value, row_4.lead
      FROM xml_node row_4
      WHERE row_4.doc = doc_1.id AND row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
      ORDER BY row_4.id
      OFFSET 0)
    SELECT string_agg(sorted_5.value, sorted_5.lead)
    FROM sorted_5), '') AS value, CAST(note_3.id AS bigint) AS id, note_3.id AS place
  FROM (
    SELECT *
    FROM xml_node note_3
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id
    ORDER BY note_3.id
    OFFSET 0) note_3
  OFFSET 0) found_6
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_6.place;

-- //order/note as Listing
-- rules: shorten-steps, match-paths
-- @p1 = "note"
SELECT doc_1.name AS document, found_6.id, 'element' AS kind, @p1 AS name, found_6.value
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT note_3.id, coalesce((
    WITH sorted_5 AS (
      SELECT coalesce(row_4.value, '') AS value, row_4.lead
      FROM xml_node row_4
      WHERE row_4.doc = doc_1.id AND row_4.id >= note_3.id AND row_4.id <= note_3.id + note_3.size
      ORDER BY row_4.id
      OFFSET 0)
    SELECT string_agg(sorted_5.value, sorted_5.lead)
    FROM sorted_5), '') AS value
  FROM (
    SELECT *
    FROM xml_node note_3
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id
    ORDER BY note_3.id
    OFFSET 0) note_3
  OFFSET 0) found_6
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_6.id;

-- //order/note as Locations
-- rules: shorten-steps, match-paths, start-from-branch, choose-joins, skip-steps
SELECT doc_1.name AS document, found_8.doc, found_8.id, found_8.parent, found_8.path, '' AS rank, found_8.hit
FROM xml_document doc_1
CROSS JOIN LATERAL (
  WITH either_7 AS (
    SELECT element_6.id, element_6.id - element_6.up AS parent, element_6.path, 0 AS hit
    FROM (
      SELECT *
      FROM xml_node node_4
      WHERE node_4.path IN (0, 1, 3) AND node_4.doc = doc_1.id
      OFFSET 0) node_4
    CROSS JOIN LATERAL (
      SELECT *
      FROM xml_node element_6
      WHERE element_6.path IN (CASE WHEN node_4.path = 3 THEN 10 WHEN node_4.path = 0 THEN 1 WHEN node_4.path = 1 THEN 18 END, CASE WHEN node_4.path = 3 THEN 8 WHEN node_4.path = 1 THEN 12 END, CASE WHEN node_4.path = 3 THEN 7 WHEN node_4.path = 1 THEN 3 END) AND element_6.doc = doc_1.id AND element_6.id > node_4.id AND element_6.id <= node_4.id + node_4.size
      OFFSET 0) element_6
    WHERE EXISTS (
      SELECT 1
      FROM xml_node note_5
      WHERE note_5.path = 10 AND note_5.doc = doc_1.id AND note_5.id > node_4.id AND note_5.id <= node_4.id + node_4.size
      OFFSET 0)
    UNION ALL SELECT note_3.id, note_3.id - note_3.up AS parent, 10 AS path, 1 AS hit
    FROM xml_node note_3
    WHERE note_3.path = 10 AND note_3.doc = doc_1.id)
  SELECT doc_1.id AS doc, either_7.id, either_7.parent, either_7.path, either_7.hit
  FROM either_7
  OFFSET 0) found_8
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_8.id, found_8.hit;

-- //order/note as Paths
-- rules: shorten-steps, match-paths
SELECT DISTINCT 10
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT 1 AS one
  FROM xml_node note_3
  WHERE note_3.path = 10 AND note_3.doc = doc_1.id
  OFFSET 0) found_4
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1;

-- //order/@next as Content
-- rules: shorten-steps, match-paths
SELECT found_5.document, found_5.id, NULL::bigint AS parent, 6 AS path, NULL::text AS lead, found_5.value, NULL::text AS xmlns, '' AS rank
FROM xml_document doc_1
CROSS JOIN LATERAL (
  SELECT doc_1.name AS document, next_3.id, next_3.value
  FROM (
    SELECT *
    FROM xml_node next_3
    WHERE next_3.path = 6 AND next_3.doc = doc_1.id
    ORDER BY next_3.id
    OFFSET 0) next_3
  OFFSET 0) found_5
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_5.id;

-- //order as Content
-- rules: shorten-steps, match-paths
-- @p1 = "a.xml"
SELECT found_7.document, found_7.id, found_7.parent, found_7.path, found_7.lead, found_7.value, NULL::text AS xmlns, '' AS rank
FROM xml_document doc_1
CROSS JOIN LATERAL (
  WITH limited_4 AS (
    SELECT order_3.id, order_3.id + order_3.size AS last
    FROM (
      SELECT *
      FROM xml_node order_3
      WHERE order_3.path = 3 AND order_3.doc = doc_1.id
      ORDER BY order_3.id
      LIMIT 5) order_3
    ORDER BY order_3.id
    LIMIT 5)
  SELECT CASE WHEN row_5.id = limited_4.id THEN doc_1.name END AS document, row_5.id, row_5.id - row_5.up AS parent, row_5.path, row_5.lead, row_5.value, limited_4.id AS place
  FROM limited_4
  CROSS JOIN LATERAL (
    SELECT *
    FROM xml_node row_5
    WHERE row_5.doc = doc_1.id AND row_5.id >= limited_4.id AND row_5.id <= limited_4.last
    ORDER BY row_5.id
    OFFSET 0) row_5
  OFFSET 0) found_7
WHERE doc_1.name = @p1 AND (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_7.place, found_7.id;

-- //order
-- rules: shorten-steps, match-paths
-- @p1 = "a%"
WITH limited_5 AS (
  SELECT 1 AS one
  FROM xml_document doc_1
  CROSS JOIN LATERAL (
    SELECT 1 AS one
    FROM xml_node order_3
    WHERE order_3.path = 3 AND order_3.doc = doc_1.id
    OFFSET 0) found_4
  WHERE doc_1.name LIKE @p1 AND (SELECT store_2.generation FROM xml_store store_2) = 1
  LIMIT 5)
SELECT nullif(count(*), 0)
FROM limited_5;

-- //order as Table
-- rules: shorten-steps, match-paths, skip-steps, probe-position, remove-empty-paths
-- @p1 = ", "
SELECT doc_1.name AS document, found_27.column1 AS "document", found_27.column2 AS "place", found_27.column3 AS "buyer", found_27.column4 AS "price", found_27.column5 AS "prices", found_27.column6 AS "noted", found_27.column7 AS "note", NULL::text, NULL::text, NULL::text, found_27.more11, NULL::text, found_27.more13, NULL::text, found_27.more15
FROM xml_document doc_1
CROSS JOIN LATERAL (
  WITH numbered_4 AS (
    SELECT row_number() OVER (ORDER BY order_3.id) AS position, order_3.id, order_3.id + order_3.size AS last
    FROM (
      SELECT *
      FROM xml_node order_3
      WHERE order_3.path = 3 AND order_3.doc = doc_1.id
      ORDER BY order_3.id
      OFFSET 0) order_3
    OFFSET 0), row_5 AS (
    SELECT numbered_4.position, numbered_4.id, numbered_4.last
    FROM numbered_4
    ORDER BY numbered_4.id
    OFFSET 0), cell_24 AS (
    SELECT doc_1.name AS value, CAST(row_5.position AS float8) AS value1, (
      SELECT buyer_6.value
      FROM (
        SELECT *
        FROM xml_node buyer_6
        WHERE buyer_6.path = 7 AND buyer_6.doc = doc_1.id AND buyer_6.id > row_5.id AND buyer_6.id <= row_5.last
        ORDER BY buyer_6.id
        LIMIT 1) buyer_6
      ORDER BY buyer_6.id
      LIMIT 1) AS value2, btrim((
      SELECT price_7.value
      FROM (
        SELECT *
        FROM xml_node price_7
        WHERE price_7.path = 9 AND price_7.doc = doc_1.id AND price_7.id > row_5.id AND price_7.id <= row_5.last
        ORDER BY price_7.id
        LIMIT 1) price_7
      ORDER BY price_7.id
      LIMIT 1), ' ' || chr(9) || chr(10) || chr(13)) AS value3, (
      WITH sorted_9 AS (
        SELECT price_8.value
        FROM (
          SELECT *
          FROM xml_node price_8
          WHERE price_8.path = 9 AND price_8.doc = doc_1.id AND price_8.id > row_5.id AND price_8.id <= row_5.last
          ORDER BY price_8.id
          OFFSET 0) price_8
        ORDER BY price_8.id
        OFFSET 0)
      SELECT string_agg(sorted_9.value, @p1)
      FROM sorted_9) AS value4, btrim((
      SELECT b_10.value
      FROM (
        SELECT *
        FROM xml_node b_10
        WHERE b_10.path = 11 AND b_10.doc = doc_1.id AND b_10.id > row_5.id AND b_10.id <= row_5.last
        ORDER BY b_10.id
        LIMIT 1) b_10
      ORDER BY b_10.id
      LIMIT 1), ' ' || chr(9) || chr(10) || chr(13)) AS value5, (
      WITH note_12 AS (
        SELECT note_11.id, note_11.id + note_11.size AS last
        FROM (
          SELECT *
          FROM xml_node note_11
          WHERE note_11.path = 10 AND note_11.doc = doc_1.id AND note_11.id > row_5.id AND note_11.id <= row_5.last
          ORDER BY note_11.id
          LIMIT 1) note_11
        ORDER BY note_11.id
        LIMIT 1), piece_22 AS (
        SELECT CASE WHEN tag_17.column1 = 0 THEN CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END ELSE CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END END AS place, tag_17.column1 AS side, CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END AS opened, CASE WHEN tag_17.column1 = 0 THEN CASE WHEN CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 1 THEN '<' || coalesce((
          SELECT CASE WHEN name_19.prefix = '' THEN name_19.local_name ELSE name_19.prefix || ':' || name_19.local_name END
          FROM xml_path path_18
          CROSS JOIN LATERAL (SELECT * FROM xml_name name_19 WHERE name_19.id = path_18.name OFFSET 0) name_19
          WHERE path_18.id = CASE WHEN part_14.column1 = 1 THEN row_13.path END), '') || CASE WHEN CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END = note_12.id THEN '' ELSE '' END || '' || CASE WHEN EXISTS (
          SELECT 1
          FROM (
            SELECT *
            FROM xml_node row_15
            WHERE row_15.doc = doc_1.id AND row_15.id >= CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END AND row_15.id <= CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END
            OFFSET 0) row_15
          CROSS JOIN (VALUES (0), (1), (2)) part_16
          WHERE CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 1
            AND CASE WHEN part_16.column1 = 0 THEN row_15.lead IS NOT NULL WHEN part_16.column1 = 1 THEN row_15.kind = 3 OR coalesce(row_15.path, -1) = 11 ELSE row_15.kind = 1 AND row_15.value <> '' END AND CASE WHEN part_16.column1 = 0 THEN row_15.id - 1 WHEN part_16.column1 = 1 THEN row_15.id ELSE row_15.id + row_15.size END > CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END AND CASE WHEN part_16.column1 = 0 THEN row_15.id - 1 WHEN part_16.column1 = 1 THEN row_15.id ELSE row_15.id + row_15.size END <= CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END AND CASE WHEN part_16.column1 = 0 THEN row_15.id - row_15.up WHEN part_16.column1 = 1 THEN row_15.id - row_15.up ELSE row_15.id END = CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END
          OFFSET 0) THEN '>' ELSE '/>' END WHEN CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 3 THEN replace(replace(replace(replace(CASE WHEN part_14.column1 = 0 THEN row_13.lead ELSE row_13.value END, '&', '&amp;'), '<', '&lt;'), '>', '&gt;'), chr(13), '&#13;') END ELSE '</' || coalesce((
          SELECT CASE WHEN name_21.prefix = '' THEN name_21.local_name ELSE name_21.prefix || ':' || name_21.local_name END
          FROM xml_path path_20
          CROSS JOIN LATERAL (SELECT * FROM xml_name name_21 WHERE name_21.id = path_20.name OFFSET 0) name_21
          WHERE path_20.id = CASE WHEN part_14.column1 = 1 THEN row_13.path END), '') || '>' END AS markup
        FROM note_12
        CROSS JOIN LATERAL (
          SELECT *
          FROM xml_node row_13
          WHERE row_13.doc = doc_1.id AND row_13.id >= note_12.id AND row_13.id <= note_12.last
          OFFSET 0) row_13
        CROSS JOIN (VALUES (0), (1), (2)) part_14
        CROSS JOIN (VALUES (0), (1)) tag_17
        WHERE CASE WHEN part_14.column1 = 0 THEN row_13.lead IS NOT NULL WHEN part_14.column1 = 1 THEN row_13.kind = 3
          OR coalesce(row_13.path, -1) IN (10, 11) ELSE row_13.kind = 1 AND row_13.value <> '' END AND CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END >= note_12.id AND CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END <= note_12.last
          AND (tag_17.column1 = 0
          OR CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 1
          AND EXISTS (
          SELECT 1
          FROM (
            SELECT *
            FROM xml_node row_15
            WHERE row_15.doc = doc_1.id AND row_15.id >= CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END AND row_15.id <= CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END
            OFFSET 0) row_15
          CROSS JOIN (VALUES (0), (1), (2)) part_16
          WHERE CASE WHEN part_14.column1 = 1 THEN row_13.kind ELSE 3 END = 1
            AND CASE WHEN part_16.column1 = 0 THEN row_15.lead IS NOT NULL WHEN part_16.column1 = 1 THEN row_15.kind = 3 OR coalesce(row_15.path, -1) = 11 ELSE row_15.kind = 1 AND row_15.value <> '' END AND CASE WHEN part_16.column1 = 0 THEN row_15.id - 1 WHEN part_16.column1 = 1 THEN row_15.id ELSE row_15.id + row_15.size END > CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END AND CASE WHEN part_16.column1 = 0 THEN row_15.id - 1 WHEN part_16.column1 = 1 THEN row_15.id ELSE row_15.id + row_15.size END <= CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id + row_13.size ELSE row_13.id + row_13.size END AND CASE WHEN part_16.column1 = 0 THEN row_15.id - row_15.up WHEN part_16.column1 = 1 THEN row_15.id - row_15.up ELSE row_15.id END = CASE WHEN part_14.column1 = 0 THEN row_13.id - 1 WHEN part_14.column1 = 1 THEN row_13.id ELSE row_13.id + row_13.size END
          OFFSET 0))
        OFFSET 0), sorted_23 AS (
        SELECT piece_22.markup AS value
        FROM piece_22
        ORDER BY piece_22.place, piece_22.side, piece_22.opened DESC
        OFFSET 0)
      SELECT string_agg(sorted_23.value, '')
      FROM sorted_23) AS value6, row_5.id
    FROM row_5
    OFFSET 0)
  SELECT cell_24.value AS column1, cell_24.value1 AS column2, cell_24.value2 AS column3, coalesce(CASE WHEN cell_24.value3 COLLATE "C" ~ '^[+-]?0*[0-9]{1,19}$' THEN CASE WHEN CAST(cell_24.value3 AS numeric) BETWEEN -9223372036854775808 AND 9223372036854775807 THEN CAST(cell_24.value3 AS bigint) END END, (
    WITH let_26 AS (
      SELECT CASE WHEN length(cell_24.value3) < 200 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,2})?$' THEN CAST(cell_24.value3 AS float8) ELSE (
        WITH let_25 AS (
          SELECT CASE WHEN length(cell_24.value3) <= 1000 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$' THEN CAST(cell_24.value3 AS numeric) END AS x
          OFFSET 0)
        SELECT CASE WHEN let_25.x IS NULL THEN CASE WHEN cell_24.value3 IN ('INF', '+INF') THEN 'Infinity'::float8 WHEN cell_24.value3 = '-INF' THEN '-Infinity'::float8 ELSE xml_number(cell_24.value3) END WHEN abs(let_25.x) >= CAST('1.797693134862315808e308' AS numeric) THEN sign(let_25.x) * 'Infinity'::float8 WHEN abs(let_25.x) < CAST('2.4703282292062328e-324' AS numeric) THEN 0 ELSE CAST(let_25.x AS float8) END
        FROM let_25) END AS x
      OFFSET 0)
    SELECT CASE WHEN let_26.x = floor(let_26.x) AND abs(let_26.x) <= 9007199254740992 THEN CAST(let_26.x AS bigint) END
    FROM let_26)) AS column4, cell_24.value4 AS column5, CASE WHEN cell_24.value5 = 'true' THEN TRUE WHEN cell_24.value5 = '1' THEN TRUE WHEN cell_24.value5 = 'false' THEN FALSE WHEN cell_24.value5 = '0' THEN FALSE END AS column6, cell_24.value6 AS column7, CASE WHEN coalesce(CASE WHEN cell_24.value3 COLLATE "C" ~ '^[+-]?0*[0-9]{1,19}$' THEN CASE WHEN CAST(cell_24.value3 AS numeric) BETWEEN -9223372036854775808 AND 9223372036854775807 THEN CAST(cell_24.value3 AS bigint) END END, (
    WITH let_26 AS (
      SELECT CASE WHEN length(cell_24.value3) < 200 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,2})?$' THEN CAST(cell_24.value3 AS float8) ELSE (
        WITH let_25 AS (
          SELECT CASE WHEN length(cell_24.value3) <= 1000 AND cell_24.value3 COLLATE "C" ~ '^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$' THEN CAST(cell_24.value3 AS numeric) END AS x
          OFFSET 0)
        SELECT CASE WHEN let_25.x IS NULL THEN CASE WHEN cell_24.value3 IN ('INF', '+INF') THEN 'Infinity'::float8 WHEN cell_24.value3 = '-INF' THEN '-Infinity'::float8 ELSE xml_number(cell_24.value3) END WHEN abs(let_25.x) >= CAST('1.797693134862315808e308' AS numeric) THEN sign(let_25.x) * 'Infinity'::float8 WHEN abs(let_25.x) < CAST('2.4703282292062328e-324' AS numeric) THEN 0 ELSE CAST(let_25.x AS float8) END
        FROM let_25) END AS x
      OFFSET 0)
    SELECT CASE WHEN let_26.x = floor(let_26.x) AND abs(let_26.x) <= 9007199254740992 THEN CAST(let_26.x AS bigint) END
    FROM let_26)) IS NULL AND cell_24.value3 <> '' THEN cell_24.value3 END AS more11, CASE WHEN CASE WHEN cell_24.value5 = 'true' THEN TRUE WHEN cell_24.value5 = '1' THEN TRUE WHEN cell_24.value5 = 'false' THEN FALSE WHEN cell_24.value5 = '0' THEN FALSE END IS NULL AND cell_24.value5 <> '' THEN cell_24.value5 END AS more13, 'd' || CAST(doc_1.id AS text) || 'n' || CAST(cell_24.id AS text) AS more15, cell_24.id AS place
  FROM cell_24
  OFFSET 0) found_27
WHERE (SELECT store_2.generation FROM xml_store store_2) = 1
ORDER BY doc_1.id, found_27.place;
