//! Under the map: what is proved, and the scale.

use super::page::Page;
use super::{INK, PatrolMap};
use minstation_geometry::Ground;

impl PatrolMap<'_> {
    pub(super) fn caption(&self) -> String {
        let Some(plan) = self.plan else { return "no plan".into() };
        let count = plan.station_count();
        let range = match self.range_unit {
            Some(metres) => format!("{} m", rounded(plan.range * metres)),
            None => rounded(plan.range),
        };
        let proof = match (plan.optimal, plan.lower_bound) {
            (true, _) => "proved optimal".into(),
            (false, bound) => format!("not proved, at least {bound}"),
        };
        format!("{count} station{}, range {range}, {proof}", if count == 1 { "" } else { "s" })
    }

    /// A length in the range's unit, to three digits.
    pub(super) fn rough_length(&self, length: f64) -> String {
        let rough = |value: f64| rounded(format!("{value:.2e}").parse().unwrap_or(value));
        match self.range_unit.map(|metres| length * metres) {
            Some(metres) if metres >= 999.5 => format!("{} km", rough(metres / 1000.0)),
            Some(metres) => format!("{} m", rough(metres)),
            None => rough(length),
        }
    }

    pub(super) fn scale_bar(&self, page: &Page) -> String {
        let length = page.scale_length();
        let text = match self.ground {
            Ground::Plane => rounded(length),
            Ground::Spheroid(_) if length >= 1000.0 => format!("{} km", rounded(length / 1000.0)),
            Ground::Spheroid(_) => format!("{} m", rounded(length)),
        };
        let (right, y, pixels) = (page.frame.width() - 12.0, page.frame.height() + 27.0, length * page.pixels_per_unit);
        format!(
            r#"<g class="scale"><path d="M{right} {y}v5h-{pixels:.1}v-5" fill="none" stroke="{INK}" stroke-width="1.4"/><text x="{:.1}" y="{}" font-size="12" text-anchor="middle" fill="{INK}">{text}</text></g>"#,
            right - 0.5 * pixels,
            y - 2.0
        )
    }
}

/// Six significant digits.
fn rounded(value: f64) -> String {
    minstation_geometry::Number(format!("{value:.5e}").parse().unwrap_or(value)).to_string()
}
