-- The other questions: the least range, the paper's AppSol, sections, given stations, and lookouts.

CREATE OR REPLACE FUNCTION minstation_mindistance(
  geom geometry, stations int, epsilon float8 DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50000 AS 'MODULE_PATHNAME', 'minstation_mindistance_wrapper';

CALL _minstation_overload('minstation_mindistance(geometry, int, float8, geometry, geometry, geometry, float8)',
  'The plan with the least range for a budget of stations, to within epsilon');

CREATE OR REPLACE FUNCTION minstation_tradeoff(
  geom geometry, max_stations int, epsilon float8 DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS TABLE (stations int, range float8)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_tradeoff_wrapper';

CALL _minstation_overload('minstation_tradeoff(geometry, int, float8, geometry, geometry, geometry, float8)',
  'The least range for every budget up to max_stations that has a plan');

CREATE OR REPLACE FUNCTION minstation_approx(
  geom geometry, range float8, epsilon float8 DEFAULT NULL, start geometry DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_approx_wrapper';

CALL _minstation_overload('minstation_approx(geometry, float8, float8, geometry)',
  'AppSol and AppSol2 of Bereg et al.: the fewest stations on sites epsilon apart, with their certificate');

CREATE OR REPLACE FUNCTION minstation_section(
  geom geometry, range float8, start geometry DEFAULT NULL, finish geometry DEFAULT NULL, water text DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_section_wrapper';

CALL _minstation_overload(
  'minstation_section(geometry, float8, geometry, geometry, text, geometry, geometry, geometry, float8)',
  'The fewest stations for the shore clockwise from start to finish, or for an open line with water on one side');

CREATE OR REPLACE FUNCTION minstation_route(
  geom geometry, stations geometry, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_route_wrapper';

CALL _minstation_overload('minstation_route(geometry, geometry, float8)',
  'The lap through existing stations, the range that it needs, and how few stations could serve at that range');

CREATE OR REPLACE FUNCTION minstation_path(
  geom geometry, start geometry, finish geometry)
RETURNS minstation_leg
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_path_wrapper';

CALL _minstation_overload('minstation_path(geometry, geometry, geometry)',
  'The shortest clockwise flight between two shore points');

CREATE OR REPLACE FUNCTION minstation_lookouts(
  geom geometry, sight float8, water text DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_lookouts_wrapper';

CALL _minstation_overload('minstation_lookouts(geometry, float8, text)',
  'Via points that bring all of the shore within sight of any plan through them');
