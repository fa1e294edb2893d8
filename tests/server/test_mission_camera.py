"""minstation_shore_mission: the camera faces the shore both ways of a sortie, in each format."""

# ruff: noqa: F811
import json

import psycopg
import pytest
from mission_readers import WPML, plan_items, teardown_module, waypoint_items  # noqa: F401
from test_mission_options import DJI, FORMATS, db, documents, numbers, texts  # noqa: F401
from test_missions import SALAMIS

ISLAND = "'SRID=4326;POLYGON((30 0,30.02 0,30.02 0.02,30 0.02,30 0))'"
# Away from the south shore, east along it, back, and in.
SORTIE = "'SRID=4326;LINESTRING(30.005 -0.0001,30.005 -0.001,30.01 -0.001,30.005 -0.001,30.005 -0.0001)'"
AIM, WAYPOINT = 1000, 16


def looks(db, path, shore, options):
    """For each edge, its two ends and the camera's degrees from north."""
    content = db.value(f"SELECT minstation_shore_mission({path}, {shore}, {options})")
    if "dji" in options:
        marks = documents(content)[1].findall(".//Placemark", WPML)
        places = [list(map(float, mark.find(".//coordinates", WPML).text.split(","))) for mark in marks]
        return [
            (*places[edge : edge + 2], *numbers(mark, "gimbalYawRotateAngle")) for edge, mark in enumerate(marks[:-1])
        ]
    is_plan = "qgc" in options
    edges, at, yaw = [], None, None
    for item in plan_items(content).mission_items if is_plan else waypoint_items(content)[1:]:
        if item.command == AIM:
            yaw = item.param2
        elif item.command == WAYPOINT:
            before, at = at, [angle / (1e7 if is_plan else 1) for angle in (item.y, item.x)]
            if before:
                azimuth = "SELECT degrees(ST_Azimuth(ST_Point(%s, %s)::geography, ST_Point(%s, %s)::geography))"
                edges.append((before, at, db.value(azimuth, *before, *at) + yaw))
    return edges


def bearings(*arguments):
    return [round(bearing) % 360 for *_, bearing in looks(*arguments)]


@pytest.mark.parametrize("options", FORMATS)
def test_the_camera_faces_the_shore_out_and_back(db, options):
    assert bearings(db, SORTIE, ISLAND, options) == [0] * 4
    projected = (f"ST_Transform({shape}::geometry, 32636)" for shape in (SORTIE, ISLAND))
    assert bearings(db, *projected, options) == [0] * 4
    flights = f"""
        SELECT ST_AsEWKB((minstation_read_mission(minstation_mission({SORTIE}, {options}))).path),
          ST_AsEWKB((minstation_read_mission(minstation_shore_mission({SORTIE}, {ISLAND}, {options}))).path)"""
    assert len(set(db.row(flights))) == 1


def test_on_the_very_shoreline_it_faces_the_land(db):
    along = "'SRID=4326;LINESTRING(30.005 0,30.01 0,30.005 0)'"
    for shore in ISLAND, f"ST_Reverse({ISLAND}::geometry)", "'SRID=4326;LINESTRING(30.02 0,30 0)'":
        assert bearings(db, along, shore, "'wpl'") == [0, 0]
    assert bearings(db, along, "'SRID=4326;LINESTRING(30 0,30.02 0)'", "'wpl'") == [180, 180]


@pytest.mark.parametrize("options", FORMATS)
def test_a_real_sortie_sees_the_shore_nearly_all_the_way(db, options):
    patrol = f"(minstation_patrol({SALAMIS}, 6000, sight => 400, standoff => 100)).solution"
    db.run(f"CREATE TABLE IF NOT EXISTS sortie AS SELECT ((minstation_sorties({patrol})).legs[1]).path")
    edges = looks(db, "(TABLE sortie)", SALAMIS, options)
    seen = db.value(
        f"""
        SELECT sum(ST_Length(edge)) FILTER (WHERE ST_Intersects(sight::geometry, {SALAMIS})) / sum(ST_Length(edge))
        FROM jsonb_array_elements(%s::jsonb) look,
          ST_MakeLine(ST_Point((look #> '{{0,0}}')::float8, (look #> '{{0,1}}')::float8, 4326),
            ST_Point((look #> '{{1,0}}')::float8, (look #> '{{1,1}}')::float8, 4326)) line, geography(line) edge,
          ST_Centroid(line) middle,
          ST_MakeLine(middle, ST_Project(middle::geography, 600, radians((look -> 2)::float8))::geometry) sight""",
        json.dumps(edges),
    )
    assert seen > 0.95


def test_an_aircraft_turns_as_a_whole_only_where_its_gimbal_cannot(db):
    for aircraft, mode in ("M350", "followWayline"), ("M4TD", "fixed"):
        content = db.value(f"SELECT minstation_shore_mission({SORTIE}, {ISLAND}, 'dji', 60, 9, 1, '{aircraft}')")
        assert set(texts(documents(content)[1], "waypointHeadingMode")) == {mode}


def test_the_aims_count_toward_the_limit_of_items(db):
    def zigzag(count, swing):
        points = ",".join(f"{30 + step * 1e-4} {-0.001 - step % 2 * swing}" for step in range(count))
        return f"SELECT minstation_shore_mission('SRID=4326;LINESTRING({points})', {shore}, 'wpl')"

    shore = "'SRID=4326;LINESTRING(31 0,29 0)'"
    assert 400 < len(waypoint_items(db.value(zigzag(400, 2e-5)))) <= 500
    with pytest.raises(psycopg.errors.ProgramLimitExceeded):
        db.value(zigzag(400, 2e-4))


def test_nulls_empties_and_mixed_systems(db):
    assert db.value(f"SELECT minstation_shore_mission({SORTIE}::geometry, NULL)") is None
    assert db.value(f"SELECT minstation_shore_mission('SRID=4326;LINESTRING EMPTY', {ISLAND})") == b""
    as_geography = f"minstation_shore_mission({SORTIE}::geography, {ISLAND}::geography, {DJI})"
    assert db.value(f"SELECT {as_geography} = minstation_shore_mission({SORTIE}, {ISLAND}, {DJI})")
    for shore, fault in ("'SRID=4326;POLYGON EMPTY'", "is empty"), ("'SRID=3857;POINT(0 0)'", "mixed SRIDs"):
        with pytest.raises(psycopg.errors.InvalidParameterValue, match=fault):
            db.value(f"SELECT minstation_shore_mission({SORTIE}, {shore})")
