"""Plain coasts: the fewest stations, how that scales, and the other solvers."""

import numpy as np

from .coasts import BRITAIN, EURASIA, GREENLAND, SALAMIS, UTM, densified, gshhg, smooth
from .server import Server
from .tables import VALID, Table, megabytes, ms


def plan_row(server: Server, name: str, reach: int, yardstick: str = VALID) -> list[object]:
    call = f"minstation_opt(geom, {reach})"
    ours, theirs = server.race(call, yardstick)
    stations, unproved = server.row(
        f"SELECT sum(station_count), count(*) FILTER (WHERE NOT optimal) FROM coast, minstation_plan(geom, {reach})"
    )
    peaks = [megabytes(server.peak_bytes(expression)) for expression in (call, yardstick)]
    return [name, server.vertices(), reach, stations, unproved, ms(ours), ms(theirs), f"{ours / theirs:.2f}", *peaks]


def plans(server: Server) -> Table:
    """minstation_opt beside ST_IsValid, or ST_ConvexHull for the smooth shore"""
    yield ["coast", "vertices", "range", "stations", "unproved", "ms", "its ms", "ratio", "peak MB", "its MB"]
    for name, coast in [("Salamis", SALAMIS), ("Great Britain", BRITAIN), ("Greenland", GREENLAND)]:
        for system, projection in [("UTM", UTM[coast]), ("lon/lat", None)]:
            server.load([gshhg()[coast]], projection=projection)
            for reach in [2000] if coast == SALAMIS else [2000, 50000]:
                yield plan_row(server, f"{name}, {system}", reach)
    server.load([gshhg()[EURASIA]])
    yield plan_row(server, "Eurasia, lon/lat", 2000)
    server.load(gshhg().values())
    yield plan_row(server, f"all {len(gshhg()):,} islands", 2000)
    server.load([smooth(200_000)], srid=0)
    for reach in (2000, 20000):
        yield plan_row(server, "a smooth shore", reach, "ST_ConvexHull(geom)")


def smooth_shores(server: Server) -> Table:
    """minstation_opt on flowers of 200,000 vertices, as a multiple of ST_ConvexHull"""
    reaches = [500, 2000, 8000, 20_000, 50_000, 100_000, 200_000, 400_000]
    yield ["petals", "depth", *(f"{reach / 1000:g} km" for reach in reaches)]
    for petals, depth in [(3, 0.3), (7, 0.05), (7, 0.3), (7, 0.6), (30, 0.1)]:
        server.load([smooth(200_000, petals, depth)], srid=0)
        theirs, *ours = server.race("ST_ConvexHull(geom)", *(f"minstation_opt(geom, {reach})" for reach in reaches))
        yield [petals, depth, *(f"{seconds / theirs:.1f}" for seconds in ours)]


def scaling(server: Server) -> Table:
    """minstation_opt at 2000 m in longitude/latitude, per vertex"""
    yield ["coast", "vertices", "ns a vertex", "bytes a vertex"]
    shores = gshhg()
    small = min(shores, key=lambda name: abs(len(shores[name]) - 20_000))
    rings = {f"GSHHG {small}": shores[small], "Greenland": shores[GREENLAND], "Eurasia": shores[EURASIA]}
    rings["Eurasia, densified with noise"] = densified(shores[EURASIA], 9)
    rings["Greenland, with a spike to repair"] = np.vstack([shores[GREENLAND][:2], shores[GREENLAND]])
    for name, ring in rings.items():
        server.load([ring])
        call = "minstation_opt(geom, 2000)"
        count = server.vertices()
        yield [name, count, round(1e9 * server.race(call)[0] / count), round(server.peak_bytes(call) / count)]


def solvers(server: Server) -> Table:
    """The other calls on Great Britain, in longitude/latitude unless it says UTM"""
    yield ["call", "ms", "against", "ms", "ratio"]

    def row(name: str, call: str, against: str, yardstick: str, source: str = "coast") -> list[object]:
        ours, theirs = server.race(call, yardstick, source=source)
        return [name, ms(ours), against, ms(theirs), f"{ours / theirs:.2f}"]

    for system, projection, radius in [(", UTM", UTM[BRITAIN], 300), ("", None, 0.003)]:
        server.load([gshhg()[BRITAIN]], projection=projection)
        along = "ST_LineInterpolatePoints(ST_ExteriorRing(geom), {})"
        server.run(f"""
            DROP TABLE IF EXISTS rules;
            CREATE TABLE rules AS SELECT {along.format(0.0001)} AS points,
              (SELECT ST_Collect(ST_Buffer(p.geom, {radius})) FROM ST_Dump({along.format(0.001)}) p) AS areas
            FROM coast""")
        for name, rule in [
            ("10,000 allowed points", "allowed => points"),
            ("1,000 forbidden areas", "forbidden => areas"),
        ]:
            calls = [f"minstation_opt(geom, 5000{rules})" for rules in (f", {rule}", "")]
            yield row(f"{name}, 5000 m{system}", calls[0], "no rules", calls[1], "coast, rules")
    yield row("`minstation_plan`, 2000 m", "minstation_plan(geom, 2000)", "`ST_IsValid`", VALID)
    for budget in (3, 30, 500):
        yield row(
            f"`minstation_mindistance`, {budget}", f"minstation_mindistance(geom, {budget})", "`ST_IsValid`", VALID
        )
    tradeoff = "(SELECT max(range) FROM minstation_tradeoff(geom, 30))"
    yield row("`minstation_tradeoff`, 30", tradeoff, "`ST_IsValid`", VALID)
