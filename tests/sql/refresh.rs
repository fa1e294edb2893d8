//! The table of plans, within one session.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use pgrx::prelude::*;

    const REFRESH: &str = "SELECT * FROM minstation_refresh('islands', 'plans', 2000)";

    #[pg_test]
    fn only_changed_rows_are_recomputed() {
        set_up();
        assert_row(REFRESH, "(5,0,0,0)");
        assert_row(REFRESH, "(0,5,0,0)");
        run(
            "UPDATE islands SET geom = ST_ConvexHull(geom) WHERE name = 'Elba'; DELETE FROM islands WHERE name = 'Malta'",
        );
        assert_row(REFRESH, "(1,3,1,0)");
        assert_row(
        "SELECT count(*), bool_and(stations = minstation_opt(geom, 2000) AND hull = ST_Multi(minstation_hull(geom, 2000)))
         FROM plans FULL JOIN islands USING (name)",
        "(4,t)",
    );
        assert_row("SELECT * FROM minstation_refresh('islands', 'plans', 2500)", "(4,0,0,0)");
        run("UPDATE pg_extension SET extversion = extversion || '.1' WHERE extname = 'minstation'");
        assert_row("SELECT * FROM minstation_refresh('islands', 'plans', 2500)", "(4,0,0,0)");
    }

    #[pg_test]
    fn the_target_has_typed_columns_and_spatial_indexes() {
        set_up();
        run(REFRESH);
        let columns = "string_agg(type || srid, '/' ORDER BY type) FROM geometry_columns WHERE f_table_name = 'plans'";
        assert_row(&format!("SELECT {columns}"), "(MULTILINESTRING4326/MULTIPOINT4326)");
        assert_row("SELECT count(*) FROM pg_indexes WHERE tablename = 'plans' AND indexdef ~ 'gist'", "(2)");
    }

    #[pg_test]
    fn a_failed_row_stops_no_other_and_counts_until_mended() {
        set_up();
        run("CREATE TABLE mixed (id int PRIMARY KEY, geom geometry);
         INSERT INTO mixed VALUES (1, square()), (2, 'POINT(1 2)'), (3, NULL), (4, 'POLYGON EMPTY'), (5, salamis())");
        let refresh = "SELECT * FROM minstation_refresh('mixed', 'plans', 2000)";
        assert_row(refresh, "(3,0,0,2)");
        assert_row(refresh, "(0,3,0,2)");
        assert_row("SELECT error ~ 'POINT.1 2', stations, station_count FROM plans WHERE id = 2", "(t,,)");
        run("UPDATE mixed SET geom = square() WHERE id = 2; UPDATE mixed SET geom = 'POINT(1 2)' WHERE id = 1");
        assert_row(refresh, "(1,2,0,2)");
        assert_row("SELECT string_agg(id || ':' || station_count, '/' ORDER BY id) FROM plans", "(2:2/4:0/5:33)");
    }

    #[pg_test]
    fn columns_give_each_row_its_range_and_rules() {
        set_up();
        run("CREATE DOMAIN shape AS geometry;
         CREATE TABLE sites (id uuid, geom shape, reach numeric, docks geometry, pads geometry, parks geometry);
         INSERT INTO sites VALUES (gen_random_uuid(), square(), 1000, 'MULTIPOINT(0 0, 0 10)', NULL, NULL),
           (gen_random_uuid(), square(), NULL, NULL, ST_Points(square()), ST_MakeEnvelope(-1, -1, 1, 1));
         CREATE VIEW all_sites AS SELECT * FROM sites");
        let refresh =
            "SELECT * FROM minstation_refresh('all_sites', 'plans', 2000, key_column => 'id', geom_column => 'geom',
        range_column => 'reach', required_column => 'docks', allowed_column => 'pads', forbidden_column => 'parks')";
        assert_row(refresh, "(2,0,0,0)");
        assert_row(
            "SELECT string_agg(range || ':' || station_count, '/' ORDER BY range) FROM plans",
            "(1000:5/2000:2)",
        );
        run("UPDATE sites SET docks = NULL");
        assert_row(refresh, "(1,1,0,0)");
    }

    #[pg_test]
    fn a_range_that_no_float_holds_fails_only_its_row() {
        set_up();
        run("CREATE TABLE sites (id int PRIMARY KEY, geom geometry DEFAULT square(), reach numeric);
             INSERT INTO sites (id, reach) VALUES (1, 1e400), (2, -1e400), (3, 1e-400), (4, 'NaN'), (5, 1000)");
        let refresh = "SELECT * FROM minstation_refresh('sites', 'plans', NULL, range_column => 'reach')";
        assert_row(refresh, "(1,0,0,4)");
        assert_row(refresh, "(0,1,0,4)");
        assert_row("SELECT count(*) FROM plans WHERE error ~ '^range '", "(4)");
    }

    #[pg_test]
    fn a_coast_column_comes_first_and_each_of_its_fields_is_an_input() {
        set_up();
        run("CREATE TABLE coasts (id int PRIMARY KEY, label geometry, coast minstation_coast);
             INSERT INTO coasts VALUES (1, 'POINT(0 0)', minstation_coast(square())), (2, NULL, minstation_coast(salamis()))");
        let refresh = "SELECT * FROM minstation_refresh('coasts', 'plans', 900)";
        assert_row(refresh, "(2,0,0,0)");
        for change in [
            "obstacles = ST_MakeEnvelope(-300, 400, 0, 600)",
            "airspace = ST_Expand(square(), 5000)",
            "via = 'POINT(0 0)'",
            "gap = 10",
            "geom = ST_Expand(square(), 1)",
            "obstacles = NULL",
        ] {
            run(&format!("UPDATE coasts SET coast.{change} WHERE id = 1"));
            assert_row(refresh, "(1,1,0,0)");
            assert_row(
                "SELECT bool_and(stations = minstation_opt(coast, 900)) FROM coasts JOIN plans USING (id)",
                "(t)",
            );
        }
        run("UPDATE coasts SET coast.airspace = square() WHERE id = 1; INSERT INTO coasts VALUES (3, NULL, NULL)");
        assert_row(refresh, "(0,1,0,2)");
        run("ALTER TABLE coasts ADD other minstation_coast");
        assert_error(refresh, "22023", "several coast columns: coast, other");
        assert_row("SELECT failed FROM minstation_refresh('coasts', 'plans', 900, geom_column => 'other')", "(3)");
    }

    #[pg_test]
    fn a_curve_that_postgis_refuses_is_one_rows_error() {
        set_up();
        run("CREATE TABLE curves (id int PRIMARY KEY, geom geometry);
             INSERT INTO curves VALUES (1, 'CURVEPOLYGON EMPTY'), (2, 'CURVEPOLYGON(CIRCULARSTRING(0 0, 900 0, 0 0))'),
               (3, 'CIRCULARSTRING(0 0, NaN 1, 0 0)'),
               (4, ST_Collect('CIRCULARSTRING(0 0, 900 0, 0 0)', 'CURVEPOLYGON EMPTY'::geometry)),
               (5, ST_Collect('CIRCULARSTRING(0 0, 900 0, 0 0)', ST_MakeLine(ARRAY['POINT(0 0)'::geometry])))");
        assert_row("SELECT * FROM minstation_refresh('curves', 'plans', 1000)", "(3,0,0,2)");
        assert_row("SELECT string_agg(id || ':' || station_count, '/' ORDER BY id) FROM plans", "(1:0/2:3/4:3)");
    }

    #[pg_test]
    fn any_name_stays_a_name() {
        set_up();
        run(r#"CREATE SCHEMA "a.b";
           CREATE TABLE "a.b"."x'; DROP TABLE islands; --%s" ("k""%I $1" text[] PRIMARY KEY, "s" geography);
           INSERT INTO "a.b"."x'; DROP TABLE islands; --%s" SELECT ARRAY[name, '$1 ''%s\'], geom FROM islands"#);
        let refresh =
            r#"SELECT * FROM minstation_refresh($$"a.b"."x'; DROP TABLE islands; --%s"$$, '"a.b"."P ""%L"', 2000)"#;
        assert_row(refresh, "(5,0,0,0)");
        assert_row(refresh, "(0,5,0,0)");
        assert_row(r#"SELECT station_count FROM "a.b"."P ""%L" WHERE "k""%I $1"[1] = 'Salamis'"#, "(33)");
        for key in ["key", "s", "t", "hash", "answer", "excluded"] {
            run(&format!("CREATE VIEW by_{key} AS SELECT name AS {key}, geom FROM islands"));
            for range in [2000, 3000] {
                assert_row(
                    &format!("SELECT * FROM minstation_refresh('by_{key}', 'plans_{key}', {range}, '{key}')"),
                    "(5,0,0,0)",
                );
            }
        }
    }

    #[pg_test]
    fn doubtful_calls_are_refused() {
        set_up();
        run("CREATE VIEW twice AS SELECT 1 AS id, NULL::int AS nothing, name AS range, geom, geom AS other FROM islands;
         CREATE TABLE precious AS SELECT 1 AS id; SELECT minstation_refresh('islands', 'plans', 2000);
         CREATE TABLE copied AS TABLE plans; CREATE TABLE numbered (id int PRIMARY KEY, geom geometry)");
        for (arguments, pattern) in [
            ("'islands', 'precious', 2000", "precious is not a table of plans"),
            ("'islands', 'copied', 2000", "not a table of plans"),
            ("'islands', 'islands', 2000", "not a table of plans"),
            ("'numbered', 'plans', 2000", "key id"),
            ("'islands', 'new', -1", "range"),
            ("'islands', 'new', 2000, range_column => 'name'", "numeric"),
            ("'precious', 'new', 2000, 'id'", "no geometry"),
            ("'twice', 'new', 2000", "id, nothing, range"),
            ("'twice', 'new', 2000, 'id'", "geom, other"),
            ("'twice', 'new', 2000, 'range', 'geom'", "like a column"),
            ("'twice', 'new', 2000, 'id', 'geom'", "'1' in 5"),
            ("'twice', 'new', 2000, 'nothing', 'geom'", "NULL in 5"),
        ] {
            assert_error(&format!("SELECT minstation_refresh({arguments})"), "22023", pattern);
        }
        assert_row("SELECT count(*), to_regclass('new') FROM precious", "(1,)");
    }
}
