//! The map: land, water, route, numbered stations, a scale bar and a caption.
//! All of its text is made from numbers, so nothing needs escaping.

use crate::labels::{self, FONT_SIZE, Station};
use crate::projection::Projection;
use crate::thinning::path_data;
use geo::{Coord, Rect};
use minstation_geometry::metric::Bounds;
use minstation_geometry::{Error, Ground, Plan, Result};

const WATER: &str = "#d6e9f5";
const LAND: &str = "#f3eedd";
const SHORE: &str = "#8b8468";
const ROUTE: &str = "#c8372d";
const INK: &str = "#1c2833";

/// The map is laid out at a width in this range, and scaled to any other.
const LAYOUT_WIDTHS: (f64, f64) = (560.0, 4000.0);
/// The least and greatest height of the drawing, as shares of its width.
const HEIGHTS: (f64, f64) = (0.3, 1.25);
const MARGIN: f64 = 36.0;
const FOOTER: f64 = 44.0;
/// The land and the route each get this much, which keeps any map under 1 MB.
const PATH_BYTES: usize = 380_000;

pub struct Map<'a> {
    /// Closed rings.
    pub shores: &'a [Vec<Coord>],
    pub plan: &'a Plan,
    pub ground: Ground,
    /// The metres in one unit of the plan's range, where that is known.
    pub range_unit: Option<f64>,
}

/// Where the projected plane lies on the page.
struct Page {
    frame: Rect,
    centre: Coord,
    pixels_per_unit: f64,
}

impl Page {
    fn fitting(subject: Bounds, width: f64) -> Self {
        let (size, inner) = (subject.size(), width - 2.0 * MARGIN);
        let extent = size.x.max(size.y / HEIGHTS.1);
        let pixels_per_unit = if extent > 1e-100 { inner / extent } else { 1.0 };
        let height = (size.y * pixels_per_unit).max(HEIGHTS.0 * inner).round() + 2.0 * MARGIN;
        Self {
            frame: Rect::new((0.0, 0.0), (width, height)),
            centre: Coord { x: subject.centre().x, y: subject.centre().y },
            pixels_per_unit,
        }
    }

    fn place(&self, point: Coord) -> Coord {
        let offset = (point - self.centre) * self.pixels_per_unit;
        self.frame.center() + Coord { x: offset.x, y: -offset.y }
    }
}

