"""minstation_survey and minstation_choose: their speed, how it grows, and the same choice as an integer programme."""

import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array, eye_array, hstack

from .cheapest import AIRSPEED, WINDS, offer
from .coasts import BRITAIN, GREENLAND, SALAMIS, SKYE, UTM, gshhg, islets, multipolygon, smooth
from .server import Server
from .tables import Table, megabytes, ms

RANGE, SIGHT = 12_000, 500
FLYING = f"airspeed => {AIRSPEED}, winds => ARRAY{WINDS}"
COASTS = [("Great Britain", BRITAIN, 10_000), ("Greenland", GREENLAND, 10_000), ("Skye", SKYE, 1000)]
GROWTH_PLOTS, HIGHS_PLOTS = 1000, 400
ISLETS_A_PLOT = 4
# A budget buys one plot in fifty. As money, it is this much for each, where the mean price is 6.
PLOTS_A_DOCK, MONEY_A_DOCK = 50, 4


def survey_call(reach: float = RANGE, sight: float = SIGHT) -> str:
    return f"minstation_survey(geom, {reach}, {sight}, sites, {FLYING})"


def store_survey(server: Server, call: str) -> int:
    """Gives `coast` a survey, and returns its bytes."""
    server.run(f"ALTER TABLE coast ADD IF NOT EXISTS survey minstation_survey; UPDATE coast SET survey = {call}")
    return int(server.row("SELECT pg_column_size(survey) FROM coast")[0])


def surveys(server: Server) -> Table:
    """A survey at 12 km in two winds, and choices from it, beside minstation_docks with the same sight of 500 m"""
    yield ["coast", "plots", "step", "result", "ms", "its ms", "ratio"]
    yardstick = f"minstation_docks(geom, {RANGE}, sites, {FLYING}, sight => {SIGHT})"
    for name, island, count in COASTS:
        server.load([gshhg()[island]])
        offer(server, count)
        steps = {survey_call(): ["the survey", f"{store_survey(server, survey_call()) / 1e6:.1f} MB"]}
        docks = count // PLOTS_A_DOCK
        for step, call in [
            (f"the best {docks} docks", f"minstation_choose(survey, budget => {docks})"),
            ("the best for a sum", f"minstation_choose(survey, costs, {MONEY_A_DOCK * docks})"),
        ]:
            score, is_proved = server.row(f"SELECT score, (solution).optimal FROM coast, {call}")
            steps[call] = [step, f"{score:.1%}, {'proved' if is_proved else 'not proved'}"]
        theirs, *times = server.race(yardstick, *steps)
        for cells, ours in zip(steps.values(), times, strict=True):
            yield [name, count, *cells, ms(ours), ms(theirs), f"{ours / theirs:.2f}"]


def survey_growth(server: Server) -> Table:
    """A survey of ten times the plots along ten times the coast. The range spans 20 plots, or 8 islets"""
    yield ["coast", "plots", "ms", "times", "peak MB", "times"]

    def islands(copies: int) -> str:
        server.load([gshhg()[SKYE]])
        offer(server, GROWTH_PLOTS)
        server.run(f"""
            UPDATE coast SET
              geom = (SELECT ST_Collect(ST_Translate(geom, 2 * copy, 0)) FROM generate_series(1, {copies}) copy),
              sites = ARRAY(
                SELECT ST_Translate(site, 2 * copy, 0) FROM generate_series(1, {copies}) copy, unnest(sites) site)""")
        return survey_call()

    def one_shore(scale: int) -> str:
        server.load([scale * smooth(5 * GROWTH_PLOTS * scale)], srid=0)
        offer(server, GROWTH_PLOTS * scale)
        (spacing,) = server.row("SELECT ST_Perimeter(geom) / cardinality(sites) FROM coast")
        return survey_call(20 * spacing, spacing)

    def archipelago(scale: int) -> str:
        server.load(islets(1), srid=0)
        server.store("geom", multipolygon(islets(ISLETS_A_PLOT * GROWTH_PLOTS * scale), srid=0))
        server.run(f"""
            ALTER TABLE coast ADD sites geometry[];
            UPDATE coast SET sites = ARRAY(
              SELECT ST_StartPoint(ST_ExteriorRing(islet.geom)) FROM ST_Dump(geom) islet
              WHERE path[1] % {ISLETS_A_PLOT} = 0)""")
        return f"minstation_survey(geom, 4000, 200, sites, sorties => 4, {FLYING})"

    for name, load in [("copies of Skye", islands), ("a smooth shore", one_shore), ("islets", archipelago)]:
        measured: list[tuple[float, int]] = []
        for scale in (1, 10):
            call = load(scale)
            (seconds,), peak = server.race(call), max(1, server.peak_bytes(call))
            measured.append((seconds, peak))
            first_seconds, first_peak = measured[0]
            growth = [ms(seconds), f"{seconds / first_seconds:.1f}", megabytes(peak), f"{peak / first_peak:.1f}"]
            yield [name, GROWTH_PLOTS * scale, *growth]


