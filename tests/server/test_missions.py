"""Reads every mission file back with another program's reader, and holds its waypoints against the leg."""

import io
import json
import re
import xml.etree.ElementTree
import zipfile

import pytest
from mission_readers import WPML, dji_template, plan_items, teardown_module, waypoint_items  # noqa: F401

SALAMIS = "(SELECT geom FROM islands WHERE name = 'Salamis')"
FLIGHT = re.compile(r"22( 178)?( 16){2,} 21")


def mavlink_flight(items, per_degree):
    assert FLIGHT.fullmatch(" ".join(str(item.command) for item in items))
    *flown, landing = placed = [item for item in items if item.command != 178]
    assert {item.frame for item in placed} <= {3, 6} and all(item.autocontinue for item in items)
    takeoff, *waypoints, touchdown = [(item.y / per_degree, item.x / per_degree) for item in placed]
    assert (takeoff, touchdown, landing.z) == (waypoints[0], waypoints[-1], 0)
    return waypoints, {item.z for item in flown}, {item.param2 for item in items if item.command == 178}


def dji_flight(content):
    kmz = zipfile.ZipFile(io.BytesIO(content))
    assert kmz.namelist() == ["wpmz/template.kml", "wpmz/waylines.wpml"]
    template = dji_template(kmz)
    config = template.mission_config
    waypoints = [(point.longitude, point.latitude) for point in template.waypoints]
    finish = "goHome" if waypoints[0] == waypoints[-1] else "autoLand"
    assert (str(config.finish_action), config.exit_on_rc_lost) == (finish, "goContinue")
    assert [point.waypoint_id for point in template.waypoints] == list(range(len(waypoints)))

    waylines = xml.etree.ElementTree.fromstring(kmz.read("wpmz/waylines.wpml"))

    def values(path):
        return [element.text for element in waylines.iterfind(f".//{path}", WPML)]

    assert [tuple(map(float, pair.split(","))) for pair in values("coordinates")] == waypoints
    assert values("wpml:index") == [str(index) for index in range(len(waypoints))]
    assert values("wpml:executeHeightMode") == ["relativeToStartPoint"]
    altitudes = {template.global_height, config.take_off_height, *map(float, values("wpml:executeHeight"))}
    return waypoints, altitudes, {template.global_speed, *map(float, values("wpml:waypointSpeed"))}


def read(name, content):
    """A file's waypoints, altitudes and speeds."""
    if name.endswith(".plan"):
        return mavlink_flight(plan_items(content).mission_items, 1e7)
    if name.endswith(".kmz"):
        return dji_flight(content)
    home, *items = waypoint_items(content)
    assert (home.command, home.x, home.y) == (16, items[0].x, items[0].y)
    return mavlink_flight(items, 1)


def measure(db, path, waypoints):
    """In metres: how far either strays from the other, how far the ends miss, and the longest step.

    PostGIS measures, in a projection about the leg's start.
    """
    line = f"SRID=4326;LINESTRING({','.join(f'{x} {y}' for x, y in waypoints)})"
    return db.row(
        """WITH given AS MATERIALIZED (
             SELECT flown, CASE WHEN ST_SRID(path) IN (4326, 4807)
               THEN ST_Segmentize(ST_Transform(path, 4326)::geography, 200)::geometry
               ELSE ST_Transform(ST_Segmentize(path, ST_Length(path) / 300), 4326) END AS leg
             FROM (VALUES (%s::geometry, %s::geometry)) v (path, flown)
           ), flat AS MATERIALIZED (
             SELECT ST_Transform(leg, proj) AS leg, ST_Transform(flown, proj) AS flown FROM given,
               format('+proj=aeqd +datum=WGS84 +lon_0=%%s +lat_0=%%s',
                 round(ST_X(ST_StartPoint(leg))), round(ST_Y(ST_StartPoint(leg)))) proj)
           SELECT ST_HausdorffDistance(leg, flown, 0.25),
             greatest(ST_StartPoint(leg) <-> ST_StartPoint(flown), ST_EndPoint(leg) <-> ST_EndPoint(flown)),
             (SELECT max(ST_Length(geom::geography)) FROM given, ST_DumpSegments(given.flown))
           FROM flat""",
        path,
        line,
    )


