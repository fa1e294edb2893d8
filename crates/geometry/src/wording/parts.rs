//! A message or a hint as its parts, which can also be used as the `str` of its plain words.

use super::Term;
use std::borrow::Cow;
use std::fmt;
use std::ops::{AddAssign, Deref};

#[derive(Clone, Debug)]
pub(super) enum WordingPart {
    Text(String),
    /// An input, by its name in the crates.
    Name(String),
    Term(Term),
}

/// A message or a hint, for a [`Host`](super::Host) to word. It derefs to its plain words, and compares by them.
///
/// Formatting it keeps only those words. To make a longer one of it, use [`wording!`](crate::wording!) or `+=`.
#[derive(Clone, Default)]
pub struct Wording {
    parts: Vec<WordingPart>,
    plain: String,
}

impl Wording {
    /// Text that every host shows as it is, backticks too.
    pub fn verbatim(text: impl Into<String>) -> Self {
        Self::of(WordingPart::Text(text.into()))
    }

    /// This, followed by `more`.
    #[must_use]
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self += more;
        self
    }

    pub fn as_str(&self) -> &str {
        &self.plain
    }

    pub(super) fn parts(&self) -> &[WordingPart] {
        &self.parts
    }

    fn of(part: WordingPart) -> Self {
        let plain = match &part {
            WordingPart::Text(text) => text.clone(),
            WordingPart::Name(input) => format!("`{input}`"),
            WordingPart::Term(term) => term.plain().into(),
        };
        Self { parts: vec![part], plain }
    }
}

impl<T: Into<Self>> AddAssign<T> for Wording {
    fn add_assign(&mut self, more: T) {
        let more = more.into();
        self.parts.extend(more.parts);
        self.plain += &more.plain;
    }
}

/// Text of our own, in which backticks mark the names of inputs.
impl From<&str> for Wording {
    fn from(mut text: &str) -> Self {
        let mut wording = Self::default();
        while let Some((before, name, after)) = split_at_name(text) {
            wording += Self::verbatim(before);
            wording += Self::of(WordingPart::Name(name.into()));
            text = after;
        }
        wording.and(Self::verbatim(text))
    }
}

/// The text before the first name in backticks, that name, and the text after it.
fn split_at_name(text: &str) -> Option<(&str, &str, &str)> {
    text.match_indices('`').find_map(|(start, _)| {
        let (name, after) = text[start + 1..].split_once('`')?;
        let is_name = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
        is_name.then_some((&text[..start], name, after))
    })
}

impl From<String> for Wording {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<&String> for Wording {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<Cow<'_, str>> for Wording {
    fn from(text: Cow<'_, str>) -> Self {
        (*text).into()
    }
}

impl From<Term> for Wording {
    fn from(term: Term) -> Self {
        Self::of(WordingPart::Term(term))
    }
}

impl From<&Self> for Wording {
    fn from(wording: &Self) -> Self {
        wording.clone()
    }
}

impl From<Wording> for String {
    fn from(wording: Wording) -> Self {
        wording.plain
    }
}

impl Deref for Wording {
    type Target = str;

    fn deref(&self) -> &str {
        &self.plain
    }
}

impl AsRef<str> for Wording {
    fn as_ref(&self) -> &str {
        &self.plain
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for Wording {
    fn eq(&self, other: &T) -> bool {
        self.plain == other.as_ref()
    }
}

impl Eq for Wording {}

impl fmt::Display for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.plain)
    }
}

impl fmt::Debug for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.plain, f)
    }
}
