//! What the summary says of docks: which they are, what other budgets buy, and which plots were left out.

use super::{Amount, LONGEST_NAMES};
use crate::answer::{CurvePoint, Docks};
use crate::failure::{Quoted, counted, first_few, printable};
use crate::input::Plots;
use crate::options::Options;
use crate::unused::{FORBIDDEN, Unused};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

/// A person is shown this many docks, and this many points of the curve besides the plan's own.
const MOST_DOCKS: usize = 20;
const MOST_POINTS: usize = 6;
/// Two scores this near are one.
const ROUNDING: f64 = 1e-9;

/// All of it is empty for a patrol.
#[derive(Default, Serialize)]
pub struct Tender {
    cost: Option<f64>,
    score: Option<f64>,
    bound: Option<f64>,
    docks: Vec<Dock>,
    unused: Vec<Unused>,
    curve: Vec<CurvePoint>,
    #[serde(skip)]
    plots: usize,
    /// Were the docks counted, though they have prices?
    #[serde(skip)]
    ignores_prices: bool,
    #[serde(skip)]
    unused_prices: Option<String>,
}

#[derive(Serialize)]
struct Dock {
    part: usize,
    name: String,
    cost: f64,
    alone: Option<f64>,
}

impl Tender {
    pub fn new(docks: &Docks, plots: &Plots, unused: Vec<Unused>, options: &Options) -> Self {
        let choice = docks.choice.as_ref();
        let chosen = docks.chosen.iter().enumerate().map(|(index, plot)| Dock {
            part: index + 1,
            name: plot.name.clone(),
            cost: plot.price,
            alone: choice.map(|choice| choice.alone[index]),
        });
        Self {
            cost: Some(docks.cost),
            score: choice.map(|choice| choice.score),
            bound: choice.map(|choice| choice.bound),
            docks: chosen.collect(),
            unused,
            curve: choice.map(|choice| choice.curve.clone()).unwrap_or_default(),
            plots: plots.list.len(),
            ignores_prices: options.siting.docks.is_some() && options.stations.cost_column.is_some(),
            unused_prices: plots.unused_prices.clone(),
        }
    }

    /// What was bought and what is proved of it. None for a patrol, and if no plot serves the cheapest docks.
    /// `scope` narrows the proof of the cheapest docks.
    pub fn stations(&self, is_optimal: bool, scope: &str) -> Option<String> {
        let cost = Amount(self.cost?);
        if self.docks.is_empty() {
            let first =
                self.curve.first().map(|first| format!("none; the first dock would cost {}", Amount(first.cost)));
            return first.or(self.score.map(|_| "none, since no site can watch shore that counts".into()));
        }
        let built = match self.docks.iter().filter(|dock| dock.cost == 0.0).count() {
            0 => String::new(),
            count => format!(" ({count} built)"),
        };
        let proof = match (self.score, is_optimal) {
            (None, true) => format!("proved the cheapest{scope}"),
            (None, false) => "not proved the cheapest".into(),
            (Some(_), true) => "proved the best choice among these reaches".into(),
            (Some(_), false) => "not proved the best choice among these reaches".into(),
        };
        Some(format!("{}{built} at a cost of {cost}, {proof}", counted(self.docks.len(), "dock")))
    }

    pub fn reaches(&self) -> Option<String> {
        self.score.map(|_| "what each site's own sorties would watch: well planned, but not proved the best".into())
    }

    pub fn score(&self, is_optimal: bool, proviso: &str) -> Option<String> {
        // Rounded up, so that it is still a bound.
        let bound = format!("; no choice for this money scores over {:.1}%", (1000.0 * self.bound?).ceil() / 10.0);
        Some(format!("{} of the shore's worth{proviso}{}", Percent(self.score?), if is_optimal { "" } else { &bound }))
    }

    pub fn prices(&self) -> Option<String> {
        if self.ignores_prices {
            return Some("not weighed, since --docks only counts docks; --budget weighs them".into());
        }
        let column = Quoted(self.unused_prices.as_ref()?);
        Some(format!("not used, so each plot costs 1; to use them, give --cost-column {column}"))
    }

