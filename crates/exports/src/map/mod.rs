//! The map: land, water, the coast's layers, blind spots, route, numbered stations, a scale bar, a caption and a
//! legend. It is SVG 1.1. But for the stations' names, all of its text is our own or made from numbers. It has no
//! ids, so several can share a web page.

mod blind_spots;
mod footer;
mod labels;
pub(crate) mod layers;
mod legend;
pub(crate) mod page;
pub(crate) mod palette;
pub(crate) mod projection;
pub(crate) mod routes;
mod sides;
mod stations;
pub(crate) mod thinning;

pub use page::surroundings;
pub use sides::mainland_onto;

use layers::View;
use legend::{Key, Swatch};
use minstation_geometry::{BlindSpot, Coord, Error, Figure, Ground, Layers, Mainland, Outlines, Plan, Result};
use page::Page;
use palette::{INK, ISLAND, SHORE};
use projection::Projection;
use thinning::path_data;

/// The map is laid out at a width in this range, and scaled to any other.
const LAYOUT_WIDTHS: (f64, f64) = (560.0, 4000.0);
/// The height of the caption and the scale bar.
const FOOTER: f64 = 44.0;
/// The island and the route share what the layers leave of this, which keeps any map under 1 MB.
const PATH_BYTES: usize = 760_000;
/// They get this much each in any case.
const LEAST_PATH_BYTES: usize = 30_000;

/// The map of a plan: a [`PatrolMap`] with no other land and no blind spots.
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
        let Self { outlines, layers, plan, ground, range_unit } = *self;
        PatrolMap { outlines, layers, land: None, plan: Some(plan), blind_spots: &[], ground, range_unit }.svg(width)
    }
}

/// The map of a coast, with whatever is known of its patrol. All coordinates are on `ground`.
///
/// ```
/// use minstation_exports::PatrolMap;
/// use minstation_geometry::{BlindSpot, Coord, Ground, Layers, Outlines, Reason};
///
/// let shore = [(0.0, 0.0), (0.0, 900.0), (900.0, 0.0), (0.0, 0.0)].map(Coord::from).to_vec();
/// let blind_spots = &[BlindSpot { shore: shore[..2].to_vec(), length: 900.0, reason: Reason::Range }];
/// let (outlines, layers) = (&Outlines { shores: vec![shore], ties: Vec::new() }, &Layers::default());
/// let map = PatrolMap { outlines, layers, land: None, plan: None, blind_spots, ground: Ground::Plane, range_unit: Some(1.0) };
/// assert!(map.svg(800)?.contains("blind: range, 900 m"));
/// # Ok::<(), minstation_geometry::Error>(())
/// ```
pub struct PatrolMap<'a> {
    pub outlines: &'a Outlines,
    pub layers: &'a Layers,
    /// It may hold the island too.
    pub land: Option<&'a Figure>,
    pub plan: Option<&'a Plan>,
    pub blind_spots: &'a [BlindSpot],
    pub ground: Ground,
    /// The metres in one unit of the range and of the blind spots' lengths, where that is known.
    pub range_unit: Option<f64>,
}

