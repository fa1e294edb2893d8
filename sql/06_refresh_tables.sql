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
