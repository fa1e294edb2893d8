//! The ground that holds no dock. As in a patrol, its edges are straight in longitude and latitude.

use geo::{BoundingRect, Intersects, LineString, Polygon};
use minstation_geometry::{Coord, Figure, Role, Stroke};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

#[derive(Clone, Default)]
pub struct Forbidden(RTree<GeomWithData<Rectangle<[f64; 2]>, Polygon>>);

impl Forbidden {
    pub fn new(figure: &Figure) -> Self {
        let ring = |stroke: &Stroke| LineString::new(stroke.coords.clone());
        let boxed = |rings: &[Stroke]| {
            let polygon = Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect());
            let bounds = polygon.bounding_rect()?;
            Some(GeomWithData::new(Rectangle::from_corners(bounds.min().into(), bounds.max().into()), polygon))
        };
        let polygons = figure.strokes.chunk_by(|_, next| next.role == Role::Hole);
        Self(RTree::bulk_load(polygons.filter(|rings| rings[0].role == Role::Shell).filter_map(boxed).collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.size() == 0
    }

    /// Either may have longitudes that run on past 180 degrees.
    pub fn holds(&self, Coord { x, y }: Coord) -> bool {
        let holds = |x: f64| self.0.locate_all_at_point([x, y]).any(|area| area.data.intersects(&Coord { x, y }));
        [x, x + 360.0, x - 360.0].into_iter().any(holds)
    }
}
