//! What a panic in the solver comes to. A solver that panics stands in for the real one.

#[pgrx::pg_schema]
mod tests {
    use crate::call::Call;
    use crate::jobs::attempt;
    use crate::report::or_raise;
    use crate::rows::Answer;
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use minstation_geometry::{Detail, interrupt};
    use pgrx::pg_sys::FunctionCallInfo;
    use pgrx::prelude::*;

    /// Panics at the range 13, is cancelled at 14, and plans at any other.
    #[pg_extern(sql = false)]
    fn unlucky_try_plan(fcinfo: FunctionCallInfo) -> Answer {
        attempt(Call::new(fcinfo), |coast, range| {
            coast.ask(Detail::Paths, |_, _| {
                assert!(range != 13.0, "unlucky n\u{b0} {range}");
                if range == 14.0 {
                    // SAFETY: this is the signal of a cancel, sent to this backend itself.
                    unsafe { libc::raise(libc::SIGINT) };
                    interrupt::check();
                }
                Ok(())
            })?;
            coast.fewest(range, Detail::Paths)
        })
    }

    #[pg_extern(sql = false)]
    fn broken_opt(fcinfo: FunctionCallInfo) -> Option<f64> {
        let coast = Call::new(fcinfo).coast()?;
        Some(or_raise(coast.ask(Detail::Stations, |request, _| Ok(request.coast.points[7].x))))
    }

    #[pg_test]
    fn a_direct_call_says_that_it_is_a_bug_and_where() {
        set_up();
        run(
            "CREATE FUNCTION broken_opt(geometry) RETURNS float8 LANGUAGE c AS '$libdir/minstation', 'broken_opt_wrapper'",
        );
        let pattern = r"a bug in minstation .* island at POINT\(12 34\): index out of bounds.* report";
        assert_error("SELECT broken_opt(ST_Translate(square(), 12, 34))", "XX000", pattern);
    }

    #[pg_test]
    fn in_a_job_it_is_one_rows_error_and_a_cancel_still_cancels() {
        set_up();
        run("CREATE OR REPLACE FUNCTION _minstation_try_plan(
               geom geometry, range float8, required geometry, allowed geometry, forbidden geometry, snap float8, has_arcs boolean)
             RETURNS _minstation_answer LANGUAGE c AS '$libdir/minstation', 'unlucky_try_plan_wrapper';
             CREATE TABLE squares (reach int PRIMARY KEY, geom geometry DEFAULT square());
             INSERT INTO squares VALUES (900), (13), (1000)");
        let refresh = "minstation_refresh('squares', 'plans', NULL, range_column => 'reach')";
        assert_row(&format!("SELECT * FROM {refresh}"), "(2,0,0,1)");
        assert_row(r"SELECT reach FROM plans WHERE error ~ 'bug .* POINT\(0 0\): unlucky'", "(13)");
        assert_row("SELECT sum(station_count) FROM plans", "(9)");
        run(&format!(
            "INSERT INTO squares VALUES (14);
             DO $$ BEGIN PERFORM {refresh}; RAISE 'not cancelled'; EXCEPTION WHEN query_canceled THEN NULL; END $$"
        ));
    }
}
