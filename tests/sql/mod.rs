//! What a SQL user sees, against a real PostGIS. Each test runs in a transaction that is rolled
//! back. Tests that need more than one session or server are in `tests/server`.

mod bugs;
mod cheapest;
mod coasts;
mod empties;
mod exports;
mod input;
mod missions;
mod overloads;
mod patrols;
mod plans;
mod refresh;
mod rules;
mod solvers;
mod surveys;
mod systems;

use pgrx::prelude::*;

/// Loads the bundled islands and the checks of `support.sql`.
fn set_up() {
    run(include_str!("../../data/islands.sql"));
    run(include_str!("support.sql"));
}

fn run(statements: &str) {
    Spi::run(statements).unwrap();
}

/// Asserts the first row of a query, as PostgreSQL prints a record.
fn assert_row(query: &str, expected: &str) {
    let row = Spi::get_one::<String>(&format!("SELECT ROW(q.*)::text FROM ({query}) q")).unwrap();
    assert_eq!(row.as_deref(), Some(expected), "{query}");
}

/// Asserts the count of a proved plan for `geom`, and that PostGIS finds no fault in it.
fn assert_plan(geom: &str, call: &str, stations: i32) {
    let query = format!("SELECT p.station_count, p.optimal, fault(geom, p) FROM (SELECT {geom} AS geom) g, {call} p");
    assert_row(&query, &format!("({stations},t,)"));
}

/// Asserts that a statement fails with this SQLSTATE, a message that matches, and a hint.
fn assert_error(statement: &str, sqlstate: &str, pattern: &str) {
    let outcome = Spi::get_one_with_args::<String>("SELECT outcome($1, $2)", &[statement.into(), pattern.into()]);
    assert_eq!(outcome.unwrap().as_deref(), Some(sqlstate), "{statement}");
}