    fn write_docks(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |part: &str, cost: &str, alone: Option<String>, name: &str| {
            format!("{part:>10}{cost:>10}{}  {name}", alone.map(|alone| format!("{alone:>10}")).unwrap_or_default())
        };
        writeln!(f, "\nThe docks\n{}", row("part", "cost", self.score.map(|_| "alone".into()), "name"))?;
        for dock in self.docks.iter().take(MOST_DOCKS) {
            let alone = dock.alone.map(|alone| Percent(alone).to_string());
            let name = printable(&dock.name, LONGEST_NAMES);
            writeln!(f, "{}", row(&dock.part.to_string(), &format!(" {}", Amount(dock.cost)), alone, &name))?;
        }
        if self.docks.len() > MOST_DOCKS {
            writeln!(f, "{:>10}  and {} more, which --json lists", "", self.docks.len() - MOST_DOCKS)?;
        }
        Ok(())
    }

    fn write_curve(&self, own: CurvePoint, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = self.curve.len() - 1;
        let picked: BTreeSet<usize> = (0..MOST_POINTS).map(|step| (step * last).div_ceil(MOST_POINTS - 1)).collect();
        let others = picked.into_iter().map(|index| (self.curve[index], ""));
        let mut points: Vec<_> = others.filter(|(point, _)| (point.score - own.score).abs() > ROUNDING).collect();
        points.extend((own.docks > 0).then_some((own, "  this plan")));
        points.sort_by(|a, b| a.0.score.total_cmp(&b.0.score));
        writeln!(f, "\nWhat other budgets buy\n{:>10}{:>10}{:>10}", "docks", "cost", "score")?;
        for (CurvePoint { cost, docks, score }, mark) in points {
            writeln!(f, "{docks:>10} {:>9}{:>10}{mark}", Amount(cost).to_string(), Percent(score).to_string())?;
        }
        Ok(())
    }

    fn write_unused(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut by_cause: BTreeMap<String, Vec<&Unused>> = BTreeMap::new();
        self.unused.iter().for_each(|plot| by_cause.entry(cause(plot)).or_default().push(plot));
        let named = |plot: &&Unused| match &plot.zones[..] {
            [] => Quoted(&plot.name).to_string(),
            zones => format!("{} ({})", Quoted(&plot.name), printable(&zones.join(", "), LONGEST_NAMES)),
        };
        writeln!(f, "\nLeft out: {} of {}", self.unused.len(), counted(self.plots, "plot"))?;
        for (cause, plots) in by_cause {
            writeln!(f, "{:>10}  {cause}: {}", plots.len(), first_few(plots.iter().map(named)))?;
        }
        Ok(())
    }
}

/// The tables.
impl Display for Tender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.docks.is_empty() {
            self.write_docks(f)?;
        }
        if let Some((cost, score)) = self.cost.zip(self.score).filter(|_| !self.curve.is_empty()) {
            self.write_curve(CurvePoint { cost, docks: self.docks.len(), score }, f)?;
        }
        if self.unused.is_empty() { Ok(()) } else { self.write_unused(f) }
    }
}

fn cause(plot: &Unused) -> String {
    let flag = |limit: &&str| match *limit {
        "response" => "--respond-within".into(),
        "sorties" => "--max-sorties".into(),
        "obstacle" => "an obstacle".into(),
        _ => format!("--{limit}"),
    };
    match plot.limited_by[..] {
        _ if !plot.zones.is_empty() => "barred by a zone".into(),
        [] => "with no shore to watch".into(),
        [FORBIDDEN] => "on --forbidden ground".into(),
        ["snap"] => "beyond --snap".into(),
        ["obstacle"] => "barred by an obstacle, other land or the airspace".into(),
        _ => format!("held back by {}", plot.limited_by.iter().map(flag).collect::<Vec<_>>().join(" and ")),
    }
}

/// A share, rounded down, so that a gap never shows as 100%.
struct Percent(f64);

impl Display for Percent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1}%", (1000.0 * (self.0 + ROUNDING)).floor() / 10.0)
    }
}
