//! Proposes numbers, dates and durations within a type's bounds.

use fastrand::Rng;

use crate::resolve::builtin::{Builtin, Family};
use crate::resolve::model::{Bound, Facets, Simple};

const DAY: f64 = 86_400.0;

/// Values to try, the most ordinary first. With `chance`, the first ones are random.
pub(super) fn candidates(builtin: &Builtin, facets: &Facets, chance: Option<&mut Rng>) -> Vec<String> {
    let bounds = || facets.lower.iter().chain(&facets.upper);
    let mut values = match builtin.family {
        Family::Integer(min, max) => numbers(facets, (min, max), 0, chance),
        Family::Decimal | Family::Float => {
            let usual = facets.fraction_digits.map_or(2, |digits| digits.min(2) as u32);
            let mut chance = chance;
            let scales = (0..=usual).rev().chain(usual + 1..=18);
            scales.flat_map(|scale| numbers(facets, (i128::MIN, i128::MAX), scale, chance.as_deref_mut())).collect()
        }
        Family::Duration => {
            let random = chance.map(|rng| format!("P{}DT{}H", rng.u32(0..400), rng.u32(0..24)));
            let near = bounds().filter_map(|bound| seconds(&bound.value));
            // Months differ in length, so the second steps keep clear of any reading of them.
            let near = near.flat_map(|at| [1.0, -1.0, 4.0 * DAY, -4.0 * DAY].map(|step| (at + step) as i64));
            let near = near.map(|at| format!("{}PT{}S", if at < 0 { "-" } else { "" }, at.unsigned_abs()));
            let exact = bounds().filter(|bound| bound.inclusive).map(|bound| bound.value.clone());
            random.into_iter().chain(["P1D".into()]).chain(exact).chain(near).collect()
        }
        _ => {
            let mut dates: Vec<String> = chance.map(|rng| date(builtin.name, Some(rng))).into_iter().collect();
            dates.push(date(builtin.name, None));
            dates.extend(bounds().flat_map(|bound| neighbours(&bound.value)));
            dates
        }
    };
    values.extend(bounds().map(|bound| bound.value.clone()));
    values
}

/// A bound in units of `10^-scale`, cut towards zero.
fn scaled(text: &str, scale: u32) -> Option<i128> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let exact = format!("{whole}{:0<1$.1$}", fraction, scale as usize).parse().ok();
    let rounded = || Some((text.parse::<f64>().ok()? * 10f64.powi(scale as i32)) as i128);
    exact.filter(|_| !text.contains(['e', 'E'])).or_else(rounded)
}

fn numbers(facets: &Facets, (min, max): (i128, i128), scale: u32, chance: Option<&mut Rng>) -> Vec<String> {
    let unit = 10i128.pow(scale);
    let widest = facets.total_digits.and_then(|digits| 10i128.checked_pow(digits.try_into().ok()?));
    let widest = widest.map_or(i128::MAX, |power| power - 1);
    let bound = |bound: &Option<Bound>| scaled(&bound.as_ref()?.value, scale);
    let low = bound(&facets.lower).unwrap_or(min).max(min).max(-widest);
    let high = bound(&facets.upper).unwrap_or(max).min(max).min(widest).max(low);
    let usual = unit.clamp(low, high);
    let random = chance.map(|rng| {
        // libxml2 reads no more than 24 digits, and a float keeps fewer.
        let reach = [100, 100_000, i128::from(i64::MAX)][rng.u8(0..if scale == 0 { 3 } else { 2 }) as usize];
        let (low, high) = (low.max(usual.saturating_sub(reach)), high.min(usual.saturating_add(reach)));
        [low, high, rng.i128(low..=high), rng.i128(low..=high)][rng.u8(0..4) as usize]
    });
    let near = [0, 1, -1].map(|step| usual.saturating_add(step));
    // A pattern may want leading zeros.
    let widths = if facets.patterns.is_empty() { 1..=1 } else { 1..=12 };
    let spell = |value: i128, width: usize| {
        let (sign, size, unit) = (if value < 0 { "-" } else { "" }, value.unsigned_abs(), unit.unsigned_abs());
        let fraction = if scale == 0 { String::new() } else { format!(".{:01$}", size % unit, scale as usize) };
        format!("{sign}{:0width$}{fraction}", size / unit)
    };
    random.into_iter().chain(near).flat_map(|value| widths.clone().map(move |width| spell(value, width))).collect()
}

