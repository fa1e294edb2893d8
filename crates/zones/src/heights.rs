//! The bottom and the top of a volume.

use crate::doubt::{Doubts, Excerpt};

pub(crate) const FOOT: f64 = 0.3048;
pub(crate) const FLIGHT_LEVEL: f64 = 100.0 * FOOT;

/// What a height is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    /// The ground or the water below.
    Agl,
    /// Mean sea level.
    Amsl,
    /// The ellipsoid.
    Wgs84,
    /// The standard pressure, as a flight level is.
    Std,
}

impl Reference {
    pub fn name(self) -> &'static str {
        match self {
            Self::Agl => "AGL",
            Self::Amsl => "AMSL",
            Self::Wgs84 => "WGS84",
            Self::Std => "STD",
        }
    }

    /// From any of its spellings, in capitals.
    pub(crate) fn named(word: &str) -> Option<Self> {
        match word {
            "AGL" | "GND" | "AGND" | "SFC" | "ASFC" => Some(Self::Agl),
            "AMSL" | "MSL" | "ALT" | "QNH" => Some(Self::Amsl),
            "WGS84" | "WGS-84" | "WGS_84" | "W84" => Some(Self::Wgs84),
            "STD" => Some(Self::Std),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Height {
    pub metres: f64,
    pub reference: Reference,
}

impl Height {
    /// A bottom that is not stated.
    pub const GROUND: Self = Self { metres: 0.0, reference: Reference::Agl };
    /// A top that is not stated.
    pub const UNLIMITED: Self = Self { metres: f64::INFINITY, reference: Reference::Agl };
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Limit {
    Bottom,
    Top,
}

impl Limit {
    pub fn name(self) -> &'static str {
        if self == Self::Bottom { "bottom" } else { "top" }
    }

    pub fn widest(self) -> Height {
        if self == Self::Bottom { Height::GROUND } else { Height::UNLIMITED }
    }

    /// `height`, or the widest limit if `text` gave none.
    pub fn or_widest(self, height: Option<Height>, text: &str, doubts: &mut Doubts) -> Height {
        height.filter(|height| height.metres.is_finite() || *height == self.widest()).unwrap_or_else(|| {
            let outcome = if self == Self::Bottom { "it starts at the ground" } else { "it has none" };
            doubts.add(format!("its {} {} cannot be read, so {outcome}", self.name(), Excerpt(text)));
            self.widest()
        })
    }
}

/// The metres in a unit, from any of its spellings in capitals.
pub(crate) fn unit_named(word: &str) -> Option<f64> {
    match word {
        "M" | "MTR" | "METER" | "METERS" | "METRE" | "METRES" => Some(1.0),
        "F" | "FT" | "FEET" | "'" => Some(FOOT),
        _ => None,
    }
}

/// A height as airmen write it, such as `GND`, `FL 95`, `6400MSL` or `300 m AGL`. A number alone is feet above
/// the sea.
pub(crate) fn in_words(text: &str) -> Option<Height> {
    let text = text.trim().to_ascii_uppercase();
    let start = text.find(|c: char| c.is_ascii_digit() || c == '-').unwrap_or(text.len());
    let (before, rest) = text.split_at(start);
    let (digits, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !"-.".contains(c)).unwrap_or(rest.len()));
    let (before, after) = (before.trim(), after.replace([' ', '\t', '\u{a0}', '.'], ""));
    if digits.is_empty() {
        return match before {
            "GND" | "SFC" | "GROUND" | "SURFACE" => Some(Height::GROUND),
            "MSL" | "AMSL" => Some(Height { metres: 0.0, reference: Reference::Amsl }),
            "UNL" | "UNLIM" | "UNLTD" | "UNLIMITED" => Some(Height::UNLIMITED),
            _ => None,
        };
    }
    let number = number(digits)?;
    if let ("FL", "" | "STD") | ("", "FL") = (before, &after[..]) {
        return Some(Height { metres: number * FLIGHT_LEVEL, reference: Reference::Std });
    }
    let unstated = if number == 0.0 { Reference::Agl } else { Reference::Amsl };
    // The unit and the reference may be run together, and the M of MSL is no unit.
    let split_at = |at| {
        let (unit, reference) = after.split_at_checked(at)?;
        let unit = if unit.is_empty() { FOOT } else { unit_named(unit)? };
        let reference = if reference.is_empty() { unstated } else { Reference::named(reference)? };
        Some(Height { metres: number * unit, reference })
    };
    (0..="METRES".len()).find_map(split_at).filter(|_| before.is_empty())
}

/// A finite number in text. `1.500` is refused, since half of Europe means 1500 by it.
pub(crate) fn number(text: &str) -> Option<f64> {
    let is_grouped =
        text.split_once('.').is_some_and(|(whole, rest)| (1..=2).contains(&whole.len()) && rest.len() == 3);
    text.parse().ok().filter(|number: &f64| number.is_finite() && (!is_grouped || *number == 0.0))
}

/// The limits as they are, unless they leave no room between them. Then one is wrong, and it is not known which.
pub(crate) fn in_order(bottom: Height, top: Height, doubts: &mut Doubts) -> (Height, Height) {
    let is_comparable = top.reference == bottom.reference || top.metres <= 0.0;
    if top.metres > bottom.metres || !is_comparable {
        return (bottom, top);
    }
    doubts.add("its top is not above its bottom, so it holds at every height");
    (Height::GROUND, Height::UNLIMITED)
}
