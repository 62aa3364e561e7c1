CREATE VIEW "marks" AS
SELECT found_13.column1 AS "id", found_13.column2 AS "n"
FROM xml_document doc_1
CROSS JOIN LATERAL (
  WITH row_6 AS (
    SELECT element_2.id, element_2.id + element_2.size AS last, element_2.path, element_2.value, element_2.num
    FROM (
      SELECT *
      FROM xml_node element_2
      WHERE element_2.kind = 1 AND element_2.doc = doc_1.id
      ORDER BY element_2.id
      OFFSET 0) element_2
    WHERE EXISTS (
      SELECT 1
      FROM xml_path path_3
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node id_5
        WHERE id_5.path = path_3.id AND id_5.doc = doc_1.id AND id_5.id > element_2.id AND id_5.id <= element_2.id + element_2.size
        OFFSET 0) id_5
      WHERE path_3.parent = element_2.path AND path_3.name = ANY(ARRAY(
        SELECT name_4.id
        FROM xml_name name_4
        WHERE name_4.local_name = 'id' AND left(name_4.local_name, 200) = left('id', 200) AND name_4.uri = 'http://www.w3.org/XML/1998/namespace' AND name_4.kind = 2))
      OFFSET 0)
    ORDER BY element_2.id
    OFFSET 0), cell_12 AS (
    SELECT (
      SELECT id_9.value
      FROM xml_path path_7
      CROSS JOIN LATERAL (
        SELECT *
        FROM xml_node id_9
        WHERE id_9.path = path_7.id AND id_9.doc = doc_1.id AND id_9.id > row_6.id AND id_9.id <= row_6.last
        ORDER BY id_9.id
        LIMIT 1) id_9
      WHERE path_7.parent = row_6.path AND path_7.name = ANY(ARRAY(
        SELECT name_8.id
        FROM xml_name name_8
        WHERE name_8.local_name = 'id' AND left(name_8.local_name, 200) = left('id', 200) AND name_8.uri = 'http://www.w3.org/XML/1998/namespace' AND name_8.kind = 2))
      LIMIT 1) AS value, xml_multiply(CAST(CASE WHEN row_6.value IS NULL THEN xml_number(coalesce((
      WITH sorted_11 AS (
        SELECT coalesce(row_10.lead, '') || coalesce(CASE WHEN row_10.kind IN (1, 3) THEN row_10.value END, '') AS value
        FROM (
          SELECT *
          FROM xml_node row_10
          WHERE row_10.doc = doc_1.id AND row_10.id > row_6.id AND row_10.id <= row_6.last
          ORDER BY row_10.id
          OFFSET 0) row_10
        ORDER BY row_10.id
        OFFSET 0)
      SELECT string_agg(sorted_11.value, '')
      FROM sorted_11), '')) ELSE row_6.num END AS float8), 2::float8) AS value1, row_6.id
    FROM row_6
    OFFSET 0)
  SELECT cell_12.value AS column1, cell_12.value1 AS column2, cell_12.id AS place
  FROM cell_12
  OFFSET 0) found_13
ORDER BY doc_1.id, found_13.place;
INSERT INTO xml_view VALUES ('marks');
