CREATE VIEW "marks" AS
SELECT found_11.column1 AS "id", found_11.column2 AS "n"
FROM xml_document doc_1
CROSS JOIN LATERAL (
  WITH row_5 AS (
    SELECT element_2.pre AS id, element_2.value, element_2.post + element_2.level AS last, element_2.num
    FROM (
      SELECT *
      FROM xml_node element_2
      WHERE element_2.doc = doc_1.id AND element_2.kind = 1
      ORDER BY element_2.pre
      OFFSET 0) element_2
    WHERE EXISTS (
      SELECT 1
      FROM xml_node id_3
      WHERE id_3.doc = doc_1.id AND id_3.par = element_2.pre AND id_3.name = ANY(ARRAY(
        SELECT name_4.id
        FROM xml_name name_4
        WHERE name_4.local_name = 'id' AND left(name_4.local_name, 200) = left('id', 200) AND name_4.uri = 'http://www.w3.org/XML/1998/namespace' AND name_4.kind = 2))
      OFFSET 0)
    ORDER BY element_2.pre
    OFFSET 0), cell_10 AS (
    SELECT (
      SELECT id_6.value
      FROM (
        SELECT *
        FROM xml_node id_6
        WHERE id_6.doc = doc_1.id AND id_6.par = row_5.id AND id_6.name = ANY(ARRAY(
          SELECT name_7.id
          FROM xml_name name_7
          WHERE name_7.local_name = 'id' AND left(name_7.local_name, 200) = left('id', 200) AND name_7.uri = 'http://www.w3.org/XML/1998/namespace' AND name_7.kind = 2))
        ORDER BY id_6.pre
        LIMIT 1) id_6
      LIMIT 1) AS value, xml_multiply(CAST(CASE WHEN row_5.value IS NULL THEN xml_number(coalesce((
      WITH sorted_9 AS (
        SELECT text_8.value
        FROM (
          SELECT *
          FROM xml_node text_8
          WHERE text_8.doc = doc_1.id AND text_8.pre > row_5.id AND text_8.pre <= row_5.last AND text_8.kind = 3
          ORDER BY text_8.pre
          OFFSET 0) text_8
        ORDER BY text_8.pre
        OFFSET 0)
      SELECT string_agg(sorted_9.value, '')
      FROM sorted_9), '')) ELSE row_5.num END AS float8), 2::float8) AS value1, row_5.id
    FROM row_5
    OFFSET 0)
  SELECT cell_10.value AS column1, cell_10.value1 AS column2, cell_10.id AS place
  FROM cell_10
  OFFSET 0) found_11
ORDER BY doc_1.id, found_11.place;
INSERT INTO xml_view VALUES ('marks');
