
-- bootstrap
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

-- requires:
--   types

-- What the public functions share: geometry to EWKB and back, and the one way to define them.

CREATE FUNCTION _minstation_ewkb(geom geometry) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ST_AsEWKB(ST_CurveToLine(geom), 'NDR');

CREATE FUNCTION _minstation_ewkb(geom geography) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(geom::geometry);

CREATE FUNCTION _minstation_ewkb(geom text) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(geom::geometry);

CREATE FUNCTION _minstation_solution(answer _minstation_answer) RETURNS minstation_solution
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

-- Defines a public function three times: for geometry, for geography, and for untyped literals.
-- These words stand in its signature and body:
--   SPATIAL     the type of the spatial arguments
--   RESULT      geography for geography, else geometry
--   RULES       the parameters of the site rules
--   RULE_VALUES those parameters, as compiled code takes them
-- The last script drops this procedure.
CREATE PROCEDURE _minstation_define(signature text, cost int, body text, description text)
LANGUAGE plpgsql AS $$
DECLARE
  spatial text;
  definition text := format('CREATE FUNCTION %s LANGUAGE sql IMMUTABLE PARALLEL SAFE COST %s %s', signature, cost, body);
  created regprocedure;
BEGIN
  definition := replace(definition, 'RULES',
    'required SPATIAL DEFAULT NULL, allowed SPATIAL DEFAULT NULL, forbidden SPATIAL DEFAULT NULL, snap float8 DEFAULT NULL');
  definition := replace(definition, 'RULE_VALUES',
    '_minstation_ewkb(required), _minstation_ewkb(allowed), _minstation_ewkb(forbidden), snap, IS_GEOGRAPHY');
  FOREACH spatial IN ARRAY ARRAY['geometry', 'geography', 'text'] LOOP
    EXECUTE replace(replace(replace(definition,
      'SPATIAL', spatial),
      'RESULT', CASE spatial WHEN 'geography' THEN 'geography' ELSE 'geometry' END),
      'IS_GEOGRAPHY', (spatial = 'geography')::text);
    SELECT oid INTO STRICT created
    FROM pg_proc
    WHERE proname = split_part(signature, '(', 1)
      AND pronamespace = (SELECT extnamespace FROM pg_extension WHERE extname = 'minstation')
      AND proargtypes[0] = spatial::regtype;
    EXECUTE format('COMMENT ON FUNCTION %s IS %L', created, description);
  END LOOP;
END
$$;

-- requires:
--   internal

-- The fewest stations at a range. The wrappers are inlined, so the planner sees the cost of the
-- compiled functions: that of PostGIS's costly ones, for each solve.

