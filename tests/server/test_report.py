"""The report as a file, from the command and from SQL. test_report_browser.py has what its scripts do."""

import base64
import contextlib
import csv
import json
import re
import struct
import xml.etree.ElementTree as ET
import zlib

import psycopg
import pytest
from conftest import command, create_database
from reports import HOSTILE, PLOTS, Page, percent, priorities, tender
from runs import ISLAND, ZONE, Runs, box, collection, feature, polygon, wkt

KML = {"": "http://www.opengis.net/kml/2.2"}


@pytest.fixture
def runs(tmp_path):
    return Runs(tmp_path)


def report(runs, *words):
    summary = runs.summary(*words, "--report")
    return summary, Page((runs.out / "report.html").read_text("ascii"))


def metres(text):
    number, unit = text.split()
    return float(number.replace(",", "")) * {"m": 1, "km": 1000}[unit]


@pytest.fixture(scope="module")
def bid(tmp_path_factory):
    runs = Runs(tmp_path_factory.mktemp("bid"))
    return runs, *report(runs, *tender(runs), "--budget", 3500)


def test_the_page_says_what_the_summary_does(bid):
    runs, summary, page = bid
    assert page.answer() == f"3 docks watch {percent(summary['watched'])} of the shore, at a cost of 3,300."
    assert summary["optimal"] and page.text("proved") == "Proved the best choice."
    docks = [[dock["name"], f"{dock['cost']:,.0f}", percent(dock["alone"])] for dock in summary["docks"]]
    assert [[name, price, alone] for name, price, _, alone, _, _ in page.docks()] == docks
    longest = [length for (length,) in runs.rows("SELECT max(length) FROM legs GROUP BY part ORDER BY part")]
    assert [metres(row[4]) for row in page.docks()] == pytest.approx(longest, abs=50)
    spots = [spot["length"] for spot in summary["blind_spots"]]
    assert [metres(length) for _, length, _ in page.rows("blind")] == pytest.approx(spots, rel=0.05, abs=0.5)
    assert [row[0] for row in page.rows("zones")] == [zone["name"] for zone in summary["zones"]] == [HOSTILE[3]]
    assert page.rows("idle") == [
        ["Barred", f"Its way out is barred by {HOSTILE[3]}."],
        ["Inland", "It is too far from the shore."],
    ]
    assumed = page.assumed()
    assert (assumed["Range"], assumed["Wind"]) == ("2 km on a battery", "3 m/s from any side")
    assert (assumed["Plots"], assumed["Made by"]) == ("plots.geojson", command(runs.words()[0], "--version").strip())


def test_a_round_takes_as_long_as_the_timetable_says_in_its_wind(runs):
    words = [runs.island, "--range", "30km", "--sight", 150, "--spacing", 3000, "--docks", 2, "--speed", 5]
    _, page = report(runs, *words, "--wind", "3.5@270", "--turnaround", "1min")
    with open(runs.out / "timetable.csv") as file:
        rounds = {row["part"]: list(map(float, row["every"].split(":"))) for row in csv.DictReader(file)}
    shown = [re.fullmatch(r"(?:(\d+) h ?)?(?:(\d+) min)?", row[-1]).groups(0) for row in page.docks()]
    minutes = [60 * hours + minutes + seconds / 60 for hours, minutes, seconds in rounds.values()]
    assert [60 * int(hours) + int(rest) for hours, rest in shown] == pytest.approx(minutes, abs=0.6)
    calm = runs.rows("SELECT sum(length / 5 + 60) / 60 FROM legs GROUP BY part ORDER BY part")
    assert all(own > 1.2 * length for own, (length,) in zip(minutes, calm, strict=True))


def test_the_map_has_the_docks_names_as_text_if_a_column_names_them(runs):
    summary = runs.summary(*tender(runs), "--budget", 3500, "--name-column", "name")
    (labels,) = (group for group in ET.parse(runs.out / "map.svg").iter() if group.get("class") == "labels")
    names = [f"{dock['part']}: {dock['name']}" for dock in summary["docks"]]
    assert [label.text for label in labels] == [name if len(name) <= 24 else name[:23] + "…" for name in names]


