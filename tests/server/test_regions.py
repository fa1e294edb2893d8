"""The shore of a region, in SQL against PostGIS's own overlay, and from the command."""

import psycopg
import pytest
from conftest import command
from runs import Runs, box, collection, feature, point, polygon, wkt

# On the equator: a mainland in two tiles south of it, an islet off it, and one beyond the region.
TILES = [box(29.9, -0.1, 30.01, 0), box(30.01, -0.1, 30.1, 0)]
LAND = [*TILES, box(30.004, 0.005, 30.006, 0.007), box(30.05, 0.005, 30.06, 0.01)]
REGION = "30,-0.01,30.02,0.02"
SHORE = 2 * 1113.2 + 0.4 * (1113.2 + 1105.7)


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


def layer(runs, rings=LAND):
    return runs.file("land.geojson", collection(*(feature(polygon(ring)) for ring in rings)))


def unwatched(runs, *words):
    """The length of all the shore that counts: with no site, all of it is blind."""
    nowhere = runs.file("nowhere.geojson", collection(feature(polygon(box(31, 1, 31.1, 1.1)))))
    runs.summary(*words, "--range", "3km", "--allowed", nowhere)
    return runs.rows("SELECT sum(length) FROM blind_spots")[0][0]


@pytest.mark.parametrize("land", ["geom", "(SELECT ST_Collect(tile) FROM ST_Subdivide(geom, 20) tile)"])
def test_real_islands_in_a_turned_region_have_the_shore_that_postgis_finds(db, land):
    rows = db.run(f"""
        SELECT ST_Length(shore) / ST_Length(expected), ST_HausdorffDistance(shore, expected),
          (SELECT bool_and(ST_Intersects(geom, ST_Translate(ST_Centroid(edge), 1e-5 * dy, -1e-5 * dx)))
           FROM ST_DumpSegments(shore) d(path, edge),
             LATERAL (SELECT ST_X(ST_EndPoint(edge)) - ST_X(ST_StartPoint(edge)) dx,
                             ST_Y(ST_EndPoint(edge)) - ST_Y(ST_StartPoint(edge)) dy) step
           WHERE ST_Length(edge) > 1e-4)
        FROM islands, generate_series(1, 4) turn,
          ST_Rotate(ST_Difference(ST_Envelope(geom), ST_Buffer(ST_StartPoint(ST_ExteriorRing(geom)), 0.02)),
                    turn, ST_Centroid(geom)) region,
          minstation_shore({land}, region) shore, ST_Intersection(ST_Boundary(geom), region) expected""").fetchall()
    assert len(rows) == 20
    for ratio, apart, has_land_on_its_right in rows:
        assert (ratio, apart, has_land_on_its_right) == (pytest.approx(1, abs=1e-9), pytest.approx(0, abs=1e-9), True)


def test_a_whole_island_comes_back_as_it_is(db):
    assert db.value("SELECT bool_and(ST_Equals(minstation_shore(geom, ST_Expand(geom, 1)), geom)) FROM islands")


def test_the_edges_of_a_geography_are_arcs(db):
    # The arc from 0 to 20 degrees east at 60 north rises to 60.38.
    land, region = "POLYGON((9 60.1, 11 60.1, 11 60.3, 9 60.3, 9 60.1))", "POLYGON((0 50, 20 50, 20 60, 0 60, 0 50))"
    for kind, is_empty in [("geometry", True), ("geography", False)]:
        shore = f"minstation_shore('SRID=4326;{land}'::{kind}, 'SRID=4326;{region}'::{kind})"
        assert db.row(f"SELECT pg_typeof(s)::text, ST_IsEmpty(s::geometry) FROM {shore} s") == (kind, is_empty)


def test_nothing_gives_nothing_in_the_same_system(db):
    for region in [
        "'POLYGON EMPTY'::geometry",
        "ST_MakeEnvelope(0, 0, 1, 1, 4326)",
        "ST_Expand(ST_PointOnSurface(geom), 1e-4)",
    ]:
        assert db.value(
            f"SELECT bool_and(ST_IsEmpty(s) AND ST_SRID(s) = 4326) FROM islands, minstation_shore(geom, {region}) s"
        )


