"""Files that would give a smaller zone, a larger one or none, without a word. Each is read right, or is named."""

import gzip
import http.server
import json
import math
import resource
import sqlite3
import threading
from contextlib import closing

import pytest
from conftest import command
from runs import COVERED, ZONE, Runs, box, collection, feature, point, polygon
from test_lost_zones import FAR, GEOJSON, OPENAIR, OTHER, assert_heeded, drawn, kml, lines, zipped

SW, SE, NE, NW, _ = ZONE
UTM = "urn:ogc:def:crs:EPSG::32636"
DEGREES = "urn:ogc:def:crs:EPSG::4326"
# (30.01, 0), the middle of the south shore, in each.
MIDDLE = {UTM: "167135.7 0", DEGREES: "0 30.01"}
DJI = ["dji", "--aircraft", "M30T"]
PUBLISHED = collection(feature(polygon(FAR), identifier="A", type="PROHIBITED"))


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


@pytest.fixture
def server():
    """On the loopback. It answers everything with one page of zones, and lists what it was asked."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            mock.asked.append(self.path)
            page = beside(OTHER, numberMatched=9).encode()
            self.send_response(200)
            self.send_header("Content-Length", str(len(page)))
            self.end_headers()
            self.wfile.write(page)

        do_HEAD = do_GET

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as mock:
        mock.asked = []
        mock.url = f"http://127.0.0.1:{mock.server_port}"
        threading.Thread(target=mock.serve_forever).start()
        yield mock
        mock.shutdown()


def beside(document, **members):
    return json.dumps({**json.loads(document), **members})


def gml(*shapes, top="", more=""):
    spaces = {"wfs": "www.opengis.net/wfs/2.0", "gml": "www.opengis.net/gml/3.2", "xlink": "www.w3.org/1999/xlink"}
    declared = " ".join(f'xmlns:{prefix}="http://{name}"' for prefix, name in spaces.items())
    members = "".join(f"<wfs:member><z:Zone><z:shape>{shape}</z:shape></z:Zone></wfs:member>" for shape in shapes)
    return f'<wfs:FeatureCollection {declared} xmlns:z="urn:zones" {top}>{members}{more}</wfs:FeatureCollection>'


def surface(ring, system=DEGREES):
    positions = " ".join(f"{y} {x}" for x, y in ring)
    outline = f"<gml:LinearRing><gml:posList>{positions}</gml:posList></gml:LinearRing>"
    return f'<gml:Polygon srsName="{system}"><gml:exterior>{outline}</gml:exterior></gml:Polygon>'


def circle(system, radius, unit):
    centre = f'<gml:pos>{MIDDLE.get(system, "30.01 0")}</gml:pos> <gml:radius uom="{unit}">{radius}</gml:radius>'
    segment = f"<gml:CircleByCenterPoint>{centre}</gml:CircleByCenterPoint>"
    curve = f"<gml:Curve><gml:segments>{segment}</gml:segments></gml:Curve>"
    ring = f"<gml:Ring><gml:curveMember>{curve}</gml:curveMember></gml:Ring>"
    return f'<gml:Polygon srsName="{system}"><gml:exterior>{ring}</gml:exterior></gml:Polygon>'


def rows(*groups, header="name"):
    return f"{header},lon,lat\n" + "".join(f"{name},{x},{y}\n" for name, corners in groups for x, y in corners)


def moved(corner, east, north):
    return [corner[0] + east, corner[1] + north]


def vrt(source, relative=1, more=""):
    inner = f'<SrcDataSource relativeToVRT="{relative}">{source}</SrcDataSource>{more}'
    return f'<OGRVRTDataSource><OGRVRTLayer name="zone">{inner}</OGRVRTLayer></OGRVRTDataSource>'


def with_crs(geometry, code):
    return {**geometry, "crs": {"type": "name", "properties": {"name": f"EPSG:{code}"}}}


def esri(*systems, **members):
    shapes = [{"geometry": {"rings": [FAR], "spatialReference": {"wkid": code}}, "attributes": {}} for code in systems]
    return json.dumps({"geometryType": "esriGeometryPolygon", "features": shapes, **members})


HEEDED = {
    "full-page.geojson": beside(GEOJSON, numberMatched=1, links=[{"rel": "next", "href": "?offset=1"}]),
    "no-next.geojson": beside(GEOJSON, next=None, count=1, links=[{"rel": "self", "href": "items"}]),
    "whole.gml": gml(surface(ZONE), top='numberMatched="1" numberReturned="0"'),
    "overshoot.geojson": lines([moved(SW, -1e-5, 0), SE, NE], [NE, NW, moved(SW, 0, -1e-5)]),
    "loop.geojson": lines([moved(SW, -0.003, 0), SE, NE, NW, moved(SW, 0, -0.003)]),
    "missed.geojson": lines([moved(SW, 5e-5, 0), SE, NE], [moved(NE, -5e-5, 0), NW, moved(SW, 0, 5e-5)]),
    "sides.geojson": lines(
        [moved(SW, -1e-3, 0), moved(SE, 1e-3, 0)], [moved(SE, 0, 1e-4), NE], [NE, NW], [NW, moved(SW, 0, 1e-4)]
    ),
    "corners.csv": rows(("Range", ZONE[:4])),
    "two-zones.csv": rows(("Far", FAR[:4]), ("Range", ZONE[:4]), header="zone"),
    "merged.csv": rows(("Far", FAR[:1]), ("", FAR[1:4]), ("Range", ZONE[:1]), ("", ZONE[1:4])),
    "after-a-mast.csv": rows(("Mast", FAR[:1]), ("Range", ZONE)),
    "numbered.csv": rows(*((f"Firing,{number}", [at]) for number, at in enumerate(ZONE[:4])), header="What,Corner"),
    "letter-case.csv": rows(("Range", ZONE[:2]), ("RANGE", ZONE[2:4])),
    "twice.geojson": lines(*[[moved(SW, 5e-5, 0), SE, NE], [moved(NE, -5e-5, 0), NW, moved(SW, 0, 5e-5)]] * 2),
    "folders.kml": "".join(kml(drawn("LineString", half)) for half in (ZONE[:3], ZONE[2:])).replace("</kml><kml>", ""),
    "among-areas.geojson": collection(feature(polygon(FAR)), *(feature(point(*at), name="Range") for at in ZONE[:4])),
    "pins.kml": kml(*(f"<name>Range</name>{drawn('Point', [corner])}" for corner in ZONE[:4])),
    "own.zip": zipped({"zone.geojson": GEOJSON, "zone.vrt": vrt("zone.geojson")}),
    "described.zip": zipped({"a.geojson": GEOJSON, "readme.txt": "Extent: 30.005, -0.004, 30.010, 0.001"}),
}


@pytest.mark.parametrize("name", HEEDED)
def test_the_whole_zone_is_heeded(runs, name):
    assert_heeded(runs.patrol("--zones", runs.file(name, HEEDED[name])))


def test_lines_that_leave_a_side_open_enclose_nothing(runs):
    summary = runs.patrol("--obstacles", runs.file("pier.geojson", lines([NW, SW], [SW, SE], [SE, NE])))
    assert "area" not in summary["notes"]
    assert sum(spot["length"] for spot in summary["blind_spots"] if spot["reason"] == "obstacle") < 1


def test_a_box_round_the_world_is_not_taken_for_swapped(runs):
    world = runs.file("world.geojson", collection(feature(polygon(box(0, -85, 360, 85)))))
    assert "swapped" not in runs.run(runs.island, "--range", "3km", "--zones", world).stderr


def test_masts_with_names_of_their_own_stay_points(runs):
    masts = runs.file("masts.csv", rows(*((f"Mast {number}", [at]) for number, at in enumerate(ZONE[:4]))))
    summary = runs.patrol("--obstacles", masts, "--margin", 20)
    assert summary["watched"] == 1 and "separate points" in summary["notes"]


@pytest.mark.parametrize(
    ("system", "radius", "unit"),
    [(UTM, 300, "m"), (UTM, 0.3, "km"), (UTM, 984.3, "[ft_i]"), (DEGREES, 0.3, "km"), (DEGREES, 0.162, "NM")],
)
def test_a_gml_radius_has_its_unit(runs, system, radius, unit):
    (zone,) = runs.patrol("--zones", runs.file("circle.gml", gml(circle(system, radius, unit))))["zones"]
    assert 599 < zone["shore"] < 607


LINK = '<gml:surfaceMember xlink:href="{}"/>'
PARTS = f"<gml:MultiSurface><gml:surfaceMember>{surface(FAR)}</gml:surfaceMember>{LINK}</gml:MultiSurface>"
CABLE = {"type": "LineString", "coordinates": FAR[:2]}
MIXED = {"type": "GeometryCollection", "geometries": [polygon(FAR), with_crs(polygon(ZONE), 4121)]}
IN_UTM = box(200_000, 30_000, 201_000, 31_000)
NAMED = {
    "next.geojson": (beside(OTHER, links=[{"rel": "next", "href": "items?offset=1"}]), "one page"),
    "last.geojson": (beside(OTHER, links=[{"rel": "prev", "href": "items?offset=0"}]), "one page"),
    "counted.geojson": (beside(OTHER, meta={"total_count": 2}), "one page"),
    "published.json": (beside(PUBLISHED, exceededTransferLimit=True), "one page"),
    "esri.json": (esri(4326, exceededTransferLimit=True), "one page"),
    "next.gml": (gml(surface(FAR), top='numberMatched="unknown" next="wfs?startIndex=1"'), "one page"),
    "hits.gml": (gml(top='numberMatched="7" numberReturned="0"'), "one page"),
    "truncated.gml": (gml(surface(FAR), more="<wfs:truncatedResponse/>"), "one page"),
    "part.gml": (gml(PARTS.format("more.gml#b")), "link to 'more.gml#b'"),
    "own-part.gml": (gml(PARTS.format("#b")), "link to '#b'"),
    "member.gml": (gml(surface(FAR), more='<wfs:member xlink:href="more.gml#b"/>'), "link to 'more.gml#b'"),
    "chains.gml": (gml(circle(UTM, 15, "chain")), "radius of '15 chain'"),
    "short-name.gml": (gml(circle("EPSG:4326", 300, "m")), "radius of '300 m'"),
    "systems.gml": (gml(surface(FAR), surface(ZONE, "urn:ogc:def:crs:EPSG::4121")), "two coordinate systems"),
    "systems.json": (esri(4326, 4121), "two coordinate systems"),
    "systems.csv": ("x,y,epsg\n30.3,0.3,4326\n30.01,0,4121\n", "two coordinate systems"),
    "parts.geojson": (collection(feature(MIXED)), "different coordinate systems"),
    "stray.geojson": (
        json.dumps(with_crs(json.loads(collection(feature(polygon(IN_UTM)), feature(polygon(ZONE)))), 32636)),
        "feature 2: it looks like degrees",
    ),
    "buffer.geojson": (collection(feature(point(30, 0), Bufferzone="2 km")), "'Bufferzone' is '2 km'"),
    "nested.geojson": (collection(feature(point(30, 0), limits={"buffer": 500})), "'buffer' is '500'"),
    "distance.geojson": (collection(feature(point(30, 0), distance_km=2)), "'distance_km' is '2'"),
    "corridor.geojson": (collection(feature(CABLE, width_m=200)), "a line with a radius or a buffer"),
    "circles.csv": ("lon,lat,radiusNM\n" + "".join(f"{x},{y},1\n" for x, y in ZONE), "'radiusNM'"),
    "pin.kml": (kml(f"<description>Stay out within 2 km</description>{drawn('Point', [SW])}"), "within 2 km"),
    "crossed.csv": (rows(("Range", [SW, SE, NW, NE])), "line 2 ('Range')"),
    "misspelt.csv": (rows(("Range", ZONE[:3]), ("Rnage", ZONE[3:4])), "line 5 ('Rnage'): it may be a corner"),
    "thousands.csv": ("easting;northing\n447.000;195.000\n", "'447.000' could be thousands"),
    "notice.zip": (zipped({"a.json": OTHER, "b.txt": "CLOSED 1NM ROUND 000000N 0300036E"}), "notice.zip/b.txt"),
    "row.zip": (zipped({"a.json": OTHER, "b.csv": "Mast;30,01;0,0\n"}), "row.zip/b.csv"),
    "airspace.xml": ('<m:AIXMBasicMessage xmlns:m="http://www.aixm.aero/schema/5.1/message"/>', "AIXM, which is not"),
}


@pytest.mark.parametrize("name", NAMED)
def test_a_file_in_doubt_is_named(runs, name):
    content, words = NAMED[name]
    assert words in runs.refusal("--zones", runs.file(name, content), "--margin", 20)


def test_a_text_that_is_passed_over_is_named(runs):
    download = runs.file("a.zip", zipped({"a.json": GEOJSON, "notice.txt": "No flights over the harbour."}))
    assert "a.zip/notice.txt is passed over" in runs.patrol("--zones", download)["notes"]


def test_a_page_that_comes_straight_from_a_server_is_refused(runs, server):
    assert "one page" in runs.refusal("--zones", f"{server.url}/zones.geojson")


def test_only_what_was_named_is_read(runs, server):
    private = runs.file("zone.geojson", GEOJSON)
    linked = {"type": "link", "properties": {"href": f"{server.url}/crs"}}
    topology = {"type": "Topology", "crs": linked, "arcs": [ZONE], "objects": {"a": {"type": "Polygon", "arcs": [[0]]}}}
    referrers = {
        "a.vrt": vrt(private, 0),
        "up.vrt": vrt(f"../{private.name}"),
        "about.xml": vrt(f"/vsicurl/{server.url}/zone.geojson", 0),
        "b.dxf": vrt(f"{server.url}/zone.geojson", 0),
        "query.vrt": vrt("far.geojson", more=f'<SrcSQL>SELECT * FROM "{private}".zone</SrcSQL>'),
        "service.xml": f"<OGRWFSDataSource><URL>{server.url}/wfs</URL></OGRWFSDataSource>",
        "a.topojson": json.dumps(topology),
    }
    for name, content in referrers.items():
        files = {"far.geojson": OTHER, name: content}
        folder = runs.folder / f"with-{name}-in-it"
        for inner, text in files.items():
            runs.file(folder / inner, text)
        for source in folder, runs.file("download.zip", zipped(files)):
            assert f"{name}: it refers to" in runs.refusal("--zones", source)
    packed = runs.file("a.vrt.gz", gzip.compress(vrt(private, 0).encode()))
    for source in packed, runs.file("disguised.gml", vrt(private, 0)):
        assert "it refers to" in runs.refusal("--zones", source)
    for system in f"{server.url}/a+b", runs.file("own.prj", "EPSG:4326"):
        named = beside(GEOJSON, crs={"type": "name", "properties": {"name": str(system)}})
        assert "is not known" in runs.refusal("--zones", runs.file("named.geojson", named))
    schema = f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:zones {server.url}/a.xsd"'
    included = f'<schema><include schemaLocation="/vsicurl/{server.url}/b.xsd"/></schema>'
    kind = f"<GMLFeatureClass><Name>Zone</Name><SRSName>{server.url}/c</SRSName></GMLFeatureClass>"
    for shape in surface(FAR, f"{server.url}/crs"), circle(f"{server.url}/crs", 0.001, "m"):
        for sidecar in {"a.xsd": included}, {"a.gfs": f"<GMLFeatureClassList>{kind}</GMLFeatureClassList>"}:
            download = runs.file("gml.zip", zipped({"a.gml": gml(shape, top=schema), **sidecar}))
            runs.run(runs.island, "--range", "3km", "--zones", download)
    assert server.asked == []
    assert_heeded(runs.patrol("--zones", runs.file("named.vrt", vrt(private, 0))))


def test_a_virtual_table_in_a_folder_is_not_read(runs):
    command("ogr2ogr", runs.folder / "private.shp", runs.file("zone.geojson", GEOJSON))
    database = runs.file("download/far.json", OTHER).with_name("zones.sqlite")
    command("ogr2ogr", "-f", "SQLite", database, database.with_name("far.json"))
    definition = f"CREATE VIRTUAL TABLE more USING VirtualShape('{runs.folder}/private', 'UTF-8', 4326)"
    with closing(sqlite3.connect(database)) as file, file:
        file.execute("PRAGMA writable_schema = ON")
        file.execute("INSERT INTO sqlite_master VALUES ('table', 'more', 'more', 0, ?)", [definition])
    assert "in its table 'more'" in runs.refusal("--zones", database.parent)


def test_the_output_of_earlier_runs_is_no_zone(runs):
    zones = runs.file("zones/harbour.geojson", GEOJSON).parent
    for out, missions in (zones / "monday", DJI), (zones, ["qgc"]), (zones / "out", ["wpl"]), (zones, ["qgc"]):
        runs.out = out
        summary = runs.patrol("--zones", zones, "--missions", *missions, "--speed", 10, "--turnaround", "30min")
        runs.file("zones/summary.json", json.dumps(summary))
        assert (summary["zones_heeded"], round(summary["zones"][0]["shore"], 1)) == (1, COVERED)


ARCS = ",".join(f"{30 + step / 1000} 1,{30.001 + step / 1000} 1" for step in range(40_000))
EXPANDING = {
    "circles.txt": (OPENAIR + "V X=89:50 N 10:00 E\n" + "DC 10\n" * 20_000, 20_000_000),
    "few.txt": (OPENAIR + "V X=50:00 N 10:00 E\n" + "DC 1\n" * 200_000, 1000),
    "rows.csv": ("wkt\n" + '"CURVEPOLYGON(CIRCULARSTRING(30 1,31 1,30 1))"\n' * 40_000, 10_000),
    "arcs.wkt": (f"CIRCULARSTRING({ARCS},70 1)", 1_000_000),
    "edges.wkt": (f"SRID=32636;LINESTRING({'0 0,0 8000000,' * 1000}0 0)", 1_000_000),
}


@pytest.mark.parametrize("name", EXPANDING)
def test_a_small_file_is_refused_before_it_expands(runs, name):
    content, limit = EXPANDING[name]

    def limit_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))

    zones = runs.file(name, content)
    done = runs.run(runs.island, "--range", "3km", "--zones", zones, "--max-vertices", limit, preexec_fn=limit_memory)
    assert done.returncode == 1 and f"--max-vertices ({limit})" in done.stderr


@pytest.mark.parametrize(("mark", "price"), [(".", "1.200"), (",", "1,200"), (",", "1.200"), (".", "€ 1.200")])
def test_a_price_that_reads_two_ways_is_refused(runs, mark, price):
    plots = runs.file("plots.csv", f"lon;lat;price\n30{mark}01;0;{price}\n30{mark}011;0;900\n")
    assert f"'{price}' could be thousands" in runs.refusal("--plots", plots, "--cost-column", "price")


def test_a_plain_price_is_read(runs):
    plots = runs.file("plots.csv", "lon,lat,price\n30.011,0,1200.125\n30.012,0,900.50\n")
    cost = runs.summary(runs.island, "--range", "10km", "--plots", plots, "--cost-column", "price")["cost"]
    assert math.isclose(cost, 900.5)


def test_an_ellipsoid_with_no_datum_gets_a_warning(runs):
    grid = "+proj=utm +zone=36 +ellps="
    for system, has_datum in {
        grid + "GRS80": False,
        "EPSG:4019": False,
        grid + "GRS80 +towgs84=0,0,0": True,
        grid + "WGS84": True,
        "EPSG:25836": True,
    }.items():
        command("ogr2ogr", "-t_srs", system, runs.folder / "zones.gpkg", runs.file("z.json", GEOJSON))
        assert ("no datum" not in runs.patrol("--zones", runs.folder / "zones.gpkg")["notes"]) == has_datum, system
