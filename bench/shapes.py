"""The calls that planners make, on a dozen large coasts of different shapes."""

import statistics
from collections import defaultdict

from .cheapest import AIRSPEED, WINDS, offer
from .coasts import BRITAIN, EURASIA, gshhg, multipolygon
from .layers import AMONG_OBSTACLES, BOTH_VALID, load_among_neighbours, neighbours
from .patrols import OPTIONS, patrol
from .server import Server
from .tables import VALID, Table, ms

COASTS = {
    "Great Britain": BRITAIN,
    "Ireland": "26",
    "Iceland": "24",
    "Cuba": "22",
    "Honshu": "13",
    "Newfoundland": "21",
    "Sulawesi": "17",
    "Tasmania": "32",
    "Vancouver Island": "50",
    "Sri Lanka": "31",
    "South Island": "18",
    "Spitsbergen": "41",
}
DOCKS = f"minstation_docks(geom, 12000, sites, costs, airspeed => {AIRSPEED}, winds => ARRAY{WINDS})"
# What is measured, the call, and its yardstick.
CALLS = [
    *((f"a patrol, {options or 'plain'}", patrol(options), BOTH_VALID) for options in OPTIONS),
    ("lookouts", f"minstation_lookouts({AMONG_OBSTACLES}, 500)", BOTH_VALID),
    ("docks, 10,000 plots", DOCKS, VALID),
]
# The longitude and latitude of a mainland with islands off it, and one of those.
MAINLANDS = {
    "Helsinki": (25.2, 60.2, "33980"),
    "Stockholm": (18.6, 59.4, "59428"),
    "Bergen": (5.3, 60.4, "178171"),
    "Zadar": (15.3, 44.1, "100714"),
}


def shapes(server: Server) -> Table:
    """Each call on a dozen islands among their neighbours, as a multiple of ST_IsValid of its input"""
    yield ["call", "Great Britain", "median", "worst", "on"]
    ratios: dict[str, dict[str, float]] = defaultdict(dict)
    for coast, island in COASTS.items():
        load_among_neighbours(server, island)
        offer(server, 10_000)
        for name, call, yardstick in CALLS:
            ours, theirs = server.race(call, yardstick)
            ratios[name][coast] = ours / theirs
    for name, own in ratios.items():
        worst = max(own, key=own.__getitem__)
        figures = [own["Great Britain"], statistics.median(own.values()), own[worst]]
        yield [name, *(f"{ratio:.1f}" for ratio in figures), worst]


def mainland_docks(server: Server) -> Table:
    """Docks with a sight and a standoff on a mainland, with its islands as `land`, beside ST_IsValid of those"""
    yield ["coast", "plots", "ms", "its ms", "ratio"]
    for name, (east, north, island) in MAINLANDS.items():
        land = neighbours(server, island)
        server.load([gshhg()[EURASIA]])
        server.store("layer", multipolygon(land))
        server.run(f"""
            UPDATE coast SET geom = ST_LineMerge(ST_Intersection(
              ST_ExteriorRing(ST_ForcePolygonCW(geom)), ST_Expand(ST_Point({east}, {north}, 4326), 0.45)), true);
            ALTER TABLE coast ADD sites geometry[];
            UPDATE coast SET sites = ARRAY(
              SELECT site.geom FROM ST_Dump(coast.geom) line,
                ST_Dump(ST_LineInterpolatePoints(line.geom, least(1, 4000 / ST_Length(line.geom::geography)))) site)""")
        call = "minstation_docks(geom, 22000, sites, sight => 500, standoff => 100, water => 'left', land => layer)"
        ours, theirs = server.race(call, "ST_IsValid(layer)")
        yield [name, *server.row("SELECT cardinality(sites) FROM coast"), ms(ours), ms(theirs), f"{ours / theirs:.0f}"]
