-- The files here, in order, are the install script. An upgrade script is the same files, less the
-- types that its release already has. So every function is CREATE OR REPLACE.
--
-- The script runs as a superuser, with the extension's schema and PostGIS's on the search_path, and
-- users may have put objects of their own there. PostgreSQL's "Security Considerations for
-- Extensions" lead to these rules:
--
-- * A function is named by its full signature, also in COMMENT and DROP.
-- * Code that runs now, or in PL/pgSQL later, sets its search_path or qualifies what it calls.
-- * A SQL-standard body binds its names now. It qualifies PostgreSQL's functions, and gives the
--   others arguments of exactly their types, so that no overload fits better. The last file checks
--   what was bound.

-- Each public function is written once, for geometry. This describes it, and overloads it for each
-- of `forms`, which is an array of types. By default, a function whose first argument is the geometry
-- `geom` gets all three, one that starts with another geometry gets the first two, and any other none.
--
--   form              other spatial arguments         a geometry result
--   geography         geography, geography[]          geography
--   text              text, text[]                    geometry
--   minstation_coast  domains over geometry           geometry
--
-- A compiled function serves every form itself, since it reads its arguments by their declared
-- types. The forms of a function in SQL cast their arguments to geometry, and call it.
--
-- The arguments are all text, since no other procedure can fit a call with literals better than that.
-- The last file drops this procedure.
CREATE PROCEDURE _minstation_overload(signature text, description text, forms text DEFAULT NULL)
LANGUAGE plpgsql
SET search_path FROM CURRENT
AS $$
DECLARE
  -- Only these names are looked up on the script's search_path.
  function_id regprocedure := signature::regprocedure;
  named_forms regtype[] := forms::regtype[];
  geometry_type regtype := 'geometry';
  geometries_type regtype := 'geometry[]';
  geography_type regtype := 'geography';
  coast_type regtype := 'minstation_coast';
  geometry_domain regtype := '_minstation_geometry';
  geometries_domain regtype := '_minstation_geometries';

  original pg_catalog.pg_proc;
  function_name text;
  form regtype;
  overload record;
BEGIN
  SET LOCAL search_path = pg_catalog, pg_temp;
  SELECT * INTO STRICT original FROM pg_proc WHERE oid = function_id;
  function_name := format('%s.%I', original.pronamespace::regnamespace, original.proname);
  EXECUTE format('COMMENT ON FUNCTION %s IS %L', function_id, description);

  FOREACH form IN ARRAY coalesce(named_forms, CASE
    WHEN original.proargtypes[0] IS DISTINCT FROM geometry_type THEN '{}'
    WHEN original.proargnames[1] = 'geom' THEN ARRAY[geography_type, 'text', coast_type]
    ELSE ARRAY[geography_type, 'text']
  END) LOOP
    SELECT
      string_agg(format('%s %I %s', CASE WHEN is_input THEN 'IN' ELSE 'OUT' END, name, retyped)
        || coalesce(' DEFAULT ' || CASE WHEN retyped = type THEN fallback WHEN fallback IS NOT NULL THEN 'NULL' END, ''),
        ', ' ORDER BY n) FILTER (WHERE mode IS DISTINCT FROM 't') AS parameters,
      string_agg(retyped::text, ', ' ORDER BY n) FILTER (WHERE is_input) AS types,
      string_agg(format('%I::%s', name, type), ', ' ORDER BY n) FILTER (WHERE is_input) AS casts
    INTO overload
    FROM unnest(original.proargnames, coalesce(original.proallargtypes, original.proargtypes)::regtype[], original.proargmodes)
        WITH ORDINALITY AS parameter (name, type, mode, n),
      pg_get_function_arg_default(original.oid, n::int) AS fallback,
      LATERAL (SELECT coalesce(mode, 'i') = 'i' AS is_input) direction,
      LATERAL (SELECT CASE
        WHEN NOT is_input OR type NOT IN (geometry_type, geometries_type) THEN type
        WHEN form <> coast_type THEN (form || CASE type WHEN geometry_type THEN '' ELSE '[]' END)::regtype
        WHEN name = 'geom' THEN form
        WHEN type = geometry_type THEN geometry_domain
        ELSE geometries_domain
      END AS retyped) spatial;

    EXECUTE format(
      'CREATE OR REPLACE FUNCTION %s(%s) RETURNS %s IMMUTABLE PARALLEL SAFE %s COST %s %s %s',
      function_name, overload.parameters,
      CASE WHEN (original.prorettype, form) = (geometry_type, geography_type) THEN geography_type::text
        ELSE pg_get_function_result(original.oid) END,
      CASE WHEN original.proisstrict THEN 'STRICT' END, original.procost,
      CASE WHEN original.proretset THEN 'ROWS ' || original.prorows END,
      CASE WHEN original.probin IS NULL THEN format('LANGUAGE sql RETURN %s(%s)', function_name, overload.casts)
        ELSE format('LANGUAGE c AS %L, %L', original.probin, original.prosrc) END);
    EXECUTE format('COMMENT ON FUNCTION %s(%s) IS %L', function_name, overload.types, description);
  END LOOP;
END
$$;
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
-- The types that came with 0.2.0.

CREATE TYPE minstation_coast AS (
  geom geometry,
  obstacles geometry,
  airspace geometry,
  via geometry,
  gap float8);

COMMENT ON TYPE minstation_coast IS 'An island with what limits the flight round it';

-- The types of the spatial arguments beside a coast. Were they plain geometry, a call with a literal
-- island and a geometry rule would fit the coast's overload as well as geometry's, and be ambiguous.
-- Dumps of users' views name them.
CREATE DOMAIN _minstation_geometry AS geometry;
CREATE DOMAIN _minstation_geometries AS geometry[];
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
-- The types that came with 0.4.0.

CREATE TYPE minstation_survey;

CREATE FUNCTION _minstation_survey_in(cstring) RETURNS minstation_survey
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_in_wrapper';

