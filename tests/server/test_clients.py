"""psycopg, ogr2ogr, and the demo on users' files."""

import json
import os
import sqlite3
import subprocess
import xml.etree.ElementTree

import pytest
from conftest import ROOT, command

SALAMIS = ROOT / "data/salamis.geojson"


def test_psycopg_binds_parameters(db):
    wkt, wkb = db.row("SELECT ST_AsEWKT(geom), ST_AsEWKB(geom) FROM islands WHERE name = 'Salamis'")
    assert db.value("SELECT station_count FROM minstation_plan(%s, %s)", wkt, 2000) == 33
    assert db.value("SELECT count(*) FROM minstation_legs(%s::geometry, %s, snap => %s)", wkb, 2000.0, None) == 33
    assert db.value("SELECT optimal FROM minstation_mindistance(%s, %s, required => %s)", wkt, 9, None) is True
    assert db.row("SELECT * FROM minstation_refresh(%s, %s, %s)", "islands", "plans", 2000) == (5, 0, 0, 0)
    assert len(db.value("SELECT minstation_geojson(minstation_plan(%s, %s))", wkt, 2000)["features"]) == 66


def test_ogr2ogr_exports_a_table_of_plans(db, tmp_path):
    db.run("SELECT minstation_refresh('islands', 'plans', 2000)")
    command("ogr2ogr", tmp_path / "plans.gpkg", f"PG:dbname={db.name}", "plans(stations)", "plans(hull)")
    package = sqlite3.connect(tmp_path / "plans.gpkg")
    layers = package.execute("SELECT geometry_type_name, srs_id, table_name FROM gpkg_geometry_columns").fetchall()
    assert sorted(layer[:2] for layer in layers) == [("MULTILINESTRING", 4326), ("MULTIPOINT", 4326)]
    assert package.execute(f"SELECT station_count FROM '{layers[0][2]}' WHERE name = 'Salamis'").fetchall() == [(33,)]


@pytest.fixture
def demo(blank, tmp_path):
    def run(**options):
        options = {f"DEMO_{name}": str(value) for name, value in {"OUT": tmp_path / "out", **options}.items()}
        environment = {**os.environ, "PGDATABASE": blank.name, **options}
        return subprocess.run("scripts/demo", cwd=ROOT, env=environment, capture_output=True, text=True)

    return run


def caption(path):
    return xml.etree.ElementTree.parse(path).find("{http://www.w3.org/2000/svg}title").text


def test_the_demo_plans_the_bundled_islands_and_draws_the_readmes_map(demo, tmp_path):
    done = demo()
    rows = [[cell.strip() for cell in line.split("|")] for line in done.stdout.splitlines()]
    assert ["Salamis", "573", "2000", "33", "t"] in rows, done.stderr
    assert (tmp_path / "out/salamis.svg").read_text() == (ROOT / "docs/salamis.svg").read_text()


@pytest.mark.parametrize(
    ("extension", "options"),
    [
        ("shp", []),
        ("shp", ["-t_srs", "EPSG:2100"]),
        ("gpkg", ["-nlt", "MULTILINESTRING"]),
        ("geojson", []),
        ("kml", []),
    ],
)
def test_the_demo_reads_a_users_file(demo, tmp_path, extension, options):
    file = tmp_path / f"côte d'Σαλαμίς $1.{extension}"
    command("ogr2ogr", *options, "-nln", "rivière bleue", file, SALAMIS)
    done = demo(FILE=file, RANGE=1500)
    assert done.returncode == 0, done.stderr
    assert caption(tmp_path / f"out/{file.stem}-plan.svg") == "46 stations, range 1500 m, proved optimal"
    features = json.loads((tmp_path / f"out/{file.stem}-plan.geojson").read_text())["features"]
    assert len(features) == 92 and 23.4 < features[0]["geometry"]["coordinates"][0] < 23.6


@pytest.mark.parametrize(
    ("epsg", "options", "succeeds", "words"),
    [(4326, {}, False, "SRID=4326"), (4326, {"SRID": 4326}, True, ".geojson"), (2100, {}, True, "No GeoJSON")],
)
def test_the_demo_never_guesses_a_missing_prj(demo, tmp_path, epsg, options, succeeds, words):
    command("ogr2ogr", "-t_srs", f"EPSG:{epsg}", tmp_path / "coast.shp", SALAMIS)
    (tmp_path / "coast.prj").unlink()
    done = demo(FILE=tmp_path / "coast.shp", **options)
    assert (done.returncode == 0) == succeeds and words in done.stdout + done.stderr
    assert not succeeds or caption(tmp_path / "out/coast-plan.svg").startswith("33 stations")


def test_the_demo_reads_attributes_in_a_legacy_encoding(demo, tmp_path):
    file = tmp_path / "coast.geojson"
    file.write_text(SALAMIS.read_text().replace("Salamis", "Île de Salamine"), encoding="cp1252")
    done = demo(FILE=file)
    assert done.returncode == 0, done.stderr
    assert caption(tmp_path / "out/coast-plan.svg").startswith("33 stations")
