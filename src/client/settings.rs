//! What a client keeps of its builder for as long as it lives.

use std::time::Duration;

use super::draft::Hooks;
use super::error::Error;
use super::journal::Journal;
use super::services::Wishes;
use crate::rules::{OwnObjects, Rules};
use crate::verb::Kind;
use crate::{AnyElement, Catalog, DecodeOptions, EncodeOptions, Limits, Mode};

#[derive(Debug, Clone, Copy)]
pub(super) struct Backoff {
    pub first: Duration,
    pub longest: Duration,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct RateLimit {
    /// `None` counts every frame.
    pub verb: Option<Kind>,
    pub count: u32,
    pub per: Duration,
}

#[derive(Debug, Clone)]
pub(crate) struct Settings {
    pub catalog: &'static Catalog,
    pub decode: DecodeOptions,
    /// The mode is that of commands.
    pub encode: EncodeOptions,
    pub login_mode: Mode,
    pub reply_mode: Mode,
    pub rules: Rules,
    pub own_objects: OwnObjects,
    pub trusts_replies_without_id: bool,
    pub logs_in: bool,
    pub(super) services: Wishes,
    pub language: Option<String>,
    pub login_extensions: Vec<AnyElement>,
    pub connect_timeout: Duration,
    pub write_timeout: Duration,
    pub read_timeout: Duration,
    pub keepalive: Option<Duration>,
    pub(super) backoff: Backoff,
    pub reconnect_attempts: u32,
    pub sessions: usize,
    pub pipeline: usize,
    pub names_per_check: usize,
    pub(super) rate_limits: Vec<RateLimit>,
    pub queue_timeout: Option<Duration>,
    pub session_commands: Option<u64>,
    pub session_age: Option<Duration>,
    pub(super) hooks: Hooks,
    pub(super) journal: Journal,
}

impl Settings {
    pub fn new() -> Self {
        Self {
            catalog: crate::catalog(),
            decode: DecodeOptions::new(Mode::Lenient),
            encode: EncodeOptions::new(Mode::Strict),
            login_mode: Mode::Strict,
            reply_mode: Mode::Lenient,
            rules: Rules::default(),
            own_objects: OwnObjects::new(),
            trusts_replies_without_id: false,
            logs_in: true,
            services: Wishes::default(),
            language: None,
            login_extensions: Vec::new(),
            connect_timeout: Duration::from_secs(30),
            write_timeout: Duration::from_secs(30),
            read_timeout: Duration::from_secs(60),
            keepalive: Some(Duration::from_secs(60)),
            backoff: Backoff { first: Duration::from_millis(250), longest: Duration::from_secs(20) },
            reconnect_attempts: 3,
            sessions: 1,
            pipeline: 1,
            names_per_check: 10,
            rate_limits: Vec::new(),
            queue_timeout: None,
            session_commands: None,
            session_age: None,
            hooks: Hooks::default(),
            journal: Journal::default(),
        }
    }

    /// Refuses a zero with which no command could be sent.
    pub fn check(&self) -> Result<(), Error> {
        let has_zero = |is_for_verb: bool| {
            let mut limits = self.rate_limits.iter().filter(|limit| limit.verb.is_some() == is_for_verb);
            limits.any(|limit| limit.count == 0 || limit.per.is_zero())
        };
        let zeros = [
            ("sessions", self.sessions == 0),
            ("pipeline", self.pipeline == 0),
            ("names_per_check", self.names_per_check == 0),
            ("rate_limit", has_zero(false)),
            ("verb_rate_limit", has_zero(true)),
            ("queue_timeout", self.queue_timeout == Some(Duration::ZERO)),
            ("max_session_commands", self.session_commands == Some(0)),
            ("max_session_age", self.session_age == Some(Duration::ZERO)),
        ];
        match zeros.into_iter().find(|(_, is_zero)| *is_zero) {
            Some((name, _)) => Err(Error::invalid(format_args!("Builder::{name} was given zero, and needs more"))),
            None => Ok(()),
        }
    }

    pub fn limits(&self) -> &Limits {
        &self.decode.limits
    }

    /// A namespace as the schemas spell it.
    pub fn in_schema<'a>(&'a self, uri: &'a str) -> &'a str {
        self.decode.aliases.iter().find(|alias| alias.on_wire == uri).map_or(uri, |alias| &alias.in_schema)
    }

    /// A namespace as the registry spells it.
    pub fn on_wire<'a>(&'a self, uri: &'a str) -> &'a str {
        self.decode.aliases.iter().find(|alias| alias.in_schema == uri).map_or(uri, |alias| &alias.on_wire)
    }
}
