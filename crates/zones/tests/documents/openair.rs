use crate::*;
use geo::Area;

#[test]
fn habits_change_nothing() {
    for (old, new) in [
        (
            "AC D\n",
            "AC Q\nSP 0,1,0,0,255\nSB -1,-1,-1\n\nAC D ; a class\nAP x\nAW y\nAX 7000\nAT 35:53:00 N 014:26:00 E\n",
        ),
        ("AC D\nAY CTR", "AC CTR"),
        ("AC D\nAY CTR\nAN Baie de l'Été", "AN Baie de l'Été * first\nac ctr"),
        ("AH 2000ft AMSL", "AH 2000MSL"),
        ("AH 2000ft AMSL", "AH\t2000"),
        ("AH 2000ft AMSL", "AH 2000 F msl"),
        ("AH FL65", "AH FL 065"),
        ("AH UNL", "AH UNLIM"),
        ("AH UNL\n", ""),
        ("AL GND", "AL SFC"),
        ("AL GND", "AL 0"),
        ("DC 0.75", "DC .75 *NM"),
        ("DC 0.75", "DC 0,75"),
        ("DA 4,225,135", "DA 4.0 , 225 , 135"),
        ("36:00:30 N 014:19:15 E", "36:00.5N 014:19.25E"),
        ("36:00:30 N 014:19:15 E", "36:00:30. N, 14:19:15. E"),
        ("36:00:30 N 014:19:15 E", "N36°00'30\" E014°19'15\""),
        ("36:00:30 N 014:19:15 E", "360030N 0141915E"),
        ("DP 35:56:00 N", "DP 35:55:60 N"),
    ] {
        let (odd, clean) = (zones(edited(OPENAIR, old, new)), zones(OPENAIR));
        assert!(odd.iter().map(summary).eq(clean.iter().map(summary)), "{new}");
        let change = |(a, b): (&Zone, &Zone)| (a.area.unsigned_area() / b.area.unsigned_area() - 1.0).abs();
        assert!(odd.iter().zip(&clean).map(change).all(|change| change < 1e-9), "{new}");
    }
}

#[test]
fn what_is_in_doubt_is_taken_at_its_widest() {
    for (old, new, expected) in [
        ("AH FL65", "AH by NOTAM", "|150.0 AGL|inf AGL|"),
        ("AH FL65", "AH FL65 or 2000ft AGL", "|150.0 AGL|inf AGL|"),
        ("AL 150m AGL", "AL 150m AGL/400m AMSL", "|0.0 AGL|1981.2 STD|"),
        ("AL 150m AGL", "AL 150m AGL\nAL FL10", "|0.0 AGL|1981.2 STD|"),
        ("AL 150m AGL", "AL UNL", "|0.0 AGL|1981.2 STD|"),
        ("2027-05-01T18:00Z", "sunset", "[2027-05-01T06:00:00Z,]"),
    ] {
        let (read, doubts) = doubted(edited(OPENAIR, old, new));
        assert!(summary(&read[1]).contains(expected) && doubts.contains("'Tower' (line 15)"), "{new}: {doubts}");
    }
}

#[test]
fn a_line_that_may_draw_something_is_never_skipped() {
    for (old, new, words) in [
        ("DP 35:56:00 N", "DP 35:76:00 N", "(line 4) cannot be read: line 10"),
        ("DP 35:56:00 N", "DP 35:56:00", "is no position"),
        ("DP 35:56:00 N", "PD 35:56:00 N", "no known record"),
        ("DP 35:56:00 N", "35:56:00 N", "no known record"),
        ("014:20:00 E\nV", "014:20:00 E DP 35:57:00 N 014:21:00 E\nV", "is no position"),
        ("V X=35:53:00 N 014:26:00 E\n", "", "has no centre"),
        ("DC 0.75", "DC wide", "'Tower'"),
        ("DC 0.75", "", "it has none"),
        ("V D=-", "V D=left", "no direction"),
        ("V W=0.5\n", "", "no width"),
    ] {
        let message = refusal(edited(OPENAIR, old, new)).message;
        assert!(message.contains(words), "{new}: {message}");
    }
}

#[test]
fn a_name_stays_text_in_a_message() {
    let (read, doubts) = doubted("AC R\nAN `snap` %s \u{1b}[2J\0\nAH x\nDP 1:00 N 1:00 E\n");
    assert_eq!(read[0].name.as_deref(), Some("`snap` %s \u{1b}[2J"));
    assert!(doubts.starts_with(r"zone '\u{60}snap\u{60} %s \u{1b}[2J'"), "{doubts}");
}