def test_each_row_has_a_place_on_the_map(bid):
    _, _, page = bid
    (sheet,) = page.having("sheet")
    keys = {row.get("data-key") for row in page.root.iterfind(".//tr[@data-key]")}
    assert {key[0] for key in keys} == set("dobzs")
    assert keys <= {element.get("data-key") for element in sheet.iter()}


def test_the_site_that_is_said_to_mend_a_spot_does(bid, runs):
    _, summary, page = bid
    _, length, mend = next(row for row in page.rows("blind") if row[0] == "No dock bought")
    name, x, y, price = next(plot for plot in PLOTS if mend.startswith(f"A dock at {plot[0]}, for {plot[3]:,},"))
    assert mend.endswith("most or all of it")
    built = [plot for plot in PLOTS if plot[0] in [name, *(dock["name"] for dock in summary["docks"])]]
    built = runs.file("built.csv", "lon,lat\n" + "".join(f"{x},{y}\n" for _, x, y, _ in built))
    more = runs.summary(*tender(runs), "--budget", 0, "--required", built)
    before, after = (sum(spot["length"] for spot in own["blind_spots"]) for own in (summary, more))
    assert before - after > 0.45 * metres(length)


def test_names_stay_text_and_nothing_is_fetched(bid):
    runs, _, page = bid
    tags = [element.tag for element in page.root.iter()]
    assert tags.count("script") == 4 and not {"img", "a", "iframe", "object"} & set(tags)
    attributes = [pair for element in page.root.iter() for pair in element.items()]
    assert not [name for name, _ in attributes if name.startswith("on") or name == "src"]
    assert all(value.startswith("data:") for name, value in attributes if name == "href")
    assert not any("window.broken" in element.text for element in page.root.iter("script"))
    assert {pin.get("data-tip").split("\n")[0] for pin in page.having("pin")} >= {*HOSTILE[:3], HOSTILE[4]}
    assert "://" not in (runs.out / "report.html").read_text() and str(runs.folder) not in page.text("assumed")


def test_the_overview_has_its_folders_and_gdal_reads_it(bid):
    runs, summary, _ = bid
    folders = ET.parse(runs.out / "overview.kml").findall("Document/Folder", KML)
    folders = {folder.findtext("name", None, KML): folder.findall("Placemark", KML) for folder in folders}
    counts = {"Docks": 3, "Sorties": summary["legs"], "Blind spots": len(summary["blind_spots"]), "Zones": 1}
    assert {name: len(marks) for name, marks in folders.items()} == counts
    names = [dock["name"] for dock in summary["docks"]] + [HOSTILE[3]]
    for mark, name in zip(folders["Docks"] + folders["Zones"], names, strict=True):
        balloon = Page(f"<p>{mark.findtext('description', None, KML)}</p>").root
        assert mark.findtext("name", None, KML) == balloon[0].text == name
        assert {element.tag for element in balloon} == {"b", "br"}
    (zone,) = json.loads(command("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", runs.out / "overview.kml", "Zones"))[
        "features"
    ]
    assert json.dumps([[float(value) for value in corner] for corner in ZONE]) in json.dumps(zone["geometry"])


def test_the_same_input_gives_the_same_bytes_and_a_later_run_takes_the_report_away(bid, runs):
    report(runs, *tender(runs), "--budget", 3500)
    for name in "report.html", "overview.kml":
        assert runs.files()[name] == bid[0].files()[name]
    runs.patrol()
    assert not {"report.html", "overview.kml"} & set(runs.files())


