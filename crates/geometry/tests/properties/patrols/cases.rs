//! Random calls for a patrol: on a small grid or anywhere, in the plane or on the globe.

use crate::scenes::{self, Mix};
use crate::spheroid::{EARTH, somewhere};
use crate::{figure, length, open, points, shapes, shell, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, Figure, Length, PatrolOptions, Side};
use minstation_judge::patrol::Case;
use minstation_judge::plane::{area, at};

/// Draws the parts of a case round one island.
pub struct Dice<'a> {
    pub rng: &'a mut Rng,
    pub is_on_grid: bool,
    ring: Vec<Coord>,
}

impl<'a> Dice<'a> {
    /// A coast with its layers and a range, and the dice to add more.
    pub fn roll(rng: &'a mut Rng) -> (Case, Self) {
        let mix = Mix::any(rng);
        let mut scene = scenes::random(rng, mix);
        let (ring, perimeter) = (scene.islands[0].clone(), shapes::perimeter(&scene.shore().0));
        if rng.u8(..6) == 0 {
            (scene.obstacles, scene.airspace) = (Vec::new(), None);
        }
        let range = 1.5 * perimeter / 20_f64.powf(rng.f64());
        let range = if mix.is_on_grid && rng.bool() { range.ceil() } else { range };
        let min_stretch = [None, Some(0.0), Some(0.0), Some(0.3 * perimeter * rng.f64())][rng.usize(..4)];
        let options = PatrolOptions { min_stretch, ..PatrolOptions::new(length(range)) };
        let (mut case, mut dice) =
            (Case { request: scene.request(), options, offer: None }, Self { rng, is_on_grid: mix.is_on_grid, ring });
        if dice.one_in(3) {
            let foot = dice.by_shore(1.0);
            let wall = open(&[foot, dice.near(foot, 30.0)]);
            case.request.layers.obstacles.get_or_insert_default().strokes.push(wall);
        }
        if dice.one_in(4) {
            let land = [dice.triangle(), dice.ring.clone()];
            case.options.land = Some(figure(land[..dice.rng.usize(1..3)].iter().map(|ring| shell(ring)).collect()));
        }
        (case, dice)
    }

    pub fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn near(&mut self, centre: Coord, size: f64) -> Coord {
        let offset = xy(2.0 * self.rng.f64() - 1.0, 2.0 * self.rng.f64() - 1.0) * size;
        centre + if self.is_on_grid { xy(offset.x.round(), offset.y.round()) } else { offset }
    }

    /// A point of the shore, or one up to `size` from it.
    pub fn by_shore(&mut self, size: f64) -> Coord {
        let index = self.rng.usize(..self.ring.len());
        let share = if self.is_on_grid { [0.0, 0.5, 0.25][self.rng.usize(..3)] } else { self.rng.f64() };
        let point = at((self.ring[index], self.ring[(index + 1) % self.ring.len()]), share);
        if self.one_in(3) { point } else { self.near(point, size) }
    }

    pub fn pads(&mut self, count: std::ops::Range<usize>) -> Vec<Coord> {
        (0..self.rng.usize(count)).map(|_| self.by_shore(1.0)).collect()
    }

    pub fn triangle(&mut self) -> Vec<Coord> {
        loop {
            let centre = self.by_shore(2.0);
            let corners: Vec<Coord> = (0..3).map(|_| self.near(centre, 5.0)).collect();
            if area(&corners) != 0.0 {
                return corners;
            }
        }
    }

    /// A small triangle, most often inside the ring.
    pub fn islet(&mut self) -> Vec<Coord> {
        let middle = self.ring.iter().fold(Coord::zero(), |sum, &corner| sum + corner) / self.ring.len() as f64;
        let centre = at((self.by_shore(1.0), middle), 0.2 + 0.8 * self.rng.f64());
        let centre = if self.is_on_grid { xy(centre.x.round(), centre.y.round()) } else { centre };
        (0..3).map(|_| self.near(centre, 1.4)).collect()
    }

    fn width(&mut self) -> f64 {
        if self.is_on_grid { [0.25, 0.5, 1.0][self.rng.usize(..3)] } else { 0.05 + self.rng.f64() }
    }

