"""minstation_mission: heights, the fence and the camera in each format, and what both functions warn of."""

import contextlib
import io
import json
import xml.etree.ElementTree
import zipfile

import psycopg
import pytest
from conftest import create_database
from djikmz.model.action_group import ActionGroup
from mission_readers import WPML, dji_template, plan_items, teardown_module, waypoint_items  # noqa: F401
from pymavlink.dialects.v20 import common as mavlink
from test_missions import SALAMIS

DJI = "'dji', speed => 9, aircraft => 'M30T'"
FORMATS = ["'qgc'", "'wpl'", DJI]
# East along the equator, and then north.
CORNER = "'SRID=4326;LINESTRING(0 0,0.005 0,0.005 0.005)'"
# Its third vertex is half a metre above the straight line, and its fourth is a bend in height alone.
HILL = """'SRID=4326;LINESTRING(23.4 37.9 12,23.4 37.9 72,23.401 37.9 122.5,23.402 37.9 172,23.404 37.9 140,
    23.404 37.9 80)'"""


def mission(db, path, options):
    return db.value(f"SELECT minstation_mission({path}, {options})")


def items(db, path, format, options=""):
    content = mission(db, path, f"'{format}'{options}")
    return plan_items(content).mission_items if format == "qgc" else waypoint_items(content)[1:]


def documents(content):
    kmz = zipfile.ZipFile(io.BytesIO(content))
    return [xml.etree.ElementTree.fromstring(kmz.read(name)) for name in kmz.namelist()]


def texts(element, name):
    return [found.text for found in element.iterfind(f".//wpml:{name}", WPML)]


def numbers(element, name):
    return list(map(float, texts(element, name)))


@pytest.fixture(scope="module")
def db():
    with contextlib.closing(create_database()) as db:
        db.run("CREATE EXTENSION minstation CASCADE")
        db.load_islands()
        yield db


@pytest.fixture(scope="module")
def said(db):
    """Each message's level and text."""
    said = []
    db.connection.add_notice_handler(lambda notice: said.append(f"{notice.severity}: {notice.message_primary}"))
    return said


def test_both_functions_write_the_same_file_in_every_overload(db):
    for options in FORMATS:
        assert db.row(f"""
            SELECT count(*), bool_and(content = minstation_mission(path, {options})
              AND content = minstation_mission(path::text, {options}))
            FROM minstation_plan(ST_Transform({SALAMIS}, 32634), 9000) p, minstation_missions(p, {options})
              JOIN unnest(p.legs) USING (part, seq)""") == (6, True)
    assert mission(db, f"{HILL}::geography", "'wpl'") == mission(db, HILL, "'wpl'")
    assert mission(db, "NULL", "'qgc'") is mission(db, CORNER, "NULL") is None
    assert mission(db, "'LINESTRING Z EMPTY'", "'qgc'") == b""


@pytest.mark.parametrize("format", ["qgc", "wpl"])
def test_mavlink_flies_heights_above_the_sea(db, format):
    flown = items(db, HILL, format, ", altitude => 5")
    assert [(item.command, item.z) for item in flown] == [(22, 72), (16, 72), (16, 172), (16, 140), (21, 80)]
    assert {item.frame for item in flown} <= {mavlink.MAV_FRAME_GLOBAL, mavlink.MAV_FRAME_GLOBAL_INT}
    assert [item.z for item in items(db, HILL, format, ", tolerance => 0.4")][2] == 122.5
    # A projected line is cut before it is transformed, and a long edge once more for the autopilot.
    slope = "'SRID=32634;LINESTRING(7e5 42e5 0,7e5 42e5 100,702400 42e5 400,702400 42e5 10)'"
    assert [item.z for item in items(db, slope, format)] == [100, 100, 200, 300, 400, 10]


