//! What `minstation_missions` names and refuses. `tests/server/test_missions.py` reads its files.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use pgrx::prelude::*;

    fn of_salamis(options: &str) -> String {
        format!("SELECT * FROM minstation_missions(minstation_plan(salamis(), 5000), {options})")
    }

    #[pg_test]
    fn missions_sort_in_flight_order_and_are_the_same_each_time() {
        set_up();
        assert_row(
            "SELECT min(name), max(name), array_agg(seq ORDER BY name) = array_agg(seq ORDER BY seq)
             FROM minstation_missions(minstation_plan(ST_MakeEnvelope(5e5, 0, 503000, 3000, 32634), 10), 'wpl')",
            "(leg-01-0001.waypoints,leg-01-1200.waypoints,t)",
        );
        let dji = of_salamis("'dji', aircraft => 'M350'");
        assert_row(&format!("SELECT count(*) FROM ({dji} UNION {dji}) twice"), "(10)");
    }

    #[pg_test]
    fn null_and_empty_give_no_missions() {
        set_up();
        for call in [
            of_salamis("NULL"),
            of_salamis("altitude => NULL"),
            of_salamis("tolerance => NULL"),
            "SELECT minstation_missions(NULL)".into(),
            "SELECT minstation_missions(minstation_plan('CURVEPOLYGON EMPTY', 9))".into(),
        ] {
            assert_row(&format!("SELECT count(*) FROM ({call}) files"), "(0)");
        }
    }

    #[pg_test]
    fn missions_refuse_what_no_aircraft_takes() {
        set_up();
        for (options, words) in [
            ("'gpx'", "qgc, wpl and dji"),
            ("'dji'", "needs an aircraft.*M300 RTK.*M3TD"),
            ("'dji', aircraft => 'Phantom'", "Phantom.*M300 RTK.*M3TD"),
            ("altitude => 0", "altitude must be finite and positive"),
            ("altitude => 'NaN'", "altitude must be finite and positive"),
            ("altitude => 1e39", "altitude must be from"),
            ("speed => -1", "speed must be finite and positive"),
            ("tolerance => -1", "tolerance"),
            ("tolerance => 'Infinity'", "tolerance"),
            ("'dji', 1.1, aircraft => 'M30'", "from 1.2 to 1500"),
            ("'dji', 1501, aircraft => 'M30'", "from 1.2 to 1500"),
            ("'dji', speed => 15.5, aircraft => 'M30'", "speed must be from 0.01 to 15 "),
        ] {
            assert_error(&of_salamis(options), "22023", words);
        }
        assert_error("SELECT minstation_missions(minstation_plan(square(), 900))", "22023", "SRID 0");
    }

    #[pg_test]
    fn a_mission_has_up_to_500_items() {
        set_up();
        // The one leg round a polygon has a waypoint at each corner, and one more at its end.
        run("CREATE FUNCTION lap(corners int) RETURNS minstation_solution RETURN (
               SELECT minstation_plan(ST_ConvexHull(ST_Collect(
                 ST_Point(0.08 * cos(2 * pi() * n / corners), 0.08 * sin(2 * pi() * n / corners), 4326))), 1e5)
               FROM generate_series(1, corners) n)");
        let file = |corners, options| format!("SELECT content FROM minstation_missions(lap({corners}), {options})");
        assert_row(
            &format!(
                "SELECT jsonb_array_length(encode(content, 'escape')::jsonb #> '{{mission,items}}') FROM ({}) f",
                file(497, "tolerance => 0")
            ),
            "(500)",
        );
        assert_error(&file(498, "tolerance => 0"), "54000", "leg 1 of part 1 needs over 500");
        assert_error(&file(497, "tolerance => 0, speed => 9"), "54000", "over 500");
        assert_row(&format!("SELECT count(*) FROM ({}) f", file(498, "tolerance => 5")), "(1)");
    }
}
