//! A *tile* is the sea round some sites that lie close together, with its posts and its marks.
//!
//! Posts and marks depend on the coast alone, so a site's round is the same whichever sites share its tile.
//!
//! ```text
//!   ┌──────────────────────────────┐
//!   │    p───p          p──p       │     p  posts, on the flight lines
//!   │   p mmm p        p mm p      │     m  marks, on the shores
//!   │    p───p          p──p       │     f  a foot, where the approach of a site meets the open water
//!   │ ──p────p───f───p────p────p── │
//!   │ mmmmmmmmm site mmmmmmmmmmmmm │
//!   └──────────────────────────────┘
//! ```

use super::marks::Marks;
use super::seaboard::{Pin, Seaboard};
use super::{Promises, Start};
use crate::error::Result;
use crate::metric::{Bounds, Metric, Piece, Point};
use crate::primitives::edge_tree::{EdgeTree, Run};
use crate::primitives::orient::sweep_order;
use crate::shore::sites::is_spelled_alike;
use crate::water::mesh::NONE;
use crate::water::{Sea, Sheet};
use crate::{Coord, Limits, interrupt};
use foldhash::HashMap;
use std::cell::OnceCell;

/// Where other islands' standoffs cover a site's foot, its approach may be longer by this many standoffs.
const LONGER_APPROACH: f64 = 6.0;
/// It also passes over a lagoon whose rim is shorter than this share of the range.
const PUDDLE: f64 = 0.1;

/// A vertex at which a sortie may choose its next way.
pub(super) struct Post {
    pub vertex: u32,
    shows: OnceCell<Vec<u32>>,
}

/// Where a site's approaches meet the open water.
pub(super) struct Outlet {
    pub feet: Vec<u32>,
    pub approach: f64,
}

pub(super) struct Tile<'a, M> {
    pub seaboard: &'a Seaboard<'a, M>,
    pub sea: Sea,
    pub marks: Marks,
    /// In the order of their coordinates.
    pub posts: Vec<Post>,
    /// For each vertex, its index among the posts or NONE.
    pub post_at: Vec<u32>,
    pub coords: Vec<Coord>,
    /// For each site, the tag of its first foot.
    first_pins: Vec<usize>,
    /// The vertices at the corners of the sites' own sorties.
    corners: HashMap<[u64; 2], Vec<u32>>,
    /// The vertices that wet walls leave, and those walls.
    wet: (Vec<u32>, EdgeTree),
}

/// A coordinate as the key of a map.
pub(in super::super) fn key(coord: Coord) -> [u64; 2] {
    [coord.x, coord.y].map(|value| (value + 0.0).to_bits())
}

