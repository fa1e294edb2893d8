//! The sweep's triangles, after Hertel and Mehlhorn. Each strip of water has a front: the vertices
//! behind the sweep that still face untriangulated water, from the strip's lower shore to its
//! upper one. A new vertex joins at one end and clips every corner of the front that it can see.

use super::{NONE, Triangle};
use crate::interrupt;
use crate::primitives::orient::orient;
use geo::Coord;

pub(super) const LOWER: usize = 0;
pub(super) const UPPER: usize = 1;

struct Link {
    vertex: u32,
    /// The next link toward the lower and toward the upper end.
    toward: [u32; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Front {
    ends: [u32; 2],
    /// The link that joined last, which every later vertex of the strip can see.
    newest: u32,
}

pub(super) struct Fronts<'a> {
    ring: &'a [Coord],
    links: Vec<Link>,
    /// Clipped links, chained through `vertex`. Using them again keeps the fronts in cache.
    free: u32,
    pub triangles: Vec<Triangle>,
}

impl<'a> Fronts<'a> {
    pub fn new(ring: &'a [Coord]) -> Self {
        Self {
            ring,
            links: Vec::with_capacity(64),
            free: NONE,
            triangles: interrupt::collect(ring.iter().map(|_| Triangle::UNSET)),
        }
    }

    pub fn start(&mut self, vertex: u32) -> Front {
        let link = self.allocate(Link { vertex, toward: [NONE; 2] });
        Front { ends: [link; 2], newest: link }
    }

    /// Adds `vertex` at the front's `END`.
    #[inline]
    pub fn extend<const END: usize>(&mut self, front: &mut Front, vertex: u32) {
        let point = self.ring[vertex as usize];
        let mut near = front.ends[END];
        loop {
            let Link { vertex: corner, toward } = self.links[near as usize];
            let far = toward[1 - END];
            if far == NONE {
                break;
            }
            let beyond = self.links[far as usize].vertex;
            let turn = orient(point, self.ring[corner as usize], self.ring[beyond as usize]);
            if if END == LOWER { turn >= 0.0 } else { turn <= 0.0 } {
                break;
            }
            self.record(vertex, corner, beyond);
            self.release(near);
            near = far;
        }
        let mut toward = [NONE; 2];
        toward[1 - END] = near;
        let link = self.allocate(Link { vertex, toward });
        self.links[near as usize].toward[END] = link;
        front.ends[END] = link;
        front.newest = link;
    }

    /// Parts a front at the tip of a cape. Gives the fronts below and above it.
    pub fn split(&mut self, front: Front, tip: u32) -> [Front; 2] {
        let Link { vertex, toward: [_, above] } = self.links[front.newest as usize];
        let copy = self.allocate(Link { vertex, toward: [NONE, above] });
        self.links[front.newest as usize].toward[UPPER] = NONE;
        let mut lower = Front { ends: [front.ends[LOWER], front.newest], ..front };
        let mut upper = Front { ends: [copy; 2], newest: copy };
        if above != NONE {
            self.links[above as usize].toward[LOWER] = copy;
            upper.ends[UPPER] = front.ends[UPPER];
        }
        self.extend::<UPPER>(&mut lower, tip);
        self.extend::<LOWER>(&mut upper, tip);
        [lower, upper]
    }

    /// Joins two fronts that both just gained the tip of the cape between them.
    pub fn merge(&mut self, lower: Front, upper: Front) -> Front {
        let above = self.links[upper.newest as usize].toward[UPPER];
        self.links[lower.newest as usize].toward[UPPER] = above;
        self.links[above as usize].toward[LOWER] = lower.newest;
        self.release(upper.newest);
        Front { ends: [lower.ends[LOWER], upper.ends[UPPER]], newest: lower.newest }
    }

    #[inline]
    fn record(&mut self, a: u32, b: u32, c: u32) {
        let (lo, hi) = (a.min(b).min(c), a.max(b).max(c));
        self.triangles[(a ^ b ^ c ^ lo ^ hi) as usize] = Triangle { lo, hi };
    }

    #[inline]
    fn allocate(&mut self, link: Link) -> u32 {
        let index = self.free;
        if index == NONE {
            self.links.push(link);
            return self.links.len() as u32 - 1;
        }
        self.free = std::mem::replace(&mut self.links[index as usize], link).vertex;
        index
    }

    #[inline]
    fn release(&mut self, link: u32) {
        self.links[link as usize].vertex = std::mem::replace(&mut self.free, link);
    }
}
