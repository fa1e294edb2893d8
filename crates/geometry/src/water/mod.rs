//! The open water round one island: the airspace, less the island and the obstacles, as a mesh.
//!
//! Positions stay those of the island's own shore. The water says which of them it still reaches,
//! and holds every wall that a flight within some range can meet. Things that touch are one wall.
//!
//! ```
//! use minstation_geometry::{Figure, Ground, Length, Question, Request, Role, Stroke};
//!
//! let figure = |role, coords: &[(f64, f64)]| Figure {
//!     strokes: vec![Stroke { role, coords: coords.iter().map(|&coord| coord.into()).collect() }],
//!     ..Figure::default()
//! };
//! let square = figure(Role::Shell, &[(0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0), (0.0, 0.0)]);
//! let mut request = Request::new(square, Ground::Plane);
//! request.layers.obstacles = Some(figure(Role::Line, &[(4.0, 8.0), (4.0, 11.0)]));
//! let plan = request.plan(&Question::Fewest { range: Length::new("range", 50.0)? }, &mut Vec::new())?;
//! // The lap goes round the tip of the pier.
//! assert_eq!(plan.route_length(), 34.0);
//! # Ok::<(), minstation_geometry::Error>(())
//! ```

mod arrangement;
mod barriers;
mod bays;
mod clearance;
mod corners;
mod drawn;
mod frame;
mod layer;
mod linework;
pub(crate) mod mesh;
mod pieces;

pub(crate) use barriers::Barriers;
pub(crate) use layer::{Hazards, Obstruction};

use crate::Limits;
use crate::error::Result;
use crate::metric::Metric;
use crate::shore::Shore;
use crate::shore::position::Span;
use crate::shore::sites::whole_lap;
use arrangement::Arrangement;
use frame::Frame;
use linework::Linework;
use mesh::Mesh;

/// Each try takes in this many times the range of the one before.
const GROWTH: f64 = 4.0;

pub(crate) struct OpenWater {
    /// None if only the island is in the way, or if no shore is open.
    pub mesh: Option<Mesh>,
    /// The shore that the water reaches, sorted and apart, in the first lap.
    pub shore: Vec<Span>,
    /// What covers the rest of it.
    pub cover: Obstruction,
    /// The shore from the first site to the last, if the water does not go round the island.
    pub extent: Option<Span>,
    /// Up to this range, no wall is missing.
    pub range: f64,
    /// Up to this range, no water is missing either. A chart shows less than a hemisphere.
    pub charted_range: f64,
}

impl OpenWater {
    /// The water for flights up to `range`. Of its pieces, `wanted` picks the one that this shore faces.
    /// The vertices that it keeps are taken from `limits`.
    pub fn new<M: Metric>(
        shore: &Shore<M>,
        hazards: &Hazards,
        range: f64,
        wanted: Span,
        limits: &mut Limits,
    ) -> Result<Self> {
        // A small island needs little of its surroundings, however long the range.
        let mut tried = range.min(2.0 * shore.length());
        loop {
            let mut water = Self::within(shore, hazards, tried, wanted, limits)?;
            // No flight is longer than the way along the walls.
            if water.mesh.as_ref().map_or(shore.length(), |mesh| mesh.rim_length) <= tried || water.shore.is_empty() {
                water.range = f64::INFINITY;
                if water.charted_range >= tried {
                    water.charted_range = f64::INFINITY;
                }
            }
            if water.range >= range {
                limits.max_vertices -= water.mesh.as_ref().map_or(0, |mesh| mesh.flat.len()).min(limits.max_vertices);
                return Ok(water);
            }
            tried = if water.charted_range < tried { range } else { range.min(GROWTH * tried) };
        }
    }

    fn within<M: Metric>(
        shore: &Shore<M>,
        hazards: &Hazards,
        range: f64,
        wanted: Span,
        limits: &Limits,
    ) -> Result<Self> {
        let frame = Frame::around(shore, range);
        let linework = Linework::gather(shore, hazards, &frame, limits)?;
        let (range, charted_range) =
            if linework.is_whole { (f64::INFINITY, f64::INFINITY) } else { (range, frame.charted_range) };
        let water = if !linework.lines.is_empty() {
            pieces::open_water(shore, hazards, &frame, Arrangement::new(shore, &frame, &linework, limits)?, wanted)?
        } else {
            Self::uniform(shore, hazards)?
        };
        Ok(Self { range, charted_range, ..water })
    }

    /// The water round a shore that no wall comes near: all of it is open, or none.
    fn uniform<M: Metric>(shore: &Shore<M>, hazards: &Hazards) -> Result<Self> {
        let cover = hazards.at(&shore.metric, shore.ring.points[0])?;
        let open = cover.is_none().then(|| whole_lap(shore));
        Ok(Self { mesh: None, shore: open.into_iter().collect(), cover, extent: None, range: 0.0, charted_range: 0.0 })
    }
}
