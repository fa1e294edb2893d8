//! The vertices that reading may still draw. A few bytes make a circle of hundreds, so curves are counted
//! before they are drawn. Other vertices take no more memory than their file does, and are counted afterwards.

use super::{Sieve, Vicinity};
use crate::failure::Result;
use minstation_geometry::Limits;
use std::cell::Cell;

pub struct Budget {
    pub limits: Limits,
    /// What it lets go of need not be held while the rest is read.
    pub sieve: Option<Sieve>,
    /// A published zone that is far from this is read as the box round it.
    pub vicinity: Option<Vicinity>,
    taken: Cell<usize>,
}

impl Budget {
    /// What `limits` leave after `taken` vertices.
    pub fn after(taken: usize, limits: Limits) -> Self {
        Self { limits, sieve: None, vicinity: None, taken: taken.into() }
    }

    /// For a host that holds the input to a limit of its own.
    pub fn unlimited() -> Self {
        Self::after(0, super::shape::NO_LIMITS)
    }

    pub fn take(&self, count: usize) -> Result<()> {
        self.taken.set(self.taken.get().saturating_add(count));
        self.check()
    }

    /// Fails if too many were ever asked for.
    pub fn check(&self) -> Result<()> {
        Ok(self.limits.admit_vertices(self.taken.get(), "vertices")?)
    }
}
