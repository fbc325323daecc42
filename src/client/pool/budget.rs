//! The account's one budget for logins, as a pause that doubles while logins lead nowhere.
//!
//! A login is *wasted* if it fails, or if its session is lost before it has *proved* itself by work or by age.
//! Only proof refills the budget, so a registry that takes every login and drops it at once is left alone
//! just as one that is down.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::Duration;

use tokio::time::Instant;

use crate::client::settings::Backoff;
use crate::client::time::after;

/// A session has proved itself when it has answered so many commands,
const PROOF_IN_COMMANDS: u64 = 10;
/// or has lasted so many times the first pause.
const PROOF_IN_PAUSES: u32 = 8;
/// One cut ends every session of a large pool, and should cost no more than this.
const MOST_FOR_ONE_CUT: u32 = 5;

/// How many logins had been wasted, in all, when a session began.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Round(u64);

pub(super) struct Budget {
    backoff: Backoff,
    created: Instant,
    /// Since the last proof. The first is free, so that one lost connection costs no time.
    wasted: u32,
    round: Round,
    not_before: Option<Instant>,
}

impl Budget {
    pub fn new(backoff: Backoff, now: Instant) -> Self {
        Self { backoff, created: now, wasted: 0, round: Round(0), not_before: None }
    }

    /// The end of the pause, if there is one.
    pub fn paused_until(&self, now: Instant) -> Option<Instant> {
        self.not_before.filter(|&end| end > now)
    }

    fn pause(&mut self, now: Instant) {
        let Some(doublings) = self.wasted.checked_sub(2) else { return };
        let step = self.backoff.first.saturating_mul(1 << doublings.min(31)).min(self.backoff.longest);
        // Up to a quarter more, so that the clients of a registry that went down do not all return at once.
        // The clock's last digits are chance enough, and let a run on a paused clock be repeated.
        let chance = BuildHasherDefault::<DefaultHasher>::new().hash_one(now - self.created) as u8;
        let jitter = step / 1024 * u32::from(chance);
        self.not_before = Some(after(now, step.saturating_add(jitter)));
    }

    fn waste(&mut self, wasted: u32, now: Instant) {
        (self.wasted, self.round.0) = (wasted, self.round.0 + 1);
        self.pause(now);
    }

    /// Takes note of a login that succeeded. Until it is proved, the next is paced as if it had not.
    pub fn logged_in(&mut self, now: Instant) -> Round {
        self.pause(now);
        self.round
    }

    pub fn login_failed(&mut self, now: Instant) {
        self.waste(self.wasted.saturating_add(1).max(2), now);
    }

    /// Takes note that a session was lost before it had proved itself.
    pub fn lost(&mut self, began: Round, now: Instant) {
        if began == self.round || self.wasted < MOST_FOR_ONE_CUT {
            self.waste(self.wasted.saturating_add(1), now);
        }
    }

    pub fn is_proof(&self, commands: u64, age: Duration) -> bool {
        commands >= PROOF_IN_COMMANDS || age >= self.backoff.first.saturating_mul(PROOF_IN_PAUSES)
    }

    /// A session that is older than the latest waste says nothing about new logins.
    pub fn proved(&mut self, began: Round) {
        if began == self.round {
            self.refill();
        }
    }

    pub fn refill(&mut self) {
        (self.wasted, self.not_before) = (0, None);
    }
}
