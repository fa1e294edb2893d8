//! XML as a tree. It is strict where a fault could hide geometry, as a tag that is never closed does,
//! and lax about the rest: namespaces, letter case and a bare `&`.

use crate::failure::{Failure, Result};
use quick_xml::events::{BytesStart, Event};
use std::ops::Range;

/// Far deeper than any map's folders. The readers recurse, so there must be a limit.
const DEEPEST: usize = 200;

#[derive(Default)]
pub struct Element {
    /// In lower case, and without its prefix.
    pub name: String,
    pub line: usize,
    /// Its bytes in the document, with its tags.
    pub span: Range<usize>,
    pub text: String,
    pub children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

impl Element {
    /// The document, whose children are its top elements.
    pub fn parse(text: &str) -> Result<Self> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        let (mut parents, mut open, mut line, mut counted) = (Vec::new(), Self::default(), 1, 0);
        loop {
            let position = (reader.buffer_position() as usize).clamp(counted, text.len());
            line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
            counted = position;
            let invalid = |cause: &dyn std::fmt::Display| {
                Failure::new(
                    format!("it is not valid XML at line {line}: {cause}"),
                    "Mend it there, or download it again.",
                )
            };
            match reader.read_event().map_err(|cause| invalid(&cause))? {
                Event::Start(_) if parents.len() == DEEPEST => return Err(invalid(&"it is nested too deep")),
                Event::Start(tag) => parents.push(std::mem::replace(&mut open, Self::opened(&tag, line, position))),
                Event::End(_) => {
                    let parent = parents.pop().ok_or_else(|| invalid(&"a tag ends that never began"))?;
                    open.span.end = reader.buffer_position() as usize;
                    let closed = std::mem::replace(&mut open, parent);
                    open.children.push(closed);
                }
                Event::Text(text) => open.text += &text.into_inner(),
                Event::CData(text) => open.text += &text.into_inner(),
                Event::GeneralRef(entity) => {
                    let written = format!("&{};", entity.into_inner());
                    open.text += &quick_xml::escape::unescape(&written).unwrap_or(written.as_str().into());
                }
                Event::Eof if parents.is_empty() => return Ok(open),
                Event::Eof => return Err(invalid(&format!("it is cut short inside <{}>", open.name))),
                _ => {}
            }
        }
    }

    fn opened(tag: &BytesStart, line: usize, start: usize) -> Self {
        let plain = |name: &str| name.rsplit(':').next().unwrap_or(name).to_ascii_lowercase();
        let attributes = tag.attributes().flatten().map(|attribute| (plain(attribute.key.0), attribute.value.into()));
        Self {
            name: plain(tag.name().0),
            line,
            span: start..start,
            attributes: attributes.collect(),
            ..Self::default()
        }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub fn text_of(&self, child: &str) -> Option<&str> {
        self.children.iter().find(|own| own.name == child).map(|child| child.text.trim())
    }

    /// The outermost elements inside this one that have one of these names, in order.
    pub fn find(&self, names: &[&str]) -> Vec<&Self> {
        let within = |child| if names.contains(&Self::name(child)) { vec![child] } else { Self::find(child, names) };
        self.children.iter().flat_map(within).collect()
    }

    fn name(&self) -> &str {
        &self.name
    }
}