@pytest.mark.parametrize(
    ("words", "answer"),
    [
        ([], "3 stations watch all of the shore."),
        (["--sorties"], "3 docks watch all of the shore."),
        (["--sight", 100, "--docks", 0], "No dock was asked for, so none of the shore is watched."),
        (["--obstacles", "all"], "Nothing can be flown, so none of the shore is watched."),
        (["--obstacles", "all", "--sight", 100, "--docks", 2], "No site on offer can watch any shore that counts."),
    ],
)
def test_every_kind_of_question_has_a_report(runs, words, answer):
    everything = runs.file("all.geojson", collection(feature(polygon(box(29.9, -0.1, 30.1, 0.1)), name="Range")))
    words = [everything if word == "all" else word for word in words]
    summary, page = report(
        runs, runs.island, "--range", "3km", "--spacing" if "--docks" in words else "--gap", 900, *words
    )
    assert page.answer() == answer and len(page.docks()) == summary["stations"]
    if "--obstacles" in words:
        assert page.having("proof")[0].text == "The chief reason: Zone or obstacle. To mend it: A permit for Range."
    if summary["stations"]:
        assert sum(metres(row[1]) for row in page.docks()) == pytest.approx(8876, abs=150)


def test_an_open_shore_counts_once_wherever_its_outline_starts(runs):
    # The region has the south shore and a quarter of each side, so its westmost point is no end of the line.
    coast = runs.file("bent.geojson", collection(feature(polygon([*ISLAND[:4], [29.999, 0.002], ISLAND[0]]))))
    summary, page = report(
        runs, coast, "--region", "29.9,-0.1,30.1,0.005", "--range", "500m", "--sight", 50, "--docks", 1
    )
    blind = sum(spot["length"] for spot in summary["blind_spots"])
    whole = page.root.find(".//*[@id='watched']/../dd[2]").text.split(" of ")[1]
    assert metres(whole) == pytest.approx(blind / (1 - summary["watched"]), abs=50)


def test_a_plot_without_a_name_does_not_give_its_folder_away(runs):
    plots = runs.file("plots.csv", "lon,lat\n30,0.01\n")
    _, page = report(runs, runs.island, "--range", "3km", "--sight", 100, "--plots", plots, "--docks", 1)
    assert page.docks()[0][0] == "plots.csv, line 2"
    assert not any(str(runs.folder).encode() in runs.files()[name] for name in ("report.html", "overview.kml"))


def test_a_lake_has_land_round_it(runs):
    _, page = report(runs, runs.island, "--range", "3km", "--sight", 200, "--water", "inside")
    ((land,),) = page.having("land")
    assert land.get("fill-rule") == "evenodd" and land.get("d").count("M") == 2


def test_a_flight_with_a_fault_is_named_first_and_its_shore_is_blind(runs):
    words = ["data/salamis.geojson", "--range", "12km", "--terrain", "data/terrain.tif", "--climb", 5, "--report"]
    done = runs.run(*words, "--json")
    summary, page = json.loads(done.stdout), Page((runs.out / "report.html").read_text())
    (warning,) = page.having("warning")
    assert done.returncode == 3 and warning[0].text == f"{len(summary['over_range'])} legs must not be flown."
    assert page.text("watched") == percent(summary["watched"]) and page.having("grounded")
    assert page.rows("blind")[0][0] == "Its flight failed a check"


def test_the_cheapest_docks_and_a_missed_target_say_what_is_proved(runs):
    summary, page = report(runs, *tender(runs))
    assert page.text("proved") == "Proved the cheapest." and page.text("cost") == f"{summary['cost']:,.0f}"
    assert not page.having("point")
    summary, page = report(runs, *tender(runs), *priorities(runs), "--target", "100%")
    assert page.text("score") == percent(summary["score"]) != page.text("watched")
    assert "The target of 100% cannot be met" in "".join(page.having("proof")[0].itertext())
    assert page.having("priorities")[0][0].get("data-tip") == "Harbour\nA priority, with a weight of 4"


