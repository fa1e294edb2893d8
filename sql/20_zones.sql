-- No-fly zones from the files that authorities publish.

CREATE OR REPLACE FUNCTION minstation_zones(document text)
RETURNS TABLE (
  id text, name text, restriction text, bottom float8, bottom_reference text, top float8, top_reference text,
  during tstzmultirange, geom geometry)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000 AS 'MODULE_PATHNAME', 'minstation_zones_wrapper';

CREATE OR REPLACE FUNCTION minstation_zones(document jsonb)
RETURNS TABLE (
  id text, name text, restriction text, bottom float8, bottom_reference text, top float8, top_reference text,
  during tstzmultirange, geom geometry)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000 AS 'MODULE_PATHNAME', 'minstation_zones_wrapper';

CREATE OR REPLACE FUNCTION minstation_zones(document bytea)
RETURNS TABLE (
  id text, name text, restriction text, bottom float8, bottom_reference text, top float8, top_reference text,
  during tstzmultirange, geom geometry)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000 AS 'MODULE_PATHNAME', 'minstation_zones_wrapper';

COMMENT ON FUNCTION minstation_zones(text) IS 'The zones of an ED-269, ED-318 or OpenAir document, a row for each volume';
COMMENT ON FUNCTION minstation_zones(jsonb) IS 'The zones of an ED-269 or ED-318 document, a row for each volume';
COMMENT ON FUNCTION minstation_zones(bytea) IS
  'The zones of an ED-269, ED-318 or OpenAir file in UTF-8, UTF-16 or Windows-1252, a row for each volume';

-- Not STRICT, since what is NULL binds.
CREATE OR REPLACE FUNCTION minstation_binds(
  bottom float8, bottom_reference text, ceiling float8 DEFAULT 120, ground float8 DEFAULT 1000)
RETURNS boolean
LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_binds_wrapper';

COMMENT ON FUNCTION minstation_binds(float8, text, float8, float8) IS
  'Whether a zone with this bottom is low enough to matter to a flight under the ceiling, over ground up to that high';

-- Not STRICT, since a zone whose bottom is NULL is at every height.
CREATE OR REPLACE FUNCTION minstation_intrusion(
  path geometry, zone geometry, bottom float8 DEFAULT 0, bottom_reference text DEFAULT 'AGL', margin float8 DEFAULT 0,
  ground float8 DEFAULT 0)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'minstation_intrusion_wrapper';

CALL _minstation_overload(
  'minstation_intrusion(geometry, geometry, float8, text, float8, float8)',
  'The part of a flight that is in a zone or its margin, from the zone''s bottom up');
