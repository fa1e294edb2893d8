//! The funnel's proposal through an obstacle, and the wave that goes round it.

use crate::page::{BLUE, GREY, INK, Page, Pen, RED, WIDTH};
use crate::scene::{along, ends, land_below, length, line, polygon};
use minstation_geometry::inspect::Inspector;
use minstation_geometry::{Coord, Result};

/// The flights that are drawn land this far apart.
const SPACING: f64 = 26.0;

pub fn draw() -> Result<Page> {
    #[rustfmt::skip]
    let land = land_below(&[
        (-20, 120), (46, 150), (60, 84), (130, 36), (260, 22), (390, 30), (470, 62), (498, 124), (486, 178),
        (560, 252), (620, 262),
    ]);
    let obstacle = line(&[(196, 120), (250, 88), (296, 126), (282, 208), (222, 240), (186, 184)]);
    let (source, range) = (land[1], 506.0);
    let blind = Inspector::new(polygon(&land), None, range)?;
    let engine = Inspector::new(polygon(&land), Some(&polygon(&obstacle)), range)?;
    let (proposal, hop) = (blind.hop_from(source), engine.hop_from(source));
    assert!(length(&hop.shore) < length(&proposal.shore), "the obstacle shortens the hop");

    let count = (length(&hop.shore) / SPACING).round() as u32;
    let targets = (1..count).map(|step| along(&hop.shore, f64::from(step) / f64::from(count)));
    let flights: Vec<Vec<Coord>> = targets.map(|target| engine.flight(source, target).flight).collect();
    let is_root = |corner: &&Coord| flights.iter().any(|flight| flight.contains(corner));
    let roots: Vec<Coord> = obstacle.iter().filter(is_root).copied().collect();
    assert_eq!(roots.len(), 2, "flights pass the obstacle on both sides");
    // Flights share their first segments, and each is drawn once.
    let mut segments: Vec<&[Coord]> = Vec::new();
    for segment in flights.iter().flat_map(|flight| flight.windows(2)) {
        if !segments.contains(&segment) {
            segments.push(segment);
        }
    }

    let mut page = Page::new("A wave finds the flights round an obstacle", WIDTH, 290);
    page.lines(Pen::Mesh, engine.mesh());
    page.line(Pen::Land, &land);
    page.line(Pen::Obstacle, &obstacle);
    page.lines(Pen::Thin(BLUE), segments);
    page.line(Pen::Dashed(GREY), &proposal.flight);
    page.line(Pen::Bold(RED), &hop.flight);
    roots.iter().for_each(|&root| page.dot(BLUE, root));
    page.dot(GREY, ends(&proposal.flight)[1]);
    ends(&hop.flight).into_iter().for_each(|end| page.dot(RED, end));
    page.label(RED, source, [-16, 20], "source");
    page.label(RED, along(&hop.flight, 0.25), [-56, 20], "the farthest hop");
    page.label(GREY, ends(&proposal.flight)[1], [-72, 16], "the funnel's proposal");
    page.label(INK, obstacle[0], [44, 30], "obstacle");
    page.label(BLUE, roots[0], [-2, 20], "root");
    Ok(page)
}
