"""The layers of a data set, by way of GDAL."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from osgeo import gdal, ogr, osr

# GDAL's messages are fetched where they matter. One coastline may be a feature of any size.
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "0")


class Unreadable(Exception):
    """Says why, and what would mend it."""


class Layer(NamedTuple):
    name: str
    system: osr.SpatialReference | None
    # None stands for a feature whose geometry is missing or cannot be read.
    geometries: Iterable[ogr.Geometry | None]


def warn(message: str) -> None:
    print("WARNING:", message, file=sys.stderr)


def last_message() -> str:
    return str(gdal.GetLastErrorMsg()).encode(errors="replace").decode()


def open_dataset(path: Path) -> gdal.Dataset | None:
    gdal.ErrorReset()
    return gdal.OpenEx(str(path.absolute()), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)


def gdal_layers(path: Path) -> Iterator[Layer]:
    dataset = open_dataset(path)
    if dataset is None:
        if path.suffix.lower() == ".shp" and not any(path.with_suffix(shx).exists() for shx in (".shx", ".SHX")):
            raise Unreadable(f"{path.name} needs its .shx beside it.")
        raise Unreadable(last_message() or "GDAL knows no such format.")
    for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        fields = layer.GetLayerDefn()
        for field in range(fields.GetGeomFieldCount()):
            yield Layer(layer.GetName(), fields.GetGeomFieldDefn(field).GetSpatialRef(), geometries(layer, field))


def geometries(layer: ogr.Layer, field: int) -> Iterator[ogr.Geometry | None]:
    layer.ResetReading()
    has_warned = False
    while True:
        gdal.ErrorReset()
        feature = layer.GetNextFeature()
        if feature is None:
            if gdal.GetLastErrorType() >= gdal.CE_Failure:
                raise Unreadable(f"it is damaged or cut short. {last_message()}")
            return
        geometry = feature.GetGeomFieldRef(field)
        # GDAL answers a fault within a geometry by leaving that ring or member out, or all of them.
        if geometry is None or geometry.IsEmpty():
            yield None
            continue
        if gdal.GetLastErrorType() >= gdal.CE_Failure and not has_warned:
            warn(f"a feature of '{layer.GetName()}' was read in part. {last_message()}")
            has_warned = True
        yield geometry