def test_a_plan_with_heights_has_its_home_and_rally_points_at_them(db):
    content = mission(db, HILL, "'qgc'")
    rally = [(item.command, item.x, item.y, item.z) for item in plan_items(content).rally_items]
    assert rally == [(5100, 379_000_000, 234_000_000, 130), (5100, 379_000_000, 234_040_000, 130)]
    plan = json.loads(content)["mission"]
    assert plan["plannedHomePosition"] == [37.9, 23.4, 12]
    assert {plan["globalPlanAltitudeMode"], *(item["AltitudeMode"] for item in plan["items"])} == {2}
    assert waypoint_items(mission(db, HILL, "'wpl'"))[0].z == 12


@pytest.mark.parametrize(
    ("path", "altitude", "rally"),
    [
        (CORNER, 120, 90),
        (CORNER, 20, 0),
        # It lands on a hill of 100 m, from 20 m above it.
        ("'SRID=4326;LINESTRING(0 0 5,0 0 65,0.005 0 120,0.005 0 100)'", 60, 105),
    ],
)
def test_rally_points_lie_as_far_under_the_flight_as_px4_climbs_but_clear_the_ground(db, path, altitude, rally):
    assert [item.z for item in plan_items(mission(db, path, f"'qgc', {altitude}")).rally_items] == [rally] * 2


def test_dji_has_heights_above_the_sea_and_above_the_ellipsoid(db):
    content = mission(db, HILL, DJI)
    template = dji_template(zipfile.ZipFile(io.BytesIO(content)))
    assert [(point.height, point.use_global_height) for point in template.waypoints] == [(72, 0), (172, 0), (140, 0)]
    template, waylines = documents(content)
    assert (texts(template, "heightMode"), texts(waylines, "executeHeightMode")) == (["EGM96"], ["WGS84"])
    assert numbers(template, "ellipsoidHeight") == numbers(waylines, "executeHeight")
    assert (numbers(waylines, "takeOffSecurityHeight"), numbers(waylines, "globalRTHHeight")) == ([60], [160])
    # Sea level above the ellipsoid, as PROJ's grid egm96_15.gtx has it.
    for place, sea_level in [("-90.25 38.5", -31.4), ("78.75 4.75", -106.99), ("-28 38.5", 57.44)]:
        _, waylines = documents(mission(db, f"'SRID=4326;LINESTRING({place} 0,{place} 50,{place} 0)'", DJI))
        assert numbers(waylines, "executeHeight") == pytest.approx([50 + sea_level] * 2, abs=0.05)


@pytest.mark.parametrize("format", ["qgc", "wpl"])
def test_mavlink_aims_the_camera_and_takes_photos_between_the_ends(db, format):
    def orders(options):
        flown = items(db, CORNER, format, options)
        placeless = [item for item in flown if item.command > 100]
        assert {(item.frame, item.y, item.z) for item in placeless} == {(2, 0, 0)}
        return [
            (i.command, i.param1, i.param2, i.param3, i.param4, i.x) if i.command > 100 else i.command for i in flown
        ]

    def aim(pitch, yaw):
        """PX4 needs the gimbal's control, and flags for the horizon. ArduPilot refuses a mission that asks for it."""
        if format == "wpl":
            return [(mavlink.MAV_CMD_DO_GIMBAL_MANAGER_PITCHYAW, pitch, yaw, 0, 0, 0)]
        level = mavlink.GIMBAL_MANAGER_FLAGS_ROLL_LOCK | mavlink.GIMBAL_MANAGER_FLAGS_PITCH_LOCK
        control = mavlink.MAV_CMD_DO_GIMBAL_MANAGER_CONFIGURE, -2, -2, -1, -1, 0
        return [control, (mavlink.MAV_CMD_DO_GIMBAL_MANAGER_PITCHYAW, pitch, yaw, 0, 0, level)]

    photos = mavlink.MAV_CMD_DO_SET_CAM_TRIGG_DIST
    assert orders(", photo_every => 40") == [22, 16, (photos, 40, 0, 1, 0, 0), 16, 16, (photos, 0, 0, 0, 0, 0), 21]
    assert orders(", camera_pitch => -90") == [22, *aim(-90, 0), 16, 16, 16, 21]
    assert orders(", camera_pitch => -30, camera_yaw => 270") == [22, *aim(-30, -90), 16, 16, 16, 21]


