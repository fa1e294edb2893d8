//! From the files that the options name to the figures that a patrol takes, in longitude and latitude.

mod amounts;
mod corners;
mod enclosures;
mod forbidden;
mod holes;
mod outlines;
mod plots;
mod priorities;
mod purpose;
mod region;
pub mod systems;
mod terrain;
mod zones;

pub use plots::{Plot, Plots};
pub use priorities::priorities;
pub use purpose::Purpose;
pub use terrain::Rasters;
pub use zones::{LeftOut, Zone, Zones};

use crate::console;
use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::read::{self, Budget, Layer, Sieve, Source, System, Vicinity};
use gdal::spatial_ref::SpatialRef;
use geo::{BoundingRect, Intersects, LineString, Rect};
use minstation_geometry::{Coord, Figure, Limits, Place, Side};
use minstation_operations::WGS84;
use std::cell::RefCell;

/// A layer is near the coast if it comes within this many degrees of the box round it.
const NEAR: f64 = 1.0;

/// What is watched, and the land to fly round.
pub struct Coast {
    pub shore: Figure,
    /// The side of the shore's lines that is water.
    pub water: Option<Side>,
    pub land: Option<Figure>,
}

pub struct Reader {
    /// The system that `--srid` names.
    pub fallback: Option<SpatialRef>,
    limits: Limits,
    /// What is near the coast, once that has been read.
    surroundings: Option<Rect>,
    /// Lets go of the land far from `--region`, once that has been read.
    sieve: Option<Sieve>,
    /// Where zones can matter, once the coast has been read.
    pub vicinity: Option<Vicinity>,
    /// The points and the loose ends that were read, each with its feature.
    landmarks: RefCell<Vec<(Coord, String)>>,
}

impl Reader {
    pub fn new(options: &Options) -> Result<Self> {
        let named = |srid: &String| {
            let in_file = || std::fs::read_to_string(srid).unwrap_or_else(|_| srid.clone());
            let definition = if srid.parse::<u32>().is_ok() { format!("EPSG:{srid}") } else { in_file() };
            read::system_named(&definition).map_err(|failure| failure.within("--srid"))
        };
        let fallback = match options.srid.as_ref().map(named).transpose()? {
            Some(System::Named(system)) => Some(system),
            _ => None,
        };
        Ok(Self {
            fallback,
            limits: options.limits(),
            surroundings: None,
            sieve: None,
            vicinity: None,
            landmarks: RefCell::default(),
        })
    }

    /// The coast, `--region` and `--land`.
    pub fn coast(&mut self, options: &Options) -> Result<Coast> {
        let region = region::read(self, options)?;
        self.sieve = region.as_ref().map(|region| region::sieve(region, self, options));
        let whole = self.whole_coast(options)?;
        let mut coast = match &region {
            Some(region) => region::cut(whole, region, options)?,
            None => Coast { shore: whole, water: options.route.water, land: None },
        };
        self.expect_near(&coast.shore);
        self.sieve.iter_mut().for_each(|sieve| sieve.keeps_lines = true);
        if let Some(more) = self.figure(&options.bounds.land, Purpose::Land)? {
            coast.land = Some(joined(coast.land.into_iter().chain([more])));
        }
        Ok(coast)
    }

    /// Layers that are read from now on should lie near `figure`, which shows swapped axes and stray systems.
    pub fn expect_near(&mut self, figure: &Figure) {
        let reach = Coord { x: NEAR, y: NEAR };
        self.surroundings = bounds(figure.coords()).map(|own| Rect::new(own.min() - reach, own.max() + reach));
    }

    fn whole_coast(&self, options: &Options) -> Result<Figure> {
        let mut layers = Vec::new();
        for source in &options.coast {
            let own = self.layers(std::slice::from_ref(source), Purpose::Coast)?;
            if self.sieve.is_none() && own.iter().flat_map(Layer::figures).all(|figure| figure.strokes.is_empty()) {
                return Err(Failure::new(
                    format!("{source}: it has no polygons or lines"),
                    "Give a file that holds a coastline.",
                ));
            }
            if own.iter().filter(|layer| !layer.features.is_empty() && layer.file == own[0].file).count() > 1 {
                console::note(format!(
                    "all layers of {source} are taken for coast. '{source}|layername=NAME' picks one."
                ));
            }
            layers.extend(own);
        }
        if matches!(options.route.water, None | Some(Side::Inside)) {
            layers.iter_mut().for_each(outlines::close_traced);
        }
        Ok(joined(layers.into_iter().flat_map(Layer::into_figures)))
    }

    /// All of the files as one figure. None if there are no files.
    pub fn figure(&self, sources: &[Source], purpose: Purpose) -> Result<Option<Figure>> {
        let figure = joined(self.layers(sources, purpose)?.into_iter().flat_map(Layer::into_figures));
        Ok(Some(figure).filter(|_| !sources.is_empty()))
    }

