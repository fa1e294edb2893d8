"""minstation_refresh among other sessions, workers and servers."""

import concurrent.futures
import contextlib

import psycopg
import pytest
from conftest import Database, another_server, create_database

REFRESH = "SELECT * FROM minstation_refresh('islands', 'plans', {})"
IS_WAITING = "SELECT count(*) > 0 FROM pg_locks WHERE pid = %s AND NOT granted"


@pytest.fixture
def background():
    with concurrent.futures.ThreadPoolExecutor() as pool:
        yield pool.submit


def test_readers_see_the_old_plans_until_the_commit(db):
    db.run(REFRESH.format(2000))
    with db.session() as job:
        job.run("BEGIN")
        job.run(REFRESH.format(3000))
        db.run("SET lock_timeout = '1s'")
        assert db.row("SELECT count(*), max(range) FROM plans") == (5, 2000)
        job.run("COMMIT")
    assert db.row("SELECT count(*), min(range) FROM plans") == (5, 3000)


@pytest.mark.parametrize("stop", ["pg_cancel_backend", "pg_terminate_backend"])
def test_a_stopped_job_loses_nothing(db, background, stop):
    db.run(REFRESH.format(2000))
    before = db.run("SELECT * FROM plans ORDER BY name").fetchall()
    # The job is held after it has deleted one plan and rewritten another.
    db.run("""
        DELETE FROM islands WHERE name = 'Elba';
        CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS
          'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END';
        CREATE TRIGGER hold AFTER UPDATE ON plans FOR EACH ROW EXECUTE FUNCTION hold();
        SELECT pg_advisory_lock(1)""")
    with db.session() as job:
        result = background(job.run, REFRESH.format(3000))
        db.wait_until(IS_WAITING, job.pid)
        db.run(f"SELECT {stop}(%s)", job.pid)
        assert isinstance(result.exception(), psycopg.OperationalError)
    assert db.run("SELECT * FROM plans ORDER BY name").fetchall() == before
    assert db.row(REFRESH.format(3000)) == (4, 0, 1, 0)


@pytest.mark.parametrize("exists", [False, True])
def test_two_calls_at_once_run_one_after_the_other(db, background, exists):
    if exists:
        db.run(REFRESH.format(1000))
    with db.session() as first, db.session() as second:
        first.run("BEGIN")
        assert first.row(REFRESH.format(2000)) == (5, 0, 0, 0)
        # A transaction that has refreshed before has every catalog cached, and must still see the new table.
        second.run("BEGIN; SELECT minstation_refresh('islands', 'others', 9000) FROM generate_series(1, 2)")
        result = background(second.row, "SELECT * FROM minstation_refresh('islands', 'public.PLANS', 2000)")
        db.wait_until(IS_WAITING, second.pid)
        first.run("COMMIT")
        assert result.result() == (0, 5, 0, 0)


@pytest.mark.parametrize("exists", [False, True])
def test_the_loser_of_a_race_under_repeatable_read_is_told_to_retry(db, background, exists):
    if exists:
        db.run(REFRESH.format(1000))
    with db.session() as first, db.session() as second:
        first.run("BEGIN")
        first.run(REFRESH.format(2000))
        second.run("BEGIN ISOLATION LEVEL REPEATABLE READ")
        result = background(second.row, REFRESH.format(2000))
        db.wait_until(IS_WAITING, second.pid)
        first.run("COMMIT")
        assert isinstance(result.exception(), psycopg.errors.SerializationFailure)
        second.run("ROLLBACK")
        assert second.row(REFRESH.format(2000)) == (0, 5, 0, 0)


def test_it_runs_with_the_callers_rights(db):
    db.run("CREATE ROLE clerk; CREATE SCHEMA clerk AUTHORIZATION clerk; SET ROLE clerk")
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        db.run(REFRESH.format(2000))
    db.run("RESET ROLE; GRANT SELECT ON islands TO clerk; SET ROLE clerk")
    assert db.row(REFRESH.format(2000)) == (5, 0, 0, 0)
    assert db.row("SELECT schemaname, tableowner FROM pg_tables WHERE tablename = 'plans'") == ("clerk", "clerk")


