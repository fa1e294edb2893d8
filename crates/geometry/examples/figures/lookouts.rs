//! Lookouts that draw the route into a bay, until all of its shore is in sight.

use crate::page::{BLUE, GREY, INK, Page, Pen, RED, WIDTH};
use crate::scene::{along, at, land_below, points, polygon};
use geo::{Distance, Euclidean, LineString, Point};
use minstation_geometry::{Coord, Ground, Length, Question, Request, Result};

const SIGHT: f64 = 36.0;

pub fn draw() -> Result<Page> {
    #[rustfmt::skip]
    let land = land_below(&[
        (-20, 214), (70, 232), (120, 206), (128, 160), (96, 120), (104, 64), (160, 30), (214, 44), (250, 90),
        (292, 104), (330, 72), (392, 40), (452, 52), (476, 104), (452, 150), (470, 204), (520, 232), (620, 218),
    ]);
    let mut request = Request::new(polygon(&land), Ground::Plane);
    let lookouts = request.clone().lookouts(Length::new("sight", SIGHT)?, None, &mut Vec::new())?;
    let past_the_bay = Question::Path { start: points(&land[..1]), finish: points(&[at(620, 218)]) };
    let across = request.clone().plan(&past_the_bay, &mut Vec::new())?.hulls().remove(0);
    request.layers.via = Some(points(&lookouts));
    let route = request.plan(&past_the_bay, &mut Vec::new())?.hulls().remove(0);
    let sees_all = |route: &[Coord]| {
        let (route, north_shore) = (LineString::from(route.to_vec()), &land[..land.len() - 2]);
        north_shore.iter().all(|&corner| Euclidean.distance(&Point(corner), &route) <= SIGHT)
    };
    assert!(sees_all(&route) && !sees_all(&across), "the bay is in sight only with the lookouts");

    let mut page = Page::new("Lookouts bring all of a bay within sight of the route", WIDTH, 280);
    page.line(Pen::Band(BLUE, 2.0 * SIGHT), &route);
    page.line(Pen::Land, &land);
    page.line(Pen::Dashed(GREY), &across);
    page.line(Pen::Bold(RED), &route);
    lookouts.iter().for_each(|&lookout| page.dot(BLUE, lookout));
    page.label(GREY, along(&across, 0.5), [0, 14], "the route without lookouts");
    page.label(BLUE, lookouts[0], [-34, -14], "lookout");
    page.label(INK, at(292, 160), [0, 0], "shaded: within sight of the route");
    Ok(page)
}
