"""Inputs on which a careless method takes quadratic time or worse: rows of equal things, and ties."""

from collections.abc import Callable

from .coasts import islets
from .server import Server
from .tables import Table, ms

SQUARE = "ST_MakeEnvelope(0, 0, 1000, 1000)"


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


def cliffs(server: Server) -> Table:
    """A call, beside the same call on a tenth of the input"""
    yield ["input", "count", "ms", "a tenth, ms", "ratio"]
    server.load(islets(1), srid=0)
    bay = "'POLYGON((0 0, 0 1000, 500 400, 1000 1000, 1000 0, 0 0))'::geometry"
    families: list[tuple[str, int, Callable[[int], str]]] = [
        ("lookouts along equal groynes", 1000, groynes),
        ("lookouts on a grid of tied islets", 10_000, tied_islets),
        ("the least range among rocks", 3000, rocks),
        ("long slanted strips, joined by `gap`", 2000, strips),
        ("budgets of a trade-off, round a square", 10_000, lambda count: tradeoff(SQUARE, count)),
        ("budgets of a trade-off, round a square with a bay", 1000, lambda count: tradeoff(bay, count)),
    ]
    for name, count, call in families:
        large, small = server.race(call(count), call(count // 10))
        yield [name, count, ms(large), ms(small), f"{large / small:.1f}"]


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
