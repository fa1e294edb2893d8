"""minstation_cheapest: its speed, and the same problem as an integer programme."""

import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from .coasts import BRITAIN, SALAMIS, UTM, gshhg, smooth
from .server import Server
from .tables import VALID, Table, megabytes, ms

AIRSPEED, WINDS = 15, [[6, 225], [4, 45]]


def offer(server: Server, count: int) -> None:
    """Gives `coast` this many sites, evenly spaced clockwise, at prices from 1 to 11."""
    server.run(f"""
        ALTER TABLE coast ADD IF NOT EXISTS sites geometry[], ADD IF NOT EXISTS costs float8[];
        UPDATE coast SET (sites, costs) = (
          SELECT array_agg(site.geom ORDER BY path), array_agg(path[1] * 37 % 11 + 1 ORDER BY path)
          FROM ST_Dump(ST_LineInterpolatePoints(ST_ExteriorRing(ST_ForcePolygonCW(geom)), 1 / {count}.5)) site)""")


def call(reach: float) -> str:
    return f"minstation_cheapest(geom, {reach}, sites, costs, airspeed => {AIRSPEED}, winds => ARRAY{WINDS})"


def cheapest(server: Server) -> Table:
    """minstation_cheapest in two winds, beside ST_IsValid. On the smooth shore the range spans 20 sites"""
    yield ["coast", "sites", "range", "stations", "ms", "µs a site", "its ms", "ratio", "peak MB"]

    def row(name: str, count: int, reach: int) -> list[object]:
        offer(server, count)
        ours, theirs = server.race(call(reach), VALID)
        (stations,) = server.row(f"SELECT cardinality(chosen) FROM coast, {call(reach)}")
        speed = [ms(ours), f"{1e6 * ours / count:.1f}", ms(theirs), f"{ours / theirs:.1f}"]
        return [name, count, reach, stations, *speed, megabytes(server.peak_bytes(call(reach)))]

    for system, projection in [("UTM", UTM[BRITAIN]), ("lon/lat", None)]:
        server.load([gshhg()[BRITAIN]], projection=projection)
        yield row(f"Great Britain, {system}", 10_000, 10_000)
    server.load([gshhg()[SALAMIS]])
    yield row("Salamis, lon/lat", 5000, 5000)
    server.load([smooth(5000)], srid=0)
    (perimeter,) = server.row("SELECT ST_Perimeter(geom) FROM coast")
    for count in (10_000, 40_000, 160_000):
        yield row("a smooth shore", count, round(20 * perimeter / count))


def allowed_legs(server: Server, reach: int) -> list[tuple[int, int, int]]:
    """Each leg's two sites, from 0, and its change of lap. Only public functions find them."""
    air = ", ".join(f"minstation_air_distance(track, {AIRSPEED}, {speed}, {origin})" for speed, origin in WINDS)
    return server.run(f"""
        SELECT leg.source - 1, leg.target - 1, leg.laps
        FROM coast, unnest(sites) WITH ORDINALITY a (site, i)
          JOIN unnest(sites) WITH ORDINALITY b (site, j) ON i <> j AND ST_Distance(a.site, b.site) <= {reach},
          LATERAL (SELECT minstation_path(geom, a.site, b.site) AS flight OFFSET 0) clockwise,
          LATERAL (VALUES (i, j, (j < i)::int, (flight).path), (j, i, -(j < i)::int, ST_Reverse((flight).path)))
            leg (source, target, laps, track)
        WHERE greatest((flight).length, {air}) <= {reach}""").fetchall()


def least_cost(legs: list[tuple[int, int, int]], prices: list[float]) -> float:
    """Picks legs so that as many leave each site as land on it, and that gain one lap in all."""
    sources, targets, laps = np.array(legs).T
    columns, ones = np.arange(len(legs)), np.ones(len(legs))
    rows = np.concatenate([sources, targets, np.full(len(legs), len(prices))])
    matrix = coo_array((np.concatenate([-ones, ones, laps]), (rows, np.tile(columns, 3))))
    totals = np.append(np.zeros(len(prices)), 1)
    result = milp(
        np.array(prices)[targets],
        constraints=LinearConstraint(matrix.tocsr(), totals, totals),
        integrality=np.ones(len(legs), dtype=np.int8),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    if result.fun is None:
        raise RuntimeError(f"HiGHS found no plan: {result.message}")
    return float(result.fun)


def highs(server: Server) -> Table:
    """A whole call of minstation_cheapest on Salamis in UTM, beside HiGHS on legs that were found for it"""
    yield ["sites", "range", "legs", "cost", "ms", "HiGHS ms", "ratio"]
    server.load([gshhg()[SALAMIS]], projection=UTM[SALAMIS])
    for count, reach in [(150, 5000), (400, 3000)]:
        offer(server, count)
        cost, prices = server.row(f"SELECT cost, costs FROM coast, {call(reach)}")
        legs = allowed_legs(server, reach)
        start = time.perf_counter()
        their_cost = least_cost(legs, prices)
        theirs, (ours,) = time.perf_counter() - start, server.race(call(reach))
        if round(their_cost) != cost:
            raise RuntimeError(f"HiGHS finds a cost of {their_cost}, and minstation_cheapest {cost}")
        yield [count, reach, len(legs), round(cost), ms(ours), ms(theirs), f"{ours / theirs:.4f}"]
