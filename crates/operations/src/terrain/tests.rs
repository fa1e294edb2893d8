//! Vertical systems, names and gaps. `tests/server` holds the products that GDAL makes against both hosts.

use super::vertical::{Vertical, metres_in};
use super::*;
use crate::{Clearance, OnlyWgs84, WGS84, profile};

#[test]
fn a_unit_is_read_however_it_is_spelled() {
    for (unit, metres) in
        [("Meter", 1.0), ("m a.s.l.", 1.0), ("ftUS", 0.3048), ("0.1 m", 0.1), ("centim\u{e8}tres", 0.01)]
    {
        assert_eq!(metres_in(unit), Some(metres), "{unit}");
    }
    assert_eq!(["degrees", "%", "m/m", "m/s", "radians"].map(metres_in), [None; 5]);
}

#[test]
fn the_vertical_axis_is_found_in_each_dialect() {
    let feet = r#"UNIT["foot (1959, intl)",0.3048]"#;
    for (system, scale, is_ellipsoidal) in [
        (format!("PROJCS[{feet}]"), 1.0, false),
        (format!(r#"COMPD_CS[UNIT["metre",1],VERT_CS["a",VERT_DATUM["b",2005],{feet},AXIS["Up",UP]]]"#), 0.3048, false),
        (r#"VERT_CS["a",VERT_DATUM["b",2002],UNIT["metre",1]]"#.into(), 1.0, true),
        (format!(r#"VERTCRS["a",VDATUM["b"],AXIS["depth (D)",down,LENGTH{feet}]]"#), -0.3048, false),
        (format!(r#"PROJCRS[AXIS["ellipsoidal height (h)",up,ORDER[3],LENGTH{feet}]]"#), 0.3048, true),
        (r#"BOUNDCRS[SOURCECRS[],TARGETCRS[AXIS["ellipsoidal height (h)"]]]"#.into(), 1.0, false),
        ("+proj=utm +units=m +vunits=us-ft".into(), 0.3048, false),
    ] {
        let found = Vertical::of(&Label { system: system.clone(), ..Label::default() }).unwrap();
        assert_eq!((found.scale, found.is_ellipsoidal), (scale, is_ellipsoidal), "{system}");
    }
}

#[test]
fn published_names_of_heights_are_no_products() {
    for name in ["Copernicus_DSM_COG_10_N37_00_E023_00_DEM", "ASTGTMV003_N37E023_dem", "N37E023", "dem_masked", "hem"] {
        assert_eq!(names::product(name, false), None, "{name}");
    }
    for name in
        ["Copernicus_DSM_10_N37_00_E023_00_HEM", "ASTGTMV003_N37E023_num", "dem-Hillshade2", "nDSM", "dem_slope"]
    {
        assert!(names::product(name, true).is_some(), "{name}");
    }
}

/// One tile of 60 by 60 cells of 22 m, with a height for each column and row.
struct Ground<F>([Tile; 1], F);

impl<F: Fn(f64, f64) -> f64> Terrain for Ground<F> {
    fn tiles(&self) -> &[Tile] {
        &self.0
    }

    fn project(&self, _: i32, _: &mut [Coord]) -> Result<()> {
        unreachable!("the tile is in WGS 84")
    }

    fn read(&mut self, _: usize, columns: Range<usize>, rows: Range<usize>) -> Result<Vec<f64>> {
        let cells = rows.flat_map(|row| columns.clone().map(move |column| (column, row)));
        Ok(cells.map(|(column, row)| self.1(column as f64, row as f64)).collect())
    }
}

/// For a track along the middle of row 30, across the antimeridian.
fn has_void(sea: f64, height: impl Fn(f64, f64) -> f64) -> bool {
    let [corner, column_step, row_step] = [(179.994, 0.006), (0.0002, 0.0), (0.0, -0.0002)].map(Coord::from);
    let mut ground = Ground([Tile { srid: WGS84, columns: 60, rows: 60, corner, column_step, row_step }], height);
    let track = [(179.995, -0.0001), (-179.995, -0.0001)].map(Coord::from);
    let found = profile(&track, WGS84, &OnlyWgs84, &mut ground, Clearance { sea, ..Clearance::default() }).unwrap();
    matches!(found.gap, Some(Gap::Void(_)))
}

#[test]
fn a_gap_is_judged_by_its_rim() {
    let holed = |row: f64, radius: f64, ground: fn(f64, f64) -> f64| {
        move |x: f64, y: f64| if (x - 30.0).hypot(y - row) < radius { f64::NAN } else { ground(x, y) }
    };
    assert!(has_void(0.0, holed(30.0, 10.0, |_, _| 8.0)), "in a plain");
    assert!(has_void(0.0, holed(31.0, 0.5, |_, _| 80.0)), "one cell, beside the track");
    assert!(!has_void(0.0, holed(36.0, 2.5, |_, _| 80.0)), "too far from the track");
    assert!(has_void(0.0, holed(30.0, 6.0, |_, y| if y < 30.0 { 200.0 } else { 0.0 })), "on a cliff by the sea");
    assert!(has_void(0.0, holed(48.0, 22.0, |_, _| 80.0)), "cut by the tile's edge");
    assert!(!has_void(0.0, holed(30.0, 10.0, |_, _| 0.0)), "at sea");
    assert!(!has_void(0.0, holed(30.0, 10.0, |x, _| 1.0 + x / 20.0)), "a lagoon");
    assert!(!has_void(400.0, holed(30.0, 10.0, |x, _| 382.0 + x)), "a lake");
    assert!(has_void(0.0, holed(30.0, 10.0, |x, _| 382.0 + x)), "a lake whose level is not given");
    assert!(!has_void(0.0, |_, y| if y < 30.0 { 200.0 } else { f64::NAN }), "the sea under a line of cliffs");
    assert!(!has_void(0.0, |x, y| if (y - 30.0).abs() < 3.0 && x < 50.0 { f64::NAN } else { x + 5.0 }), "a fjord");
    assert!(!has_void(0.0, |x, y| 20.0 * (x - 30.0).hypot(y - 30.0) - 700.0), "deep water");
}
