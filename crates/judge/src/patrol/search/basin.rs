//! Places along a flight line, grouped by their piece of water, and the shortest flights between them.

use crate::oracle::sights::{LEFT, Sights, TINY};
use crate::patrol::flown::Flown;
use crate::patrol::ring::{Ring, Side};
use crate::patrol::setting::Setting;
use crate::plane::{Edge, at, distance, distance_to_edge, edges, foot, winding};
use crate::waters::{Tolerance, Waters};
use minstation_geometry::Coord;
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The flight line is sampled at about this many places, besides its vertices and those that matter.
pub const SAMPLES: f64 = 40.0;

pub struct Place {
    pub point: Coord,
    pub along: f64,
    pub is_open_behind: bool,
    pub is_open_ahead: bool,
    /// Is the line open, and no tie, from here to the next place?
    pub goes_on: bool,
    pub is_via: bool,
    /// Is it an end of an open line, which the water reaches only from the land side?
    pub is_isolated: bool,
    corner: usize,
    /// The laps that are counted on the way here along the line.
    laps: isize,
    flights: OnceCell<Vec<Flight>>,
}

/// The stop that it gets to, its length, and its path if that was asked for.
type Flight = (isize, f64, Vec<Coord>);

/// One piece of water. A *stop* is the index of a place, counted on through the laps.
pub struct Basin {
    pub places: Vec<Place>,
    /// Also true of a lake's water that does not have the start of its ring, since no lap goes round there.
    pub is_open_line: bool,
    is_in_lake: bool,
    /// The length of the flight line.
    pub lap: f64,
    /// No longer flight is looked for.
    longest: f64,
    sights: Rc<(Sights, Vec<Coord>)>,
}

/// A piece of the flight line, how far along that its ends lie, and its side unless it is the land side of an open line.
type Piece<'a> = (Edge, [f64; 2], Option<&'a Side>);

/// The ends of the pieces that face open water, in order.
fn places(setting: &Setting, line: &Ring, sights: &Sights, pieces: Vec<Piece>) -> Vec<Place> {
    let water_side = line.sides.last().map_or(0.0, |side| side.start + side.length());
    let (mut places, mut laps): (Vec<Place>, _) = (Vec::new(), 0);
    for (piece, along, side) in pieces {
        let both_laps = [laps, laps + sights.laps(piece, LEFT)];
        laps = both_laps[1];
        let Some(corners) = sights.corners(piece, LEFT) else { continue };
        let offshore = setting.offshore(Side { edge: piece, start: along[0], is_tie: false }.spot(0.5));
        if setting.margins.iter().any(|curve| winding(curve, offshore) != 0) {
            continue;
        }
        let is_shore = side.is_some_and(|side| !side.is_tie);
        let [first, last] = [0, 1].map(|end| Place {
            point: [piece.0, piece.1][end],
            along: along[end],
            is_open_behind: end == 1,
            is_open_ahead: end == 0,
            goes_on: end == 0 && is_shore,
            is_via: false,
            is_isolated: side.is_none(),
            corner: corners[end],
            laps: both_laps[end],
            flights: OnceCell::new(),
        });
        let is_new = |known: Option<&Place>, place: &Place| known.is_none_or(|known| known.corner != place.corner);
        let Some(side) = side else {
            // Water on the land side may reach an end of the line, which is then all that it has of it.
            if first.along <= water_side + TINY && is_new(places.last(), &first) {
                places.push(first);
            }
            if last.along >= line.length - TINY && is_new(places.first(), &last) {
                places.insert(0, Place { along: 0.0, laps: last.laps - 1, ..last });
            }
            continue;
        };
        let is_open_behind = places.pop_if(|before| before.corner == first.corner).is_some();
        // Of a tie, only the ends are shore.
        let is_kept = |place: &Place| is_shore || [side.edge.0, side.edge.1].contains(&place.point);
        places.extend([Place { is_open_behind, ..first }, last].into_iter().filter(is_kept));
    }
    let first = places.first().map(|place| place.corner);
    if places.len() > 1 && places.pop_if(|last| !line.is_open_line && Some(last.corner) == first).is_some() {
        places[0].is_open_behind = true;
    }
    places
}

