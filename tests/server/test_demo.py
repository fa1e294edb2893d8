"""The demo, from users' files to maps and missions. test_reader.py has the forms that files come in."""

import json
import os
import subprocess
import xml.etree.ElementTree
import zipfile

import pytest
from conftest import ROOT, command
from reports import Page

SALAMIS = ROOT / "data/salamis.geojson"


@pytest.fixture
def demo(request, tmp_path):
    def run(**options):
        # With a file of its own, the demo must do without a server.
        server = (
            {"PGHOST": str(tmp_path)} if "FILE" in options else {"PGDATABASE": request.getfixturevalue("blank").name}
        )
        options = {f"DEMO_{name}": str(value) for name, value in {"OUT": tmp_path / "out", **options}.items()}
        environment = {**os.environ, **server, **options}
        return subprocess.run("scripts/demo", cwd=ROOT, env=environment, capture_output=True, text=True)

    return run


def caption(path):
    return xml.etree.ElementTree.parse(path).find("{http://www.w3.org/2000/svg}title").text


def test_the_demo_plans_the_bundled_islands_and_draws_the_manuals_maps(demo, tmp_path):
    done = demo()
    rows = [[cell.strip() for cell in line.split("|")] for line in done.stdout.splitlines()]
    assert ["Salamis", "573", "2000", "33", "t"] in rows, done.stderr
    for name in "salamis.svg", "salamis-sight.svg", "salamis-patrol.svg":
        assert (tmp_path / "out" / name).read_text() == (ROOT / "docs" / name).read_text(), "run `make figures`"
    _, docks, cost, _, watched = next(row for row in rows if row[0] == "salamis-report")
    page = Page((tmp_path / "out/salamis-report.html").read_text())
    assert page.answer() == f"{docks} docks watch {float(watched):.1f}% of the shore, at a cost of {int(cost):,}."


@pytest.mark.parametrize(
    ("extension", "options"),
    [
        ("shp", []),
        ("shp", ["-t_srs", "EPSG:2100"]),
        ("gpkg", ["-nlt", "MULTILINESTRING"]),
        ("geojson", []),
        ("kml", []),
    ],
)
def test_the_demo_reads_a_users_file(demo, tmp_path, extension, options):
    file = tmp_path / f"côte d'Σαλαμίς $1.{extension}"
    command("ogr2ogr", *options, "-nln", "rivière bleue", file, SALAMIS)
    done = demo(FILE=file, RANGE=1500)
    assert done.returncode == 0, done.stderr
    assert caption(tmp_path / f"out/{file.stem}-plan.svg") == "46 stations, range 1500 m, proved optimal"
    features = json.loads((tmp_path / f"out/{file.stem}-plan.geojson").read_text())["features"]
    assert len(features) == 92 and 23.4 < features[0]["geometry"]["coordinates"][0] < 23.6


@pytest.mark.parametrize(
    ("epsg", "options", "succeeds", "words"),
    [
        (4326, {}, True, "taken for WGS 84. SRID names one"),
        (4326, {"SRID": 4326}, True, ".geojson"),
        (2100, {}, False, "such as SRID=32634"),
        (2100, {"SRID": 2100}, True, ".geojson"),
    ],
)
def test_the_demo_says_how_it_takes_a_missing_prj(demo, tmp_path, epsg, options, succeeds, words):
    command("ogr2ogr", "-t_srs", f"EPSG:{epsg}", tmp_path / "coast.shp", SALAMIS)
    (tmp_path / "coast.prj").unlink()
    done = demo(FILE=tmp_path / "coast.shp", **options)
    assert (done.returncode == 0) == succeeds and words in done.stdout + done.stderr
    assert not succeeds or caption(tmp_path / "out/coast-plan.svg").startswith("33 stations")


def layer(path, srid, *shapes, to=None):
    """A file of these WKT shapes, perhaps in another system than they are given in."""
    table = path.with_suffix(".txt.csv")
    table.write_text("id,WKT\n" + "".join(f'1,"{shape}"\n' for shape in shapes))
    transform = ["-s_srs", f"EPSG:{srid}", "-t_srs", to, "-segmentize", 100] if to else ["-a_srs", f"EPSG:{srid}"]
    command("ogr2ogr", *transform, "-select", "id", "-nln", "shapes", path, table)
    return path


