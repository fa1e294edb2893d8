//! A report that has been measured, and the frame of its page.

use super::docks::Dock;
use super::drawing::Drawing;
use super::markup::Markup;
use super::{Report, words};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, Figure, Ground, Layers, Result};
use minstation_operations::{Globe, Terrain};

/// The page may run what it holds, and fetch nothing.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const STYLES: [&str; 3] = [include_str!("page/text.css"), include_str!("page/map.css"), include_str!("page/print.css")];
const SCRIPTS: [&str; 4] = [
    include_str!("page/labels.js"),
    include_str!("page/view.js"),
    include_str!("page/pointing.js"),
    include_str!("page/budgets.js"),
];

/// Writes `report.html` and `overview.kml`.
pub struct Document {
    pub(super) report: Report,
    pub(super) shore_length: f64,
    pub(super) docks: Vec<Dock>,
    /// The docks of the other budgets, in the order of their sites.
    pub(super) on_offer: Vec<Dock>,
}

impl Report {
    pub fn measured(mut self) -> Document {
        let (shore_length, mut docks) = self.docks();
        let choice = self.tender.as_mut().and_then(|tender| tender.choice.as_mut());
        let rounds = choice.map(|choice| std::mem::take(&mut choice.rounds)).unwrap_or_default();
        let mut on_offer: Vec<Dock> =
            rounds.into_iter().filter_map(|(site, round)| self.dock_on_offer(site, round)).collect();
        let winds = self.winds();
        docks.iter_mut().chain(&mut on_offer).for_each(|dock| dock.air = self.worst_air(dock, &winds));
        Document { report: self, shore_length, docks, on_offer }
    }
}

impl Document {
    /// Brings all that is drawn from the projection `srid` onto the globe, so that north is up and shapes are true.
    /// Its lengths stay as they were measured.
    pub fn onto(&mut self, globe: &Globe, srid: i32) -> Result<()> {
        crate::mainland_onto(globe, srid, &mut self.report.mainland)?;
        let Report { outlines, land, layers, zones, priorities, patrol, tender, ground, .. } = &mut self.report;
        let mut lines: Vec<&mut Vec<Coord>> = Vec::new();
        let mut points: Vec<&mut Coord> = outlines.ties.iter_mut().flatten().collect();
        let near = crate::surroundings(&patrol.plan, &outlines.shores);
        lines.extend(outlines.shores.iter_mut().chain(patrol.blind_spots.iter_mut().map(|spot| &mut spot.shore)));

        let Layers { airspace, via, .. } = layers;
        let zones = zones.iter_mut().map(|zone| &mut zone.figure);
        let priorities = priorities.iter_mut().map(|priority| &mut priority.figure);
        for figure in [land, airspace, via].into_iter().flatten().chain(zones).chain(priorities) {
            // Far from its home, a projection may name no place at all.
            crate::cut(figure, near);
            let Figure { points: own, strokes, .. } = figure;
            points.extend(own);
            lines.extend(strokes.iter_mut().map(|stroke| &mut stroke.coords));
        }
        for Dock { at, flights, shore, .. } in self.docks.iter_mut().chain(&mut self.on_offer) {
            points.push(at);
            lines.extend(flights.iter_mut().map(|flight| &mut flight.path).chain(shore));
        }
        if let Some(tender) = tender {
            for site in &mut tender.sites {
                site.at = site.at.filter(|at| geo::Intersects::intersects(&near, at));
                points.extend(&mut site.at);
            }
            let unwatched = tender.choice.iter_mut().flat_map(|choice| &mut choice.unwatched);
            lines.extend(unwatched.flat_map(|(_, lines)| lines));
        }
        globe.points(srid, points.into_iter())?;
        globe.lines(srid, lines.into_iter())?;
        *ground = Ground::Spheroid(Spheroid::WGS84);
        Ok(())
    }

    /// The whole page, in ASCII. With `terrain`, the map has relief, and the report must be in WGS 84.
    pub fn html(&self, terrain: Option<&mut dyn Terrain>) -> Result<String> {
        let drawing = Drawing::new(self)?;
        let script = |source: &&str| Markup::trusted(format!("<script type=\"module\">\n{source}</script>\n"));
        let page = markup!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="minstation {}">
<link rel="icon" href="data:,">
<title>{}</title>
<style>
{}</style>
<style>{}</style>
</head>
<body>
<main>
<div class="opening">
{}
{}
</div>
{}
<div class="details">
{}
{}
</div>
</main>
{}</body>
</html>
"#,
            POLICY,
            env!("CARGO_PKG_VERSION"),
            words::name(&self.report.title),
            Markup::trusted(STYLES.concat()),
            Drawing::palette(),
            self.answer(),
            self.assumed(),
            drawing.figure(terrain)?,
            self.budgets(),
            self.tables(&drawing.colours),
            SCRIPTS.iter().map(script).collect::<Markup>(),
        );
        Ok(page.into_string())
    }
}
