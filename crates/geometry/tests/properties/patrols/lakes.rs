//! Lakes, with their islands, necks and zones: against the judge and its slow search, and by laws.

use super::cases::{Dice, map_coords};
use super::docks::{add_plots, add_prices_and_weather};
use super::laws::{assert_watches_no_less, judged, keeps_lookouts, with_more_range, with_site};
use super::{confirmed, parts, rounds, sure};
use crate::{figure, for_seeds, length, open, points, shapes, shell, skip, xy};
use fastrand::Rng;
use minstation_geometry::{Coord, Docks, ErrorKind, Notice, PartKind, Reason, Role, Side, Stroke};
use minstation_judge::patrol::{Case, Inquiry};
use minstation_judge::plane::area;

const POND: &str = "POLYGON((0 0,300 0,300 100,0 100,0 0))";
/// Two basins, and a neck that is 20 wide.
const DUMBBELL: &str = "POLYGON((0 0,100 0,100 40,160 40,160 0,260 0,260 100,160 100,160 60,100 60,100 100,0 100,0 0))";

/// Any scene with the water inside. Its second island, if it has one, is a second lake.
fn any_lake(rng: &mut Rng) -> (Case, Dice<'_>) {
    let (mut case, mut dice) = Dice::roll(rng);
    case.options.water = Some(Side::Inside);
    // The dice may have made the ring itself land, which would cover all of the lake.
    case.options.land.iter_mut().for_each(|land| land.strokes.truncate(1));
    let coast = &mut case.request.coast.strokes;
    if coast.iter().all(|ring| area(&ring.coords) == 0.0) || dice.one_in(6) {
        coast.push(shell(&dice.triangle()));
    }
    for _ in 0..dice.rng.usize(..5).saturating_sub(2) {
        coast.insert(1, Stroke { role: Role::Hole, ..shell(&dice.islet()) });
    }
    if dice.rng.bool() {
        dice.add_distances(&mut case);
    }
    dice.add_sight(&mut case);
    (case, dice)
}

/// Confirms the answer, unless the holes have left no water.
fn confirm(case: &Case) {
    match case.solve() {
        Err(error) if error.kind == ErrorKind::Invalid => {
            assert_eq!(case.confirm_refusal(&error), Ok(true), "{case}");
            skip();
        }
        _ => drop(confirmed(case)),
    }
}

fn has_no_water(case: &Case) -> bool {
    case.request.clone().coastline(case.options.water).is_err_and(|error| error.message.contains("encloses no area"))
}

fn lake(coast: &str, options: &str) -> Docks {
    sure(&format!("geometry {coast}; water Inside; {options}"))
}

fn reasons(answer: &Docks) -> Vec<Reason> {
    answer.patrol.blind_spots.iter().map(|spot| spot.reason).collect()
}

#[test]
fn no_walk_through_the_lookouts_has_fewer_stations() {
    for_seeds(300, |rng| {
        let (mut case, mut dice) = any_lake(rng);
        if dice.rng.bool() {
            dice.add_rules(&mut case);
        }
        if dice.one_in(4) {
            dice.move_to_globe(&mut case);
        }
        confirm(&case);
    });
}

#[test]
fn no_docks_are_cheaper() {
    for_seeds(150, |rng| {
        let (mut case, mut dice) = any_lake(rng);
        add_plots(&mut dice, &mut case);
        add_prices_and_weather(&mut dice, &mut case);
        confirm(&case);
    });
}

#[test]
fn each_round_of_a_survey_can_be_flown() {
    for_seeds(100, |rng| {
        let (mut case, mut dice) = any_lake(rng);
        case.request.rules.snap = Some(length(100.0));
        case.request.layers.via = None;
        add_plots(&mut dice, &mut case);
        case.offer.iter_mut().for_each(|offer| offer.plots.truncate(3));
        if has_no_water(&case) {
            return skip();
        }
        rounds::judged(&Inquiry { case, sorties: Some(dice.rng.usize(1..5)), radio: None, link: None });
    });
}

#[test]
fn more_range_or_one_more_site_never_watches_less() {
    for_seeds(150, |rng| {
        let (mut case, mut dice) = any_lake(rng);
        case.options.min_stretch = Some(0.0);
        case.request.rules.allowed = Some(points(&dice.pads(1..6)));
        if has_no_water(&case) {
            return skip();
        }
        assert_watches_no_less(&case, &with_more_range(&case, &mut dice));
        let [old, new] = assert_watches_no_less(&case, &with_site(&case, dice.by_shore(1.0), dice.rng));
        assert!(keeps_lookouts(&old, &new), "the lookouts depend on the sites\n{case}");
    });
}

