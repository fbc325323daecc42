//! The add and rem of an update, on a list of any kind.

use std::collections::BTreeSet;

use super::reply::{Outcome, Refusal};

/// Removes and then adds, as an update does. To remove what is not there, or to add what is, is refused.
pub(super) fn edit<T: Clone, I: Ord>(
    list: &mut Vec<T>,
    removed: &[T],
    added: &[T],
    identity: impl Fn(&T) -> I,
    describe: impl Fn(&T) -> String,
) -> Outcome<()> {
    let mut present: BTreeSet<I> = list.iter().map(&identity).collect();
    if let Some(absent) = removed.iter().find(|item| !present.remove(&identity(item))) {
        return Err(Refusal::policy(format!("{} is not there to remove", describe(absent))));
    }
    list.retain(|item| present.contains(&identity(item)));
    if let Some(repeated) = added.iter().find(|item| !present.insert(identity(item))) {
        return Err(Refusal::policy(format!("{} is already there", describe(repeated))));
    }
    list.extend_from_slice(added);
    Ok(())
}
