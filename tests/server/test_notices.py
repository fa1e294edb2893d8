"""What a session is told about an input that is planned all the same."""

import re

import psycopg
import pytest

BOW_TIE = "minstation_opt('POLYGON((0 0,900 900,900 0,0 900,0 0))', 2000)"
TWINS = "ST_Collect(ST_MakeEnvelope(0, 0, 500, 1000), ST_MakeEnvelope(500.001, 0, 1000, 1000))"
COVERED = "minstation_coast(ST_MakeEnvelope(0, 0, 900, 900), obstacles => ST_MakeEnvelope(-9, 100, 9, 400))"
JUMPING = "ST_MakeEnvelope(-179, 9, 179.905, 11, 4326)"


def ground_scales(db, place, srid):
    """The least and greatest scale at a place, by PostGIS's own measure of 180 short lines."""
    return db.row(f"""
        SELECT min(scale), max(scale)
        FROM ST_GeomFromText('{place}', {srid}) p, generate_series(1, 180) angle,
          ST_MakeLine(p, ST_Translate(p, 100 * cosd(angle), 100 * sind(angle))) line,
          LATERAL (SELECT 100 / ST_Length(ST_Transform(line, 4326)::geography)) measured (scale)""")


@pytest.mark.parametrize("srid", [6933, 3395, 3857, 4087, 27700, 54008, 54009, 54030, 8857, 900001, 900002])
def test_a_projection_that_distorts_is_noticed_with_its_scale(db, srid):
    db.run("""
        INSERT INTO spatial_ref_sys (srid, auth_name, auth_srid) VALUES (900001, 'EPSG', 6933);
        INSERT INTO spatial_ref_sys (srid, srtext) SELECT 900002, srtext FROM spatial_ref_sys WHERE srid = 3395""")
    db.run(f"SELECT minstation_opt(ST_Transform(geom, {srid}), 2000) FROM islands WHERE name = 'Salamis'")
    [notice] = db.notices
    place, scales = re.search(r"scale at (POINT\(.*\)) is (.*)", notice).groups()
    said = [float(number) for number in re.findall(r"[\d.]+", scales)]
    assert (said[0], said[-1]) == pytest.approx(ground_scales(db, place, srid), abs=0.001)


@pytest.mark.parametrize(
    "geom",
    [
        "ST_Transform(geom, 32634)",
        "ST_Transform(geom, 2100)",
        "ST_Transform(ST_Translate(geom, -27, 18), 27700)",
        "ST_Transform(ST_Translate(geom, -97, 3), 2263)",  # in feet
        "ST_Transform(ST_Translate(geom, 80.3, -36.6), 24500)",  # Cassini
        "ST_Transform(ST_Translate(geom, 0, -37), 3395)",
        *(f"ST_MakeEnvelope(9e8, 9e8, 9e8 + 900, 9e8 + 900, {srid})" for srid in (32634, 3035, 6933, 54030)),
        "ST_MakeEnvelope(1e6, 1e6, 1e6 + 900, 1e6 + 900, 900001)",
    ],
)
def test_a_grid_at_home_is_silent_and_so_is_one_whose_scale_is_unknown(db, geom):
    db.run("INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=unheard +units=m')")
    db.run(f"CREATE TABLE mapped AS SELECT {geom} AS geom FROM islands WHERE name = 'Salamis'")
    version = db.connection.info.server_version
    for in_a_worker in ("off", "on"):
        db.run(f"SET {'force_parallel_mode' if version < 160000 else 'debug_parallel_query'} = {in_a_worker}")
        assert db.value("SELECT ST_NumGeometries(minstation_opt(geom, 2000)) FROM mapped") > 1
    assert db.notices == []


def test_quiet_islands_do_not_hide_a_distorted_one(db):
    # Mercator's scale passes 1.01 at y = 898.6 km.
    squares = "SELECT minstation_opt(ST_MakeEnvelope(0, y, 9, y + 9, 3395), 50) FROM generate_series(0, {}, 500) y"
    db.run(squares.format(895_000))
    assert db.notices == []
    db.run(squares.format(905_000))
    assert ["is 1.010" in notice for notice in db.notices] == [True]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("minstation_opt(ST_MakeEnvelope(-3, 55, -2.9, 55.1, 27700), 2000)", "look like degrees"),
        (f"minstation_opt({TWINS}, 2000)", r"0\.001 apart at POINT\(500.* gap"),
        (
            f"minstation_opt(ST_MakeEnvelope(179.9, 10, 179.91, 10.01, 4326), 5000, forbidden => {JUMPING})",
            r"POINT\(.*\) jumps over 180",
        ),
        (f"minstation_lookouts({COVERED}, 50)", "300 of the shore out of reach"),
    ],
    ids=["degrees", "gap", "jump", "covered"],
)
def test_a_likely_misreading_is_noticed(db, call, words):
    db.run(f"SELECT {call}")
    assert [bool(re.search(words, notice)) for notice in db.notices] == [True]


