//! What the user should know about an answer, and the words for it. A host shows them through
//! [`Host::word`](crate::Host::word).

use crate::error::{Number, Place};
use crate::static_wording;
use crate::wording::{Term, Wording};
use geo::Coord;

/// Something that the user should know about a plan that was still made.
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    /// A ring crosses itself, first at this point.
    Crossing(Coord),
    /// An open line crosses itself, first at this point.
    LineCrossing(Coord),
    /// Planar coordinates look like degrees, and the range dwarfs the island.
    LooksLikeDegrees,
    /// `forbidden` holds points or lines beside its areas.
    ForbiddenNotArea,
    /// An edge of a rule's area jumps over 180 degrees of longitude, from this point.
    JumpingEdge(Coord),
    /// Two islands lie within a thousandth of the range of each other, this far apart at this point.
    NarrowGap(Coord, f64),
    /// Obstacles keep this length of shore out of reach, so no lookout sees it.
    OutOfReach(f64),
    /// The open water does not reach this length of shore, the first of which starts at this point.
    CoveredShore(Coord, f64),
    /// A section takes this share of its island's shore, which is nearly all.
    LongWayRound(f64),
    /// This point of the shore lies inside a closed line of the obstacles, which is a wall and no area.
    InsideClosedLine(Coord),
    /// This via point is on a covered part of the flight line, and is left out.
    ViaLeftOut(Coord),
    /// The obstacles hold the island at this point, which costs shore or pads.
    IslandInObstacles(Coord),
    /// The standoff closes the open line with an end at this point round its own water.
    ClosedByStandoff(Coord),
    /// The standoff leaves no water to fly over in the lake at this point.
    LakeClosedByStandoff(Coord),
    /// `water` names a side, but the coast has no open line.
    SideWithoutLine,
    /// The coast runs straight along its own bounding box between these points, as if a box had cut it out.
    LooksClipped([Coord; 2]),
    /// So many of the plots near the shore lie on the side that is called water.
    PlotsInWater { wet: usize, total: usize },
    /// `land` lies on the side that is called water, along most of the shore.
    LandInWater,
    /// This many points of the priorities lie farther than the sight from the shore, and the first of them.
    PrioritiesSkipped { count: usize, first: Coord },
    /// No choice has the score `target`. The best has this one.
    TargetMissed { target: f64, best: f64 },
    /// This many points of the argument `name` lie too far from the shore to be pads, and the first of them.
    BeyondSnap { name: &'static str, count: usize, first: Coord },
}

impl Notice {
    pub fn message(&self) -> String {
        match *self {
            Self::Crossing(point) => format!("a ring crosses itself at {}, so its outer outline is patrolled", Place(point)),
            Self::LineCrossing(point) => {
                format!("an open line crosses itself at {}, so its outer outline is patrolled", Place(point))
            }
            Self::LooksLikeDegrees => {
                "the coordinates look like degrees, but have no SRID of longitude/latitude, so the range is in degrees too".into()
            }
            Self::ForbiddenNotArea => "`forbidden` has points or lines beside its areas, and they forbid nothing".into(),
            Self::JumpingEdge(point) => format!(
                "an area's edge from {} jumps over 180 degrees of longitude, so it runs the long way round the world",
                Place(point)
            ),
            Self::NarrowGap(point, width) => format!(
                "two islands are only {} apart at {}, but get a lap each unless `gap` joins them",
                roughly(width),
                Place(point)
            ),
            Self::OutOfReach(length) => format!(
                "obstacles keep a length of {} of the shore out of reach, so the lookouts leave it out",
                roughly(length)
            ),
            Self::CoveredShore(point, length) => format!(
                "obstacles or the airspace cover a length of {} of the shore, first at {}, so no station stands there",
                roughly(length),
                Place(point)
            ),
            Self::LongWayRound(share) => format!(
                "the section runs clockwise from `start` to `finish`, which takes {}% of the island's shore",
                Number((100.0 * share).floor())
            ),
            Self::InsideClosedLine(point) => format!(
                "the shore at {} lies inside a closed line of `obstacles`, which is only a wall, so flights inside it are allowed",
                Place(point)
            ),
            Self::ViaLeftOut(point) => {
                format!("the via point at {} is on a covered part of the flight line, so it is left out", Place(point))
            }
            Self::BeyondSnap { name, count: 1, first } => {
                format!("{} in `{name}` lies farther from the shore than `snap`, so it is left out", Place(first))
            }
            Self::BeyondSnap { name, count, first } => format!(
                "{count} points of `{name}`, such as {}, lie farther from the shore than `snap`, so they are left out",
                Place(first)
            ),
            Self::ClosedByStandoff(point) => format!(
                "at this `standoff`, the open line that ends at {} is closed with its water inside, so little of it is flown",
                Place(point)
            ),
            Self::LakeClosedByStandoff(point) => {
                format!("at this `standoff`, the lake at {} has no water left to fly over", Place(point))
            }
            Self::SideWithoutLine => {
                "`water` is left or right, but the coast has no open line, so its rings are flown from outside".into()
            }
            Self::LooksClipped([from, to]) => format!(
                "the coast looks clipped: it runs along its bounding box from {} to {}, and that edge is patrolled as shore",
                Place(from),
                Place(to)
            ),
            Self::PlotsInWater { wet, total } => {
                format!("{wet} of the {total} plots near the shore lie on the side that is called water")
            }
            Self::LandInWater => "along most of the shore, `land` lies on the side that is called water".into(),
            Self::PrioritiesSkipped { count: 1, first } => {
                format!("{} in `priorities` lies farther from the shore than `sight`, so it is skipped", Place(first))
            }
            Self::PrioritiesSkipped { count, first } => format!(
                "{count} points of `priorities`, such as {}, lie farther from the shore than `sight`, so they are skipped",
                Place(first)
            ),
            Self::TargetMissed { target, best } => format!(
                "no choice meets the `target` of {}, so this is the best, with a score of {}",
                Number(target),
                Number((1e4 * best).floor() / 1e4)
            ),
            Self::IslandInObstacles(point) => {
                format!("the obstacles hold the island itself at {}, which costs shore or pads", Place(point))
            }
        }
    }

