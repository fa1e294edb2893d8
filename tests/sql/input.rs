//! Coastlines as people store them, units, and errors.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_plan, assert_row, run, set_up};
    use pgrx::prelude::*;

    #[pg_test]
    fn the_way_a_ring_is_stored_changes_no_bit() {
        set_up();
        for variant in [
            "ST_Reverse(geom)",
            "ST_Scroll(ST_ExteriorRing(geom), vertex(geom, 200))",
            "ST_Force4D(geom, 5, 7)",
            "ST_ForceCollection(ST_Collect(ARRAY[ST_Multi(geom)]))",
            "ST_Collect(geom, geom)",
            "ST_Collect(geom, ST_Translate(ST_Centroid(geom), 1, 1))",
            "ST_MakePolygon(ST_ExteriorRing(geom), ARRAY[ST_ExteriorRing(ST_Buffer(ST_PointOnSurface(geom), 0.0001))])",
            "(SELECT ST_Collect(s.geom ORDER BY ST_XMin(s.geom)) FROM ST_DumpSegments(geom) s)",
        ] {
            let is_same = format!("minstation_plan({variant}, 2000)::text = minstation_plan(geom, 2000)::text");
            assert_row(&format!("SELECT bool_and({is_same}) FROM unnest(ARRAY[salamis(), salamis_utm()]) geom"), "(t)");
        }
    }

    #[pg_test]
    fn tiles_are_one_island() {
        set_up();
        for tile in ["t", "ST_Intersection(geom, ST_Expand(t, 50))"] {
            let tiles = format!("(SELECT ST_Collect({tile}) FROM ST_Subdivide(geom, 32) t)");
            assert_plan("salamis_utm()", &format!("minstation_plan({tiles}, 2000)"), 33);
        }
    }

    #[pg_test]
    fn faulty_and_curved_rings_get_plans() {
        set_up();
        for (wkt, range, stations) in [
            ("POLYGON((0 0,1000 1000,1000 0,0 1000,0 0))", 1050, 4),
            ("POLYGON((0 0,0 1000,500 1000,500 3000,500 1000,1000 1000,1000 0,0 0))", 7200, 1),
            ("POLYGON((0 0,100 0,0 0,0 0))", 90, 3),
            ("POLYGON((5 5,5 5,5 5,5 5))", 1, 1),
            ("CURVEPOLYGON(CIRCULARSTRING(0 0,2000 0,0 0))", 1000, 7),
            ("TRIANGLE((0 0,0 3,4 0,0 0))", 5, 3),
        ] {
            assert_row(
                &format!("SELECT station_count, optimal FROM minstation_plan('{wkt}', {range})"),
                &format!("({stations},t)"),
            );
        }
    }

    #[pg_test]
    fn the_antimeridian_keeps_the_inputs_longitudes() {
        set_up();
        run("CREATE TABLE moved AS SELECT ST_Translate(salamis(), 156.52, 0) AS past");
        let split = "ST_WrapX(past, 180, -360)";
        for (geom, east) in [("past", "t"), ("ST_ShiftLongitude(past)", "f"), (split, "f")] {
            let columns = "station_count, GeometryType(hull), ST_XMax(hull) > 180";
            assert_row(
                &format!("SELECT {columns} FROM moved, minstation_plan({geom}, 2000)"),
                &format!("(33,LINESTRING,{east})"),
            );
        }
    }

    #[pg_test]
    fn vertices_of_the_input_come_back_bit_for_bit() {
        set_up();
        assert_row(
        "SELECT count(*) > 20, bool_and(ST_AsEWKB(turn.geom) IN (SELECT ST_AsEWKB(geom) FROM ST_DumpPoints(salamis())))
         FROM minstation_legs(salamis(), 2000) l, ST_DumpPoints(l.path) turn
         WHERE turn.path[1] BETWEEN 2 AND ST_NPoints(l.path) - 1",
        "(t,t)",
    );
    }

    #[pg_test]
    fn each_srid_measures_on_its_own_spheroid() {
        set_up();
        run("INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=longlat +a=3396190 +b=3376200')");
        assert_row(
        "SELECT count(*), bool_and(abs(route_length / ST_Length(hull::geography) - 1) < 1e-9 AND longest_leg <= 2000)
         FROM unnest('{4258, 4267, 4230, 4277, 4047, 4979, 900001}'::int[]) srid, minstation_plan(ST_SetSRID(salamis(), srid), 2000)",
        "(7,t)",
    );
        assert_row(
            "SELECT minstation_svg(geom, minstation_plan(geom, 2000)) ~ 'proved' FROM ST_SetSRID(salamis(), 900001) geom",
            "(t)",
        );
        // NTF (Paris) is in grads.
        assert_row("SELECT station_count FROM minstation_plan(ST_Transform(salamis(), 4807), 2000)", "(33)");
    }

    #[pg_test]
    fn every_stock_srid_has_known_units() {
        set_up();
        // A hundredth of a degree is about a kilometre, and a hundredth of a projected unit is not.
        assert_row(
            "SELECT count(*) > 5000, count(*) FILTER (WHERE (route_length > 1) <> (proj4text ~ 'longlat'))
         FROM spatial_ref_sys, minstation_plan(ST_MakeEnvelope(0, 0, 0.01, 0.01, srid), 1e6)
         WHERE proj4text ~ 'proj=' AND proj4text !~ 'geocent' AND srtext !~ '^GEOCCS'",
            "(t,0)",
        );
    }

    #[pg_test]
    fn null_gives_null_and_empty_gives_empty() {
        set_up();
        let point = "'SRID=4326;POINT(0 0)'";
        let solvers = [
            "plan(geom, 5)",
            "mindistance(geom, 5)",
            "approx(geom, 5)",
            "section(geom, 5)",
            &format!("route(geom, {point})"),
        ];
        for spatial in ["geometry", "geography", "text"] {
            let null = format!("FROM (SELECT NULL::{spatial} AS geom) g");
            let empty = format!("FROM (SELECT 'SRID=4326;POLYGON EMPTY'::{spatial} AS geom) g");
            for call in solvers {
                assert_row(&format!("SELECT minstation_{call}::text {null}"), "()");
                let columns =
                    "station_count, ST_AsEWKT(stations), ST_IsEmpty(hull), legs, minstation_geojson(p) -> 'features'";
                assert_row(
                    &format!("SELECT {columns} {empty}, minstation_{call} p"),
                    r#"(0,"SRID=4326;MULTIPOINT EMPTY",t,{},[])"#,
                );
                assert_row(
                    &format!("SELECT minstation_svg(geom, p) ~ '0 stations' {empty}, minstation_{call} p"),
                    "(t)",
                );
            }
            let sets =
                "(SELECT count(*) FROM minstation_legs(geom, 5)), (SELECT count(*) FROM minstation_tradeoff(geom, 5))";
            let path = format!("minstation_path(geom, {point}, {point})::text");
            let lines = "ST_AsText(minstation_opt(geom, 5)), ST_AsText(minstation_hull(geom, 5))";
            assert_row(&format!("SELECT {sets}, {path}, {lines} {null}"), "(0,0,,,)");
            assert_row(
                &format!("SELECT {sets}, {path}, {lines} {empty}"),
                r#"(0,0,,"MULTIPOINT EMPTY","LINESTRING EMPTY")"#,
            );
        }
        for call in [
            "opt(square(), NULL)",
            "hull(square(), NULL)",
            "plan(square(), NULL)",
            "mindistance(square(), NULL)",
            "approx(square(), NULL)",
            "section(square(), NULL)",
            "route(square(), NULL)",
            "path(square(), NULL, NULL)",
            "geojson(NULL)",
            "svg(square(), NULL)",
            "svg(NULL::geometry, minstation_plan(square(), 900))",
        ] {
            assert_row(&format!("SELECT minstation_{call}::text"), "()");
        }
        assert_row("SELECT * FROM minstation_refresh(NULL, NULL, NULL)", "(,,,)");
    }

    #[pg_test]
    fn bad_input_gets_its_sqlstate() {
        set_up();
        for (call, pattern) in [
            ("square(), 0", "range.*is 0"),
            ("square(), 'NaN'", "range.*NaN"),
            ("square(), 'Infinity'", "range.*inf"),
            ("square(), 900, snap => -1", "snap.*-1"),
            ("'POINT(12 34)', 5", r"POINT\(12 34\)"),
            ("ST_SetPoint(ST_ExteriorRing(square()), 2, ST_MakePoint('NaN', 1)), 5", "NaN.*not finite"),
            ("ST_Scale(square(), 1e200, 1), 5", "too large"),
            ("'LINESTRING(0 0,0 9,1234 9)', 5", "1234.*minstation_section"),
            ("ST_SetSRID(square(), 4326), 5", "latitude 1000"),
            ("ST_SetSRID(square(), 987654), 5", "987654"),
            ("ST_SetSRID(square(), 4978), 5", "4978"),
            ("'SRID=4326;POLYGON((0 0,120 0,-120 0,0 0))', 5e6", "hemisphere"),
            ("square(), 900, forbidden => salamis()", "mixed SRIDs.*4326"),
        ] {
            assert_error(&format!("SELECT minstation_opt({call})"), "22023", pattern);
        }
    }

    #[pg_test]
    fn the_limits_are_settings() {
        set_up();
        assert_error("SELECT minstation_opt(salamis(), 0.02)", "54000", "max_stations");
        run("SET LOCAL minstation.max_stations = 33; SET LOCAL minstation.max_vertices = 574");
        assert_plan("salamis()", "minstation_plan(geom, 2000)", 33);
        assert_error("SELECT minstation_opt(salamis(), 1900)", "54000", "max_stations .33");
        assert_error("SELECT minstation_opt(ST_Collect(salamis(), salamis()), 2000)", "54000", "max_vertices .574");
    }

    #[pg_test]
    fn internal_functions_survive_any_bytes() {
        set_up();
        for bytes in [r"''", r"'\x01'", r"'\x0102000000ffffffff'", r"'\x01ff000000'"] {
            assert_error(&format!("SELECT _minstation_opt({bytes}, 5, NULL, NULL, NULL, NULL, NULL)"), "22023", "EWKB");
        }
        let nested = "decode(repeat('010700000001000000', 100000), 'hex')";
        assert_error(&format!("SELECT _minstation_plan({nested}, 5, NULL, NULL, NULL, NULL, NULL)"), "54000", "nested");
        assert_error(
            "SELECT _minstation_geojson(4326, '{1}', '{NULL}', '{NULL}', '{NULL}', '{1, 2}')",
            "22023",
            "no station",
        );
    }
}
