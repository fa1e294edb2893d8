//! From a plan to the fields of `minstation_solution`, `minstation_leg` and `_minstation_answer`.

use crate::call::Call;
use crate::rows::{Answer, Field, RowType};
use minstation_geometry::{Leg, Plan, ewkb, interrupt};
use pgrx::IntoDatum;

const LEGS_IN_SOLUTION: usize = 2;
const ANSWER_FIELDS: usize = 15;

pub struct Solved {
    pub plan: Plan,
    pub srid: i32,
}

impl Solved {
    pub fn stations(&self) -> Vec<u8> {
        ewkb::multipoint(&self.plan.stations(), self.srid)
    }

    /// A LineString, unless there are several islands.
    pub fn hull(&self) -> Vec<u8> {
        match &self.plan.hulls()[..] {
            [] => ewkb::line(&[], self.srid),
            [hull] => ewkb::line(hull, self.srid),
            hulls => ewkb::multiline(hulls, self.srid),
        }
    }

    /// The fields of each `minstation_leg`.
    pub fn legs(&self, call: &Call) -> impl Iterator<Item = [Field; 5]> {
        let geometry = |ewkb: Vec<u8>| call.postgis.geometry.value(&ewkb);
        self.plan.legs.iter().map(move |leg| {
            let (station, path) = (geometry(ewkb::point(leg.station, self.srid)), self.path(leg).map(geometry));
            [count(leg.part), count(leg.seq), Some(station), path, length(leg).into_datum()]
        })
    }

    /// A `minstation_solution`, whose type is `solution`, as a field of another row.
    pub fn row(&self, call: &Call, solution: RowType) -> Field {
        Some(solution.row(self.solution(call, solution)))
    }

    /// The fields of a `minstation_solution`, whose type is `solution`.
    pub fn solution(&self, call: &Call, solution: RowType) -> [Field; 10] {
        let [stations, hull] = [self.stations(), self.hull()].map(|ewkb| Some(call.postgis.geometry.value(&ewkb)));
        let legs = Some(solution.within(LEGS_IN_SOLUTION).array(self.legs(call)));
        joined([stations, hull, legs].into_iter().chain(self.figures()))
    }

    /// As the call is declared: a solution, or an `_minstation_answer`.
    pub fn answer(&self, call: &Call) -> Answer {
        if !call.returns_internal_answer() {
            return call.return_row(self.solution(call, call.result_row_type()));
        }
        let legs = [
            self.column(|leg| leg.part as i32),
            self.column(|leg| leg.seq as i32),
            self.column(|leg| ewkb::point(leg.station, self.srid)),
            self.column(|leg| self.path(leg)),
            self.column(length),
        ];
        call.return_row::<ANSWER_FIELDS>(joined(self.summary_fields().chain(legs)))
    }

    /// An `_minstation_answer` without its legs.
    pub fn summary(&self, call: &Call) -> Answer {
        call.return_row::<ANSWER_FIELDS>(joined(self.summary_fields()))
    }

    fn summary_fields(&self) -> impl Iterator<Item = Field> {
        let error = None;
        [error, self.stations().into_datum(), self.hull().into_datum()].into_iter().chain(self.figures())
    }

    /// From `station_count` to `route_length`.
    fn figures(&self) -> [Field; 7] {
        let plan = &self.plan;
        [
            count(plan.station_count()),
            count(plan.lower_bound),
            plan.optimal.into_datum(),
            plan.range.into_datum(),
            plan.epsilon.into_datum(),
            plan.longest_leg().into_datum(),
            plan.route_length().into_datum(),
        ]
    }

    fn path(&self, leg: &Leg) -> Option<Vec<u8>> {
        (!leg.path.is_empty()).then(|| ewkb::line(&leg.path, self.srid))
    }

    fn column<T: IntoDatum>(&self, value: impl Fn(&Leg) -> T) -> Field {
        self.plan.legs.iter().inspect(|_| interrupt::check()).map(value).collect::<Vec<T>>().into_datum()
    }
}

impl Call<'_> {
    /// The compiled functions of 0.1.0 return that type in place of a solution or a leg.
    pub fn returns_internal_answer(&self) -> bool {
        self.returns(c"_minstation_answer")
    }
}

/// An `_minstation_answer` that holds only an error.
pub fn failure(call: &Call, message: &str) -> Answer {
    call.return_row::<ANSWER_FIELDS>(joined([message.into_datum()].into_iter()))
}

pub fn count(number: usize) -> Field {
    (number as i32).into_datum()
}

fn length(leg: &Leg) -> Option<f64> {
    (!leg.path.is_empty()).then_some(leg.length)
}

/// The first fields of a row. The rest are NULL.
fn joined<const N: usize>(mut fields: impl Iterator<Item = Field>) -> [Field; N] {
    std::array::from_fn(|_| fields.next().flatten())
}
