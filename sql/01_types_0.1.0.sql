-- The types that came with 0.1.0. Users store their values, so they never gain a field.

CREATE TYPE minstation_leg AS (
  part int,
  seq int,
  station geometry,
  path geometry,
  length float8);

COMMENT ON TYPE minstation_leg IS 'One flight of a plan: from a station to the next';

CREATE TYPE minstation_solution AS (
  stations geometry,
  hull geometry,
  legs minstation_leg[],
  station_count int,
  lower_bound int,
  optimal boolean,
  range float8,
  epsilon float8,
  longest_leg float8,
  route_length float8);

COMMENT ON TYPE minstation_solution IS 'A plan: its stations, route and legs, and what is proved about it';

-- A solution or an error, with EWKB for geometry. src/answer.rs fills it in order.
CREATE TYPE _minstation_answer AS (
  error text,
  stations bytea,
  hull bytea,
  station_count int,
  lower_bound int,
  optimal boolean,
  range float8,
  epsilon float8,
  longest_leg float8,
  route_length float8,
  leg_parts int[],
  leg_seqs int[],
  leg_stations bytea[],
  leg_paths bytea[],
  leg_lengths float8[]);
