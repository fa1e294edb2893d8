//! The steps that every question shares: from the flight lines to each island's basins, with their pads and lookouts.

use super::Settings;
use super::basin::Basin;
use super::doubts::plots_in_water;
use super::drawing::along_drawing;
use super::lines::{Lines, Rings};
use super::lookouts::LookoutPicker;
use super::pads::{Offer, Placer, Points};
use super::scene::{Scene, coord_of};
use crate::error::Result;
use crate::line::{Curve, PatrolLayers, Walls, by_edge, hazards_and_walls, moved_left, sites_on_line, within};
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::shore::sites::Sites;
use crate::solvers::Solver;
use crate::water::{Hazards, Obstruction, Waters};
use crate::{Coord, Figure, Length, Limits, Lookout, Notice, Rules};

/// The most edges at which the obstacles are asked whether they hold the island.
const PROBES: usize = 16;
/// A probe lies this share of its edge's length from the shore.
const PROBE_DISTANCE: f64 = 0.01;

/// Where stations may stand.
pub(super) struct Places<'a> {
    pub offer: Offer<'a>,
    /// Without the offered pads.
    pub rules: Rules,
}

impl<'a> Places<'a> {
    /// Only the `points` of the argument `sites`. None of the shore is allowed, and no station is required.
    pub fn only_sites(points: &'a [Coord], snap: Option<Length>) -> Self {
        let rules = Rules { allowed: Some(Figure::default()), snap, ..Rules::default() };
        Self { offer: Offer { name: "sites", points }, rules }
    }
}

/// What all islands share.
pub(super) struct Setup<M> {
    settings: Settings,
    limits: Limits,
    hazards: Option<Hazards>,
    walls: Walls<M>,
}

/// One island or open line, which needs nothing of the others.
pub(super) struct Island<M> {
    shore: (Shore<M>, Option<Span>),
    /// None if there is no standoff. It is boxed since a shore is large, and there may be very many islands.
    grown: Option<Box<(Shore<M>, Option<Span>)>>,
    /// The shore on which a station may stand that is no pad.
    allowed: Sites,
    points: Points,
}

/// An island that is ready for its question.
pub(super) struct Ready<'a, M> {
    pub scene: &'a Scene<'a, M>,
    pub basins: Vec<Basin<'a, M>>,
    /// The flight line that no basin reaches.
    pub covered: Vec<(Span, Obstruction)>,
    pub points: &'a Points,
    pub lookouts: Vec<Lookout>,
    pub notices: Vec<Notice>,
}

impl<M: Metric> Solver<'_, M> {
    pub(super) fn set_up(
        &mut self,
        lines: Lines<M>,
        settings: Settings,
        Places { offer, mut rules }: Places,
        land: Option<&Figure>,
    ) -> Result<(Setup<M>, Vec<Island<M>>)> {
        let shores = &lines.shores.rings;
        let via = self.layers.via.as_ref();
        let mut points: Vec<Points> = shores.iter().map(|_| Points::default()).collect();
        let mut allowed: Vec<Sites> = shores.iter().map(|_| Sites::All).collect();
        if rules.figures().next().is_some() || via.is_some() {
            let index = self.index(shores, None);
            let flown: Vec<Curve<M>> = lines.flown().curves().collect();
            points = Placer::new(&index, &flown, settings.standoff > 0.0).place(&rules, &offer, via, self.notices)?;
            let required = rules.required.take().unwrap_or_default().points;
            let plots = required.into_iter().chain(offer.points.iter().copied());
            self.notices.extend(plots_in_water(&lines.shores, &index, plots, 0.5 * settings.range));
            allowed = rules.apply(&index, self.notices)?.0.into_iter().map(|rules| rules.sites).collect();
        }
        let approaches = points.iter().flat_map(|points| &points.pads).map(|pad| pad.approach.min(settings.range));
        let surrounds = PatrolLayers {
            obstacles: self.layers.obstacles.as_ref(),
            airspace: self.layers.airspace.as_ref(),
            land,
            margin: settings.margin,
            range: settings.longest_flight(),
            approach: Some(approaches.fold(settings.usual_approach(), f64::max)).filter(|&longest| longest > 0.0),
        };
        let (hazards, walls) = hazards_and_walls(self.metric, surrounds, [shores, &lines.flown().rings], self.limits)?;
        if let Some(layers) = land.zip(hazards.as_ref()) {
            self.note_land_in_water(&lines.shores, layers, &settings)?;
        }

        let mut grown = lines.grown.map(Rings::into_each);
        let islands = lines.shores.into_each().zip(allowed.into_iter().zip(points));
        let islands = islands.map(|(shore, (allowed, points))| Island {
            shore,
            grown: grown.as_mut().and_then(Iterator::next).map(Box::new),
            allowed,
            points,
        });
        Ok((Setup { settings, limits: *self.limits, hazards, walls }, islands.collect()))
    }
}

