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
