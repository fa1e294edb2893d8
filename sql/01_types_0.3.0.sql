-- The types that came with 0.3.0.

CREATE TYPE minstation_blind_spot AS (
  shore geometry,
  length float8,
  reason text);

COMMENT ON TYPE minstation_blind_spot IS 'Shore that a patrol does not watch, and why';

-- A patrol, or the error that stopped it.
CREATE TYPE _minstation_patrol_answer AS (
  error text,
  solution minstation_solution,
  blind_spots minstation_blind_spot[],
  watched float8);
