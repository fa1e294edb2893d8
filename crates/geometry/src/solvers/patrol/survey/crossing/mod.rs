//! Rounds that cross the water, from one shore to the next.
//!
//! Each site comes with its round along its own shore, planned as if that were alone. The first sortie each way is a
//! *lead*: it is flown again among the other islands, and then goes on while its air lasts. The later sorties are free.
//!
//! ```text
//!          ╭─▶ o ─▶ o ─▶ o ─╮        o  islets
//!      ◀───┴────── site ◀───┴─▶      a lead each way, and a free sortie
//!    ▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒
//! ```
//!
//! | step | gives |
//! |---|---|
//! | [`seaboard`] | all shores and flight lines, with the [`spacing`] of their marks and posts |
//! | [`tile`] | one mesh of the water round some sites, with its [`marks`] and the [`dashes`] between its posts |
//! | [`track`] | the way home from every vertex, by one wave from the site |
//! | [`voyage`] | one sortie, steered by the [`ledger`] of what the round has seen, with [`detours`] that keep a link |
//! | [`round`] | a site's sorties, what they watch, and what they get to in [`timely`] fashion |

mod dashes;
mod detours;
mod ledger;
mod marks;
mod round;
mod seaboard;
mod spacing;
mod tile;
mod timely;
mod track;
mod voyage;

pub(super) use seaboard::{Drawn, Pin, Seaboard};
pub(super) use tile::key;

use super::beach::{Missed, Promises};
use super::limits::RoundLimits;
use super::rule::SiteRules;
use crate::error::{Error, Result};
use crate::flights::Ripple;
use crate::metric::{Bounds, Metric, Point};
use crate::shore::sites::ShoreIndex;
use crate::water::Sheet;
use crate::{Coord, LimitedBy, Limits, Plot, Sortie, interrupt};
use dashes::Pilot;
use round::Rover;
use tile::Tile;
use track::{Home, HomeRules};

/// The sites of a tile are at most this many, and this many ranges apart.
const TILE_SITES: usize = 128;
const TILE_RANGES: f64 = 3.0;
/// On a spheroid they are also within this share of its radius, so that they fit on a chart.
const TILE_ARC: f64 = 0.1;

/// The way out of the first sortie in one direction along a site's own shore.
pub(super) struct Lead {
    /// Its index among the site's own sorties.
    pub sortie: usize,
    pub outward: Vec<Coord>,
    /// Its lookouts and its turn.
    pub pins: Vec<Pin>,
    pub air: f64,
    /// It turned for want of air.
    pub is_spent: bool,
}

/// A site, and its round along its own shore.
pub(super) struct Start {
    /// Its index among the plots.
    pub plot: usize,
    pub island: usize,
    pub coord: Coord,
    pub point: Point,
    pub approach: f64,
    /// Where its approaches meet its own flight line, each with whether the line ahead is open, or that behind.
    pub feet: Vec<(Pin, bool)>,
    /// Its own sorties may be barred by land that they knew nothing of.
    pub has_company: bool,
    pub leads: Vec<Lead>,
    pub sorties: Vec<Sortie>,
    pub limited_by: Vec<LimitedBy>,
}

/// What all tiles keep to.
pub(super) struct Terms<'a> {
    pub limits: &'a RoundLimits<'a>,
    pub promises: &'a Promises,
    pub plots: &'a [Plot],
    pub sizes: Limits,
}

/// The rounds of some sites that lie close together.
#[derive(Default)]
pub struct SurveyedSites {
    /// Each with the index of its plot.
    pub(super) rounds: Vec<(usize, Vec<Sortie>, Vec<LimitedBy>)>,
    pub(super) missed: Missed,
}

