//! Checks the values that a schema itself spells: bounds, enumerations and defaults.
//!
//! The generator cannot use the runtime's types for this. Whatever passes here, they must read.

use std::cmp::Ordering;

use super::builtin::{Builtin, Family};
use super::model::{Bound, Model, Simple, Variety};
use crate::name::{QName, is_name, is_ncname, is_nmtoken};

/// `text` with its white space normalized and, for a QName, its prefix resolved.
pub(super) fn normalized(simple: &Simple, text: &str, names: Option<&[QName]>) -> String {
    match (simple.family(), names) {
        (Some(Family::QName), Some([name])) => name.to_string(),
        _ => simple.white_space().normalize(text),
    }
}

/// What is wrong with `text` as a value of `simple`, in words that follow the value.
pub(crate) fn check(model: &Model, simple: &Simple, text: &str) -> Result<(), String> {
    let text = &simple.white_space().normalize(text);
    let check_as = |ty, text: &str| model.simple(ty).map_or(Ok(()), |simple| check(model, &simple, text));
    let length = match &simple.variety {
        Variety::Atomic(builtin) if !is_lexical(builtin, text) => {
            return Err(format!("is not a valid {}", builtin.name));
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
    let is_same = |listed: &str| listed == text || compare(simple, listed, text) == Some(Ordering::Equal);
    if !facets.enumeration.is_empty() && !facets.enumeration.iter().any(|listed| is_same(&listed.value)) {
        return Err("is not in the enumeration of its type".into());
    }
    Ok(())
}

/// The order of two numbers, or of two dates that are spelled alike. Otherwise `None`.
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
            let ((one, zone), (other, other_zone)) = (split_zone(one), split_zone(other));
            (zone == other_zone && one.len() == other.len() && !one.starts_with('-')).then(|| one.cmp(other))
        }
        _ => None,
    }
}

fn is_digits(text: &str) -> bool {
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
        (_, "language") => text.split('-').enumerate().all(|(index, part)| {
            (1..=8).contains(&part.len())
                && part.bytes().all(|byte| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit()))
        }),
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
        (Family::Calendar, name) => is_calendar(name, text).is_some(),
        (Family::Duration, _) => is_duration(text).is_some(),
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

fn split_zone(text: &str) -> (&str, &str) {
    let offset = text.len().checked_sub(6).and_then(|at| text.split_at_checked(at));
    let offset = offset.filter(|(_, zone)| zone.starts_with(['+', '-']) && zone.as_bytes()[3] == b':');
    text.strip_suffix('Z').map(|rest| (rest, "Z")).or(offset).unwrap_or((text, ""))
}

fn is_calendar(name: &str, text: &str) -> Option<()> {
    let (body, zone) = split_zone(text);
    // Every type is checked as the dateTime that it is part of.
    let (before, after) = match name {
        "dateTime" => ("", ""),
        "date" => ("", "T00:00:00"),
        "time" => ("1972-01-01T", ""),
        "gYear" => ("", "-01-01T00:00:00"),
        "gYearMonth" => ("", "-01T00:00:00"),
        "gMonth" => ("1972", "-01T00:00:00"),
        "gMonthDay" => ("1972", "T00:00:00"),
        _ => ("1972-01", "T00:00:00"),
    };
    let body = match before {
        "" => body.strip_prefix('-').unwrap_or(body),
        "1972" => body.strip_prefix('-')?,
        "1972-01" => body.strip_prefix("--")?,
        _ => body,
    };
    let whole = format!("{before}{body}{after}");
    let (fixed, fraction) = whole.split_once('.').unwrap_or((&whole, "0"));
    let shape: String = fixed.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    let number = |text: &str, at: usize, len: usize| {
        text.get(at..at + len).filter(|digits| is_digits(digits))?.parse::<u32>().ok()
    };
    let (year, month) = (number(fixed, 0, 4)?, number(fixed, 5, 2)?);
    let leap = u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    let days = *[31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].get(month.checked_sub(1)? as usize)?;
    let is_midnight =
        fixed.ends_with("T24:00:00") && fraction.bytes().all(|digit| digit == b'0') && !matches!(year, 1 | 9999);
    let valid = shape == "0000-00-00T00:00:00"
        && year > 0
        && (1..=days).contains(&number(fixed, 8, 2)?)
        && (is_midnight || (number(fixed, 11, 2)? < 24 && number(fixed, 14, 2)? < 60 && number(fixed, 17, 2)? < 60))
        && (1..=18).contains(&fraction.len())
        && is_digits(fraction)
        && (zone.len() < 6 || (number(zone, 4, 2)? < 60 && number(zone, 1, 2)? * 60 + number(zone, 4, 2)? <= 14 * 60));
    valid.then_some(())
}

fn is_duration(text: &str) -> Option<()> {
    let body = text
        .strip_prefix('-')
        .unwrap_or(text)
        .strip_prefix('P')
        .filter(|body| !body.is_empty() && !body.ends_with('T'))?;
    let (date, time) = body.split_once('T').unwrap_or((body, ""));
    for (mut rest, letters) in [(date, ['Y', 'M', 'D']), (time, ['H', 'M', 'S'])] {
        for letter in letters {
            let Some((numeral, after)) = rest.split_once(letter) else { continue };
            let (whole, fraction) = numeral.split_once('.').filter(|_| letter == 'S').unwrap_or((numeral, ""));
            ((1..=18).contains(&whole.len()) && fraction.len() <= 9 && is_digits(whole) && is_digits(fraction))
                .then_some(())?;
            rest = after;
        }
        rest.is_empty().then_some(())?;
    }
    Some(())
}
