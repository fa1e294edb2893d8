-- `slots` has a row for each spatial argument of each overload in the catalog, with a call that
-- leaves a place for it. A new function needs only values for its arguments, here.

CREATE TABLE examples (argument text, is_spatial boolean, example text);
INSERT INTO examples VALUES
  ('geom', true, 'POLYGON((21 37,21 37.2,21.2 37.2,21.2 37,21 37))'),
  ('required', true, 'POINT(21 37.2)'), ('via', true, 'POINT(21 37.2)'), ('stations', true, 'POINT(21 37.2)'),
  ('start', true, 'POINT(21 37)'), ('finish', true, 'POINT(21.2 37.2)'), ('sites', true, 'POINT(21 37)'),
  ('allowed', true, 'POLYGON((20 36,20 38,22 38,22 37.05,20 36))'), ('airspace', true, 'POLYGON((20 36,20 38,22 38,22 36,20 36))'),
  ('forbidden', true, 'POLYGON((20.99 36.99,20.99 37.02,21.02 37,20.99 36.99))'),
  ('obstacles', true, 'POLYGON((20.99 36.99,20.99 37.02,21.02 37,20.99 36.99))'),
  ('land', true, 'POLYGON((20.99 36.99,20.99 37.02,21.02 37,20.99 36.99))'),
  ('links', true, 'POLYGON((20 36,20 38,22 38,22 36,20 36))'),
  ('region', true, 'POLYGON((20 36,20 38,22 38,22 36,20 36))'), ('zone', true, 'POLYGON((20 36,20 38,22 38,22 37.05,20 36))'),
  ('shore', true, 'POLYGON((21 37,21 37.2,21.2 37.2,21.2 37,21 37))'),
  ('path', true, 'LINESTRING(21 37,21 37.2)'),
  ('range', false, '90000'), ('sight', false, '500'), ('stations', false, '3'), ('max_stations', false, '2'),
  ('airspeed', false, '15'), ('wind_speed', false, '5'), ('wind_from', false, '0'),
  ('solution', false, 'minstation_plan(ST_Transform(ST_MakeEnvelope(21, 37, 21.2, 37.2, 4326), 32634), 90000)');

CREATE TABLE empties AS
SELECT wkt, wkt !~ 'CURVE|CIRCULAR|SURFACE|TIN|TRIANGLE' AS is_linear
FROM unnest('{POINT, LINESTRING, POLYGON, MULTIPOINT, MULTILINESTRING, MULTIPOLYGON, GEOMETRYCOLLECTION, CIRCULARSTRING,
  COMPOUNDCURVE, CURVEPOLYGON, MULTICURVE, MULTISURFACE, POLYHEDRALSURFACE, TRIANGLE, TIN}'::text[]) type,
  unnest(ARRAY[type || ' EMPTY', type || ' ZM EMPTY']) wkt
UNION ALL
VALUES ('MULTIPOINT(EMPTY, EMPTY)', true), ('MULTILINESTRING(EMPTY)', true), ('MULTIPOLYGON(EMPTY)', true),
  ('MULTICURVE(CIRCULARSTRING EMPTY, COMPOUNDCURVE EMPTY, EMPTY)', false), ('MULTISURFACE(CURVEPOLYGON EMPTY, EMPTY)', false),
  ('GEOMETRYCOLLECTION(GEOMETRYCOLLECTION(CIRCULARSTRING EMPTY), CURVEPOLYGON EMPTY)', false);

-- A value between empty members, in every collection that can hold it.
CREATE FUNCTION padded(value text) RETURNS TABLE (wkt text, is_linear boolean) LANGUAGE sql AS $$
  SELECT format('GEOMETRYCOLLECTION(%s, %s, %1$s)', wkt, value), is_linear FROM empties WHERE wkt !~ ' ZM '
  UNION ALL
  SELECT format('%s(%s, %s, %2$s)', collection, member, substring(value FROM '\(.*')), collection !~ 'CURVE|SURFACE'
  FROM (VALUES ('POINT', 'MULTIPOINT', 'EMPTY'), ('LINESTRING', 'MULTILINESTRING', 'EMPTY'), ('POLYGON', 'MULTIPOLYGON', 'EMPTY'),
    ('LINESTRING', 'MULTICURVE', 'CIRCULARSTRING EMPTY'), ('POLYGON', 'MULTISURFACE', 'CURVEPOLYGON EMPTY')) kinds (type, collection, member)
  WHERE value ^@ type
$$;

CREATE FUNCTION literal(wkt text, srid int) RETURNS text RETURN quote_literal(format('SRID=%s;%s', srid, wkt));

CREATE FUNCTION nothing(type text, srid int) RETURNS text RETURN format('SRID=%s;%s EMPTY', srid, type)::geometry::text;

CREATE FUNCTION result(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  rows text;
BEGIN
  EXECUTE format('SELECT string_agg(r::text, %L) FROM %s r', ' ', call) INTO rows;
  RETURN rows;
EXCEPTION WHEN OTHERS THEN
  RETURN 'error ' || SQLSTATE;
END
$$;

CREATE TABLE parameters AS
SELECT p.oid, proname AS function, form, srid, argument, n <= pronargs - pronargdefaults AS is_needed, is_spatial,
  CASE
    WHEN is_spatial THEN ST_AsText(ST_Transform(ST_GeomFromText(example, 4326), srid))
    ELSE replace(example, '32634', srid::text)
  END AS value,
  CASE
    WHEN type = 'minstation_coast' THEN 'minstation_coast(%s::geometry)'
    WHEN argument IN ('sites', 'links') THEN format('ARRAY[%%s]::%s', type)
    WHEN is_spatial THEN '%s::' || type
    ELSE '%s'
  END AS wrapping
FROM pg_proc p
  CROSS JOIN format_type(proargtypes[0], NULL) AS form
  CROSS JOIN LATERAL (SELECT CASE form WHEN 'geography' THEN 4326 ELSE 32634 END) place (srid)
  CROSS JOIN unnest(proargnames[:pronargs], proargtypes::regtype[]::text[]) WITH ORDINALITY parameter (argument, type, n)
  CROSS JOIN LATERAL (
    SELECT type ~ 'geometr|geography|coast' OR (type ^@ 'text' AND argument NOT IN ('water', 'format', 'aircraft', 'bottom_reference'))) kind (is_spatial)
  LEFT JOIN examples USING (argument, is_spatial)
WHERE proname LIKE 'minstation%' AND proargnames[1] <> 'document' AND form IN ('geometry', 'geography', 'text', 'minstation_coast');

CREATE TABLE slots AS
SELECT function, form, srid, argument, value, template, filled, emptied, result(filled) AS when_filled, result(emptied) AS when_empty
FROM parameters slot,
  LATERAL (
    SELECT format('%s(%s)', slot.function, string_agg(format('%s => %s', argument, CASE
      WHEN argument = slot.argument THEN wrapping
      ELSE format(wrapping, CASE WHEN is_spatial THEN literal(value, srid) ELSE value END)
    END), ', '))
    FROM parameters
    WHERE oid = slot.oid AND (is_needed OR argument = slot.argument
      OR (function, argument) IN (('minstation_section', 'start'), ('minstation_section', 'finish'), ('minstation_survey', 'sites')))
  ) own (call),
  format(CASE function
    WHEN 'minstation_coast' THEN 'minstation_plan(%s, 90000)'
    WHEN 'minstation_survey' THEN 'minstation_reaches(%s)'
    ELSE '%s'
  END, call) AS template,
  format(template, literal(value, srid)) AS filled,
  format(template, literal('POLYGON EMPTY', srid)) AS emptied
WHERE is_spatial;
