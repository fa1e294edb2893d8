"""A real coast: the shore of a region of a world layer, and the command's best docks for it."""

import json
import os
import subprocess
import sys
import tempfile
import time

from .coasts import EURASIA, gshhg
from .command import METER
from .server import Server
from .tables import Table, megabytes, ms

# West, south, east and north, and the plots on offer.
REGIONS = [
    ("Helsinki", (24.7, 59.7, 25.2, 60.6), 40),
    ("Finland's south coast", (22.8, 59.7, 27, 60.6), 400),
    ("Dalmatia", (15, 42.6, 18, 44.2), 400),
]
OPTIONS = "--range 22km --sight 500 --standoff 100 --speed 15 --turnaround 35min --revisit 4h --cost-column price"
# A plot costs from 50,000 to 150,000, and the budget is this much for each one on offer.
MONEY_A_PLOT = 3750


def envelope(region: tuple[float, ...]) -> str:
    return f"ST_MakeEnvelope({', '.join(map(str, region))}, 4326)"


def region_shores(server: Server) -> Table:
    """minstation_shore on Eurasia, beside ST_IsValid of it"""
    yield ["region", "vertices of shore", "ms", "its ms", "ratio"]
    server.load([gshhg()[EURASIA]])
    for name, region in [(name, region) for name, region, _ in REGIONS] + [("Europe", (-10, 35, 40, 72))]:
        call = f"minstation_shore(geom, {envelope(region)})"
        ours, theirs = server.race(call, "ST_IsValid(geom)")
        yield [name, server.vertices(call), ms(ours), ms(theirs), f"{ours / theirs:.2f}"]


def write_plots(server: Server, count: int, file: str) -> None:
    """Plots at even steps through the vertices of the region's larger shores, with seeded prices."""
    rows = server.run(f"""
        WITH vertex AS (
          SELECT corner.geom, row_number() OVER () AS number, count(*) OVER () AS total
          FROM region, ST_Dump(shore) part, ST_DumpPoints(part.geom) corner WHERE ST_NPoints(part.geom) > 200)
        SELECT ST_X(geom), ST_Y(geom), 50000 + 1000 * (number * 7919 % 101) FROM vertex
        WHERE number % (total / {count}) = 0 LIMIT {count}""")
    with open(file, "w") as plots:
        plots.writelines(["lon,lat,price\n", *(f"{x},{y},{price}\n" for x, y, price in rows)])


def run(words: list[str]) -> tuple[float, int, bytes]:
    """Seconds, peak bytes, and what is printed."""
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", METER, *words], check=True, capture_output=True)
    return time.perf_counter() - start, 1024 * int(done.stderr.split()[-1]), done.stdout


def region_docks(server: Server) -> Table:
    """The command on a region of all GSHHG, with four sorties to a dock, beside ST_IsValid of the region's land"""
    yield ["region", "shores", "plots", "docks", "score", "bound", "ms", "peak MB", "its ms", "ratio"]
    server.load(gshhg().values())
    with tempfile.TemporaryDirectory() as folder:
        world, plots = f"{folder}/world.gpkg", f"{folder}/plots.csv"
        subprocess.run(["ogr2ogr", world, "PG:", "coast"], check=True)
        for name, region, count in REGIONS:
            box = envelope(region)
            server.run(f"""
                DROP TABLE IF EXISTS region;
                CREATE TABLE region AS
                SELECT minstation_shore(ST_Collect(geom), {box}) AS shore,
                  ST_CollectionExtract(ST_Collect(ST_Intersection(geom, {box})), 3) AS land
                FROM coast WHERE geom && {box}""")
            write_plots(server, count, plots)
            words = [os.environ["MINSTATION_COMMAND"], world, "--region", ",".join(map(str, region)), *OPTIONS.split()]
            words += ["--plots", plots, "--budget", str(MONEY_A_PLOT * count), "--json", "--out", f"{folder}/out"]
            ours, peak, printed = run(words)
            answer = json.loads(printed)
            (theirs,) = server.race("ST_IsValid(land)", source="region")
            shores = server.row("SELECT ST_NumGeometries(shore) FROM region")[0]
            found = [len(answer["docks"]), f"{answer['score']:.2%}", f"{answer['bound']:.2%}"]
            yield [name, shores, count, *found, ms(ours), megabytes(peak), ms(theirs), f"{ours / theirs:.0f}"]
