//! Attributes which say that a point or a line stands for all that lies within some distance of it.
//!
//! No format says what their unit is, or whether a width is that of one side. So they are found, and never drawn.

/// In the languages of the countries that publish zones. Compounds such as `Bufferzone` count too.
const STEMS: [&str; 5] = ["radius", "buffer", "puffer", "abstand", "straal"];
#[rustfmt::skip]
const WORDS: [&str; 17] = [
    "rad", "radii", "buf", "buff", "rayon", "raggio", "raio", "radie", "säde", "sade", "promień", "promien", "poloměr",
    "polomer", "tampon", "setback", "standoff",
];
/// A distance of these kinds is one to keep.
const KEEP_OFF: [&str; 7] = ["safe", "keep", "exclusion", "protect", "clearance", "separation", "min"];
/// These may mean anything. Alone and with a unit, they are the size of a zone.
const LENGTHS: [&str; 7] = ["distance", "dist", "range", "reach", "extent", "size", "r"];
/// How a feature is drawn on a screen.
const STYLE: [&str; 9] = ["stroke", "line", "pen", "border", "outline", "marker", "icon", "label", "image"];
const UNITS: [&str; 13] =
    ["m", "km", "nm", "nmi", "mi", "ft", "feet", "metres", "meters", "kilometres", "kilometers", "mile", "miles"];
/// What is narrower than this, in any unit but a long one, is a mast or a pier and no zone round one.
const NARROW: f64 = 10.0;

/// Does this attribute give a point or a line a radius, a buffer or a corridor?
///
/// ```
/// use minstation_zones::states_a_reach;
///
/// assert!(states_a_reach("Bufferzone", "2 km") && states_a_reach("safetyDistance", "150"));
/// assert!(!states_a_reach("radius", "0.0") && !states_a_reach("stroke-width", "12"));
/// ```
pub fn states_a_reach(name: &str, value: &str) -> bool {
    let (name, value) = (words(name), words(value));
    let has = |known: &[&str]| name.iter().any(|word| known.contains(&word.as_str()));
    let has_part = |known: &[&str]| name.iter().any(|word| known.iter().any(|part| word.contains(part)));
    let first_number = value.iter().find_map(|word| number(word));
    let is_something = match (first_number, &value[..]) {
        (Some(_), _) => value.iter().filter_map(|word| number(word)).any(|number| number > 0.0),
        (None, [only]) => !["no", "none", "null", "false", "nan", "na"].contains(&only.as_str()),
        (None, words) => words.iter().any(|word| word.len() > 1),
    };
    // What stands beside a radius, and may be filled in where that is not.
    let only_describes = has(&["unit", "units", "uom", "type", "color", "colour"]) && first_number.is_none();
    let is_distance = has_part(&["dist"]) && name.iter().any(|word| KEEP_OFF.iter().any(|kind| word.starts_with(kind)));
    // In Spanish this is a radius, and in English a frequency.
    let is_radio = has(&["radio"])
        && name.iter().all(|word| word == "radio" || UNITS.contains(&word.as_str()))
        && first_number.is_some_and(|number| name.len() > 1 || !(108.0..137.0).contains(&number));
    let is_long = name.iter().chain(&value).any(|word| ["km", "nm", "nmi", "mi"].contains(&word.as_str()));
    let is_wide = (has(&["width", "corridor"]) || has_part(&["diamet", "durchmesser"]))
        && !has_part(&["rotor"])
        && !has(&STYLE)
        && first_number.is_some_and(|width| is_long || width >= NARROW);
    let is_unit = |word: &String| UNITS.contains(&word.as_str());
    let is_bare_length = has(&LENGTHS)
        && name.iter().all(|word| is_unit(word) || LENGTHS.contains(&word.as_str()))
        && name.iter().chain(&value).any(is_unit);
    let is_named = has_part(&STEMS) || is_bare_length || has(&WORDS) || is_distance || is_radio || is_wide;
    is_named && is_something && !only_describes
}

/// Does free text give one, as in "within 2 NM", "a radius of 500 m" or "300m buffer"?
pub fn mentions_a_reach(text: &str) -> bool {
    let words = words(text);
    let is_mark = |word: &String| ["within", "radius", "buffer", "rayon", "umkreis"].contains(&word.as_str());
    let is_length = |at: usize| number(&words[at - 1]).is_some() && UNITS.contains(&words[at].as_str());
    (1..words.len())
        .filter(|&at| is_length(at))
        .any(|at| words[at.saturating_sub(3)..words.len().min(at + 2)].iter().any(is_mark))
}

fn number(word: &str) -> Option<f64> {
    word.starts_with(|first: char| first.is_ascii_digit()).then(|| word.replace(',', ".").parse().unwrap_or(f64::MAX))
}

/// The words and the numbers in a text, in lower case. `bufferDist2km` has four.
fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    for letter in text.chars() {
        let is_in_number = last.is_ascii_digit() && matches!(letter, '.' | ',');
        let goes_on = if letter.is_ascii_digit() {
            last.is_ascii_digit() || matches!(last, '.' | ',')
        } else {
            is_in_number || (last.is_alphabetic() && !(last.is_lowercase() && letter.is_uppercase()))
        };
        if !letter.is_alphanumeric() && !is_in_number {
            last = ' ';
            continue;
        }
        match words.last_mut().filter(|_| goes_on) {
            Some(word) => word.extend(letter.to_lowercase()),
            None => words.push(letter.to_lowercase().collect()),
        }
        last = letter;
    }
    words
}
