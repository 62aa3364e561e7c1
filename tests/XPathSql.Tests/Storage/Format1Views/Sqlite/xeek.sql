CREATE VIEW "marks" AS
WITH row_5 AS (
  SELECT doc_1.id AS doc_id, element_2.pre AS id, element_2.value, element_2.post + element_2.level AS last, element_2.num
  FROM xml_document doc_1
  CROSS JOIN xml_node element_2 NOT INDEXED ON element_2.doc = doc_1.id AND element_2.kind = 1
  WHERE EXISTS (
    SELECT 1
    FROM xml_node id_3 INDEXED BY xml_node_par
    WHERE id_3.doc = doc_1.id AND id_3.par = element_2.pre
      AND id_3.name IN (
      SELECT name_4.id
      FROM xml_name name_4
      WHERE name_4.local_name = 'id' AND name_4.uri = 'http://www.w3.org/XML/1998/namespace' AND name_4.kind = 2)
    LIMIT 1)
  ORDER BY doc_1.id, element_2.pre
  LIMIT -1 OFFSET 0), cell_11 AS (
  SELECT row_5.doc_id, (
    SELECT id_6.value
    FROM xml_node id_6 INDEXED BY xml_node_par
    WHERE id_6.doc = row_5.doc_id AND id_6.par = row_5.id
      AND id_6.name IN (
      SELECT name_7.id
      FROM xml_name name_7
      WHERE name_7.local_name = 'id' AND name_7.uri = 'http://www.w3.org/XML/1998/namespace' AND name_7.kind = 2)
    LIMIT 1) AS value, CAST(CASE WHEN row_5.value IS NULL THEN (
    WITH let_10 AS (
      SELECT trim(coalesce((
        WITH sorted_9 AS (
          SELECT text_8.value
          FROM xml_node text_8 NOT INDEXED
          WHERE text_8.doc = row_5.doc_id AND text_8.pre > row_5.id AND text_8.pre <= row_5.last AND text_8.kind = 3
          ORDER BY text_8.pre
          LIMIT -1 OFFSET 0)
        SELECT group_concat(sorted_9.value, '')
        FROM sorted_9), ''), char(32, 9, 10, 13)) AS x)
    SELECT CASE WHEN let_10.x GLOB '[0-9.-]*' AND let_10.x GLOB '*[0-9]*' AND (let_10.x GLOB '?*[^0-9.]*') IS NOT TRUE AND (let_10.x GLOB '*.*.*') IS NOT TRUE THEN CAST(let_10.x AS REAL) END
    FROM let_10) ELSE row_5.num END AS REAL) * 2.0 AS value2, row_5.id
  FROM row_5
  LIMIT -1 OFFSET 0)
SELECT cell_11.value AS "id", cell_11.value2 AS "n"
FROM cell_11;
INSERT INTO xml_view VALUES ('marks');
