"""minstation_patrol and minstation_docks: their speed, and how it grows."""

from .cheapest import AIRSPEED, WINDS, offer
from .coasts import BRITAIN, Ring, densified, gshhg, multipolygon, smooth
from .layers import AMONG_OBSTACLES, BOTH_VALID, neighbours
from .server import Server
from .tables import VALID, Table, megabytes, ms

OPTIONS = ["", "sight => 500", "sight => 500, standoff => 100, margin => 50"]


def patrol(options: str) -> str:
    return f"minstation_patrol({', '.join(filter(None, [AMONG_OBSTACLES, '10000', options]))})"


def load_copies(server: Server, copies: list[list[Ring]]) -> None:
    """Each copy is an island, and then its obstacles."""
    server.load([copies[0][0]])
    server.store("geom", multipolygon([island for island, *_ in copies]))
    server.store("layer", multipolygon([ring for _, *land in copies for ring in land]))


def patrols(server: Server) -> Table:
    """minstation_patrol at 10 km on Great Britain among its neighbours, beside ST_IsValid of both"""
    yield ["options", "stations", "optimal", "watched", "ms", "its ms", "ratio"]
    load_copies(server, [[gshhg()[BRITAIN], *neighbours(server, BRITAIN)]])
    for options in OPTIONS:
        count, is_proved, watched = server.row(
            f"SELECT (solution).station_count, (solution).optimal, watched FROM coast, {patrol(options)}"
        )
        ours, theirs = server.race(patrol(options), BOTH_VALID)
        speed = [ms(ours), ms(theirs), f"{ours / theirs:.1f}"]
        yield [options or "none", count, "yes" if is_proved else "no", f"{watched:.1%}", *speed]


def patrol_growth(server: Server) -> Table:
    """Those patrols on ten times the vertices, as multiples of their time and peak memory on Great Britain"""
    yield ["coast", "options", "vertices", "ms", "times", "peak MB", "times"]
    rings = [gshhg()[BRITAIN], *neighbours(server, BRITAIN)]
    first: dict[str, tuple[float, int]] = {}
    for name, copies in [
        ("as it is", [rings]),
        ("each edge cut in 10, with noise", [[densified(ring, 10) for ring in rings]]),
        ("10 copies, side by side", [[ring + [15 * copy, 0] for ring in rings] for copy in range(10)]),
    ]:
        load_copies(server, copies)
        count = server.vertices() + server.vertices("layer")
        for options in OPTIONS:
            (seconds,), peak = server.race(patrol(options)), server.peak_bytes(patrol(options))
            first_seconds, first_peak = first.setdefault(options, (seconds, peak))
            growth = [ms(seconds), f"{seconds / first_seconds:.1f}", megabytes(peak), f"{peak / first_peak:.1f}"]
            yield [name, options or "none", count, *growth]


def docks(server: Server) -> Table:
    """minstation_docks in two winds, beside ST_IsValid. On the smooth shore the range spans 20 or 200 plots"""
    yield ["coast", "plots", "range", "docks", "ms", "µs a plot", "its ms", "ratio", "peak MB"]

    def row(name: str, count: int, reach: int) -> list[object]:
        offer(server, count)
        call = f"minstation_docks(geom, {reach}, sites, costs, airspeed => {AIRSPEED}, winds => ARRAY{WINDS})"
        ours, theirs = server.race(call, VALID)
        (chosen,) = server.row(f"SELECT cardinality(chosen) FROM coast, {call}")
        speed = [ms(ours), f"{1e6 * ours / count:.1f}", ms(theirs), f"{ours / theirs:.1f}"]
        return [name, count, reach, chosen, *speed, megabytes(server.peak_bytes(call))]

    server.load([gshhg()[BRITAIN]])
    yield row("Great Britain", 10_000, 12_000)
    server.load([smooth(5000)], srid=0)
    (perimeter,) = server.row("SELECT ST_Perimeter(geom) FROM coast")
    # Ten times the pairs in reach: first by more plots, and then by a longer range.
    for count, spanned in [(10_000, 20), (100_000, 20), (10_000, 200)]:
        yield row("a smooth shore", count, round(spanned * perimeter / count))