def action_groups(document):
    """Each group as djikmz reads it: its waypoints, its trigger, and its actions' parameters by function."""
    groups = []
    for element in document.iterfind(".//wpml:actionGroup", WPML):

        def as_dict(element):
            children = {}
            for child in element:
                name, value = f"wpml:{child.tag.split('}')[1]}", as_dict(child) if len(child) else child.text
                children[name] = [*children.get(name, []), value] if name == "wpml:action" else value
            return children

        fields = as_dict(element)
        assert fields["wpml:actionGroupId"] == str(len(groups))
        # djikmz wants a group's number to be at most that of its waypoint, and the specification does not.
        group = ActionGroup.from_dict({**fields, "wpml:actionGroupId": 0})
        actions = [action.to_dict() for action in group.actions]
        by_function = {action["wpml:actionActuatorFunc"]: action["wpml:actionActuatorFuncParam"] for action in actions}
        groups.append((group.start_waypoint_id, group.end_waypoint_id, group.trigger, by_function))
    return groups


@pytest.mark.parametrize(("model", "mode", "noses"), [("M30T", "followWayline", [90, 0]), ("M4D", "fixed", [180, 90])])
def test_dji_aims_from_north_at_each_waypoint(db, model, mode, noses):
    options = f"'dji', aircraft => '{model}', photo_every => 40, camera_pitch => -30, camera_yaw => 90"
    for document in documents(mission(db, CORNER, options)):
        first, (start, end, trigger, photo), second = action_groups(document)
        assert (start, end, str(trigger.type), trigger.param, list(photo)) == (
            0,
            2,
            "multipleDistance",
            40,
            ["takePhoto"],
        )
        for index, (start, end, trigger, actions) in enumerate([first, second]):
            assert (start, end, str(trigger.type)) == (index, index, "reachPoint")
            assert actions["rotateYaw"]["wpml:aircraftHeading"] == noses[index]
            angles = [actions["gimbalRotate"][f"wpml:gimbal{axis}RotateAngle"] for axis in ("Pitch", "Yaw")]
            assert angles == [-30, [180, 90][index]]
        assert set(texts(document, "waypointHeadingMode")) == {mode}
        assert (texts(document, "gimbalHeadingYawBase"), texts(document, "gimbalYawRotateEnable")) == (
            ["north"] * 2,
            ["1"] * 2,
        )


def test_dji_sets_a_pitch_alone_once(db):
    _, waylines = documents(mission(db, CORNER, f"{DJI}, camera_pitch => -90"))
    names = "actionActuatorFunc", "gimbalPitchRotateEnable", "gimbalPitchRotateAngle", "gimbalYawRotateEnable"
    assert [texts(waylines, name) for name in names] == [["gimbalRotate"], ["1"], ["-90"], ["0"]]


LOOKOUTS = f"minstation_coast({SALAMIS}, via => minstation_lookouts({SALAMIS}, 300))"
FENCED = {
    "into the bays": (f"SELECT path FROM minstation_legs({LOOKOUTS}, 6000)", 50, 1, 1.1),
    "long and winding": (f"SELECT path FROM minstation_legs({LOOKOUTS}, 30000)", 50, 1, 2),
    "thinned by more than the fence": (f"SELECT path FROM minstation_legs({LOOKOUTS}, 9000)", 20, 100, 2.5),
    "out and back": ("SELECT 'SRID=4326;LINESTRING(5 60,5.01 60,5.01 60.01,5.01 60,5 60)'::geometry", 30, 1, 1.05),
    "a lap": (f"SELECT minstation_hull({SALAMIS}, 50000)", 100, 1, 1.01),
    "far north": ("SELECT 'SRID=4326;LINESTRING(15 78,17 78)'::geometry", 10, 0, 1.4),
    "antimeridian": ("SELECT 'SRID=4326;LINESTRING(179.99 -17,-179.99 -17.01)'::geometry", 50, 1, 1.05),
    "no length": ("SELECT 'SRID=4326;LINESTRING(5 5,5 5)'::geometry", 5000, 1, 1.02),
}


