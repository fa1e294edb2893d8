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
  track pg_catalog.text;
  terrain pg_catalog.text;
BEGIN
  SET LOCAL search_path = pg_catalog, pg_temp;
  SELECT extnamespace INTO STRICT home FROM pg_extension WHERE extname = 'minstation_raster';
  SELECT extnamespace INTO STRICT postgis FROM pg_extension WHERE extname = 'postgis';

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
