//! Looks ever farther out from an island, until the water is known as far as a range needs it.

use super::arrangement::Arrangement;
use super::frame::Frame;
use super::hazards::Hazards;
use super::linework::Linework;
use super::mesh::Mesh;
use super::obstruction::Obstruction;
use super::pieces::{Division, Piece};
use crate::Limits;
use crate::error::Result;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::shore::sites::whole_lap;

/// The first try is for a range of at most this many laps. A small island needs little of its
/// surroundings, however long the range.
const FIRST_LAPS: f64 = 2.0;
/// Each try takes in this many times the range of the one before.
const GROWTH: f64 = 4.0;

/// One piece of open water.
pub(crate) struct OpenWater {
    /// None if only the island is in the way, or if no shore is open.
    pub mesh: Option<Mesh>,
    /// The shore that the water reaches, sorted and apart, in the first lap.
    pub shore: Vec<Span>,
    /// The shore from the first site to the last, if the water does not go round the island. It may lie in any lap.
    pub extent: Option<Span>,
    /// Up to this range, no wall is missing.
    pub range: f64,
    /// Up to this range, no water is missing either. A chart shows less than a hemisphere.
    pub charted_range: f64,
}

/// All the water round one island. No flight within the range leads from one piece to another.
pub(crate) struct Waters {
    /// Each piece that touches the shore, in the order in which the first lap comes to them.
    pub pieces: Vec<OpenWater>,
    /// The rest of the first lap, sorted, with what covers it. A span shares its ends with its neighbours,
    /// and a wall of no width covers none. An inlet whose sides touch is among them, with no cause.
    pub covered: Vec<(Span, Obstruction)>,
}

/// The one piece that serves some shore, and what an error would say of the rest.
pub(crate) struct Faced {
    /// It has no shore if none is open.
    pub water: OpenWater,
    /// All that covers any shore.
    pub cover: Obstruction,
    /// If the water does not go round: the shore past its end up to the next that is open, and what is in the way.
    pub blocked: Option<(Span, Obstruction)>,
    /// False if a longer range might join it to another piece, or show that another serves better.
    pub is_final: bool,
}

/// The water as far out as flights of one range get.
struct Sounding {
    water: Water,
    tried: f64,
    /// As in [`OpenWater`].
    range: f64,
    charted_range: f64,
}

enum Water {
    /// No wall comes near the shore, so all of it is open, or covered by this.
    Uniform(Obstruction),
    Divided(Box<Division>),
}

impl Waters {
    /// The water for flights up to `range`. The vertices that it keeps are taken from `limits`.
    pub fn new<M: Metric>(shore: &Shore<M>, hazards: &Hazards, range: f64, limits: &mut Limits) -> Result<Self> {
        let sounding = Sounding::until(shore, hazards, range, limits, |sounding, division| {
            division.pieces.iter().all(|piece| sounding.has_all_of(piece))
        })?;
        Ok(match &sounding.water {
            Water::Divided(division) => {
                let water = |piece| sounding.water_of(shore, division, piece, sounding.has_all_of(piece), limits);
                Self { pieces: division.pieces.iter().map(water).collect(), covered: division.covered.clone() }
            }
            Water::Uniform(cover) if cover.is_none() => {
                Self { pieces: vec![sounding.all_open(shore)], covered: Vec::new() }
            }
            &Water::Uniform(cover) => Self { pieces: Vec::new(), covered: vec![(whole_lap(shore), cover)] },
        })
    }
}

impl Faced {
    /// The water for flights up to `range` along `wanted`, or else round the island. Only that piece is meshed.
    /// The vertices that it keeps are taken from `limits`.
    pub fn new<M: Metric>(
        shore: &Shore<M>,
        hazards: &Hazards,
        range: f64,
        wanted: Option<Span>,
        limits: &mut Limits,
    ) -> Result<Self> {
        let sounding = Sounding::until(shore, hazards, range, limits, |sounding, division| {
            sounding
                .choose(shore, division, wanted)
                .is_none_or(|(piece, is_final)| is_final && sounding.has_all_of(piece))
        })?;
        let covered = |cover: Obstruction| {
            let (range, charted_range) = sounding.ranges(true);
            let water = OpenWater { mesh: None, shore: Vec::new(), extent: None, range, charted_range };
            Self { water, cover, blocked: None, is_final: true }
        };
        let division = match &sounding.water {
            Water::Divided(division) => division,
            &Water::Uniform(cover) if cover.is_none() => {
                return Ok(Self { water: sounding.all_open(shore), ..covered(cover) });
            }
            &Water::Uniform(cover) => return Ok(covered(cover)),
        };
        let cover = division.covered.iter().fold(Obstruction::default(), |all, &(_, cause)| all | cause);
        Ok(sounding.choose(shore, division, wanted).map_or(covered(cover), |(piece, is_final)| Self {
            water: sounding.water_of(shore, division, piece, is_final && sounding.has_all_of(piece), limits),
            cover,
            blocked: division.beyond(piece, shore.lap()),
            is_final,
        }))
    }
}

