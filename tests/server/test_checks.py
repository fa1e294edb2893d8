"""The check of missions: `--check`, the files that the command writes, and minstation_intrusion."""

import csv
import io
import json
import math
import os
import re
import subprocess
import zipfile

import psycopg
import pytest
from runs import COMMAND, ISLAND, Runs, box, collection, feature, polygon
from test_command import zone
from test_terrain import EGM96_HERE, hill, raster

FORMATS = {"qgc": "plan", "wpl": "waypoints", "dji": "kmz"}
# Over flat ground at sea level, north of the hill. The tests move its turn.
TURN = (30.0103, 0.0137)
FLIGHT = f"30 0.012 0,30 0.012 60,{TURN[0]} {TURN[1]} 60,30.004 0.016 60,30.004 0.016 0"
ALL_ROUND = box(29.9, -0.1, 30.1, 0.1)


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


@pytest.fixture(scope="module")
def dem(tmp_path_factory):
    return raster(Runs(tmp_path_factory.mktemp("terrain")), "dem.tif")


def mission(db, format="qgc", flight=FLIGHT):
    line = f"SRID=4326;LINESTRING({flight})"
    return db.value(
        "SELECT minstation_mission(%s::geometry, %s, speed => 10, aircraft => %s)",
        line,
        format,
        "M4TD" if format == "dji" else None,
    )


def spoiled(content, turn):
    """The same file, with its turn moved by an edit of its text."""

    def edit(text):
        for old, new in zip(TURN, turn, strict=True):
            text, count = re.subn(rb"(?<![\d.])%s0*(?!\d)" % re.escape(str(old)).encode(), str(new).encode(), text)
            assert count
        return text

    if not content.startswith(b"PK"):
        return edit(content)
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)))
    return packed.getvalue()


def waypoints(*rows):
    """Each row is a command, a frame, a longitude, a latitude and a height. The first is home."""
    lines = (
        f"{n}\t0\t{frame}\t{command}\t0\t0\t0\t0\t{y}\t{x}\t{z}\t1\n"
        for n, (command, frame, x, y, z) in enumerate(rows)
    )
    return "QGC WPL 110\n" + "".join(lines)


def check(runs, *words):
    """The exit status, and each file's findings by its name."""
    done = runs.run("--check", *words, "--json")
    assert done.returncode in (0, 3) and not runs.out.exists(), done.stderr
    checks = {os.path.basename(own["file"]): own for own in json.loads(done.stdout)["checks"]}
    assert (done.returncode == 3) == any(own["faults"] for own in checks.values())
    return checks


def kinds(checked, key="faults"):
    return [own["kind"] for own in checked[key]]


def areas(runs, file, *rings, **properties):
    return runs.file(file, collection(*(feature(polygon(ring), **properties) for ring in rings)))


def published(runs, *zones):
    return runs.file("zones.json", json.dumps({"features": zones}))


def test_each_kind_of_fault_is_found_in_a_spoiled_file_of_each_format(runs, db, dem):
    wall = areas(runs, "zone.geojson", box(30.007, 0.0171, 30.00701, 0.018), name="Häme `x`")
    spoils = [
        # An edge crosses the zone, and no waypoint is in it.
        ("zone", (30.0103, 0.0185), ["--zones", wall]),
        ("airspace", (29.996, 0.0137), ["--airspace", areas(runs, "air.geojson", box(29.998, -0.01, 30.03, 0.03))]),
        ("ground", (30.006, 0.004), ["--terrain", dem]),
        ("range", (30.0135, 0.0137), ["--range", 2600, "--speed", 10, "--wind", 3, "--climb", 3]),
        ("link", (30.0125, 0.0137), ["--radio", 1350]),
    ]
    for format, extension in FORMATS.items():
        runs.file(f"sound/a.{extension}", mission(db, format))
        for kind, turn, _ in spoils:
            runs.file(f"{kind}/a.{extension}", spoiled(mission(db, format), turn))
    all_limits = [word for *_, limits in spoils for word in limits]
    assert [kinds(own) for own in check(runs, runs.folder / "sound", *all_limits).values()] == [[]] * 3
    for kind, _, limits in spoils:
        checks = check(runs, runs.folder / kind, *limits).values()
        assert [kinds(own) for own in checks] == [[kind]] * 3
        assert all("'Häme `x`'" in own["faults"][0]["message"] for own in checks) == (kind == "zone")


@pytest.mark.parametrize("format", FORMATS)
def test_a_hill_hides_a_flight_that_is_within_the_radius(runs, db, dem, format):
    for south, expected in (0.008, []), (-0.009, ["link"]):
        flight = f"30.005 0.012 0,30.005 0.012 60,30.024 0.012 60,30.024 {south} 60,30.019 {south} 60,30.019 {south} 0"
        file = runs.file("a.mission", mission(db, format, flight))
        assert kinds(check(runs, file, "--terrain", dem, "--radio", "9km")[file.name]) == expected


