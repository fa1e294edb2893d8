"""Loads coasts into the throwaway server, and measures queries there."""

import time
from collections.abc import Iterable
from typing import Any

import psycopg

from . import coasts


class Server:
    def __init__(self) -> None:
        self.connection = self.connect()

    @staticmethod
    def connect() -> psycopg.Connection[Any]:
        return psycopg.connect(autocommit=True, options="-c max_parallel_workers_per_gather=0 -c jit=off")

    def run(self, sql: str) -> psycopg.Cursor[Any]:
        return self.connection.execute(sql.encode(), prepare=False)

    def row(self, sql: str) -> tuple[Any, ...]:
        return tuple(self.run(sql).fetchone() or ())

    def load(self, rings: Iterable[coasts.Ring], srid: int = 4326, projection: int | None = None) -> None:
        """Makes the table `coast` hold these rings, with PostgreSQL's default storage."""
        self.run("DROP TABLE IF EXISTS coast; CREATE TABLE coast (id serial PRIMARY KEY, geom geometry)")
        with self.connection.cursor().copy("COPY coast (geom) FROM STDIN (FORMAT binary)") as copy:
            for ring in rings:
                copy.write_row([coasts.ewkb(ring, srid)])
        if projection:
            self.run(f"UPDATE coast SET geom = ST_SnapToGrid(ST_Transform(geom, {projection}), 0.01)")
        self.run("VACUUM ANALYZE coast")

    def store(self, column: str, ewkb: bytes) -> None:
        """Gives the one row of `coast` this geometry."""
        self.run(f"ALTER TABLE coast ADD IF NOT EXISTS {column} geometry")
        self.connection.execute(f"UPDATE coast SET {column} = ST_GeomFromEWKB(%b)".encode(), [ewkb])

    def vertices(self, column: str = "geom") -> int:
        return int(self.row(f"SELECT sum(ST_NPoints({column})) FROM coast")[0])

    def seconds(self, sql: str) -> float:
        start = time.perf_counter()
        self.run(sql)
        return time.perf_counter() - start

    def race(self, *expressions: str, source: str = "coast") -> list[float]:
        """Each expression's best time over the table. They take turns for two seconds, so noise hits all alike."""
        rounds: list[list[float]] = []
        while len(rounds) < 2 or (len(rounds) < 200 and sum(map(sum, rounds)) < 2):
            rounds.append([self.seconds(f"SELECT count({expression}) FROM {source}") for expression in expressions])
        return [min(times) for times in zip(*rounds, strict=True)]

    def peak_bytes(self, expression: str) -> int:
        """How far one call raises the peak memory of a new backend, which has loaded its libraries."""
        with self.connect() as connection:

            def status(field: str) -> int:
                (text,) = connection.execute("SELECT pg_read_file('/proc/self/status')").fetchone() or ("",)
                return 1024 * int(text.split(f"{field}:")[1].split()[0])

            connection.execute("SELECT ST_IsValid(minstation_opt(ST_MakeEnvelope(0, 0, 1, 1, 4326), 1e6))")
            # Pages of the shared buffers count as the backend's once it has touched them.
            before = status("VmRSS") - status("RssShmem")
            connection.execute(f"SELECT count({expression}) FROM coast".encode())
            return max(0, status("VmHWM") - status("RssShmem") - before)
