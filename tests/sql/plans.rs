//! The fewest stations at a range.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_plan, assert_row, set_up};
    use pgrx::prelude::*;

    #[pg_test]
    fn salamis_has_its_known_counts() {
        set_up();
        for (range, stations) in [(1200, 61), (2000, 33), (3000, 18)] {
            for geom in ["salamis()", "salamis_utm()"] {
                assert_plan(geom, &format!("minstation_plan(geom, {range})"), stations);
            }
        }
    }

    #[pg_test]
    fn every_bundled_island_gets_a_sound_plan() {
        set_up();
        assert_row(
            "SELECT count(*), bool_and(p.optimal), max(fault(geom, p))
         FROM islands, unnest('{300, 2000, 9000, 500000}'::int[]) reach, minstation_plan(geom, reach) p",
            "(20,t,)",
        );
    }

    #[pg_test]
    fn the_four_functions_give_one_plan() {
        set_up();
        assert_row(
            "SELECT minstation_opt(geom, 2000) = stations, minstation_hull(geom, 2000) = hull, ST_IsClosed(hull),
           ARRAY(SELECT l FROM minstation_legs(geom, 2000) l) = legs, ST_IsPolygonCW(ST_MakePolygon(hull))
         FROM salamis() geom, minstation_plan(geom, 2000)",
            "(t,t,t,t,t)",
        );
    }

    #[pg_test]
    fn geography_and_literals_resolve() {
        set_up();
        assert_row(
        "SELECT pg_typeof(minstation_opt(salamis()::geography, 2000)), pg_typeof(minstation_hull(salamis()::geography, 2000)),
           pg_typeof(minstation_opt(salamis(), 2000, required => vertex(salamis(), 1)::geography)),
           ST_NumGeometries(minstation_opt('POLYGON((0 0,0 9,9 9,9 0,0 0))', 9, required => 'POINT(0 0)'))",
        "(geography,geography,geography,4)",
    );
    }

    #[pg_test]
    fn parts_keep_the_order_of_the_input() {
        set_up();
        assert_row(
        "SELECT GeometryType(hull), (SELECT string_agg(part || '.' || seq, '/') FROM unnest(legs)), ST_X((legs[1]).station)
         FROM minstation_plan(ST_Collect(ST_MakeEnvelope(5000, 0, 5010, 10), square()), 2500)",
        "(MULTILINESTRING,1.1/2.1/2.2,5000)",
    );
    }

    #[pg_test]
    fn an_exact_fit_saves_a_station() {
        set_up();
        assert_plan("square()", "minstation_plan(geom, 1000)", 4);
        assert_plan("square()", "minstation_plan(geom, 999.99999)", 5);
    }
}
