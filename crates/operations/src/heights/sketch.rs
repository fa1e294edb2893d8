//! The profiles of many tracks that have most of their way in common, as the sorties that a survey tries from one site do.
//!
//! A [`Sketch`] has the heights and the climb that [`profile`](super::profile) gives the same track, up to rounding. The
//! ground is read once for each of the tracks' [`sections`], and only the gates that a string could touch are kept.
//! So a track that differs from the last in its way home costs little more than that edge.

use super::samples::{Samples, distinct_vertices, sections};
use super::taut::{self, Gate};
use super::{Clearance, band};
use crate::terrain::voids;
use crate::terrain::windows::Index;
use crate::{Gap, Terrain, Transform};
use minstation_geometry::metric::Point;
use minstation_geometry::{Coord, Crs, Ground, Result};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// A projection's straight edge bends on the globe. Over this many samples it does so by a few millimetres.
const SAMPLES_A_CHORD: usize = 100;

#[derive(Default)]
pub struct Sketch {
    /// Where the flight turns or changes its slope, from above its start to above its end: the point on WGS 84, and the
    /// metres above the sea.
    pub corners: Vec<(Point, f64)>,
    pub climb: f64,
    pub unknown: f64,
    /// It is found at least wherever a profile finds one.
    pub gap: Option<Gap>,
    /// A profile is refused for a track that is on none.
    pub is_on_tile: bool,
}

/// What a section adds to a track.
struct Section {
    /// From its first sample to its last.
    gates: Vec<Gate>,
    /// For each gate: its point, and whether the track turns there.
    places: Vec<(Point, bool)>,
    first_ground: f64,
    unknown: f64,
    gap: Option<Gap>,
    is_on_tile: bool,
    cells: usize,
}

pub struct Sketcher<'a> {
    index: &'a Index,
    transform: &'a dyn Transform,
    srid: i32,
    crs: Crs,
    clearance: Clearance,
    gaps: voids::Search<'a>,
    /// By the bits of their vertices.
    known: HashMap<Vec<[u64; 2]>, Section>,
}

impl<'a> Sketcher<'a> {
    /// For tracks in the system `srid`. `clearance` has been checked.
    pub fn new(index: &'a Index, transform: &'a dyn Transform, srid: i32, clearance: Clearance) -> Result<Self> {
        let gaps = voids::Search::new(index, clearance.width, clearance.sea).with_a_cell_to_spare();
        let crs = transform.crs(srid)?;
        Ok(Self { index, transform, srid, crs, clearance: clearance.capped(), gaps, known: HashMap::new() })
    }

    /// `track` is not empty.
    pub fn sketch(&mut self, track: &[Coord], terrain: &mut dyn Terrain) -> Result<Sketch> {
        let vertices = distinct_vertices(track);
        let crs = self.crs;
        let mut sketch = Sketch::default();
        let mut gates: Vec<Gate> = Vec::new();
        let mut places = Vec::new();
        let mut cells = 0;
        let mut first_ground = None;
        for [first, last] in sections(&vertices, &crs) {
            let section = self.section(&vertices[first..=last], terrain)?;
            cells += section.cells;
            band::admit(cells)?;
            first_ground.get_or_insert(section.first_ground);
            sketch.unknown += section.unknown;
            sketch.gap = sketch.gap.or(section.gap);
            sketch.is_on_tile |= section.is_on_tile;

            let shared = usize::from(!gates.is_empty());
            let start = gates.last_mut().map_or(0.0, |joint| {
                joint.narrow(section.gates[0].floor, section.gates[0].roof);
                joint.along
            });
            gates.extend(section.gates[shared..].iter().map(|&gate| Gate { along: start + gate.along, ..gate }));
            places.extend_from_slice(&section.places[shared..]);
        }

        let mut before = first_ground.expect("a track has a section");
        for ((height, is_bend), (point, is_turn)) in taut::heights(&gates).zip(places) {
            if is_bend || is_turn {
                sketch.corners.push((point, height));
                sketch.climb += (height - before).max(0.0);
                before = height;
            }
        }
        Ok(sketch)
    }

    fn section(&mut self, vertices: &[Coord], terrain: &mut dyn Terrain) -> Result<&Section> {
        let key = vertices.iter().map(|vertex| [vertex.x, vertex.y].map(f64::to_bits)).collect();
        let vacant = match self.known.entry(key) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(vacant) => vacant,
        };
        let samples = Samples::along(vertices, self.srid, self.transform, self.clearance.step())?;
        let band = band::survey(&samples, self.index, &mut self.gaps, terrain, self.clearance)?;
        let is_projected = self.crs.ground == Ground::Plane;
        let is_turn =
            |sample: usize| samples.is_vertex(sample) || (is_projected && sample.is_multiple_of(SAMPLES_A_CHORD));
        // The first and the last sample are turns, so each other one has two neighbours.
        let matters =
            |&sample: &usize| is_turn(sample) || taut::juts(&band.gates[sample - 1..=sample + 1]) != [false; 2];
        let kept = |sample: usize| (band.gates[sample], (samples.points[sample], is_turn(sample)));
        let (gates, places) = (0..band.gates.len()).filter(matters).map(kept).unzip();
        let band::Band { unknown, gap, is_on_tile, cells, .. } = band;
        Ok(vacant.insert(Section { gates, places, first_ground: band.ground[0], unknown, gap, is_on_tile, cells }))
    }
}