def test_zones_have_their_heights_and_their_time(runs):
    words = ["data/salamis.geojson", "--range", "30km", "--zones", "data/zones.json", "--at", "2026-06-01T14:00+03:00"]
    _, page = report(runs, *words)
    assert page.assumed()["Zones' time"] == "in force at 2026-06-01 11:00 UTC"
    assert [row[:2] for row in page.rows("zones")] == [
        [name, "ground to 500 m"] for name in ("Naval yard", "Ferry port", "Bird reserve")
    ]


def relief(page):
    """The picture's box on the map, and its rows of places in the palette."""
    (image,) = page.root.iter("image")
    png, at, data = base64.b64decode(image.get("href").split(",")[1]), 8, b""
    while at < len(png):
        length, kind = struct.unpack_from(">I4s", png, at)
        data += png[at + 8 : at + 8 + length] * (kind == b"IDAT")
        at += length + 12
    (width,), data = struct.unpack_from(">I", png, 16), zlib.decompress(data)
    assert not any(data[:: width + 1]), "no row is filtered"
    rows = [data[row + 1 : row + width + 1] for row in range(0, len(data), width + 1)]
    return [float(image.get(name)) for name in ("x", "y", "width")], rows


@pytest.mark.parametrize("options", [[], ["-t_srs", "EPSG:32636", "-tr", 3, 3, "-r", "bilinear"]])
def test_a_hill_is_shaded_where_it_stands_and_lit_from_the_north_west(runs, options):
    # Its top is a quarter of the island from the west shore, and a quarter from the north shore.
    def height(column, row):
        return max(0, 200 - 10 * ((column - 74.5) ** 2 + (row - 74.5) ** 2) ** 0.5)

    cells = "\n".join(" ".join(f"{height(column, row):.2f}" for column in range(200)) for row in range(200))
    grid = runs.file("hill.asc", f"ncols 200\nnrows 200\nxllcorner 29.99\nyllcorner -0.01\ncellsize 0.0002\n{cells}\n")
    command("gdalwarp", "-s_srs", "EPSG:4326", *options, grid, runs.folder / "ground.tif")
    _, page = report(runs, runs.island, "--range", "3km", "--terrain", f"{runs.folder}/ground.tif|unit=m")
    (left, top, side), rows = relief(page)
    clear = rows[0][0]

    def middle(is_wanted):
        pixels = [(x, y) for y, row in enumerate(rows) for x, shade in enumerate(row) if is_wanted(shade)]
        return [
            start + side * (sum(axis) / len(axis) + 0.5) / len(rows)
            for start, axis in zip((left, top), zip(*pixels, strict=True), strict=True)
        ]

    _, _, width, height = map(float, page.having("sheet")[0][0].get("viewbox").split())
    island = width * (700 - 72) / 700
    top_of_hill = [width / 2 - island / 4, height / 2 - island / 4 * 1105.7 / 1113.2]
    assert middle(lambda shade: shade != clear) == pytest.approx(top_of_hill, abs=0.01 * island)
    assert all(
        lit < top < dark for lit, top, dark in zip(middle(clear.__gt__), top_of_hill, middle(clear.__lt__), strict=True)
    )


SURVEY = f"""
    CREATE TABLE tender AS
    SELECT minstation_survey(ST_Transform('SRID=4326;{wkt(ISLAND)}'::geometry, %(srid)s), 2000, 150, sites,
      airspeed => 15, winds => ARRAY[[3, NULL], [4, 270]], turnaround => '20 min', radio => 900) AS survey,
      names, prices
    FROM (SELECT array_agg(ST_Transform(ST_Point(x, y, 4326), %(srid)s)) AS sites, array_agg(name) AS names,
            array_agg(price) AS prices
          FROM unnest(%(names)s::text[], %(xs)s::float8[], %(ys)s::float8[], %(prices)s::float8[])
            p (name, x, y, price)) p"""


def survey(db, srid=4326, plots=PLOTS):
    names, *numbers = map(list, zip(*plots, strict=True))
    numbers = dict(zip(["xs", "ys", "prices"], ([float(value) for value in own] for own in numbers), strict=True))
    psycopg.ClientCursor(db.connection).execute(SURVEY, {"srid": srid, "names": names, **numbers})


