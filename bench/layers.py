"""Coasts with layers: obstacles, airspace, via points and gaps."""

import numpy as np

from .coasts import (
    BRITAIN,
    EURASIA,
    GREENLAND,
    SALAMIS,
    SHETLAND,
    SKYE,
    UTM,
    Ring,
    boxes,
    densified,
    ewkb,
    gshhg,
    islets,
    multipolygon,
)
from .server import Server
from .tables import VALID, Table, megabytes, ms

BOTH_VALID = "ST_IsValid(geom) = ST_IsValid(layer)"
AMONG_OBSTACLES = "minstation_coast(geom, obstacles => layer)"


def neighbours(server: Server, island: str) -> list[Ring]:
    """All other land within half a degree of an island's box, cut to that box."""
    names, ring = list(gshhg()), gshhg()[island]
    low, high = ring.min(axis=0) - 0.5, ring.max(axis=0) + 0.5
    near = np.flatnonzero((boxes()[:, :2] < high).all(axis=1) & (boxes()[:, 2:] > low).all(axis=1))
    server.load(gshhg()[names[index]] for index in near if names[index] != island)
    lines = server.run(f"""
        SELECT ST_AsBinary(ST_ExteriorRing(part.geom), 'NDR')
        FROM coast, ST_Dump(ST_ClipByBox2D(geom, ST_MakeEnvelope({low[0]}, {low[1]}, {high[0]}, {high[1]}))) part
        WHERE ST_Area(part.geom) > 0 ORDER BY id, path""")
    return [np.frombuffer(line, "<f8", offset=9).reshape(-1, 2) for (line,) in lines]


def load_among_neighbours(server: Server, island: str) -> None:
    """Makes `coast` hold an island, with its neighbours as the layer."""
    land = neighbours(server, island)
    server.load([gshhg()[island]])
    server.store("layer", multipolygon(land))


def stations(server: Server, coast: str, reach: int) -> str:
    count, is_proved = server.row(f"SELECT station_count, optimal FROM coast, minstation_plan({coast}, {reach})")
    return str(count) if is_proved else f"{count}, unproved"


def obstacles(server: Server) -> Table:
    """minstation_opt with a layer, beside ST_IsValid of the island and the layer"""
    yield ["coast", "vertices", "of the layer", "range", "stations alone", "with the layer", "ms", "its ms", "ratio"]

    def row(name: str, coast: str, reach: int) -> list[object]:
        ours, theirs = server.race(f"minstation_opt({coast}, {reach})", BOTH_VALID)
        counts = [stations(server, "geom", reach), stations(server, coast, reach)]
        sizes = [server.vertices(), server.vertices("layer")]
        return [name, *sizes, reach, *counts, ms(ours), ms(theirs), f"{ours / theirs:.2f}"]

    for name, island, reaches in [
        ("Salamis", SALAMIS, [2000]),
        ("Shetland's Mainland", SHETLAND, [5000]),
        ("Great Britain", BRITAIN, [2000, 50000]),
        ("Greenland", GREENLAND, [2000]),
    ]:
        load_among_neighbours(server, island)
        for reach in reaches:
            yield row(f"{name} among its neighbours", AMONG_OBSTACLES, reach)
    server.load([gshhg()[SALAMIS]])
    server.store("layer", ewkb(gshhg()[EURASIA], 4326))
    yield row("Salamis beside Eurasia", AMONG_OBSTACLES, 2000)
    server.load([gshhg()[SKYE]], projection=UTM[SKYE])
    server.run("ALTER TABLE coast ADD layer geometry; UPDATE coast SET layer = ST_Buffer(geom, 500)")
    yield row("Skye within 500 m of land, UTM", "minstation_coast(geom, airspace => layer)", 5000)


def budgets(server: Server) -> Table:
    """minstation_mindistance on Great Britain among its neighbours, beside ST_IsValid of both"""
    yield ["stations", "required", "range", "optimal", "ms", "its ms", "ratio"]
    load_among_neighbours(server, BRITAIN)
    for budget, required in [(500, 0), (30, 0), (3, 0), (3, 1)]:
        docks = "ST_StartPoint(ST_ExteriorRing(geom))" if required else "NULL"
        call = f"minstation_mindistance({AMONG_OBSTACLES}, {budget}, required => {docks})"
        reach, is_proved = server.row(f"SELECT range, optimal FROM coast, {call}")
        ours, theirs = server.race(call, BOTH_VALID)
        yield [budget, required, round(reach), "yes" if is_proved else "no", ms(ours), ms(theirs), round(ours / theirs)]


