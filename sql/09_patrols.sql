-- Patrols: all the shore that can be watched, with the fewest stations or the cheapest docks.

CREATE OR REPLACE FUNCTION minstation_patrol(
  geom geometry, range float8, sight float8 DEFAULT NULL, standoff float8 DEFAULT NULL, margin float8 DEFAULT NULL,
  min_stretch float8 DEFAULT NULL, water text DEFAULT NULL, land geometry DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL,
  OUT solution minstation_solution, OUT blind_spots minstation_blind_spot[], OUT watched float8)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_patrol_wrapper';

CALL _minstation_overload(
  'minstation_patrol(geometry, float8, float8, float8, float8, float8, text, geometry, geometry, geometry, geometry, float8)',
  'The fewest stations that watch all the shore that can be watched, its blind spots, and the share watched. Call it in FROM');

CREATE OR REPLACE FUNCTION minstation_docks(
  geom geometry, range float8, sites geometry[], costs float8[] DEFAULT NULL, airspeed float8 DEFAULT NULL,
  winds float8[] DEFAULT NULL, turnaround interval DEFAULT NULL, revisit interval DEFAULT NULL,
  sight float8 DEFAULT NULL, standoff float8 DEFAULT NULL, margin float8 DEFAULT NULL, min_stretch float8 DEFAULT NULL,
  water text DEFAULT NULL, land geometry DEFAULT NULL, snap float8 DEFAULT NULL,
  OUT cost float8, OUT chosen int[], OUT solution minstation_solution, OUT blind_spots minstation_blind_spot[],
  OUT watched float8)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_docks_wrapper';

CALL _minstation_overload(
  'minstation_docks(geometry, float8, geometry[], float8[], float8, float8[], interval, interval,
     float8, float8, float8, float8, text, geometry, float8)',
  'The cheapest of the listed sites for docks whose drones fly out and back, in each wind, and what they watch. Call it in FROM');

-- These two take the arguments of their twins for plans, and then the patrol's own.
CREATE OR REPLACE FUNCTION _minstation_try_patrol(
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean,
  sight float8, standoff float8, margin float8, min_stretch float8, water text, land geometry)
RETURNS _minstation_patrol_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000000 AS 'MODULE_PATHNAME', 'minstation_try_patrol_wrapper';

CALL _minstation_overload(
  '_minstation_try_patrol(geometry, float8, geometry, geometry, geometry, float8, boolean,
     float8, float8, float8, float8, text, geometry)',
  NULL, '{minstation_coast}');

CREATE OR REPLACE FUNCTION _minstation_fingerprint(
  version text,
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean,
  sight float8, standoff float8, margin float8, min_stretch float8, water text, land geometry)
RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'minstation_patrol_fingerprint_wrapper';

CALL _minstation_overload(
  '_minstation_fingerprint(text, geometry, float8, geometry, geometry, geometry, float8, boolean,
     float8, float8, float8, float8, text, geometry)',
  NULL, '{minstation_coast}');

CREATE OR REPLACE FUNCTION minstation_refresh_patrols(
  source regclass, target text, range float8, sight float8 DEFAULT NULL, standoff float8 DEFAULT NULL,
  margin float8 DEFAULT NULL, min_stretch float8 DEFAULT NULL, water text DEFAULT NULL,
  key_column text DEFAULT NULL, geom_column text DEFAULT NULL, range_column text DEFAULT NULL,
  required_column text DEFAULT NULL, allowed_column text DEFAULT NULL, forbidden_column text DEFAULT NULL,
  land_column text DEFAULT NULL, snap float8 DEFAULT NULL,
  OUT computed bigint, OUT unchanged bigint, OUT removed bigint, OUT failed bigint)
LANGUAGE plpgsql
SET extra_float_digits = 3
SET jit = off
AS $$
BEGIN
  IF source IS NULL OR target IS NULL OR (range IS NULL AND range_column IS NULL) THEN
    RETURN;
  END IF;
  -- An empty coast costs nothing, and gets a bad number its usual error. Where each row has its own range,
  -- one that no standoff can be too large for stands in.
  PERFORM @extschema@.minstation_patrol('POLYGON EMPTY'::text, coalesce(range, 1e300), sight, standoff, margin, min_stretch,
    water, NULL::text, NULL::text, NULL::text, NULL::text, snap);
  SELECT * INTO computed, unchanged, removed, failed
  FROM @extschema@._minstation_refresh('patrol', source, target, range,
    ARRAY[key_column, geom_column, range_column, required_column, allowed_column, forbidden_column, land_column], snap,
    pg_catalog.format('%L::float8, %L::float8, %L::float8, %L::float8, %L::text', sight, standoff, margin, min_stretch, water));
END
$$;

COMMENT ON FUNCTION minstation_refresh_patrols(
  regclass, text, float8, float8, float8, float8, float8, text, text, text, text, text, text, text, text, float8) IS
  'Brings a table of patrols up to date with a table of coastlines, solving only the rows that changed';
