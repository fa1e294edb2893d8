"""The command's check of missions, beside the run that plans and writes them."""

import json
import math
import os
import random
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from .server import Server
from .tables import Table, ms

ROUNDS = 3
COAST = "data/salamis.geojson --sight 500 --standoff 100 --land data/neighbours.geojson".split()
LIMITS = "--range 10km --zones data/zones.json --margin 50".split()
TERRAIN = ["--terrain", "data/terrain.tif"]


def fastest(*words: str | Path) -> tuple[float, int]:
    """The least seconds that the command takes, and how many missions it checks."""
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        done = subprocess.run([os.environ["MINSTATION_COMMAND"], *words, "--json"], capture_output=True, check=False)
        times.append(time.perf_counter() - start)
        if done.returncode not in (0, 3):
            raise RuntimeError(done.stderr.decode())
    return min(times), len(json.loads(done.stdout)["checks"])


def checks(_: Server) -> Table:
    """Checking the missions of a patrol of Salamis, beside planning and writing them, which checks them too"""
    yield ["format", "terrain", "missions", "ms to check", "ms to plan and write", "ratio"]
    for writing in ["qgc"], ["wpl"], ["dji", "--aircraft", "M4TD"]:
        for terrain in [], TERRAIN:
            with tempfile.TemporaryDirectory() as out:
                planning, _count = fastest(*COAST, *LIMITS, *terrain, "--missions", *writing, "--out", out)
                own, count = fastest("--check", out, *LIMITS, *terrain)
            yield [writing[0], "yes" if terrain else "no", count, ms(own), ms(planning), f"{own / planning:.2f}"]


def scattered_zones(count: int) -> str:
    """Discs of 40 m, all over Salamis and its waters, so ten times as many are also ten times as near."""
    chance = random.Random(38)
    corners = [math.tau * (corner % 16) / 16 for corner in range(17)]

    def disc() -> dict[str, object]:
        x, y = chance.uniform(23.35, 23.62), chance.uniform(37.84, 38.04)
        ring = [[round(x + 2.3e-4 * math.cos(at), 7), round(y + 1.8e-4 * math.sin(at), 7)] for at in corners]
        return {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}

    return json.dumps({"type": "FeatureCollection", "features": [disc() for _ in range(count)]})


def check_growth(_: Server) -> Table:
    """The same check over terrain, with ten times the zones or the missions in each step"""
    yield ["zones", "missions", "ms", "times the row before"]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        fastest(*COAST, *LIMITS, *TERRAIN, "--missions", "qgc", "--out", folder / "plan")
        for series in [(1000, 1), (10_000, 1), (100_000, 1)], [(1000, 1), (1000, 10), (1000, 100)]:
            before = None
            for zones, copies in series:
                (folder / "zones.geojson").write_text(scattered_zones(zones))
                missions = folder / f"copies-{copies}"
                for copy in range(copies):
                    shutil.copytree(folder / "plan/missions", missions / str(copy), dirs_exist_ok=True)
                own, count = fastest("--check", missions, "--zones", folder / "zones.geojson", "--range=10km", *TERRAIN)
                yield [zones, count, ms(own), f"{own / before:.1f}" if before else ""]
                before = own
