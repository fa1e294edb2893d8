//! What limits the flight, cut to the view, so that one sees why the route bends.
//!
//! Each area is a path of its own, painted solid. So areas that overlap show as their union, with
//! no need to mend or to merge them.

use super::labels::spaced;
use super::page::Page;
use super::projection::Projection;
use super::thinning::{path_data, paths};
use crate::clip::clip;
use geo::{Coord, Intersects, Rect};
use minstation_geometry::{Figure, Role, Stroke, interrupt};

const WATER: &str = "#d6e9f5";
const CLOSED_WATER: &str = "#a9b7c9";
const OBSTACLE: &str = "#d5d3cd";
const OBSTACLE_EDGE: &str = "#85837c";
const TIE: &str = "#5b3c88";
const VIA: &str = "#0b7a68";

const AREA_BYTES: usize = 180_000;
const LINE_BYTES: usize = 40_000;
/// Things are cut this many pixels outside the frame, where no stroke along the cut shows.
const BLEED: f64 = 4.0;

pub(super) struct View<'a> {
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
            self.areas(airspace)
        )
    }

    pub fn obstacles(&self, obstacles: &Option<Figure>) -> String {
        let Some(obstacles) = obstacles else { return String::new() };
        let lines = obstacles.strokes.iter().filter(|stroke| stroke.role == Role::Line);
        format!(
            r#"<g class="obstacles" fill="{OBSTACLE}" stroke="{OBSTACLE_EDGE}" stroke-width="0.7">{}<path fill="none" stroke-width="2" d="{}"/></g>"#,
            self.areas(obstacles),
            self.lines(lines.map(|line| &line.coords[..]))
        )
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
        let places = via.points.iter().map(|&point| self.place(point)).inspect(|_| interrupt::check());
        let seen: Vec<Coord> = places.filter(|at| self.within().intersects(at)).collect();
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
        let lines: Vec<_> = lines.map(|line| self.cut(self.projection.line(line), false)).collect();
        path_data(&lines, self.page.frame, LINE_BYTES)
    }

    fn areas(&self, figure: &Figure) -> String {
        let polygons = figure.strokes.chunk_by(|_, next| next.role == Role::Hole);
        let shapes = polygons.filter(|rings| rings[0].role == Role::Shell).map(|rings| self.area(rings));
        paths(&shapes.filter(|rings| !rings.is_empty()).collect::<Vec<_>>(), self.page.frame, AREA_BYTES)
    }

    /// A polygon's rings on the page. The frame is one more if the inside of another is its outside.
    fn area(&self, rings: &[Stroke]) -> Vec<Vec<Coord>> {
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
