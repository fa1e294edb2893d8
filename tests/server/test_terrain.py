"""Rasters that would send a drone into the ground or a zone, in the command and in SQL. GDAL makes the products."""

import contextlib
import gzip
import json
import math
import random
import tarfile
import zipfile

import psycopg
import pytest
from conftest import command, create_database
from runs import Runs, box, polygon
from test_doubtful_zones import server  # noqa: F401

CELLS = 160
CELL = 0.00025
SUMMIT = (30.01, 0.0)
# Along the south shore, over the summit.
TRACK = "'SRID=4326;LINESTRING(30 0,30.02 0)'::geometry"
TO_THE_METRE = 111_120
# From PROJ's grid egm96_15.gtx.
EGM96_HERE = -9.8


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


@pytest.fixture(scope="module")
def db():
    with contextlib.closing(create_database()) as db:
        db.run("CREATE EXTENSION minstation_raster CASCADE; SET postgis.gdal_enabled_drivers = 'GTiff'")
        yield db


def hill(x, y):
    """300 m high, in a sea at 0."""
    return max(0, 310 * math.exp(-((math.dist((x, y), SUMMIT) / 0.005) ** 2)) - 10)


def rough(x, y):
    return 100 + 1.5 * hill(x, y) + random.Random(f"{x} {y}").uniform(-12, 12)


def raster(runs, name, height=hill, options=""):
    rows = [
        " ".join(f"{height(29.99 + (x + 0.5) * CELL, 0.03 - (y + 0.5) * CELL):.3f}" for x in range(CELLS))
        for y in range(CELLS)
    ]
    header = f"ncols {CELLS}\nnrows {CELLS}\nxllcorner 29.99\nyllcorner -0.01\ncellsize {CELL}\n"
    grid = runs.file("made/grid.asc", header + "\n".join(rows))
    file = runs.folder / name
    file.parent.mkdir(exist_ok=True)
    command("gdal_translate", "-a_srs", "EPSG:4326", *options.split(), grid, file)
    return file


def with_band(runs, file, elements):
    """The same raster, with more said of its band."""
    band = f'<PAMDataset><PAMRasterBand band="1">{elements}</PAMRasterBand></PAMDataset>'
    runs.file(f"{file}.aux.xml", band)
    return file


def highest(runs):
    plans = [json.loads(file.read_text()) for file in runs.out.glob("missions/*.plan")]
    return max(item["params"][6] for plan in plans for item in plan["mission"]["items"] if item["command"] == 16)


def flown(runs, *terrain):
    """The highest waypoint, and what is said of the raster. The hill is in the way home, whatever its file."""
    notes = runs.patrol(*(word for own in terrain for word in ("--terrain", own)), "--missions", "qgc")["notes"]
    return highest(runs), "".join(note for note in notes.splitlines(True) if "a straight return" not in note)


def refusal(runs, terrain):
    said = runs.refusal("--terrain", terrain, "--missions", "qgc")
    assert not runs.out.exists()
    return said


def top(db, file, terrain="rast", srid=4326, track=TRACK):
    db.notices.clear()
    query = f"SELECT ST_ZMax(path) FROM ST_FromGDALRaster(%s, {srid}) rast, minstation_profile({track}, {terrain})"
    return db.value(query, file.read_bytes())


def near(metres):
    return pytest.approx(metres, abs=1.5)


@pytest.mark.parametrize(
    ("height", "product", "said"),
    [
        (hill, f"hillshade -s {TO_THE_METRE}", "a hillshade"),
        (hill, f"slope -s {TO_THE_METRE} -compute_edges", "slopes"),
        (hill, f"slope -s {TO_THE_METRE} -compute_edges -p", "slopes"),
        (hill, "slope -compute_edges", "slopes"),
        (rough, "aspect -compute_edges", "aspects"),
        (rough, "TRI", "slopes or the like"),
    ],
)
def test_a_product_is_known_by_its_values_in_any_type(runs, db, height, product, said):
    made, file = runs.folder / "made/product.tif", runs.folder / "dem.tif"
    command("gdaldem", *product.split(), raster(runs, "made/dem.tif", height), made)
    command("gdal_translate", "-ot", "Float32", made, file)
    assert f"{file}: it is " in (text := refusal(runs, file)) and said in text
    with pytest.raises(psycopg.errors.InvalidParameterValue, match=f"(?s){said}.*minstation_terrain"):
        top(db, file)


