//! A survey over the terrain. The geometry crate asks about each sortie that it tries, and this gives the answer.
//!
//! The [`rules`] of each site say which sorties are allowed, and what their climb costs.

mod rules;
#[cfg(test)]
mod tests;

use crate::terrain::{EARTH, FOOT};
use crate::{Clearance, Gap, Globe, Radio, Terrain, Transform};
use minstation_geometry::metric::Metric;
use minstation_geometry::{Climb, Coord, Error, Notice, Place, Plot, Request, Result, Survey, SurveyOptions, wording};
use rules::{Findings, Rules};

const COVER_THE_COAST: &str = "Pass terrain that covers the coast, and check the coordinate systems of both.";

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
    pub fn gap_warning(&self) -> Option<Error> {
        let Error { message, hint, .. } = self.gap?.error();
        Some(Error::invalid(wording![message, ", so sorties and their links keep away from there"], hint))
    }

    pub fn site_warning(&self) -> Option<Error> {
        let site = Place(self.site_off_tiles?);
        let message =
            format!("the site at {site} lies outside the raster of `terrain`, so it flies less or not at all");
        Some(Error::invalid(message, COVER_THE_COAST))
    }
}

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
        let unit = request.coast.coords().next().map_or(Ok(1.0), |place| metres_a_unit(srid, place, transform))?;
        let rules = Rules::new(*self, options, (srid, unit), transform, terrain)?;
        let mut survey = request.survey_with_rules(options, plots, &rules, notices)?;
        let Findings { shortfalls, has_met_tiles } = rules.findings();
        if shortfalls.site_off_tiles.is_some() && !has_met_tiles {
            return Err(Error::invalid("all sites lie outside the raster of `terrain`", COVER_THE_COAST));
        }
        survey.assumptions.altitude = Some(self.clearance.altitude);
        survey.assumptions.climb = self.climb;
        survey.assumptions.mast = options.radio.map(|_| self.radio.mast);
        Ok((survey, shortfalls))
    }
}

/// The unit of a survey's lengths in the system `srid`, which must have `place` on the globe.
fn metres_a_unit(srid: i32, place: Coord, transform: &dyn Transform) -> Result<f64> {
    let globe = Globe::flown(transform);
    globe.flight("geom", srid, &mut vec![place], &mut Vec::new())?;
    if let Some(unit) = transform.crs(srid)?.unit {
        return Ok(unit);
    }
    // A PROJ string gives any unit but the metre only by its name, so it is measured. That takes in the map's scale.
    let mut step = [place, place + Coord { x: 0.0, y: 1.0 }];
    globe.points(srid, step.iter_mut())?;
    let measured = EARTH.length(&step);
    Ok(if (measured / FOOT - 1.0).abs() < 0.01 { FOOT } else { measured })
}
