"""The command picks the best docks for a budget, and says which plots it left out and why."""

import csv
import itertools
import json

import pytest
from conftest import ROOT
from runs import ISLAND, Runs, box, collection, feature, point, polygon
from test_command import SAMPLES, assert_same, samples  # noqa: F401
from test_terrain import cliff, raster, zones

# A straight shore along the equator, with the water to the north.
DEGREE = 111319.49
LENGTH = 12000
# A dock flies half its range each way, and sees a little farther.
REACH = 3200


def at(east, north=0):
    return [30 + east / DEGREE, north / 110574.3]


def area(west, east, **columns):
    return feature(polygon(box(*at(west, -300), *at(east, 300))), **columns)


class Tender(Runs):
    def __init__(self, folder):
        super().__init__(folder)
        shore = {"type": "LineString", "coordinates": [at(0), at(LENGTH)]}
        self.shore = self.file("shore.geojson", collection(feature(shore)))
        self.line = [self.shore, "--water", "left", "--range", "3km"]

    def layer(self, option, *features):
        return [f"--{option}", self.file(f"{option}.geojson", collection(*features))]

    def plots(self, **plots):
        """Each has its metres along the shore, and its price."""
        points = (feature(point(*at(east)), name=name, price=price) for name, (east, price) in plots.items())
        return self.layer("plots", *points)

    def choice(self, *words):
        return self.summary(*self.line, "--sight", 100, *words)

    def text(self, *words):
        done = self.run(*self.line, *words)
        assert done.returncode == 0, done.stderr
        return done.stdout


@pytest.fixture
def runs(tmp_path):
    return Tender(tmp_path)


@pytest.fixture
def priced(runs):
    """The two at the ends lose 600 m and 1100 m of their reach past the shore's end."""
    return [*runs.plots(west=(1000, 20), middle=(6000, 70), east=(11500, 30)), "--cost-column", "price"]


def names(summary):
    return [dock["name"] for dock in summary["docks"]]


def unused(summary):
    return {plot["name"]: plot["limited_by"] for plot in summary["unused"]}


def reasons(summary):
    return {spot["reason"] for spot in summary["blind_spots"]}


def share(metres):
    return pytest.approx(metres / LENGTH, abs=0.003)


@pytest.mark.parametrize(
    ("words", "chosen", "cost", "metres"),
    [
        ("--budget 70", ["west", "east"], 50, 4700),
        ("--budget 19", [], 0, 0),
        ("--docks 1", ["middle"], 70, 3200),
        ("--target 45%", ["west", "middle"], 90, 5800),
        ("--max-sorties 2", ["west", "middle", "east"], 120, 7900),
    ],
)
def test_each_goal_gets_its_best_docks(runs, priced, words, chosen, cost, metres):
    summary = runs.choice(*priced, *words.split())
    assert (names(summary), summary["cost"], summary["optimal"]) == (chosen, cost, True)
    assert summary["score"] == summary["bound"] == share(metres)
    assert sum(dock["alone"] for dock in summary["docks"]) == pytest.approx(summary["score"])
    assert sum(dock["cost"] for dock in summary["docks"]) == cost
    assert ("budget" in reasons(summary)) == (len(chosen) < 3)
    assert runs.rows("SELECT count(*) FROM stations") == [(len(chosen),)]


def test_the_curve_runs_from_one_dock_to_all(runs, priced):
    curve = [tuple(point.values()) for point in runs.choice(*priced, "--budget", 70)["curve"]]
    assert (curve[0], curve[-1]) == ((20, 1, share(2600)), (120, 3, share(7900)))
    assert all(a[0] < b[0] and a[2] < b[2] for a, b in itertools.pairwise(curve))
    counted = runs.choice(*priced, "--docks", 1)["curve"]
    assert [(point["docks"], point["cost"]) for point in counted] == [(1, 70), (2, 90), (3, 120)]