def test_the_range_is_spent_on_wind_climb_and_waits(runs):
    rows = waypoints((16, 0, 30, 0, 0), (22, 3, 30, 0, 100), (16, 3, 30.01, 0, 100), (21, 3, 30.01, 0, 0))
    file = runs.file("east.waypoints", rows)
    waiting = runs.file("wait.waypoints", rows.replace("\t3\t16\t0\t", "\t3\t16\t60\t"))
    for own, words, needs in [
        (file, "", 1113),
        (file, "--climb 5", 1613),
        (file, "--speed 10 --wind 5@90", 2226),
        (file, "--speed 10 --wind 5@270", 1113),
        (waiting, "--speed 10", 1713),
    ]:
        found = [kinds(check(runs, own, "--range", needs + more, *words.split())[own.name]) for more in (-10, 2)]
        assert found == [["range"], []], words


@pytest.mark.parametrize("has_terrain", [False, True])
def test_a_zone_is_held_at_the_height_of_the_flight_in_every_frame(runs, db, has_terrain):
    """Each flies 60 m above a plain that is 200 m high."""
    for name, frame, height in ("home", 3, 60), ("sea", 0, 260), ("ground", 10, 60):
        rows = (22, frame, 30, 0, height), (16, frame, 30.01, 0, height), (21, frame, 30.01, 0, height - 60)
        runs.file(f"missions/{name}.waypoints", waypoints((16, 0, 30, 0, 200), *rows))
    runs.file("missions/ellipsoid.kmz", mission(db, "dji", "30 0 200,30 0 260,30.01 0 260,30.01 0 200"))
    flown = {"AGL": 60, "AMSL": 260, "WGS84": 260 + EGM96_HERE}
    zones = [
        zone(f"{reference}{more:+}", ALL_ROUND, bottom=height + more, reference=reference)
        for reference, height in flown.items()
        for more in (-3, 3, 1100)
    ]
    terrain = ["--terrain", raster(runs, "plain.tif", lambda x, y: 200)] if has_terrain else []
    checks = check(runs, runs.folder / "missions", "--zones", published(runs, *zones), *terrain)
    for name, own in checks.items():
        entered = {re.search("'(.*)'", fault["message"])[1] for fault in own["faults"]}
        in_doubt = {"AMSL+3", "WGS84+3"} if name.startswith(("home", "ground")) else {"AGL+3"}
        assert entered == {"AGL-3", "AMSL-3", "WGS84-3"} | (set() if has_terrain else in_doubt), name


def test_zones_that_do_not_hold_today_are_left_out(runs, db):
    file = runs.file("a.plan", mission(db))
    past = zone("past", ALL_ROUND, startDateTime="2020-01-01T00:00Z", endDateTime="2020-01-02T00:00Z")
    zones = published(runs, past, zone("info", ALL_ROUND, "NO_RESTRICTION"), zone("port", ALL_ROUND))
    found = [
        kinds(check(runs, file, "--zones", zones, *words.split())["a.plan"])
        for words in ("", "--permit port", "--at 2020-01-01")
    ]
    assert found == [["zone"], [], ["zone", "zone"]]


def test_ground_that_is_unknown_is_a_fault_unless_it_is_sea(runs, db):
    file = runs.file("a.plan", mission(db, flight="30 0 0,30 0 400,30.02 0 400,30.02 0 0"))
    for says, height, options in [
        ("void", lambda x, y: -9999 if hill(x, y) > 150 else hill(x, y), ""),
        ("ends on high ground", hill, "-srcwin 0 0 76 160"),
        ("outside the terrain", hill, "-srcwin 0 0 160 20"),
        (None, lambda x, y: hill(x, y) or -9999, ""),
    ]:
        faults = check(runs, file, "--terrain", raster(runs, "dem.tif", height, options))["a.plan"]["faults"]
        assert [(fault["kind"], says in fault["message"]) for fault in faults] == [("ground", True)] * bool(says)


def test_a_file_that_cannot_be_read_is_named_and_never_passes(runs, db):
    good = mission(db, "wpl")
    runs.file("missions/dock/good.txt", good)
    runs.file("missions/notes.md", "Fly at noon.")
    broken = {"cut.plan": mission(db)[:500], "empty.KMZ": b"", "odd.txt": good + b"9\t0\t3\n", "all.zip": b"PK"}
    for name, content in broken.items():
        runs.file(f"missions/{name}", content)
    (runs.folder / "missions/gone.plan").symlink_to("nowhere")
    (runs.folder / "missions/again").symlink_to(".")
    os.mkfifo(runs.folder / "missions/pipe.plan")
    found = {name: kinds(own) for name, own in check(runs, runs.folder / "missions").items()}
    assert found == {"good.txt": []} | {name: ["unreadable"] for name in [*broken, "gone.plan", "pipe.plan"]}
    done = runs.run("--check", runs.folder / "missions")
    assert "6 must not be flown" in done.stdout and "cut.plan" in done.stdout and "notes.md" in done.stderr
    # As a shell's pattern gives them.
    assert len(check(runs, runs.folder / "missions/dock/good.txt", runs.folder / "missions/cut.plan")) == 2
    (runs.folder / "none").mkdir()
    for name in "none", "missing":
        done = runs.run("--check", runs.folder / name)
        assert done.returncode == 1 and name in done.stderr and not done.stdout


