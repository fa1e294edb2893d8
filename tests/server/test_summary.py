"""What the command's summary says is true: what was proved, what is watched, and which zones are to blame."""

import pytest
from runs import COVERED, ISLAND, ZONE, Runs, box, collection, feature, point, polygon

# The island's shore, in metres.
SHORE = 2 * (2226.4 + 2211.5)


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


def areas(runs, name, **rings):
    features = (feature({"type": "Polygon", "coordinates": own}, name=label) for label, own in rings.items())
    return runs.file(f"{name}.geojson", collection(*features))


def costs(summary):
    return {zone["name"]: zone["shore"] for zone in summary["zones"]}


def line(runs, label, *words):
    (found,) = (row for row in runs.run(*words).stdout.splitlines() if row.startswith(label))
    return found.removeprefix(label).strip()


@pytest.mark.parametrize(("words", "lost"), [([], 0), (["--standoff", 100, "--margin", 50], 50.5)])
def test_no_shore_outside_the_airspace_is_charged_to_a_zone(runs, words, lost):
    # The two tiles meet under the first zone, and the second zone lies half outside.
    airspace = areas(runs, "airspace", west=[box(29, -1, 30.007, 1)], east=[box(30.007, -1, 30.015, 1)])
    rings = {
        "inside": [ZONE],
        "across": [box(30.012, 0.019, 30.018, 0.03)],
        "outside": [box(30.019, 0.005, 30.03, 0.01)],
    }
    summary = runs.patrol("--airspace", airspace, "--obstacles", areas(runs, "zones", **rings), *words)
    assert costs(summary) == pytest.approx({"inside": COVERED + 2 * lost, "across": 334.0}, abs=2)
    assert {name for spot in summary["blind_spots"] for name in spot["zones"]} == {"inside", "across"}


WIDE = {
    "the world": ([box(-180, -90, 180, 90)], SHORE),
    "a web map's world": ([box(-180, -85, 180, 85)], SHORE),
    "a mask with a hole": ([box(-180, -90, 180, 90), box(30.01, -1, 31, 1)], SHORE / 2),
}


@pytest.mark.parametrize(("rings", "shore"), WIDE.values(), ids=WIDE)
def test_a_zone_that_covers_the_world_is_named(runs, rings, shore):
    summary = runs.patrol("--obstacles", areas(runs, "zones", world=rings, far=[box(10, 10, 11, 11)]))
    assert costs(summary) == pytest.approx({"world": shore}, abs=1)
    assert [spot["zones"] for spot in summary["blind_spots"]] == [["world"]]


@pytest.mark.parametrize("side", [1, -1], ids=["north", "south"])
@pytest.mark.parametrize("top", [[], [[180, 90], [-180, 90], [-180, 60]]], ids=["a ring", "a box"])
def test_a_zone_round_a_pole_is_named(runs, side, top):
    cap = [[x, side * y] for x, y in [[x, 60] for x in range(-180, 181, 10)] + top]
    coast = areas(runs, "coast", inside=[box(30, side * 70, 30.02, side * 70.01)], outside=[ISLAND])
    summary = runs.summary(coast, "--range", "3km", "--obstacles", areas(runs, "zones", cap=[cap], harbour=[ZONE]))
    assert [spot["zones"] for spot in summary["blind_spots"]] == [["cap"], ["harbour"]]


def test_a_proof_with_a_sight_is_for_its_lookouts(runs):
    plots = runs.file("plots.geojson", collection(*(feature(point(*corner)) for corner in ISLAND[:4])))
    for words, proof in [
        ([], "1, proved the fewest"),
        (["--plots", plots], "1 dock at a cost of 1, proved the cheapest"),
    ]:
        assert line(runs, "Stations", runs.island, "--range", "20km", *words) == proof
        sighted = line(runs, "Stations", runs.island, "--range", "20km", "--sight", 300, *words)
        assert sighted == f"{proof} for the lookouts that were picked"


def test_without_a_sight_the_depth_of_a_bay_is_told(runs):
    bay = [[30, 0], [30.05, 0], [30.05, 0.05], [30.03, 0.05], [30.03, 0.02], [30.02, 0.02], [30.02, 0.05], [30, 0.05]]
    words = runs.file("bay.geojson", collection(feature(polygon([*bay, bay[0]])))), "--range", "50km"
    assert line(runs, "Watched", *words).startswith("all of the shore is passed, but at up to 22")
    assert line(runs, "Watched", *words, "--sight", 500) == "all of the shore"
    assert line(runs, "Watched", runs.island, "--range", "50km") == "all of the shore"
    # Deep in the bay, the nearest leg is that along the west shore, 0.02 degrees away.
    assert runs.summary(*words)["farthest_shore"] == pytest.approx(2226.4, abs=5)
    # Shore that is blind is not called passed.
    closed = runs.summary(*words, "--obstacles", areas(runs, "zones", bay=[box(30.019, 0.019, 30.031, 0.051)]))
    assert closed["farthest_shore"] < 120
