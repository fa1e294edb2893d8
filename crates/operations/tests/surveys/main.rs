//! Surveys and choices on small scenes whose answers can be worked out by hand.

mod choices;
mod crossings;
mod reaches;

use minstation_geometry::*;
use std::time::Duration;

fn figure(role: Role, corners: &[(f64, f64)]) -> Figure {
    let coords =
        corners.iter().copied().chain(corners.first().copied().filter(|_| role == Role::Shell)).map(Coord::from);
    Figure { strokes: vec![Stroke { role, coords: coords.collect() }], ..Figure::default() }
}

fn rectangle(west: f64, south: f64, east: f64, north: f64) -> Figure {
    figure(Role::Shell, &[(west, south), (west, north), (east, north), (east, south)])
}

struct Scene {
    request: Request,
    options: SurveyOptions,
    plots: Vec<Plot>,
}

impl Scene {
    fn new(coast: Figure, range: f64, sight: f64, sites: &[(f64, f64)]) -> Self {
        let options = SurveyOptions::new(Length::new("range", range).unwrap(), Length::new("sight", sight).unwrap());
        let plots = (1..).zip(sites).map(|(subscript, &site)| Plot::at(subscript, 0, site.into())).collect();
        Self { request: Request::new(coast, Ground::Plane), options, plots }
    }

    /// A straight shore of 10 km with sites at these places, a range of 3 km and a sight of 100 m.
    fn line(sites: &[f64]) -> Self {
        let sites: Vec<_> = sites.iter().map(|&x| (x, 0.0)).collect();
        let mut scene = Self::new(figure(Role::Line, &[(0.0, 0.0), (10_000.0, 0.0)]), 3000.0, 100.0, &sites);
        scene.options.patrol.water = Some(Side::Left);
        scene.options.tender.airspeed = Some(Airspeed::new(10.0).unwrap());
        scene
    }

    fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    fn timed(self, turnaround: u64, revisit: u64) -> Self {
        self.with(|scene| {
            scene.options.tender.turnaround = Some(Duration::from_secs(turnaround));
            scene.options.tender.revisit = Some(Duration::from_secs(revisit));
        })
    }

    fn try_survey(&self) -> Result<Survey> {
        let plots = Some(&self.plots[..]).filter(|plots| !plots.is_empty());
        self.request.clone().survey(&self.options, plots, &mut Vec::new())
    }

    fn survey(&self) -> Survey {
        self.try_survey().unwrap()
    }
}
