//! The entry points of the sorties and the timetable.

use crate::answer::{Solved, count};
use crate::call::Call;
use crate::report::{notify_once, or_raise};
use crate::rows::{Answer, Field};
use crate::{crs, memory, settings};
use minstation_geometry::Result;
use minstation_operations::{Flight, Pace, Timetable};
use pgrx::pg_sys::FunctionCallInfo;
use pgrx::prelude::*;
use std::time::Duration;

#[pg_extern(sql = false)]
fn minstation_sorties(fcinfo: FunctionCallInfo) -> Option<Answer> {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let (plan, srid) = or_raise(call.checked_plan()?);
        let plan = minstation_operations::sorties(&plan, or_raise(crs::lookup(srid)).ground);
        Some(Solved { plan, srid }.answer(&call))
    })
}

#[pg_extern(sql = false)]
fn minstation_timetable(fcinfo: FunctionCallInfo) -> Answer {
    let mut call = Call::new(fcinfo);
    memory::returning(|| {
        let timetable = timetable(&mut call).map(or_raise);
        for clash in timetable.iter().flat_map(|timetable| &timetable.clashes) {
            notify_once(|| clash.message(), clash.hint());
        }
        let row = |Flight { part, drone, seq, departs, lands, every }| {
            [count(part), count(drone), count(seq), interval(departs), interval(lands), interval(every)]
        };
        call.return_set(timetable.iter().flat_map(Timetable::flights).map(row))
    })
}

fn timetable(call: &mut Call) -> Option<Result<Timetable>> {
    let (solution, speed) = (call.checked_plan()?, call.value()?);
    let (turnaround, revisit) = (call.interval("turnaround")?, call.interval("revisit"));
    Some(solution.and_then(|(plan, _)| {
        let pace = Pace { speed, turnaround: turnaround?, revisit: revisit.transpose()? };
        minstation_operations::timetable(&plan, &pace, &settings::limits())
    }))
}

/// In hours and less, since a day that is added to a time may have 23 or 25 of them.
fn interval(duration: Duration) -> Field {
    // SAFETY: an interval is passed by reference, and the memory has its size.
    unsafe {
        let value = pg_sys::palloc(size_of::<pg_sys::Interval>()).cast::<pg_sys::Interval>();
        value.write(pg_sys::Interval { time: duration.as_micros() as i64, day: 0, month: 0 });
        Some(value.into())
    }
}
