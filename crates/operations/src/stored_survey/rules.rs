//! All that a choice and [`Survey::measure`] take for granted of a survey.

use minstation_geometry::metric::{Metric, Plane};
use minstation_geometry::{Coord, Ground, Run, Runs, Sortie, Survey, interrupt};
use std::fmt;

/// The largest that PostGIS takes.
const LAST_SRID: i32 = 999_999;
/// A choice walks along the shore in steps that follow the sight. All the world's coasts at 20 m are fewer.
const MOST_SIGHTS: f64 = 1e8;
/// Another machine may measure a shore shorter by this share.
const ROUNDING: f64 = 1e-9;

/// It reads as what follows "the survey".
pub(super) enum Fault {
    ShortSight,
    Broken(&'static str),
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::ShortSight => write!(formatter, "has a shore of more than {MOST_SIGHTS} times its `sight`"),
            Self::Broken(fault) => formatter.write_str(fault),
        }
    }
}

fn require(holds: bool, fault: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Broken(fault)) }
}

pub(super) fn check(survey: &Survey) -> Result<(), Fault> {
    require((0..=LAST_SRID).contains(&survey.srid), "has no valid SRID")?;
    let is_length = |length: f64| length.is_finite() && length > 0.0;
    require(is_length(survey.range) && is_length(survey.sight), "has a range or a sight that is not positive")?;
    match survey.ground {
        Ground::Plane => check_on(survey, Plane),
        Ground::Spheroid(spheroid) => check_on(survey, spheroid),
    }
}

fn check_on(survey: &Survey, metric: impl Metric) -> Result<(), Fault> {
    let mut lengths = Vec::new();
    for shore in &survey.shores {
        require(shore.coords.len() >= 2, "has a shore of fewer than two vertices")?;
        check_coords(&shore.coords, metric)?;
        lengths.push(metric.length(&shore.coords));
    }
    require(lengths.iter().all(|length| length.is_finite()), "has a shore that cannot be measured")?;
    if lengths.iter().sum::<f64>() > MOST_SIGHTS * survey.sight {
        return Err(Fault::ShortSight);
    }
    check_causes(survey, &lengths)?;

    let in_order = survey.reaches.windows(2).all(|pair| pair[0].subscript.checked_add(1) == Some(pair[1].subscript));
    require(in_order, "has sites that are not numbered in order")?;
    let shore = survey.shore();
    for reach in &survey.reaches {
        interrupt::check();
        require(reach.station.is_some() || reach.sorties.is_empty(), "has sorties from no site")?;
        reach.sorties.iter().try_for_each(|sortie| check_sortie(sortie, &shore, metric))?;
    }
    Ok(())
}

/// `lengths` are those of the shores.
fn check_causes(survey: &Survey, lengths: &[f64]) -> Result<(), Fault> {
    let is_on_shore =
        |run: Run| lengths.get(run.shore).is_some_and(|length| run.from >= 0.0 && run.to <= length * (1.0 + ROUNDING));
    for (index, (reason, runs)) in survey.causes.iter().enumerate() {
        require(runs.iter().all(is_on_shore), "has a run that lies on no shore")?;
        for (earlier_reason, earlier_runs) in &survey.causes[..index] {
            require(reason != earlier_reason, "lists a reason twice")?;
            require(runs.intersection(earlier_runs).is_empty(), "gives some shore two reasons")?;
        }
    }
    Ok(())
}

fn check_sortie(sortie: &Sortie, shore: &Runs, metric: impl Metric) -> Result<(), Fault> {
    let path = &sortie.path;
    require(path.len() >= 2 && path.first() == path.last(), "has a sortie that does not come home")?;
    check_coords(path, metric)?;
    require(sortie.runs.without(shore).is_empty(), "has a sortie that watches what is no shore")?;
    for turn in &sortie.early_turns {
        require((1..=path.len()).contains(&turn.kept), "has an early turn that is not on its sortie")?;
        let end = turn.rest.last().unwrap_or(&path[turn.kept - 1]);
        require(turn.kept + turn.rest.len() >= 2 && *end == path[0], "has an early turn that does not come home")?;
        check_coords(&turn.rest, metric)?;
    }
    Ok(())
}

fn check_coords(coords: &[Coord], metric: impl Metric) -> Result<(), Fault> {
    interrupt::check();
    let is_place = |&coord: &Coord| coord.x.is_finite() && coord.y.is_finite() && metric.check(coord).is_ok();
    require(coords.iter().all(is_place), "has a coordinate that names no place")
}
