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

    #[pg_test]
    fn geojson_is_the_value_that_postgresql_would_build() {
        set_up();
        run("CREATE TABLE odd AS
             SELECT ROW(ST_Point(0, 0, 4326), NULL, array_agg(ROW(n * n, n, ST_Point(x, y, 4326),
               CASE WHEN n > 1 THEN ST_MakeLine(ST_Point(x, y, 4326), ST_Point(-179.5, 0, 4326)) END, length)::minstation_leg),
               0, 0, true, 0, 0, 0, 0)::minstation_solution AS p
             FROM unnest('{1, 0, -0, 1e4, 10001.5, 0.0001, 1e-5, 123456789.125, 1e16, 1e21, 1.5e-63, 1e-64, 1e256, 5e-324,
                 -1.7976931348623157e308, 0.30000000000000004, NaN, Infinity}'::float8[]) WITH ORDINALITY AS l (length, n),
               LATERAL (SELECT 179 + sin(n) AS x, 10 ^ (1.0 - n) * cos(n) AS y) place;
             INSERT INTO odd SELECT minstation_plan(salamis(), 300)");
        assert_row(
            "SELECT bool_and(record_image_eq(ROW(built), ROW(built::text::jsonb))) FROM (SELECT minstation_geojson(p) AS built FROM odd OFFSET 0) j",
            "(t)",
        );
        assert_row(
            "SELECT count(*), bool_and((f #>> '{properties,length}')::float8
                   IS NOT DISTINCT FROM CASE WHEN path IS NOT NULL AND length < 'Infinity' THEN length END
                 AND (f #>> '{geometry,coordinates,1}')::float8 = ST_Y(station) AND (f #>> '{properties,part}')::int = part)
             FROM odd, jsonb_path_query(minstation_geojson(p), '$.features[*] ? (@.geometry.type == \"Point\")') f, unnest((p).legs)
             WHERE seq = (f #>> '{properties,seq}')::int AND (p).hull IS NULL",
            "(18,t)",
        );
    }

    #[pg_test]
    fn geojson_that_cannot_fit_is_refused() {
        set_up();
        let of = |legs| {
            format!(
                "SELECT minstation_geojson(ROW(ST_Point(0, 0, 4326), NULL, {legs}, 0, 0, true, 0, 0, 0, 0)::minstation_solution)"
            )
        };
        // By their number, before it is seen that they are NULL.
        assert_error(&of("array_fill(NULL::minstation_leg, '{600000}')"), "54000", "600000 legs");
        assert_error(&of("array_fill(NULL::minstation_leg, '{500000}')"), "22023", "no station");
        // By their vertices, which the arcs add.
        let far = "ROW(1, 1, ST_Point(0, 0, 4326), 'SRID=4326;LINESTRING(0 9,170 9,0 8,170 8,0 7)', 1)::minstation_leg";
        assert_error(&of(&format!("array_fill({far}, '{{900}}')")), "54000", "900 legs");
    }

    #[pg_test]
    fn empty_members_and_curves_change_no_export() {
        set_up();
        run("CREATE TABLE coast AS
             SELECT geom, minstation_plan(geom, 9000) AS p, ST_GeomFromEWKT(replace(ST_AsEWKT(geom), 'N(((', 'N(EMPTY,((')) AS padded
             FROM CAST('SRID=32634;MULTIPOLYGON(((500000 4000000,500000 4030000,530000 4030000,500000 4000000)))' AS geometry) geom");
        assert_row(
            "SELECT ST_NumGeometries(padded), minstation_svg(padded, p) = minstation_svg(geom, p) FROM coast",
            "(2,t)",
        );
        assert_row(
            "SELECT count(DISTINCT minstation_svg(minstation_coast(ST_Collect(geom, e), e, e, e), p)),
               bool_and(minstation_svg(e, minstation_plan(e, 9)) ~ '>0 stations'),
               bool_and(minstation_geojson(minstation_plan(e, 9)) -> 'features' = '[]')
             FROM coast, unnest('{POINT EMPTY, CIRCULARSTRING EMPTY, CURVEPOLYGON EMPTY, MULTIPOLYGON(EMPTY), TIN EMPTY}'::text[]) wkt,
               ST_SetSRID(wkt::geometry, 32634) e",
            "(1,t,t)",
        );
    }

    #[pg_test]
    fn a_place_that_the_projection_does_not_have_is_refused() {
        set_up();
        assert_error(
            "SELECT minstation_geojson(minstation_plan(ST_MakeEnvelope(1e8, 0, 100001000, 1000, 32634), 900))",
            "22023",
            "cannot be brought into SRID 4326",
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
    fn the_map_of_a_coast_has_its_ties_and_via_points() {
        set_up();
        // At this latitude, Mercator's 600 are 300 m. The gap is in the former.
        run("CREATE TABLE coasts AS
             SELECT gap, minstation_coast(ST_Collect(box, ST_Translate(box, 1600, 0)), via => ST_Points(box), gap => gap) AS coast
             FROM ST_MakeEnvelope(0, 84e5, 1000, 8401000, 3857) box, unnest('{500, 700}'::float8[]) gap");
        let svg = "minstation_svg(coast, minstation_plan(coast, 2000))";
        let marks = |class| {
            format!(
                "length(regexp_replace(({})[1], '[^M]', '', 'g'))",
                found(svg, &format!(r#"string(//s:path[@class="{class}"]/@d)"#))
            )
        };
        assert_row(
            &format!("SELECT array_agg({} ORDER BY gap), array_agg({}) FROM coasts", marks("ties"), marks("via")),
            r#"("{0,1}","{4,4}")"#,
        );
        assert_row(
            "SELECT minstation_svg(minstation_coast(salamis()), p) = minstation_svg(salamis(), p) FROM minstation_plan(salamis(), 2000) p",
            "(t)",
        );
        assert_error(
            "SELECT minstation_svg(minstation_coast(salamis(), salamis_utm()), minstation_plan(salamis(), 2000))",
            "22023",
            "obstacles has SRID 32634",
        );
    }

    #[pg_test]
    fn the_map_keeps_shapes_at_any_latitude_and_longitude() {
        set_up();
        let height = found("minstation_svg(geom, minstation_plan(geom, 5000))", "string(/s:svg/@height)");
        assert_row(
        &format!(
            "SELECT bool_and(abs(({height})[1]::int - 866) < 8)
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
        assert_row(
            "SELECT length(minstation_svg(minstation_coast(geom, ST_Collect(layer, ST_Boundary(layer)), layer, ST_Points(layer)),
               minstation_plan(geom, 100), 100000)) BETWEEN 100000 AND 1000000
             FROM ragged, ST_Rotate(geom, 0.01) layer",
            "(t)",
        );
    }
}
