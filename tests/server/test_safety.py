"""Nothing that a user asks may hurt the server."""

import time

import psycopg
import pytest

RAGGED = """
    SELECT ST_MakePolygon(ST_MakeLine(ST_MakePoint(r * cos(t), r * sin(t)) ORDER BY i))
    FROM generate_series(0, {0}) i,
      LATERAL (SELECT mod(i, {0}) * 2 * pi() / {0} AS t, 1e6 + 300 * sin(mod(i, {0})::float8 ^ 2) AS r) polar"""
SCRIBBLE = "SELECT ST_MakeLine(ST_MakePoint(sin(i * i), cos(i * i * i))) FROM generate_series(1, 6000.0) i"

# A ragged island, with 50,000 islets just off its shore and as many sites on it.
CROWDED = f"""
    SELECT *, (SELECT ST_Collect(ST_Expand(ST_Scale(site, 1.0005, 1.0005), 20)) FROM unnest(sites) site) AS islets
    FROM ({RAGGED.format(400_000)}) island (geom),
      (SELECT array_agg(ST_Point(1e6 * cos(i * pi() / 25000), 1e6 * sin(i * pi() / 25000))) AS sites
       FROM generate_series(1, 50000) i) listed"""


def private_kilobytes(db):
    status = db.value("SELECT pg_read_file('/proc/self/status')")
    return int(status.split("RssAnon:")[1].split()[0])


def assert_stops(db, call, timeouts):
    with db.session() as session:
        session.value("SELECT minstation_opt(geom, 2000) FROM islands")
        before = private_kilobytes(session)
        for milliseconds in timeouts:
            session.run(f"SET statement_timeout = {milliseconds}")
            start = time.monotonic()
            with pytest.raises(psycopg.errors.QueryCanceled):
                session.run(f"SELECT count(*) FROM coast, {call}")
            assert time.monotonic() - start < milliseconds / 1000 + 1, call
        # The allocator may keep PostgreSQL's own two copies of the input, 64 MB.
        assert private_kilobytes(session) - before < 80_000, call


@pytest.mark.parametrize(
    ("coast", "call"),
    [
        (RAGGED.format(2_000_000), "minstation_tradeoff(geom, 5000)"),
        (SCRIBBLE, "minstation_tradeoff(geom, 1000000)"),
    ],
    ids=["clean", "tangled"],
)
def test_a_timeout_stops_every_stage_and_frees_its_memory(db, coast, call):
    db.run(f"CREATE TABLE coast (geom) AS {coast}")
    assert_stops(db, call, (100, 200, 400, 800, 1600, 3200))


def test_a_timeout_stops_obstacles_lookouts_gaps_and_the_cheapest_network(db):
    db.run(f"CREATE TABLE coast AS {CROWDED}")
    for call in [
        "minstation_tradeoff(minstation_coast(geom, islets), 5000)",
        "minstation_lookouts(minstation_coast(geom, islets), 20)",
        "minstation_tradeoff(minstation_coast(islets, gap => 200), 5000)",
        "minstation_cheapest(geom, 20000, sites, airspeed => 15, winds => '{{6, 0}, {4, 90}}', snap => 400)",
    ]:
        assert_stops(db, call, (100, 300, 900))


def test_a_timeout_stops_patrols_and_docks(db):
    db.run(f"CREATE TABLE coast AS {CROWDED}")
    for call in [
        "minstation_patrol(minstation_coast(geom, islets), 5000, sight => 30, standoff => 10, margin => 5)",
        "minstation_docks(geom, 20000, sites, airspeed => 15, winds => '{{6, 0}, {4, 90}}', snap => 400)",
    ]:
        assert_stops(db, call, (100, 400, 1200))


