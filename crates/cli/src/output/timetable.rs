//! The timetable as CSV. Where the stations are docks, each row also has its dock and its mission's file.

use crate::answer::Answer;
use crate::flights::Flown;
use crate::written::names::{DOCK_COLUMNS, TIMETABLE_COLUMNS};
use minstation_operations::{Flight, Timetable};
use std::collections::{HashMap, HashSet};
use std::time::Duration;

/// The flights of a timetable that may be flown.
pub struct Schedule<'a> {
    answer: &'a Answer,
    /// Each with the file of its mission, or with nothing.
    rows: Vec<(Flight, &'a str)>,
}

impl<'a> Schedule<'a> {
    /// `flown` has one for each leg of the answer's plan.
    pub fn new(timetable: &Timetable, answer: &'a Answer, flown: &'a [Flown]) -> Self {
        let legs: HashMap<_, _> = answer.patrol.plan.legs.iter().map(|leg| (leg.part, leg.seq)).zip(flown).collect();
        let row = |flight: Flight| match legs.get(&(flight.part, flight.seq)) {
            Some(leg) if leg.is_grounded() => None,
            leg => Some((flight, leg.and_then(|leg| leg.mission.as_deref()).unwrap_or_default())),
        };
        Self { answer, rows: timetable.flights().filter_map(row).collect() }
    }

    /// Those that have something to fly.
    pub fn drones(&self) -> usize {
        self.rows.iter().map(|(flight, _)| flight.drone).collect::<HashSet<_>>().len()
    }

    pub fn csv(&self) -> Vec<u8> {
        let docks = self.answer.docks.as_ref();
        let write = || -> csv::Result<Vec<u8>> {
            let mut out = csv::Writer::from_writer(Vec::new());
            out.write_record(TIMETABLE_COLUMNS.iter().chain(docks.iter().flat_map(|_| &DOCK_COLUMNS)))?;
            for &(Flight { part, drone, seq, departs, lands, every }, file) in &self.rows {
                let numbers = [part, drone, seq].map(|number| number.to_string());
                let names = docks.into_iter().flat_map(|docks| [inert(&docks.chosen[part - 1].name), file.into()]);
                out.write_record(numbers.into_iter().chain([departs, lands, every].map(clock)).chain(names))?;
            }
            Ok(out.into_inner().map_err(|cause| cause.into_error())?)
        };
        write().expect("writing to memory cannot fail")
    }
}

/// Text that no spreadsheet takes for a formula, and no terminal for a command.
///
/// Where spreadsheets part the fields with semicolons, what follows one starts a cell too.
fn inert(text: &str) -> String {
    let mut inert = String::new();
    let mut starts_cell = true;
    for letter in text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }) {
        if starts_cell && matches!(letter, '=' | '+' | '-' | '@') {
            inert.push('\'');
        }
        inert.push(letter);
        starts_cell = letter == ';' || (starts_cell && (letter.is_whitespace() || letter == '"'));
    }
    inert
}

/// Hours, minutes and seconds, to the nearest second. Spreadsheets and PostgreSQL both read that as a span of time.
fn clock(time: Duration) -> String {
    let seconds = time.as_secs() + u64::from(time.subsec_millis() >= 500);
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
