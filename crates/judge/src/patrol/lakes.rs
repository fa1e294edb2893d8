//! Lakes: their shores are the edge of the water that the input encloses, and their flight lines miss none of it.
//!
//! A lake and its islands are one scene, so each flight line is a wall to the flights along all others.

use super::Case;
use super::ring::{Ring, Spot};
use super::setting::{Island, Setting};
use super::sheet::Sheet;
use super::zones::{Layer, Truth, WIDEST, clearance};
use crate::plane::{
    Edge, at, cross, distance, distance_to_edge, distance_to_line, dot, edges, foot, is_in_or_near, winding,
};
use crate::waters::{Area, Waters};
use crate::{Verdict, ensure};
use minstation_geometry::{Coord, Ground, Role, Side};

/// Places of an edge at which no grid has a point.
const SHARES: [f64; 3] = [0.141_421, 0.414_213, 0.873_205];

impl Island {
    /// Has the standoff left no water of this lake?
    pub fn is_dry(&self) -> bool {
        self.line.is_lake && self.line.length == 0.0
    }
}

/// Does all of `ring` lie on `island`? A pond may touch its island's shore, so `near` that is on it.
fn lies_on(ring: &Ring, island: &Ring, near: f64) -> bool {
    let mut points = ring.points.iter().copied().chain(edges(&ring.points).map(|edge| at(edge, SHARES[1])));
    points.all(|point| is_in_or_near(&island.points, point, near))
}

/// Makes all that is not their water land to the flights along each line.
pub fn close_in(islands: &mut [Island], near: f64) {
    let wet = || islands.iter().filter(|island| !island.is_dry());
    let far = 4.0 * wet().flat_map(|all| &all.line.points).map(|&at| distance(Coord::zero(), at)).fold(1.0, f64::max);
    let world = [(-far, -far), (far, -far), (far, far), (-far, far), (-far, -far)].map(Coord::from).to_vec();
    let pools = wet().filter(|island| island.line.is_lake).map(|pool| pool.line.points.clone());
    let mainland: Area = [world].into_iter().chain(pools).collect();
    let surroundings = |own: &Island| {
        let others = || wet().filter(|other| !std::ptr::eq(*other, own));
        let land = others().filter(|other| !other.line.is_lake && !lies_on(&own.shore, &other.shore, near));
        let land: Vec<Area> = land.map(|other| vec![other.line.points.clone()]).chain([mainland.clone()]).collect();
        (others().flat_map(|other| edges(&other.line.points)).collect(), land)
    };
    let all: Vec<(Vec<Edge>, Vec<Area>)> = islands.iter().map(surroundings).collect();
    for (island, (walls, land)) in islands.iter_mut().zip(all) {
        island.waters.walls.extend(&walls);
        island.waters.land.extend(land);
        island.neighbours = walls;
    }
}

impl Case {
    /// Does a polygon of the coast hold a point beside one of its edges?
    pub(super) fn surely_encloses_water(&self) -> bool {
        let Some(sheet) = Sheet::new(self) else { return false };
        let input = Layer::new(&sheet, &Some(self.request.coast.clone()));
        let sags = self.request.coast.strokes.iter().map(|stroke| sheet.sag(&stroke.coords));
        let doubt = sheet.near + 2.0 * sags.fold(0.0, f64::max);
        input.edges.iter().any(|&edge @ (from, to)| {
            let left = Coord { x: from.y - to.y, y: to.x - from.x };
            [0.01, -0.01].into_iter().any(|way| input.holds(at(edge, SHARES[1]) + left * way, doubt) == Truth::Yes)
        })
    }
}

