"""However a zone comes, the command heeds all of it, or stops and names it."""

import gzip
import io
import json
import struct
import zipfile

import pytest
from conftest import command
from runs import COVERED, ISLAND, ZONE, Runs, box, collection, feature, point, polygon, wkt

FAR = box(30.3, 0.3, 30.4, 0.4)
ROUND_ALL = box(29.99, -0.01, 30.03, 0.03)
GEOJSON = collection(feature(polygon(ZONE)))
OTHER = collection(feature(polygon(FAR)))
OPENAIR = "AC R\nAN Harbour\nAL SFC\nAH FL50\n" + "".join(
    f"DP 00:00:{3600 * abs(y):04.1f} {'NS'[y < 0]} 030:00:{3600 * (x - 30):04.1f} E\n" for x, y in ZONE
)


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


def kml(*shapes):
    return f"<kml><Document>{''.join(f'<Placemark>{shape}</Placemark>' for shape in shapes)}</Document></kml>"


def drawn(tag, ring, end=""):
    return f"<{tag}><coordinates>{' '.join(f'{x},{y}{end}' for x, y in ring)}</coordinates></{tag}>"


def area(ring, end=""):
    return f"<Polygon><outerBoundaryIs>{drawn('LinearRing', ring, end)}</outerBoundaryIs></Polygon>"


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def lines(*parts):
    return collection(*(feature({"type": "LineString", "coordinates": part}) for part in parts))


HEEDED = {
    "commas.kml": kml(area(ZONE, ",")),
    "pin.kml": kml(drawn("Point", [(30, 0)]), area(ZONE)),
    "siblings.kml": kml(area(FAR) + area(ZONE)),
    "closed.kml": kml(drawn("LineString", ZONE)),
    "by-hand.geojson": lines(ZONE[:4] + [[30.005, -0.00399]]),
    "second-ring.geojson": collection(feature({"type": "Polygon", "coordinates": [FAR, ZONE]})),
    "pieces.geojson": lines(ZONE[:3], ZONE[:1:-1]),
    "corners.csv": "Latitude;Longitude\n" + "".join(f"{y};{x}\n".replace(".", ",") for x, y in ZONE),
    "second.kmz": zipped({"doc.kml": kml(area(FAR)), "more/zones.kml": kml(area(ZONE)), "pin.png": b"\x89PNG"}),
    "table.zip": zipped({"a.geojson": OTHER, "b.tsv": f"id\tshape\n1\t{wkt(ZONE)}\n", "LICENSE": "Open data."}),
    "markup.zip": zipped({"a.geojson": OTHER, "b.xml": kml(area(ZONE))}),
    "openair.zip": zipped({"a.geojson": OTHER, "b.txt": OPENAIR}),
    "nested.zip": zipped({"a.geojson": OTHER, "b.zip": zipped({"c.json.gz": gzip.compress(GEOJSON.encode())})}),
}


def assert_heeded(summary):
    assert [(spot["reason"], round(spot["length"], 1)) for spot in summary["blind_spots"]] == [("obstacle", COVERED)]


@pytest.mark.parametrize("name", HEEDED)
def test_the_zone_is_heeded(runs, name):
    summary = runs.patrol("--obstacles", runs.file(name, HEEDED[name]))
    assert_heeded(summary)
    assert ("as a label" in summary["notes"]) == (name == "pin.kml")


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.gml", "a.fgb", "a.tab", "a.gdb"])
def test_a_folder_is_read_whole_in_any_system(runs, name):
    runs.file("download/readme.txt", "Zones of 2026.")
    command("ogr2ogr", runs.folder / "download/far.shp", runs.file("far.json", OTHER))
    (runs.folder / "download/new").mkdir()
    driver = ["-f", "OpenFileGDB"] if name == "a.gdb" else []
    command(
        "ogr2ogr", *driver, "-t_srs", "EPSG:32636", runs.folder / "download/new" / name, runs.file("z.json", GEOJSON)
    )
    summary = runs.patrol("--zones", runs.folder / "download")
    assert_heeded(summary)
    assert summary["zones_heeded"] == 2


@pytest.mark.parametrize("name", ["zones.gpkg", "zones.xlsx", "zones.ods"])
def test_a_plain_table_or_a_sheet_may_hold_shapes_as_text(runs, name):
    table = runs.file("table.csv", f'name,outline\nHarbour,"{wkt(ZONE)}"\n')
    command("ogr2ogr", runs.folder / name, table)
    assert_heeded(runs.patrol("--obstacles", runs.folder / name))


def test_a_closed_line_round_the_island_is_an_area(runs):
    ring = runs.file("ring.geojson", lines(ROUND_ALL))
    assert [runs.patrol(option, ring)["watched"] for option in ("--obstacles", "--airspace")] == [0, 1]