@pytest.mark.parametrize(("paths", "distance", "tolerance", "excess"), FENCED.values(), ids=FENCED)
def test_a_fence_holds_the_path_with_its_room_and_little_else(db, paths, distance, tolerance, excess):
    files = db.run(
        f"SELECT path, minstation_mission(path, tolerance => {tolerance}, fence => {distance}) FROM ({paths}) p (path)"
    )
    for path, content in files.fetchall():
        read = plan_items(content)
        vertices = read.geofence_items
        assert len(vertices) <= 63 and {(item.command, item.param1) for item in vertices} == {(5001, len(vertices))}
        ring, flown = (
            f"SRID=4326;LINESTRING({','.join(f'{item.y / 1e7} {item.x / 1e7}' for item in line)})"
            for line in ([*vertices, vertices[0]], read.mission_items)
        )
        # The fence is read both as arcs and as straight in degrees, in a projection about the path's start.
        readings = db.run(
            """WITH given (path, ring, flown) AS (VALUES (%s::geometry, %s::geometry, %s::geometry)),
               flat AS MATERIALIZED (
                 SELECT ST_MakePolygon(ST_Transform(edges, proj)) AS fence,
                   ST_Transform(ST_Segmentize(path::geography, 100)::geometry, proj) AS path,
                   ST_Transform(flown, proj) AS flown
                 FROM given, format('+proj=aeqd +datum=WGS84 +lon_0=%%s +lat_0=%%s',
                     ST_X(ST_StartPoint(flown)), ST_Y(ST_StartPoint(flown))) proj,
                   unnest(ARRAY[ST_Segmentize(ring::geography, 100)::geometry,
                     ST_Segmentize(ST_ShiftLongitude(ring), 0.001)]) edges)
               SELECT ST_IsValid(fence) AND ST_Contains(fence, ST_StartPoint(flown)),
                 least(ST_Boundary(fence) <-> path, ST_Boundary(fence) <-> flown),
                 ST_Area(fence) / ST_Area(ST_MakePolygon(ST_ExteriorRing(ST_Buffer(ST_Collect(path, flown), %s, 32))))
               FROM flat""",
            path,
            ring,
            flown,
            distance,
        )
        for is_round_it, room, ratio in readings:
            assert is_round_it and room >= distance and ratio <= excess


REFUSALS = [
    (CORNER, "'wpl', fence => 50", "wpl cannot hold fence"),
    (CORNER, f"{DJI}, fence => 50", "dji cannot hold fence"),
    (CORNER, "'qgc', aircraft => 'M30'", "qgc cannot hold aircraft"),
    (CORNER, "fence => 0", "fence must be finite and positive"),
    (CORNER, "photo_every => 'NaN'", "photo_every must be finite and positive"),
    (CORNER, "camera_pitch => -91", "from -90 to 90"),
    (CORNER, f"{DJI}, camera_pitch => 31", "from -90 to 30"),
    (CORNER, "camera_yaw => 'Infinity'", "camera_yaw must be from"),
    ("'SRID=4326;LINESTRING(0 89,1 89)'", "fence => 50", "88 degrees"),
    ("'LINESTRING(0 0,1 1)'", "'qgc'", "(?s)SRID 0.*ST_SetSRID"),
    ("'SRID=4326;LINESTRING(0 0,1 91)'", "'qgc'", "latitude 91"),
    ("'SRID=4326;POINT(0 0)'", "'qgc'", "one line, but has a point"),
    ("ST_MakeEnvelope(0, 0, 1, 1, 4326)", "'qgc'", "has an area"),
    ("'SRID=4326;MULTILINESTRING((0 0,0 1),(1 1,1 2))'", "'qgc'", "has 2 lines"),
    (f"ST_Force3D({CORNER}::geometry, 60)", "'qgc'", "(?s)vertical climb.*minstation_profile.*ST_Force2D"),
    (f"ST_RemovePoint({HILL}, 5)", "'wpl'", "vertical descent"),
    (f"ST_Scale({HILL}, 1, 1, -1)", DJI, "vertical climb"),
    (f"ST_SetPoint({HILL}, 2, ST_PointZ(23.401, 37.9, 'NaN', 4326))", "'qgc'", "height NaN"),
    (f"ST_Scale({HILL}, 1, 1, 10)", DJI, "reaches 1600 m"),
]