def test_a_plan_still_needs_its_coast_and_its_range(runs):
    for words in (
        ["--range", "3km"],
        [runs.island],
        [runs.island, "--range", "unlimited"],
        ["--check", ".", "--wind", "5"],
    ):
        assert subprocess.run([COMMAND, *words], capture_output=True, cwd=runs.folder).returncode == 2


def disc(x, y, radius, corners=90):
    angles = [2 * math.pi * (corner % corners) / corners for corner in range(corners + 1)]
    return [[x + radius * math.cos(angle), y + radius * math.sin(angle)] for angle in angles]


@pytest.mark.parametrize(
    ("format", "margin", "tolerance"), [("qgc", 0, 1), ("wpl", 50, 1), ("dji", 0.5, 0), ("qgc", 0, 40), ("wpl", 20, 40)]
)
def test_our_own_missions_skirt_the_zones_and_pass(runs, db, format, margin, tolerance):
    rings = disc(30.01, 0.0005, 0.003), disc(30.0205, 0.01, 0.001), box(29.999, 0.008, 30.001, 0.00801)
    tiles = box(29.995, -0.006, 30.01, 0.03), box(30.01, -0.006, 30.03, 0.01), box(30.01, 0.01, 30.023, 0.03)
    limits = ["--zones", areas(runs, "zones.geojson", *rings), "--airspace", areas(runs, "air.geojson", *tiles)]
    limits += ["--margin", margin]
    aircraft = ["--aircraft", "M4TD"] if format == "dji" else []
    summary = runs.patrol(*limits, "--missions", format, "--tolerance", tolerance, *aircraft)
    names = sorted(file.name for file in runs.out.glob("missions/*"))
    assert [(own["file"], own["faults"]) for own in summary["checks"]] == [(name, []) for name in names]
    assert len(names) == summary["legs"] > 2
    flown = runs.out.rename(runs.folder / "flown")
    assert not any(own["faults"] for own in check(runs, flown, *limits, "--range", "3km").values())
    assert any(kinds(own) for own in check(runs, flown, *limits[:-1], margin + 3).values())
    nearest = """
        SELECT bool_and(ST_IsEmpty(minstation_intrusion(path, zone, margin => %s))),
          min(ST_Distance(path::geography, ST_Buffer(zone::geography, -0.2))),
          bool_or(ST_Intersects(path, ST_Buffer(zone::geography, -1.2)))
        FROM unnest(%s::bytea[]) content, minstation_read_mission(content), ST_GeomFromGeoJSON(%s::text) zone"""
    contents = [(flown / "missions" / name).read_bytes() for name in names]
    passes, distance, is_deep = db.row(nearest, margin, contents, json.dumps(polygon(rings[0])))
    assert passes and not is_deep and margin - 1 <= distance < margin + 3


