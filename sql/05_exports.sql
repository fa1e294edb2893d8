-- A plan as GeoJSON and as a map.

CREATE FUNCTION _minstation_is_on_globe(srid int) RETURNS boolean
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'is_on_globe_wrapper';

-- A geometry in WGS 84, if it has a place on the globe. A projection's straight edges bend there,
-- so they are first cut into pieces of 10 km, where the projection is in metres or the like.
CREATE FUNCTION _minstation_wgs84(geom geometry) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(CASE
  WHEN NOT _minstation_is_on_globe(ST_SRID(geom)) THEN geom
  WHEN ST_XMax(geom) - ST_XMin(geom) + ST_YMax(geom) - ST_YMin(geom) BETWEEN 1e4 AND 1e9
    THEN ST_Transform(ST_Segmentize(ST_CurveToLine(geom), 1e4), 4326)
  ELSE ST_Transform(ST_CurveToLine(geom), 4326)
END);

CREATE FUNCTION _minstation_columns(legs minstation_leg[])
RETURNS TABLE (parts int[], seqs int[], stations bytea[], paths bytea[], lengths float8[])
LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
  SELECT array_agg(part), array_agg(seq), array_agg(_minstation_wgs84(station)), array_agg(_minstation_wgs84(path)),
    array_agg(length)
  FROM unnest(legs);
END;

CREATE FUNCTION _minstation_geojson(int, int[], int[], bytea[], bytea[], float8[]) RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'geojson_wrapper';

CREATE FUNCTION minstation_geojson(solution minstation_solution) RETURNS jsonb
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000
RETURN (
  SELECT _minstation_geojson(ST_SRID(solution.stations), c.parts, c.seqs, c.stations, c.paths, c.lengths)::jsonb
  FROM _minstation_columns(solution.legs) c);

COMMENT ON FUNCTION minstation_geojson IS 'The stations and legs of a plan as an RFC 7946 FeatureCollection, in WGS 84';

CREATE FUNCTION _minstation_svg(bytea, int, int, int[], int[], bytea[], bytea[], float8[], int, boolean, float8, int)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'svg_wrapper';

CALL _minstation_define(
  'minstation_svg(geom SPATIAL, solution minstation_solution, width int DEFAULT 800) RETURNS text STRICT', 20000,
  'RETURN (
     SELECT _minstation_svg(
       _minstation_wgs84(geom::geometry), ST_SRID(geom::geometry), ST_SRID(solution.stations),
       c.parts, c.seqs, c.stations, c.paths, c.lengths, solution.lower_bound, solution.optimal, solution.range, width)
     FROM _minstation_columns(solution.legs) c)',
  'A map of the coast and its plan, as an SVG document');
