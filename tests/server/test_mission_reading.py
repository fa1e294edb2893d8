"""minstation_read_mission: each format as its own tools write it, and what cannot be followed."""

# ruff: noqa: F811
import io
import itertools
import json
import math
import zipfile

import psycopg
import pytest
from test_mission_options import FORMATS, HILL, db  # noqa: F401

# The metres in a degree east and north, at home.
HOME = (30.0, 0.0)
EAST, NORTH = 111319.49, 110574.28
SEA, NO_PLACE, ABOVE_HOME, TERRAIN = 0, 2, 3, 10
WAYPOINT, FOR_EVER, TURNS, TIME, RETURN, LAND, TAKE_OFF, SPLINE, JUMP = 16, 17, 18, 19, 20, 21, 22, 82, 177


def place(east, north):
    """The latitude comes first."""
    return [HOME[1] + north / NORTH, HOME[0] + east / EAST]


def item(command, at=None, height=0, frame=ABOVE_HOME, params=()):
    return command, frame, [*params, *[0] * (4 - len(params)), *(place(*at) if at else (0, 0)), height]


def to(east, north, height=50, **more):
    return item(WAYPOINT, (east, north), height, **more)


def jump(target, repeats):
    return item(JUMP, frame=NO_PLACE, params=(target, repeats))


UP, BACK = item(TAKE_OFF, height=50), item(RETURN, frame=NO_PLACE)


def waypoints(*items):
    rows = [item(WAYPOINT, (0, 0), 200, SEA), *items]
    lines = ([index, 0, frame, command, *params, 1] for index, (command, frame, params) in enumerate(rows))
    return "QGC WPL 110\n" + "".join("\t".join(map(str, line)) + "\n" for line in lines)


def simple(number, own):
    return {"type": "SimpleItem", "doJumpId": number, **dict(zip(["command", "frame", "params"], own, strict=True))}


def plan(*items, rally=(), **settings):
    entries = [own if isinstance(own, dict) else simple(number, own) for number, own in enumerate(items, 1)]
    flight = {"firmwareType": 12, "vehicleType": 2, "plannedHomePosition": [*place(0, 0), 200], "items": entries}
    return json.dumps({"fileType": "Plan", "mission": flight | settings, "rallyPoints": {"points": rally}})


def tags(**values):
    return "".join(f"<wpml:{name}>{value}</wpml:{name}>" for name, value in values.items())


def mark(index, east, north, **values):
    latitude, longitude = place(east, north)
    point = f"<Point><coordinates>\n {longitude},{latitude}\n</coordinates></Point>"
    return f"<Placemark>{point}{tags(index=index, **values)}</Placemark>"


def wayline(*points, mode="relativeToStartPoint", **values):
    marks = (mark(index, *at, executeHeight=height, **values) for index, (*at, height) in enumerate(points))
    return f"<Folder>{tags(executeHeightMode=mode)}{''.join(marks)}</Folder>"


def document(body, **config):
    config = {"finishAction": "goHome", "takeOffSecurityHeight": 20, "globalRTHHeight": 100} | config
    return f'<kml xmlns:wpml="wpml"><Document>{tags(missionConfig=tags(**config))}{body}</Document></kml>'


def kmz(waylines=None, template=None):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in {"waylines.wpml": waylines, "template.kml": template}.items():
            if text:
                archive.writestr(f"wpmz/{name}", text)
    return content.getvalue()


def route(body, **config):
    """With the take-off point at home, where only the template has it."""
    return kmz(document(body, **config), document("", takeOffRefPoint="{},{},200".format(*place(0, 0))))


def read(db, content):
    """The reference, and each vertex in metres east, north and up."""
    content = content.encode() if isinstance(content, str) else content
    reference, path = db.row("SELECT reference, ST_AsGeoJSON(path, 15) FROM minstation_read_mission(%s)", content)
    vertices = (((x - HOME[0]) * EAST, (y - HOME[1]) * NORTH, z) for x, y, z in json.loads(path)["coordinates"])
    return reference, [tuple(round(metres, 2) for metres in vertex) for vertex in vertices]


def path(db, content):
    return read(db, content)[1]


def refusal(db, content):
    with pytest.raises(psycopg.Error) as caught:
        read(db, content)
    assert caught.value.diag.message_hint
    return f"{caught.value.sqlstate} {caught.value.diag.message_primary}"


both_formats = pytest.mark.parametrize("file", [plan, waypoints])
START = [(0, 0, 0), (0, 0, 50)]


