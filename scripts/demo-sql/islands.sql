-- The bundled islands. Salamis goes on to the maps: alone, and as it can be flown.

\i data/islands.sql
\i data/neighbours.sql

SELECT name, ST_NPoints(geom) - 1 AS vertices, p.range, p.station_count AS stations, p.optimal
FROM islands, minstation_plan(geom, coalesce(:range, 2000)) p
ORDER BY name;

INSERT INTO coasts
SELECT map, geom, range, sight, neighbours, is_flown
FROM islands, (VALUES
  ('salamis', coalesce(:range, 2000), NULL, NULL, false),
  ('salamis-sight', coalesce(:range, 5000), coalesce(:sight, 500), (SELECT ST_Collect(geom) FROM neighbours), true)
) maps (map, range, sight, neighbours, is_flown)
WHERE name = 'Salamis';
