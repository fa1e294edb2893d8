CREATE FUNCTION salamis() RETURNS geometry RETURN (SELECT geom FROM islands WHERE name = 'Salamis');
CREATE FUNCTION salamis_utm() RETURNS geometry RETURN ST_Transform(salamis(), 32634);
CREATE FUNCTION square() RETURNS geometry RETURN ST_MakeEnvelope(0, 0, 1000, 1000);
CREATE FUNCTION vertex(geom geometry, n int) RETURNS geometry RETURN ST_PointN(ST_ExteriorRing(geom), n);

-- The SQLSTATE of a statement's error, or what is wrong with the error.
CREATE FUNCTION outcome(statement text, pattern text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  hint text;
BEGIN
  EXECUTE statement;
  RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  RETURN CASE WHEN hint <> '' AND SQLERRM || ' ' || hint ~ pattern THEN SQLSTATE ELSE SQLERRM || ' / ' || hint END;
END
$$;

-- The first thing that PostGIS finds wrong with a plan, or NULL. Longitude and latitude are judged
-- in a gnomonic view, where arcs are straight.
CREATE FUNCTION fault(geom geometry, plan minstation_solution) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  is_lonlat boolean := EXISTS (SELECT FROM spatial_ref_sys WHERE srid = ST_SRID(geom) AND proj4text ~ 'longlat');
  centre geometry := ST_GeometryN(plan.stations, 1);
  view text := format('+proj=gnom +R=6371000 +lon_0=%s +lat_0=%s', ST_X(centre), ST_Y(centre));
  globe text := '+proj=longlat +R=6371000';
  coast geometry := CASE WHEN is_lonlat THEN ST_Transform(geom, globe, view) ELSE geom END;
  hull geometry := CASE WHEN is_lonlat THEN ST_Transform(plan.hull, globe, view) ELSE plan.hull END;
  stations geometry := CASE WHEN is_lonlat THEN ST_Transform(plan.stations, globe, view) ELSE plan.stations END;
  inland geometry := ST_Buffer(ST_MakeValid(ST_CurveToLine(coast)), -0.01);
  is_lap boolean := (plan.legs[plan.station_count]).path IS NOT NULL;
  lengths float8[] := ARRAY(
    SELECT CASE WHEN is_lonlat THEN ST_Length(path::geography) ELSE ST_Length(path) END
    FROM unnest(plan.legs) WHERE path IS NOT NULL);
  longest float8 := (SELECT max(length) FROM unnest(lengths) length);
BEGIN
  RETURN CASE
    WHEN ARRAY[ST_SRID(plan.stations), ST_SRID(plan.hull), ST_SRID((plan.legs[1]).path)] <> array_fill(ST_SRID(geom), '{3}')
      THEN 'the SRID is lost'
    WHEN plan.station_count <> ST_NumGeometries(stations) OR plan.station_count <> cardinality(plan.legs) THEN 'counts differ'
    -- A range that was derived from the plan is its longest leg, and so equal to within rounding.
    WHEN longest > plan.range * (CASE WHEN plan.range = plan.longest_leg THEN 1 + 1e-9 ELSE 1 END) THEN 'a leg is too long'
    WHEN abs(longest - plan.longest_leg) > 1e-8 * longest THEN 'longest_leg is not the longest leg'
    WHEN EXISTS (SELECT FROM ST_Dump(stations) s WHERE NOT ST_DWithin(s.geom, coast, 0.001)) THEN 'a station is at sea'
    WHEN ST_Intersects(hull, inland) THEN 'a leg crosses land'
    WHEN is_lap AND NOT ST_IsEmpty(inland) AND NOT ST_Covers(
      (SELECT ST_Union(ST_MakeValid(ST_MakePolygon(h.geom))) FROM ST_Dump(hull) h), inland) THEN 'the hull leaves land out'
  END;
END
$$;
