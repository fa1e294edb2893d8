//! From SQL arguments to a request to the solvers.

use crate::answer::Solved;
use crate::call::{Call, fields};
use crate::postgis::Spatial;
use crate::{crs, memory, report, settings};
use minstation_geometry::{
    self as geometry, Detail, Figure, Ground, Layers, Length, Notice, Question, Request, Result, Side,
};
use pgrx::FromDatum;
use pgrx::pg_sys::Datum;

/// What the solvers' calls share: the island, its layers, and the rules for its stations.
#[derive(Clone, Copy)]
pub struct Coast<'a> {
    pub geom: Spatial<'a>,
    /// Obstacles, airspace, via.
    pub layers: [Option<Spatial<'a>>; 3],
    pub gap: Option<f64>,
    pub rules: Rules<'a>,
}

#[derive(Clone, Copy, Default)]
pub struct Rules<'a> {
    /// Required, allowed, forbidden.
    pub figures: [Option<Spatial<'a>>; 3],
    pub snap: Option<f64>,
    pub has_arcs: bool,
}

pub fn optional_figure(value: Option<Spatial>) -> Result<Option<Figure>> {
    value.map(Spatial::figure).transpose()
}

pub fn optional_length(name: &str, value: Option<f64>) -> Result<Option<Length>> {
    value.map(|value| Length::new(name, value)).transpose()
}

pub fn optional_water(side: Option<&[u8]>) -> Result<Option<Side>> {
    side.map(|side| String::from_utf8_lossy(side).parse()).transpose()
}

impl<'a> Call<'a> {
    /// `geom`: a `minstation_coast`, or a spatial value, which is a coast without layers.
    pub fn coast(&mut self) -> Option<Coast<'a>> {
        let (datum, type_oid) = self.argument()?;
        if self.postgis.is_spatial(type_oid) {
            return Some(Coast::bare(self.postgis.spatial(datum, type_oid)));
        }
        // SAFETY: only `minstation_coast` is left, whose fields are four geometries and a float8.
        unsafe {
            let [geom, obstacles, airspace, via, gap] = fields(datum);
            let geometry = |field: Option<Datum>| Some(self.postgis.spatial(field?, self.postgis.geometry.type_oid));
            let gap = gap.and_then(|gap| f64::from_datum(gap, false));
            Some(Coast { layers: [obstacles, airspace, via].map(geometry), gap, ..Coast::bare(geometry(geom)?) })
        }
    }

    /// The last arguments: `required`, `allowed`, `forbidden` and `snap`. An internal function that
    /// takes geographies as another type says so in one more.
    pub fn rules(&mut self) -> Rules<'a> {
        let figures = [self.spatial(), self.spatial(), self.spatial()];
        let is_geography = figures.into_iter().flatten().any(Spatial::is_geography);
        Rules { figures, snap: self.value(), has_arcs: self.value().unwrap_or(is_geography) }
    }
}

impl<'a> Coast<'a> {
    pub fn bare(geom: Spatial<'a>) -> Self {
        Self { geom, layers: [None; 3], gap: None, rules: Rules::default() }
    }

    pub fn under(self, rules: Rules<'a>) -> Self {
        Self { rules, ..self }
    }

    /// For a function whose only rule is `snap`.
    pub fn snapping(self, snap: Option<f64>) -> Self {
        self.under(Rules { snap, ..Rules::default() })
    }

    fn request(self, detail: Detail) -> Result<Request> {
        let snap = optional_length("snap", self.rules.snap)?;
        let coast = self.geom.figure()?;
        let system = crs::system(coast.srid)?;
        if let Some(system) = &system {
            system.check_scale(&coast, self.geom.postgis);
        }
        let ground = system.map_or(Ground::Plane, |system| system.crs.ground);
        let [obstacles, airspace, via] = self.layers.map(optional_figure);
        let layers = Layers { obstacles: obstacles?, airspace: airspace?, via: via?, gap: self.gap };
        let ([required, allowed, forbidden], has_arcs) = (self.rules.figures.map(optional_figure), self.rules.has_arcs);
        let rules = geometry::Rules { required: required?, allowed: allowed?, forbidden: forbidden?, snap, has_arcs };
        Ok(Request { layers, rules, limits: settings::limits(), detail, ..Request::new(coast, ground) })
    }

    /// Puts the request to `solver`, and passes on its notices. If it panics, that is an error.
    pub fn ask<T>(self, detail: Detail, solver: impl FnOnce(Request, &mut Vec<Notice>) -> Result<T>) -> Result<T> {
        memory::returning(|| {
            let request = self.request(detail)?;
            let place = request.coast.coords().next();
            report::with_notices(|notices| report::catching_bugs(place, || solver(request, notices)))
        })
    }

    pub fn solve(self, question: &Question, detail: Detail) -> Result<Solved> {
        self.ask(detail, |request, notices| {
            Ok(Solved { srid: request.coast.srid, plan: request.plan(question, notices)? })
        })
    }

    pub fn fewest(self, range: f64, detail: Detail) -> Result<Solved> {
        self.solve(&Question::Fewest { range: Length::new("range", range)? }, detail)
    }
}
