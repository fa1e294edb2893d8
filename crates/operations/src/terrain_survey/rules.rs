//! What the terrain says of each sortie that a survey tries.
//!
//! A sortie is judged at the heights that [`profile`](crate::profile) gives it.
//!
//! | the sortie | verdict |
//! |---|---|
//! | passes a void, leaves the tiles on high ground, or lies on none | forbidden, as by an obstacle |
//! | loses its link anywhere, if there is a `radio` | forbidden by the radio |
//! | any other | allowed, and charged for its climb |

use super::{Overflight, Shortfalls};
use crate::heights::Sketcher;
use crate::link::{Antenna, Reception};
use crate::terrain::EARTH;
use crate::terrain::windows::Index;
use crate::{Globe, Radio, Terrain, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{Coord, LimitedBy, Result, SiteRules, SortieRule, SurveyOptions, Verdict};
use std::cell::RefCell;
use std::collections::HashMap;

/// Metres of ascent that cover the rounding by which a sortie's profile may differ from its sketch.
const CLIMB_ROUNDING: f64 = 1e-6;
/// The link is judged at heights that are rounded down to these parts of a metre, so that equal pieces are known again.
const HEIGHT_STEPS: f64 = 64.0;
/// No projection that is fit for a survey makes a length shorter by this factor.
const GREATEST_SHRINKAGE: f64 = 1.5;

pub struct Rules<'a> {
    flight: Overflight,
    radio: Option<Radio>,
    srid: i32,
    /// The metres in one of the survey's units of length.
    unit: f64,
    /// In metres.
    range: f64,
    index: Index,
    transform: &'a dyn Transform,
    terrain: RefCell<&'a mut dyn Terrain>,
    findings: RefCell<Findings>,
}

/// What the rules of all sites have met.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    pub shortfalls: Shortfalls,
    pub has_met_tiles: bool,
}

impl SiteRules for Rules<'_> {
    fn rule_for(&self, _: i32, site: Coord) -> Result<Box<dyn SortieRule + '_>> {
        let antenna = self.radio.map(|radio| self.antenna(site, radio)).transpose()?;
        let sketcher = Sketcher::new(&self.index, self.transform, self.srid, self.flight.clearance)?;
        Ok(Box::new(SiteRule { rules: self, sketcher, antenna, known: HashMap::new() }))
    }
}

impl<'a> Rules<'a> {
    /// For a survey in the system `srid`, whose unit of length is `unit` metres. `flight` has been checked.
    pub fn new(
        flight: Overflight,
        options: &SurveyOptions,
        (srid, unit): (i32, f64),
        transform: &'a dyn Transform,
        terrain: &'a mut dyn Terrain,
    ) -> Result<Self> {
        Ok(Self {
            flight,
            radio: options.radio.map(|radius| Radio { radius: Some(radius.get() * unit), ..flight.radio }),
            srid,
            unit,
            range: options.patrol.range.get() * unit,
            index: Index::new(terrain, transform)?,
            transform,
            terrain: RefCell::new(terrain),
            findings: RefCell::default(),
        })
    }

    pub fn findings(&self) -> Findings {
        *self.findings.borrow()
    }

    fn antenna(&self, mut site: Coord, radio: Radio) -> Result<Antenna<'_>> {
        Globe::flown(self.transform).points(self.srid, [&mut site].into_iter())?;
        // A sortie comes home, so it gets no farther than half of the range.
        let is_projected = self.transform.crs(self.srid)?.is_projected;
        let farthest = self.range / 2.0 * if is_projected { GREATEST_SHRINKAGE } else { 1.0 };
        let radio = Radio { radius: radio.radius.map(|radius| radius.min(farthest + 1.0)), ..radio };
        let terrain = &mut **self.terrain.borrow_mut();
        let systems = (&self.index, self.transform);
        let antenna =
            Antenna::new((EARTH.point(site), f64::INFINITY), radio, self.flight.clearance.sea, systems, terrain)?;
        Ok(antenna.with_room_for(self.flight.tolerance))
    }
}

struct SiteRule<'r, 'a> {
    rules: &'r Rules<'a>,
    sketcher: Sketcher<'r>,
    antenna: Option<Antenna<'r>>,
    /// Each straight piece of flight that was judged, by the bits of its ends.
    known: HashMap<[[u64; 4]; 2], Reception>,
}

impl SortieRule for SiteRule<'_, '_> {
    fn judge(&mut self, path: &[Coord]) -> Result<Verdict> {
        let rules = self.rules;
        let terrain = &mut **rules.terrain.borrow_mut();
        let Findings { shortfalls, has_met_tiles } = &mut *rules.findings.borrow_mut();
        let sketch = self.sketcher.sketch(path, terrain)?;
        *has_met_tiles |= sketch.is_on_tile;
        if !sketch.is_on_tile {
            shortfalls.site_off_tiles.get_or_insert(path[0]);
            return Ok(Verdict::Forbidden(LimitedBy::Obstacle));
        } else if let Some(gap) = sketch.gap {
            shortfalls.gap = Some(gap.or_worse(shortfalls.gap));
            return Ok(Verdict::Forbidden(LimitedBy::Obstacle));
        }
        let reception = self.reception(&sketch.corners, terrain)?;
        if let Reception::Unknown(gap) = reception {
            shortfalls.gap = Some(gap.or_worse(shortfalls.gap));
        }
        if reception != Reception::Clear {
            return Ok(Verdict::Forbidden(LimitedBy::Radio));
        }
        shortfalls.has_unknown_ground |= sketch.unknown > 0.0;
        let rate = rules.flight.climb.unwrap_or(0.0);
        Ok(Verdict::Allowed { extra_air: rate * (sketch.climb + CLIMB_ROUNDING) / rules.unit })
    }
}

impl SiteRule<'_, '_> {
    fn reception(&mut self, corners: &[(Point, f64)], terrain: &mut dyn Terrain) -> Result<Reception> {
        let Some(antenna) = &mut self.antenna else { return Ok(Reception::Clear) };
        for piece in corners.windows(2) {
            let ends =
                [piece[0], piece[1]].map(|(point, height)| (point, (height * HEIGHT_STEPS).floor() / HEIGHT_STEPS));
            let mut key = ends.map(|(point, height)| [point.x, point.y, point.z, height].map(f64::to_bits));
            // A piece has the same link whichever way it is flown.
            key.sort_unstable();
            let reception = match self.known.get(&key) {
                Some(&known) => known,
                None => *self.known.entry(key).or_insert(antenna.reception(ends, terrain)?),
            };
            if reception != Reception::Clear {
                return Ok(reception);
            }
        }
        Ok(Reception::Clear)
    }
}
