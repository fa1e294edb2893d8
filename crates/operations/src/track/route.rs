//! Brings the heights of a track into one frame, with the terrain or without it.

use super::{Frame, Height, Level, SeaLevel, Step, Track};
use crate::terrain::EARTH;
use minstation_geometry::metric::Metric;
use minstation_geometry::{Coord, Error, Place, Result, interrupt};

/// Within these metres of home, the ground is taken to be as high as home.
const AT_HOME: f64 = 5.0;
/// The most metres between the vertices of a flight that follows the ground.
const FOLLOWING: f64 = 10.0;

/// Gives the ground's height above the sea at each place.
pub type GroundHeights<'a> = dyn FnMut(&[Coord]) -> Result<Vec<f64>> + 'a;

/// A line with a height at each vertex. It starts on the ground at home, and has two vertices at least.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub frame: Frame,
    pub path: Vec<Coord>,
    pub heights: Vec<f64>,
}

impl Route {
    fn starting(frame: Frame, home: Coord, height: f64) -> Self {
        Self { frame, path: vec![home], heights: vec![height] }
    }

    fn end(&self) -> (Coord, f64) {
        (self.path[self.path.len() - 1], self.heights[self.heights.len() - 1])
    }

    fn extend(&mut self, place: Coord, height: f64) {
        interrupt::poll(self.path.len());
        if self.end() != (place, height) {
            self.path.push(place);
            self.heights.push(height);
        }
    }

    fn finished(mut self) -> Self {
        let count = self.path.len().max(2);
        self.path.resize(count, self.path[0]);
        self.heights.resize(count, self.heights[0]);
        self
    }

    /// Turns heights above the ellipsoid into heights above the sea. Other frames stay as they are.
    pub fn above_sea(mut self) -> Self {
        if self.frame == Frame::Ellipsoid {
            let mut sea_level = SeaLevel::default();
            self.heights.iter_mut().zip(&self.path).for_each(|(height, &place)| *height -= sea_level.at(place));
            self.frame = Frame::Sea;
        }
        self
    }
}

impl Track {
    /// The flight in the file's own frame, or above the sea if the file mixes frames.
    ///
    /// Ground whose height the file does not state is taken to be level with home. That shows only in a landing,
    /// and in the return of a flight that follows the ground.
    pub fn route(&self) -> Result<Route> {
        let frame = self.frame()?;
        let mut sea_level = SeaLevel::default();
        let home_height = self.home_height.unwrap_or_else(|| self.implied_home_height(&mut sea_level));
        let mut in_frame = |height: Height, place: Coord| {
            let mut zero = |frame| match frame {
                Frame::Home | Frame::Ground => home_height,
                Frame::Sea => 0.0,
                Frame::Ellipsoid => -sea_level.at(place),
            };
            height.metres + if height.frame == frame { 0.0 } else { zero(height.frame) - zero(frame) }
        };
        let pad = Height { metres: 0.0, frame: Frame::Home };
        let mut route = Route::starting(frame, self.home, in_frame(pad, self.home));
        for &Step { place, level } in &self.steps {
            let (_, before) = route.end();
            let height = match level {
                Level::At(height) => in_frame(height, place),
                Level::Same => before,
                Level::NoLower(height) => in_frame(height, place).max(before),
                Level::Landed(stated) => {
                    // Planners leave the flight's height in a landing, where no autopilot heeds it.
                    let stated = stated.filter(|_| !self.is_at_home(place)).map(|height| in_frame(height, place));
                    stated.filter(|&ground| ground < before).unwrap_or_else(|| in_frame(pad, place).min(before))
                }
            };
            route.extend(place, height);
        }
        Ok(route.finished())
    }

