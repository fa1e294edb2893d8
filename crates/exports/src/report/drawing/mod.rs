//! The report's map. It has the projection, the frame, the colours and the thinning of [`crate::map`], in far finer
//! pixels, so that it stays sharp when it is enlarged.
//!
//! | element | is |
//! |---|---|
//! | `.frame` | the window that the reader looks through |
//! | `.sheet` | the whole map, which the script moves and resizes behind that |
//! | `svg` | the [`shapes`], whose lines keep their width at any size |
//! | `.pin`, `.site`, `.label` | the [`marks`]: HTML at a percentage of the sheet, which keeps its size too |
//!
//! What has a `data-tip` can be pointed at. `.plan` is shown for the plan, and `.other` for the other budgets.

mod legend;
mod marks;
mod pen;
mod relief;
mod shapes;

use super::Document;
use super::docks::Dock;
use super::markup::Markup;
use crate::map::layers::View;
use crate::map::page::{Page, bounds};
use crate::map::palette::*;
use crate::map::projection::Projection;
use crate::map::routes::told_apart;
use geo::{Coord, Intersects, Rect, Vector2DOps};
use minstation_geometry::metric::Bounds;
use minstation_geometry::{Figure, Ground, Reason, Result};
use minstation_operations::Terrain;
use std::collections::HashMap;

/// More docks than this get no mark and no row. Their flights are still drawn.
pub(super) const MOST_DOCKS: usize = 3000;
/// The map is laid out for this many pixels across, as it is on paper.
const WIDTH: f64 = 700.0;
/// The drawing's units in one of those pixels.
const FINENESS: f64 = 80.0;
/// A window of another shape shows more than the frame, so this many widths are drawn on each side of it.
const BLEED: f64 = 0.8;
/// Lines have their full width while the shore is no longer than this many widths of the map.
const UNCROWDED: f64 = 9.0;

/// Colours are dealt on a map of this size, so that docks with a short gap between them count as neighbours.
const SQUINT: f64 = 0.3;

/// Places in [`DOCKS`].
pub(super) struct Colours {
    pub of_plan: Vec<usize>,
    pub on_offer: Vec<usize>,
}

pub(super) struct Drawing<'a> {
    document: &'a Document,
    projection: Projection,
    /// In pixels.
    layout: Page,
    /// In the drawing's units, with the bleed.
    page: Page,
    /// The sheet, in the drawing's units.
    frame: Rect,
    pub colours: Colours,
}

impl<'a> Drawing<'a> {
    pub fn new(document: &'a Document) -> Result<Self> {
        let report = &document.report;
        let docks = document.docks.iter().chain(&document.on_offer);
        let flights = docks.flat_map(|dock| &dock.flights).map(|flight| &flight.path);
        let subject = report.outlines.shores.iter().chain(flights);
        let projection = Projection::new(report.ground, subject.clone().flatten().copied());
        subject.clone().flatten().try_for_each(|&coord| projection.check(coord))?;
        let lines: Vec<_> = subject.map(|line| projection.line(line)).collect();
        let layout = Page::fitting(bounds(lines.iter()), WIDTH);
        let colours = colours(document, &View { projection: &projection, page: &layout.finer(SQUINT, 0.0) });
        let page = layout.finer(FINENESS, BLEED * WIDTH * FINENESS);
        Ok(Self { document, projection, frame: layout.finer(FINENESS, 0.0).frame, layout, page, colours })
    }

