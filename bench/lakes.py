"""Patrols of real lakes with their islands, from inside."""

import numpy as np

from .coasts import Ring, densified, gshhg, multipolygon
from .server import Server
from .tables import VALID, Table, ms

LAKES = [("Saimaa", "180516"), ("Superior, Michigan and Huron", "180502")]
OPTIONS = ["sight => 500", "sight => 500, standoff => 100"]


def load_lake(server: Server, lake: Ring, pieces: int) -> None:
    """With its islands as holes, and each edge cut into `pieces`."""
    low, high = lake.min(axis=0), lake.max(axis=0)
    islands = [ring for ring in gshhg(level=3).values() if np.all((low <= ring[0]) & (ring[0] <= high))]
    lake, *islands = [densified(ring, pieces) if pieces > 1 else ring for ring in [lake, *islands]]
    server.load([lake])
    server.store("layer", multipolygon(islands))
    server.run("""
        UPDATE coast SET geom = ST_MakePolygon(ST_ExteriorRing(geom), ARRAY(
          SELECT ST_ExteriorRing(island.geom) FROM ST_Dump(layer) island
          WHERE ST_Intersects(coast.geom, ST_StartPoint(ST_ExteriorRing(island.geom)))))""")


def lakes(server: Server) -> Table:
    """minstation_patrol at 10 km inside a lake with its islands, beside ST_IsValid"""
    yield ["lake", "vertices", "options", "stations", "optimal", "watched", "ms", "its ms", "ratio"]
    for name, key, pieces in [(name, key, pieces) for name, key in LAKES for pieces in (1, 10)]:
        load_lake(server, gshhg(level=2)[key], pieces)
        for options in OPTIONS:
            call = f"minstation_patrol(geom, 10000, {options}, water => 'inside')"
            count, is_proved, watched = server.row(
                f"SELECT (solution).station_count, (solution).optimal, watched FROM coast, {call}"
            )
            ours, theirs = server.race(call, VALID)
            speed = [ms(ours), ms(theirs), f"{ours / theirs:.1f}"]
            yield [name, server.vertices(), options, count, "yes" if is_proved else "no", f"{watched:.1%}", *speed]