    /// The flight above the sea. Home and each landing are on the `ground`, whatever the file says of them.
    pub fn route_over(&self, ground: &mut GroundHeights) -> Result<Route> {
        let places: Vec<Coord> = std::iter::once(self.home).chain(self.steps.iter().map(|step| step.place)).collect();
        let grounds = ground(&places)?;
        let mut sea_level = SeaLevel::default();
        let mut route = Route::starting(Frame::Sea, self.home, grounds[0]);
        for (&Step { place, level }, below) in self.steps.iter().zip(grounds.windows(2)) {
            let (from, before) = route.end();
            let mut above_sea = |Height { metres, frame }| match frame {
                Frame::Home => metres + grounds[0],
                Frame::Sea => metres,
                Frame::Ellipsoid => metres - sea_level.at(place),
                Frame::Ground => metres + below[1],
            };
            let height = match level {
                Level::At(height) => above_sea(height),
                Level::Same => before,
                Level::NoLower(height) => above_sea(height).max(before),
                Level::Landed(_) => below[1],
            };
            if let Level::At(Height { metres, frame: Frame::Ground }) = level {
                follow(&mut route, [from, place], [before - below[0], metres], ground)?;
            }
            route.extend(place, height);
        }
        Ok(route.finished())
    }

    fn is_at_home(&self, place: Coord) -> bool {
        EARTH.squared_chord(EARTH.point(self.home), EARTH.point(place)) <= AT_HOME * AT_HOME
    }

    /// The heights that the file gives outright, with their places.
    fn stated(&self) -> impl Iterator<Item = (Coord, Height)> {
        self.steps.iter().filter_map(|step| match step.level {
            Level::At(height) => Some((step.place, height)),
            _ => None,
        })
    }

    /// The frame that all heights can be brought into without the terrain.
    fn frame(&self) -> Result<Frame> {
        // At home, a height above the ground is one above home, and so it fits in with any frame.
        let binds = |&(place, height): &(Coord, Height)| {
            matches!(height.frame, Frame::Sea | Frame::Ellipsoid) || !self.is_at_home(place)
        };
        let first_in = |frame| self.stated().filter(|(_, height)| height.frame == frame).find(binds);
        let used = [Frame::Ground, Frame::Home, Frame::Sea, Frame::Ellipsoid].into_iter().filter_map(first_in);
        match used.collect::<Vec<_>>()[..] {
            [] => Ok(self.stated().last().map_or(Frame::Home, |(_, height)| height.frame)),
            [(_, only)] => Ok(only.frame),
            [(place, Height { frame: Frame::Ground, .. }), (_, other), ..] => Err(Error::invalid(
                format!(
                    "the mission mixes heights above the ground (AGL), as at {}, with heights in the frame {}",
                    Place(place),
                    other.frame.name()
                ),
                "Only the terrain can join those. Check it with minstation --check and --terrain, or save it with one frame.",
            )),
            [(_, Height { frame: Frame::Home, .. }), ..] if self.home_height.is_none() => Err(Error::invalid(
                "the mission mixes heights above home with heights above the sea, and does not say how high home is",
                "Save it with its home position, or with one frame.",
            )),
            _ => Ok(Frame::Sea),
        }
    }

    /// For a file that does not say how high home is: as if the take-off climbed to the first waypoint's height.
    fn implied_home_height(&self, sea_level: &mut SeaLevel) -> f64 {
        let climb = match self.steps.first().map(|step| step.level) {
            Some(Level::At(height) | Level::NoLower(height)) if height.frame == Frame::Home => height.metres,
            _ => 0.0,
        };
        let first = self.stated().find_map(|(place, Height { metres, frame })| match frame {
            Frame::Sea => Some(metres),
            Frame::Ellipsoid => Some(metres - sea_level.at(place)),
            Frame::Home | Frame::Ground => None,
        });
        first.map_or(0.0, |first| first - climb)
    }
}

/// Adds the vertices inside an edge whose height above the ground changes evenly between its two `clearances`.
fn follow(route: &mut Route, edge: [Coord; 2], clearances: [f64; 2], ground: &mut GroundHeights) -> Result<()> {
    let [from, to] = edge.map(|end| EARTH.point(end));
    let pieces = (EARTH.distance(from, to) / FOLLOWING).ceil();
    let shares = (1..pieces as usize).map(|piece| piece as f64 / pieces);
    let places: Vec<Coord> = shares.clone().map(|share| EARTH.coord(EARTH.between(from, to, share))).collect();
    if !places.is_empty() {
        for ((share, &place), below) in shares.zip(&places).zip(ground(&places)?) {
            route.extend(place, below + clearances[0] + (clearances[1] - clearances[0]) * share);
        }
    }
    Ok(())
}
