//! A registry's answer to a command (RFC 5730 §2.6).

mod envelope;
mod lost;
mod reading;
mod retyped;
mod salvage;

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use self::envelope::Envelope;
pub(super) use self::envelope::date_time;
pub(super) use self::reading::{Reading, as_tree, read};
use self::retyped::Retyped;
use super::echo::Secrets;
use super::error::Error;
use super::login::Terms;
use crate::epp::{self, ResultCode, ValueOrExtValue};
use crate::{AnyElement, DecodeOptions, Deviation, Element, Mode};

/// Where in a reply an element is looked for. Each takes in what RFC 9038 moved to `<extValue>`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Data,
    Extension,
    /// The data, and the elements in a poll message's text.
    Message,
}

struct Body {
    /// Has at least one result.
    envelope: Envelope,
    unhandled: Vec<AnyElement>,
    deviations: Vec<Deviation>,
    raw: Vec<u8>,
    /// How `raw` was decoded.
    decode: DecodeOptions,
    /// How an element is decoded as another type.
    mode: Mode,
    retyped: Retyped,
    secrets: Secrets,
    /// The command's clTRID, if the reply has none.
    unechoed: Option<String>,
}

/// A reply whose [`data`](Self::data) is a `T`. Clones are cheap.
pub struct Reply<T = ()> {
    body: Arc<Body>,
    /// Those of the client when a caller got it.
    terms: Option<Arc<Terms>>,
    of: PhantomData<fn() -> T>,
}

impl<T: Element> Reply<T> {
    /// The typed `<resData>`.
    ///
    /// # Errors
    ///
    /// A [`BadReply`](super::ErrorKind::BadReply) if there is none, or if it lacks a required part;
    /// [`res_data`](Self::res_data) then has it untyped. The command was carried out all the same.
    pub fn data(&self) -> Result<&T, Error> {
        self.data_as()
    }

    /// [`data`](Self::data) for one who needs nothing else of the reply.
    pub fn into_data(self) -> Result<T, Error> {
        self.data().cloned()
    }
}

impl<T> Reply<T> {
    pub(crate) fn cast<U>(self) -> Reply<U> {
        Reply { body: self.body, terms: self.terms, of: PhantomData }
    }

    pub(super) fn under(self, terms: Option<Arc<Terms>>) -> Self {
        Self { terms, ..self }
    }

    /// The version in which the registry offers an extension that the login left out, so that this reply cannot have it.
    pub(crate) fn left_out(&self, extension: &str) -> Option<&String> {
        let terms = self.terms.as_ref().filter(|terms| !terms.services.contains(extension))?;
        terms.greeting.services().version_of(extension)
    }

    /// The whole frame, untyped.
    pub(crate) fn tree(&self) -> Result<crate::Tree, crate::Error> {
        as_tree(&self.body.raw, &self.body.decode)
    }

    pub(super) fn elements(&self, section: Section) -> impl Iterator<Item = &AnyElement> {
        self.body.envelope.elements(section, &self.body.unhandled)
    }

    pub(super) fn find<E: Element>(&self, section: Section) -> Option<&E> {
        let first = self.elements(section).find(|element| element.is_named::<E>())?;
        first.downcast_ref().or_else(|| self.body.retyped.get(section, &self.body))
    }

    /// As `find`, but one that is there and cannot be read is an error.
    pub(super) fn require_readable<E: Element>(&self, section: Section) -> Result<Option<&E>, Error> {
        if let Some(found) = self.find(section) {
            return Ok(Some(found));
        }
        let why = match (self.elements(section).find(|element| element.is_named::<E>()), self.deviations().first()) {
            (Some(untyped), _) => untyped.decode::<E>().err().map(|error| self.explain::<E>(&error)),
            (None, Some(fault)) if lost::has_lost::<E>(&self.body) => Some(fault.to_string()),
            (None, _) => return Ok(None),
        };
        let why = why.map(|why| format!(": {why}")).unwrap_or_default();
        Err(Error::bad_reply(self.clone().cast(), format_args!("its {} cannot be read{why}", E::NAME)))
    }

    /// Why an `E` stayed untyped. The strict `error` may be about something that lenient decoding gets past.
    fn explain<E: Element>(&self, error: &crate::Error) -> String {
        let is_gap = |deviation: &&Deviation| deviation.is_gap() && deviation.path.contains(E::NAME);
        self.deviations().iter().find(is_gap).unwrap_or(error.deviation()).to_string()
    }

    /// The id that the command was sent with, echoed or not.
    pub(super) fn sent_cl_trid(&self) -> Option<&str> {
        self.cl_trid().or(self.body.unechoed.as_deref())
    }

    pub(super) fn scrub(&self, text: String) -> String {
        self.body.secrets.scrub(text)
    }

    /// The result code. A rejection can have several [`results`](Self::results), and this is the first's.
    pub fn code(&self) -> ResultCode {
        self.results()[0].code.clone()
    }