    /// Each kind of notice has one of its own, so a host can tell by it what it has already said.
    pub fn hint(&self) -> &'static Wording {
        match self {
            Self::Crossing(_) => static_wording!(Term::ListInvalidRings),
            Self::LineCrossing(_) => {
                static_wording!("The shore inside the loop is left out. Redraw the line there if it is wanted.")
            }
            Self::LooksLikeDegrees => static_wording!(Term::LabelDegrees),
            Self::ForbiddenNotArea => static_wording!(Term::WidenThem),
            Self::JumpingEdge(_) => static_wording!(Term::SplitAtAntimeridian),
            Self::NarrowGap(..) => static_wording!(Term::JoinIslands),
            Self::OutOfReach(_) => static_wording!(Term::SeeObstacles),
            Self::CoveredShore(..) => static_wording!(Term::ListCoveredShore),
            Self::LongWayRound(_) => static_wording!("For the short way, swap `start` and `finish`."),
            Self::InsideClosedLine(_) => static_wording!(Term::MakeArea),
            Self::ViaLeftOut(_) => static_wording!("Move the point to open shore, or take it out of `via`."),
            Self::BeyondSnap { .. } => static_wording!("Raise `snap` to use pads that lie farther inland."),
            Self::ClosedByStandoff(_) => {
                static_wording!(
                    "For a lake, close the ring and give `water` as inside. Else make the opening wider than twice `standoff`."
                )
            }
            Self::LakeClosedByStandoff(_) => static_wording!("Lower `standoff` to less than half of the lake's width."),
            Self::SideWithoutLine => static_wording!(Term::WaterInside),
            Self::LooksClipped(_) => static_wording!(Term::CutRegion),
            Self::PlotsInWater { .. } => {
                static_wording!(
                    "Check `water`: left or right looking along an open line, or inside for a lake. Plots on piers need no change."
                )
            }
            Self::LandInWater => {
                static_wording!(
                    "Check `water`: left or right looking along an open line, or inside for a lake, which must be a hole in `land`."
                )
            }
            Self::PrioritiesSkipped { .. } => {
                static_wording!("A point counts at the nearest shore. Move it there if it is wanted.")
            }
            Self::TargetMissed { .. } => {
                static_wording!("The blind spots say what is out of reach. Offer more sites there, or lower `target`.")
            }
            Self::IslandInObstacles(_) => {
                static_wording!(
                    "Pass land in `land`, not in `obstacles`: it then gets no margin, and an approach may cross it."
                )
            }
        }
    }
}

/// A measured length, to four digits.
fn roughly(length: f64) -> Number {
    Number(format!("{length:.3e}").parse().unwrap_or(length))
}