def test_a_true_hole_stays_open(runs):
    shape = {"type": "Polygon", "coordinates": [box(29, -1, 31, 1), box(40, 0, 41, 1), ROUND_ALL]}
    assert runs.patrol("--obstacles", runs.file("holed.json", json.dumps(shape)))["watched"] == 1


def test_with_a_margin_a_point_is_an_obstacle(runs):
    mast = runs.file("masts.csv", "name,lon,lat\nMast,30.01,0\n")
    (zone,) = runs.patrol("--obstacles", mast, "--margin", 100)["zones"]
    assert zone["name"] == "Mast" and 199.9 <= zone["shore"] <= 204


def test_rows_of_longitude_and_latitude_are_a_coast(runs):
    rows = runs.file("coast.csv", "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in ISLAND[:4]))
    assert runs.summary(rows, "--range", "3km")["route_length"] == runs.patrol()["route_length"]


def test_a_list_of_places_beside_a_coast_is_no_island(runs):
    ports = "lon,lat\n" + "".join(f"{x},{y}\n" for x, y in FAR[:4])
    download = runs.file("coast.zip", zipped({"island.json": runs.island.read_text(), "ports.csv": ports}))
    assert runs.summary(download, "--range", "3km")["parts"] == 1


def test_a_file_in_no_system_needs_srid(runs):
    command("ogr2ogr", "-t_srs", "EPSG:32636", runs.folder / "zones.shp", runs.file("z.json", GEOJSON))
    (runs.folder / "zones.prj").unlink()
    assert "--srid" in runs.refusal("--obstacles", runs.folder / "zones.shp")
    assert_heeded(runs.patrol("--obstacles", runs.folder / "zones.shp", "--srid", 32636))
    degrees = runs.file("degrees.wkt", wkt(ZONE))
    assert "looks like degrees" in runs.refusal("--obstacles", degrees, "--srid", 32636)
    assert "taken for WGS 84" in runs.patrol("--obstacles", degrees)["notes"]


def test_a_datum_with_no_known_shift_gets_a_warning(runs):
    for system, is_known in ("+proj=utm +zone=36 +ellps=intl", False), ("EPSG:21036", True):
        command("ogr2ogr", "-t_srs", system, runs.folder / "zones.gpkg", runs.file("z.json", GEOJSON))
        assert ("no shift" not in runs.patrol("--obstacles", runs.folder / "zones.gpkg")["notes"]) == is_known


def overstated(archive):
    """Its directory says that the file unpacks to 3 GiB."""
    size = archive.index(b"PK\1\2") + 24
    return archive[:size] + struct.pack("<I", 3 << 30) + archive[size + 4 :]


NAMED = {
    "first.csv": (f'name,area\nHarbour,"{wkt(ZONE)[:30]}"\nFar,"{wkt(FAR)}"\n', "first.csv, line 2 ('Harbour')"),
    "bare.csv": (f'Harbour,"{wkt(ZONE)[:30]}"\nFar,"{wkt(FAR)}"\n', "bare.csv, line 1"),
    "null.geojson": (collection(feature(polygon(FAR)), feature(None, name="Harbour")), "feature 2 ('Harbour')"),
    "circle.geojson": (collection(feature(point(30, 0), radius=500)), "a point with a radius"),
    "swapped.geojson": (collection(feature(polygon([[y, x] for x, y in ZONE]))), "latitude first"),
    "page.geojson": (json.dumps({**json.loads(OTHER), "exceededTransferLimit": True}), "only some of the features"),
    "link.kml": ("<kml><NetworkLink><Link><href>zones.kml</href></Link></NetworkLink></kml>", "'zones.kml'"),
    "notice.zip": (zipped({"a.json": OTHER, "b.txt": "Keep out of " + str(ZONE)}), "notice.zip/b.txt"),
    "unknown.zip": (zipped({"a.json": OTHER, "b.dwg": bytes(range(256))}), "unknown.zip/b.dwg"),
    "orphan.zip": (zipped({"a.json": OTHER, "b.dbf": b"\3"}), "orphan.zip/b.dbf"),
    "cut.txt": (OPENAIR.replace("E\nDP", "E\nDP ?", 1), "'Harbour'"),
    "huge.zip": (overstated(zipped({"a.json": OTHER})), "more than 2 GiB"),
}


@pytest.mark.parametrize("name", NAMED)
def test_what_cannot_be_read_stops_the_run(runs, name):
    content, words = NAMED[name]
    assert words in runs.refusal("--obstacles", runs.file(name, content))
    assert not runs.out.exists()


@pytest.mark.parametrize("part", ["shp", "shx"])
def test_a_shapefile_that_is_cut_short_stops_the_run(runs, part):
    both = collection(feature(polygon(FAR)), feature(polygon(ZONE)))
    command("ogr2ogr", runs.folder / "zones.shp", runs.file("both.json", both))
    runs.file(f"zones.{part}", (runs.folder / f"zones.{part}").read_bytes()[:-8])
    assert "zones.shp" in runs.refusal("--obstacles", runs.folder / "zones.shp")