impl Map<'_> {
    /// An SVG document that is `width` pixels wide.
    pub fn svg(&self, width: i32) -> Result<String> {
        if width < 1 {
            return Err(Error::invalid(
                format!("width must be at least 1, but is {width}"),
                "Give the width of the map in pixels.",
            ));
        }
        let (legs, hulls) = (&self.plan.legs, self.plan.hulls());
        // A section may be a speck on its continent, so there the route alone sets the frame.
        let is_section = legs.last().is_some_and(|leg| leg.path.is_empty());
        let framed_shores = if is_section { 0 } else { self.shores.len() };
        let projection =
            Projection::new(self.ground, hulls.iter().chain(&self.shores[..framed_shores]).flatten().copied());
        legs.iter()
            .flat_map(|leg| leg.path.iter().chain([&leg.station]))
            .try_for_each(|&coord| projection.check(coord))?;
        let [mut land, mut route] =
            [self.shores, &hulls].map(|lines| lines.iter().map(|line| projection.line(line)).collect::<Vec<_>>());

        let subject = Bounds::around(route.iter().chain(&land[..framed_shores]).flatten().map(|&point| point.into()));
        let subject = if subject.size().x < 0.0 { Bounds::at(Coord::zero().into()) } else { subject };
        let context = if is_section { 0.08 * subject.size().norm() } else { 0.0 };
        let page = Page::fitting(subject.grown(context), f64::from(width).clamp(LAYOUT_WIDTHS.0, LAYOUT_WIDTHS.1));
        land.iter_mut().chain(&mut route).flatten().for_each(|point| *point = page.place(*point));
        let stations = self.stations(|coord| page.place(projection.point(coord)));

        let (right, bottom) = page.frame.max().x_y();
        let (total, caption) = (bottom + FOOTER, self.caption());
        let route_width = if stations.len() > 500 { 0.9 } else { 1.6 };
        Ok([
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{}" viewBox="0 0 {right} {total}" font-family="sans-serif" stroke-linejoin="round" stroke-linecap="round">"#,
                (total * f64::from(width) / right).ceil()
            ),
            format!("<title>{caption}</title>"),
            format!(r#"<rect class="water" width="{right}" height="{bottom}" fill="{WATER}"/>"#),
            format!(r#"<path class="land" fill="{LAND}" stroke="{SHORE}" stroke-width="0.8" d="{}"/>"#, path_data(&land, page.frame, PATH_BYTES)),
            format!(r#"<path class="route" fill="none" stroke="{ROUTE}" stroke-width="{route_width}" d="{}"/>"#, path_data(&route, page.frame, PATH_BYTES)),
            draw_stations(&stations),
            format!(r#"<rect y="{bottom}" width="{right}" height="{FOOTER}" fill="white"/>"#),
            format!(r#"<text class="caption" x="12" y="{}" font-size="14" fill="{INK}">{caption}</text>"#, bottom + 27.0),
            self.scale_bar(&page),
            "</svg>\n".into(),
        ]
        .join("\n"))
    }

    fn stations(&self, place: impl Fn(Coord) -> Coord) -> Vec<Station> {
        let legs = &self.plan.legs;
        let has_parts = legs.iter().any(|leg| leg.part != legs[0].part);
        let unit = |step: Coord| step / step.x.hypot(step.y).max(f64::MIN_POSITIVE);
        let mut stations = Vec::with_capacity(legs.len());
        for lap in legs.chunk_by(|a, b| a.part == b.part) {
            for (index, leg) in lap.iter().enumerate() {
                minstation_geometry::interrupt::poll(stations.len());
                let (at, arriving) = (place(leg.station), &lap[(index + lap.len() - 1) % lap.len()].path);
                let [from, to] =
                    [arriving.iter().nth_back(1), leg.path.get(1)].map(|turn| turn.map_or(at, |&turn| place(turn)));
                // The water is on the left of the flight, and the page's y runs down.
                let heading = unit(unit(at - from) + unit(to - at));
                let seaward = if heading == Coord::zero() {
                    Coord { x: 0.0, y: -1.0 }
                } else {
                    Coord { x: heading.y, y: -heading.x }
                };
                let name = if has_parts { format!("{}.{}", leg.part, leg.seq) } else { leg.seq.to_string() };
                stations.push(Station { at, seaward, name });
            }
        }
        stations
    }

    fn caption(&self) -> String {
        let (plan, count) = (self.plan, self.plan.legs.len());
        let range = match self.range_unit {
            Some(metres) => format!("{} m", rounded(plan.range * metres)),
            None => rounded(plan.range),
        };
        let proof = match (plan.optimal, plan.lower_bound) {
            (true, _) => "proved optimal".into(),
            (false, bound) => format!("not proved, at least {bound}"),
        };
        format!("{count} station{}, range {range}, {proof}", if count == 1 { "" } else { "s" })
    }

    fn scale_bar(&self, page: &Page) -> String {
        let most = 0.2 * page.frame.width() / page.pixels_per_unit;
        let power = 10_f64.powf(most.log10().floor());
        let length = [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&length| length <= most).unwrap_or(power);
        let text = match self.ground {
            Ground::Plane => rounded(length),
            Ground::Spheroid(_) if length >= 1000.0 => format!("{} km", rounded(length / 1000.0)),
            Ground::Spheroid(_) => format!("{} m", rounded(length)),
        };
        let (right, y, pixels) = (page.frame.width() - 12.0, page.frame.height() + 27.0, length * page.pixels_per_unit);
        format!(
            r#"<g class="scale"><path d="M{right} {y}v5h-{pixels:.1}v-5" fill="none" stroke="{INK}" stroke-width="1.4"/><text x="{:.1}" y="{}" font-size="12" text-anchor="middle" fill="{INK}">{text}</text></g>"#,
            right - 0.5 * pixels,
            y - 2.0
        )
    }
}

fn draw_stations(stations: &[Station]) -> String {
    let (radius, dots) = labels::dots(stations);
    let labels = labels::labels(stations);
    let dot = |at: Coord, radius: f64| format!(r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}"/>"#, at.x, at.y);
    // Among small dots, the numbered ones stand out.
    let numbered = labels.iter().filter(|_| radius < 3.0).map(|label| dot(label.station.at, 3.2));
    let dots: String = dots.into_iter().map(|at| dot(at, radius)).chain(numbered).collect();
    let text = |label: &labels::Label| {
        format!(
            r#"<text x="{:.1}" y="{:.1}">{}</text>"#,
            label.centre.x,
            label.centre.y + 0.36 * FONT_SIZE,
            label.station.name
        )
    };
    let numbers: String = labels.iter().map(text).collect();
    format!(
        r#"<g class="stations" fill="{INK}" stroke="white" stroke-width="{:.1}">{dots}</g>
<g class="labels" fill="{INK}" stroke="white" stroke-width="2.5" paint-order="stroke" font-size="{FONT_SIZE}" text-anchor="middle">{numbers}</g>"#,
        0.3 * radius
    )
}

/// Six significant digits.
fn rounded(value: f64) -> String {
    minstation_geometry::Number(format!("{value:.5e}").parse().unwrap_or(value)).to_string()
}
