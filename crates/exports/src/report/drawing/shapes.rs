//! All that the map draws in SVG, from the water up to the sorties.
//!
//! At another budget, all the shore is drawn as blind, and the reaches of that budget's docks are drawn over it. So
//! each dock is in the page once, however many budgets have it.

use super::pen::{Pen, dot};
use super::{Drawing, MOST_DOCKS};
use crate::map::layers::{Shape, split_off_islands};
use crate::report::docks::Dock;
use crate::report::markup::Markup;
use crate::report::tables::by_length;
use crate::report::{Report, Zone, words};
use geo::Coord;
use minstation_geometry::{Figure, Mainland, Reason, Role};

/// The paths may take this many bytes for each width of the map that the shore is long, within these limits.
const BYTES_A_WIDTH: f64 = 150_000.0;
const BYTES: (f64, f64) = (1e6, 8e6);
/// The gaps that are tried, in the drawing's units, are this and its doubles. The last is about six pixels.
const FINEST: f64 = 2.0;
const DOUBLINGS: i32 = 8;
/// The other budgets are drawn with a gap that is this many times as wide.
const COARSER: f64 = 3.0;
/// Blind spots after the longest so many are drawn together, by their reason.
const MOST_SPOTS: usize = 3000;

pub(super) struct Shapes {
    pub elements: Markup,
    /// The classes of the layers that have something in view.
    pub layers: Vec<&'static str>,
    /// The polygons in view, of each zone and each priority.
    pub zones: Vec<Vec<Shape>>,
    pub priorities: Vec<Vec<Shape>>,
}

