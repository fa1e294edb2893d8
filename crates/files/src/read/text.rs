//! Text in any encoding.
//!
//! Geometry is written in ASCII. So a wrong guess at a legacy encoding spoils only names, as long as
//! it leaves the file's syntax whole.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// How many bytes are looked at to tell UTF-16 that has no mark.
const SAMPLE: usize = 200;

/// The text, if it is in one of Unicode's encodings.
pub fn unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let utf32 = |rest: &[u8], unit: fn([u8; 4]) -> u32| {
        rest.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or('\u{fffd}')).collect()
    };
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match (bytes, Encoding::for_bom(bytes)) {
        ([0xff, 0xfe, 0, 0, rest @ ..], _) => return Some(utf32(rest, u32::from_le_bytes)),
        ([0, 0, 0xfe, 0xff, rest @ ..], _) => return Some(utf32(rest, u32::from_be_bytes)),
        (_, Some((encoding, _))) => encoding,
        _ if 5 * zeros(0).abs_diff(zeros(1)) <= sample.len() => UTF_8,
        _ if zeros(0) > zeros(1) => UTF_16BE,
        _ => UTF_16LE,
    };
    let (text, has_errors) = encoding.decode_with_bom_removal(bytes);
    (encoding != UTF_8 || !has_errors).then_some(text)
}

pub fn legacy(bytes: &[u8], encoding: &'static Encoding) -> String {
    encoding.decode_without_bom_handling(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)).0.into()
}

/// Unicode, or else what an XML declaration says, or else Windows-1252.
pub fn any(bytes: &[u8]) -> Cow<'_, str> {
    let declared = || {
        let head = String::from_utf8_lossy(&bytes[..bytes.len().min(SAMPLE)]).into_owned();
        let label = head.split_once("<?xml")?.1.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
        Encoding::for_label(label.as_bytes()).filter(|&encoding| encoding.is_ascii_compatible() && encoding != UTF_8)
    };
    unicode(bytes).unwrap_or_else(|| legacy(bytes, declared().unwrap_or(WINDOWS_1252)).into())
}

/// Without the space, the marks and the padding that editors leave at either end.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\x1a' | '\x1e' | '\u{feff}'))
}

/// Do these first bytes of a file look like no text at all?
pub fn is_binary(head: &[u8]) -> bool {
    let text = any(head);
    let text = trimmed(&text);
    let odd = text.chars().filter(|&c| c < ' ' && !c.is_whitespace() && c != '\x1e').count();
    50 * odd > text.len()
}
