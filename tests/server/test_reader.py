"""The reader gives the same geometry for each form that a file may come in, or says why not."""

import gzip
import json
import shutil
import struct
import subprocess

import pytest
from conftest import command
from runs import COMMAND, collection, written

RING = [[23.0, 37.0], [23.5, 37.0], [23.5, 38.0], [23.0, 37.0]]
WKB = struct.pack("<BIII8d", 1, 3, 1, 4, *sum(RING, [])).hex()
WKT = "POLYGON ((23 37,23.5 37,23.5 38,23 37))"
POLYGON = {"type": "Polygon", "coordinates": [RING]}
KML = """<?xml version="1.0" encoding="{}"?><kml><Placemark><name>{}</name><Polygon><outerBoundaryIs><LinearRing>
  <coordinates>23,37 23.5,37 23.5,38 23,37</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"""
# In Shift JIS, this ends with the byte of a backslash.
NAME = "能"


def feature(geometry=POLYGON, **properties):
    return {"geometry": geometry, "properties": properties, "type": "Feature"}


def read(file, layer=None):
    """The geometries in WGS 84, and the messages. A file that names no system would get a note."""
    source = f"{file}|layername={layer}" if layer else file
    done = subprocess.run([COMMAND, "--generate", "shapes", source, "--range=1"], capture_output=True, text=True)
    assert "has a bug" not in done.stderr
    return [line.removeprefix("coast\t") for line in done.stdout.splitlines()], done.stderr


FORMS = {
    "utf16.geojson": collection(feature(name=NAME)).encode("utf-16"),
    "unmarked.json": collection(feature(name=NAME)).encode("utf-16-be"),
    "shift-jis.geojson": collection(feature(name=NAME)).encode("shift_jis"),
    "windows.geojson": collection(feature(name="Île")).encode("cp1252"),
    "attributes.geojson": collection(feature(xmin=1, wkb_geometry=2, **{"a" * 63 + end: 3 for end in "12"})),
    "lax.geojson": "// edited by hand\n" + collection(feature(url="http://a,]"))[:-2] + ",]}",
    "packed.geojson.gz": gzip.compress(collection(feature()).encode("utf-16")),
    "shift-jis.kml": KML.format("Shift_JIS", NAME).encode("shift_jis"),
    "utf16.csv": f"name\tWKT\r\n{NAME}\tSRID=4326;{WKT}\r\n".encode("utf-16"),
    "shift-jis.csv": f'{NAME},geometry\n{NAME},"SRID=4326;{WKT}"\n'.encode("shift_jis"),
    "title.csv": f'Islands, 2024;;\n\nid;geom_EPSG_4326;centre\n1;"{WKT}";POINT (23 37)\n;;\n',
    "postgis.csv": f"id,geom\n1,0103000020E6100000{WKB[10:]}\n",
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_same_geometry(tmp_path, name):
    assert read(written(tmp_path / name, FORMS[name])) == ([WKB], "")


@pytest.fixture
def download(tmp_path):
    """A folder as a portal packs it."""
    folder = tmp_path / "download/data/côte"
    folder.mkdir(parents=True)
    command("ogr2ogr", folder / "land.shp", written(tmp_path / "land.geojson", collection(feature())))
    (folder / "._land.shp").write_bytes(b"\0\5\26\7")
    (folder.parent / "README.txt").write_text("Not for navigation.")
    return tmp_path / "download"


@pytest.mark.parametrize("kind", ["zip", "gztar"])
def test_a_shapefile_is_found_in_an_archive(download, kind):
    expected = read(download / "data/côte/land.shp")
    assert len(expected[0]) == 1 and expected[1] == ""
    archive = shutil.make_archive(download, kind, download)
    assert read(archive) == read(archive, "LAND") == expected
    assert "Its layers are: land" in read(archive, "sea")[1]


def test_an_archive_without_the_shx_is_refused(download):
    (download / "data/côte/land.shx").unlink()
    assert "land.shp needs its .shx" in read(shutil.make_archive(download, "zip", download))[1]


PART_LOST = {"type": "MultiPolygon", "coordinates": [[RING], [[[1, 2], None, [3, 4]]]]}
LOSSES = {
    "some.geojson": collection(feature(), feature(None), feature(PART_LOST)),
    "some.geojsonl": "\r".join(map(json.dumps, [feature({"type": "Polygone"}), feature(), {"type": "Feature"}])),
    "some.csv": f'id,WKT\n1,"{WKT[:20]}"\n2,"{WKT}"\n3,\n',
}


@pytest.mark.parametrize("name", LOSSES)
def test_a_feature_that_cannot_be_read_is_named(tmp_path, name):
    geometries, messages = read(written(tmp_path / name, LOSSES[name]))
    place = {"some.geojson": "feature 3", "some.geojsonl": "feature 1", "some.csv": "line 2"}[name]
    assert not geometries and f"{name}, {place}" in messages and "(and 1 more)" in messages


REFUSALS = {
    "empty.shp": ("", "is empty"),
    "short.geojson": (collection(feature())[:90], "not valid JSON"),
    "other.json": ('{"title": "Islands"}', "not GeoJSON"),
    "short.geojson.gz": (FORMS["packed.geojson.gz"][:40], "cut short"),
    "short.zip": (b"PK\3\4" + bytes(40), "cut short"),
    "ports.csv": ("name,berths\nPaloukia,23\n", "no column of it holds geometry"),
    "two.csv": (f'shore,box\n"{WKT}","{WKT}"\n', "several columns hold geometry: shore, box"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_names_its_cause(tmp_path, name):
    content, words = REFUSALS[name]
    geometries, messages = read(written(tmp_path / name, content))
    assert not geometries and words in messages
