"""Surveys and choices in SQL: their arguments, their results, and the stored type."""

import contextlib
import itertools

import psycopg
import pytest
from conftest import ROOT, command, create_database
from test_extension import install
from test_safety import RAGGED, assert_stops

LINE = "'LINESTRING(0 0, 10000 0)'::geometry"
SQUARE = "POLYGON((21 37, 21 37.01, 21.01 37.01, 21.01 37, 21 37))"
CORNERS = "ARRAY['SRID=4326;POINT(21 37)', 'SRID=4326;POINT(21.01 37.01)']"
RELEASED = sorted((ROOT / "tests/releases/surveys").glob("*.bin"))


def points(*xs, first=1):
    """Sites on the line, in an array whose subscripts start at `first`."""
    elements = ":".join("NULL" if x is None else f'"POINT({x} 0)"' for x in xs)
    return f"'[{first}:{first + len(xs) - 1}]={{{elements}}}'::geometry[]"


def on_line(sites, more=""):
    """Each site reaches a little under 1600 each way."""
    return f"minstation_survey({LINE}, 3000, 100, {sites}, water => 'left'{more})"


@pytest.fixture
def line(db):
    db.run(f"CREATE TABLE surveyed AS SELECT {on_line(points(1600, 5000, 8400, 5100))} AS survey")
    return db


def choose(db, fields, arguments):
    return db.row(f"SELECT {fields} FROM surveyed, minstation_choose(survey, {arguments})")


def assert_refused(db, query, words, error=psycopg.errors.InvalidParameterValue):
    with pytest.raises(error, match=words) as refusal:
        db.run(query)
    assert refusal.value.diag.message_hint
    assert "`" not in str(refusal.value)


def test_each_entry_of_the_sites_has_a_row_under_its_own_subscript(db):
    sites = """'[-1:2]={"POINT(5000 0)":NULL:"POINT(5000 -900)":"POINT EMPTY"}'::geometry[]"""
    rows = db.run(f"""
        SELECT site, ST_AsText(station), GeometryType(shore), ST_NumGeometries(sorties), limited_by,
          abs(length - ST_Length(shore)) < 1e-6, round(length / 200) * 200
        FROM minstation_reaches({on_line(sites)})""").fetchall()
    assert rows == [
        (-1, "POINT(5000 0)", "MULTILINESTRING", 2, ["range"], True, 3200),
        (0, "POINT EMPTY", "MULTILINESTRING", 0, ["snap"], True, 0),
        (1, "POINT(5000 -900)", "MULTILINESTRING", 0, ["snap"], True, 0),
        (2, "POINT EMPTY", "MULTILINESTRING", 0, ["snap"], True, 0),
    ]


@pytest.mark.parametrize(
    ("more", "length", "limit"),
    [
        ("sorties => 1", 1700, "sorties"),
        ("radio => 800", 1800, "radio"),
        ("links => ARRAY[ST_MakeEnvelope(4600, -900, 5600, 900)]", 1200, "radio"),
        ("links => ARRAY[NULL::geometry]", 3200, "range"),
        ("airspeed => 15, winds => ARRAY[5, 90]", 2867, "range"),
        ("airspeed => 10, turnaround => '100 s', revisit => '600 s'", 2200, "revisit"),
        ("airspeed => 10, respond_within => '60 s'", 1400, "response"),
    ],
)
def test_each_limit_reaches_the_survey(db, more, length, limit):
    found, limits = db.row(f"SELECT length, limited_by FROM minstation_reaches({on_line(points(5000), f', {more}')})")
    assert length - 220 < found <= length
    assert limit in limits