/// A corner of the visibility graph, in some lap.
type Node = (usize, isize);

/// The shortest flight to each corner, in the laps round that of its start: its length, and the node before.
struct Tree {
    lap: isize,
    flights: Vec<[(f64, Option<Node>); 5]>,
}

impl Tree {
    fn get(&self, (corner, lap): Node) -> Option<(f64, Option<Node>)> {
        self.flights[corner].get((lap - self.lap + 2) as usize).copied()
    }
}

impl Basin {
    /// The basins of one island. Each of `marks` becomes a place, if it is on open line.
    /// None if the line has no edge, or things are too near each other to tell how they meet.
    pub fn all(setting: &Setting, island: usize, marks: &[Coord]) -> Option<Vec<Self>> {
        let (line, own, near) = (&setting.islands[island].line, &setting.islands[island].waters, setting.sheet.near);
        if setting.islands[island].is_dry() {
            return Some(Vec::new());
        }
        let waters = Waters {
            walls: own.walls.iter().copied().chain(setting.margins.iter().flat_map(|curve| edges(curve))).collect(),
            land: own.land.iter().cloned().chain(setting.margins.iter().map(|curve| vec![curve.clone()])).collect(),
            airspace: own.airspace.clone(),
            tolerance: Tolerance { touch: TINY, apart: TINY },
        };
        let (mut pieces, mut start) = (Vec::new(), 0.0);
        for (index, edge) in edges(&line.points).enumerate() {
            let (side, length) = (line.sides.get(index), distance(edge.0, edge.1));
            let mut stops: Vec<Coord> =
                [edge.0].into_iter().chain(waters.stops(edge).into_iter().skip(1).step_by(2)).collect();
            let parts =
                if side.is_some_and(|side| !side.is_tie) { (SAMPLES * length / line.length).ceil() } else { 1.0 };
            let on_edge = marks.iter().filter(|&&mark| distance_to_edge(mark, edge) <= near);
            for fraction in
                on_edge.map(|&mark| foot(mark, edge)).chain((1..parts as usize).map(|part| part as f64 / parts))
            {
                let point = at(edge, fraction);
                if stops.iter().all(|&stop| distance(stop, point) > 4.0 * near) {
                    stops.push(point);
                }
            }
            stops.sort_by(|&one, &other| distance(edge.0, one).total_cmp(&distance(edge.0, other)));
            stops.dedup_by(|one, other| distance(*one, *other) <= TINY);
            let along = |point: Coord| start + distance(edge.0, point);
            pieces.extend(edges(&stops).map(|(a, b)| ((a, b), [along(a), along(b)], side)));
            start += length;
        }
        let longest = edges(&line.points).max_by(|a, b| distance(a.0, a.1).total_cmp(&distance(b.0, b.1)))?;
        let points = pieces.iter().map(|((from, _), ..)| *from);
        // Laps are counted round a point of the land, where no flight along nearly straight shore passes on the wrong side.
        let centre = line.inland(1e4 * near).next().map_or(longest, |inland| (inland, inland));
        // In a lake they are counted round a point far outside, which no flight goes round.
        let outside = Coord { x: 1e6, y: 1e6 };
        let centre = if line.is_lake { (outside, outside) } else { centre };
        let sights = Sights::new(&waters, points, centre, |a, b| setting.sheet.length(&[a, b]));

        let mut places = places(setting, line, &sights, pieces);
        if sights.is_in_doubt.get() {
            return None;
        }

        let (points, mut basins) = (sights.corner_points(), Vec::new());
        let (sights, longest) = (Rc::new((sights, points)), 1.5 * setting.case.options.range.get());
        while let Some(first) = places.first() {
            let (water, _) = sights.0.water(first.corner);
            let own: Vec<Place> = places.extract_if(.., |place| water[place.corner].is_some()).collect();
            let has_start = own[0].along == 0.0 && own[0].is_open_behind && own[0].is_open_ahead;
            basins.push(Self {
                places: own,
                is_open_line: line.is_open_line || (line.is_lake && !has_start),
                is_in_lake: line.is_lake,
                lap: line.length,
                longest,
                sights: sights.clone(),
            });
        }
        Some(basins)
    }

