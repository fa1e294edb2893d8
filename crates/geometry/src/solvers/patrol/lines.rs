//! The shores of a patrol, and the line that is flown along each.

use super::Settings;
use super::coastline::{outlines_of_shores, water_sides_of};
use super::doubts::clipped;
use crate::error::Result;
use crate::islands::{lakes, landmasses};
use crate::line::{Curve, check_distance, corners, pools_of};
use crate::metric::{Bounds, Metric};
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::solvers::Solver;
use crate::{Coastline, Coord, Figure, Mainland, Notice, PatrolOptions, Role, Side, Stroke, Tracing, interrupt};

/// A ring for each island or open line, and of the latter its water side.
pub(super) struct Rings<M> {
    pub rings: Vec<Shore<M>>,
    sides: Vec<Option<Span>>,
}

impl<M: Metric> Rings<M> {
    fn closed(rings: Vec<Shore<M>>) -> Self {
        Self { sides: vec![None; rings.len()], rings }
    }

    pub fn curves(&self) -> impl Iterator<Item = Curve<'_, M>> + Clone {
        self.rings.iter().zip(&self.sides).map(|(ring, &side)| Curve { ring, side })
    }

    /// The vertices of each curve.
    pub fn coords(&self) -> Vec<Vec<Coord>> {
        self.curves().map(|line| corners(line.span()).map(|position| line.ring.coord(position)).collect()).collect()
    }

    pub fn into_each(self) -> impl Iterator<Item = (Shore<M>, Option<Span>)> {
        self.rings.into_iter().zip(self.sides)
    }
}

pub(super) struct Lines<M> {
    pub shores: Rings<M>,
    /// None if there is no standoff.
    pub grown: Option<Rings<M>>,
}

impl<M: Metric> Lines<M> {
    pub fn flown(&self) -> &Rings<M> {
        self.grown.as_ref().unwrap_or(&self.shores)
    }
}

