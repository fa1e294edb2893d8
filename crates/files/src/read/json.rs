//! JSON as people have it: with comments, stray commas and `NaN`, as a sequence of values, and in any
//! encoding. Unlike a map, an object here keeps a member whose name comes twice.

use super::{Value, text};
use crate::failure::{Failure, Result};
use encoding_rs::{BIG5, GB18030, SHIFT_JIS};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    Integer(i64),
    Real(f64),
    Text(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    /// The values of a file, of which most have one.
    pub fn sequence(bytes: &[u8]) -> Result<Vec<Self>> {
        let parse =
            |text: &str| serde_json::Deserializer::from_str(text).into_iter().collect::<serde_json::Result<_>>();
        let lax = |text: &str| parse(text).or_else(|_| parse(&tidied(text)));
        lax(&text::any(bytes)).or_else(|fault| {
            // In these, the second byte of a character may be that of a backslash.
            let others = if text::unicode(bytes).is_none() { vec![SHIFT_JIS, GB18030, BIG5] } else { Vec::new() };
            others.into_iter().find_map(|encoding| lax(&text::legacy(bytes, encoding)).ok()).ok_or_else(|| {
                Failure::new(format!("it is not valid JSON: {fault}"), "Mend it there, or download it again.")
            })
        })
    }

    pub fn members(&self) -> &[(String, Self)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    /// The members of this name, in any letter case.
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.members().iter().filter(move |(own, _)| own.trim().eq_ignore_ascii_case(name)).map(|(_, member)| member)
    }

    pub fn get<'a>(&'a self, name: &'a str) -> Option<&'a Self> {
        self.all(name).next()
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text.trim()) } else { None }
    }

    /// A number, also if it is in quotes.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Integer(number) => Some(*number as f64),
            Self::Real(number) => Some(*number),
            _ => self.text()?.parse().ok().filter(|number: &f64| number.is_finite()),
        }
    }

    /// The sum of `count` over this value and those inside it. Features' own attributes are left out.
    pub fn tally(&self, count: &impl Fn(&Self) -> usize) -> usize {
        let is_attributes = |name: &str| ["properties", "attributes"].iter().any(|own| name.eq_ignore_ascii_case(own));
        let members = self.members().iter().filter(|(name, _)| !is_attributes(name)).map(|(_, member)| member);
        count(self) + members.chain(self.items().unwrap_or_default()).map(|inner| inner.tally(count)).sum::<usize>()
    }

    pub fn to_value(&self) -> Value {
        match self {
            Self::Null => Value::Null,
            Self::Integer(number) => Value::Integer(*number),
            Self::Real(number) => Value::Real(*number),
            Self::Text(text) => Value::Text(text.clone()),
            _ => Value::Text(self.to_string()),
        }
    }
}

/// The text as strict JSON, on the same lines.
fn tidied(text: &str) -> String {
    let (mut tidy, mut rest) = (String::with_capacity(text.len()), text);
    // Where the last comma stands in `tidy`, as long as only space has followed it.
    let mut comma = None;
    while let Some(first) = rest.chars().next() {
        let until = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let not_finite = ["NaN", "Infinity", "-Infinity"].into_iter().find(|word| rest.starts_with(word));
        let mut taken = first.len_utf8();
        if rest.starts_with("//") || rest.starts_with("/*") {
            taken = until(if rest.starts_with("//") { "\n" } else { "*/" });
            tidy.extend(rest[..taken].matches('\n'));
        } else if first.is_whitespace() || matches!(first, '\0' | '\x1a' | '\x1e' | '\u{feff}') {
            tidy.push(if first == '\n' { '\n' } else { ' ' });
        } else {
            if let (Some(at), ']' | '}') = (comma, first) {
                tidy.replace_range(at..=at, " ");
            }
            comma = (first == ',').then_some(tidy.len());
            match not_finite {
                Some(word) => (taken, _) = (word.len(), tidy.push_str("null")),
                None if first == '"' => taken = copy_string(rest, &mut tidy),
                None => tidy.push(first),
            }
        }
        rest = &rest[taken..];
    }
    tidy
}

/// Copies the string that `text` starts with, less its control codes and halves of surrogate pairs,
/// and gives its length.
fn copy_string(text: &str, tidy: &mut String) -> usize {
    tidy.push('"');
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        let is_surrogate = |digits: &str| u16::from_str_radix(digits, 16).is_ok_and(|unit| unit & 0xf800 == 0xd800);
        match c {
            '\\' if text[at..].starts_with("\\u") && text.get(at + 2..at + 6).is_some_and(is_surrogate) => {
                tidy.push('\u{fffd}');
                chars.nth(4);
            }
            '\\' => tidy.extend([c].into_iter().chain(chars.next().map(|(_, escaped)| escaped))),
            '"' => {
                tidy.push(c);
                return at + 1;
            }
            _ => tidy.push(if c < ' ' { ' ' } else { c }),
        }
    }
    text.len()
}

impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Self::Null => out.serialize_unit(),
            Self::Bool(value) => value.serialize(out),
            Self::Integer(number) => number.serialize(out),
            Self::Real(number) => number.serialize(out),
            Self::Text(text) => text.serialize(out),
            Self::Array(items) => items.serialize(out),
            Self::Object(members) => out.collect_map(members.iter().map(|(name, member)| (name, member))),
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
        source.deserialize_any(Builder)
    }
}

struct Builder;

impl<'de> Visitor<'de> for Builder {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> std::result::Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> std::result::Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, number: i64) -> std::result::Result<Json, E> {
        Ok(Json::Integer(number))
    }

    fn visit_u64<E>(self, number: u64) -> std::result::Result<Json, E> {
        Ok(number.try_into().map_or(Json::Real(number as f64), Json::Integer))
    }

    fn visit_f64<E>(self, number: f64) -> std::result::Result<Json, E> {
        Ok(Json::Real(number))
    }

    fn visit_str<E>(self, text: &str) -> std::result::Result<Json, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Json, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<std::result::Result<_, _>>().map(Json::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> std::result::Result<Json, A::Error> {
        let members = std::iter::from_fn(|| members.next_entry().transpose());
        members.collect::<std::result::Result<_, _>>().map(Json::Object)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lax_json_keeps_its_strings_and_its_repeated_members() {
        let lax = "/* a\n*/ {\"a\": [1, NaN, ], // b\n \"a\": \"http://x,]\t\\\"\\ud800\", }\x1e2\x1a";
        let values: Vec<_> = Json::sequence(lax.as_bytes()).unwrap().iter().map(Json::to_string).collect();
        assert_eq!(values, ["{\"a\":[1,null],\"a\":\"http://x,] \\\"\u{fffd}\"}", "2"]);
    }
}
