-- Plans everything that ogr2ogr put in the schema `source` as one coast, so that tiles and line
-- pieces join up.

CREATE TABLE features (geom geometry);

SELECT format('INSERT INTO features SELECT %I::geometry FROM source.%I', attname, relname)
FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
WHERE relnamespace = 'source'::regnamespace AND relkind = 'r' AND atttypid = 'geometry'::regtype
ORDER BY pg_class.oid
\gexec

DELETE FROM features WHERE geom IS NULL OR ST_IsEmpty(geom) OR ST_Dimension(geom) = 0;

DO $$
BEGIN
  IF NOT EXISTS (SELECT FROM features) THEN
    RAISE 'the file has no polygons or lines' USING HINT = 'Give a file, or a LAYER, that holds a coastline.';
  ELSIF (SELECT count(DISTINCT ST_SRID(geom)) > 1 FROM features) THEN
    RAISE 'the layers of the file have different coordinate systems' USING HINT = 'Pick one with LAYER=name.';
  ELSIF (SELECT bool_and(_minstation_coordinates(ST_SRID(geom)) = 'grid' AND ST_XMin(geom) >= -180 AND ST_XMax(geom) <= 360
                         AND ST_YMin(geom) >= -90 AND ST_YMax(geom) <= 90) FROM features) THEN
    RAISE 'the file names no coordinate system, and its coordinates look like degrees'
      USING HINT = 'Restore its .prj file, or add SRID=4326 for WGS 84 longitude and latitude.';
  END IF;
END
$$;

CREATE TABLE shown AS
SELECT geom, CASE :'water' WHEN '' THEN minstation_plan(geom, :range) ELSE minstation_section(geom, :range, water => :'water') END AS plan
FROM (SELECT ST_Collect(geom) AS geom FROM features) coast;

SELECT ST_NumGeometries((plan).hull) AS islands, ST_SRID(geom) AS srid, (plan).range, (plan).station_count AS stations, (plan).optimal
FROM shown;
