//! From SQL arguments to a request to the solvers.

use crate::{crs, memory, report, settings};
use minstation_geometry::{Detail, Figure, Length, Notice, Plan, Question, Request, Result, Rules};

pub type Ewkb<'a> = Option<&'a [u8]>;

/// The coast of a call, and its rules.
#[derive(Clone, Copy)]
pub struct Coast<'a> {
    geom: &'a [u8],
    /// Required, allowed, forbidden.
    rules: [Ewkb<'a>; 3],
    snap: Option<f64>,
    is_geography: bool,
}

pub struct Solved {
    pub plan: Plan,
    pub srid: i32,
}

pub fn figure(ewkb: &[u8]) -> Result<Figure> {
    Figure::from_ewkb(ewkb, &settings::limits())
}

pub fn optional_figure(ewkb: Ewkb) -> Result<Option<Figure>> {
    ewkb.map(figure).transpose()
}

pub fn optional_length(name: &str, value: Option<f64>) -> Result<Option<Length>> {
    value.map(|value| Length::new(name, value)).transpose()
}

impl<'a> Coast<'a> {
    pub fn new(geom: &'a [u8], rules: [Ewkb<'a>; 3], snap: Option<f64>, is_geography: Option<bool>) -> Self {
        Self { geom, rules, snap, is_geography: is_geography == Some(true) }
    }

    pub fn without_rules(geom: &'a [u8]) -> Self {
        Self::new(geom, [None; 3], None, None)
    }

    fn request(self, detail: Detail) -> Result<Request> {
        let snap = optional_length("snap", self.snap)?;
        let coast = figure(self.geom)?;
        let crs = crs::lookup(coast.srid)?;
        if crs.is_web_mercator {
            report::web_mercator(coast.srid);
        }
        let [required, allowed, forbidden] = self.rules.map(optional_figure);
        let rules =
            Rules { required: required?, allowed: allowed?, forbidden: forbidden?, snap, has_arcs: self.is_geography };
        Ok(Request { rules, limits: settings::limits(), detail, ..Request::new(coast, crs.ground) })
    }

    /// Puts the request to `solver`, and passes on its notices.
    pub fn ask<T>(self, detail: Detail, solver: impl FnOnce(Request, &mut Vec<Notice>) -> Result<T>) -> Result<T> {
        memory::returning(|| report::with_notices(|notices| solver(self.request(detail)?, notices)))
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
