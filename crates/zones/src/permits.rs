//! The zones that an operator may fly in, each named by its id or its name.
//!
//! ```
//! use minstation_zones::Permits;
//!
//! let given = ["harbour ".to_string(), "Air".to_string()];
//! let permits = Permits(&given);
//! assert!(permits.allow("Harbour") && !permits.allow("Airfield"));
//! assert_eq!(permits.first_unmatched(["Airfield", "Harbour"].into_iter()), Some(("Air", vec!["Airfield"])));
//! ```

/// A permit that matches no zone comes with at most this many names that hold it.
const MOST_ALIKE: usize = 5;

#[derive(Clone, Copy)]
pub struct Permits<'a>(pub &'a [String]);

impl<'a> Permits<'a> {
    /// Is this id or name permitted? Letter case and outer spaces do not count, but a part of a name is not enough.
    pub fn allow(self, name: &str) -> bool {
        self.0.iter().any(|permit| folded(permit) == folded(name))
    }

    /// A permit that is none of `names`, and so is likely a slip of the pen, with the names that it may mean.
    pub fn first_unmatched<'n>(self, names: impl Iterator<Item = &'n str> + Clone) -> Option<(&'a str, Vec<&'n str>)> {
        let permit = self.0.iter().find(|permit| !names.clone().any(|name| folded(permit) == folded(name)))?;
        Some((permit, names.filter(|name| folded(name).contains(&folded(permit))).take(MOST_ALIKE).collect()))
    }
}

fn folded(name: &str) -> String {
    name.trim().to_lowercase()
}
