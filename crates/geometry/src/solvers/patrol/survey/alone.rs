//! The first pass of a survey: each island by itself, and the round of each of its sites along its own shore.

use super::beach::{Beach, Missed, Promise};
use super::crossing::{Pin, Start, SurveyedSites, key};
use super::limits::RoundLimits;
use super::outing::Waterway;
use super::rule::SiteRules;
use super::site::{OwnRound, Surveyor};
use crate::error::Result;
use crate::metric::{Metric, Point};
use crate::shore::position::{Position, Span};
use crate::shore::sites::ShoreIndex;
use crate::solvers::patrol::scene::coord_of;
use crate::solvers::patrol::setup::Ready;
use crate::{Coord, LimitedBy, Limits, Notice, Plot, Reach, Sortie, SurveyedShore, interrupt};
use std::collections::HashMap;

/// The line ahead of a pad is open if it is so for this many of the smallest steps. Pads at one point are fewer apart.
const AHEAD: i64 = 512;

/// What all islands share.
pub(super) struct OwnShores<'a> {
    pub limits: &'a RoundLimits<'a>,
    pub plots: &'a [Plot],
    /// The index of each pad's plot, by its rank.
    pub listed: &'a [usize],
    pub rules: Option<&'a dyn SiteRules>,
    /// For a site and the index of its island: might its sorties meet land that this pass knows nothing of?
    pub has_company: &'a dyn Fn(Point, usize) -> bool,
}

/// What a survey has found so far.
pub(super) struct Tally<'a> {
    reaches: &'a mut [Reach],
    sizes: Limits,
    /// The vertices of all sorties.
    stored: usize,
    pub missed: Missed,
    pub promises: Vec<Promise>,
    /// The sites whose rounds are still to cross the water.
    pub starts: Vec<Start>,
}

impl<'a> Tally<'a> {
    pub fn new(reaches: &'a mut [Reach], sizes: Limits) -> Self {
        Self { reaches, sizes, stored: 0, missed: Missed::default(), promises: Vec::new(), starts: Vec::new() }
    }

    fn record(&mut self, plot: usize, sorties: Vec<Sortie>, limited_by: Vec<LimitedBy>) -> Result<()> {
        for sortie in &sorties {
            self.stored += sortie.path.len() + sortie.early_turns.iter().map(|turn| turn.rest.len()).sum::<usize>();
        }
        self.reaches[plot].sorties = sorties;
        self.reaches[plot].limited_by = limited_by;
        self.sizes.admit_vertices(self.stored, "vertices in the sorties of the survey")
    }

    pub fn add(&mut self, sites: SurveyedSites) -> Result<()> {
        self.missed.add(sites.missed);
        sites.rounds.into_iter().try_for_each(|(plot, sorties, limited_by)| self.record(plot, sorties, limited_by))
    }
}

impl OwnShores<'_> {
    /// Adds the island with this index and this shore to `tally`.
    pub fn survey<M: Metric>(
        &self,
        ready: Ready<M>,
        (island, shore): (usize, &SurveyedShore),
        tally: &mut Tally,
    ) -> Result<Vec<Notice>> {
        let limits = self.limits;
        let beach = Beach::new(&ready, &shore.coords, island, limits.sight);
        let mut waterways: Vec<Option<Waterway<M>>> = ready.basins.iter().map(|_| None).collect();
        // Pads at one point are one pad in a basin, so they are found by that point.
        let mut places: HashMap<[u64; 2], Vec<(usize, Position)>> = HashMap::new();
        for (index, basin) in ready.basins.iter().enumerate().filter(|(_, basin)| basin.has_sites()) {
            waterways[index] = Some(Waterway::new(basin, &limits.options.tender.winds));
            for &(position, pad) in &basin.pads {
                places.entry(key(pad.coord)).or_default().push((index, position));
            }
        }
        let no_shores = ShoreIndex::new(*ready.scene.metric(), tally.sizes, &[], None);
        for pad in &ready.points.pads {
            interrupt::check();
            let plot = self.listed[pad.rank];
            let mut referee = limits.referee(&no_shores, &self.plots[plot], pad.coord, self.rules)?;
            let rule = |path: &[Coord]| referee.verdict(path);
            let places = places.get(&key(pad.coord)).map_or(&[][..], |places| places);
            let has_company = (self.has_company)(pad.point, island);
            let surveyor = Surveyor::new(pad, places, &mut waterways, (&beach, limits, &rule));
            let OwnRound { sorties, limited_by, leads } = surveyor.round(has_company, &mut tally.missed);
            referee.finish()?;
            let Some(leads) = leads else {
                tally.record(plot, sorties, limited_by)?;
                continue;
            };
            let foot = |&(basin, position): &(usize, Position)| {
                let line = ready.scene.line;
                let is_ahead =
                    ready.basins[basin].surroundings.open.holds_all(Span::new(position, position.nudged(AHEAD)));
                // At the start of a ring, only the pin on that side of it has a wall on that side.
                let beside = line.place(position.nudged(if is_ahead { AHEAD } else { -AHEAD })).unwrap_or(position);
                (Pin { coord: coord_of(line, position), ..Pin::on(line, island, beside) }, is_ahead)
            };
            tally.starts.push(Start {
                plot,
                island,
                coord: pad.coord,
                point: pad.point,
                approach: pad.approach,
                feet: places.iter().map(foot).collect(),
                has_company,
                leads,
                sorties,
                limited_by,
            });
        }
        tally.promises.push(beach.into_promise());
        Ok(ready.notices)
    }
}