CREATE FUNCTION _minstation_opt(bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'opt_wrapper';

CREATE FUNCTION _minstation_hull(bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'hull_wrapper';

CREATE FUNCTION _minstation_plan(bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'plan_wrapper';

CALL _minstation_define(
  'minstation_opt(geom SPATIAL, range float8, RULES) RETURNS RESULT', 10000,
  'RETURN ST_GeomFromEWKB(_minstation_opt(_minstation_ewkb(geom), range, RULE_VALUES))::RESULT',
  'The fewest stations for a drone with this range to patrol the coast, as a MultiPoint in flight order');

CALL _minstation_define(
  'minstation_hull(geom SPATIAL, range float8, RULES) RETURNS RESULT', 10000,
  'RETURN ST_GeomFromEWKB(_minstation_hull(_minstation_ewkb(geom), range, RULE_VALUES))::RESULT',
  'The route through the fewest stations: a closed line round each island');

CALL _minstation_define(
  'minstation_plan(geom SPATIAL, range float8, RULES) RETURNS minstation_solution', 15000,
  'RETURN _minstation_solution(_minstation_plan(_minstation_ewkb(geom), range, RULE_VALUES))',
  'The fewest stations, their route and legs, and the proof, from one solve. Call it in FROM');

CALL _minstation_define(
  'minstation_legs(geom SPATIAL, range float8, RULES) RETURNS SETOF minstation_leg', 15000,
  'BEGIN ATOMIC SELECT * FROM unnest((minstation_plan(geom, range, required, allowed, forbidden, snap)).legs); END',
  'The plan with the fewest stations, as a row for each leg');

-- requires:
--   plans

-- The other questions: the least range, the paper's AppSol, sections, and given stations.

CREATE FUNCTION _minstation_mindistance(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50000 AS 'MODULE_PATHNAME', 'mindistance_wrapper';

CALL _minstation_define(
  'minstation_mindistance(geom SPATIAL, stations int, epsilon float8 DEFAULT NULL, RULES)
   RETURNS minstation_solution', 50000,
  'RETURN _minstation_solution(_minstation_mindistance(_minstation_ewkb(geom), stations, epsilon, RULE_VALUES))',
  'The plan with the least range for a budget of stations, to within epsilon');

CREATE FUNCTION _minstation_tradeoff(bytea, int, float8, bytea, bytea, bytea, float8, boolean)
RETURNS TABLE (stations int, range float8)
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500000 ROWS 50 AS 'MODULE_PATHNAME', 'tradeoff_wrapper';

CALL _minstation_define(
  'minstation_tradeoff(geom SPATIAL, max_stations int, epsilon float8 DEFAULT NULL, RULES)
   RETURNS TABLE (stations int, range float8) ROWS 50', 500000,
  'BEGIN ATOMIC SELECT * FROM _minstation_tradeoff(_minstation_ewkb(geom), max_stations, epsilon, RULE_VALUES); END',
  'The least range for every budget up to max_stations that has a plan');

CREATE FUNCTION _minstation_approx(bytea, float8, float8, bytea) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100000 AS 'MODULE_PATHNAME', 'approx_wrapper';

CALL _minstation_define(
  'minstation_approx(geom SPATIAL, range float8, epsilon float8 DEFAULT NULL, start SPATIAL DEFAULT NULL)
   RETURNS minstation_solution', 100000,
  'RETURN _minstation_solution(_minstation_approx(_minstation_ewkb(geom), range, epsilon, _minstation_ewkb(start)))',
  'AppSol and AppSol2 of Bereg et al.: the fewest stations on sites epsilon apart, with their certificate');

CREATE FUNCTION _minstation_section(bytea, float8, bytea, bytea, text, bytea, bytea, bytea, float8, boolean)
RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'section_wrapper';

CALL _minstation_define(
  'minstation_section(geom SPATIAL, range float8, start SPATIAL DEFAULT NULL, finish SPATIAL DEFAULT NULL,
     water text DEFAULT NULL, RULES)
   RETURNS minstation_solution', 15000,
  'RETURN _minstation_solution(_minstation_section(
     _minstation_ewkb(geom), range, _minstation_ewkb(start), _minstation_ewkb(finish), water, RULE_VALUES))',
  'The fewest stations for the shore clockwise from start to finish, or for an open line with water on one side');

CREATE FUNCTION _minstation_route(bytea, bytea, float8) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 15000 AS 'MODULE_PATHNAME', 'route_wrapper';

CALL _minstation_define(
  'minstation_route(geom SPATIAL, stations SPATIAL, snap float8 DEFAULT NULL) RETURNS minstation_solution', 15000,
  'RETURN _minstation_solution(_minstation_route(_minstation_ewkb(geom), _minstation_ewkb(stations), snap))',
  'The lap through existing stations, the range that it needs, and how few stations could serve at that range');

CREATE FUNCTION _minstation_path(bytea, bytea, bytea) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'path_wrapper';

CALL _minstation_define(
  'minstation_path(geom SPATIAL, start SPATIAL, finish SPATIAL) RETURNS minstation_leg', 10000,
  'RETURN (_minstation_solution(
     _minstation_path(_minstation_ewkb(geom), _minstation_ewkb(start), _minstation_ewkb(finish)))).legs[1]',
  'The shortest clockwise flight between two shore points');

