"""minstation_terrain_survey, on made-up hills over Salamis."""

import numpy as np
from scipy.ndimage import distance_transform_edt

from .cheapest import offer
from .coasts import SALAMIS, gshhg
from .server import Server
from .tables import Table, megabytes, ms

PLOTS = 60
WEST, NORTH, WIDTH, HEIGHT = 23.37, 38.04, 0.25, 0.2
SURVEY = """minstation_terrain_survey(geom, 14000, 500, {terrain}, sites, standoff => 100, radio => 6000, climb => 5)"""
PROFILES = """(SELECT sum(climb) FROM minstation_reaches(survey), ST_Dump(sorties) sortie,
    minstation_profile(sortie.geom, {terrain}))"""
ALL_TILES = "(SELECT array_agg(rast) FROM dem)"
NEAR_TILES = "(SELECT array_agg(rast) FROM dem WHERE ST_ConvexHull(rast) && ST_Expand(sortie.geom, 0.002))"


def store_hills(server: Server, metres: int) -> None:
    """Makes the table `island`: hills of up to 400 m, which rise from the shore by at most 1 m in 3, in a flat sea."""
    side = metres / 30 / 3600
    columns, rows = round(WIDTH / side), round(HEIGHT / side)
    grid = f"ST_MakeEmptyRaster({columns}, {rows}, {WEST}, {NORTH}, {side}, -{side}, 0, 0, 4326)"
    empty = f"ST_AddBand({grid}, '16BSI'::text, 0)"
    (wkb,) = server.row(f"SELECT ST_AsBinary(ST_SetValue({empty}, 1, geom, 1)) FROM coast")
    header, cells = wkb[: -2 * rows * columns], wkb[-2 * rows * columns :]
    inland = metres * np.asarray(distance_transform_edt(np.frombuffer(cells, np.int16).reshape(rows, columns)))
    y, x = metres * np.indices((rows, columns))
    hills = np.minimum(200 + 200 * np.sin(x / 270) * np.cos(y / 390 + np.sin(x / 1200)), inland / 3)
    server.run("CREATE TABLE island (rast raster)")
    server.connection.execute(
        "INSERT INTO island VALUES (ST_RastFromWKB(%b))", [header + hills.astype(np.int16).tobytes()]
    )


def link(server: Server) -> Table:
    """A survey of 60 plots with the link and the climb, beside one profile of each of its sorties"""
    yield ["cells", "stored as", "sorties", "ms", "profiles' ms", "ratio", "peak MB"]
    server.load([gshhg()[SALAMIS]])
    offer(server, PLOTS)
    server.run("CREATE EXTENSION IF NOT EXISTS minstation_raster CASCADE")
    server.run("ALTER TABLE coast ADD survey minstation_survey")
    for metres in 90, 30, 10:
        store_hills(server, metres)
        for stored, tiles, whole, near in [
            ("one raster", "rast", "(SELECT rast FROM dem)", "(SELECT rast FROM dem)"),
            ("tiles of 100 × 100", "ST_Tile(rast, 100, 100)", ALL_TILES, NEAR_TILES),
        ]:
            survey = SURVEY.format(terrain=whole)
            server.run(f"""
                CREATE TABLE dem AS SELECT {tiles} AS rast FROM island;
                CREATE INDEX ON dem USING gist (ST_ConvexHull(rast)); ANALYZE dem;
                UPDATE coast SET survey = {survey}""")
            (sorties,) = server.row("SELECT sum(ST_NumGeometries(sorties)) FROM coast, minstation_reaches(survey)")
            ours, theirs = server.race(survey, PROFILES.format(terrain=near))
            peak = megabytes(server.peak_bytes(survey))
            yield [f"{metres} m", stored, sorties, ms(ours), ms(theirs), f"{ours / theirs:.1f}", peak]
            server.run("DROP TABLE dem")
        server.run("DROP TABLE island")
