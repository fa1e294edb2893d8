"""Prints the benchmark's tables as Markdown. Arguments pick tables by name."""

import os
import sys
from collections.abc import Callable

from .cheapest import cheapest, highs
from .coasts import BRITAIN, EURASIA, GREENLAND, SALAMIS, UTM, densified, gshhg, smooth
from .server import Server
from .tables import VALID, Table, ms

PAPER_RANGES = [1000, 1200, 1250, 1300, 1400, 1500, 1700, 1750, 1800, 1900, 2000, 2100, 2400, 2500, 3000, 3200]


def vertices(server: Server) -> int:
    return int(server.row("SELECT sum(ST_NPoints(geom)) FROM coast")[0])


def plan_row(server: Server, name: str, reach: int, yardstick: str = VALID) -> list[object]:
    call = f"minstation_opt(geom, {reach})"
    ours, theirs = server.race(call, yardstick)
    stations, unproved = server.row(
        f"SELECT sum(station_count), count(*) FILTER (WHERE NOT optimal) FROM coast, minstation_plan(geom, {reach})"
    )
    peaks = [f"{server.peak_bytes(expression) / 1e6:.0f}" for expression in (call, yardstick)]
    return [name, vertices(server), reach, stations, unproved, ms(ours), ms(theirs), f"{ours / theirs:.1f}", *peaks]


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


def scaling(server: Server) -> Table:
    """minstation_opt at 2000 m in longitude/latitude, per vertex"""
    yield ["coast", "vertices", "ns a vertex", "bytes a vertex"]
    shores = gshhg()
    small = min(shores, key=lambda name: abs(len(shores[name]) - 20_000))
    rings = {f"GSHHG {small}": shores[small], "Greenland": shores[GREENLAND], "Eurasia": shores[EURASIA]}
    for name, ring in (rings | {"Eurasia, densified with noise": densified(shores[EURASIA], 9)}).items():
        server.load([ring])
        call = "minstation_opt(geom, 2000)"
        count = vertices(server)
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
    yield row("`minstation_mindistance`, 500", "minstation_mindistance(geom, 500)", "`ST_IsValid`", VALID)
    each = "(SELECT count(minstation_mindistance(geom, k)) FROM generate_series(1, 30) k)"
    yield row("`minstation_tradeoff`, 30", "(SELECT count(*) FROM minstation_tradeoff(geom, 30))", "30 calls", each)


def paper(server: Server) -> Table:
    """The paper's experiment on Salamis in UTM: AppSol refined from the westmost vertex"""
    yield ["range", "AppSol", "certified", "last ε", "ms", "exact, same start", "exact, any start", "even spacing"]
    server.load([gshhg()[SALAMIS]], projection=UTM[SALAMIS])
    server.run("ALTER TABLE coast ADD start geometry")
    server.run("UPDATE coast SET start = (SELECT p.geom FROM ST_DumpPoints(geom) p ORDER BY ST_X(p.geom) LIMIT 1)")
    total = 0.0
    for reach in PAPER_RANGES:
        call = f"minstation_approx(geom, {reach}, start => start)"
        seconds = server.seconds(f"SELECT count({call}) FROM coast")
        total += seconds
        count, certified, epsilon, *others = server.row(f"""
            SELECT station_count, optimal, epsilon, ST_NumGeometries(minstation_opt(geom, {reach}, required => start)),
              ST_NumGeometries(minstation_opt(geom, {reach})), ceil(ST_Perimeter(geom) / {reach})::int
            FROM coast, {call}""")
        yield [reach, count, "yes" if certified else "no", f"{epsilon:.2f}", ms(seconds), *others]
    yield ["all", "", "", "", ms(total), "", "", ""]


def refresh(server: Server) -> Table:
    """minstation_refresh on all islands at 2000 m, with the default of two parallel workers"""
    yield ["call", "computed, unchanged, removed, failed", "ms", "share of the first"]
    server.load(gshhg().values())
    server.run("SET max_parallel_workers_per_gather = 2")
    times = []
    for name in ("first", "nothing changed"):
        times.append(server.seconds("CREATE TABLE counts AS SELECT * FROM minstation_refresh('coast', 'plans', 2000)"))
        yield [name, ", ".join(map(str, server.row("TABLE counts"))), ms(times[-1]), f"{times[-1] / times[0]:.2f}"]
        server.run("DROP TABLE counts")
    server.run("DROP TABLE plans; RESET max_parallel_workers_per_gather")


def main() -> None:
    tables: dict[str, Callable[[Server], Table]] = {
        table.__name__: table for table in (plans, scaling, solvers, cheapest, highs, paper, refresh)
    }
    if "MINSTATION_STAGE" not in os.environ or not set(sys.argv[1:]) <= set(tables):
        sys.exit(f"usage: make bench [ONLY='{' '.join(tables)}']")
    server = Server()
    server.run("CREATE EXTENSION minstation CASCADE")
    for name in sys.argv[1:] or tables:
        print(f"\n{tables[name].__doc__}:\n")
        for index, cells in enumerate(tables[name](server)):
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)
            if index == 0:
                print("|---" * len(cells) + "|")


main()
