//! The PostgreSQL side of minstation: arguments in, results out, errors and notices.
//!
//! Geometry crosses the border as EWKB. The functions here are internal, and `sql/` declares them
//! and wraps them in the public ones. Any role can call them, so they accept any bytes.

mod answer;
mod arguments;
mod crs;
mod exports;
mod jobs;
mod memory;
mod report;
mod settings;
mod solvers;
mod statement;

#[cfg(any(test, feature = "pg_test"))]
#[path = "../tests/sql/mod.rs"]
mod sql_tests;

use pgrx::prelude::*;

pgrx::pg_module_magic!();

extension_sql_file!("../sql/01_types.sql", name = "types", bootstrap);
extension_sql_file!("../sql/02_internal.sql", name = "internal", requires = ["types"]);
extension_sql_file!("../sql/03_plans.sql", name = "plans", requires = ["internal"]);
extension_sql_file!("../sql/04_solvers.sql", name = "solvers", requires = ["plans"]);
extension_sql_file!("../sql/05_exports.sql", name = "exports", requires = ["solvers"]);
extension_sql_file!("../sql/06_refresh_tables.sql", name = "refresh_tables", requires = ["exports"]);
extension_sql_file!("../sql/07_refresh.sql", name = "refresh", requires = ["refresh_tables"]);
extension_sql_file!("../sql/08_finish.sql", name = "finish", finalize);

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
