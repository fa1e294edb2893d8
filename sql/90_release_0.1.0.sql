-- Internal functions of 0.1.0 that nothing calls any more. A dump names them if it holds a GRANT or
-- REVOKE on all functions of the schema, and would not restore without them.

-- Curves come out as lines, and empty curves not at all.
CREATE OR REPLACE FUNCTION _minstation_ewkb(geom geometry) RETURNS bytea
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50 AS 'MODULE_PATHNAME', 'minstation_ewkb_wrapper';

CALL _minstation_overload('_minstation_ewkb(geometry)', NULL, '{geography, text}');

CREATE OR REPLACE FUNCTION _minstation_open_target(target text, source regclass, key text, geom text) RETURNS boolean
LANGUAGE sql
RETURN _minstation_open_target('plan'::text, target, source, key, geom);

CREATE OR REPLACE FUNCTION _minstation_opt(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS bytea LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'opt_wrapper';

CREATE OR REPLACE FUNCTION _minstation_hull(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS bytea LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'hull_wrapper';

CREATE OR REPLACE FUNCTION _minstation_plan(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'plan_wrapper';

CREATE OR REPLACE FUNCTION _minstation_mindistance(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'mindistance_wrapper';

CREATE OR REPLACE FUNCTION _minstation_tradeoff(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS TABLE (stations int, range float8) LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'tradeoff_wrapper';

CREATE OR REPLACE FUNCTION _minstation_approx(bytea, float8, float8, bytea)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'approx_wrapper';

CREATE OR REPLACE FUNCTION _minstation_section(bytea, float8, bytea, bytea, text, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'section_wrapper';

CREATE OR REPLACE FUNCTION _minstation_route(bytea, bytea, float8)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'route_wrapper';

CREATE OR REPLACE FUNCTION _minstation_path(bytea, bytea, bytea)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'path_wrapper';

CREATE OR REPLACE FUNCTION _minstation_try_plan(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'try_plan_wrapper';

CREATE OR REPLACE FUNCTION _minstation_fingerprint(text, bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS bytea LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'fingerprint_wrapper';

CREATE OR REPLACE FUNCTION _minstation_solution(answer _minstation_answer) RETURNS minstation_solution
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ROW(
  ST_GeomFromEWKB(answer.stations),
  ST_GeomFromEWKB(answer.hull),
  ARRAY(
    SELECT ROW(part, seq, ST_GeomFromEWKB(station), ST_GeomFromEWKB(path), length)::minstation_leg
    FROM unnest(answer.leg_parts, answer.leg_seqs, answer.leg_stations, answer.leg_paths, answer.leg_lengths)
      AS leg (part, seq, station, path, length)),
  answer.station_count,
  answer.lower_bound,
  answer.optimal,
  answer.range,
  answer.epsilon,
  answer.longest_leg,
  answer.route_length)::minstation_solution;

CREATE OR REPLACE FUNCTION _minstation_wgs84(geom geometry, kept text[]) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(CASE
  WHEN _minstation_coordinates(ST_SRID(geom)) = ANY (kept) THEN geom
  WHEN ST_XMax(geom::box3d) - ST_XMin(geom::box3d) + ST_YMax(geom::box3d) - ST_YMin(geom::box3d)
      BETWEEN 1e4::float8 AND 1e9::float8
    THEN ST_Transform(ST_Segmentize(ST_CurveToLine(geom, 32::float8, 0, 0), 1e4::float8), 4326)
  ELSE ST_Transform(ST_CurveToLine(geom, 32::float8, 0, 0), 4326)
END);

CREATE OR REPLACE FUNCTION _minstation_columns(legs minstation_leg[], kept text[])
RETURNS TABLE (parts int[], seqs int[], stations bytea[], paths bytea[], lengths float8[])
LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
  SELECT pg_catalog.array_agg(part), pg_catalog.array_agg(seq), pg_catalog.array_agg(_minstation_wgs84(station, kept)),
    pg_catalog.array_agg(_minstation_wgs84(path, kept)), pg_catalog.array_agg(length)
  FROM pg_catalog.unnest(legs);
END;

CREATE OR REPLACE FUNCTION _minstation_geojson(int, int[], int[], bytea[], bytea[], float8[]) RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'geojson_wrapper';

CREATE OR REPLACE FUNCTION _minstation_svg(bytea, int, int, int[], int[], bytea[], bytea[], float8[], int, boolean, float8, int)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'svg_wrapper';
