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