@pytest.mark.parametrize("srid", [4326, 32636])
def test_each_point_of_the_curve_is_the_choice_for_its_budget(db, srid):
    survey(db, srid)
    call = "SELECT minstation_report(survey, prices, 3500, names => names, title => %s) FROM tender"
    page = Page(db.value(call, HOSTILE[0]))
    assert page.root.findtext("head/title") == page.root.findtext(".//h1") == HOSTILE[0]
    assumed = page.assumed()
    assert (assumed["Wind"], assumed["Radio"]) == ("4 m/s from 270° and 3 m/s from any side", "900 m from the dock")

    choose = "SELECT cost, chosen, score, alone, watched FROM tender, minstation_choose(survey, prices, %s)"
    cost, chosen, _, _, watched = db.row(choose, 3500)
    assert (page.text("cost"), page.text("watched")) == (f"{cost:,.0f}", percent(watched))
    assert [row[0] for row in page.docks()] == [PLOTS[site - 1][0] for site in chosen]
    assert len(page.having("point")) > 5
    for point in page.having("point"):
        budget = float(point.get("data-tip").split()[3].replace(",", ""))
        cost, chosen, score, alone, _ = db.row(choose, budget)
        assert cost == budget and point.get("data-tip").endswith(f" {percent(score)}.")
        assert point.get("data-sites").split() == [str(site - 1) for site in chosen]
        assert point.get("data-alone").split() == list(map(percent, alone))


def test_a_docks_shore_is_what_postgis_finds_in_sight_of_its_sorties(db):
    survey(db, 32636)
    page = Page(db.value("SELECT minstation_report(survey) FROM tender"))
    seen = db.run(f"""
        SELECT ST_Length(ST_Intersection(ST_Boundary(ST_Transform('SRID=4326;{wkt(ISLAND)}'::geometry, 32636)),
          ST_Union(ST_Buffer(edge.geom, 150, 32))))
        FROM tender, minstation_choose(survey), unnest((solution).legs) leg, ST_DumpSegments(leg.path) edge
        GROUP BY leg.part ORDER BY leg.part""")
    assert [metres(row[1]) for row in page.docks()] == pytest.approx([length for (length,) in seen], abs=65)
    assert page.docks()[0][0] == "site 1"


def test_sql_takes_empties_a_bare_grid_and_every_kind_of_priority(db):
    assert db.value("SELECT minstation_report(NULL)") is None
    empty = Page(db.value("SELECT minstation_report(minstation_survey('POLYGON EMPTY', 10, 1))"))
    assert empty.answer() == "There is no shore to watch."
    grid = "minstation_survey('POLYGON((0 0,0 9,9 9,9 0,0 0))', 8, 1, spacing => 3)"
    assert Page(db.value(f"SELECT minstation_report({grid}, budget => 2)")).assumed()["Range"] == "8 on a battery"
    survey(db)
    for kind in "text", "geometry", "geography":
        point = f"ARRAY['SRID=4326;POINT(30 0.005)']::{kind}[]"
        page = Page(db.value(f"SELECT minstation_report(survey, priorities => {point}, shore_weight => 0) FROM tender"))
        assert (page.text("count"), page.text("score")) == ("1", "100.0%")
    with pytest.raises(psycopg.errors.InvalidParameterValue, match=r"names has the subscripts \[1:1\], but sites"):
        db.run("SELECT minstation_report(survey, names => ARRAY['one']) FROM tender")


def test_a_database_in_another_encoding_keeps_its_names():
    with contextlib.closing(create_database("template0 ENCODING 'LATIN1' LOCALE 'C'")) as db:
        db.run("CREATE EXTENSION minstation CASCADE")
        survey(db, plots=[("Åbo", 30, 0.005, 1)])
        assert Page(db.value("SELECT minstation_report(survey, names => names) FROM tender")).docks()[0][0] == "Åbo"
