//! The cheapest network of listed sites, and the air distance.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use pgrx::prelude::*;

    /// The square's corners in shore order, with a NULL, an empty point and a far one among them.
    const SITES: &str = "ARRAY['POINT(0 0)', NULL, 'POINT(0 1000)', 'POINT(9000 9000)', 'POINT EMPTY',
        'MULTIPOINT(1000 1000)', 'POINT(1000 0)']::geometry[]";
    const COSTS: &str = "ARRAY[5, 0, 1, 0, 0, 5, 2]";

    #[pg_test]
    fn plots_on_salamis_pass_in_every_wind() {
        set_up();
        run("CREATE TABLE plots AS
             SELECT n AS id, 'Salamis' AS island, ST_Force3D(vertex(salamis(), 2 * n), n * 53 % 7 * 10) AS geom,
               n * 37 % 11 * 0.1 AS price
             FROM generate_series(1, 280) n;
             CREATE TABLE networks AS SELECT name, geom, sites, c.*
             FROM islands i,
               LATERAL (SELECT array_agg(geom ORDER BY id) AS sites, array_agg(price ORDER BY id) AS costs
                        FROM plots WHERE island = i.name) p,
               minstation_cheapest(i.geom, 5000, p.sites, p.costs, 8, 15, ARRAY[[8, 315], [6, 180]]) c");
        assert_row("SELECT count(*), count(cost), count(chosen) FROM networks", "(5,1,1)");
        assert_row(
            "SELECT cost = sum(a.price), (solution).optimal, fault(n.geom, solution),
               bool_and(ST_Equals(l.station, a.geom)),
               max(greatest(l.length, minstation_air_distance(l.path, 15, 8, 315), minstation_air_distance(l.path, 15, 6, 180))
                 + 8 * greatest(0, ST_Z(b.geom) - ST_Z(a.geom))) BETWEEN 4900 AND 5000,
               jsonb_array_length(minstation_geojson(solution)->'features') = 2 * count(*)
             FROM networks n, unnest((solution).legs) l, plots a, plots b
             WHERE a.id = chosen[l.seq] AND b.id = chosen[l.seq % cardinality(chosen) + 1]
             GROUP BY cost, solution, n.geom",
            "(t,t,,t,t,t)",
        );
        assert_row(
            "SELECT c.cost = (c.solution).lower_bound,
               c.cost = ST_NumGeometries(minstation_opt(geom, 2500, allowed => ST_Collect(sites)))
             FROM networks, minstation_cheapest(geom, 2500, sites) c WHERE name = 'Salamis'",
            "(t,t)",
        );
    }

    #[pg_test]
    fn chosen_gives_subscripts_whatever_is_skipped() {
        set_up();
        let chosen =
            |arguments: &str| format!("SELECT cost, chosen FROM minstation_cheapest(square(), 2001, {arguments})");
        assert_row(&chosen(&format!("{SITES}, {COSTS}")), r#"(3,"{3,7}")"#);
        assert_row(&chosen(&format!("{SITES}, {COSTS}, snap => 20000")), r#"(3,"{3,7}")"#);
        assert_row(&chosen(&format!("{SITES}, '{{2, 0, 1.5, 0, 0, 5, 1}}', snap => 20000")), r#"(2,"{1,4}")"#);
        let from_minus_one = "'[-1:1]={POINT(0 0):POINT(0 1000):POINT(1000 1000)}'";
        assert_row(&chosen(&format!("{from_minus_one}::geometry[], '[-1:1]={{0.1,0,0.2}}'")), r#"(0.3,"{-1,1}")"#);
        let shifted = chosen(&format!("{from_minus_one}::geometry[], ARRAY[1, 1, 1]"));
        assert_error(&shifted, "22023", r"costs has the subscripts \[1:3\], but sites has the subscripts \[-1:1\]");
    }

    #[pg_test]
    fn every_form_of_island_and_sites_is_taken() {
        set_up();
        let island = "'SRID=4326;POLYGON((0 0,0 0.01,0.01 0.01,0.01 0,0 0))'";
        let sites = "ARRAY['SRID=4326;POINT(0 0 5)', 'SRID=4326;POINT(0.01 0.01 9)', 'SRID=4326;POINT(0 0.01 0)']";
        let coast = format!("minstation_coast({island})");
        let forms = [
            (island, "", ""),
            (island, "", "::geometry[]"),
            (island, "", "::geography[]"),
            (island, "::geometry", "::geometry[]"),
            (island, "::geometry", "::geography[]"),
            (island, "::geography", "::geometry[]"),
            (island, "::geography", "::geography[]"),
            (&coast, "", ""),
            (&coast, "", "::geometry[]"),
        ];
        for (island, cast, sites_cast) in forms {
            let call = format!("minstation_cheapest({island}{cast}, 2300, {sites}{sites_cast}, climb => 1)");
            assert_row(&format!("SELECT chosen, ST_SRID((solution).stations) FROM {call}"), r#"("{1,2}",4326)"#);
        }
    }

    #[pg_test]
    fn null_and_empty_arguments() {
        set_up();
        assert_row(
            &format!(
                "SELECT minstation_cheapest(NULL::geometry, 1, {SITES})::text, minstation_cheapest(square(), NULL, {SITES})::text,
                   minstation_cheapest(square(), 1, NULL)::text, minstation_air_distance(NULL, 1, 0, 0),
                   minstation_air_distance('LINESTRING(0 0,1 1)', 1, NULL, 0), minstation_air_distance('LINESTRING EMPTY', 1, 0, 0)"
            ),
            "(,,,,,0)",
        );
        assert_row(
            "SELECT cost, chosen, (solution).station_count, ST_AsEWKT((solution).stations)
             FROM minstation_cheapest('SRID=4326;POLYGON EMPTY'::geometry, 1, '{}', '{}')",
            r#"(0,{},0,"SRID=4326;MULTIPOINT EMPTY")"#,
        );
        assert_row(&format!("SELECT cost FROM minstation_cheapest(square(), 2001, {SITES}, winds => '{{}}')"), "(2)");
        assert_error("SELECT minstation_cheapest(square(), 5000, '{}')", "22000", "none of the sites");
    }

    #[pg_test]
    fn bad_input_is_named_with_its_subscript() {
        set_up();
        let of_sites = [
            ("ARRAY['POINT(0 0)', 'LINESTRING(0 0,1 1)']", r"sites\[2\] must be one point"),
            ("ARRAY['MULTIPOINT(0 0,1 1)']", r"sites\[1\] must be one point"),
            ("ARRAY[['POINT(0 0)'], ['POINT(0 1)']]", r"one dimension.*\[1:2\]\[1:1\]"),
            ("ARRAY['POINT(0 0 0)', 'SRID=4326;POINT(0 0)']", r"sites\[2\] has SRID 4326"),
            ("ARRAY[NULL, ST_Point('Infinity', 0)]", r"sites\[2\].*not finite"),
            ("ARRAY['POINT(0 0 1)', 'POINT M(0 9 1)']", r"sites\[2\], POINT\(0 9\), has no Z"),
            ("ARRAY[ST_MakePoint(0, 0, 'NaN')]", r"sites\[1\].*NaN"),
        ];
        let of_others = [
            ("ARRAY[1, 2]", r"costs has the subscripts \[1:2\]"),
            ("'{}'", "costs has no elements"),
            ("'{1, 1, NULL, 1, 1, 1, 1}'", r"costs\[3\].*NULL"),
            ("'{1, 1, 1, 1, 1, -4, 1}'", r"costs\[6\].*-4"),
            ("'{Infinity, 1, 1, 1, 1, 1, 1}'", r"costs\[1\].*inf"),
            ("climb => -1", "climb.*-1"),
            ("airspeed => 0", "airspeed.*0"),
            ("snap => 0", "snap"),
            ("winds => ARRAY[5, 90]", "airspeed"),
            ("airspeed => 9, winds => ARRAY[5, 90, 6, 180]", r"pairs.*\[1:4\]"),
            ("airspeed => 9, winds => ARRAY[[5, 90], [9, 0]]", r"winds\[2\]\[1\] is 9"),
            ("airspeed => 9, winds => ARRAY[-1, 90]", r"winds\[1\].*-1"),
            ("airspeed => 9, winds => ARRAY[[NULL, 1]]", r"winds\[1\]\[1\].*NULL"),
        ];
        let of_sites = of_sites.map(|(sites, pattern)| (format!("{sites}::geometry[], climb => 0"), pattern));
        let of_others = of_others.map(|(arguments, pattern)| (format!("{SITES}, {arguments}"), pattern));
        for (arguments, pattern) in of_sites.into_iter().chain(of_others) {
            assert_error(&format!("SELECT minstation_cheapest(square(), 2001, {arguments})"), "22023", pattern);
        }
        let winds = "airspeed => 9, winds => array_fill(1, '{100001, 2}')";
        assert_error(&format!("SELECT minstation_cheapest(square(), 2001, {SITES}, {winds})"), "54000", "winds");
    }

    #[pg_test]
    fn no_plan_gives_the_stretch_and_the_cause() {
        set_up();
        assert_error(
            &format!("SELECT minstation_cheapest(square(), 2001, {SITES}, airspeed => 10, winds => ARRAY[6, 0])"),
            "22000",
            r"from POINT\(0 0\) \(sites\[1\]\) to POINT\(0 1000\) \(sites\[3\]\), because of the wind; 1 point of sites was skipped",
        );
    }

    #[pg_test]
    fn a_site_under_an_obstacle_is_skipped() {
        set_up();
        let coast = "minstation_coast(square(), obstacles => ST_MakeEnvelope(-10, 990, 10, 1010))";
        assert_row(
            &format!("SELECT cost, chosen FROM minstation_cheapest({coast}, 2100, {SITES}, {COSTS})"),
            r#"(10,"{1,6}")"#,
        );
        assert_error(&format!("SELECT minstation_cheapest({coast}, 2001, {SITES})"), "22000", "obstacle");
    }

    #[pg_test]
    fn air_distance_is_in_the_units_of_the_srid() {
        set_up();
        assert_row(
            "SELECT string_agg(round(minstation_air_distance('LINESTRING(0 0,0 1000)', 15, 5, wind)::numeric, 2)::text, '/')
             FROM unnest('{0, 180, 90, -270}'::int[]) wind",
            "(1500.00/750.00/1060.66/1060.66)",
        );
        assert_row(
            "SELECT abs(minstation_air_distance(line, 15, 0, 0) / ST_Length(line::geography) - 1) < 1e-9,
               minstation_air_distance(line, 15, 5, 90) = minstation_air_distance(line::geography, 15, 5, 90),
               round((minstation_air_distance(line, 15, 5, 90) / ST_Length(line::geography))::numeric, 6)
             FROM (SELECT 'SRID=4326;MULTILINESTRING((179.995 60,-179.995 60),(0 0,0.1 0))'::geometry) l (line)",
            "(t,t,1.500000)",
        );
        assert_error("SELECT minstation_air_distance('LINESTRING(0 0,0 1)', 5, 5, 0)", "22023", "wind_speed is 5");
        assert_error("SELECT minstation_air_distance('LINESTRING(0 0,0 1)', 5, 1, 'NaN')", "22023", "wind_from");
        assert_error("SELECT minstation_air_distance(square(), 5, 1, 0)", "22023", "area");
    }
}
