//! The shore that a survey says its sorties watch: all of it is in sight, and none of a site's own is missing.

use crate::legs::length;
use crate::patrol::blind::{length_of, samples};
use crate::patrol::ring::Spot;
use crate::patrol::search::own_shores;
use crate::patrol::setting::Setting;
use crate::plane::{Edge, at, crossing, distance, distance_to_edge, distance_to_line, edges};
use crate::{Verdict, ensure};
use minstation_geometry::{Coord, LimitedBy, Runs, Sortie, Survey};

/// A run is tried at points this share of the sight apart.
const STEP: f64 = 0.2;
/// Where a reach ends is judged to this share of the sight.
const GRAIN: f64 = 0.02;

pub fn judge_in_sight(setting: &Setting, survey: &Survey, sortie: &Sortie) -> Verdict {
    let sheet = &setting.sheet;
    let path = sheet.flat_line(&sortie.path);
    let sight = sheet.bounds(survey.sight)[1];
    for piece in pieces(setting, survey, &sortie.runs) {
        let steps = (distance(piece.0, piece.1) / (STEP * sight)).ceil().max(1.0);
        let mut points = (0..=steps as usize).map(|step| at(piece, step as f64 / steps));
        let unseen = points.find(|&point| distance_to_line(point, &path) > sight).map(|point| sheet.coord(point));
        ensure!(unseen.is_none(), "{unseen:?} is called watched, but is out of sight of {:?}", sortie.path);
    }
    Ok(())
}

/// For rounds of two sorties or more that only the range limits. Among other islands, a site's line may be covered.
pub fn judge_own_shore(setting: &Setting, survey: &Survey) -> Verdict {
    if setting.islands.len() > 1 {
        return Ok(());
    }
    let grain = setting.sheet.bounds(GRAIN * survey.sight)[1];
    // In a bay that the standoff closes, the nearest line may lie beyond the land. Such shore is seen only in passing.
    let faces = |shore: Spot, owner: Coord| {
        let view = (setting.offshore(shore), owner);
        setting.standoff == 0.0
            || edges(&setting.islands[0].shore.points).all(|edge| crossing(view, edge, 0.0).is_none())
    };
    let mut shore = samples(setting, 0, &[])?;
    shore.retain(|sample| sample.owners.iter().all(|owner| faces(sample.shore, owner.point)));
    for (site, own) in own_shores(setting, &shore) {
        for reach in survey.reaches.iter().filter(|reach| reach.station == Some(site)) {
            let runs = reach.runs();
            let least = length_of(setting, &own) - 2.0 * GRAIN * survey.sight;
            ensure!(runs.length() >= least, "{site:?} watches {}, but its own flights pass {least}", runs.length());
            // A round that is full may give up a little shore on one side for more on the other.
            if !reach.limited_by.contains(&LimitedBy::Sorties) {
                let watched = pieces(setting, survey, &runs);
                let is_missed = |point: &Coord| watched.iter().all(|&piece| distance_to_edge(*point, piece) > grain);
                let missed = own.iter().map(|sample| sample.shore.point).find(is_missed);
                ensure!(missed.is_none(), "{site:?} does not watch {missed:?}, which its own flights pass");
            }
        }
    }
    Ok(())
}

/// The straight pieces of shore that make up some runs, on the sheet.
fn pieces(setting: &Setting, survey: &Survey, runs: &Runs) -> Vec<Edge> {
    let mut pieces = Vec::new();
    for run in runs.iter() {
        let mut start = 0.0;
        for (a, b) in edges(&survey.shores[run.shore].coords) {
            let own = length(survey.ground, &[a, b]);
            let [from, to] = [run.from, run.to].map(|along| ((along - start) / own).clamp(0.0, 1.0));
            let edge = (setting.sheet.flat(a), setting.sheet.flat(b));
            pieces.extend((from < to).then(|| (at(edge, from), at(edge, to))));
            start += own;
        }
    }
    pieces
}
