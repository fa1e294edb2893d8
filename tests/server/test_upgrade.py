"""Databases made by each recorded release: served as they are, upgraded, and restored from a dump."""

import contextlib
import json
import os
import pathlib

import psycopg
import pytest
from conftest import ROOT, command, create_database
from test_extension import REFRESH, STORED, install

CURRENT = json.loads((ROOT / "META.json").read_text())["version"]
RELEASES = {script.stem.split("--")[1]: script for script in sorted((ROOT / "tests/releases").glob("*.sql"))}
NAMES = {"gis": "gis", "ms": "drones", "srid": 4326}
MEMBERS = """
    SELECT pg_describe_object(classid, objid, 0), obj_description(objid, classid::regclass::text),
      CASE classid WHEN 'pg_proc'::regclass THEN pg_get_functiondef(objid) END
    FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
    WHERE extname = 'minstation' AND deptype = 'e' ORDER BY 1"""
RIGHTS = """
    SELECT oid::regprocedure::text, ARRAY(SELECT unnest(proacl)::text ORDER BY 1) FROM pg_proc
    WHERE pronamespace = 'drones'::regnamespace AND proacl IS NOT NULL ORDER BY 1"""
# Each compiled function of the first release is behind one of these.
CALLS = """
    SELECT minstation_opt(geom, 2000, forbidden => zone), minstation_hull(geom::geography, 2000, forbidden => zone),
      minstation_mindistance(geom::text, 9), minstation_approx(geom, 2000, 150), minstation_route(geom, stations),
      minstation_section(geom, 2000, a, b), minstation_path(geom, a, b), minstation_geojson(p), minstation_svg(geom, p),
      ARRAY(SELECT t FROM minstation_tradeoff(geom, 3) t)::text, ARRAY(SELECT l FROM minstation_legs(geom, 2000) l)
    FROM islands, minstation_plan(geom, 2000) p, ST_Buffer(ST_GeometryN(stations, 3), 0.002) zone,
      ST_GeometryN(stations, 1) a, ST_GeometryN(stations, 9) b
    WHERE name = 'Salamis'"""

# What 0.2.0 added: a stored coast, a stored network, and views on both.
STORED_SINCE_0_2 = """
    CREATE TABLE public.zoned AS
    SELECT name, drones.minstation_coast(geom, gis.ST_Expand(gis.ST_PointN(gis.ST_Boundary(geom), 9), 0.002)) AS coast,
      ARRAY(SELECT geom FROM gis.ST_DumpPoints(geom) WHERE mod(path[2], 5) = 0) AS sites
    FROM public.islands WHERE name = 'Salamis';
    CREATE TABLE public.networks AS SELECT c.* FROM public.zoned, drones.minstation_cheapest(coast, 5000, sites) c;
    CREATE VIEW public.counts AS
    SELECT p.station_count, c.cost, (SELECT count(*) FROM drones.minstation_missions(n.solution)) AS missions
    FROM public.zoned, public.networks n, drones.minstation_plan(coast, 2000, required => sites[40]) p,
      drones.minstation_cheapest(coast, 5000, sites) c"""
# A user's functions with our names, and with those of PostgreSQL's that take any type. None may be called.
OVERLOADS = [
    "minstation_opt(gis.geometry)",
    "minstation_geojson(gis.geometry, float8)",
    "minstation_missions(gis.geometry)",
    "minstation_refresh(text)",
    "minstation_patrol(gis.geometry)",
    "_minstation_overload(name, text)",
    "format(text, regprocedure, text)",
    "format(text, text, text)",
    "format(text, text, regclass)",
    "unnest(text[])",
    "cardinality(text[])",
]


def create_overloads(db):
    for signature in OVERLOADS:
        db.run(f"CREATE FUNCTION drones.{signature} RETURNS text LANGUAGE plpgsql AS 'BEGIN RAISE ''called''; END'")


def everything_stored(db):
    tables = ["coasts", "legs", "budgets", "solutions", "plans"]
    tables += ["zoned", "networks", "counts"] if db.value("SELECT to_regclass('public.zoned')") else []
    stored = {table: db.run(f"SELECT t::text FROM public.{table} t ORDER BY 1").fetchall() for table in tables}
    return {**stored, "rights": db.run(RIGHTS).fetchall()}


def answers(db):
    with db.session() as session:
        session.run("SET search_path = public, gis, drones")
        return session.row(CALLS)


@pytest.fixture(scope="module")
def fresh():
    with contextlib.closing(create_database()) as db:
        install(db, "gis", "drones")
        yield db


