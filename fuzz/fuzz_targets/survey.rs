//! Bytes with a right checksum are refused as damaged, or are a survey that is stored again and gives a choice.

#![no_main]

use minstation_geometry::{ErrorKind, Figure, Limits};
use minstation_operations::{ChoiceOptions, Chooser, Goal, Weighted, load_survey, mend_survey_checksum, store_survey};

/// A choice walks along the shore in steps that follow the sight. More than this many are no hang, only slow.
const MOST_SIGHTS: f64 = 1e4;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    mend_survey_checksum(&mut bytes);
    let survey = match load_survey(&bytes, &Limits::DEFAULT) {
        Ok(survey) => survey,
        Err(error) => return assert_eq!(error.kind, ErrorKind::Invalid),
    };
    assert_eq!(load_survey(&store_survey(&survey).unwrap(), &Limits::DEFAULT).unwrap(), survey);
    if survey.shore().length() > MOST_SIGHTS * survey.sight {
        return;
    }
    let shores = survey.measure();
    survey.reaches.iter().for_each(|reach| drop(shores.lines(&reach.runs())));

    let points = survey.shores.iter().map(|shore| shore.coords[1]).collect();
    let figure = Figure { srid: survey.srid, points, ..Figure::default() };
    let priorities = vec![Weighted { subscript: 1, figure, weight: 9.0 }];
    let options = ChoiceOptions { priorities, ..ChoiceOptions::default() };
    let chooser = Chooser::new(&survey, &options, &Limits::DEFAULT, &mut Vec::new()).unwrap();
    for goal in [Goal::Budget(2.0), Goal::Target(0.5), Goal::Best] {
        let choice = chooser.choose(goal, &mut Vec::new()).unwrap();
        assert!((0.0..=1.0).contains(&choice.score) && choice.score <= choice.bound);
    }
});
