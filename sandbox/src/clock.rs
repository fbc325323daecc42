//! The registry's time, which a test can move.

use std::time::{Duration, Instant};

use eppgen::jiff::Timestamp;

/// 24 hours, for [`Sandbox::advance`](crate::Sandbox::advance) and [`Settings::with_timer`](crate::Settings::with_timer).
pub const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// The start of the year 9000. The clock stops there, so that every expiry date can still be written.
const END: Timestamp = Timestamp::constant(221_845_392_000, 0);

pub(crate) struct Clock {
    base: Timestamp,
    /// `None` for a clock that stands still.
    running_since: Option<Instant>,
}

impl Clock {
    pub(crate) fn new(standing_at: Option<Timestamp>) -> Self {
        match standing_at {
            Some(time) => Self { base: time.max(Timestamp::UNIX_EPOCH), running_since: None },
            None => Self { base: Timestamp::now(), running_since: Some(Instant::now()) },
        }
    }

    /// The time, to the millisecond. It never goes back.
    pub(crate) fn now(&self) -> Timestamp {
        let now = after(self.base, self.running_since.map_or(Duration::ZERO, |start| start.elapsed())).min(END);
        Timestamp::from_millisecond(now.as_millisecond()).unwrap_or(now)
    }

    pub(crate) fn advance(&mut self, by: Duration) {
        self.base = after(self.base, by);
    }
}

/// `time` plus `wait`, or the last time there is.
pub(crate) fn after(time: Timestamp, wait: Duration) -> Timestamp {
    time.checked_add(wait).unwrap_or(Timestamp::MAX)
}
