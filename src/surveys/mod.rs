//! The entry points of the survey and of its reaches.

mod choice;
mod report;
mod stored;

use crate::arguments::{Coast, optional_length};
use crate::arrays::{self, Spatials};
use crate::call::Call;
use crate::patrols::Watch;
use crate::report::or_raise;
use crate::rows::Answer;
use crate::tender::Flying;
use crate::{memory, settings};
use minstation_geometry::{
    Coord, Detail, Error, Notice, Plot, Price, Reach, Request, Result, Site, Survey, SurveyOptions, ewkb,
};
use minstation_operations::store_survey;
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;
use std::time::Duration;

/// PostGIS reads this point as an empty one.
const NOWHERE: Coord = Coord { x: f64::NAN, y: f64::NAN };

/// The arguments that every survey has, as they were given.
pub struct SurveyArguments<'a> {
    coast: Coast<'a>,
    range: f64,
    sites: Option<Spatials<'a>>,
    spacing: Option<f64>,
    sorties: Option<i32>,
    radio: Option<f64>,
    links: Option<Spatials<'a>>,
    flying: Flying<'a>,
    respond_within: Option<Result<Duration>>,
    watch: Watch<'a>,
    snap: Option<f64>,
}

impl<'a> SurveyArguments<'a> {
    /// Reads those from `sites` to `snap`.
    pub fn read((coast, range, sight): (Coast<'a>, f64, f64), call: &mut Call<'a>) -> Self {
        Self {
            coast,
            range,
            sites: call.spatials(),
            spacing: call.value(),
            sorties: call.value(),
            radio: call.value(),
            links: call.spatials(),
            flying: Flying::read(call),
            respond_within: call.interval("respond_within"),
            watch: Watch {
                lengths: [Some(sight), call.value(), call.value(), None],
                water: call.text(),
                land: call.spatial(),
            },
            snap: call.value(),
        }
    }

    /// The bytes of the survey that `surveyor` makes of them.
    pub fn stored(
        self,
        surveyor: impl FnOnce(Request, (&SurveyOptions, Option<&[Plot]>), &mut Vec<Notice>) -> Result<Survey>,
    ) -> Result<Vec<u8>> {
        let mut coast = self.coast.snapping(self.snap);
        coast.rules.has_arcs = coast.geom.is_geography();
        coast.ask(Detail::Paths, |request, notices| {
            let options = SurveyOptions {
                patrol: self.watch.options(self.range)?,
                tender: self.flying.tender()?,
                spacing: optional_length("spacing", self.spacing)?,
                sorties: self.sorties.map(i64::from),
                radio: optional_length("radio", self.radio)?,
                respond_within: self.respond_within.transpose()?,
            };
            store_survey(&surveyor(request, (&options, read_plots(self.sites, self.links)?.as_deref()), notices)?)
        })
    }
}

#[pg_extern(sql = false)]
fn minstation_survey(fcinfo: FunctionCallInfo) -> Option<Vec<u8>> {
    let mut call = Call::new(fcinfo);
    let first = (call.coast()?, call.value()?, call.value()?);
    let arguments = SurveyArguments::read(first, &mut call);
    Some(or_raise(arguments.stored(|request, (options, plots), notices| request.survey(options, plots, notices))))
}

#[pg_extern(sql = false)]
fn minstation_reaches(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let survey = or_raise(call.survey()?);
        let shores = survey.measure();
        let geometry = |ewkb: Vec<u8>| Some(call.postgis.geometry.value(&ewkb));
        let row = |reach: &Reach| {
            let runs = reach.runs();
            let paths: Vec<_> = reach.sorties.iter().map(|sortie| sortie.path.clone()).collect();
            [
                reach.subscript.into_datum(),
                geometry(ewkb::point(reach.station.unwrap_or(NOWHERE), survey.srid)),
                geometry(ewkb::multiline(&shores.lines(&runs), survey.srid)),
                runs.length().into_datum(),
                geometry(ewkb::multiline(&paths, survey.srid)),
                reach.limited_by.iter().map(|limit| limit.name()).collect::<Vec<_>>().into_datum(),
            ]
        };
        Some(call.return_set(survey.reaches.iter().map(row)))
    })
}

/// A plot for each entry of `sites`, a NULL one too, so that `costs` can be matched with them later.
fn read_plots(sites: Option<Spatials>, links: Option<Spatials>) -> Result<Option<Vec<Plot>>> {
    let Some(sites) = sites else {
        let hint = "links[i] is the area in which the drone of sites[i] has its link. Give sites too, or use radio.";
        return links.map_or(Ok(None), |_| Err(Error::invalid("links needs sites, but sites is NULL", hint)));
    };
    let limits = settings::limits();
    let subscripts = arrays::subscripts("sites", &sites.bounds, "points")?;
    let mut links = arrays::beside(("links", links), ("sites", &sites.bounds), "area")?;
    let count = subscripts.clone().count();
    if count > limits.max_stations {
        return Err(Error::limit(
            format!("a survey of {count} sites is more than minstation.max_stations ({})", limits.max_stations),
            "Offer fewer sites, or have a superuser raise minstation.max_stations.",
        ));
    }
    let mut figures = arrays::Figures::named("links");
    let mut plots = Vec::with_capacity(count);
    for (subscript, point) in subscripts.zip(sites.elements) {
        let read = |ewkb: &[u8]| Site::from_ewkb(subscript, ewkb, Price::ONE, &limits);
        let site = point.map_or(Ok(None), |point| point.with_linear_ewkb(read))?;
        let link = links.next().flatten().map(|area| figures.read(subscript, area)).transpose()?;
        plots.push(Plot { subscript, site, link });
    }
    Ok(Some(plots))
}
