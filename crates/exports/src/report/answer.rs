//! The answer: one sentence, a few figures, what is proved, and what must not be flown.

use super::Document;
use super::markup::Markup;
use super::tables::longest_first;
use super::words::{self, amount, counted, percent};
use minstation_operations::Goal;

/// Faults beyond this many are only counted.
const MOST_FAULTS: usize = 10;

impl Document {
    pub(super) fn answer(&self) -> Markup {
        markup!(
            r#"<header>
<h1>{}</h1>
<p class="answer">{}</p>
<dl class="figures">{}</dl>
<p class="proof">{}</p>
{}</header>"#,
            words::name(&self.report.title),
            self.sentence(),
            self.figures(),
            self.proof(),
            self.faults(),
        )
    }

    pub(super) fn sentence(&self) -> String {
        let report = &self.report;
        if self.docks.is_empty() {
            return self.why_nothing();
        }
        let docks = counted(self.docks.len(), report.nouns()[0]);
        let verb = if self.docks.len() == 1 { "watches" } else { "watch" };
        let share = if report.patrol.blind_spots.is_empty() { "all".into() } else { report.watched() };
        let cost = report.tender.as_ref().filter(|tender| tender.has_prices);
        let cost = cost.map(|tender| format!(", at a cost of {}", amount(tender.cost))).unwrap_or_default();
        format!("{docks} {verb} {share} of the shore{cost}.")
    }

    fn why_nothing(&self) -> String {
        let report = &self.report;
        let first = report.outcome().and_then(|choice| Some((choice, choice.curve.first()?)));
        match first {
            _ if report.patrol.watched.is_none() => "There is no shore to watch.".into(),
            Some((choice, first)) if matches!(choice.goal, Goal::Budget(_)) && report.has_prices() => {
                format!("The budget buys no dock. The first would cost {}.", amount(first.cost))
            }
            Some(_) => "No dock was asked for, so none of the shore is watched.".into(),
            None if report.tender.is_some() => "No site on offer can watch any shore that counts.".into(),
            None => "Nothing can be flown, so none of the shore is watched.".into(),
        }
    }