    fn layers(&self, sources: &[Source], purpose: Purpose) -> Result<Vec<Layer>> {
        let (mut all, mut vertices) = (Vec::new(), 0);
        let sieve = self.sieve.as_ref().filter(|_| matches!(purpose, Purpose::Coast | Purpose::Land));
        for source in sources {
            console::stage(format!("Reading {source}"), 1);
            let mut budget = Budget::after(vertices, self.limits);
            budget.sieve = sieve.cloned();
            budget.vicinity = self.vicinity.filter(|_| matches!(purpose, Purpose::Obstacles { .. }));
            let layers = purpose::sound_features(source, purpose, &budget)?;
            match purpose {
                _ if layers.iter().any(|layer| !layer.features.is_empty()) => {}
                Purpose::Coast => {}
                Purpose::Region => {
                    return Err(Failure::new(
                        format!("{source}: it has no areas"),
                        "Give --region the areas to watch.",
                    ));
                }
                Purpose::Airspace => {
                    return Err(Failure::new(
                        format!("{source}: it has no areas"),
                        "Give --airspace the areas that may be flown in.",
                    ));
                }
                _ => console::warn(format!("{source} holds nothing to plan with.")),
            }
            for mut layer in layers {
                self.check_one_system(&layer)?;
                if let Some(sieve) = sieve.and_then(|sieve| sieve.of(&layer.system)) {
                    layer.features.iter_mut().for_each(|feature| sieve.sift(feature));
                    layer.features.retain(|feature| feature.figure().is_some_and(|figure| !figure.is_empty()));
                }
                let budget = Budget::after(vertices, self.limits);
                systems::to_wgs84(&mut layer, self.fallback.as_ref(), &budget)?;
                vertices += layer.figures().map(|figure| figure.coords().count()).sum::<usize>();
                self.limits
                    .admit_vertices(vertices, "vertices")
                    .map_err(|error| Failure::from(error).within(source))?;
                self.check_axes(&layer)?;
                if matches!(purpose, Purpose::Coast | Purpose::Points | Purpose::Offers) {
                    self.remember(&layer);
                }
                all.push(layer);
            }
        }
        Ok(all)
    }

    fn remember(&self, layer: &Layer) {
        for (feature, figure) in layer.features.iter().filter_map(|feature| Some((feature, feature.figure()?))) {
            let ends = figure.strokes.iter().map(|stroke| [stroke.coords[0], stroke.coords[stroke.coords.len() - 1]]);
            let marks = ends.filter(|[first, last]| first != last).flatten().chain(figure.points.iter().copied());
            self.landmarks.borrow_mut().extend(marks.map(|coord| (coord, layer.place_of(feature))));
        }
    }

    /// The solvers know a point only by its coordinates. This adds the file and the feature that it came from.
    pub fn locate(&self, failure: Failure) -> Failure {
        let landmarks = self.landmarks.borrow();
        let mentioned = landmarks
            .iter()
            .filter_map(|(coord, place)| Some((failure.message.find(&Place(*coord).to_string())?, place)));
        match mentioned.min_by_key(|&(at, _)| at) {
            Some((_, place)) => failure.within(place),
            None => failure,
        }
    }

    /// A feature in degrees among those of a projection would land beside the projection's origin, and be lost.
    fn check_one_system(&self, layer: &Layer) -> Result<()> {
        let is_projected = match &layer.system {
            System::Named(system) => system.is_projected(),
            _ => !layer.figures().flat_map(Figure::coords).all(systems::is_in_degrees),
        };
        let Some(near) = self.surroundings.filter(|_| is_projected) else { return Ok(()) };
        let is_stray = |figure: &Figure| !figure.is_empty() && figure.coords().all(|coord| near.intersects(&coord));
        layer.features.iter().find(|feature| feature.figure().is_some_and(is_stray)).map_or(Ok(()), |stray| {
            Err(Failure::new(
                format!(
                    "{}: it looks like degrees near the coast, but its layer is in a projection",
                    layer.place_of(stray)
                ),
                "Bring all features into one coordinate system, and check that the file names that one.",
            ))
        })
    }

    /// With latitude first, a zone is read whole and still lost.
    fn check_axes(&self, layer: &Layer) -> Result<()> {
        let is_near = |swaps: bool| {
            let place = move |Coord { x, y }| if swaps { Coord { x: y, y: x } } else { Coord { x, y } };
            let mut boxes = layer.figures().filter_map(|figure| bounds(figure.coords().map(place)));
            boxes.any(|own| self.surroundings.is_some_and(|near| near.intersects(&own)))
        };
        // A box from 0 to 360 degrees is near every coast, but has no width once its longitudes are folded.
        let spans_the_coast = || {
            let mut boxes =
                layer.figures().filter_map(|figure| figure.coords().collect::<LineString>().bounding_rect());
            boxes.any(|own| own.width() >= 360.0 || self.surroundings.is_some_and(|near| near.intersects(&own)))
        };
        if self.surroundings.is_some() && !is_near(false) && is_near(true) && !spans_the_coast() {
            return Err(Failure::new(
                format!(
                    "{}: it lies far from the coast, but would lie near it with its two coordinates swapped",
                    layer.file
                ),
                "One of the two has latitude first. Put longitude first, as QGIS's Swap X and Y does.",
            ));
        }
        Ok(())
    }
}

/// The box round them, with longitudes from -180 to 180.
pub fn bounds(coords: impl Iterator<Item = Coord>) -> Option<Rect> {
    coords.map(|Coord { x, y }| (if x > 180.0 { x - 360.0 } else { x }, y)).collect::<LineString>().bounding_rect()
}

pub fn joined(figures: impl Iterator<Item = Figure>) -> Figure {
    figures.fold(Figure { srid: WGS84, ..Figure::default() }, |mut all, figure| {
        all.points.extend(figure.points);
        all.strokes.extend(figure.strokes);
        all
    })
}
