//! How the names of a dock's files start.
//!
//! A stem keeps the letters and digits of the dock's name, in any script, with a hyphen for all else. So it is safe
//! on every file system, in a shell, and in DJI's software, which takes no dot or underscore.
//!
//! Plots whose stems a file system could take for one get a tag each. All plots are compared, and not only the chosen
//! ones. A tag comes from the plot alone. So neither the choice nor the order of the rows changes a stem.
//!
//! ```text
//! Cais do Pico (north)   Cais-do-Pico-north
//! Porto                  Porto-5d41c0
//! PORTO                  PORTO-9a03be
//! ```

use crate::input::Plot;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use xxhash_rust::xxh3::xxh3_64;

/// The most bytes that a stem takes from a name. That leaves room in 255, also where accents are stored apart.
const LONGEST: usize = 64;
/// For a name with no letter or digit.
const NAMELESS: &str = "dock";

/// One for each plot.
pub fn stems(plots: &[&Plot]) -> Vec<String> {
    let mut stems: Vec<String> = plots.iter().map(|plot| safe(&plot.name)).collect();
    let mut tries = vec![0; plots.len()];
    loop {
        let mut alike: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, stem) in stems.iter().enumerate() {
            alike.entry(folded(stem)).or_default().push(index);
        }
        alike.retain(|_, indexes| indexes.len() > 1);
        if alike.is_empty() {
            return stems;
        }
        for index in alike.into_values().flatten() {
            stems[index] = format!("{}-{}", safe(&plots[index].name), tag(plots[index], tries[index]));
            tries[index] += 1;
        }
    }
}

fn safe(name: &str) -> String {
    let name: String = name.nfc().collect();
    let words = name.split(|letter: char| !(letter.is_alphanumeric() || is_combining_mark(letter)));
    let mut stem = words.filter(|word| word.chars().any(char::is_alphanumeric)).collect::<Vec<_>>().join("-");
    let end = (0..=LONGEST).rfind(|&end| stem.is_char_boundary(end)).unwrap_or(0);
    stem.truncate(stem[..end].trim_end_matches('-').len());
    if stem.is_empty() { NAMELESS.into() } else { stem }
}

/// The same for stems that differ only in case or in accents, which some file systems and some tools drop.
fn folded(stem: &str) -> String {
    let bare: String = stem.nfkd().filter(|&letter| !is_combining_mark(letter)).collect();
    bare.to_lowercase().to_uppercase()
}

/// From the name at first, then from its place too, to a metre, and at last from its row.
fn tag(Plot { name, coord, subscript, .. }: &Plot, tries: usize) -> String {
    let source = match tries {
        0 => name.clone(),
        1 => format!("{name} {:.5} {:.5}", coord.x, coord.y),
        _ => format!("{name} {subscript} {tries}"),
    };
    format!("{:06x}", xxh3_64(source.as_bytes()) >> 40)
}
