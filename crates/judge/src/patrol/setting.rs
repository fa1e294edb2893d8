//! A case on the sheet, with the lines that the crate drew for it, once they are held against the input.

use super::Case;
use super::joined::Joined;
use super::lakes::close_in;
use super::ring::{Ring, Spot};
use super::sheet::Sheet;
use super::zones::{Layer, Truth, WIDEST, Zones, clearance};
use crate::plane::{Edge, area, at, distance_to_line, edges, is_in_or_near, winding};
use crate::waters::Waters;
use crate::{Verdict, ensure};
use minstation_geometry::{Coord, DrawnRing, Side};

pub struct Setting<'a> {
    pub case: &'a Case,
    pub sheet: Sheet,
    pub zones: Zones,
    pub allowed: Option<Layer>,
    pub forbidden: Layer,
    pub islands: Vec<Island>,
    /// The margins as drawn. Only what is watched and what is best depend on them, and no check of safety.
    pub margins: Vec<Vec<Coord>>,
    pub standoff: f64,
    /// False if the layers touch only as drawn in degrees, in a way that [`Joined`] leaves in doubt.
    pub has_sure_walls: bool,
}

/// An island, a group that ties join, an open line, or a lake or one pool of it.
pub struct Island {
    pub shore: Ring,
    pub line: Ring,
    /// On the water side of the flight line, and without the margins.
    pub waters: Waters,
    /// Among lakes, the edges of all other flight lines.
    pub neighbours: Vec<Edge>,
}

impl<'a> Setting<'a> {
    pub fn new(case: &'a Case) -> Result<Self, String> {
        let (request, rules) = (&case.request, &case.request.rules);
        let mut sheet = Sheet::new(case).ok_or("the case is too wide to be laid flat and judged")?;
        let drawing = request.clone().drawing(&case.options).map_err(|error| format!("no drawing: {error}"))?;
        let has_lakes = case.options.water == Some(Side::Inside);
        let layers = Joined::new(case, &sheet, &drawing);
        // The areas of the rules keep their straight edges in a `geometry`.
        let straight = [&rules.allowed, &rules.forbidden].into_iter().flatten().filter(|_| !rules.has_arcs);
        let sags = straight.flat_map(|figure| &figure.strokes).map(|stroke| sheet.sag(&stroke.coords));
        sheet.tolerance.apart += 2.0 * sags.fold(layers.doubt, f64::max);
        let zones = Zones::new(&layers, case.options.margin.unwrap_or(0.0), &sheet);
        let island = |([shore, line], ties): (&[DrawnRing; 2], &Vec<[Coord; 2]>)| {
            let [shore, mut line] = [shore, line].map(|ring| Ring::new(&sheet, ring, ties));
            line.is_lake = has_lakes && (line.length == 0.0 || encloses_water(&line, sheet.tolerance.touch));
            let (mut walls, mut land) = (zones.waters.walls.clone(), zones.waters.land.clone());
            walls.extend(zones.land.edges.iter().copied().chain(edges(&line.points)));
            land.extend(zones.land.areas.iter().cloned().chain((!line.is_lake).then(|| vec![line.points.clone()])));
            let waters = Waters { walls, land, airspace: zones.waters.airspace.clone(), tolerance: sheet.tolerance };
            Island { shore, line, waters, neighbours: Vec::new() }
        };
        let mut islands: Vec<Island> = drawing.coasts.iter().zip(&drawing.ties).map(island).collect();
        if has_lakes {
            close_in(&mut islands, sheet.near);
        }
        let setting = Self {
            islands,
            margins: drawing.margins.iter().map(|curve| sheet.flat_line(curve)).collect(),
            allowed: rules.allowed.is_some().then(|| Layer::new(&sheet, &rules.allowed)),
            forbidden: Layer::new(&sheet, &rules.forbidden),
            case,
            sheet,
            zones,
            standoff: case.options.standoff.unwrap_or(0.0),
            has_sure_walls: layers.doubt == 0.0,
        };
        setting.judge_shores()?;
        setting.islands.iter().try_for_each(|island| setting.judge_line(island))?;
        Ok(setting)
    }

