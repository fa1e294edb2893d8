use crate::*;
use minstation_geometry::ErrorKind;
use minstation_zones::{Doubt, MAX_BYTES, admit_bytes};

#[test]
fn size_and_nesting_have_limits() {
    assert!(admit_bytes(MAX_BYTES).is_ok());
    assert_eq!(admit_bytes(MAX_BYTES + 1).unwrap_err().kind, ErrorKind::Limit);
    for deep in ["[".repeat(1 << 20), r#"{"features":"#.repeat(1 << 16), edited(ED_318, "800", &"[".repeat(65))] {
        assert_eq!(refusal(deep).kind, ErrorKind::Limit);
    }
}

#[test]
fn the_vertices_of_arcs_count() {
    let (circles, limits) = (OPENAIR.repeat(10), |max_vertices| Limits { max_vertices, ..Limits::DEFAULT });
    let drawn: usize = zones(&circles).iter().flat_map(Zone::strokes).map(|ring| ring.coords.len()).sum();
    assert_eq!(read(circles.as_bytes(), &limits(drawn - 1), &mut Vec::new()).unwrap_err().kind, ErrorKind::Limit);
    assert!(read(circles.as_bytes(), &limits(3 * drawn), &mut Vec::new()).is_ok());
}

#[test]
fn doubts_end_with_one_that_says_so() {
    let (read, doubts) = doubted("AC R\nAH x\nV X=1:00 N 1:00 E\nDC 1\n".repeat(2 * Doubt::MAX));
    assert_eq!((read.len(), doubts.lines().count()), (2 * Doubt::MAX, Doubt::MAX + 1));
    assert!(doubts.ends_with("more is in doubt than is listed\n"));
}

#[test]
fn a_document_that_is_counted_first_is_still_read_whole() {
    let (read, doubts) = doubted(
        "AC R\nAH x\nV X=89:50 N 10:00 E\nDC 1\n".to_owned() + &"AC R\nV X=1:00 N 1:00 E\nDC 1\n".repeat(10_000),
    );
    assert_eq!((read.len(), doubts.lines().count()), (10_001, 1));
    assert!(read[1].strokes().all(|ring| ring.coords.len() == 37) && read[1] == read[10_000]);
}
