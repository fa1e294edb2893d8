-- A patrol of Salamis among its neighbours, under the sample zones. One of them closes a strait, so there is no lap.

\set document `cat data/zones.json`

CREATE TABLE patrols AS
SELECT coast, land, patrol.*
FROM islands,
  (SELECT ST_Collect(geom) AS land FROM neighbours) near,
  (SELECT ST_Collect(geom) AS zones FROM minstation_zones(:'document'::text)
   WHERE minstation_binds(bottom, bottom_reference) AND during @> now()) low,
  minstation_coast(geom, obstacles => zones) coast,
  minstation_patrol(coast, 10000, sight => 500, standoff => 100, margin => 50, land => land) patrol
WHERE name = 'Salamis';

SELECT 'salamis-patrol' AS patrol, (solution).range, (solution).station_count AS stations, (solution).optimal,
  round(100 * watched::numeric, 1) AS "watched, %", cardinality(blind_spots) AS "blind spots"
FROM patrols;
