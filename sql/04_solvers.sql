-- The other questions: the least range, the paper's AppSol, sections, and given stations.

CREATE FUNCTION _minstation_mindistance(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50000 AS 'MODULE_PATHNAME', 'mindistance_wrapper';

CALL _minstation_define(
  'minstation_mindistance(geom SPATIAL, stations int, epsilon float8 DEFAULT NULL, RULES)
   RETURNS minstation_solution', 50000,
  'RETURN _minstation_solution(_minstation_mindistance(_minstation_ewkb(geom), stations, epsilon, RULE_VALUES))',
  'The plan with the least range for a budget of stations, to within epsilon');

CREATE FUNCTION _minstation_tradeoff(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS TABLE (stations int, range float8)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500000 ROWS 50 AS 'MODULE_PATHNAME', 'tradeoff_wrapper';

CALL _minstation_define(
  'minstation_tradeoff(geom SPATIAL, max_stations int, epsilon float8 DEFAULT NULL, RULES)
   RETURNS TABLE (stations int, range float8) ROWS 50', 500000,
  'BEGIN ATOMIC SELECT * FROM _minstation_tradeoff(_minstation_ewkb(geom), max_stations, epsilon, RULE_VALUES); END',
  'The least range for every budget up to max_stations that has a plan');

CREATE FUNCTION _minstation_approx(bytea, float8, float8, bytea) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'approx_wrapper';

CALL _minstation_define(
  'minstation_approx(geom SPATIAL, range float8, epsilon float8 DEFAULT NULL, start SPATIAL DEFAULT NULL)
   RETURNS minstation_solution', 100000,
  'RETURN _minstation_solution(_minstation_approx(_minstation_ewkb(geom), range, epsilon, _minstation_ewkb(start)))',
  'AppSol and AppSol2 of Bereg et al.: the fewest stations on sites epsilon apart, with their certificate');

CREATE FUNCTION _minstation_section(bytea, float8, bytea, bytea, text, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'section_wrapper';

CALL _minstation_define(
  'minstation_section(geom SPATIAL, range float8, start SPATIAL DEFAULT NULL, finish SPATIAL DEFAULT NULL,
     water text DEFAULT NULL, RULES)
   RETURNS minstation_solution', 15000,
  'RETURN _minstation_solution(_minstation_section(
     _minstation_ewkb(geom), range, _minstation_ewkb(start), _minstation_ewkb(finish), water, RULE_VALUES))',
  'The fewest stations for the shore clockwise from start to finish, or for an open line with water on one side');

CREATE FUNCTION _minstation_route(bytea, bytea, float8) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'route_wrapper';

CALL _minstation_define(
  'minstation_route(geom SPATIAL, stations SPATIAL, snap float8 DEFAULT NULL) RETURNS minstation_solution', 15000,
  'RETURN _minstation_solution(_minstation_route(_minstation_ewkb(geom), _minstation_ewkb(stations), snap))',
  'The lap through existing stations, the range that it needs, and how few stations could serve at that range');

CREATE FUNCTION _minstation_path(bytea, bytea, bytea) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'path_wrapper';

CALL _minstation_define(
  'minstation_path(geom SPATIAL, start SPATIAL, finish SPATIAL) RETURNS minstation_leg', 10000,
  'RETURN (_minstation_solution(
     _minstation_path(_minstation_ewkb(geom), _minstation_ewkb(start), _minstation_ewkb(finish)))).legs[1]',
  'The shortest clockwise flight between two shore points');
