//! Every PostGIS type, empty or with empty members, in every spatial argument of every function.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_row, run, set_up};
    use pgrx::prelude::*;

    fn assert_no_row(faults: &str) {
        assert_row(&format!("SELECT string_agg(DISTINCT fault, e'\n') FROM ({faults} LIMIT 20) faults (fault)"), "()");
    }

    #[pg_test]
    fn all_empties_are_alike_and_empty_members_are_skipped() {
        set_up();
        run(include_str!("empties.sql"));
        assert_row("SELECT count(DISTINCT function), count(DISTINCT form), count(*) > 150 FROM slots", "(23,4,t)");
        assert_no_row("SELECT filled || ' gives ' || result(filled) FROM slots WHERE result(filled) ~ '^error'");
        assert_no_row("SELECT emptied || ' gives XX000' FROM slots WHERE result(emptied) = 'error XX000'");
        assert_no_row(
            "SELECT call FROM slots, empties, format(template, literal(wkt, srid)) call
             WHERE (is_linear OR form <> 'geography') AND result(call) IS DISTINCT FROM when_empty",
        );
        assert_no_row(
            "SELECT call FROM slots, padded(value) padded, format(template, literal(padded.wkt, srid)) call
             WHERE (is_linear OR form <> 'geography') AND result(call) IS DISTINCT FROM when_filled",
        );
        assert_no_row(
            "SELECT emptied FROM slots WHERE when_empty IS DISTINCT FROM CASE
               WHEN function IN ('minstation_shore', 'minstation_intrusion') THEN nothing('MULTILINESTRING', srid)
               WHEN argument IN ('required', 'forbidden', 'obstacles', 'via', 'land') THEN result(format(template, 'NULL'))
               -- With nowhere to land, a patrol has no station and watches nothing.
               WHEN function IN ('minstation_patrol', 'minstation_docks') AND argument <> 'geom'
                 THEN substring(when_empty FROM '.*,{},0,0,.*range.*,0\\)$')
               -- With no shore, no site or no link, the one site reaches nothing.
               WHEN function = 'minstation_survey' THEN substring(when_empty FROM format('.*,%s,0,%1$s,.*', nothing('MULTILINESTRING', srid)))
               WHEN function = 'minstation_map' THEN substring(when_empty FROM '^<svg.*')
               WHEN argument IN ('allowed', 'airspace', 'sites', 'stations') THEN 'error 22000'
               WHEN argument IN ('start', 'finish', 'shore') THEN 'error 22023'
               WHEN function = 'minstation_air_distance' THEN '0'
               WHEN function IN ('minstation_legs', 'minstation_tradeoff') THEN NULL
               WHEN function IN ('minstation_mission', 'minstation_shore_mission') THEN ''::bytea::text
               WHEN function = 'minstation_path' THEN '(,,,,)'
               WHEN function IN ('minstation_opt', 'minstation_lookouts') THEN nothing('MULTIPOINT', srid)
               WHEN function = 'minstation_hull' THEN nothing('LINESTRING', srid)
               WHEN function = 'minstation_svg' THEN substring(when_empty FROM '^<svg.*')
               ELSE substring(when_empty FROM format('.*%s,%s,{},0,0,.*', nothing('MULTIPOINT', srid), nothing('LINESTRING', srid)))
             END OR (when_empty IS NULL AND function NOT IN ('minstation_legs', 'minstation_tradeoff'))",
        );
        assert_no_row(
            "SELECT wkt FROM empties, minstation_plan(ST_SetSRID(wkt::geometry, 32634), 900) p
             WHERE minstation_geojson(p) -> 'features' <> '[]' OR EXISTS (SELECT FROM minstation_missions(p))",
        );
    }
}