    pub fn add_rules(&mut self, case: &mut Case) {
        let rules = &mut case.request.rules;
        if self.rng.bool() {
            let mut allowed = points(&self.pads(0..14));
            allowed.strokes.extend((0..self.rng.usize(..3)).map(|_| shell(&self.triangle())));
            rules.allowed = Some(allowed);
        }
        if self.one_in(3) {
            rules.forbidden = Some(figure((0..self.rng.usize(1..4)).map(|_| shell(&self.triangle())).collect()));
        }
        if self.one_in(3) {
            rules.required = Some(points(&self.pads(1..3)));
        }
    }

    /// A standoff, a margin, or both.
    pub fn add_distances(&mut self, case: &mut Case) {
        let choice = self.rng.u8(1..4);
        if choice & 1 != 0 {
            let standoff = self.width();
            case.options.standoff = Some(standoff);
            case.options.range = length(case.options.range.get() + 2.5 * standoff);
        }
        if choice & 2 != 0 {
            case.options.margin = Some(0.5 * self.width());
            if self.one_in(3) {
                case.request.layers.obstacles.get_or_insert_default().points.push(self.by_shore(2.0));
            }
        }
    }

    pub fn add_sight(&mut self, case: &mut Case) {
        let least = 1.11 * case.options.standoff.unwrap_or(0.1);
        case.options.sight = Some(length(least + 3.0 * self.rng.f64().powi(2)));
        if self.one_in(5) {
            case.options.range = length(1e5);
        }
    }

    /// Makes the coast an open line, or several islands that no gap ties.
    pub fn vary_coast(&mut self, case: &mut Case) {
        if self.rng.bool() {
            let ring = [shapes::star, shapes::comb, shapes::spiral][self.rng.usize(..3)](self.rng);
            self.ring = ring[..self.rng.usize(2..ring.len())].to_vec();
            case.request.coast = figure(vec![open(&self.ring)]);
            case.options.water = Some([Side::Left, Side::Right][self.rng.usize(..2)]);
            (case.request.layers.gap, case.request.layers.via) = (None, None);
        } else {
            case.request.coast.strokes.push(shell(&self.triangle()));
            case.request.layers.gap = None;
        }
    }

    /// Whatever may be added to a coast, each now and then.
    pub fn add_any(&mut self, case: &mut Case) {
        if self.one_in(4) {
            self.vary_coast(case);
        }
        if self.rng.bool() {
            self.add_rules(case);
        }
        if self.rng.bool() {
            self.add_distances(case);
        }
    }

    /// Lays the case on the globe, often across the antimeridian or round a pole.
    pub fn move_to_globe(&mut self, case: &mut Case) {
        let scale = 10_f64.powf(-4.0 - 1.5 * self.rng.f64());
        let (place, unit) = (somewhere(self.rng, scale), 6.4e6 * scale);
        map_coords(case, place);
        let Case { request, options, offer } = case;
        let rules = &mut request.rules;
        offer.iter_mut().flat_map(|offer| &mut offer.revisit).for_each(|revisit| *revisit *= unit);
        let scaled = |distance: Length| length(distance.get() * unit);
        (options.range, options.sight) = (scaled(options.range), options.sight.map(scaled));
        let distances = [&mut options.standoff, &mut options.margin, &mut options.min_stretch];
        distances.into_iter().flatten().for_each(|distance| *distance *= unit);
        (rules.snap, rules.has_arcs) = (Some(scaled(rules.snap.unwrap_or(length(100.0)))), true);
        request.ground = EARTH;
    }
}

pub fn map_coords(case: &mut Case, place: impl Fn(Coord) -> Coord) {
    let Case { request, options, offer } = case;
    let (layers, rules) = (&mut request.layers, &mut request.rules);
    let given = [&mut layers.obstacles, &mut layers.airspace, &mut layers.via, &mut options.land];
    let given = given.into_iter().chain([&mut rules.required, &mut rules.allowed, &mut rules.forbidden]);
    for Figure { points, strokes, .. } in given.flatten().chain([&mut request.coast]) {
        let coords = points.iter_mut().chain(strokes.iter_mut().flat_map(|stroke| &mut stroke.coords));
        coords.for_each(|coord| *coord = place(*coord));
    }
    offer.iter_mut().flat_map(|offer| &mut offer.plots).for_each(|plot| plot.0 = place(plot.0));
}
