//! How a message says what would mend a fault, without knowing who asks: SQL or the command.
//!
//! The text of an [`Error`](crate::Error) or a [`Notice`](crate::Notice) is plain English that names no
//! function, setting or flag. It can be shown as it is. A [`Host`] puts two things in its own words:
//!
//! - **A name in backticks**, such as `` `snap` ``, is an input, by its name in the crates. SQL shows
//!   `snap`, and the command `--snap`. A new input needs nothing but the backticks.
//! - **A [`Term`]** is a remedy or a thing that a host has better words for, such as a function that does
//!   the job. Formatting one writes its plain words, and [`Host::word`] finds them again. To add one, add a
//!   line to the list below. The compiler then asks for its words in the extension's `src/wording.rs`.
//!
//! A hint that reads the same everywhere needs neither. A user's own text goes in as [`Quoted`](crate::Quoted).
//!
//! ```
//! use minstation_geometry::{Error, Host, Term};
//!
//! struct Command;
//!
//! impl Host for Command {
//!     fn name(&self, input: &str) -> String {
//!         format!("--{}", input.replace('_', "-"))
//!     }
//!
//!     fn term(&self, term: Term) -> Option<&str> {
//!         (term == Term::LengthUnit).then_some("in metres, or with a unit")
//!     }
//! }
//!
//! let error = Error::invalid("`min_stretch` is negative", format!("Give it {}. {}", Term::LengthUnit, Term::GiveWater));
//! let error = error.worded(&Command);
//! assert_eq!(error.message, "--min-stretch is negative");
//! assert_eq!(error.hint, "Give it in metres, or with a unit. Give --water as left or right, looking along the line.");
//! ```

use std::fmt;

/// A program that shows the crates' messages to its users.
pub trait Host {
    /// What its users call `input`.
    fn name(&self, input: &str) -> String;

    /// Its own words for `term`. None keeps the plain ones.
    fn term(&self, term: Term) -> Option<&str>;

    /// A message or a hint, with the names and terms in this host's words.
    fn word(&self, text: &str) -> String {
        let (mut worded, mut rest) = (String::new(), text);
        while let Some(first) = rest.chars().next() {
            let term = Term::starting(rest).and_then(|term| Some((self.term(term)?.into(), term.plain().len())));
            let name = || name_starting(rest).map(|name| (self.name(name), name.len() + "``".len()));
            let (words, replaced) = term.or_else(name).unwrap_or_else(|| (first.into(), first.len_utf8()));
            worded += &words;
            rest = &rest[replaced..];
        }
        worded
    }
}

/// The name in backticks that `text` starts with.
fn name_starting(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix('`')?.split_once('`')?;
    (!name.is_empty() && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_')).then_some(name)
}

macro_rules! terms {
    ($($term:ident: $plain:literal,)*) => {
        /// A remedy or a thing, which a [`Host`] may have its own words for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Term {
            $(#[doc = $plain] $term,)*
        }

        impl Term {
            pub const ALL: &[Self] = &[$(Self::$term),*];

            /// The words that stand for it in a text.
            pub const fn plain(self) -> &'static str {
                match self {
                    $(Self::$term => $plain,)*
                }
            }
        }
    };
}

