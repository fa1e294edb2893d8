//! The least range, AppSol, sections and paths.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_plan, assert_row, set_up};
    use pgrx::prelude::*;

    #[pg_test]
    fn the_least_range_is_proved() {
        set_up();
        assert_row(
            "SELECT bool_and(p.optimal AND p.station_count <= budget), max(fault(geom, p)),
           bool_and(ST_NumGeometries(minstation_opt(geom, p.range - p.epsilon)) > budget)
         FROM islands, unnest('{1, 2, 3, 7, 20, 85}'::int[]) budget, minstation_mindistance(geom, budget) p",
            "(t,,t)",
        );
        let hull = "ST_Perimeter(ST_ConvexHull(salamis_utm()))";
        assert_row(&format!("SELECT abs(range - {hull}) < 1e-6 FROM minstation_mindistance(salamis_utm(), 1)"), "(t)");
        assert_row(
            "SELECT round(range::numeric, 1), epsilon FROM minstation_mindistance(salamis_utm(), 20, 0.001)",
            "(2652.7,0.001)",
        );
    }

    #[pg_test]
    fn islands_share_the_budget() {
        set_up();
        let two = "ST_Collect(square(), ST_MakeEnvelope(5000, 0, 5500, 500))";
        let rows =
            format!("SELECT string_agg(stations || ':' || round(range), '/') FROM minstation_tradeoff({two}, 6, 0.1)");
        assert_row(&rows, "(2:4000/3:2000/4:2000/5:1333/6:1000)");
        assert_error(&format!("SELECT minstation_mindistance({two}, 1)"), "22000", "need 2");
        assert_error("SELECT minstation_mindistance(square(), 0)", "22023", "stations");
        assert_error("SELECT minstation_tradeoff(square(), 2000000000)", "54000", "max_stations");
    }

    #[pg_test]
    fn appsol_reports_its_certificate() {
        set_up();
        let columns = "station_count, lower_bound, optimal, fault(geom, p)";
        assert_row(
            &format!("SELECT {columns} FROM salamis_utm() geom, minstation_approx(geom, 2000, 150) p"),
            "(34,31,f,)",
        );
        assert_plan("salamis()", "minstation_approx(geom, 2000)", 33);
        assert_error("SELECT minstation_approx(square(), 500, 1e-9)", "54000", "max_vertices");
        assert_error("SELECT minstation_approx(square(), 400, 600)", "22000", "epsilon");
        assert_error("SELECT minstation_approx(square(), 400, start => 'POINT EMPTY')", "22023", "start");
    }

    #[pg_test]
    fn a_section_of_an_island_runs_clockwise() {
        set_up();
        assert_plan("square()", "minstation_section(geom, 600, 'POINT(0 500)', 'POINT(500 1000)')", 3);
        assert_plan("square()", "minstation_section(geom, 600, 'POINT(500 1000)', 'POINT(0 500)')", 6);
        assert_row(
            "SELECT ST_AsText(hull), (legs[2]).path, (legs[2]).length FROM minstation_section(square(), 5000, 'POINT(0 500)', 'POINT(500 1000)')",
            r#"("LINESTRING(0 500,0 1000,500 1000)",,)"#,
        );
        assert_error("SELECT minstation_section(square(), 600, 'POINT(0 500)')", "22023", "both");
        assert_error("SELECT minstation_section(square(), 600, 'POINT(0 5)', 'POINT(-9 5)')", "22023", "same");
        assert_error("SELECT minstation_section(square(), 600, water => 'left')", "22023", "open line");
    }

    #[pg_test]
    fn an_open_line_has_water_on_one_side() {
        set_up();
        let bay = "'LINESTRING(0 0,1000 -3000,2000 0)'::geometry";
        assert_plan(bay, "minstation_section(geom, 2100, water => 'left')", 2);
        assert_plan(bay, "minstation_section(geom, 2100, water => 'RIGHT')", 5);
        assert_plan(bay, "minstation_section(geom, 2100, finish => 'POINT(1000 -3000)', water => 'right')", 3);
        assert_plan(bay, "minstation_section(geom, 2100, water => 'left', required => 'POINT(1000 -3000)')", 5);
        assert_error(&format!("SELECT minstation_section({bay}, 2100)"), "22023", "water");
        assert_error(&format!("SELECT minstation_section({bay}, 2100, water => 'port')"), "22023", "port");
        assert_error(
            "SELECT minstation_section('MULTILINESTRING((0 0,1 0),(2 0,3 0))', 9, water => 'left')",
            "22023",
            "join",
        );
    }

    #[pg_test]
    fn a_line_in_degrees_takes_the_count_of_its_stretch() {
        set_up();
        // Between two corners of the hull, the rest of the island is never in the way.
        assert_row(
            "WITH ring AS (SELECT ST_ExteriorRing(ST_ForcePolygonCW(salamis())) AS ring),
           corners AS (SELECT min(v.path[1]) AS first, max(v.path[1]) AS last FROM ring, ST_DumpPoints(ring) v
                       WHERE ST_Intersects(v.geom, ST_Points(ST_ConvexHull(ring))) AND v.path[1] BETWEEN 50 AND 400),
           line AS (SELECT ST_MakeLine(v.geom ORDER BY v.path) AS line FROM ring, corners, ST_DumpPoints(ring) v
                    WHERE v.path[1] BETWEEN first AND last)
         SELECT open.station_count > 5, open.station_count = part.station_count, fault(salamis(), open)
         FROM line, minstation_section(line, 1500, water => 'left') open,
           minstation_section(salamis(), 1500, ST_StartPoint(line), ST_EndPoint(line)) part",
            "(t,t,)",
        );
    }

    #[pg_test]
    fn a_path_goes_clockwise() {
        set_up();
        assert_row(
            "SELECT ST_AsText(path), length FROM minstation_path(square(), 'POINT(0 500)', 'POINT(0 600)')",
            r#"("LINESTRING(0 500,0 600)",100)"#,
        );
        assert_row("SELECT length FROM minstation_path(square(), 'POINT(0 600)', 'POINT(0 500)')", "(3900)");
        assert_row("SELECT length FROM minstation_path(square(), 'POINT(0 600)', 'POINT(0 600)')", "(0)");
        let two = "ST_Collect(square(), ST_Translate(square(), 5000, 0))";
        assert_error(
            &format!("SELECT minstation_path({two}, 'POINT(0 0)', 'POINT(5000 0)')"),
            "22023",
            "different islands",
        );
    }
}
