CREATE TABLE plans AS
WITH bounded AS MATERIALIZED (
  SELECT name, range, sight, is_flown, nullif(:'water', '') AS water, minstation_coast(geom,
    obstacles => coalesce(ST_CollectionHomogenize(ST_Collect(neighbours, zones)), neighbours, zones),
    airspace => layer('AIRSPACE', geom, range),
    gap => :gap) AS coast
  FROM coasts, layer('OBSTACLES', geom, range) zones
), watched AS MATERIALIZED (
  SELECT name, range, sight, is_flown, water, minstation_coast((coast).geom, (coast).obstacles, (coast).airspace,
    via => minstation_lookouts(coast, sight, water), gap => (coast).gap) AS coast
  FROM bounded
)
SELECT name, coast, sight, is_flown, _minstation_coordinates(ST_SRID((coast).geom)) <> 'grid' AS is_on_globe,
  CASE WHEN water IS NULL THEN minstation_plan(coast, range) ELSE minstation_section(coast, range, water => water) END AS plan
FROM watched;

SELECT name AS plan, ST_NumGeometries((plan).hull) AS laps, ST_SRID((coast).geom) AS srid,
  coalesce(ST_NumGeometries((coast).obstacles), 0) AS obstacles, sight, (plan).range, (plan).station_count AS stations, (plan).optimal
FROM plans
ORDER BY name;
