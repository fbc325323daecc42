//! Compares the bounds and digits of numbers, dates and durations.

use std::cmp::Ordering;

use crate::resolve::builtin::Family;
use crate::resolve::model::{Bound, Simple};
use crate::resolve::value;

/// A range of no more integers than this is gone through one by one.
const FEW: i128 = 1000;

/// `None` where XSD gives no order, and in some cases where it does.
fn order(simple: &Simple, one: &str, other: &str) -> Option<Ordering> {
    match simple.family() {
        _ if one == other => Some(Ordering::Equal),
        // Numbers that differ as doubles can be one float.
        Some(Family::Float) => value::compare(simple, one, other)
            .filter(|order| order.is_eq() || one.parse::<f32>().ok() != other.parse().ok()),
        _ => value::compare(simple, one, other),
    }
}

/// The lower bounds or the upper ones: the facet's, the built-in type's, and what `totalDigits` allows.
pub(super) fn bounds(simple: &Simple, outward: Ordering) -> Vec<Bound> {
    let is_upper = outward.is_gt();
    let mut bounds: Vec<Bound> =
        if is_upper { &simple.facets.upper } else { &simple.facets.lower }.iter().cloned().collect();
    if let Some(Family::Integer(min, max)) = simple.family() {
        for bound in bounds.iter_mut().filter(|bound| !bound.inclusive) {
            if let Some(next) = bound.value.parse().ok().and_then(|value: i128| value.checked_sub(outward as i128)) {
                *bound = Bound { value: next.to_string(), inclusive: true };
            }
        }
        let own = Some(if is_upper { max } else { min }).filter(|own| ![i128::MIN, i128::MAX].contains(own));
        bounds.extend(own.map(|own| Bound { value: own.to_string(), inclusive: true }));
    }
    let nines = simple.facets.total_digits.filter(|&digits| digits < 100).map(|digits| "9".repeat(digits as usize));
    bounds.extend(
        nines.map(|nines| Bound { value: format!("{}{nines}", if is_upper { "" } else { "-" }), inclusive: true }),
    );
    bounds
}

/// Whether each bound of `other` has one among `own` that is as tight.
fn are_as_tight(other: &Simple, own: impl Fn(Ordering) -> Vec<Bound>) -> bool {
    [Ordering::Less, Ordering::Greater].into_iter().all(|outward| {
        let is_inside = |own: &Bound, limit: &Bound| match order(other, &own.value, &limit.value) {
            Some(Ordering::Equal) => limit.inclusive || !own.inclusive,
            order => order == Some(outward.reverse()),
        };
        bounds(other, outward).iter().all(|limit| own(outward).iter().any(|own| is_inside(own, limit)))
    })
}

pub(super) fn is_within(simple: &Simple, text: &str) -> bool {
    are_as_tight(simple, |_| vec![Bound { value: text.into(), inclusive: true }])
}

/// Whether the bounds and digits of `other`, which lists no values, allow all that those of `own` do.
pub(super) fn includes(own: &Simple, other: &Simple) -> bool {
    let is_integer = matches!(own.family(), Some(Family::Integer(..)));
    let fraction =
        [is_integer.then_some(0), own.facets.fraction_digits, own.facets.total_digits].into_iter().flatten().min();
    let whole = |outward| {
        let digits = |bound: &Bound| {
            bound.value.trim_start_matches(['+', '-', '0']).bytes().take_while(u8::is_ascii_digit).count() as u64
        };
        bounds(own, outward).iter().map(digits).min()
    };
    let by_bounds = || Some(whole(Ordering::Less)?.max(whole(Ordering::Greater)?) + fraction?);
    let total = own.facets.total_digits.into_iter().chain(by_bounds()).min();
    let is_at_most =
        |own: Option<u64>, limit: Option<u64>| limit.is_none_or(|limit| own.is_some_and(|own| own <= limit));
    other.facets.enumeration.is_empty()
        && is_at_most(fraction, other.facets.fraction_digits)
        && is_at_most(total, other.facets.total_digits)
        && are_as_tight(other, |outward| bounds(own, outward))
}

pub(super) fn few_integers(simple: &Simple) -> Option<Vec<String>> {
    let ends = |outward| bounds(simple, outward).into_iter().filter_map(|bound| bound.value.parse::<i128>().ok());
    let (low, high) = (ends(Ordering::Less).max()?, ends(Ordering::Greater).min()?);
    let is_few = matches!(simple.family(), Some(Family::Integer(..))) && high.checked_sub(low)? < FEW;
    is_few.then(|| (low..=high).map(|value| value.to_string()).collect())
}
