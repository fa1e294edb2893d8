//! How a message says what would mend a fault, without knowing who asks: SQL or the command.
//!
//! The message and the hint of an [`Error`](crate::Error) are each a [`Wording`]: a list of parts, which also reads
//! as plain English that names no function, setting or flag. A [`Host`] puts two kinds of part in its own words:
//!
//! - **The name of an input**, which is written in backticks, such as `` `snap` ``. SQL shows `snap`, and the
//!   command `--snap`. A new input needs nothing but the backticks.
//! - **A [`Term`]**: a remedy or a thing that a host has better words for, such as a function that does the job.
//!   [`wording!`](crate::wording!) joins it to text. To add one, add a line to `terms.rs`. The compiler then asks
//!   each host for its words.
//!
//! Text is never taken for a term, whatever it says. A user's own text goes in as [`Quoted`](crate::Quoted) or
//! [`Wording::verbatim`], so that it is not taken for a name either.
//!
//! ```
//! use minstation_geometry::{Error, Host, Term, wording};
//!
//! struct Command;
//!
//! impl Host for Command {
//!     fn name(&self, input: &str) -> String {
//!         format!("--{}", input.replace('_', "-"))
//!     }
//!
//!     fn term(&self, term: Term) -> Option<&str> {
//!         (term == Term::LengthUnit).then_some("in metres, or with a unit")
//!     }
//! }
//!
//! let error = Error::invalid("`min_stretch` is negative", wording!["Give it ", Term::LengthUnit, ". ", Term::GiveWater]);
//! let error = error.worded(&Command);
//! assert_eq!(error.message, "--min-stretch is negative");
//! assert_eq!(error.hint, "Give it in metres, or with a unit. Give --water as left or right, looking along the line.");
//! ```

mod parts;
mod terms;

pub use parts::Wording;
use parts::WordingPart;
pub use terms::Term;

/// A program that shows the crates' messages to its users.
pub trait Host {
    /// What its users call `input`.
    fn name(&self, input: &str) -> String;

    /// Its own words for `term`. None keeps the plain ones.
    fn term(&self, term: Term) -> Option<&str>;

    /// A message or a hint, with the names and terms in this host's words.
    fn word(&self, text: impl Into<Wording>) -> String
    where
        Self: Sized,
    {
        let word = |part: &WordingPart| match part {
            WordingPart::Text(text) => text.clone(),
            WordingPart::Name(input) => self.name(input),
            WordingPart::Term(term) => self.term(*term).map_or_else(|| self.word(term.plain()), String::from),
        };
        text.into().parts().iter().map(word).collect()
    }
}

/// Joins text, terms and other wordings into one [`Wording`], in which each keeps its parts.
#[macro_export]
macro_rules! wording {
    ($($piece:expr),+ $(,)?) => {
        $crate::Wording::default()$(.and($piece))+
    };
}

/// A `&'static Wording` of a text or a term that never changes. Like a `&'static str`, it can serve as a key.
#[macro_export]
macro_rules! static_wording {
    ($piece:expr) => {{
        static WORDING: ::std::sync::LazyLock<$crate::Wording> = ::std::sync::LazyLock::new(|| $piece.into());
        &*WORDING
    }};
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Error, Notice, Quoted};

    struct Shouting;

    impl Host for Shouting {
        fn name(&self, input: &str) -> String {
            input.to_uppercase()
        }

        fn term(&self, term: Term) -> Option<&str> {
            matches!(term, Term::RaiseMaxStations | Term::LabelDegrees | Term::Null).then_some("TERM")
        }
    }

    #[test]
    fn only_names_and_terms_change() {
        let start = format!("`sites`[2] in {}: `` `A b` \u{e5} `, or ", Quoted("`gap`"));
        let text = wording![&start, Term::RaiseMaxStations, "."];
        assert_eq!(text, format!("{start}raise the limit on stations."));
        assert_eq!(Shouting.word(text), "SITES[2] in '\\u{60}gap\\u{60}': `` `A b` \u{e5} `, or TERM.");
    }

    #[test]
    fn a_term_that_the_host_leaves_plain_still_gets_its_names() {
        assert_eq!(Shouting.word(Term::GiveWater), "Give WATER as left or right, looking along the line.");
    }

    #[test]
    fn a_users_text_is_taken_for_no_term_and_no_name() {
        for term in Term::ALL {
            let quoted = Quoted(term.plain()).to_string();
            assert_eq!(Shouting.word(&quoted), quoted);
            assert_eq!(Shouting.word(Wording::verbatim(term.plain())), term.plain());
        }
    }

    #[test]
    fn parts_outlast_a_longer_message() {
        let error = crate::Price::new(3, None).unwrap_err();
        let error = Error { message: wording!["in `plots`: ", error.message], ..error }.worded(&Shouting);
        assert_eq!(error.message, "in PLOTS: COSTS[3] must be finite and not negative, but is TERM");
    }

    #[test]
    fn a_notices_hint_is_a_term_and_still_a_static_str() {
        let plain: &'static str = Notice::LooksLikeDegrees.hint();
        assert_eq!(plain, Term::LabelDegrees.plain());
        assert_eq!(Shouting.word(Notice::LooksLikeDegrees.hint()), "TERM");
    }
}
