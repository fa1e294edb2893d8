"""Runs the command, and writes the small files that its tests share."""

import json
import os
import sqlite3
import subprocess
from contextlib import closing

from conftest import ROOT

COMMAND = os.environ["MINSTATION_COMMAND"]
# The hidden list of what a run wrote.
RECORD = ".minstation-files"


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def polygon(ring):
    return {"type": "Polygon", "coordinates": [ring]}


def point(x, y):
    return {"type": "Point", "coordinates": [x, y]}


def feature(geometry, **properties):
    return {"geometry": geometry, "properties": properties, "type": "Feature"}


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False)


def wkt(ring):
    return f"POLYGON (({','.join(f'{x} {y}' for x, y in ring)}))"


def written(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file


# On the equator, where a hundredth of a degree is 1113.2 m along it and 1105.7 m across it.
ISLAND = box(30, 0, 30.02, 0.02)
# It covers 0.005 degrees of the south shore.
ZONE = box(30.005, -0.004, 30.01, 0.001)
COVERED = 556.6


class Runs:
    def __init__(self, folder):
        self.folder, self.out = folder, folder / "out"
        self.island = self.file("island.geojson", collection(feature(polygon(ISLAND))))

    def file(self, name, content):
        return written(self.folder / name, content)

    def words(self, *words):
        return list(map(str, [COMMAND, *words, "--out", self.out]))

    def run(self, *words, **options):
        done = subprocess.run(self.words(*words), capture_output=True, text=True, cwd=ROOT, **options)
        assert "has a bug" not in done.stderr
        return done

    def summary(self, *words, **options):
        done = self.run(*words, "--json", **options)
        assert done.returncode == 0, done.stderr
        return {**json.loads(done.stdout), "notes": done.stderr}

    def patrol(self, *words):
        return self.summary(self.island, "--range", "3km", *words)

    def refusal(self, *words):
        done = self.run(self.island, "--range", "3km", *words)
        assert done.returncode in (1, 2) and not done.stdout, done.stdout
        return done.stderr

    def rows(self, query):
        with closing(sqlite3.connect(self.out / "patrol.gpkg")) as file:
            return file.execute(query).fetchall()

    def shapes(self, layer):
        """As WKB: what follows the GeoPackage's own header, whose box is there for all but points."""
        return [blob[8 + 32 * bool(blob[3] & 14) :] for (blob,) in self.rows(f"SELECT geom FROM {layer} ORDER BY fid")]

    def files(self):
        files = (file for file in self.out.rglob("*") if file.is_file() and file.name != RECORD)
        return {str(file.relative_to(self.out)): file.read_bytes() for file in files}
