"""minstation_profile, on made-up hills over Salamis."""

from .coasts import SALAMIS, gshhg
from .server import Server
from .tables import Table, ms

# Hills of up to 400 m, with a top every kilometre or two. `{seconds}` is the side of a cell, in seconds of arc.
HILLS = """
    SELECT ST_SetValues(ST_AddBand(grid, '16BSI'::text), 1, 1, 1, ARRAY(
      SELECT ARRAY(SELECT
          round(200 + 200 * sin(x * {seconds} / 9.0) * cos(y * {seconds} / 13.0 + sin(x * {seconds} / 40.0)))
        FROM generate_series(1, ST_Width(grid)) x) FROM generate_series(1, ST_Height(grid)) y)) AS rast
    FROM ST_MakeEmptyRaster(900 / {seconds}, 720 / {seconds},
      23.37, 38.04, {seconds} / 3600.0, -{seconds} / 3600.0, 0, 0, 4326) grid"""
VALUES = """(SELECT max(ST_Value(rast, point.geom))
    FROM ST_DumpPoints(ST_Segmentize(path::geography, 30)::geometry) point
      JOIN dem ON ST_ConvexHull(rast) && point.geom)"""
NEAR = "(SELECT array_agg(rast) FROM dem WHERE ST_ConvexHull(rast) && ST_Expand(path, 0.002))"


def profiles(server: Server) -> Table:
    """The profiles of the legs round Salamis, beside ST_Value every 30 m along them"""
    yield ["cells", "stored as", "legs", "km", "ms", "ST_Value ms", "ratio"]
    server.load([gshhg()[SALAMIS]])
    server.run("""
        CREATE EXTENSION IF NOT EXISTS minstation_raster CASCADE;
        CREATE TABLE legs AS SELECT path, length
        FROM coast, minstation_legs(minstation_coast(geom, via => minstation_lookouts(geom, 300)), 6000)""")
    legs, kilometres = server.row("SELECT count(*), round(sum(length) / 1000)::int FROM legs")
    for seconds in 3, 1:
        for stored, tiles, terrain in [
            ("one raster", "rast", "(SELECT rast FROM dem)"),
            ("tiles of 100 × 100", "ST_Tile(rast, 100, 100)", NEAR),
        ]:
            server.run(f"""
                CREATE TABLE dem AS SELECT {tiles} AS rast FROM ({HILLS.format(seconds=seconds)}) hills;
                CREATE INDEX ON dem USING gist (ST_ConvexHull(rast)); ANALYZE dem, legs""")
            ours, theirs = server.race(f"(minstation_profile(path, {terrain})).climb", VALUES, source="legs")
            yield [f"{30 * seconds} m", stored, legs, kilometres, ms(ours), ms(theirs), f"{ours / theirs:.3f}"]
            server.run("DROP TABLE dem")
    server.run("DROP TABLE legs")
