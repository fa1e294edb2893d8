//! The shore that is lost with the legs that fail their check. It becomes blind, for the reason `fault`.
//!
//! With a sight, that is the shore which only those legs see. Without, it is the shore that only they pass: each edge
//! of a leg passes the shore between the places that are nearest to its two ends.

use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{BlindSpot, Coord, Leg, Outlines, Patrol, Reason};
use minstation_operations::chords::{EARTH, Lines, in_space};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use std::collections::HashSet;

/// The shore is judged in pieces of at most these metres, or of this share of all of it if that is more.
const PIECE: f64 = 2.0;
const PIECE_SHARE: f64 = 1e-5;
/// A point within these metres of a blind spot is in it.
const TOUCH: f64 = 0.1;

struct Piece {
    ends: [Point; 2],
    middle: Point,
    length: f64,
    /// Its ring, and the metres along that to its middle.
    ring: usize,
    along: f64,
    /// Does it start at a vertex of the shore?
    is_first: bool,
}

/// `is_grounded` has an entry for each leg.
pub fn blind_lost_shore(patrol: &mut Patrol, is_grounded: &[bool], outlines: &Outlines, sight: Option<f64>) {
    if !is_grounded.contains(&true) {
        return;
    }
    let legs = |wanted: bool| -> Vec<&Leg> {
        let all = patrol.plan.legs.iter().zip(is_grounded);
        all.filter(|(leg, own)| **own == wanted && !leg.path.is_empty()).map(|(leg, _)| leg).collect()
    };
    let sets = [legs(true), legs(false)];
    let [grounded, flown] = sets.each_ref().map(|legs| Lines::new(legs.iter().map(|leg| &leg.path[..])));
    let pieces = pieces(outlines);
    let passed = sight.is_none().then(|| passed(&pieces, outlines, &sets));
    let is_lost = |index: usize| {
        let Piece { middle, length, .. } = pieces[index];
        let is_nearer = || grounded.distance(middle) < flown.distance(middle);
        match (sight, &passed) {
            (Some(sight), _) => flown.distance(middle) + length / 2.0 > sight && is_nearer(),
            (_, Some([by_grounded, by_flown])) => !by_flown[index] && (by_grounded[index] || is_nearer()),
            _ => false,
        }
    };

    let blind = Lines::new(patrol.blind_spots.iter().map(|spot| &spot.shore[..]));
    let mut spots: Vec<BlindSpot> = Vec::new();
    let mut watched = 0.0;
    let mut kept = 0.0;
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| blind.distance(piece.middle) > TOUCH) {
        watched += piece.length;
        if !is_lost(index) {
            kept += piece.length;
            continue;
        }
        let [from, to] = piece.ends.map(|end| EARTH.coord(end));
        match spots.last_mut().filter(|spot| spot.shore.last() == Some(&from)) {
            Some(spot) => {
                spot.shore.truncate(spot.shore.len() - usize::from(!piece.is_first));
                spot.shore.push(to);
                spot.length += piece.length;
            }
            None => spots.push(BlindSpot { shore: vec![from, to], length: piece.length, reason: Reason::Fault }),
        }
    }
    patrol.watched = patrol.watched.map(|share| if kept > 0.0 { share * kept / watched } else { 0.0 });
    patrol.blind_spots.extend(spots);
}

/// All the shore, without its ties. An open line is walked out and back, and counts once.
fn pieces(outlines: &Outlines) -> Vec<Piece> {
    let key = |edge: [Coord; 2]| edge.map(|end| [end.x.to_bits(), end.y.to_bits()]);
    let mut passed_over: HashSet<_> = outlines.ties.iter().flat_map(|&[a, b]| [key([a, b]), key([b, a])]).collect();
    let longest = PIECE.max(PIECE_SHARE * outlines.shores.iter().map(|shore| EARTH.length(shore)).sum::<f64>());
    let mut pieces = Vec::new();
    for (ring, shore) in outlines.shores.iter().enumerate() {
        let mut before = 0.0;
        for edge in shore.windows(2) {
            let [from, to] = [edge[0], edge[1]].map(|end| EARTH.point(end));
            let whole = EARTH.distance(from, to);
            let count = if passed_over.contains(&key([edge[0], edge[1]])) { 0.0 } else { (whole / longest).ceil() };
            passed_over.insert(key([edge[1], edge[0]]));
            for index in (0..count as usize).map(|index| index as f64) {
                let [start, middle, end] =
                    [0.0, 0.5, 1.0].map(|share| EARTH.between(from, to, (index + share) / count));
                let length = whole / count;
                pieces.push(Piece {
                    ends: [start, end],
                    middle,
                    length,
                    ring,
                    along: before + (index + 0.5) * length,
                    is_first: index == 0.0,
                });
            }
            before += whole;
        }
    }
    pieces
}

/// For each set of legs, whether it passes each piece.
fn passed(pieces: &[Piece], outlines: &Outlines, sets: &[Vec<&Leg>; 2]) -> [Vec<bool>; 2] {
    let chord = |(index, piece): (usize, &Piece)| {
        GeomWithData::new(Line::new(in_space(piece.ends[0]), in_space(piece.ends[1])), index)
    };
    let tree = RTree::bulk_load(pieces.iter().enumerate().map(chord).collect());
    let nearest = |&vertex: &Coord| Some(tree.nearest_neighbor(in_space(EARTH.point(vertex)))?.data);
    let laps: Vec<f64> = outlines.shores.iter().map(|shore| EARTH.length(shore)).collect();
    sets.each_ref().map(|legs| {
        let mut is_passed = vec![false; pieces.len()];
        for leg in legs {
            let feet: Vec<usize> = leg.path.iter().filter_map(nearest).collect();
            for pair in feet.windows(2).filter(|pair| pieces[pair[0]].ring == pieces[pair[1]].ring) {
                let [first, last] = [pair[0].min(pair[1]), pair[0].max(pair[1])];
                let ring = pieces[first].ring;
                if pieces[last].along - pieces[first].along <= laps[ring] / 2.0 {
                    is_passed[first..=last].fill(true);
                } else {
                    is_passed[pieces.partition_point(|piece| piece.ring < ring)..=first].fill(true);
                    is_passed[last..pieces.partition_point(|piece| piece.ring <= ring)].fill(true);
                }
            }
        }
        is_passed
    })
}
