"""Inputs on which a careless method takes quadratic time or worse: rows of equal things, and ties."""

from collections.abc import Callable

from .coasts import islets
from .server import Server
from .tables import Table, ms

SQUARE = "ST_MakeEnvelope(0, 0, 1000, 1000)"
SHIFTED = "ST_MakeEnvelope(900 + i, 400, 1300 + i, 600)"

# What is measured, its size, and the call at any size.
Family = tuple[str, int, Callable[[int], str]]


def collected(shape: str, count: int) -> str:
    """One collection of `shape`, for each i from 1 to `count`."""
    return f"(SELECT ST_Collect({shape}) FROM generate_series(1, {count}) i)"


def groynes(count: int) -> str:
    each = collected("ST_MakeEnvelope(100 * i - 100, -1, 100 * i - 80, 200)", count)
    return f"minstation_lookouts(ST_Collect(ST_MakeEnvelope(0, -100, {100 * count}, 0), {each}), 30)"


def tied_islets(count: int) -> str:
    grid = collected("ST_Expand(ST_Point(500 * (i % 100), 500 * (i / 100)), 100)", count)
    return f"minstation_lookouts(minstation_coast({grid}, gap => 600), 100)"


def rocks(count: int) -> str:
    # Steps of the golden ratio and of the root of two spread the rocks evenly, with no rows among them.
    place = "ST_Point(5000 * (0.618033989 * i % 1) - 2000, 5000 * (0.414213562 * i % 1) - 2000)"
    return f"minstation_mindistance(minstation_coast({SQUARE}, {collected(f'ST_Buffer({place}, 3, 2)', count)}), 3)"


def strips(count: int) -> str:
    strip = "ST_Translate('POLYGON((0 0, 1e6 1e6, 1000020 1e6, 20 0, 0 0))'::geometry, 100 * i, 0)"
    return f"minstation_opt(minstation_coast({collected(strip, count)}, gap => 100), 1e5)"


def tradeoff(coast: str, budgets: int) -> str:
    return f"(SELECT max(range) FROM minstation_tradeoff({coast}, {budgets}))"


def quay(count: int, each: str) -> str:
    """A straight shore with an obstacle every 100 m."""
    return f"minstation_coast(ST_MakeEnvelope(0, -1000, {100 * count}, 0), {collected(each, count)})"


def piers(count: int, length: int = 150) -> str:
    return quay(count, f"ST_MakeEnvelope(100 * i - 60, -10, 100 * i - 40, {length})")


def among(each: str) -> Callable[[int], str]:
    return lambda count: f"minstation_opt(minstation_coast({SQUARE}, {collected(each.format(count), count)}), 2500)"


def discs(count: int) -> str:
    centre = "ST_Point(300 * (0.618033989 * i % 1), 1000 * (0.414213562 * i % 1))"
    return collected(f"ST_Buffer({centre}, 400)", count)


def in_degrees(shape: str) -> str:
    """About the same shape on the ground, at 45° north."""
    return f"ST_SetSRID(ST_Affine({shape}, 1.27e-5, 0, 0, 0.9e-5, 10, 45), 4326)"


def zones_along_a_parallel(count: int) -> str:
    coast = f"minstation_coast({in_degrees(SQUARE)}, {in_degrees(collected(SHIFTED, count))})"
    return f"minstation_opt({coast}, 2500)"


def survey(coast: str) -> str:
    return f"minstation_survey({coast}, 2000, 100, spacing => 500)"


def skerries(count: int) -> str:
    """A straight shore, with five rows of islets off it."""
    islet = "ST_Expand(ST_Point(60 * i, 200 * (1 + i % 5)), 30)"
    return survey(f"ST_Collect(ST_MakeEnvelope(0, -1000, {60 * count}, 0), {collected(islet, count)})")


def round_airspace(count: int) -> str:
    airspace = f"ST_Buffer(ST_Point(500, 500), 800, {count // 4})"
    return f"minstation_opt(minstation_coast({SQUARE}, airspace => {airspace}), 2500)"


def holed_zone(count: int) -> str:
    hole = "ST_ExteriorRing(ST_Expand(ST_Point(0.001 * i, 0.5), 0.0002))"
    shell = "ST_ExteriorRing(ST_MakeEnvelope(0, 0, 20, 1))"
    area = f"ST_MakePolygon({shell}, ARRAY(SELECT {hole} FROM generate_series(1, {count}) i))"
    properties = """'{"identifier": "A", "type": "PROHIBITED"}'::json"""
    zone = f"json_build_object('type', 'Feature', 'properties', {properties}, 'geometry', ST_AsGeoJSON({area})::json)"
    return f"(SELECT count(*) FROM minstation_zones({zone}::text))"