    fn view(&self) -> View<'_> {
        View { projection: &self.projection, page: &self.page }
    }

    /// Does the box round `figure` meet what is drawn?
    pub fn shows(&self, figure: &Figure) -> bool {
        let Bounds { min, max } = Bounds::around(figure.coords().map(|coord| self.view().place(coord).into()));
        !figure.is_empty() && Rect::new((min.x, min.y), (max.x, max.y)).intersects(&self.page.frame)
    }

    /// The length of the shore, in widths of the map.
    fn crowding(&self) -> f64 {
        let length = |line: Vec<Coord>| line.windows(2).map(|edge| (edge[1] - edge[0]).magnitude()).sum::<f64>();
        let shores = self.document.report.outlines.shores.iter();
        shores.map(|shore| length(self.view().line(shore))).sum::<f64>() / self.frame.width()
    }

    /// The map with its controls and its legend.
    pub fn figure(&self, terrain: Option<&mut dyn Terrain>) -> Result<Markup> {
        let report = &self.document.report;
        let relief = terrain.map(|terrain| self.relief(terrain, report.sea)).transpose()?.flatten();
        let crowding = self.crowding();
        let shapes = self.shapes(crowding, relief);
        let marks = self.marks(&shapes);

        let metres = if report.ground == Ground::Plane { report.range_unit } else { Some(1.0) };
        let bar = self.layout.scale_length();
        let bar_text = match metres.map(|metres| metres * bar) {
            Some(metres) if metres >= 1000.0 => format!("{} km", super::words::amount(metres / 1000.0)),
            Some(metres) => format!("{} m", super::words::amount(metres)),
            None => super::words::amount(bar),
        };
        let span = WIDTH / self.layout.pixels_per_unit;
        Ok(markup!(
            r#"<figure id="map" style="--aspect:{:.5}">
<div class="frame" tabindex="0" role="group" aria-label="The map. The arrow keys move it, plus and minus zoom, and 0 shows it all.">
<div class="sheet" style="--whole-weight:{:.2}" data-span="{}" data-unit="{}">
<svg viewBox="0 0 {} {}" aria-hidden="true">{}</svg>
{}<div class="ring" hidden></div></div>
<p class="scale whole" style="--share:{:.5}">{}</p><p class="scale moving"></p>
<p class="banner other"><span></span><button type="button">Back to the plan</button></p>
<div class="zoom"><button type="button" value="+" aria-label="Zoom in">+</button><button type="button" value="-" aria-label="Zoom out">&minus;</button><button type="button" value="0">All</button></div>
</div>
{}</figure>
<div id="tip" role="tooltip" hidden></div>"#,
            self.frame.width() / self.frame.height(),
            (UNCROWDED / crowding).powf(0.6).clamp(0.35, 1.0),
            span * metres.unwrap_or(1.0),
            metres.map(|_| "m"),
            self.frame.width(),
            self.frame.height(),
            shapes.elements,
            marks,
            bar / span,
            bar_text,
            self.legend(&shapes),
        ))
    }

    /// The map's colours, as rules for the page.
    pub fn palette() -> Markup {
        let named = [
            ("ink", INK),
            ("water", WATER),
            ("closed", CLOSED_WATER),
            ("island", ISLAND),
            ("shore", SHORE),
            ("other-land", OTHER_LAND),
            ("other-shore", OTHER_SHORE),
            ("zone", OBSTACLE),
            ("zone-edge", OBSTACLE_EDGE),
            ("alarm", ROUTE),
            ("tie", TIE),
            ("via", VIA),
        ];
        let named: Markup = named.into_iter().map(|(name, colour)| markup!("--{}:{};", name, colour)).collect();
        let docks = DOCKS.iter().enumerate().map(|(index, colour)| markup!(".c{}{{--colour:{}}}", index, colour));
        let blind = Reason::ALL.map(|reason| markup!(".blind-{}{{--colour:{}}}", reason.name(), of_blind_spot(reason)));
        [markup!(":root{{{}}}", named)].into_iter().chain(docks).chain(blind).collect()
    }
}

/// A dock keeps its colour at every budget, and differs from its neighbours at each as far as can be.
fn colours(document: &Document, view: &View) -> Colours {
    let (curve, own) = document.curve();
    let bit = |point: usize| 1_u64 << (point % 64);
    let mut budgets: HashMap<usize, u64> = HashMap::new();
    for (index, point) in curve.iter().enumerate() {
        point.chosen.iter().for_each(|&site| *budgets.entry(site).or_default() |= bit(index));
    }
    let in_plan: HashMap<usize, usize> =
        document.docks.iter().enumerate().filter_map(|(index, dock)| Some((dock.site?, index))).collect();
    let place_in_plan = |dock: &Dock| in_plan.get(&dock.site?).copied();
    let docks = document.docks.iter().chain(document.on_offer.iter().filter(|dock| place_in_plan(dock).is_none()));
    let line = |dock: &Dock| {
        let line: Vec<Coord> = dock.flights.iter().flat_map(|flight| view.line(&flight.path)).collect();
        (line, dock.site.and_then(|site| budgets.get(&site).copied()).unwrap_or(bit(own)))
    };
    let lines: Vec<_> = docks.map(line).collect();
    let mut of_plan = told_apart(lines.iter().map(|(line, budgets)| (&line[..], *budgets)));
    let mut others = of_plan.split_off(document.docks.len()).into_iter();
    let on_offer = document.on_offer.iter().map(|dock| match place_in_plan(dock) {
        Some(index) => of_plan[index],
        None => others.next().unwrap_or_default(),
    });
    Colours { on_offer: on_offer.collect(), of_plan }
}
