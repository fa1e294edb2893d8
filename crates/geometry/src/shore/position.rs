//! Places on the unrolled shore.

use std::ops::{Add, Neg, Sub};

const ONE_EDGE: f64 = (1_u128 << 64) as f64;

/// An edge, counted on through the laps, and a fraction of it, in fixed point. Positions are
/// exact under a shift by whole laps and under mirroring, so a site is found again unchanged.
/// One point of the map may be two positions, such as the two sides of a jetty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position(i128);

impl Position {
    #[inline]
    pub fn vertex(index: i64) -> Self {
        Self(i128::from(index) << 64)
    }

    #[inline]
    pub fn on(edge: i64, fraction: f64) -> Self {
        if fraction >= 1.0 {
            Self::vertex(edge + 1)
        } else {
            Self(Self::vertex(edge).0 | i128::from((fraction * ONE_EDGE) as u64))
        }
    }

    /// The edge that the position is on, or that starts at it.
    #[inline]
    pub fn edge(self) -> i64 {
        (self.0 >> 64) as i64
    }

    #[inline]
    pub fn fraction(self) -> f64 {
        self.0 as u64 as f64 / ONE_EDGE
    }

    /// The fraction of `edge`, which is 1 from its end on.
    #[inline]
    pub fn fraction_of(self, edge: i64) -> f64 {
        if self.edge() > edge { 1.0 } else { self.fraction() }
    }

    pub fn is_vertex(self) -> bool {
        self.0 as u64 == 0
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }

    /// This many of the smallest steps on, which leaves it at the same point.
    pub fn nudged(self, steps: i64) -> Self {
        Self(self.0 + i128::from(steps))
    }

    pub fn halfway_to(self, other: Self) -> Self {
        Self((self.0 + other.0) >> 1)
    }

    /// Its copy that lies at `start`, or less than a lap after it.
    #[inline]
    pub fn copy_from(self, start: Self, lap: i64) -> Self {
        let copy = self - unroll(self.edge() - start.edge(), lap).0;
        if copy < start { copy + lap } else { copy }
    }
}

/// A shift by whole edges.
impl Add<i64> for Position {
    type Output = Self;
    fn add(self, edges: i64) -> Self {
        Self(self.0 + Self::vertex(edges).0)
    }
}

impl Sub<i64> for Position {
    type Output = Self;
    fn sub(self, edges: i64) -> Self {
        Self(self.0 - Self::vertex(edges).0)
    }
}

/// The same place on the mirrored shore.
impl Neg for Position {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// The shore from `first` to `last`, both included. It is empty if `first` comes after `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub first: Position,
    pub last: Position,
}

impl Span {
    pub fn new(first: Position, last: Position) -> Self {
        Self { first, last }
    }

    pub fn at(position: Position) -> Self {
        Self::new(position, position)
    }

    /// From the start of an edge to its end.
    pub fn of_edge(edge: i64) -> Self {
        Self::new(Position::vertex(edge), Position::vertex(edge + 1))
    }

    /// Does each start before the other ends? Spans that only touch do not.
    pub fn overlaps(self, other: Self) -> bool {
        self.first < other.last && other.first < self.last
    }

    pub fn is_empty(self) -> bool {
        self.first > self.last
    }

    /// Its copies in all laps that share a position with `window`, in order.
    #[inline]
    pub fn copies_meeting(self, window: Self, lap: i64) -> impl Iterator<Item = Self> {
        let first = self + (self.last.copy_from(window.first, lap).edge() - self.last.edge());
        let copies = std::iter::successors(Some(first), move |&copy| Some(copy + lap));
        copies.take_while(move |copy| copy.first <= window.last)
    }
}

/// A shift by whole edges.
impl Add<i64> for Span {
    type Output = Self;
    fn add(self, edges: i64) -> Self {
        Self::new(self.first + edges, self.last + edges)
    }
}

impl Neg for Span {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.last, -self.first)
    }
}

/// The pieces of `span` that lie on one edge each, in order.
pub(crate) fn by_edge(span: Span) -> impl Iterator<Item = Span> {
    let on_edge = move |edge: i64| {
        crate::interrupt::poll(edge as usize);
        Span::new(Position::vertex(edge).max(span.first), Position::vertex(edge + 1).min(span.last))
    };
    (span.first.edge()..=span.last.previous().edge().max(span.first.edge())).map(on_edge)
}

/// Splits an unrolled index into the start of its lap and its place in a lap of `period`.
#[inline]
pub(crate) fn unroll(index: i64, period: i64) -> (i64, usize) {
    // Nearly all work is in the first two laps, and a division costs as much as a funnel step.
    let within = if index < period { index } else { index - period };
    let within = if (0..period).contains(&within) { within } else { index.rem_euclid(period) };
    (index - within, within as usize)
}
