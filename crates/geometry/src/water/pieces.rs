//! Which triangles of an arrangement are the open water.
//!
//! Walls part the outside of the island into pieces. Whether a span of shore is covered is
//! asked of the layers as given, at one point beside it, so overlapping and invalid areas need no
//! repair. Laps are counted across a cut from the shore to the frame.

use super::OpenWater;
use super::arrangement::{Arrangement, Bank};
use super::frame::Frame;
use super::layer::{Hazards, Layer, Obstruction};
use super::linework::Edge;
use super::mesh::{Mesh, NONE, next, previous};
use crate::error::Result;
use crate::interrupt;
use crate::metric::{Metric, Plane};
use crate::primitives::orient::orient;
use crate::shore::Shore;
use crate::shore::position::{Position, Span};
use crate::shore::sites::{is_near, whole_lap};
use geo::Coord;

/// Triangles that flights can pass between.
struct Piece {
    triangles: Vec<u32>,
    goes_round: bool,
    /// The open walls along the shore, each with the lap in which one copy of the piece meets it.
    shore: Vec<(Bank, i64)>,
}

/// Labels triangles by the flood that reached them, and by the lap of their first corner in it.
struct Floods {
    labels: Vec<u32>,
    laps: Vec<i32>,
    count: u32,
}

pub(super) fn open_water<M: Metric>(
    shore: &Shore<M>,
    hazards: &Hazards,
    frame: &Frame,
    mut arrangement: Arrangement,
    wanted: Span,
) -> Result<OpenWater> {
    cut_to_frame(&mut arrangement);
    if arrangement.shore.is_empty() {
        return OpenWater::uniform(shore, hazards);
    }
    if let Some(airspace) = &hazards.airspace {
        dissolve(shore, airspace, &mut arrangement)?;
    }
    let (mut floods, mut pieces, mut cover) = (Floods::new(&arrangement), Vec::<Piece>::new(), Obstruction::default());
    let next_wall =
        |wall: u32| arrangement.triangles.next_wall(wall, |edge| arrangement.kinds[edge as usize] != Edge::Inner);
    for run in arrangement.shore.chunk_by(|a, b| next_wall(a.wall) == b.wall) {
        let beside = point_beside(&arrangement, run, shore.chart.scale(&shore.metric, 0.25 * frame.stray, 0.0));
        let obstruction = hazards.at(&shore.metric, shore.chart.lift(&shore.metric, beside))?;
        cover = cover | obstruction;
        if !obstruction.is_none() {
            continue;
        }
        let triangle = run[0].wall / 3;
        pieces.extend(floods.flood(&arrangement, triangle));
        let walls = run.iter().map(|&bank| (bank, floods.lap_at(&arrangement, bank.wall).into()));
        pieces[floods.labels[triangle as usize] as usize].shore.extend(walls);
    }
    let merit = |piece: &Piece| {
        let extent = extent_within(shore, piece, wanted);
        (extent.is_some(), piece.goes_round, extent.map_or(0.0, |extent| shore.length_of(extent)).to_bits())
    };
    let mut water = OpenWater { mesh: None, shore: Vec::new(), cover, extent: None, range: 0.0, charted_range: 0.0 };
    if let Some(piece) = pieces.into_iter().max_by_key(merit) {
        let unrolled = piece
            .shore
            .iter()
            .map(|&(Bank { span, .. }, lap)| Span::new(span.first + lap * shore.lap(), span.last + lap * shore.lap()));
        water.extent =
            unrolled.filter(|_| !piece.goes_round).reduce(|a, b| Span::new(a.first.min(b.first), a.last.max(b.last)));
        water.shore = runs(&piece.shore, shore.lap(), next_wall);
        let banks = piece.shore.iter().map(|&(bank, _)| bank);
        let mesh = Mesh::new(shore, &arrangement, &piece.triangles, banks, frame.tolerance);
        water.mesh = (!mesh.barriers.is_empty() || water.shore != [whole_lap(shore)]).then_some(mesh);
    }
    Ok(water)
}

/// Keeps the shore that faces the outside, and counts a lap across a cut from its last edge to the frame.
fn cut_to_frame(arrangement: &mut Arrangement) {
    let Arrangement { triangles, kinds, shore, .. } = arrangement;
    // The half-edge through which each triangle leads toward the frame.
    let mut exits = vec![NONE; kinds.len() / 3];
    let mut pending: Vec<u32> =
        triangles.twins.iter().position(|&twin| twin == NONE).map(|edge| edge as u32).into_iter().collect();
    while let Some(exit) = pending.pop() {
        interrupt::poll(exit as usize);
        if exits[exit as usize / 3] == NONE {
            exits[exit as usize / 3] = exit;
            let onward = [next(exit), previous(exit)].into_iter().filter(|&edge| kinds[edge as usize] != Edge::Shore);
            pending.extend(onward.map(|edge| triangles.twins[edge as usize]).filter(|&twin| twin != NONE));
        }
    }
    // Where an inlet is narrower than the tolerance, both of its sides face land.
    shore.retain(|&Bank { wall, .. }| wall != NONE && exits[wall as usize / 3] != NONE);
    let mut entry = shore.last().map_or(NONE, |last| last.wall);
    while entry != NONE {
        let exit = exits[entry as usize / 3] as usize;
        (triangles.lap_steps[entry as usize], triangles.lap_steps[exit]) = (1, -1);
        entry = triangles.twins[exit];
    }
}

