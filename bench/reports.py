"""The report's size, and what it adds to the command's time."""

import json
import os
import subprocess
import tempfile

from .coasts import gshhg
from .regions import MONEY_A_PLOT, OPTIONS, envelope, run, write_plots
from .server import Server
from .tables import Table, ms

# West, south, east and north, the plots on offer, and how often the command is run.
REGIONS = [
    ("Malta and Gozo", (14.1, 35.7, 14.7, 36.2), 60, 5),
    ("Finland's south coast", (22.8, 59.7, 27, 60.6), 400, 2),
]


def reports(server: Server) -> Table:
    """The command's best docks for a budget, with --report and without"""
    yield ["region", "docks", "blind spots", "page MB", "KML MB", "ms with", "ms without", "ratio"]
    server.load(gshhg().values())
    with tempfile.TemporaryDirectory() as folder:
        plots = f"{folder}/plots.csv"
        for number, (name, region, count, rounds) in enumerate(REGIONS):
            box, land = envelope(region), f"{folder}/land-{number}.gpkg"
            server.run(f"""
                DROP TABLE IF EXISTS region;
                CREATE TABLE region AS SELECT minstation_shore(ST_Collect(geom), {box}) AS shore
                FROM coast WHERE geom && {box}""")
            write_plots(server, count, plots)
            # Reading the whole world would hide the report's share of the time.
            near = f"SELECT geom FROM coast WHERE ST_Intersects(geom, ST_Expand({box}, 0.5))"
            subprocess.run(["ogr2ogr", land, "PG:", "-nln", "land", "-sql", near], check=True)
            words = [os.environ["MINSTATION_COMMAND"], land, "--region", ",".join(map(str, region)), *OPTIONS.split()]
            words += ["--plots", plots, "--budget", str(MONEY_A_PLOT * count), "--json", "--out", f"{folder}/out"]
            pairs = [(run(words), run([*words, "--report"])) for _ in range(rounds)]
            without, with_report = (min(seconds for seconds, _, _ in runs) for runs in zip(*pairs, strict=True))
            answer = json.loads(pairs[0][1][2])
            sizes = [f"{os.path.getsize(f'{folder}/out/{file}') / 1e6:.2f}" for file in ("report.html", "overview.kml")]
            found = [len(answer["docks"]), len(answer["blind_spots"])]
            yield [name, *found, *sizes, ms(with_report), ms(without), f"{with_report / without:.2f}"]