CREATE FUNCTION _minstation_survey_out(minstation_survey) RETURNS cstring
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_out_wrapper';

CREATE FUNCTION _minstation_survey_receive(internal) RETURNS minstation_survey
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_receive_wrapper';

CREATE FUNCTION _minstation_survey_send(minstation_survey) RETURNS bytea
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_send_wrapper';

-- Its bytes are compact already, so PostgreSQL does not compress them. It is preferred, so that a literal
-- or a bare NULL is taken for it, and not for the domain below.
CREATE TYPE minstation_survey (
  INPUT = _minstation_survey_in, OUTPUT = _minstation_survey_out,
  RECEIVE = _minstation_survey_receive, SEND = _minstation_survey_send,
  INTERNALLENGTH = VARIABLE, STORAGE = external, PREFERRED = true);

COMMENT ON TYPE minstation_survey IS 'What each site could watch by itself, stored for minstation_choose';

-- The type of the survey beside priorities that are geography. Were it the plain type, a call without
-- priorities would fit both overloads, and be ambiguous. Dumps of users' views name it.
CREATE DOMAIN _minstation_survey AS minstation_survey;
-- Coasts: one with its layers, and one that is cut from a land layer.

CREATE OR REPLACE FUNCTION minstation_coast(
  geom geometry, obstacles geometry DEFAULT NULL, airspace geometry DEFAULT NULL, via geometry DEFAULT NULL,
  gap float8 DEFAULT NULL)
RETURNS minstation_coast
LANGUAGE sql IMMUTABLE PARALLEL SAFE COST 1
RETURN CASE WHEN geom IS NOT NULL THEN ROW(geom, obstacles, airspace, via, gap)::minstation_coast END;

CALL _minstation_overload('minstation_coast(geometry, geometry, geometry, geometry, float8)',
  'An island with what limits the flight round it: obstacles, airspace, via points, and the gaps to cross',
  '{geography, text}');

CREATE OR REPLACE FUNCTION minstation_shore(land geometry, region geometry)
RETURNS geometry
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_shore_wrapper';

CALL _minstation_overload('minstation_shore(geometry, geometry)',
  'The shore of a land layer inside a region: whole islands as polygons, and other shore as lines with the water on their left');
-- The fewest stations at a range. Each solve costs what PostGIS's costly functions do.

