//! Stored surveys: they come back as they were, those of each release load, and damaged ones are refused.
//! `MINSTATION_SEEDS=50` damages fifty times as many, and `MINSTATION_SEED=7` only that one.

use minstation_geometry::metric::Spheroid;
use minstation_geometry::*;
use minstation_operations::*;

/// Made by the query in `tests/releases/surveys/README.md`.
const RELEASE_0_4: &[u8] = include_bytes!("../../../tests/releases/surveys/0.4.0.bin");
const VERSION_AT: usize = 8;
const CHECKSUM_BYTES: usize = 8;

fn load(bytes: &[u8]) -> Result<Survey> {
    load_survey(bytes, &Limits::DEFAULT)
}

fn runs(shore: usize, ends: [f64; 2]) -> Runs {
    [Run::on(shore, ends)].into_iter().collect()
}

fn along_x(xs: &[f64]) -> Vec<Coord> {
    xs.iter().map(|&x| Coord { x, y: 0.0 }).collect()
}

/// One dock and one missing site, on a line.
fn small() -> Survey {
    let turn = EarlyTurn { kept: 2, rest: along_x(&[100.0]) };
    let sortie =
        Sortie { path: along_x(&[100.0, 300.0, 500.0, 100.0]), runs: runs(0, [60.0, 540.0]), early_turns: vec![turn] };
    let dock = Reach {
        subscript: -1,
        station: Some(sortie.path[0]),
        sorties: vec![sortie],
        limited_by: LimitedBy::ALL.to_vec(),
    };
    Survey {
        srid: 32634,
        ground: Ground::Plane,
        has_arcs: false,
        range: 800.0,
        sight: 50.0,
        assumptions: Assumptions {
            radio: Some(901.0),
            winds: vec![(8.0, None), (6.0, Some(270.0))],
            ..Default::default()
        },
        shores: vec![SurveyedShore { coords: along_x(&[0.0, 300.0, 1000.0]), is_ring: false }],
        causes: vec![(Reason::Range, runs(0, [0.0, 700.0])), (Reason::Radio, runs(0, [800.0, 1000.0]))],
        reaches: vec![dock, Reach { subscript: 0, station: None, sorties: Vec::new(), limited_by: Vec::new() }],
    }
}

/// The bytes with the first `old` number replaced, and the checksum mended.
fn with_number(survey: &Survey, old: f64, new: f64) -> Vec<u8> {
    let mut bytes = store_survey(survey).unwrap();
    let at = bytes.windows(8).position(|window| window == old.to_le_bytes()).unwrap();
    bytes[at..at + 8].copy_from_slice(&new.to_le_bytes());
    mend_survey_checksum(&mut bytes);
    bytes
}

fn assert_damaged(bytes: &[u8], words: &str) {
    let error = load(bytes).unwrap_err();
    assert!(error.kind == ErrorKind::Invalid && error.message.contains(words), "{error}");
}

#[test]
fn a_survey_comes_back_as_it_was() {
    let grads = Ground::Spheroid(Spheroid::new(6_378_249.2, 0.003_4, 0.9).unwrap());
    let empty = Survey { ground: grads, shores: Vec::new(), causes: Vec::new(), reaches: Vec::new(), ..small() };
    for survey in [small(), empty, load(RELEASE_0_4).unwrap()] {
        assert_eq!(load(&store_survey(&survey).unwrap()).unwrap(), survey);
    }
}

#[test]
fn a_vertex_that_was_stored_before_takes_about_a_byte() {
    let mut survey = small();
    survey.shores[0].coords = (0..=1000).map(|x| Coord { x: x.into(), y: 0.0 }).collect();
    let before = store_survey(&survey).unwrap().len();
    let out = &survey.shores[0].coords[100..500];
    survey.reaches[0].sorties[0].path = out.iter().chain(out.iter().rev()).copied().collect();
    assert!(store_survey(&survey).unwrap().len() - before <= 2 * out.len());
}

#[test]
fn the_survey_of_0_4_gives_the_choice_that_it_gave() {
    let survey = load(RELEASE_0_4).unwrap();
    assert_eq!((survey.srid, survey.ground, survey.has_arcs), (4326, Ground::Spheroid(Spheroid::WGS84), false));
    let chooser = Chooser::new(&survey, &ChoiceOptions::default(), &Limits::DEFAULT, &mut Vec::new()).unwrap();
    let choice = chooser.choose(Goal::Budget(2.0), &mut Vec::new()).unwrap();
    assert_eq!((choice.docks.chosen, choice.docks.patrol.plan.optimal), (vec![2, 3], true));
    assert!((choice.score - 0.749_087_886_9).abs() < 1e-9);
}

#[test]
fn a_later_format_is_told_from_damage() {
    let mut bytes = RELEASE_0_4.to_vec();
    bytes[VERSION_AT] = 200;
    assert_damaged(&bytes, "checksum");
    mend_survey_checksum(&mut bytes);
    assert_damaged(&bytes, "comes from a later release: its format is 200");
}

