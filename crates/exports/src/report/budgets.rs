//! The curve of cost against coverage, and its slider. Each point carries what `page/budgets.js` shows for it.

use super::Document;
use super::markup::Markup;
use super::words::{ROUNDING, amount, counted, percent};
use minstation_operations::CurvePoint;

/// The chart ends at the first of these percentages that holds the curve, and has a line at each quarter of that.
const TOPS: [u8; 5] = [4, 8, 20, 40, 100];

impl Document {
    /// The curve with the plan's own point in it, and the place of that. Empty if there is nothing to compare.
    pub(super) fn curve(&self) -> (Vec<CurvePoint>, usize) {
        let Some((tender, choice)) = self.report.tender.as_ref().zip(self.report.outcome()) else {
            return (Vec::new(), 0);
        };
        let own = CurvePoint {
            cost: tender.cost,
            score: choice.score,
            chosen: tender.chosen.clone(),
            alone: choice.alone.clone(),
            is_optimal: self.report.patrol.plan.optimal,
        };
        // The plan stands for a point that does the same at the same cost.
        let is_other = |point: &&CurvePoint| {
            (point.score - own.score).abs() > ROUNDING || (self.spent(point) - self.spent(&own)).abs() > ROUNDING
        };
        let mut points: Vec<CurvePoint> = choice.curve.iter().filter(is_other).cloned().collect();
        let place = points.partition_point(|point| (self.spent(point), point.score) < (self.spent(&own), own.score));
        points.insert(place, own);
        if points.len() < 2 { (Vec::new(), 0) } else { (points, place) }
    }

    fn is_by_money(&self) -> bool {
        self.report.has_prices() && self.report.outcome().is_some_and(|choice| !choice.counts_docks)
    }

    /// What runs along the chart.
    fn spent(&self, point: &CurvePoint) -> f64 {
        if self.is_by_money() { point.cost } else { point.chosen.len() as f64 }
    }

    pub(super) fn budgets(&self) -> Markup {
        let (points, own) = self.curve();
        if points.is_empty() {
            return Markup::default();
        }
        let report = &self.report;
        let note = if !report.priorities.is_empty() {
            Some(
                "The score is the share of the shore that is covered, with each priority counted by its weight.".into(),
            )
        } else {
            (percent(points[own].score) != report.watched() && report.faults.is_empty()).then(|| {
                let watched = report.watched();
                format!("The curve counts the shore that each dock is sure of. With what its drones see in passing, this plan watches {watched}.")
            })
        };
        markup!(
            r#"<section id="budgets"><h2>What other budgets buy</h2>
<p class="reading" aria-live="polite"><strong id="reading">{}</strong> <span id="change">This is the plan.</span></p>
<input type="range" id="budget" min="0" max="{}" value="{}" aria-label="Budget" autocomplete="off">
{}
<p class="note">Each point is a real choice of docks. {}</p>
{}</section>"#,
            self.reading(&points[own]),
            points.len() - 1,
            own,
            self.chart(&points, own),
            note,
            self.curve_table(&points, own),
        )
    }

    fn reading(&self, point: &CurvePoint) -> String {
        if point.chosen.is_empty() {
            return "Without a dock, nothing is covered.".into();
        }
        let docks = counted(point.chosen.len(), "dock");
        let cost = if self.report.has_prices() { format!(" for {}", amount(point.cost)) } else { String::new() };
        let verb = if self.report.priorities.is_empty() { "cover" } else { "score" };
        format!("{docks}{cost} {verb}{} {}.", if point.chosen.len() == 1 { "s" } else { "" }, percent(point.score))
    }

