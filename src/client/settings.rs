//! What a client keeps of its builder for as long as it lives.

use std::time::Duration;

use super::backoff::Backoff;
use super::services::Wishes;
use crate::rules::Rules;
use crate::{AnyElement, Catalog, DecodeOptions, EncodeOptions, Limits, Mode};

#[derive(Debug, Clone)]
pub(super) struct Settings {
    pub catalog: &'static Catalog,
    pub decode: DecodeOptions,
    /// The mode is that of commands.
    pub encode: EncodeOptions,
    pub login_mode: Mode,
    pub reply_mode: Mode,
    pub rules: Rules,
    pub services: Wishes,
    pub language: Option<String>,
    pub login_extensions: Vec<AnyElement>,
    pub connect_timeout: Duration,
    pub write_timeout: Duration,
    pub read_timeout: Duration,
    pub keepalive: Option<Duration>,
    pub backoff: Backoff,
    pub reconnect_attempts: u32,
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
            services: Wishes::default(),
            language: None,
            login_extensions: Vec::new(),
            connect_timeout: Duration::from_secs(30),
            write_timeout: Duration::from_secs(30),
            read_timeout: Duration::from_secs(60),
            keepalive: Some(Duration::from_secs(240)),
            backoff: Backoff { first: Duration::from_millis(250), longest: Duration::from_secs(20) },
            reconnect_attempts: 3,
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
