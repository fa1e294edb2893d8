//! The limits of a volume: ED-318's `layer`, Spain's `verticalLayer`, or the same members among a zone's others.

use super::json::{Json, Object};
use crate::doubt::{Doubts, Excerpt};
use crate::heights::{self, FLIGHT_LEVEL, FOOT, Limit};
use crate::{Height, Reference};

/// The keys of a limit and of its reference, in ED-318's words and in ED-269's.
struct Keys {
    value: [&'static str; 2],
    reference: [&'static str; 2],
}

const BOTTOM: Keys = Keys { value: ["lower", "lowerLimit"], reference: ["lowerReference", "lowerVerticalReference"] };
const TOP: Keys = Keys { value: ["upper", "upperLimit"], reference: ["upperReference", "upperVerticalReference"] };
const UNIT: [&str; 2] = ["uomDimensions", "uom"];

#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub bottom: Height,
    pub top: Height,
    /// ED-269's unit for the volume is feet.
    pub is_in_feet: bool,
}

impl Layer {
    pub const UNSTATED: Self = Self { bottom: Height::GROUND, top: Height::UNLIMITED, is_in_feet: false };

    /// None if `holder` says nothing of limits.
    pub fn within(holder: &Object, doubts: &mut Doubts) -> Option<Self> {
        if let Some(layer) = holder.get("layer").filter(|layer| layer.is_object()).map(Json::object) {
            // ED-318's unit is metres unless it says otherwise.
            let unit = word(&layer, &UNIT).unwrap_or("M".into());
            return Some(Self::read(&layer, Some(&unit), doubts));
        }
        if let Some(stated) = holder.get("verticalLayer") {
            if !stated.is_object() {
                doubts.add(format!("its limits {} cannot be read, so it has none", Excerpt(&stated.text())));
            }
            let layer = stated.object();
            return Some(Self::read(&layer, word(&layer, &UNIT).or(word(holder, &UNIT)).as_deref(), doubts));
        }
        let unit = word(holder, &UNIT);
        // Words in `lower` and `upper` alone are labels, as in Estonia's file, which has the limits elsewhere.
        let numbers = holder.all(&["lower", "upper"]).filter(|limit| limit.number().is_some());
        holder.all(&["lowerLimit", "upperLimit", "uomDimensions"]).chain(numbers).next()?;
        let is_in_feet = unit.as_deref().and_then(heights::unit_named) == Some(FOOT);
        Some(Self { is_in_feet, ..Self::read(holder, unit.as_deref(), doubts) })
    }

    fn read(members: &Object, unit: Option<&str>, doubts: &mut Doubts) -> Self {
        let [bottom, top] = [(Limit::Bottom, BOTTOM), (Limit::Top, TOP)].map(|(limit, keys)| {
            let mut numbers = members.all(&keys.value).filter(|value| value.number().is_some());
            let Some(value) = numbers.next().or_else(|| members.all(&keys.value).next()) else { return limit.widest() };
            if numbers.any(|other| other.number() != value.number()) {
                doubts.add(format!("it gives its {} twice, so neither is used", limit.name()));
                return limit.widest();
            }
            height(limit, value, unit, word(members, &keys.reference), doubts)
        });
        Self { bottom, top, is_in_feet: false }
    }
}

fn word(members: &Object, keys: &[&str]) -> Option<String> {
    members.all(keys).next().map(|word| word.text().trim().to_ascii_uppercase())
}

fn height(limit: Limit, value: Json, unit: Option<&str>, reference: Option<String>, doubts: &mut Doubts) -> Height {
    let Some(number) = value.number() else {
        let text = value.text();
        // Words such as GND need no unit. A number among words is in doubt, since the members beside it may disagree.
        let height = heights::in_words(&text).filter(|_| !text.contains(|c: char| c.is_ascii_digit()));
        return limit.or_widest(height, &text, doubts);
    };
    let known = reference.as_deref().and_then(Reference::named);
    if number == 0.0 && limit == Limit::Bottom {
        return Height { metres: 0.0, reference: known.unwrap_or(Reference::Agl) };
    }
    let height = match unit {
        Some("FL") => Some(Height { metres: number * FLIGHT_LEVEL, reference: Reference::Std }),
        _ => unit
            .and_then(heights::unit_named)
            .zip(known)
            .map(|(unit, reference)| Height { metres: number * unit, reference }),
    };
    height.filter(|height| height.metres.is_finite()).unwrap_or_else(|| {
        let stated = format!(
            "{} {} {}",
            value.text(),
            unit.unwrap_or("(no unit)"),
            reference.as_deref().unwrap_or("(no reference)")
        );
        limit.or_widest(None, &stated, doubts)
    })
}
