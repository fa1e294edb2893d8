//! The parts of a line that lie in some areas: the shore in a priority, or a sortie in its link's coverage.
//!
//! The line is cut wherever it crosses a ring, and each piece is tested at its middle. So the areas may overlap or be invalid.

use crate::error::Result;
use crate::line::{LineIndex, Trace};
use crate::metric::{Metric, Piece};
use crate::shore::sites::{Area, ShoreIndex};
use crate::{Coord, Figure, interrupt};

/// An edge that is straight in longitude and latitude is followed in steps of this share of a turn, which is about a kilometre.
const STEP: f64 = 1.0 / 36_000.0;

pub(crate) struct Areas<'i, M> {
    polygons: Vec<Area<'i, 'i, M>>,
    rings: LineIndex<M>,
}

impl<'i, M: Metric> Areas<'i, M> {
    /// The polygons of `figure`. `index` needs no shores.
    pub fn new(index: &'i ShoreIndex<'i, M>, figure: &Figure, has_arcs: bool) -> Result<Self> {
        let metric = index.metric;
        let step = metric.as_spheroid().filter(|_| !has_arcs).map_or(f64::INFINITY, |ground| STEP * ground.turn());
        let mut rings = Vec::new();
        let mut count = 0;
        for ring in figure.polygons().flatten() {
            let mut points = vec![metric.point(ring.coords[0])];
            for edge in ring.coords.windows(2) {
                let Coord { x, y } = edge[1] - edge[0];
                let steps = (x.abs().max(y.abs()) / step).ceil().max(1.0) as usize;
                count += steps;
                interrupt::poll(count);
                index.limits.admit_vertices(count, "vertices along the edges of areas")?;
                points.extend(
                    (1..=steps).map(|done| metric.point(edge[0] + Coord { x, y } * (done as f64 / steps as f64))),
                );
            }
            rings.extend((points.len() > 1).then_some(points));
        }
        let polygons = figure.polygons().map(|rings| Area::new(index, rings, has_arcs)).collect::<Result<_>>()?;
        Ok(Self { polygons, rings: LineIndex::new(metric, rings) })
    }

    pub fn holds(&self, coord: Coord) -> bool {
        self.polygons.iter().any(|polygon| polygon.holds_coord(coord))
    }

    /// In order, by the length along the line.
    pub fn parts_of(&self, line: &Trace<M>) -> Vec<[f64; 2]> {
        let metric = &line.metric;
        let bounds = line.index().bounds();
        if !self.polygons.iter().any(|polygon| polygon.cover.meets(&bounds)) {
            return Vec::new();
        }
        let mut cuts = vec![0.0, line.length()];
        let touch = metric.touch(bounds.magnitude().max(self.rings.bounds().magnitude()));
        self.rings.any_edge(&bounds.grown(touch), |side| {
            interrupt::poll(cuts.len());
            line.index().each_edge(&metric.bounds(&side).grown(touch), |edge, ends| {
                let [side_piece, piece] = [side, ends].map(Piece::whole);
                cuts.extend(side_piece.crossing(metric, ends).map(|fraction| line.along(edge, fraction)));
                // Where a vertex of either lies on the other, no edge crosses, and the line may still go out.
                for end in 0..2 {
                    cuts.extend(
                        (side_piece.distance(metric, ends[end]) <= touch).then(|| line.along(edge, end as f64)),
                    );
                    let (fraction, foot) = piece.nearest(metric, side[end]);
                    cuts.extend((metric.distance(foot, side[end]) <= touch).then(|| line.along(edge, fraction)));
                }
            });
            false
        });
        interrupt::sort_by(&mut cuts, f64::total_cmp);
        cuts.dedup();
        let is_inside = |&[from, to]: &[f64; 2]| {
            interrupt::check();
            self.holds(metric.coord(line.point(0.5 * (from + to))))
        };
        let mut parts: Vec<[f64; 2]> = cuts.windows(2).map(|piece| [piece[0], piece[1]]).filter(is_inside).collect();
        parts.dedup_by(|later, kept| {
            let joins = later[0] == kept[1];
            kept[1] = if joins { later[1] } else { kept[1] };
            joins
        });
        parts
    }
}
