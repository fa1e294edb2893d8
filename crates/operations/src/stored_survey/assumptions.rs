//! What a survey was asked with. Its numbers are a list, so a later release can add to them.

use super::code::{Reader, Writer};
use minstation_geometry::{Assumptions, Result};

/// The order never changes. A new number goes last.
fn numbers(all: &mut Assumptions) -> [&mut Option<f64>; 11] {
    let Assumptions {
        standoff,
        margin,
        airspeed,
        winds: _,
        turnaround,
        revisit,
        respond_within,
        radio,
        sorties,
        altitude,
        mast,
        climb,
    } = all;
    [standoff, margin, airspeed, turnaround, revisit, respond_within, radio, sorties, altitude, mast, climb]
}

pub(super) fn write(assumptions: &Assumptions, writer: &mut Writer) {
    writer.list(&numbers(&mut assumptions.clone()), |writer, number| write_optional(writer, **number));
    writer.list(&assumptions.winds, |writer, &(speed, from)| {
        writer.float(speed);
        write_optional(writer, from);
    });
}

pub(super) fn read(reader: &mut Reader) -> Result<Assumptions> {
    let mut assumptions = Assumptions::default();
    for (number, stored) in numbers(&mut assumptions).into_iter().zip(reader.list(read_optional)?) {
        *number = stored;
    }
    assumptions.winds = reader.list(|reader| Ok((reader.float()?, read_optional(reader)?)))?;
    Ok(assumptions)
}

fn write_optional(writer: &mut Writer, number: Option<f64>) {
    writer.flag(number.is_some());
    number.into_iter().for_each(|number| writer.float(number));
}

fn read_optional(reader: &mut Reader) -> Result<Option<f64>> {
    reader.flag()?.then(|| reader.float()).transpose()
}
