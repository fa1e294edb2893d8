//! OpenAir, versions 1 and 2: a record on each line, and a block of records for each zone.
//! It follows Naviter's specification, <https://github.com/naviter/seeyou_file_formats>.
//!
//! A line that draws nothing is skipped if it is not understood. A line that may draw something is an error then.

mod block;
mod values;

use crate::encoding::is_padding;
use crate::reading::Reading;
use block::Block;
use minstation_geometry::{Result, interrupt};

/// A line that is not blank, without its comment.
#[derive(Clone, Copy)]
struct Record<'a> {
    /// From 1.
    line: usize,
    text: &'a str,
    /// In capitals, with a space after a single letter. Two spaces if the line starts with no keyword.
    keyword: [u8; 2],
    value: &'a str,
}

impl<'a> Record<'a> {
    fn new(line: usize, text: &'a str) -> Self {
        let text = text.trim_matches(is_padding);
        let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (keyword, length) = match text.as_bytes() {
            [first, second, ..] if letters == 2 && !first.eq_ignore_ascii_case(&b'V') => ([*first, *second], 2),
            [first @ (b'V' | b'v'), ..] if letters <= 2 => ([*first, b' '], 1),
            // A height may follow its keyword with no space.
            [b'A', second @ (b'H' | b'L'), ..] if crate::heights::in_words(&text[2..]).is_some() => {
                ([b'A', *second], 2)
            }
            _ => (*b"  ", 0),
        };
        let keyword = keyword.map(|letter| letter.to_ascii_uppercase());
        // In a name, a mark opens a comment only after a space.
        let opens_comment = |&(at, _): &(usize, &str)| &keyword != b"AN" || text[..at].ends_with(is_padding);
        let text =
            text[..text.match_indices(['*', ';']).find(opens_comment).map_or(text.len(), |(at, _)| at)].trim_end();
        Self { line, text, keyword, value: text.get(length..).unwrap_or_default().trim_start() }
    }
}

fn records(text: &str) -> impl Iterator<Item = Record<'_>> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    let numbered = (1..).zip(lines).inspect(|(number, _)| interrupt::poll(*number));
    numbered.map(|(number, line)| Record::new(number, line)).filter(|record| !record.text.is_empty())
}

/// It takes a point that can be read, or else three kinds of the records that describe a zone, in capitals.
pub(crate) fn is_document(text: &str) -> bool {
    let mut seen = [b"AC", b"AN", b"AL", b"AH", b"DP", b"DC"].map(|keyword| (keyword, false));
    records(text).any(|record| {
        seen.iter_mut().for_each(|(keyword, is_seen)| {
            *is_seen |= **keyword == record.keyword && record.text.as_bytes().starts_with(*keyword)
        });
        let may_be_point = matches!(&record.keyword, b"DP" | b"DY" | b"V ");
        let point = record.value.rsplit('=').next().filter(|_| may_be_point).and_then(values::point);
        point.is_some() || seen.iter().filter(|(_, is_seen)| *is_seen).count() >= 3
    })
}

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<()> {
    let mut block = Block::default();
    for record in records(text) {
        if let Some(next) = block.successor(record) {
            std::mem::replace(&mut block, next).finish(reading)?;
        }
        block.take(record, &mut reading.vertices);
    }
    block.finish(reading)
}
