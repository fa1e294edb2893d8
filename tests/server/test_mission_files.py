"""The command's missions: their names, their rows in the timetable, their way home and their camera."""

import csv
import io
import json
import re
import unicodedata

import pytest
from runs import RECORD, collection, feature, point
from test_command_surveys import Tender, at
from test_mission_options import documents, numbers
from test_terrain import raster

PACE = "--speed", 15, "--turnaround", "10min"
DJI = "--missions", "dji", "--aircraft", "M4TD", "--speed", 10


@pytest.fixture
def runs(tmp_path):
    return Tender(tmp_path)


def plots(runs, docks):
    """Each is a name, and its metres along the shore."""
    return runs.layer("plots", *(feature(point(*at(east)), title=name) for name, east in docks))


def timetable(runs):
    return list(csv.DictReader(io.StringIO((runs.out / "timetable.csv").read_text())))


def named(runs, docks, *words):
    """The bytes of each mission."""
    runs.choice(*plots(runs, docks), "--name-column", "title", "--missions", "wpl", *PACE, *words)
    return {file.name: file.read_bytes() for file in (runs.out / "missions").iterdir()}


def seconds(clock):
    hours, minutes, rest = map(int, clock.split(":"))
    return 3600 * hours + 60 * minutes + rest


def test_a_docks_files_keep_their_names_when_other_docks_go(runs):
    docks = [("Porto", 2000), ("Cais do Pico (N.)", 6000), ("PORTO", 10000)]
    before = named(runs, docks)
    assert {"Cais-do-Pico-N-001.waypoints", "Cais-do-Pico-N-002.waypoints"} < set(before) and len(before) == 6
    rows = timetable(runs)
    assert sorted(row["file"] for row in rows) == sorted(before)
    assert all(row["file"].startswith(row["dock"][:4]) and int(row["seq"]) == int(row["file"][-11]) for row in rows)
    assert sorted(name for (name,) in runs.rows("SELECT mission FROM legs")) == sorted(before)

    west = feature(
        {"type": "Polygon", "coordinates": [[at(0, -50), at(3000, -50), at(3000, 50), at(0, 50), at(0, -50)]]}
    )
    after = named(runs, docks[::-1], *runs.layer("forbidden", west))
    assert after == {name: content for name, content in before.items() if not name.startswith("Porto")}


def test_any_name_gives_a_safe_and_distinct_file(runs):
    names = ["../../up", "=cmd|'/c'!A1;-2", "CON", "Σαλαμίνα", "Sa\u0303o", "S\u00e3o", "?", "?", "é" * 300, 'a,"b"\nc']
    files = named(runs, [(name, 600 + 1150 * number) for number, name in enumerate(names)], "--respond-within", "40s")
    stems = {name.rsplit("-", 1)[0] for name in files}
    assert {"up", "CON", "Σαλαμίνα", "a-b-c"} < stems
    assert len({unicodedata.normalize("NFD", stem).casefold() for stem in stems}) == len(names)
    assert all(re.fullmatch(r"[^\W_]+(-[^\W_]+)+\.waypoints", name) and len(name.encode()) < 100 for name in files)
    assert {"'=cmd|'/c'!A1;'-2", 'a,"b" c', "Σαλαμίνα"} < {row["dock"] for row in timetable(runs)}


@pytest.mark.parametrize("has_record", [True, False])
def test_named_files_are_replaced_and_a_users_stay(runs, has_record):
    named(runs, [("old", 6000)])
    (runs.out / "missions/mine-001.waypoints").write_bytes((runs.out / "missions/old-001.waypoints").read_bytes())
    if not has_record:
        (runs.out / RECORD).unlink()
    assert sorted(named(runs, [("new", 6000)])) == ["mine-001.waypoints", "new-001.waypoints", "new-002.waypoints"]


def test_without_the_option_names_stay_as_they_were(runs):
    runs.choice(*plots(runs, [("quay", 6000)]), "--missions", "qgc", *PACE)
    files = [("quay", "leg-01-001.plan"), ("quay", "leg-01-002.plan")]
    assert [(row["dock"], row["file"]) for row in timetable(runs)] == files
    runs.patrol(*PACE)
    assert list(timetable(runs)[0]) == ["part", "drone", "seq", "departs", "lands", "every"]


@pytest.mark.parametrize("wind", ["9@90", "9"])
def test_the_timetable_holds_in_the_wind(runs, wind):
    summary = runs.choice(*plots(runs, [("quay", 6000)]), *PACE, "--wind", wind, "--revisit", "25min")
    rows = timetable(runs)
    assert summary["drones"] == 1 and len(rows) == 2 and seconds(rows[0]["every"]) <= 1500
    for row, (length,) in zip(rows, runs.rows("SELECT length FROM legs ORDER BY seq"), strict=True):
        out_and_back = length / 2 / (15 - 9) + length / 2 / (15 + 9)
        assert seconds(row["lands"]) - seconds(row["departs"]) == pytest.approx(out_and_back, abs=1.5)


def peak(x, y):
    """An island with a block 400 m high in its middle, which a flight along the shore never nears."""
    return 400 if abs(x - 30.01) < 0.004 and abs(y - 0.01) < 0.004 else 5 * (30 < x < 30.02 and 0 < y < 0.02)


def test_the_return_height_clears_a_hill_that_the_leg_goes_round(runs):
    start = runs.file("start.geojson", collection(feature(point(30, 0))))
    words = runs.island, "--range", "10km", "--required", start, "--terrain", raster(runs, "peak.tif", peak)

    runs.summary(*words, *DJI)
    waylines = documents(runs.files()["missions/leg-01-001.kmz"])[1]
    assert numbers(waylines, "takeOffSecurityHeight") == [60] and numbers(waylines, "globalRTHHeight") == [425]

    assert "425 m above the take-off point" in runs.summary(*words, "--missions", "qgc")["notes"]
    rally_points = json.loads(runs.files()["missions/leg-01-001.plan"])["rallyPoints"]["points"]
    assert [height for *_, height in rally_points] == [425, 425]
    assert "RTL_ALT" in runs.summary(*words, "--missions", "wpl")["notes"]


def test_a_return_with_nothing_in_its_way_keeps_the_flights_height(runs):
    flat = raster(runs, "flat.tif", lambda x, y: min(5, peak(x, y)))
    assert "RTL_ALT" not in runs.patrol("--terrain", flat, "--missions", "wpl")["notes"]
    runs.patrol("--terrain", flat, *DJI)
    assert numbers(documents(runs.files()["missions/leg-01-001.kmz"])[1], "globalRTHHeight") == [60]


@pytest.mark.parametrize(("water", "land"), [("left", 180), ("right", 0)])
def test_the_camera_faces_the_land(runs, water, land):
    words = "--water", water, "--range", "3km", "--sorties", *DJI, "--camera-yaw", "shore"
    runs.summary(runs.shore, *words)
    files = [content for name, content in runs.files().items() if name.endswith(".kmz")]
    yaws = [yaw for content in files for yaw in numbers(documents(content)[1], "gimbalYawRotateAngle")]
    assert yaws and {round(abs(yaw)) for yaw in yaws} == {land}
    assert "shore" in runs.refusal("--missions", "qgc", "--camera-yaw", "sea")
