"""From a path to its layers: opens archives and folders, and picks the reader for each file."""

import gzip
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from osgeo import gdal

from reader import geojson, tables, text
from reader.features import Layer, Unreadable, gdal_layers, open_dataset, warn

JSON = {".json", ".geojson", ".topojson", ".geojsonl", ".geojsons"}
XML = {".kml", ".gml", ".gpx"}
TABLES = {".csv", ".tsv", ".psv", ".wkt"}
ARCHIVES = {".zip", ".tar", ".tgz", ".gz"}
PERHAPS_SPATIAL = {".json", ".csv"}
# What is looked for among the other files of an archive.
SPATIAL = {".shp", ".gpkg", ".gdb", ".fgb", ".sqlite", ".tab", ".mif", ".kmz", ".dxf", ".wkt"}
SPATIAL |= (JSON | XML | ARCHIVES) - PERHAPS_SPATIAL
MAX_NESTING = 3


def layers(path: Path, scratch: Path, depth: int = 0) -> Iterator[Layer]:
    suffix = path.suffix.lower()
    if path.is_dir():
        is_dataset = suffix == ".gdb" or (depth == 0 and open_dataset(path) is not None)
        yield from gdal_layers(path) if is_dataset else folder_layers(path, scratch, depth)
    elif path.stat().st_size == 0:
        raise Unreadable(f"{path.name} is empty.")
    elif suffix in ARCHIVES:
        if depth > MAX_NESTING:
            raise Unreadable("its archives are nested too deep. Unpack it first.")
        yield from layers(unpacked(path, Path(tempfile.mkdtemp(dir=scratch))), scratch, depth + 1)
    elif suffix in TABLES:
        yield tables.layer(path)
    elif suffix in JSON:
        yield from gdal_layers(rewritten(path, geojson.plain(path.read_bytes()), scratch))
    elif suffix in XML:
        yield from gdal_layers(rewritten(path, text.xml_text(path.read_bytes()), scratch))
    else:
        yield from gdal_layers(path)


def rewritten(path: Path, content: str, scratch: Path) -> Path:
    """`content` in a file of the same name, with the schemas that lay beside it."""
    file = Path(tempfile.mkdtemp(dir=scratch)) / path.name
    file.write_bytes(content.encode(errors="replace"))
    for schema in map(path.with_suffix, (".xsd", ".gfs")):
        if schema.exists():
            shutil.copy(schema, file.parent)
    return file


def folder_layers(folder: Path, scratch: Path, depth: int) -> Iterator[Layer]:
    found = False
    for path in sorted(folder.rglob("*")):
        *parents, name = path.relative_to(folder).parts
        if name.startswith(".") or any(parent == "__MACOSX" or parent.lower().endswith(".gdb") for parent in parents):
            continue
        suffix = Path(name.lower().removesuffix(".gz")).suffix
        if suffix not in SPATIAL | PERHAPS_SPATIAL or (path.is_dir() and suffix != ".gdb"):
            continue
        try:
            for layer in layers(path, scratch, depth):
                found = True
                yield layer
        except Unreadable as cause:
            if suffix in SPATIAL:
                raise
            warn(f"left out {name}: {cause}")
    if not found:
        raise Unreadable("it holds no shapefile, GeoPackage, GeoJSON or other file of geometry.")


def unpacked(archive: Path, folder: Path) -> Path:
    """The one file of a .gz, or a folder with the files of any other archive."""
    if archive.suffix.lower() == ".gz":
        try:
            with gzip.open(archive) as packed, (folder / archive.stem).open("wb") as file:
                shutil.copyfileobj(packed, file)
        except (EOFError, zlib.error) as cause:
            raise Unreadable("the archive is damaged or cut short.") from cause
        return folder / archive.stem
    # GDAL reads Windows' Deflate64, which Python does not. It finds the archive in a path by its extension.
    link = folder / f"archive{archive.suffix.lower()}"
    link.symlink_to(archive.absolute())
    root = f"/vsizip/{link}" if link.suffix == ".zip" else f"/vsitar/{link}"
    names = gdal.ReadDirRecursive(root)
    if not names:
        raise Unreadable("the archive is empty, damaged or cut short.")
    for name in names:
        if not name.endswith("/"):
            copy(f"{root}/{name}", folder.joinpath("files", *(part for part in name.split("/") if part != "..")))
    return folder / "files"


def copy(source: str, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    gdal.ErrorReset()
    handle = gdal.VSIFOpenL(source, "rb")
    if handle:
        with target.open("wb") as file:
            while block := gdal.VSIFReadL(1, 1 << 20, handle):
                file.write(block)
        gdal.VSIFCloseL(handle)
    if not handle or gdal.GetLastErrorType() >= gdal.CE_Failure:
        raise Unreadable(f"{target.name} in it is damaged, cut short or locked with a password.")
