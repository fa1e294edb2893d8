//! The overloads for coasts leave every other call as it was.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_row, run, set_up};
    use pgrx::prelude::*;

    #[pg_test]
    fn no_mix_of_argument_types_resolves_differently_for_the_coast_overloads() {
        run(include_str!("overloads.sql"));
        assert_row(
            "SELECT count(*) > 20000, count(DISTINCT before) FILTER (WHERE before !~ 'error'),
               min(call || ' was ' || before || ', is ' || after) FILTER (WHERE before !~ 'error' AND before <> after)
             FROM resolved",
            "(t,3,)",
        );
        assert_row(
            "SELECT count(DISTINCT name), min(call) FILTER (WHERE after = 'error') FROM resolved, split_part(call, '(', 1) name
             WHERE call !~ 'geography' OR call !~ 'geometry'",
            "(21,)",
        );
    }

    #[pg_test]
    fn a_coast_takes_literals_nulls_and_geometries_beside_it() {
        set_up();
        run("CREATE DOMAIN shape AS geometry");
        for required in ["'POINT(0 500)'", "'POINT(0 500)'::geometry", "'POINT(0 500)'::shape", "ST_Point(0, 500)"] {
            for geom in ["minstation_coast(square())", "'POLYGON((0 0,0 1000,1000 1000,1000 0,0 0))'"] {
                let stations = format!("minstation_opt({geom}, 5000, required => {required}, allowed => NULL)");
                assert_row(&format!("SELECT ST_AsText({stations})"), r#"("MULTIPOINT((0 500))")"#);
            }
        }
    }

    #[pg_test]
    fn the_constructor_takes_any_mix_and_gives_null_for_no_island() {
        let kinds = ["'SRID=4326;POINT(1 2)'", "'SRID=4326;POINT(1 2)'::geometry", "'POINT(1 2)'::geography"];
        for (geom, via) in kinds.iter().flat_map(|geom| kinds.map(|via| (geom, via))) {
            assert_row(
                &format!(
                    "SELECT ST_AsEWKT(geom), via = geom, obstacles, gap FROM minstation_coast({geom}, NULL, via => {via}, gap => 3)"
                ),
                r#"("SRID=4326;POINT(1 2)",t,,3)"#,
            );
        }
        assert_row(
            "SELECT minstation_coast(NULL, gap => 3)::text, minstation_opt(ROW(NULL, NULL, NULL, NULL, 3)::minstation_coast, 5)",
            "(,)",
        );
    }
}
