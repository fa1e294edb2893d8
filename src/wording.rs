//! The crates' messages in the words of SQL: its arguments, functions and settings.

use minstation_geometry::{Host, Term};

pub struct Sql;

impl Host for Sql {
    fn name(&self, input: &str) -> String {
        input.into()
    }

    #[rustfmt::skip]
    fn term(&self, term: Term) -> Option<&str> {
        Some(match term {
            Term::AddSrid => "Add it to spatial_ref_sys, or use ST_SetSRID(geom, 0) to plan in the units of the coordinates.",
            Term::AirspaceOverShore => "Pass an airspace that holds the shore, or NULL for no limit.",
            Term::Catalogue => "spatial_ref_sys",
            Term::ClipLayer => "Cut it to the island's surroundings with ST_Intersection. A NULL airspace is no limit.",
            Term::CutArea => "Cut it up with ST_Subdivide, or pass it and the island as geometry.",
            Term::CutIsland => "Cut it into smaller parts, or plan stretches of its coast with minstation_section.",
            Term::CutRegion => "Cut the shore from the whole layer with minstation_shore(land, region), whose edge is no shore.",
            Term::DefineSrid => "Mend its srtext or proj4text, give it the auth_name and auth_srid of a row that has them, or use ST_Transform to change to another SRID.",
            Term::DocksForCrowding => "Give a longer revisit, or plan with minstation_docks, whose docks hold one drone each.",
            Term::DocksForMeeting => "Fly the two ways at different heights, or plan with minstation_docks, whose drones share no leg.",
            Term::Flatten => "Flatten the geometry with ST_Dump and ST_Collect.",
            Term::Float => "a float8",
            Term::GiveHeights => "Give each site its height with ST_Force3D(geom, height), or leave climb out.",
            Term::GiveProfile => "Pass the path that minstation_profile gives, or ST_Force2D(path) to fly it at altitude.",
            Term::GiveWater => "Give water => 'left' or 'right', looking along the line.",
            Term::JoinEndsOrPlanLine => "Join its ends with minstation_coast(geom, gap => ...), or plan the line as a stretch of shore with minstation_section.",
            Term::JoinIslands => "If they are one island, plan minstation_coast(geom, gap => ...) with a gap of more than that.",
            Term::JoinPieces => "Join them with the gap of minstation_coast, or plan each part by itself after ST_Dump(ST_LineMerge(geom)).",
            Term::KeepAreas => "Give it a width with ST_Buffer, or keep only the areas with ST_CollectionExtract(airspace, 3).",
            Term::LabelDegrees => "For metres, label them with ST_SetSRID(geom, 4326).",
            Term::LabelIsland => "Give the island its SRID with ST_SetSRID before planning. ST_AsGeoJSON writes bare coordinates.",
            Term::LabelLine => "Give the line its SRID with ST_SetSRID.",
            Term::LabelProjected => "Longitude comes first. If the coordinates are projected, give them their own SRID with ST_SetSRID.",
            Term::LabelTerrain => "Give the raster its SRID with ST_SetSRID, or load it with raster2pgsql -s.",
            Term::LengthUnit => "in metres for longitude/latitude, else in the unit of the SRID",
            Term::ListCoveredShore => {
                "The route passes that shore from outside. minstation_patrol lists it as blind spots."
            }
            Term::ListInvalidRings => "ST_IsValidReason lists such rings.",
            Term::MakeArea => "If the line is the edge of a zone, make it an area with ST_MakePolygon.",
            Term::MarkNoData => "If that value stands for no data, mark it so with ST_SetBandNoDataValue.",
            Term::MaxStations => "minstation.max_stations",
            Term::MaxStationsCanBeRaised => "A superuser can raise minstation.max_stations.",
            Term::MaxVertices => "minstation.max_vertices",
            Term::MoveToShore => "Move the point to the shore with ST_ClosestPoint, leave it out, or raise snap if the function has one.",
            Term::NameAircraft => "Name the DJI model that will fly, as in aircraft => 'M30T'.",
            Term::Null => "NULL",
            Term::PassLinear => "Pass a PostGIS geometry to the public functions.",
            Term::PassPath => "Pass the line that the drone flies. ST_Boundary gives an area's outline.",
            Term::PassSolution => "Pass a solution as a minstation function returned it.",
            Term::PatrolTheRest => "minstation_patrol flies all the shore that can be flown, and lists the rest.",
            Term::PlanOtherIslands => "To plan the other islands, leave this one out, or pass each as a row of its own after ST_Dump.",
            Term::PlanRestOfShore => "Leave out the obstacle, or plan the rest of the shore with minstation_section.",
            Term::PlanWholeLap => "For a whole lap use minstation_plan",
            Term::PriceEverySite => "Give every site a price, and 0 to a dock that exists. To rule a site out, make it NULL in sites.",
            Term::RaiseMaxStations => "have a superuser raise minstation.max_stations",
            Term::RaiseMaxVertices => "have a superuser raise minstation.max_vertices",
            Term::RaiseRange => "Or raise the range: minstation_mindistance finds the least that works.",
            Term::ReduceSites => "Reduce each site to a point, for example with ST_ClosestPoint or ST_PointOnSurface.",
            Term::ReduceToPoints => "Reduce each to a point, for example with ST_ClosestPoint or ST_PointOnSurface.",
            Term::RemoveBranches => "Remove the branches, or plan each part by itself after ST_Dump(ST_LineMerge(geom)).",
            Term::RoundCoordinates => "Round its coordinates with ST_ReducePrecision or ST_SnapToGrid.",
            Term::SeeObstacles => "That shore may lie out of sight of the route. minstation_svg shows the obstacles.",
            Term::SplitAtAntimeridian => "For an area across the antimeridian, split it there, or pass the island and its rules as geography.",
            Term::ThinSites => "Thin the list, for example to the cheapest site in each cell of ST_SnapToGrid",
            Term::UseOneSrid => "Bring them into one SRID with ST_Transform, or label them with ST_SetSRID.",
            Term::WaterInside => "For a lake or a fenced site, give water => 'inside'. Round islands, leave water out.",
            Term::WidenPoint => "Give it a width with ST_Buffer.",
            Term::WidenThem => "Give them a width with ST_Buffer.",
        })
    }
}