def against_a_tenth(server: Server, families: list[Family]) -> Table:
    yield ["input", "count", "ms", "a tenth, ms", "ratio"]
    server.load(islets(1), srid=0)
    for name, count, call in families:
        large, small = server.race(call(count), call(count // 10))
        yield [name, count, ms(large), ms(small), f"{large / small:.1f}"]


def cliffs(server: Server) -> Table:
    """A call, beside the same call on a tenth of the input"""
    bay = "'POLYGON((0 0, 0 1000, 500 400, 1000 1000, 1000 0, 0 0))'::geometry"
    disc = "ST_Buffer(ST_Point(0, 0), 5000)"
    families: list[Family] = [
        ("lookouts along equal groynes", 1000, groynes),
        ("lookouts on a grid of tied islets", 10_000, tied_islets),
        ("the least range among rocks", 3000, rocks),
        ("long slanted strips, joined by `gap`", 2000, strips),
        ("a patrol past equal piers", 2000, lambda count: f"minstation_patrol({piers(count)}, 2000)"),
        ("lookouts past them", 2000, lambda count: f"minstation_lookouts({piers(count)}, 100)"),
        ("the least range past them", 2000, lambda count: f"minstation_mindistance({piers(count)}, 5)"),
        ("vertices of a round airspace", 100_000, round_airspace),
        ("copies of one island", 10_000, lambda count: f"minstation_opt({collected(disc, count)}, 2000)"),
        ("an island given as overlapping discs", 500, lambda count: f"minstation_opt({discs(count)}, 2000)"),
        ("the same in degrees", 500, lambda count: f"minstation_opt({in_degrees(discs(count))}, 2000)"),
        ("zones whose edges overlap along one line", 200, among(SHIFTED)),
        ("a survey past equal piers", 1000, lambda count: survey(piers(count))),
        ("a survey among rows of islets", 1000, skerries),
        ("holes in a published zone", 10_000, holed_zone),
        ("budgets of a trade-off, round a square", 10_000, lambda count: tradeoff(SQUARE, count)),
        ("round a square with a bay", 10_000, lambda count: tradeoff(bay, count)),
    ]
    return against_a_tenth(server, families)


def cliffs_left(server: Server) -> Table:
    """The same, for inputs whose time still grows faster than they do"""

    def spikes(count: int) -> str:
        tip = f"ST_Rotate(ST_Point(5000 + 500 * (i % 2), 0), 2 * pi() * (i % {count}) / {count})"
        ring = f"(SELECT ST_MakeLine({tip} ORDER BY i) FROM generate_series(0, {count}) i)"
        return f"minstation_patrol({ring}, 2000, standoff => 60)"

    def reef(count: int) -> str:
        sites = f"ARRAY(SELECT ST_Point(50 * i, -1000 * (i % 2)) FROM generate_series(1, {2 * count}) i)"
        return f"minstation_cheapest({quay(count, 'ST_Buffer(ST_Point(100 * i - 50, 60), 20, 2)')}, 3000, {sites})"

    turned = "ST_Rotate(ST_Expand(ST_Point(1300, 500), 300), 1.5 * i / {}, 1300, 500)"
    families: list[Family] = [
        ("zones whose edges overlap along one parallel", 200, zones_along_a_parallel),
        ("square zones, turned about one centre", 500, among(turned)),
        ("spikes of shore, far closer together than the standoff", 10_000, spikes),
        ("rocks and sites along one straight edge", 800, reef),
        ("the least range past piers of 5 km", 1000, lambda count: f"minstation_mindistance({piers(count, 5000)}, 5)"),
    ]
    return against_a_tenth(server, families)


def ties(server: Server) -> Table:
    """minstation_mindistance where ranges tie, beside a call where they do not"""
    yield ["the least range", "ms", "against", "its ms", "ratio"]
    server.load(islets(1), srid=0)
    at_corner = f"minstation_coast({SQUARE}, ST_MakeEnvelope(900, 0, 1300, 200))"
    mid_edge = f"minstation_coast({SQUARE}, ST_MakeEnvelope(900, 400, 1300, 600))"
    triangle = "minstation_coast('POLYGON((3 3, 3 6, 5 3, 3 3))'::geometry, 'POLYGON((1 6, 4 8, 4 6, 1 6))')"

    def row(name: str, arguments: str, against: str, yardstick: str) -> list[object]:
        ours, theirs = server.race(f"minstation_mindistance({arguments})", yardstick)
        return [name, ms(ours), against, ms(theirs), f"{ours / theirs:.2f}"]

    yield row("where it is the way round a zone", f"{at_corner}, 6", "the trade-off", tradeoff(at_corner, 7))
    yield row("for 2 stations round a triangle", f"{triangle}, 2", "3", f"minstation_mindistance({triangle}, 3)")
    yield row("to an ε of 10⁻⁶", f"{mid_edge}, 5, 1e-6", "the default", f"minstation_mindistance({mid_edge}, 5)")