fn date(name: &str, chance: Option<&mut Rng>) -> String {
    let ([year, month, day, hour, minute], zone) = chance.map_or(([2030, 4, 3, 22, 0], 0), |rng| {
        ([1990..2100, 1..13, 1..29, 0..24, 0..60].map(|range| rng.u32(range)), rng.u8(0..4))
    });
    let time = format!("{hour:02}:{minute:02}:00");
    let body = match name {
        // EPP's times are in UTC (RFC 5730 §5).
        "dateTime" => return format!("{year}-{month:02}-{day:02}T{time}{}Z", if zone == 1 { ".5" } else { "" }),
        "date" => format!("{year}-{month:02}-{day:02}"),
        "time" => time,
        "gYear" => year.to_string(),
        "gYearMonth" => format!("{year}-{month:02}"),
        "gMonth" => format!("--{month:02}"),
        "gMonthDay" => format!("--{month:02}-{day:02}"),
        _ => format!("---{day:02}"),
    };
    body + if zone == 1 { "Z" } else { "" }
}

/// The date itself, then each with one digit changed, the nearest first.
fn neighbours(date: &str) -> Vec<String> {
    let places = zoneless(date).rmatch_indices(|c: char| c.is_ascii_digit());
    let changed =
        places.flat_map(|(at, _)| (0..10).map(move |digit| format!("{}{digit}{}", &date[..at], &date[at + 1..])));
    [date.into()].into_iter().chain(changed).collect()
}

fn zoneless(date: &str) -> &str {
    let offset = date.len().checked_sub(6).and_then(|at| date.split_at_checked(at));
    let offset = offset.filter(|(_, zone)| zone.starts_with(['+', '-']) && zone.contains(':'));
    offset.map_or(date.trim_end_matches('Z'), |(body, _)| body)
}

/// A duration's length, with months of the mean length.
fn seconds(duration: &str) -> Option<f64> {
    let (sign, body) = duration.split_once('P')?;
    let (date, time) = body.split_once('T').unwrap_or((body, ""));
    let units = [
        (date, [('Y', 365.25 * DAY), ('M', 30.4375 * DAY), ('D', DAY)]),
        (time, [('H', 3600.0), ('M', 60.0), ('S', 1.0)]),
    ];
    let mut total = 0.0;
    for (mut rest, units) in units {
        for (letter, unit) in units {
            let Some((count, after)) = rest.split_once(letter) else { continue };
            (total, rest) = (total + count.parse::<f64>().ok()? * unit, after);
        }
    }
    Some(if sign.is_empty() { total } else { -total })
}

/// Whether a date or a duration is, or may be, outside its bounds. XSD orders these only in part:
/// a month has no one length, and a time without a zone is no one instant.
pub(super) fn is_outside(simple: &Simple, text: &str) -> bool {
    let order = |bound: &str| match simple.family() {
        _ if text == bound => Some(std::cmp::Ordering::Equal),
        Some(Family::Duration) => {
            let months = |duration: &str| duration.split('T').next().is_some_and(|date| date.contains(['Y', 'M']));
            let (own, other) = (seconds(text)?, seconds(bound)?);
            own.partial_cmp(&other).filter(|_| months(text) == months(bound) || (own - other).abs() > 3.0 * DAY)
        }
        _ => {
            let (own, other) = (zoneless(text), zoneless(bound));
            let is_far = own.get(..4) != other.get(..4) || own.get(..7) != other.get(..7);
            (text[own.len()..] == bound[other.len()..] || is_far).then(|| own.cmp(other))
        }
    };
    let breaks = |bound: &Option<Bound>, inward| {
        bound.as_ref().is_some_and(|bound| {
            order(&bound.value).is_none_or(|order| order != inward && !(order.is_eq() && bound.inclusive))
        })
    };
    matches!(simple.family(), Some(Family::Duration | Family::Calendar))
        && (breaks(&simple.facets.lower, std::cmp::Ordering::Greater)
            || breaks(&simple.facets.upper, std::cmp::Ordering::Less))
}
