"""What a map looks like, by its pixels in two readers of SVG."""

import io
import math
import re

import cairosvg
import psycopg
import pytest
import resvg_py
from PIL import Image, ImageChops

COLOURS = {
    "water": "d6e9f5",
    "closed": "a9b7c9",
    "land": "f3eedd",
    "other land": "d5d3cd",
    # Two fifths of an obstacle's b45fc0, over water, closed water and land.
    "obstacle": "c8b2e0",
    "closed obstacle": "ad94c5",
    "obstacle on land": "dab5d1",
    "blind: obstacle": "7a1b8c",
    "blind: airspace": "1565c0",
    "blind: range": "f29b00",
    "blind: short": "2e9e4f",
    "blind: standoff": "5c4326",
    "blind: budget": "8d949c",
    "blind: radio": "00707d",
    "blind: response": "d81b60",
}
READERS = {
    "cairosvg": lambda svg: cairosvg.svg2png(svg.encode()),
    "resvg": lambda svg: bytes(resvg_py.svg_to_bytes(svg_string=svg, sans_serif_family="DejaVu Sans")),
}


def render(reader, svg):
    return Image.open(io.BytesIO(READERS[reader](svg))).convert("RGB")


def kind(pixel):
    """Readers round a blend each in their own way."""
    gaps = {
        name: max(abs(a - b) for a, b in zip(pixel, bytes.fromhex(colour), strict=True))
        for name, colour in COLOURS.items()
    }
    return next((name for name, gap in gaps.items() if gap <= 1), pixel)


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
    "obstacle": [(475, 625), (530, 570), (580, 400), (110, 150), (190, 150)],
    "closed obstacle": [(420, 720), (750, 400)],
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
    assert picture.getpixel((36 + 150, 764 - 300))[1] < 160, "the line"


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


def legend(svg):
    return re.findall(r">([^<]+)</text>", svg.partition('class="legend"')[2])


@pytest.mark.parametrize("reader", READERS)
def test_land_zones_and_each_reason_are_told_apart(db, reader):
    reasons = ["obstacle", "airspace", "range", "short", "standoff", "budget", "radio", "response"]
    svg = db.value(
        f"""SELECT minstation_map(
          minstation_coast(g, obstacles => ST_Collect(g, ST_MakeEnvelope(0, 300, 99, 400))), NULL,
          ARRAY(SELECT (shore, 1234, reason)::minstation_blind_spot
            FROM unnest(%s::text[]) WITH ORDINALITY reasons (reason, n),
              ST_MakeLine(ST_Point(80 * n, 28), ST_Point(80 * n + 0.01 + 50 * mod(n, 2), 28)) shore),
          land => ST_Collect(g, ST_MakeEnvelope(500, 500, 900, 900)))
        FROM (SELECT {ISLAND}) i (g)""",
        reasons,
    )
    spots = {"land": (14, 600), "obstacle on land": (14, 350), "obstacle": (60, 350), "other land": (600, 600)}
    # Every second one is far shorter than a pixel.
    spots |= {f"blind: {reason}": (80 * n, 28) for n, reason in enumerate(reasons, 1)}
    picture = render(reader, svg)
    assert [kind(picture.getpixel((36 + x, 764 - y))) for x, y in spots.values()] == list(spots)
    assert legend(svg) == ["land", "other land", "obstacle", *(f"blind: {reason}, 1230" for reason in reasons)]
    assert "<title>no plan</title>" in svg


def test_a_stretch_shows_each_station_once_and_where_it_turns(db):
    svg, count, blind = db.row("""
        SELECT minstation_map(coast, solution, blind_spots), (solution).station_count, (blind_spots[1]).length
        FROM ST_MakeEnvelope(5e5, 4e6, 501000, 4001000, 32634) island,
          ST_MakeEnvelope(500400, 4000900, 500600, 4003000, 32634) zone,
          minstation_coast(island, zone) coast, minstation_patrol(coast, 1300)""")
    assert (count, round(blind), svg.count("<circle"), "<title>3 stations" in svg) == (3, 200, 3, True)
    assert re.search(r'class="turns"[^>]* d="([^"]*)"', svg)[1].count("M") == 2
    assert legend(svg) == ["land", "obstacle", "route", "station", "turn back", "blind: obstacle, 200 m"]


def test_docks_side_by_side_differ_in_colour_and_a_lap_stays_red(db):
    lap, sorties = db.row("""
        SELECT minstation_map(island, plan), minstation_map(island, minstation_sorties(plan))
        FROM ST_MakeEnvelope(0, 0, 728, 728) island, minstation_plan(island, 243) plan""")
    assert re.findall(r'class="route" fill="none" stroke="([^"]*)"', lap) == ["#c8372d"]
    assert "sorties, by dock" in legend(sorties) and "route" in legend(lap)
    strokes = re.findall(r'class="route" fill="none" stroke="([^"]*)"[^>]* d="([^"]*)"', sorties)
    # Each dock's line starts at the dock, and the docks stand round the middle of the page.
    docks = sorted(
        (math.atan2(float(y) - 400, float(x) - 400), colour)
        for colour, data in strokes
        for x, y in re.findall(r"M(-?[\d.]+) (-?[\d.]+)", data)
    )
    colours = [colour for _, colour in docks]
    assert (len(colours), len(set(colours))) == (12, 5)
    assert all(colour != colours[index - 1] for index, colour in enumerate(colours))


def test_both_functions_draw_a_plan_alike(db):
    assert db.value(
        "SELECT bool_and(minstation_map(geom, p) = minstation_svg(geom, p)) FROM islands, minstation_plan(geom, 5000) p"
    )


def test_a_map_refuses_what_it_cannot_draw(db):
    spots = "blind_spots => ARRAY[NULL, ('{}', 1, '{}')::minstation_blind_spot]"
    for arguments, words in [
        (spots.format("LINESTRING(0 0,1 1)", "<script>"), "reason '<script>'"),
        (spots.format("SRID=3857;POINT(0 0)", "range"), "blind spot has SRID"),
        ("land => 'SRID=3857;POINT(0 0)'", "land has SRID"),
        ("width => 0", "width"),
    ]:
        with pytest.raises(psycopg.errors.InvalidParameterValue, match=words):
            db.run(f"SELECT minstation_map({ISLAND}, {arguments})")