-- requires:
--   solvers

-- A plan as GeoJSON and as a map.

CREATE FUNCTION _minstation_coordinates(srid int) RETURNS text
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'coordinates_wrapper';

-- A geometry in WGS 84, unless its coordinates are of a kind in `kept`. A projection's straight
-- edges bend there, so they are first cut into pieces of 10,000 units.
CREATE FUNCTION _minstation_wgs84(geom geometry, kept text[]) RETURNS bytea
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN _minstation_ewkb(CASE
  WHEN _minstation_coordinates(ST_SRID(geom)) = ANY (kept) THEN geom
  WHEN ST_XMax(geom) - ST_XMin(geom) + ST_YMax(geom) - ST_YMin(geom) BETWEEN 1e4 AND 1e9
    THEN ST_Transform(ST_Segmentize(ST_CurveToLine(geom), 1e4), 4326)
  ELSE ST_Transform(ST_CurveToLine(geom), 4326)
END);

CREATE FUNCTION _minstation_columns(legs minstation_leg[], kept text[])
RETURNS TABLE (parts int[], seqs int[], stations bytea[], paths bytea[], lengths float8[])
LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 1
BEGIN ATOMIC
  SELECT array_agg(part), array_agg(seq), array_agg(_minstation_wgs84(station, kept)),
    array_agg(_minstation_wgs84(path, kept)), array_agg(length)
  FROM unnest(legs);
END;

CREATE FUNCTION _minstation_geojson(int, int[], int[], bytea[], bytea[], float8[]) RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME', 'geojson_wrapper';

CREATE FUNCTION minstation_geojson(solution minstation_solution) RETURNS jsonb
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000
RETURN (
  SELECT _minstation_geojson(ST_SRID(solution.stations), c.parts, c.seqs, c.stations, c.paths, c.lengths)::jsonb
  FROM _minstation_columns(solution.legs, '{grid}') c);

COMMENT ON FUNCTION minstation_geojson IS 'The stations and legs of a plan as an RFC 7946 FeatureCollection, in WGS 84';

CREATE FUNCTION _minstation_svg(bytea, int, int, int[], int[], bytea[], bytea[], float8[], int, boolean, float8, int)
RETURNS text
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000 AS 'MODULE_PATHNAME', 'svg_wrapper';

CALL _minstation_define(
  'minstation_svg(geom SPATIAL, solution minstation_solution, width int DEFAULT 800) RETURNS text STRICT', 20000,
  'RETURN (
     SELECT _minstation_svg(
       _minstation_wgs84(geom::geometry, ''{grid, degrees}''), ST_SRID(geom::geometry), ST_SRID(solution.stations),
       c.parts, c.seqs, c.stations, c.paths, c.lengths, solution.lower_bound, solution.optimal, solution.range, width)
     FROM _minstation_columns(solution.legs, ''{grid, degrees}'') c)',
  'A map of the coast and its plan, as an SVG document');

-- requires:
--   exports

-- The two tables of minstation_refresh: which columns of the source it reads, and the target that
-- it writes. All of this runs with the caller's rights and search_path, so PostGIS's names come
-- from _minstation_type, and users' names go through format's %I or regclass.

CREATE FUNCTION _minstation_type(is_geography boolean) RETURNS regtype
LANGUAGE sql IMMUTABLE
RETURN CASE WHEN is_geography THEN 'geography'::regtype ELSE 'geometry'::regtype END;