// A term is found by its plain words, so they must be its own: no other term may start with them.
terms! {
    AddSrid: "Choose a coordinate system that is known.",
    AirspaceOverShore: "Pass an airspace that holds the shore, or none for no limit.",
    Catalogue: "the catalogue of coordinate systems",
    ClipLayer: "Cut it to the island's surroundings. With no airspace there is no limit.",
    CutArea: "Cut the area into smaller ones.",
    CutIsland: "Cut it into smaller parts, or plan pieces of its coast as open lines.",
    CutRegion: "Pass the whole layer of land with a region, whose edge is no shore.",
    DefineSrid: "Mend its definition, or change to another coordinate system.",
    DocksForCrowding: "Give a longer `revisit`, or plan docks from `plots`, which hold one drone each.",
    DocksForMeeting: "Fly the two ways at different heights, or plan docks from `plots`, whose drones share no leg.",
    Flatten: "Flatten the geometry into one collection.",
    Float: "a floating-point number",
    GiveHeights: "Give each site its height as Z, or leave `climb` out.",
    GiveProfile: "Pass a profile over the terrain, or a line without heights to fly it at `altitude`.",
    GiveWater: "Give `water` as left or right, looking along the line.",
    JoinEndsOrPlanLine: "Join its ends with `gap`, or give `water` to plan it as an open line.",
    JoinIslands: "If they are one island, give a `gap` of more than that.",
    JoinPieces: "Join them with `gap`, or plan each part by itself.",
    KeepAreas: "Give it a width, or keep only the areas in `airspace`.",
    LabelDegrees: "For metres, give them the `srid` 4326.",
    LabelIsland: "Name the coordinate system of the island before planning.",
    LabelLine: "Name the coordinate system that the line is in.",
    LabelProjected: "Longitude comes first. If the coordinates are projected, name their coordinate system in `srid`.",
    LabelTerrain: "Name the coordinate system that the raster is in.",
    LengthUnit: "in metres for longitude/latitude, else in the unit of the coordinates",
    ListCoveredShore: "The route passes that shore from outside. A patrol lists it as blind spots.",
    ListInvalidRings: "A check of validity lists such rings.",
    MakeArea: "If the line is the edge of a zone, make it a polygon.",
    MarkNoData: "If that value stands for no data, mark it so in the raster.",
    MaxStations: "the limit on stations",
    MaxStationsCanBeRaised: "The limit on stations can be raised.",
    MaxVertices: "the limit on vertices",
    MoveToShore: "Move the point to the shore, leave it out, or raise `snap`.",
    NameAircraft: "Name the DJI model that will fly in `aircraft`, such as M30T.",
    Null: "without a value",
    PassLinear: "Pass points, lines and polygons, with no curves.",
    PassPath: "Pass the line that the drone flies, and not an area.",
    PassSolution: "Pass a solution as it was planned.",
    PatrolTheRest: "A patrol flies all the shore that can be flown, and lists the rest.",
    PlanOtherIslands: "To plan the other islands, leave this one out, or plan each by itself.",
    PlanRestOfShore: "Leave out the obstacle, or plan only the rest of the shore.",
    PlanWholeLap: "For a whole lap ask for no section",
    PriceEverySite: "Give every site a price, and 0 to a dock that exists. To rule a site out, remove it from `sites`.",
    RaiseMaxStations: "raise the limit on stations",
    RaiseMaxVertices: "raise the limit on vertices",
    RaiseRange: "Or raise the range until a flight passes.",
    ReduceSites: "Reduce each site to one point.",
    ReduceToPoints: "Reduce each of them to one point.",
    RemoveBranches: "Remove the branches, or plan each part by itself.",
    RoundCoordinates: "Round its coordinates to fewer digits.",
    SeeObstacles: "That shore may lie out of sight of the route. A map shows the obstacles.",
    SplitAtAntimeridian: "For an area across the antimeridian, split it there.",
    ThinSites: "Thin the list, for example to the cheapest site in each cell of a grid",
    UseOneSrid: "Bring them into one coordinate system.",
    WaterInside: "For a lake or a fenced site, give `water` as inside. Round islands, leave it out.",
    WidenPoint: "Give it a width, so that it is an area.",
    WidenThem: "Give them a width, so that they are areas.",
}

impl Term {
    fn starting(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|term| text.starts_with(term.plain()))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.plain())
    }
}

impl From<Term> for String {
    fn from(term: Term) -> Self {
        term.plain().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Quoted;

    struct Shouting;

    impl Host for Shouting {
        fn name(&self, input: &str) -> String {
            input.to_uppercase()
        }

        fn term(&self, term: Term) -> Option<&str> {
            (term == Term::RaiseMaxStations).then_some("RAISE")
        }
    }

    #[test]
    fn every_term_is_found_by_its_words() {
        for &term in Term::ALL {
            let found: Vec<_> = Term::ALL.iter().filter(|other| term.plain().starts_with(other.plain())).collect();
            assert_eq!(found, [&term]);
        }
    }

    #[test]
    fn only_names_and_terms_change() {
        let text = format!("`sites`[2] in {}: `` `A b` \u{e5} `, or {}.", Quoted("`gap`"), Term::RaiseMaxStations);
        assert_eq!(Shouting.word(&text), "SITES[2] in '\\u{60}gap\\u{60}': `` `A b` \u{e5} `, or RAISE.");
    }
}
