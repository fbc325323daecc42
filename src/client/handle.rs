//! The handle through which commands are sent.

use std::fmt;
use std::sync::Arc;

use tokio::sync::Mutex;
use tracing::Instrument;

use super::builder::Builder;
use super::error::Error;
use super::finishing::finishing;
use super::greeting::Greeting;
use super::keepalive::Keepalive;
use super::message::Message;
use super::outgoing::Outgoing;
use super::reply::Reply;
use super::services::Services;
use super::session::{self, Latest, Session, Shared, Turn};
use crate::epp::{self, Epp};
use crate::request::Waivers;
use crate::{Command, Mode, Request, xsd};

/// A session with a registry. Clones share it, and their commands take turns in order of arrival.
///
/// No command is ever sent twice. After a lost connection or a 25xx code, the next command connects
/// and logs in again. A future may be dropped at any point: a command that is not yet being written
/// is never sent, and one that is goes on to its reply, which no other caller sees.
///
/// Dropping the last clone closes the connection without a [`logout`](Self::logout).
#[derive(Clone)]
pub struct Client(Arc<Inner>);

struct Inner {
    shared: Arc<Shared>,
    session: Arc<Mutex<Session>>,
    terms: Latest,
    _keepalive: Option<Keepalive>,
}

impl Client {
    /// Begins a client for the server at `HOST:PORT`. The port is 700 if there is none.
    pub fn builder(address: impl fmt::Display) -> Builder {
        Builder::new(address.to_string())
    }

    pub(super) fn around(session: Session, shared: Arc<Shared>) -> Self {
        let terms = session.terms.clone();
        let session = Arc::new(Mutex::new(session));
        let keepalive = shared.settings.keepalive.map(|interval| Keepalive::start(Arc::downgrade(&session), interval));
        Self(Arc::new(Inner { shared, session, terms, _keepalive: keepalive }))
    }

    async fn ready(&self) -> Result<Turn, Error> {
        session::ready(&self.0.session, &self.0.shared).await
    }

    async fn finish<F: Future<Output: Send> + Send + 'static>(&self, work: F) -> F::Output {
        finishing(&self.0.shared.runtime, work).await
    }

    async fn transact(&self, outgoing: Outgoing) -> Result<Reply, Error> {
        let span = outgoing.span();
        let mut turn = self.ready().instrument(span.clone()).await?;
        let reply = self.finish(async move { turn.command(&outgoing).await }.instrument(span)).await?;
        match reply.deviations().first() {
            Some(first) if self.0.shared.settings.reply_mode == Mode::Strict => {
                Err(Error::bad_reply(reply.clone(), format_args!("its reply breaks the schemas: {first}")))
            }
            _ => Ok(reply),
        }
    }

    fn write(&self, frame: Epp, waivers: Waivers) -> Result<Outgoing, Error> {
        Outgoing::new(frame, waivers, &self.0.shared.settings, &self.0.shared.ids)
    }

    /// Checks a command, sends it and waits for its reply, which is `Ok` for a code below 2000.
    ///
    /// It takes a command, such as a [`domain::Create`](crate::domain::Create), or the [`Request`]
    /// that its `extend` or a transfer's operation gives. [`Error::kind`] says what became of one that fails.
    pub async fn send<C: Command>(&self, request: impl Into<Request<C>>) -> Result<Reply<C::Reply>, Error> {
        let (frame, waivers) = request.into().into_parts();
        self.transact(self.write(frame, waivers)?).await.map(Reply::cast)
    }

    /// [`send`](Self::send) for a command that no [`Request`] can express, such as a poll with an
    /// extension, or one whose object is a [`Tree`](crate::Tree).
    pub async fn send_command(&self, command: epp::Command) -> Result<Reply, Error> {
        self.transact(self.write(Epp::Command(command), Waivers::default())?).await
    }

    /// Sends a frame byte for byte, unchecked. If it has a clTRID, the reply's is held to it.
    pub async fn send_raw(&self, frame: impl Into<Vec<u8>>) -> Result<Reply, Error> {
        self.transact(Outgoing::raw(frame.into())?).await
    }

    /// The oldest message in the queue, or `None` if it is empty. The message stays there until it is
    /// acknowledged with [`ack`](Self::ack).
    pub async fn poll(&self) -> Result<Option<Message>, Error> {
        let poll = epp::Poll::new(epp::PollOp::Req);
        Message::of(self.send_command(epp::Command::new(epp::Verb::Poll(poll))).await?)
    }

    /// Takes the message with this [`id`](Message::id) off the queue.
    pub async fn ack(&self, message_id: &str) -> Result<Reply, Error> {
        let poll = epp::Poll::new(epp::PollOp::Ack).with_msg_id(message_id.parse::<xsd::Token>()?);
        self.send_command(epp::Command::new(epp::Verb::Poll(poll))).await
    }

    /// Asks for a fresh greeting.
    pub async fn hello(&self) -> Result<Greeting, Error> {
        let mut turn = self.ready().await?;
        self.finish(async move { turn.hello().await }.instrument(tracing::info_span!("epp", command = "hello"))).await
    }

    /// Changes the password, by logging out and logging in again with `<newPW>`. Later logins use the new one.
    ///
    /// If the outcome is unknown, the next login tries the new password and, if that is refused, the old.
    pub async fn change_password(&self, new_password: &str) -> Result<(), Error> {
        let (mut turn, new_password) = (self.ready().await?, new_password.to_owned());
        self.finish(async move { turn.change_password(&new_password).await }).await
    }

    /// Has later logins use a password that was changed elsewhere. Nothing is sent. This is the way on
    /// after [`Error::is_password_refused`].
    pub async fn use_password(&self, password: &str) {
        self.0.session.lock().await.use_password(password.to_owned());
    }

    /// Ends the session for every clone, after the commands that are already waiting. Later ones are not sent.
    pub async fn logout(&self) -> Result<(), Error> {
        let mut turn = Arc::clone(&self.0.session).lock_owned().await;
        self.finish(async move { turn.logout().await }).await
    }

    /// The greeting before the latest login.
    pub fn greeting(&self) -> Greeting {
        self.0.terms.get().greeting.clone()
    }

    /// The services that the latest login asked for.
    pub fn services(&self) -> Services {
        self.0.terms.get().services.clone()
    }

    /// The reply to the latest login. It may tell of waiting messages, or of a password about to expire (RFC 8807).
    pub fn login_reply(&self) -> Reply {
        self.0.terms.get().reply.clone()
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("address", &self.0.shared.transport.address).finish_non_exhaustive()
    }
}
