-- All of FILE is one coast, so that tiles and line pieces join up.

SELECT refuse('the layers of FILE have different coordinate systems', 'Pick one with LAYER=name.')
FROM shapes WHERE option = 'FILE' HAVING count(DISTINCT ST_SRID(geom)) > 1
\g /dev/null

INSERT INTO coasts
SELECT :'name', ST_Collect(geom), coalesce(:range, 2000), :sight, NULL, true FROM shapes WHERE option = 'FILE';
