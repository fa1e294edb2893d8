//! The legend. Each key is also the switch of its layer, which works by a style rule and needs no script.

use super::Drawing;
use super::shapes::Shapes;
use crate::report::markup::Markup;
use crate::report::words;
use minstation_geometry::Reason;

/// More sites than this would hide the shore, so their layer starts switched off.
const MOST_SITES_SHOWN: usize = 300;

impl Drawing<'_> {
    pub(super) fn legend(&self, shapes: &Shapes) -> Markup {
        let document = self.document;
        let report = &document.report;
        let is_drawn = |layer: &str| shapes.layers.contains(&layer);
        let has_docks = !(document.docks.is_empty() && document.on_offer.is_empty());
        let [docks, flights] = if report.is_of_docks() { ["Docks", "Sorties"] } else { ["Stations", "Legs"] };
        let idle = report.sites().iter().filter(|site| site.idle.is_some()).count();
        let spare = report.sites().len().saturating_sub(idle + document.docks.len());
        let keys = [
            ("pins", "", docks, has_docks),
            ("watched", "", "Watched shore", is_drawn("watched")),
            ("flights", "", flights, is_drawn("flights")),
            ("grounded", "", "Not to be flown", !report.faults.is_empty()),
            ("site", ":not(.idle)", "Sites not chosen", spare > 0),
            ("idle", "", "Sites that can do nothing", idle > 0),
            ("zones", "", "No-fly zones", is_drawn("zones")),
            ("airspace", "", "Outside the airspace", is_drawn("airspace")),
            ("priorities", "", "Priorities", is_drawn("priorities")),
            ("via", "", "Via points", is_drawn("via")),
            ("ties", "", "Crossings", is_drawn("ties")),
            ("relief", "", "Relief", is_drawn("relief")),
            ("other-land", "", "Other land", is_drawn("other-land")),
        ];
        let key = |layer: &str, narrowed: &str, swatch: &str, text: &str| {
            let count = match layer {
                "site" => spare,
                "idle" => idle,
                _ => 0,
            };
            let switch = markup!(
                r#"<label><input type="checkbox" id="show-{0}" autocomplete="off"{1}><i class="{2} {0}"></i>{3}</label>"#,
                layer,
                (count <= MOST_SITES_SHOWN).then_some(" checked"),
                swatch,
                text,
            );
            (switch, markup!("#map:has(#show-{0}:not(:checked)) .sheet .{0}{1}{{display:none}}", layer, narrowed))
        };
        let keys =
            keys.into_iter().filter(|key| key.3).map(|(layer, narrowed, text, _)| key(layer, narrowed, "key", text));
        let (keys, mut rules): (Vec<_>, Vec<_>) = keys.unzip();

        let unwatched =
            report.choice().filter(|_| !document.on_offer.is_empty()).map_or(&[][..], |choice| &choice.unwatched);
        let mut blind = Vec::new();
        for reason in Reason::ALL {
            let is_in_plan = report.patrol.blind_spots.iter().any(|spot| spot.reason == reason);
            if is_in_plan || unwatched.iter().any(|(own, lines)| *own == reason && !lines.is_empty()) {
                let (switch, rule) = key(&format!("blind-{}", reason.name()), "", "dash", words::blindness(reason)[0]);
                blind.push(if is_in_plan { switch } else { markup!(r#"<span class="other">{}</span>"#, switch) });
                rules.push(rule);
            }
        }
        let class = report.patrol.blind_spots.is_empty().then_some("other");
        markup!(
            r#"<figcaption><div>{}</div>{}</figcaption><style>{}</style>"#,
            keys.into_iter().collect::<Markup>(),
            (!blind.is_empty()).then(|| {
                markup!(r#"<div class="{}"><b>Blind shore</b>{}</div>"#, class, blind.into_iter().collect::<Markup>())
            }),
            rules.into_iter().collect::<Markup>(),
        )
    }
}