CREATE OR REPLACE FUNCTION minstation_opt(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_opt_wrapper';

CALL _minstation_overload('minstation_opt(geometry, float8, geometry, geometry, geometry, float8)',
  'The fewest stations for a drone with this range to patrol the coast, as a MultiPoint in flight order');

CREATE OR REPLACE FUNCTION minstation_hull(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_hull_wrapper';

CALL _minstation_overload('minstation_hull(geometry, float8, geometry, geometry, geometry, float8)',
  'The route through the fewest stations: a closed line round each island');

CREATE OR REPLACE FUNCTION minstation_plan(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_plan_wrapper';

CALL _minstation_overload('minstation_plan(geometry, float8, geometry, geometry, geometry, float8)',
  'The fewest stations, their route and legs, and the proof, from one solve. Call it in FROM');

CREATE OR REPLACE FUNCTION minstation_legs(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS SETOF minstation_leg
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_legs_wrapper';

CALL _minstation_overload('minstation_legs(geometry, float8, geometry, geometry, geometry, float8)',
  'The plan with the fewest stations, as a row for each leg');
-- The other questions: the least range, the paper's AppSol, sections, given stations, and lookouts.

CREATE OR REPLACE FUNCTION minstation_mindistance(
  geom geometry, stations int, epsilon float8 DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50000 AS 'MODULE_PATHNAME', 'minstation_mindistance_wrapper';

CALL _minstation_overload('minstation_mindistance(geometry, int, float8, geometry, geometry, geometry, float8)',
  'The plan with the least range for a budget of stations, to within epsilon');

CREATE OR REPLACE FUNCTION minstation_tradeoff(
  geom geometry, max_stations int, epsilon float8 DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS TABLE (stations int, range float8)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_tradeoff_wrapper';

CALL _minstation_overload('minstation_tradeoff(geometry, int, float8, geometry, geometry, geometry, float8)',
  'The least range for every budget up to max_stations that has a plan');

CREATE OR REPLACE FUNCTION minstation_approx(
  geom geometry, range float8, epsilon float8 DEFAULT NULL, start geometry DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_approx_wrapper';

CALL _minstation_overload('minstation_approx(geometry, float8, float8, geometry)',
  'AppSol and AppSol2 of Bereg et al.: the fewest stations on sites epsilon apart, with their certificate');

CREATE OR REPLACE FUNCTION minstation_section(
  geom geometry, range float8, start geometry DEFAULT NULL, finish geometry DEFAULT NULL, water text DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_section_wrapper';

CALL _minstation_overload(
  'minstation_section(geometry, float8, geometry, geometry, text, geometry, geometry, geometry, float8)',
  'The fewest stations for the shore clockwise from start to finish, or for an open line with water on one side');

CREATE OR REPLACE FUNCTION minstation_route(
  geom geometry, stations geometry, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_route_wrapper';

CALL _minstation_overload('minstation_route(geometry, geometry, float8)',
  'The lap through existing stations, the range that it needs, and how few stations could serve at that range');

CREATE OR REPLACE FUNCTION minstation_path(
  geom geometry, start geometry, finish geometry)
RETURNS minstation_leg
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_path_wrapper';

CALL _minstation_overload('minstation_path(geometry, geometry, geometry)',
  'The shortest clockwise flight between two shore points');

CREATE OR REPLACE FUNCTION minstation_lookouts(
  geom geometry, sight float8, water text DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_lookouts_wrapper';

CALL _minstation_overload('minstation_lookouts(geometry, float8, text)',
  'Via points that bring all of the shore within sight of any plan through them');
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
-- The two tables of a refresh: which columns of the source it reads, and the target that it writes.
-- The `kind` of a target is what it holds: 'plan' or 'patrol'.
--
-- All of this runs with the caller's rights. A function that needs the caller's search_path, to find the
-- target or to run the views and triggers of users, qualifies what it calls. The others set their own.
-- PostGIS's names come from _minstation_type, and users' names go through format's %I or regclass.

CREATE OR REPLACE FUNCTION _minstation_type(is_geography boolean) RETURNS regtype
LANGUAGE sql IMMUTABLE
RETURN CASE WHEN is_geography THEN 'geography'::regtype ELSE 'geometry'::regtype END;

CREATE OR REPLACE FUNCTION _minstation_is_coast(type regtype) RETURNS boolean
LANGUAGE sql IMMUTABLE
RETURN type = 'minstation_coast'::regtype;

CREATE OR REPLACE FUNCTION _minstation_refuse(message text, hint text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION USING ERRCODE = 'invalid_parameter_value', MESSAGE = message, HINT = hint;
END
$$;

-- The columns of a relation, with any domain taken off their types.
CREATE OR REPLACE FUNCTION _minstation_attributes(relation regclass)
RETURNS TABLE (number int, name text, type regtype, typmod int, is_spatial boolean, srid int)
LANGUAGE sql STABLE
BEGIN ATOMIC
  WITH RECURSIVE typed (number, name, type, typmod) AS (
    SELECT attnum, attname, atttypid, atttypmod FROM pg_attribute WHERE attrelid = relation AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT number, name, typbasetype, greatest(typmod, typtypmod) FROM typed JOIN pg_type t ON t.oid = type AND typtype = 'd')
  SELECT number, name, type, typmod, type IN ('geometry'::regtype, 'geography'::regtype),
    CASE WHEN type IN ('geometry'::regtype, 'geography'::regtype) THEN postgis_typmod_srid(typmod) END
  FROM typed JOIN pg_type t ON t.oid = type AND typtype <> 'd';
END;

-- The column that an argument names, checked to be of the `kind` 'spatial', 'coast or spatial',
-- 'numeric' or 'any'.
CREATE OR REPLACE FUNCTION _minstation_column(source regclass, argument text, wanted text, kind text) RETURNS text
LANGUAGE plpgsql STRICT
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
  fitting text[] := ARRAY(
    SELECT name FROM @extschema@._minstation_attributes(source) JOIN pg_catalog.pg_type t ON t.oid = type
    WHERE CASE kind
      WHEN 'spatial' THEN is_spatial
      WHEN 'coast or spatial' THEN is_spatial OR @extschema@._minstation_is_coast(type)
      WHEN 'numeric' THEN typcategory = 'N'
      ELSE true
    END
    ORDER BY number);
BEGIN
  IF wanted <> ALL (fitting) THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s is %L, but %s has no such %s', argument, wanted, source, concat_ws(' ', nullif(kind, 'any'), 'column')),
      format('Name one of: %s.', coalesce(nullif(array_to_string(fitting, ', '), ''), '(there is none)')));
  END IF;
  RETURN wanted;
END
$$;

CREATE OR REPLACE FUNCTION _minstation_key_column(source regclass, wanted text) RETURNS text
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
  primary_key text[] := ARRAY(
    SELECT name FROM @extschema@._minstation_attributes(source), pg_catalog.pg_constraint
    WHERE conrelid = source AND contype = 'p' AND number = ANY (conkey) ORDER BY number);
  key text := coalesce(@extschema@._minstation_column(source, 'key_column', wanted, 'any'), primary_key[1]);
BEGIN
  IF wanted IS NULL AND cardinality(primary_key) <> 1 THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s has no primary key of one column; the candidates are: %s', source,
        (SELECT string_agg(name, ', ' ORDER BY number) FROM @extschema@._minstation_attributes(source)
         WHERE NOT is_spatial AND NOT @extschema@._minstation_is_coast(type))),
      'Give key_column: a column that is unique and never NULL.');
  END IF;
  RETURN key;
END
$$;

CREATE OR REPLACE FUNCTION _minstation_geom_column(source regclass, wanted text) RETURNS text
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
  coasts text[] := ARRAY(
    SELECT name FROM @extschema@._minstation_attributes(source) WHERE @extschema@._minstation_is_coast(type) ORDER BY number);
  candidates text[] := coalesce(nullif(coasts, '{}'), ARRAY(
    SELECT name FROM @extschema@._minstation_attributes(source) WHERE is_spatial ORDER BY number));
BEGIN
  IF wanted IS NULL AND cardinality(candidates) = 0 THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s has no geometry or geography column, and no minstation_coast', source),
      'Pass the table or view that holds the coastlines.');
  ELSIF wanted IS NULL AND cardinality(candidates) > 1 THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s has several %s columns: %s',
        source, CASE WHEN candidates = coasts THEN 'coast' ELSE 'spatial' END, array_to_string(candidates, ', ')),
      'Give geom_column: the one that holds the coastline.');
  END IF;
  RETURN coalesce(@extschema@._minstation_column(source, 'geom_column', wanted, 'coast or spatial'), candidates[1]);
END
$$;

-- Does row security apply to the source, or to a table under it? A view reads with its owner's rights,
-- unless it is security_invoker.
CREATE OR REPLACE FUNCTION _minstation_may_hide_rows(source regclass) RETURNS boolean
LANGUAGE sql STABLE
BEGIN ATOMIC
  WITH RECURSIVE reads (relation, reader) AS (
    SELECT source::oid, (SELECT oid FROM pg_roles WHERE rolname = current_user)
    UNION
    SELECT refobjid, CASE
      WHEN (SELECT option_value::boolean FROM pg_options_to_table(reloptions) WHERE option_name = 'security_invoker')
        THEN (SELECT oid FROM pg_roles WHERE rolname = current_user)
      ELSE relowner
    END
    FROM reads
      JOIN pg_class v ON v.oid = relation AND relkind IN ('v', 'm')
      JOIN pg_rewrite r ON ev_class = relation AND ev_type = '1'
      JOIN pg_depend ON (classid, objid, refclassid) = ('pg_rewrite'::regclass, r.oid, 'pg_class'::regclass))
  SELECT EXISTS (
    SELECT FROM reads JOIN pg_class t ON t.oid = relation JOIN pg_roles r ON r.oid = reader
    WHERE relrowsecurity AND NOT (rolsuper OR rolbypassrls) AND (relforcerowsecurity OR NOT pg_has_role(reader, relowner, 'USAGE')));
END;

-- The qualified and quoted name of the table that `target` means, whether or not it exists yet.
CREATE OR REPLACE FUNCTION _minstation_target_name(target text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
  parts text[] := pg_catalog.parse_ident(target);
  last int := pg_catalog.cardinality(parts);
  schema text := coalesce(parts[last - 1], pg_catalog.current_schema());
  existing oid;
BEGIN
  IF last > 2 OR schema IS NULL THEN
    PERFORM @extschema@._minstation_refuse(
      pg_catalog.format('target %L names no table in a known schema', target),
      'Write it as schema.table, with double quotes as in SQL.');
  END IF;
  existing := pg_catalog.to_regclass(
    pg_catalog.concat_ws('.', pg_catalog.quote_ident(parts[last - 1]), pg_catalog.quote_ident(parts[last])));
  RETURN coalesce(
    (pg_catalog.pg_identify_object('pg_catalog.pg_class'::regclass, existing, 0)).identity,
    pg_catalog.format('%I.%I', schema, parts[last]::name));
END
$$;

-- The columns of a target after its key, in order. `value` is SQL over a row of _minstation_solved.
CREATE OR REPLACE FUNCTION _minstation_target_columns(kind text, srid int)
RETURNS TABLE (name text, definition text, value text)
LANGUAGE plpgsql STABLE
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
  ours text := $schema$@extschema@$schema$;
  geometry text := @extschema@._minstation_type(false);
  in_srid text := ', ' || nullif(srid, 0)::text;
  solution text := CASE kind WHEN 'patrol' THEN '((answer).solution)' ELSE '(answer)' END;
BEGIN
  RETURN QUERY
  SELECT c.name, c.definition, coalesce(c.value, solution || '.' || c.name)
  FROM (VALUES
    (kind, 'stations', format('%s(MultiPoint%s)', geometry, in_srid), format('%s._minstation_multi(%s.stations)', ours, solution)),
    (kind, 'hull', format('%s(MultiLineString%s)', geometry, in_srid), format('%s._minstation_multi(%s.hull)', ours, solution)),
    (kind, 'station_count', 'int', NULL),
    (kind, 'lower_bound', 'int', NULL),
    (kind, 'optimal', 'boolean', NULL),
    (kind, 'range', 'float8', 'range'),
    (kind, 'longest_leg', 'float8', NULL),
    (kind, 'route_length', 'float8', NULL),
    ('patrol', 'solution', ours || '.minstation_solution', '(answer).solution'),
    ('patrol', 'blind_spots', ours || '.minstation_blind_spot[]', '(answer).blind_spots'),
    ('patrol', 'watched', 'float8', '(answer).watched'),
    (kind, 'error', 'text', '(answer).error'),
    (kind, 'computed_at', 'timestamptz NOT NULL', 'pg_catalog.now()'),
    (kind, 'input_hash', 'bytea NOT NULL', 'hash')) c (held_by, name, definition, value)
  WHERE held_by = kind;
END
$$;

-- Refuses an existing table, unless a refresh of this kind created it. Its constraint's name says so,
-- and survives renaming and dumps.
CREATE OR REPLACE FUNCTION _minstation_check_kind(kind text, target regclass, source regclass) RETURNS void
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
  makers jsonb := '{"plan": "minstation_refresh", "patrol": "minstation_refresh_patrols"}';
  held text[] := ARRAY(
    SELECT one FROM jsonb_object_keys(makers) one, pg_constraint
    WHERE conrelid = target AND target <> source AND conname = format('minstation_%s_or_error', one));
BEGIN
  -- A name is looked up in the latest catalog, but a query sees the transaction's snapshot.
  IF NOT EXISTS (SELECT FROM pg_class WHERE oid = target) THEN
    RAISE EXCEPTION 'could not serialize access: % was created after this transaction began', target
    USING ERRCODE = 'serialization_failure', HINT = 'Run the transaction again.';
  END IF;
  IF kind <> ALL (held) THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s is not a table of %ss that %s created for another table', target, kind, makers ->> kind),
      coalesce('It holds ' || held[1] || 's. Refresh it with ' || (makers ->> held[1]) || ', or choose', 'Choose')
        || ' a new name for target. The table was left untouched.');
  END IF;
END
$$;

-- Creates the target, or checks that it is one and fits the source. Gives true if it is new.
CREATE OR REPLACE FUNCTION _minstation_open_target(kind text, target text, source regclass, key text, geom text) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
  key_type text := (
    SELECT pg_catalog.format_type(type, typmod) FROM @extschema@._minstation_attributes(source) WHERE name = key);
  source_srid int := (SELECT coalesce(srid, 0) FROM @extschema@._minstation_attributes(source) WHERE name = geom);
  existing regclass := pg_catalog.to_regclass(target);
BEGIN
  IF key IN ('tableoid', 'ctid', 'xmin', 'xmax', 'cmin', 'cmax')
    OR key IN (SELECT name FROM @extschema@._minstation_target_columns(kind, 0))
  THEN
    PERFORM @extschema@._minstation_refuse(
      pg_catalog.format('the key column is named %L, like a column of the table of %ss', key, kind),
      'Rename it in a view, and refresh from that.');
  END IF;

  IF existing IS NULL THEN
    BEGIN
      EXECUTE pg_catalog.format(
        'CREATE TABLE %s (%I %s PRIMARY KEY, %s,
           CONSTRAINT minstation_%s_or_error CHECK ((error IS NULL) <> (station_count IS NULL)))',
        target, key, key_type,
        (SELECT pg_catalog.string_agg(name || ' ' || definition, ', ') FROM @extschema@._minstation_target_columns(kind, source_srid)),
        kind);
      RETURN true;
    EXCEPTION WHEN duplicate_table THEN
      -- The call that this one waited for created it, and the session's cache of names did not know yet.
      existing := target::regclass;
    END;
  END IF;

  PERFORM @extschema@._minstation_check_kind(kind, existing, source);
  -- This keeps other writers out, and lets readers in.
  EXECUTE pg_catalog.format('LOCK TABLE %s IN SHARE ROW EXCLUSIVE MODE', existing);
  IF (SELECT pg_catalog.count(*) FROM @extschema@._minstation_attributes(existing)
      WHERE (name = key AND pg_catalog.format_type(type, typmod) = key_type) OR (name = 'stations' AND srid = source_srid)) <> 2
  THEN
    PERFORM @extschema@._minstation_refuse(
      pg_catalog.format('%s was not created for the key %I %s and SRID %s', target, key, key_type, source_srid),
      'Alter it to match the source, drop it, or choose a new name for target.');
  END IF;
  RETURN false;
END
$$;
-- A refresh, of plans or of patrols: find the rows whose inputs changed, solve them in parallel, and write.
--
-- Keys are matched as text, because the operators of their type may not be on the search_path.

CREATE OR REPLACE FUNCTION _minstation_try_plan(
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean)
RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000000 AS 'MODULE_PATHNAME', 'minstation_try_plan_wrapper';

CALL _minstation_overload('_minstation_try_plan(geometry, float8, geometry, geometry, geometry, float8, boolean)',
  NULL, '{minstation_coast}');

CREATE OR REPLACE FUNCTION _minstation_fingerprint(
  version text,
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean)
RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'minstation_fingerprint_wrapper';

CALL _minstation_overload('_minstation_fingerprint(text, geometry, float8, geometry, geometry, geometry, float8, boolean)',
  NULL, '{minstation_coast}');

CREATE OR REPLACE FUNCTION _minstation_progress(total bigint) RETURNS boolean
LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED AS 'MODULE_PATHNAME', 'progress_wrapper';

CREATE OR REPLACE FUNCTION _minstation_multi(ewkb bytea) RETURNS geometry
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ST_Multi(ST_GeomFromEWKB(ewkb));

CREATE OR REPLACE FUNCTION _minstation_multi(geom geometry) RETURNS geometry
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ST_Multi(geom);

-- A cast that cannot fail: what is too large for a float8 is infinite, and what is too small is 0.
CREATE OR REPLACE FUNCTION _minstation_float(number numeric) RETURNS float8
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN CASE
  WHEN pg_catalog.abs(number) > 1.797e308 THEN pg_catalog.sign(number)::float8 * 'Infinity'::float8
  WHEN pg_catalog.abs(number) < 5e-324 THEN 0::float8
  ELSE number::float8
END;

-- A column as an argument of a solve, in SQL over the source row `s`. No column gives NULL.
CREATE OR REPLACE FUNCTION _minstation_argument(source regclass, wanted text) RETURNS text
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
BEGIN
  RETURN coalesce((
    SELECT CASE
      WHEN is_spatial THEN format('s.%I::%s', name, @extschema@._minstation_type(false))
      WHEN @extschema@._minstation_is_coast(type) THEN format('s.%I::%s', name, type)
      WHEN type = 'numeric'::regtype THEN format('%s(s.%I::numeric)', $schema$@extschema@._minstation_float$schema$, name)
      ELSE format('s.%I::float8', name)
    END
    FROM @extschema@._minstation_attributes(source) WHERE name = wanted), 'NULL');
END
$$;

-- The arguments that every solve starts with. `spatial` names the columns of the coast, of the three
-- rules, and of any other figure. $1 is the range, and $2 is snap.
CREATE OR REPLACE FUNCTION _minstation_inputs(source regclass, spatial text[], range_column text, OUT range text, OUT inputs text)
LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp
AS $$
DECLARE
  figures text[] := ARRAY(SELECT @extschema@._minstation_argument(source, name) FROM unnest(spatial) name);
  -- As in a direct call, one geography makes all of them geographies.
  is_geography boolean := EXISTS (
    SELECT FROM @extschema@._minstation_attributes(source)
    WHERE name = ANY (spatial) AND type = @extschema@._minstation_type(true));
BEGIN
  range := format('coalesce(%s, $1)', @extschema@._minstation_argument(source, range_column));
  inputs := concat_ws(', ', figures[1], range, figures[2], figures[3], figures[4], '$2', is_geography::text);
END
$$;

CREATE OR REPLACE FUNCTION _minstation_check_keys(source regclass, key text) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  bad record;
BEGIN
  -- A primary key says nothing about the rows of tables that inherit.
  IF EXISTS (
    SELECT FROM @extschema@._minstation_attributes(source), pg_catalog.pg_constraint, pg_catalog.pg_class c
    WHERE name = key AND conrelid = source AND contype = 'p' AND conkey = ARRAY[number::int2] AND NOT condeferrable
      AND c.oid = source AND (relkind = 'p' OR NOT relhassubclass))
  THEN
    RETURN;
  END IF;
  FOR bad IN EXECUTE pg_catalog.format(
    'SELECT s.%1$I::text AS key, pg_catalog.count(*) AS rows FROM %2$s s
     GROUP BY s.%1$I HAVING pg_catalog.count(*) > 1 OR s.%1$I::text IS NULL LIMIT 1',
    key, source)
  LOOP
    PERFORM @extschema@._minstation_refuse(
      pg_catalog.format('the key %I of %s is %L in %s of its rows', key, source, bad.key, bad.rows),
      'A key must be unique and never NULL. Mend the rows, or give another key_column.');
  END LOOP;
END
$$;

-- Solves the rows with these keys into the temporary table _minstation_solved.
--
-- CREATE TABLE AS is the one way to write the result of a parallel query. A parallel scan hands
-- out whole pages, and a few huge coasts fit in one, so a short list is dealt out over the
-- branches of a UNION ALL, which go to different workers.
CREATE OR REPLACE FUNCTION _minstation_solve(
  source regclass, key text, columns text, keys text[], range float8, snap float8, version text)
RETURNS void
LANGUAGE plpgsql
SET min_parallel_table_scan_size = 0
SET parallel_setup_cost = 0
AS $$
DECLARE
  hands int := CASE WHEN pg_catalog.cardinality(keys) <= 2000 THEN least(pg_catalog.cardinality(keys), 8) ELSE 1 END;
BEGIN
  -- The planner would rather scan each branch in parallel, and then see no gain.
  IF hands > 1 THEN
    SET LOCAL min_parallel_table_scan_size = '1TB';
  END IF;
  EXECUTE pg_catalog.format(
    'CREATE TEMPORARY TABLE _minstation_solved AS SELECT solved.*, %s(%s) FROM (%s OFFSET 0) solved',
    $schema$@extschema@._minstation_progress$schema$, pg_catalog.cardinality(keys),
    (SELECT pg_catalog.string_agg(pg_catalog.format(
       'SELECT s.%1$I AS key, %2$s FROM %3$s s WHERE s.%1$I::text COLLATE "C" = ANY (%4$L::text[])', key, columns, source, hand),
       ' UNION ALL ')
     FROM (SELECT pg_catalog.array_agg(one) AS hand FROM pg_catalog.unnest(keys) WITH ORDINALITY k (one, n) GROUP BY n % hands) dealt))
  USING range, snap, version;
END
$$;

-- `columns` are the arguments from key_column to forbidden_column, and then land_column. `options` is SQL for
-- the arguments of a patrol from sight to water.
CREATE OR REPLACE FUNCTION _minstation_refresh(
  kind text, source regclass, target text, range float8, columns text[], snap float8, options text,
  OUT computed bigint, OUT unchanged bigint, OUT removed bigint, OUT failed bigint)
LANGUAGE plpgsql AS $$
DECLARE
  version text := (SELECT extversion FROM pg_catalog.pg_extension WHERE extname = 'minstation');
  key text;
  spatial text[];
  arguments record;
  fingerprint text;
  is_new boolean;
  stale text[];
  gone text[];
BEGIN
  key := @extschema@._minstation_key_column(source, columns[1]);
  spatial := ARRAY[
    @extschema@._minstation_geom_column(source, columns[2]),
    @extschema@._minstation_column(source, 'required_column', columns[4], 'spatial'),
    @extschema@._minstation_column(source, 'allowed_column', columns[5], 'spatial'),
    @extschema@._minstation_column(source, 'forbidden_column', columns[6], 'spatial'),
    @extschema@._minstation_column(source, 'land_column', columns[7], 'spatial')];
  arguments := @extschema@._minstation_inputs(
    source, spatial, @extschema@._minstation_column(source, 'range_column', columns[3], 'numeric'));
  IF kind = 'patrol' THEN
    arguments.inputs := pg_catalog.concat_ws(', ', arguments.inputs, options, @extschema@._minstation_argument(source, spatial[5]));
  END IF;
  fingerprint := pg_catalog.format('%s($3, %s)', $schema$@extschema@._minstation_fingerprint$schema$, arguments.inputs);

  -- The target may not exist yet, so calls queue on its name.
  target := @extschema@._minstation_target_name(target);
  PERFORM pg_catalog.pg_advisory_xact_lock(pg_catalog.hashtextextended('minstation_refresh ' || target, 0::bigint));
  is_new := @extschema@._minstation_open_target(kind, target, source, key, spatial[1]);
  PERFORM @extschema@._minstation_check_keys(source, key);

  -- A row that failed is tried again: a raised limit or a new SRID may have mended it.
  EXECUTE pg_catalog.format(
    'SELECT pg_catalog.count(*) FILTER (WHERE s.hash = t.hash),
            pg_catalog.array_agg(s.key) FILTER (WHERE s.key IS NOT NULL AND (s.hash = t.hash) IS NOT TRUE),
            pg_catalog.array_agg(t.key) FILTER (WHERE s.key IS NULL)
     FROM (SELECT s.%1$I::text COLLATE "C" AS key, %2$s AS hash FROM %3$s s) s
     FULL JOIN (SELECT t.%1$I::text COLLATE "C" AS key, CASE WHEN t.error IS NULL THEN t.input_hash END AS hash FROM %4$s t) t
       USING (key)',
    key, CASE WHEN is_new THEN 'NULL::bytea' ELSE fingerprint END, source, target)
  INTO unchanged, stale, gone
  USING range, snap, version;

  removed := coalesce(pg_catalog.cardinality(gone), 0);
  IF removed > 0 THEN
    EXECUTE pg_catalog.format('DELETE FROM %s t WHERE t.%I::text COLLATE "C" = ANY ($1)', target, key) USING gone;
    IF @extschema@._minstation_may_hide_rows(source) THEN
      RAISE WARNING 'row security may hide rows of %, and the %s of the % not seen were removed from %', source, kind, removed, target
      USING HINT = 'Refresh as a role that sees every row, or give each role a target of its own.';
    END IF;
  END IF;

  computed := 0;
  failed := 0;
  IF stale IS NOT NULL THEN
    PERFORM @extschema@._minstation_solve(source, key,
      pg_catalog.format('%s AS range, %s AS hash, %s%s(%s) AS answer',
        arguments.range, fingerprint, $schema$@extschema@._minstation_try_$schema$, kind, arguments.inputs),
      stale, range, snap, version);
    EXECUTE (
      SELECT pg_catalog.format(
        'WITH written AS (
           INSERT INTO %s AS t (%I, %s) SELECT key, %s FROM pg_temp._minstation_solved %s RETURNING t.error)
         SELECT pg_catalog.count(*) - pg_catalog.count(error), pg_catalog.count(error) FROM written',
        target, key, pg_catalog.string_agg(name, ', '), pg_catalog.string_agg(value, ', '),
        CASE WHEN NOT is_new THEN
          pg_catalog.format('ON CONFLICT (%I) DO UPDATE SET %s', key, pg_catalog.string_agg(name || ' = excluded.' || name, ', '))
        END)
      FROM @extschema@._minstation_target_columns(kind, 0))
    INTO computed, failed;
    DROP TABLE pg_temp._minstation_solved;
  END IF;

  -- Built after the rows are in, which is several times faster.
  IF is_new THEN
    EXECUTE pg_catalog.format(
      'CREATE INDEX ON %1$s USING gist (stations); CREATE INDEX ON %1$s USING gist (hull); ANALYZE %1$s', target);
  END IF;
END
$$;

CREATE OR REPLACE FUNCTION minstation_refresh(
  source regclass, target text, range float8,
  key_column text DEFAULT NULL, geom_column text DEFAULT NULL, range_column text DEFAULT NULL,
  required_column text DEFAULT NULL, allowed_column text DEFAULT NULL, forbidden_column text DEFAULT NULL,
  snap float8 DEFAULT NULL,
  OUT computed bigint, OUT unchanged bigint, OUT removed bigint, OUT failed bigint)
LANGUAGE plpgsql
SET extra_float_digits = 3
SET jit = off
AS $$
BEGIN
  IF source IS NULL OR target IS NULL OR (range IS NULL AND range_column IS NULL) THEN
    RETURN;
  END IF;
  -- An empty coast costs nothing, and gets a bad range or snap its usual error.
  PERFORM @extschema@.minstation_opt('POLYGON EMPTY'::text, coalesce(range, 1), NULL::text, NULL::text, NULL::text, snap);
  SELECT * INTO computed, unchanged, removed, failed
  FROM @extschema@._minstation_refresh('plan', source, target, range,
    ARRAY[key_column, geom_column, range_column, required_column, allowed_column, forbidden_column], snap, NULL);
END
$$;

COMMENT ON FUNCTION minstation_refresh(regclass, text, float8, text, text, text, text, text, text, float8) IS
  'Brings a table of plans up to date with a table of coastlines, solving only the rows that changed';
-- The cheapest of the listed sites that serve, uphill and in wind.

CREATE OR REPLACE FUNCTION minstation_cheapest(
  geom geometry, range float8, sites geometry[], costs float8[] DEFAULT NULL, climb float8 DEFAULT NULL,
  airspeed float8 DEFAULT NULL, winds float8[] DEFAULT NULL, snap float8 DEFAULT NULL,
  OUT cost float8, OUT chosen int[], OUT solution minstation_solution)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_cheapest_wrapper';

CALL _minstation_overload('minstation_cheapest(geometry, float8, geometry[], float8[], float8, float8, float8[], float8)',
  'The cheapest of the listed sites that serve, uphill and in each wind: their cost, subscripts and plan. Call it in FROM');

CREATE OR REPLACE FUNCTION minstation_air_distance(path geometry, airspeed float8, wind_speed float8, wind_from float8)
RETURNS float8
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500 AS 'MODULE_PATHNAME', 'minstation_air_distance_wrapper';

CALL _minstation_overload('minstation_air_distance(geometry, float8, float8, float8)',
  'The range that a flight along path uses up in a wind: the airspeed times the time that it takes');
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
-- No-fly zones from the files that authorities publish.

CREATE OR REPLACE FUNCTION minstation_zones(document text)
RETURNS TABLE (
  id text, name text, restriction text, bottom float8, bottom_reference text, top float8, top_reference text,
  during tstzmultirange, geom geometry)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000 AS 'MODULE_PATHNAME', 'minstation_zones_wrapper';

CREATE OR REPLACE FUNCTION minstation_zones(document jsonb)
RETURNS TABLE (
  id text, name text, restriction text, bottom float8, bottom_reference text, top float8, top_reference text,
  during tstzmultirange, geom geometry)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000 AS 'MODULE_PATHNAME', 'minstation_zones_wrapper';

CREATE OR REPLACE FUNCTION minstation_zones(document bytea)
RETURNS TABLE (
  id text, name text, restriction text, bottom float8, bottom_reference text, top float8, top_reference text,
  during tstzmultirange, geom geometry)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000 AS 'MODULE_PATHNAME', 'minstation_zones_wrapper';

COMMENT ON FUNCTION minstation_zones(text) IS 'The zones of an ED-269, ED-318 or OpenAir document, a row for each volume';
COMMENT ON FUNCTION minstation_zones(jsonb) IS 'The zones of an ED-269 or ED-318 document, a row for each volume';
COMMENT ON FUNCTION minstation_zones(bytea) IS
  'The zones of an ED-269, ED-318 or OpenAir file in UTF-8, UTF-16 or Windows-1252, a row for each volume';

-- Not STRICT, since what is NULL binds.
CREATE OR REPLACE FUNCTION minstation_binds(
  bottom float8, bottom_reference text, ceiling float8 DEFAULT 120, ground float8 DEFAULT 1000)
RETURNS boolean
LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_binds_wrapper';

COMMENT ON FUNCTION minstation_binds(float8, text, float8, float8) IS
  'Whether a zone with this bottom is low enough to matter to a flight under the ceiling, over ground up to that high';

-- Not STRICT, since a zone whose bottom is NULL is at every height.
CREATE OR REPLACE FUNCTION minstation_intrusion(
  path geometry, zone geometry, bottom float8 DEFAULT 0, bottom_reference text DEFAULT 'AGL', margin float8 DEFAULT 0,
  ground float8 DEFAULT 0)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'minstation_intrusion_wrapper';

CALL _minstation_overload(
  'minstation_intrusion(geometry, geometry, float8, text, float8, float8)',
  'The part of a flight that is in a zone or its margin, from the zone''s bottom up');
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
-- Internal functions of 0.1.0 that nothing calls any more. A dump names them if it holds a GRANT or
-- REVOKE on all functions of the schema, and would not restore without them.

-- Curves come out as lines, and empty curves not at all.
CREATE OR REPLACE FUNCTION _minstation_ewkb(geom geometry) RETURNS bytea
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50 AS 'MODULE_PATHNAME', 'minstation_ewkb_wrapper';

CALL _minstation_overload('_minstation_ewkb(geometry)', NULL, '{geography, text}');

CREATE OR REPLACE FUNCTION _minstation_open_target(target text, source regclass, key text, geom text) RETURNS boolean
LANGUAGE sql
RETURN _minstation_open_target('plan'::text, target, source, key, geom);

CREATE OR REPLACE FUNCTION _minstation_opt(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS bytea LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'opt_wrapper';

CREATE OR REPLACE FUNCTION _minstation_hull(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS bytea LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'hull_wrapper';

CREATE OR REPLACE FUNCTION _minstation_plan(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'plan_wrapper';

CREATE OR REPLACE FUNCTION _minstation_mindistance(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'mindistance_wrapper';

CREATE OR REPLACE FUNCTION _minstation_tradeoff(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS TABLE (stations int, range float8) LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'tradeoff_wrapper';

CREATE OR REPLACE FUNCTION _minstation_approx(bytea, float8, float8, bytea)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'approx_wrapper';

CREATE OR REPLACE FUNCTION _minstation_section(bytea, float8, bytea, bytea, text, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'section_wrapper';

CREATE OR REPLACE FUNCTION _minstation_route(bytea, bytea, float8)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'route_wrapper';

CREATE OR REPLACE FUNCTION _minstation_path(bytea, bytea, bytea)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'path_wrapper';

CREATE OR REPLACE FUNCTION _minstation_try_plan(bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'try_plan_wrapper';

CREATE OR REPLACE FUNCTION _minstation_fingerprint(text, bytea, float8, bytea, bytea, bytea, float8, boolean)
RETURNS bytea LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'fingerprint_wrapper';

CREATE OR REPLACE FUNCTION _minstation_solution(answer _minstation_answer) RETURNS minstation_solution
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ROW(
  ST_GeomFromEWKB(answer.stations),
  ST_GeomFromEWKB(answer.hull),
  ARRAY(
    SELECT ROW(part, seq, ST_GeomFromEWKB(station), ST_GeomFromEWKB(path), length)::minstation_leg
    FROM unnest(answer.leg_parts, answer.leg_seqs, answer.leg_stations, answer.leg_paths, answer.leg_lengths)
      AS leg (part, seq, station, path, length)),
  answer.station_count,
  answer.lower_bound,
  answer.optimal,
  answer.range,
  answer.epsilon,
  answer.longest_leg,
  answer.route_length)::minstation_solution;

CREATE OR REPLACE FUNCTION _minstation_wgs84(geom geometry, kept text[]) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(CASE
  WHEN _minstation_coordinates(ST_SRID(geom)) = ANY (kept) THEN geom
  WHEN ST_XMax(geom::box3d) - ST_XMin(geom::box3d) + ST_YMax(geom::box3d) - ST_YMin(geom::box3d)
      BETWEEN 1e4::float8 AND 1e9::float8
    THEN ST_Transform(ST_Segmentize(ST_CurveToLine(geom, 32::float8, 0, 0), 1e4::float8), 4326)
  ELSE ST_Transform(ST_CurveToLine(geom, 32::float8, 0, 0), 4326)
END);

CREATE OR REPLACE FUNCTION _minstation_columns(legs minstation_leg[], kept text[])
RETURNS TABLE (parts int[], seqs int[], stations bytea[], paths bytea[], lengths float8[])
LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
  SELECT pg_catalog.array_agg(part), pg_catalog.array_agg(seq), pg_catalog.array_agg(_minstation_wgs84(station, kept)),
    pg_catalog.array_agg(_minstation_wgs84(path, kept)), pg_catalog.array_agg(length)
  FROM pg_catalog.unnest(legs);
END;

CREATE OR REPLACE FUNCTION _minstation_geojson(int, int[], int[], bytea[], bytea[], float8[]) RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'geojson_wrapper';

CREATE OR REPLACE FUNCTION _minstation_svg(bytea, int, int, int[], int[], bytea[], bytea[], float8[], int, boolean, float8, int)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'svg_wrapper';
DROP PROCEDURE _minstation_overload(text, text, text);

-- A user's function, operator or type may hide the one that this script meant. If one was bound into
-- the extension, it would run with the rights of whoever calls us, so the script is undone.
DO $$
DECLARE
  script_path text := pg_catalog.current_setting('search_path');
  stranger text;
BEGIN
  SET LOCAL search_path = pg_catalog, pg_temp;
  WITH RECURSIVE members (classid, objid, extension) AS (
    SELECT 'pg_extension'::regclass::oid, oid, extname FROM pg_extension WHERE extname IN ('minstation', 'postgis')
    UNION
    SELECT d.classid, d.objid, extension
    FROM members m JOIN pg_depend d ON (refclassid, refobjid) = (m.classid, m.objid) AND deptype IN ('e', 'i')),
  used (classid, objid) AS (
    SELECT refclassid, refobjid FROM members JOIN pg_depend USING (classid, objid)
    WHERE extension = 'minstation' AND refclassid IN ('pg_proc'::regclass, 'pg_operator'::regclass, 'pg_type'::regclass)
    EXCEPT
    SELECT classid, objid FROM members)
  SELECT min(format('%s %s', type, identity)) INTO stranger
  FROM used, pg_identify_object(classid, objid, 0) WHERE schema <> 'pg_catalog';

  IF stranger IS NOT NULL THEN
    RAISE EXCEPTION 'the % hides the one of that name which minstation needs', stranger
    USING ERRCODE = 'duplicate_object', HINT = 'Rename it, or move it to another schema, and try again.';
  END IF;
  PERFORM set_config('search_path', script_path, true);
END
$$;
