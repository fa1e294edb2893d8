-- Stand-ins with the real signatures, which say which of them was called: in the schema `after` for
-- every overload, and in `before` for all but those that take a coast.
CREATE SCHEMA before;
CREATE SCHEMA after;
CREATE VIEW overloads AS SELECT * FROM pg_proc WHERE proname ~ '^minstation_(?!coast$)' AND proargnames[1] IN ('geom', 'path');
DO $$
BEGIN
  EXECUTE (
    SELECT string_agg(format('CREATE FUNCTION %s.%s(%s) RETURNS text RETURN %L', schema, proname,
      regexp_replace(pg_get_function_arguments(oid), ', OUT .*', ''), proargtypes[0]::regtype), ';')
    FROM overloads, unnest('{before, after}'::text[]) schema
    WHERE schema = 'after' OR proargtypes[0] <> 'minstation_coast'::regtype);
END
$$;

CREATE FUNCTION chosen(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  form text;
BEGIN
  EXECUTE 'SELECT ' || call INTO form;
  RETURN form;
EXCEPTION WHEN ambiguous_function OR undefined_function THEN
  RETURN 'error';
END
$$;

-- Each spatial argument is a literal, NULL, a geometry or a geography. By position, a call may stop
-- at any optional argument; by name, it may leave any out.
CREATE TABLE resolved AS
WITH RECURSIVE calls (oid, is_named, taken, arguments) AS (
  SELECT oid, is_named, 0, '{}'::text[] COLLATE "C" FROM overloads, unnest('{t, f}'::bool[]) is_named WHERE proargtypes[0] = 'geometry'::regtype
  UNION ALL
  SELECT oid, is_named, taken + 1,
    CASE WHEN value IS NULL THEN arguments ELSE arguments || (CASE WHEN is_named THEN proargnames[taken + 1] || ' => ' ELSE '' END || value) END
  FROM calls JOIN overloads USING (oid),
    LATERAL (SELECT proargtypes[taken]::regtype::text, is_named AND taken >= pronargs - pronargdefaults) next (type, may_skip),
    unnest(CASE type
      WHEN 'geometry' THEN ARRAY['''POINT(0 0)''', 'NULL', 'NULL::geometry', 'NULL::geography', NULL]
      WHEN 'geometry[]' THEN ARRAY['''{}''', 'NULL', 'NULL::geometry[]', 'NULL::geography[]']
      WHEN 'minstation_solution' THEN ARRAY['NULL', 'NULL::minstation_solution']
      WHEN 'double precision' THEN ARRAY[CASE WHEN NOT may_skip THEN '900' END]
      ELSE ARRAY[CASE WHEN NOT may_skip THEN 'NULL::' || type END]
    END) value
  WHERE taken < pronargs AND (value IS NOT NULL OR may_skip))
SELECT call, chosen('before.' || call) AS before, chosen('after.' || call) AS after
FROM calls JOIN overloads USING (oid), format('%s(%s)', proname, array_to_string(arguments, ', ')) call
WHERE taken >= pronargs - CASE WHEN is_named THEN 0 ELSE pronargdefaults END;