def growth(server: Server) -> Table:
    """minstation_opt at 2000 m on Great Britain among its neighbours, per vertex of both"""
    yield ["coast", "vertices", "ms", "ns a vertex", "peak MB", "bytes a vertex"]
    rings, call = [gshhg()[BRITAIN], *neighbours(server, BRITAIN)], f"minstation_opt({AMONG_OBSTACLES}, 2000)"

    def row(name: str, copies: list[list[Ring]]) -> list[object]:
        server.load([copies[0][0]])
        server.store("geom", multipolygon([island for island, *_ in copies]))
        server.store("layer", multipolygon([ring for _, *land in copies for ring in land]))
        count, (seconds,), peak = (
            server.vertices() + server.vertices("layer"),
            server.race(call),
            server.peak_bytes(call),
        )
        return [name, count, ms(seconds), round(1e9 * seconds / count), megabytes(peak), round(peak / count)]

    yield row("as it is", [rings])
    for parts in (5, 10):
        yield row(f"each edge cut in {parts}, with noise", [[densified(ring, parts) for ring in rings]])
    yield row("10 copies, side by side", [[ring + [15 * copy, 0] for ring in rings] for copy in range(10)])


def lookouts(server: Server) -> Table:
    """minstation_lookouts at a sight of 500 m, and a plan through them at 5000 m, beside ST_IsValid"""
    yield ["coast", "lookouts", "ms", "ratio", "stations without", "through them", "ms", "ratio"]

    def row(name: str, layers: str = "", yardstick: str = VALID) -> list[object]:
        bare, through = f"minstation_coast(geom{layers})", f"minstation_coast(geom{layers}, via => lookouts)"
        pick = f"minstation_lookouts({bare}, 500)"
        server.run(f"ALTER TABLE coast ADD lookouts geometry; UPDATE coast SET lookouts = {pick}")
        *ours, theirs = server.race(pick, f"minstation_opt({through}, 5000)", yardstick)
        picking, planning = ([ms(seconds), f"{seconds / theirs:.2f}"] for seconds in ours)
        counts = [stations(server, bare, 5000), stations(server, through, 5000)]
        return [name, server.vertices("lookouts"), *picking, *counts, *planning]

    for name, island in [("Salamis", SALAMIS), ("Skye", SKYE), ("Great Britain", BRITAIN)]:
        server.load([gshhg()[island]])
        yield row(name)
    load_among_neighbours(server, BRITAIN)
    yield row("Great Britain among its neighbours", ", obstacles => layer", BOTH_VALID)


def gap(server: Server) -> Table:
    """minstation_opt at 2000 m on islets that a gap of 600 m joins, beside ST_IsValid"""
    yield ["islets", "stations", "ms", "µs an islet", "its ms", "ratio"]
    coast = "minstation_coast(geom, gap => 600)"
    for count in (2500, 10_000, 40_000):
        server.load(islets(1), srid=0)
        server.store("geom", multipolygon(islets(count), srid=0))
        ours, theirs = server.race(f"minstation_opt({coast}, 2000)", VALID)
        speed = [ms(ours), f"{1e6 * ours / count:.1f}", ms(theirs), f"{ours / theirs:.2f}"]
        yield [count, stations(server, coast, 2000), *speed]


def costly_zones(server: Server) -> Table:
    """minstation_opt at 2500 m on a square of 1 km, beside zones that are drawn in a costly way"""
    yield ["zones", "n", "ms", "ms at n / 10", "ratio"]
    scattered = "ST_Point(1500 + i * 0.754877 % 1 * 300, i * 0.569840 % 1 * 1000)"

    def discs(centre: str, radius: str = "400") -> str:
        return f"(SELECT ST_Collect(ST_Buffer({centre}, {radius})) FROM generate_series(1, {{n}}) i)"

    def in_degrees(geom: str) -> str:
        return f"ST_SetSRID(ST_Scale({geom}, 9e-6, 9e-6), 4326)"

    square, wall = "ST_MakeEnvelope(0, 0, 1000, 1000)", "ST_MakeEnvelope(900, 400, 1300, 600)"
    for name, island, zones, size in [
        ("a wall of n vertices", square, f"ST_Segmentize(ST_Rotate({wall}, 0.1), 1200.0 / {{n}})", 10_000),
        ("a round zone of n vertices", square, "ST_Buffer(ST_Point(1300, 500), 400, {n} / 4)", 10_000),
        ("n zones that overlap", square, discs(scattered), 1000),
        ("the same in degrees", in_degrees(square), in_degrees(discs(scattered)), 1000),
        ("n zones in a row", square, discs("ST_Point(1300 + 300.0 * i / {n}, 500 + 100.0 * i / {n})"), 1000),
        ("n zones inside each other", square, discs("ST_Point(1300, 500)", "200 + 200.0 * i / {n}"), 1000),
        ("one zone n times", square, discs("ST_Point(1300, 500)"), 1000),
    ]:
        server.run(f"""
            DROP TABLE IF EXISTS coast;
            CREATE TABLE coast AS
            SELECT {island} AS geom, {zones.format(n=size)} AS many, {zones.format(n=size // 10)} AS few""")
        many, few = server.race(
            *(f"minstation_opt(minstation_coast(geom, {layer}), 2500)" for layer in ("many", "few"))
        )
        yield [name, size, ms(many), ms(few), round(many / few)]