#[test]
fn a_survey_that_breaks_a_rule_is_not_stored() {
    fn sortie(survey: &mut Survey) -> &mut Sortie {
        &mut survey.reaches[0].sorties[0]
    }
    type Spoil = fn(&mut Survey);
    let spoilers: [(Spoil, &str); 14] = [
        (|survey| survey.srid = -1, "SRID"),
        (|survey| survey.range = 0.0, "not positive"),
        (|survey| survey.sight = 1e-9, "times its `sight`"),
        (|survey| survey.ground = Ground::Spheroid(Spheroid::WGS84), "names no place"),
        (|survey| survey.shores[0].coords.truncate(1), "fewer than two"),
        (|survey| survey.causes[1].1 = runs(1, [0.0, 9.0]), "lies on no shore"),
        (|survey| survey.causes[1].0 = Reason::Range, "twice"),
        (|survey| survey.reaches[1].subscript = 1, "numbered"),
        (|survey| survey.reaches[0].station = None, "no site"),
        (|survey| sortie(survey).path.truncate(1), "sortie that does not come home"),
        (|survey| sortie(survey).path.truncate(3), "sortie that does not come home"),
        (|survey| sortie(survey).early_turns[0].kept = 0, "not on its sortie"),
        (|survey| sortie(survey).early_turns[0].kept = 5, "not on its sortie"),
        (|survey| sortie(survey).early_turns[0].rest.clear(), "turn that does not come home"),
    ];
    for (spoil, words) in spoilers {
        let mut survey = small();
        spoil(&mut survey);
        let error = store_survey(&survey).unwrap_err();
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn a_right_checksum_does_not_get_a_wrong_number_in() {
    for (old, new, words) in [
        (50.0, f64::NAN, "not finite"),
        (50.0, -50.0, "not positive"),
        (50.0, 1e-300, "times its `sight`"),
        (500.0, 1e61, "names no place"),
        (1000.0, 900.0, "lies on no shore"),
        (700.0, 900.0, "two reasons"),
        (540.0, 750.0, "what is no shore"),
        (540.0, 60.0, "no length"),
    ] {
        assert_damaged(&with_number(&small(), old, new), words);
    }
}

#[test]
fn a_survey_that_is_cut_short_or_goes_on_is_refused() {
    let whole = store_survey(&small()).unwrap();
    for length in (0..whole.len() + 3).filter(|&length| length != whole.len()) {
        let mut bytes = whole.clone();
        bytes.resize(length, 0);
        assert_damaged(&bytes, "damaged");
        mend_survey_checksum(&mut bytes);
        assert_eq!(load(&bytes).unwrap_err().kind, ErrorKind::Invalid);
    }
}

#[test]
fn the_limits_bound_the_memory_of_a_survey() {
    let error = load_survey(RELEASE_0_4, &Limits { max_vertices: 10, ..Limits::DEFAULT }).unwrap_err();
    assert_eq!(error.kind, ErrorKind::Limit);
}

/// Sets a few bytes, adds some, drops some, or copies a number's worth from elsewhere.
fn damaged(original: &[u8], mut seed: u64) -> Vec<u8> {
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % limit
    };
    let mut bytes = original.to_vec();
    for _ in 0..=below(3) {
        let [at, other] = [(); 2].map(|()| below(bytes.len() - CHECKSUM_BYTES));
        match below(8) {
            0 => bytes.insert(at, below(256) as u8),
            1 => drop(bytes.remove(at)),
            2 => bytes.copy_within(other..other + 8, at),
            3 => bytes[at] = [0, 1, 0x7f, 0x80, 0xff][below(5)],
            _ => bytes[at] ^= 1 << below(8),
        }
    }
    bytes
}

#[test]
fn damaged_bytes_are_refused_or_give_a_choice() {
    /// A sight that damage made shorter than this share of the shore is only slow.
    const SHORTEST_SIGHT: f64 = 1e-4;
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let seeds =
        setting("MINSTATION_SEED").map_or(0..3000 * setting("MINSTATION_SEEDS").unwrap_or(1), |one| one..one + 1);
    let originals = [store_survey(&small()).unwrap(), RELEASE_0_4.to_vec()];
    let mut chosen = 0;
    for seed in seeds.clone() {
        println!("seed {seed}");
        let original = &originals[seed as usize % 2];
        let mut bytes = damaged(original, seed);
        assert_eq!(check_stored_survey(&bytes).is_ok(), bytes == *original);
        mend_survey_checksum(&mut bytes);
        match load(&bytes) {
            Err(error) => assert_eq!(error.kind, ErrorKind::Invalid),
            Ok(survey) if survey.sight < SHORTEST_SIGHT * survey.shore().length() => {}
            Ok(survey) => {
                choose_with_priorities(&survey);
                chosen += 1;
            }
        }
    }
    assert!(chosen >= seeds.count() / 10);
}

fn choose_with_priorities(survey: &Survey) {
    let points = survey.shores.iter().map(|shore| shore.coords[1]).collect();
    let incidents =
        Weighted { subscript: 1, figure: Figure { srid: survey.srid, points, ..Figure::default() }, weight: 9.0 };
    let options = ChoiceOptions { priorities: vec![incidents], ..ChoiceOptions::default() };
    let chooser = Chooser::new(survey, &options, &Limits::DEFAULT, &mut Vec::new()).unwrap();
    let choice = chooser.choose(Goal::Best, &mut Vec::new()).unwrap();
    assert!((0.0..=1.0).contains(&choice.score));
    let shores = survey.measure();
    assert!(survey.reaches.iter().flat_map(|reach| shores.lines(&reach.runs())).all(|line| line.len() >= 2));
}
