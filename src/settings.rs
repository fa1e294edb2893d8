//! The limits, as settings that only a superuser can change.

use minstation_geometry::Limits;
use pgrx::{GucContext, GucFlags, GucRegistry, GucSetting};

static MAX_VERTICES: GucSetting<i32> = GucSetting::<i32>::new(Limits::DEFAULT.max_vertices as i32);
static MAX_STATIONS: GucSetting<i32> = GucSetting::<i32>::new(Limits::DEFAULT.max_stations as i32);

pub fn define() {
    let settings = [
        (c"minstation.max_vertices", c"The most vertices, crossings or sample sites in one input.", &MAX_VERTICES),
        (c"minstation.max_stations", c"The most stations in one plan.", &MAX_STATIONS),
    ];
    for (name, description, setting) in settings {
        let purpose = c"It bounds the memory of a call.";
        GucRegistry::define_int_guc(
            name,
            description,
            purpose,
            setting,
            1,
            Limits::CEILING as i32,
            GucContext::Suset,
            GucFlags::default(),
        );
    }
    // A misspelt name would otherwise be taken for some other extension's setting.
    // SAFETY: it copies the prefix.
    unsafe {
        #[cfg(feature = "pg14")]
        pgrx::pg_sys::EmitWarningsOnPlaceholders(c"minstation".as_ptr());
        #[cfg(not(feature = "pg14"))]
        pgrx::pg_sys::MarkGUCPrefixReserved(c"minstation".as_ptr());
    }
}

pub fn limits() -> Limits {
    Limits { max_vertices: MAX_VERTICES.get() as usize, max_stations: MAX_STATIONS.get() as usize }
}