def test_the_summary_says_what_is_proved_and_what_more_would_buy(runs, priced):
    text = runs.text("--sight", 100, *priced, "--budget", 70)
    assert "2 docks at a cost of 50, proved the best choice among these reaches" in text
    rows = [row.split() for row in text.partition("What other budgets buy")[2].split("\n\n")[0].splitlines()[2:]]
    assert [row[:2] for row in rows if "plan" in row] == [["2", "50"]] and rows[-1][:2] == ["3", "120"]
    assert "none; the first dock would cost 20" in runs.text("--sight", 100, *priced, "--budget", 19)
    assert "not weighed" in runs.text("--sight", 100, *priced, "--docks", 1)


def test_a_target_that_is_missed_is_told(runs, priced):
    summary = runs.choice(*priced, "--target", "99%")
    assert len(summary["docks"]) == 3 and "no choice meets the --target" in summary["notes"]


def test_priorities_turn_the_choice(runs, priced):
    one = [*priced, "--docks", 1, "--weight-column", "weight"]
    harbour = runs.layer("priorities", area(11000, 11500, weight=10))
    summary = runs.choice(*one, *harbour)
    assert (names(summary), summary["score"]) == (["east"], pytest.approx(7100 / 17000, abs=0.003))
    incidents = [feature(point(*at(east, north)), weight=3) for east, north in [(500, 50), (9000, 0), (6000, 900)]]
    summary = runs.choice(*one, *runs.layer("priorities", *incidents), "--shore-weight", 0)
    assert (names(summary), summary["score"]) == (["west"], 0.5)
    assert "in --priorities lies farther from the shore than --sight" in summary["notes"]


def test_shore_of_no_worth_buys_no_dock(runs, priced):
    text = runs.text("--sight", 100, *priced, *runs.layer("priorities", area(3000, 4000)), "--shore-weight", 0)
    assert "none, since no site can watch shore that counts" in text


def test_built_docks_are_free_and_not_counted(runs, priced):
    built = runs.layer("required", feature(point(*at(6100)), name="quay"), feature(point(*at(0, -900)), name="hill"))
    summary = runs.choice(*priced, *built, "--docks", 1, *runs.layer("forbidden", area(5000, 7000)))
    assert [(dock["name"], dock["cost"]) for dock in summary["docks"]] == [("west", 20), ("quay", 0)]
    assert unused(summary) == {"middle": ["forbidden"], "hill": ["snap"]}
    assert "built, but can fly nothing: 'hill'" in summary["notes"]
    assert runs.rows("SELECT name FROM stations ORDER BY fid") == [("west",), ("quay",)]


def test_without_plots_the_sites_line_the_shore_but_for_forbidden_ground(runs):
    assert runs.choice("--spacing", 200)["stations"] == 4
    built = runs.layer("required", feature(point(*at(1600)), name="quay"))
    summary = runs.choice("--spacing", 200, *built, *runs.layer("forbidden", area(-100, 8000)))
    assert (len(summary["docks"]), names(summary)[0], summary["cost"], summary["unused"]) == (3, "quay", 2, [])
    # The first free site is at 8100 m, and no money buys the shore before its reach.
    assert summary["score"] == pytest.approx(1 - (6500 - REACH) / LENGTH, abs=0.015) and reasons(summary) == {"range"}


@pytest.mark.parametrize(
    ("words", "metres", "reason"),
    [
        ("--radio 1km", 2200, "radio"),
        ("--respond-within 1min --speed 10", 1200, "response"),
        ("--max-sorties 1", 1700, "range"),
        # There and back, a wind of half the airspeed along the shore leaves three quarters of the range.
        ("--docks 1 --speed 10 --wind 5", 2450, "range"),
        ("--docks 1 --speed 10 --wind 5@0", 2800, "range"),
    ],
)
def test_each_limit_shortens_the_reach(runs, words, metres, reason):
    summary = runs.choice(*runs.plots(middle=(6000, 1)), *words.split())
    assert summary["score"] == share(metres) and reason in reasons(summary)
    assert f"blind: {reason}" in (runs.out / "map.svg").read_text()


def test_a_wind_from_any_side_holds_for_the_cheapest_docks_too(runs):
    plots = runs.plots(**{f"at {east}": (east, 1) for east in range(100, LENGTH, 100)})
    count = {wind: runs.summary(*runs.line, *plots, "--speed", 10, "--wind", wind)["stations"] for wind in ("5@0", 5)}
    assert count == {"5@0": 5, 5: 6}


