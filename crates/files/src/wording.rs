//! The crates' messages in the words of the command: its flags.

use minstation_geometry::{Host, Term};

pub struct Flags;

impl Host for Flags {
    fn name(&self, input: &str) -> String {
        match input {
            "geom" => "the coast".into(),
            "path" | "track" => "the leg".into(),
            "solution" => "the patrol".into(),
            "document" => "the file".into(),
            "sites" => "--plots".into(),
            "costs" => "--cost-column".into(),
            "weights" => "--weight-column".into(),
            "sorties" => "--max-sorties".into(),
            "airspeed" => "--speed".into(),
            "winds" => "--wind".into(),
            "format" => "--missions".into(),
            _ => format!("--{}", input.replace('_', "-")),
        }
    }

    fn term(&self, term: Term) -> Option<&str> {
        Some(match term {
            Term::CutRegion => "Pass the whole layer of land with --region, whose edge is no shore.",
            Term::LengthUnit => "in metres, or with a unit, as in 5km",
            Term::ListInvalidRings => "QGIS's Check Validity lists such rings.",
            Term::MaxStations => "--max-stations",
            Term::MaxStationsCanBeRaised => "Or raise --max-stations.",
            Term::MaxVertices => "--max-vertices",
            Term::RaiseMaxStations => "raise --max-stations",
            Term::RaiseMaxVertices => "raise --max-vertices",
            Term::WaterInside => "For a lake or a fenced site, give --water inside. Round islands, leave --water out.",
            Term::WidenPoint => "Give --margin, which keeps flights that far from it.",
            // The plain words of these suit the command. They are listed so that a new term has to be decided on.
            Term::AddSrid
            | Term::AirspaceOverShore
            | Term::Catalogue
            | Term::ClipLayer
            | Term::CutArea
            | Term::CutIsland
            | Term::DefineSrid
            | Term::DocksForCrowding
            | Term::DocksForMeeting
            | Term::Flatten
            | Term::Float
            | Term::GiveHeights
            | Term::GiveProfile
            | Term::GiveWater
            | Term::JoinEndsOrPlanLine
            | Term::JoinIslands
            | Term::JoinPieces
            | Term::KeepAreas
            | Term::LabelDegrees
            | Term::LabelIsland
            | Term::LabelLine
            | Term::LabelProjected
            | Term::LabelTerrain
            | Term::ListCoveredShore
            | Term::MakeArea
            | Term::MarkNoData
            | Term::MoveToShore
            | Term::NameAircraft
            | Term::Null
            | Term::PassLinear
            | Term::PassPath
            | Term::PassSolution
            | Term::PatrolTheRest
            | Term::PlanOtherIslands
            | Term::PlanRestOfShore
            | Term::PlanWholeLap
            | Term::PriceEverySite
            | Term::RaiseRange
            | Term::ReduceSites
            | Term::ReduceToPoints
            | Term::RemoveBranches
            | Term::RoundCoordinates
            | Term::SeeObstacles
            | Term::SplitAtAntimeridian
            | Term::ThinSites
            | Term::UseOneSrid
            | Term::WidenThem => return None,
        })
    }
}
