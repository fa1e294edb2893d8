//! The overview for Google Earth: KML 2.2, with a folder each for the docks, their sorties, the blind spots and the zones.
//!
//! All lies on the ground. A balloon shows only its description, which is HTML, and so is escaped twice.

use super::docks::Dock;
use super::drawing::Drawing;
use super::markup::Markup;
use super::tables::by_length;
use super::{Document, words};
use crate::edges::wrapped;
use crate::map::palette::{self, DOCKS, OBSTACLE};
use minstation_geometry::{Coord, Figure, Reason, Result, Role, Stroke};

impl Document {
    /// The report must be in WGS 84. Zones far from the coast are left out.
    pub fn kml(&self) -> Result<String> {
        let report = &self.report;
        let drawing = Drawing::new(self)?;
        let docks = self.docks.iter().zip(&drawing.colours.of_plan);
        let pin = |(dock, colour): (&Dock, &usize)| {
            placemark(&dock.name, &format!("dock-{colour}"), &report.facts_of(dock), point(dock.at))
        };
        let [_, noun] = report.nouns();
        let flights = docks.clone().flat_map(|(dock, colour)| {
            dock.flights.iter().map(move |flight| {
                let name = format!("{}, {noun} {}", dock.name, flight.seq);
                let warning = flight.is_grounded.then(|| "It must not be flown.".into());
                let facts: Vec<String> = [report.length(flight.length)].into_iter().chain(warning).collect();
                let style = if flight.is_grounded { "grounded".into() } else { format!("dock-{colour}") };
                placemark(&name, &style, &facts, line(&flight.path))
            })
        });
        let spots = by_length(&report.patrol.blind_spots).into_iter().map(|index| {
            let spot = &report.patrol.blind_spots[index];
            let name = format!("{}, {}", words::blindness(spot.reason)[0], report.length(spot.length));
            placemark(&name, spot.reason.name(), &[format!("To mend it: {}", report.mend(index))], line(&spot.shore))
        });
        let zones = report.zones.iter().filter(|zone| zone.shore > 0.0 || drawing.shows(&zone.figure));
        let zones = zones
            .map(|zone| placemark(&words::name(&zone.name), "zone", &report.zone_facts(zone), all_of(&zone.figure)));
        let folder =
            |name: &str, placemarks: Markup| markup!("<Folder><name>{}</name>\n{}</Folder>\n", name, placemarks);
        let names = if report.is_of_docks() { ["Docks", "Sorties"] } else { ["Stations", "Legs"] };
        let document = markup!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{}</name><open>1</open><description>{}</description>
{}{}{}{}{}</Document></kml>
"#,
            words::name(&report.title),
            self.sentence(),
            styles(),
            folder(names[0], docks.map(pin).collect()),
            folder(names[1], flights.collect()),
            folder("Blind spots", spots.collect()),
            folder("Zones", zones.collect()),
        );
        Ok(document.into_string())
    }
}

fn styles() -> Markup {
    let style = |name: &str, colour: &str, width: usize| {
        // KML has opacity, blue, green and red.
        let colour = [&colour[5..7], &colour[3..5], &colour[1..3]].concat();
        markup!(
            r#"<Style id="{0}"><IconStyle><color>ff{1}</color></IconStyle><LineStyle><color>ff{1}</color><width>{2}</width></LineStyle><PolyStyle><color>55{1}</color></PolyStyle><BalloonStyle><text>$[description]</text></BalloonStyle></Style>
"#,
            name,
            colour,
            width
        )
    };
    let docks = DOCKS.iter().enumerate().map(|(index, colour)| style(&format!("dock-{index}"), colour, 2));
    let spots = Reason::ALL.into_iter().map(|reason| style(reason.name(), palette::of_blind_spot(reason), 6));
    docks.chain(spots).chain([style("zone", OBSTACLE, 1), style("grounded", palette::ROUTE, 1)]).collect()
}

fn placemark(name: &str, style: &str, facts: &[String], geometry: Markup) -> Markup {
    let balloon = markup!("<b>{}</b>{}", name, facts.iter().map(|fact| markup!("<br>{}", fact)).collect::<Markup>());
    markup!(
        "<Placemark><name>{}</name><Snippet/><description>{}</description><styleUrl>#{}</styleUrl>{}</Placemark>\n",
        name,
        balloon.into_string(),
        style,
        geometry
    )
}

/// To about a decimetre.
fn coordinates(coords: &[Coord]) -> Markup {
    let pairs: Vec<String> = coords.iter().map(|at| format!("{:.6},{:.6}", wrapped(at.x), at.y)).collect();
    markup!("<coordinates>{}</coordinates>", pairs.join(" "))
}

fn point(at: Coord) -> Markup {
    markup!("<Point>{}</Point>", coordinates(&[at]))
}

fn line(coords: &[Coord]) -> Markup {
    match coords {
        [only] => point(*only),
        _ => markup!("<LineString><tessellate>1</tessellate>{}</LineString>", coordinates(coords)),
    }
}

fn all_of(figure: &Figure) -> Markup {
    let ring = |ring: &Stroke| {
        let side = if ring.role == Role::Hole { "inner" } else { "outer" };
        markup!("<{0}BoundaryIs><LinearRing>{1}</LinearRing></{0}BoundaryIs>", side, coordinates(&ring.coords))
    };
    let members = figure.strokes.chunk_by(|_, next| next.role == Role::Hole).map(|strokes| match strokes[0].role {
        Role::Line => line(&strokes[0].coords),
        _ => markup!("<Polygon><tessellate>1</tessellate>{}</Polygon>", strokes.iter().map(ring).collect::<Markup>()),
    });
    markup!(
        "<MultiGeometry>{}</MultiGeometry>",
        members.chain(figure.points.iter().copied().map(point)).collect::<Markup>()
    )
}
