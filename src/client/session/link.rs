//! Moves frames between a connection and its matcher, within the deadlines and the pool's rate limit.

use std::future::poll_fn;
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::time::{Instant, Sleep, sleep_until};
use tracing::Level;

use super::matcher::{Matcher, Settled};
use crate::client::echo::Secrets;
use crate::client::error::Error;
use crate::client::greeting::Greeting;
use crate::client::job::{Caller, Command};
use crate::client::outgoing::{self, Outgoing};
use crate::client::pool::{Order, Progress, SessionId};
use crate::client::reply::Reply;
use crate::client::settings::Settings;
use crate::client::shared::{Shared, log};
use crate::client::time::{after, timed_out, within};
use crate::client::transport::{Connection, Loss, Received};

/// Frames are logged under this target, at trace level.
const FRAMES: &str = "eppgen::client::frames";

/// Logs a frame, less its own secrets and those of the `commands` that it may quote.
pub(super) fn trace<'a>(
    settings: &Settings,
    direction: &str,
    frame: &[u8],
    commands: impl IntoIterator<Item = &'a [u8]>,
) {
    if tracing::enabled!(target: FRAMES, Level::TRACE) {
        let scrub = |frame, command| Secrets::of(command, settings.catalog).scrub(frame);
        let frame = commands.into_iter().fold(settings.catalog.redact(frame), scrub);
        tracing::trace!(target: FRAMES, %frame, "{direction}");
    }
}

enum Event {
    Received(Received),
    WriteFailed(io::Error),
    DeadlinePassed,
    /// The runtime should look at the socket before anything is written.
    Stale,
    /// The rate limit has room for a frame of the session's own.
    Permit,
    Order(Order),
}

/// What the session has to write, if the matcher needs nothing.
#[derive(Clone, Copy, PartialEq)]
enum Agenda {
    Nothing,
    OwnCommand,
    Orders,
}

pub(super) struct Link {
    shared: Arc<Shared>,
    id: SessionId,
    connection: Box<dyn Connection>,
    matcher: Matcher,
    /// When the frame that is being written must be out.
    write_deadline: Option<Instant>,
    /// Never later than the next deadline. It is not put off for each command, which would cost more.
    alarm: Pin<Box<Sleep>>,
    /// When the runtime was last known to have looked at the socket.
    looked_at: Instant,
    has_just_looked: bool,
    own_outcome: Option<Result<Reply, Error>>,
    /// A command has had 2002 since this was last asked.
    is_suspect: bool,
}

