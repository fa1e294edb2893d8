//! The tables. A row has the same `data-key` as its place on the map.

use super::docks::Dock;
use super::drawing::{Colours, MOST_DOCKS};
use super::markup::Markup;
use super::words::{self, amount, counted, listed, percent};
use super::{Document, Report};
use minstation_geometry::{BlindSpot, Reason, interrupt};

/// A table of blind spots, zones or plots has at most this many rows.
const MOST_ROWS: usize = 200;
/// `page/print.css` hides the rows after these.
const ROWS_ON_PAPER: usize = 25;

/// The places of the spots that the table lists.
pub(super) fn longest_first(spots: &[BlindSpot]) -> Vec<usize> {
    let mut order = by_length(spots);
    order.truncate(MOST_ROWS);
    order
}

pub(super) fn by_length(spots: &[BlindSpot]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..spots.len()).collect();
    interrupt::sort_by(&mut order, |&a, &b| spots[b].length.total_cmp(&spots[a].length).then(a.cmp(&b)));
    order
}

impl Document {
    pub(super) fn tables(&self, colours: &Colours) -> Markup {
        let report = &self.report;
        [self.dock_table(colours), self.blind_tables(), report.zone_table(), report.idle_table()].into_iter().collect()
    }

    fn dock_table(&self, colours: &Colours) -> Markup {
        let report = &self.report;
        if self.docks.is_empty() && self.on_offer.is_empty() {
            return Markup::default();
        }
        let [noun, flight] = report.nouns();
        let is_of_docks = report.is_of_docks();
        let has_prices = self.docks.iter().chain(&self.on_offer).any(|dock| report.price_of(dock.site).is_some());
        let row = |attributes: Markup, dock: &Dock, colour: usize| {
            markup!(
                r#"<tr {} tabindex="0"><th scope="row"><span class="named"><b class="badge c{}">{}</b><bdi>{}</bdi></span></th>{}<td>{}</td>{}<td>{}</td><td>{}</td></tr>
"#,
                attributes,
                colour,
                dock.number,
                dock.name,
                has_prices.then(|| markup!("<td>{}</td>", report.price_of(dock.site))),
                report.length(dock.shore_length),
                is_of_docks.then(|| markup!(r#"<td class="alone">{}</td>"#, dock.alone.map(percent))),
                report.length(dock.longest_flight()),
                report.round_of(dock),
            )
        };
        let own = self.docks.iter().zip(&colours.of_plan).take(MOST_DOCKS).enumerate();
        let own = own.map(|(index, (dock, &colour))| row(markup!(r#"data-key="d{}""#, index), dock, colour));
        let others = self.on_offer.iter().zip(&colours.on_offer);
        let others =
            others.map(|(dock, &colour)| row(markup!(r#"data-key="o{0}" data-site="{0}""#, dock.site), dock, colour));
        let notes = [
            is_of_docks.then_some(if report.priorities.is_empty() {
                "If a dock fails, the share of the shore that only it covers is lost."
            } else {
                "If a dock fails, the share of the score that only it holds is lost."
            }),
            Some(match (report.assumptions.airspeed, is_of_docks) {
                (Some(_), true) if report.assumptions.winds.is_empty() => {
                    "A round is all of its sorties, with their turnarounds."
                }
                (Some(_), true) => "A round is all of its sorties in the worst wind, with their turnarounds.",
                (Some(_), false) => "A round is all the legs that bring a drone back, with their turnarounds.",
                (None, true) => "A round is all of its sorties.",
                (None, false) => "A round is all the legs that bring a drone back.",
            }),
        ];
        markup!(
            r#"<section id="docks" class="{}"><h2>The {}s<span class="other"> at this budget</span></h2><div class="scroll"><table>
<thead><tr><th>Name</th>{}<th>Shore</th>{}<th>Longest {}</th><th>Round</th></tr></thead>
<tbody class="plan">{}</tbody><tbody class="other">{}</tbody></table></div>
<p class="note">{}<span class="other"> Here each dock flies all that it can. A plan cuts sorties short where they overlap.</span>{}</p></section>
"#,
            self.docks.is_empty().then_some("other"),
            noun,
            has_prices.then(|| markup!("<th>Price</th>")),
            is_of_docks.then(|| markup!("<th>Lost if it fails</th>")),
            flight,
            own.collect::<Markup>(),
            others.collect::<Markup>(),
            notes.into_iter().flatten().collect::<Vec<_>>().join(" "),
            (self.docks.len() > MOST_DOCKS)
                .then(|| format!(" Only the first {} are listed.", amount(MOST_DOCKS as f64))),
        )
    }

    fn blind_tables(&self) -> Markup {
        let report = &self.report;
        let spots = &report.patrol.blind_spots;
        if spots.is_empty() {
            return Markup::default();
        }
        let cause = |reason: Reason| {
            markup!(
                r#"<th scope="row"><span class="named"><i class="dash blind-{}"></i>{}</span></th>"#,
                reason.name(),
                words::blindness(reason)[0]
            )
        };
        let totals = report.blind_totals();
        let total = |&(reason, count, length): &(Reason, usize, f64)| {
            let share = format!("{:.1}%", 100.0 * length / self.shore_length);
            markup!(
                "<tr>{}<td>{}</td><td>{}</td><td>{}</td></tr>",
                cause(reason),
                amount(count as f64),
                report.length(length),
                share
            )
        };
        let totals = (spots.len() > totals.len()).then(|| {
            markup!(
                r#"<table class="totals"><thead><tr><th>Reason</th><th>Spots</th><th>Shore</th><th>Share</th></tr></thead><tbody>{}</tbody></table><h3>Spot by spot, the longest first</h3>"#,
                totals.iter().map(total).collect::<Markup>()
            )
        });
        let row = |spot: usize| {
            markup!(
                r#"<tr data-key="b{}" tabindex="0">{}<td>{}</td><td class="text">{}</td></tr>
"#,
                spot,
                cause(spots[spot].reason),
                report.length(spots[spot].length),
                report.mend(spot),
            )
        };
        markup!(
            r#"<section id="blind"><h2>Blind spots<span class="other"> of the plan</span></h2>{}{}</section>"#,
            totals,
            list(
                markup!(r#"<th>Reason</th><th>Shore</th><th class="text">What would mend it</th>"#),
                longest_first(spots).into_iter().map(row),
                (spots.len(), "blind spot"),
            ),
        )
    }
}

impl Report {
    /// Each reason that occurs, with its number of spots and their length. The longest comes first.
    pub(super) fn blind_totals(&self) -> Vec<(Reason, usize, f64)> {
        let total = |reason: Reason| {
            let own = self.patrol.blind_spots.iter().filter(|spot| spot.reason == reason);
            (reason, own.clone().count(), own.map(|spot| spot.length).sum::<f64>())
        };
        let mut totals: Vec<_> = Reason::ALL.into_iter().map(total).filter(|&(_, count, _)| count > 0).collect();
        totals.sort_by(|a, b| b.2.total_cmp(&a.2));
        totals
    }

    /// What would have this blind spot watched.
    pub(super) fn mend(&self, spot: usize) -> String {
        if let Some(zones) = self.culprits.get(spot).filter(|zones| !zones.is_empty()) {
            return format!("A permit for {}", listed(zones.iter().map(|&zone| words::name(&self.zones[zone].name))));
        }
        let Some(&(site, is_most)) = self.choice().and_then(|choice| choice.mends.get(&spot)) else {
            return words::blindness(self.patrol.blind_spots[spot].reason)[1].into();
        };
        let price = self.price_of(Some(site)).map(|price| format!(", for {price},")).unwrap_or_default();
        let share = if is_most { "most or all" } else { "part" };
        format!("A dock at {}{price} would watch {share} of it", words::name(&self.sites()[site].name))
    }

    fn zone_table(&self) -> Markup {
        let mut costly: Vec<_> = self.zones.iter().enumerate().filter(|(_, zone)| zone.shore > 0.0).collect();
        if costly.is_empty() {
            return Markup::default();
        }
        costly.sort_by(|a, b| b.1.shore.total_cmp(&a.1.shore));
        let rows = costly.iter().map(|(index, zone)| {
            markup!(
                r#"<tr data-key="z{}" tabindex="0"><th scope="row"><bdi>{}</bdi></th><td class="text">{}</td><td>{}</td><td>{}</td></tr>
"#,
                index,
                words::name(&zone.name),
                zone.heights.as_deref().unwrap_or("every height"),
                self.length(zone.shore),
                self.length(zone.alone),
            )
        });
        let head = markup!(r#"<th>Zone</th><th class="text">Heights</th><th>Shore blinded</th><th>By it alone</th>"#);
        markup!(
            r#"<section id="zones"><h2>The zones that cost the most shore</h2>{}<p class="note">A permit for one zone frees only the shore that it blinds alone.</p></section>"#,
            list(head, rows, (costly.len(), "zone"))
        )
    }

    fn idle_table(&self) -> Markup {
        let idle = self.sites().iter().enumerate().filter_map(|(index, site)| Some((index, site, site.idle.as_ref()?)));
        let count = idle.clone().count();
        if count == 0 {
            return Markup::default();
        }
        let rows = idle.map(|(index, site, idle)| {
            markup!(
                r#"<tr data-key="s{}" tabindex="0"><th scope="row"><bdi>{}</bdi></th><td class="text">{}</td></tr>
"#,
                index,
                words::name(&site.name),
                words::idleness(idle),
            )
        });
        markup!(
            r#"<section id="idle"><h2>Sites that can do nothing</h2>{}</section>"#,
            list(markup!(r#"<th>Site</th><th class="text">Why</th>"#), rows, (count, "site"))
        )
    }
}

/// A table of the first rows of so many things, which says so if it leaves some out.
fn list(head: Markup, rows: impl Iterator<Item = Markup>, (count, noun): (usize, &str)) -> Markup {
    let cut = |class: &str, most: usize| {
        (count > most)
            .then(|| markup!(r#"<p class="note {}">The first {} of {}.</p>"#, class, most, counted(count, noun)))
    };
    markup!(
        r#"<div class="scroll list"><table><thead><tr>{}</tr></thead><tbody>{}</tbody></table></div>{}{}"#,
        head,
        rows.take(MOST_ROWS).collect::<Markup>(),
        cut("on-screen", MOST_ROWS),
        cut("on-paper", ROWS_ON_PAPER),
    )
}
