//! The report: one web page that a manager can open from a disk and explore, and an overview for Google Earth.
//!
//! A host fills in a [`Report`]. [`Report::measured`] works out what each dock does, and gives the [`Document`] that
//! writes both files. The same report gives the same bytes.
//!
//! The page is whole without its scripts: the answer, the map and the tables are all written here. The scripts in
//! `page/` only move the map, light things up and switch between budgets. They hold no data, and read what they need
//! from the page. Users' text gets into it only through [`markup`], which escapes it.
//!
//! ```
//! use minstation_exports::report::Report;
//! use minstation_geometry::*;
//!
//! let square = [(0.0, 0.0), (0.0, 1000.0), (1000.0, 1000.0), (1000.0, 0.0), (0.0, 0.0)];
//! let ring = Stroke { role: Role::Shell, coords: square.map(Into::into).to_vec() };
//! let request = Request::new(Figure { strokes: vec![ring], ..Figure::default() }, Ground::Plane);
//! let patrol = request.clone().patrol(&PatrolOptions::new(Length::new("range", 900.0)?), &mut Vec::new())?;
//!
//! let mut report = Report::new(request.coastline(None)?, patrol, Ground::Plane, Some(1.0));
//! report.title = "Fish & <Chips>".into();
//! let page = report.measured().html(None)?;
//! assert!(page.contains("5 stations watch all of the shore.") && page.contains("Fish &amp; &lt;Chips&gt;"));
//! # Ok::<(), Error>(())
//! ```

#[macro_use]
pub(crate) mod markup;

mod answer;
mod assumed;
mod budgets;
mod choice;
mod docks;
mod document;
mod drawing;
mod kml;
mod rounds;
mod tables;
mod watch;
mod words;

pub use choice::{Choice, Outcome};
pub use document::Document;

use minstation_geometry::{
    Assumptions, Coastline, Coord, Figure, Ground, Layers, LimitedBy, Mainland, Outlines, Patrol,
};
use std::collections::{BTreeSet, HashSet};

/// All that a report tells. Its coordinates are on `ground`, and its lengths in the unit of the range.
pub struct Report {
    pub title: String,
    pub ground: Ground,
    /// The metres in one unit of the range, where that is known.
    pub range_unit: Option<f64>,
    pub outlines: Outlines,
    pub mainland: Mainland,
    /// The shore that counts, each piece of it once.
    pub shore: Vec<Vec<Coord>>,
    /// It may hold the coast too.
    pub land: Option<Figure>,
    /// Its obstacles are not drawn, since `zones` has them by name.
    pub layers: Layers,
    pub zones: Vec<Zone>,
    pub priorities: Vec<Priority>,
    pub patrol: Patrol,
    /// For each blind spot, its culprits among `zones`. It may be empty.
    pub culprits: Vec<BTreeSet<usize>>,
    /// None if the stations were not picked from a list.
    pub tender: Option<Tender>,
    /// The legs that must not be flown, by their place in the plan, each with a reason. One may come several times.
    pub faults: Vec<(usize, String)>,
    pub drones: Option<usize>,
    pub sight: Option<f64>,
    pub assumptions: Assumptions,
    /// The height of the water, below which the relief shows nothing.
    pub sea: f64,
    /// What else was assumed, such as the files: a label and its text.
    pub sources: Vec<(&'static str, String)>,
}

pub struct Zone {
    pub name: String,
    /// In words, such as "from the ground to 120 m above it". None is at every height.
    pub heights: Option<String>,
    pub figure: Figure,
    /// The shore that it blinds, and how much of that no other zone does.
    pub shore: f64,
    pub alone: f64,
}

pub struct Priority {
    pub name: String,
    pub figure: Figure,
    pub weight: f64,
}

/// The sites on offer, and those that were bought.
pub struct Tender {
    pub sites: Vec<Site>,
    /// Places in `sites`, in the order of the plan's stations.
    pub chosen: Vec<usize>,
    pub cost: f64,
    /// Without prices, each dock that is not built costs 1.
    pub has_prices: bool,
    /// None unless they were chosen from a survey.
    pub choice: Option<Choice>,
}

pub struct Site {
    pub name: String,
    pub at: Option<Coord>,
    /// 0 is a dock that is built, and None a site that is not to be had.
    pub price: Option<f64>,
    /// None if it could fly.
    pub idle: Option<Idle>,
}

/// Why a site can do nothing.
pub enum Idle {
    /// It stands on ground that may hold no dock.
    Forbidden,
    /// The names of the zones that bar its approach.
    Barred(Vec<String>),
    Limited(Vec<LimitedBy>),
}

impl Report {
    /// The report of a bare patrol, to which a host adds what else it knows.
    pub fn new(
        Coastline { outlines, mainland }: Coastline,
        patrol: Patrol,
        ground: Ground,
        range_unit: Option<f64>,
    ) -> Self {
        Self {
            title: "Coastal patrol".into(),
            ground,
            range_unit,
            shore: shore_of(&outlines, &mainland),
            outlines,
            mainland,
            land: None,
            layers: Layers::default(),
            zones: Vec::new(),
            priorities: Vec::new(),
            patrol,
            culprits: Vec::new(),
            tender: None,
            faults: Vec::new(),
            drones: None,
            sight: None,
            assumptions: Assumptions::default(),
            sea: 0.0,
            sources: Vec::new(),
        }
    }

    fn choice(&self) -> Option<&Choice> {
        self.tender.as_ref()?.choice.as_ref()
    }

    fn outcome(&self) -> Option<&Outcome> {
        self.choice().map(|choice| &choice.outcome)
    }

    fn sites(&self) -> &[Site] {
        self.tender.as_ref().map_or(&[], |tender| &tender.sites)
    }

    fn has_prices(&self) -> bool {
        self.tender.as_ref().is_some_and(|tender| tender.has_prices)
    }
}

/// An exact key for a coordinate. Adding zero makes the two zeros one.
fn bits(coord: Coord) -> [u64; 2] {
    [coord.x, coord.y].map(|value| (value + 0.0).to_bits())
}

/// The outlines without their ties, and without the way back along an open line.
fn shore_of(outlines: &Outlines, mainland: &Mainland) -> Vec<Vec<Coord>> {
    let ties = outlines.ties.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
    let mut left_out: HashSet<_> = ties.map(|tie| tie.map(bits)).collect();
    let has_open_lines = matches!(mainland, Mainland::RightOf(_));
    let mut lines = Vec::new();
    for ring in &outlines.shores {
        minstation_geometry::interrupt::check();
        let is_shore = |&from: &Coord, &to: &Coord| {
            let is_new = !left_out.contains(&[from, to].map(bits));
            left_out.extend((is_new && has_open_lines).then(|| [to, from].map(bits)));
            is_new
        };
        lines.extend(ring.chunk_by(is_shore).filter(|line| line.len() > 1).map(<[Coord]>::to_vec));
    }
    lines
}
