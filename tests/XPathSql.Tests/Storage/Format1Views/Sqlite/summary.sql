CREATE VIEW "marks" AS
WITH row_6 AS (
  SELECT doc_1.id AS doc_id, element_2.id, element_2.id + element_2.size AS last, element_2.path, element_2.value, element_2.num
  FROM xml_document doc_1
  CROSS JOIN xml_node element_2 NOT INDEXED ON element_2.kind = 1 AND element_2.id >= doc_1.root AND element_2.id <= doc_1.last
  WHERE EXISTS (
    SELECT 1
    FROM xml_path path_3
    CROSS JOIN xml_node id_5 INDEXED BY xml_node_path ON id_5.path = path_3.id AND id_5.id > element_2.id AND id_5.id <= element_2.id + element_2.size
    WHERE path_3.parent = element_2.path
      AND path_3.name IN (
      SELECT name_4.id
      FROM xml_name name_4
      WHERE name_4.local_name = 'id' AND name_4.uri = 'http://www.w3.org/XML/1998/namespace' AND name_4.kind = 2)
    LIMIT 1)
  ORDER BY doc_1.id, element_2.id
  LIMIT -1 OFFSET 0), cell_13 AS (
  SELECT row_6.doc_id, (
    SELECT id_9.value
    FROM xml_path path_7
    CROSS JOIN xml_node id_9 INDEXED BY xml_node_path ON id_9.path = path_7.id AND id_9.id > row_6.id AND id_9.id <= row_6.last
    WHERE path_7.parent = row_6.path
      AND path_7.name IN (
      SELECT name_8.id
      FROM xml_name name_8
      WHERE name_8.local_name = 'id' AND name_8.uri = 'http://www.w3.org/XML/1998/namespace' AND name_8.kind = 2)
    LIMIT 1) AS value, CAST(CASE WHEN row_6.value IS NULL THEN (
    WITH let_12 AS (
      SELECT trim(coalesce((
        WITH sorted_11 AS (
          SELECT coalesce(row_10.lead, '') || coalesce(CASE WHEN row_10.kind IN (1, 3) THEN row_10.value END, '') AS value
          FROM xml_node row_10 NOT INDEXED
          WHERE row_10.id > row_6.id AND row_10.id <= row_6.last
          ORDER BY row_10.id
          LIMIT -1 OFFSET 0)
        SELECT group_concat(sorted_11.value, '')
        FROM sorted_11), ''), char(32, 9, 10, 13)) AS x)
    SELECT CASE WHEN let_12.x GLOB '[0-9.-]*' AND let_12.x GLOB '*[0-9]*' AND (let_12.x GLOB '?*[^0-9.]*') IS NOT TRUE AND (let_12.x GLOB '*.*.*') IS NOT TRUE THEN CAST(let_12.x AS REAL) END
    FROM let_12) ELSE row_6.num END AS REAL) * 2.0 AS value2, row_6.id
  FROM row_6
  LIMIT -1 OFFSET 0)
SELECT cell_13.value AS "id", cell_13.value2 AS "n"
FROM cell_13;
INSERT INTO xml_view VALUES ('marks');
