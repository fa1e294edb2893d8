//! A survey over the terrain. The geometry crate asks about each sortie that it tries, and this gives the answer.
//!
//! A sortie is judged at the heights that [`profile`](crate::profile) gives it.
//!
//! | the sortie | verdict |
//! |---|---|
//! | passes a void, leaves the tiles on high ground, or lies on none | forbidden, as by an obstacle |
//! | loses its link anywhere, if there is a `radio` | forbidden by the radio |
//! | any other | allowed, and charged for its climb |

use crate::heights::Sketcher;
use crate::link::{Antenna, Reception};
use crate::terrain::EARTH;
use crate::terrain::windows::Index;
use crate::{Clearance, Gap, Globe, Radio, Terrain, Transform};
use minstation_geometry::metric::{Metric, Point};
use minstation_geometry::{
    Climb, Coord, Error, LimitedBy, Notice, Place, Plot, Request, Result, SiteRules, SortieRule, Survey, SurveyOptions,
    Verdict,
};
use std::cell::RefCell;
use std::collections::HashMap;

/// Metres of ascent that cover the rounding by which a sortie's profile may differ from its sketch.
const CLIMB_ROUNDING: f64 = 1e-6;
/// The link is judged at heights that are rounded down to these parts of a metre, so that equal pieces are known again.
const HEIGHT_STEPS: f64 = 64.0;
/// No projection that is fit for a survey makes a length shorter by this factor.
const GREATEST_SHRINKAGE: f64 = 1.5;

/// How sorties are flown over the terrain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overflight {
    pub clearance: Clearance,
    /// The range that is spent for the same length of ascent.
    pub climb: Option<f64>,
    /// Its radius is not used. The link is judged if the survey's options have a `radio`.
    pub radio: Radio,
    /// The metres by which a mission may stray from its profile, and still keep its link.
    pub tolerance: f64,
}

impl Default for Overflight {
    fn default() -> Self {
        Self { clearance: Clearance::default(), climb: None, radio: Radio::default(), tolerance: 1.0 }
    }
}

/// Where the terrain fell short. The survey is safe all the same.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shortfalls {
    /// Unknown ground that may be land, which forbade a sortie or its link.
    pub gap: Option<Gap>,
    /// A site with a sortie that was forbidden because it lies on no tile, in the survey's coordinates.
    pub site_off_tiles: Option<Coord>,
    /// Was a sortie allowed over ground with no height, which is taken for sea?
    pub has_unknown_ground: bool,
}

impl Shortfalls {
    /// What kept sorties from shore that they might have watched, each with its hint.
    pub fn warnings(&self) -> impl Iterator<Item = Error> {
        let gap = self.gap.map(Gap::error).map(|error| {
            Error::invalid(format!("{}. No sortie passes there, nor does its link", error.message), error.hint)
        });
        let outside = |site| {
            format!("the site at {} lies outside the raster of `terrain`, so it flies less or not at all", Place(site))
        };
        gap.into_iter().chain(self.site_off_tiles.map(|site| Error::invalid(outside(site), COVER_THE_COAST)))
    }
}

const COVER_THE_COAST: &str = "Pass terrain that covers the coast, and check the coordinate systems of both.";

impl Overflight {
    pub fn check(&self) -> Result<()> {
        self.climb.map(Climb::new).transpose()?;
        self.clearance.check()?;
        self.radio.check()
    }

    /// As [`Request::survey`]. Each sortie, and each of its early turns, keeps its link and fits the range with its climb.
    pub fn survey(
        &self,
        request: Request,
        (options, plots): (&SurveyOptions, Option<&[Plot]>),
        transform: &dyn Transform,
        terrain: &mut dyn Terrain,
        notices: &mut Vec<Notice>,
    ) -> Result<(Survey, Shortfalls)> {
        self.check()?;
        let srid = request.coast.srid;
        let mut first_vertex: Vec<Coord> = request.coast.coords().take(1).collect();
        if !first_vertex.is_empty() {
            Globe::flown(transform).flight("geom", srid, &mut first_vertex, &mut Vec::new())?;
        }
        let unit = transform.crs(srid)?.unit.unwrap_or(1.0);
        let rules = Rules {
            flight: *self,
            radio: options.radio.map(|radius| Radio { radius: Some(radius.get() * unit), ..self.radio }),
            srid,
            unit,
            range: options.patrol.range.get() * unit,
            index: Index::new(terrain, transform)?,
            transform,
            shared: RefCell::new(Shared { terrain, shortfalls: Shortfalls::default(), has_met_tiles: false }),
        };
        let survey = request.survey_with_rules(options, plots, &rules, notices)?;
        let Shared { shortfalls, has_met_tiles, .. } = rules.shared.into_inner();
        if shortfalls.site_off_tiles.is_some() && !has_met_tiles {
            return Err(Error::invalid("all sites lie outside the raster of `terrain`", COVER_THE_COAST));
        }
        Ok((survey, shortfalls))
    }
}

struct Rules<'a> {
    flight: Overflight,
    radio: Option<Radio>,
    srid: i32,
    /// The metres in one of the survey's units of length.
    unit: f64,
    /// In metres.
    range: f64,
    index: Index,
    transform: &'a dyn Transform,
    shared: RefCell<Shared<'a>>,
}

/// What the rules of all sites change.
struct Shared<'a> {
    terrain: &'a mut dyn Terrain,
    shortfalls: Shortfalls,
    has_met_tiles: bool,
}

impl SiteRules for Rules<'_> {
    fn rule_for(&self, _: i32, site: Coord) -> Result<Box<dyn SortieRule + '_>> {
        let antenna = self.radio.map(|radio| self.antenna(site, radio)).transpose()?;
        let sketcher = Sketcher::new(&self.index, self.transform, self.srid, self.flight.clearance)?;
        Ok(Box::new(SiteRule { rules: self, sketcher, antenna, known: HashMap::new() }))
    }
}

impl Rules<'_> {
    fn antenna(&self, mut site: Coord, radio: Radio) -> Result<Antenna<'_>> {
        Globe::flown(self.transform).points(self.srid, [&mut site].into_iter())?;
        // A sortie comes home, so it gets no farther than half of the range.
        let is_projected = self.transform.crs(self.srid)?.is_projected;
        let farthest = self.range / 2.0 * if is_projected { GREATEST_SHRINKAGE } else { 1.0 };
        let radio = Radio { radius: radio.radius.map(|radius| radius.min(farthest + 1.0)), ..radio };
        let terrain = &mut *self.shared.borrow_mut().terrain;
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
        let Shared { terrain, shortfalls, has_met_tiles } = &mut *rules.shared.borrow_mut();
        let sketch = self.sketcher.sketch(path, *terrain)?;
        *has_met_tiles |= sketch.is_on_tile;
        if !sketch.is_on_tile {
            shortfalls.site_off_tiles.get_or_insert(path[0]);
            return Ok(Verdict::Forbidden(LimitedBy::Obstacle));
        } else if let Some(gap) = sketch.gap {
            shortfalls.gap = Some(gap.or_worse(shortfalls.gap));
            return Ok(Verdict::Forbidden(LimitedBy::Obstacle));
        }
        let reception = self.reception(&sketch.corners, *terrain)?;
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
