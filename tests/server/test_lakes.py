"""Lakes in SQL and from the command, against PostGIS's own measures, and the sides that maps give to land and water."""

import re
from xml.etree import ElementTree

import psycopg
import pytest
from runs import Runs, box, collection, feature, point, polygon

POND = "'POLYGON((0 0,3000 0,3000 1000,0 1000,0 0),(1400 400,1400 600,1600 600,1600 400,1400 400))'::geometry"
# Salamis as a lake, whose bays are capes, with an island in it.
LAKE = """(SELECT ST_Difference(geom, ST_Buffer(ST_PointOnSurface(geom), 0.003, 2)) AS lake
           FROM islands WHERE name = 'Salamis') lake"""
OPTIONS = "sight => 400, standoff => 100, water => 'inside'"


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


def is_land(svg, across, down):
    """What a map shows at these shares of its frame, by the rings that are filled as land."""
    root = ElementTree.fromstring(svg)
    water = next(element for element in root.iter() if element.get("class") == "water")
    x, y = across * float(water.get("width")), down * float(water.get("height"))
    crossings = 0
    for path in (element for element in root.iter() if element.get("class") in ("land", "mainland")):
        for line in path.get("d").split("M")[1:]:
            numbers = [float(number) for number in re.findall(r"-?[\d.]+", line)]
            ring = [(sum(numbers[0:end:2]), sum(numbers[1:end:2])) for end in range(2, len(numbers) + 1, 2)]
            for (x0, y0), (x1, y1) in zip(ring, ring[1:] + ring[:1], strict=True):
                crossings += (y0 > y) != (y1 > y) and x < x0 + (x1 - x0) * (y - y0) / (y1 - y0)
    return crossings % 2 == 1


def test_a_real_lake_is_flown_from_inside_and_watched(db):
    optimal, watched, is_inside, nearest, farthest = db.row(f"""
        SELECT (solution).optimal, watched, ST_Covers(ST_Buffer(lake, 1e-6), (solution).hull),
          (SELECT min(ST_Distance(ST_PointN(path, 3)::geography, ST_Boundary(lake)::geography))
           FROM unnest((solution).legs) WHERE ST_NPoints(path) > 4),
          (SELECT max(ST_Distance(corner.geom::geography, (solution).hull::geography))
           FROM ST_DumpPoints(lake) corner
           WHERE NOT EXISTS (SELECT FROM unnest(blind_spots) WHERE ST_DWithin(shore, corner.geom, 1e-7)))
        FROM {LAKE}, minstation_patrol(lake, 12000, {OPTIONS})""")
    assert optimal and is_inside and watched > 0.9
    assert nearest >= 99.9 and farthest <= 400


def test_docks_and_surveys_keep_to_the_water(db):
    plots = "ARRAY(SELECT geom FROM ST_DumpPoints(ST_Segmentize(lake, 500)))"
    options = "standoff => 20, water => 'inside'"
    for call in [
        f"minstation_docks(lake, 2500, {plots}, sight => 100, {options})",
        f"minstation_choose(minstation_survey(lake, 2500, 100, {plots}, {options}))",
    ]:
        row = db.row(f"""
            SELECT watched, ST_Covers(ST_Buffer(lake, 1e-6), (solution).hull) FROM (SELECT {POND} lake) pond, {call}""")
        assert row == (1, True)
    assert not db.notices


def test_sorties_timetables_and_missions_take_a_lake(db):
    stations, legs, flights, files = db.row(f"""
        SELECT (solution).station_count, cardinality((solution).legs),
          (SELECT count(*) FROM minstation_timetable(solution, 15, '20 min')),
          (SELECT count(minstation_mission(path, fence => 40)) FROM unnest((minstation_sorties(solution)).legs))
        FROM ST_Translate(ST_SetSRID({POND}, 32634), 5e5, 42e5) lake,
          minstation_patrol(lake, 2000, sight => 100, water => 'inside')""")
    # The island's lap returns to its one station, and stays whole.
    assert stations == legs == flights and files == 2 * legs - 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (f"minstation_patrol({POND}, 2000, water => 'inside')", "needs a sight"),
        (f"minstation_section({POND}, 2000, water => 'inside')", "only in a patrol"),
        (f"minstation_lookouts({POND}, 200, water => 'inside')", "only in a patrol"),
        ("minstation_patrol('LINESTRING(0 0,900 0,900 900)', 2000, 100, water => 'inside')", "encloses nothing"),
        ("minstation_patrol('POLYGON((0 0,900 0,900 0,0 0))', 2000, 100, water => 'inside')", "encloses no area"),
    ],
)
def test_what_is_no_lake_is_refused(db, call, words):
    with pytest.raises(psycopg.errors.InvalidParameterValue, match=words):
        db.run(f"SELECT {call}")


