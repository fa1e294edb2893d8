//! A coast in the plane with its layers, as both the search and the engine take it.

use crate::plane::edges;
use crate::waters::{Area, Tolerance, Waters};
use minstation_geometry::{Coord, Figure, Ground, Layers, Request, Role, Stroke};

#[derive(Clone, Default)]
pub struct Scene {
    /// One clockwise ring, or several rings that `gap` ties into one.
    pub islands: Vec<Vec<Coord>>,
    pub obstacles: Vec<Stroke>,
    pub airspace: Option<Vec<Stroke>>,
    pub via: Vec<Coord>,
}

impl Scene {
    pub fn of(ring: &[Coord]) -> Self {
        Self { islands: vec![ring.to_vec()], ..Self::default() }
    }

    pub fn request(&self) -> Request {
        self.placed(Ground::Plane, |point| point)
    }

    pub fn placed(&self, ground: Ground, place: impl Fn(Coord) -> Coord) -> Request {
        let line = |line: &[Coord]| line.iter().map(|&point| place(point)).collect::<Vec<_>>();
        let layer = |strokes: &Vec<Stroke>| {
            figure(strokes.iter().map(|stroke| Stroke { role: stroke.role, coords: line(&stroke.coords) }).collect())
        };
        let layers = Layers {
            obstacles: (!self.obstacles.is_empty()).then(|| layer(&self.obstacles)),
            airspace: self.airspace.as_ref().map(layer),
            via: (!self.via.is_empty()).then(|| Figure { points: line(&self.via), ..Figure::default() }),
            gap: (self.islands.len() > 1).then_some(1e9),
        };
        Request { layers, ..Request::new(figure(self.islands.iter().map(|ring| shell(&line(ring))).collect()), ground) }
    }

    /// The clockwise ring, and its ties. Which of several equal ties is taken is the crate's choice.
    pub fn shore(&self) -> (Vec<Coord>, Vec<[Coord; 2]>) {
        if let [ring] = &self.islands[..] {
            return (ring.clone(), Vec::new());
        }
        let mut outlines = self.request().outlines(&mut Vec::new()).unwrap();
        (outlines.shores.remove(0).split_off(1), outlines.ties)
    }

    pub(super) fn waters(&self, ring: &[Coord], touch: f64) -> Waters {
        let areas = |strokes: &[Stroke]| -> Vec<Area> {
            let members =
                strokes.chunk_by(|_, next| next.role == Role::Hole).filter(|rings| rings[0].role == Role::Shell);
            members.map(|rings| rings.iter().map(|ring| ring.coords.clone()).collect()).collect()
        };
        let strokes = [&self.obstacles[..], &[shell(ring)]].concat();
        Waters {
            walls: strokes.iter().flat_map(|stroke| edges(&stroke.coords)).collect(),
            land: areas(&strokes),
            airspace: self.airspace.as_deref().map(areas),
            tolerance: Tolerance { touch, apart: touch },
        }
    }
}

/// As WKT, to paste into a query.
impl std::fmt::Display for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let line = |line: &[Coord]| line.iter().map(|p| format!("{} {}", p.x, p.y)).collect::<Vec<_>>().join(",");
        let layer = |strokes: &[Stroke]| {
            let member = |rings: &[Stroke]| {
                let text = rings.iter().map(|ring| format!("({})", line(&ring.coords))).collect::<Vec<_>>().join(",");
                if rings[0].role == Role::Line { format!("LINESTRING{text}") } else { format!("POLYGON({text})") }
            };
            strokes.chunk_by(|_, next| next.role == Role::Hole).map(member).collect::<Vec<_>>().join(",")
        };
        let islands: Vec<Stroke> = self.islands.iter().map(|ring| shell(ring)).collect();
        let airspace = self.airspace.as_deref().map_or("NULL".into(), layer);
        write!(
            f,
            "geom {}; obstacles {}; airspace {airspace}; via {}",
            layer(&islands),
            layer(&self.obstacles),
            line(&self.via)
        )
    }
}

fn shell(ring: &[Coord]) -> Stroke {
    Stroke { role: Role::Shell, coords: [ring, &ring[..1]].concat() }
}

fn figure(strokes: Vec<Stroke>) -> Figure {
    Figure { strokes, ..Figure::default() }
}
