//! What the registry does by itself as time passes.

use eppgen::eppcom::TrStatus;
use eppgen::jiff::Timestamp;

use super::Registry;
use super::record::Key;
use crate::Timer;
use crate::clock::after;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    TransferTimeout,
    EndOfPhase,
    Expiry,
}

impl Registry {
    /// When `timer` runs out if it starts at `start`.
    pub(super) fn deadline(&self, timer: Timer, start: Timestamp) -> Timestamp {
        after(start, self.settings.timer(timer))
    }

    /// To be called after any change that could bring the object's next event nearer.
    pub(super) fn set_alarm(&mut self, key: &Key) {
        if let Some((time, _)) = self.next_event(key) {
            self.alarms.insert((time, key.clone()));
        }
    }

    /// Does all that has fallen due, in order, each thing at the time it was due.
    pub(super) fn catch_up(&mut self, now: Timestamp) {
        while let Some((time, key)) = self.alarms.first().filter(|(time, _)| *time <= now).cloned() {
            self.alarms.pop_first();
            match (self.next_event(&key).filter(|(due, _)| *due <= time), &key) {
                (Some((_, Event::TransferTimeout)), _) => self.end_transfer(&key, TrStatus::ServerApproved, time),
                (Some((_, Event::EndOfPhase)), Key::Domain(name)) => self.end_phase(name, time),
                (Some((_, Event::Expiry)), Key::Domain(name)) => self.auto_renew(name, time),
                _ => {}
            }
            self.set_alarm(&key);
        }
    }

    fn next_event(&self, key: &Key) -> Option<(Timestamp, Event)> {
        let transfer = self.record(key).ok()?.transfer.as_ref().filter(|transfer| transfer.is_pending());
        let domain = if let Key::Domain(name) = key { self.domains.get(name) } else { None };
        let own = domain.map(|domain| match &domain.deletion {
            Some(deletion) => (deletion.phase_ends, Event::EndOfPhase),
            None => (domain.expires, Event::Expiry),
        });
        transfer.map(|transfer| (transfer.acted, Event::TransferTimeout)).into_iter().chain(own).min()
    }
}