@pytest.mark.parametrize("question", [[], ["--docks", 9]])
def test_plots_that_are_left_out_are_named_with_the_cause(runs, question):
    rows = [("good", 1000, -20), ("far", 3000, -700), ("", 4000, -500), ("under", 6000, 0), ("dune", 9000, 0)]
    table = "lot,lon,lat\n" + "".join("{},{},{}\n".format(name, *at(east, north)) for name, east, north in rows)
    words = [
        *["--sight", 100, "--plots", runs.file("plots.csv", table), "--name-column", "lot", *question],
        *runs.layer("zones", area(5900, 6100, name="Harbour")),
        *runs.layer("forbidden", area(8900, 9100)),
    ]
    summary = runs.summary(*runs.line, *words)
    row = f"{runs.folder}/plots.csv, line 4"
    assert unused(summary) == {"far": ["snap"], row: ["snap"], "under": ["obstacle"], "dune": ["forbidden"]}
    assert names(summary) == ["good"] and "left out 2 of 5 plots" in summary["notes"]
    assert [zone["name"] for zone in summary["zones"]] == ["Harbour"]
    text = runs.text(*words)
    for said in "4 of 5 plots", "2  beyond --snap: 'far'", "zone: 'under' (Harbour)", "--forbidden ground: 'dune'":
        assert said in text


def test_the_cheapest_docks_take_built_docks_and_forbidden_ground(runs):
    plots = [*runs.plots(dear=(1500, 9), cheap=(1400, 1), next=(4400, 5)), "--cost-column", "price"]
    built = runs.layer("required", feature(point(*at(4450)), name="quay"))
    summary = runs.summary(*runs.line, *plots, *built, *runs.layer("forbidden", area(1350, 1450)))
    assert (sorted(names(summary)), summary["cost"], summary["score"]) == (["dear", "quay"], 9, None)


def test_a_price_that_is_not_used_is_pointed_to(runs):
    for column, value, is_price in ("Price (EUR)", "1200", True), ("coast", 1200, False), ("cost", "unknown", False):
        plots = runs.layer("plots", feature(point(*at(1000)), **{column: value}))
        assert (f"--cost-column '{column}'" in runs.text(*plots)) == is_price
        assert (f"--cost-column '{column}'" in runs.choice(*plots, "--docks", 1)["notes"]) == is_price


def test_a_patrol_has_no_docks(runs):
    summary = runs.patrol()
    assert [summary[key] for key in ("cost", "score", "bound", "docks", "unused", "curve")] == [None] * 3 + [[]] * 3


def test_a_choice_is_sqls(runs, samples):  # noqa: F811
    plots = list(csv.DictReader((ROOT / "data/plots.csv").read_text().splitlines()))
    words = "--sight 500 --plots data/plots.csv --cost-column price --budget 6000 --radio 3km --speed 15 --wind 6"
    summary = runs.summary(*SAMPLES, *words.split())
    samples.run(
        """CREATE TABLE answer AS SELECT choice.* FROM sample, minstation_choose(
          minstation_survey(coast, 10000, 500, %s::text[]::geometry[], radio => 3000, airspeed => 15,
            winds => '{{6,NULL}}', land => land), %s::float8[], 6000) choice""",
        ["SRID=4326;POINT({longitude} {latitude})".format(**plot) for plot in plots],
        [plot["price"] for plot in plots],
    )
    assert_same(runs, summary, samples)
    score, chosen, alone = samples.row("SELECT score, chosen, alone FROM answer")
    assert (summary["score"], names(summary)) == (score, [plots[index - 1]["name"] for index in chosen])
    assert [dock["alone"] for dock in summary["docks"]] == alone


