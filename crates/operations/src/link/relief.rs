//! The ground round an antenna, as the highest of it under any small patch of the antenna's plane.
//!
//! The plane is cut into squares. Over one of them any coordinate system is linear to a few centimetres, so only its
//! centre goes through the host's transform.

use super::layer::{Layer, layers_within};
use super::plane::{TangentPlane, length};
use super::reader::Reader;
use crate::terrain::windows::{Index, Linear, Placing, Run, too_near_a_pole};
use crate::terrain::{EARTH, voids};
use crate::{Gap, Terrain, Transform};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Result};
use std::collections::HashMap;

/// The metres along a square.
const SQUARE: f64 = 512.0;
/// Squares are placed this many by this many at a time, since a call of the host's transform is dear.
const BATCH: i64 = 4;
/// A patch gets no answer if a corner is more metres than this from its centre, or if it spans more cells than that.
const WIDEST_PATCH: f64 = 600.0;
const MOST_CELLS_ACROSS: f64 = 128.0;
/// Nearer to a pole than these metres, longitude and latitude bend by more than a link's doubt within a square.
const FROM_POLE: f64 = 300_000.0;

/// Where a square lies in one layer.
struct Mapping {
    layer: usize,
    /// The square's centre, among the layer's nodes.
    centre: Coord,
    /// From metres on the plane.
    to_nodes: Linear,
    /// The most nodes that a metre can be.
    nodes_a_metre: Coord,
    /// As [`bend`] gives it.
    bend: f64,
}

pub struct Relief<'a> {
    pub plane: TangentPlane,
    reader: Reader<'a>,
    layers: Vec<Layer>,
    squares: Vec<Vec<Mapping>>,
    /// The place of each square in `squares`, by its column and row. The antenna is at the centre of square 0, 0.
    numbers: HashMap<[i64; 2], usize>,
    last_square: Option<([i64; 2], usize)>,
}

/// A system strays from the linear map at a place by no more than this, times the square of the metres from there.
fn bend(placing: &Placing, latitude: f64) -> f64 {
    (1.0 + if placing.turn.is_some() { latitude.to_radians().tan().abs() } else { 1.0 }) / EARTH.radius()
}

impl<'a> Relief<'a> {
    /// Of the tiles within `radius` metres of the plane's origin. No other tile counts.
    pub fn new(
        plane: TangentPlane,
        radius: f64,
        sea: f64,
        (index, transform): (&'a Index, &'a dyn Transform),
        terrain: &dyn Terrain,
    ) -> Result<Self> {
        let latitude = EARTH.coord(plane.origin).y;
        let placings = index.place(terrain, &[Run::new(&[plane.origin])])?.swap_remove(0);
        let reach = |placing: Placing| (placing, radius * (1.0 + radius * bend(&placing, latitude)));
        let layers =
            layers_within(index, terrain.tiles(), &placings.into_iter().map(reach).collect::<Vec<_>>(), radius)?;
        let from_pole = (90.0 - latitude.abs()).to_radians() * EARTH.radius();
        if from_pole < FROM_POLE + radius && layers.iter().any(|layer| layer.placing.turn.is_some()) {
            return Err(too_near_a_pole("the link"));
        }
        let reader = Reader { index, transform, gaps: voids::Search::new(index, 0.0, sea), sea };
        Ok(Self { plane, reader, layers, squares: Vec::new(), numbers: HashMap::new(), last_square: None })
    }

    pub fn has_tiles(&self) -> bool {
        !self.layers.is_empty()
    }

    /// The ground at the origin. Only tiles that lie under it count, since a guess must not raise the antenna.
    pub fn under_antenna(&mut self, terrain: &mut dyn Terrain) -> Result<(f64, Option<Gap>)> {
        let mut highest = (self.reader.sea, None);
        for layer in self.layers.iter_mut().filter(|layer| layer.is_under_antenna) {
            let own = layer.highest([layer.antenna; 2], &mut self.reader, terrain)?;
            highest = if own.0 > highest.0 { own } else { highest };
        }
        Ok(highest)
    }

