-- The bundled islands. Salamis goes on to the maps: alone, and as it can be flown.

\i data/islands.sql
\i data/neighbours.sql

SELECT name, ST_NPoints(geom) - 1 AS vertices, p.range, p.station_count AS stations, p.optimal
FROM islands, minstation_plan(geom, coalesce(:range, 2000)) p
ORDER BY name;

CREATE TABLE plans AS
WITH maps (name, range, sight, neighbours) AS (VALUES
  ('salamis', coalesce(:range, 2000), NULL, NULL),
  ('salamis-sight', coalesce(:range, 5000), coalesce(:sight, 500), (SELECT ST_Collect(geom) FROM neighbours))
), given AS (
  -- OBSTACLES and AIRSPACE, as the command has read them.
  SELECT ST_SetSRID(ST_Collect(geom) FILTER (WHERE layer = 'obstacles'), 4326) AS zones,
    ST_SetSRID(ST_Collect(geom) FILTER (WHERE layer = 'airspace'), 4326) AS airspace
  FROM shapes
), bounded AS MATERIALIZED (
  SELECT maps.name, range, sight, nullif(:'water', '') AS water, minstation_coast(geom,
    obstacles => coalesce(ST_CollectionHomogenize(ST_Collect(neighbours, zones)), neighbours, zones),
    airspace => airspace,
    gap => :gap) AS coast
  FROM islands, maps, given
  WHERE islands.name = 'Salamis'
), watched AS MATERIALIZED (
  SELECT name, range, sight, water, minstation_coast((coast).geom, (coast).obstacles, (coast).airspace,
    via => minstation_lookouts(coast, sight, water), gap => (coast).gap) AS coast
  FROM bounded
)
SELECT name, coast, sight,
  CASE WHEN water IS NULL THEN minstation_plan(coast, range) ELSE minstation_section(coast, range, water => water) END AS plan
FROM watched;

SELECT name AS plan, ST_NumGeometries((plan).hull) AS laps, ST_SRID((coast).geom) AS srid,
  coalesce(ST_NumGeometries((coast).obstacles), 0) AS obstacles, sight, (plan).range, (plan).station_count AS stations, (plan).optimal
FROM plans
ORDER BY name;
