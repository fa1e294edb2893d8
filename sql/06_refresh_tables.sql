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
