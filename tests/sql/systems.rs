//! Rows of `spatial_ref_sys`.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use pgrx::prelude::*;

    /// Salamis takes 33 stations where its coordinates are read as degrees, and 1 where as metres.
    fn count(srid: i32) -> String {
        format!("SELECT ST_NumGeometries(minstation_opt(ST_SetSRID(salamis(), {srid}), 2000))")
    }

    #[pg_test]
    fn the_authority_comes_first_as_in_postgis() {
        set_up();
        run("INSERT INTO spatial_ref_sys (srid, auth_name, auth_srid, proj4text) VALUES
               (900001, 'EPSG', 4326, NULL), (900002, 'epsg', 4326, '+proj=utm +zone=34'), (900003, 'EPSG', 32634, ''),
               (900004, 'ours', 4326, '+proj=utm +zone=34'), (900005, 'ours', 7, '+proj=longlat'), (900006, 'ours', 7, NULL),
               (900007, 'ours', 8, NULL), (900008, NULL, 4326, NULL)");
        for (srid, stations) in [(900001, 33), (900002, 33), (900003, 1), (900004, 1), (900006, 33)] {
            assert_row(&count(srid), &format!("({stations})"));
        }
        assert_row(
            "SELECT ST_DWithin(ST_Transform(ST_SetSRID(vertex(salamis(), 1), 900002), 4326), salamis(), 1e-9)",
            "(t)",
        );
        for srid in [900007, 900008] {
            assert_error(&count(srid), "22023", &format!("units of SRID {srid} are unknown"));
        }
    }

    #[pg_test]
    fn a_change_is_seen_at_once_and_forgotten_when_it_is_rolled_back() {
        set_up();
        run("INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, '+proj=longlat')");
        let count = count(900001);
        assert_row(&count, "(33)");
        run(&format!(
            "DO $$ BEGIN
               UPDATE spatial_ref_sys SET proj4text = '+proj=utm +zone=34' WHERE srid = 900001;
               ASSERT ({count}) = 1;
               RAISE division_by_zero;
             EXCEPTION WHEN division_by_zero THEN NULL;
             END $$"
        ));
        assert_row(&count, "(33)");
    }
}
