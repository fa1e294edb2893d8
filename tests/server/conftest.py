"""Tests that need real sessions, servers and clients. `scripts/with-cluster` provides the server."""

import contextlib
import itertools
import os
import pathlib
import subprocess
import time

import psycopg
import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
NUMBERS = itertools.count()


def pytest_configure():
    if "MINSTATION_STAGE" not in os.environ:
        pytest.exit("These tests create databases and roles. Run them under scripts/with-cluster.")


class Database:
    def __init__(self, **address):
        self.address = address
        self.name = address["dbname"]
        self.connection = psycopg.connect(autocommit=True, **address)
        self.pid = self.connection.info.backend_pid
        self.notices = []
        self.connection.add_notice_handler(lambda notice: self.notices.append(notice.message_primary))

    def session(self):
        return contextlib.closing(Database(**self.address))

    def close(self):
        self.connection.close()

    def run(self, sql, *parameters):
        return self.connection.execute(sql, parameters or None)

    def row(self, sql, *parameters):
        return self.run(sql, *parameters).fetchone()

    def value(self, sql, *parameters):
        return self.row(sql, *parameters)[0]

    def load_islands(self):
        self.run((ROOT / "data/islands.sql").read_text())

    def explain(self, sql):
        return "\n".join(row[0] for row in self.run(f"EXPLAIN (ANALYZE, VERBOSE) {sql}"))

    def wait_until(self, sql, *parameters):
        deadline = time.monotonic() + 120
        while not self.value(sql, *parameters):
            assert time.monotonic() < deadline, f"never true: {sql}"
            time.sleep(0.02)


def create_database(template="template1", **address):
    name = f"test_{next(NUMBERS)}"
    with psycopg.connect(autocommit=True, **address) as admin:
        admin.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    return Database(dbname=name, **address)


def command(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, cwd=ROOT, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def blank():
    """A database without extensions."""
    with contextlib.closing(create_database()) as database:
        yield database


@pytest.fixture(scope="session")
def template():
    """Copying a database is many times quicker than installing PostGIS in a new one."""
    with contextlib.closing(create_database()) as database:
        database.run("CREATE EXTENSION minstation CASCADE")
        database.load_islands()
        return database.name


@pytest.fixture
def db(template):
    """A database with minstation and the bundled islands."""
    with contextlib.closing(create_database(template)) as database:
        yield database


@contextlib.contextmanager
def another_server(*settings, package=None):
    """The address of a second throwaway cluster, restarted with these settings."""
    script = """
        for setting; do echo "$setting" >>"$(psql -XAtc 'SHOW config_file')"; done
        [ $# = 0 ] || pg_ctlcluster "$PGVERSION" regress restart >&2
        echo "$PGHOST $PGPORT $PGUSER $PGPASSWORD"
        cat"""
    environment = {**os.environ, "MINSTATION_PACKAGE": str(package or "")}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT, "env": environment}
    with subprocess.Popen(["scripts/with-cluster", "sh", "-ec", script, "sh", *settings], **pipes) as server:
        yield dict(zip(["host", "port", "user", "password"], server.stdout.readline().split(), strict=True))
