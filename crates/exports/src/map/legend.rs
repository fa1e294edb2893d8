//! Under the caption: what each colour and mark on the map means.

use super::palette::*;
use super::stations;
use minstation_geometry::Reason;

const FONT_SIZE: f64 = 12.0;
/// The mean width of a letter in a wide font, as a share of its size.
const LETTER: f64 = 0.56;
const ROW: f64 = 20.0;
const INDENT: f64 = 12.0;
/// The room for a swatch, and the room after a text.
const SWATCH: f64 = 26.0;
const GAP: f64 = 14.0;

#[derive(Clone, Copy)]
pub(super) enum Swatch {
    Island,
    OtherLand,
    Obstacle,
    ClosedWater,
    Route,
    Sorties,
    Station,
    /// In this colour.
    Turn(&'static str),
    Via,
    Tie,
    Blind(Reason),
}

pub(super) struct Key {
    pub swatch: Swatch,
    pub text: String,
}

/// The keys in rows from `top` down, and the height that they take.
pub(super) fn draw(keys: impl Iterator<Item = Key>, top: f64, width: f64) -> (String, f64) {
    let (mut elements, mut x, mut y) = (String::new(), INDENT, top + 0.5 * ROW);
    for Key { swatch, text } in keys {
        let needed = SWATCH + (LETTER * FONT_SIZE * text.len() as f64).ceil();
        if x > INDENT && x + needed > width - INDENT {
            (x, y) = (INDENT, y + ROW);
        }
        elements +=
            &format!(r#"<g transform="translate({x} {y})">{}<text x="{SWATCH}" y="4">{text}</text></g>"#, swatch.svg());
        x += needed + GAP;
    }
    if elements.is_empty() {
        return (elements, 0.0);
    }
    (format!(r#"<g class="legend" font-size="{FONT_SIZE}" fill="{INK}">{elements}</g>"#), y + 0.6 * ROW - top)
}

impl Swatch {
    /// It is 20 pixels wide, and centred on y = 0.
    fn svg(self) -> String {
        let area = |fill: &str, edge: &str, more: &str| {
            format!(r#"<path d="M0-6h20v12h-20z" fill="{fill}" stroke="{edge}"{more}/>"#)
        };
        let line = |data: &str, colour: &str, width: f64, more: &str| {
            format!(r#"<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}"{more}/>"#)
        };
        match self {
            Self::Island => area(ISLAND, SHORE, ""),
            Self::OtherLand => area(OTHER_LAND, OTHER_SHORE, ""),
            Self::Obstacle => area(OBSTACLE, OBSTACLE_EDGE, &format!(r#" opacity="{OBSTACLE_OPACITY}""#)),
            Self::ClosedWater => area(CLOSED_WATER, CLOSED_WATER, ""),
            Self::Route => line("M1 0h18", ROUTE, 1.6, ""),
            Self::Sorties => {
                [-4, 0, 4].iter().zip(DOCKS).map(|(y, colour)| line(&format!("M1 {y}h18"), colour, 1.6, "")).collect()
            }
            Self::Station => line("M10 0h.1", INK, 6.5, ""),
            Self::Turn(colour) => line("M1 0h14", colour, 1.6, "") + &line("M15-4v8", colour, stations::TURN_WIDTH, ""),
            Self::Via => line("M10-4l4 4-4 4-4-4z", VIA, 1.6, ""),
            Self::Tie => line("M1 0h19", TIE, 2.4, r#" stroke-dasharray="3 5""#),
            Self::Blind(reason) => line("M2 0h16", of_blind_spot(reason), BLIND_WIDTH, dashes_of_blind_spot(reason)),
        }
    }
}
