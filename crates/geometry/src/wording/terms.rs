//! The remedies and things that each host may put in its own words.

use std::fmt;

macro_rules! terms {
    ($($term:ident: $plain:literal,)*) => {
        /// A remedy or a thing, which a [`Host`](super::Host) may have its own words for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Term {
            $(#[doc = $plain] $term,)*
        }

        impl Term {
            pub const ALL: &[Self] = &[$(Self::$term),*];

            /// Its words where a host has none of its own.
            pub const fn plain(self) -> &'static str {
                match self {
                    $(Self::$term => $plain,)*
                }
            }
        }
    };
}

terms! {
    AddSrid: "Choose a coordinate system that is known.",
    AirspaceOverShore: "Pass an airspace that holds the shore, or none for no limit.",
    Catalogue: "the catalogue of coordinate systems",
    ClipLayer: "Cut it to the island's surroundings. With no airspace there is no limit.",
    CutArea: "Cut the area into smaller ones.",
    CutIsland: "Cut it into smaller parts, or plan pieces of its coast as open lines.",
    CutRegion: "Pass the whole layer of land with a region, whose edge is no shore.",
    DefineSrid: "Mend its definition, or change to another coordinate system.",
    DocksForCrowding: "Give a longer `revisit`, or plan docks from `plots`, which hold one drone each.",
    DocksForMeeting: "Fly the two ways at different heights, or plan docks from `plots`, whose drones share no leg.",
    Flatten: "Flatten the geometry into one collection.",
    Float: "a floating-point number",
    GiveHeights: "Give each site its height as Z, or leave `climb` out.",
    GiveProfile: "Pass a profile over the terrain, or a line without heights to fly it at `altitude`.",
    GiveWater: "Give `water` as left or right, looking along the line.",
    JoinEndsOrPlanLine: "Join its ends with `gap`, or give `water` to plan it as an open line.",
    JoinIslands: "If they are one island, give a `gap` of more than that.",
    JoinPieces: "Join them with `gap`, or plan each part by itself.",
    KeepAreas: "Give it a width, or keep only the areas in `airspace`.",
    LabelDegrees: "For metres, give them the `srid` 4326.",
    LabelIsland: "Name the coordinate system of the island before planning.",
    LabelLine: "Name the coordinate system that the line is in.",
    LabelProjected: "Longitude comes first. If the coordinates are projected, name their coordinate system in `srid`.",
    LabelTerrain: "Name the coordinate system that the raster is in.",
    LengthUnit: "in metres for longitude/latitude, else in the unit of the coordinates",
    ListCoveredShore: "The route passes that shore from outside. A patrol lists it as blind spots.",
    ListInvalidRings: "A check of validity lists such rings.",
    MakeArea: "If the line is the edge of a zone, make it a polygon.",
    MarkNoData: "If that value stands for no data, mark it so in the raster.",
    MaxStations: "the limit on stations",
    MaxStationsCanBeRaised: "The limit on stations can be raised.",
    MaxVertices: "the limit on vertices",
    MoveToShore: "Move the point to the shore, leave it out, or raise `snap`.",
    NameAircraft: "Name the DJI model that will fly in `aircraft`, such as M30T.",
    Null: "without a value",
    PassLinear: "Pass points, lines and polygons, with no curves.",
    PassPath: "Pass the line that the drone flies, and not an area.",
    PassSolution: "Pass a solution as it was planned.",
    PatrolTheRest: "A patrol flies all the shore that can be flown, and lists the rest.",
    PlanOtherIslands: "To plan the other islands, leave this one out, or plan each by itself.",
    PlanRestOfShore: "Leave out the obstacle, or plan only the rest of the shore.",
    PlanWholeLap: "For a whole lap ask for no section",
    PriceEverySite: "Give every site a price, and 0 to a dock that exists. To rule a site out, remove it from `sites`.",
    RaiseMaxStations: "raise the limit on stations",
    RaiseMaxVertices: "raise the limit on vertices",
    RaiseRange: "Or raise the range until a flight passes.",
    ReduceSites: "Reduce each site to one point.",
    ReduceToPoints: "Reduce each of them to one point.",
    RemoveBranches: "Remove the branches, or plan each part by itself.",
    RoundCoordinates: "Round its coordinates to fewer digits.",
    SeeObstacles: "That shore may lie out of sight of the route. A map shows the obstacles.",
    SplitAtAntimeridian: "For an area across the antimeridian, split it there.",
    ThinSites: "Thin the list, for example to the cheapest site in each cell of a grid",
    UseOneSrid: "Bring them into one coordinate system.",
    WaterInside: "For a lake or a fenced site, give `water` as inside. Round islands, leave it out.",
    WidenPoint: "Give it a width, so that it is an area.",
    WidenThem: "Give them a width, so that they are areas.",
}

/// Writes the plain words, which no host then changes. To keep the term, join it with [`wording!`](crate::wording!).
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.plain())
    }
}

impl From<Term> for String {
    fn from(term: Term) -> Self {
        term.plain().into()
    }
}