@pytest.mark.parametrize(
    ("message", "notices"),
    [
        (f"SELECT {BOW_TIE}, {BOW_TIE}", 1),
        (f"SELECT {BOW_TIE}, {BOW_TIE}; SELECT {BOW_TIE}; SELECT {BOW_TIE}", 3),
        ("SELECT minstation_opt(geom, 2000) FROM ties; SELECT minstation_opt(geom, 2000) FROM ties", 2),
        ("DO $$ BEGIN FOR i IN 1..9 LOOP PERFORM minstation_opt(geom, 2000) FROM ties; END LOOP; END $$", 1),
        ("DO $$ BEGIN FOR i IN 1..3 LOOP PERFORM minstation_opt(geom, 2000) FROM ties; COMMIT; END LOOP; END $$", 3),
    ],
)
def test_each_statement_of_a_message_gets_its_notice(db, message, notices):
    db.run("CREATE TABLE ties AS SELECT 'POLYGON((0 0,900 900,900 0,0 900,0 0))'::geometry AS geom FROM islands")
    db.run(message)
    assert len(db.notices) == notices


@pytest.mark.parametrize("change", ["{}; COMMIT", "PERFORM dblink_exec('{address}', $q${}$q$); COMMIT"])
def test_a_changed_srid_is_seen_after_a_commit_in_a_block(db, change):
    count = "(SELECT ST_NumGeometries(minstation_opt(ST_MakeEnvelope(0, 0, 1, 1, 900001), 100000)))"
    update = "UPDATE spatial_ref_sys SET proj4text = '+proj=utm +zone=34' WHERE srid = 900001"
    info = db.connection.info
    address = f"host={info.host} port={info.port} dbname={db.name} user={info.user} password={info.password}"
    db.run("CREATE EXTENSION dblink; INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=longlat')")
    db.run(f"DO $$ BEGIN ASSERT {count} = 5; {change.format(update, address=address)}; ASSERT {count} = 1; END $$")


def test_a_misspelt_setting_is_refused(db):
    with db.session() as fresh:
        # PostgreSQL learns of the prefix when the session first uses the library.
        fresh.run("SET minstation.max_station = 5")
        fresh.run("SELECT minstation_opt(geom, 2000) FROM islands")
        assert ["minstation.max_station" in notice for notice in fresh.notices] == [True]
        if db.connection.info.server_version < 150000:
            pytest.skip("a prefix can be reserved from PostgreSQL 15 on")
        with pytest.raises(psycopg.errors.InvalidName):
            fresh.run("SET minstation.max_station = 5")


@pytest.mark.parametrize(
    ("view", "is_warned"),
    [
        (None, True),
        ("CREATE VIEW shown AS TABLE islands", False),
        ("CREATE VIEW shown WITH (security_invoker) AS TABLE islands", True),
        ("CREATE VIEW own AS TABLE islands; ALTER VIEW own OWNER TO {role}; CREATE VIEW shown AS TABLE own", True),
    ],
)
def test_removing_plans_under_row_security_is_warned_of(db, view, is_warned):
    if "security_invoker" in (view or "") and db.connection.info.server_version < 150000:
        pytest.skip("views have security_invoker from PostgreSQL 15 on")
    role = f"{db.name}_clerk"
    db.run(f"""
        CREATE ROLE {role}; CREATE SCHEMA AUTHORIZATION {role}; {(view or "").format(role=role)};
        GRANT SELECT ON ALL TABLES IN SCHEMA public TO {role};
        ALTER TABLE islands ENABLE ROW LEVEL SECURITY; CREATE POLICY few ON islands USING (name <> 'Atlantis')""")
    refresh = f"SELECT removed FROM minstation_refresh('{'shown' if view else 'islands'}', 'plans', 2000, 'name')"
    db.run(f"SET ROLE {role}")
    assert (db.value(refresh), db.notices) == (0, [])
    db.run(f"RESET ROLE; UPDATE islands SET name = 'Atlantis' WHERE name = 'Elba'; SET ROLE {role}")
    assert db.value(refresh) == 1
    assert ["row security" in notice for notice in db.notices] == [True] * is_warned
