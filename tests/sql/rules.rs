//! Required, allowed and forbidden sites, and existing networks.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_plan, assert_row, run, set_up};
    use pgrx::prelude::*;

    #[pg_test]
    fn a_required_point_on_the_hull_is_optsol() {
        set_up();
        let west = "(SELECT v.geom FROM ST_DumpPoints(g.geom) v ORDER BY ST_X(v.geom) LIMIT 1)";
        assert_plan("salamis_utm()", &format!("minstation_plan(geom, 2000, required => {west})"), 34);
    }

    #[pg_test]
    fn required_points_are_snapped_and_override_the_other_rules() {
        set_up();
        assert_row(
        "SELECT station_count, ST_DWithin(stations, 'POINT(400 0)', 1e-9), ST_Intersects(stations, 'POINT(0 123.456)')
         FROM minstation_plan(square(), 1000, required => 'MULTIPOINT(400 30, 0 123.456)', forbidden => ST_MakeEnvelope(350, -9, 450, 9))",
        "(5,t,t)",
    );
        assert_error(
            "SELECT minstation_opt(square(), 900, required => 'POINT(444 333)')",
            "22023",
            "444 333.* is 333 ",
        );
        assert_error("SELECT minstation_opt(square(), 900, required => square())", "22023", "takes points");
    }

    #[pg_test]
    fn each_point_goes_to_the_nearest_island() {
        set_up();
        assert_row(
        "SELECT part FROM minstation_legs(ST_Collect(square(), ST_Translate(square(), 1100, 0)), 5000, required => 'POINT(1060 500)')
         WHERE ST_DWithin(station, 'POINT(1100 500)', 1e-9)",
        "(2)",
    );
    }

    #[pg_test]
    fn candidate_points_and_lines_limit_the_sites() {
        set_up();
        let candidates = "ST_LineInterpolatePoints(ST_ExteriorRing(geom), 1 / 256.)";
        assert_plan("salamis_utm()", &format!("minstation_plan(geom, 2000, allowed => {candidates})"), 35);
        // Within 50 of the lines lie 100 m of each side, so that the gaps are 900 m.
        let roads = "allowed => 'MULTILINESTRING((500 -99, 500 1099), (-99 500, 1099 500))', snap => 50";
        assert_plan("square()", &format!("minstation_plan(geom, 900, {roads})"), 8);
        assert_error(
            &format!("SELECT minstation_opt(square(), 899, {roads})"),
            "22000",
            r"from POINT\(450 0\) to POINT\(0 450\)",
        );
        assert_error("SELECT minstation_opt(square(), 900, allowed => 'POINT EMPTY')", "22000", "allowed");
    }

    #[pg_test]
    fn st_intersects_agrees_about_every_station() {
        set_up();
        run("CREATE TABLE cases AS
         SELECT geom, ST_Union(ST_Buffer(vertex(geom, n), size, 2)) AS reserves, ST_Expand(geom, size) AS everywhere
         FROM (VALUES (salamis(), 0.004), (salamis_utm(), 400)) v (geom, size), generate_series(7, 570, 23) n
         GROUP BY geom, size");
        assert_row(
            "SELECT bool_or(ST_Intersects(outside.stations, reserves)), max(fault(geom, outside)),
           bool_and(ST_Covers(ST_Difference(everywhere, reserves), inside.stations)),
           bool_and(inside.station_count = outside.station_count AND inside.optimal AND outside.optimal)
         FROM cases, generate_series(3000, 6000, 100) reach,
           minstation_plan(geom, reach, forbidden => reserves) outside,
           minstation_plan(geom, reach, allowed => ST_Difference(everywhere, reserves)) inside",
            "(f,,t,t)",
        );
    }

    #[pg_test]
    fn an_areas_edges_are_straight_in_geometry_and_arcs_in_geography() {
        set_up();
        // The arc along the reserve's north edge bulges over the whole islet.
        let islet = "ST_MakeEnvelope(10.45, 60.001, 10.452, 60.002, 4326)";
        let reserve = "ST_MakeEnvelope(9, 59, 12, 60, 4326)";
        assert_plan(islet, &format!("minstation_plan(geom, 240, forbidden => {reserve})"), 2);
        assert_error(
            &format!("SELECT minstation_opt({islet}::geography, 240, forbidden => {reserve})"),
            "22000",
            "anywhere",
        );
    }

    #[pg_test]
    fn an_area_reaches_across_the_antimeridian() {
        set_up();
        assert_row(
        "SELECT bool_and(ST_X(station) > 180 - 1e-9)
         FROM minstation_legs(ST_MakeEnvelope(179.99, 0, 180.01, 0.01, 4326), 3400, allowed => ST_MakeEnvelope(-180, -1, -170, 1, 4326))",
        "(t)",
    );
    }

    #[pg_test]
    fn forbidden_needs_an_area() {
        set_up();
        assert_error("SELECT minstation_opt(square(), 900, forbidden => 'LINESTRING(0 0, 9 0)')", "22023", "ST_Buffer");
        assert_plan("square()", "minstation_plan(geom, 900, forbidden => 'POLYGON EMPTY')", 5);
    }

    #[pg_test]
    fn a_route_is_flown_in_shore_order() {
        set_up();
        assert_row(
            "SELECT ST_AsText(stations), range, lower_bound, optimal, fault(square(), p)
         FROM minstation_route(square(), 'MULTIPOINT(1000 0, 0 0, 0 1000, 0 500)') p",
            r#"("MULTIPOINT((0 0),(0 500),(0 1000),(1000 0))",2000,2,f,)"#,
        );
        assert_error("SELECT minstation_route(square(), 'MULTIPOINT EMPTY')", "22000", "no station");
        assert_error("SELECT minstation_route(square(), 'POINT(500 40)', snap => 30)", "22023", "500 40");
    }
}
