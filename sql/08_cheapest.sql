-- The cheapest of the listed sites that serve, uphill and in wind.

CREATE OR REPLACE FUNCTION minstation_cheapest(
  geom geometry, range float8, sites geometry[], costs float8[] DEFAULT NULL, climb float8 DEFAULT NULL,
  airspeed float8 DEFAULT NULL, winds float8[] DEFAULT NULL, snap float8 DEFAULT NULL,
  OUT cost float8, OUT chosen int[], OUT solution minstation_solution)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_cheapest_wrapper';

CALL _minstation_overload('minstation_cheapest(geometry, float8, geometry[], float8[], float8, float8, float8[], float8)',
  'The cheapest of the listed sites that serve, uphill and in each wind: their cost, subscripts and plan. Call it in FROM');

CREATE OR REPLACE FUNCTION minstation_air_distance(path geometry, airspeed float8, wind_speed float8, wind_from float8)
RETURNS float8
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500 AS 'MODULE_PATHNAME', 'minstation_air_distance_wrapper';

CALL _minstation_overload('minstation_air_distance(geometry, float8, float8, float8)',
  'The range that a flight along path uses up in a wind: the airspeed times the time that it takes');