def test_a_clipped_coast_is_noticed_and_a_whole_one_is_not(db):
    db.run("SELECT minstation_patrol(geom, 20000) FROM islands")
    assert not db.notices
    db.run("""SELECT minstation_patrol(ST_Intersection(geom, ST_MakeEnvelope(23, 37, 24, 37.93, 4326)), 20000)
              FROM islands WHERE name = 'Salamis'""")
    [notice] = db.notices
    assert "looks clipped" in notice


@pytest.mark.parametrize("srid", [0, 32634])
def test_the_map_of_a_lake_has_land_round_it(db, srid):
    for water, expected in [("'inside'", [True, False, True]), ("NULL", [False, True, True])]:
        [svg] = db.row(f"""
            SELECT minstation_map(lake, solution, blind_spots)
            FROM ST_Translate(ST_SetSRID({POND}, {srid}), 5e5, 42e5) lake,
              minstation_patrol(lake, 2000, sight => 100, water => {water})""")
        assert [is_land(svg, across, 0.5) for across in (0.01, 0.25, 0.5)] == expected


@pytest.mark.parametrize("options", ["", ", standoff => 50"])
@pytest.mark.parametrize("line", ["0 0,5000 0", "0 0,2000 300,3000 -200,5000 0"])
def test_the_map_of_an_open_line_has_land_behind_it(db, line, options):
    for water, expected in [("left", [False, True]), ("right", [True, False])]:
        [svg] = db.row(f"""
            SELECT minstation_map(line, solution, blind_spots)
            FROM CAST('LINESTRING({line})' AS geometry) line,
              minstation_patrol(line, 2000, water => '{water}'{options})""")
        assert [is_land(svg, 0.5, down) for down in (0.05, 0.95)] == expected


def test_the_command_plans_and_draws_a_lake(runs):
    rings = [box(30, 0, 30.03, 0.01), box(30.014, 0.004, 30.016, 0.006)]
    lake = runs.file("lake.geojson", collection(feature({"type": "Polygon", "coordinates": rings})))
    summary = runs.summary(lake, "--range", "3km", "--sight", "150", "--standoff", "30", "--water", "inside")
    assert (summary["watched"], summary["notes"]) == (1, "")
    svg = (runs.out / "map.svg").read_text()
    assert [is_land(svg, across, 0.5) for across in (0.01, 0.25, 0.5)] == [True, False, True]
    assert "needs a --sight" in runs.refusal("--water", "inside")
    assert "--water inside" in runs.patrol("--water", "left")["notes"]


def test_the_command_warns_of_a_clip_and_of_a_wrong_side(runs):
    shore = [[30 + step / 5000, 0.0001 * (step * 7 % 5)] for step in range(101)]
    clip = polygon([*shore, [30.02, -0.01], [30, -0.01], shore[0]])
    land = runs.file("land.geojson", collection(feature(clip)))
    assert "--region" in runs.summary(land, "--range", "3km")["notes"]

    line = runs.file("line.geojson", collection(feature({"type": "LineString", "coordinates": shore})))
    plots = runs.file("plots.geojson", collection(*(feature(point(30 + step / 200, -0.0003)) for step in (1, 2, 3))))
    words = [line, "--range", "3km", "--land", land, "--allowed", plots, "--water"]
    assert runs.summary(*words, "left")["notes"] == ""
    notes = runs.summary(*words, "right")["notes"]
    assert "3 of the 3 plots" in notes and "--land lies on the side" in notes
