//! Documents in, zones out: each test uses only what a host can.

mod eurocae;
mod limits;
mod openair;
mod outlines;
mod servers;
mod shapes;

use minstation_geometry::{Error, Limits};
use minstation_zones::{Zone, is_document, read};

const ED_269: &str = include_str!("../../samples/ed269.json");
const ED_318: &str = include_str!("../../samples/ed318.json");
const OPENAIR: &str = include_str!("../../samples/openair.txt");

/// The zones, and the doubts about them on a line each.
fn doubted(document: impl AsRef<[u8]>) -> (Vec<Zone>, String) {
    let (bytes, mut doubts) = (document.as_ref(), Vec::new());
    let zones = read(bytes, &Limits::DEFAULT, &mut doubts);
    let zones = zones.unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes)));
    (zones, doubts.into_iter().map(|doubt| doubt.message + "\n").collect())
}

/// The zones of a document in which nothing is in doubt.
fn zones(document: impl AsRef<[u8]>) -> Vec<Zone> {
    let (zones, doubts) = doubted(&document);
    assert_eq!(doubts, "", "{}", String::from_utf8_lossy(document.as_ref()));
    zones
}

fn refusal(document: impl AsRef<[u8]>) -> Error {
    read(document.as_ref(), &Limits::DEFAULT, &mut Vec::new()).expect_err("it is refused")
}

/// `sample` with the first `old` changed.
fn edited(sample: &str, old: &str, new: &str) -> String {
    assert!(sample.contains(old), "{old}");
    sample.replacen(old, new, 1)
}

/// All of a zone but its area.
fn summary(zone: &Zone) -> String {
    let time = |time: Option<minstation_zones::Timestamp>| time.map(|time| time.to_string()).unwrap_or_default();
    let during: String =
        zone.during.iter().map(|period| format!("[{},{}]", time(period.start), time(period.end))).collect();
    let [id, name] = [&zone.id, &zone.name].map(|text| text.as_deref().unwrap_or("-"));
    let [bottom, top] =
        [zone.bottom, zone.top].map(|height| format!("{:.1} {}", height.metres, height.reference.name()));
    format!("{id}|{name}|{}|{bottom}|{top}|{during}", zone.restriction)
}

#[test]
fn the_samples_say_what_they_say() {
    let read: Vec<String> = [ED_269, ED_318, OPENAIR].into_iter().flat_map(zones).map(|zone| summary(&zone)).collect();
    let expected = [
        "DK0001|Rønne havn|REQ_AUTHORIZATION|0.0 AGL|150.0 AGL|[,]",
        "DK0001|Rønne havn|REQ_AUTHORIZATION|152.4 AMSL|762.0 AMSL|[,]",
        "DK0002|Festival|PROHIBITED|0.0 AGL|inf AGL|[2027-06-10T06:00:00Z,2027-06-13T20:00:00Z]",
        "IT0001|Old Cape light|PROHIBITED|0.0 AGL|121.9 AGL|[,]",
        "IT0002|Località protetta|CONDITIONAL|0.0 AGL|60.0 AGL|[2027-03-01T00:00:00Z,2027-07-31T00:00:00Z]",
        "IT0002|Località protetta|CONDITIONAL|60.0 WGS84|210.5 WGS84|[2027-03-01T00:00:00Z,2027-07-31T00:00:00Z]",
        "-|Baie de l'Été|CTR|0.0 AGL|609.6 AMSL|[,]",
        "-|Tower|P|150.0 AGL|1981.2 STD|[2027-05-01T06:00:00Z,2027-05-01T18:00:00Z][2027-06-01T06:00:00Z,]",
        "-|Firing sector|R|0.0 AGL|inf AGL|[,]",
        "-|Ferry lane|Q|0.0 AGL|152.4 AGL|[,]",
    ];
    assert_eq!(read, expected);
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for sample in [ED_269, ED_318, OPENAIR] {
        let marked = format!("\u{feff}{}\u{1a}", sample.replace('\n', "\r\n"));
        let utf_16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        for bytes in [
            marked.clone().into_bytes(),
            sample.replace('\n', "\r").into_bytes(),
            utf_16(&marked, u16::to_le_bytes),
            utf_16(&marked, u16::to_be_bytes),
            utf_16(sample, u16::to_le_bytes),
            sample.chars().map(|latin| u8::try_from(latin).unwrap()).collect(),
        ] {
            assert!(is_document(&bytes));
            assert_eq!(zones(bytes), zones(sample));
        }
    }
}

#[test]
fn files_that_were_joined_give_the_zones_of_both() {
    for (first, second) in [(ED_269, ED_318), (OPENAIR, OPENAIR)] {
        let both = [zones(first), zones(second)].concat();
        assert_eq!(zones(format!("{first}{second}")), both);
    }
}

#[test]
fn another_format_is_refused_with_those_that_are_read() {
    let geojson =
        r#"{"type": "Feature", "properties": {"name": "x"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}"#;
    for document in
        ["", " \n", "<?xml version=\"1.0\"?><kml/>", "name,lon,lat\nAC,1,2\n", "PK\u{3}\u{4}", "{}", "7", geojson]
    {
        assert!(!is_document(document.as_bytes()) && refusal(document).hint.contains("ED-318"), "{document}");
    }
    assert_eq!(zones(r#"{"type": "FeatureCollection", "features": []}"#), []);
}
