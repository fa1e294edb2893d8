"""Prints a file's geometry as input for psql, into the tables of scripts/demo-sql/tables.sql.

No attribute is passed on, so neither its name nor its encoding can matter.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from osgeo import ogr, osr

from reader.features import Unreadable, warn
from reader.sources import layers


def row(*cells: object) -> str:
    """A line of COPY's text format."""
    escaped = (" ".join(str(cell).replace("\\", "\\\\").split()) if cell is not None else r"\N" for cell in cells)
    return "\t".join(escaped)


def definition(system: osr.SpatialReference) -> tuple[str | None, str | None, str, str]:
    """The authority, code, WKT and PROJ string of a coordinate system, without its heights."""
    flat = system.Clone()
    flat.StripVertical()
    flat.DemoteTo2D(None)
    if flat.GetAuthorityName(None) != "EPSG":
        flat = next((match for match, confidence in flat.FindMatches() if confidence == 100), flat)
    name = flat.GetAuthorityName(None), flat.GetAuthorityCode(None)
    if name == ("OGC", "CRS84"):
        name = "EPSG", "4326"
    return *name, flat.ExportToWkt(), flat.ExportToProj4()


def wkb(geometry: ogr.Geometry) -> str:
    geometry.FlattenTo2D()
    geometry.CloseRings()
    return bytes(geometry.ExportToIsoWkb()).hex()


def load(option: str, file: Path, only: str | None, scratch: Path) -> None:
    systems, names, features, lost = [], [], 0, 0
    print("COPY features FROM STDIN;")
    for number, layer in enumerate(layers(file, scratch)):
        names.append(layer.name)
        if only and layer.name.casefold() != only.casefold():
            continue
        if layer.system and not layer.system.IsLocal():
            systems.append(row(option, number, *definition(layer.system)))
        for geometry in layer.geometries:
            features += 1
            if geometry is None:
                lost += 1
            else:
                print(row(option, number, wkb(geometry)))
    print(r"\.", "COPY systems FROM STDIN;", *systems, r"\.", sep="\n")
    if only and only.casefold() not in map(str.casefold, names):
        raise Unreadable(f"it has no layer '{only}'. Its layers are: {', '.join(names)}.")
    if lost:
        warn(f"left out {lost} of the {features} features of '{file}', whose geometry is missing or unreadable.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("option", help="the demo's option that named the file")
    parser.add_argument("file", type=Path)
    parser.add_argument("layer", nargs="?")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        try:
            load(arguments.option, arguments.file, arguments.layer, Path(scratch))
        except (Unreadable, OSError) as cause:
            sys.exit(f"minstation: cannot read {arguments.option} '{arguments.file}': {cause}")


main()
