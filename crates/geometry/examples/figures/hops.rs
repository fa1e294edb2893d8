//! A hop and the frontier, and two hops that are trimmed to meet.

use crate::page::{AMBER, BLUE, GREY, INK, Page, Pen, RED, WIDTH};
use crate::scene::{along, at, ends, land_below, length, points, polygon};
use minstation_geometry::inspect::Inspector;
use minstation_geometry::{Ground, Length, Question, Request, Result};

pub fn frontier() -> Result<Page> {
    #[rustfmt::skip]
    let land = land_below(&[
        (-20, 120), (40, 150), (110, 158), (190, 186), (168, 140), (112, 104), (96, 62), (150, 34), (230, 44),
        (300, 36), (352, 70), (384, 128), (430, 150), (470, 140), (520, 172), (620, 160),
    ]);
    let (y, range) = (at(104, 83), 305.0);
    let engine = Inspector::new(polygon(&land), None, range)?;
    let (best, own) = (engine.frontier(y), engine.hop_from(y));
    let ([x, frontier], [_, short]) = (ends(&best.flight), ends(&own.flight));
    assert!(engine.flight(x, short).shore.len() < best.shore.len(), "the hop from y itself falls short");
    assert!((length(&best.flight) - range).abs() < 1e-6);

    let mut page = Page::new("The farthest hop starts at a headland behind y", WIDTH, 230);
    page.line(Pen::Land, &land);
    page.line(Pen::Band(AMBER, 10.0), &best.shore);
    page.line(Pen::Dashed(GREY), &own.flight);
    page.line(Pen::Bold(RED), &best.flight);
    page.dot(GREY, short);
    page.dot(INK, y);
    page.dot(RED, x);
    page.dot(RED, frontier);
    page.label(INK, y, [-16, 2], "y");
    page.label(RED, x, [0, 16], "x");
    page.label(RED, frontier, [14, -18], "F(y)");
    page.label(RED, along(&best.flight, 0.5), [0, 22], "the farthest hop");
    page.label(GREY, along(&own.flight, 0.45), [10, -24], "the same range from y");
    page.label(INK, at(235, 18), [0, 0], "the shore that the hop covers");
    Ok(page)
}

pub fn trimming() -> Result<Page> {
    #[rustfmt::skip]
    let land = land_below(&[
        (-20, 252), (34, 248), (72, 230), (34, 204), (18, 164), (50, 130), (20, 98), (40, 50), (100, 14), (170, 36),
        (215, 70), (240, 110), (275, 170), (320, 184),
    ]);
    let range = 200.0;
    let engine = Inspector::new(polygon(&land), None, range)?;
    let first = engine.frontier(land[2]);
    let [x1, z1] = ends(&first.flight);
    let second = engine.frontier(z1);
    let [x2, z2] = ends(&second.flight);
    assert!(first.shore[..first.shore.len() - 1].contains(&x2), "the hops overlap");

    // The second hop takes all of the range, so the section ends just short of it.
    let finish = along(&second.shore, 1.0 - 1e-6);
    let (start, finish) = (Some(points(&[x1])), Some(points(&[finish])));
    let section = Question::Section { range: Length::new("range", range)?, start, finish, water: None };
    let plan = Request::new(polygon(&land), Ground::Plane).plan(&section, &mut Vec::new())?;
    assert_eq!(plan.stations()[..2], [x1, x2], "the legs meet where the second hop starts");
    assert_eq!(plan.legs.len(), 3);

    let panel = |heading: &str| {
        let mut page = Page::new("Two hops that overlap are trimmed to two legs that meet", WIDTH / 2 - 3, 270);
        page.line(Pen::Land, &land);
        page.label(INK, at(195, 250), [0, 0], heading);
        page.label(RED, x1, [-26, -2], "x₁");
        page.label(BLUE, x2, [-22, 0], "x₂");
        page.label(BLUE, z2, [18, -8], "z₂");
        page
    };
    let mut hops = panel("hops that overlap cross");
    for (colour, hop) in [(RED, &first), (BLUE, &second)] {
        hops.line(Pen::Bold(colour), &hop.flight);
        ends(&hop.flight).into_iter().for_each(|end| hops.dot(colour, end));
    }
    hops.label(RED, z1, [-14, -12], "z₁");
    let mut legs = panel("trimmed, they meet");
    legs.line(Pen::Dashed(GREY), &first.flight);
    for (colour, leg) in [RED, BLUE].into_iter().zip(&plan.legs) {
        legs.line(Pen::Bold(colour), &leg.path);
    }
    plan.stations().into_iter().for_each(|station| legs.dot(INK, station));
    Ok(Page::pair(hops, legs))
}
