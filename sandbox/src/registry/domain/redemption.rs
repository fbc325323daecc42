//! The way from a delete to a restore or a purge (RFC 3915 §2).

use std::time::Duration;

use eppgen::domain::{self, AddRem, Chg, StatusValue};
use eppgen::epp::{ResultCode, TrId};
use eppgen::eppcom::Label;
use eppgen::jiff::Timestamp;
use eppgen::jiff::tz::Offset;
use eppgen::xsd::DateTime;
use eppgen::{rgp, rgp_draft};

use super::fee::Billable;
use super::{Domain, period};
use crate::Timer;
use crate::clock::after;
use crate::registry::Registry;
use crate::registry::dispatch::{Order, is_fee};
use crate::registry::plan::{Change, Plan};
use crate::registry::record::Key;
use crate::registry::reply::{Answer, Outcome, Refusal};
use crate::registry::review::notice;
use crate::registry::status::prohibited;

#[derive(Clone)]
pub(in crate::registry) struct Deletion {
    phase: Phase,
    pub(in crate::registry) phase_ends: Timestamp,
    /// The expiry date less the months that the delete refunded. A restore goes on from there.
    paid_until: Timestamp,
    /// Of the delete, for the notice of the purge.
    ids: TrId,
}

#[derive(Clone, Copy)]
enum Phase {
    Redemption,
    /// The redemption period has `left` to run if no report comes. If one does, `months` are added.
    PendingRestore {
        left: Duration,
        months: u16,
    },
    PendingDelete,
}

impl Deletion {
    pub(super) fn status(&self) -> rgp::StatusValue {
        match self.phase {
            Phase::Redemption => rgp::StatusValue::RedemptionPeriod,
            Phase::PendingRestore { .. } => rgp::StatusValue::PendingRestore,
            Phase::PendingDelete => rgp::StatusValue::PendingDelete,
        }
    }
}

/// A domain that would come back expired is renewed, at no more than the price of the restore.
fn restored_expiry(paid_until: Timestamp, months: u16, now: Timestamp) -> Timestamp {
    let mut expires = period::add(paid_until, months);
    while expires <= now {
        expires = period::add(expires, period::YEAR);
    }
    expires
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Request,
    Report,
}

