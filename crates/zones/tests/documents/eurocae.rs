use crate::*;

#[test]
fn habits_change_nothing() {
    let list = &ED_269[ED_269.find('[').unwrap()..=ED_269.rfind(']').unwrap()];
    for document in [list.into(), format!(r#"{{"formatVersion": 1, "UASZoneList": {list}}}"#)] {
        assert_eq!(zones(document), zones(ED_269));
    }
    for (sample, old, new) in [
        (ED_269, "REQ_AUTHORISATION", "Req_Authorization"),
        (ED_269, "08:00:00+02:00", "06:00Z"),
        (ED_269, "2027-06-13T22:00:00+02:00", "2027-06-13 20:00:00.000+0000"),
        (ED_269, r#""upperLimit": 150"#, r#""upperLimit": "150""#),
        (ED_269, r#""uomDimensions": "FT""#, r#""UomDimensions": "ft""#),
        (ED_269, r#"[{"permanent": "YES"}]"#, r#"{"permanent": true, "endDateTime": "2020-01-01T00:00Z"}"#),
        (ED_269, r#"[{"permanent": "YES"}]"#, "null"),
        (ED_269, ", [14.79, 55.27]]]", "]]"),
        (ED_269, "[14.81, 55.27]", r#"["14.81", "55.27", 0], [14.81, 55.27]"#),
        (ED_318, r#""lower": 0"#, r#""lower": "GND""#),
        (ED_318, r#"[{"text": "Località protetta", "lang": "it-IT"}]"#, r#""Localit\u00e0 protetta""#),
    ] {
        assert_eq!(zones(edited(sample, old, new)), zones(sample), "{new}");
    }
}

#[test]
fn ed_269_may_stand_in_the_properties_of_geojson() {
    let outline = r#"{"type": "Polygon", "coordinates": [[[9, 54], [9.01, 54], [9, 54.01], [9, 54]]]}"#;
    let limits = r#""uomDimensions": "M", "lowerLimit": 30, "lowerVerticalReference": "AGL", "upperLimit": 99999, "upperVerticalReference": "AMSL""#;
    for members in [
        limits.into(),
        format!(r#""geometry": {{{limits}}}"#),
        format!(r#""geometry": [{{{limits}, "horizontalProjection": {outline}}}]"#),
    ] {
        let properties =
            format!(r#"{{"identifier": 7, "type": "COMMON", "restriction": "NO_RESTRICTION", {members}}}"#);
        let read = zones(format!(r#"{{"type": "Feature", "geometry": {outline}, "properties": {properties}}}"#));
        assert_eq!(read.iter().map(summary).collect::<Vec<_>>(), ["7|-|NO_RESTRICTION|30.0 AGL|99999.0 AMSL|[,]"]);
        assert_eq!((read[0].area.0[0].exterior().0.len(), read[0].restricts()), (4, false));
    }
}

#[test]
fn what_is_in_doubt_is_taken_at_its_widest() {
    for (old, new, row, expected) in [
        (r#""upperLimit": 150"#, r#""upperLimit": "see NOTAM""#, 0, "|0.0 AGL|inf AGL|"),
        (r#""upperLimit": 150"#, r#""upperLimit": "1.500""#, 0, "|0.0 AGL|inf AGL|"),
        (r#""upperLimit": 2500"#, r#""upperLimit": 400"#, 1, "|0.0 AGL|inf AGL|"),
        (r#""FT""#, r#""YD""#, 1, "|0.0 AGL|inf AGL|"),
        (r#""lowerVerticalReference": "AMSL""#, r#""lowerVerticalReference": "QFE?""#, 1, "|0.0 AGL|762.0 AMSL|"),
        ("REQ_AUTHORISATION", "ASK", 0, "|PROHIBITED|"),
        ("2027-06-10T08:00:00+02:00", "10/06/2027", 2, "[,2027-06-13T20:00:00Z]"),
        ("2027-06-13T22:00:00+02:00", "2027-06-13", 2, "[2027-06-10T06:00:00Z,2027-06-14T12:00:00Z]"),
        ("2027-06-10T08:00:00+02:00", "2027-06-10T08:00", 2, "[2027-06-09T18:00:00Z,"),
        ("2027-06-13T22", "2026-06-13T22", 2, "[,]"),
    ] {
        let (read, doubts) = doubted(edited(ED_269, old, new));
        assert!(summary(&read[row]).contains(expected), "{new}: {}", summary(&read[row]));
        assert!(doubts.contains(read[row].id.as_ref().unwrap()), "{new}: {doubts}");
    }
}

#[test]
fn an_outline_that_cannot_be_read_names_its_zone() {
    for (old, new, words) in [
        ("[14.81, 55.27]", "[14.81]", "'Festival' (id 'DK0002', number 2, line 33)"),
        ("[14.81, 55.27]", "[514000, 6120000]", "no place on Earth"),
        ("[14.81, 55.27]", r#"["14,81", "55,27"]"#, "no position"),
        ("[14.81, 55.27]", "null", "no position"),
        (r#", "radius": 1250"#, "", "no radius"),
        ("1250", "-1", "negative"),
        ("1250", r#""1 km""#, "radius '1 km'"),
        (r#""Polygon""#, r#""Sector""#, "type 'sector'"),
        ("horizontalProjection", "projection", "no outline"),
        (r#""geometry""#, r#""geom""#, "it has none"),
    ] {
        let message = refusal(edited(ED_269, old, new)).message;
        assert!(message.contains("id 'DK000") && message.contains(words), "{new}: {message}");
    }
    assert!(refusal(&ED_318[..900]).message.contains("not valid JSON"));
}
