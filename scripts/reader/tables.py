"""CSV and its kin. The geometry is found by what the cells hold, so a title above the header, the
delimiter and the column's name do not matter."""

import csv
import io
import re
import sys
from pathlib import Path

from osgeo import ogr, osr

from reader.features import Layer, Unreadable
from reader.text import any_text

# Of two that serve as well, the first is taken. The last also follows the SRID of an EWKT.
DELIMITERS = ",\t|;"
EWKT = re.compile(r"(?:SRID=(\d+);)?\s*([A-Z ]+(?:\(.*|EMPTY))", re.IGNORECASE | re.DOTALL)
HEX_WKB = re.compile(r"(?:\\x)?(0[01](?:[0-9A-F]{2}){8,})", re.IGNORECASE)
GEOMETRY_NAME = re.compile(r"\w*(wkt|wkb|geom|shape)\w*", re.IGNORECASE)

Rows = list[list[str]]

csv.field_size_limit(sys.maxsize)


def geometry(cell: str) -> ogr.Geometry | None:
    if ewkt := EWKT.fullmatch(cell):
        return ogr.CreateGeometryFromWkt(ewkt[2])
    if wkb := HEX_WKB.fullmatch(cell):
        return ogr.CreateGeometryFromWkb(without_srid(bytes.fromhex(wkb[1]))[0])
    return ogr.CreateGeometryFromJson(cell) if cell.startswith("{") else None


def without_srid(ewkb: bytes) -> tuple[bytes, int | None]:
    """PostGIS's form of WKB as the plain one, and the SRID that it had."""
    flags, has_srid = (4 if ewkb[0] else 1), 0x20
    if not ewkb[flags] & has_srid:
        return ewkb, None
    plain = bytearray(ewkb[:5] + ewkb[9:])
    plain[flags] -= has_srid
    return bytes(plain), int.from_bytes(ewkb[5:9], "little" if ewkb[0] else "big")


def srid(cell: str) -> int | None:
    if wkb := HEX_WKB.fullmatch(cell):
        return without_srid(bytes.fromhex(wkb[1]))[1]
    return int(ewkt[1]) if (ewkt := EWKT.fullmatch(cell)) and ewkt[1] else None


def shapes(rows: Rows) -> dict[int, list[int]]:
    """The columns that hold lines or areas, each with the rows where it does."""
    columns: dict[int, list[int]] = {}
    for index, row in enumerate(rows):
        for column, shape in enumerate(map(geometry, row)):
            if shape is not None and shape.GetDimension() > 0:
                columns.setdefault(column, []).append(index)
    return columns


def split(text: str, delimiter: str) -> tuple[Rows, dict[int, list[int]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = [cells for row in reader if any(cells := [cell.strip() for cell in row])]
    return rows, shapes(rows)


def system(path: Path, header: str, cells: list[str]) -> osr.SpatialReference | None:
    """From the cells, from a column name as ogr2ogr writes it, or from a .prj beside the file."""
    codes = {str(code) for code in map(srid, cells) if code} or set(re.findall(r"EPSG_(\d+)", header))
    if len(codes) > 1:
        raise Unreadable(f"its rows have different SRIDs: {', '.join(sorted(codes))}. Bring them into one.")
    prj = path.with_suffix(".prj")
    if not codes and not prj.exists():
        return None
    named = osr.SpatialReference()
    definition = f"EPSG:{codes.pop()}" if codes else any_text(prj.read_bytes()).strip()
    if named.SetFromUserInput(definition) != 0:
        raise Unreadable(f"its coordinate system is not known: {definition[:60]}")
    return named


def layer(path: Path) -> Layer:
    text = any_text(path.read_bytes()).replace("\0", "").rstrip("\x1a")
    readings = (split(text, delimiter) for delimiter in DELIMITERS)
    rows, columns = max(readings, key=lambda reading: sum(map(len, reading[1].values())))
    if not columns:
        raise Unreadable('no column holds lines or areas as WKT, such as "POLYGON ((23.4 37.9, ...))", in quotes.')

    def cells(column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in rows]

    def header(column: int) -> tuple[int, str]:
        above = list(enumerate(cells(column)[: columns[column][0]]))
        return ([cell for cell in above if GEOMETRY_NAME.fullmatch(cell[1])] or above or [(-1, "")])[-1]

    chosen = [column for column in columns if header(column)[1].upper().lstrip("_").startswith("WKT")] or list(columns)
    if len(chosen) > 1:
        names = ", ".join(header(column)[1] or f"column {column + 1}" for column in chosen)
        raise Unreadable(f"several columns hold geometry: {names}. Name only the one to read WKT.")
    index, name = header(chosen[0])
    body = [cell for cell in cells(chosen[0])[index + 1 :] if cell != name or not name]
    return Layer(path.stem, system(path, name, body), map(geometry, body))
