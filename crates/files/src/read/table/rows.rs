//! From the text of a table to its rows, whatever its delimiter.

use super::cell::{self, Look};

/// Of two that serve as well, the first is taken.
pub const DELIMITERS: [u8; 4] = *b",\t|;";

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn new(line: usize, cells: Vec<String>) -> Self {
        let bare =
            |cell: &String| cell.trim_matches(|c: char| c.is_whitespace() || "\"\u{feff}\u{200b}".contains(c)).into();
        Self { line, cells: cells.iter().map(bare).collect() }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// `text` has `\n` alone at the ends of its lines.
pub fn split(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        // A record's position is that of the empty lines before it.
        let (line, start) =
            record.position().map_or((0, 0), |position| (position.line() as usize, position.byte() as usize));
        let skipped = text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        Row::new(line + skipped, rejoined(&record, delimiter.into()))
    };
    reader.into_records().map(|record| row(record.expect("any text in memory splits into records"))).collect()
}

/// A geometry that is not in quotes falls apart at its own commas, or after its SRID. So does any cell
/// whose opening quote follows a space.
fn rejoined(record: &csv::StringRecord, delimiter: char) -> Vec<String> {
    let (mut cells, mut pieces) = (Vec::new(), record.iter());
    while let Some(first) = pieces.next() {
        let (mut cell, start) = (first.to_string(), first.trim_start().trim_start_matches('"'));
        let is_srid = start.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("SRID=")) && !start.contains(';');
        let is_geometry = is_srid || cell::look(start) != Look::Other;
        let mut in_quotes =
            first.starts_with(' ') && first.trim_start().starts_with('"') && first.matches('"').count() == 1;
        let (mut open, mut needs_body) = (cell::open_brackets(first), is_srid);
        while (needs_body || in_quotes || (is_geometry && open > 0))
            && let Some(piece) = pieces.next()
        {
            cell.push(delimiter);
            cell += piece;
            open += cell::open_brackets(piece);
            in_quotes &= !piece.contains('"');
            needs_body = false;
        }
        cells.push(cell);
    }
    cells
}
