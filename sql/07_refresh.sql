-- minstation_refresh: find the rows whose inputs changed, solve them in parallel, and write.
--
-- Keys are matched as text, because the operators of their type may not be on the search_path.

CREATE OR REPLACE FUNCTION _minstation_try_plan(
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean)
RETURNS _minstation_answer
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000000 AS 'MODULE_PATHNAME', 'minstation_try_plan_wrapper';

CALL _minstation_overload('_minstation_try_plan(geometry, float8, geometry, geometry, geometry, float8, boolean)', NULL, '{minstation_coast}');

CREATE OR REPLACE FUNCTION _minstation_fingerprint(
  version text,
  geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean)
RETURNS bytea
LANGUAGE c IMMUTABLE PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'minstation_fingerprint_wrapper';

CALL _minstation_overload('_minstation_fingerprint(text, geometry, float8, geometry, geometry, geometry, float8, boolean)', NULL, '{minstation_coast}');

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

COMMENT ON FUNCTION minstation_refresh(regclass, text, float8, text, text, text, text, text, text, float8) IS
  'Brings a table of plans up to date with a table of coastlines, solving only the rows that changed';
