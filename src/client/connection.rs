//! One stream to the registry, on which a frame is answered by a frame.

use std::io;
use std::pin::Pin;
use std::task::{Context, Waker};
use std::time::Duration;

use tokio::io::{AsyncBufRead, AsyncWriteExt, BufReader};
use tokio::time::{Instant, timeout};
use tracing::Level;

use super::echo::Passwords;
use super::error::{Error, ErrorKind};
use super::greeting::Greeting;
use super::outgoing::Outgoing;
use super::reply::{self, Reply};
use super::settings::Settings;
use super::transport::{AnyStream, Transport};
use crate::framing;

/// Frames are logged under this target, at trace level.
const FRAMES: &str = "eppgen::client::frames";

pub(super) struct Connection {
    stream: BufReader<AnyStream>,
    last_used: Instant,
    /// Cleared while an exchange is under way, and left so by one that does not end in order.
    in_step: bool,
    /// The last frame named no command, so the reply that it was taken for may be yet to come.
    in_doubt: bool,
}

async fn within<T>(limit: Duration, what: &str, work: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    let late = |_| Err(io::Error::new(io::ErrorKind::TimedOut, format!("{what} took more than {limit:?}")));
    timeout(limit, work).await.unwrap_or_else(late)
}

fn trace(settings: &Settings, direction: &str, frame: &[u8], command: &[u8]) {
    if tracing::enabled!(target: FRAMES, Level::TRACE) {
        let frame = Passwords::of(command, settings.catalog).scrub(settings.catalog.redact(frame));
        tracing::trace!(target: FRAMES, %frame, "{direction}");
    }
}

impl Connection {
    pub async fn open(transport: &Transport, settings: &Settings) -> Result<(Self, Greeting), Error> {
        let opening = async {
            let stream = BufReader::new(transport.open().await?);
            let mut connection = Self { stream, last_used: Instant::now(), in_step: true, in_doubt: false };
            let frame = connection.read(settings, "the greeting", &[]).await?;
            Ok((connection, frame))
        };
        let (connection, frame) =
            within(settings.connect_timeout, "connecting", opening).await.map_err(|error| transport.explain(error))?;
        Ok((connection, Greeting::read(frame, settings, ErrorKind::NotSent)?))
    }

    pub fn idle_for(&self) -> Duration {
        self.last_used.elapsed()
    }

    pub fn is_in_step(&self) -> bool {
        self.in_step
    }

    /// Whether a command may be sent. A server speaks only when spoken to (RFC 5730 §2), so anything
    /// that can be read now is its farewell. Noticing that here spares the command an unknown outcome.
    pub async fn is_usable(&mut self) -> bool {
        if self.idle_for() > Duration::from_millis(1) {
            // A runtime whose thread was kept busy has not looked at its sockets meanwhile.
            tokio::task::yield_now().await;
        }
        self.in_step && Pin::new(&mut self.stream).poll_fill_buf(&mut Context::from_waker(Waker::noop())).is_pending()
    }

    async fn read(&mut self, settings: &Settings, what: &str, command: &[u8]) -> io::Result<Vec<u8>> {
        let frame = within(settings.read_timeout, what, framing::read(&mut self.stream, settings.limits())).await?;
        let closed = || io::Error::new(io::ErrorKind::UnexpectedEof, format!("the connection closed before {what}"));
        let frame = frame.ok_or_else(closed)?;
        self.last_used = Instant::now();
        trace(settings, "received", &frame, command);
        Ok(frame)
    }

    async fn exchange(&mut self, settings: &Settings, outgoing: &Outgoing) -> Result<Vec<u8>, Error> {
        self.in_step = false;
        trace(settings, "sending", &outgoing.xml, &outgoing.xml);
        let exchange = async {
            within(settings.write_timeout, "writing", framing::write(&mut self.stream, &outgoing.xml)).await?;
            self.read(settings, "the reply", &outgoing.xml).await
        };
        exchange.await.map_err(|error| outgoing.unknown(&error).caused_by(error))
    }

    pub async fn hello(&mut self, settings: &Settings) -> Result<Greeting, Error> {
        let frame = self.exchange(settings, &Outgoing::hello(settings)?).await?;
        let outcome = Greeting::read(frame, settings, ErrorKind::OutcomeUnknown);
        self.in_step = match &outcome {
            Ok(_) => true,
            // Not every server takes a hello in mid-session.
            Err(error) => !self.in_doubt && error.reply().is_some_and(|reply| !reply.ends_session()),
        };
        self.in_doubt = false;
        outcome
    }

    /// The reply to a command that succeeded.
    pub async fn command(&mut self, settings: &Settings, outgoing: &Outgoing) -> Result<Reply, Error> {
        let frame = self.exchange(settings, outgoing).await?;
        let reading = reply::read(frame, settings);
        let confirmed = match (outgoing.cl_trid.as_deref(), reading.cl_trid()) {
            (Some(sent), Some(echoed)) if sent == echoed => true,
            // A server that cannot parse a command cannot echo its id.
            (_, None) | (None, _) if !self.in_doubt => false,
            (_, echoed) => {
                let whose = echoed.map_or("no clTRID".into(), |id| format!("the clTRID {id:?}"));
                let problem = format!("the frame that came has {whose}, so it may answer another command");
                return Err(outgoing.unknown(problem).with_stray(reading.into_raw()));
            }
        };
        let outcome = reading.into_reply(outgoing, settings);
        self.in_doubt = outcome.is_err() && !confirmed;
        self.in_step = !outcome.as_ref().is_ok_and(Reply::ends_session);
        let reply = outcome?;
        tracing::debug!(code = %reply.code(), sv_trid = reply.sv_trid(), deviations = reply.deviations().len(), "answered");
        if reply.code().is_success() { Ok(reply) } else { Err(Error::rejected(reply)) }
    }

    /// Sends TLS's close_notify (RFC 5734 §2). The server may well have closed first.
    pub async fn close(mut self, settings: &Settings) {
        let _ = within(settings.write_timeout, "closing", self.stream.shutdown()).await;
    }
}
