"""The command, beside GDAL's copying of its input and the same patrol in SQL."""

import json
import os
import subprocess
import tempfile
import time

from .coasts import BRITAIN, gshhg
from .server import Server
from .tables import Table, ms

ROUNDS = 5


def run(*words: str) -> tuple[float, bytes]:
    start = time.perf_counter()
    printed = subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout
    return time.perf_counter() - start, printed


def command(server: Server) -> Table:
    """The command on Great Britain from a GeoPackage at 10 km, beside ogr2ogr copying that file plus 1.5 SQL calls"""
    yield ["options", "stations", "ms", "ogr2ogr's ms", "SQL's ms", "ratio"]
    server.load([gshhg()[BRITAIN]])
    with tempfile.TemporaryDirectory() as folder:
        file, copy = f"{folder}/britain.gpkg", f"{folder}/copy.gpkg"
        run("ogr2ogr", file, "PG:", "coast")
        for options in {}, {"sight": 500}, {"sight": 500, "standoff": 100}:
            flags = [f"--{name}={value}" for name, value in options.items()]
            call = "minstation_patrol(geom, 10000" + "".join(f", {name} => {value}" for name, value in options.items())
            rounds = []
            for _ in range(ROUNDS):
                own, printed = run(
                    os.environ["MINSTATION_COMMAND"], file, "--range=10km", *flags, "--json", "--out", folder
                )
                rounds.append((own, run("ogr2ogr", copy, file)[0], server.seconds(f"SELECT count({call})) FROM coast")))
                os.remove(copy)
            own, copying, sql = map(min, zip(*rounds, strict=True))
            ratio = f"{own / (copying + 1.5 * sql):.2f}"
            yield [" ".join(flags) or "none", json.loads(printed)["stations"], ms(own), ms(copying), ms(sql), ratio]
