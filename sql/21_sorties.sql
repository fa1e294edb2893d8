-- How a solution is flown: out and back from each station, and by how many drones.

CREATE OR REPLACE FUNCTION minstation_sorties(solution minstation_solution) RETURNS minstation_solution
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_sorties_wrapper';

COMMENT ON FUNCTION minstation_sorties(minstation_solution) IS 'The same route, flown out and back from each station';

CREATE OR REPLACE FUNCTION minstation_timetable(
  solution minstation_solution, speed float8, turnaround interval, revisit interval DEFAULT NULL)
RETURNS TABLE (part int, drone int, seq int, departs interval, lands interval, every interval)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 ROWS 100 AS 'MODULE_PATHNAME', 'minstation_timetable_wrapper';

COMMENT ON FUNCTION minstation_timetable(minstation_solution, float8, interval, interval) IS
  'The drones that a solution takes, and when each flies which leg';
