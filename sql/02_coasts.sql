-- Coasts: one with its layers, and one that is cut from a land layer.

CREATE OR REPLACE FUNCTION minstation_coast(
  geom geometry, obstacles geometry DEFAULT NULL, airspace geometry DEFAULT NULL, via geometry DEFAULT NULL,
  gap float8 DEFAULT NULL)
RETURNS minstation_coast
LANGUAGE sql IMMUTABLE PARALLEL SAFE COST 1
RETURN CASE WHEN geom IS NOT NULL THEN ROW(geom, obstacles, airspace, via, gap)::minstation_coast END;

CALL _minstation_overload('minstation_coast(geometry, geometry, geometry, geometry, float8)',
  'An island with what limits the flight round it: obstacles, airspace, via points, and the gaps to cross',
  '{geography, text}');

CREATE OR REPLACE FUNCTION minstation_shore(land geometry, region geometry)
RETURNS geometry
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_shore_wrapper';

CALL _minstation_overload('minstation_shore(geometry, geometry)',
  'The shore of a land layer inside a region: whole islands as polygons, and other shore as lines with the water on their left');
