"""Schemas, roles, dumps and the public interface."""

import contextlib

import pytest
from conftest import ROOT, command, create_database

STORED = """
    CREATE TABLE public.coasts (
      name text PRIMARY KEY, geom {gis}.geometry,
      stations {gis}.geometry GENERATED ALWAYS AS ({ms}.minstation_opt(geom, 2000)) STORED);
    INSERT INTO public.coasts SELECT name, {gis}.ST_SetSRID(geom, {srid}) FROM public.islands;
    CREATE VIEW public.legs AS SELECT name, l.* FROM public.coasts, {ms}.minstation_legs(geom, 2000) l;
    CREATE MATERIALIZED VIEW public.budgets AS SELECT name, {ms}.minstation_mindistance(geom, 9) FROM public.coasts;
    CREATE TABLE public.solutions AS SELECT name, {ms}.minstation_plan(geom, 2000) FROM public.coasts"""
REFRESH = "SELECT * FROM {ms}.minstation_refresh('public.coasts', 'public.plans', 2000, geom_column => 'geom')"


def install(db, gis, ms, version=""):
    db.run(f"""
        CREATE SCHEMA IF NOT EXISTS {gis}; CREATE SCHEMA IF NOT EXISTS {ms};
        CREATE EXTENSION postgis SCHEMA {gis}; CREATE EXTENSION minstation SCHEMA {ms} {version};
        SET search_path = public, {gis}""")
    db.load_islands()
    db.run("SET search_path = ''")


@pytest.mark.parametrize(("gis", "ms"), [('"Geo Data"', '"Drone-%s"'), ("gis", "public"), ("public", "drones")])
def test_any_schema_works_with_no_search_path_and_no_privileges(blank, gis, ms):
    install(blank, gis, ms)
    role = f"{blank.name}_user"
    blank.run(f"""
        CREATE ROLE {role}; CREATE SCHEMA own AUTHORIZATION {role};
        GRANT USAGE ON SCHEMA {gis}, {ms} TO {role}; GRANT SELECT ON public.islands TO {role}; SET ROLE {role}""")
    assert blank.row(f"""
        SELECT p.station_count, {ms}.minstation_geojson(p) ->> 'type', left({ms}.minstation_svg(geom, p), 4),
          ({ms}.minstation_route(geom, {ms}.minstation_opt(geom, 2000))).optimal,
          (SELECT count(*) FROM {ms}.minstation_legs(geom::{gis}.geography, 2000)),
          (SELECT count(*) FROM {ms}.minstation_tradeoff(geom::text, 3)),
          ({ms}.minstation_plan({ms}.minstation_coast('CIRCULARSTRING(0 0,9 0,0 0)'), 9, 'POINT(0 0)')).station_count
        FROM public.islands, {ms}.minstation_plan({gis}.ST_Transform(geom, 4326), 2000) p
        WHERE name = 'Salamis'""") == (33, "FeatureCollection", "<svg", True, 33, 3, 4)
    for expected in [(5, 0, 0, 0), (0, 5, 0, 0)]:
        assert blank.row(f"SELECT * FROM {ms}.minstation_refresh('public.islands', 'own.plans', 2000)") == expected
        patrols = f"SELECT * FROM {ms}.minstation_refresh_patrols('public.islands', 'own.patrols', 9000, margin => 9)"
        assert blank.row(patrols) == expected


@pytest.mark.parametrize("srid", [4326, 900001])
def test_stored_plans_survive_dump_and_restore(blank, tmp_path, srid):
    names = {"gis": "gis", "ms": "drones", "srid": srid}
    install(blank, "gis", "drones")
    blank.run("INSERT INTO gis.spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=longlat +ellps=intl')")
    blank.run(STORED.format(**names))
    blank.run(REFRESH.format(**names))
    # So that the user's SRID is restored after the table that needs it.
    blank.run("ALTER SCHEMA gis RENAME TO spatial")
    dump = tmp_path / "dump"
    command("pg_dump", "-Fc", "-f", dump, blank.name)
    with contextlib.closing(create_database()) as copy:
        options = []
        if srid != 4326:
            # The order that docs/jobs.md gives.
            listing = command("pg_restore", "-l", dump).splitlines()
            first = [line for line in listing if " SCHEMA - " in line or " EXTENSION - " in line]
            first += [line for line in listing if " TABLE DATA " in line and " spatial_ref_sys " in line]
            (tmp_path / "order").write_text("\n".join(dict.fromkeys(first + listing)) + "\n")
            options = ["-L", tmp_path / "order"]
        command("pg_restore", "--exit-on-error", *options, "-d", copy.name, dump)
        for table in ["coasts", "legs", "budgets", "solutions", "plans"]:
            query = f"SELECT t::text FROM public.{table} t ORDER BY 1"
            assert copy.run(query).fetchall() == blank.run(query).fetchall() != []
        assert copy.row(REFRESH.format(**names)) == (0, 5, 0, 0)


def test_the_public_interface_is_as_listed(db):
    db.run("CREATE EXTENSION minstation_raster CASCADE")
    listing = command("psql", "-XAtq", "-d", db.name, "-f", "tests/interface.sql")
    assert listing.splitlines() == (ROOT / "tests/interface.txt").read_text().splitlines()
