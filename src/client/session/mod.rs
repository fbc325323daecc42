//! A task that owns one connection, from its greeting to its logout.

mod link;
mod matcher;

use std::future::poll_fn;
use std::io;
use std::sync::Arc;
use std::task::{Poll, Waker};

use tracing::Instrument;

use self::link::{Link, trace};
use super::error::{Error, ErrorKind};
use super::greeting::Greeting;
use super::job::{Command, Job};
use super::login::{self, Passwords, Terms};
use super::outgoing::Outgoing;
use super::pool::{Order, Progress, SessionId};
use super::shared::Shared;
use super::time::within;
use crate::request::Waivers;
use crate::{AnyContent, epp};

/// Tells the pool of the session's end, even if its runtime stops before it has begun.
struct Session {
    shared: Arc<Shared>,
    id: SessionId,
    logout: Result<(), Error>,
}

pub(super) fn run(shared: Arc<Shared>, id: SessionId) -> impl Future<Output = ()> {
    Session { shared, id, logout: Ok(()) }.run()
}

impl Session {
    async fn run(mut self) {
        let Shared { transport, client_id, .. } = &*self.shared;
        let span = tracing::info_span!("epp_connect", server = transport.address, client_id, session = self.id);
        if let Some((link, terms)) = self.open().instrument(span).await {
            self.serve(link, &terms).await;
        }
    }

    async fn connect(&self) -> Result<(Link, Greeting), Error> {
        let Shared { settings, transport, .. } = &*self.shared;
        if transport.is_http {
            // The greeting has to be asked for, which counts against the rate limit.
            let permit = |waker: &Waker| self.shared.update(|pool, now| pool.permit(self.id, waker, now));
            poll_fn(|context| if permit(context.waker()) { Poll::Ready(()) } else { Poll::Pending }).await;
        }
        let opening = async {
            let mut connection = transport.connect(settings).await?;
            let greeting = poll_fn(|context| connection.poll_receive(context));
            let closed = || io::Error::new(io::ErrorKind::UnexpectedEof, "the connection closed before the greeting");
            let frame = within(settings.read_timeout, "the greeting", greeting).await?.ok_or_else(closed)?;
            Ok((connection, frame))
        };
        let (connection, frame) =
            within(settings.connect_timeout, "connecting", opening).await.map_err(|error| transport.explain(error))?;
        self.shared
            .update(|pool, now| pool.progressed(self.id, Progress { is_certain: true, ..Progress::default() }, now));
        trace(settings, "received", &frame, []);
        let greeting = Greeting::read(frame, settings, ErrorKind::NotSent)?;
        Ok((Link::new(Arc::clone(&self.shared), self.id, connection), greeting))
    }

    async fn log_in(&self, link: &mut Link, greeting: Greeting, passwords: &Passwords) -> Result<Terms, Error> {
        if !self.shared.settings.logs_in {
            return login::left_out(greeting, &self.shared.settings);
        }
        let (outgoing, services) = login::command(&greeting, passwords, &self.shared)?;
        Ok(Terms { reply: link.exchange(outgoing).await?, greeting, services })
    }

    /// `None` if it has failed, or is no longer wanted.
    async fn open(&self) -> Option<(Link, Arc<Terms>)> {
        let (tried, error) = match self.connect().await {
            Err(error) => (None, error),
            Ok((mut link, greeting)) => {
                let passwords = self.shared.update(|pool, _| pool.begin_login(self.id))?;
                match self.log_in(&mut link, greeting, &passwords).await.map(Arc::new) {
                    Err(error) => (Some(passwords), error),
                    Ok(terms) => {
                        tracing::info!("logged in");
                        self.shared.set_terms(Arc::clone(&terms));
                        self.shared.update(|pool, now| pool.logged_in(self.id, passwords, now));
                        return Some((link, terms));
                    }
                }
            }
        };
        tracing::warn!(%error, "cannot log in");
        self.shared.update(|pool, now| pool.login_failed(self.id, tried, error, now));
        None
    }

    /// Takes orders until the session is over.
    async fn serve(&mut self, mut link: Link, terms: &Terms) {
        while !link.has_ended() {
            match link.next_order().await {
                Some(Order::Send(Job::Command(command))) => match self.admit(&command, terms) {
                    Ok(()) => link.send(command),
                    Err(error) => {
                        self.shared.update(|pool, _| pool.not_written(self.id));
                        self.shared.finish(*command, Err(error));
                    }
                },
                Some(Order::Send(Job::Hello(caller))) => link.send_hello(Some(caller)),
                Some(Order::KeepAlive) => link.send_hello(None),
                Some(Order::LogOut) => {
                    self.logout = self.log_out(link).await;
                    return;
                }
                Some(Order::Close) => return,
                Some(Order::Send(Job::Login(_))) | None => {}
            }
            if link.take_suspicion() && self.shared.settings.logs_in && self.is_forgotten(&mut link).await {
                tracing::warn!(session = self.id, "the server has forgotten the session");
                break;
            }
        }
        tracing::info!(session = self.id, "the session has ended");
    }

    /// The last steps before a caller's command is written.
    fn admit(&self, command: &Command, terms: &Terms) -> Result<(), Error> {
        let (settings, outgoing) = (&self.shared.settings, &command.outgoing);
        outgoing
            .services()
            .filter(|_| settings.logs_in)
            .try_for_each(|uri| terms.services.require(uri, terms.greeting.services(), settings))?;
        command.span.in_scope(|| settings.journal.sending(outgoing, settings.catalog))
    }

    fn write(&self, verb: epp::Verb) -> Result<Outgoing, Error> {
        Outgoing::new(epp::Epp::Command(epp::Command::new(verb)), Waivers::default(), &self.shared)
    }

    /// 2002 answers any command without a login, but also one that is out of place (RFC 5730 §3). A poll
    /// request is in place in every session and changes nothing, so its code tells the two apart.
    async fn is_forgotten(&self, link: &mut Link) -> bool {
        let Ok(poll) = self.write(epp::Verb::Poll(epp::Poll::new(epp::PollOp::Req))) else { return true };
        let outcome = link.exchange(poll).await;
        // The poll came after every command in flight, so it speaks for them all.
        link.take_suspicion();
        outcome.is_err_and(|error| error.number() == Some(2002))
    }

    async fn log_out(&self, mut link: Link) -> Result<(), Error> {
        let outcome = match self.shared.settings.logs_in {
            true => link.exchange(self.write(epp::Verb::Logout(AnyContent::new()))?).await.map(drop),
            false => Ok(()),
        };
        link.close().await;
        // A session that ended while its logout waited for the rate limit is over all the same.
        outcome.or_else(|error| if error.kind() == ErrorKind::NotSent { Ok(()) } else { Err(error) })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let logout = std::mem::replace(&mut self.logout, Ok(()));
        self.shared.update(|pool, now| pool.session_ended(self.id, logout, now));
    }
}
