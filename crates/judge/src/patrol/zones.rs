//! The obstacles, the land and the airspace on the sheet, with the margin measured from them and not drawn.

use super::joined::Joined;
use super::sheet::Sheet;
use crate::plane::{Edge, crossing, distance, distance_to_edge, edges, winding};
use crate::waters::{Area, Tolerance, Waters};
use minstation_geometry::{Coord, Figure, Role};

/// Whether something holds, where rounding or the 2% of a drawn line may decide.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Truth {
    No,
    Maybe,
    Yes,
}

/// The most by which a flight line or a margin is drawn too wide.
pub const WIDEST: f64 = 1.02;

impl Truth {
    pub fn or(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    fn doubted(self) -> Self {
        if self == Self::No { self } else { Self::Maybe }
    }

    pub fn not(self) -> Self {
        [Self::Yes, Self::Maybe, Self::No][self as usize]
    }

    /// Is `value` under a limit that lies between these bounds?
    pub fn under(value: f64, [least, most]: [f64; 2]) -> Self {
        [Self::No, Self::Maybe, Self::Yes][usize::from(value <= most) + usize::from(value < least)]
    }
}

#[derive(Default)]
pub struct Layer {
    pub areas: Vec<Area>,
    /// Of areas and lines.
    pub edges: Vec<Edge>,
    pub lines: Vec<Edge>,
}

impl Layer {
    pub fn new(sheet: &Sheet, figure: &Option<Figure>) -> Self {
        let mut layer = Self::default();
        for member in figure.iter().flat_map(|figure| figure.strokes.chunk_by(|_, next| next.role == Role::Hole)) {
            let rings: Area = member.iter().map(|stroke| sheet.flat_line(&stroke.coords)).collect();
            layer.edges.extend(rings.iter().flat_map(|ring| edges(ring)));
            if member[0].role == Role::Line {
                layer.lines.extend(edges(&rings[0]));
            } else {
                layer.areas.push(rings);
            }
        }
        layer
    }

    /// Is `point` in an area? There is doubt beside an edge, where a ring overlaps itself, and in a hole
    /// that may overlap another or lies outside its shell.
    pub fn holds(&self, point: Coord, doubt: f64) -> Truth {
        let in_ring = |ring: &Vec<Coord>| match winding(ring, point) {
            _ if edges(ring).any(|edge| distance_to_edge(point, edge) <= doubt) => Truth::Maybe,
            0 => Truth::No,
            turns if turns % 2 == 0 => Truth::Maybe,
            _ => Truth::Yes,
        };
        let in_area = |area: &Area| match (in_ring(&area[0]), area[1..].iter().map(in_ring).fold(Truth::No, Truth::or))
        {
            (in_shell, Truth::No) => in_shell,
            (Truth::Yes, Truth::Yes) if area.len() == 2 => Truth::No,
            _ => Truth::Maybe,
        };
        self.areas.iter().map(in_area).fold(Truth::No, Truth::or)
    }

