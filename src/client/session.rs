//! The state that commands take turns with: a logged-in connection, or the way to the next one.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::sync::OwnedMutexGuard;
use tokio::time::{Instant, sleep};
use tracing::Instrument;

use super::backoff::Setback;
use super::connection::Connection;
use super::credentials::Credentials;
use super::error::{Error, ErrorKind};
use super::finishing::finishing;
use super::greeting::Greeting;
use super::login;
use super::outgoing::{Ids, Outgoing};
use super::reply::Reply;
use super::services::Services;
use super::settings::Settings;
use super::transport::Transport;
use crate::AnyContent;
use crate::epp::{self, Epp};
use crate::request::Waivers;

/// What needs no turn.
pub(super) struct Shared {
    pub settings: Settings,
    pub ids: Ids,
    pub transport: Transport,
    pub runtime: Handle,
}

/// What the latest login settled.
pub(super) struct Terms {
    pub greeting: Greeting,
    pub services: Services,
    pub reply: Reply,
}

/// The terms, for handles to read while a command has the session.
#[derive(Clone)]
pub(super) struct Latest(Arc<Mutex<Arc<Terms>>>);

impl Latest {
    pub fn get(&self) -> Arc<Terms> {
        Arc::clone(&self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn set(&self, terms: Terms) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(terms);
    }
}

pub(super) struct Session {
    shared: Arc<Shared>,
    pub terms: Latest,
    credentials: Credentials,
    connection: Option<Connection>,
    setback: Option<Setback>,
    logged_out: bool,
}

pub(super) type Turn = OwnedMutexGuard<Session>;

fn not_sent(why: &str) -> Error {
    Error::new(ErrorKind::NotSent, why)
}

async fn log_in(
    shared: &Shared,
    credentials: &mut Credentials,
    new_password: Option<&str>,
) -> Result<(Connection, Terms), Error> {
    let Shared { settings, ids, transport, .. } = shared;
    let span = tracing::info_span!("epp_connect", server = transport.address, client_id = credentials.client_id);
    let (mut connection, greeting) = Connection::open(transport, settings).instrument(span.clone()).await?;
    let (outgoing, services) = login::command(&greeting, credentials, new_password, settings, ids)?;
    match connection.command(settings, &outgoing).instrument(span.in_scope(|| outgoing.span())).await {
        Ok(reply) => {
            credentials.accepted(new_password);
            tracing::info!(parent: &span, "logged in");
            Ok((connection, Terms { greeting, services, reply }))
        }
        Err(error) => Err(credentials.failed(new_password, error)),
    }
}

/// Waits for the session, and logs in again if its connection is gone.
pub(super) async fn ready(session: &Arc<tokio::sync::Mutex<Session>>, shared: &Shared) -> Result<Turn, Error> {
    let (asked, settings) = (Instant::now(), &shared.settings);
    let mut turn = Arc::clone(session).lock_owned().await;
    if turn.is_connected().await {
        return Ok(turn);
    }
    let mut attempts = 0;
    loop {
        turn.check_open()?;
        let pause = turn.setback.as_ref().map_or(Duration::ZERO, Setback::remaining);
        // Counted from the call, so that commands queued behind an outage do not add up their waits.
        let is_late = !pause.is_zero() && asked.elapsed().saturating_add(pause) > settings.connect_timeout;
        if attempts >= settings.reconnect_attempts || is_late {
            let last = turn.setback.as_ref().map(|setback| setback.error.clone());
            return Err(last.unwrap_or_else(|| {
                not_sent("the connection is lost, and reconnecting is turned off").lasting_if(true)
            }));
        }
        sleep(pause).await;
        let attempt = async move { (turn.reconnect(None).await, turn) };
        let (outcome, returned) = finishing(&shared.runtime, attempt).await;
        turn = returned;
        match outcome {
            Ok(()) => return Ok(turn),
            Err(error) if is_worth_retrying(&error, &turn.credentials) => attempts += 1,
            Err(error) => return Err(error.into_not_sent()),
        }
    }
}

/// A failure of the network or the server may pass, where one of the login itself will not (RFC 5730 §3).
fn is_worth_retrying(error: &Error, credentials: &Credentials) -> bool {
    match error.code().and_then(|code| code.number()) {
        // Only while the other side of an unconfirmed password change is left to try.
        Some(2200..2300 | 2501) => credentials.untried() > 0,
        Some(code) => code >= 2400,
        None => error.kind() != ErrorKind::Invalid,
    }
}

impl Session {
    pub async fn open(
        shared: Arc<Shared>,
        mut credentials: Credentials,
        new_password: Option<&str>,
    ) -> Result<Self, Error> {
        let (connection, terms) = log_in(&shared, &mut credentials, new_password).await?;
        let terms = Latest(Arc::new(Mutex::new(Arc::new(terms))));
        Ok(Self { shared, terms, credentials, connection: Some(connection), setback: None, logged_out: false })
    }

