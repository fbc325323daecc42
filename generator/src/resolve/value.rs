//! Checks the values that a schema itself spells: bounds, enumerations and defaults.
//!
//! The generator cannot use the runtime's types for this. Whatever passes here, they must read.

use std::cmp::Ordering;

use super::builtin::{Builtin, Family};
use super::model::{Bound, Model, Simple, Variety};
use super::order;
use crate::name::{QName, is_language, is_name, is_ncname, is_nmtoken, is_uri};

/// `text` with its white space normalized and, for a QName, its prefix resolved.
pub(super) fn normalized(model: &Model, simple: &Simple, text: &str, names: Option<&[QName]>) -> String {
    let as_type = |ty, text: &str, names| Some(normalized(model, &model.simple(ty)?, text, names));
    let resolved = match (&simple.variety, names) {
        (_, Some([name])) if simple.family() == Some(Family::QName) => Some(name.to_string()),
        (Variety::List(item), Some(names)) => {
            let words = text.split_ascii_whitespace().zip(names.chunks(1));
            let items = words.map(|(word, name)| as_type(*item, word, Some(name)));
            items.collect::<Option<Vec<_>>>().map(|items| items.join(" "))
        }
        (Variety::Union(members, _), Some(_)) => {
            let fitting = members.iter().find_map(|&member| {
                let own = as_type(member, text, names)?;
                check(model, &model.simple(member)?, &own).is_ok().then_some(own)
            });
            fitting.filter(|own| own.contains('{'))
        }
        _ => None,
    };
    resolved.unwrap_or_else(|| simple.white_space().normalize(text))
}

/// What is wrong with `text` as a value of `simple`, in words that follow the value.
pub(crate) fn check(model: &Model, simple: &Simple, text: &str) -> Result<(), String> {
    let text = &simple.white_space().normalize(text);
    let check_as = |ty, text: &str| model.simple(ty).map_or(Ok(()), |simple| check(model, &simple, text));
    let length = match &simple.variety {
        Variety::Atomic(builtin) if !is_lexical(builtin, text) => {
            let limit = exceeded_limit(builtin, text).map(|limit| format!("is past eppgen's limit of {limit}"));
            return Err(limit.unwrap_or_else(|| format!("is not a valid {}", builtin.name)));
        }
        Variety::Atomic(builtin) => match builtin.name {
            "hexBinary" => Some(text.len() / 2),
            "base64Binary" => Some(text.bytes().filter(|byte| !b" =".contains(byte)).count() * 3 / 4),
            _ => matches!(builtin.family, Family::Text(_)).then(|| text.chars().count()),
        },
        Variety::List(item) => {
            text.split_ascii_whitespace().try_for_each(|word| check_as(*item, word))?;
            Some(text.split_ascii_whitespace().count())
        }
        Variety::Union(members, _) if members.iter().any(|&member| check_as(member, text).is_ok()) => None,
        Variety::Union(..) => return Err("fits no member of the union".into()),
    };
    let facets = &simple.facets;
    let (min, max) =
        (facets.length.or(facets.min_length).unwrap_or(0), facets.length.or(facets.max_length).unwrap_or(u64::MAX));
    if let Some(length) = length.filter(|&length| !(min..=max).contains(&(length as u64))) {
        return Err(format!("has the length {length}, which its type does not allow"));
    }
    if let Some(pattern) = facets.patterns.iter().find(|pattern| !pattern.matches(text)) {
        return Err(format!("does not match the pattern {}", pattern.source));
    }
    let is_outside = |bound: &Option<Bound>, outward| {
        bound.as_ref().is_some_and(|bound| {
            compare(simple, text, &bound.value)
                .is_some_and(|order| order == outward || (order.is_eq() && !bound.inclusive))
        })
    };
    if is_outside(&facets.lower, Ordering::Less) || is_outside(&facets.upper, Ordering::Greater) {
        return Err("is outside the bounds of its type".into());
    }
    if let Some((_, whole, fraction)) = decimal(text)
        && (facets.total_digits.is_some_and(|max| (whole.len() + fraction.len()) as u64 > max)
            || facets.fraction_digits.is_some_and(|max| fraction.len() as u64 > max))
    {
        return Err("has more digits than its type allows".into());
    }
    if !facets.enumeration.is_empty()
        && !facets.enumeration.iter().any(|listed| is_same(model, simple, &listed.value, text))
    {
        return Err("is not in the enumeration of its type".into());
    }
    Ok(())
}

/// Whether two valid texts, with their white space normalized, spell one value.
pub(crate) fn is_same(model: &Model, simple: &Simple, one: &str, other: &str) -> bool {
    let is_true = |text| matches!(text, "true" | "1");
    one == other
        || match &simple.variety {
            Variety::Atomic(builtin) => match builtin.name {
                "boolean" => is_true(one) == is_true(other),
                "hexBinary" => one.eq_ignore_ascii_case(other),
                "base64Binary" => one.replace(' ', "") == other.replace(' ', ""),
                _ => compare(simple, one, other) == Some(Ordering::Equal),
            },
            Variety::List(item) => model.simple(*item).is_some_and(|item| {
                let [one, other] = [one, other].map(|list| list.split_ascii_whitespace().collect::<Vec<_>>());
                one.len() == other.len() && one.iter().zip(other).all(|(one, other)| is_same(model, &item, one, other))
            }),
            Variety::Union(members, _) => {
                let takes = |member: &Simple, text| check(model, member, text).is_ok();
                let mut members = members.iter().filter_map(|&member| model.simple(member));
                members.find(|member| takes(member, one) || takes(member, other)).is_some_and(|member| {
                    let [one, other] = [one, other].map(|text| member.white_space().normalize(text));
                    check(model, &member, &one).and(check(model, &member, &other)).is_ok()
                        && is_same(model, &member, &one, &other)
                })
            }
        }
}

