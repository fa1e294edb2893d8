//! Whether a short text in no known format speaks of a place, as a notice to airmen does. A file that only
//! describes a data set may give the box round it.

use regex::Regex;
use std::sync::LazyLock;

/// How many bytes before a position, and after it, tell what it is.
const CONTEXT: usize = 80;

fn pattern(text: &str) -> Regex {
    let ascii = text.replace(r"\d", "[0-9]").replace(r"\b", r"(?-u:\b)").replace(r"\s", r"[ \t\r\n]");
    Regex::new(&ascii).expect("the pattern is valid")
}

/// `is_table` is for a file whose every number may be a coordinate.
pub fn names_a_place(text: &str, is_table: bool) -> bool {
    static POSITION: LazyLock<Regex> = LazyLock::new(|| {
        let angle = r#"\d[\d.,:°º'′’"″ -]{2,16}"#;
        let forms = [
            format!(r"{angle}[NS][\s,;/-]{{0,4}}{angle}[EWO]\b"),
            format!(r"{angle}[EW][\s,;/-]{{0,4}}{angle}[NS]\b"),
            format!(r"\b[NS] ?{angle}[\s,;/-]{{0,4}}[EWO] ?\d\d"),
            r#"\d ?[°º] ?\d[\d.,'′’"″ ]*[,;/\s-]+\d+ ?[°º] ?\d"#.into(),
            r#"\b\d{1,3}[.,]\d{3,}[°"]?[ ,;/|\t"]+-?\d{1,3}[.,]\d{3,}\b"#.into(),
            r"(?i-u:\b(?:lat|lon|lng)[a-z]*[[:punct:] ]{1,5})\d{1,3}[.,]\d".into(),
        ];
        pattern(&forms.join("|"))
    });
    // These may as well be a release and a price, or a telephone number.
    static PAIR: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"\b\d{1,3}[.,]\d+[°"]?[ ,;/|\t"]+-?\d{1,3}[.,]\d|\b\d{5,7}(?:[.,]\d+)?[ ,;|\t"EN]+\d{6,7}\b"#)
    });
    static BOX: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?i-u)extent|bbox|bounding|bounds|envelope|coverage|covers|origin|meridian|parallel|\b(?:min|max|west|east|south|north)",
        )
    });
    static BAN: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?i-u)no[ -](?:fly|flight|drone)|keep (?:out|off|away)|avoid|prohibit|forbid|closed|notam|danger|verbot|interdi|\b(?:within|radius|sfc)\b|\d ?nm\b",
        )
    });
    let speaks_of = |words: &Regex, found: &regex::Match| {
        let start = text.floor_char_boundary(found.start().saturating_sub(CONTEXT));
        words.is_match(&text[start..text.floor_char_boundary(found.end() + CONTEXT)])
    };
    let is_no_box = |found: &regex::Match| is_table || !speaks_of(&BOX, found);
    POSITION.find_iter(text).any(|found| is_no_box(&found) || speaks_of(&BAN, &found))
        || PAIR.find_iter(text).any(|found| is_table || (is_no_box(&found) && speaks_of(&BAN, &found)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_position_is_a_place_but_a_box_is_not() {
        for notice in [
            "RPAS BAN 1NM RADIUS OF 5130N00007W",
            "Regatta at 51°30'12\"N 0°07'39\"W",
            "Regatta at N51 30.2 W000 07.6",
            "Mast 51.503, -0.127",
            "Mast\nlat: 51.5\nlon: -0.1",
            "Keep out: 51.5 -0.1",
            "Closed within 2 km north of 51.503 -0.127",
        ] {
            assert!(names_a_place(notice, false), "{notice}");
        }
        for about in [
            "Drone zones.\nExtent: 23.312, 37.812, 23.645, 38.023",
            "Release 2.3.7, 15.06.2017. doi:10.5281/zenodo.1234567",
            "Call 01234 567890. Licence: CC BY 4.0, 3.0 or later.",
        ] {
            assert!(!names_a_place(about, false), "{about}");
        }
        assert!(names_a_place("Mast;51,5;-0,1", true) && !names_a_place("Paloukia,23", true));
    }
}
