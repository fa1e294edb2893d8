//! Patrols and docks: their arguments and results, and the table of patrols.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use pgrx::prelude::*;

    /// Covers 200 of the square's west side.
    const ZONE: &str = "ST_MakeEnvelope(-3000, 400, 100, 600)";
    /// A straight shore of 9000, a range of 3000, and a plot at every 500.
    const TENDER: &str =
        "'LINESTRING(0 0, 9000 0)'::geometry, 3000, ARRAY(SELECT ST_Point(i * 500, 0) FROM generate_series(0, 18) i)";

    #[pg_test]
    fn a_patrol_with_no_limits_has_the_count_of_the_plan_in_every_form() {
        set_up();
        for geom in ["salamis()", "salamis()::geography", "salamis()::text", "minstation_coast(salamis())"] {
            assert_row(
                &format!(
                    "SELECT (solution).station_count, (solution).optimal, fault(salamis(), solution), blind_spots, watched
                     FROM minstation_patrol({geom}, 2000)"
                ),
                "(33,t,,{},1)",
            );
        }
        assert_row("SELECT minstation_patrol(NULL, 5)::text, minstation_patrol(square(), NULL)::text", "(,)");
        assert_row(
            "SELECT (solution).station_count, ST_SRID((solution).hull), blind_spots, watched
             FROM minstation_patrol('SRID=4326;POLYGON EMPTY', 5)",
            "(0,4326,{},)",
        );
    }

    #[pg_test]
    fn blind_spots_have_their_shore_length_and_reason() {
        set_up();
        for (coast, more, expected) in [
            (format!("minstation_coast(square(), {ZONE})"), String::new(), "(obstacle,200,200,0.950)"),
            (format!("minstation_coast(square(), {ZONE})"), ", margin => 1".into(), "(obstacle,202,202,0.949)"),
            ("square()".into(), format!(", margin => 1, land => {ZONE}"), "(obstacle,200,200,0.950)"),
            (
                "minstation_coast(square(), airspace => ST_MakeEnvelope(-50, -50, 1050, 900))".into(),
                String::new(),
                "(airspace,1200,1200,0.700)",
            ),
        ] {
            assert_row(
                &format!(
                    "SELECT reason, round(length), round(ST_Length(shore)), round(watched::numeric - 1e-6, 3)
                     FROM minstation_patrol({coast}, 900{more}), unnest(blind_spots)"
                ),
                expected,
            );
        }
    }

    #[pg_test]
    fn a_pad_stays_where_it_is_and_the_route_keeps_its_standoff() {
        set_up();
        assert_row(
            "SELECT ST_Intersects((solution).stations, 'POINT(200 500)'), ST_XMin((solution).hull) BETWEEN -102 AND -100,
               (solution).longest_leg <= 2000
             FROM minstation_patrol(square(), 2000, standoff => 100, required => 'POINT(200 500)', snap => 300)",
            "(t,t,t)",
        );
    }

    #[pg_test]
    fn bad_options_are_refused_by_name() {
        set_up();
        for (options, pattern) in [
            ("sight => 0", "^sight"),
            ("standoff => -1", "^standoff"),
            ("margin => 'NaN'", "^margin"),
            ("min_stretch => 'Infinity'", "^min_stretch"),
            ("water => 'up'", "water"),
            ("sight => 100, standoff => 100", "^sight.*standoff"),
            ("standoff => 450", "^range.*standoff"),
            ("land => ST_SetSRID(square(), 32634)", "SRID"),
        ] {
            assert_error(&format!("SELECT minstation_patrol(square(), 900, {options})"), "22023", pattern);
        }
        for (options, pattern) in [
            ("revisit => '1 h'", "^revisit needs airspeed"),
            ("airspeed => 10, revisit => '1 mon'", "^revisit.*months"),
            ("turnaround => '-1 s'", "^turnaround must not be negative"),
            ("airspeed => 10, turnaround => '30 min', revisit => '1 h'", "turnaround of 1800 s"),
            ("winds => ARRAY[5, 0]", "airspeed"),
            ("costs => '{1}'", "subscripts"),
        ] {
            assert_error(&format!("SELECT minstation_docks({TENDER}, water => 'left', {options})"), "22023", pattern);
        }
    }

    #[pg_test]
    fn docks_stand_on_their_plots_and_their_sorties_come_home() {
        // A sortie gets 1500 far in calm air, 1333 in this wind, and 1025 in the 205 s that the revisit leaves.
        for (options, docks) in [
            ("NULL", 3),
            ("airspeed => 15, winds => ARRAY[5, 90]", 4),
            ("airspeed => 10, turnaround => '100 s', revisit => '610 s'", 5),
        ] {
            assert_row(
                &format!(
                    "SELECT cost, cardinality(chosen), watched,
                       bool_and(ST_X(station) = 500 * (chosen[part] - 1) AND ST_IsClosed(path) AND length <= 3000)
                     FROM minstation_docks({TENDER}, {options}, water => 'left'), unnest((solution).legs)
                     GROUP BY 1, 2, 3"
                ),
                &format!("({docks},{docks},1,t)"),
            );
        }
    }

    #[pg_test]
    fn every_option_is_an_input_of_a_table_of_patrols() {
        set_up();
        run("CREATE TABLE coasts (id int PRIMARY KEY, coast minstation_coast, land geometry);
             INSERT INTO coasts VALUES (1, minstation_coast(square()), NULL), (2, minstation_coast('POINT(1 2)'), NULL)");
        let mut options = String::new();
        let refresh = |options: &str| {
            format!(
                "SELECT * FROM minstation_refresh_patrols('coasts', 'patrols', 900, land_column => 'land'{options})"
            )
        };
        let assert_is_recomputed = |options: &str| {
            assert_row(&refresh(options), "(1,0,0,1)");
            assert_row(&refresh(options), "(0,1,0,1)");
            assert_row(
                &format!(
                    "SELECT (t.solution, t.blind_spots, t.watched)::text = p::text, t.hull = ST_Multi((p.solution).hull),
                       t.station_count = (p.solution).station_count
                     FROM patrols t JOIN coasts USING (id), minstation_patrol(coast, 900, land => land{options}) p WHERE id = 1"
                ),
                "(t,t,t)",
            );
        };
        for option in ["sight => 300.1", "standoff => 10", "margin => 5", "min_stretch => 7", "water => 'left'"] {
            options += &format!(", {option}");
            assert_is_recomputed(&options);
        }
        run(&format!("UPDATE coasts SET land = {ZONE}"));
        assert_is_recomputed(&options);
        assert_row("SELECT error ~ 'POINT.1 2', solution::text, watched FROM patrols WHERE id = 2", "(t,,)");
        assert_error(&refresh(", margin => -1"), "22023", "^margin");
    }

    #[pg_test]
    fn each_refresh_refuses_the_others_table() {
        set_up();
        run("CREATE TABLE squares AS SELECT 1 AS id, 1 AS watched, square();
             SELECT minstation_refresh('squares', 'plans', 900, 'watched');
             SELECT minstation_refresh_patrols('squares', 'patrols', 900, key_column => 'id')");
        for (call, pattern) in [
            ("minstation_refresh('squares', 'patrols', 900, 'id')", "It holds patrols"),
            ("minstation_refresh_patrols('squares', 'plans', 900, key_column => 'id')", "It holds plans"),
            ("minstation_refresh_patrols('squares', 'new', 900, key_column => 'watched')", "like a column"),
        ] {
            assert_error(&format!("SELECT {call}"), "22023", pattern);
        }
    }
}
