//! Says how two simple types differ. If it finds nothing to say, they are the same.

use super::Values;
use crate::compare::walk::contrast;
use crate::resolve::model::{Bound, Facets, Simple, TypeRef, Variety};

pub(in crate::compare) fn quoted(text: &str) -> String {
    format!(
        "`{}`",
        text.chars().map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.into() }).collect::<String>()
    )
}

/// Each facet but the enumeration, by its name.
fn facets(simple: &Simple) -> Vec<(&'static str, Option<String>)> {
    let Facets {
        length,
        min_length,
        max_length,
        white_space: _,
        patterns,
        enumeration: _,
        lower,
        upper,
        total_digits,
        fraction_digits,
        fixed: _,
    } = &simple.facets;
    let count = |count: &Option<u64>| count.map(|count| count.to_string());
    let bound = |bound: &Option<Bound>, inclusive| {
        Some(bound.as_ref().filter(|bound| bound.inclusive == inclusive)?.value.clone())
    };
    let mut sources: Vec<String> = patterns.iter().map(|pattern| quoted(&pattern.source)).collect();
    sources.sort();
    vec![
        ("length", count(length)),
        ("minLength", count(min_length)),
        ("maxLength", count(max_length)),
        ("pattern", (!sources.is_empty()).then(|| sources.join(" and "))),
        ("minInclusive", bound(lower, true)),
        ("minExclusive", bound(lower, false)),
        ("maxInclusive", bound(upper, true)),
        ("maxExclusive", bound(upper, false)),
        ("totalDigits", count(total_digits)),
        ("fractionDigits", count(fraction_digits)),
    ]
}

fn base(simple: &Simple) -> String {
    match &simple.variety {
        Variety::Atomic(builtin) => builtin.name.into(),
        Variety::List(_) => "a list".into(),
        Variety::Union(members, _) => format!("a union of {}", members.len()),
    }
}

impl Values<'_> {
    pub fn differences(&self, types: [TypeRef; 2]) -> Vec<String> {
        self.simple(types).map(|(own, other)| self.differences_of(&own, &other)).unwrap_or_default()
    }

    pub(super) fn differences_of(&self, own: &Simple, other: &Simple) -> Vec<String> {
        let (old, new) = self.direction.by_age(own, other);
        let mut found: Vec<String> = contrast("the base", Some(base(old)), Some(base(new))).into_iter().collect();
        let parts = match (&own.variety, &other.variety) {
            (Variety::List(own), Variety::List(other)) => vec![[*own, *other]],
            (Variety::Union(own, _), Variety::Union(other, _)) if found.is_empty() => {
                own.iter().zip(other).map(|(own, other)| [*own, *other]).collect()
            }
            _ => Vec::new(),
        };
        if found.is_empty() || old.facets.white_space != new.facets.white_space {
            let [old, new] = [old, new].map(|simple| Some(format!("{:?}", simple.white_space()).to_lowercase()));
            found.extend(contrast("whiteSpace", old, new));
        }
        found.extend(parts.into_iter().flat_map(|types| self.differences(types)));
        found.extend(
            facets(old).into_iter().zip(facets(new)).filter_map(|((name, old), (_, new))| contrast(name, old, new)),
        );
        found.extend(self.enumeration(own, other));
        found
    }

    fn enumeration(&self, own: &Simple, other: &Simple) -> Vec<String> {
        let [own_values, other_values] =
            [own, other].map(|simple| simple.facets.enumeration.iter().map(|listed| &listed.value));
        let renamed: Vec<String> = own_values.clone().map(|value| self.renamed_as(own, value)).collect();
        let lost = own_values.zip(&renamed).filter(|(_, renamed)| !other_values.clone().any(|value| value == *renamed));
        let lost: Vec<String> = lost.map(|(value, _)| quoted(value)).collect();
        let gained = other_values.filter(|value| !renamed.contains(value)).map(|value| quoted(value)).collect();
        let (removed, added): (Vec<String>, _) = self.direction.by_age(lost, gained);
        let is_whole = own.facets.enumeration.is_empty() || other.facets.enumeration.is_empty();
        let sentence = |(values, fate): (Vec<String>, &str)| match values.len() {
            0 => None,
            _ if is_whole => Some(format!("the enumeration of {} is {fate}", values.join(", "))),
            1 => Some(format!("the value {} is {fate}", values[0])),
            _ => Some(format!("the values {} are {fate}", values.join(", "))),
        };
        [(removed, "removed"), (added, "added")].into_iter().filter_map(sentence).collect()
    }
}