    /// Shores are made of the input and of ties, and hold all of the input.
    fn judge_shores(&self) -> Verdict {
        let coast = &self.case.request.coast;
        // Strokes that meet are joined as drawn, which is not quite where their arcs lie.
        let sags =
            coast.strokes.iter().filter(|_| coast.strokes.len() > 1).map(|stroke| self.sheet.sag(&stroke.coords));
        let apart = self.sheet.near + 2.0 * sags.fold(0.0, f64::max);
        let input = Layer::new(&self.sheet, &Some(coast.clone()));
        if self.has_lakes() {
            self.judge_lake_shores(&input, apart)?;
        }
        for (vertex, _) in input.edges.iter().filter(|_| !self.has_lakes()) {
            let holds = |island: &Island| is_in_or_near(&island.shore.points, *vertex, apart);
            ensure!(self.islands.iter().any(holds), "no shore holds {vertex:?}");
        }
        for side in self.islands.iter().flat_map(|island| &island.shore.sides).filter(|side| !side.is_tie) {
            let middle = at(side.edge, 0.5);
            ensure!(
                clearance((middle, middle), &input.edges) <= apart,
                "the shore {:?} is not in the input",
                side.edge
            );
        }
        Ok(())
    }

    fn judge_line(&self, island @ Island { shore, line, .. }: &Island) -> Verdict {
        if self.standoff == 0.0 {
            ensure!(line.points == shore.points, "without a standoff, the flight line is not the shore");
            return Ok(());
        }
        if line.is_lake {
            return self.judge_pool(island);
        }
        let (least, most) = (self.sheet.bounds(self.standoff)[0], self.sheet.bounds(WIDEST * self.standoff)[1]);
        let walls: Vec<Edge> = edges(&shore.points).collect();
        for edge in edges(&line.points) {
            ensure!(clearance(edge, &walls) >= least, "the flight line {edge:?} is nearer than the standoff");
            let is_near = |share| distance_to_line(at(edge, share), &shore.points) <= most;
            ensure!([0.0, 0.25, 0.5, 0.75].into_iter().all(is_near), "the flight line {edge:?} is too far out");
        }
        ensure!(winding(&line.points, shore.points[0]) == -1, "the flight line does not go round its island");
        Ok(())
    }

    /// A whole leg, with its approaches, keeps to the obstacles, the airspace and the margin.
    pub fn judge_zones(&self, path: &[Coord]) -> Verdict {
        let path = self.sheet.flat_line(path);
        let blocked = self.zones.waters.obstruction(&path, false);
        ensure!(blocked.is_none(), "an obstacle or the airspace stops a leg at {blocked:?}");
        let breach = edges(&path).find(|&edge| self.zones.breaks_margin(edge) == Truth::Yes);
        ensure!(breach.is_none(), "a leg is nearer than the margin at {breach:?}");
        Ok(())
    }

    /// The spots of `ring` that may be the nearest to `point` on the ground.
    pub fn nearest(&self, ring: &Ring, point: Coord) -> Vec<Spot> {
        ring.nearest(point, |least| 2.0 * self.sheet.warp * least + 2.0 * self.sheet.near)
    }

    /// Does a given point belong to this island, being within `snap` of its shore and no nearer to another's?
    pub fn owns(&self, island: usize, point: Coord) -> Truth {
        let others = (0..self.islands.len()).filter(|&other| other != island);
        let limit = others.map(|other| self.gap(other, point) * self.sheet.unit).fold(self.snap(), f64::min);
        Truth::under(self.gap(island, point), self.sheet.bounds(limit))
    }

    pub fn is_within_snap(&self, island: usize, point: Coord) -> Truth {
        Truth::under(self.gap(island, point), self.sheet.bounds(self.snap()))
    }

    pub fn snap(&self) -> f64 {
        self.case.request.rules.snap.map_or(100.0, |snap| snap.get())
    }

    /// From a point to either side of an island's shore, without its ties.
    fn gap(&self, island: usize, point: Coord) -> f64 {
        let ring = &self.islands[island].shore;
        if !ring.is_open_line {
            return ring.distance(point);
        }
        let ties = ring.sides.iter().filter(|side| side.is_tie).map(|side| side.edge);
        let is_tie = |edge: &Edge| ties.clone().any(|tie| tie == *edge || tie == (edge.1, edge.0));
        let shore = edges(&ring.points).map(|edge| if is_tie(&edge) { (edge.0, edge.0) } else { edge });
        clearance((point, point), &shore.collect::<Vec<_>>())
    }

    /// What covers the water just off a spot of a flight line: an obstacle, and the edge of the airspace.
    pub fn cover(&self, spot: Spot, doubt: f64) -> [Truth; 2] {
        let [obstacle, airspace] = self.zones.cover(self.offshore(spot), doubt);
        [obstacle.or(self.is_covered_by_lakeside(spot, doubt)), airspace]
    }

    pub fn offshore(&self, spot: Spot) -> Coord {
        spot.point + spot.seaward * (4.0 * self.sheet.near)
    }
}

/// Does a ring turn anticlockwise round more than a sliver?
fn encloses_water(ring: &Ring, touch: f64) -> bool {
    let from_start: Vec<Coord> = ring.points.iter().map(|&point| point - ring.points[0]).collect();
    area(&from_start) > 0.25 * touch * ring.length
}