    /// What a point gains or loses against the plan.
    fn change(&self, point: &CurvePoint, own: &CurvePoint) -> String {
        let more_or = |difference: f64, less: &'static str| if difference < 0.0 { less } else { "more" };
        let spent = self.spent(point) - self.spent(own);
        let spent = match (self.is_by_money(), spent.abs()) {
            (true, sum) => format!("{} {}", amount(sum), more_or(spent, "less")),
            (false, count) => counted(count as usize, &format!("{} dock", more_or(spent, "fewer"))),
        };
        // The difference of the two figures as they are shown.
        let [score, own_score] = [point, own].map(|point| (1000.0 * (point.score + ROUNDING)).floor() / 10.0);
        let gain = score - own_score;
        let proof = if point.is_optimal { "" } else { " Not proved the best at this cost." };
        format!("Against the plan: {:.1} points {} for {spent}.{proof}", gain.abs(), more_or(gain, "less"))
    }

    fn chart(&self, points: &[CurvePoint], own: usize) -> Markup {
        let most = points.iter().map(|point| self.spent(point)).fold(f64::MIN_POSITIVE, f64::max);
        let step = round_step(most / 4.0);
        let step = if self.is_by_money() { step } else { step.floor().max(1.0) };
        let x = |spent: f64| 100.0 * spent / most;
        let best = points.iter().map(|point| 100.0 * point.score).fold(0.0, f64::max);
        let top = TOPS.map(f64::from).into_iter().find(|&top| top >= best).unwrap_or(100.0);
        let place = |point: &CurvePoint| (x(self.spent(point)), 100.0 * (1.0 - 100.0 * point.score / top));
        let level = |quarter: usize| {
            markup!(
                r#"<line x2="100%" y1="{0}%" y2="{0}%"/><text class="level" x="-8" y="{0}%">{1}%</text>"#,
                100 - 25 * quarter,
                top * quarter as f64 / 4.0
            )
        };
        let ticks = (0..=(most / step + ROUNDING) as usize).map(|tick| tick as f64 * step);
        let tick = |spent: f64| markup!(r#"<text x="{:.2}%" y="100%" dy="18">{}</text>"#, x(spent), amount(spent));
        let line: String = points.iter().map(place).map(|(x, y)| format!("{x:.2},{y:.2} ")).collect();
        let dot = |(index, point): (usize, &CurvePoint)| {
            let sites: Vec<String> = point.chosen.iter().map(usize::to_string).collect();
            let alone: Vec<String> = point.alone.iter().copied().map(percent).collect();
            markup!(
                r#"<circle class="{}" cx="{:.2}%" cy="{:.2}%" r="4" data-tip="{}" data-change="{}" data-sites="{}" data-alone="{}"/>"#,
                if index == own { "point own shown" } else { "point" },
                place(point).0,
                place(point).1,
                self.reading(point),
                if index == own { "This is the plan.".into() } else { self.change(point, &points[own]) },
                sites.join(" "),
                alone.join(" "),
            )
        };
        let (own_x, own_y) = place(&points[own]);
        markup!(
            r#"<div class="chart"><svg role="img" aria-label="Coverage against cost">{}{}<text x="50%" y="100%" dy="36">{}</text>
<svg viewBox="0 0 100 100" preserveAspectRatio="none"><polyline points="{}"/></svg>
<text class="mark" x="{:.2}%" y="{:.2}%" dy="{}">plan</text>{}</svg></div>"#,
            (0..=4).map(level).collect::<Markup>(),
            ticks.map(tick).collect::<Markup>(),
            if self.is_by_money() { "cost" } else { "docks" },
            line,
            own_x,
            own_y,
            if own_y > 50.0 { "-13" } else { "23" },
            points.iter().enumerate().map(dot).collect::<Markup>(),
        )
    }

    /// For paper, and for a reader without scripts.
    fn curve_table(&self, points: &[CurvePoint], own: usize) -> Markup {
        let item = |(index, point): (usize, &CurvePoint)| {
            let reading = self.reading(point);
            if index == own { markup!("<li><b>{}</b></li>", reading) } else { markup!("<li>{}</li>", reading) }
        };
        markup!(r#"<ul class="points">{}</ul>"#, points.iter().enumerate().map(item).collect::<Markup>())
    }
}

/// The least of 1, 2, 2.5 and 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 2.5, 5.0].map(|digit| digit * power).into_iter().find(|&step| step >= least).unwrap_or(10.0 * power)
}
