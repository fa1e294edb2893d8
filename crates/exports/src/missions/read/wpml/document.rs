//! The XML documents in a `.kmz`, within limits of size and nesting.

use super::super::{SAVE_AGAIN, decoded, no_mission, shown, too_large};
use minstation_geometry::{Error, Result, interrupt};
use quick_xml::events::Event;
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// The most bytes of a document, once it is unpacked.
const MAX_UNPACKED: u64 = 32 << 20;
const MAX_ELEMENTS: usize = 1_000_000;
/// WPML's own elements nest 8 deep.
const MAX_DEPTH: usize = 32;

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub fn open(content: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(content));
        archive.map(Self).map_err(|cause| no_mission(&format!("it is a damaged zip, {}", shown(&cause.to_string()))))
    }

    /// The `Document` in the file of this name, in whichever folder.
    pub fn document(&mut self, name: &str) -> Result<Option<Element>> {
        let is_wanted = |path: &str| path.rsplit(['/', '\\']).next().is_some_and(|own| own.eq_ignore_ascii_case(name));
        let has_name =
            |&index: &usize| self.0.name_for_index(index).is_some_and(|path| path.is_ok_and(|path| is_wanted(&path)));
        let index = match (0..self.0.len()).filter(has_name).take(2).collect::<Vec<_>>()[..] {
            [] => return Ok(None),
            [index] => index,
            _ => return Err(damaged(name, "the zip has two of them")),
        };
        let unreadable = |cause: &dyn std::fmt::Display| damaged(name, &shown(&cause.to_string()));
        let mut bytes = Vec::new();
        let file = self.0.by_index(index).map_err(|cause| unreadable(&cause))?;
        file.take(MAX_UNPACKED + 1).read_to_end(&mut bytes).map_err(|cause| unreadable(&cause))?;
        if bytes.len() as u64 > MAX_UNPACKED {
            return Err(too_large(&format!("has a {name} of over {MAX_UNPACKED} bytes")));
        }
        let roots = Element::parse(name, &decoded(&bytes))?.children;
        let mut documents = roots.into_iter().flat_map(|root| root.children).filter(|own| own.name == "Document");
        match (documents.next(), documents.next()) {
            (Some(document), None) => Ok(Some(document)),
            _ => Err(damaged(name, "it does not have one <Document>")),
        }
    }
}

fn damaged(name: &str, why: &str) -> Error {
    Error::invalid(format!("the {name} of the .kmz cannot be read: {why}"), SAVE_AGAIN)
}

#[derive(Default)]
pub struct Element {
    /// Without its prefix.
    name: String,
    text: String,
    children: Vec<Element>,
}

impl Element {
    /// The children of the result are the top elements.
    fn parse(file_name: &str, text: &str) -> Result<Self> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        let mut parents = Vec::new();
        let mut open = Self::default();
        let mut count = 0;
        loop {
            match reader.read_event().map_err(|cause| damaged(file_name, &shown(&cause.to_string())))? {
                Event::Start(_) if parents.len() == MAX_DEPTH => {
                    return Err(damaged(file_name, &format!("it is nested over {MAX_DEPTH} deep")));
                }
                Event::Start(_) if count == MAX_ELEMENTS => {
                    return Err(too_large(&format!("has a {file_name} of over {MAX_ELEMENTS} elements")));
                }
                Event::Start(tag) => {
                    count += 1;
                    interrupt::poll(count);
                    let name = tag.name().0.rsplit(':').next().unwrap_or_default().into();
                    parents.push(std::mem::replace(&mut open, Self { name, ..Self::default() }));
                }
                Event::End(_) => {
                    let parent = parents.pop().ok_or_else(|| damaged(file_name, "a tag ends that never began"))?;
                    let closed = std::mem::replace(&mut open, parent);
                    open.children.push(closed);
                }
                Event::Text(text) => open.text += &text.into_inner(),
                Event::CData(text) => open.text += &text.into_inner(),
                // No entity is expanded. One inside a number spoils the number, which is then refused.
                Event::GeneralRef(_) => open.text.push('&'),
                Event::Eof if parents.is_empty() => return Ok(open),
                Event::Eof => return Err(damaged(file_name, "it is cut short")),
                _ => {}
            }
        }
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// How many elements of this name it holds, at any depth.
    pub fn count(&self, name: &str) -> usize {
        self.children.iter().map(|child| usize::from(child.name == name) + child.count(name)).sum()
    }

    /// The text of the element that these names lead to. None if there is none, or it is empty.
    pub fn text(&self, path: &[&str]) -> Option<&str> {
        let element = path.iter().try_fold(self, |own, name| own.children.iter().find(|child| child.name == *name))?;
        Some(element.text.trim()).filter(|text| !text.is_empty())
    }

    pub fn number(&self, path: &[&str]) -> Result<Option<f64>> {
        let parse = |text: &str| {
            let name = path.last().unwrap_or(&"");
            let number = text.parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| Error::invalid(format!("the .kmz has {} for a wpml:{name}", shown(text)), SAVE_AGAIN))
        };
        self.text(path).map(parse).transpose()
    }
}
