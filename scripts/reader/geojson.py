"""JSON, made plain for GDAL, which drops what it does not like in GeoJSON without a word."""

import json
import re
from typing import Any

from reader.features import Unreadable
from reader.text import any_text, unicode_text

# In these, the second byte of a character may be that of a backslash, which JSON would misread.
DOUBLE_BYTE = ["cp932", "gb18030", "cp950"]
# How deep the positions lie in each type's coordinates.
DEPTHS = {"point": 0, "multipoint": 1, "linestring": 1, "multilinestring": 2, "polygon": 2, "multipolygon": 3}
# Between the values of a sequence: space, RFC 8142's separator, and the end-of-file marks of old editors.
GAP = re.compile(r"[\s\x1e\x1a\x00]*")
# A string, which is kept, or a comment or a trailing comma.
LAX = re.compile(r'("(?:[^"\\]|\\.)*")|/\*.*?\*/|//[^\n]*|,(?=\s*[\]}])', re.DOTALL)


def sequence(text: str) -> list[Any]:
    decoder, values, at = json.JSONDecoder(strict=False), [], 0
    while (gap := GAP.match(text, at)) and gap.end() < len(text):
        value, at = decoder.raw_decode(text, gap.end())
        values.append(value)
    return values


def decoded(data: bytes) -> list[Any]:
    faults = []
    for encoding in [None] if unicode_text(data) else [None, *DOUBLE_BYTE]:
        text = data.decode(encoding, errors="replace") if encoding else any_text(data)
        for is_lax in False, True:
            try:
                return sequence(LAX.sub(r"\1", text) if is_lax else text)
            except (json.JSONDecodeError, RecursionError) as fault:
                faults.append(fault)
    raise Unreadable(f"it is not valid JSON. {faults[0]}.")


def members(value: Any) -> dict[str, Any]:
    return {key.strip().lower(): member for key, member in value.items()} if isinstance(value, dict) else {}


def positions(coordinates: Any, depth: int) -> list[Any]:
    if not isinstance(coordinates, list):
        raise TypeError
    if depth == 0:
        return [float(coordinates[0]), float(coordinates[1])]
    return [positions(inner, depth - 1) for inner in coordinates]


def geometry(value: Any) -> dict[str, Any]:
    shape = members(value)
    kind = str(shape["type"]).strip()
    if kind.lower() == "geometrycollection":
        return {"type": kind, "geometries": [geometry(member) for member in shape["geometries"] if member]}
    return {"type": kind, "coordinates": positions(shape["coordinates"], DEPTHS[kind.lower()])}


def feature(value: Any) -> dict[str, Any]:
    """Without its attributes, and without a geometry that is not sound as a whole."""
    try:
        shape = geometry(members(value).get("geometry", value))
    except (LookupError, TypeError, ValueError):
        shape = None
    return {"type": "Feature", "properties": {}, "geometry": shape}


def plain(data: bytes) -> str:
    """One FeatureCollection, from one, a sequence or an array. TopoJSON and Esri's JSON stay what they are."""
    values = [item for value in decoded(data) for item in (value if isinstance(value, list) else [value])]
    first = members(values[0]) if values else {}
    if first.keys() & {"arcs", "geometrytype", "spatialreference"}:
        return json.dumps(values[0])
    if not first.keys() & {"features", "geometry", "geometries", "coordinates"}:
        raise Unreadable("it is JSON, but not GeoJSON: it has no features and no geometry.")
    lists = (members(value).get("features") for value in values)
    features = [
        feature(item)
        for value, listed in zip(values, lists, strict=True)
        for item in (listed if isinstance(listed, list) else [value])
    ]
    header = {key: first[key] for key in ("name", "crs") if key in first}
    return json.dumps({"type": "FeatureCollection", **header, "features": features})
