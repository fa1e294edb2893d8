-- Gives each feature its SRID: that of the option SRID for FILE, else its layer's own, else SRID's.

CREATE VIEW layer_srids AS
SELECT s.*, (
  SELECT min(srid) FROM spatial_ref_sys known
  WHERE (upper(known.auth_name), known.auth_srid) = (s.auth_name, s.auth_srid) OR known.srtext = s.srtext) AS srid
FROM systems s;

INSERT INTO spatial_ref_sys (srid, srtext, proj4text)
SELECT 910000 + row_number() OVER (), srtext, min(proj4text) FROM layer_srids WHERE srid IS NULL GROUP BY srtext;

CREATE TABLE shapes AS
WITH layers AS MATERIALIZED (SELECT option, layer, srid FROM layer_srids)
SELECT option, srid IS NULL AS is_unnamed, ST_SetSRID(geom,
  coalesce(CASE option WHEN 'FILE' THEN nullif(:srid, 0) END, srid, :srid)) AS geom
FROM features LEFT JOIN layers USING (option, layer)
WHERE NOT ST_IsEmpty(geom) AND (option <> 'FILE' OR ST_Dimension(geom) > 0);

CREATE FUNCTION looks_like_degrees(box box3d) RETURNS boolean
RETURN ST_XMin(box) >= -180 AND ST_XMax(box) <= 360 AND ST_YMin(box) >= -90 AND ST_YMax(box) <= 90;

CREATE FUNCTION refuse(message text, hint text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  RAISE USING MESSAGE = message, HINT = hint;
END
$$;

SELECT refuse(format('%s names no coordinate system, and its coordinates look like degrees', option),
  CASE srid WHEN 0 THEN 'Restore its .prj file, or add SRID=4326 for WGS 84 longitude and latitude.'
  ELSE 'Give it a .prj file, or save it in a format that names one, such as GeoJSON.' END)
FROM (SELECT option, ST_SRID(geom) AS srid, geom FROM shapes WHERE is_unnamed AND (option <> 'FILE' OR :srid = 0)) unnamed
GROUP BY option, srid
HAVING _minstation_coordinates(srid) <> 'degrees' AND looks_like_degrees(ST_Extent(geom))
\g /dev/null

SELECT refuse(format('%s has no %s', option, wanted), format('Give a file that holds %s.', example))
FROM (VALUES
  ('FILE', :'file', 1, 'polygons or lines', 'a coastline, or pick its LAYER'),
  ('OBSTACLES', :'obstacles', 0, 'geometry', 'zones or land'),
  ('AIRSPACE', :'airspace', 2, 'polygons', 'the areas that may be flown in')) needs (option, path, dimension, wanted, example)
WHERE path <> '' AND NOT EXISTS (SELECT FROM shapes s WHERE s.option = needs.option AND ST_Dimension(geom) >= dimension)
\g /dev/null