PLANS = {
    "lap": (f"minstation_plan({SALAMIS}, 5000)", 10, 1),
    "thinned": (f"minstation_plan({SALAMIS}, 5000)", 10, 150),
    "one station": (f"minstation_plan({SALAMIS}, 50000)", 1, 0.05),
    "grads from Paris": (f"minstation_plan(ST_Transform({SALAMIS}, 4807), 50000)", 1, 1),
    "section": ("minstation_section('SRID=32634;LINESTRING(7e5 42e5,705000 42e5)', 2000, water => 'left')", 3, 1),
    "islands": ("minstation_plan((SELECT ST_Collect(geom) FROM islands WHERE name < 'C'), 60000)", 3, 1),
    "antimeridian": ("minstation_plan(ST_MakeEnvelope(179.9, -17, 180.1, -16.9, 4326), 20000)", 4, 1),
    "pole": ("minstation_plan('SRID=3031;POLYGON((-900 -5,900 -5,0 2000,-900 -5))', 4000)", 2, 1),
    # A parallel, which is some 50 m off the arc between its ends.
    "Mercator": ("minstation_plan(ST_MakeEnvelope(0, 84e5, 8e4, 841e4, 3857), 9e4)", 2, 0.2),
    "feet": ("minstation_plan(ST_MakeEnvelope(98e4, 19e4, 99e4, 2e5, 2263), 15000)", 3, 1),
}


@pytest.mark.parametrize(("call", "legs", "tolerance"), PLANS.values(), ids=PLANS)
def test_every_format_flies_each_leg(db, call, legs, tolerance):
    db.run(f"CREATE TABLE plan AS SELECT {call} AS p")
    flights = {}
    for format in ("qgc", "WPL", "Dji"):
        files = db.run(
            """SELECT name, content, path
               FROM plan, minstation_missions(p, %s, 45, 7.5, %s, 'm30t') m, unnest((p).legs) l
               WHERE (m.part, m.seq) = (l.part, l.seq) ORDER BY m.part, m.seq""",
            format,
            tolerance,
        ).fetchall()
        names = [name for name, _, _ in files]
        assert len(set(names)) == legs and names == sorted(names)
        for name, content, path in files:
            waypoints, altitudes, speeds = read(name, content)
            assert (altitudes, speeds) == ({45}, {7.5})
            assert all(abs(longitude) <= 180 for longitude, _ in waypoints)
            assert waypoints == flights.setdefault(path, waypoints), "each format has the same waypoints"
    for path, waypoints in flights.items():
        stray, miss, step = measure(db, path, waypoints)
        assert stray <= tolerance and miss < 0.01 and step <= 900


@pytest.fixture
def file(db):
    def file(options):
        query = f"SELECT name, content FROM minstation_missions(minstation_plan({SALAMIS}, 5000), {options}) LIMIT 1"
        return db.row(query)

    return file


@pytest.mark.parametrize(
    ("options", "speeds"), [("'qgc'", set()), ("'wpl'", set()), ("'dji', aircraft => 'M3D'", {10})]
)
def test_the_defaults(file, options, speeds):
    assert read(*file(options))[1:] == ({60}, speeds)


def test_a_plan_has_what_qgroundcontrol_requires(file):
    plan = json.loads(file("'qgc'")[1])
    mission = plan.pop("mission")
    items = mission.pop("items")
    assert plan == {
        "fileType": "Plan",
        "version": 1,
        "groundStation": "minstation",
        "geoFence": {"circles": [], "polygons": [], "version": 2},
        "rallyPoints": {"points": [[*items[end]["params"][4:6], 30] for end in (0, -1)], "version": 2},
    }
    assert mission.pop("plannedHomePosition") == [*items[0]["params"][4:6], 0]
    settings = {"firmwareType": 12, "vehicleType": 2, "globalPlanAltitudeMode": 1, "cruiseSpeed": 15, "hoverSpeed": 5}
    assert mission == {"version": 2, **settings}
    for number, item in enumerate(items, 1):
        assert (item["type"], item["doJumpId"], len(item["params"])) == ("SimpleItem", number, 7)
        assert (item["Altitude"], item["AltitudeMode"], item["AMSLAltAboveTerrain"]) == (item["params"][6], 1, None)


CONFIG = "flyToWaylineMode finishAction exitOnRCLost takeOffSecurityHeight globalTransitionalSpeed globalRTHHeight"
HEADING = "waypointHeadingMode waypointHeadingPathMode"
REQUIRED = {
    "wpmz/template.kml": {
        "wpml:missionConfig": CONFIG,
        "Folder": "templateType templateId autoFlightSpeed globalWaypointTurnMode gimbalPitchMode globalHeight",
        "wpml:waylineCoordinateSysParam": "coordinateMode heightMode",
        "wpml:globalWaypointHeadingParam": HEADING,
        "Placemark": "index useGlobalHeight useGlobalSpeed useGlobalHeadingParam useGlobalTurnParam",
    },
    "wpmz/waylines.wpml": {
        "wpml:missionConfig": CONFIG,
        "Folder": "templateId waylineId autoFlightSpeed executeHeightMode",
        "Placemark": "index executeHeight waypointSpeed waypointHeadingParam waypointTurnParam",
        "wpml:waypointHeadingParam": HEADING,
        "wpml:waypointTurnParam": "waypointTurnMode",
    },
}


