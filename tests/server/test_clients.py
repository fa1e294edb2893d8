"""psycopg and ogr2ogr."""

import sqlite3

from conftest import command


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
