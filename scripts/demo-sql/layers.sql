-- OBSTACLES and AIRSPACE, in the coordinate system of a coast.

-- Edges are straight in a projection and arcs in degrees. Short pieces keep their track in any other.
CREATE FUNCTION in_wgs84(geom geometry) RETURNS geometry
RETURN CASE _minstation_coordinates(ST_SRID(geom))
  WHEN 'degrees' THEN ST_Segmentize(ST_Transform(geom, 4326)::geography, 500)::geometry
  ELSE ST_Transform(ST_Segmentize(geom, greatest(500, (ST_Perimeter(geom) + ST_Length(geom)) / 1e6)), 4326)
END;

-- A projection holds only near its home. So a shape is first cut to the surroundings of the coast,
-- in the one projection that shows nearly all of the globe.
CREATE FUNCTION near(shapes geometry[], coast geometry, range float8) RETURNS SETOF geometry
BEGIN ATOMIC
  WITH box AS (
    SELECT ST_Transform(ST_Centroid(envelope), 4326) AS centre,
      ST_Transform(ST_Segmentize(ST_Expand(envelope, range), ST_Perimeter(ST_Expand(envelope, range)) / 64), 4326) AS rim
    FROM ST_Envelope(coast) envelope
  ), chart AS MATERIALIZED (
    SELECT centre, proj, least(2 * ST_MaxDistance(ST_Transform(rim, proj), 'POINT(0 0)'), 9e6) AS radius
    FROM box, format('+proj=aeqd +lon_0=%s +lat_0=%s +datum=WGS84', ST_X(centre), ST_Y(centre)) proj
  )
  SELECT ST_Transform(ST_Transform(ST_Segmentize(piece.geom, 500), proj, 4326), ST_SRID(coast))
  FROM chart, unnest(shapes) shape,
    ST_Dump(CASE WHEN ST_DWithin(shape::geography, centre::geography, radius) THEN ST_Intersection(
      ST_MakeValid(ST_Transform(shape, proj)), ST_Expand('POINT(0 0)'::geometry, radius)) END) piece
  WHERE NOT ST_IsEmpty(piece.geom) AND ST_Dimension(piece.geom) >= least(ST_Dimension(shape), 1);
END;

-- NULL if the option was not given, and empty if none of its shapes is near.
CREATE FUNCTION layer(option text, coast geometry, range float8) RETURNS geometry LANGUAGE plpgsql AS $$
DECLARE
  srid int := ST_SRID(coast);
  own geometry[];
  others geometry[];
BEGIN
  PERFORM refuse(format('only one of the coast and %s names a coordinate system', s.option),
    'Restore the missing .prj file, or name the system with its EPSG number, such as SRID=32634.')
  FROM shapes s WHERE s.option = layer.option AND (ST_SRID(geom) = 0) <> (srid = 0);

  SELECT array_agg(part.geom) FILTER (WHERE ST_SRID(s.geom) = srid),
    array_agg(in_wgs84(part.geom)) FILTER (WHERE ST_SRID(s.geom) <> srid)
  INTO own, others
  FROM shapes s, ST_Dump(ST_CurveToLine(s.geom)) part
  WHERE s.option = layer.option AND NOT ST_IsEmpty(part.geom);

  IF others IS NULL THEN
    RETURN ST_Collect(own);
  ELSIF _minstation_coordinates(srid) = 'degrees' THEN
    RETURN ST_Collect(own || ARRAY(SELECT ST_Transform(shape, srid) FROM unnest(others) shape));
  END IF;
  RETURN coalesce(ST_Collect(own || ARRAY(SELECT near(others, coast, range))), ST_SetSRID('POLYGON EMPTY'::geometry, srid));
END
$$;
