//! Reads dates and durations as far as it takes to order them (XSD part 2, §3.2.6.2 and §3.2.7.4).

use std::cmp::Ordering;

use super::value::is_digits;

/// Times are counted in units of the last digit that a fraction of a second can have.
const SECOND: i128 = 10i128.pow(18);

#[derive(Clone, Copy)]
pub(super) struct Instant {
    time: i128,
    has_zone: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Duration {
    months: i128,
    nanoseconds: i128,
}

/// The order that all of several comparisons agree on.
fn agreed<const N: usize>(orders: [Ordering; N]) -> Option<Ordering> {
    orders.iter().all(|order| *order == orders[0]).then(|| orders[0])
}

impl Instant {
    /// A time without a zone could be in any, from 14 hours behind UTC to 14 ahead.
    pub fn order(self, other: Self) -> Option<Ordering> {
        let doubt = if self.has_zone == other.has_zone { 0 } else { 14 * 3600 * SECOND };
        agreed([-doubt, doubt].map(|shift| (self.time + shift).cmp(&other.time)))
    }
}

impl Duration {
    /// XSD compares where two durations lead from these four months, which have the extremes of length.
    pub fn order(self, other: Self) -> Option<Ordering> {
        agreed([(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|(year, month)| {
            let end = |own: Self| first_day(year, month + own.months) * 86_400_000_000_000 + own.nanoseconds;
            end(self).cmp(&end(other))
        }))
    }
}

/// The number of the day on which a month begins. The month may be outside its year.
fn first_day(year: i128, month: i128) -> i128 {
    // In a year that begins in March, the leap day is the last.
    let months = year * 12 + month - 3;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
    year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5
}

fn split_zone(text: &str) -> (&str, &str) {
    let offset = text.len().checked_sub(6).and_then(|at| text.split_at_checked(at));
    let offset = offset.filter(|(_, zone)| zone.starts_with(['+', '-']) && zone.as_bytes()[3] == b':');
    text.strip_suffix('Z').map(|rest| (rest, "Z")).or(offset).unwrap_or((text, ""))
}

/// A value of the built-in type `name`, if it is valid.
pub(super) fn instant(name: &str, text: &str) -> Option<Instant> {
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
        text.get(at..at + len).filter(|digits| is_digits(digits))?.parse::<i128>().ok()
    };
    let (year, month) = (number(fixed, 0, 4)?, number(fixed, 5, 2)?);
    let days = first_day(year, month + 1) - first_day(year, month);
    let is_midnight =
        fixed.ends_with("T24:00:00") && fraction.bytes().all(|digit| digit == b'0') && !matches!(year, 1 | 9999);
    let valid = shape == "0000-00-00T00:00:00"
        && year > 0
        && (1..=12).contains(&month)
        && (1..=days).contains(&number(fixed, 8, 2)?)
        && (is_midnight || (number(fixed, 11, 2)? < 24 && number(fixed, 14, 2)? < 60 && number(fixed, 17, 2)? < 60))
        && (1..=18).contains(&fraction.len())
        && is_digits(fraction)
        && (zone.len() < 6 || (number(zone, 4, 2)? < 60 && number(zone, 1, 2)? * 60 + number(zone, 4, 2)? <= 14 * 60));
    valid.then_some(())?;
    let year = if before.is_empty() && text.starts_with('-') { -year } else { year };
    let ahead = if zone.len() < 6 { 0 } else { number(zone, 1, 2)? * 60 + number(zone, 4, 2)? };
    let hours = (first_day(year, month) + number(fixed, 8, 2)?) * 24 + number(fixed, 11, 2)?;
    let minutes = hours * 60 + number(fixed, 14, 2)? - if zone.starts_with('-') { -ahead } else { ahead };
    let time = (minutes * 60 + number(fixed, 17, 2)?) * SECOND + format!("{fraction:0<18}").parse::<i128>().ok()?;
    Some(Instant { time, has_zone: !zone.is_empty() })
}

/// A duration, if it is valid.
pub(super) fn duration(text: &str) -> Option<Duration> {
    let (sign, body) = text.strip_prefix('-').map_or((1, text), |body| (-1, body));
    let body = body.strip_prefix('P').filter(|body| !body.is_empty() && !body.ends_with('T'))?;
    let (date, time) = body.split_once('T').unwrap_or((body, ""));
    let mut sum = Duration::default();
    let date_parts = [('Y', 12, 0), ('M', 1, 0), ('D', 0, 86_400)];
    for (mut rest, parts) in [(date, date_parts), (time, [('H', 0, 3600), ('M', 0, 60), ('S', 0, 1)])] {
        for (letter, months, seconds) in parts {
            let Some((numeral, after)) = rest.split_once(letter) else { continue };
            let (whole, fraction) = numeral.split_once('.').filter(|_| letter == 'S').unwrap_or((numeral, ""));
            (whole.len() <= 18 && fraction.len() <= 9 && is_digits(whole) && is_digits(fraction)).then_some(())?;
            let (whole, fraction) = (whole.parse::<i128>().ok()?, format!("{fraction:0<9}").parse::<i128>().ok()?);
            sum.months += sign * whole * months;
            sum.nanoseconds += sign * (whole * seconds * 1_000_000_000 + fraction);
            rest = after;
        }
        rest.is_empty().then_some(())?;
    }
    Some(sum)
}