def test_what_cannot_be_flown_or_held_is_refused(db):
    for path, options, words in REFUSALS:
        with pytest.raises(psycopg.errors.InvalidParameterValue, match=words):
            mission(db, path, options)


def test_the_camera_counts_toward_the_500_items(db):
    zigzag = (
        "(SELECT ST_MakeLine(ST_Point(n * 1e-3, mod(n, 2) * 1e-3, 4326) ORDER BY n) FROM generate_series(1, 496) n)"
    )
    assert len(items(db, zigzag, "qgc", ", photo_every => 9")) == 500
    assert len(items(db, zigzag, "qgc", ", camera_yaw => 90")) == 500
    for options in "photo_every => 9, camera_yaw => 90", "speed => 9, camera_yaw => 90":
        with pytest.raises(psycopg.errors.ProgramLimitExceeded, match="over 500"):
            mission(db, zigzag, options)


@pytest.mark.parametrize(
    "call", [f"minstation_mission({CORNER}", f"(minstation_missions(minstation_plan({SALAMIS}, 9000)"]
)
def test_dji_is_held_to_its_limits_and_says_so_once(db, said, call):
    def written(options):
        said.clear()
        content = db.value(f"SELECT {call}, 'dji', aircraft => 'M4TD', {options}){').content' * call.startswith('(')}")
        names = "globalTransitionalSpeed", "autoFlightSpeed", "globalRTHHeight", "takeOffSecurityHeight"
        (values,) = {tuple(numbers(document, name)[0] for name in names) for document in documents(content)}
        return values, [(message.split(":")[0], "10 m/s" in message) for message in said]

    assert written("speed => 1, altitude => 20") == ((1, 1, 20, 20), [])
    assert written("speed => NULL") == ((10, 10, 60, 60), [("NOTICE", True)])
    assert written("speed => 0.5") == ((1, 1, 60, 60), [("WARNING", False)])
    assert written("speed => 15, altitude => 1.5") == ((15, 15, 20, 1.5), [("WARNING", False)])


# With whether PROJ lacks a shift there. NAD27 has shifts, but only in America.
DATUMS = {
    "NAD27 at home": (4267, -100, 40, 0.01, False),
    "NAD27 abroad": (4267, 10, 10, 0.01, True),
    "a bare spheroid": (4007, 10, 10, 0.01, True),
    "a grid of one's own": (900001, 5e5, 42e5, 1000, True),
    "the same with its shift": (900002, 5e5, 42e5, 1000, False),
    "the British grid": (27700, 4e5, 3e5, 1000, False),
    "grads from Paris": (4807, 1, 50, 0.01, False),
    "ETRS89": (25833, 5e5, 6e6, 1000, False),
    "Web Mercator": (3857, 0, 0, 1000, False),
}


def test_a_datum_that_is_not_shifted_gets_a_warning_from_every_export(db, said):
    db.run("""INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=utm +zone=34 +ellps=intl'),
              (900002, '+proj=utm +zone=34 +ellps=intl +towgs84=-87,-98,-121')""")
    for name, (srid, x, y, side, is_unshifted) in DATUMS.items():
        plan = f"minstation_plan(ST_MakeEnvelope({x}, {y}, {x + side}, {y + side}, {srid}), 2000)"
        for export in "minstation_missions(p)", "minstation_mission(p.hull)", "minstation_geojson(p)":
            said.clear()
            db.run(f"SELECT {export} FROM {plan} p")
            warnings = [message for message in said if message.startswith("WARNING")]
            assert [f"datum of SRID {srid}" in message for message in warnings] == [True] * is_unshifted, (name, export)
