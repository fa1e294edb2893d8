//! The map: land, water, the coast's layers, route, numbered stations, a scale bar and a caption.
//! It is SVG 1.1. All of its text is made from numbers, so nothing needs escaping, and it has no
//! ids, so several can share a web page.

mod footer;
mod labels;
mod layers;
mod page;
mod projection;
mod stations;
mod thinning;

pub use page::surroundings;

use layers::View;
use minstation_geometry::{Error, Ground, Layers, Outlines, Plan, Result};
use page::Page;
use projection::Projection;
use thinning::path_data;

const LAND: &str = "#f3eedd";
const SHORE: &str = "#8b8468";
const ROUTE: &str = "#c8372d";
const INK: &str = "#1c2833";

/// The map is laid out at a width in this range, and scaled to any other.
const LAYOUT_WIDTHS: (f64, f64) = (560.0, 4000.0);
const FOOTER: f64 = 44.0;
/// The land and the route share what the layers leave of this, which keeps any map under 1 MB.
const PATH_BYTES: usize = 760_000;

pub struct Map<'a> {
    pub outlines: &'a Outlines,
    pub layers: &'a Layers,
    pub plan: &'a Plan,
    pub ground: Ground,
    /// The metres in one unit of the plan's range, where that is known.
    pub range_unit: Option<f64>,
}

impl Map<'_> {
    /// An SVG document that is `width` pixels wide.
    pub fn svg(&self, width: i32) -> Result<String> {
        if width < 1 {
            return Err(Error::invalid(
                format!("`width` must be at least 1, but is {width}"),
                "Give the width of the map in pixels.",
            ));
        }
        let (legs, hulls, shores) = (&self.plan.legs, self.plan.hulls(), &self.outlines.shores);
        let framed = page::framed(self.plan, shores);
        let projection = Projection::new(self.ground, hulls.iter().chain(framed).flatten().copied());
        let Layers { obstacles, airspace, via, .. } = self.layers;
        legs.iter()
            .flat_map(|leg| leg.path.iter().copied().chain([leg.station]))
            .chain([obstacles, airspace, via].into_iter().flatten().flat_map(|layer| layer.coords()))
            .try_for_each(|coord| projection.check(coord))?;
        let [mut land, mut route] =
            [shores, &hulls].map(|lines| lines.iter().map(|line| projection.line(line)).collect::<Vec<_>>());

        let subject = page::bounds(route.iter().chain(&land[..framed.len()]));
        let context = if page::is_section(self.plan) { 0.08 * subject.size().norm() } else { 0.0 };
        let page = Page::fitting(subject.grown(context), f64::from(width).clamp(LAYOUT_WIDTHS.0, LAYOUT_WIDTHS.1));
        land.iter_mut().chain(&mut route).flatten().for_each(|point| *point = page.place(*point));
        let view = View { projection: &projection, page: &page };
        let stations = stations::placed(legs, |coord| view.place(coord));

        let layers = [view.water(airspace), view.obstacles(obstacles), view.ties(&self.outlines.ties), view.via(via)];
        let bytes = PATH_BYTES.saturating_sub(layers.iter().map(String::len).sum()) / 2;
        let [water, obstacles, ties, via] = layers;
        let (right, bottom) = page.frame.max().x_y();
        let (total, caption) = (bottom + FOOTER, self.caption());
        let route_width = if stations.len() > 500 { 0.9 } else { 1.6 };
        let elements = [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{}" viewBox="0 0 {right} {total}" font-family="sans-serif" stroke-linejoin="round" stroke-linecap="round">"#,
                (total * f64::from(width) / right).ceil()
            ),
            format!("<title>{caption}</title>"),
            water,
            obstacles,
            format!(
                r#"<path class="land" fill="{LAND}" stroke="{SHORE}" stroke-width="0.8" d="{}"/>"#,
                path_data(&land, page.frame, bytes)
            ),
            format!(
                r#"<path class="route" fill="none" stroke="{ROUTE}" stroke-width="{route_width}" d="{}"/>"#,
                path_data(&route, page.frame, bytes)
            ),
            ties,
            via,
            stations::draw(&stations),
            format!(r#"<rect y="{bottom}" width="{right}" height="{FOOTER}" fill="white"/>"#),
            format!(
                r#"<text class="caption" x="12" y="{}" font-size="14" fill="{INK}">{caption}</text>"#,
                bottom + 27.0
            ),
            self.scale_bar(&page),
            "</svg>".into(),
        ];
        Ok(elements.into_iter().filter(|element| !element.is_empty()).map(|element| element + "\n").collect())
    }
}