@pytest.mark.parametrize("options", FORMATS)
def test_our_own_files_come_back_as_they_were_written(db, options):
    query = f"""
        SELECT reference, ST_SRID(path), ST_HausdorffDistance(path, {{0}}),
          ST_Z(ST_PointN(path, 2)) - ST_Z(ST_StartPoint(path)), ST_ZMax(path) - ST_Z(ST_StartPoint(path))
        FROM minstation_read_mission(minstation_mission({{0}}, {options}))"""
    absolute = "WGS84" if "dji" in options else "AMSL"
    assert db.row(query.format(HILL)) == pytest.approx((absolute, 4326, 0, 60, 160), abs=0.1)
    for line in "LINESTRING(0 0,0.005 0,0.005 0.005,0 0)", "LINESTRING(23.4 37.9,23.405 37.9)":
        assert db.row(query.format(f"'SRID=4326;{line}'")) == pytest.approx(("home", 4326, 0, 60, 60), abs=1e-7)
    assert db.row("SELECT * FROM minstation_read_mission(NULL)") == (None, None)


@both_formats
def test_a_flight_starts_on_the_ground_and_takes_in_its_return(db, file):
    flight = [*START, (100, 0, 50), (100, 200, 80), (0, 0, 80), (0, 0, 0)]
    photo = item(2000, frame=NO_PLACE)
    look = item(195, (900, 900))
    assert read(db, file(UP, to(100, 0), photo, look, to(100, 200, 80), BACK)) == ("home", flight)
    assert path(db, file(to(100, 0), to(100, 200, 80), item(LAND, (0, 0), 80))) == flight
    hop = [item(LAND, (100, 0)), item(TAKE_OFF, height=30), to(200, 0, 30), item(LAND)]
    assert path(db, file(UP, *hop))[2:] == [(100, 0, 50), (100, 0, 0), (100, 0, 30), (200, 0, 30), (200, 0, 0)]


def test_what_is_not_set_stays_as_it_is(db):
    assert path(db, waypoints(UP, to(100, 0, 0), item(WAYPOINT, height=70)))[2:] == [(100, 0, 50), (100, 0, 70)]
    assert path(db, plan(UP, to(100, 0, None), to(200, 0, 0)))[2:] == [(100, 0, 50), (200, 0, 0)]
    assert path(db, plan(to(100, 0), plannedHomePosition=None)) == [(100, 0, 0), (100, 0, 50)]


def test_a_return_goes_to_a_rally_point_that_is_nearer(db):
    ending = path(db, plan(UP, to(900, 0), BACK, rally=[[*place(800, 0), 40]]))[3:]
    assert ending == [(900, 0, 70), (800, 0, 70), (800, 0, 0)]


@both_formats
def test_frames_are_kept_or_joined(db, file):
    def heights(*items):
        reference, vertices = read(db, file(UP, *items, BACK))
        return reference, [vertex[2] for vertex in vertices]

    assert heights(to(100, 0, 300, frame=SEA)) == ("AMSL", [200, 250, 300, 300, 200])
    assert heights(to(100, 0, 300, frame=5), to(200, 0, 70, frame=6)) == ("AMSL", [200, 250, 300, 270, 270, 200])
    assert heights(to(100, 0, 40, frame=TERRAIN)) == ("AGL", [0, 50, 40, 40, 0])
    assert "22023 the mission mixes" in refusal(db, file(UP, to(100, 0, frame=TERRAIN), to(200, 0)))
    assert "its frame 1" in refusal(db, file(UP, to(100, 0, frame=1)))


@both_formats
def test_jumps_are_written_out(db, file):
    def easts(*items):
        return [vertex[0] for vertex in path(db, file(UP, *items))[2:]]

    a, b, c = to(10, 0), to(20, 0), to(30, 0)
    assert easts(a, b, jump(2, 2), c) == [10, 20, 10, 20, 10, 20, 30]
    assert easts(a, b, jump(2, 0), c) == [10, 20, 30]
    assert easts(a, b, jump(2, -1), c) == [10, 20, 10, 20]
    assert easts(a, jump(5, -1), b, c, jump(2, 1), b) == [10, 30, 10, 30, 20]
    tag, to_tag = (item(command, frame=NO_PLACE, params=(7, 1)) for command in (600, 601))
    assert easts(a, tag, b, c, to_tag) == [10, 20, 30, 20, 30]
    assert "(MAV_CMD_DO_JUMP) cannot be followed: it jumps to 9" in refusal(db, file(UP, a, jump(9, 1)))
    assert refusal(db, file(UP, a, jump(3, 1e15))).startswith("54000")


