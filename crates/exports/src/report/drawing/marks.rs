//! What keeps its size on the map: the docks' pins, the sites that were not chosen, and the names of zones.
//!
//! Marks must not cover each other. `data-room` says how much of one is shown: a pin's `name`, its `number` or a `dot`,
//! and a label's `name` or `none`. It is set here for the whole map, and by `page/labels.js` for any other size.

use super::shapes::Shapes;
use super::{Drawing, FINENESS, MOST_DOCKS, WIDTH};
use crate::map::layers::Shape;
use crate::report::docks::Dock;
use crate::report::markup::Markup;
use crate::report::words;
use geo::{Coord, Intersects, Rect};
use minstation_geometry::interrupt;
use std::collections::HashSet;

/// In pixels: half a pin, the mean width of a letter, and the least width of an area that is named.
const PIN: f64 = 10.0;
const LETTER: f64 = 6.6;
const NAMED_FROM: f64 = 24.0;
/// `page/map.css` cuts a name at about this many letters.
const LONGEST_LABEL: usize = 24;
/// With more docks in view than these, they go without their names, and without their numbers.
const MOST_NAMED: usize = 15;
const MOST_NUMBERED: usize = 80;
const MOST_SITES: usize = 4000;
const MOST_LABELS: usize = 500;

/// The boxes that are taken, in pixels.
#[derive(Default)]
struct Room(Vec<Rect>);

impl Room {
    /// Takes the box if it is free.
    fn take(&mut self, centre: Coord, half: Coord) -> bool {
        interrupt::check();
        let wanted = Rect::new(centre - half, centre + half);
        let is_free = !self.0.iter().any(|taken| taken.intersects(&wanted));
        self.0.extend(is_free.then_some(wanted));
        is_free
    }
}

fn half_width(text: &str) -> f64 {
    0.5 * LETTER * text.chars().count().min(LONGEST_LABEL) as f64
}