def test_the_standoff_the_margin_the_land_and_snap_reach_the_survey(db):
    def sorties(more, coast=LINE, site="POINT(5000 0)"):
        survey = f"minstation_survey({coast}, 3000, 100, ARRAY['{site}'::geometry], water => 'left', {more})"
        return f"(SELECT sorties FROM minstation_reaches({survey}))"

    wall = "ST_MakeEnvelope(5500, -50, 5600, 9000)"
    assert 40 <= db.value(f"SELECT ST_YMax({sorties('standoff => 40')})") < 41
    assert db.value(f"SELECT ST_XMax({sorties(f'land => {wall}')})") <= 5500
    assert db.value(f"SELECT ST_XMax({sorties('margin => 70', f'minstation_coast({LINE}, {wall})')})") <= 5430
    assert db.value(f"SELECT ST_NumGeometries({sorties('snap => 1000', site='POINT(5000 -900)')})") == 2


def test_every_form_gives_the_same_reaches(db):
    geom = f"'SRID=4326;{SQUARE}'"
    forms = [
        (f"{geom}::geometry", f"{CORNERS}::geometry[]"),
        (f"{geom}::geography", f"{CORNERS}::geography[]"),
        (f"{geom}::geography", f"{CORNERS}::geometry[]"),
        (geom, CORNERS),
        (f"minstation_coast({geom})", f"{CORNERS}::geometry[]"),
    ]
    query = (
        "SELECT ST_SRID(shore), length > 1000, r::text FROM minstation_reaches(minstation_survey({}, 1500, 100, {})) r"
    )
    first, *others = [db.run(query.format(*form)).fetchall() for form in forms]
    assert [row[:2] for row in first] == [(4326, True)] * 2
    assert others == [first] * len(others)


def test_null_gives_null_and_nothing_gives_an_empty_choice(db):
    for arguments in ["NULL, 9, 9", f"'{SQUARE}', NULL, 9", f"'{SQUARE}', 9, NULL"]:
        assert db.value(f"SELECT minstation_survey({arguments})") is None
    assert db.row("SELECT minstation_choose(NULL)::text, (SELECT count(*) FROM minstation_reaches(NULL))") == (None, 0)
    fields = (
        "cost, chosen, alone, (solution).station_count, ST_SRID((solution).hull), cardinality(blind_spots), watched"
    )
    no_shore = "minstation_survey('SRID=4326;POLYGON EMPTY', 900, 100)"
    assert db.row(f"SELECT {fields} FROM minstation_choose({no_shore}, '{{}}')") == (0, [], [], 0, 4326, 0, None)
    no_sites = f"minstation_survey('SRID=4326;{SQUARE}'::geometry, 900, 100, '{{}}')"
    assert db.row(f"SELECT {fields} FROM minstation_choose({no_sites})") == (0, [], [], 0, 4326, 1, 0)


def test_a_choice_names_its_sites_by_their_subscripts(db):
    db.run(f"CREATE TABLE surveyed AS SELECT {on_line(points(1600, None, 5000, 8400, first=0))} AS survey")
    fields = "cost, chosen, ST_AsText((solution).stations), (solution).optimal, score = bound, score, alone"
    *exact, score, alone = choose(db, fields, "'[0:3]={0, 1, NULL, 7}', 8")
    assert exact == [7, [0, 3], "MULTIPOINT((1600 0),(8400 0))", True, True]
    assert [score, *alone] == pytest.approx([0.64, 0.32, 0.32], abs=0.005)
    query = "SELECT minstation_choose(survey, ARRAY[1, 1, 1, 1]) FROM surveyed"
    assert_refused(db, query, r"costs has the subscripts \[1:4\], but sites has the subscripts \[0:3\]")


def test_a_budget_a_target_and_neither(line):
    prices = "ARRAY[5, 4, 6, 3]"
    assert choose(line, "cost, chosen", f"{prices}, budget => 8") == (8, [1, 4])
    assert choose(line, "cost, chosen", f"{prices}, target => 0.3") == (3, [4])
    assert choose(line, "cost, chosen", prices) == (18, [1, 2, 3, 4])
    assert line.notices == []
    assert choose(line, "cost", f"{prices}, target => 1") == (18,)
    assert ["target" in notice and "`" not in notice for notice in line.notices] == [True]
    reasons = choose(line, "ARRAY(SELECT DISTINCT reason FROM unnest(blind_spots) ORDER BY 1)", f"{prices}, 3")
    assert reasons == (["budget", "range"],)