@pytest.mark.parametrize(("product", "said"), [("slope", "a map of slopes"), ("hillshade -alt 40", "a hillshade")])
def test_a_rough_product_stops_the_command_and_gets_a_warning_in_sql(runs, db, product, said):
    made, file = runs.folder / "made/product.tif", runs.folder / "dem.tif"
    command(
        "gdaldem", *product.split(), "-s", TO_THE_METRE, "-compute_edges", raster(runs, "made/dem.tif", rough), made
    )
    command("gdal_translate", "-ot", "Float32", made, file)
    assert f"may be {said}" in refusal(runs, file)
    assert top(db, file) > 60 and [f"may be {said}" in notice for notice in db.notices] == [True]


@pytest.mark.parametrize("land", [1, 255])
def test_a_mask_is_refused(runs, db, land):
    file = raster(runs, "dem.tif", lambda x, y: land * (hill(x, y) > 0), "-ot Int16")
    assert "a mask" in refusal(runs, file)
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="a mask"):
        top(db, file)


@pytest.mark.parametrize("kind", ["Byte", "Int16"])
def test_heights_that_are_encoded_in_three_bands_are_refused(runs, db, kind):
    file = raster(runs, "dem.tif", lambda x, y: 1, f"-ot {kind} -b 1 -b 1 -b 1 -colorinterp gray,undefined,undefined")
    assert "Terrain-RGB" in refusal(runs, file)
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="Terrain-RGB"):
        top(db, file)


def test_a_product_is_known_by_its_name_and_its_unit(runs):
    assert "by its name" in refusal(runs, raster(runs, "N00E030_Slope.tif"))
    assert "by its name" in refusal(runs, with_band(runs, raster(runs, "a.tif"), "<Description>Aspect</Description>"))
    assert "unit 'degree'" in refusal(runs, with_band(runs, raster(runs, "b.tif"), "<UnitType>degree</UnitType>"))
    assert flown(runs, f"{runs.folder}/N00E030_Slope.tif|unit=m")[0] == near(360)
    assert flown(runs, raster(runs, "north_slope_dem.tif", lambda x, y: 2 * hill(x, y)))[0] == near(659)


@pytest.mark.parametrize("scale", [0.02, 0.15, 0.6, 0.8, 1.19])
def test_low_ground_is_not_taken_for_a_product(runs, db, scale):
    file = raster(runs, "dem.tif", lambda x, y: scale * hill(x, y))
    assert flown(runs, file) == (near(60 + 300 * scale), "")
    assert top(db, file, "ARRAY(SELECT ST_Tile(rast, 40, 40))") == near(60 + 300 * scale) and not db.notices


def test_heights_in_8_bits_are_read_once_the_user_says_so(runs, db):
    file = raster(runs, "dem.tif", lambda x, y: hill(x, y) / 2, "-ot Byte")
    assert "8 bits" in (said := refusal(runs, file)) and "|unit=m" in said
    assert "no unit of height" in refusal(runs, f"{file}|unit=yards")
    assert flown(runs, f"{file}|unit=m")[0] == near(210)
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="8 bits"):
        top(db, file)
    assert top(db, file, "ARRAY(SELECT ST_Tile(minstation_terrain(rast), 50, 50))") == near(210)
    assert top(db, file, "minstation_terrain(rast, 'ft')") == near(60 + 150 * 0.3048)
    assert top(db, file, "minstation_terrain(NULL)") is None
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="no reference"):
        top(db, file, "minstation_terrain(rast, reference => 'AGL')")


def test_a_product_in_a_folder_is_left_out_only_where_heights_cover_it(runs):
    heights = raster(runs, "tiles/a.tif", lambda x, y: hill(x, y) / 10)
    command("gdaldem", "hillshade", "-s", TO_THE_METRE / 10, heights, runs.folder / "tiles/b.tif")
    for folder in heights.parent, f"{heights.parent}|unit=m":
        found, notes = flown(runs, folder)
        assert found == near(90) and "left out" in notes and "tiles/b.tif" in notes
    raster(runs, "tiles/a.tif", options="-srcwin 0 0 80 160")
    assert "tiles/b.tif: it is a hillshade" in runs.refusal("--terrain", heights.parent)


