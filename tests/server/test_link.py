"""The radio link and the climb, in SQL and in the command.

The real terrain is the sample that comes with Matplotlib: 30 km of the Cumberland Mountains, in cells of 90 m.
"""

import contextlib
import itertools
import json
import math
import re

import numpy as np
import psycopg
import pytest
from conftest import ROOT, command, create_database
from matplotlib.cbook import get_sample_data
from runs import Runs
from test_safety import assert_stops
from test_terrain import raster

UTM = 32616
WEST, NORTH, CELL, CELLS = 738_000, 4_060_000, 60, 200
SITES = [(100, 100), (60, 140), (150, 70)]
SEA = "ST_AddBand(ST_MakeEmptyRaster(200, 200, 490000, 4010000, 100, -100, 0, 0, 32634), '16BSI'::text, 0)"
FLIGHT = "'SRID=32634;LINESTRING Z(500000 4000000 0,500000 4000000 60,503000 4000000 60,503000 4000000 0)'::geometry"
ISLET = "SRID=4326;POLYGON((21 36.14,21 36.15,21.01 36.15,21.01 36.14,21 36.14))"


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


@pytest.fixture(scope="module")
def mountains(tmp_path_factory):
    """A GeoTIFF in UTM."""
    folder = tmp_path_factory.mktemp("mountains")
    sample = get_sample_data("jacksboro_fault_dem.npz")
    rows, columns = sample["elevation"].shape
    corner = f"xllcorner {sample['xmin']}\nyllcorner {sample['ymax']}"
    header = f"ncols {columns}\nnrows {rows}\n{corner}\ncellsize {sample['dx']}"
    np.savetxt(folder / "sample.asc", sample["elevation"], "%d", header=header, comments="")
    box = WEST, NORTH - CELL * CELLS, WEST + CELL * CELLS, NORTH
    words = "-s_srs", "EPSG:4326", "-t_srs", f"EPSG:{UTM}", "-te", *box, "-tr", CELL, CELL, "-r", "cubic"
    command("gdalwarp", *words, "-ot", "Float32", folder / "sample.asc", folder / "utm.tif")
    return folder / "utm.tif"


@pytest.fixture(scope="module")
def db(mountains):
    with contextlib.closing(create_database()) as db:
        db.run("CREATE EXTENSION minstation_raster CASCADE; SET postgis.gdal_enabled_drivers = 'GTiff'")
        db.run("CREATE TABLE dem (rast raster)")
        db.run("INSERT INTO dem VALUES (ST_FromGDALRaster(%s))", mountains.read_bytes())
        feet = "+proj=utm +zone=16 +datum=WGS84 +units=ft"
        db.run("INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, %s)", feet)
        db.load_islands()
        db.run("CREATE TABLE salamis AS SELECT geom, NULL::raster AS rast FROM islands WHERE name = 'Salamis'")
        db.run("UPDATE salamis SET rast = ST_FromGDALRaster(%s)", (ROOT / "data/terrain.tif").read_bytes())
        yield db


def centre(column, row):
    return np.array([WEST + CELL * (column + 0.5), NORTH - CELL * (row + 0.5)])


def ground(heights, places):
    x, y = (places[..., 0] - WEST) / CELL - 0.5, (NORTH - places[..., 1]) / CELL - 0.5
    column, row = x.astype(int), y.astype(int)
    upper, lower = (heights[own, column] * (1 - x % 1) + heights[own, column + 1] * (x % 1) for own in (row, row + 1))
    return upper * (1 - y % 1) + lower * (y % 1)


def spare(heights, site, drones, mast=5, frequency=2.4):
    """A plain walk along the ray to each drone: the least metres that it has to spare."""
    antenna = np.r_[site, ground(heights, site) + mast]
    share = np.linspace(0, 1, 3000)
    rays = antenna + share[:, None] * (drones[:, None] - antenna)
    length = np.hypot(*(drones - antenna)[:, :2].T)[:, None]
    product = share * (1 - share) * length
    needs = product * length / (2 * 8_495_000) + 0.6 * np.sqrt(0.2998 / frequency * product)
    return (rays[..., 2] - ground(heights, rays) - needs).min(1)


def line(points):
    return f"SRID={UTM};LINESTRING Z({','.join(' '.join(map(str, point)) for point in points)})"