impl<'a, M: Metric> Tile<'a, M> {
    pub fn new(
        seaboard: &'a Seaboard<'a, M>,
        sheet: &Sheet<M>,
        starts: &[Start],
        promises: &Promises,
        limits: &Limits,
    ) -> Result<Self> {
        let metric = &seaboard.metric;
        let mut pins = Vec::new();
        let mut first_pins = Vec::new();
        for start in starts {
            first_pins.push(pins.len());
            pins.extend(start.feet.iter().map(|foot| foot.0));
            pins.extend(start.leads.iter().flat_map(|lead| &lead.pins));
            pins.extend(other_feet(seaboard, start));
        }
        let (strands, tags) = seaboard.strands(&sheet.window(), &pins, limits)?;
        let sea = sheet.sea((&strands, tags), seaboard.hazards(), |point| seaboard.is_behind_a_line(point), limits)?;
        let marks = Marks::new(seaboard, &sheet.window().grown(seaboard.sight), &promises.promised, limits)?;
        let mesh = &sea.mesh;
        let coord = |(given, &point): (&Option<Coord>, &Point)| {
            given.filter(|&coord| is_spelled_alike(metric, coord, point)).unwrap_or_else(|| metric.coord(point))
        };
        let coords = interrupt::collect(mesh.coords.iter().zip(&mesh.points).map(coord));

        let wet: Vec<u32> = (0..).zip(&sea.is_wet).filter(|(_, is_wet)| **is_wet).map(|(vertex, _)| vertex).collect();
        // A line that runs into another, or into a zone, makes a notch that may hide shore from all other posts.
        let notches = wet.iter().flat_map(|&vertex| [vertex, mesh.after(vertex)]);
        let notches = notches.filter(|&vertex| {
            mesh.coords[vertex as usize].is_none()
                || sea.is_wet[vertex as usize] != sea.is_wet[mesh.before(vertex) as usize]
        });
        let tagged = sea.tagged[pins.len()..].iter().flatten().copied().filter(|&vertex| vertex != NONE);
        let mut posts: Vec<u32> = tagged.chain(notches).collect();
        interrupt::sort_by(&mut posts, |&a, &b| sweep_order(coords[a as usize], coords[b as usize]).then(a.cmp(&b)));
        posts.dedup();
        let mut post_at = vec![NONE; coords.len()];
        (0..).zip(&posts).for_each(|(post, &vertex)| post_at[vertex as usize] = post);

        let passed = starts.iter().flat_map(|start| &start.leads).flat_map(|lead| &lead.outward);
        let mut corners: HashMap<[u64; 2], Vec<u32>> = passed.map(|&coord| (key(coord), Vec::new())).collect();
        let by_pin = pins.iter().zip(&sea.tagged).flat_map(|(pin, sides)| sides.map(|vertex| (vertex, pin.coord)));
        for (vertex, coord) in (0..).zip(coords.iter().copied()).chain(by_pin).filter(|entry| entry.0 != NONE) {
            corners.get_mut(&key(coord)).into_iter().for_each(|vertices| vertices.push(vertex));
        }
        let bounds =
            |run: &Run| metric.bounds(&[wet[run.line], mesh.after(wet[run.line])].map(|end| mesh.points[end as usize]));
        let walls = EdgeTree::new(wet.iter().map(|_| 1), bounds);
        let posts = posts.into_iter().map(|vertex| Post { vertex, shows: OnceCell::new() }).collect();
        Ok(Self { seaboard, sea, marks, posts, post_at, coords, first_pins, corners, wet: (wet, walls) })
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Point {
        self.sea.mesh.points[vertex as usize]
    }

    /// The marks that a drone sees from a post. Where marks are farther apart than it sees, those that it is about to.
    pub fn shown_by(&self, post: u32) -> &[u32] {
        let Post { vertex, shows } = &self.posts[post as usize];
        let lure = self.seaboard.settings.usual_approach().hypot(0.3 * self.seaboard.stride);
        shows.get_or_init(|| self.marks.around(self.point(*vertex), self.marks.aim.max(lure)))
    }

    /// The open vertices at a corner of a site's own sortie. The two sides of a wall have one each.
    pub fn vertices_at(&self, corner: Coord) -> &[u32] {
        self.corners.get(&key(corner)).map_or(&[], Vec::as_slice)
    }

    /// The ends of the nearest open piece of flight line within `radius` that `counts`, and its nearest point.
    pub fn nearest_line(
        &self,
        point: Point,
        radius: f64,
        counts: impl Fn([u32; 2]) -> bool,
    ) -> Option<([u32; 2], Point)> {
        let metric = &self.seaboard.metric;
        let mut nearest = (None, radius);
        self.wet.1.around(point, radius, |run| {
            let ends = [self.wet.0[run.line], self.sea.mesh.after(self.wet.0[run.line])];
            let foot = Piece::whole(ends.map(|end| self.point(end))).nearest(metric, point).1;
            if metric.distance(foot, point) <= nearest.1 && counts(ends) {
                nearest = (Some((ends, foot)), metric.distance(foot, point));
            }
            nearest.1
        });
        nearest.0
    }

    /// That of the site with this `index` in the tile. It has no feet if the site cannot get to open water.
    pub fn outlet(&self, index: usize, start: &Start) -> Result<Outlet> {
        let feet = start.feet.iter().zip(&self.sea.tagged[self.first_pins[index]..]);
        let feet = feet.map(|(foot, sides)| sides[usize::from(foot.1)]).filter(|&vertex| vertex != NONE).collect();
        let own = Outlet { feet, approach: start.approach };
        let is_roomy = |vertex: u32| {
            let piece = self.sea.pieces[self.sea.piece_of[vertex as usize] as usize];
            !piece.is_lagoon || piece.rim_length >= PUDDLE * self.seaboard.settings.range
        };
        let Some(radius) =
            longest_approach(self.seaboard, start).filter(|_| !own.feet.iter().any(|&foot| is_roomy(foot)))
        else {
            return Ok(own);
        };
        let Some((ends, foot)) = self.nearest_line(start.point, radius, |ends| is_roomy(ends[0])) else {
            return Ok(own);
        };
        let [first, second] = ends.map(|end| (self.point(end) - foot).norm());
        let vertex = ends[usize::from(second < first)];
        let is_between_lines = [self.sea.mesh.before(vertex), vertex].iter().all(|&end| self.sea.is_wet[end as usize]);
        let approach = self.seaboard.metric.distance(start.point, self.point(vertex));
        let is_free = is_between_lines && self.seaboard.lets_pass([start.point, self.point(vertex)], start.island)?;
        Ok(if is_free { Outlet { feet: vec![vertex], approach } } else { own })
    }
}

/// None where no other island's standoff can cover the site's own foot.
fn longest_approach<M: Metric>(seaboard: &Seaboard<M>, start: &Start) -> Option<f64> {
    let standoff = seaboard.settings.standoff;
    (start.has_company && standoff > 0.0).then_some(start.approach + LONGER_APPROACH * standoff)
}

/// The feet of the perpendiculars from a site on the flight lines round it. The nearest open water is at one, or at a corner.
fn other_feet<M: Metric>(seaboard: &Seaboard<M>, start: &Start) -> Vec<Pin> {
    let metric = &seaboard.metric;
    let mut pins = Vec::new();
    if let Some(radius) = longest_approach(seaboard, start) {
        seaboard.lines.any_edge(&Bounds::at(start.point).grown(radius), |line, edge, ends| {
            let (fraction, foot) = Piece::whole(ends).nearest(metric, start.point);
            if 0.0 < fraction && fraction < 1.0 && metric.distance(foot, start.point) <= radius {
                pins.push(Pin { line, at: edge as f64 + fraction, coord: metric.coord(foot) });
            }
            false
        });
    }
    pins
}