@both_formats
def test_a_loiter_circles(db, file):
    ring = path(db, file(UP, item(TURNS, (300, 0), 50, params=(1.25, 0, -100))))[3:]
    assert all(math.dist(vertex, (300, 0, 50)) == pytest.approx(100, abs=0.02) for vertex in ring)
    assert sum(itertools.starmap(math.dist, itertools.pairwise(ring))) == pytest.approx(250 * math.pi, rel=1e-3)
    assert (ring[0], ring[-1]) == ((200, 0, 50), (300, -100, 50))
    # A .plan says that it is for a multirotor, which hovers.
    for command in TIME, FOR_EVER:
        reach = max(vertex[0] for vertex in path(db, file(UP, item(command, (300, 0), 50, params=(9, 0, 100)))))
        assert reach == pytest.approx(300 if file is plan else 400, abs=0.2)
    assert refusal(db, file(UP, item(TURNS, (300, 0), 50, params=(1e30, 0, 100)))).startswith("54000")


def test_a_spline_swings_wide_of_its_chord(db):
    def curve(hold):
        corner = to(400, 0, params=(hold,))
        return path(db, waypoints(UP, corner, item(SPLINE, (400, 400), 50, params=(hold,)), to(0, 400)))[2:-1]

    # It leaves and arrives at 400 m in its unit of time, so its middle is 100 m out.
    assert max(vertex[0] for vertex in curve(0)) == pytest.approx(500, abs=0.2)
    assert (curve(0)[0], curve(0)[-1]) == ((400, 0, 50), (400, 400, 50))
    assert {vertex[0] for vertex in curve(5)} == {400}


def test_patterns_are_flown_where_the_file_has_their_track(db):
    transects = {"Items": [simple(2, to(100, 0)), simple(3, to(100, 100))]}
    corridor = {"type": "ComplexItem", "complexItemType": "CorridorScan", "TransectStyleComplexItem": transects}
    again = simple(4, jump(2, 1))
    assert path(db, plan(UP, corridor, again))[2:] == [(100, 0, 50), (100, 100, 50)] * 2
    landing = {"type": "ComplexItem", "complexItemType": "fwLandingPattern", "altitudesAreRelative": True}
    landing |= {"landingApproachCoordinate": [*place(500, 0), 40], "landCoordinate": [*place(50, 0), 0]}
    flight = path(db, plan(UP, landing | {"loiterRadius": 75}, vehicleType=1))
    assert flight[-2:] == [(500, 0, 40), (50, 0, 0)] and max(flight)[0] == pytest.approx(575, abs=0.2)
    for kind in "StructureScan", "survey", "vtolLandingPattern":
        said = refusal(db, plan(UP, {"type": "ComplexItem", "complexItemType": kind}))
        assert said == f"22023 item 2 ('{kind}') cannot be followed: its track is not in the file"


@both_formats
@pytest.mark.parametrize(
    ("command", "name"), [(34, "DO_ORBIT"), (92, "NAV_GUIDED_ENABLE"), (179, "DO_SET_HOME"), (31000, "command 31000")]
)
def test_an_item_that_cannot_be_followed_is_named(db, file, command, name):
    said = refusal(db, file(UP, to(100, 0), item(command, (5, 5), 50), BACK))
    assert said.startswith("22023") and f"{name}) cannot be followed" in said


def test_text_is_read_as_editors_save_it(db):
    rows = waypoints(UP, to(100, 0), BACK)
    saved = [rows.replace("\n", "\r\n"), rows.replace("\t", " "), rows.replace("\t", ","), f"\n{rows}\n# end\n"]
    saved.append(plan(UP, to(100, 0), BACK, vehicleType=2.0).replace('"command": 16', '"command": 16.0'))
    for text in rows, plan(UP, to(100, 0), BACK):
        saved += [text.encode("utf-8-sig"), text.encode("utf-16")]
    assert all(path(db, content) == path(db, rows) for content in saved)
    assert "decimal comma" in refusal(db, rows.replace(".", ","))
    assert "line 5 of the .waypoints has 9 fields" in refusal(db, rows[:-7])


def test_a_dji_route_goes_out_from_its_take_off_point_and_ends_as_it_says(db):
    line = wayline((100, 0, 60), (100, 200, 80))
    out = [(0, 0, 0), (0, 0, 20), (0, 0, 60), (100, 0, 60), (100, 200, 80)]
    assert read(db, route(line)) == ("home", [*out, (100, 200, 100), (0, 0, 100), (0, 0, 0)])
    assert path(db, route(line, globalRTHHeight=30)) == [*out, (0, 0, 80), (0, 0, 0)]
    for action, ending in {"noAction": [], "autoLand": [(100, 200, 0)], "gotoFirstWaypoint": [(100, 0, 60)]}.items():
        assert path(db, route(line, finishAction=action)) == out + ending
    assert path(db, route(line, flyToWaylineMode="pointToPoint"))[1:3] == [(0, 0, 20), (100, 0, 60)]
    assert path(db, route(line, takeOffSecurityHeight=90))[1:4] == [(0, 0, 90), (100, 0, 90), (100, 0, 60)]
    assert path(db, route(line + wayline((300, 0, 70)), finishAction="noAction")) == [*out, (300, 0, 70)]


