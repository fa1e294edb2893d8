//! Every PostGIS type, empty or with empty members, in every spatial argument of every function.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_row, run, set_up};
    use pgrx::prelude::*;

    fn assert_no_row(faults: &str) {
        assert_row(&format!("SELECT string_agg(DISTINCT fault, e'\n') FROM ({faults} LIMIT 20) faults (fault)"), "()");
    }

    #[pg_test]
    fn all_empties_are_alike_and_empty_members_are_skipped() {
        set_up();
        run(include_str!("empties.sql"));
        assert_row("SELECT count(DISTINCT function) >= 13, count(DISTINCT form), count(*) > 120 FROM slots", "(t,4,t)");
        assert_no_row("SELECT filled || ' gives ' || result(filled) FROM slots WHERE result(filled) ~ '^error'");
        assert_no_row("SELECT emptied || ' gives XX000' FROM slots WHERE result(emptied) = 'error XX000'");
        assert_no_row(
            "SELECT call FROM slots, empties, format(template, literal(wkt, srid)) call
             WHERE (is_linear OR form <> 'geography') AND result(call) IS DISTINCT FROM when_empty",
        );
        assert_no_row(
            "SELECT call FROM slots, padded(value) padded, format(template, literal(padded.wkt, srid)) call
             WHERE (is_linear OR form <> 'geography') AND result(call) IS DISTINCT FROM when_filled",
        );
        assert_no_row(
            "SELECT emptied FROM slots WHERE when_empty IS DISTINCT FROM CASE
               WHEN argument IN ('required', 'forbidden', 'obstacles', 'via') THEN result(format(template, 'NULL'))
               WHEN function = 'minstation_tradeoff' AND argument = 'allowed' THEN NULL
               WHEN argument IN ('allowed', 'airspace') THEN 'error 22000'
               ELSE when_empty
             END",
        );
    }
}
