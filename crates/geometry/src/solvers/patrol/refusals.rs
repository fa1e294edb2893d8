//! Why a patrol has no answer. It plans around all else, so only a required station can leave it without a plan.

use super::pads::Pad;
use super::scene::Scene;
use crate::error::{Error, Number, Place};
use crate::metric::Metric;

fn refusal(pad: &Pad, fault: &str, hint: &str) -> Error {
    Error::no_plan(
        format!("no plan exists: the required station at {} {fault}", Place(pad.coord)),
        format!("{hint} Or take it out of `required`."),
    )
}

pub(super) fn covered(pad: &Pad) -> Error {
    refusal(
        pad,
        "is where an obstacle, the edge of the airspace or their margin covers the flight line",
        "Move it behind open shore. If the island itself is in `obstacles`, pass it in `land`.",
    )
}

pub(super) fn no_approach(pad: &Pad) -> Error {
    refusal(
        pad,
        "has no approach: an obstacle, the edge of the airspace or their margin lies between it and the flight line",
        "Move it. If the island itself is in `obstacles`, pass it in `land`.",
    )
}

pub(super) fn flies_nothing(pad: &Pad) -> Error {
    refusal(
        pad,
        "can fly nothing within the range, once its approach is paid",
        "Raise `range`, or move it nearer the shore.",
    )
}

pub(super) fn not_joined(pad: &Pad) -> Error {
    refusal(
        pad,
        "cannot be joined to the legs that pass it",
        "Raise `range`, or allow a station between it and the open coast.",
    )
}

/// The rounding of the coordinates is a large share of the range.
pub(super) fn too_coarse<M: Metric>(scene: &Scene<M>) -> Error {
    Error::invalid(
        format!(
            "the range {} leaves too little for the precision of coordinates such as {}",
            Number(scene.settings.range),
            Place(scene.shore.ring.ring.coords[0])
        ),
        "Raise `range`, or move the geometry nearer the origin.",
    )
}

/// No input should lead here: a leg that was found while the parts were settled is not found again.
pub(super) fn lost_leg<M: Metric>(scene: &Scene<M>) -> Error {
    Error::bug(
        format!("a leg along the shore through {} was found, and then lost", Place(scene.shore.ring.ring.coords[0])),
        "Please report this with the input. Meanwhile, change `range` a little.",
    )
}
