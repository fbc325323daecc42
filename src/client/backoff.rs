//! How long to leave a registry alone after an attempt to log in has failed.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use tokio::time::Instant;

use super::error::Error;

#[derive(Debug, Clone, Copy)]
pub(super) struct Backoff {
    pub first: Duration,
    pub longest: Duration,
}

/// The latest of a run of failed attempts.
pub(super) struct Setback {
    pub error: Error,
    at: Instant,
    /// Without jitter.
    step: Duration,
    pause: Duration,
}

impl Backoff {
    pub fn after(self, previous: Option<&Setback>, error: Error) -> Setback {
        let step = previous.map_or(self.first, |previous| previous.step.saturating_mul(2)).min(self.longest);
        // Up to a quarter more, so that the clients of a registry that went down do not all return at once.
        let jitter = step / 1024 * u32::from(RandomState::new().hash_one(()) as u8);
        Setback { error, at: Instant::now(), step, pause: step.saturating_add(jitter) }
    }
}

impl Setback {
    /// How long until the next attempt may be made.
    pub fn remaining(&self) -> Duration {
        self.pause.saturating_sub(self.at.elapsed())
    }
}
