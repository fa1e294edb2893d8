//! The fields of a survey, in the order in which they are stored. Each writer has its reader below it.

use super::code::{Reader, Writer};
use super::damaged;
use minstation_geometry::metric::Spheroid;
use minstation_geometry::{
    Coord, EarlyTurn, Ground, LimitedBy, Reach, Reason, Result, Run, Runs, Sortie, Survey, SurveyedShore,
};

pub(super) fn write(survey: &Survey, writer: &mut Writer) {
    let Survey { srid, ground, has_arcs, range, sight, assumptions, shores, causes, reaches } = survey;
    writer.signed(*srid);
    write_ground(writer, ground);
    writer.flag(*has_arcs);
    writer.float(*range);
    writer.float(*sight);
    writer.list(shores, |writer, SurveyedShore { coords, is_ring }| {
        write_line(writer, coords);
        writer.flag(*is_ring);
    });
    writer.list(causes, |writer, (reason, runs)| {
        writer.word(reason.name());
        write_runs(writer, runs);
    });
    writer.list(reaches, write_reach);
    super::assumptions::write(assumptions, writer);
}

pub(super) fn read(reader: &mut Reader, version: u32) -> Result<Survey> {
    Ok(Survey {
        srid: reader.signed()?,
        ground: read_ground(reader)?,
        has_arcs: reader.flag()?,
        range: reader.float()?,
        sight: reader.float()?,
        shores: reader.list(|reader| Ok(SurveyedShore { coords: read_line(reader)?, is_ring: reader.flag()? }))?,
        causes: reader.list(|reader| Ok((read_reason(reader)?, read_runs(reader)?)))?,
        reaches: reader.list(read_reach)?,
        assumptions: if version >= 2 { super::assumptions::read(reader)? } else { Default::default() },
    })
}

fn read_reason(reader: &mut Reader) -> Result<Reason> {
    let name = reader.word()?;
    let reason = Reason::ALL.into_iter().find(|reason| reason.name().as_bytes() == name);
    reason.ok_or_else(|| damaged("has an unknown reason for a blind spot"))
}

fn write_ground(writer: &mut Writer, ground: &Ground) {
    writer.flag(*ground != Ground::Plane);
    if let Ground::Spheroid(spheroid) = ground {
        spheroid.definition().into_iter().for_each(|number| writer.float(number));
    }
}

fn read_ground(reader: &mut Reader) -> Result<Ground> {
    if !reader.flag()? {
        return Ok(Ground::Plane);
    }
    let spheroid = Spheroid::new(reader.float()?, reader.float()?, reader.float()?);
    spheroid.map(Ground::Spheroid).ok_or_else(|| damaged("has no valid spheroid"))
}

fn write_reach(writer: &mut Writer, Reach { subscript, station, sorties, limited_by }: &Reach) {
    writer.signed(*subscript);
    writer.flag(station.is_some());
    station.iter().for_each(|&coord| writer.coord(coord));
    writer.list(sorties, write_sortie);
    writer.unsigned(limited_by.iter().fold(0, |bits, &limit| bits | bit(limit)));
}

fn read_reach(reader: &mut Reader) -> Result<Reach> {
    Ok(Reach {
        subscript: reader.signed()?,
        station: reader.flag()?.then(|| reader.coord()).transpose()?,
        sorties: reader.list(read_sortie)?,
        limited_by: read_limits(reader)?,
    })
}

/// These never change. A new limit takes the next bit, wherever its name sorts.
fn bit(limit: LimitedBy) -> u64 {
    match limit {
        LimitedBy::Obstacle => 1,
        LimitedBy::Radio => 2,
        LimitedBy::Range => 4,
        LimitedBy::Response => 8,
        LimitedBy::Revisit => 16,
        LimitedBy::Snap => 32,
        LimitedBy::Sorties => 64,
    }
}

fn read_limits(reader: &mut Reader) -> Result<Vec<LimitedBy>> {
    let bits = reader.unsigned()?;
    let limits: Vec<LimitedBy> = LimitedBy::ALL.into_iter().filter(|&limit| bits & bit(limit) != 0).collect();
    if limits.len() == bits.count_ones() as usize { Ok(limits) } else { Err(damaged("has an unknown limit on a site")) }
}

fn write_sortie(writer: &mut Writer, Sortie { path, runs, early_turns }: &Sortie) {
    write_line(writer, path);
    write_runs(writer, runs);
    writer.list(early_turns, |writer, EarlyTurn { kept, rest }| {
        writer.index(*kept);
        write_line(writer, rest);
    });
}

fn read_sortie(reader: &mut Reader) -> Result<Sortie> {
    Ok(Sortie {
        path: read_line(reader)?,
        runs: read_runs(reader)?,
        early_turns: reader.list(|reader| Ok(EarlyTurn { kept: reader.index()?, rest: read_line(reader)? }))?,
    })
}

fn write_line(writer: &mut Writer, coords: &[Coord]) {
    writer.list(coords, |writer, &coord| writer.coord(coord));
}

fn read_line(reader: &mut Reader) -> Result<Vec<Coord>> {
    reader.list(Reader::coord)
}

fn write_runs(writer: &mut Writer, runs: &Runs) {
    writer.list(&runs.iter().collect::<Vec<_>>(), |writer, &Run { shore, from, to }| {
        writer.index(shore);
        writer.float(from);
        writer.float(to);
    });
}

fn read_runs(reader: &mut Reader) -> Result<Runs> {
    // Adding zero drops the sign of -0, which sorts before 0 although the two are equal.
    let runs = reader.list(|reader| Ok(Run::on(reader.index()?, [reader.float()? + 0.0, reader.float()?])))?;
    if runs.iter().any(|run| run.from >= run.to) {
        return Err(damaged("has a run of shore with no length"));
    }
    Ok(runs.into_iter().collect())
}