    pub fn count(&self) -> isize {
        self.places.len() as isize
    }

    pub fn index(&self, stop: isize) -> usize {
        stop.rem_euclid(self.count()) as usize
    }

    pub fn along(&self, stop: isize) -> f64 {
        self.places[self.index(stop)].along + stop.div_euclid(self.count()) as f64 * self.lap
    }

    /// Does each approach of a part meet the line within `near` of a place?
    pub fn has_stations_of(&self, part: &Flown, near: f64) -> bool {
        part.stations.iter().all(|station| self.places.iter().any(|place| distance(place.point, station.foot) <= near))
    }

    fn node(&self, stop: isize) -> (usize, isize) {
        let place = &self.places[self.index(stop)];
        (place.corner, if self.is_in_lake { 0 } else { place.laps + stop.div_euclid(self.count()) })
    }

    /// Dijkstra's search, blind to via points.
    fn tree(&self, from: isize, range: f64) -> Tree {
        let root = self.node(from);
        let mut tree = Tree { lap: root.1, flights: vec![[(f64::INFINITY, None); 5]; self.sights.1.len()] };
        let mut queue = BinaryHeap::from([(Reverse(0_f64.to_bits()), root)]);
        tree.flights[root.0][2].0 = 0.0;
        while let Some((Reverse(bits), node)) = queue.pop() {
            if tree.get(node).is_some_and(|(known, _)| known.to_bits() < bits) {
                continue;
            }
            for sight in &self.sights.0.from[node.0] {
                let (next, length) = ((sight.to, node.1 + sight.laps), f64::from_bits(bits) + sight.length);
                if length <= range && tree.get(next).is_some_and(|(known, _)| length < known) {
                    tree.flights[next.0][(next.1 - root.1 + 2) as usize] = (length, Some(node));
                    queue.push((Reverse(length.to_bits()), next));
                }
            }
        }
        tree
    }

    /// The flights from a stop of the first lap to each one up to a lap away, which touch the via points between.
    pub fn flights(&self, from: isize, with_paths: bool) -> &[Flight] {
        self.places[from as usize].flights.get_or_init(|| self.fly(from, with_paths))
    }

    fn fly(&self, from: isize, with_paths: bool) -> Vec<Flight> {
        let (range, start) = (self.longest, Vec::from_iter(with_paths.then_some(self.places[from as usize].point)));
        let (mut flights, first) = (vec![(from, 0.0, start.clone())], self.tree(from, range));
        for way in [1, -1] {
            let (mut via_tree, mut spent, mut flown) = (None, 0.0, start.clone());
            for to in (1..=self.count()).map(|steps| from + way * steps) {
                if self.is_open_line && !(0..self.count()).contains(&to) {
                    break;
                }
                let (tree, is_via) = (via_tree.as_ref().unwrap_or(&first), self.places[self.index(to)].is_via);
                let Some((length, _)) = tree.get(self.node(to)).filter(|(length, _)| length.is_finite()) else {
                    if is_via { break } else { continue }
                };
                let back = std::iter::successors(with_paths.then(|| self.node(to)), |&node| tree.get(node)?.1);
                let mut path: Vec<Coord> = back.map(|(corner, _)| self.sights.1[corner]).collect();
                path.extend(flown.iter().rev());
                path.reverse();
                flights.push((to, spent + length, path.clone()));
                if is_via {
                    (spent, flown) = (spent + length, path);
                    via_tree = Some(self.tree(to, range - spent));
                }
            }
        }
        flights
    }
}