CREATE FUNCTION _minstation_refuse(message text, hint text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION USING ERRCODE = 'invalid_parameter_value', MESSAGE = message, HINT = hint;
END
$$;

-- The columns of a relation, with any domain taken off their types.
CREATE FUNCTION _minstation_attributes(relation regclass)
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

-- The column that an argument names, checked to be of the `kind` 'spatial', 'numeric' or 'any'.
CREATE FUNCTION _minstation_column(source regclass, argument text, wanted text, kind text) RETURNS text
LANGUAGE plpgsql STRICT AS $$
DECLARE
  fitting text[] := ARRAY(
    SELECT name FROM @extschema@._minstation_attributes(source) JOIN pg_catalog.pg_type t ON t.oid = type
    WHERE CASE kind WHEN 'spatial' THEN is_spatial WHEN 'numeric' THEN typcategory = 'N' ELSE true END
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

CREATE FUNCTION _minstation_key_column(source regclass, wanted text) RETURNS text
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
        (SELECT string_agg(name, ', ' ORDER BY number) FROM @extschema@._minstation_attributes(source) WHERE NOT is_spatial)),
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

CREATE FUNCTION _minstation_geom_column(source regclass, wanted text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
  candidates text[] := ARRAY(SELECT name FROM @extschema@._minstation_attributes(source) WHERE is_spatial ORDER BY number);
BEGIN
  IF wanted IS NULL AND cardinality(candidates) = 0 THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s has no geometry or geography column', source), 'Pass the table or view that holds the coastlines.');
  ELSIF wanted IS NULL AND cardinality(candidates) > 1 THEN
    PERFORM @extschema@._minstation_refuse(
      format('%s has several spatial columns: %s', source, array_to_string(candidates, ', ')),
      'Give geom_column: the one that holds the coastline.');
  END IF;
  RETURN coalesce(@extschema@._minstation_column(source, 'geom_column', wanted, 'spatial'), candidates[1]);
END
$$;

-- The qualified and quoted name of the table that `target` means, whether or not it exists yet.
CREATE FUNCTION _minstation_target_name(target text) RETURNS text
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
CREATE FUNCTION _minstation_open_target(target text, source regclass, key text, geom text) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
  existing regclass := to_regclass(target);
  key_type text := (
    SELECT format_type(type, typmod) FROM @extschema@._minstation_attributes(source) WHERE name = key);
  source_srid int := (SELECT srid FROM @extschema@._minstation_attributes(source) WHERE name = geom);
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

CREATE FUNCTION _minstation_try_plan(bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000000 AS 'MODULE_PATHNAME', 'try_plan_wrapper';

CREATE FUNCTION _minstation_fingerprint(text, bytea, float8, bytea, bytea, bytea, float8, boolean) RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'fingerprint_wrapper';

CREATE FUNCTION _minstation_progress(total bigint) RETURNS boolean
LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED AS 'MODULE_PATHNAME', 'progress_wrapper';

CREATE FUNCTION _minstation_multi(ewkb bytea) RETURNS geometry
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN ST_Multi(ST_GeomFromEWKB(ewkb));

-- The arguments of a solve, as SQL over the source row `s`. `spatial` names the columns of the
-- coast and of the three rules. $1 is the range, and $2 is snap.
CREATE FUNCTION _minstation_inputs(source regclass, spatial text[], range_column text, OUT range text, OUT inputs text)
LANGUAGE plpgsql AS $$
DECLARE
  figures text[] := ARRAY(
    SELECT CASE WHEN name IS NULL THEN 'NULL' ELSE format('%s(s.%I)', $schema$@extschema@._minstation_ewkb$schema$, name) END
    FROM unnest(spatial) name);
  -- As in a direct call, one geography makes all of them geographies.
  is_geography boolean := EXISTS (
    SELECT FROM @extschema@._minstation_attributes(source)
    WHERE name = ANY (spatial) AND type = @extschema@._minstation_type(true));
BEGIN
  range := CASE WHEN range_column IS NULL THEN '$1' ELSE format('coalesce(s.%I::float8, $1)', range_column) END;
  inputs := concat_ws(', ', figures[1], range, figures[2], figures[3], figures[4], '$2', is_geography::text);
END
$$;

CREATE FUNCTION _minstation_check_keys(source regclass, key text) RETURNS void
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
CREATE FUNCTION _minstation_solve(source regclass, key text, columns text, keys text[], range float8, snap float8, version text)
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

CREATE FUNCTION minstation_refresh(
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

-- finalize
DROP PROCEDURE _minstation_define;

