//! The items in the order in which they are flown, with each jump taken as often as it says.
//!
//! A jump's count is for the whole flight: an outer loop does not start an inner one afresh.

use super::super::{MAX_STEPS, too_large};
use super::commands::Action;
use super::{Item, unfollowed};
use minstation_geometry::{Number, Result, interrupt};
use std::collections::HashMap;

pub struct Order<'a> {
    /// None of them is a jump.
    pub items: Vec<&'a Item>,
    /// The jump that repeats for ever. Its loop is flown twice, which takes in the way back to its start.
    pub endless: Option<&'a Item>,
}

struct Jump {
    target: usize,
    /// Negative is for ever.
    left: f64,
    /// How many counted jumps had been taken when this one was last met.
    met_after: Option<usize>,
}

pub fn order(items: &[Item]) -> Result<Order<'_>> {
    let mut jumps = jumps(items)?;
    let mut order = Order { items: Vec::new(), endless: None };
    let mut next = 0;
    let mut counted = 0;
    for visits in 0..MAX_STEPS {
        interrupt::poll(visits);
        let Some(item) = items.get(next) else { return Ok(order) };
        match jumps.get_mut(&next) {
            None => {
                order.items.push(item);
                next += 1;
            }
            Some(jump) if jump.left < 0.0 => {
                // No count has changed since it was last met, so all that followed then follows again.
                if jump.met_after.replace(counted) == Some(counted) {
                    return Ok(Order { endless: Some(item), ..order });
                }
                next = jump.target;
            }
            Some(jump) if jump.left >= 1.0 => {
                jump.left -= 1.0;
                counted += 1;
                next = jump.target;
            }
            Some(_) => next += 1,
        }
    }
    Err(too_large(&format!("has over {MAX_STEPS} items, with the repeats of its jumps")))
}

/// By their indexes in `items`.
fn jumps(items: &[Item]) -> Result<HashMap<usize, Jump>> {
    let key = |number: f64| (number + 0.0).to_bits();
    let mut ids: HashMap<u64, Vec<usize>> = HashMap::new();
    let mut tags: HashMap<u64, Vec<usize>> = HashMap::new();
    for (index, item) in items.iter().enumerate() {
        if let Some(id) = item.id {
            ids.entry(key(id)).or_default().push(index);
        }
        if item.action == Action::Tag {
            tags.entry(key(item.params[0])).or_default().push(index);
        }
    }
    let mut jumps = HashMap::new();
    for (index, item) in items.iter().enumerate() {
        let targets = match item.action {
            Action::Jump => &ids,
            Action::JumpToTag => &tags,
            _ => continue,
        };
        let [wanted, left, ..] = item.params;
        let found = targets.get(&key(wanted)).map_or(&[][..], Vec::as_slice);
        let &[target] = found else {
            let why = format!("it jumps to {}, and {} items have that number", Number(wanted), found.len());
            return Err(unfollowed(&item.name, &why));
        };
        if left.is_nan() {
            return Err(unfollowed(&item.name, "it does not say how often it repeats"));
        }
        jumps.insert(index, Jump { target, left, met_after: None });
    }
    Ok(jumps)
}
