
-- bootstrap
-- The files here, in order, are the install script. An upgrade script is the same files, less the
-- types that its release already has. So every function is CREATE OR REPLACE.

-- SQL-standard function bodies bind their names now, so after this script PostGIS's schema need
-- not be on anyone's search_path. The setting ends with the script.
SELECT pg_catalog.set_config('search_path', pg_catalog.current_setting('search_path') || ', ' || extnamespace::regnamespace, true)
FROM pg_catalog.pg_extension
WHERE extname = 'postgis';

-- Each public function is written once, for geometry. This describes it, and overloads it for each
-- of `forms`, by default all three. The last file drops this procedure.
--
--   form              other spatial arguments         a geometry result
--   geography         geography, geography[]          geography
--   text              text, text[]                    geometry
--   minstation_coast  domains over geometry           geometry
--
-- A compiled function serves every form itself, since it reads its arguments by their declared
-- types. The forms of a function in SQL cast their arguments to geometry, and call it.
CREATE PROCEDURE _minstation_overload(function name, description text, forms regtype[] DEFAULT NULL)
LANGUAGE plpgsql AS $$
DECLARE
  original pg_proc;
  form regtype;
  overload record;
BEGIN
  SELECT * INTO STRICT original
  FROM pg_proc
  WHERE proname = function AND 'geometry'::regtype = ANY (proargtypes)
    AND pronamespace = (SELECT extnamespace FROM pg_extension WHERE extname = 'minstation');
  EXECUTE format('COMMENT ON FUNCTION %s IS %L', original.oid::regprocedure, description);

  FOREACH form IN ARRAY coalesce(forms, '{geography, text, minstation_coast}') LOOP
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
        WHEN NOT is_input OR type NOT IN ('geometry'::regtype, 'geometry[]'::regtype) THEN type
        WHEN form <> 'minstation_coast'::regtype THEN (form || CASE type WHEN 'geometry'::regtype THEN '' ELSE '[]' END)::regtype
        WHEN name = 'geom' THEN form
        WHEN type = 'geometry'::regtype THEN '_minstation_geometry'::regtype
        ELSE '_minstation_geometries'::regtype
      END AS retyped) spatial;

    EXECUTE format(
      'CREATE OR REPLACE FUNCTION %I(%s) RETURNS %s IMMUTABLE PARALLEL SAFE %s COST %s %s %s',
      function, overload.parameters,
      CASE WHEN (original.prorettype, form) = ('geometry'::regtype, 'geography'::regtype) THEN 'geography'
        ELSE pg_get_function_result(original.oid) END,
      CASE WHEN original.proisstrict THEN 'STRICT' END, original.procost,
      CASE WHEN original.proretset THEN 'ROWS ' || original.prorows END,
      CASE WHEN original.probin IS NULL THEN format('LANGUAGE sql RETURN %I(%s)', function, overload.casts)
        ELSE format('LANGUAGE c AS %L, %L', original.probin, original.prosrc) END);
    EXECUTE format('COMMENT ON FUNCTION %I(%s) IS %L', function, overload.types, description);
  END LOOP;
END
$$;

-- requires:
--   start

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

-- requires:
--   types_0_1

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

-- requires:
--   types_0_2

-- The constructor of a coast.

CREATE OR REPLACE FUNCTION minstation_coast(
  geom geometry, obstacles geometry DEFAULT NULL, airspace geometry DEFAULT NULL, via geometry DEFAULT NULL,
  gap float8 DEFAULT NULL)
RETURNS minstation_coast
LANGUAGE sql IMMUTABLE PARALLEL SAFE COST 1
RETURN CASE WHEN geom IS NOT NULL THEN ROW(geom, obstacles, airspace, via, gap)::minstation_coast END;

CALL _minstation_overload('minstation_coast',
  'An island with what limits the flight round it: obstacles, airspace, via points, and the gaps to cross',
  '{geography, text}');

-- requires:
--   coasts

-- The fewest stations at a range. Each solve costs what PostGIS's costly functions do.