/// The sites in groups that lie close together.
pub(super) fn tiles(metric: &impl Metric, starts: Vec<Start>, range: f64) -> Vec<Vec<Start>> {
    let widest =
        metric.as_spheroid().map_or(f64::INFINITY, |ground| TILE_ARC * ground.radius()).min(TILE_RANGES * range);
    let mut tiles = Vec::new();
    let mut pending = vec![starts];
    while let Some(mut starts) = pending.pop().filter(|starts| !starts.is_empty()) {
        interrupt::check();
        let bounds = Bounds::around(starts.iter().map(|start| start.point));
        let size = bounds.size().to_array();
        let axis = (0..3).max_by(|&a, &b| size[a].total_cmp(&size[b])).unwrap_or(0);
        if starts.len() <= TILE_SITES && size[axis] <= widest {
            tiles.push(starts);
            continue;
        }
        starts.sort_by(|a, b| a.point.to_array()[axis].total_cmp(&b.point.to_array()[axis]));
        pending.extend([starts.split_off(starts.len() / 2), starts]);
    }
    tiles
}

/// The rounds of the sites of one tile.
pub(super) fn survey_tile<M: Metric>(
    seaboard: &Seaboard<M>,
    terms: &Terms,
    starts: Vec<Start>,
    rules: Option<&dyn SiteRules>,
) -> Result<SurveyedSites> {
    let metric = seaboard.metric;
    let range = seaboard.settings.range;
    let points: Vec<Point> = starts.iter().map(|start| start.point).collect();
    let sheet = Sheet::around(metric, &points, range, seaboard.size())
        .ok_or_else(|| Error::invalid("some sites that lie close together fit on no chart", "Offer fewer sites."))?;
    let tile = Tile::new(seaboard, &sheet, &starts, terms.promises, &terms.sizes)?;
    let mut pilot = Pilot::new(&tile);
    let mut ripple = Ripple::new(&metric, &tile.sea.mesh);
    let no_shores = ShoreIndex::new(metric, terms.sizes, &[], None);
    let mut surveyed = SurveyedSites::default();
    let mut has_site = vec![false; tile.sea.pieces.len()];
    for (index, start) in starts.iter().enumerate() {
        let outlet = tile.outlet(index, start)?;
        outlet.feet.iter().for_each(|&foot| has_site[tile.sea.piece_of[foot as usize] as usize] = true);
        let is_shut_in = outlet.feet.is_empty();
        ripple.spread(&outlet.feet, 0.5 * range - outlet.approach, None);
        let mut referee = terms.limits.referee(&no_shores, &terms.plots[start.plot], start.coord, rules)?;
        let round = if is_shut_in {
            start.has_company.then(|| (Vec::new(), vec![LimitedBy::Obstacle]))
        } else {
            let rules = HomeRules {
                is_tethered: referee.tether.radius.is_some() || referee.tether.areas.is_some(),
                tether: &|path| referee.tether.holds(path),
                all: &|path| referee.verdict(path),
            };
            let home = Home::new(&tile, (start, outlet), &ripple, rules, terms);
            Rover::new(home, &mut pilot, terms).round(&mut surveyed.missed)
        };
        referee.finish()?;
        let (sorties, limited_by) = round.unwrap_or_else(|| (start.sorties.clone(), start.limited_by.clone()));
        surveyed.rounds.push((start.plot, sorties, limited_by));
    }
    surveyed.missed.closed.extend(closed_shore(&tile, &starts, &has_site).iter());
    Ok(surveyed)
}

/// The shore within reach of the sites that no open flight line is in sight of, other than in a lagoon without a site.
fn closed_shore<M: Metric>(tile: &Tile<M>, starts: &[Start], has_site: &[bool]) -> crate::Runs {
    let seaboard = tile.seaboard;
    let mut is_near = vec![false; tile.marks.all.len()];
    let radius = 0.5 * seaboard.settings.range - seaboard.sight;
    for start in starts.iter().filter(|start| start.has_company && radius > 0.0) {
        tile.marks.near([start.point; 2], radius, |mark| is_near[mark as usize] = true);
    }
    let is_open = |[vertex, _]: [u32; 2]| {
        let piece = tile.sea.piece_of[vertex as usize] as usize;
        has_site[piece] || !tile.sea.pieces[piece].is_lagoon
    };
    let near = (0..).zip(is_near).filter(|mark| mark.1).map(|mark| mark.0);
    tile.marks.cells(near.filter(|&mark| tile.nearest_line(tile.marks[mark].point, tile.marks.aim, is_open).is_none()))
}
