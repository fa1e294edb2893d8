"""A system that has an ellipsoid and no datum may lie hundreds of metres from WGS 84, and SQL's exports say so."""

import pytest

GRID = "+proj=tmerc +lon_0=24 +k=0.9996 +x_0=500000 +ellps="
WKT = """PROJCS["Grid",GEOGCS["Globe",DATUM["{}",SPHEROID["GRS 1980",6378137,298.257222101]],PRIMEM["Greenwich",0],
  UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",24],
  PARAMETER["false_easting",500000],UNIT["metre",1]]"""
LACKS_DATUM = {
    ("proj4text", GRID + "GRS80"): True,
    ("proj4text", GRID + "GRS80 +towgs84=-199.87,74.79,246.62"): False,
    ("proj4text", GRID + "GRS80 +towgs84=0,0,0"): False,
    ("proj4text", GRID + "WGS84"): False,
    ("srtext", WKT.format("Unknown_based_on_GRS80_ellipsoid")): True,
    ("srtext", WKT.format("D_GRS_1980")): True,
    ("srtext", WKT.format("D_ETRS_1989")): False,
}


@pytest.mark.parametrize(("column", "definition"), LACKS_DATUM, ids=range(len(LACKS_DATUM)))
def test_an_ellipsoid_alone_gets_a_warning(db, column, definition):
    db.run(f"INSERT INTO spatial_ref_sys (srid, {column}) VALUES (900001, %s)", definition)
    db.run("SELECT minstation_geojson(minstation_plan(ST_MakeEnvelope(447e3, 4195e3, 448e3, 4196e3, 900001), 2000))")
    assert any("datum of SRID 900001" in message for message in db.notices) == LACKS_DATUM[column, definition]
