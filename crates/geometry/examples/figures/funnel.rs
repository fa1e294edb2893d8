//! A pocket in triangles, with the funnel from a source to one of its diagonals.

use crate::page::{BLUE, GREY, INK, Page, Pen, RED, WIDTH};
use crate::scene::{along, at, land_below, polygon};
use minstation_geometry::inspect::Inspector;
use minstation_geometry::{Coord, Result};

/// The flights to the two ends of a diagonal: what they share, and each one from the apex on.
struct Funnel {
    stem: Vec<Coord>,
    chains: [Vec<Coord>; 2],
    diagonal: [Coord; 2],
}

impl Funnel {
    fn new(engine: &Inspector, source: Coord, diagonal: [Coord; 2]) -> Self {
        let flights = diagonal.map(|end| engine.flight(source, end).flight);
        let shared = flights[0].iter().zip(&flights[1]).take_while(|(a, b)| a == b).count();
        let stem = flights[0][..shared].to_vec();
        Self { stem, chains: flights.map(|flight| flight[shared - 1..].to_vec()), diagonal }
    }

    fn shorter_chain(&self) -> usize {
        self.chains[0].len().min(self.chains[1].len())
    }
}

pub fn draw() -> Result<Page> {
    #[rustfmt::skip]
    let land = land_below(&[
        (-20, 230), (40, 262), (62, 214), (34, 150), (44, 70), (92, 44), (128, 84), (150, 136), (186, 84), (250, 66),
        (330, 96), (400, 84), (456, 56), (492, 18), (576, 40), (588, 130), (512, 214), (462, 172), (396, 148),
        (320, 150), (262, 176), (250, 226), (300, 262), (620, 244),
    ]);
    let engine = Inspector::new(polygon(&land), None, 1000.0)?;
    let source = along(&land[4..6], 0.5);
    let funnels = engine.diagonals().into_iter().map(|diagonal| Funnel::new(&engine, source, diagonal));
    let funnel = funnels.max_by_key(Funnel::shorter_chain).expect("the pocket has diagonals");
    assert!(funnel.stem.len() > 1 && funnel.shorter_chain() > 2, "there is a stem, and both chains bend");
    let (apex, [near, far]) = (funnel.chains[0][0], &funnel.chains);

    let mut page = Page::new("The flights to both ends of a diagonal form a funnel", WIDTH, 290);
    page.lines(Pen::Mesh, engine.diagonals());
    page.line(Pen::Land, &land);
    page.lines(Pen::Dashed(GREY), engine.lids());
    page.line(Pen::Tint(BLUE), &near.iter().chain(far.iter().rev()).copied().collect::<Vec<_>>());
    page.line(Pen::Bold(INK), &funnel.diagonal);
    page.lines(Pen::Bold(RED), [&funnel.stem, near, far]);
    page.dot(RED, source);
    page.dot(RED, apex);
    page.label(RED, source, [-20, -18], "source");
    page.label(RED, apex, [4, -46], "apex");
    page.label(INK, along(&funnel.diagonal, 0.5), [-50, 0], "funnel");
    page.label(INK, along(&funnel.diagonal, 0.5), [38, -14], "diagonal");
    page.label(GREY, along(&engine.lids()[0], 0.5), [0, 13], "lid");
    page.label(GREY, at(150, 215), [0, 0], "pocket");
    Ok(page)
}
