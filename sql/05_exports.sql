-- A plan as GeoJSON, as a map, and as missions.

CREATE OR REPLACE FUNCTION _minstation_coordinates(srid int) RETURNS text
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'coordinates_wrapper';

CREATE OR REPLACE FUNCTION minstation_geojson(solution minstation_solution) RETURNS jsonb
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_geojson_wrapper';

COMMENT ON FUNCTION minstation_geojson(minstation_solution) IS
  'The stations and legs of a plan as an RFC 7946 FeatureCollection, in WGS 84';

CREATE OR REPLACE FUNCTION minstation_svg(geom geometry, solution minstation_solution, width int DEFAULT 800) RETURNS text
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20000 AS 'MODULE_PATHNAME', 'minstation_svg_wrapper';

CALL _minstation_overload('minstation_svg(geometry, minstation_solution, int)', 'A map of the coast and its plan, as an SVG document');

CREATE OR REPLACE FUNCTION minstation_map(
  geom geometry, solution minstation_solution DEFAULT NULL, blind_spots minstation_blind_spot[] DEFAULT NULL,
  land geometry DEFAULT NULL, width int DEFAULT 800)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 20000 AS 'MODULE_PATHNAME', 'minstation_map_wrapper';

CALL _minstation_overload(
  'minstation_map(geometry, minstation_solution, minstation_blind_spot[], geometry, int)',
  'A map of a patrol with its blind spots, or of a coast that has no plan, as an SVG document');

CREATE OR REPLACE FUNCTION minstation_missions(
  solution minstation_solution, format text DEFAULT 'qgc', altitude float8 DEFAULT 60, speed float8 DEFAULT NULL,
  tolerance float8 DEFAULT 1, aircraft text DEFAULT NULL)
RETURNS TABLE (part int, seq int, name text, content bytea)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_missions_wrapper';

COMMENT ON FUNCTION minstation_missions(minstation_solution, text, float8, float8, float8, text) IS
  'A mission file for each leg of a plan: for QGroundControl, Mission Planner or DJI';

CREATE OR REPLACE FUNCTION minstation_mission(
  path geometry, format text DEFAULT 'qgc', altitude float8 DEFAULT 60, speed float8 DEFAULT NULL,
  tolerance float8 DEFAULT 1, aircraft text DEFAULT NULL, fence float8 DEFAULT NULL, photo_every float8 DEFAULT NULL,
  camera_pitch float8 DEFAULT NULL, camera_yaw float8 DEFAULT NULL)
RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_mission_wrapper';

CALL _minstation_overload(
  'minstation_mission(geometry, text, float8, float8, float8, text, float8, float8, float8, float8)',
  'The mission file for one line, with or without heights: for QGroundControl, Mission Planner or DJI');

CREATE OR REPLACE FUNCTION minstation_shore_mission(
  path geometry, shore geometry, format text DEFAULT 'qgc', altitude float8 DEFAULT 60, speed float8 DEFAULT NULL,
  tolerance float8 DEFAULT 1, aircraft text DEFAULT NULL, fence float8 DEFAULT NULL, photo_every float8 DEFAULT NULL,
  camera_pitch float8 DEFAULT NULL)
RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_shore_mission_wrapper';

CALL _minstation_overload(
  'minstation_shore_mission(geometry, geometry, text, float8, float8, float8, text, float8, float8, float8)',
  'The mission file for one line, with the camera turned to the shore');

CREATE OR REPLACE FUNCTION minstation_read_mission(content bytea, OUT path geometry, OUT reference text)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_read_mission_wrapper';

COMMENT ON FUNCTION minstation_read_mission(bytea) IS
  'The flight in a .plan, .waypoints or WPML .kmz file, with its heights and what they count from';
