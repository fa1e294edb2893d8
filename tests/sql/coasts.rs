//! Coasts: obstacles, airspace, via points and gaps, in every function that takes one.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_plan, assert_row, run, set_up};
    use pgrx::prelude::*;

    /// Every question about `c`, with the points `a` and `b` on its shore, each as the route that it gives.
    const ROUTES: [&str; 8] = [
        "minstation_hull(c, 1500)",
        "(minstation_plan(c, 1500, required => a, forbidden => zone)).hull",
        "(SELECT ST_LineMerge(ST_Collect(path), true) FROM minstation_legs(c, 1500))",
        "(minstation_mindistance(c, 3)).hull",
        "(minstation_approx(c, 1500, 100)).hull",
        "(minstation_section(c, 1500, a, b)).hull",
        "(minstation_route(c, ST_Collect(a, b))).hull",
        "(minstation_path(c, a, b)).path",
    ];

    /// A square with a bay in its north side, between `a` and `b`. `placed` puts its metres somewhere.
    fn set_up_bay() {
        set_up();
        run("CREATE FUNCTION bay() RETURNS geometry RETURN ST_Difference(square(), ST_MakeEnvelope(400, 600, 600, 1000));
             CREATE TABLE places (proj) AS VALUES (NULL), ('+lon_0=23 +lat_0=38'), ('+lon_0=180 +lat_0=-17'), ('+lon_0=0 +lat_0=90');
             CREATE FUNCTION placed(geom geometry, proj text) RETURNS geometry RETURN CASE WHEN proj IS NULL THEN geom
               ELSE ST_Transform(ST_Translate(geom, -500, -300), '+proj=gnom +R=6371000 ' || proj, 4326) END;
             CREATE FUNCTION unplaced(geom geometry, proj text) RETURNS geometry RETURN CASE WHEN proj IS NULL THEN geom
               ELSE ST_Translate(ST_Transform(geom, '+proj=gnom +R=6371000 ' || proj), 500, 300) END");
    }

    /// Asserts that `holds` is true of each `route`, in the plane, on the spheroid, at 180 and round a pole.
    fn assert_every_route(coast: &str, holds: &str) {
        let cheapest = "(minstation_cheapest(c, 9000, ARRAY[a, b])).solution.hull";
        for route in ROUTES.into_iter().chain([cheapest]) {
            assert_row(
                &format!(
                    "SELECT count(*) FILTER (WHERE {holds})
                     FROM places, minstation_coast({coast}) c, placed('POINT(0 1000)', proj) a, placed('POINT(1000 1000)', proj) b,
                       placed(ST_MakeEnvelope(900, -9, 1009, 500), proj) zone, unplaced({route}, proj) route"
                ),
                "(4)",
            );
        }
    }

    #[pg_test]
    fn every_function_flies_round_an_obstacle() {
        set_up_bay();
        let pier = "'POLYGON((150 900,200 1300,250 900,150 900))'::geometry";
        assert_every_route(
            &format!("placed(bay(), proj), obstacles => placed({pier}, proj)"),
            &format!(
                "ST_DWithin(route, 'POINT(200 1300)', 0.001) AND NOT ST_Intersects(route, ST_Buffer({pier}, -0.001))"
            ),
        );
    }

    #[pg_test]
    fn every_function_stays_in_the_airspace() {
        set_up_bay();
        let closed = "ST_MakeEnvelope(450, 800, 550, 5000)";
        assert_every_route(
            &format!(
                "placed(bay(), proj), airspace => placed(ST_Difference(ST_Expand(square(), 300), {closed}), proj)"
            ),
            &format!(
                "ST_DWithin(route, 'POINT(500 800)', 0.001) AND NOT ST_Intersects(route, ST_Expand({closed}, -0.001))"
            ),
        );
    }

    #[pg_test]
    fn every_function_touches_a_via_point() {
        set_up_bay();
        assert_every_route(
            "placed(bay(), proj), via => placed('POINT(500 630)', proj)",
            "ST_DWithin(route, 'POINT(500 600)', 0.5)",
        );
    }

    #[pg_test]
    fn every_function_crosses_a_gap() {
        set_up_bay();
        assert_every_route(
            "placed(ST_Difference(square(), ST_MakeEnvelope(400, 0, 600, 1000)), proj), gap => 210",
            "ST_NumGeometries(route) = 1 AND ST_DWithin(route, 'POINT(500 1000)', 0.001)",
        );
    }

    #[pg_test]
    fn a_coast_with_nothing_else_gives_the_islands_own_answers() {
        set_up_bay();
        let others = [
            "minstation_opt(c, 1500)",
            "minstation_lookouts(c, 100)",
            "ARRAY(SELECT range FROM minstation_tradeoff(c, 3))",
            "minstation_cheapest(c, 9000, ARRAY[a, b])",
            "minstation_svg(c, minstation_plan(c, 1500))",
        ];
        for call in ROUTES.into_iter().chain(others) {
            assert_row(
                &format!(
                    "SELECT count(*) FROM places, placed(bay(), proj) g, placed('POINT(0 1000)', proj) a,
                       placed('POINT(1000 1000)', proj) b, placed(ST_MakeEnvelope(900, -9, 1009, 500), proj) zone
                     WHERE (SELECT ({call})::text FROM minstation_coast(g) c) = (SELECT ({call})::text FROM (SELECT g) own (c))"
                ),
                "(4)",
            );
        }
    }

    #[pg_test]
    fn the_least_range_grows_by_the_detour() {
        set_up_bay();
        for (layer, length) in [
            // Two sides of 500 and one of 200 replace one of 1000.
            ("obstacles => ST_MakeEnvelope(400, -300, 600, 100)", 4200),
            // From each lip of the bay to the middle of its back, 412.3 each, in place of 200.
            ("via => 'POINT(500 600)'", 4625),
            ("obstacles => bay()", 4000),
        ] {
            let coast = format!("minstation_coast(bay(), {layer})");
            assert_row(&format!("SELECT round(range) FROM minstation_tradeoff({coast}, 1)"), &format!("({length})"));
            let counts = [1, -1].map(|more| format!("ST_NumGeometries(minstation_opt({coast}, {}))", length + more));
            assert_row(&format!("SELECT {}", counts.join(", ")), "(1,2)");
        }
    }

    #[pg_test]
    fn salamis_keeps_off_its_neighbours_and_sees_its_shore() {
        set_up();
        run(include_str!("../../data/neighbours.sql"));
        run("CREATE TABLE near AS SELECT ST_Transform(ST_Collect(geom), 32634) AS land FROM neighbours");
        let crosses = "SELECT ST_Intersects(minstation_hull({}, 2000), ST_Buffer(land, -0.01)) FROM near";
        assert_row(&crosses.replace("{}", "salamis_utm()"), "(t)");
        assert_row(&crosses.replace("{}", "minstation_coast(salamis_utm(), land)"), "(f)");
        assert_row(
            "SELECT bool_and(optimal), string_agg(fault(geom, p), ''), bool_or(ST_Intersects(hull, ST_Buffer(land, -0.01))),
               max((SELECT max(ST_Distance(v.geom, hull)) FROM ST_DumpPoints(ST_Segmentize(g.geom, 50)) v)) <= 500
             FROM near, salamis_utm() g (geom), minstation_lookouts(minstation_coast(geom, land), 500) lookouts,
               unnest('{2000, 5000, 200000}'::int[]) reach, minstation_plan(minstation_coast(geom, land, via => lookouts), reach) p",
            "(t,,f,t)",
        );
    }

    #[pg_test]
    fn lookouts_keep_the_type_the_coasts_own_points_and_a_lines_side() {
        set_up_bay();
        assert_row(
            "SELECT pg_typeof(lookouts), ST_SRID(lookouts), lookouts::geometry = minstation_lookouts(salamis(), 500)
             FROM minstation_lookouts(salamis()::geography, 500) lookouts",
            "(geography,4326,t)",
        );
        assert_row(
            "SELECT ST_Intersects(minstation_lookouts(minstation_coast(bay(), via => 'POINT(0 123)'), 100), 'POINT(0 123)')",
            "(t)",
        );
        assert_row(
            "SELECT count(*) FILTER (WHERE ST_DWithin(hull, 'POINT(1000 -3000)', 100))
             FROM CAST('LINESTRING(0 0,1000 -3000,2000 0)' AS geometry) line, unnest('{left, RIGHT}'::text[]) water,
               minstation_section(minstation_coast(line, via => minstation_lookouts(line, 100, water)), 2100, water => water)",
            "(2)",
        );
        assert_row(
            "SELECT minstation_lookouts(NULL::geometry, 5), minstation_lookouts(bay(), NULL),
               ST_AsEWKT(minstation_lookouts('SRID=4326;POLYGON EMPTY', 5))",
            r#"(,,"SRID=4326;MULTIPOINT EMPTY")"#,
        );
    }

    #[pg_test]
    fn a_gap_mends_a_seam_and_loose_ends() {
        set_up();
        let halves = "ST_Collect(ST_MakeEnvelope(0, 0, 5000, 10000), ST_MakeEnvelope(5000.001, 0, 10000, 10000))";
        assert_plan(halves, "minstation_plan(geom, 1001)", 60);
        assert_plan(halves, "minstation_plan(minstation_coast(geom, gap => 0.01), 1001)", 40);
        let line = "'LINESTRING(0 1,0 1000,1000 1000,1000 0,0 0)'::geometry";
        assert_error(&format!("SELECT minstation_opt({line}, 900)"), "22023", r"POINT\(0 1\).*gap");
        assert_plan(line, "minstation_plan(minstation_coast(geom, gap => 2), 900)", 5);
        let three = "ST_Collect(ARRAY[ST_Translate(square(), 9000, 0), square(), ST_Translate(square(), 10100, 0)])";
        assert_row(
            &format!(
                "SELECT string_agg(part || ':' || round(length), '/') FROM minstation_legs(minstation_coast({three}, gap => 100), 9000)"
            ),
            "(1:6200/2:4000)",
        );
    }

    #[pg_test]
    fn bad_layers_are_named_with_a_hint() {
        set_up();
        for (layer, pattern) in [
            ("obstacles => 'POINT(12 34)'", r"obstacles .* POINT\(12 34\).*ST_Buffer"),
            ("airspace => 'LINESTRING(12 34,0 0)'", r"airspace takes areas.* POINT\(12 34\)"),
            ("via => 'LINESTRING(0 0,0 9)'", "via takes points"),
            ("via => 'POINT(-250 34)'", r"POINT\(-250 34\) in via is 250 from the shore.*snap"),
            ("gap => -1", "gap .* -1"),
            ("gap => 'NaN'", "gap .* NaN"),
            ("obstacles => salamis()", "mixed SRIDs: obstacles has SRID 4326"),
            ("airspace => salamis()", "mixed SRIDs: airspace has SRID 4326"),
            ("via => ST_Point(0, 0, 4326)", "mixed SRIDs: via has SRID 4326"),
            ("obstacles => ST_MakeLine('POINT(0 0)', ST_MakePoint('NaN', 1))", "NaN.*not finite"),
        ] {
            for call in ["opt({}, 900)", "mindistance({}, 3)", "lookouts({}, 50)"] {
                let call = call.replace("{}", &format!("minstation_coast(square(), {layer})"));
                assert_error(&format!("SELECT minstation_{call}"), "22023", pattern);
            }
        }
        assert_error("SELECT minstation_lookouts(square(), 0)", "22023", "sight .* 0");
        assert_error("SELECT minstation_lookouts('LINESTRING(0 0,9 9)', 5)", "22023", "water");
        run("SET LOCAL minstation.max_stations = 20");
        assert_error("SELECT minstation_lookouts(salamis(), 1)", "54000", "Raise sight");
    }

    #[pg_test]
    fn no_plan_gives_the_place_and_the_layer_that_is_why() {
        set_up();
        let pier = "obstacles => ST_MakeEnvelope(400, 900, 600, 3000)";
        let quay = "obstacles => ST_MakeEnvelope(400, 900, 600, 1100)";
        for (layer, rules, pattern) in [
            (pier, "", r"from POINT\(400 1000\) to POINT\(600 1000\).* an obstacle.*raise the range"),
            ("airspace => ST_MakeEnvelope(-99, -99, 1099, 900)", "", r"POINT\(0 900\).* airspace.*Widen airspace"),
            ("airspace => 'POLYGON EMPTY'", "", "outside the airspace"),
            ("obstacles => ST_Expand(square(), 9)", "", "inside an obstacle"),
            (quay, ", required => 'POINT(500 1000)'", r"station at POINT\(500 1000\).* an obstacle"),
            (&format!("{quay}, via => 'POINT(500 1000)'"), "", r"via .* POINT\(500 1000\).* an obstacle"),
        ] {
            let call = format!("SELECT minstation_opt(minstation_coast(square(), {layer}), 900{rules})");
            assert_error(&call, "22000", pattern);
        }
        let pair = "ST_Collect(ST_Translate(square(), 9000, 0), square())";
        assert_error(
            &format!("SELECT minstation_opt(minstation_coast({pair}, {pier}), 900)"),
            "22000",
            r"part 2, the island at POINT\(0 0\).*ST_Dump",
        );
        assert_error(
            "SELECT minstation_opt(square(), 900, allowed => 'MULTIPOINT(0 0, -150 500, 500 1150)')",
            "22000",
            r"2 points of allowed were skipped .* snap \(100\).*Raise snap",
        );
    }
}
