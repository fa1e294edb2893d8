-- The fewest stations at a range. The wrappers are inlined, so the planner sees the cost of the
-- compiled functions: that of PostGIS's costly ones, for each solve.

CREATE FUNCTION _minstation_opt(bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'opt_wrapper';

CREATE FUNCTION _minstation_hull(bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'hull_wrapper';

CREATE FUNCTION _minstation_plan(bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'plan_wrapper';

CALL _minstation_define(
  'minstation_opt(geom SPATIAL, range float8, RULES) RETURNS RESULT', 10000,
  'RETURN ST_GeomFromEWKB(_minstation_opt(_minstation_ewkb(geom), range, RULE_VALUES))::RESULT',
  'The fewest stations for a drone with this range to patrol the coast, as a MultiPoint in flight order');

CALL _minstation_define(
  'minstation_hull(geom SPATIAL, range float8, RULES) RETURNS RESULT', 10000,
  'RETURN ST_GeomFromEWKB(_minstation_hull(_minstation_ewkb(geom), range, RULE_VALUES))::RESULT',
  'The route through the fewest stations: a closed line round each island');

CALL _minstation_define(
  'minstation_plan(geom SPATIAL, range float8, RULES) RETURNS minstation_solution', 15000,
  'RETURN _minstation_solution(_minstation_plan(_minstation_ewkb(geom), range, RULE_VALUES))',
  'The fewest stations, their route and legs, and the proof, from one solve. Call it in FROM');

CALL _minstation_define(
  'minstation_legs(geom SPATIAL, range float8, RULES) RETURNS SETOF minstation_leg', 15000,
  'BEGIN ATOMIC SELECT * FROM unnest((minstation_plan(geom, range, required, allowed, forbidden, snap)).legs); END',
  'The plan with the fewest stations, as a row for each leg');
