"""minstation_zones on made-up documents."""

import json
import math
import random
from typing import Any

from .server import Server
from .tables import Table, megabytes, ms


def outline(index: int, chance: random.Random) -> dict[str, Any]:
    """Every second one is a circle. The others have 5 to 60 vertices."""
    x, y = round(chance.uniform(20, 30), 6), round(chance.uniform(60, 68), 6)
    if index % 2:
        return {"type": "Point", "coordinates": [x, y], "extent": {"subType": "Circle", "radius": 100 + index % 3000}}
    corners = chance.randint(4, 59)
    polar = [(chance.uniform(0.005, 0.01), math.tau * corner / corners) for corner in range(corners)]
    ring = [[round(x + 2 * r * math.cos(angle), 6), round(y + r * math.sin(angle), 6)] for r, angle in polar]
    return {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}


def ed318(count: int) -> str:
    chance = random.Random(318)
    layer = {"lower": 0, "lowerReference": "AGL", "upper": 120, "upperReference": "AGL", "uom": "m"}
    period = {"startDateTime": "2027-05-01T06:00:00Z", "endDateTime": "2027-09-01T18:00:00Z"}

    def feature(index: int) -> dict[str, Any]:
        properties = {
            "identifier": f"Z{index:06}",
            "country": "FIN",
            "name": [{"text": f"Alue {index}", "lang": "fi-FI"}, {"text": f"Zone {index}", "lang": "en-GB"}],
            "type": "REQ_AUTHORIZATION",
            "variant": "COMMON",
            "reason": ["NATURE"],
            "zoneAuthority": [{"name": [{"text": "An authority", "lang": "en-GB"}], "purpose": "AUTHORIZATION"}],
            **({} if index % 5 else {"limitedApplicability": [period]}),
        }
        return {"type": "Feature", "properties": properties, "geometry": {**outline(index, chance), "layer": layer}}

    return json.dumps({"type": "FeatureCollection", "features": [feature(index) for index in range(count)]})


def zones(server: Server) -> Table:
    """minstation_zones on ED-318 text, beside its cast to jsonb. Half are circles, and half have 5 to 60 vertices"""
    yield ["zones", "MB of text", "ms", "µs a zone", "its ms", "ratio", "peak MB"]
    call = "(SELECT count(*) FROM minstation_zones(document))"
    for count in (10_000, 100_000):
        text = ed318(count)
        server.run("DROP TABLE IF EXISTS coast; CREATE TABLE coast (document text)")
        server.run("ALTER TABLE coast ALTER document SET STORAGE EXTERNAL")
        server.connection.execute("INSERT INTO coast VALUES (%s)", [text])
        ours, theirs = server.race(call, "document::jsonb")
        speed = [ms(ours), f"{1e6 * ours / count:.1f}", ms(theirs), f"{ours / theirs:.2f}"]
        yield [count, megabytes(len(text)), *speed, megabytes(server.peak_bytes(call))]