CREATE OR REPLACE FUNCTION minstation_opt(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_opt_wrapper';

CALL _minstation_overload('minstation_opt',
  'The fewest stations for a drone with this range to patrol the coast, as a MultiPoint in flight order');

CREATE OR REPLACE FUNCTION minstation_hull(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_hull_wrapper';

CALL _minstation_overload('minstation_hull',
  'The route through the fewest stations: a closed line round each island');

CREATE OR REPLACE FUNCTION minstation_plan(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_plan_wrapper';

CALL _minstation_overload('minstation_plan',
  'The fewest stations, their route and legs, and the proof, from one solve. Call it in FROM');

CREATE OR REPLACE FUNCTION minstation_legs(
  geom geometry, range float8,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS SETOF minstation_leg
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_legs_wrapper';

CALL _minstation_overload('minstation_legs',
  'The plan with the fewest stations, as a row for each leg');

-- requires:
--   plans

-- The other questions: the least range, the paper's AppSol, sections, given stations, and lookouts.

CREATE OR REPLACE FUNCTION minstation_mindistance(
  geom geometry, stations int, epsilon float8 DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50000 AS 'MODULE_PATHNAME', 'minstation_mindistance_wrapper';

CALL _minstation_overload('minstation_mindistance',
  'The plan with the least range for a budget of stations, to within epsilon');

CREATE OR REPLACE FUNCTION minstation_tradeoff(
  geom geometry, max_stations int, epsilon float8 DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS TABLE (stations int, range float8)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_tradeoff_wrapper';

CALL _minstation_overload('minstation_tradeoff',
  'The least range for every budget up to max_stations that has a plan');

CREATE OR REPLACE FUNCTION minstation_approx(
  geom geometry, range float8, epsilon float8 DEFAULT NULL, start geometry DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_approx_wrapper';

CALL _minstation_overload('minstation_approx',
  'AppSol and AppSol2 of Bereg et al.: the fewest stations on sites epsilon apart, with their certificate');

CREATE OR REPLACE FUNCTION minstation_section(
  geom geometry, range float8, start geometry DEFAULT NULL, finish geometry DEFAULT NULL, water text DEFAULT NULL,
  required geometry DEFAULT NULL, allowed geometry DEFAULT NULL, forbidden geometry DEFAULT NULL, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_section_wrapper';

CALL _minstation_overload('minstation_section',
  'The fewest stations for the shore clockwise from start to finish, or for an open line with water on one side');

CREATE OR REPLACE FUNCTION minstation_route(
  geom geometry, stations geometry, snap float8 DEFAULT NULL)
RETURNS minstation_solution
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'minstation_route_wrapper';

CALL _minstation_overload('minstation_route',
  'The lap through existing stations, the range that it needs, and how few stations could serve at that range');

CREATE OR REPLACE FUNCTION minstation_path(
  geom geometry, start geometry, finish geometry)
RETURNS minstation_leg
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_path_wrapper';

CALL _minstation_overload('minstation_path',
  'The shortest clockwise flight between two shore points');

CREATE OR REPLACE FUNCTION minstation_lookouts(
  geom geometry, sight float8, water text DEFAULT NULL)
RETURNS geometry
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_lookouts_wrapper';

CALL _minstation_overload('minstation_lookouts',
  'Via points that bring all of the shore within sight of any plan through them');

-- requires:
--   solvers

-- A plan as GeoJSON, as a map, and as missions.

CREATE OR REPLACE FUNCTION _minstation_coordinates(srid int) RETURNS text
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'coordinates_wrapper';

CREATE OR REPLACE FUNCTION minstation_geojson(solution minstation_solution) RETURNS jsonb
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'minstation_geojson_wrapper';

COMMENT ON FUNCTION minstation_geojson IS 'The stations and legs of a plan as an RFC 7946 FeatureCollection, in WGS 84';

CREATE OR REPLACE FUNCTION minstation_svg(geom geometry, solution minstation_solution, width int DEFAULT 800) RETURNS text
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 20000 AS 'MODULE_PATHNAME', 'minstation_svg_wrapper';

CALL _minstation_overload('minstation_svg', 'A map of the coast and its plan, as an SVG document');

CREATE OR REPLACE FUNCTION minstation_missions(
  solution minstation_solution, format text DEFAULT 'qgc', altitude float8 DEFAULT 60, speed float8 DEFAULT NULL,
  tolerance float8 DEFAULT 1, aircraft text DEFAULT NULL)
RETURNS TABLE (part int, seq int, name text, content bytea)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 ROWS 50 AS 'MODULE_PATHNAME', 'minstation_missions_wrapper';

COMMENT ON FUNCTION minstation_missions IS 'A mission file for each leg of a plan: for QGroundControl, Mission Planner or DJI';

-- requires:
--   exports

-- The two tables of minstation_refresh: which columns of the source it reads, and the target that
-- it writes. All of this runs with the caller's rights and search_path, so PostGIS's names come
-- from _minstation_type, and users' names go through format's %I or regclass.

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
LANGUAGE plpgsql STRICT AS $$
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
LANGUAGE plpgsql AS $$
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
  IF key IN ('stations', 'hull', 'station_count', 'lower_bound', 'optimal', 'range', 'longest_leg', 'route_length',
             'error', 'computed_at', 'input_hash', 'tableoid', 'ctid', 'xmin', 'xmax', 'cmin', 'cmax') THEN
    PERFORM @extschema@._minstation_refuse(
      format('the key column is named %L, like a column of the table of plans', key),
      'Rename it in a view, and refresh from that.');
  END IF;
  RETURN key;
END
$$;

CREATE OR REPLACE FUNCTION _minstation_geom_column(source regclass, wanted text) RETURNS text
LANGUAGE plpgsql AS $$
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
  parts text[] := parse_ident(target);
  schema text := coalesce(parts[cardinality(parts) - 1], current_schema());
BEGIN
  IF cardinality(parts) > 2 OR schema IS NULL THEN
    PERFORM @extschema@._minstation_refuse(
      format('target %L names no table in a known schema', target),
      'Write it as schema.table, with double quotes as in SQL.');
  END IF;
  RETURN coalesce(
    (SELECT format('%s.%I', relnamespace::regnamespace, relname) FROM pg_catalog.pg_class
     WHERE oid = to_regclass(array_to_string(ARRAY(SELECT quote_ident(part) FROM unnest(parts) part), '.'))),
    format('%I.%I', schema, parts[cardinality(parts)]::name));
END
$$;

-- Creates the target, or checks that it is one and fits the source. Gives true if it is new.
CREATE OR REPLACE FUNCTION _minstation_open_target(target text, source regclass, key text, geom text) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
  existing regclass := to_regclass(target);
  key_type text := (
    SELECT format_type(type, typmod) FROM @extschema@._minstation_attributes(source) WHERE name = key);
  source_srid int := (SELECT coalesce(srid, 0) FROM @extschema@._minstation_attributes(source) WHERE name = geom);
BEGIN
  IF existing IS NULL THEN
    -- The constraint's name marks the table as ours, and survives renaming and dumps.
    EXECUTE format(
      'CREATE TABLE %1$s (
         %2$I %3$s PRIMARY KEY, stations %4$s(MultiPoint%5$s), hull %4$s(MultiLineString%5$s),
         station_count int, lower_bound int, optimal boolean, range float8, longest_leg float8, route_length float8,
         error text, computed_at timestamptz NOT NULL, input_hash bytea NOT NULL,
         CONSTRAINT minstation_plan_or_error CHECK ((error IS NULL) <> (station_count IS NULL)))',
      target, key, key_type, @extschema@._minstation_type(false), ', ' || nullif(source_srid, 0));
    RETURN true;
  END IF;

  IF existing = source OR NOT EXISTS (
    SELECT FROM pg_catalog.pg_constraint WHERE conrelid = existing AND conname = 'minstation_plan_or_error')
  THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s is not a table of plans that minstation_refresh created for another table', target),
      'Choose a new name for target. The table was left untouched.');
  END IF;
  -- This keeps other writers out, and lets readers in.
  EXECUTE format('LOCK TABLE %s IN SHARE ROW EXCLUSIVE MODE', existing);
  IF (SELECT count(*) FROM @extschema@._minstation_attributes(existing)
      WHERE (name = key AND format_type(type, typmod) = key_type) OR (name = 'stations' AND srid = source_srid)) <> 2
  THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s was not created for the key %I %s and SRID %s', target, key, key_type, source_srid),
      'Alter it to match the source, drop it, or choose a new name for target.');
  END IF;
  RETURN false;
END
$$;

-- requires:
--   refresh_tables

-- minstation_refresh: find the rows whose inputs changed, solve them in parallel, and write.
--
-- Keys are matched as text, because the operators of their type may not be on the search_path.

CREATE OR REPLACE FUNCTION _minstation_try_plan(
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean)
RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000000 AS 'MODULE_PATHNAME', 'minstation_try_plan_wrapper';

CALL _minstation_overload('_minstation_try_plan', NULL, '{minstation_coast}');

CREATE OR REPLACE FUNCTION _minstation_fingerprint(
  version text,
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean)
RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'minstation_fingerprint_wrapper';

CALL _minstation_overload('_minstation_fingerprint', NULL, '{minstation_coast}');

CREATE OR REPLACE FUNCTION _minstation_progress(total bigint) RETURNS boolean
LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED AS 'MODULE_PATHNAME', 'progress_wrapper';

CREATE OR REPLACE FUNCTION _minstation_multi(ewkb bytea) RETURNS geometry
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ST_Multi(ST_GeomFromEWKB(ewkb));

-- The arguments of a solve, as SQL over the source row `s`. `spatial` names the columns of the
-- coast and of the three rules. $1 is the range, and $2 is snap.
CREATE OR REPLACE FUNCTION _minstation_inputs(source regclass, spatial text[], range_column text, OUT range text, OUT inputs text)
LANGUAGE plpgsql AS $$
DECLARE
  figures text[] := ARRAY(
    SELECT CASE
      WHEN name IS NULL THEN 'NULL'
      ELSE format('s.%I::%s', name, CASE WHEN is_spatial THEN @extschema@._minstation_type(false) ELSE type END)
    END
    FROM unnest(spatial) WITH ORDINALITY wanted (name, n) LEFT JOIN @extschema@._minstation_attributes(source) USING (name)
    ORDER BY n);
  -- As in a direct call, one geography makes all of them geographies.
  is_geography boolean := EXISTS (
    SELECT FROM @extschema@._minstation_attributes(source)
    WHERE name = ANY (spatial) AND type = @extschema@._minstation_type(true));
BEGIN
  range := CASE WHEN range_column IS NULL THEN '$1' ELSE format('coalesce(s.%I::float8, $1)', range_column) END;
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
  FOR bad IN EXECUTE format(
    'SELECT s.%1$I::text AS key, count(*) AS rows FROM %2$s s GROUP BY s.%1$I HAVING count(*) > 1 OR s.%1$I::text IS NULL LIMIT 1',
    key, source)
  LOOP
    PERFORM @extschema@._minstation_refuse(
      format('the key %I of %s is %L in %s of its rows', key, source, bad.key, bad.rows),
      'A key must be unique and never NULL. Mend the rows, or give another key_column.');
  END LOOP;
END
$$;

-- Solves the rows with these keys into the temporary table _minstation_solved.
--
-- CREATE TABLE AS is the one way to write the result of a parallel query. A parallel scan hands
-- out whole pages, and a few huge coasts fit in one, so a short list is dealt out over the
-- branches of a UNION ALL, which go to different workers.
CREATE OR REPLACE FUNCTION _minstation_solve(source regclass, key text, columns text, keys text[], range float8, snap float8, version text)
RETURNS void
LANGUAGE plpgsql
SET min_parallel_table_scan_size = 0
SET parallel_setup_cost = 0
AS $$
DECLARE
  hands int := CASE WHEN cardinality(keys) <= 2000 THEN least(cardinality(keys), 8) ELSE 1 END;
BEGIN
  -- The planner would rather scan each branch in parallel, and then see no gain.
  IF hands > 1 THEN
    SET LOCAL min_parallel_table_scan_size = '1TB';
  END IF;
  EXECUTE format(
    'CREATE TEMPORARY TABLE _minstation_solved AS SELECT solved.*, %s(%s) FROM (%s OFFSET 0) solved',
    $schema$@extschema@._minstation_progress$schema$, cardinality(keys),
    (SELECT string_agg(format(
       'SELECT s.%1$I AS key, %2$s FROM %3$s s WHERE s.%1$I::text COLLATE "C" = ANY (%4$L::text[])', key, columns, source, hand),
       ' UNION ALL ')
     FROM (SELECT array_agg(one) AS hand FROM unnest(keys) WITH ORDINALITY k (one, n) GROUP BY n % hands) dealt))
  USING range, snap, version;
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
  IF source IS NULL OR target IS NULL OR (range IS NULL AND range_column IS NULL) THEN
    RETURN;
  END IF;
  -- An empty coast costs nothing, and gets a bad range or snap its usual error.
  PERFORM @extschema@.minstation_opt('POLYGON EMPTY', coalesce(range, 1), snap => snap);
  key := @extschema@._minstation_key_column(source, key_column);
  spatial := ARRAY[
    @extschema@._minstation_geom_column(source, geom_column),
    @extschema@._minstation_column(source, 'required_column', required_column, 'spatial'),
    @extschema@._minstation_column(source, 'allowed_column', allowed_column, 'spatial'),
    @extschema@._minstation_column(source, 'forbidden_column', forbidden_column, 'spatial')];
  arguments := @extschema@._minstation_inputs(
    source, spatial, @extschema@._minstation_column(source, 'range_column', range_column, 'numeric'));
  fingerprint := format('%s($3, %s)', $schema$@extschema@._minstation_fingerprint$schema$, arguments.inputs);

  -- The target may not exist yet, so calls queue on its name.
  target := @extschema@._minstation_target_name(target);
  PERFORM pg_advisory_xact_lock(hashtextextended('minstation_refresh ' || target, 0));
  is_new := @extschema@._minstation_open_target(target, source, key, spatial[1]);
  PERFORM @extschema@._minstation_check_keys(source, key);

  -- A row that failed is tried again: a raised limit or a new SRID may have mended it.
  EXECUTE format(
    'SELECT count(*) FILTER (WHERE s.hash = t.hash),
            array_agg(s.key) FILTER (WHERE s.key IS NOT NULL AND (s.hash = t.hash) IS NOT TRUE),
            array_agg(t.key) FILTER (WHERE s.key IS NULL)
     FROM (SELECT s.%1$I::text COLLATE "C" AS key, %2$s AS hash FROM %3$s s) s
     FULL JOIN (SELECT t.%1$I::text COLLATE "C" AS key, CASE WHEN t.error IS NULL THEN t.input_hash END AS hash FROM %4$s t) t
       USING (key)',
    key, CASE WHEN is_new THEN 'NULL::bytea' ELSE fingerprint END, source, target)
  INTO unchanged, stale, gone
  USING range, snap, version;

  removed := coalesce(cardinality(gone), 0);
  IF removed > 0 THEN
    EXECUTE format('DELETE FROM %s t WHERE t.%I::text COLLATE "C" = ANY ($1)', target, key) USING gone;
    IF @extschema@._minstation_may_hide_rows(source) THEN
      RAISE WARNING 'row security may hide rows of %, and the plans of the % not seen were removed from %', source, removed, target
      USING HINT = 'Refresh as a role that sees every row, or give each role a target of its own.';
    END IF;
  END IF;

  computed := 0;
  failed := 0;
  IF stale IS NOT NULL THEN
    PERFORM @extschema@._minstation_solve(source, key,
      format('%s AS range, %s AS hash, %s(%s) AS answer',
        arguments.range, fingerprint, $schema$@extschema@._minstation_try_plan$schema$, arguments.inputs),
      stale, range, snap, version);
    EXECUTE format(
      'WITH written AS (
         INSERT INTO %1$s AS t (%2$I, stations, hull, station_count, lower_bound, optimal, range, longest_leg, route_length,
                           error, computed_at, input_hash)
         SELECT key, %3$s((answer).stations), %3$s((answer).hull), (answer).station_count, (answer).lower_bound,
           (answer).optimal, range, (answer).longest_leg, (answer).route_length, (answer).error, now(), hash
         FROM pg_temp._minstation_solved
         %4$s
         RETURNING t.error)
       SELECT count(*) - count(error), count(error) FROM written',
      target, key, $schema$@extschema@._minstation_multi$schema$,
      CASE WHEN NOT is_new THEN format(
        'ON CONFLICT (%I) DO UPDATE
         SET (stations, hull, station_count, lower_bound, optimal, range, longest_leg, route_length, error, computed_at, input_hash)
           = (excluded.stations, excluded.hull, excluded.station_count, excluded.lower_bound, excluded.optimal, excluded.range,
              excluded.longest_leg, excluded.route_length, excluded.error, excluded.computed_at, excluded.input_hash)', key)
      END)
    INTO computed, failed;
    DROP TABLE pg_temp._minstation_solved;
  END IF;

  -- Built after the rows are in, which is several times faster.
  IF is_new THEN
    EXECUTE format('CREATE INDEX ON %1$s USING gist (stations); CREATE INDEX ON %1$s USING gist (hull); ANALYZE %1$s', target);
  END IF;
END
$$;

COMMENT ON FUNCTION minstation_refresh IS
  'Brings a table of plans up to date with a table of coastlines, solving only the rows that changed';

-- requires:
--   refresh

-- The cheapest of the listed sites that serve, uphill and in wind.

CREATE OR REPLACE FUNCTION minstation_cheapest(
  geom geometry, range float8, sites geometry[], costs float8[] DEFAULT NULL, climb float8 DEFAULT NULL,
  airspeed float8 DEFAULT NULL, winds float8[] DEFAULT NULL, snap float8 DEFAULT NULL,
  OUT cost float8, OUT chosen int[], OUT solution minstation_solution)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'minstation_cheapest_wrapper';

CALL _minstation_overload('minstation_cheapest',
  'The cheapest of the listed sites that serve, uphill and in each wind: their cost, subscripts and plan. Call it in FROM');

CREATE OR REPLACE FUNCTION minstation_air_distance(path geometry, airspeed float8, wind_speed float8, wind_from float8)
RETURNS float8
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500 AS 'MODULE_PATHNAME', 'minstation_air_distance_wrapper';

CALL _minstation_overload('minstation_air_distance',
  'The range that a flight along path uses up in a wind: the airspeed times the time that it takes',
  '{geography, text}');

-- requires:
--   cheapest

-- Internal functions of 0.1.0 that nothing calls any more. A dump names them if it holds a GRANT or
-- REVOKE on all functions of the schema, and would not restore without them.

-- Curves come out as lines, and empty curves not at all.
CREATE OR REPLACE FUNCTION _minstation_ewkb(geom geometry) RETURNS bytea
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50 AS 'MODULE_PATHNAME', 'minstation_ewkb_wrapper';

CALL _minstation_overload('_minstation_ewkb', NULL, '{geography, text}');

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
  WHEN ST_XMax(geom) - ST_XMin(geom) + ST_YMax(geom) - ST_YMin(geom) BETWEEN 1e4 AND 1e9
    THEN ST_Transform(ST_Segmentize(ST_CurveToLine(geom), 1e4), 4326)
  ELSE ST_Transform(ST_CurveToLine(geom), 4326)
END);

CREATE OR REPLACE FUNCTION _minstation_columns(legs minstation_leg[], kept text[])
RETURNS TABLE (parts int[], seqs int[], stations bytea[], paths bytea[], lengths float8[])
LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
  SELECT array_agg(part), array_agg(seq), array_agg(_minstation_wgs84(station, kept)),
    array_agg(_minstation_wgs84(path, kept)), array_agg(length)
  FROM unnest(legs);
END;

CREATE OR REPLACE FUNCTION _minstation_geojson(int, int[], int[], bytea[], bytea[], float8[]) RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'geojson_wrapper';

CREATE OR REPLACE FUNCTION _minstation_svg(bytea, int, int, int[], int[], bytea[], bytea[], float8[], int, boolean, float8, int)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'svg_wrapper';

-- finalize
DROP PROCEDURE _minstation_overload;