    fn figures(&self) -> Markup {
        let report = &self.report;
        let figure = |name: &str, label: &str, value: String, note: String| {
            markup!(r#"<div><dt>{}</dt><dd id="{}">{}</dd><dd class="note">{}</dd></div>"#, label, name, value, note)
        };
        let is_built = |site: &&usize| report.sites()[**site].price == Some(0.0);
        let built = report.tender.iter().flat_map(|tender| &tender.chosen).filter(is_built).count();
        let note = match (&report.tender, report.drones) {
            _ if built > 0 => format!("{built} built already"),
            (Some(tender), _) => format!("of {}", counted(tender.sites.len(), "site")),
            (None, Some(drones)) => format!("with {}", counted(drones, "drone")),
            (None, None) => counted(report.patrol.plan.legs.len(), report.nouns()[1]),
        };
        let label = if report.is_of_docks() { "Docks" } else { "Stations" };
        let docks = figure("count", label, amount(self.docks.len() as f64), note);

        let cost = report.tender.as_ref().filter(|tender| tender.has_prices).map(|tender| {
            let note = match report.outcome().map(|choice| (choice.goal, choice.counts_docks)) {
                Some((Goal::Budget(budget), false)) => format!("of a budget of {}", amount(budget)),
                _ => "for the new docks".into(),
            };
            figure("cost", "Cost", amount(tender.cost), note)
        });
        let seen = report.patrol.watched.unwrap_or(0.0) * self.shore_length;
        let note = format!("{} of {}", report.length(seen), report.length(self.shore_length));
        let watched = figure("watched", "Watched", report.watched(), note);
        let score = report.outcome().filter(|_| !report.priorities.is_empty());
        let score = score.map(|choice| figure("score", "Score", percent(choice.score), "with the priorities".into()));
        [Some(docks), cost, Some(watched), score].into_iter().flatten().collect()
    }

    fn proof(&self) -> Markup {
        let report = &self.report;
        let plan = &report.patrol.plan;
        let scope =
            if report.sight.is_some() { " by way of the lookouts that were picked to keep it in sight" } else { "" };
        let (verdict, claim) = match (&report.tender, report.outcome(), plan.optimal) {
            _ if self.docks.is_empty() => return self.chief_reason().unwrap_or_default(),
            (_, Some(choice), true) => {
                let thing = if report.priorities.is_empty() { "covers" } else { "scores" };
                let means = if report.has_prices() && !choice.counts_docks { "money" } else { "docks" };
                let claim = match (choice.goal, means) {
                    (Goal::Budget(_), "money") => format!("{thing} more within the budget"),
                    (Goal::Budget(_), _) => format!("{thing} more with the docks that were allowed"),
                    (_, "money") => format!("{thing} as much for less money"),
                    _ => format!("{thing} as much with fewer docks"),
                };
                let caveat = "Each site's own sorties are well planned, but not proved the best.";
                ("Proved the best choice.", format!("No other choice of these sites {claim}. {caveat}"))
            }
            (_, Some(choice), false) => {
                // Rounded up, so that it is still a bound.
                let bound = percent((1000.0 * choice.bound).ceil() / 1000.0);
                let own = percent(choice.score);
                ("Not proved the best.", format!("It scores {own}, and no choice for this money scores over {bound}."))
            }
            (Some(_), None, true) => {
                ("Proved the cheapest.", format!("No cheaper docks on these sites watch this shore{scope}."))
            }
            (Some(_), None, false) => {
                ("Not proved the cheapest.", format!("No fewer than {} can watch this shore{scope}.", plan.lower_bound))
            }
            (None, None, true) => ("Proved the fewest.", format!("No plan with fewer watches this shore{scope}.")),
            (None, None, false) => {
                ("Not proved the fewest.", format!("No fewer than {} can watch this shore{scope}.", plan.lower_bound))
            }
        };
        let missed = report.outcome().and_then(|choice| match choice.goal {
            Goal::Target(target) if choice.score + words::ROUNDING < target => Some(markup!(
                " <strong>The target of {}% cannot be met:</strong> this is the most that all the sites can do.",
                words::amount(100.0 * target)
            )),
            _ => None,
        });
        let sightless =
            " Since no sight was given, shore counts as watched wherever a flight passes it, however far off.";
        markup!(
            r#"<strong id="proved">{}</strong> {}{}{}"#,
            verdict,
            claim,
            missed,
            report.sight.is_none().then_some(sightless)
        )
    }

    /// Why nothing is watched, where more money would not help.
    fn chief_reason(&self) -> Option<Markup> {
        let spots = &self.report.patrol.blind_spots;
        let longest = longest_first(spots).first().copied().filter(|_| self.on_offer.is_empty())?;
        let [cause, _] = words::blindness(spots[longest].reason);
        Some(markup!("The chief reason: {}. To mend it: {}.", cause, self.report.mend(longest)))
    }

    fn faults(&self) -> Markup {
        let report = &self.report;
        if report.faults.is_empty() {
            return Markup::default();
        }
        let [_, flight] = report.nouns();
        let item = |(leg, reason): &(usize, String)| {
            let leg = &report.patrol.plan.legs[*leg];
            let name = match self.docks.iter().find(|dock| dock.number == leg.part.to_string()) {
                Some(dock) if report.is_of_docks() => format!("{}, sortie {}", dock.name, leg.seq),
                _ => format!("Leg {} of part {}", leg.seq, leg.part),
            };
            markup!("<li><b>{}:</b> {}</li>", name, reason)
        };
        let more = report.faults.len().saturating_sub(MOST_FAULTS);
        markup!(
            r#"<div class="warning"><strong>{} must not be flown.</strong><ul>{}{}</ul></div>"#,
            counted(report.faults.chunk_by(|a, b| a.0 == b.0).count(), flight),
            report.faults.iter().take(MOST_FAULTS).map(item).collect::<Markup>(),
            (more > 0).then(|| markup!("<li>and {} more</li>", more)),
        )
    }
}