def test_dji_heights_keep_their_frame(db):
    reference, flight = read(db, route(wayline((100, 0, 260), mode="WGS84")))
    assert (reference, [vertex[2] for vertex in flight]) == ("WGS84", [200, 220, 260, 260, 300, 300, 200])
    assert read(db, route(wayline((100, 0, 60), mode="realTimeFollowSurface")))[0] == "AGL"


def test_a_dji_template_alone_is_read_if_it_has_plain_waypoints(db):
    def template(kind):
        settings = tags(templateType=kind, waylineCoordinateSysParam=tags(heightMode="EGM96"), globalHeight=300)
        marks = mark(1, 100, 0, height=5, useGlobalHeight=1) + mark(0, 0, 0, height=280)
        return kmz(template=document(f"<Folder>{settings}{marks}</Folder>", finishAction="noAction"))

    assert read(db, template("waypoint")) == ("AMSL", [(0, 0, 260), (0, 0, 280), (100, 0, 300)])
    assert "'mapping2d' cannot be followed" in refusal(db, template("mapping2d"))


def test_dji_turns_cut_corners_or_swing_round_them(db):
    def flight(mode, **values):
        turn = tags(waypointTurnMode=mode, waypointTurnDampingDist=40)
        line = wayline((0, 0, 20), (400, 0, 20), (400, 400, 20), waypointTurnParam=turn, **values)
        db.notices.clear()
        return path(db, route(line, finishAction="noAction"))[2:]

    cut = flight("coordinateTurn")
    assert (cut[0], cut[-2]) == ((360, 0, 20), (400, 40, 20))
    assert min(math.dist(vertex, (400, 0, 20)) for vertex in cut) == pytest.approx(10 * math.sqrt(2), abs=0.5)
    assert flight("toPointAndPassWithContinuityCurvature", useStraightLine=1) == [(400, 0, 20), (400, 400, 20)]
    assert not db.notices
    curved = flight("toPointAndPassWithContinuityCurvature", useStraightLine=0)
    assert (400, 0, 20) in curved and max(curved)[0] > 420 and "estimate" in db.notices[0]


LINE = wayline((100, 0, 60))
SPOILED = {
    "empty": (b"", "22023 the content is no .plan, .waypoints or WPML .kmz"),
    "other JSON": ("{}", "22023 the content is no .plan"),
    "a cut plan": (plan(UP)[:-20], "22023 the .plan cannot be read"),
    "deep JSON": ('{"mission": {"items": [' + '{"TransectStyleComplexItem": {"Items": [' * 9999, "recursion limit"),
    "no flight": (plan(), "22023 the mission has no item that flies"),
    "off the globe": (waypoints(UP, to(0, 2e7)), "not on the globe"),
    "no height": (waypoints(UP, to(0, 9, math.inf)), "22023 line 4 (MAV_CMD_NAV_WAYPOINT) has the height"),
    "too far": (waypoints(UP, to(9e6, 0), BACK), "54000 the mission flies over"),
    "too much geoid": (route(wayline(*((2300 * step, 0, 60) for step in range(600)), mode="WGS84")), "over 500 cells"),
    "too large": (b" " * (17 << 20), "54000 the mission has over"),
    "a cut zip": (route(LINE)[:-30], "22023"),
    "an empty zip": (kmz(), "22023 the content is no"),
    "a bomb": (kmz(" " * (33 << 20)), "54000 the mission has a waylines.wpml of over"),
    "deep XML": (kmz("<a>" * 100_000), "nested over"),
    "cut XML": (kmz(document(LINE)[:-17]), "cut short"),
    "an entity": (route(wayline((100, 0, "6&zero;"))), "22023 the .kmz has '6&' for a wpml:executeHeight"),
    "a stray waypoint": (route(LINE + mark(1, 5, 5, executeHeight=9)), "in no wayline"),
    "an unknown end": (route(LINE, finishAction="dance"), "wpml:finishAction is 'dance'"),
    "a hostile name": (plan({"type": "ComplexItem", "complexItemType": "\0%s`range`é" * 999}), r"\u{0}%s\u{60}range"),
}


@pytest.mark.parametrize("case", SPOILED)
def test_a_spoiled_file_is_refused(db, case):
    content, fault = SPOILED[case]
    said = refusal(db, content)
    assert fault in said and len(said) < 600
