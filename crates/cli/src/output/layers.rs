//! The layers of `patrol.gpkg`.

use super::geopackage::{self, INTEGER, REAL, TEXT, Table};
use super::{Folder, GEOPACKAGE};
use crate::answer::Answer;
use crate::failure::Result;
use crate::flights::Flown;
use crate::input::{Zones, systems};
use crate::read::Value;
use crate::written::names::{BLIND_SPOTS, LEGS, MISSION_COLUMN, STATIONS};
use crate::{ogr, wkb};
use gdal::vector::OGRwkbGeometryType::{wkbLineString, wkbPoint};
use minstation_geometry::{Coord, Leg};
use minstation_operations::blame::Blame;
use std::collections::HashSet;

/// Our own columns of `stations`.
const STATION_COLUMNS: [&str; 3] = ["station", "part", "seq"];
/// Put before one of those where a plot has a column of that name.
const GIVES_WAY: &str = "patrol_";

pub struct Layers<'a> {
    pub answer: &'a Answer,
    pub flown: &'a [Flown],
    pub zones: &'a Zones,
    pub blame: &'a Blame,
}

impl Layers<'_> {
    pub fn write(&self, folder: &Folder) -> Result<()> {
        let tables = vec![self.stations(), self.legs(), self.blind_spots()];
        let written = geopackage::write(&folder.draft_of(GEOPACKAGE), &systems::wgs84()?, tables);
        written.map_err(|error| folder.failure(ogr::cause(error)))
    }

    fn stations(&self) -> Table<'_> {
        let firsts = self.answer.patrol.plan.each_part().flat_map(|(part, legs)| legs.iter().take(part.stations));
        let row =
            |(index, leg): (usize, &Leg)| (wkb::point(leg.station), [index + 1, leg.part, leg.seq].map(integer).into());
        let columns = STATION_COLUMNS.map(|name| (name, INTEGER));
        let mut table = Table::new(STATIONS, wkbPoint, &columns, firsts.enumerate().map(row));
        if let Some(docks) = &self.answer.docks {
            let chosen: Vec<_> = docks.chosen.iter().map(|plot| plots_own(&plot.columns)).collect();
            // A plot's own column keeps its name, and ours gives way.
            for (own, _) in &mut table.columns {
                while chosen.iter().flatten().any(|(name, _)| name.eq_ignore_ascii_case(own)) {
                    own.insert_str(0, GIVES_WAY);
                }
            }
            let mut seen = HashSet::new();
            for (name, _) in chosen.iter().flatten().filter(|(name, _)| seen.insert(name)) {
                let cell = |columns: &Vec<&(String, Value)>| {
                    columns.iter().find(|(own, _)| own == name).map_or(Value::Null, |(_, cell)| cell.clone())
                };
                table = table.with_column(name, "plot_", chosen.iter().map(cell).collect());
            }
        }
        table
    }

    fn legs(&self) -> Table<'_> {
        let columns = [
            ("part", INTEGER),
            ("seq", INTEGER),
            ("length", REAL),
            ("climb", REAL),
            (MISSION_COLUMN, TEXT),
            ("faults", TEXT),
        ];
        let legs = self.answer.patrol.plan.legs.iter().zip(self.flown).filter(|(leg, _)| !leg.path.is_empty());
        let rows = legs.map(|(leg, flown)| {
            let (climb, mission) =
                (flown.climb.map_or(Value::Null, Value::Real), flown.mission.clone().map_or(Value::Null, Value::Text));
            let faults: Vec<_> = flown.faults().iter().map(|fault| fault.message.as_str()).collect();
            let faults = if faults.is_empty() { Value::Null } else { Value::Text(faults.join("; ")) };
            (
                line(&leg.path),
                vec![integer(leg.part), integer(leg.seq), Value::Real(leg.length), climb, mission, faults],
            )
        });
        Table::new(LEGS, wkbLineString, &columns, rows)
    }

    fn blind_spots(&self) -> Table<'_> {
        let rows = self.answer.patrol.blind_spots.iter().zip(&self.blame.culprits).map(|(spot, culprits)| {
            let names: Vec<_> = culprits.iter().map(|&zone| self.zones.binding[zone].name.as_str()).collect();
            let names = if names.is_empty() { Value::Null } else { Value::Text(names.join("; ")) };
            (line(&spot.shore), vec![Value::Real(spot.length), Value::Text(spot.reason.name().into()), names])
        });
        let columns = [("length", REAL), ("reason", TEXT), ("zones", TEXT)];
        Table::new(BLIND_SPOTS, wkbLineString, &columns, rows)
    }
}

/// A plot's columns, less those that an earlier run gave it as a station. It is known for one by having all of ours.
fn plots_own(columns: &[(String, Value)]) -> Vec<&(String, Value)> {
    let earlier = |ours: &str| {
        // A CSV gives numbers as text.
        let is_count = |cell: &Value| cell.text().is_some_and(|text| text.parse::<u32>().is_ok());
        let is_ours = |name: &str| name.to_lowercase().trim_start_matches(GIVES_WAY) == ours;
        // Of `part` and `patrol_part`, ours is the one that gave way.
        let alike = columns.iter().filter(|(name, _)| is_ours(name)).max_by_key(|(name, _)| name.len());
        alike.filter(|(_, cell)| is_count(cell)).map(|(name, _)| name)
    };
    let earlier: Vec<_> = STATION_COLUMNS.into_iter().map(earlier).collect::<Option<_>>().unwrap_or_default();
    columns.iter().filter(|(name, _)| !earlier.contains(&name)).collect()
}

fn integer(count: usize) -> Value {
    Value::Integer(count as i64)
}

/// A line that crosses the antimeridian runs on past it. A GIS would draw a jump right across the map.
fn line(coords: &[Coord]) -> Vec<u8> {
    let unbroken = coords.iter().scan(coords.first().map_or(0.0, |first| first.x), |last, &Coord { x, y }| {
        *last = x - 360.0 * ((x - *last) / 360.0).round();
        Some(Coord { x: *last, y })
    });
    wkb::line(&unbroken.collect::<Vec<_>>())
}