impl Drawing<'_> {
    /// `place` is in the drawing's units.
    fn style_at(&self, place: Coord) -> String {
        format!("left:{:.3}%;top:{:.3}%", 100.0 * place.x / self.frame.width(), 100.0 * place.y / self.frame.height())
    }

    pub(super) fn marks(&self, shapes: &Shapes) -> Markup {
        let mut room = Room::default();
        let pins = self.pins(&mut room);
        markup!("{}\n{}\n{}\n", self.sites(), self.labels(shapes, &mut room), pins)
    }

    fn pins(&self, room: &mut Room) -> Markup {
        let document = self.document;
        let docks = &document.docks[..document.docks.len().min(MOST_DOCKS)];
        let pixel = |dock: &Dock| self.view().place(dock.at) / FINENESS;
        // A name stands on the side that faces the middle, where it cannot leave the map.
        let side = |dock: &Dock| if pixel(dock).x > 0.7 * WIDTH { -1.0 } else { 1.0 };
        let is_numbered = |dock| docks.len() <= MOST_NUMBERED && room.take(pixel(dock), Coord { x: PIN, y: PIN } * 0.8);
        let numbered: Vec<bool> = docks.iter().map(is_numbered).collect();
        let pin = |attributes: Markup, dock: &Dock, colour: usize, shown: &str| {
            markup!(
                r#"<div class="pin c{}{}" {} data-room="{}" data-tip="{}&#10;{}" style="{}"><b class="badge">{}</b>{}</div>"#,
                colour,
                (side(dock) < 0.0).then_some(" left"),
                attributes,
                shown,
                dock.name,
                document.report.facts_of(dock).join("\n"),
                self.style_at(self.view().place(dock.at)),
                dock.number,
                dock.site.map(|_| markup!("<bdi>{}</bdi>", dock.name)),
            )
        };
        let own = docks.iter().zip(numbered).enumerate().map(|(index, (dock, is_numbered))| {
            let half = Coord { x: half_width(&dock.name), y: 0.7 * PIN };
            let centre = pixel(dock) + Coord { x: side(dock) * (PIN + 2.0 + half.x), y: 0.0 };
            let is_named = is_numbered && dock.site.is_some() && docks.len() <= MOST_NAMED && room.take(centre, half);
            let shown = if is_named {
                "name"
            } else if is_numbered {
                "number"
            } else {
                "dot"
            };
            pin(markup!(r#"data-key="d{}""#, index), dock, self.colours.of_plan[index], shown)
        });
        let others = document.on_offer.iter().zip(&self.colours.on_offer);
        let others = others
            .map(|(dock, &colour)| pin(markup!(r#"data-key="o{0}" data-site="{0}""#, dock.site), dock, colour, "dot"));
        markup!(
            r#"<div class="pins plan">{}</div><div class="pins other">{}</div>"#,
            own.collect::<Markup>(),
            others.collect::<Markup>()
        )
    }

    /// The sites that are no docks of the plan. At other budgets, a dock's pin covers the mark of its site.
    fn sites(&self) -> Markup {
        let report = &self.document.report;
        let chosen: HashSet<usize> = self.document.docks.iter().filter_map(|dock| dock.site).collect();
        let stride = report.sites().len().div_ceil(MOST_SITES).max(1);
        let mut idle = 0;
        let marks = report.sites().iter().enumerate().filter_map(|(index, site)| {
            idle += usize::from(site.idle.is_some());
            let is_drawn = index.is_multiple_of(stride) || site.idle.is_some() && idle <= MOST_SITES;
            let place = self.view().place(site.at.filter(|_| is_drawn)?);
            let (class, state) = match &site.idle {
                Some(idle) => (" idle", words::idleness(idle)),
                None => (if chosen.contains(&index) { " other" } else { "" }, "Not chosen".into()),
            };
            self.page.frame.intersects(&place).then(|| {
                markup!(
                    r#"<i class="site{}" data-key="s{}" data-tip="{}&#10;{}{}" style="{}"></i>"#,
                    class,
                    index,
                    words::name(&site.name),
                    report.price_of(Some(index)).map(|price| format!("Price: {price}\n")),
                    state,
                    self.style_at(place),
                )
            })
        });
        markup!(r#"<div class="sites">{}</div>"#, marks.collect::<Markup>())
    }

    /// Of zones and priorities. Those that cost the most shore get the first chance, and then the widest.
    fn labels(&self, shapes: &Shapes, room: &mut Room) -> Markup {
        let report = &self.document.report;
        let zones = report.zones.iter().zip(&shapes.zones);
        let zones = zones.map(|(zone, shapes)| ("zones", &zone.name, zone.heights.clone(), zone.shore, shapes));
        let priorities = report.priorities.iter().zip(&shapes.priorities).map(|(priority, shapes)| {
            ("priorities", &priority.name, Some(format!("weight {}", words::amount(priority.weight))), 0.0, shapes)
        });
        let placed = zones.chain(priorities).filter_map(|(layer, name, detail, shore, shapes)| {
            let (place, width) =
                shapes.iter().filter_map(|shape| self.middle(shape)).max_by(|a, b| a.1.total_cmp(&b.1))?;
            Some((layer, words::name(name), detail, shore, place, width))
        });
        let mut placed: Vec<_> = placed.collect();
        placed.sort_by(|a, b| b.3.total_cmp(&a.3).then(b.5.total_cmp(&a.5)));
        let label = |(layer, name, detail, _, place, width): (&str, String, Option<String>, f64, Coord, f64)| {
            let half = half_width(&name).max(0.85 * detail.as_deref().map_or(0.0, half_width));
            let half = Coord { x: half, y: if detail.is_some() { 1.4 * PIN } else { 0.7 * PIN } };
            let is_shown = width / FINENESS >= NAMED_FROM && room.take(place / FINENESS, half);
            markup!(
                r#"<p class="label {}" data-room="{}" data-width="{:.5}" style="{}"><bdi>{}</bdi>{}</p>"#,
                layer,
                if is_shown { "name" } else { "none" },
                width / self.frame.width(),
                self.style_at(place),
                name,
                detail.map(|detail| markup!("<small>{}</small>", detail)),
            )
        };
        placed.into_iter().take(MOST_LABELS).map(label).collect()
    }

    /// The middle and the width of the widest level line inside a polygon, half way down what the frame has of it.
    fn middle(&self, shape: &Shape) -> Option<(Coord, f64)> {
        let bounds = crate::map::page::bounds(shape.iter());
        let (top, bottom) = (bounds.min.y.max(0.0), bounds.max.y.min(self.frame.height()));
        let y = Some(0.5 * (top + bottom)).filter(|_| top < bottom)?;
        let crossing = |edge: &[Coord]| {
            let x = || edge[0].x + (edge[1].x - edge[0].x) * (y - edge[0].y) / (edge[1].y - edge[0].y);
            ((edge[0].y <= y) != (edge[1].y <= y)).then(|| x().clamp(0.0, self.frame.width()))
        };
        let mut crossings: Vec<f64> = shape.iter().flat_map(|ring| ring.windows(2)).filter_map(crossing).collect();
        crossings.sort_by(f64::total_cmp);
        let spans =
            crossings.chunks_exact(2).map(|ends| (Coord { x: 0.5 * (ends[0] + ends[1]), y }, ends[1] - ends[0]));
        spans.filter(|span| span.1 > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}
