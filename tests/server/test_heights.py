"""The extension minstation_raster. PostGIS's own functions say where the cells are, and how far."""

import contextlib
import json
import os
import pathlib

import psycopg
import pytest
from conftest import ROOT, command, create_database
from mission_readers import plan_items, teardown_module  # noqa: F401

CURRENT = json.loads((ROOT / "META.json").read_text())["version"]
RELEASES = {script.stem.split("--")[1]: script for script in (ROOT / "tests/releases/raster").glob("*.sql")}


def hills(grid, pixel="32BF"):
    """Cliffs, ground below the sea, and a strait of no data, which has a beach and so is no void.

    `grid` is the corner, the scale, the skew and the SRID.
    """
    return f"""ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(16, 16, {grid}), '{pixel}'::text, 0, -999), 1, 1, 1, ARRAY(
        SELECT ARRAY(SELECT CASE WHEN x = 9 THEN -999 WHEN x = 8 AND y = 16 THEN 0
            ELSE round(90 + 60 * sin(x * 0.9) + 70 * cos(y * x * 0.13)) END
          FROM generate_series(1, 16) x) FROM generate_series(1, 16) y))"""


DEGREES = hills("23.4, 37.91, 0.0008, -0.0006, 0, 0, 4326", "16BSI")
TRACK = "'SRID=4326;LINESTRING(23.4013 37.9085,23.406 37.9032,23.4115 37.907)'::geometry"
ANTIMERIDIAN = "'SRID=4326;LINESTRING(179.997 -17.002,-179.996 -17.007)'::geometry"
# The terrain, the track, and a projection that is true to 0.2% there.
SCENES = {
    "degrees": (DEGREES, TRACK, 32634),
    "a track in feet": (DEGREES, f"ST_Transform({TRACK}, 900001)", 32634),
    "a track in grads": (DEGREES, f"ST_Transform({TRACK}, 4807)", 32634),
    "skewed cells on another datum": (hills("447050, 4195700, 70, -75, 12, 9, 2100", "64BF"), TRACK, 32634),
    "rows from the south, in Web Mercator": (hills("2604850, 4565300, 95, 95, 0, 0, 3857"), TRACK, 32634),
    "antimeridian": (hills("179.994, -17, 0.0008, -0.0006, 0, 0, 4326"), ANTIMERIDIAN, 32760),
}


@pytest.fixture(scope="module")
def db():
    with contextlib.closing(create_database()) as db:
        db.run("CREATE EXTENSION minstation_raster CASCADE")
        db.run(
            "INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=utm +zone=34 +datum=WGS84 +units=ft')"
        )
        db.run(f"CREATE TABLE dem AS SELECT {DEGREES} AS rast")
        yield db


def profile(db, track=TRACK, terrain="rast", options=""):
    return db.row(
        f"SELECT ST_AsEWKT(path, 7), round(climb::numeric, 6), round(unknown::numeric, 6) "
        f"FROM dem, minstation_profile({track}, {terrain}{options})"
    )


@pytest.mark.parametrize(("terrain", "track", "flat"), SCENES.values(), ids=SCENES)
def test_a_profile_clears_the_ground_and_keeps_under_the_ceiling(db, terrain, track, flat):
    db.run(f"""
        DROP TABLE IF EXISTS flight, cells;
        CREATE TABLE flight AS
          SELECT track, p.* FROM (VALUES ({track})) t (track), minstation_profile(track, {terrain}, 40, 25, 70, 3) p;
        CREATE TABLE cells AS
          SELECT ST_Transform(geom, {flat}) AS cell, greatest(val, 3) AS height FROM ST_PixelAsPolygons({terrain})""")
    assert (
        db.row("""
        SELECT ST_SRID(flight.path) = ST_SRID(track), ST_Covers(ST_Points(flight.path), ST_Points(track)),
          ST_NPoints(flight.path) < 25,
          abs(climb - sum(greatest(0, ST_Z(ST_EndPoint(geom)) - ST_Z(ST_StartPoint(geom))))) < 1e-9
        FROM flight, ST_DumpSegments(flight.path) GROUP BY track, flight.path, climb""")
        == (True,) * 4
    )
    over_floor, under_roof = db.row(f"""
        SELECT min(ST_Z(geom) - floor), min(roof - ST_Z(geom))
        FROM flight, ST_DumpPoints(ST_Segmentize(
            ST_RemovePoint(ST_RemovePoint(ST_Transform(flight.path, {flat}), ST_NPoints(flight.path) - 1), 0), 2)),
          LATERAL (SELECT 40 + greatest(3, max(height) FILTER (WHERE away <= 24.9)) AS floor,
              greatest(73, max(height + sqrt(70.2 ^ 2 - away ^ 2))) AS roof
            FROM cells, ST_Distance(cell, geom) away WHERE cell && ST_Expand(geom, 71) AND away < 70.2) bounds""")
    # It touches both, since it is taut.
    assert -0.01 <= over_floor < 0.01 and 0 <= under_roof < 8
    pads, unknown = db.row(f"""
        SELECT ARRAY(SELECT ST_Z(pad) = height FROM unnest(ARRAY[ST_StartPoint(path), ST_EndPoint(path)]) pad, cells
            WHERE ST_Intersects(cell, ST_Transform(pad, {flat}))),
          unknown - ST_Length(ST_Difference(ST_Transform(track, {flat}), (SELECT ST_Union(cell, 0.001) FROM cells)))
        FROM flight""")
    assert pads == [True, True] and abs(unknown) <= 3


