"""Sorties and timetables in SQL, measured by PostGIS."""

import psycopg
import pytest

SQUARE = "minstation_plan(ST_MakeEnvelope(0, 0, 1000, 1000), 1000)"
FIJI = "ST_Translate(ST_SetSRID(geom, 4326), 156.5, 0)"
ZONE = "ST_MakeEnvelope(23.515, 37.968, 23.58, 38.0, 4326)"


@pytest.mark.parametrize(
    "solution",
    [
        "minstation_plan(geom, 3000)",
        f"minstation_plan({FIJI}, 3000)",
        "minstation_section(geom, 2000, 'SRID=4326;POINT(23.41 37.9)', 'SRID=4326;POINT(23.48 38)')",
        f"(minstation_patrol(minstation_coast(geom, {ZONE}), 5000, sight => 500, standoff => 100)).solution",
    ],
)
def test_sorties_fly_the_route_once_out_and_once_back_from_its_stations(db, solution):
    db.run(f"""
        CREATE TABLE flown AS SELECT plan, minstation_sorties(plan) AS sorties
        FROM (SELECT {solution} AS plan FROM islands WHERE name = 'Salamis' OFFSET 0) planned""")
    assert (
        db.row("""
        SELECT count(DISTINCT part) = min((plan).station_count), bool_and((plan).stations = (sorties).stations),
          bool_and(station = ST_GeometryN((plan).stations, part) AND station = ST_StartPoint(path)
            AND ST_IsClosed(path)),
          bool_and(abs(ST_Length(path::geography) - length) < 1e-3 AND length <= (plan).longest_leg),
          bool_and(minstation_sorties(sorties)::text = sorties::text)
        FROM flown, unnest((sorties).legs)""")
        == (True,) * 5
    )
    # A stretch already flies each leg both ways.
    ways = 1 if "patrol" in solution else 2
    assert db.value("SELECT (sorties).route_length / (plan).route_length FROM flown") == pytest.approx(ways)
    assert db.value("""
        SELECT max(ST_Distance(point.geom::geography, (plan).hull::geography))
        FROM flown, ST_DumpPoints((sorties).hull) point""") == pytest.approx(0, abs=0.01)


def test_a_timetable_spaces_its_drones_and_says_where_they_clash(db):
    times = "SELECT drone, seq, departs::text, lands::text, every::text FROM minstation_timetable({}, 10, '200 s', {})"
    rows = db.run(times.format(SQUARE, "'10 min'")).fetchall()
    assert (len(rows), rows[5], db.notices) == (8, (2, 2, "00:15:00", "00:16:40", "00:20:00"), [])
    db.run(times.format(SQUARE, "'100 s'"))
    db.run(times.format("minstation_section('LINESTRING(0 0,9000 0)', 9000, water => 'left')", "'1100 s'"))
    assert ["two drones at once" in db.notices[0], "meet head-on on leg 1" in db.notices[1]] == [True, True]


def test_nothing_gives_nothing(db):
    empty = "minstation_plan('SRID=4326;POLYGON EMPTY', 9)"
    assert db.row(f"SELECT minstation_sorties(NULL), minstation_sorties({empty})::text = {empty}::text") == (None, True)
    for arguments in f"{empty}, 1, '0'", "NULL, 1, '0'", f"{SQUARE}, NULL, '0'", f"{SQUARE}, 1, NULL":
        assert db.value(f"SELECT count(*) FROM minstation_timetable({arguments})") == 0


def test_what_cannot_be_flown_is_refused(db):
    db.run(f"CREATE TABLE torn AS SELECT {SQUARE} AS plan; UPDATE torn SET plan.legs = (plan).legs[1:3]")
    for call, sqlstate, words in [
        ("sorties((TABLE torn))", "22023", "does not hang together"),
        ("timetable((TABLE torn), 10, '0')", "22023", "does not hang together"),
        (f"timetable({SQUARE}, 0, '0')", "22023", "speed"),
        (f"timetable({SQUARE}, 1e-300, '0')", "22023", "years"),
        (f"timetable({SQUARE}, 10, '-1 s')", "22023", "turnaround"),
        (f"timetable({SQUARE}, 10, '1 s', '0')", "22023", "revisit"),
        (f"timetable({SQUARE}, 10, '1 s', '1 month')", "22023", "month"),
        (f"timetable({SQUARE}, 10, '1 day', '1 microsecond')", "54000", "minstation.max_stations"),
    ]:
        with pytest.raises(psycopg.Error) as raised:
            db.run(f"SELECT minstation_{call}")
        assert (raised.value.sqlstate, words in str(raised.value)) == (sqlstate, True), call
