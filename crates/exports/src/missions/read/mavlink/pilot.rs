//! Flies a mission's items in turn, and notes the steps.
//!
//! Where an autopilot's own settings decide, the least is assumed. So a return to home keeps its height.

use super::super::curves::{Vector, circle, hermite};
use super::super::{EARTH, MAX_LENGTH, add_step, note_speed, note_wait, too_large};
use super::commands::Action;
use super::{Airframe, Autopilot, Item, Mission, jumps, malformed, place_if_set, start, unfollowed};
use geo::Coord;
use minstation_geometry::Result;
use minstation_geometry::metric::Metric;
use minstation_operations::{Frame, Height, Level, Track};

/// ArduPilot scales a spline's two velocities down to this many times its chord, so that it overshoots little.
const SPLINE_SPEED_LIMIT: f64 = 4.0;
/// A loiter's radius of at most this size only says which way it turns.
const MERE_DIRECTION: f64 = 1.0;
/// A rally point is another place than home only if it is these metres nearer.
const NEARER: f64 = 1.0;
/// Bounds the work of finding the nearest. ArduPilot and PX4 hold far fewer.
const MAX_RALLY_POINTS: usize = 255;

struct Pilot<'a> {
    mission: &'a Mission,
    passes_zero: bool,
    track: Track,
    place: Coord,
    /// The last that was set. None on the ground.
    height: Option<Height>,
    /// With which it passes `place`, as a spline from there takes it.
    velocity: Vector,
}

pub fn fly(mission: &Mission) -> Result<Track> {
    let passes_zero = mission.passes_zero();
    let track = start::track(mission, passes_zero)?;
    if track.rally_points.len() > MAX_RALLY_POINTS {
        return Err(too_large(&format!("has over {MAX_RALLY_POINTS} rally points")));
    }
    let order = jumps::order(&mission.items)?;
    let mut pilot = Pilot { mission, passes_zero, place: track.home, track, height: None, velocity: Vector::zero() };
    for (index, item) in order.items.iter().enumerate() {
        pilot.obey(item, &order.items[index + 1..])?;
    }
    let mut track = pilot.track;
    if track.steps.is_empty() {
        return Err(malformed("the mission has no item that flies".into()));
    }
    track.endless = track.endless.or(order.endless.map(|jump| jump.name.clone()));
    Ok(track)
}