@pytest.mark.parametrize("words", ["", "--sight 200", "--sorties"])
def test_a_grounded_leg_watches_nothing_and_is_in_no_timetable(runs, dem, words):
    corners = runs.file("corners.csv", "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in ISLAND[:4]))
    words = *words.split(), "--required", corners, "--terrain", dem, "--missions", "wpl", "--climb", 5
    done = runs.run(runs.island, "--range", 3000, *words, "--speed", 10, "--turnaround", "5min", "--json")
    summary = json.loads(done.stdout)
    grounded = {(own["part"], own["seq"]) for own in summary["checks"] if kinds(own) == ["range"]}
    assert done.returncode == 3 and len(grounded) == 1 + ("--sorties" in words)
    # The south shore, less what the legs beside it see.
    lost = 2226.4 - 2 * 200 * ("--sight" in words)
    assert [(spot["reason"], spot["length"]) for spot in summary["blind_spots"]] == [
        ("fault", pytest.approx(lost, abs=9))
    ]
    assert summary["watched"] == pytest.approx(1 - lost / 8875.8, abs=1e-3)
    assert runs.rows("SELECT reason FROM blind_spots") == [("fault",)]
    assert set(runs.rows("SELECT part, seq FROM legs WHERE mission IS NULL AND faults LIKE 'needs%'")) == grounded
    assert "blind: fault" in (runs.out / "map.svg").read_text()
    rows = list(csv.DictReader((runs.out / "timetable.csv").open()))
    flown = {(int(row["part"]), int(row["seq"])) for row in rows}
    assert len(flown) == summary["missions"] == summary["legs"] - len(grounded) and not flown & grounded


def test_a_straight_return_that_would_meet_something_is_a_warning(runs, dem):
    """Each goes round three sides of a square, whose fourth side leads over the hill."""

    def warned(height, *words):
        corners = (30.02, -0.009), (30.02, 0.012), (30, 0.012), (30, 0)
        rows = [(16, 3, x, y, height) for x, y in corners]
        file = runs.file(
            "a.waypoints", waypoints((16, 0, *corners[0], 0), (22, *rows[0][1:]), *rows, (21, 3, 30, 0, 0))
        )
        checked = check(runs, file, *words)["a.waypoints"]
        assert not checked["faults"]
        return kinds(checked, "warnings")

    assert warned(60) == [] and warned(60, "--terrain", dem) == ["ground"]
    assert warned(400, "--terrain", dem) == ["ceiling"] and warned(400, "--terrain", dem, "--ceiling", 500) == []
    # No way from a waypoint meets this one.
    mast = box(30.015, 0.008, 30.0151, 0.0081)
    assert warned(60, "--zones", published(runs, zone("mast", mast))) == ["zone"]
    assert (
        warned(60, "--zones", published(runs, zone("high", mast, bottom=100), zone("far", box(30.03, 0, 30.04, 1))))
        == []
    )
    ring = {"type": "Polygon", "coordinates": [ALL_ROUND, mast]}
    assert warned(60, "--airspace", runs.file("air.geojson", collection(feature(ring)))) == ["airspace"]


def test_a_return_to_a_rally_point_is_held_against_the_zones_too(runs, db):
    plan = json.loads(mission(db))
    zones = areas(runs, "zones.geojson", box(30.0125, 0.01, 30.0126, 0.02))
    for rally_points, expected in ([], 0), ([[0.0137, 30.015, 30]], 1), ([[0.0137, 30.05, 30]], 0):
        plan["rallyPoints"]["points"] = rally_points
        warnings = check(runs, runs.file("a.plan", json.dumps(plan)), "--zones", zones)["a.plan"]["warnings"]
        assert ["to a rally point" in warning["message"] for warning in warnings] == [True] * expected


def test_an_intrusion_is_the_part_of_the_path_with_its_heights(db):
    path = (
        "'SRID=32634;MULTILINESTRING((500000 0 0,500100 0 100,500100 100 100),(500050 -50 90,500050 50 90))'::geometry"
    )
    zone = "ST_MakeEnvelope(500020, -10, 500200, 10, 32634)"

    def part(arguments="", path=path, zone=zone):
        return db.value(f"SELECT ST_AsEWKT(minstation_intrusion({path}, {zone}{arguments}), 1)")

    later = "500100 0 100,500100 10 100),(500050 -10 90,500050 10 90))"
    assert (
        part(", 50")
        == part(", 20, 'agl', ground => 30")
        == part(", 160, 'STD'")
        == f"SRID=32634;MULTILINESTRING((500050 0 50,{later}"
    )
    for unknown in "", ", NULL", ", 500, NULL", ", 500, 'QFE'", ", 500, ground => NULL", ", 'NaN'::float8":
        assert part(unknown) == f"SRID=32634;MULTILINESTRING((500020 0 20,{later}", unknown
    assert part(", 100").endswith("EMPTY") and part(zone="'POLYGON EMPTY'::geometry").endswith("EMPTY")
    assert part(zone="NULL::geometry") is None
    assert (
        part(path="'LINESTRING(0 0.5,2 0.5)'::geometry", zone="ST_MakeEnvelope(0.5, 0, 1, 1)")
        == "MULTILINESTRING((0.5 0.5,1 0.5))"
    )
    on_the_globe = """SELECT ST_Length(
        minstation_intrusion('LINESTRING(179.99 0,-179.99 0)'::geography, 'POINT(180 0)', margin => 50))"""
    assert db.value(on_the_globe) == pytest.approx(100, abs=0.01)
    for arguments, says in [
        ({"arguments": ", margin => -1"}, "margin"),
        ({"zone": "ST_MakeEnvelope(0, 0, 1, 1, 4326)"}, "mixed SRIDs"),
        ({"path": zone}, "takes lines"),
        (
            {"path": "'SRID=4326;LINESTRING(0 0,0 95)'::geometry", "zone": "ST_MakeEnvelope(0, 0, 1, 1, 4326)"},
            "latitude",
        ),
    ]:
        with pytest.raises(psycopg.errors.InvalidParameterValue, match=says):
            part(**arguments)
