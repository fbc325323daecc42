//! The grace periods that follow a billable event (RFC 3915 §3.1).

use eppgen::eppcom::Label;
use eppgen::jiff::Timestamp;
use eppgen::rgp::{self, StatusValue};
use eppgen::{AnyElement, rgp_draft};

use super::{Domain, period};
use crate::Timer;
use crate::registry::Registry;

#[derive(Clone)]
pub(super) struct Grace {
    pub(super) timer: Timer,
    /// The months that were paid for.
    pub(super) months: u16,
    /// The expiry date before they were added.
    before: Timestamp,
    ends: Timestamp,
}

impl Grace {
    pub(super) fn status(&self) -> StatusValue {
        match self.timer {
            Timer::AddPeriod => StatusValue::AddPeriod,
            Timer::RenewPeriod => StatusValue::RenewPeriod,
            Timer::AutoRenewPeriod => StatusValue::AutoRenewPeriod,
            _ => StatusValue::TransferPeriod,
        }
    }
}

impl Domain {
    pub(super) fn graces_at(&self, now: Timestamp) -> impl Iterator<Item = &Grace> {
        self.graces.iter().filter(move |grace| now < grace.ends)
    }

    /// The expiry date without the months that a delete at the time `now` refunds.
    pub(super) fn paid_until(&self, now: Timestamp) -> Timestamp {
        // Subtracting would not bring back the 31st, where adding had to stop at the 30th.
        self.graces_at(now).fold(self.expires, |expires, grace| match period::add(grace.before, grace.months) {
            after if after == expires => grace.before,
            _ => period::subtract(expires, grace.months),
        })
    }
}

impl Registry {
    /// Adds `months` to the registration, and begins the grace period for them.
    pub(super) fn prolong(&self, domain: &mut Domain, timer: Timer, months: u16, now: Timestamp) {
        domain.graces.retain(|grace| now < grace.ends);
        domain.graces.insert(0, Grace { timer, months, before: domain.expires, ends: self.deadline(timer, now) });
        domain.expires = period::add(domain.expires, months);
    }

    /// The grace statuses, the latest first. The draft knows only those of a deleted domain.
    pub(super) fn grace_info(&self, domain: &Domain, now: Timestamp) -> Option<AnyElement> {
        let deleted = domain.deletion.as_ref().map(|deletion| deletion.status());
        if self.settings.rgp_draft {
            return Some(rgp_draft::InfData::new(rgp_draft::Status::new(deleted?.as_str().parse().ok()?)).into());
        }
        let mut statuses = Vec::new();
        for status in deleted.into_iter().chain(domain.graces_at(now).map(Grace::status)).map(rgp::Status::new) {
            if !statuses.contains(&status) {
                statuses.push(status);
            }
        }
        (!statuses.is_empty()).then(|| rgp::InfData::new(statuses).into())
    }

    /// Renews a domain for a year as it expires, and tells its sponsor.
    pub(in crate::registry) fn auto_renew(&mut self, name: &Label, now: Timestamp) {
        let Some(mut domain) = self.take_domain(name) else { return };
        domain.record.updated = Some(now.into());
        self.prolong(&mut domain, Timer::AutoRenewPeriod, period::YEAR, now);
        self.queues.push(&domain.record.sponsor, now, "Domain renewed by the registry.", Some(domain.renewal().into()));
        self.put_domain(domain);
    }
}
