-- The bundled islands at :range. Salamis goes on to the map.

SELECT name, ST_NPoints(geom) - 1 AS vertices, p.range, p.station_count AS stations, p.optimal
FROM islands, minstation_plan(geom, :range) p
ORDER BY name;

CREATE TABLE shown AS SELECT geom, minstation_plan(geom, :range) AS plan FROM islands WHERE name = 'Salamis';
