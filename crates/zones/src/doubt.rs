//! What could not be read in a zone, and how a message quotes the file.

use minstation_geometry::Quoted;
use std::fmt;

/// Something in a zone that could not be read, and was taken at its widest.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    /// ASCII. It names the zone and its place in the file.
    pub message: String,
}

impl Doubt {
    pub const HINT: &str = "What is in doubt is taken at its widest. Check the zone with its publisher.";
    /// A document leaves no more doubts than this, and one more which says that there are others.
    pub const MAX: usize = 1000;
}

/// A file's own text in a message, cut short if it is long.
pub(crate) struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 200;
        match self.0.char_indices().nth(LONGEST) {
            Some((end, _)) => write!(f, "{}...", Quoted(&self.0[..end])),
            None => Quoted(self.0).fmt(f),
        }
    }
}

/// The doubts about the zone that is being read, whose name may not be known yet.
#[derive(Default)]
pub(crate) struct Doubts(pub Vec<String>);

impl Doubts {
    /// `clause` says what is in doubt and how it is taken, as in "its top 'x' cannot be read, so it has none".
    pub fn add(&mut self, clause: impl Into<String>) {
        const MOST_FOR_A_ZONE: usize = 10;
        let clause = clause.into();
        if self.0.len() < MOST_FOR_A_ZONE && !self.0.contains(&clause) {
            self.0.push(clause);
        }
    }
}
