//! The colours and widths that the map and its legend share.

use minstation_geometry::Reason;

pub(crate) const INK: &str = "#1c2833";
pub(crate) const WATER: &str = "#d6e9f5";
pub(crate) const CLOSED_WATER: &str = "#a9b7c9";
pub(crate) const ISLAND: &str = "#f3eedd";
pub(crate) const SHORE: &str = "#8b8468";
pub(crate) const OTHER_LAND: &str = "#d5d3cd";
pub(crate) const OTHER_SHORE: &str = "#a3a199";
pub(crate) const OBSTACLE: &str = "#b45fc0";
pub(crate) const OBSTACLE_EDGE: &str = "#3d0049";
/// Low enough for the shore to show through a zone.
pub(crate) const OBSTACLE_OPACITY: f64 = 0.4;
pub(crate) const ROUTE: &str = "#c8372d";
/// For the sorties of docks. They are of Okabe and Ito's set, which the colour-blind can tell apart.
pub(crate) const DOCKS: [&str; 5] = ["#d55e00", "#0072b2", "#000000", "#009e73", "#cc79a7"];
pub(crate) const TIE: &str = "#5b3c88";
pub(crate) const VIA: &str = "#0b7a68";
/// In pixels.
pub(crate) const BLIND_WIDTH: f64 = 4.5;

/// A blind spot's colour is a strong shade of what causes it, where that is drawn too.
pub(crate) fn of_blind_spot(reason: Reason) -> &'static str {
    match reason {
        Reason::Obstacle => "#7a1b8c",
        Reason::Airspace => "#1565c0",
        Reason::Range => "#f29b00",
        Reason::Short => "#2e9e4f",
        Reason::Standoff => "#5c4326",
        Reason::Budget => "#8d949c",
        Reason::Radio => "#00707d",
        Reason::Response => "#d81b60",
        Reason::Fault => "#7f0000",
    }
}

/// The attribute that breaks a blind spot's line, since nine colours are too many to tell apart by hue alone.
pub(crate) fn dashes_of_blind_spot(reason: Reason) -> &'static str {
    match reason {
        Reason::Radio => r#" stroke-dasharray="5 7""#,
        Reason::Response => r#" stroke-dasharray="0.1 6""#,
        Reason::Fault => r#" stroke-dasharray="12 8""#,
        Reason::Obstacle | Reason::Airspace | Reason::Range | Reason::Short | Reason::Standoff | Reason::Budget => "",
    }
}
