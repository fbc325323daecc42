//! When a session opens, and what follows from its login or its end.
//!
//! One login is under way at a time, so a wrong password costs one refusal however many sessions there may be.

use tokio::time::Instant;

use super::account::Failure;
use super::queue::Waiting;
use super::slot::{SessionId, Slot, Stage};
use super::{Effect, Pool};
use crate::client::error::Error;
use crate::client::job::{Job, Login};
use crate::client::login::Passwords;

/// A login that a caller waits for, once its turn has come: the client's first, or a change of password.
pub(super) struct AskedLogin {
    pub login: Login,
    since: Instant,
    /// Whether a session has been told to leave, since the registry may allow no more.
    has_room: bool,
}

impl Pool {
    fn is_opening(&self) -> bool {
        self.slots.iter().any(|slot| !slot.is_logged_in())
    }

    /// Only a login can change the password, and a session has only one (RFC 5730 §2.9.1.1).
    pub(super) fn prepare_asked_login(&mut self) {
        if self.asked_login.is_none()
            && let Some(Waiting { job: Job::Login(login), since }) =
                self.queue.take(|waiting| matches!(waiting.job, Job::Login(_)))
        {
            self.asked_login = Some(AskedLogin { login, since, has_room: false });
        }
        let may_prepare = !self.is_opening() && !self.account.credentials.is_in_doubt();
        if let Some(asked) = self.asked_login.as_mut().filter(|asked| may_prepare && !asked.has_room) {
            if let Some(refusal) = self.account.credentials.refusal(true).cloned() {
                self.fail_oldest(&refusal);
                return self.prepare_asked_login();
            }
            asked.has_room = true;
            let least_busy = self.slots.iter_mut().min_by_key(|slot| (slot.stage != Stage::Leaving, slot.in_flight));
            least_busy.into_iter().for_each(|slot| slot.stage = Stage::Leaving);
        }
    }

    /// With no session, fails the jobs for which none is in sight.
    pub(super) fn fail_hopeless(&mut self, now: Instant) {
        while self.slots.is_empty() {
            let asked = self.asked_login.as_ref().map(|asked| (asked.since, true));
            let oldest = asked.or_else(|| self.queue.oldest().map(|waiting| (waiting.since, false)));
            match oldest.and_then(|(since, is_change)| self.account.dead_end(since, is_change, &self.settings, now)) {
                Some(error) => self.fail_oldest(&error),
                None => return,
            };
            self.prepare_asked_login();
        }
    }

    /// Whether a session should open now, and if so, whether for the login that a caller waits for.
    pub(super) fn login_to_begin(&self, now: Instant) -> Option<bool> {
        let has_space = self.slots.len() < self.account.most_sessions(&self.settings, now).max(1);
        let (is_needed, is_asked_for) = match &self.asked_login {
            // A plain login finds out which password is valid.
            Some(_) if self.account.credentials.is_in_doubt() => (has_space, false),
            Some(asked) => (asked.has_room && self.slots.iter().all(|slot| slot.stage != Stage::Leaving), true),
            None => {
                let is_all_busy = !self.slots.iter().any(|slot| slot.has_room(&self.settings));
                (has_space && is_all_busy && self.has_job_to_go(), false)
            }
        };
        (is_needed && !self.is_opening() && self.account.may_log_in(is_asked_for, now)).then_some(is_asked_for)
    }

    pub(super) fn begin_session(&mut self, now: Instant) -> Option<SessionId> {
        let is_asked_for = self.login_to_begin(now)?;
        self.sessions_begun += 1;
        self.slots.push(Slot::new(self.sessions_begun, is_asked_for, !self.slots.is_empty(), now));
        Some(self.sessions_begun)
    }

    /// The passwords for a session that has been greeted, or `None` if it is no longer wanted.
    pub fn begin_login(&mut self, id: SessionId) -> Option<Passwords> {
        let is_wanted = !self.is_winding_up();
        let slot = Slot::find(&mut self.slots, id).filter(|_| is_wanted)?;
        slot.stage = Stage::LoggingIn;
        let new = match slot.is_asked_for {
            true => self.asked_login.as_ref()?.login.new_password.clone(),
            false => None,
        };
        Some(Passwords { current: self.account.credentials.password().to_owned(), new })
    }

    /// The password that the next login will use.
    pub fn password(&self) -> String {
        self.account.credentials.password().to_owned()
    }

    pub fn use_password(&mut self, password: String) {
        self.account.use_password(password);
    }

    pub fn end_backoff(&mut self) {
        self.account.budget.refill();
    }

    fn tell_asker(&mut self, outcome: Result<(), Error>) {
        self.effects.extend(self.asked_login.take().map(|asked| Effect::Tell(asked.login.caller, outcome)));
    }

    pub fn logged_in(&mut self, id: SessionId, tried: Passwords, now: Instant) {
        let round = self.account.logged_in(tried, self.open_sessions() + 1, now);
        self.attempts = 0;
        let Some(slot) = Slot::find(&mut self.slots, id) else { return };
        (slot.stage, slot.unproved, slot.began, slot.served) = (Stage::Open, Some(round), now, 0);
        if slot.is_asked_for {
            self.tell_asker(Ok(()));
        }
    }

    fn remove(&mut self, id: SessionId, now: Instant) -> Option<Slot> {
        let mut slot = self.slots.remove(self.slots.iter().position(|slot| slot.id == id)?);
        slot.permits.drain(..).for_each(|permit| self.rate.given_up(permit, now));
        Some(slot)
    }

    /// Takes note that a session could not open. `tried` is `None` if it sent no login.
    pub fn login_failed(&mut self, id: SessionId, tried: Option<Passwords>, error: Error, now: Instant) {
        let Some(slot) = self.remove(id, now) else { return };
        // The registry may still count a session that has just ended.
        let others = if slot.is_asked_for { 0 } else { self.slots.len().max(usize::from(slot.had_company)) };
        match self.account.login_failed(tried, error, others, now) {
            Failure::Passing(error) | Failure::Lasting(error) if slot.is_asked_for => self.tell_asker(Err(error)),
            Failure::Passing(error) if self.slots.is_empty() => {
                self.attempts += 1;
                if self.attempts >= self.settings.reconnect_attempts {
                    self.fail_oldest(&error.into_not_sent());
                }
            }
            // After a refused password, a change of it may still be waiting its turn.
            Failure::Lasting(error) if self.slots.is_empty() && !error.is_password_refused() => {
                self.fail_all(&error.into_not_sent());
            }
            _ => {}
        }
    }

    /// Takes note that a session is over, with the outcome of its logout if it sent one.
    pub fn session_ended(&mut self, id: SessionId, logout: Result<(), Error>, now: Instant) {
        if !self.is_winding_up() && Slot::find(&mut self.slots, id).is_some_and(|slot| !slot.is_logged_in()) {
            return self.login_failed(id, None, Error::not_sent("the task that was connecting has stopped"), now);
        }
        let Some(mut slot) = self.remove(id, now).filter(Slot::is_logged_in) else { return };
        let was_lost = slot.stage != Stage::Leaving;
        if let Some(round) = slot.unproved.take_if(|_| !was_lost) {
            self.account.budget.proved(round);
        }
        self.account.session_ended(was_lost, slot.unproved, now);
        if self.is_winding_up() && matches!(self.logged_out, Some(Ok(()))) {
            self.logged_out = Some(logout);
        }
    }
}
