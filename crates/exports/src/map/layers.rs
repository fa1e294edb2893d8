//! What limits the flight, cut to the view, so that one sees why the route bends.
//!
//! Each area is a path of its own, painted solid, and a layer is made translucent as a whole. So
//! areas that overlap show as their union, with no need to mend or to merge them.

use super::labels::spaced;
use super::page::Page;
use super::palette::*;
use super::projection::Projection;
use super::thinning::{path_data, paths};
use crate::clip::clip;
use geo::{Coord, Intersects, Rect, Vector2DOps};
use minstation_geometry::metric::Bounds;
use minstation_geometry::{Figure, Role, Stroke, interrupt};
use std::collections::HashSet;

const AREA_BYTES: usize = 150_000;
const LINE_BYTES: usize = 30_000;
/// Things are cut this many pixels outside the frame, where no stroke along the cut shows.
const BLEED: f64 = 4.0;

/// The rings of a polygon, in pixels.
pub(crate) type Shape = Vec<Vec<Coord>>;

pub(crate) struct View<'a> {
    pub projection: &'a Projection,
    pub page: &'a Page,
}

impl View<'_> {
    pub fn place(&self, coord: Coord) -> Coord {
        self.page.place(self.projection.point(coord))
    }

    /// The background, which is darker outside the airspace.
    pub fn water(&self, airspace: &Option<Figure>) -> String {
        let (width, height) = self.page.frame.max().x_y();
        let sea = |class, fill| format!(r#"<rect class="{class}" width="{width}" height="{height}" fill="{fill}"/>"#);
        let Some(airspace) = airspace else { return sea("water", WATER) };
        // The stroke hides the seams between tiles.
        format!(
            r#"{}<g class="airspace" fill="{WATER}" stroke="{WATER}" stroke-width="0.8">{}</g>"#,
            sea("closed", CLOSED_WATER),
            paths(&self.areas(airspace), self.page.frame, AREA_BYTES)
        )
    }

    /// Nothing if all that is in view is one of `islands`, which are in pixels.
    pub fn land(&self, land: Option<&Figure>, islands: &[Vec<Coord>]) -> String {
        let Some(land) = land else { return String::new() };
        let ([_, others], lines) = (split_off_islands(self.areas(land), islands), self.walls(land, 1.2));
        let elements = paths(&others, self.page.frame, AREA_BYTES) + &lines;
        group(
            &format!(r#"class="other-land" fill="{OTHER_LAND}" stroke="{OTHER_SHORE}" stroke-width="0.7""#),
            &elements,
        )
    }

    /// What goes under the islands, and what over them. A zone shows over the land that it covers. But a whole layer
    /// of land may be passed as obstacles, and then an island is not to look like a zone.
    pub fn obstacles(&self, obstacles: &Option<Figure>, islands: &[Vec<Coord>]) -> [String; 2] {
        let Some(obstacles) = obstacles else { return Default::default() };
        let [own, others] = split_off_islands(self.areas(obstacles), islands);
        let style = format!(
            r#"class="obstacles" fill="{OBSTACLE}" stroke="{OBSTACLE_EDGE}" stroke-width="0.8" opacity="{OBSTACLE_OPACITY}""#
        );
        let dots = spaced(self.seen(&obstacles.points).into_iter(), 3.0).into_iter();
        let dots: String = dots.map(|at| format!("M{:.0} {:.0}h.1", at.x, at.y)).collect();
        let dots = if dots.is_empty() { dots } else { format!(r#"<path stroke-width="6" d="{dots}"/>"#) };
        let over = paths(&others, self.page.frame, AREA_BYTES) + &self.walls(obstacles, 2.4) + &dots;
        [paths(&own, self.page.frame, LINE_BYTES), over].map(|elements| group(&style, &elements))
    }

    /// The lines of a figure.
    fn walls(&self, figure: &Figure, width: f64) -> String {
        let lines = figure.strokes.iter().filter(|stroke| stroke.role == Role::Line);
        let data = self.lines(lines.map(|line| &line.coords[..]));
        if data.is_empty() { data } else { format!(r#"<path fill="none" stroke-width="{width}" d="{data}"/>"#) }
    }

    /// The places of those points that are in view.
    pub fn seen(&self, points: &[Coord]) -> Vec<Coord> {
        let places = points.iter().map(|&point| self.place(point)).inspect(|_| interrupt::check());
        places.filter(|at| self.within().intersects(at)).collect()
    }

    /// A line on the page.
    pub fn line(&self, line: &[Coord]) -> Vec<Coord> {
        self.cut(self.projection.line(line), false)
    }

    pub fn ties(&self, ties: &[[Coord; 2]]) -> String {
        if ties.is_empty() {
            return String::new();
        }
        format!(
            r#"<path class="ties" fill="none" stroke="{TIE}" stroke-width="2.4" stroke-dasharray="3 5" d="{}"/>"#,
            self.lines(ties.iter().map(|tie| &tie[..]))
        )
    }

    /// Hollow diamonds, since nothing lands there.
    pub fn via(&self, via: &Option<Figure>) -> String {
        let Some(via) = via.as_ref().filter(|via| !via.points.is_empty()) else { return String::new() };
        let seen = self.seen(&via.points);
        let size = if seen.len() > 200 { 2 } else { 4 };
        let diamond = |at: Coord| {
            format!("M{:.1} {:.1}l{size} {size}-{size} {size}-{size}-{size}z", at.x, at.y - f64::from(size))
        };
        let data: String = spaced(seen.into_iter(), f64::from(size)).into_iter().map(diamond).collect();
        format!(
            r#"<path class="via" fill="white" stroke="{VIA}" stroke-width="{}" d="{data}"/>"#,
            0.4 * f64::from(size)
        )
    }

    fn within(&self) -> Rect {
        let bleed = Coord { x: BLEED, y: BLEED };
        Rect::new(self.page.frame.min() - bleed, self.page.frame.max() + bleed)
    }

    fn cut(&self, mut projected: Vec<Coord>, is_ring: bool) -> Vec<Coord> {
        // Far out, a pixel's number could overflow.
        let bounded = |at: Coord| Coord { x: at.x.clamp(-1e300, 1e300), y: at.y.clamp(-1e300, 1e300) };
        projected.iter_mut().for_each(|point| *point = bounded(self.page.place(*point)));
        clip(projected, is_ring, self.within())
    }

    fn lines<'l>(&self, lines: impl Iterator<Item = &'l [Coord]>) -> String {
        let lines: Vec<_> = lines.map(|line| self.line(line)).collect();
        path_data(&lines, self.page.frame, LINE_BYTES)
    }

    pub fn areas(&self, figure: &Figure) -> Vec<Shape> {
        let polygons = figure.strokes.chunk_by(|_, next| next.role == Role::Hole);
        let shapes = polygons.filter(|rings| rings[0].role == Role::Shell).map(|rings| self.area(rings));
        shapes.filter(|rings| !rings.is_empty()).collect()
    }

    /// A polygon's rings on the page. The frame is one more if the inside of another is its outside.
    fn area(&self, rings: &[Stroke]) -> Shape {
        let mut shape = Vec::new();
        for ring in rings {
            let projected = self.projection.line(&ring.coords);
            if self.projection.is_inside_out(&projected) {
                shape.push(self.within().to_polygon().exterior().0.clone());
            }
            shape.extend(Some(self.cut(projected, true)).filter(|ring| !ring.is_empty()));
            // No hole shows where its shell does not.
            if shape.is_empty() {
                break;
            }
        }
        shape
    }
}

fn group(attributes: &str, elements: &str) -> String {
    if elements.is_empty() { String::new() } else { format!("<g {attributes}>{elements}</g>") }
}

/// The shapes that look just like one of `islands`, and the others.
pub(crate) fn split_off_islands(shapes: Vec<Shape>, islands: &[Vec<Coord>]) -> [Vec<Shape>; 2] {
    // Its box and the root of its area, in quarters of a pixel.
    let looks = |ring: &Vec<Coord>| {
        interrupt::check();
        let Bounds { min, max } = Bounds::around(ring.iter().map(|&point| point.into()));
        let area = 0.5 * ring.windows(2).map(|edge| edge[0].wedge_product(edge[1])).sum::<f64>();
        [min.x, min.y, max.x, max.y, area.abs().sqrt()].map(|pixels| (4.0 * pixels).round() as i64)
    };
    let islands: HashSet<_> = islands.iter().map(looks).collect();
    let (own, others) = shapes.into_iter().partition(|shape| islands.contains(&looks(&shape[0])));
    [own, others]
}