    /// Is it sure what the areas hold, on both sides of each piece of their edges?
    pub fn is_plain(&self, tolerance: Tolerance) -> bool {
        let walls = Waters { walls: self.edges.clone(), land: Vec::new(), airspace: None, tolerance };
        self.edges.iter().filter(|(a, b)| a != b).all(|&(a, b)| {
            let across = Coord { x: a.y - b.y, y: b.x - a.x } * (4.0 * tolerance.apart / distance(a, b));
            let middles = walls.stops((a, b)).into_iter().step_by(2);
            middles
                .flat_map(|middle| [middle + across, middle - across])
                .all(|probe| self.holds(probe, 0.0) != Truth::Maybe)
        })
    }
}

pub struct Zones {
    pub obstacles: Layer,
    pub land: Layer,
    pub airspace: Option<Layer>,
    /// The obstacles' edges, and with a margin their points.
    hazards: Vec<Edge>,
    /// The pieces of the airspace's edges that have airspace on one side only.
    rim: Vec<Edge>,
    /// Those of them that border on more than a sliver, which joining the areas as drawn may close.
    sure_rim: Vec<Edge>,
    /// The bounds of the margin as it may be drawn.
    margin: [f64; 2],
    /// The obstacles and the airspace alone, which is what an approach keeps to.
    pub waters: Waters,
}

impl Zones {
    pub fn new(layers: &Joined, margin: f64, sheet: &Sheet) -> Self {
        let obstacles = Layer::new(sheet, &layers.obstacles);
        let airspace = layers.airspace.is_some().then(|| Layer::new(sheet, &layers.airspace));
        let masts = layers.obstacles.iter().flat_map(|figure| &figure.points).map(|&mast| sheet.flat(mast));
        let areas = airspace.as_ref().map(|airspace| airspace.areas.clone());
        let mut waters = Waters { walls: Vec::new(), land: Vec::new(), airspace: areas, tolerance: sheet.tolerance };
        let (rim, apart) = (rim(&waters), sheet.tolerance.apart);
        let has_outside = |&(a, b): &Edge| {
            let (middle, across) =
                ((a + b) / 2.0, Coord { x: a.y - b.y, y: b.x - a.x } * (2.0 * apart / distance(a, b)));
            let is_outside =
                |probe| airspace.as_ref().is_some_and(|airspace| airspace.holds(probe, apart) == Truth::No);
            is_outside(middle + across) || is_outside(middle - across)
        };
        let sure_rim = rim.iter().copied().filter(has_outside).collect();
        (waters.walls, waters.land) = (obstacles.edges.clone(), obstacles.areas.clone());
        Self {
            hazards: obstacles.edges.iter().copied().chain(masts.map(|mast| (mast, mast))).collect(),
            land: Layer::new(sheet, &layers.land),
            margin: [sheet.bounds(margin)[0], sheet.bounds(WIDEST * margin)[1]],
            obstacles,
            airspace,
            rim,
            sure_rim,
            waters,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.hazards.is_empty() && self.land.edges.is_empty() && self.airspace.is_none()
    }

    /// Does an obstacle, its margin or other land cover `point`? And does the edge of the airspace?
    pub fn cover(&self, point: Coord, doubt: f64) -> [Truth; 2] {
        let [least, most] = self.margin;
        let near = |edges: &[Edge]| Truth::under(clearance((point, point), edges), [least - doubt, most + doubt]);
        let apart = self.waters.tolerance.apart + doubt;
        let obstacle = self.obstacles.holds(point, apart).or(self.land.holds(point, apart)).or(near(&self.hazards));
        let outside = self.airspace.as_ref().map_or(Truth::No, |airspace| airspace.holds(point, apart).not());
        [obstacle, outside.or(near(&self.sure_rim)).or(near(&self.rim).doubted())]
    }

    /// Does a straight flight come within the margin of an obstacle or of the airspace's edge?
    pub fn breaks_margin(&self, flight: Edge) -> Truth {
        let near = |edges: &[Edge]| Truth::under(clearance(flight, edges), self.margin);
        near(&self.hazards).or(near(&self.sure_rim)).or(near(&self.rim).doubted())
    }

    /// Is a straight flight clear of the obstacles, the airspace's edge and the margin, beyond doubt?
    pub fn surely_lets_pass(&self, flight: Edge) -> bool {
        let is_in_airspace = self.airspace.as_ref().is_none_or(|airspace| airspace.holds(flight.0, 0.0) == Truth::Yes);
        self.breaks_margin(flight) == Truth::No && self.obstacles.holds(flight.0, 0.0) == Truth::No && is_in_airspace
    }
}

/// The least distance between `flight` and one of `edges`.
pub fn clearance(flight: Edge, edges: &[Edge]) -> f64 {
    let gap = |&edge: &Edge| {
        let ends = [(flight.0, edge), (flight.1, edge), (edge.0, flight), (edge.1, flight)];
        let apart = || ends.map(|(end, other)| distance_to_edge(end, other)).into_iter().fold(f64::INFINITY, f64::min);
        if crossing(flight, edge, 0.0).is_some() { 0.0 } else { apart() }
    };
    edges.iter().map(gap).fold(f64::INFINITY, f64::min)
}

fn rim(airspace: &Waters) -> Vec<Edge> {
    let mut rim = Vec::new();
    for ((a, b), _) in airspace.edges() {
        let (left, mut from) = (Coord { x: a.y - b.y, y: b.x - a.x }, a);
        for stop in airspace.stops((a, b)).chunks(2) {
            let has_sides = distance(from, stop[1]) > airspace.tolerance.apart;
            if has_sides && airspace.is_water(stop[0], left) != airspace.is_water(stop[0], -left) {
                rim.push((from, stop[1]));
            }
            from = stop[1];
        }
    }
    rim
}
