-- The types that came with 0.2.0.

CREATE TYPE minstation_coast AS (
  geom geometry,
  obstacles geometry,
  airspace geometry,
  via geometry,
  gap float8);

COMMENT ON TYPE minstation_coast IS 'An island with what limits the flight round it';

-- The types of the spatial arguments beside a coast. Were they plain geometry, a call with a literal
-- island and a geometry rule would fit the coast's overload as well as geometry's, and be ambiguous.
-- Dumps of users' views name them.
CREATE DOMAIN _minstation_geometry AS geometry;
CREATE DOMAIN _minstation_geometries AS geometry[];