@pytest.mark.parametrize(
    ("land", "region", "message"),
    [
        ("geom", "ST_Centroid(geom)", "region must be an area"),
        ("geom", "ST_SetSRID(geom, 3857)", "3857"),
        ("ST_Centroid(geom)", "geom", "no land in the input"),
        ("ST_RemovePoint(ST_ExteriorRing(geom), 0)", "geom", "which side is land"),
    ],
)
def test_bad_input_is_refused(db, land, region, message):
    with pytest.raises(psycopg.errors.InvalidParameterValue, match=message):
        db.run(f"SELECT minstation_shore({land}, {region}) FROM islands")


def test_only_the_shore_in_the_region_counts(runs):
    assert unwatched(runs, layer(runs), "--region", REGION) == pytest.approx(SHORE, abs=1)
    assert runs.summary(layer(runs), "--region", REGION, "--range", "3km", "--standoff", "50")["watched"] == 1


def test_a_region_may_be_a_file_in_a_projection(runs):
    drawn = runs.file("region.geojson", collection(feature(polygon(box(30, -0.01, 30.02, 0.02)))))
    command("ogr2ogr", "-t_srs", "EPSG:3857", runs.folder / "region.gpkg", drawn)
    assert unwatched(runs, layer(runs), "--region", runs.folder / "region.gpkg") == pytest.approx(SHORE, abs=1)


def test_a_region_may_cross_the_antimeridian(runs):
    land = layer(runs, [box(179.9, -0.1, 180, 0), box(-180, -0.1, -179.9, 0)])
    for region in ["179.99,-0.01,-179.99,0.01", "179.99,-0.01,180.01,0.01"]:
        assert unwatched(runs, land, "--region", region) == pytest.approx(2 * 1113.2, abs=1)


@pytest.mark.parametrize(("name", "system"), [("world.geojson", 4326), ("world.shp", 3857), ("world.gpkg", 4326)])
def test_far_land_does_not_count_against_the_limit(runs, name, system):
    far = [box(x, y, x + 0.5, y + 0.5) for x in range(-170, 170, 3) for y in range(5, 80, 3)]
    command("ogr2ogr", "-t_srs", f"EPSG:{system}", runs.folder / name, layer(runs, far + LAND))
    words = [runs.folder / name, "--max-vertices", "5000"]
    assert "--max-vertices" in runs.run(*words, "--range", "3km").stderr
    assert unwatched(runs, *words, "--region", REGION) == pytest.approx(SHORE, abs=1)


def test_land_beyond_the_region_is_flown_round(runs, db):
    # The region has the shore of a bay, but not the island that lies across its mouth.
    land = [box(30, -0.1, 30.01, 0), box(30.01, -0.1, 30.03, -0.01), box(30.03, -0.1, 30.04, 0)]
    island = box(30.015, -0.004, 30.025, 0.004)
    parts = ["30.001,-0.02,30.012,0.001", "30.01,-0.02,30.03,-0.009", "30.028,-0.02,30.039,0.001"]
    station = runs.file("station.geojson", collection(feature(point(30.002, 0))))
    crosses = []
    for rings in [land, [*land, island]]:
        runs.summary(layer(runs, rings), "--range=20km", "--required", station, *(f"--region={part}" for part in parts))
        inside = "ST_Intersects(ST_GeomFromWKB(%s), ST_Buffer(%s::geometry, -1e-7))"
        crosses.append(any(db.value(f"SELECT {inside}", leg, wkt(island)) for leg in runs.shapes("legs")))
    assert crosses == [True, False]


@pytest.mark.parametrize(
    ("region", "message"),
    [
        ("0,30,0.02,30.02", "holds no shore"),
        ("30,0.02,30.02,0", "in that order"),
        ("30,0,30,02,0,02", "four numbers"),
        ("500000,0,510000,9000", "comes as a file"),
    ],
)
def test_a_wrong_region_is_named(runs, region, message):
    assert message in runs.refusal("--region", region)


def test_a_lake_is_never_cut_as_if_it_were_land(runs):
    assert "--water is inside" in runs.refusal("--region", REGION, "--water", "inside", "--sight", "200")
