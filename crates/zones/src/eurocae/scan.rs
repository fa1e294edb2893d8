//! One quick pass over JSON, valid or not, that says what it holds and whether it is safe to parse.

use crate::MAX_NESTING;
use minstation_geometry::interrupt;

/// Keys that the formats have, and other GeoJSON has not.
const KEYS: [&str; 11] = [
    "horizontalProjection",
    "uomDimensions",
    "lowerVerticalReference",
    "upperVerticalReference",
    "lowerReference",
    "upperReference",
    "applicability",
    "limitedApplicability",
    "zoneAuthority",
    "restrictionConditions",
    "UASZoneList",
];

#[derive(Default)]
pub(super) struct Scan {
    pub nesting: usize,
    /// The most members of one object.
    pub members: usize,
    /// It has something that only ED-269 and ED-318 have.
    pub has_zones: bool,
    pub has_outlines: bool,
    has_geometry: bool,
}

impl Scan {
    /// Does it hold whole zones, and not only what describes one?
    pub fn wraps_zones(&self) -> bool {
        self.has_zones && self.has_geometry
    }

    pub fn of(text: &str) -> Self {
        let (bytes, mut scan) = (text.as_bytes(), Self::default());
        let (mut at, mut depth, mut members) = (0, 0_usize, [0; MAX_NESTING + 1]);
        // The last string, and the last key.
        let (mut string, mut key) = ("", "");
        let mut has_identifier = false;
        let mut has_restriction = false;
        for step in 0.. {
            interrupt::poll(step);
            let Some(skipped) = bytes[at..].iter().position(|byte| b"\"[]{}:".contains(byte)) else { break };
            at += skipped + 1;
            match bytes[at - 1] {
                b'"' => {
                    let Some(end) = end_of_string(bytes, at) else { break };
                    (string, at) = (&text[at..end], end + 1);
                    let may_restrict = !scan.has_zones && matches!(key, "type" | "restriction");
                    has_restriction |= may_restrict && super::known_restriction(string).is_some();
                }
                b':' => {
                    let key_before = std::mem::replace(&mut key, string);
                    let count = &mut members[depth.min(MAX_NESTING)];
                    *count += 1;
                    scan.members = scan.members.max(*count);
                    scan.has_geometry |= ["geometry", "geometries"].iter().any(|own| own.eq_ignore_ascii_case(key));
                    if !scan.has_zones {
                        has_identifier |= key == "identifier";
                        scan.has_outlines |= key == "coordinates";
                        scan.has_zones = KEYS.iter().any(|known| known.eq_ignore_ascii_case(key))
                            || matches!(
                                (key_before, key),
                                ("layer" | "verticalLayer", "upper" | "lower" | "uom")
                                    | ("extent", "subType" | "radius")
                            );
                    }
                }
                b'[' | b'{' => {
                    depth += 1;
                    members[depth.min(MAX_NESTING)] = 0;
                    scan.nesting = scan.nesting.max(depth);
                }
                _ => depth = depth.saturating_sub(1),
            }
        }
        scan.has_zones |= has_identifier && has_restriction;
        scan
    }
}

/// The place of the quote that ends the string whose content starts at `at`.
fn end_of_string(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += bytes.get(at..)?.iter().position(|byte| b"\"\\".contains(byte))?;
        if bytes[at] == b'"' {
            return Some(at);
        }
        at += 2;
    }
}
