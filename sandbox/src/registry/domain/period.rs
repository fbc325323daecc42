//! Validity periods (RFC 5731 §2.5).

use eppgen::domain::{self, Period};
use eppgen::jiff::tz::Offset;
use eppgen::jiff::{Span, Timestamp};
use eppgen::xsd::Date;

use super::Domain;
use crate::registry::reply::{Outcome, Refusal};

pub(super) const YEAR: u16 = 12;

/// No registration reaches further from now.
pub(super) const MAX_YEARS: u16 = 10;

/// A period in months. None is a year.
pub(super) fn months(period: Option<&Period>) -> u16 {
    period.map_or(YEAR, |period| period.value.get() * if period.unit.as_str() == "y" { YEAR } else { 1 })
}

pub(super) fn add(time: Timestamp, months: u16) -> Timestamp {
    shift(time, months.into())
}

pub(super) fn subtract(time: Timestamp, months: u16) -> Timestamp {
    shift(time, -i32::from(months))
}

fn shift(time: Timestamp, months: i32) -> Timestamp {
    let shifted = Offset::UTC.to_datetime(time).saturating_add(Span::new().months(months));
    Offset::UTC.to_timestamp(shifted).unwrap_or(Timestamp::MAX)
}

/// Whether `expires` plus `months` is within the registry's maximum.
pub(super) fn require_room(expires: Timestamp, months: u16, now: Timestamp) -> Outcome<()> {
    if add(expires, months) > add(now, MAX_YEARS * YEAR) {
        let (value, unit) = if months.is_multiple_of(YEAR) { (months / YEAR, "y") } else { (months, "m") };
        let period = eppgen::Tree::new(domain::NAMESPACE, "period").with_attribute("", "unit", unit);
        let refusal = Refusal::policy(format!("the domain would expire more than {MAX_YEARS} years from now"));
        return Err(refusal.about_tree(period.with_text(value.to_string())));
    }
    Ok(())
}

/// The guard against renewing twice (RFC 5731 §3.2.3).
pub(super) fn require_current(given: &Date, expires: Timestamp) -> Outcome<()> {
    let date = given.offset().unwrap_or(Offset::UTC).to_datetime(expires).date();
    if given.civil() != date {
        let refusal = Refusal::policy(format!("curExpDate is {given}, but the domain expires on {date}"));
        return Err(refusal.about(domain::NAMESPACE, "curExpDate", given));
    }
    Ok(())
}

impl Domain {
    /// The expiry date with `months` added, unless there are none.
    pub(in crate::registry) fn extended_by(&self, months: u16) -> Option<Timestamp> {
        (months > 0).then(|| add(self.expires, months))
    }

    pub(super) fn renewal(&self) -> domain::RenData {
        domain::RenData::new(self.name.clone()).with_ex_date(self.expires.into())
    }
}
