//! A patrol plans around all else, so only a required station can leave it without a plan.

use super::pads::Pad;
use crate::error::{Error, Place};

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