def test_a_choice_is_made_again_if_its_heights_enter_a_zone(runs):
    shelf = zones(runs, box(30.009, -0.002, 30.011, 0.002), 150, "AGL")
    words = "--sight", 50, "--spacing", 500, "--zones", shelf, "--width", 40, "--missions", "qgc"
    summary = runs.patrol(*words, "--terrain", raster(runs, "dem.tif", cliff))
    assert "rise into 'Shelf'" in summary["notes"] and [zone["name"] for zone in summary["zones"]] == ["Shelf"]
    assert summary["curve"][-1]["score"] == pytest.approx(summary["score"]) and summary["score"] < 0.99


def test_a_sortie_leaves_range_for_its_climb(runs):
    words = runs.island, "--range", "3km", "--sight", 50, "--docks", 1, "--climb", 5, "--missions", "qgc", "--json"
    done = runs.run(*words, "--terrain", raster(runs, "dem.tif", lambda x, y: 0))
    summary = json.loads(done.stdout)
    assert (done.returncode, len(summary["over_range"]), summary["missions"]) == (0, 0, 2)
    assert all(2990 < length + 5 * climb <= 3000 for length, climb in runs.rows("SELECT length, climb FROM legs"))


def test_a_choice_is_flown_like_any_docks(runs):
    words = """data/salamis.geojson --land data/neighbours.geojson --zones data/zones.json --range 10km --sight 500
        --standoff 100 --margin 50 --plots data/plots.csv --cost-column price --budget 6000 --radio 3km
        --speed 15 --wind 4 --turnaround 30min --revisit 90min --terrain data/terrain.tif --missions qgc"""
    summary = runs.summary(*words.split())
    assert summary["drones"] == summary["stations"] > 1 and summary["cost"] <= 6000
    assert summary["zones"][0]["name"] == "Naval yard"
    assert runs.rows("SELECT name FROM stations ORDER BY part") == [(name,) for name in names(summary)]
    files = runs.files()
    legs = runs.rows("SELECT mission, climb FROM legs")
    assert len(legs) == summary["legs"] == summary["missions"] and all(climb >= 60 for _, climb in legs)
    for mission, _ in legs:
        items = [item for item in json.loads(files[f"missions/{mission}"])["mission"]["items"] if item["params"][4]]
        assert items[0]["params"][4:6] == items[-1]["params"][4:6]
    flights = list(csv.DictReader(files["timetable.csv"].decode().splitlines()))
    assert len(flights) == len(legs) and all(flight["every"] <= "01:30:00" for flight in flights)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--budget 5", "--sight"),
        ("--sight 99 --budget 5 --docks 5", "--docks"),
        ("--sight 99 --budget 150,000", "thousands or a fraction"),
        ("--sight 99 --target 90", "90%"),
        ("--sight 99 --max-sorties 0", "--max-sorties must be from 1"),
        ("--sight 99 --radio 0", "--radio"),
        ("--sight 99 --respond-within 5min", "--speed"),
        ("--sight 99 --spacing 0.0001", "--spacing"),
        ("--sight 99 --docks 1 --shore-weight -1", "--shore-weight"),
        ("--sight 99 --docks 1 --allowed data/plots.csv", "--allowed"),
        ("--sight 99 --docks 1 --speed 5 --wind 5", "the speed of --wind"),
        ("--sight 99 --priorities data/plots.csv --weight-column name", "line 2 ('Plot 1'): its weight 'Plot 1'"),
        ("--plots data/plots.csv --name-column lot", "Give --name-column one of its columns"),
        ("--speed 15 --wind 5", "--plots"),
    ],
)
def test_a_refusal_names_the_option(runs, words, said):
    assert said in runs.refusal(*words.split())
    assert not runs.out.exists()


def test_a_closed_line_is_a_priority_and_an_open_one_is_refused(runs):
    ring = {"type": "LineString", "coordinates": area(500, 900)["geometry"]["coordinates"][0]}
    only = ["--shore-weight", 0, *runs.plots(west=(1000, 1), middle=(6000, 1))]
    summary = runs.choice(*only, *runs.layer("priorities", feature(ring)))
    assert (names(summary), summary["score"]) == (["west"], 1)
    line = feature({"type": "LineString", "coordinates": ISLAND[:2]}, name="Beach")
    said = runs.refusal("--sight", 99, *runs.layer("priorities", line))
    assert "('Beach')" in said and "Buffer a line" in said