impl PatrolMap<'_> {
    /// An SVG document that is `width` pixels wide.
    pub fn svg(&self, width: i32) -> Result<String> {
        self.svg_with(&Mainland::None, width)
    }

    /// The same, with the land round lakes or behind open lines.
    pub fn svg_with(&self, mainland: &Mainland, width: i32) -> Result<String> {
        self.named_svg(mainland, &[], width)
    }

    /// The same, with `names` beside the stations' numbers, in the order of the stations.
    pub fn named_svg(&self, mainland: &Mainland, names: &[&str], width: i32) -> Result<String> {
        if width < 1 {
            return Err(Error::invalid(
                format!("`width` must be at least 1, but is {width}"),
                "Give the width of the map in pixels.",
            ));
        }
        let no_plan = Plan::default();
        let (plan, shores) = (self.plan.unwrap_or(&no_plan), &self.outlines.shores);
        let (hulls, framed) = (plan.hulls(), page::framed(plan, shores));
        let projection = Projection::new(self.ground, hulls.iter().chain(framed).flatten().copied());
        self.given_coords().try_for_each(|coord| projection.check(coord))?;
        let [mut island, mut route] =
            [shores, &hulls].map(|lines| lines.iter().map(|line| projection.line(line)).collect::<Vec<_>>());

        let subject = page::bounds(route.iter().chain(&island[..framed.len()]));
        let context = if page::is_section(plan) { 0.08 * subject.size().norm() } else { 0.0 };
        let page = Page::fitting(subject.grown(context), f64::from(width).clamp(LAYOUT_WIDTHS.0, LAYOUT_WIDTHS.1));
        island.iter_mut().chain(&mut route).flatten().for_each(|point| *point = page.place(*point));
        let view = View { projection: &projection, page: &page };
        let stations = stations::placed(plan, names, |coord| view.place(coord));
        let colours = routes::colours(plan, &route);

        let Layers { obstacles, airspace, via, .. } = self.layers;
        let [under_island, over_island] = view.obstacles(obstacles, &island);
        let mut behind_lines = view.mainland(mainland, self.land);
        let mut fill_rule = "";
        if *mainland == Mainland::RoundLakes {
            island.append(&mut behind_lines);
            fill_rule = r#" fill-rule="evenodd""#;
        }
        let layers = [
            view.water(airspace) + &sides::draw(&behind_lines, page.frame),
            view.land(self.land, &island),
            under_island,
            over_island,
            self.blind_shore(&view),
            stations::turns(plan, &colours, |coord| view.place(coord)),
            view.ties(&self.outlines.ties),
            view.via(via),
        ];
        let bytes = (PATH_BYTES.saturating_sub(layers.iter().map(String::len).sum()) / 2).max(LEAST_PATH_BYTES);
        let [water, land, under_island, over_island, blind, turns, ties, via] = layers;

        let is_of_docks = routes::is_of_docks(plan);
        let keys = [
            (!shores.is_empty(), Swatch::Island, "land"),
            (!land.is_empty(), Swatch::OtherLand, "other land"),
            (!under_island.is_empty() || !over_island.is_empty(), Swatch::Obstacle, "obstacle"),
            (airspace.is_some(), Swatch::ClosedWater, "outside the airspace"),
            (!stations.is_empty() && !is_of_docks, Swatch::Route, "route"),
            (is_of_docks, Swatch::Sorties, "sorties, by dock"),
            (!stations.is_empty(), Swatch::Station, "station"),
            (!turns.is_empty(), Swatch::Turn(routes::distinct(&colours)[0]), "turn back"),
            (!via.is_empty(), Swatch::Via, "via point"),
            (!ties.is_empty(), Swatch::Tie, "tie"),
        ];
        let keys = keys.into_iter().filter(|key| key.0).map(|(_, swatch, text)| Key { swatch, text: text.into() });
        let (right, bottom) = page.frame.max().x_y();
        let (legend, legend_height) = legend::draw(keys.chain(self.blind_keys()), bottom + FOOTER - 4.0, right);
        let (total, caption) = (bottom + FOOTER + legend_height, self.caption());
        let route_width = if stations.len() > 500 { 0.9 } else { 1.6 };
        let elements = [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{}" viewBox="0 0 {right} {total}" font-family="sans-serif" stroke-linejoin="round" stroke-linecap="round">"#,
                (total * f64::from(width) / right).ceil()
            ),
            format!("<title>{caption}</title>"),
            water,
            land,
            under_island,
            format!(
                r#"<path class="land" fill="{ISLAND}"{fill_rule} stroke="{SHORE}" stroke-width="0.8" d="{}"/>"#,
                path_data(&island, page.frame, bytes)
            ),
            over_island,
            blind,
            routes::draw(route, &colours, route_width, page.frame, bytes),
            turns,
            ties,
            via,
            stations::draw(&stations, page.frame),
            // A pixel more, since the height of a scaled map is rounded up.
            format!(r#"<rect y="{bottom}" width="{right}" height="{}" fill="white"/>"#, total - bottom + 1.0),
            format!(
                r#"<text class="caption" x="12" y="{}" font-size="14" fill="{INK}">{caption}</text>"#,
                bottom + 27.0
            ),
            self.scale_bar(&page),
            legend,
            "</svg>".into(),
        ];
        Ok(elements.into_iter().filter(|element| !element.is_empty()).map(|element| element + "\n").collect())
    }

    /// All but the outlines, which were checked when they were made.
    fn given_coords(&self) -> impl Iterator<Item = Coord> {
        let Layers { obstacles, airspace, via, .. } = self.layers;
        let legs = self.plan.into_iter().flat_map(|plan| &plan.legs);
        legs.flat_map(|leg| leg.path.iter().copied().chain([leg.station]))
            .chain([obstacles, airspace, via].into_iter().flatten().chain(self.land).flat_map(Figure::coords))
            .chain(self.blind_spots.iter().flat_map(|spot| spot.shore.iter().copied()))
    }
}