    fn check_open(&self) -> Result<(), Error> {
        if self.logged_out {
            Err(not_sent("the client has logged out").lasting_if(true))
        } else {
            self.credentials.password().map(drop)
        }
    }

    pub async fn is_connected(&mut self) -> bool {
        if let Some(connection) = &mut self.connection
            && !connection.is_usable().await
        {
            tracing::info!("the server has ended the session");
            self.connection = None;
        }
        self.connection.is_some()
    }

    pub fn idle_for(&self) -> Option<Duration> {
        self.connection.as_ref().map(Connection::idle_for)
    }

    async fn reconnect(&mut self, new_password: Option<&str>) -> Result<(), Error> {
        match log_in(&self.shared, &mut self.credentials, new_password).await {
            Ok((connection, terms)) => {
                self.terms.set(terms);
                (self.connection, self.setback) = (Some(connection), None);
                Ok(())
            }
            Err(error) => {
                tracing::warn!(%error, "cannot log in");
                let backoff = self.shared.settings.backoff;
                self.setback = Some(backoff.after(self.setback.as_ref(), error.clone().into_not_sent()));
                Err(error)
            }
        }
    }

    fn connection(&mut self) -> Result<(&mut Connection, &Settings), Error> {
        Ok((self.connection.as_mut().ok_or_else(|| not_sent("the connection is lost"))?, &self.shared.settings))
    }

    /// Lets go of a connection that an exchange has left useless, so that the server's session ends too.
    fn settle<T>(&mut self, outcome: Result<T, Error>) -> Result<T, Error> {
        self.connection.take_if(|connection| !connection.is_in_step());
        outcome.inspect_err(|error| {
            if error.kind() == ErrorKind::OutcomeUnknown {
                tracing::warn!(%error, "no reply");
            }
        })
    }

    pub async fn command(&mut self, outgoing: &Outgoing) -> Result<Reply, Error> {
        let terms = self.terms.get();
        let (connection, settings) = self.connection()?;
        outgoing.services().try_for_each(|uri| terms.services.require(uri, terms.greeting.services(), settings))?;
        let outcome = connection.command(settings, outgoing).await;
        self.settle(outcome)
    }

    pub async fn hello(&mut self) -> Result<Greeting, Error> {
        let (connection, settings) = self.connection()?;
        let outcome = connection.hello(settings).await;
        self.settle(outcome)
    }

    /// Logs out of the connection, if there is one.
    async fn leave(&mut self) -> Result<(), Error> {
        self.is_connected().await;
        let Some(mut connection) = self.connection.take() else { return Ok(()) };
        let Shared { settings, ids, .. } = &*self.shared;
        let logout = Epp::Command(epp::Command::new(epp::Verb::Logout(AnyContent::new())));
        let outgoing = Outgoing::new(logout, Waivers::default(), settings, ids)?;
        let outcome = connection.command(settings, &outgoing).instrument(outgoing.span()).await;
        connection.close(settings).await;
        outcome.map(drop)
    }

    pub async fn logout(&mut self) -> Result<(), Error> {
        self.logged_out = true;
        self.leave().await
    }

    /// Only a login can change the password, and a session has only one (RFC 5730 §2.9.1.1).
    pub async fn change_password(&mut self, new_password: &str) -> Result<(), Error> {
        let Shared { settings, ids, .. } = &*self.shared;
        // A password that cannot be sent should not cost the session.
        login::command(&self.terms.get().greeting, &self.credentials, Some(new_password), settings, ids)?;
        // However that goes, the connection is closed, which ends the session as well.
        let _ = self.leave().await;
        self.reconnect(Some(new_password)).await
    }

    pub fn use_password(&mut self, password: String) {
        self.credentials.replace(password);
        self.setback = None;
    }
}
