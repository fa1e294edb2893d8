//! Documents as servers send them: in pages, in wrappings, and with their heights in odd places.

use crate::*;

const SQUARE: &str = r#"{"type": "Polygon", "coordinates": [[[2, 40], [3, 40], [3, 41], [2, 40]]]}"#;

fn feature(properties: &str) -> String {
    format!(r#"{{"type": "Feature", "geometry": {SQUARE}, "properties": {{{properties}}}}}"#)
}

fn plain(id: &str) -> String {
    feature(&format!(r#""identifier": "{id}", "type": "PROHIBITED""#))
}

fn page(members: &str) -> String {
    format!(r#"{{"features": [{}, {}], {members}}}"#, plain("A"), plain("B"))
}

#[test]
fn one_page_of_an_answer_is_refused() {
    for members in [
        r#""exceededTransferLimit": true"#,
        r#""properties": {"exceededTransferLimit": true}"#,
        r#""numberMatched": 3, "numberReturned": 2"#,
        r#""totalFeatures": "3""#,
        r#""links": [{"rel": "self", "href": "a"}, {"rel": "next", "href": "b"}]"#,
        r#""links": [{"rel": "prev", "href": "a"}]"#,
        r#""_links": {"next": {"href": "b"}}"#,
        r#""@odata.nextLink": "b""#,
        r#""nextPageToken": "b""#,
        r#""meta": {"pagination": {"total_pages": 2}}"#,
        r#""count": 3, "next": null"#,
        r#""hasMore": true"#,
    ] {
        for document in [page(members), format!(r#"{{"data": {}}}"#, page(members))] {
            assert!(refusal(&document).message.contains("one page"), "{document}");
        }
    }
}

#[test]
fn a_whole_answer_is_read() {
    for members in [
        r#""exceededTransferLimit": false"#,
        r#""numberMatched": 2, "links": [{"rel": "next", "href": "b"}]"#,
        r#""totalFeatures": "unknown""#,
        r#""count": 2, "next": null, "previous": "", "totalPages": 1, "offset": 0, "last": true"#,
        r#""properties": {"total": 5000}, "metadata": {"nextUpdate": "2027-01-01"}"#,
        r#""crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}"#,
    ] {
        assert_eq!(zones(page(members)).len(), 2, "{members}");
    }
}

#[test]
fn zones_are_found_in_any_wrapping() {
    let [first, second] = ["A", "B"].map(plain);
    let expected = zones(format!("[{first}, {second}]"));
    for document in [
        format!(r#"{{"items": [{{"zone": {first}, "status": "live"}}, {{"zone": {second}}}], "total": 2}}"#),
        format!(r#"{{"answer": {{"rows": [{first}, {second}]}}}}"#),
        format!(r#"{{"features": [{first}], "temporary": [{second}]}}"#),
    ] {
        assert_eq!(zones(document), expected);
    }
    let bare = format!(r#"{{"items": [{first}, {{"zone": {{"identifier": "B", "content": []}}}}]}}"#);
    assert!(refusal(bare).message.contains("number 2"));
}

#[test]
fn heights_are_read_among_the_properties() {
    let zone = r#""identifier": "A", "type": "PROHIBITED""#;
    let limits = r#""lower": 1000, "lowerReference": "AGL", "upper": "2000", "upperReference": "AMSL""#;
    for properties in [
        format!(r#""UASZone": {{{zone}}}, "verticalLayer": {{{limits}, "UOM": "FT"}}"#),
        format!(r#""UASZone": {{{zone}, "verticalLayer": {{{limits}, "uom": "ft"}}}}"#),
        format!(r#""UASZone": {{{zone}}}, {limits}, "uom": "FT""#),
        format!(r#"{zone}, {limits}, "uom": "FT""#),
        format!(r#"{zone}, "upper": "2000 FT AMSL", "geometry": {{{limits}, "uomDimensions": "FT"}}"#),
    ] {
        assert_eq!(summary(&zones(feature(&properties))[0]), "A|-|PROHIBITED|304.8 AGL|609.6 AMSL|[,]");
    }
    for (more, doubt) in [("", "no unit"), (r#", "uom": "M", "lowerLimit": 5"#, "twice")] {
        let (read, doubts) = doubted(feature(&format!("{zone}, {limits}{more}")));
        assert!(read[0].bottom.metres == 0.0 && doubts.contains(doubt), "{doubts}");
    }
}

#[test]
fn another_coordinate_system_is_refused() {
    let crs = r#""crs": {"type": "name", "properties": {"name": "EPSG:4230"}}"#;
    let inside = |place: &str| edited(&plain("A"), place, &format!("{crs}, {place}"));
    for document in [page(crs), inside(r#""geometry""#), inside(r#""coordinates""#)] {
        assert!(refusal(document).message.contains("'EPSG:4230'"));
    }
}

#[test]
fn aixm_is_refused_by_name() {
    let five = r#"<a:Airspace xmlns:a="http://www.aixm.aero/schema/5.1"><a:AirspaceTimeSlice/></a:Airspace>"#;
    for document in [five, "<?xml version=\"1.0\"?>\n<AIXM-Snapshot/>"] {
        assert!(is_document(document.as_bytes()) && refusal(document).message.contains("AIXM, which is not read"));
    }
    assert!(!is_document(br#"<FeatureCollection xmlns:unused="http://www.aixm.aero/schema/5.1"/>"#));
}