    /// No ground is higher within `spread` metres of the patch between `corners`. The answer gets exact as the patch
    /// shrinks. It is infinite for a patch that is too wide, and over unknown ground, which comes with its gap.
    pub fn highest(
        &mut self,
        corners: [Coord; 4],
        spread: f64,
        terrain: &mut dyn Terrain,
    ) -> Result<(f64, Option<Gap>)> {
        const TOO_WIDE: (f64, Option<Gap>) = (f64::INFINITY, None);
        let centre = (corners[0] + corners[1] + corners[2] + corners[3]) / 4.0;
        let radius = corners.iter().fold(0.0, |radius, &corner| length(corner - centre).max(radius));
        if radius > WIDEST_PATCH {
            return Ok(TOO_WIDE);
        }
        let key = [centre.x, centre.y].map(|at| (at / SQUARE + 0.5).floor() as i64);
        let square = self.square(key, terrain)?;
        let offsets = corners.map(|corner| corner - centre_of(key));

        let mut highest = self.reader.sea;
        for mapping in &self.squares[square] {
            let [a, b, c, d] = offsets.map(|offset| mapping.centre + mapping.to_nodes.of(offset));
            let low = Coord { x: a.x.min(b.x).min(c.x.min(d.x)), y: a.y.min(b.y).min(c.y.min(d.y)) };
            let high = Coord { x: a.x.max(b.x).max(c.x.max(d.x)), y: a.y.max(b.y).max(c.y.max(d.y)) };
            // A patch reaches into other squares, where this map is less true.
            let slack = mapping.nodes_a_metre * (spread + mapping.bend * radius * (radius + 2.0 * SQUARE));
            let layer = &mut self.layers[mapping.layer];
            let Some(nodes) = layer.clip(low - slack, high + slack) else { continue };
            if (high.x - low.x).max(high.y - low.y) > MOST_CELLS_ACROSS {
                return Ok(TOO_WIDE);
            }
            let (own, gap) = layer.highest(nodes, &mut self.reader, terrain)?;
            if gap.is_some() {
                return Ok((own, gap));
            }
            highest = highest.max(own);
        }
        Ok((highest, None))
    }

    fn square(&mut self, key: [i64; 2], terrain: &dyn Terrain) -> Result<usize> {
        let recent = self.last_square.filter(|&(last, _)| last == key).map(|(_, number)| number);
        let number = match recent.or_else(|| self.numbers.get(&key).copied()) {
            Some(number) => number,
            None => {
                self.place_batch(key.map(|at| at - at.rem_euclid(BATCH)), terrain)?;
                self.numbers[&key]
            }
        };
        self.last_square = Some((key, number));
        Ok(number)
    }

    fn place_batch(&mut self, first: [i64; 2], terrain: &dyn Terrain) -> Result<()> {
        let keys = || (0..BATCH * BATCH).map(|own| [first[0] + own % BATCH, first[1] + own / BATCH]);
        // Each run is placed at its middle point. Its other two show how the plane's axes lie there.
        let points =
            |key| [(1.0, 0.0), (0.0, 0.0), (0.0, 1.0)].map(|step| self.plane.point(centre_of(key) + step.into()));
        let runs: Vec<Run> = keys().map(|key| Run::new(&points(key))).collect();
        for ((key, run), placings) in keys().zip(&runs).zip(self.reader.index.place(terrain, &runs)?) {
            let axes = Linear([run.offsets[0], run.offsets[2]]);
            let mapping = |(number, layer): (usize, &Layer)| {
                let placing = placings.iter().find(|placing| placing.system == layer.placing.system)?;
                let mut offset = placing.centre - layer.placing.centre;
                offset.x -= layer.placing.turn.map_or(0.0, |turn| turn * (offset.x / turn).round());
                let centre = layer.antenna + layer.to_nodes.of(offset);
                let to_nodes = layer.to_nodes.after(placing.to_system.after(axes));
                let reach = to_nodes.spread(2.0 * SQUARE + WIDEST_PATCH);
                layer.clip(centre - reach, centre + reach)?;
                let bend = bend(placing, run.centre.y);
                Some(Mapping { layer: number, centre, to_nodes, nodes_a_metre: to_nodes.spread(1.0), bend })
            };
            self.numbers.insert(key, self.squares.len());
            self.squares.push(self.layers.iter().enumerate().filter_map(mapping).collect());
        }
        Ok(())
    }
}

fn centre_of(key: [i64; 2]) -> Coord {
    Coord::from(key.map(|at| at as f64 * SQUARE))
}