def box(west, south, east, north):
    """In metres from a point of UTM zone 34."""
    corners = [(west, south), (west, north), (east, north), (east, south), (west, south)]
    return f"POLYGON(({','.join(f'{500000 + x} {4000000 + y}' for x, y in corners)}))"


def route_length(path):
    features = json.loads(path.read_text())["features"]
    return sum(feature["properties"]["length"] for feature in features if feature["properties"]["kind"] == "leg")


LOCAL = "+proj=laea +lat_0=36 +lon_0=21 +datum=WGS84 +units=ft"


@pytest.mark.parametrize(
    ("coast", "zones"), [(None, None), (None, "EPSG:4326"), ("EPSG:4326", "EPSG:3035"), (None, LOCAL)]
)
def test_obstacles_and_airspace_come_in_any_system(demo, tmp_path, coast, zones):
    done = demo(
        FILE=layer(tmp_path / "coast.gpkg", 32634, box(0, 0, 1000, 1000), to=coast),
        OBSTACLES=layer(tmp_path / "zones.gpkg", 32634, box(400, 900, 600, 1300), to=zones),
        AIRSPACE=layer(tmp_path / "air.gpkg", 32634, box(-9000, -9000, 9000, 9000), to=zones),
        RANGE=9000,
    )
    assert done.returncode == 0, done.stderr
    # Two sides of 500 and one of 200 replace one of 1000. UTM's metre is 0.04% short here.
    assert route_length(tmp_path / "out/coast-plan.geojson") == pytest.approx(4200, abs=2)
    assert 'class="airspace"' in (tmp_path / "out/coast-plan.svg").read_text()


@pytest.mark.parametrize(("option", "succeeds"), [("OBSTACLES", True), ("AIRSPACE", False)])
def test_a_layer_may_lie_beyond_the_coasts_projection(demo, tmp_path, option, succeeds):
    far = "POLYGON((100 -9,100 9,120 9,120 -9,100 -9))", "POLYGON((-170 -40,-170 -30,-150 -30,-150 -40,-170 -40))"
    coast = layer(tmp_path / "coast.gpkg", 32634, box(0, 0, 1000, 1000))
    done = demo(FILE=coast, **{option: layer(tmp_path / "far.geojson", 4326, *far)})
    assert (done.returncode == 0) == succeeds and (succeeds or "airspace" in done.stderr), done.stderr


def test_a_layer_in_no_system_is_not_misplaced(demo, tmp_path):
    (tmp_path / "zones.csv").write_text('WKT\n"POLYGON((21 36,21 37,22 37,21 36))"\n')
    coast = layer(tmp_path / "coast.gpkg", 32634, box(0, 0, 1000, 1000))
    done = demo(FILE=coast, OBSTACLES=tmp_path / "zones.csv", SRID=32634)
    assert (
        done.returncode != 0
        and "zones.csv names no coordinate system, and looks like degrees, which SRID" in done.stderr
    )


def test_an_obstacle_that_cannot_be_read_stops_the_demo(demo, tmp_path):
    (tmp_path / "zones.csv").write_text(
        'name,WKT\nHarbour,"POLYGON((21 36"\nBay,"POLYGON((21 36,21 37,22 37,21 36))"\n'
    )
    done = demo(FILE=SALAMIS, OBSTACLES=tmp_path / "zones.csv", SRID=4326)
    assert done.returncode != 0 and "zones.csv, line 2 ('Harbour')" in done.stderr and not (tmp_path / "out").exists()


