-- Surveys of what each site could watch, and the best choice of sites from one.

CREATE OR REPLACE FUNCTION minstation_survey(
  geom geometry, range float8, sight float8, sites geometry[] DEFAULT NULL,
  spacing float8 DEFAULT NULL, sorties int DEFAULT NULL, radio float8 DEFAULT NULL, links geometry[] DEFAULT NULL,
  airspeed float8 DEFAULT NULL, winds float8[] DEFAULT NULL, turnaround interval DEFAULT NULL,
  revisit interval DEFAULT NULL, respond_within interval DEFAULT NULL, standoff float8 DEFAULT NULL,
  margin float8 DEFAULT NULL, water text DEFAULT NULL, land geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_survey
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000000 AS 'MODULE_PATHNAME', 'minstation_survey_wrapper';

CALL _minstation_overload(
  'minstation_survey(geometry, float8, float8, geometry[], float8, int, float8, geometry[], float8, float8[],
     interval, interval, interval, float8, float8, text, geometry, float8)',
  'What each site could watch by itself. Store it, and ask minstation_choose for the best sites');

CREATE OR REPLACE FUNCTION minstation_reaches(survey minstation_survey)
RETURNS TABLE (site int, station geometry, shore geometry, length float8, sorties geometry, limited_by text[])
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 100 AS 'MODULE_PATHNAME', 'minstation_reaches_wrapper';

COMMENT ON FUNCTION minstation_reaches(minstation_survey) IS
  'A survey, a row a site: the shore that it watches, its sorties, and what kept it from more';

CREATE OR REPLACE FUNCTION minstation_choose(
  survey minstation_survey, costs float8[] DEFAULT NULL, budget float8 DEFAULT NULL, target float8 DEFAULT NULL,
  priorities geometry[] DEFAULT NULL, weights float8[] DEFAULT NULL, shore_weight float8 DEFAULT 1,
  OUT cost float8, OUT chosen int[], OUT solution minstation_solution, OUT blind_spots minstation_blind_spot[],
  OUT watched float8, OUT score float8, OUT bound float8, OUT alone float8[])
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_choose_wrapper';

COMMENT ON FUNCTION minstation_choose(minstation_survey, float8[], float8, float8, geometry[], float8[], float8) IS
  'The best docks of a survey for a budget, or the cheapest for a target, and what they watch. Call it in FROM';

CREATE OR REPLACE FUNCTION minstation_choose(
  survey _minstation_survey, costs float8[] DEFAULT NULL, budget float8 DEFAULT NULL, target float8 DEFAULT NULL,
  priorities geography[] DEFAULT NULL, weights float8[] DEFAULT NULL, shore_weight float8 DEFAULT 1,
  OUT cost float8, OUT chosen int[], OUT solution minstation_solution, OUT blind_spots minstation_blind_spot[],
  OUT watched float8, OUT score float8, OUT bound float8, OUT alone float8[])
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_choose_wrapper';

COMMENT ON FUNCTION minstation_choose(_minstation_survey, float8[], float8, float8, geography[], float8[], float8) IS
  'The best docks of a survey for a budget, or the cheapest for a target, and what they watch. Call it in FROM';

CREATE OR REPLACE FUNCTION minstation_report(
  survey minstation_survey, costs float8[] DEFAULT NULL, budget float8 DEFAULT NULL, target float8 DEFAULT NULL,
  priorities geometry[] DEFAULT NULL, weights float8[] DEFAULT NULL, shore_weight float8 DEFAULT 1,
  names text[] DEFAULT NULL, title text DEFAULT NULL)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_report_wrapper';

COMMENT ON FUNCTION
  minstation_report(minstation_survey, float8[], float8, float8, geometry[], float8[], float8, text[], text) IS
  'A choice of docks as one web page, with its map, its tables and what other budgets buy';

CREATE OR REPLACE FUNCTION minstation_report(
  survey _minstation_survey, costs float8[] DEFAULT NULL, budget float8 DEFAULT NULL, target float8 DEFAULT NULL,
  priorities geography[] DEFAULT NULL, weights float8[] DEFAULT NULL, shore_weight float8 DEFAULT 1,
  names text[] DEFAULT NULL, title text DEFAULT NULL)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_report_wrapper';

COMMENT ON FUNCTION
  minstation_report(_minstation_survey, float8[], float8, float8, geography[], float8[], float8, text[], text) IS
  'A choice of docks as one web page, with its map, its tables and what other budgets buy';
