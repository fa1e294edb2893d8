"""What a map looks like, by its pixels in two readers of SVG."""

import io
import re

import cairosvg
import pytest
import resvg_py
from PIL import Image, ImageChops

COLOURS = {"water": "d6e9f5", "closed": "a9b7c9", "obstacle": "d5d3cd", "land": "f3eedd"}
READERS = {
    "cairosvg": lambda svg: cairosvg.svg2png(svg.encode()),
    "resvg": lambda svg: bytes(resvg_py.svg_to_bytes(svg_string=svg, sans_serif_family="DejaVu Sans")),
}


def render(reader, svg):
    return Image.open(io.BytesIO(READERS[reader](svg))).convert("RGB")


def kind(pixel):
    return next((name for name, colour in COLOURS.items() if bytes(pixel).hex() == colour), pixel)


def ink(picture):
    return picture.convert("L").point(lambda grey: 255 * (grey < 110))


@pytest.mark.parametrize("reader", READERS)
def test_a_halo_covers_none_of_its_number(db, reader):
    svg = db.value("SELECT minstation_svg(geom, minstation_plan(geom, 2000), 800) FROM islands WHERE name = 'Salamis'")
    # As the numbers would be with no stroke at all.
    bare = re.sub(r'(<g class="(?:halos|labels)"[^>]*) stroke="white"', r"\1", svg)
    blank = re.sub(r'<g class="(halos|labels)".*', "", svg)
    drawn, bare, blank = (ink(render(reader, text)) for text in (svg, bare, blank))
    numbers = ImageChops.subtract(bare, blank)
    assert numbers.histogram()[255] > 33 * 10
    assert ImageChops.multiply(numbers, drawn).histogram()[255] > 0.9 * numbers.histogram()[255]


def draw(db, island, layers):
    """The layers come after the plan, so that any may be drawn."""
    return db.value(
        f"SELECT minstation_svg(minstation_coast(g, {layers}), minstation_plan(g, 1e5)) FROM (SELECT {island}) i (g)"
    )


# An L in a square of 728 units, so a unit is a pixel, and the water in its corner is in view.
ISLAND = "'POLYGON((0 0,0 728,28 728,28 28,728 28,728 0,0 0))'::geometry"
OBSTACLES = """GEOMETRYCOLLECTION(POLYGON EMPTY, CURVEPOLYGON EMPTY,
  MULTIPOLYGON(((400 600,400 1e6,500 1e6,500 600,400 600)), ((450 550,450 650,550 650,550 550,450 550))),
  POLYGON((560 300,560 500,1e6 500,1e6 300,560 300), (600 350,600 450,700 450,700 350,600 350)),
  POLYGON((100 100,200 200,200 100,100 200,100 100)), LINESTRING(100 300,200 300))"""
AIRSPACE = (
    "MULTIPOLYGON(((-1e6 -1e6,-1e6 700,300 700,300 -1e6,-1e6 -1e6)), ((250 -50,250 700,680 700,680 -50,250 -50)))"
)
SPOTS = {
    "obstacle": [(420, 720), (475, 625), (530, 570), (580, 400), (750, 400), (110, 150), (190, 150)],
    "water": [(650, 400), (150, 110), (275, 300), (300, 300), (-20, 300), (600, 650)],
    "closed": [(690, 400), (720, 650), (200, 720)],
    "land": [(14, 400)],
}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("srid", [0, 32634, 4326])
def test_layers_show_as_their_union_with_their_holes(db, reader, srid):
    def placed(shape):
        if srid == 0:
            return shape
        utm = f"ST_SetSRID(ST_Translate({shape}, 5e5, 4e6), 32634)"
        return utm if srid == 32634 else f"ST_Transform({utm}, 4326)"

    layers = ", ".join(placed(f"'{wkt}'::geometry") for wkt in (OBSTACLES, AIRSPACE))
    picture = render(reader, draw(db, placed(ISLAND), layers))
    seen = {name: [kind(picture.getpixel((36 + x, 764 - y))) for x, y in spots] for name, spots in SPOTS.items()}
    assert seen == {name: [name] * len(spots) for name, spots in SPOTS.items()}
    assert max(picture.getpixel((36 + 150, 764 - 300))) < 160, "the line"


@pytest.mark.parametrize(
    ("centre", "area", "holds"),
    [
        ("0 0", "POLYGON((170 -10,170 10,-170 10,-170 -10,170 -10))", False),
        ("0 0", "POLYGON((180 -10,180 0,180 10,-170 10,-170 -10,180 -10))", False),
        ("0 0", "POLYGON((179.99 -0.01,179.99 0.01,-179.99 0.01,-179.99 -0.01,179.99 -0.01))", False),
        ("20 40", "POLYGON((-170 -50,-170 -30,-150 -30,-150 -50,-170 -50))", False),
        ("20 40", "POLYGON((-30 0,-30 70,70 70,70 0,-30 0))", True),
        ("180 -17", "POLYGON((170 -20,170 -10,-170 -10,-170 -20,170 -20))", True),
        ("0 90", "POLYGON((0 80,90 80,180 80,-90 80,0 80))", True),
        ("0 90", "POLYGON((-180 -90,-180 -70,-60 -70,60 -70,180 -70,180 -90,-180 -90))", False),
    ],
)
def test_an_area_anywhere_on_earth_covers_the_view_or_stays_out_of_it(db, centre, area, holds):
    proj = "+proj=aeqd +datum=WGS84 +lon_0={} +lat_0={}".format(*centre.split())
    island = f"ST_Transform(ST_Buffer('POINT(0 0)', 900), '{proj}', 4326)"
    for layer, colours in ("obstacles", ["water", "obstacle"]), ("airspace", ["closed", "water"]):
        picture = render("resvg", draw(db, island, f"{layer} => 'SRID=4326;{area}'::geometry"))
        rim = [(x, y) for step in range(0, 800, 7) for x, y in ((step, 0), (0, step), (799, step), (step, 795))]
        assert {kind(picture.getpixel(spot)) for spot in rim} == {colours[holds]}
