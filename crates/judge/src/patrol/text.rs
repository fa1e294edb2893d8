//! A case in words, with its figures as WKT to paste into a query.

use super::{Case, Offer};
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{Coord, Figure, Ground, Length, PatrolOptions, Request, Role, Stroke};
use std::fmt::{Display, Formatter, Result};

pub(super) fn wkt(figure: &Figure) -> String {
    let list = |coords: &[Coord]| coords.iter().map(|at| format!("{} {}", at.x, at.y)).collect::<Vec<_>>().join(",");
    let member = |rings: &[Stroke]| {
        let text = rings.iter().map(|ring| format!("({})", list(&ring.coords))).collect::<Vec<_>>().join(",");
        if rings[0].role == Role::Line { format!("LINESTRING{text}") } else { format!("POLYGON({text})") }
    };
    let points = (!figure.points.is_empty()).then(|| format!("MULTIPOINT({})", list(&figure.points)));
    let members = figure.strokes.chunk_by(|_, next| next.role == Role::Hole).map(member).chain(points);
    members.collect::<Vec<_>>().join(",")
}

impl Display for Case {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (request, options) = (&self.request, &self.options);
        let (layers, rules) = (&request.layers, &request.rules);
        let ground = if request.ground == Ground::Plane { "geometry" } else { "geography" };
        write!(f, "{ground} {}; range {}", wkt(&request.coast), options.range.get())?;
        let lengths = [
            ("sight", options.sight.map(Length::get)),
            ("standoff", options.standoff),
            ("margin", options.margin),
            ("min_stretch", options.min_stretch),
            ("gap", layers.gap),
            ("snap", rules.snap.map(Length::get)),
        ];
        for (name, length) in lengths {
            length.iter().try_for_each(|length| write!(f, "; {name} {length}"))?;
        }
        options.water.iter().try_for_each(|water| write!(f, "; water {water:?}"))?;
        f.write_str(if rules.has_arcs { "; arcs" } else { "" })?;
        let figures = [
            ("obstacles", &layers.obstacles),
            ("airspace", &layers.airspace),
            ("land", &options.land),
            ("via", &layers.via),
            ("required", &rules.required),
            ("allowed", &rules.allowed),
            ("forbidden", &rules.forbidden),
        ];
        for (name, figure) in figures {
            figure.iter().try_for_each(|figure| write!(f, "; {name} {}", wkt(figure)))?;
        }
        let Some(offer) = &self.offer else { return Ok(()) };
        let plots: Vec<String> = offer.plots.iter().map(|(at, price)| format!("{} {} {price}", at.x, at.y)).collect();
        let winds: Vec<String> = offer.winds.iter().map(|(speed, from)| format!("{speed} {from}")).collect();
        write!(f, "; plots {}; airspeed {}; winds {}", plots.join(","), offer.airspeed, winds.join(","))?;
        offer.revisit.iter().try_for_each(|revisit| write!(f, "; turnaround {}; revisit {revisit}", offer.turnaround))
    }
}

impl Case {
    /// Reads what [`Display`] writes, so that a case that failed can be pasted into a test. Panics on other text.
    pub fn parse(text: &str) -> Self {
        let request = Request::new(Figure::default(), Ground::Plane);
        let length = |value: f64| Length::new("length", value).unwrap();
        let mut case = Self { request, options: PatrolOptions::new(length(1.0)), offer: None };
        for (name, value) in text.split(';').map(|item| item.trim().split_once(' ').unwrap_or((item.trim(), ""))) {
            let Self { request: Request { coast, layers, rules, ground, .. }, options, offer } = &mut case;
            let (number, figure) = (|| value.parse::<f64>().unwrap(), || Some(from_wkt(value)));
            match name {
                "geometry" => *coast = from_wkt(value),
                "geography" => (*coast, *ground) = (from_wkt(value), Ground::Spheroid(Spheroid::WGS84)),
                "arcs" => rules.has_arcs = true,
                "range" => options.range = length(number()),
                "sight" => options.sight = Some(length(number())),
                "standoff" => options.standoff = Some(number()),
                "margin" => options.margin = Some(number()),
                "min_stretch" => options.min_stretch = Some(number()),
                "gap" => layers.gap = Some(number()),
                "snap" => rules.snap = Some(length(number())),
                "water" => options.water = Some(value.parse().unwrap()),
                "obstacles" => layers.obstacles = figure(),
                "airspace" => layers.airspace = figure(),
                "land" => options.land = figure(),
                "via" => layers.via = figure(),
                "required" => rules.required = figure(),
                "allowed" => rules.allowed = figure(),
                "forbidden" => rules.forbidden = figure(),
                "plots" => {
                    let plots = rows(value).map(|row| (Coord { x: row[0], y: row[1] }, row[2])).collect();
                    *offer = Some(Offer { plots, airspeed: 1.0, ..Offer::default() });
                }
                "airspeed" => offer.as_mut().unwrap().airspeed = number(),
                "winds" => offer.as_mut().unwrap().winds = rows(value).map(|row| (row[0], row[1])).collect(),
                "turnaround" => offer.as_mut().unwrap().turnaround = number(),
                "revisit" => offer.as_mut().unwrap().revisit = Some(number()),
                _ => panic!("a case has no {name}"),
            }
        }
        case
    }
}

/// Rows of numbers, parted by commas.
fn rows(text: &str) -> impl Iterator<Item = Vec<f64>> {
    text.split_terminator(',').map(|row| row.split_whitespace().map(|number| number.parse().unwrap()).collect())
}

fn from_wkt(text: &str) -> Figure {
    let mut figure = Figure::default();
    for (head, list) in text.split(')').filter_map(|piece| piece.rsplit_once('(')) {
        let coords = rows(list).map(|row| Coord { x: row[0], y: row[1] }).collect();
        match head.trim_matches([',', '(', ' ', '\n']) {
            "MULTIPOINT" => figure.points = coords,
            "LINESTRING" => figure.strokes.push(Stroke { role: Role::Line, coords }),
            "POLYGON" => figure.strokes.push(Stroke { role: Role::Shell, coords }),
            _ => figure.strokes.push(Stroke { role: Role::Hole, coords }),
        }
    }
    figure
}