def test_priorities_are_weighed_by_their_subscripts(line):
    priorities = """'[0:3]={"POINT(1000 9)":NULL:"POINT(9000 9)":"POINT EMPTY"}'"""
    for weights, chosen, score in [("{3, 9, NULL, 9}", [1], 0.75), ("{1, 9, 4, 9}", [3], 0.8)]:
        arguments = f"budget => 1, priorities => {priorities}, weights => '[0:3]={weights}', shore_weight => 0"
        assert choose(line, "chosen, score", arguments) == (chosen, pytest.approx(score))
    assert line.notices == []
    assert choose(line, "score", "priorities => NULL, shore_weight => NULL") == choose(line, "score", "NULL")
    choose(line, "score", "priorities => ARRAY['POINT(1000 500)', 'MULTIPOINT(9 900, 9 9)']")
    assert ["2 " in notice and "`" not in notice for notice in line.notices] == [True]


def test_priorities_have_arcs_where_the_survey_or_they_are_geography(db):
    # The box's southern edge passes south of the island as a parallel, and north of it as an arc.
    box = "POLYGON((11 36.9, 11 50, 31 50, 31 36.9, 11 36.9))"
    far_corner = "SRID=4326;POINT(21.01 37.01)"
    for survey_type, priority_type in itertools.product(["geometry", "geography"], repeat=2):
        survey = f"minstation_survey('SRID=4326;{SQUARE}'::{survey_type}, 1500, 100, {CORNERS}::geometry[])"
        priorities = f"ARRAY['SRID=4326;{box}', '{far_corner}']::{priority_type}[]"
        score = db.value(f"""
            SELECT score FROM minstation_choose({survey}, ARRAY[NULL, 1],
              priorities => {priorities}, shore_weight => 0)""")
        assert (score == 1) == ("geography" in (survey_type, priority_type))
    survey = f"minstation_survey('{SQUARE}'::geography, 1500, 100, {CORNERS}::geography[])"
    bare = "ARRAY['POINT(21 37)'], shore_weight => 0"
    assert db.value(f"SELECT chosen FROM minstation_choose({survey}, budget => 1, priorities => {bare})") == [1]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("sites => ARRAY[[ST_Point(0, 0)]]", "sites must have one dimension"),
        ("sites => ARRAY[ST_MakeEnvelope(0, 0, 1, 1)]", r"sites\[1\] must be one point"),
        ("sites => ARRAY[ST_Point(0, 0, 3857)]", "SRID"),
        ("links => ARRAY[ST_MakeEnvelope(0, 0, 1, 1)]", "links needs sites"),
        (f"sites => {points(9, 99)}, links => ARRAY[NULL::geometry]", r"links has the subscripts \[1:1\]"),
        (f"sites => {points(9, first=7)}, links => {points(9, first=7)}", r"links\[7\] must be an area"),
        (f"sites => {points(9)}, links => ARRAY[ST_MakeEnvelope(0, 0, 'NaN', 1)]", r"links\[1\]"),
        ("spacing => 0", "spacing"),
        ("sorties => 0", "sorties"),
        ("radio => -1", "radio"),
        ("winds => ARRAY[5, NULL]", "airspeed"),
        ("airspeed => 9, winds => ARRAY[[9, NULL]]", r"winds\[1\]\[1\] is 9"),
        ("airspeed => 9, winds => ARRAY[[5, NULL], [NULL, NULL]]::float8[]", r"winds\[2\]\[1\].*NULL"),
        ("respond_within => '1 min'", "airspeed"),
        ("airspeed => 9, respond_within => '1 month'", "respond_within"),
        ("airspeed => 9, turnaround => '1 h', revisit => '1 h'", "revisit"),
    ],
)
def test_a_survey_refuses_bad_arguments(db, more, words):
    assert_refused(db, f"SELECT minstation_survey({LINE}, 3000, 100, water => 'left', {more})", words)


