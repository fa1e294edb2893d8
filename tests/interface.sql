-- Prints the public interface, as tests/interface.txt lists it.

SELECT format('type %s (%s)', typname, string_agg(attname || ' ' || format_type(atttypid, atttypmod), ', ' ORDER BY attnum))
FROM pg_type JOIN pg_attribute ON attrelid = typrelid
WHERE typname LIKE 'minstation%'
GROUP BY typname
ORDER BY typname;

SELECT format('type %s, opaque', typname) FROM pg_type WHERE typname LIKE 'minstation%' AND typtype = 'b' ORDER BY typname;

SELECT format('function %s(%s) returns %s: %s, parallel %s', proname, pg_get_function_arguments(oid), pg_get_function_result(oid),
  CASE provolatile WHEN 'i' THEN 'immutable' WHEN 's' THEN 'stable' ELSE 'volatile' END,
  CASE proparallel WHEN 's' THEN 'safe' WHEN 'r' THEN 'restricted' ELSE 'unsafe' END) COLLATE "C" AS line
FROM pg_proc
WHERE proname LIKE 'minstation%'
ORDER BY line;

-- The settings exist once the library is loaded.
DO $$ BEGIN PERFORM minstation_opt('POLYGON EMPTY', 1); END $$ \g /dev/null

SELECT format('setting %s %s = %s: %s', name, vartype, boot_val, context)
FROM pg_settings
WHERE name LIKE 'minstation.%'
ORDER BY name;