impl Sounding {
    /// The first sounding that holds flights up to `range`, or that `is_enough` for any range.
    fn until<M: Metric>(
        shore: &Shore<M>,
        hazards: &Hazards,
        range: f64,
        limits: &Limits,
        is_enough: impl Fn(&Self, &Division) -> bool,
    ) -> Result<Self> {
        let mut tried = if shore.is_lake() { range } else { range.min(FIRST_LAPS * shore.length()) };
        loop {
            let sounding = Self::new(shore, hazards, tried, limits)?;
            let is_done = match &sounding.water {
                Water::Divided(division) => sounding.range >= range || is_enough(&sounding, division),
                Water::Uniform(cover) => !cover.is_none() || sounding.all_open(shore).range >= range,
            };
            if is_done {
                return Ok(sounding);
            }
            tried = if sounding.charted_range < tried { range } else { range.min(GROWTH * tried) };
        }
    }

    fn new<M: Metric>(shore: &Shore<M>, hazards: &Hazards, tried: f64, limits: &Limits) -> Result<Self> {
        let frame = Frame::around(shore, tried);
        let linework = Linework::gather(shore, hazards, &frame, limits)?;
        let (range, charted_range) =
            if linework.is_whole { (f64::INFINITY, f64::INFINITY) } else { (tried, frame.charted_range) };
        let division = match linework.lines.is_empty() {
            true => None,
            false => Division::new(shore, hazards, &frame, Arrangement::new(shore, &frame, &linework, limits)?)?,
        };
        let water = match division {
            Some(division) => Water::Divided(Box::new(division)),
            None => Water::Uniform(hazards.at(&shore.metric, shore.ring.points[0])?),
        };
        Ok(Self { water, tried, range, charted_range })
    }

    /// Would a wider sounding add nothing to the flights in this piece? None is longer than the way along its rim.
    fn has_all_of(&self, piece: &Piece) -> bool {
        piece.rim_length <= self.tried || self.range == f64::INFINITY
    }

    /// The piece for `wanted`, and whether a wider sounding would choose the same, with the same shore.
    ///
    /// At most one piece both spans and faces that shore. Failing that, flights may pass it all from outside.
    /// Failing that too there is no plan, and the piece with the most shore is the one to explain why.
    fn choose<'a, M: Metric>(
        &self,
        shore: &Shore<M>,
        division: &'a Division,
        wanted: Option<Span>,
    ) -> Option<(&'a Piece, bool)> {
        let merit = |piece: &Piece| {
            let spans = wanted.map_or(piece.extent.is_none(), |wanted| piece.spans(shore, wanted));
            let length = piece.extent.map_or(f64::INFINITY, |extent| shore.length_of(extent));
            // The bits of a length sort as it does.
            (spans, wanted.is_none_or(|wanted| piece.faces(shore, wanted)), length.to_bits())
        };
        let (index, (spans, faces, _)) = division.pieces.iter().map(merit).enumerate().max_by_key(|piece| piece.1)?;
        let mut others = division.pieces.iter().enumerate().filter(|other| other.0 != index);
        Some((&division.pieces[index], (spans && faces) || others.all(|(_, other)| self.has_all_of(other))))
    }

    /// [`OpenWater::range`] and [`OpenWater::charted_range`], for water that `is_complete` at any range or not.
    fn ranges(&self, is_complete: bool) -> (f64, f64) {
        match is_complete {
            true if self.charted_range >= self.tried => (f64::INFINITY, f64::INFINITY),
            true => (f64::INFINITY, self.charted_range),
            false => (self.range, self.charted_range),
        }
    }

    /// The water round a shore that no wall comes near.
    fn all_open<M: Metric>(&self, shore: &Shore<M>) -> OpenWater {
        let (range, charted_range) = self.ranges(shore.length() <= self.tried);
        OpenWater { mesh: None, shore: vec![whole_lap(shore)], extent: None, range, charted_range }
    }

    fn water_of<M: Metric>(
        &self,
        shore: &Shore<M>,
        division: &Division,
        piece: &Piece,
        is_complete: bool,
        limits: &mut Limits,
    ) -> OpenWater {
        let (spans, mesh) = (division.shore_of(piece, shore.lap()), Mesh::new(shore, division, piece));
        if mesh.barriers.is_empty() && spans == [whole_lap(shore)] {
            return self.all_open(shore);
        }
        limits.max_vertices = limits.max_vertices.saturating_sub(mesh.flat.len());
        let (range, charted_range) = self.ranges(is_complete);
        OpenWater { mesh: Some(mesh), shore: spans, extent: piece.extent, range, charted_range }
    }
}