/// The order of two valid values of an ordered type. Some dates and durations have none.
pub(crate) fn compare(simple: &Simple, one: &str, other: &str) -> Option<Ordering> {
    match simple.family()? {
        Family::Integer(..) | Family::Decimal => {
            let size = |(negative, whole, fraction): (bool, &str, &str)| {
                (negative, (whole.len(), whole.to_owned(), fraction.to_owned()))
            };
            Some(match (size(decimal(one)?), size(decimal(other)?)) {
                ((false, one), (false, other)) => one.cmp(&other),
                ((true, one), (true, other)) => other.cmp(&one),
                ((one, _), (other, _)) => other.cmp(&one),
            })
        }
        Family::Float => one.parse::<f64>().ok()?.partial_cmp(&other.parse().ok()?),
        Family::Calendar => {
            let Variety::Atomic(builtin) = simple.variety else { return None };
            order::instant(builtin.name, one)?.order(order::instant(builtin.name, other)?)
        }
        Family::Duration => order::duration(one)?.order(order::duration(other)?),
        _ => None,
    }
}

/// The limit that keeps eppgen from taking `text`, if XSD would.
fn exceeded_limit(builtin: &Builtin, text: &str) -> Option<&'static str> {
    // The same text with every long run of digits cut short.
    let runs = text.split_inclusive(|c: char| !c.is_ascii_digit());
    let cut = |run: &str| {
        let rest = run.trim_start_matches(|c: char| c.is_ascii_digit());
        format!("{}{rest}", &run[..(run.len() - rest.len()).min(4)])
    };
    let short: String = runs.map(cut).collect();
    let is_long = |digits: usize| text.split(|c: char| !c.is_ascii_digit()).any(|run| run.len() > digits);
    match builtin.family {
        _ if !is_lexical(builtin, &short) => None,
        Family::Decimal => Some("28 digits for a decimal"),
        Family::Integer(min, max) if min == i128::MIN || max == i128::MAX => {
            is_long(38).then_some("128 bits for an integer")
        }
        Family::Calendar if is_long(18) && text.contains('.') => Some("18 digits for a fraction of a second"),
        Family::Calendar if !text.trim_start_matches('-').starts_with('0') => Some("four digits for a year"),
        Family::Duration => Some("18 digits for a part of a duration and 9 for a fraction of a second"),
        _ => None,
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A decimal numeral's sign, and its digits before and after the point without idle zeros.
fn decimal(text: &str) -> Option<(bool, &str, &str)> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let valid = is_digits(whole) && is_digits(fraction) && whole.len() + fraction.len() > 0;
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    valid.then_some((text.starts_with('-') && whole.len() + fraction.len() > 0, whole, fraction))
}

fn is_lexical(builtin: &Builtin, text: &str) -> bool {
    match (builtin.family, builtin.name) {
        (_, "language") => is_language(text),
        (_, "anyURI") => is_uri(text),
        (_, "NMTOKEN") => is_nmtoken(text),
        (_, "Name") => is_name(text),
        (_, "NCName" | "ID" | "IDREF" | "ENTITY") => is_ncname(text),
        (Family::Text(_), _) => true,
        (Family::QName, _) => {
            is_ncname(text.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')).map_or(text, |(_, local)| local))
        }
        (Family::Boolean, _) => matches!(text, "true" | "false" | "1" | "0"),
        (Family::Integer(min, max), _) => text.parse().is_ok_and(|value| (min..=max).contains(&value)),
        (Family::Decimal, _) => decimal(text).is_some_and(|(_, whole, fraction)| whole.len() + fraction.len() <= 28),
        (Family::Float, _) => {
            matches!(text, "INF" | "-INF" | "NaN")
                || (text.ends_with(|c: char| c.is_ascii_digit() || c == '.') && text.parse::<f64>().is_ok())
        }
        (Family::Calendar, name) => order::instant(name, text).is_some(),
        (Family::Duration, _) => order::duration(text).is_some(),
        (_, "hexBinary") => text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit()),
        (Family::Binary, _) => is_base64(&text.replace(' ', "")),
    }
}

fn is_base64(text: &str) -> bool {
    let digits = text.trim_end_matches('=');
    let last: &str = ["", "AEIMQUYcgkosw048", "AQgw", "-"][(text.len() - digits.len()).min(3)];
    text.len().is_multiple_of(4)
        && digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/".contains(&byte))
        && (last.is_empty() || digits.ends_with(|c| last.contains(c)))
}