    /// The text that goes with the code.
    pub fn message(&self) -> &str {
        self.results()[0].msg.value.as_str()
    }

    /// Whether the code is 1001: the command is accepted, and a poll message will tell how it ends.
    pub fn is_pending(&self) -> bool {
        self.code() == ResultCode::ActionPending
    }

    /// Every result, of which there is at least one.
    pub fn results(&self) -> &[epp::CommandResult] {
        &self.body.envelope.results
    }

    /// Each `<value>`: a part of the command that the registry objects to.
    pub fn values(&self) -> impl Iterator<Item = &epp::ErrValue> {
        let all = self.results().iter().flat_map(|result| &result.value_or_ext_value);
        all.filter_map(|value| if let ValueOrExtValue::Value(value) = value { Some(value) } else { None })
    }

    /// Each `<extValue>`: a value with a reason.
    pub fn ext_values(&self) -> impl Iterator<Item = &epp::ExtErrValue> {
        self.body.envelope.ext_values()
    }

    /// What the registry says besides [`message`](Self::message): the messages of further results,
    /// and the reason of each `<extValue>`.
    pub fn reasons(&self) -> impl Iterator<Item = &str> {
        let further = self.results().iter().skip(1).map(|result| &result.msg);
        further.chain(self.ext_values().map(|value| &value.reason)).map(|msg| msg.value.as_str())
    }

    /// The `<msgQ>`, which any reply may have while messages are waiting.
    pub fn queue(&self) -> Option<&epp::MsgQ> {
        self.body.envelope.queue.as_ref()
    }

    /// The client's transaction id, if the registry echoed it.
    pub fn cl_trid(&self) -> Option<&str> {
        self.body.envelope.cl_trid()
    }

    /// The server's transaction id, which only a reply with deviations lacks.
    pub fn sv_trid(&self) -> Option<&str> {
        self.body.envelope.sv_trid.as_ref().map(epp::TrIdString::as_str)
    }

    /// [`data`](Self::data) for a reply whose type was not known beforehand.
    pub fn data_as<D: Element>(&self) -> Result<&D, Error> {
        self.require_readable(Section::Data)?.ok_or_else(|| {
            let problem = match self.deviations().first() {
                Some(deviation) => format!("no {} was found in its reply: {deviation}", D::NAME),
                None => format!("its reply has no {} of {}", D::NAME, D::NAMESPACE),
            };
            Error::bad_reply(self.clone().cast(), problem)
        })
    }

    /// The elements in `<resData>`, typed if the catalog knows them and they could be read.
    pub fn res_data(&self) -> &[AnyElement] {
        &self.body.envelope.res_data
    }

    /// The first extension that is an `E`, asked for or not, and also if RFC 9038 moved it to `<extValue>`.
    /// `E` need not be in the client's catalog.
    ///
    /// One that cannot be read gives `None` too. [`try_extension`](Self::try_extension) tells the two apart.
    pub fn extension<E: Element>(&self) -> Option<&E> {
        self.find(Section::Extension)
    }

    /// [`extension`](Self::extension), where `None` means only that the reply has none.
    ///
    /// # Errors
    ///
    /// A [`BadReply`](super::ErrorKind::BadReply) if it is there and cannot be read.
    /// [`extensions`](Self::extensions) then has it untyped.
    pub fn try_extension<E: Element>(&self) -> Result<Option<&E>, Error> {
        self.require_readable(Section::Extension)
    }

    /// The elements in `<extension>`, typed if the catalog knows them and they could be read.
    pub fn extensions(&self) -> &[AnyElement] {
        &self.body.envelope.extensions
    }

    /// The elements that the registry put in `<extValue>` because login did not ask for their namespace (RFC 9038).
    pub fn unhandled(&self) -> &[AnyElement] {
        &self.body.unhandled
    }

    /// Where the frame departs from the schemas.
    pub fn deviations(&self) -> &[Deviation] {
        &self.body.deviations
    }

    /// The frame as it came. It may hold secrets, which [`Catalog::redact`](crate::Catalog::redact) removes.
    pub fn raw(&self) -> &[u8] {
        &self.body.raw
    }
}

impl<T> Clone for Reply<T> {
    fn clone(&self) -> Self {
        Self { body: Arc::clone(&self.body), terms: self.terms.clone(), of: PhantomData }
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Envelope { results, queue, res_data, extensions, cl_trid, sv_trid } = &self.envelope;
        f.debug_struct("Reply")
            .field("results", results)
            .field("queue", queue)
            .field("res_data", res_data)
            .field("extensions", extensions)
            .field("cl_trid", cl_trid)
            .field("sv_trid", sv_trid)
            .field("deviations", &self.deviations)
            .finish_non_exhaustive()
    }
}

impl<T> fmt::Debug for Reply<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = &self.body;
        if body.secrets.is_empty() {
            return body.fmt(f);
        }
        f.write_str(&self.scrub(if f.alternate() { format!("{body:#?}") } else { format!("{body:?}") }))
    }
}