def test_a_choice_refuses_bad_arguments(line):
    for arguments, words in [
        ("ARRAY[1, 2]", "costs"),
        ("ARRAY[[1, 2], [3, 4]]", "costs"),
        ("ARRAY[1, -2, 3, 4]", r"costs\[2\].*-2"),
        ("budget => 'NaN'", "budget"),
        ("budget => 1, target => 0.5", "budget and target"),
        ("target => 90", "90"),
        ("shore_weight => -1", "shore_weight"),
        ("weights => ARRAY[1]", "priorities has no elements"),
        (f"priorities => {points(9, first=0)}, weights => ARRAY[1]", r"weights has the subscripts \[1:1\]"),
        (f"priorities => {points(9, first=0)}, weights => '[0:0]={{-1}}'", r"weights\[0\].*-1"),
        ("priorities => ARRAY[[ST_Point(0, 0)]]", "priorities must have one dimension"),
        (f"priorities => ARRAY[{LINE}]", r"priorities\[1\] must be areas or points"),
        ("priorities => ARRAY['POINT(0 0)'::geography]", "SRID"),
    ]:
        assert_refused(line, f"SELECT minstation_choose(survey, {arguments}) FROM surveyed", words)


def test_too_much_is_refused_before_it_is_read(line):
    limit = psycopg.errors.ProgramLimitExceeded
    line.run("SET statement_timeout = '60s'")
    assert_refused(line, f"SELECT {on_line('array_fill(NULL::geometry, ARRAY[50000000])')}", "max_stations", limit)
    assert_refused(line, f"SELECT {on_line('NULL', ', spacing => 1e-7')}", "spacing", limit)
    line.run("SET minstation.max_vertices = 3")
    assert_refused(line, "SELECT minstation_choose(survey) FROM surveyed", "minstation.max_vertices", limit)


def test_a_wind_without_a_direction_comes_from_any_side(db):
    db.run("""
        CREATE TABLE tender AS SELECT geom, ARRAY(SELECT p.geom FROM ST_DumpPoints(ST_Segmentize(geom, 250)) p) AS sites
        FROM ST_MakeEnvelope(0, 0, 2000, 1000) geom""")
    flights = {
        "minstation_cheapest(geom, 1500, sites, {}) c, unnest((solution).legs) leg": "leg.path",
        "minstation_docks(geom, 1500, sites, {}) c, unnest((solution).legs) leg": "leg.path",
        "minstation_reaches(minstation_survey(geom, 1500, 50, sites[:3], {})), ST_Dump(sorties) leg": "leg.geom",
    }
    for source, path in flights.items():
        hardest = f"""
            SELECT max(minstation_air_distance({path}, 15, 8, origin))
            FROM tender, {source}, generate_series(0, 359) origin"""
        assert db.value(hardest.format("airspeed => 15, winds => ARRAY[[2, NULL], [8, NULL], [3, NULL]]")) <= 1500
        assert db.value(hardest.format("airspeed => 15, winds => ARRAY[[2, NULL]]")) > 1500


def test_a_choice_is_flown_like_any_solution(db):
    survey = f"minstation_survey('{SQUARE}'::geography, 1500, 100, {CORNERS}::geography[])"
    assert db.row(f"""
        SELECT cardinality((solution).legs), (SELECT count(*) FROM minstation_missions(solution)),
          (SELECT count(DISTINCT part) FROM minstation_timetable(solution, 15, '5 min')),
          left(minstation_map('SRID=4326;{SQUARE}'::geometry, solution, blind_spots), 4)
        FROM minstation_choose({survey})""") == (4, 4, 2, "<svg")