def test_gap_and_sight_reach_the_missions_and_no_older_leg_stays(demo, tmp_path):
    folder = tmp_path / "out/coast-missions"
    folder.mkdir(parents=True)
    (folder / "leg-02-001.kmz").touch()
    (folder / "notes.txt").touch()
    coast = layer(tmp_path / "coast.shp", 32634, box(0, 0, 1000, 1000), box(1500, 0, 2500, 1000))
    done = demo(FILE=coast, GAP=600, SIGHT=100, RANGE=20000, MISSIONS="dji", AIRCRAFT="M300 RTK")
    assert done.returncode == 0, done.stderr
    assert sorted(file.name for file in folder.iterdir()) == ["leg-01-001.kmz", "notes.txt"]
    assert zipfile.ZipFile(folder / "leg-01-001.kmz").testzip() is None
    # The hull of both is 7000 long, and leaves the strait out of sight.
    assert route_length(tmp_path / "out/coast-plan.geojson") > 8000


@pytest.mark.parametrize(
    ("options", "words"),
    [({"MISSIONS": "it's"}, "qgc, wpl and dji"), ({"MISSIONS": "dji"}, "M30T"), ({"SIGHT": "1,5"}, "SIGHT is '1,5'")],
)
def test_a_wrong_option_stops_the_demo_before_its_work(demo, tmp_path, options, words):
    done = demo(**options)
    assert done.returncode != 0 and words in done.stderr and not done.stdout


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"MISSIONS": "kml"}, "invalid value 'kml' for 'MISSIONS'"),
        ({"MISSIONS": "dji"}, "will fly in AIRCRAFT"),
        ({"RANGE": 0}, "Give RANGE as a number."),
        ({"WATER": "up"}, "for 'WATER'"),
        ({"SRID": 1}, "SRID: "),
        ({"LAYER": "sea"}, "it has no layer 'sea'"),
        ({"AIRSPACE": "nowhere.gpkg"}, "AIRSPACE is 'nowhere.gpkg'"),
    ],
)
def test_an_error_names_the_demos_option_and_no_flag(demo, tmp_path, options, words):
    done = demo(FILE=SALAMIS, **options)
    assert done.returncode == 1 and words in done.stderr and " --" not in done.stderr and "'--" not in done.stderr
    assert not (tmp_path / "out").exists()


def test_the_demos_lengths_are_in_the_unit_of_its_file(demo, tmp_path):
    done = demo(FILE=layer(tmp_path / "coast.gpkg", 32634, box(0, 0, 1000, 1000), to=LOCAL), RANGE=2000)
    assert done.returncode == 0, done.stderr
    # 2000 feet are 610 m, and the lap is 4000 m.
    assert caption(tmp_path / "out/coast-plan.svg").startswith("7 stations")


def test_the_demo_takes_one_layer_and_the_water_beside_a_line(demo, tmp_path):
    coast = layer(tmp_path / "coast.gpkg", 32634, "LINESTRING(500000 4000000,503000 4000000)")
    command("ogr2ogr", "-update", "-nln", "other", coast, SALAMIS)
    done = demo(FILE=coast, LAYER="shapes", WATER="left", RANGE=1100, AIRCRAFT="M30T")
    assert done.returncode == 0, done.stderr
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == ["coast-plan.geojson", "coast-plan.svg"]
    # Out and back.
    assert route_length(tmp_path / "out/coast-plan.geojson") == pytest.approx(6000, abs=4)


def test_the_demo_fails_where_nothing_can_be_flown(demo, tmp_path):
    coast = layer(tmp_path / "coast.gpkg", 32634, box(0, 0, 1000, 1000))
    done = demo(FILE=coast, OBSTACLES=layer(tmp_path / "zone.gpkg", 32634, box(-900, -900, 2000, 2000)))
    assert done.returncode == 1 and "blind: obstacle" in done.stderr and not (tmp_path / "out").exists()


def test_obstacles_and_missions_reach_the_bundled_islands(demo, tmp_path):
    zone = "POLYGON((23.46 37.9,23.46 37.91,23.47 37.91,23.47 37.9,23.46 37.9))"
    done = demo(OBSTACLES=layer(tmp_path / "zone.gpkg", 4326, zone, to="EPSG:2100"), MISSIONS="wpl")
    assert done.returncode == 0, done.stderr
    assert 'class="obstacles"' in (tmp_path / "out/salamis.svg").read_text()
    assert (tmp_path / "out/salamis-sight-missions/leg-01-001.waypoints").read_text().startswith("QGC WPL")
