//! The cheapest docks, with the sorties that they fly.

use crate::sorties_cut;
use minstation_geometry::{Docks, Notice, PatrolOptions, Request, Result, Site, Tender};

/// [`Request::docks`], with each leg cut into two sorties where the harder of them is easiest.
pub fn docks(
    request: Request,
    options: &PatrolOptions,
    sites: &[Site],
    tender: &Tender,
    notices: &mut Vec<Notice>,
) -> Result<Docks> {
    let ground = request.ground;
    let mut docks = request.docks(options, sites, tender, notices)?;
    docks.patrol.plan = sorties_cut(&docks.patrol.plan, ground, |leg| tender.easiest_cut(&leg.path, ground));
    Ok(docks)
}