def are_lost(db, path, places, terrain="rast", options="", srid=UTM):
    """Is each place on what minstation_link finds lost? The path goes to it in `srid`."""
    sql = f"""
        WITH link AS MATERIALIZED (
          SELECT ST_Transform(lost, {UTM}) AS lost
          FROM dem, minstation_link(ST_Transform(ST_Segmentize(%s::geometry, 200), {srid}), {terrain}{options}))
        SELECT coalesce(ST_DWithin(lost, place.geom, 0.02), false) FROM link, ST_DumpPoints(%s::geometry) place
        ORDER BY place.path"""
    return np.array(db.run(sql, line(path), line(places)).fetchall()).ravel()


@pytest.mark.parametrize(
    ("srid", "terrain"),
    [
        (UTM, "rast"),
        (4326, "ARRAY(SELECT ST_Tile(rast, 37, 23))"),
        (900001, "ARRAY[rast, ST_Clip(rast, ST_Buffer(ST_Centroid(rast::geometry), 900))]"),
        (3857, "rast"),
    ],
)
def test_the_link_over_mountains_is_that_of_a_plain_walk(db, srid, terrain):
    heights = np.array(db.value("SELECT ST_DumpValues(rast, 1) FROM dem"))
    random = np.random.default_rng(srid)
    site = centre(*random.uniform(60, 140, 2))
    corners = np.array([[*centre(*random.uniform(5, 195, 2)), random.uniform(0, 200)] for _ in range(4)])
    drones = np.concatenate([np.linspace(a, b, 150)[1:-1] for a, b in itertools.pairwise(corners)])
    # The flight is lifted until half of it is in sight.
    while np.median(spare(heights, site, drones[::20], 12, 0.9)) < 0:
        corners[:, 2] += 30
        drones[:, 2] += 30
    path = [[*site, 0], [*site, 1100], *corners]
    lost = are_lost(db, path, drones, terrain, ", mast => 12, frequency => 0.9", srid)
    walked = spare(heights, site, drones, 12, 0.9)
    assert 20 < lost.sum() < len(lost) - 20
    assert walked[~lost].min() > 0 and walked[lost].max() < 2


@pytest.mark.parametrize(("column", "row"), SITES)
def test_without_the_fresnel_zone_the_shadow_is_that_of_gdal_viewshed(db, mountains, tmp_path, column, row):
    """GDAL gives the least height that is seen over each cell. It blurs the horizon from cell to cell."""
    site = centre(column, row)
    words = "-ox", site[0], "-oy", site[1], "-oz", 30, "-cc", 0.75, "-om", "DEM"
    command("gdal_viewshed", *words, mountains, tmp_path / "seen.tif")
    seen = np.array(db.value("SELECT ST_DumpValues(ST_FromGDALRaster(%s), 1)", (tmp_path / "seen.tif").read_bytes()))
    height = np.median(seen)
    rows, columns = range(5, CELLS - 5, 21), range(5, CELLS - 5)
    sweeps = [[[*centre(x, y), height] for x in columns][:: (-1) ** turn] for turn, y in enumerate(rows)]
    path = [[*site, height], *(sweep[end] for sweep in sweeps for end in (0, -1))]
    places = [[*centre(x, y), height] for y in rows for x in columns]
    lost = are_lost(db, path, places, options=", mast => 30, frequency => 1e9")
    hidden = seen[np.ix_(rows, columns)].ravel() > height
    in_the_air = ground(np.array(db.value("SELECT ST_DumpValues(rast, 1) FROM dem")), np.array(places)) < height
    assert 0.1 < hidden[in_the_air].mean() < 0.9 and (lost == hidden)[in_the_air].mean() > 0.97
    assert "next to no Fresnel zone" in db.notices[-1]


def test_the_result_has_the_srid_and_the_heights_of_the_path(db):
    sql = "SELECT ST_AsEWKT(lost, 0), round(length / 10) FROM minstation_link({}, {}, radio => {})"
    text, tens = db.row(sql.format(FLIGHT, SEA, 2000))
    assert (
        re.fullmatch(r"SRID=32634;MULTILINESTRING\(\(50199[89] 4000000 60,503000 4000000 60\)\)", text) and tens == 100
    )
    for path in FLIGHT, f"ST_Transform({FLIGHT}, 4326)::geography", f"ST_AsEWKT({FLIGHT})":
        assert db.row(f"SELECT ST_IsEmpty(lost), length FROM minstation_link({path}, ARRAY[{SEA}])") == (True, 0)
    assert db.row(f"SELECT ST_IsEmpty(lost), length FROM minstation_link('LINESTRING EMPTY', {SEA})") == (True, 0)
    assert db.value(f"SELECT minstation_link({FLIGHT}, {SEA}, mast => NULL)") is None


