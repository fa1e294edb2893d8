//! The limits of a volume: ED-318's `layer`, or the members that ED-269 has for the same.

use super::json::{Json, Object};
use crate::heights::{self, FLIGHT_LEVEL, FOOT, Limit};
use crate::reading::Doubts;
use crate::{Height, Reference};

/// The keys of a bottom and of a top, each with that of its reference.
struct Keys {
    bottom: [&'static str; 2],
    top: [&'static str; 2],
}

const ED_318: Keys = Keys { bottom: ["lower", "lowerReference"], top: ["upper", "upperReference"] };
const ED_269: Keys =
    Keys { bottom: ["lowerLimit", "lowerVerticalReference"], top: ["upperLimit", "upperVerticalReference"] };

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
            let unit = word(&layer, "uom").unwrap_or("M".into());
            return Some(Self::read(&layer, &ED_318, Some(&unit), doubts));
        }
        let unit = word(holder, "uomDimensions");
        holder.all(&["lowerLimit", "upperLimit", "uomDimensions"]).next()?;
        let is_in_feet = unit.as_deref().and_then(heights::unit_named) == Some(FOOT);
        Some(Self { is_in_feet, ..Self::read(holder, &ED_269, unit.as_deref(), doubts) })
    }

    fn read(members: &Object, keys: &Keys, unit: Option<&str>, doubts: &mut Doubts) -> Self {
        let [bottom, top] =
            [(Limit::Bottom, keys.bottom), (Limit::Top, keys.top)].map(|(limit, [value, reference])| {
                members
                    .get(value)
                    .map_or(limit.widest(), |value| height(limit, value, unit, word(members, reference), doubts))
            });
        Self { bottom, top, is_in_feet: false }
    }
}

fn word(members: &Object, key: &str) -> Option<String> {
    members.get(key).map(|word| word.text().trim().to_ascii_uppercase())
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