#[test]
fn a_bare_lake_is_one_lap_that_watches_all_however_its_ring_is_drawn() {
    for_seeds(100, |rng| {
        let mut ring = [shapes::star, shapes::spiral][rng.usize(..2)](rng);
        let (range, sight) = (shapes::range(rng, &ring), 0.2 + 3.0 * rng.f64());
        let mut case = Case::parse(&format!("range {range}; sight {sight}; water Inside"));
        case.request.coast = figure(vec![shell(&ring)]);
        let answer = judged(&case);
        assert_eq!((parts(&answer).len(), parts(&answer)[0].0), (1, PartKind::Lap), "{case}");
        assert_eq!(answer.patrol.watched, Some(1.0), "{case}");

        let start = rng.usize(..ring.len());
        ring.rotate_left(start);
        ring.reverse();
        ring.push(ring[0]);
        let (head, tail) = (&ring[..=ring.len() / 2], &ring[ring.len() / 2..]);
        for strokes in [vec![shell(&ring[1..])], vec![open(&ring)], vec![open(tail), open(head)]] {
            case.request.coast = figure(strokes);
            assert_eq!(case.solve().as_ref(), Ok(&answer), "{case}");
        }
    });
}

#[test]
fn the_shore_of_tiles_is_that_of_their_union() {
    for_seeds(200, |rng| {
        let cells: Vec<(i8, i8)> = (0..rng.usize(1..30)).map(|_| (rng.i8(0..5), rng.i8(0..5))).collect();
        let tile = |&(x, y): &(i8, i8)| {
            shell(&[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)].map(|(x, y)| xy(x.into(), y.into())))
        };
        let mut case = Case::parse("range 5; sight 0.3; water Inside");
        case.request.coast = figure(cells.iter().map(tile).collect());
        let is_bare = |(x, y): (i8, i8)| !cells.contains(&(x, y));
        let grid = (0..5).flat_map(|x| (0..5).map(move |y| (x, y))).filter(|&cell| !is_bare(cell));
        let sides = grid.flat_map(|(x, y)| [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]);
        let expected = sides.filter(|&cell| is_bare(cell)).count() as f64;
        let drawing = case.request.clone().drawing(&case.options).unwrap();
        let length: f64 = drawing.coasts.iter().map(|[shore, _]| shapes::perimeter(&shore.coords)).sum();
        assert!((length - expected).abs() < 1e-9, "{length}, not {expected}\n{case}");
        assert_eq!(judged(&case).patrol.watched, Some(1.0), "{case}");
    });
}

#[test]
fn tiles_on_the_globe_join_as_they_are_drawn() {
    // The eastern tiles meet in the middle of the western one's edge, and share an island with it.
    let tiles = "POLYGON((0 0,2 0,2 1,1.5 1,1.5 1.5,2 1.5,2 4,0 4,0 0)),POLYGON((2 2,4 2,4 4,2 4,2 2)),
                 POLYGON((2 0,4 0,4 2,2 2,2 1.5,2.5 1.5,2.5 1,2 1,2 0))";
    for west in [10.0, 179.98] {
        let mut case = Case::parse(&format!("geography {tiles}; range 5000; sight 200; water Inside"));
        let wrapped = |x: f64| if x > 180.0 { x - 360.0 } else { x };
        map_coords(&mut case, |at| xy(wrapped(west + 0.01 * at.y), 60.0 + 0.01 * at.x));
        let answer = judged(&case);
        assert_eq!((parts(&answer).len(), answer.patrol.watched), (2, Some(1.0)));
    }
}

#[test]
fn a_neck_that_the_standoff_closes_parts_the_lake() {
    let [open, closed] = [9, 11].map(|standoff| lake(DUMBBELL, &format!("range 200; sight 20; standoff {standoff}")));
    assert_eq!((parts(&open).len(), reasons(&open)), (1, vec![]));
    assert_eq!((parts(&closed).len(), reasons(&closed)), (2, vec![Reason::Standoff; 4]));
    assert!(closed.patrol.plan.optimal);
}

#[test]
fn a_station_on_a_cape_between_two_pools_serves_either() {
    let hourglass = "POLYGON((0 0,95 0,100 45,105 0,200 0,200 100,105 100,100 55,95 100,0 100,0 0))";
    let answer = lake(
        hourglass,
        "range 900; sight 30; standoff 10; allowed POLYGON((99.99 44.99,100 46,100.01 44.99,99.99 44.99))",
    );
    assert_eq!(parts(&answer), [(PartKind::Lap, 1); 2]);
}

#[test]
fn a_pond_that_the_standoff_closes_is_blind() {
    for standoff in [50.0, 55.0, 99.0] {
        let text = format!(
            "geometry POLYGON((0 0,100 0,100 100,0 100,0 0)); water Inside; range 900; sight 200; standoff {standoff}"
        );
        let (case, mut notices) = (Case::parse(&text), Vec::new());
        case.request.clone().patrol(&case.options, &mut notices).unwrap();
        let answer = sure(&text);
        assert_eq!((reasons(&answer), answer.patrol.watched), (vec![Reason::Standoff], Some(0.0)));
        assert_eq!(notices, [Notice::LakeClosedByStandoff(xy(0.0, 0.0))]);
    }
}

