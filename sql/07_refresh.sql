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