def test_a_survey_comes_back_from_text_and_from_binary_copy(line):
    text = line.value("SELECT survey::text FROM surveyed")
    chosen = choose(line, "chosen, score", "budget => 2")
    for literal in [f"'{text}'", f"'{text.upper()}'::text::minstation_survey"]:
        assert line.row(f"SELECT chosen, score FROM minstation_choose({literal}, budget => 2)") == chosen
    with line.connection.cursor().copy("COPY surveyed TO STDOUT (FORMAT binary)") as copy:
        copied = b"".join(copy)
    assert bytes.fromhex(text) in copied
    with line.connection.cursor().copy("COPY surveyed FROM STDIN (FORMAT binary)") as copy:
        copy.write(copied)
    assert line.run("SELECT survey::text FROM surveyed").fetchall() == [(text,)] * 2
    with (
        pytest.raises(psycopg.errors.InvalidParameterValue, match="checksum"),
        line.connection.cursor().copy("COPY surveyed FROM STDIN (FORMAT binary)") as copy,
    ):
        copy.write(copied[:-20] + bytes([copied[-20] ^ 1]) + copied[-19:])


def test_damaged_text_is_refused(line):
    text = line.value("SELECT survey::text FROM surveyed")
    changed = [text[:at] + ("1" if text[at] == "0" else "0") + text[at + 1 :] for at in range(0, len(text), 97)]
    for damaged in ["", "survey", "é", text[:16], text[:24], text[:-1], text[:-2], text + "00", *changed]:
        assert_refused(line, f"SELECT '{damaged}'::minstation_survey", "the survey is damaged")


@pytest.mark.parametrize("file", RELEASED, ids=lambda file: file.stem)
def test_a_survey_of_each_release_loads(db, file):
    query = "SELECT chosen, (solution).optimal FROM minstation_choose(%s::minstation_survey, budget => 2)"
    assert db.row(query, file.read_bytes().hex()) == ([2, 3], True)


def test_surveys_and_views_on_them_survive_dump_and_restore(blank, tmp_path):
    install(blank, "gis", "drones")
    blank.run(f"""
        SET search_path = public, gis, drones;
        CREATE TABLE surveyed AS SELECT minstation_survey('{SQUARE}'::geography, 1500, 100, spacing => 400) AS survey;
        CREATE VIEW reaches AS SELECT r.* FROM surveyed, minstation_reaches(survey) r;
        CREATE MATERIALIZED VIEW choices AS
        SELECT plain.chosen, weighted.score FROM surveyed, minstation_choose(survey, budget => 2) plain,
          minstation_choose(survey, budget => 1, priorities => ARRAY['POINT(21 37)'::geography]) weighted;
        SET search_path = ''""")
    command("pg_dump", "-Fc", "-f", tmp_path / "dump", blank.name)
    with contextlib.closing(create_database()) as copy:
        command("pg_restore", "--exit-on-error", "-d", copy.name, tmp_path / "dump")
        for table in ["surveyed", "reaches", "choices"]:
            query = f"SELECT t::text FROM public.{table} t ORDER BY 1"
            assert copy.run(query).fetchall() == blank.run(query).fetchall() != []


def test_a_timeout_stops_a_survey_and_a_choice(db):
    db.run(f"CREATE TABLE coast (geom) AS {RAGGED.format(400_000)}")
    assert_stops(db, "minstation_survey(geom, 20000, 200, spacing => 1000)", (100, 400, 1200))
    # Each of these areas holds thousands of the pieces that the others cut.
    db.run(f"""
        DROP TABLE coast; CREATE TABLE coast AS
        SELECT {on_line(points(5000))} AS survey,
          ARRAY(SELECT ST_Buffer(ST_Point(i / 10.0, 0), 900, 2) FROM generate_series(1, 100000) i) AS areas""")
    assert_stops(db, "minstation_choose(survey, priorities => areas)", (100, 300))