@pytest.mark.parametrize(
    ("setting", "call"),
    [
        ("max_stations = 2000000", "minstation_patrol(geom, 0.001)"),
        ("max_vertices = 20000000", "minstation_patrol(geom, 5000, sight => 0.00001)"),
        ("max_stations = 40", "minstation_patrol(minstation_coast(geom, ST_Expand(sites[9], 0.01)), 1000)"),
        ("max_stations = 10", "minstation_docks(geom, 3000, sites)"),
        ("max_vertices = 5000", "minstation_docks(geom, 30000, sites)"),
        ("max_vertices = 600", "minstation_patrol(geom, 5000, standoff => 100)"),
    ],
)
def test_patrols_and_docks_keep_to_the_limits(db, setting, call):
    db.run(f"SET statement_timeout = '60s'; SET minstation.{setting}")
    with pytest.raises(psycopg.errors.ProgramLimitExceeded, match=setting.split()[0]):
        db.run(f"""
            SELECT watched FROM (
              SELECT geom, ARRAY(SELECT p.geom FROM ST_DumpPoints(geom) p) AS sites FROM islands WHERE name = 'Salamis'
            ) salamis, {call}""")


def test_a_timeout_stops_the_exports(db):
    db.run("CREATE TABLE coast AS SELECT minstation_plan(ST_MakeEnvelope(23, 37, 24, 38, 4326), 1.2) AS plan")
    for call in ["minstation_geojson(plan)", "minstation_missions(plan)"]:
        assert_stops(db, call, (100, 400))


# 100,000 legs, and 25,000: those are quick, and their result is small enough for the allocator to keep.
@pytest.mark.parametrize(("srid", "reach"), [(4326, 4), (32634, 4), (4326, 16)])
def test_an_export_leaves_no_memory_behind(db, srid, reach):
    db.run(f"""
        CREATE TABLE coast AS SELECT minstation_plan(
          ST_Transform(ST_MakeEnvelope(23, 37, 24, 38, 4326), {srid}), {reach}) AS plan""")
    for call in ["minstation_geojson(plan)", "minstation_missions(plan, 'wpl')"]:
        with db.session() as session:
            # Reading the plan and setting up the projection take what they take without an export.
            session.run("SELECT ST_Transform(((plan).legs[1]).path, 4326) FROM coast")
            before = private_kilobytes(session)
            session.run(f"SELECT count(*) FROM coast, {call}")
            # Well under one copy of the smaller plan, which is 4 MB.
            assert private_kilobytes(session) - before < 3000, call


def test_memory_does_not_grow_over_many_calls(db):
    calls = """
        DO $$ BEGIN FOR i IN 1..{} LOOP
          BEGIN
            PERFORM minstation_plan(ST_MakeEnvelope(0, 0, 0.01, i * 1e-8, 4326), 900, allowed => CASE
              WHEN mod(i, 2) = 0 THEN 'SRID=4326;POINT(0 0)'::geometry END);
          EXCEPTION WHEN data_exception THEN NULL;
          END;
        END LOOP; END $$"""
    db.run(calls.format(2000))
    before = private_kilobytes(db)
    db.run(calls.format(100_000))
    assert private_kilobytes(db) - before < 1000


@pytest.mark.parametrize(
    ("geom", "words"),
    [
        ("ST_Translate('POLYGON((0 0,900 900,900 0,0 900,0 0))'::geometry, i, 0)", "crosses itself at POINT(451 450)"),
        ("ST_MakeEnvelope(0, 0, 900, i, 3857)", "Web Mercator"),
        ("ST_MakeEnvelope(23, 37, 24, 38 + i * 1e-6)", "no SRID"),
    ],
)
def test_a_notice_comes_once_in_a_statement(db, geom, words):
    for statements in (1, 2):
        db.run(f"SELECT count(p) FROM generate_series(1, 5000) i, minstation_plan({geom}, 2000) p")
        assert [words in notice for notice in db.notices] == [True] * statements


def test_only_a_superuser_can_raise_a_limit(db):
    db.run("SELECT minstation_opt(geom, 2000) FROM islands; CREATE ROLE visitor; SET ROLE visitor")
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        db.run("SET minstation.max_vertices = 30000000")


def test_a_changed_srid_is_seen_by_the_next_statement(db):
    count = "SELECT ST_NumGeometries(minstation_opt(ST_MakeEnvelope(0, 0, 1, 1, 900001), 100000))"
    db.run("INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=longlat +ellps=WGS84')")
    assert db.value(count) == 5
    db.run("UPDATE spatial_ref_sys SET proj4text = '+proj=utm +zone=34' WHERE srid = 900001")
    assert db.value(count) == 1
