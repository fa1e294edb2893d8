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
