//! JSON that is parsed one level at a time, as it is asked for. So a document takes no memory beside its text, a
//! member of an odd type spoils nothing else, and each value knows its place in the file.

use crate::heights;
use minstation_geometry::interrupt;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt;

/// The text of one valid value.
#[derive(Clone, Copy)]
pub(crate) struct Json<'a>(&'a str);

impl<'a> Json<'a> {
    /// The values that follow one another in `text`.
    pub fn each_in(text: &'a str) -> impl Iterator<Item = serde_json::Result<Self>> {
        serde_json::Deserializer::from_str(text).into_iter().map(|value| value.map(|raw: &RawValue| Self(raw.get())))
    }

    pub fn raw(self) -> &'a str {
        self.0
    }

    /// Where it starts in `text`, of which it is a part.
    pub fn offset_in(self, text: &str) -> usize {
        self.0.as_ptr().addr() - text.as_ptr().addr()
    }

    pub fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    /// A string's content, or any other value as it is written.
    pub fn text(self) -> Cow<'a, str> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => plain.into(),
            // Half of a surrogate pair is valid JSON, but no text, and stays as it is written.
            Some(escaped) => serde_json::from_str::<String>(self.0).map_or(escaped.into(), Cow::Owned),
            None => self.0.into(),
        }
    }

    /// A finite number, which may be in quotes.
    pub fn number(self) -> Option<f64> {
        self.0.parse().ok().filter(|number: &f64| number.is_finite()).or_else(|| heights::number(self.text().trim()))
    }

    /// Anything but an object has no members.
    pub fn object(self) -> Object<'a> {
        if !self.is_object() {
            return Object::default();
        }
        serde_json::Deserializer::from_str(self.0).deserialize_map(Members).unwrap_or_default()
    }

    /// Calls `visit` with each element. Anything but an array is its own only element.
    pub fn try_each<E>(self, mut visit: impl FnMut(Self) -> Result<(), E>) -> Result<(), E> {
        if !self.is_array() {
            return visit(self);
        }
        let mut outcome = Ok(());
        let goes_on = |element| {
            outcome = visit(element);
            outcome.is_ok()
        };
        // The text is valid, so this fails only where `visit` has stopped it.
        let _ = serde_json::Deserializer::from_str(self.0).deserialize_seq(Elements(goes_on));
        outcome
    }

    pub fn each(self, mut visit: impl FnMut(Self)) {
        let Ok(()) = self.try_each(|element| {
            visit(element);
            Ok::<(), Infallible>(())
        });
    }
}

/// Keys match in any letter case. A member that is `null` or an empty string is not there.
#[derive(Default)]
pub(crate) struct Object<'a>(Vec<(Cow<'a, str>, Json<'a>)>);

impl<'a> Object<'a> {
    pub fn get(&self, key: &str) -> Option<Json<'a>> {
        self.all(&[key]).next()
    }

    /// Every member with one of these keys, so that a repeated key hides nothing.
    pub fn all(&self, keys: &[&str]) -> impl Iterator<Item = Json<'a>> {
        let is_wanted = |name: &str| keys.iter().any(|key| key.eq_ignore_ascii_case(name));
        self.0.iter().filter(move |(name, _)| is_wanted(name)).map(|(_, value)| *value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Json<'a>)> {
        self.0.iter().map(|(name, value)| (&**name, *value))
    }

    /// Its own members, and then those of `other`.
    pub fn followed_by(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub fn first(&self) -> Option<Json<'a>> {
        self.0.first().map(|(_, value)| *value)
    }
}

struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Object<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Object<'a>, A::Error> {
        let mut members = Vec::with_capacity(12);
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            if !matches!(value.get(), "null" | "\"\"") {
                members.push((Json(key.get()).text(), Json(value.get())));
            }
        }
        Ok(Object(members))
    }
}

struct Elements<F>(F);

impl<'a, F: FnMut(Json<'a>) -> bool> Visitor<'a> for Elements<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut elements: A) -> Result<(), A::Error> {
        for index in 0.. {
            interrupt::poll(index);
            if !elements.next_element::<Json>()?.is_some_and(&mut self.0) {
                break;
            }
        }
        Ok(())
    }
}

impl<'a> Deserialize<'a> for Json<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer).map(|raw| Self(raw.get()))
    }
}