def test_a_kmz_has_what_wpml_requires_and_no_date(file):
    kmz = zipfile.ZipFile(io.BytesIO(file("'dji', aircraft => 'M3TD'")[1]))
    assert {member.date_time for member in kmz.infolist()} == {(1980, 1, 1, 0, 0, 0)}
    for name, parents in REQUIRED.items():
        document = xml.etree.ElementTree.fromstring(kmz.read(name))
        for parent, children in parents.items():
            elements = document.findall(f".//{parent}", WPML)
            counts = {len(element.findall(f"wpml:{child}", WPML)) for element in elements for child in children.split()}
            assert counts == {1}, (name, parent)


def test_each_aircraft_is_the_one_that_djikmz_knows_by_that_name(file):
    for model in "M300 RTK", "M350 RTK", "M30", "M30T", "M3E", "M3T", "M3M", "M3D", "M3TD":
        kmz = zipfile.ZipFile(io.BytesIO(file(f"'dji', aircraft => '{model.lower()}'")[1]))
        config = dji_template(kmz).mission_config
        assert config.drone_info.drone_model.name == model.split()[0]
        assert config.payload_info.payload_model.name == ("H20" if "RTK" in model else model)


def test_the_newer_aircraft_have_their_numbers(file):
    """djikmz does not know these."""
    models = {"M4E": "99 0 88", "M4T": "99 1 89", "M4D": "100 0 98", "m4td": "100 1 99"}
    for model, numbers in {**models, "M400": "103 0 82", "M400 H30T": "103 0 83"}.items():
        kmz = zipfile.ZipFile(io.BytesIO(file(f"'dji', aircraft => '{model}'")[1]))
        for document in map(xml.etree.ElementTree.fromstring, map(kmz.read, kmz.namelist())):
            names = "droneEnumValue", "droneSubEnumValue", "payloadEnumValue"
            assert [document.find(f".//wpml:{name}", WPML).text for name in names] == numbers.split()


# The airspace cuts the lap, so this is a stretch. One station is a pad 200 m inland.
PATROL = """(minstation_patrol(minstation_coast(ST_MakeEnvelope(7e5, 42e5, 703000, 4203000, 32634),
    airspace => ST_MakeEnvelope(699000, 4200500, 704000, 4204000, 32634)), 3000, standoff => 100, snap => 300,
    required => ST_Point(701500, 4202800, 32634))).solution"""


@pytest.mark.parametrize("call", [PATROL, f"minstation_sorties({PATROL})"], ids=["stretch", "sorties"])
def test_a_patrol_is_exported_with_its_approaches_and_end_flights(db, call):
    db.run(f"CREATE TABLE plan AS SELECT {call} AS p")
    stations, legs, out_and_back = db.row("""
        SELECT (p).station_count, count(*), count(*) FILTER (WHERE ST_IsClosed(path))
        FROM plan, unnest((p).legs) GROUP BY 1""")
    assert out_and_back > 0 and legs - out_and_back == (2 * (stations - 1) if call == PATROL else 0)
    features = db.value("SELECT minstation_geojson(p) FROM plan")["features"]
    assert [feature["properties"]["kind"] for feature in features] == ["station"] * stations + ["leg"] * legs
    places = {tuple(feature["geometry"]["coordinates"]) for feature in features[:stations]}
    pad = db.row("SELECT ST_X(p), ST_Y(p) FROM ST_Transform(ST_Point(701500, 4202800, 32634), 4326) p")
    assert len(places) == stations > 2 and pad in places
    assert {tuple(leg["geometry"]["coordinates"][end]) for leg in features[stations:] for end in (0, -1)} == places

    for format in "qgc", "wpl", "dji":
        files = db.run(f"""
            SELECT name, content, path FROM plan, minstation_missions(p, '{format}', speed => 9, aircraft => 'M3D')
              JOIN unnest((p).legs) USING (part, seq)""").fetchall()
        flights = [(path, read(name, content)[0]) for name, content, path in files]
        homecomings = sum(waypoints[0] == waypoints[-1] for _, waypoints in flights)
        assert (len(flights), homecomings) == (legs, out_and_back)
    for path, waypoints in flights:
        stray, miss, _ = measure(db, path, waypoints)
        assert stray <= 1 and miss < 0.01
