//! The PostgreSQL side of minstation: arguments in, results out, errors and notices.
//!
//! `sql/` declares the entry points. Each serves all overloads of its function: a [`call::Call`] reads
//! the arguments by their declared types, and geometry crosses the border as EWKB.

mod answer;
mod arguments;
mod arrays;
mod binds;
mod call;
mod cheapest;
mod crs;
mod curves;
mod encoding;
mod exports;
mod intrusion;
mod jobs;
mod memory;
mod patrols;
mod postgis;
mod raster;
mod release_0_1;
mod report;
mod rows;
mod scale;
mod settings;
mod shore;
mod solvers;
mod sorties;
mod statement;
mod surveys;
mod tender;
mod wording;
mod zones;

#[cfg(any(test, feature = "pg_test"))]
#[path = "../tests/sql/mod.rs"]
mod sql_tests;

use pgrx::prelude::*;

pgrx::pg_module_magic!();

// Each file requires the one before it, so the install script has them in the order of the upgrade scripts.
extension_sql_file!("../sql/00_start.sql", name = "start", bootstrap);
extension_sql_file!("../sql/01_types_0.1.0.sql", name = "types_0_1", requires = ["start"]);
extension_sql_file!("../sql/01_types_0.2.0.sql", name = "types_0_2", requires = ["types_0_1"]);
extension_sql_file!("../sql/01_types_0.3.0.sql", name = "types_0_3", requires = ["types_0_2"]);
extension_sql_file!("../sql/01_types_0.4.0.sql", name = "types_0_4", requires = ["types_0_3"]);
extension_sql_file!("../sql/02_coasts.sql", name = "coasts", requires = ["types_0_4"]);
extension_sql_file!("../sql/03_plans.sql", name = "plans", requires = ["coasts"]);
extension_sql_file!("../sql/04_solvers.sql", name = "solvers", requires = ["plans"]);
extension_sql_file!("../sql/05_exports.sql", name = "exports", requires = ["solvers"]);
extension_sql_file!("../sql/06_refresh_tables.sql", name = "refresh_tables", requires = ["exports"]);
extension_sql_file!("../sql/07_refresh.sql", name = "refresh", requires = ["refresh_tables"]);
extension_sql_file!("../sql/08_cheapest.sql", name = "cheapest", requires = ["refresh"]);
extension_sql_file!("../sql/09_patrols.sql", name = "patrols", requires = ["cheapest"]);
extension_sql_file!("../sql/10_surveys.sql", name = "surveys", requires = ["patrols"]);
extension_sql_file!("../sql/20_zones.sql", name = "zones", requires = ["surveys"]);
extension_sql_file!("../sql/21_sorties.sql", name = "sorties", requires = ["zones"]);
extension_sql_file!("../sql/90_release_0.1.0.sql", name = "release_0_1", requires = ["sorties"]);
extension_sql_file!("../sql/99_finish.sql", name = "finish", finalize);

#[pg_guard]
pub extern "C-unwind" fn _PG_init() {
    settings::define();
    // A cancel unwinds through the solver, which frees all of its memory on the way.
    minstation_geometry::interrupt::set_hook(|| {
        pgrx::check_for_interrupts!();
    });
}

/// The hooks that `cargo pgrx test` looks for.
#[cfg(test)]
pub mod pg_test {
    pub fn setup(_options: Vec<&str>) {}

    /// `scripts/pg-test` installs the test build under this folder, not over the system's copy.
    pub fn postgresql_conf_options() -> Vec<&'static str> {
        let stage = std::env::var("MINSTATION_STAGE").ok();
        stage.map(|stage| &*format!("extension_destdir = '{stage}'").leak()).into_iter().collect()
    }
}
