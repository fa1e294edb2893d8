//! Flips and capes change no flight. Only large shores take them, so the property tests seldom do.

use super::PocketSearch;
use crate::flights::test_shores::{flower, shore};
use crate::islands::sweep;
use crate::metric::{Metric, Plane, Spheroid};
use crate::shore::pockets::Pockets;
use crate::shore::position::{Position, Span};
use crate::shore::sites::Sites;
use fastrand::Rng;

/// Gives the number of flights that followed a cape.
fn compare<M: Metric>(metric: M, random: &mut Rng) -> usize {
    let coords = flower(random);
    let (flipped, mut swept) = (shore(metric, coords.clone()), shore(metric, coords));
    swept.pockets = Pockets::linked(sweep::triangulate::<false>(&swept.ring.flat).unwrap().into_iter());
    let (lap, tolerance) = (swept.lap(), 1e-7 * swept.length());
    let mut fast = PocketSearch::new(&flipped);
    (fast.pockets, fast.capes) = (flipped.short_pockets(), Some(flipped.capes()));
    let place = |random: &mut Rng, edge: i64| Position::on(edge, [0.0, random.f64(), 1.0][random.usize(..3)]);
    let runs = (0..lap - 1).step_by(5).map(|edge| Span::new(place(random, edge), place(random, edge + 1)));
    let all_sites = [Sites::All, Sites::every_lap(runs.collect(), lap)];
    let mut on_capes = 0;
    for _ in 0..300 {
        let mut plain = PocketSearch::new(&swept);
        let (edge, reach) = (random.i64(-lap..2 * lap), [5, 40, lap][random.usize(..3)]);
        let start = Position::on(edge, [0.0, random.f64()][random.usize(..2)]);
        let source = Span::new(start, place(random, edge).max(start));
        let last_edge = edge + random.i64(1..=reach);
        let targets = Span::new(source.last.next(), place(random, last_edge).max(source.last.next()));
        let whole = Span::new(start, targets.last);
        let length = plain.length(whole);
        assert!((fast.length(whole) - length).abs() <= tolerance);

        let (range, sites) = (1.3 * length * random.f64(), &all_sites[random.usize(..2)]);
        on_capes += usize::from(fast.cape(source, targets).is_some());
        let [ours, theirs] = [&mut fast, &mut plain].map(|search| search.fly(source, range, sites, targets));
        assert_eq!(ours.is_some(), theirs.is_some());
        for (ours, theirs) in ours.into_iter().zip(theirs) {
            let (a, b) = (ours.hop.target, theirs.hop.target);
            assert!(swept.length_of(Span::new(a.min(b), a.max(b))) <= tolerance, "{ours:?} {theirs:?}");
            assert!((ours.length - plain.length(Span::new(ours.hop.source, a))).abs() <= tolerance);
        }
    }
    on_capes
}

#[test]
fn shortcuts_change_no_flight() {
    let mut random = Rng::with_seed(17);
    assert!((0..150).map(|_| compare(Plane, &mut random)).sum::<usize>() > 2000);
    assert!((0..50).map(|_| compare(Spheroid::WGS84, &mut random)).sum::<usize>() > 600);
}
