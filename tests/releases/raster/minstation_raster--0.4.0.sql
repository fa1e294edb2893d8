-- The script of minstation_raster, which installs it and upgrades it from any release.
--
-- It runs as a superuser, and a user's own type in the extension's schema could hide one of PostGIS's.
-- The compiled function would then misread its arguments. So no name is looked up on the search_path.

\echo Use "CREATE EXTENSION minstation_raster CASCADE" to load this file. \quit

DO $$
DECLARE
  script_path pg_catalog.text := pg_catalog.current_setting('search_path');
  home pg_catalog.regnamespace;
  postgis pg_catalog.regnamespace;
  core pg_catalog.regnamespace;
  form record;
  track pg_catalog.text;
  terrain pg_catalog.text;
BEGIN
  SET LOCAL search_path = pg_catalog, pg_temp;
  SELECT extnamespace INTO STRICT home FROM pg_extension WHERE extname = 'minstation_raster';
  SELECT extnamespace INTO STRICT postgis FROM pg_extension WHERE extname = 'postgis';
  SELECT extnamespace INTO STRICT core FROM pg_extension WHERE extname = 'minstation';
  IF to_regtype(format('%s.minstation_survey', core)) IS NULL THEN
    RAISE EXCEPTION 'this release of minstation_raster needs a newer minstation'
    USING ERRCODE = 'object_not_in_prerequisite_state', HINT = 'Run ALTER EXTENSION minstation UPDATE first.';
  END IF;

  FOREACH track IN ARRAY ARRAY[format('%s.geometry', postgis), format('%s.geography', postgis), 'text'] LOOP
    FOREACH terrain IN ARRAY ARRAY[format('%s.raster', postgis), format('%s.raster[]', postgis)] LOOP
      EXECUTE format($function$
        CREATE OR REPLACE FUNCTION %s.minstation_profile(
          track %s, terrain %s, altitude float8 DEFAULT 60, width float8 DEFAULT 30, ceiling float8 DEFAULT 120,
          sea float8 DEFAULT 0, OUT path %s.geometry, OUT climb float8, OUT unknown float8)
        LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_profile_wrapper'
      $function$, home, track, terrain, postgis);
      EXECUTE format('COMMENT ON FUNCTION %s.minstation_profile(%s, %s, float8, float8, float8, float8) IS %L',
        home, track, terrain, 'The track with heights that clear the ground and keep under the ceiling, and its climb');

      EXECUTE format($function$
        CREATE OR REPLACE FUNCTION %s.minstation_link(
          path %s, terrain %s, radio float8 DEFAULT NULL, mast float8 DEFAULT 5, frequency float8 DEFAULT 2.4,
          OUT lost %s.geometry, OUT length float8)
        LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_link_wrapper'
      $function$, home, track, terrain, postgis);
      EXECUTE format('COMMENT ON FUNCTION %s.minstation_link(%s, %s, float8, float8, float8) IS %L',
        home, track, terrain, 'Where a flight with heights loses the radio link to its start, and for how many metres');
    END LOOP;
  END LOOP;

  -- The forms of minstation_survey: the types of its coast, of one more spatial argument, and of a list of them.
  FOR form IN
    SELECT * FROM (VALUES
      (format('%s.geometry', postgis), format('%s.geometry', postgis), format('%s.geometry[]', postgis)),
      (format('%s.geography', postgis), format('%s.geography', postgis), format('%s.geography[]', postgis)),
      ('text', 'text', 'text[]'),
      (format('%s.minstation_coast', core), format('%s._minstation_geometry', core), format('%s._minstation_geometries', core))
    ) types (coast, one, list)
  LOOP
    FOREACH terrain IN ARRAY ARRAY[format('%s.raster', postgis), format('%s.raster[]', postgis)] LOOP
      EXECUTE format($function$
        CREATE OR REPLACE FUNCTION %1$s.minstation_terrain_survey(
          geom %2$s, range float8, sight float8, terrain %3$s, sites %4$s DEFAULT NULL,
          spacing float8 DEFAULT NULL, sorties int DEFAULT NULL, radio float8 DEFAULT NULL, links %4$s DEFAULT NULL,
          airspeed float8 DEFAULT NULL, winds float8[] DEFAULT NULL, turnaround interval DEFAULT NULL,
          revisit interval DEFAULT NULL, respond_within interval DEFAULT NULL, standoff float8 DEFAULT NULL,
          margin float8 DEFAULT NULL, water text DEFAULT NULL, land %5$s DEFAULT NULL, snap float8 DEFAULT NULL,
          climb float8 DEFAULT NULL, mast float8 DEFAULT 5, frequency float8 DEFAULT 2.4, altitude float8 DEFAULT 60,
          width float8 DEFAULT 30, ceiling float8 DEFAULT 120, sea float8 DEFAULT 0)
        RETURNS %6$s.minstation_survey
        LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000000 AS 'MODULE_PATHNAME', 'minstation_terrain_survey_wrapper'
      $function$, home, form.coast, terrain, form.list, form.one, core);
      EXECUTE format($comment$
        COMMENT ON FUNCTION %1$s.minstation_terrain_survey(
          %2$s, float8, float8, %3$s, %4$s, float8, int, float8, %4$s, float8, float8[], interval, interval, interval,
          float8, float8, text, %5$s, float8, float8, float8, float8, float8, float8, float8, float8) IS %6$L
      $comment$, home, form.coast, terrain, form.list, form.one,
        'What each site could watch by itself over the ground, keeping its radio link and paying for its climb');
    END LOOP;
  END LOOP;

  EXECUTE format($function$
    CREATE OR REPLACE FUNCTION %1$s.minstation_terrain(rast %2$s.raster, unit text DEFAULT NULL, reference text DEFAULT NULL)
    RETURNS %2$s.raster
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_terrain_wrapper'
  $function$, home, postgis);
  EXECUTE format('COMMENT ON FUNCTION %s.minstation_terrain(%s.raster, text, text) IS %L',
    home, postgis, 'A raster that the caller says holds heights, as metres above mean sea level');
  PERFORM set_config('search_path', script_path, true);
END
$$;
