//! GeoJSON and the map.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use pgrx::prelude::*;

    const FEATURES: &str =
        "jsonb_array_elements(minstation_geojson(p) -> 'features') f, ST_GeomFromGeoJSON(f -> 'geometry') g";

    #[pg_test]
    fn geojson_is_in_wgs84_whatever_the_input() {
        set_up();
        assert_row(
        &format!(
            "SELECT count(*), count(DISTINCT (f #> '{{properties,seq}}', GeometryType(g))), bool_and(ST_DWithin(g, salamis(), 1e-6)),
               bool_and(abs(ST_Length(g::geography) - (f #> '{{properties,length}}')::float8) < 1) FILTER (WHERE ST_Dimension(g) = 1)
             FROM minstation_plan(salamis_utm(), 2000) p, {FEATURES}"
        ),
        "(66,66,t,t)",
    );
        assert_error("SELECT minstation_geojson(minstation_plan(square(), 900))", "22023", "SRID 0");
    }

    #[pg_test]
    fn geojson_is_cut_at_the_antimeridian_and_follows_arcs() {
        set_up();
        assert_row(
            &format!(
            "SELECT max(ST_XMax(g)), min(ST_XMin(g)), max(ST_XMax(s.geom) - ST_XMin(s.geom)) < 1, round(max(ST_YMax(g))::numeric, 2)
             FROM minstation_plan(ST_MakeEnvelope(170, 59, 190, 60, 4326), 900000) p, {FEATURES}, ST_DumpSegments(g) s"
        ),
            "(180,-180,t,60.38)",
        );
    }

    /// The elements of a map that match an XPath.
    fn found(svg: &str, path: &str) -> String {
        format!("xpath('{path}', ({svg})::xml, '{{{{s,http://www.w3.org/2000/svg}}}}')::text[]")
    }

    #[pg_test]
    fn the_map_has_its_parts() {
        set_up();
        let svg = "minstation_svg(salamis(), minstation_plan(salamis(), 2000), 640)";
        let parts = [
            found(svg, "string(/s:svg/@width)"),
            found(svg, "count(//s:circle)"),
            found(svg, r#"count(//s:g[@class="labels"]/s:text)"#),
            found(svg, r#"//s:g[@class="scale"]/s:text/text()"#),
            found(svg, "//s:title/text()"),
        ];
        assert_row(
            &format!("SELECT array_to_string({}, '|')", parts.join(" || ")),
            r#"("640|33|33|2 km|33 stations, range 2000 m, proved optimal")"#,
        );
        assert_row(
            "SELECT minstation_svg(square(), minstation_approx(square(), 900, 500)) ~ 'not proved, at least 4'",
            "(t)",
        );
        assert_error("SELECT minstation_svg(square(), minstation_plan(square(), 900), 0)", "22023", "width");
        assert_error("SELECT minstation_svg(salamis(), minstation_plan(square(), 900))", "22023", "SRID");
    }

    #[pg_test]
    fn the_map_keeps_shapes_at_any_latitude_and_longitude() {
        set_up();
        let height = found("minstation_svg(geom, minstation_plan(geom, 5000))", "string(/s:svg/@height)");
        assert_row(
        &format!(
            "SELECT bool_and(abs(({height})[1]::int - 844) < 8)
             FROM unnest('{{0, 45, 80, -89.5}}'::float8[]) lat, unnest('{{20, 180}}'::float8[]) lon,
               ST_Transform(ST_Buffer('POINT(0 0)', 9000), format('+proj=aeqd +lat_0=%s +lon_0=%s +datum=WGS84', lat, lon), 4326) geom"
        ),
        "(t)",
    );
    }

    #[pg_test]
    fn the_map_of_a_ragged_coast_stays_under_a_megabyte() {
        run("CREATE TABLE ragged AS
         SELECT ST_MakePolygon(ST_MakeLine(ST_MakePoint(r * cos(t), r * sin(t)) ORDER BY i)) AS geom
         FROM generate_series(0, 200000) i,
           LATERAL (SELECT i % 200000 * pi() / 100000 AS t, 1e5 + 2e3 * (i % 2) + 5e3 * sin(i % 200000 * pi() / 1000) AS r) polar");
        assert_row(
            "SELECT length(minstation_svg(geom, minstation_plan(geom, 100), 100000)) BETWEEN 100000 AND 1000000 FROM ragged",
            "(t)",
        );
    }
}
