//! What the connections and the test's handle share.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use eppgen::jiff::Timestamp;

use crate::Settings;
use crate::clock::Clock;
use crate::registry::Registry;

/// What happens to a reply on its way.
pub(crate) enum Fault {
    Drop,
    Delay(Duration),
}

pub(crate) struct State {
    pub(crate) registry: Registry,
    pub(crate) clock: Clock,
    /// One for each of the next replies.
    pub(crate) faults: VecDeque<Fault>,
}

pub(crate) struct Shared {
    pub(crate) settings: Settings,
    state: Mutex<State>,
}

impl Shared {
    pub(super) fn new(registry: Registry, settings: Settings) -> Self {
        let state = State { registry, clock: Clock::new(settings.clock), faults: VecDeque::new() };
        Self { settings, state: Mutex::new(state) }
    }

    /// Never held while reading, decoding, encoding or writing a frame.
    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn with_registry<T>(&self, act: impl FnOnce(&mut Registry, Timestamp) -> T) -> T {
        let mut state = self.state();
        let now = state.clock.now();
        act(&mut state.registry, now)
    }
}