FINE = "ST_MakeEmptyRaster(60000, 60000, 497000, 4003000, 0.1, -0.1, 0, 0, 32634)"
HILLSHADE = "ST_AddBand(ST_MakeEmptyRaster(200, 200, 490000, 4010000, 100, -100, 0, 0, 32634), '8BUI'::text, 181)"
VOID = f"ST_SetValue(ST_MapAlgebra({SEA}, 1, NULL, '20'), 111, 100, -9999)"


@pytest.mark.parametrize(
    ("call", "state", "says"),
    [
        (f"minstation_link(ST_Force2D({FLIGHT}), {SEA})", "22023", "minstation_profile"),
        (f"minstation_link(ST_Force3D(ST_Force2D({FLIGHT}), 'NaN'), {SEA})", "22023", "a height of path"),
        (f"minstation_link(ST_SetSRID({FLIGHT}, 0), {SEA})", "22023", "no place on the globe"),
        (f"minstation_link(ST_Translate({FLIGHT}, 90000, 0), {SEA})", "22023", "outside the raster"),
        (f"minstation_link({FLIGHT}, {SEA}, radio => 0)", "22023", "radio must be"),
        (f"minstation_link({FLIGHT}, {SEA}, mast => -1)", "22023", "mast must be"),
        (f"minstation_link({FLIGHT}, {SEA}, frequency => 'NaN')", "22023", "frequency must be"),
        (f"minstation_link({FLIGHT}, {HILLSHADE})", "22023", "a raster of terrain"),
        (f"minstation_link({FLIGHT}, {VOID})", "22023", "a void"),
        (f"minstation_link({FLIGHT}, {FINE})", "54000", "64000000 cells"),
        (f"minstation_link(ST_Scale({FLIGHT}, 'POINT(200 1)', ST_StartPoint({FLIGHT})), {SEA})", "54000", "300000 m"),
        (f"minstation_terrain_survey('{ISLET}', 3000, 200, {SEA}, climb => -1)", "22023", "climb must be"),
        (f"minstation_terrain_survey('{ISLET}', 3000, 200, {SEA}, ceiling => 65)", "22023", "ceiling is 65"),
        (f"minstation_terrain_survey('{ISLET[10:]}', 3000, 200, {SEA})", "22023", "no place on the globe"),
        (f"minstation_terrain_survey('{ISLET}', 3000, 200, {HILLSHADE})", "22023", "a raster of terrain"),
        (f"minstation_terrain_survey('{ISLET}', 3000, 200, {FINE}, radio => 1000)", "54000", "64000000 cells"),
    ],
)
def test_what_is_wrong_is_refused(db, call, state, says):
    with pytest.raises(psycopg.Error) as refusal:
        db.run(f"SELECT {call}")
    found = refusal.value.diag
    assert found.sqlstate == state and says in f"{found.message_primary} {found.message_hint}"


def test_a_tile_beyond_the_radius_is_never_read(db):
    far = f"ST_SetUpperLeft({HILLSHADE}, 504000, 4010000)"
    assert db.value(f"SELECT length FROM minstation_link({FLIGHT}, ARRAY[{SEA}, {far}])") == 0
    survey = f"minstation_terrain_survey('{ISLET}', 6000, 200, ARRAY[{SEA}, {far}], spacing => 2000, radio => 2000)"
    assert db.value(f"SELECT min(length) FROM minstation_reaches({survey})") > 0


def test_a_survey_keeps_away_from_a_void_and_says_so(db):
    survey = f"minstation_terrain_survey('{ISLET}', 6000, 200, {VOID}, spacing => 1000)"
    with db.session() as session:
        flown = session.run(f"""
            SELECT climb FROM minstation_reaches({survey}), ST_Dump(sorties), minstation_profile(geom, {VOID})""")
        assert flown.fetchall() and any("a void at POINT(21.01" in notice for notice in session.notices)


def test_a_timeout_stops_a_survey(db):
    db.run("CREATE VIEW coast AS TABLE salamis")
    assert_stops(db, "minstation_terrain_survey(geom, 17000, 500, rast, spacing => 10, radio => 8000)", [100, 700])


