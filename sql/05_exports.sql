-- A plan as GeoJSON and as a map.

CREATE OR REPLACE FUNCTION _minstation_coordinates(srid int) RETURNS text
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'coordinates_wrapper';

-- A geometry in WGS 84, unless its coordinates are of a kind in `kept`. A projection's straight
-- edges bend there, so they are first cut into pieces of 10,000 units.
CREATE OR REPLACE FUNCTION _minstation_wgs84(geom geometry, kept text[]) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(CASE
  WHEN _minstation_coordinates(ST_SRID(geom)) = ANY (kept) THEN geom
  WHEN ST_XMax(geom) - ST_XMin(geom) + ST_YMax(geom) - ST_YMin(geom) BETWEEN 1e4 AND 1e9
    THEN ST_Transform(ST_Segmentize(ST_CurveToLine(geom), 1e4), 4326)
  ELSE ST_Transform(ST_CurveToLine(geom), 4326)
END);

CREATE OR REPLACE FUNCTION _minstation_columns(legs minstation_leg[], kept text[])
RETURNS TABLE (parts int[], seqs int[], stations bytea[], paths bytea[], lengths float8[])
LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
  SELECT array_agg(part), array_agg(seq), array_agg(_minstation_wgs84(station, kept)),
    array_agg(_minstation_wgs84(path, kept)), array_agg(length)
  FROM unnest(legs);
END;

CREATE OR REPLACE FUNCTION _minstation_geojson(int, int[], int[], bytea[], bytea[], float8[]) RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'geojson_wrapper';

CREATE OR REPLACE FUNCTION minstation_geojson(solution minstation_solution) RETURNS jsonb
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000
RETURN (
  SELECT _minstation_geojson(ST_SRID(solution.stations), c.parts, c.seqs, c.stations, c.paths, c.lengths)::jsonb
  FROM _minstation_columns(solution.legs, '{grid}') c);

COMMENT ON FUNCTION minstation_geojson IS 'The stations and legs of a plan as an RFC 7946 FeatureCollection, in WGS 84';

CREATE OR REPLACE FUNCTION _minstation_svg(bytea, int, int, int[], int[], bytea[], bytea[], float8[], int, boolean, float8, int)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'svg_wrapper';

CREATE OR REPLACE FUNCTION minstation_svg(geom geometry, solution minstation_solution, width int DEFAULT 800) RETURNS text
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 20000
RETURN (
  SELECT _minstation_svg(
    _minstation_wgs84(geom, '{grid, degrees}'), ST_SRID(geom), ST_SRID(solution.stations),
    c.parts, c.seqs, c.stations, c.paths, c.lengths, solution.lower_bound, solution.optimal, solution.range, width)
  FROM _minstation_columns(solution.legs, '{grid, degrees}') c);

CALL _minstation_overload('minstation_svg', 'A map of the coast and its plan, as an SVG document', '{geography, text}');