@pytest.mark.parametrize(
    ("per_metre", "band", "options"),
    [
        (100, "<UnitType>cm</UnitType>", "-ot Int32"),
        (10, "<UnitType>Decimeters</UnitType>", "-ot Int16"),
        (1 / 0.3048, "<UnitType>US survey foot</UnitType>", ""),
        (1 / 0.3048, "", "-a_srs EPSG:4326+6360"),
        (1 / 0.3048, "", "-a_srs EPSG:4326+6360 -co GEOTIFF_VERSION=1.0"),
        (-1, "", "-a_srs EPSG:4326+5715"),
        (1, "<UnitType>meters above sea level</UnitType>", "-a_srs EPSG:4326+3855"),
        (1, "", "-ot UInt16 -scale -100 900 0 10000 -a_scale 0.1 -a_offset -100"),
    ],
)
def test_stated_units_are_converted(runs, per_metre, band, options):
    file = with_band(runs, raster(runs, "dem.tif", lambda x, y: per_metre * hill(x, y), options), band)
    assert flown(runs, file) == (near(360), "")


def test_two_units_are_refused(runs):
    file = with_band(runs, raster(runs, "dem.tif", options="-a_srs EPSG:4326+3855"), "<UnitType>ft</UnitType>")
    assert "its vertical system has another" in refusal(runs, file)


def test_a_grid_in_feet_must_state_the_unit_of_its_heights(runs, db):
    file = runs.folder / "dem.tif"
    feet = "+proj=utm +zone=36 +datum=WGS84 +units=us-ft"
    command(
        "gdalwarp", "-t_srs", feet, "-r", "max", raster(runs, "made/dem.tif", lambda x, y: hill(x, y) / 0.3048), file
    )
    assert "may be feet" in refusal(runs, file)
    assert flown(runs, f"{file}|unit=ft")[0] == near(360)
    db.run(
        "INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, %s), (900002, %s)", feet, f"{feet} +vunits=ft"
    )
    assert top(db, file, srid=900001) > 1000 and ["may be feet" in notice for notice in db.notices] == [True]
    assert top(db, file, "minstation_terrain(rast, 'ft')", 900001) == near(360) and not db.notices
    assert top(db, file, srid=900002) == top(db, file, "minstation_terrain(rast)", 900002) == near(360)


def test_heights_above_the_ellipsoid_are_converted_by_the_geoid(runs, db):
    stated = raster(runs, "stated.tif", lambda x, y: hill(x, y) + EGM96_HERE, "-a_srs EPSG:4979")
    bare = raster(runs, "bare.tif", lambda x, y: hill(x, y) + EGM96_HERE)
    assert flown(runs, stated)[0] == flown(runs, f"{bare}|reference=WGS84")[0] == near(360)
    assert flown(runs, f"{stated}|reference=AMSL")[0] == near(360 + EGM96_HERE)
    assert top(db, bare, srid=4979) == top(db, bare, "minstation_terrain(rast, reference => 'WGS84')") == near(360)
    assert top(db, bare, "minstation_terrain(rast)", 4979) == near(360)


def test_coarse_cells_are_refused(runs, db):
    file = raster(runs, "dem.tif", options="-outsize 16 16 -r average")
    assert "cells of 278 m, and those over 250 m" in refusal(runs, file)
    with pytest.raises(psycopg.errors.InvalidParameterValue, match="over 250 m"):
        top(db, file)


@pytest.mark.parametrize(
    ("value", "options"), [(-9999, ""), (-32768, "-ot Int16"), (-5555, ""), (-3.4e38, ""), (999, "-a_nodata 999")]
)
def test_a_leg_over_a_void_gets_no_mission(runs, db, value, options):
    file = raster(runs, "dem.tif", lambda x, y: value if hill(x, y) > 150 else hill(x, y), options)
    corners = runs.file("corners.csv", "lon,lat\n30,0\n30.02,0\n30.02,0.02\n30,0.02\n")
    done = runs.run(
        runs.island, "--range", 3000, "--required", corners, "--terrain", file, "--missions", "qgc", "--json"
    )
    (leg,) = json.loads(done.stdout)["over_voids"]
    assert done.returncode == 3 and "has a void" in done.stderr and hill(*leg["at"]) > 140
    names = [mission.name for mission in runs.out.glob("missions/*")]
    assert len(names) == 3 and f"leg-01-00{leg['seq']}.plan" not in names
    for terrain in "rast", "ARRAY(SELECT ST_Tile(rast, 7, 7))":
        with pytest.raises(psycopg.errors.InvalidParameterValue, match="has a void"):
            top(db, file, terrain)
    assert flown(runs, file, raster(runs, "patch.tif", options="-srcwin 50 90 60 60"))[0] == near(360)