def test_tiles_and_overloads_give_the_same_profile(db):
    whole = profile(db)
    assert profile(db, terrain="ARRAY(SELECT ST_Tile(rast, 3, 5, true)) || NULL::raster") == whole
    assert profile(db, terrain="ARRAY[[rast, ST_MakeEmptyRaster(0, 0, 0, 0, 1)], [rast, rast]]") == whole
    assert profile(db, f"{TRACK}::geography") == profile(db, TRACK.removesuffix("::geometry"), "ARRAY[rast]") == whole
    assert profile(db, f"ST_Force4D({TRACK}, 7, 8)") == whole
    # A tile without a band cannot be read, which shows only if it is near.
    assert (
        profile(db, terrain="ARRAY[rast, ST_MakeEmptyRaster(9, 9, 23.42, 37.91, 0.001, -0.001, 0, 0, 4326)]") == whole
    )


def test_every_type_of_pixel_is_read(db):
    heights = {"1BB": 1, "2BUI": 3, "4BUI": 15, "8BSI": -100, "8BUI": 200, "16BSI": -400, "16BUI": 3000, "32BSI": -400}
    for pixel, height in {**heights, "32BUI": 8000, "32BF": 0.5, "64BF": 0.1}.items():
        terrain = f"ST_AddBand(ST_AddBand(ST_MakeEmptyRaster(rast), '{pixel}'::text, {height}, NULL), '8BUI'::text, 9)"
        # In 8 bits or fewer, it takes the caller's word that these are heights.
        terrain = terrain if pixel[:2] in ("16", "32", "64") else f"minstation_terrain({terrain})"
        found = db.row(
            f"SELECT ST_Z(ST_StartPoint(path)), unknown FROM dem, minstation_profile({TRACK}, {terrain}, sea => -430)"
        )
        assert found == (height, 0), pixel


def test_unknown_ground_is_at_sea_and_gets_one_notice(db):
    for band in "'32BF'::text, 'NaN'::float8", "'16BSI'::text, 500, 500":
        db.notices.clear()
        terrain = f"ST_AddBand(ST_MakeEmptyRaster(rast), {band})"
        rows = db.run(f"""SELECT ST_ZMax(path) - sea, round(unknown) = round(ST_Length({TRACK}::geography))
                          FROM dem, generate_series(1, 2) sea, minstation_profile({TRACK}, {terrain}, sea => sea)""")
        assert rows.fetchall() == [(60, True)] * 2 and ["no height" in notice for notice in db.notices] == [True]


def test_a_band_that_is_kept_in_a_file_is_read_if_postgis_may(db):
    file = pathlib.Path(os.environ["MINSTATION_STAGE"]) / "terrain.tif"
    with db.session() as session:
        session.run("SET postgis.gdal_enabled_drivers = 'GTiff'; SET postgis.enable_outdb_rasters = on")
        file.write_bytes(session.value("SELECT ST_AsTIFF(rast) FROM dem"))
        session.run(f"CREATE TABLE outside AS SELECT ST_AddBand(ST_MakeEmptyRaster(rast), '{file}', ARRAY[1]) FROM dem")
        assert profile(session, terrain="(TABLE outside)") == profile(db)
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="enable_outdb_rasters"):
        profile(db, terrain="(TABLE outside)")


def test_null_gives_null_and_empty_gives_empty(db):
    assert profile(db, "NULL") == profile(db, terrain="NULL::raster[]") == profile(db, options=", NULL") == (None,) * 3
    assert profile(db, "'SRID=3857;LINESTRING EMPTY'") == ("SRID=3857;LINESTRING EMPTY", 0, 0)


