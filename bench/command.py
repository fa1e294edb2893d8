"""The command, beside GDAL's copying of its input and the same patrols in SQL, and its memory on large inputs."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from .coasts import BRITAIN, gshhg
from .server import Server
from .tables import Table, megabytes, ms
from .zones import ed318, outline

ROUNDS = 5
# A child's peak starts at its parent's, so this small process stands between.
METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=sys.stderr)
"""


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


def cost(*words: str) -> tuple[float, int, dict[str, Any]]:
    """The seconds of CPU, the peak bytes and the summary of one run of the command."""
    words = (os.environ["MINSTATION_COMMAND"], *words, "--json")
    done = subprocess.run([sys.executable, "-c", METER, *words], check=True, capture_output=True, text=True)
    seconds, kilobytes = done.stderr.splitlines()[-1].split()
    return float(seconds), 1024 * int(kilobytes), json.loads(done.stdout)


def command_islands(server: Server) -> Table:
    """The command's CPU time on many islands from a GeoPackage at 10 km, beside their patrols in SQL"""
    yield ["islands", "stations", "ms", "SQL's ms", "ratio", "peak MB"]
    everything = list(gshhg().values())
    for rings in everything[9::10], everything:
        server.load(rings)
        with tempfile.TemporaryDirectory() as folder:
            run("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", f"{folder}/islands.gpkg", "PG:", "coast")
            own, peak, summary = cost(f"{folder}/islands.gpkg", "--range=10km", "--out", folder)
        sql = server.seconds("SELECT count(minstation_patrol(geom, 10000)) FROM coast")
        yield [len(rings), summary["stations"], ms(own), ms(sql), f"{own / sql:.2f}", megabytes(peak)]


def command_zones(server: Server) -> Table:
    """The command's CPU time on an island of 10 km among zones spread over 900 km, beside the size of their file"""
    yield ["zones", "format", "MB of text", "ms", "times a tenth", "peak MB", "MB more for each MB of text"]
    island = {"type": "Polygon", "coordinates": [[[24, 62], [24.2, 62], [24.2, 62.1], [24, 62.1], [24, 62]]]}
    with tempfile.TemporaryDirectory() as folder:
        coast, zones = Path(folder, "island.geojson"), Path(folder, "zones.json")
        coast.write_text(json.dumps(island))
        words = [str(coast), "--range=10km", "--margin=50", "--out", folder]
        _, least, _ = cost(*words)
        for name, document in ("ED-318", ed318), ("GeoJSON", plain_geojson):
            tenth = None
            for count in 10_000, 100_000:
                size = zones.write_text(document(count))
                own, peak, _ = cost(*words, "--zones", str(zones))
                growth = f"{own / tenth:.1f}" if tenth else ""
                yield [count, name, megabytes(size), ms(own), growth, megabytes(peak), f"{(peak - least) / size:.1f}"]
                tenth = own


def plain_geojson(count: int) -> str:
    chance = random.Random(318)
    # Outlines with an even number are polygons.
    features = [
        {"type": "Feature", "properties": {"name": f"Zone {index}"}, "geometry": outline(2 * index, chance)}
        for index in range(count)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})
