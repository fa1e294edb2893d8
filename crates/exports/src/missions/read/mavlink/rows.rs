//! The plain text of a `.waypoints`: <https://mavlink.io/en/file_formats/>.
//!
//! After the header, a row has: index, current, frame, command, seven parameters, and autocontinue.

use super::super::{MAX_STEPS, no_mission, shown, too_large};
use super::commands::WAYPOINT;
use super::{Item, Mission, malformed};
use minstation_geometry::{Result, interrupt};
use minstation_operations::Frame;

const FIELDS: usize = 12;

pub fn parse(text: &str) -> Result<Mission> {
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let mut lines = (1..).zip(text.split(line_end).map(str::trim));
    let header = lines.next().map_or("", |(_, header)| header);
    if !matches!(fields(header).take(4).collect::<Vec<_>>()[..], ["QGC", "WPL", "110" | "120"]) {
        return Err(no_mission(&format!("its first line is {}, and not QGC WPL 110", shown(header))));
    }
    let mut mission = Mission::default();
    let rows = lines.filter(|(_, line)| fields(line).next().is_some() && !line.starts_with('#'));
    for (count, (line_number, line)) in rows.enumerate() {
        interrupt::poll(count);
        if count == MAX_STEPS {
            return Err(too_large(&format!("has over {MAX_STEPS} rows")));
        }
        let position = format!("line {line_number}");
        let [index, _, frame, command, params @ .., _] = numbers(&position, line)?;
        // Ground stations number the rows afresh. So a jump to a row that is out of turn may end anywhere.
        let id = Some(index).filter(|&index| index == count as f64);
        let item = Item::new(&position, id, command, frame, params)?;
        if id == Some(0.0) && command == f64::from(WAYPOINT) {
            let height = if item.frame()? == Frame::Sea { params[6] } else { f64::NAN };
            mission.home = Some([params[4], params[5], height]);
        } else {
            mission.items.push(item);
        }
    }
    Ok(mission)
}

/// The format asks for tabs, and Mission Planner takes spaces and commas too.
fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(|letter: char| letter.is_whitespace() || letter == ',').filter(|field| !field.is_empty())
}

fn numbers(position: &str, line: &str) -> Result<[f64; FIELDS]> {
    let count = fields(line).count();
    if count != FIELDS {
        let comma = if count > FIELDS && line.contains(',') { ". A decimal comma splits a number in two" } else { "" };
        return Err(malformed(format!("{position} of the .waypoints has {count} fields, and not {FIELDS}{comma}")));
    }
    let mut numbers = [0.0; FIELDS];
    for (number, field) in numbers.iter_mut().zip(fields(line)) {
        *number = field.parse().map_err(|_| malformed(format!("{position} has {} for a number", shown(field))))?;
    }
    Ok(numbers)
}
