//! A case laid flat, at a scale where lengths on the sheet are those on the ground to within a known share.

use super::Case;
use crate::chart::Chart;
use crate::legs;
use crate::plane::{distance, edges};
use crate::waters::Tolerance;
use minstation_geometry::{Coord, Figure, Ground};

const RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// A chart of the globe is shrunk by this much, so that its rounding is that of a small scene in the plane.
const SHRINKING: f64 = 1e-4;
/// For the same reason, a scene in the plane is halved until it is no wider than this.
const WIDEST_PLANE: f64 = 1024.0;

pub struct Sheet {
    chart: Chart,
    ground: Ground,
    zoom: f64,
    /// The length on the ground of one unit of the sheet.
    pub unit: f64,
    /// The share by which a length on the sheet may be off.
    pub warp: f64,
    /// Things that the crate drew, and that are farther apart than this, do not touch.
    pub near: f64,
    /// For the input. It is wider where there is doubt whether an edge is read as an arc or as drawn.
    pub tolerance: Tolerance,
}

impl Sheet {
    /// None if the case does not fit on one.
    pub fn new(case: &Case) -> Option<Self> {
        let (request, options, ground) = (&case.request, &case.options, case.request.ground);
        let (layers, rules) = (&request.layers, &request.rules);
        let given = [&layers.obstacles, &layers.airspace, &layers.via, &options.land];
        let given = given.into_iter().chain([&rules.required, &rules.allowed, &rules.forbidden]);
        let figures: Vec<&Figure> = given.flatten().chain([&request.coast]).collect();
        let plots = case.offered().into_iter().map(|(plot, _)| plot);
        let coords: Vec<Coord> = figures.iter().flat_map(|figure| figure.coords()).chain(plots).collect();
        let chart = Chart::centred_on(ground, request.coast.coords());
        if !coords.iter().all(|&coord| chart.shows(coord)) {
            return None;
        }
        let grown = options.standoff.unwrap_or(0.0) + options.margin.unwrap_or(0.0);
        let extent = coords.iter().map(|&c| distance(Coord::zero(), chart.flatten(c))).fold(0.0, f64::max) + grown;
        let (zoom, unit, warp) = match chart {
            Chart::Plane => {
                let unit = (extent / WIDEST_PLANE).log2().ceil().max(0.0).exp2();
                (1.0 / unit, unit, 1e-9)
            }
            Chart::Gnomonic { up, .. } => {
                let radius = 1.0 / (up[0].hypot(up[1])).hypot(up[2] / (1.0 - FLATTENING));
                let angle = extent / RADIUS;
                (SHRINKING, radius / SHRINKING, 1e-5 + 4.0 * FLATTENING * angle + 2.0 * angle * angle)
            }
        };
        let Tolerance { touch, apart } = chart.tolerance(extent);
        let tolerance = Tolerance { touch: touch * zoom, apart: apart * zoom };
        Some(Self { chart, ground, zoom, unit, warp, near: apart * zoom, tolerance })
    }

    /// How far on the sheet a line that is straight in degrees strays from its arcs, at most.
    pub fn sag(&self, line: &[Coord]) -> f64 {
        self.chart.sag(line) * self.zoom
    }

    pub fn flat(&self, coord: Coord) -> Coord {
        self.chart.flatten(coord) * self.zoom
    }

    /// A line of one point gets an edge.
    pub fn flat_line(&self, line: &[Coord]) -> Vec<Coord> {
        self.chart.flatten_line(line).into_iter().map(|point| point * self.zoom).collect()
    }

    pub fn coord(&self, point: Coord) -> Coord {
        let Chart::Gnomonic { east, north, up } = self.chart else { return point / self.zoom };
        let point = point / (self.zoom * RADIUS);
        let [x, y, z] = [0, 1, 2].map(|axis| up[axis] + east[axis] * point.x + north[axis] * point.y);
        Coord { x: y.atan2(x).to_degrees(), y: (z / (1.0 - FLATTENING).powi(2)).atan2(x.hypot(y)).to_degrees() }
    }

    /// The true length of a flat line.
    pub fn length(&self, line: &[Coord]) -> f64 {
        edges(line).map(|(a, b)| legs::length(self.ground, &[self.coord(a), self.coord(b)])).sum()
    }

    /// Distances on the sheet that are surely under and surely over a length on the ground.
    pub fn bounds(&self, length: f64) -> [f64; 2] {
        let flat = length / self.unit;
        [flat * (1.0 - self.warp) - self.tolerance.apart, flat * (1.0 + self.warp) + self.tolerance.apart]
    }
}