def test_over_a_flat_sea_every_form_of_the_survey_is_the_plain_one(db):
    def reaches(survey):
        return db.run(f"SELECT * FROM minstation_reaches({survey})").fetchall()

    for coast in f"'{ISLET}'", f"'{ISLET}'::geometry", f"'{ISLET}'::geography", f"minstation_coast('{ISLET}')":
        plain = reaches(f"minstation_survey({coast}, 1500, 200, spacing => 2000)")
        for terrain in SEA, f"ARRAY[{SEA}]":
            assert plain and plain == reaches(
                f"minstation_terrain_survey({coast}, 1500, 200, {terrain}, spacing => 2000)"
            )
    assert db.value(f"SELECT minstation_terrain_survey('{ISLET}', 1500, 200, NULL::raster)") is None


@pytest.mark.parametrize(("srid", "unit"), [(4326, 1), (32634, 1), (900002, 0.3048)])
def test_the_sorties_of_a_survey_and_of_its_choices_keep_their_link_and_their_range(db, srid, unit):
    feet = "+proj=utm +zone=34 +datum=WGS84 +units=ft"
    db.run("INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900002, %s) ON CONFLICT DO NOTHING", feet)
    length = "ST_Length(track::geography)" if srid == 4326 else f"ST_Length(track) * {unit}"
    sorties, by_radio, most, lost = db.row(f"""
        WITH surveyed AS MATERIALIZED (
          SELECT minstation_terrain_survey(ST_Transform(geom, {srid}), 7000 / {unit}, 400 / {unit}, rast,
            spacing => 12000 / {unit}, standoff => 50 / {unit}, radio => 3000 / {unit}, climb => 6, mast => 8,
            altitude => 40, width => 60) AS survey FROM salamis),
        tracks (track) AS (
          SELECT geom FROM surveyed, minstation_reaches(survey), ST_Dump(sorties)
          UNION SELECT leg.path FROM surveyed, minstation_choose(survey), unnest((solution).legs) leg)
        SELECT count(*), (SELECT count(*) FROM surveyed, minstation_reaches(survey) WHERE 'radio' = ANY (limited_by)),
          max({length} + 6 * climb), sum(link.length)
        FROM tracks, salamis, minstation_profile(track, rast, 40, 60) flown,
          minstation_link(path, rast, 3000, 8) link""")
    assert sorties > 10 and by_radio > 2 and 6950 < most <= 7000.001 and lost == 0


def ridge(x, y):
    """Along the middle of the tests' island, from west to east."""
    return max(0, 300 - 40_000 * math.hypot(max(0, abs(x - 30.01) - 0.003), y - 0.01))


def test_the_command_keeps_the_link_and_a_higher_mast_watches_more(runs):
    words = runs.island, "--range", "8km", "--sight", 100, "--docks", 1, "--spacing", "3km", "--radio", "4km"
    open_air = runs.summary(*words)
    assert "only a radius" in open_air["notes"]
    words += "--terrain", raster(runs, "dem.tif", ridge), "--missions", "qgc"
    high, low = runs.summary(*words, "--mast", 900), runs.summary(*words, "--frequency", "868MHz")
    assert low["score"] < 0.8 * high["score"] and high["score"] == pytest.approx(open_air["score"], abs=0.01)
    assert low["missions"] == low["legs"] > 0
    assert "--mast must be" in runs.run(*words, "--mast", "20km").stderr


@pytest.mark.parametrize(
    "question", [[], ["--sorties"], ["--plots", "data/plots.csv"]], ids=["lap", "sorties", "docks"]
)
def test_the_reserve_that_the_warning_names_does(runs, question):
    words = "data/salamis.geojson", "--range", "12km", "--terrain", "data/terrain.tif", "--climb", 9, *question
    done = runs.run(*words, "--json")
    assert done.returncode == 3 and json.loads(done.stdout)["over_range"]
    (percent,) = re.findall(r"--reserve (\d+)%", done.stderr)
    assert runs.summary(*words, "--reserve", f"{percent}%")["longest_leg"] <= 120 * (100 - int(percent))
    assert all(length + 9 * climb <= 12_000 for length, climb in runs.rows("SELECT length, climb FROM legs"))


def test_a_reserve_is_a_shorter_range_to_a_survey_too(runs):
    words = runs.island, "--sight", 100, "--docks", 2, "--spacing", "1km"
    assert runs.summary(*words, "--range", "4km", "--reserve", "25%") == runs.summary(*words, "--range", "3km")
    assert "under 100%" in runs.refusal("--reserve", "100%")
