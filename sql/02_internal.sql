-- What the public functions share: geometry to EWKB and back, and the one way to define them.

CREATE FUNCTION _minstation_ewkb(geom geometry) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ST_AsEWKB(ST_CurveToLine(geom), 'NDR');

CREATE FUNCTION _minstation_ewkb(geom geography) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(geom::geometry);

CREATE FUNCTION _minstation_ewkb(geom text) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(geom::geometry);

CREATE FUNCTION _minstation_solution(answer _minstation_answer) RETURNS minstation_solution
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

-- Defines a public function three times: for geometry, for geography, and for untyped literals.
-- These words stand in its signature and body:
--   SPATIAL     the type of the spatial arguments
--   RESULT      geography for geography, else geometry
--   RULES       the parameters of the site rules
--   RULE_VALUES those parameters, as compiled code takes them
-- The last script drops this procedure.
CREATE PROCEDURE _minstation_define(signature text, cost int, body text, description text)
LANGUAGE plpgsql AS $$
DECLARE
  spatial text;
  definition text := format('CREATE FUNCTION %s LANGUAGE sql IMMUTABLE PARALLEL SAFE COST %s %s', signature, cost, body);
  created regprocedure;
BEGIN
  definition := replace(definition, 'RULES',
    'required SPATIAL DEFAULT NULL, allowed SPATIAL DEFAULT NULL, forbidden SPATIAL DEFAULT NULL, snap float8 DEFAULT NULL');
  definition := replace(definition, 'RULE_VALUES',
    '_minstation_ewkb(required), _minstation_ewkb(allowed), _minstation_ewkb(forbidden), snap, IS_GEOGRAPHY');
  FOREACH spatial IN ARRAY ARRAY['geometry', 'geography', 'text'] LOOP
    EXECUTE replace(replace(replace(definition,
      'SPATIAL', spatial),
      'RESULT', CASE spatial WHEN 'geography' THEN 'geography' ELSE 'geometry' END),
      'IS_GEOGRAPHY', (spatial = 'geography')::text);
    SELECT oid INTO STRICT created
    FROM pg_proc
    WHERE proname = split_part(signature, '(', 1)
      AND pronamespace = (SELECT extnamespace FROM pg_extension WHERE extname = 'minstation')
      AND proargtypes[0] = spatial::regtype;
    EXECUTE format('COMMENT ON FUNCTION %s IS %L', created, description);
  END LOOP;
END
$$;
