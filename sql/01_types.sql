-- SQL-standard function bodies bind their names now, so after this script PostGIS's schema need
-- not be on anyone's search_path. The setting ends with the script.
SELECT pg_catalog.set_config('search_path', pg_catalog.current_setting('search_path') || ', ' || extnamespace::regnamespace, true)
FROM pg_catalog.pg_extension
WHERE extname = 'postgis';

-- Users store values of these two types, so they never gain a field.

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

-- A solution as compiled code returns it, with EWKB for geometry. src/answer.rs fills it in order.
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
