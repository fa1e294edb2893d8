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