impl<M: Metric> Solver<'_, M> {
    /// The grown lines of all islands count together against the limit on vertices.
    pub(super) fn lines(&mut self, coast: Figure, options: &PatrolOptions, settings: &Settings) -> Result<Lines<M>> {
        let tracing = self.tracing.filter(|tracing| tracing.get().is_none());
        let coastline;
        let lines = if options.water == Some(Side::Inside) {
            let found = lakes(self.metric, coast, self.joining(Some(settings.range)), self.limits, self.notices)?;
            let shores = self.shores(found);
            coastline = tracing
                .map(|_| Coastline { outlines: outlines_of_shores(shores.iter()), mainland: Mainland::RoundLakes });
            self.lines_in_lakes(shores, settings, options.land.as_ref())?
        } else {
            let found = self.coasts(coast, options.water, Some(settings.range))?;
            coastline = tracing.map(|_| Coastline {
                outlines: outlines_of_shores(found.iter().map(|(shore, _)| shore)),
                mainland: Mainland::right_of(water_sides_of(&found)),
            });
            self.lines_at_sea(found, options.water, settings)?
        };
        if let Some((tracing, coastline)) = tracing.zip(coastline) {
            let flight_lines = lines.grown.as_ref().map(Rings::coords).unwrap_or_default();
            tracing.get_or_init(|| Tracing { coastline, flight_lines });
        }
        Ok(lines)
    }

    /// Each island, and each open line with its water side.
    fn lines_at_sea(
        &mut self,
        found: Vec<(Shore<M>, Option<Span>)>,
        water: Option<Side>,
        settings: &Settings,
    ) -> Result<Lines<M>> {
        let mut coasts = Vec::with_capacity(found.len());
        for (shore, side) in found {
            let behind = side.map_or(Ok(Vec::new()), |side| self.islands_behind(&shore, side))?;
            coasts.push((shore, side));
            coasts.extend(behind.into_iter().map(|island| (island, None)));
        }
        if water.is_some() && coasts.iter().all(|(_, side)| side.is_none()) {
            self.notices.push(Notice::SideWithoutLine);
        }
        let (rings, sides) = coasts.into_iter().unzip();
        let (shores, mut room) = (Rings { rings, sides }, *self.limits);
        self.note_closed_lines(&shores.rings);
        self.notices.extend(clipped(shores.curves()));
        self.admit_distances(&shores.rings, settings)?;
        let grow = |shore: Curve<M>| {
            let (line, side) = shore.grown(settings.standoff, &room)?;
            if shore.is_closed_by(&line, settings.standoff) {
                self.notices.push(Notice::ClosedByStandoff(shore.ring.coord(shore.span().first)));
            }
            room.max_vertices = room.max_vertices.saturating_sub(line.ring.points.len());
            Ok((line, side))
        };
        let grown = (settings.standoff > 0.0).then(|| shores.curves().map(grow).collect::<Result<_>>()).transpose()?;
        Ok(Lines { shores, grown: grown.map(|(rings, sides)| Rings { rings, sides }) })
    }

    /// Each lake, or with a standoff each of its pools, and each island in them.
    fn lines_in_lakes(
        &mut self,
        shores: Vec<Shore<M>>,
        settings: &Settings,
        land: Option<&Figure>,
    ) -> Result<Lines<M>> {
        self.note_closed_lines(&shores);
        self.notices.extend(clipped(shores.iter().map(|ring| Curve { ring, side: None })));
        self.admit_distances(&shores, settings)?;
        let mut lines = if settings.standoff > 0.0 {
            let (shores, grown) = self.grown_in_lakes(shores, settings.standoff)?.into_iter().map(Into::into).unzip();
            Lines { shores: Rings::closed(shores), grown: Some(Rings::closed(grown)) }
        } else {
            Lines { shores: Rings::closed(shores), grown: None }
        };
        self.fit_doors(&mut lines, settings, land)?;
        Ok(lines)
    }

    /// Each shore with its flight line.
    fn grown_in_lakes(&mut self, shores: Vec<Shore<M>>, standoff: f64) -> Result<Vec<[Shore<M>; 2]>> {
        let mut room = *self.limits;
        let mut all = Vec::new();
        for shore in shores {
            let own = if shore.is_lake() {
                pools_of(shore, standoff, &room)?
            } else {
                let (line, _) = Curve { ring: &shore, side: None }.grown(standoff, &room)?;
                vec![[shore, line]]
            };
            for [shore, line] in &own {
                self.notices.extend(line.is_dry().then_some(Notice::LakeClosedByStandoff(shore.ring.coords[0])));
                room.max_vertices = room.max_vertices.saturating_sub(line.ring.points.len());
            }
            all.extend(own);
        }
        Ok(all)
    }

    /// The islands that `gap` has tied to the land side of an open line. No flight along its water `side` passes them,
    /// so they are planned by themselves, as they would be without the tie.
    fn islands_behind(&self, line: &Shore<M>, side: Span) -> Result<Vec<Shore<M>>> {
        let ring = &line.ring;
        if ring.ties.is_empty() {
            return Ok(Vec::new());
        }
        // A tie to an island is walked out and then back. Each open one has the shore that was walked since.
        let mut open_ties: Vec<([Coord; 2], Vec<Coord>)> = Vec::new();
        let mut strokes = Vec::new();
        for edge in side.last.edge()..side.first.edge() + line.lap() {
            interrupt::poll(edge as usize);
            let index = edge.rem_euclid(line.lap()) as usize;
            let [from, to] = [ring.coords[index], ring.coords[index + 1]];
            if ring.ties.binary_search(&(index as u32)).is_err() {
                open_ties.last_mut().into_iter().for_each(|(_, walked)| walked.push(to));
            } else if let Some((_, coords)) = open_ties.pop_if(|(tie, _)| *tie == [to, from]) {
                strokes.push(Stroke { role: Role::Shell, coords: [&coords[..], &[from]].concat() });
            } else {
                open_ties.push(([from, to], vec![to]));
            }
        }
        if strokes.is_empty() {
            return Ok(Vec::new());
        }
        let figure = Figure { strokes, ..Figure::default() };
        Ok(self.shores(landmasses(self.metric, figure, self.joining(None), self.limits, &mut Vec::new())?))
    }

    /// Refuses distances that are too fine or too large for these shores.
    fn admit_distances(&self, shores: &[Shore<M>], settings: &Settings) -> Result<()> {
        let bounds = shores.iter().map(|shore| Bounds::around(shore.ring.points.iter().copied()));
        let magnitude = bounds.fold(Bounds::EMPTY, Bounds::union).magnitude();
        check_distance(&self.metric, "standoff", settings.standoff, magnitude)?;
        check_distance(&self.metric, "margin", settings.margin, magnitude)?;
        settings.sight.map_or(Ok(()), |sight| self.admit_sight(shores, sight))
    }
}