def pieces(server: Server) -> tuple[NDArray[np.float64], csr_array]:
    """The shore cut wherever a reach ends: each piece's share of it, and the sites that hold each."""
    runs = server.run("""
        SELECT site - 1,
          ST_LineLocatePoint(ring, ST_StartPoint(run.geom)), ST_LineLocatePoint(ring, ST_EndPoint(run.geom))
        FROM coast, ST_ExteriorRing(ST_ForcePolygonCW(coast.geom)) ring, minstation_reaches(survey), ST_Dump(shore) run
        """).fetchall()
    cuts = np.unique([0, 1, *(end for _, *ends in runs for end in ends)])
    middles = (cuts[:-1] + cuts[1:]) / 2
    holds = np.zeros((len(middles), server.row("SELECT cardinality(sites) FROM coast")[0]))
    for site, start, end in runs:
        holds[(middles - start) % 1 < (end - start) % 1, site] = 1
    return np.diff(cuts), csr_array(holds)


def best_score(shares: NDArray[np.float64], holds: csr_array, prices: list[float], budget: float) -> float:
    """Picks sites within the budget, and counts a piece as far as they hold it."""
    # HiGHS stops within an absolute gap of a millionth, so the shares are scaled up.
    scale = 1e6
    no_sites, no_pieces = np.zeros(len(prices)), np.zeros(len(shares))
    result = milp(
        np.concatenate([no_sites, -scale * shares]),
        constraints=[
            LinearConstraint(hstack([holds, -eye_array(len(shares))]).tocsr(), lb=0),
            LinearConstraint(np.concatenate([prices, no_pieces]), ub=budget),
        ],
        integrality=np.repeat(np.array([1, 0], dtype=np.int8), [len(prices), len(shares)]),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    if result.fun is None:
        raise RuntimeError(f"HiGHS found no choice: {result.message}")
    return -float(result.fun) / scale


def choice_highs(server: Server) -> Table:
    """A whole call of minstation_choose on Salamis in UTM, beside HiGHS on the same reaches, cut into pieces for it"""
    yield ["plots", "pieces", "budget", "score", "ms", "HiGHS ms", "ratio"]
    server.load([gshhg()[SALAMIS]], projection=UTM[SALAMIS])
    offer(server, HIGHS_PLOTS)
    store_survey(server, survey_call(8000))
    shares, holds = pieces(server)
    (prices,) = server.row("SELECT costs FROM coast")
    for label, costs, budget in [
        ("5 docks", [1.0] * len(prices), 5),
        ("9 docks", [1.0] * len(prices), 9),
        ("a sum of 8", prices, 8),
        ("a sum of 14", prices, 14),
    ]:
        call = f"minstation_choose(survey, ARRAY{costs}::float8[], {budget})"
        (score,) = server.row(f"SELECT score FROM coast, {call}")
        start = time.perf_counter()
        their_score = best_score(shares, holds, costs, budget)
        theirs, (ours,) = time.perf_counter() - start, server.race(call)
        if abs(their_score - score) > 1e-6:
            raise RuntimeError(f"HiGHS finds a score of {their_score} for {label}, and minstation_choose {score}")
        yield [len(prices), len(shares), label, f"{score:.1%}", ms(ours), ms(theirs), f"{ours / theirs:.3f}"]
