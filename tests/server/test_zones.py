"""minstation_zones in SQL. What each format means is tested in its crate."""

import contextlib
import datetime
import time

import psycopg
import pytest
from conftest import ROOT, Database

SAMPLES = {path.stem: path.read_text() for path in (ROOT / "crates/zones/samples").iterdir() if path.stem != "README"}
ROWS = "SELECT z::text FROM minstation_zones({}) z"
CIRCLE = "AC R\nAN {}\nAH {}\nV X=50:00 N 10:00 E\nDC 1\n"


def test_each_type_of_document_gives_the_same_valid_rows(db):
    for name, text in SAMPLES.items():
        rows = db.run(ROWS.format("%s::text"), text).fetchall()
        for encoding in "utf-8-sig", "utf-16", "cp1252":
            assert db.run(ROWS.format("%s::bytea"), text.encode(encoding)).fetchall() == rows
        assert name == "openair" or db.run(ROWS.format("%s::jsonb"), text).fetchall() == rows
        valid = "SELECT bool_and(ST_IsValid(geom) AND ST_SRID(geom) = 4326), count(*) > 2 FROM minstation_zones(%s)"
        assert db.row(valid, text) == (True, True)
    assert (db.run(ROWS.format("NULL")).fetchall(), db.notices) == ([], [])


def test_the_columns_do_not_depend_on_the_settings(db):
    db.run("SET timezone = 'Asia/Tokyo'; SET datestyle = 'ISO, DMY'")
    *columns, (first, second), kind = db.row(
        """SELECT id, name, restriction, bottom, bottom_reference, round(top), top_reference, during, GeometryType(geom)
        FROM minstation_zones(%s) OFFSET 1""",
        SAMPLES["openair"],
    )
    assert (columns, kind) == ([None, "Tower", "P", 150, "AGL", 1981, "STD"], "POLYGON")
    assert first.lower == datetime.datetime(2027, 5, 1, 6, tzinfo=datetime.UTC) and first.upper_inc and second.upper_inf


def test_names_reach_a_database_in_another_encoding(blank):
    blank.run("CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")
    with contextlib.closing(Database(dbname="latin")) as db:
        db.run("CREATE EXTENSION minstation CASCADE")
        name = "SELECT name FROM minstation_zones(%s)"
        assert db.value(name, CIRCLE.format("Rønne", 100)) == "Rønne"
        assert db.value(name, CIRCLE.format("Łódź " + "é" * 300, 100).encode()) == "?ód? " + "é" * 300


def test_doubts_are_named_without_a_flood(db):
    document = "".join(CIRCLE.format(f"%s Z{number}", "?") for number in range(100))
    assert db.value("SELECT count(*) FROM minstation_zones(%s) WHERE top = 'Infinity'", document) == 100
    assert (len(db.notices), db.notices[0].split(":")[0]) == (21, "zone '%s Z0' (line 1)")


def test_limits_and_faults_have_their_sqlstates(db):
    db.run("SELECT minstation_zones('[]'); SET minstation.max_vertices = 1000")
    for document, sqlstate, words in [
        (CIRCLE.format("x", 1) * 100, "54000", "minstation.max_vertices"),
        ("[" * 100_000, "54000", "nested"),
        (CIRCLE.format("Mast", 1).replace("DC 1", "DC"), "22023", "'Mast' (line 1)"),
        ('{"features": [], "links": [{"rel": "next", "href": "?page=2"}]}', "22023", "one page"),
        ("<AIXM-Snapshot/>", "22023", "AIXM, which is not read"),
        ("<kml/>", "22023", "no known format"),
    ]:
        with pytest.raises(psycopg.Error) as raised:
            db.run("SELECT minstation_zones(%s)", document)
        assert (raised.value.sqlstate, words in str(raised.value)) == (sqlstate, True), raised.value


@pytest.mark.parametrize("name", SAMPLES)
def test_a_timeout_stops_the_reading(db, name):
    db.run("SET statement_timeout = 300")
    start = time.monotonic()
    with pytest.raises(psycopg.errors.QueryCanceled):
        db.run("SELECT count(*) FROM minstation_zones(repeat(%s, 60000))", SAMPLES[name])
    assert time.monotonic() - start < 1.3
