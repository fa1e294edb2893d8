//! The shore that is not watched, in a colour for each reason.

use super::labels::spaced;
use super::layers::View;
use super::legend::{Key, Swatch};
use super::palette::BLIND_WIDTH;
use super::thinning::path_data;
use super::{PatrolMap, palette};
use geo::Coord;
use minstation_geometry::{BlindSpot, Reason};

/// For each reason.
const BYTES: usize = 25_000;
/// A spot that spans fewer pixels is drawn as a dot, since thinning could lose it.
const SPECK: f64 = 3.0;

impl PatrolMap<'_> {
    fn blind_for(&self, reason: Reason) -> impl Iterator<Item = &BlindSpot> {
        self.blind_spots.iter().filter(move |spot| spot.reason == reason && !spot.shore.is_empty())
    }

    pub(super) fn blind_shore(&self, view: &View) -> String {
        let path = |reason: Reason| {
            let lines = self.blind_for(reason).map(|spot| view.line(&spot.shore)).filter(|line| !line.is_empty());
            let is_speck = |line: &Vec<Coord>| line.iter().all(|at| (at.x - line[0].x).hypot(at.y - line[0].y) < SPECK);
            let (specks, lines): (Vec<_>, Vec<_>) = lines.partition(is_speck);
            let dots = spaced(specks.iter().map(|speck| speck[0]), 1.0).into_iter();
            let dots: String = dots.map(|at| format!("M{:.0} {:.0}h.1", at.x, at.y)).collect();
            let data = path_data(&lines, view.page.frame, BYTES) + &dots;
            let name = reason.name();
            let colour = palette::of_blind_spot(reason);
            let dashes = palette::dashes_of_blind_spot(reason);
            (!data.is_empty()).then(|| format!(r#"<path class="blind-{name}" stroke="{colour}"{dashes} d="{data}"/>"#))
        };
        // The graver reasons come first in the list, and lie on top.
        let paths: String = Reason::ALL.into_iter().rev().filter_map(path).collect();
        if paths.is_empty() {
            paths
        } else {
            format!(r#"<g class="blind" fill="none" stroke-width="{BLIND_WIDTH}">{paths}</g>"#)
        }
    }

    /// Each reason that occurs, with the length of its shore.
    pub(super) fn blind_keys(&self) -> impl Iterator<Item = Key> {
        Reason::ALL.into_iter().filter_map(|reason| {
            let length = self.blind_for(reason).map(|spot| spot.length).reduce(|sum, length| sum + length)?;
            let length = if length.is_finite() { format!(", {}", self.rough_length(length)) } else { String::new() };
            Some(Key { swatch: Swatch::Blind(reason), text: format!("blind: {}{length}", reason.name()) })
        })
    }
}
