//! GDAL's messages, and the few of its functions that the `gdal` crate does not wrap. All of this
//! crate's `unsafe` is here.

use gdal::errors::CplErrType;
use gdal::spatial_ref::SpatialRef;
use gdal::vector::Geometry;
use std::cell::RefCell;
use std::ptr::{null, null_mut};

/// An arc is cut into pieces of this many degrees, which stray by a hundred-thousandth of its radius.
const ARC_STEP: f64 = 0.5;

/// What GDAL said on this thread. It often reports a fault and carries on without the thing at fault.
#[derive(Default)]
pub struct Complaints {
    pub failure: Option<String>,
    pub warning: Option<String>,
}

thread_local!(static COMPLAINTS: RefCell<Complaints> = RefCell::default());

pub fn configure() {
    gdal::config::set_error_handler(|class, _, message| {
        COMPLAINTS.with_borrow_mut(|complaints| {
            let first = match class {
                CplErrType::Failure | CplErrType::Fatal => &mut complaints.failure,
                CplErrType::Warning => &mut complaints.warning,
                _ => return,
            };
            first.get_or_insert_with(|| message.trim().trim_end_matches('.').into());
        });
    });
    let settings = [
        // One coastline may be a feature of any size.
        ("OGR_GEOJSON_MAX_OBJ_SIZE", "0"),
        // Only the files that the user gave are read.
        ("GML_DOWNLOAD_WFS_SCHEMA", "NO"),
        // So that a header, a title and the rows all reach the reader of tables.
        ("OGR_XLSX_HEADERS", "DISABLE"),
        ("OGR_ODS_HEADERS", "DISABLE"),
        ("OGR_XLS_HEADERS", "DISABLE"),
        // The GeoPackage is written in a scratch folder, where a crash harms nothing.
        ("OGR_SQLITE_SYNCHRONOUS", "OFF"),
    ];
    for (name, value) in settings {
        gdal::config::set_config_option(name, value).expect("the setting holds no NUL");
    }
}

/// The first of each kind since the last call.
pub fn complaints() -> Complaints {
    COMPLAINTS.take()
}

/// Why a call failed. GDAL's first message is often more to the point than the crate's.
pub fn cause(error: gdal::errors::GdalError) -> String {
    complaints().failure.unwrap_or_else(|| error.to_string())
}

/// The geometry in two dimensions and with no curves.
pub fn linear_wkb(geometry: &Geometry) -> Option<Vec<u8>> {
    // SAFETY: the handle is live, and the result is a new geometry or null.
    unsafe { into_wkb(gdal_sys::OGR_G_GetLinearGeometry(geometry.c_geometry(), ARC_STEP, null_mut())) }
}

/// About how many vertices [`linear_wkb`] would draw for its arcs.
pub fn vertices_of_arcs(geometry: &Geometry) -> usize {
    // SAFETY: the handle is live.
    if unsafe { gdal_sys::OGR_G_HasCurveGeometry(geometry.c_geometry(), 1) } == 0 {
        return 0;
    }
    if geometry.geometry_name() != "CIRCULARSTRING" {
        return (0..geometry.geometry_count()).map(|part| vertices_of_arcs(&geometry.get_geometry(part))).sum();
    }
    let mut points = Vec::new();
    geometry.get_points(&mut points);
    let bearing = |from: (f64, f64, f64), to: (f64, f64, f64)| (to.1 - from.1).atan2(to.0 - from.0).to_degrees();
    // An arc turns twice as far as its two chords do.
    let sweep =
        |arc: &[_]| 2.0 * ((bearing(arc[1], arc[2]) - bearing(arc[0], arc[1]) + 180.0).rem_euclid(360.0) - 180.0).abs();
    points.windows(3).step_by(2).map(|arc| (sweep(arc) / ARC_STEP) as usize).sum()
}

/// The areas that lines enclose where they meet end to end.
pub fn polygonized_wkb(lines: &Geometry) -> Option<Vec<u8>> {
    // SAFETY: the handle is live, and the result is a new geometry or null.
    unsafe { into_wkb(gdal_sys::OGR_G_Polygonize(lines.c_geometry())) }
}

/// # Safety
/// `geometry` is null, or live and owned by nobody else. It is destroyed.
unsafe fn into_wkb(geometry: gdal_sys::OGRGeometryH) -> Option<Vec<u8>> {
    if geometry.is_null() {
        return None;
    }
    // SAFETY: the buffer has the size that GDAL asks for.
    unsafe {
        gdal_sys::OGR_G_FlattenTo2D(geometry);
        let mut wkb = vec![0; gdal_sys::OGR_G_WkbSizeEx(geometry)];
        let status = gdal_sys::OGR_G_ExportToIsoWkb(geometry, gdal_sys::OGRwkbByteOrder::wkbNDR, wkb.as_mut_ptr());
        gdal_sys::OGR_G_DestroyGeometry(geometry);
        (status == gdal_sys::OGRErr::OGRERR_NONE).then_some(wkb)
    }
}

/// The system without its heights.
pub fn horizontal(system: &SpatialRef) -> SpatialRef {
    let flat = system.clone();
    if flat.is_compound() || flat.axes_count() > 2 {
        // SAFETY: the handle is live, and this copy is ours alone.
        unsafe {
            gdal_sys::OSRStripVertical(flat.to_c_hsrs());
            gdal_sys::OSRDemoteTo2D(flat.to_c_hsrs(), null());
        }
    }
    flat
}

/// Has PROJ found the system's datum in its catalogue, if only by name?
pub fn has_catalogued_datum(system: &SpatialRef) -> bool {
    // SAFETY: the handle is live, and the text that comes back is not read.
    unsafe { !gdal_sys::OSRGetAuthorityCode(system.to_c_hsrs(), c"DATUM".as_ptr()).is_null() }
}