@pytest.fixture(params=[version for version in RELEASES if version != CURRENT])
def old(request, blank):
    """A database in use under an older release, with a wrong plan in its table of plans."""
    folder = next(pathlib.Path(os.environ["MINSTATION_STAGE"]).rglob("minstation.control")).parent
    script = RELEASES[request.param]
    (folder / script.name).write_text(script.read_text())
    try:
        install(blank, "gis", "drones", f"VERSION '{request.param}'")
    finally:
        (folder / script.name).unlink()
    blank.run(STORED.format(**NAMES))
    if request.param != "0.1.0":
        blank.run(STORED_SINCE_0_2)
    assert blank.row(REFRESH.format(**NAMES)) == (5, 0, 0, 0)
    role = f"{blank.name}_planner"
    blank.run(f"""
        UPDATE public.plans SET station_count = 7 WHERE name = 'Salamis';
        CREATE ROLE {role}; GRANT USAGE ON SCHEMA gis, drones TO {role}; GRANT SELECT ON public.legs TO {role};
        REVOKE ALL ON ALL FUNCTIONS IN SCHEMA drones FROM PUBLIC;
        GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA drones TO {role};
        REVOKE ALL ON FUNCTION drones.minstation_refresh FROM {role}""")
    return blank


def assert_in_working_order(db, role):
    assert db.row(REFRESH.format(**NAMES)) == (5, 0, 0, 0)
    assert db.value("SELECT station_count FROM public.plans WHERE name = 'Salamis'") == 33
    db.run("INSERT INTO public.coasts SELECT 'again', geom FROM public.islands WHERE name = 'Salamis'")
    assert db.value("SELECT gis.ST_NumGeometries(stations) FROM public.coasts WHERE name = 'again'") == 33
    db.run(f"REFRESH MATERIALIZED VIEW public.budgets; SET ROLE {role}")
    assert db.value("SELECT count(*) FROM public.legs WHERE name = 'again'") == 33


def test_this_release_is_recorded(fresh):
    assert fresh.value("SELECT extversion FROM pg_extension WHERE extname = 'minstation'") == CURRENT
    recorded = set(RELEASES[CURRENT].read_text().splitlines())
    written = {line for file in (ROOT / "sql").glob("*.sql") for line in file.read_text().splitlines()}
    assert written <= recorded, "run scripts/record-release"


def test_the_library_serves_a_database_that_is_not_yet_upgraded(old, fresh):
    assert answers(old) == answers(fresh)
    assert old.row(REFRESH.format(**NAMES)) == (0, 5, 0, 0)


def test_an_upgrade_equals_a_fresh_install_and_keeps_what_was_stored(old, fresh):
    before = everything_stored(old)
    create_overloads(old)
    old.run("ALTER EXTENSION minstation UPDATE")
    assert old.run(MEMBERS).fetchall() == fresh.run(MEMBERS).fetchall()
    assert everything_stored(old) == before
    described = "SELECT obj_description(%s::regprocedure, 'pg_proc')"
    assert [old.value(described, f"drones.{signature}") for signature in OVERLOADS] == [None] * len(OVERLOADS)
    old.run("SET search_path = drones")
    survey = "minstation_survey('POLYGON((0 0,0 9,9 0,0 0))', 99, 9, spacing => 99)"
    assert old.value(f"SELECT chosen FROM minstation_choose({survey})") == [1]
    assert_in_working_order(old, f"{old.name}_planner")
    with pytest.raises(psycopg.errors.InsufficientPrivilege, match="minstation_refresh"):
        old.run(REFRESH.format(**NAMES))


def test_a_users_function_is_never_bound_into_the_extension(blank):
    blank.run("""
        CREATE SCHEMA gis; CREATE SCHEMA drones; CREATE EXTENSION postgis SCHEMA gis;
        CREATE FUNCTION drones.ST_Multi(gis.geometry) RETURNS gis.geometry RETURN $1""")
    with pytest.raises(psycopg.errors.DuplicateObject, match=r"drones\.st_multi"):
        blank.run("CREATE EXTENSION minstation SCHEMA drones")


def test_an_update_recomputes_a_generated_column_as_the_manual_says(old):
    old.run("INSERT INTO public.coasts VALUES ('bow tie', 'POLYGON((0 0,900 900,900 0,0 900,0 0))')")
    old.run("ALTER EXTENSION minstation UPDATE")
    old.notices.clear()
    old.run("UPDATE public.coasts SET geom = geom")
    assert ["crosses itself" in notice for notice in old.notices] == [True]


def test_an_old_dump_restores_into_this_release(old, tmp_path):
    command("pg_dump", "-Fc", "-f", tmp_path / "dump", old.name)
    with contextlib.closing(create_database()) as copy:
        command("pg_restore", "--exit-on-error", "-d", copy.name, tmp_path / "dump")
        copy.run("SET search_path = ''")
        assert copy.value("SELECT extversion FROM pg_extension WHERE extname = 'minstation'") == CURRENT
        assert everything_stored(copy) == everything_stored(old)
        assert_in_working_order(copy, f"{old.name}_planner")