@pytest.mark.parametrize(("cliff", "options"), [(0, "-a_nodata -9999"), (0, ""), (150, "")])
def test_a_gap_that_is_sea_stays_sea(runs, db, cliff, options):
    file = raster(runs, "dem.tif", lambda x, y: hill(x, y) if hill(x, y) > cliff else -9999, options)
    found, notes = flown(runs, file)
    assert [found, top(db, file)] == near([360, 360]) and "taken for sea" in notes
    assert ["no height" in notice for notice in db.notices] == [True]


def test_terrain_that_ends_on_high_ground_is_not_taken_for_sea(runs, db):
    file = raster(runs, "dem.tif", options="-srcwin 0 0 160 122")
    track = "'SRID=4326;LINESTRING(30.01 0.01,30.01 -0.005)'::geometry"
    assert top(db, file, track=track) == near(360) and "ends on high ground" in db.notices[0]
    file = raster(runs, "dem.tif", options="-srcwin 0 0 76 160")
    other = raster(runs, "other.tif", options="-srcwin 100 0 60 160")
    done = runs.run(runs.island, "--range", 3000, "--terrain", file, "--terrain", other, "--missions", "qgc")
    assert done.returncode == 3 and "ends on high ground" in done.stderr and "No ground" in done.stdout


def test_archives_are_read(runs):
    file = raster(runs, "made/dem.tif")
    command("gdalbuildvrt", runs.folder / "made/mosaic.vrt", file)
    with zipfile.ZipFile(runs.folder / "dem.zip", "w") as archive:
        archive.write(file, "tile/dem.tif")
        archive.write(runs.folder / "made/mosaic.vrt", "tile/mosaic.vrt")
        archive.write(raster(runs, "made/wbm.tif", lambda x, y: 1, "-ot Byte"), "tile/AUXFILES/dem_WBM.tif")
        archive.writestr("tile/footprint.kml", "<kml/>")
    with tarfile.open(runs.folder / "dem.tar.gz", "w:gz") as archive:
        archive.add(file, "dem.tif")
    for name in "dem.zip", "dem.tar.gz":
        assert flown(runs, runs.folder / name)[0] == near(360)
    # Its west and south edges are the island's.
    hgt = runs.file("srtm/N00E030.hgt.gz", gzip.compress((25).to_bytes(2, "big") * 1201**2))
    assert flown(runs, hgt)[0] == flown(runs, hgt.parent)[0] == 85


def test_a_file_in_an_archive_opens_nothing_else(runs, server):  # noqa: F811
    outside = raster(runs, "outside.tif")
    command("gdalbuildvrt", runs.folder / "own.vrt", outside)
    assert flown(runs, runs.folder / "own.vrt")[0] == near(360)
    mosaic = (runs.folder / "own.vrt").read_text().replace('relativeToVRT="1"', 'relativeToVRT="0"')
    local = mosaic.replace("outside.tif", str(outside))
    remote = mosaic.replace("outside.tif", f"/vsicurl/{server.url}/dem.tif")
    service = f"<GDAL_WMTS><GetCapabilitiesUrl>{server.url}/wmts</GetCapabilitiesUrl></GDAL_WMTS>"
    overviews = f'<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">/vsicurl/{server.url}/o.tif</MDI>'
    for name, content, said in [
        ("a.vrt", local, "did not name"),
        ("a.vrt", remote, "did not name"),
        ("a.tif", remote, "did not name"),
        ("a.tif", service, "no raster of a format"),
        ("dem.tif.msk", remote, "may name other files"),
        ("dem.tif.ovr", remote, "may name other files"),
        ("dem.tif.aux.xml", overviews + "</Metadata></PAMDataset>", "did not name"),
    ]:
        with zipfile.ZipFile(runs.folder / "dem.zip", "w") as archive:
            archive.write(outside, "dem.tif")
            archive.writestr(name, content)
        assert said in runs.refusal("--terrain", runs.folder / "dem.zip", "--missions", "qgc"), name
    assert server.asked == []


def test_terrain_with_no_datum_gets_a_warning(runs):
    file = runs.folder / "dem.tif"
    command("gdalwarp", "-t_srs", "+proj=utm +zone=36 +ellps=GRS80", raster(runs, "made/dem.tif"), file)
    assert "dem.tif: its coordinate system names no datum" in flown(runs, file)[1]