@pytest.mark.parametrize("refresh", ["minstation_refresh", "minstation_refresh_patrols"])
def test_a_few_slow_rows_go_to_several_workers_and_report_progress(db, refresh):
    # Each row's range takes a while and tells who asked for it. One row fails.
    db.run("""
        CREATE FUNCTION slow_range(name text) RETURNS float8 LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
        BEGIN
          PERFORM pg_sleep(0.8);
          RETURN CASE name WHEN 'Elba' THEN -1 ELSE 2000 + pg_backend_pid() END;
        END $$;
        CREATE VIEW slow AS SELECT *, slow_range(name) AS reach FROM islands""")
    columns = "key_column => 'name', range_column => 'reach'"
    assert db.row(f"SELECT * FROM {refresh}('slow', 'plans', NULL, {columns})") == (4, 0, 0, 1)
    assert db.value("SELECT count(DISTINCT range) FROM plans WHERE error IS NULL") > 1
    assert any(notice.endswith("of 5 rows done") for notice in db.notices)


def test_a_table_of_many_islands_gets_a_parallel_plan_by_default(db):
    db.run("""
        CREATE TABLE many AS
        SELECT i, ST_Translate(ST_Simplify(geom, 0.004), i * 0.001, 0) AS geom FROM islands, generate_series(1, 4000) i;
        ANALYZE many""")
    query = "SELECT minstation_opt(geom, 5000)::text FROM many"
    plan = db.explain(query)
    assert "Workers Launched: 0" not in plan and "minstation_opt" in plan.split("Parallel Seq Scan")[1]
    parallel = sorted(db.run(query))
    db.run("SET max_parallel_workers_per_gather = 0")
    assert sorted(db.run(query)) == parallel


@pytest.mark.full
@pytest.mark.debian
def test_pg_cron_fills_the_table():
    with another_server("shared_preload_libraries = pg_cron", "cron.use_background_workers = on") as address:
        with contextlib.closing(Database(dbname="postgres", **address)) as db:
            db.run("CREATE EXTENSION pg_cron; CREATE EXTENSION minstation CASCADE")
            db.load_islands()
            job = "SELECT minstation_refresh('islands', 'island_plans', 2000)"
            db.run("SELECT cron.schedule('plans', '* * * * *', %s)", job)
            db.wait_until("SELECT count(*) > 0 FROM cron.job_run_details WHERE end_time IS NOT NULL")
            assert db.value("SELECT status FROM cron.job_run_details") == "succeeded"
            assert db.value("SELECT station_count FROM island_plans WHERE name = 'Salamis'") == 33


@pytest.mark.debian
def test_each_shard_solves_its_own_islands(db):
    expected = db.run("SELECT name, minstation_opt(geom, 2000)::text FROM islands ORDER BY name").fetchall()
    # Without minstation here, the solving can only be remote.
    db.run("""
        DROP EXTENSION minstation;
        CREATE EXTENSION postgres_fdw;
        CREATE TABLE plans (name text, stations geometry) PARTITION BY RANGE (name)""")
    with contextlib.ExitStack() as stack:
        for shard, (first, last) in {"west": ("A", "F"), "east": ("F", "Z")}.items():
            address = stack.enter_context(another_server())
            remote = stack.enter_context(contextlib.closing(create_database(**address)))
            remote.run("CREATE EXTENSION minstation CASCADE")
            remote.load_islands()
            remote.run(f"""
                DELETE FROM islands WHERE name NOT BETWEEN '{first}' AND '{last}';
                CREATE VIEW plans AS SELECT name, minstation_opt(geom, 2000) AS stations FROM islands""")
            db.run(f"""
                CREATE SERVER {shard} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
                  host '{address["host"]}', port '{address["port"]}', dbname '{remote.name}', async_capable 'true');
                CREATE USER MAPPING FOR CURRENT_USER SERVER {shard}
                  OPTIONS (user '{address["user"]}', password '{address["password"]}');
                CREATE FOREIGN TABLE plans_{shard} PARTITION OF plans FOR VALUES FROM ('{first}') TO ('{last}')
                  SERVER {shard} OPTIONS (table_name 'plans')""")
        assert db.explain("SELECT * FROM plans").count("Async Foreign Scan") == 2
        assert db.run("SELECT name, stations::text FROM plans ORDER BY name").fetchall() == expected