def test_bad_input_is_refused(db):
    fine = "ST_MakeEmptyRaster(60000, 60000, 23.4, 37.91, 2e-7, -2e-7, 0, 0, 4326)"
    for arguments, state, words in [
        ({"track": f"ST_Translate({TRACK}, 1, 0)"}, "22023", "wholly outside"),
        ({"terrain": "'{}'::raster[]"}, "22023", "wholly outside"),
        ({"track": f"ST_SetSRID({TRACK}, 0)"}, "22023", "track has SRID 0"),
        ({"terrain": "ST_SetSRID(rast, 0)"}, "22023", "terrain has SRID 0"),
        ({"terrain": "ST_SetSRID(rast, 123456)"}, "22023", "not in spatial_ref_sys"),
        ({"track": f"ST_Envelope({TRACK})"}, "22023", "one line"),
        ({"terrain": "ST_MakeEmptyRaster(rast)"}, "22023", "no band"),
        ({"terrain": "ST_SetScale(rast, 0)"}, "22023", "no size"),
        ({"terrain": "ST_SetUpperLeft(rast, 'NaN', 0)"}, "22023", "no finite place"),
        ({"terrain": "ST_SetValue(rast, 2, 3, 32767)"}, "22023", "(?s)32767.*ST_SetBandNoDataValue"),
        ({"options": ", altitude => 0"}, "22023", "altitude must be finite and positive"),
        ({"options": ", width => -1"}, "22023", "width must be finite and not negative"),
        ({"options": ", sea => 'NaN'"}, "22023", "sea must be"),
        ({"options": ", 40, 30, 50"}, "22023", "ceiling is 50"),
        ({"options": ", width => 2e4, ceiling => 3e4"}, "54000", "limit is 10000"),
        ({"terrain": fine}, "54000", "100000000 cells"),
        ({"track": "'SRID=4326;LINESTRING(23.4 37.9,123 0)'"}, "54000", "2000000 samples"),
    ]:
        with pytest.raises(psycopg.Error, match=words) as caught:
            profile(db, **arguments)
        assert caught.value.sqlstate == state and caught.value.diag.message_hint


def test_a_mission_takes_a_profile(db):
    content, heights = db.row(f"""
        SELECT minstation_mission(p.path, tolerance => 0), ARRAY(SELECT ST_Z(geom) FROM ST_DumpPoints(p.path))
        FROM dem, minstation_profile({TRACK}, rast) p""")
    _, *flown = [item.z for item in plan_items(content).mission_items]
    assert flown == pytest.approx(heights[1:], abs=0.001)


def test_minstation_itself_needs_no_rasters(blank):
    blank.run("CREATE EXTENSION minstation CASCADE")
    assert blank.value("SELECT count(*) FROM pg_extension WHERE extname LIKE '%raster'") == 0


@pytest.mark.parametrize("version", RELEASES)
def test_each_release_upgrades_dumps_and_restores_in_a_schema_of_its_own(blank, db, tmp_path, version):
    folder = next(pathlib.Path(os.environ["MINSTATION_STAGE"]).rglob("minstation.control")).parent
    if version == CURRENT:
        assert RELEASES[version].read_text() == (ROOT / "sql/raster/profile.sql").read_text(), (
            "run scripts/record-release"
        )
    else:
        (folder / RELEASES[version].name).write_text(RELEASES[version].read_text())
    # A user's types there have the names of those that the extension needs.
    blank.run(f"""
        CREATE SCHEMA gis; CREATE SCHEMA drones; CREATE SCHEMA "Heights %s";
        CREATE TYPE "Heights %s".raster AS (a int); CREATE TYPE "Heights %s".geometry AS (a int);
        CREATE TYPE "Heights %s".minstation_leg AS (a int, b int, c int);
        CREATE EXTENSION postgis_raster SCHEMA gis CASCADE; CREATE EXTENSION minstation SCHEMA drones;
        CREATE EXTENSION minstation_raster SCHEMA "Heights %s" VERSION '{version}';
        SET search_path = public, gis;
        CREATE TABLE flights (track geometry, terrain raster,
          climb float8 GENERATED ALWAYS AS (("Heights %s".minstation_profile(track, terrain)).climb) STORED);
        INSERT INTO flights VALUES (ST_Transform({TRACK}, 32634), {DEGREES});
        CREATE MATERIALIZED VIEW files AS
          SELECT drones.minstation_mission(path) FROM flights, "Heights %s".minstation_profile(track, ARRAY[terrain]);
        ALTER EXTENSION minstation_raster UPDATE""")
    command("pg_dump", "-Fc", "-f", tmp_path / "dump", blank.name)
    with contextlib.closing(create_database()) as copy:
        command("pg_restore", "--exit-on-error", "-d", copy.name, tmp_path / "dump")
        stored = "SELECT * FROM (SELECT climb FROM public.flights) f, public.files"
        assert copy.row(stored) == blank.row(stored)
        assert copy.value(stored) == pytest.approx(float(profile(db, f"ST_Transform({TRACK}, 32634)")[1]))
        members = """SELECT pg_get_functiondef(oid), obj_description(oid, 'pg_proc') FROM pg_proc
                     WHERE proname = 'minstation_profile' ORDER BY 1"""
        blank.run("RESET search_path")
        assert copy.run(members).fetchall() == blank.run(members).fetchall()
