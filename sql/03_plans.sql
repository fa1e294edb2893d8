-- The fewest stations at a range. Each solve costs what PostGIS's costly functions do.

CREATE OR REPLACE FUNCTION minstation_opt(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_opt_wrapper';

CALL _minstation_overload('minstation_opt(geometry, float8, geometry, geometry, geometry, float8)',
  'The fewest stations for a drone with this range to patrol the coast, as a MultiPoint in flight order');

CREATE OR REPLACE FUNCTION minstation_hull(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_hull_wrapper';

CALL _minstation_overload('minstation_hull(geometry, float8, geometry, geometry, geometry, float8)',
  'The route through the fewest stations: a closed line round each island');

CREATE OR REPLACE FUNCTION minstation_plan(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_plan_wrapper';

CALL _minstation_overload('minstation_plan(geometry, float8, geometry, geometry, geometry, float8)',
  'The fewest stations, their route and legs, and the proof, from one solve. Call it in FROM');

CREATE OR REPLACE FUNCTION minstation_legs(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS SETOF minstation_leg
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_legs_wrapper';

CALL _minstation_overload('minstation_legs(geometry, float8, geometry, geometry, geometry, float8)',
  'The plan with the fewest stations, as a row for each leg');
