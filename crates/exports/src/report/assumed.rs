//! All that the answer rests on.

use super::Document;
use super::markup::Markup;
use super::words::{amount, counted, duration, listed};
use minstation_geometry::Assumptions;
use minstation_operations::Goal;

/// A text with more characters than this gets a line of its own.
const WIDE: usize = 34;

impl Document {
    pub(super) fn assumed(&self) -> Markup {
        let report = &self.report;
        let Assumptions { standoff, margin, airspeed, turnaround, revisit, respond_within, radio, .. } =
            report.assumptions;
        let Assumptions { sorties, altitude, mast, climb, .. } = report.assumptions;
        let length = |length: f64| report.given_length(length);
        let positive = |length: Option<f64>| length.filter(|&length| length > 0.0);
        let metres = |metres: f64| format!("{}\u{a0}m", amount(metres));
        let no_sight = || "none was given".into();
        let rows = [
            ("Asked for", self.question()),
            ("Range", Some(format!("{} on a battery", length(report.patrol.plan.range)))),
            ("Sight", Some(report.sight.map_or_else(no_sight, |sight| format!("{} from the drone", length(sight))))),
            ("Wind", Some(self.winds())),
            ("Speed", airspeed.map(|speed| report.speed(speed))),
            ("Turnaround", turnaround.map(|time| format!("{} between flights", duration(time)))),
            ("Revisit", revisit.map(|time| format!("every {}", duration(time)))),
            ("Response", respond_within.map(|time| format!("within {}", duration(time)))),
            ("Sorties", sorties.map(|count| format!("at most {} in a round", amount(count)))),
            ("Radio", radio.map(|radius| format!("{} from the dock", length(radius)))),
            ("Mast", mast.map(metres)),
            ("Altitude", altitude.map(metres)),
            ("Climb", climb.map(|rate| format!("1\u{a0}m up takes {} of range", metres(rate)))),
            ("Standoff", positive(standoff).map(|standoff| format!("{} off the shore", length(standoff)))),
            ("Margin", positive(margin).map(|margin| format!("{} from zones", length(margin)))),
            ("Prices", report.tender.as_ref().filter(|tender| !tender.has_prices).map(|_| "none were given".into())),
            ("Priorities", self.priorities()),
            ("Lengths", report.range_unit.is_none().then(|| "in the unit of the coordinates".into())),
        ];
        let version = ("Made by", format!("minstation {}", env!("CARGO_PKG_VERSION")));
        let rows = rows.into_iter().filter_map(|(label, text)| Some((label, text?)));
        let row = |(label, text): (&str, String)| {
            let class = (text.chars().count() > WIDE).then(|| markup!(r#" class="wide""#));
            markup!("<div{}><dt>{}</dt><dd>{}</dd></div>\n", class, label, text)
        };
        markup!(
            r#"<section id="assumed"><h2>What was assumed</h2><dl>{}</dl></section>"#,
            rows.chain(report.sources.iter().cloned()).chain([version]).map(row).collect::<Markup>()
        )
    }

    fn question(&self) -> Option<String> {
        let report = &self.report;
        let Some(choice) = report.outcome() else {
            let what = if report.tender.is_some() { "cheapest docks" } else { "fewest stations" };
            return Some(format!("the {what} that watch all that can be watched"));
        };
        Some(match choice.goal {
            Goal::Budget(count) if choice.counts_docks || !report.has_prices() => {
                format!(
                    "the most that {} new dock{} can watch",
                    amount(count.floor()),
                    if count.floor() == 1.0 { "" } else { "s" }
                )
            }
            Goal::Budget(budget) => format!("the most that a budget of {} can watch", amount(budget)),
            Goal::Target(share) => format!("the cheapest docks that reach {}%", amount(100.0 * share)),
            Goal::Best => "the cheapest docks that watch all that these sites can".into(),
        })
    }

    fn winds(&self) -> String {
        let wind = |&(speed, from): &(f64, Option<f64>)| {
            let side = from.map_or("any side".into(), |from| format!("{:.0}°", from.round() % 360.0));
            format!("{} from {side}", self.report.speed(speed))
        };
        match &self.report.assumptions.winds[..] {
            [] => "none".into(),
            winds => listed(winds.iter().map(wind)),
        }
    }

    fn priorities(&self) -> Option<String> {
        let choice = self.report.outcome().filter(|_| !self.report.priorities.is_empty())?;
        let count = counted(self.report.priorities.len(), "place");
        Some(match choice.shore_weight {
            0.0 => format!("{count}, and no other shore counts"),
            1.0 => count,
            weight => format!("{count}, and all shore has a weight of {}", amount(weight)),
        })
    }
}