impl Setting<'_> {
    pub fn has_lakes(&self) -> bool {
        self.case.options.water == Some(Side::Inside)
    }

    /// Is the water just off a spot of a flight line within the standoff of other land?
    pub(super) fn is_covered_by_lakeside(&self, spot: Spot, doubt: f64) -> Truth {
        if !self.has_lakes() {
            return Truth::No;
        }
        let lines = self.islands.iter().filter(|island| !island.is_dry()).map(|island| &island.line);
        let is_near = |line: &&Ring| distance_to_line(spot.point, &line.points) <= 8.0 * self.sheet.near + doubt;
        let (near, far): (Vec<&Ring>, Vec<&Ring>) = lines.partition(is_near);
        let [own] = near[..] else { return Truth::Maybe };
        // Lakes wind anticlockwise, and islands clockwise.
        let depth = i32::from(own.is_lake) + far.iter().map(|line| winding(&line.points, spot.point)).sum::<i32>();
        if depth > 0 { Truth::No } else { Truth::Yes }
    }

    /// Each shore has water on its left, and each edge of the water is a shore. Things within `apart` may be one.
    pub(super) fn judge_lake_shores(&self, input: &Layer, apart: f64) -> Verdict {
        let sides = || {
            let all = self.islands.iter().flat_map(|island| &island.shore.sides);
            all.filter(|side| !side.is_tie).map(|side| side.edge)
        };
        let water_beside = |edge @ (from, to): Edge, share: f64, way: f64| {
            let left = Coord { x: from.y - to.y, y: to.x - from.x } / distance(from, to);
            self.is_lake_water(input, at(edge, share) + left * (way * 8.0 * apart), 4.0 * apart)
        };
        let is_long = |edge: &Edge| distance(edge.0, edge.1) > 256.0 * apart;
        // Between two edges that are this near each other, the probe may miss a sliver of water or of land.
        let is_crowded = |edge: Edge| {
            let is_near = |&&other: &&Edge| distance_to_edge(at(edge, SHARES[1]), other) <= 8.0 * apart;
            self.case.request.ground != Ground::Plane && input.edges.iter().filter(is_near).count() > 1
        };
        for edge in sides().filter(is_long) {
            ensure!(
                is_crowded(edge) || water_beside(edge, SHARES[1], 1.0) > Truth::No,
                "the shore {edge:?} has no water on its left"
            );
        }
        let walls =
            Waters { walls: input.edges.clone(), land: Vec::new(), airspace: None, tolerance: self.sheet.tolerance };
        for &edge in input.edges.iter().filter(|edge| is_long(edge)) {
            let stops: Vec<Coord> =
                [edge.0].into_iter().chain(walls.stops(edge).into_iter().skip(1).step_by(2)).collect();
            for piece in edges(&stops).filter(is_long).flat_map(|(from, to)| [(from, to), (to, from)]) {
                if [1.0, -1.0].map(|way| water_beside(piece, SHARES[1], way)) != [Truth::Yes, Truth::No] {
                    continue;
                }
                let point = at(piece, SHARES[1]);
                let runs_along = |&side: &Edge| {
                    distance_to_edge(point, side) <= apart && dot(piece.1 - piece.0, side.1 - side.0) > 0.0
                };
                let along: Vec<Edge> = sides().filter(runs_along).collect();
                // `gap` may tie islands round a lagoon, which is then no shore.
                let may_be_lagoon = self.case.request.layers.gap.is_some();
                let is_beside_shore =
                    || is_crowded(piece) && sides().any(|side| distance_to_edge(point, side) <= 8.0 * apart);
                ensure!(
                    !along.is_empty() || may_be_lagoon || is_beside_shore(),
                    "the edge of the water {piece:?} is no shore"
                );
                ensure!(self.pass_apart(&along, point), "the edge of the water {piece:?} is a shore twice");
            }
        }
        Ok(())
    }

    /// Do these `sides`, which run the same way, each pass `point` at a distance of its own? Edges that lie along one
    /// line in degrees part as arcs, by a hair, and then each is a shore.
    fn pass_apart(&self, sides: &[Edge], point: Coord) -> bool {
        // A side that ends near the point goes on in the next one, which is no second shore.
        let passes_point = |&side: &Edge| {
            let nearest = at(side, foot(point, side));
            distance(nearest, side.0).min(distance(nearest, side.1)) > self.sheet.near
        };
        let offset = |(from, to): Edge| cross(to - from, point - from) / distance(from, to);
        let mut offsets: Vec<f64> = sides.iter().copied().filter(passes_point).map(offset).collect();
        offsets.sort_by(f64::total_cmp);
        offsets.windows(2).all(|pair| pair[1] - pair[0] > self.sheet.tolerance.touch)
    }

    /// There is doubt beside an edge, and where lines that touch may enclose something together.
    fn is_lake_water(&self, input: &Layer, point: Coord, doubt: f64) -> Truth {
        let lines = self.case.request.coast.strokes.iter().filter(|stroke| stroke.role == Role::Line);
        let lines: Vec<Vec<Coord>> = lines.map(|line| self.sheet.flat_line(&line.coords)).collect();
        let is_closed = |line: &&Vec<Coord>| line.first() == line.last();
        let touching = |&edge: &Edge| input.lines.iter().filter(|&&other| clearance(edge, &[other]) <= doubt).count();
        let joints: usize = lines.iter().map(|line| line.len() - 1 - usize::from(!is_closed(&line))).sum();
        let are_plain = input.lines.iter().map(touching).sum::<usize>() == input.lines.len() + 2 * joints
            && (self.case.request.layers.gap.is_none() || lines.iter().all(|line| is_closed(&line)));
        if !are_plain || clearance((point, point), &input.edges) <= doubt {
            return Truth::Maybe;
        }
        let holds =
            |area: &Area| winding(&area[0], point) != 0 && area[1..].iter().all(|hole| winding(hole, point) == 0);
        let is_water = match lines.iter().filter(is_closed).filter(|line| winding(line, point) != 0).count() {
            0 => input.areas.iter().any(holds),
            depth => depth % 2 == 1,
        };
        if is_water { Truth::Yes } else { Truth::No }
    }

    /// Does `pond` lie on an island that `shore` is not on? Then that island's own flight line keeps all flights from it.
    fn is_walled_off(&self, pond: &Island, shore: &Ring) -> bool {
        let near = self.sheet.near;
        let mut islands = self.islands.iter().filter(|island| !island.line.is_lake).map(|island| &island.shore);
        islands.any(|island| lies_on(&pond.shore, island, near) && !lies_on(shore, island, near))
    }

    /// A lake's flight line keeps the standoff from the shore of all lakes that are not walled off, and lies behind its own.
    /// Water that is farther from those shores than the standoff lies within some flight line.
    pub(super) fn judge_pool(&self, Island { shore, line, .. }: &Island) -> Verdict {
        let (least, most) = (self.sheet.bounds(self.standoff)[0], self.sheet.bounds(WIDEST * self.standoff)[1]);
        let lakes = || self.islands.iter().filter(|island| island.line.is_lake);
        let sides = lakes().filter(|lake| !self.is_walled_off(lake, shore)).flat_map(|lake| &lake.shore.sides);
        let walls: Vec<Edge> = sides.filter(|side| !side.is_tie).map(|side| side.edge).collect();
        // The joins that `gap` makes are walls too, but cannot be told from the ties between pools.
        let has_joins = self.case.request.layers.gap.is_some() && lakes().any(|lake| lake.shore.has_ties());
        for edge in edges(&line.points).filter(|_| line.length > 0.0) {
            ensure!(clearance(edge, &walls) >= least, "the flight line {edge:?} is nearer than the standoff");
            let is_near = |share| has_joins || clearance((at(edge, share), at(edge, share)), &walls) <= most;
            ensure!(SHARES.into_iter().all(is_near), "the flight line {edge:?} is too far out");
            let has_own_shore = has_joins || shore.distance(at(edge, 0.5)) <= most;
            ensure!(has_own_shore, "the flight line {edge:?} does not have the shore behind it");
        }
        let input = Layer::new(&self.sheet, &Some(self.case.request.coast.clone()));
        for side in shore.sides.iter().filter(|side| !side.is_tie && !has_joins) {
            for spot in SHARES.map(|share| side.spot(share)) {
                let probe = spot.point + spot.seaward * (1.02 * most);
                let is_open = clearance((probe, probe), &walls) > 1.01 * most;
                let is_flown = lakes().any(|lake| winding(&lake.line.points, probe) == 1);
                let is_water = || self.is_lake_water(&input, probe, self.sheet.near) == Truth::Yes;
                ensure!(is_flown || !is_open || !is_water(), "the water at {probe:?} has no flight line");
            }
        }
        Ok(())
    }
}