impl Drawing<'_> {
    /// At the finest detail that fits.
    pub(super) fn shapes(&self, crowding: f64, relief: Option<Markup>) -> Shapes {
        let report = &self.document.report;
        let bytes = (BYTES_A_WIDTH * crowding).clamp(BYTES.0, BYTES.1) as usize;
        let zones: Vec<_> = report.zones.iter().map(|zone| self.view().areas(&zone.figure)).collect();
        let priorities: Vec<_> = report.priorities.iter().map(|priority| self.view().areas(&priority.figure)).collect();
        let mut layers = Vec::new();
        for doubling in 0..=DOUBLINGS {
            let pen = Pen::new(self.frame, FINEST * 2_f64.powi(doubling));
            let [mainland, other_land, land] = self.land(&pen);
            layers = vec![
                ("airspace", self.airspace(&pen)),
                ("mainland", mainland),
                ("other-land", other_land),
                ("land", land),
                ("relief", relief.clone().unwrap_or_default()),
                ("priorities", self.priorities(&pen, &priorities)),
                ("zones", self.zones(&pen, &zones)),
                ("ties", pen.paths(report.outlines.ties.iter().map(|tie| self.view().line(tie)), 1.0)),
                ("blind", self.blind(&pen)),
                ("watched", self.of_docks(|dock, coarseness| pen.paths(self.placed(&dock.shore), coarseness))),
                ("flights", self.of_docks(|dock, coarseness| self.flights(&pen, dock, coarseness))),
                ("via", self.dots(report.layers.via.as_ref())),
            ];
            if pen.spent() <= bytes {
                break;
            }
        }
        layers.retain(|(_, content)| !content.is_empty());
        let group = |(class, content): &(&str, Markup)| {
            let tip = match *class {
                "other-land" => Some("Other land\nIt is flown round, and not watched"),
                "land" | "mainland" => Some("The land whose shore is to be watched"),
                "ties" => Some("A crossing that joins two shores"),
                "via" => Some("A point that the route must touch"),
                _ => None,
            };
            markup!("<g class=\"{}\"{}>{}</g>\n", class, tip.map(|tip| markup!(r#" data-tip="{}""#, tip)), content)
        };
        Shapes {
            elements: layers.iter().map(group).collect(),
            layers: layers.iter().map(|&(class, _)| class).collect(),
            zones,
            priorities,
        }
    }

    fn placed<'l>(&'l self, lines: &'l [Vec<Coord>]) -> impl Iterator<Item = Vec<Coord>> + 'l {
        lines.iter().map(|line| self.view().line(line))
    }

    fn airspace(&self, pen: &Pen) -> Markup {
        let Some(airspace) = &self.document.report.layers.airspace else { return Markup::default() };
        let all = self.page.frame;
        markup!(
            r#"<rect x="{}" y="{}" width="{}" height="{}" data-tip="Outside the airspace"/>{}"#,
            all.min().x,
            all.min().y,
            all.width(),
            all.height(),
            pen.areas(&self.view().areas(airspace)),
        )
    }

    /// The land behind open lines, the other land, and the coast's own.
    fn land(&self, pen: &Pen) -> [Markup; 3] {
        let report = &self.document.report;
        let islands: Vec<_> = self.placed(&report.outlines.shores).collect();
        let others = report.land.as_ref().map(|land| {
            let [_, others] = split_off_islands(self.view().areas(land), &islands);
            markup!("{}{}", pen.areas(&others), self.walls(pen, land))
        });
        let mainland = self.view().mainland(&report.mainland, report.land.as_ref());
        if report.mainland == Mainland::RoundLakes {
            return [Markup::default(), others.unwrap_or_default(), pen.areas(&[[mainland, islands].concat()])];
        }
        [pen.areas(&[mainland]), others.unwrap_or_default(), pen.paths(islands, 1.0)]
    }

    /// The lines of a figure.
    fn walls(&self, pen: &Pen, figure: &Figure) -> Option<Markup> {
        let lines = figure.strokes.iter().filter(|stroke| stroke.role == Role::Line);
        let paths = pen.paths(lines.map(|line| self.view().line(&line.coords)), 1.0);
        (!paths.is_empty()).then(|| markup!(r#"<g class="walls">{}</g>"#, paths))
    }

    fn dots(&self, figure: Option<&Figure>) -> Markup {
        let data: String = figure.iter().flat_map(|figure| self.view().seen(&figure.points)).map(dot).collect();
        if data.is_empty() { Markup::default() } else { markup!(r#"<path class="dots" d="{}"/>"#, data) }
    }

    /// Figures that can be pointed at, each with its polygons in view. The small ones lie on top.
    fn named<'f>(
        &self,
        pen: &Pen,
        letter: &str,
        all: impl Iterator<Item = (&'f Figure, &'f Vec<Shape>, String)>,
    ) -> Markup {
        let mut groups = Vec::new();
        for (index, (figure, shapes, tip)) in all.enumerate() {
            let content = markup!("{}{}{}", pen.areas(shapes), self.walls(pen, figure), self.dots(Some(figure)));
            let size = crate::map::page::bounds(shapes.iter().flatten()).size().norm();
            if !content.is_empty() {
                groups.push((size, markup!(r#"<g data-key="{}{}" data-tip="{}">{}</g>"#, letter, index, tip, content)));
            }
        }
        groups.sort_by(|a, b| b.0.total_cmp(&a.0));
        groups.into_iter().map(|(_, group)| group).collect()
    }

    fn zones(&self, pen: &Pen, shapes: &[Vec<Shape>]) -> Markup {
        let report = &self.document.report;
        let tip = |zone: &Zone| format!("{}\n{}", words::name(&zone.name), report.zone_facts(zone).join("\n"));
        self.named(pen, "z", report.zones.iter().zip(shapes).map(|(zone, shapes)| (&zone.figure, shapes, tip(zone))))
    }

    fn priorities(&self, pen: &Pen, shapes: &[Vec<Shape>]) -> Markup {
        let all = self.document.report.priorities.iter().zip(shapes).map(|(priority, shapes)| {
            let tip = format!(
                "{}\nA priority, with a weight of {}",
                words::name(&priority.name),
                words::amount(priority.weight)
            );
            (&priority.figure, shapes, tip)
        });
        self.named(pen, "p", all)
    }

    fn blind(&self, pen: &Pen) -> Markup {
        let report = &self.document.report;
        let spots = &report.patrol.blind_spots;
        let order = by_length(spots);
        let (longest, rest) = order.split_at(order.len().min(MOST_SPOTS));
        let unwatched = report.choice().map_or(&[][..], |choice| &choice.unwatched);
        let layer = |reason: Reason| {
            let [cause, mend] = words::blindness(reason);
            let together = |class: &str, paths: Markup| {
                (!paths.is_empty()).then(|| {
                    markup!(
                        r#"<g class="{}" data-tip="Blind: {}&#10;To mend it: {}">{}</g>"#,
                        class,
                        cause,
                        mend,
                        paths
                    )
                })
            };
            let spot = |&spot: &usize| {
                markup!(
                    r#"<path data-key="b{}" data-tip="Blind for {}: {}&#10;To mend it: {}" d="{}"/>"#,
                    spot,
                    report.length(spots[spot].length),
                    cause,
                    report.mend(spot),
                    pen.data(&[self.view().line(&spots[spot].shore)]),
                )
            };
            let is_own = |spot: &&usize| spots[**spot].reason == reason;
            // In order along the shore, so that each path is of one neighbourhood.
            let mut rest: Vec<_> = rest.iter().filter(is_own).collect();
            rest.sort_unstable();
            let rest = pen.paths(rest.into_iter().map(|&spot| self.view().line(&spots[spot].shore)), 1.0);
            let own = markup!("{}{}", longest.iter().filter(is_own).map(spot).collect::<Markup>(), rest);
            let others = unwatched.iter().filter(|(own, _)| *own == reason && !self.document.on_offer.is_empty());
            let others = pen.paths(others.flat_map(|(_, lines)| self.placed(lines)), COARSER);
            let content = markup!("{}{}", together("plan", own), together("other", others));
            (!content.is_empty()).then(|| markup!(r#"<g class="blind-{}">{}</g>"#, reason.name(), content))
        };
        // The graver reasons come first in the list, and lie on top.
        Reason::ALL.into_iter().rev().filter_map(layer).collect()
    }

    /// A group for each dock. What pointing at it says is on its pin.
    fn of_docks(&self, draw: impl Fn(&Dock, f64) -> Markup) -> Markup {
        let (own, surplus) = self.document.docks.split_at(self.document.docks.len().min(MOST_DOCKS));
        let own = own.iter().zip(&self.colours.of_plan).enumerate().map(|(index, (dock, colour))| {
            markup!(r#"<g class="c{}" data-key="d{}">{}</g>"#, colour, index, draw(dock, 1.0))
        });
        let surplus = surplus.iter().zip(self.colours.of_plan.iter().skip(MOST_DOCKS)).filter_map(|(dock, colour)| {
            let paths = draw(dock, 1.0);
            (!paths.is_empty()).then(|| markup!(r#"<g class="c{}">{}</g>"#, colour, paths))
        });
        let others = self.document.on_offer.iter().zip(&self.colours.on_offer).map(|(dock, colour)| {
            markup!(
                r#"<g class="c{0}" data-key="o{1}" data-site="{1}">{2}</g>"#,
                colour,
                dock.site,
                draw(dock, COARSER)
            )
        });
        let [own, others]: [Markup; 2] = [own.chain(surplus).collect(), others.collect()];
        if own.is_empty() && others.is_empty() {
            return Markup::default();
        }
        markup!(r#"<g class="plan">{}</g><g class="other">{}</g>"#, own, others)
    }

    fn flights(&self, pen: &Pen, dock: &Dock, coarseness: f64) -> Markup {
        let [sound, grounded] = [false, true].map(|is_grounded| {
            let flights = dock.flights.iter().filter(|flight| flight.is_grounded == is_grounded);
            pen.paths(flights.map(|flight| self.view().line(&flight.path)), coarseness)
        });
        let grounded = (!grounded.is_empty())
            .then(|| markup!(r#"<g class="grounded" data-tip="This flight must not be flown">{}</g>"#, grounded));
        markup!("{}{}", sound, grounded)
    }
}

impl Report {
    /// What pointing at a zone says, under its name.
    pub(in crate::report) fn zone_facts(&self, zone: &Zone) -> Vec<String> {
        let heights = format!("No flying: {}", zone.heights.as_deref().unwrap_or("every height"));
        let loss = (zone.shore > 0.0).then(|| format!("Blinds {} of shore", self.length(zone.shore)));
        [heights].into_iter().chain(loss).collect()
    }
}