#[test]
fn the_larger_side_of_a_wall_has_the_lap() {
    let answer = lake(POND, "range 200; sight 20; obstacles LINESTRING(80 -5,80 105)");
    let lap = answer.patrol.plan.each_part().find(|(part, _)| part.kind == PartKind::Lap).unwrap().1;
    assert!(lap.iter().flat_map(|leg| &leg.path).all(|at| at.x >= 80.0));
    assert_eq!((parts(&answer).len(), answer.patrol.watched), (2, Some(1.0)));
}

#[test]
fn zones_may_cover_every_corner() {
    let corner = |x: i32, y: i32| format!("POLYGON(({} {y},{x} {},{} {y},{x} {},{0} {y}))", x - 9, y - 9, x + 9, y + 9);
    let zones = [corner(0, 0), corner(300, 0), corner(300, 100), corner(0, 100)].join(",");
    assert_eq!(parts(&lake(POND, &format!("range 900; sight 20; obstacles {zones}"))), [(PartKind::Lap, 1)]);
}

#[test]
fn an_island_near_the_shore_is_passed_on_its_open_side() {
    let coast = "POLYGON((0 0,300 0,300 100,0 100,0 0),(100 5,200 5,200 40,100 40,100 5))";
    let answer = lake(coast, "range 900; sight 12; standoff 5");
    assert_eq!(parts(&answer), [(PartKind::Lap, 1), (PartKind::Stretch, 1)]);
    assert_eq!(reasons(&answer), [Reason::Obstacle; 2]);
}

#[test]
fn closed_lines_take_turns_as_water_and_land() {
    let ring =
        |from: i32, to: i32| format!("LINESTRING({from} {from},{to} {from},{to} {to},{from} {to},{from} {from})");
    let answer = lake(&[ring(0, 100), ring(20, 80), ring(35, 65)].join(","), "range 900; sight 5; standoff 2");
    let turns_left = |route: &Vec<Coord>| area(route) > 0.0;
    assert_eq!(answer.patrol.plan.hulls().iter().map(turns_left).collect::<Vec<_>>(), [true, false, true]);
    assert_eq!(answer.patrol.watched, Some(1.0));
}

#[test]
fn a_gap_closes_a_fence_and_ties_only_islands() {
    let fence = "LINESTRING(10 0,300 0,300 100,0 100,0 0)";
    let case = Case::parse(&format!("geometry {fence}; water Inside; range 900; sight 20"));
    assert!(case.solve().unwrap_err().message.contains("POINT(10 0), POINT(0 0)"));
    assert_eq!(parts(&lake(fence, "range 900; sight 20; gap 10")), [(PartKind::Lap, 1)]);
    let islands = "POLYGON((0 0,300 0,300 100,0 100,0 0),(9 40,30 40,30 60,9 40),(40 40,60 40,60 60,40 40))";
    assert_eq!(parts(&lake(islands, "range 900; sight 20; gap 10")), [(PartKind::Lap, 1); 2]);
}

#[test]
fn a_pool_that_an_island_covers_is_no_pond_on_it() {
    let answer = lake("POLYGON((0 0,30 0,30 30,0 30,0 0),(5 15,25 15,5 15))", "range 900; sight 20; standoff 12");
    assert_eq!(reasons(&answer), [Reason::Obstacle; 2]);
}

/// The lake's flight line runs over the island, 2 from the pond's shore.
#[test]
fn a_pond_on_an_island_near_the_shore_has_its_own_lap() {
    let lake_and_island = "POLYGON((0 0,300 0,300 100,0 100,0 0),(100 5,200 5,200 40,100 40,100 5))";
    let pond = "POLYGON((110 7,190 7,190 35,110 35,110 7))";
    let answer = lake(&format!("{lake_and_island},{pond}"), "range 900; sight 12; standoff 5");
    assert_eq!(parts(&answer), [(PartKind::Lap, 1), (PartKind::Stretch, 1), (PartKind::Lap, 1)]);
    // Both sides of the narrows would be blind, but the pond's lap sees the middle of the island's.
    let blind: Vec<f64> = answer.patrol.blind_spots.iter().map(|spot| spot.length.round()).collect();
    assert_eq!(blind, [88.0, 3.0, 3.0]);
}

#[test]
fn a_jetty_is_watched_from_both_sides() {
    for coast in
        ["POLYGON((0 0,150 0,150 80,150 0,300 0,300 100,0 100,0 0))", &format!("{POND},LINESTRING(150 0,150 80)")]
    {
        let answer = lake(coast, "range 2000; sight 10");
        assert!(answer.patrol.plan.route_length() > 850.0 && answer.patrol.watched == Some(1.0));
    }
}
