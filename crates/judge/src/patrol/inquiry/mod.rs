//! Checks a survey: each sortie can be flown, each round fits its limits, and each reach tells the truth.

mod reach;
mod sortie;

use super::setting::Setting;
use super::text::wkt;
use super::{Case, Offer};
use crate::{Verdict, ensure};
use minstation_geometry::{Figure, Length, Plot, Reach, Result, Survey, SurveyOptions};
use std::fmt;

/// A round has this many sorties, unless the call or a `revisit` says otherwise.
const USUAL_SORTIES: usize = 2;

/// A call for a survey. Its case has a sight and a `snap`, and an offer whose plots are the sites.
#[derive(Clone, Debug)]
pub struct Inquiry {
    pub case: Case,
    pub sorties: Option<usize>,
    pub radio: Option<Length>,
    /// That of every site.
    pub link: Option<Figure>,
}

impl Inquiry {
    pub fn solve(&self) -> Result<Survey> {
        let options = SurveyOptions {
            patrol: self.case.options.clone(),
            tender: self.offer().tender()?,
            spacing: None,
            sorties: self.sorties.map(|sorties| sorties as i64),
            radio: self.radio,
            respond_within: None,
        };
        let plot = |(subscript, &(coord, _))| Plot { link: self.link.clone(), ..Plot::at(subscript, 0, coord) };
        let plots: Vec<Plot> = (1..).zip(&self.offer().plots).map(plot).collect();
        self.case.request.clone().survey(&options, Some(&plots), &mut Vec::new())
    }

    pub fn judge(&self, survey: &Survey) -> Verdict {
        let setting = Setting::new(&self.case)?;
        let stations = survey.reaches.iter().map(|reach| reach.station);
        ensure!(
            stations.eq(self.offer().plots.iter().map(|plot| Some(plot.0))),
            "the reaches are not those of the sites"
        );
        for reach in &survey.reaches {
            self.judge_round(&setting, survey, reach).map_err(|fault| format!("site {}: {fault}", reach.subscript))?;
        }
        let has_other_limits = self.radio.is_some() || self.link.is_some() || self.offer().revisit.is_some();
        if has_other_limits || self.sorties == Some(1) { Ok(()) } else { reach::judge_own_shore(&setting, survey) }
    }

    fn judge_round(&self, setting: &Setting, survey: &Survey, reach: &Reach) -> Verdict {
        let offer = self.offer();
        let count = reach.sorties.len();
        let most = self.sorties.or(offer.revisit.is_none().then_some(USUAL_SORTIES));
        ensure!(most.is_none_or(|most| count <= most), "the round has {count} sorties");
        let ground = self.case.request.ground;
        let round: Vec<_> = reach.sorties.iter().flat_map(|sortie| sortie.path.iter().copied()).collect();
        let time = offer.flight(ground, &round) / offer.airspeed + count as f64 * offer.turnaround;
        let fits = |revisit: f64| time <= revisit * (1.0 + Offer::slack(ground));
        ensure!(offer.revisit.is_none_or(fits), "the round takes {time} s");
        for sortie in &reach.sorties {
            let air = sortie::judge(self, setting, reach, &sortie.path)?;
            for path in sortie.early_turns.iter().map(|turn| sortie.path_of(turn)) {
                let early =
                    sortie::judge(self, setting, reach, &path).map_err(|fault| format!("an early turn: {fault}"))?;
                ensure!(early <= air * (1.0 + Offer::slack(ground)), "an early turn takes {early} of air, not {air}");
            }
            reach::judge_in_sight(setting, survey, sortie)?;
        }
        Ok(())
    }

    fn offer(&self) -> &Offer {
        self.case.offer.as_ref().expect("an inquiry has an offer")
    }
}

impl fmt::Display for Inquiry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let radio = self.radio.map(Length::get);
        let link = self.link.as_ref().map(wkt);
        write!(f, "{}\nsorties {:?}, radio {radio:?}, link {link:?}", self.case, self.sorties)
    }
}
