//! A frame that has been checked and written, and waits for its turn.

use std::fmt::Display;
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

use tracing::Span;

use super::error::{Error, ErrorKind};
use super::settings::Settings;
use super::skim::{collapse, start_tags, text_of};
use crate::epp::{self, Epp, TrIdString, Verb};
use crate::request::{Waivers, extensions_of, object_of};
use crate::rules::Check;
use crate::{AnyContent, EncodeOptions, Mode, framing};

/// Makes transaction ids: 64 random bits for the client, and a count.
pub(super) struct Ids {
    client: u64,
    count: AtomicU64,
}

impl Ids {
    pub fn new() -> Self {
        Self { client: RandomState::new().hash_one((SystemTime::now(), std::process::id())), count: AtomicU64::new(1) }
    }

    fn next(&self) -> TrIdString {
        TrIdString::new_unchecked(&format!("{:016x}-{}", self.client, self.count.fetch_add(1, Ordering::Relaxed)))
    }
}

pub(super) struct Outgoing {
    pub xml: Vec<u8>,
    pub cl_trid: Option<String>,
    /// Such as `create`, for errors and logs.
    pub verb: &'static str,
    /// What it was written from, unless it came as bytes.
    frame: Option<Epp>,
}

fn verb_of(command: &epp::Command) -> &'static str {
    match command.verb {
        Verb::Login(_) => "login",
        Verb::Logout(_) => "logout",
        Verb::Poll(_) => "poll",
        _ => object_of(command).map_or("command", |(verb, _)| verb),
    }
}

impl Outgoing {
    pub fn new(mut frame: Epp, waivers: Waivers, settings: &Settings, ids: &Ids) -> Result<Self, Error> {
        let (mut verb, mut cl_trid) = ("extension", None);
        if let Epp::Command(command) = &mut frame {
            verb = verb_of(command);
            cl_trid = Some(collapse(command.cl_trid.get_or_insert_with(|| ids.next()).as_str()));
        }
        let rules = settings.rules.and(waivers.rules);
        rules.check_except_times(&frame)?;
        let mode = if waivers.mode == Mode::Lenient { Mode::Lenient } else { settings.encode.mode };
        let options = EncodeOptions { mode, utc_only: rules.contains(Check::Utc), ..settings.encode.clone() };
        Ok(Self {
            xml: frame.to_xml_with(&options).map_err(Error::unwritable)?.into_bytes(),
            cl_trid,
            verb,
            frame: Some(frame),
        })
    }

    pub fn hello(settings: &Settings) -> Result<Self, Error> {
        let xml = Epp::Hello(AnyContent::new()).to_xml_with(&settings.encode).map_err(Error::unwritable)?.into_bytes();
        Ok(Self { xml, cl_trid: None, verb: "hello", frame: None })
    }

    pub fn raw(xml: Vec<u8>) -> Result<Self, Error> {
        framing::pack(&xml).map_err(Error::invalid)?;
        let text = text_of(&xml);
        if start_tags(&text).nth(1).is_some_and(|tag| tag.local == "hello") {
            return Err(Error::invalid("a <hello> is answered by a greeting, not by a reply; call hello()"));
        }
        let cl_trid = start_tags(&text).filter(|tag| tag.local == "clTRID").last().and_then(|tag| tag.token());
        Ok(Self { cl_trid: cl_trid.filter(|id| !id.is_empty()), xml, verb: "raw frame", frame: None })
    }

    /// The namespaces of its object and extensions.
    pub fn services(&self) -> impl Iterator<Item = &str> {
        let (object, extensions) = match &self.frame {
            Some(Epp::Command(command)) => (object_of(command).map(|(_, object)| object), extensions_of(command)),
            _ => (None, &[][..]),
        };
        object.into_iter().chain(extensions).map(|element| element.namespace())
    }

    pub fn span(&self) -> Span {
        tracing::info_span!("epp", command = self.verb, service = self.services().next(), cl_trid = self.cl_trid)
    }

    /// The error for when it has been sent and no reply to it can be had.
    pub fn unknown(&self, cause: impl Display) -> Error {
        Error::new(
            ErrorKind::OutcomeUnknown,
            format_args!("the {} may have reached the registry, but {cause}", self.verb),
        )
        .with_cl_trid(self.cl_trid.as_deref())
    }
}