@pytest.mark.parametrize(("srid", "edge"), [(3857, 180), (3857, -180), (4087, 180), (3832, -30)])
def test_a_raster_may_run_past_the_edge_of_its_projection(runs, db, srid, edge):
    half_turn = math.copysign(math.pi * 6378137, -1 if edge == -180 else 1)
    y = db.value(f"SELECT ST_Y(ST_Transform(ST_Point(179, 0.01, 4326), {srid}))")
    file = runs.folder / "dem.tif"
    corners = half_turn - 4000, y + 4000, half_turn + 4000, y - 4000
    made = "-outsize", 80, 80, "-ot", "Int16", "-burn", 100, "-a_srs", f"EPSG:{srid}", "-a_ullr", *corners
    command("gdal_create", *made, file)
    west, east = ((edge + 180 + offset) % 360 - 180 for offset in (-0.02, 0.01))
    track = f"'SRID=4326;LINESTRING({west} 0.01,{east} 0.01)'::geometry"
    assert top(db, file, srid=srid, track=track) == 160 and not db.notices
    for x in west, east:
        runs.island = runs.file("island.geojson", json.dumps(polygon(box(x, 0, x + 0.01, 0.01))))
        assert flown(runs, file) == (160, "")


def zones(runs, ring, bottom, reference):
    volume = {"lowerLimit": bottom, "lowerVerticalReference": reference, "upperLimit": 9000, "uomDimensions": "M"}
    volume |= {"upperVerticalReference": reference, "horizontalProjection": polygon(ring)}
    zone = {"identifier": "1", "name": "Shelf", "restriction": "PROHIBITED", "geometry": [volume]}
    return runs.file("zones.json", json.dumps({"features": [zone]}))


def cliff(x, y):
    """It rises 250 m from the sea, 14 m north of the south shore."""
    return 250 * (30.008 < x < 30.012 and 0.00025 < y < 0.004)


@pytest.mark.parametrize(
    ("ring", "bottom", "words", "is_heeded"),
    [
        (box(30.009, -0.002, 30.011, 0.002), 150, "--missions qgc", True),
        (box(30.009, -0.002, 30.011, 0.002), 150, "", True),
        # Thin, and between two waypoints.
        (box(30.01, -0.002, 30.010001, 0.002), 150, "--missions qgc", True),
        (box(30.009, -0.002, 30.011, -0.0004), 150, "--missions qgc --margin 50", True),
        (box(30.009, -0.002, 30.011, -0.0004), 150, "--missions qgc --margin 30", False),
        (box(30.009, -0.002, 30.011, 0.002), 320, "--missions qgc", False),
        (box(30.009, 0.018, 30.011, 0.022), 150, "--missions qgc", False),
    ],
)
def test_a_zone_above_the_ceiling_is_heeded_if_the_heights_enter_it(runs, ring, bottom, words, is_heeded):
    terrain = raster(runs, "dem.tif", cliff)
    summary = runs.patrol(
        "--terrain", terrain, "--zones", zones(runs, ring, bottom, "AGL"), "--width", 40, *words.split()
    )
    assert (summary["zones_heeded"], summary["zones_left_out"]["above"]) == (is_heeded, not is_heeded)
    assert ("rise into 'Shelf'" in summary["notes"], summary["watched"] < 1) == (is_heeded, is_heeded)


@pytest.mark.parametrize(("sea", "watched"), [(0, 1), (279, 1), (281, 0)])
def test_the_water_counts_as_ground_under_a_zone(runs, sea, watched):
    words = (
        "--terrain",
        raster(runs, "dem.tif", lambda x, y: 0),
        "--zones",
        zones(runs, box(29, -1, 31, 1), 400, "AMSL"),
    )
    assert runs.patrol(*words, "--sea", sea)["watched"] == watched


def test_binds_heeds_the_reference_and_what_is_unknown_binds(db):
    for arguments, expected in [
        ("119.9, 'AGL'", True),
        ("120, 'AGL'", False),
        ("120, 'AGL', ceiling => 121", True),
        ("1119, 'AMSL'", True),
        ("1120, 'AMSL'", False),
        ("249, 'WGS84', ground => 20", True),
        ("250, 'STD', ground => 20", False),
        ("NULL, 'AGL'", True),
        ("9000, NULL", True),
        ("9000, 'QFE'", True),
        ("9000, 'AGL', NULL", True),
        ("9000, 'AMSL', ground => NULL", True),
    ]:
        assert db.value(f"SELECT minstation_binds({arguments})") is expected, arguments
