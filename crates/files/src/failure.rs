//! Why a run stops, in the command's own words.

use crate::wording::Flags;
use minstation_geometry::{Error, Host};
use std::fmt::{self, Display};

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub message: String,
    /// What would mend it.
    pub hint: String,
}

impl Failure {
    pub fn new(message: impl Display, hint: impl Display) -> Self {
        Self { message: message.to_string(), hint: hint.to_string() }
    }

    /// The same failure, with the file or the option that it happened in.
    pub fn within(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { message: Flags.word(error.message), hint: Flags.word(error.hint) }
    }
}

/// A user's text for a terminal: on one line, with no control codes, and cut to this many characters.
pub fn printable(text: &str, longest: usize) -> String {
    let is_control = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut shown: String = text.chars().take(longest).map(|c| if is_control(c) { ' ' } else { c }).collect();
    if text.chars().nth(longest).is_some() {
        shown += "...";
    }
    shown
}

/// A name or a value from a file, for a message.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}'", printable(self.0, 60))
    }
}

/// The first few of `items`, and how many more there are.
pub fn first_few(items: impl ExactSizeIterator<Item = impl Display>) -> String {
    const MOST: usize = 5;
    let more = if items.len() > MOST { format!(" and {} more", items.len() - MOST) } else { String::new() };
    items.take(MOST).map(|item| item.to_string()).collect::<Vec<_>>().join(", ") + &more
}

/// Metres, for a person.
pub struct Distance(pub f64);

impl Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&if self.0 < 9999.5 { format!("{:.0} m", self.0) } else { format!("{:.1} km", self.0 / 1000.0) })
    }
}

/// "1 zone", or "2 zones".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