/// Opens the edges that have airspace on both sides, such as those between its tiles.
fn dissolve<M: Metric>(shore: &Shore<M>, airspace: &Layer, arrangement: &mut Arrangement) -> Result<()> {
    let (mut floods, mut is_inside, mut inner) = (Floods::new(arrangement), Vec::new(), Vec::new());
    for (edge, &twin) in
        (0..).zip(&arrangement.triangles.twins).filter(|&(edge, _)| arrangement.kinds[edge as usize] == Edge::Airspace)
    {
        for face in [edge, twin].into_iter().filter_map(|side| floods.flood(arrangement, side / 3)) {
            let corners = face
                .triangles
                .iter()
                .map(|&triangle| [0, 1, 2].map(|corner| arrangement.corner(3 * triangle + corner)));
            let [a, b, c] = corners.max_by(|a, b| width(*a).total_cmp(&width(*b))).unwrap_or_default();
            is_inside.push(airspace.holds(&shore.metric, shore.chart.lift(&shore.metric, (a + b + c) / 3.0))?);
        }
        if [edge, twin].iter().all(|&side| is_inside[floods.labels[side as usize / 3] as usize]) {
            inner.push(edge);
        }
    }
    inner.into_iter().for_each(|edge| arrangement.kinds[edge as usize] = Edge::Inner);
    Ok(())
}

fn gap(a: Coord, b: Coord) -> f64 {
    Plane.distance(a.into(), b.into())
}

/// The radius of a triangle's incircle.
fn width([a, b, c]: [Coord; 3]) -> f64 {
    orient(a, b, c) / (gap(a, b) + gap(b, c) + gap(c, a))
}

/// A point of the water side of a span, within `distance` of it, as clear of all edges as can be.
fn point_beside(arrangement: &Arrangement, run: &[Bank], distance: f64) -> Coord {
    let candidates = run.iter().step_by(run.len().div_ceil(64)).map(|&Bank { wall, .. }| {
        let [a, b, apex] = [wall, next(wall), previous(wall)].map(|edge| arrangement.corner(edge));
        let middle = (a + b) / 2.0;
        let share = (distance / gap(middle, apex)).min(1.0 / 3.0);
        (share * width([a, b, apex]), middle + (apex - middle) * share)
    });
    candidates.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1
}

/// From the first to the last position of `wanted` that the piece faces.
fn extent_within<M: Metric>(shore: &Shore<M>, piece: &Piece, wanted: Span) -> Option<Span> {
    let copies = piece
        .shore
        .iter()
        .flat_map(|&(Bank { span, .. }, _)| [0, shore.lap()].map(|shift| (span.first + shift, span.last + shift)));
    copies
        .map(|(first, last)| Span::new(first.max(wanted.first), last.min(wanted.last)))
        // Rounding may put an end a hair past the shore that it was meant to be on.
        .filter(|span| !span.is_empty() || is_near(shore, span.first, span.last))
        .map(|span| Span::new(span.first.min(span.last), span.first.max(span.last)))
        .reduce(|a, b| Span::new(a.first.min(b.first), a.last.max(b.last)))
}

/// The walls' shore in runs. The foot of a wall of no width belongs to neither side, so that
/// every position lies on one side of it.
fn runs(walls: &[(Bank, i64)], lap: i64, next_wall: impl Fn(u32) -> u32) -> Vec<Span> {
    let is_parted = |before: usize, after: usize| {
        let (before, after) = (walls[before].0, walls[after].0);
        let end = before.span.last;
        let end = if end == Position::vertex(lap) { Position::vertex(0) } else { end };
        end == after.span.first && next_wall(before.wall) != after.wall
    };
    let mut spans: Vec<Span> = Vec::new();
    for (index, &(Bank { span: Span { first, last }, .. }, _)) in walls.iter().enumerate() {
        let first = if is_parted((index + walls.len() - 1) % walls.len(), index) { first.next() } else { first };
        let last = if is_parted(index, (index + 1) % walls.len()) { last.previous() } else { last };
        match spans.last_mut() {
            Some(span) if span.last == first => span.last = last,
            _ => spans.extend((first <= last).then_some(Span::new(first, last))),
        }
    }
    spans
}

impl Arrangement {
    fn corner(&self, edge: u32) -> Coord {
        self.flat[self.triangles.corners[edge as usize] as usize]
    }
}

impl Floods {
    fn new(arrangement: &Arrangement) -> Self {
        let triangles = arrangement.kinds.len() / 3;
        Self { labels: vec![NONE; triangles], laps: vec![0; triangles], count: 0 }
    }

    /// The lap at the start of a half-edge.
    fn lap_at(&self, arrangement: &Arrangement, edge: u32) -> i32 {
        let before = &arrangement.triangles.lap_steps[(edge - edge % 3) as usize..edge as usize];
        self.laps[edge as usize / 3] + i32::from(before.iter().sum::<i8>())
    }

    /// The piece round a triangle, unless an earlier flood has reached that.
    fn flood(&mut self, arrangement: &Arrangement, start: u32) -> Option<Piece> {
        if self.labels[start as usize] != NONE {
            return None;
        }
        let (mut piece, mut done) = (Piece { triangles: vec![start], goes_round: false, shore: Vec::new() }, 0);
        self.labels[start as usize] = self.count;
        while let Some(&triangle) = piece.triangles.get(done) {
            interrupt::poll(done);
            done += 1;
            for edge in (3 * triangle..3 * triangle + 3).filter(|&edge| arrangement.kinds[edge as usize] == Edge::Inner)
            {
                let twin = arrangement.triangles.twins[edge as usize];
                let mismatch = self.lap_at(arrangement, next(edge)) - self.lap_at(arrangement, twin);
                if self.labels[twin as usize / 3] == NONE {
                    (self.labels[twin as usize / 3], self.laps[twin as usize / 3]) = (self.count, mismatch);
                    piece.triangles.push(twin / 3);
                } else {
                    piece.goes_round |= mismatch != 0;
                }
            }
        }
        self.count += 1;
        Some(piece)
    }
}
