//! A tree of XML elements, and a zip of KML documents.

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::fmt::Display;
use std::io::{self, Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

const NAMESPACES: [(&str, &str); 2] =
    [("xmlns", "http://www.opengis.net/kml/2.2"), ("xmlns:wpml", "http://www.dji.com/wpmz/1.0.2")];

#[derive(Clone)]
pub enum Element {
    Value(&'static str, String),
    Group(&'static str, Vec<Element>),
}

pub fn value(name: &'static str, value: impl Display) -> Element {
    Element::Value(name, value.to_string())
}

pub fn group(name: &'static str, children: impl IntoIterator<Item = Element>) -> Element {
    Element::Group(name, children.into_iter().collect())
}

impl Element {
    fn write(&self, out: &mut Writer<impl Write>) -> io::Result<()> {
        match self {
            Self::Value(name, text) => out.create_element(*name).write_text_content(BytesText::new(text)),
            Self::Group(name, children) => out
                .create_element(*name)
                .write_inner_content(|out| children.iter().try_for_each(|child| child.write(out))),
        }
        .map(drop)
    }
}

/// Nothing is compressed or dated, so the same documents give the same bytes at any time.
pub fn zip<const N: usize>(documents: [(&str, Element); N]) -> Vec<u8> {
    let write = || -> io::Result<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for (name, document) in documents {
            zip.start_file(name, options.last_modified_time(DateTime::default()))?;
            let mut out = Writer::new_with_indent(&mut zip, b' ', 2);
            out.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
            out.create_element("kml").with_attributes(NAMESPACES).write_inner_content(|out| document.write(out))?;
        }
        Ok(zip.finish()?.into_inner())
    };
    write().expect("writing to memory cannot fail")
}