impl<M: Metric> Setup<M> {
    /// Divides an island's water into basins, and puts `question` to them.
    pub fn ask<T>(&self, island: Island<M>, question: impl FnOnce(Ready<M>) -> Result<T>) -> Result<T> {
        let Island { shore: (shore, side), grown, allowed, points } = island;
        let shore = Curve { ring: &shore, side };
        let line = grown.as_deref().map_or(shore, |(ring, side)| Curve { ring, side: *side });
        let settings = self.settings;
        let scene = &Scene::new(settings, self.limits, [shore, line], &self.walls);
        let (pieces, covered) = match &self.hazards {
            _ if line.ring.is_dry() => (Vec::new(), Vec::new()),
            Some(hazards) => {
                let waters = Waters::new(line.ring, hazards, settings.longest_flight(), &mut self.limits.clone())?;
                (waters.pieces.into_iter().map(Some).collect(), waters.covered)
            }
            None => (vec![None], Vec::new()),
        };
        let sites = if scene.has_standoff() && !allowed.is_empty() && !pieces.is_empty() {
            let feet = [&scene.on_shore(), &scene.on_line()];
            let allowed = allowed.without_ties(shore.ring);
            Sites::repeating(
                sites_on_line(feet, settings.standoff, &allowed, &self.walls, &self.limits)?,
                line.ring.lap(),
            )
        } else {
            allowed
        };
        let mut notices = Vec::new();
        let (mut basins, has_blocked_pad) = Basin::all(scene, pieces, &sites, &points, &mut notices)?;
        if (has_blocked_pad || settings.margin > 0.0) && is_among_obstacles(scene)? {
            notices.push(Notice::IslandInObstacles(shore.ring.ring.coords[0]));
        }
        let lookouts = post_lookouts(scene, &mut basins)?;
        question(Ready { scene, basins, covered, points: &points, lookouts, notices })
    }
}

/// Adds lookouts to the via points of each basin that has sites, and lists them.
fn post_lookouts<'a, M: Metric>(scene: &'a Scene<'a, M>, basins: &mut [Basin<M>]) -> Result<Vec<Lookout>> {
    let Some(sight) = scene.settings.sight.filter(|_| basins.iter().any(Basin::has_sites)) else {
        return Ok(Vec::new());
    };
    let picker = LookoutPicker::new(scene, sight);
    let mut all = Vec::new();
    for basin in basins.iter_mut().filter(|basin| basin.has_sites()) {
        let has_door = scene.line.ring.is_lake() && basin.window().is_none();
        let mut positions = if has_door { scene.line.ring.door().to_vec() } else { Vec::new() };
        basin.add_via(positions.clone());
        positions.extend(picker.pick(basin)?);
        let open = &basin.surroundings.open;
        all.extend(positions.iter().map(|&position| Lookout {
            island: 0,
            coord: coord_of(scene.line, position),
            along: along_drawing(scene.line, position),
            is_open_behind: open.holds(position.previous()),
            is_open_ahead: open.holds(position.next()),
        }));
        basin.add_via(positions);
    }
    Ok(all)
}

/// Do the obstacles hold the island itself? Then they mostly lie just inside its shore, and not just outside.
fn is_among_obstacles<M: Metric>(scene: &Scene<M>) -> Result<bool> {
    let (shore, span) = (scene.shore.ring, scene.shore.span());
    let (mut asked, mut held) = (0, 0);
    for edge in by_edge(span).step_by(((span.last.edge() - span.first.edge()) as usize).div_ceil(PROBES).max(1)) {
        let (middle, distance) = (shore.point(within(edge, 0.5)), PROBE_DISTANCE * shore.length_of(edge));
        let holds = |side: f64| {
            scene.walls.is_in_obstacle(moved_left(
                &shore.metric,
                shore.edge(edge.first.edge()),
                middle,
                side * distance,
            ))
        };
        if distance > 0.0 {
            (asked, held) = (asked + 1, held + usize::from(holds(-1.0)? && !holds(1.0)?));
        }
    }
    Ok(2 * held > asked)
}
