"""What keeps a large run quick and small changes nothing: the packed spatial index, and letting go of far zones."""

import json
import random

import pytest
from conftest import command
from runs import COVERED, ZONE, Runs, box, collection, feature, polygon


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


@pytest.mark.parametrize("stations", [3, 51, 52, 2700])
def test_the_spatial_index_is_sound_and_follows_edits(runs, stations):
    assert runs.summary(runs.island, "--range", 8876 / (stations - 0.5))["stations"] == stations
    file = runs.out / "patrol.gpkg"

    def check():
        for layer in "stations", "legs", "blind_spots":
            assert runs.rows(f"SELECT rtreecheck('rtree_{layer}_geom')") == [("ok",)]
            ids = runs.rows(f"SELECT id FROM rtree_{layer}_geom WHERE minx < 180 ORDER BY id")
            assert ids == runs.rows(f"SELECT fid FROM {layer} ORDER BY fid")
        holds = "minx <= ST_MinX(geom) AND ST_MaxX(geom) <= maxx AND miny <= ST_MinY(geom) AND ST_MaxY(geom) <= maxy"
        is_tight = "maxx - minx < ST_MaxX(geom) - ST_MinX(geom) + 1e-4"
        query = f"SELECT sum(NOT ({holds} AND {is_tight})) AS bad FROM legs JOIN rtree_legs_geom ON id = fid"
        assert "bad (Integer) = 0" in command("ogrinfo", "-ro", file, "-sql", query)

    check()
    command("ogrinfo", file, "-sql", "DELETE FROM legs WHERE fid % 3 = 0")
    command("ogrinfo", file, "-sql", "INSERT INTO legs (geom) SELECT geom FROM legs")
    command("ogrinfo", file, "-sql", "UPDATE legs SET geom = (SELECT geom FROM legs WHERE fid = 2) WHERE fid = 1")
    check()


def zone(name, ring, is_published):
    if not is_published:
        return feature(polygon(ring), name=name)
    layer = {"lower": 0, "lowerReference": "AGL", "upper": 120, "upperReference": "AGL", "uom": "m"}
    return feature({**polygon(ring), "layer": layer}, identifier=name, name=name, type="PROHIBITED")


@pytest.mark.parametrize("is_published", [False, True])
@pytest.mark.parametrize("report", [[], ["--report"]])
def test_far_zones_change_no_output(runs, is_published, report):
    chance = random.Random(1)
    corners = [(30 + chance.gauss(0, spread), chance.gauss(0, spread)) for spread in [0.03, 0.1, 0.5, 9] * 30]
    rings = [ZONE, *([[x, y], [x + 0.004, y], [x, y + 0.004], [x, y]] for x, y in corners)]
    zones = runs.file("zones.json", collection(*(zone(f"Z{n}", ring, is_published) for n, ring in enumerate(rings))))
    words = ["--zones", zones, "--margin", 20, "--standoff", 30, "--permit", "Z120", "--missions", "wpl", *report]

    def outputs(snap):
        summary = runs.patrol(*words, "--snap", snap)
        files = {name: content.replace(b"sites up to %d m" % snap, b"") for name, content in runs.files().items()}
        return summary, runs.shapes("legs"), {**files, "patrol.gpkg": None}

    sifted = outputs(100)
    assert sifted[0]["zones_heeded"] == 120 and sifted[0]["zones_left_out"]["permitted"] == 1
    # No point is given, so this snap only makes all of the globe near.
    assert outputs(20_000_000) == sifted


@pytest.mark.parametrize("is_published", [False, True])
def test_a_zone_counts_however_far_its_corners_are(runs, is_published):
    reaching = [[30.005, 0.001], [30.005, -9], [30.01, -9], [30.01, 0.001], [30.005, 0.001]]
    for ring, blind in (reaching, COVERED), (box(21, -9, 39, 9), 8876):
        summary = runs.patrol("--zones", runs.file("zones.json", collection(zone("Wide", ring, is_published))))
        assert summary["zones"][0]["shore"] == pytest.approx(blind, abs=2)


@pytest.mark.parametrize("is_published", [False, True])
def test_a_broken_zone_is_named_however_far_it_is(runs, is_published):
    zones = collection(zone("Near", ZONE, is_published), zone("Broken", box(100, 50, 101, 51), is_published))
    file = runs.file("zones.json", zones.replace(json.dumps([101, 51]), "[101]"))
    assert "Broken" in runs.refusal("--zones", file)


@pytest.mark.parametrize("is_published", [False, True])
def test_far_zones_still_show_swapped_axes(runs, is_published):
    zones = runs.file("zones.json", collection(zone("Swapped", [[y, x] for x, y in ZONE], is_published)))
    assert "coordinates swapped" in runs.refusal("--zones", zones)