impl Step {
    /// From a restore's `op` and the times in its report, if it has one.
    fn of(op: &str, times: Option<[DateTime; 2]>) -> Outcome<Self> {
        match (op, times) {
            ("request", None) => Ok(Self::Request),
            ("request", Some(_)) => Err(Refusal::policy("a restore request has no report (RFC 3915 §4.2.5)")),
            (_, None) => Err(Refusal::missing(r#"op="report" needs a report (RFC 3915 §4.2.5)"#)),
            (_, Some(times)) => match times.iter().find(|time| time.offset() != Some(Offset::UTC)) {
                Some(time) => Err(Refusal::malformed(format!("the time {time} is not in UTC (RFC 3915 §3.3)"))),
                None => Ok(Self::Report),
            },
        }
    }
}

impl Registry {
    pub(super) fn begin_redemption(&self, domain: &mut Domain, order: &Order) {
        let phase_ends = self.deadline(Timer::RedemptionPeriod, order.now);
        let paid_until = domain.paid_until(order.received);
        domain.deletion = Some(Deletion { phase: Phase::Redemption, phase_ends, paid_until, ids: order.ids.clone() });
        domain.graces.clear();
        domain.record.touch(order);
    }

    /// Steps 6, 8 and 10 of the state diagram.
    pub(in crate::registry) fn end_phase(&mut self, name: &Label, now: Timestamp) {
        let purge = self.deadline(Timer::PendingDelete, now);
        let Some(Domain { deletion: Some(deletion), record, .. }) = self.domains.get_mut(name) else { return };
        (deletion.phase, deletion.phase_ends) = match deletion.phase {
            Phase::PendingRestore { left, .. } => (Phase::Redemption, after(now, left)),
            Phase::Redemption => (Phase::PendingDelete, purge),
            Phase::PendingDelete => {
                let data = notice(&Key::Domain(name.clone()), true, deletion.ids.clone(), now);
                self.queues.push(&record.sponsor, now, "Domain purged.", Some(data));
                self.take_domain(name);
                return;
            }
        };
    }

    pub(super) fn restore_by_update(
        &self,
        order: &Order,
        update: &domain::Update,
        restore: &rgp::Restore,
    ) -> Outcome<Plan> {
        let (key, mut domain) = self.restorable(order, &update.name, StatusValue::ServerUpdateProhibited)?;
        let step = Step::of(restore.op.as_str(), restore.report.as_ref().map(|r| [r.del_time, r.res_time]))?;
        if update.add.is_none() && update.rem.is_none() && update.chg.is_none() {
            return Err(Refusal::missing("a restore needs an empty add, rem or chg (RFC 3915 §4.2.5)"));
        }
        if update.add.iter().chain(&update.rem).any(|part| *part != AddRem::new())
            || update.chg.iter().any(|chg| *chg != Chg::new())
            || order.extensions.iter().any(|other| other.namespace() != rgp::NAMESPACE && !is_fee(other))
        {
            return Err(Refusal::policy("a restore can change nothing else (RFC 3915 §4.2.5)"));
        }
        self.take_step(&key, &mut domain, step, 0, order)?;
        let mut answer = Answer::done();
        if step == Step::Request {
            let status = rgp::UpData::new([rgp::Status::new(rgp::StatusValue::PendingRestore)]);
            answer = answer.extended(Some(status)).extended(self.charge(order, &domain.name, Billable::Restore, 0)?);
        }
        Ok(Plan { key, action: None, change: Change::Domain(domain), answer })
    }

    /// The draft's form. The request's period is added once the report has come.
    pub(super) fn restore_by_renew(
        &self,
        order: &Order,
        renew: &domain::Renew,
        restore: &rgp_draft::Restore,
    ) -> Outcome<Plan> {
        let (key, mut domain) = self.restorable(order, &renew.name, StatusValue::ServerRenewProhibited)?;
        let step = Step::of(restore.op.as_str(), restore.report.as_ref().map(|r| [r.del_time, r.res_time]))?;
        let (before, was_deleted) = (domain.expires, domain.deletion.is_some());
        let paid_until = domain.deletion.as_ref().map_or(before, |deletion| deletion.paid_until);
        let mut months = period::months(renew.period.as_ref());
        // A renew cannot ask for no time, so a year that there is no room for is left out, or no restore could be made.
        if months <= period::YEAR && period::require_room(paid_until, months, order.now).is_err() {
            months = 0;
        }
        self.take_step(&key, &mut domain, step, months, order)?;
        let answer = match step {
            Step::Request => {
                period::require_current(&renew.cur_exp_date, before)?;
                period::require_room(paid_until, months, order.now)?;
                let data = domain.renewal().with_ex_date(restored_expiry(paid_until, months, order.now).into());
                let status = rgp_draft::RenData::new(rgp_draft::Status::new(rgp_draft::StatusValue::PendingRestore));
                Answer::of(data).extended(Some(status)).extended(self.charge(
                    order,
                    &domain.name,
                    Billable::RestoreByRenew,
                    months,
                )?)
            }
            Step::Report => {
                // The draft's example repeats the old date, and a client may as well give the one it was told.
                let current = |date| period::require_current(&renew.cur_exp_date, date);
                if was_deleted && current(domain.expires).is_err() {
                    current(before)?;
                }
                Answer::of(domain.renewal())
            }
        };
        Ok(Plan { key, action: None, change: Change::Domain(domain), answer })
    }

    /// The client's own prohibitions do not count, as it cannot lift them from a deleted domain.
    fn restorable(&self, order: &Order, name: &Label, prohibition: StatusValue) -> Outcome<(Key, Box<Domain>)> {
        let (key, domain) = self.domain(name)?;
        self.require_sponsor(&key, &order.client)?;
        if domain.record.statuses.iter().any(|status| status.s == prohibition) {
            return Err(prohibited(&key, &prohibition));
        }
        Ok((key, Box::new(domain.clone())))
    }

    /// Steps 4 and 7 of the state diagram.
    fn take_step(&self, key: &Key, domain: &mut Domain, step: Step, months: u16, order: &Order) -> Outcome<()> {
        let now = order.now;
        match (step, &mut domain.deletion) {
            (Step::Request, Some(Deletion { phase: phase @ Phase::Redemption, phase_ends, .. })) => {
                *phase = Phase::PendingRestore { left: now.duration_until(*phase_ends).unsigned_abs(), months };
                *phase_ends = self.deadline(Timer::PendingRestore, now);
            }
            (Step::Report, Some(Deletion { phase: Phase::PendingRestore { months, .. }, paid_until, .. })) => {
                domain.expires = restored_expiry(*paid_until, *months, now);
                (domain.deletion, domain.restored) = (None, true);
            }
            // RFC 3915 §4.2.5: a report may be sent again, to correct it.
            (Step::Report, None) if domain.restored => return Ok(()),
            (_, deletion) => {
                let wanted = if step == Step::Request { "redemptionPeriod" } else { "pendingRestore" };
                let found =
                    deletion.as_ref().map_or("not deleted".into(), |deletion| format!("in {}", deletion.status()));
                let predicate = format!("is {found}, and this needs {wanted} (RFC 3915 §2)");
                return Err(key.refuse(ResultCode::StatusProhibitsOperation, predicate));
            }
        }
        domain.record.touch(order);
        Ok(())
    }
}