impl Link {
    pub fn new(shared: Arc<Shared>, id: SessionId, connection: Box<dyn Connection>) -> Self {
        let (matcher, now) = (Matcher::new(Arc::clone(&shared.settings)), Instant::now());
        Self {
            shared,
            id,
            connection,
            matcher,
            write_deadline: None,
            alarm: Box::pin(sleep_until(now)),
            looked_at: now,
            has_just_looked: false,
            own_outcome: None,
            is_suspect: false,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.matcher.has_ended
    }

    pub fn take_suspicion(&mut self) -> bool {
        std::mem::take(&mut self.is_suspect)
    }

    fn write(&mut self, xml: &[u8]) -> io::Result<()> {
        trace(&self.shared.settings, "sending", xml, [xml]);
        self.write_deadline = Some(after(Instant::now(), self.shared.settings.write_timeout));
        self.connection.send(xml)
    }

    pub fn send(&mut self, command: Box<Command>) {
        let begun = command.span.in_scope(|| {
            tracing::debug!(cl_trid = command.outgoing.cl_trid, "sending");
            self.write(&command.outgoing.xml)
        });
        self.matcher.writing(command);
        begun.unwrap_or_else(|error| self.fail(error));
    }

    pub fn send_hello(&mut self, caller: Option<Caller<Greeting>>) {
        self.matcher.writing_hello(caller);
        let hello = outgoing::hello(&self.shared.settings).map_err(io::Error::other);
        hello.and_then(|xml| self.write(&xml)).unwrap_or_else(|error| self.fail(error));
    }

    /// Sends a command of the session's own, and waits for its reply.
    pub async fn exchange(&mut self, outgoing: Outgoing) -> Result<Reply, Error> {
        let mut unsent = Some(Command::new(outgoing, None));
        while !self.has_ended() && self.own_outcome.is_none() {
            let agenda = if unsent.is_some() { Agenda::OwnCommand } else { Agenda::Nothing };
            if let Some(Event::Permit) = self.step(agenda).await {
                unsent.take().into_iter().for_each(|command| self.send(command));
            }
        }
        self.own_outcome.take().unwrap_or_else(|| Err(Error::not_sent("the server has closed the connection")))
    }

    /// The pool's next order, or `None` if something else has happened first.
    pub async fn next_order(&mut self) -> Option<Order> {
        if let Event::Order(order) = self.step(Agenda::Orders).await? { Some(order) } else { None }
    }

    /// The server may well have closed first.
    pub async fn close(mut self) {
        let closing = poll_fn(|context| self.connection.poll_close(context));
        let _ = within(self.shared.settings.write_timeout, "closing", closing).await;
    }

    /// Waits for one event, and gives it back if it is the agenda's.
    async fn step(&mut self, agenda: Agenda) -> Option<Event> {
        match poll_fn(|context| self.poll_event(context, agenda)).await {
            Event::Received(Ok(Some(frame))) => self.receive(frame),
            Event::Received(Ok(None)) => {
                self.fail(io::Error::new(io::ErrorKind::UnexpectedEof, "the connection closed before the reply"));
            }
            Event::Received(Err(error)) | Event::WriteFailed(error) => self.fail(error),
            Event::DeadlinePassed => {
                let late = timed_out("the reply", self.shared.settings.read_timeout);
                self.give_up(late, |matcher, _| matcher.deadline_passed());
            }
            Event::Stale => {
                tokio::task::yield_now().await;
                self.has_just_looked = true;
            }
            Event::Permit if self.matcher.needs_hello() => self.send_hello(None),
            event => return Some(event),
        }
        None
    }

    fn poll_event(&mut self, context: &mut Context<'_>, agenda: Agenda) -> Poll<Event> {
        // Reading comes first: what is there to read may say that the connection is of no more use.
        if let Poll::Ready(received) = self.connection.poll_receive(context) {
            return Poll::Ready(Event::Received(received));
        }
        if self.write_deadline.is_some() {
            match self.connection.poll_sent(context) {
                Poll::Ready(Err(error)) => return Poll::Ready(Event::WriteFailed(error)),
                Poll::Ready(Ok(())) => {
                    self.write_deadline = None;
                    self.matcher.written(Instant::now());
                }
                Poll::Pending => {}
            }
        }
        let now = Instant::now();
        if let Some(deadline) = self.write_deadline.into_iter().chain(self.matcher.deadline()).min()
            && self.poll_alarm(context, deadline, now).is_ready()
        {
            return Poll::Ready(match self.write_deadline == Some(deadline) {
                true => Event::WriteFailed(timed_out("writing", self.shared.settings.write_timeout)),
                false => Event::DeadlinePassed,
            });
        }
        if self.write_deadline.is_some() { Poll::Pending } else { self.poll_agenda(context, agenda, now) }
    }

    fn poll_alarm(&mut self, context: &mut Context<'_>, deadline: Instant, now: Instant) -> Poll<()> {
        if deadline <= now {
            return Poll::Ready(());
        }
        if deadline < self.alarm.deadline() || self.alarm.deadline() <= now {
            self.alarm.as_mut().reset(deadline);
        }
        if self.alarm.as_mut().poll(context).is_ready() {
            // It rang between `now` and here.
            context.waker().wake_by_ref();
        }
        Poll::Pending
    }

    fn poll_agenda(&mut self, context: &mut Context<'_>, agenda: Agenda, now: Instant) -> Poll<Event> {
        let (id, waker) = (self.id, context.waker());
        let agenda = if self.matcher.takes_commands() { agenda } else { Agenda::Nothing };
        let event = if self.matcher.needs_hello() || agenda == Agenda::OwnCommand {
            self.shared.update(|pool, now| pool.permit(id, waker, now)).then_some(Event::Permit)
        } else if agenda == Agenda::Nothing || self.matcher.in_flight() >= self.shared.settings.pipeline {
            None
        } else if !std::mem::take(&mut self.has_just_looked) && now - self.looked_at > Duration::from_millis(1) {
            // A runtime whose thread was kept busy has not looked at its sockets meanwhile. Noticing a
            // farewell before writing spares a command an unknown outcome.
            Some(Event::Stale)
        } else {
            self.shared.update(|pool, now| pool.next_order(id, waker, now)).map(Event::Order)
        };
        event.map_or(Poll::Pending, Poll::Ready)
    }

    fn receive(&mut self, frame: Vec<u8>) {
        self.looked_at = Instant::now();
        let span = self.matcher.commands().next().map(|command| command.span.enter());
        let commands = self.matcher.commands().map(|command| &command.outgoing.xml[..]);
        trace(&self.shared.settings, "received", &frame, commands);
        drop(span);
        self.matcher.receive(frame, self.looked_at);
        self.report();
    }

    fn fail(&mut self, error: io::Error) {
        self.give_up(error, Matcher::fail);
    }

    /// Stops waiting because of `cause`. What that means on a stream, where frames share one fate, is `on_stream`'s to say.
    fn give_up(&mut self, cause: io::Error, on_stream: fn(&mut Matcher, io::Error)) {
        match self.connection.give_up(&cause) {
            Some(loss) => self.lose(loss, cause),
            None => on_stream(&mut self.matcher, cause),
        }
        self.report();
    }

    /// Settles the one frame of an HTTP exchange that has failed.
    fn lose(&mut self, loss: Loss, cause: io::Error) {
        match loss.is_unsent {
            true => self.matcher.take_back(&self.shared.transport.explain(cause)),
            false => self.matcher.fail(cause),
        }
        (self.matcher.has_ended, self.write_deadline) = (loss.ends_session, None);
    }

    /// Tells the pool before the callers, so that a caller's next command finds this session free.
    fn report(&mut self) {
        if self.has_ended() {
            self.matcher.break_off("the session ended before its reply", None);
        }
        let (mut served, mut is_all_answered) = (0, true);
        for settled in &self.matcher.settled {
            if let Settled::Command(_, outcome) = settled {
                let code = outcome.as_ref().map_or_else(Error::number, |reply| reply.code().number());
                is_all_answered &= code.is_some();
                self.is_suspect |= code == Some(2002);
                served += u64::from(code.is_some_and(|code| code != 2002 && code < 2500));
            }
        }
        let (in_flight, unconfirmed) = (self.matcher.in_flight(), self.matcher.unconfirmed());
        let is_certain = unconfirmed == 0 && is_all_answered && !self.has_ended();
        let progress = Progress { in_flight, awaited: in_flight.saturating_sub(unconfirmed), is_certain, served };
        self.shared.update(|pool, now| pool.progressed(self.id, progress, now));
        for settled in self.matcher.settled.drain(..) {
            match settled {
                Settled::Hello(caller, outcome) => drop(caller.send(outcome)),
                Settled::Command(command, outcome) if command.caller.is_some() => self.shared.finish(*command, outcome),
                Settled::Command(command, outcome) => {
                    command.span.in_scope(|| log(&command, &outcome));
                    self.own_outcome = Some(outcome);
                }
            }
        }
    }
}

/// Whatever stops a session, even its runtime's end, its commands get their outcomes.
impl Drop for Link {
    fn drop(&mut self) {
        self.matcher.has_ended = true;
        self.report();
    }
}