impl Pilot<'_> {
    fn obey(&mut self, item: &Item, later: &[&Item]) -> Result<()> {
        let [first, second, third, ..] = item.params;
        let flies_on = matches!(item.action, Action::Waypoint | Action::Spline);
        match item.action {
            Action::TakeOff => self.take_off(item)?,
            Action::Waypoint | Action::Spline => {
                if item.action == Action::Spline { self.spline(item, later) } else { self.straight(item) }?;
                self.hold(first);
            }
            Action::LoiterTurns => {
                let entry = self.place;
                self.straight(item)?;
                self.circle(item, third, first.abs(), entry)?;
            }
            Action::LoiterTime => {
                self.loiter(item, third)?;
                self.hold(first);
            }
            Action::LoiterForEver => {
                self.loiter(item, third)?;
                self.track.endless.get_or_insert_with(|| item.name.clone());
            }
            Action::LoiterToHeight => self.loiter(item, second)?,
            Action::Land => self.land(item, self.mission.airframe == Airframe::Wing)?,
            Action::LandVertically => self.land(item, false)?,
            Action::Return => self.go_home()?,
            Action::Delay if self.height.is_some() => self.hold(first),
            // The kinds 0 and 1 are through the air and over the ground. The others climb and descend.
            Action::ChangeSpeed if first <= 1.0 => note_speed(&mut self.track, second),
            // With 1, home is where the aircraft is.
            Action::SetHome if first != 1.0 || !self.track.steps.is_empty() => {
                return Err(unfollowed(&item.name, "it moves home, from which heights count and to which returns go"));
            }
            _ => {}
        }
        if (item.action.has_place() || item.action == Action::Return) && !flies_on {
            self.velocity = Vector::zero();
        }
        Ok(())
    }

    fn step(&mut self, place: Coord, level: Level) -> Result<()> {
        self.place = place;
        match level {
            Level::At(height) | Level::NoLower(height) => self.height = Some(height),
            Level::Landed(_) => self.height = None,
            Level::Same => {}
        }
        add_step(&mut self.track, place, level)
    }

    fn hold(&mut self, seconds: f64) {
        if seconds > 0.0 {
            note_wait(&mut self.track, seconds);
            self.velocity = Vector::zero();
        }
    }

    /// Where `item` leads from `place`.
    fn place_of(&self, item: &Item, place: Coord) -> Result<Coord> {
        let own = place_if_set(&item.name, [item.params[4], item.params[5]], self.passes_zero)?;
        own.map_or(Ok(place), |own| item.frame().map(|_| own))
    }

    /// None keeps the height. ArduPilot reads 0 that way too.
    fn height_of(&self, item: &Item) -> Result<Option<Height>> {
        Ok(item.height()?.filter(|height| height.metres != 0.0 || self.mission.autopilot == Autopilot::Px4))
    }

    /// How the flight to `item` keeps its height. In the frame of the ground, that follows the ground.
    fn kept(&self, item: &Item) -> Level {
        let follows = |height: &Height| height.frame == Frame::Ground && item.frame() == Ok(Frame::Ground);
        self.height.filter(follows).map_or(Level::Same, Level::At)
    }

    /// The place and the level of `item`. If the aircraft is on the ground, it first climbs straight up.
    fn set_out(&mut self, item: &Item) -> Result<(Coord, Level)> {
        let height = self.height_of(item)?;
        if self.height.is_none() {
            let height = height.ok_or_else(|| unfollowed(&item.name, "it leaves the ground, but has no height"))?;
            self.step(self.place, Level::NoLower(height))?;
        }
        Ok((self.place_of(item, self.place)?, height.map_or_else(|| self.kept(item), Level::At)))
    }

    /// It climbs where it is. ArduPilot then ignores the item's place, and PX4 flies there.
    fn take_off(&mut self, item: &Item) -> Result<()> {
        let (place, level) = self.set_out(item)?;
        self.step(self.place, level)?;
        if self.mission.autopilot == Autopilot::ArduPilot { Ok(()) } else { self.step(place, level) }
    }

    fn straight(&mut self, item: &Item) -> Result<()> {
        let (place, level) = self.set_out(item)?;
        let from = (self.place, self.height);
        self.step(place, level)?;
        let climb = from.1.zip(self.height).filter(|(from, to)| from.frame == to.frame);
        let climb = climb.map_or(0.0, |(from, to)| to.metres - from.metres);
        self.velocity = Vector::at(from.0, 0.0).to(Vector::at(place, climb));
        Ok(())
    }

    /// ArduCopter's spline. It arrives along the next edge, or parallel to both chords if that is a spline too.
    fn spline(&mut self, item: &Item, later: &[&Item]) -> Result<()> {
        let (place, level) = self.set_out(item)?;
        let before = self.height.expect("it has set out");
        let height = if let Level::At(height) = level { height } else { before };
        let start = self.metres_in(height.frame, before, self.place);
        let start = start.ok_or_else(|| unfollowed(&item.name, "its curve starts in another frame of height"))?;
        let ends = [Vector::at(self.place, start), Vector::at(place, height.metres)];
        let stops = |next: &&&Item| next.action.has_place() || matches!(next.action, Action::Return | Action::Delay);
        let mut arriving = Vector::zero();
        let holds = item.params[0] > 0.0;
        if let Some(next) = later.iter().find(stops).filter(|next| next.action.has_place() && !holds) {
            let next_place = self.place_of(next, place)?;
            let metres = self.height_of(next)?.and_then(|own| self.metres_in(height.frame, own, next_place));
            let origin = if next.action == Action::Spline { ends[0] } else { ends[1] };
            arriving = origin.to(Vector::at(next_place, metres.unwrap_or(height.metres)));
        }
        let leaving = std::mem::replace(&mut self.velocity, arriving);
        let scale =
            (SPLINE_SPEED_LIMIT * ends[0].to(ends[1]).length() / (leaving.length() + arriving.length())).min(1.0);
        for (inside, metres) in hermite(ends, [leaving, arriving].map(|velocity| velocity.times(scale))) {
            self.step(inside, Level::At(Height { metres, ..height }))?;
        }
        self.step(place, Level::At(height))
    }

    /// A `height` at `place` in another frame, if that needs no terrain.
    fn metres_in(&self, frame: Frame, height: Height, place: Coord) -> Option<f64> {
        let above_home = |frame| match frame {
            Frame::Home => Some(0.0),
            Frame::Ground => (place == self.track.home).then_some(0.0),
            _ => self.track.home_height.map(|home| -home),
        };
        let shift = if height.frame == frame { 0.0 } else { above_home(height.frame)? - above_home(frame)? };
        Some(height.metres + shift)
    }

    /// A rotor hovers at the place. Anything else may circle it, so the track has both.
    fn loiter(&mut self, item: &Item, radius: f64) -> Result<()> {
        let entry = self.place;
        self.straight(item)?;
        if self.mission.airframe != Airframe::Rotor && radius.abs() > MERE_DIRECTION {
            let centre = self.place;
            self.circle(item, radius, 1.0, entry)?;
            self.step(centre, self.kept(item))?;
        }
        Ok(())
    }

    /// Round where the aircraft is.
    fn circle(&mut self, item: &Item, radius: f64, turns: f64, entry: Coord) -> Result<()> {
        if radius.abs() > MAX_LENGTH {
            return Err(unfollowed(&item.name, "its circle is larger than the Earth"));
        }
        if radius.abs() > 0.0 && turns > 0.0 {
            let level = self.kept(item);
            circle(self.place, radius, turns.min(f32::MAX.into()), entry)
                .try_for_each(|place| self.step(place, level))?;
        }
        Ok(())
    }

    fn land(&mut self, item: &Item, glides: bool) -> Result<()> {
        let place = self.place_of(item, self.place)?;
        if self.height.is_none() && place == self.place {
            return Ok(());
        }
        if self.height.is_none() {
            return Err(unfollowed(&item.name, "it lands elsewhere, but nothing has taken off"));
        }
        if !glides {
            self.step(place, self.kept(item))?;
        }
        // A landing on the spot may have no frame.
        let ground = if item.frame().is_ok() { item.height()? } else { None };
        self.step(place, Level::Landed(ground))
    }

    /// To the nearest of home and the rally points.
    fn go_home(&mut self) -> Result<()> {
        if self.height.is_none() && self.place == self.track.home {
            return Ok(());
        }
        let away = |place: Coord| EARTH.length(&[self.place, place]);
        let rally_point = self.track.rally_points.iter().copied().min_by(|&a, &b| away(a).total_cmp(&away(b)));
        let rally_point = rally_point.filter(|&nearest| away(nearest) + NEARER < away(self.track.home));
        if let Some(metres) = rally_point.and(self.track.return_height) {
            self.step(self.place, Level::NoLower(Height { metres, frame: Frame::Home }))?;
        }
        let end = rally_point.unwrap_or(self.track.home);
        self.step(end, Level::Same)?;
        self.step(end, Level::Landed(None))
    }
}
