//! Opens a stream to the registry (RFC 5734 §2).

mod connection;
mod tcp;
mod tls;

use std::io;
use std::net::Ipv6Addr;
use std::pin::Pin;
use std::sync::Arc;

use tokio::io::{AsyncRead, AsyncWrite};

pub(super) use self::connection::{Connection, Received};
use self::tcp::Host;
pub use self::tls::{Identity, IdentityError};
use self::tls::{Tls, TlsSettings};
use super::error::{Error, ErrorKind};

/// RFC 5734 §7.
const EPP_PORT: u16 = 700;

pub(super) trait Stream: AsyncRead + AsyncWrite + Send {}

impl<S: AsyncRead + AsyncWrite + Send> Stream for S {}

pub(super) type AnyStream = Pin<Box<dyn Stream>>;
type Dial = Arc<dyn Fn() -> Pin<Box<dyn Future<Output = io::Result<AnyStream>> + Send>> + Send + Sync>;

pub(super) fn dial<F, S>(connect: impl Fn() -> F + Send + Sync + 'static) -> Dial
where
    F: Future<Output = io::Result<S>> + Send + 'static,
    S: Stream + 'static,
{
    Arc::new(move || {
        let connecting = connect();
        Box::pin(async { Ok(Box::pin(connecting.await?) as AnyStream) })
    })
}

/// The way to the registry, as the builder was told it.
#[derive(Clone, Default)]
pub(super) struct Route {
    pub address: String,
    pub dial: Option<Dial>,
    pub without_tls: bool,
    pub tls: TlsSettings,
}

/// Where streams come from.
enum Source {
    Host(Host),
    Given(Dial),
}

pub(super) struct Transport {
    pub address: String,
    source: Source,
    tls: Option<Arc<Tls>>,
}

impl Route {
    /// Settings that could have no effect are refused, since whoever gave them counts on them.
    pub async fn into_transport(self) -> Result<Transport, Error> {
        // With streams that the user opens, the address may be a mere label.
        let place = split(&self.address);
        let tls = match (self.without_tls, &self.tls.server_name) {
            (true, _) if self.tls.is_empty() => None,
            (true, _) => return Err(left_out()),
            (false, Some(name)) => Some(Tls::new(&self.tls, name).await?),
            (false, None) => Some(Tls::new(&self.tls, place.clone()?.0).await?),
        };
        let source = match self.dial {
            Some(given) => Source::Given(given),
            None => Source::Host(place.map(|(host, port)| Host::new(host, port))?),
        };
        Ok(Transport { address: self.address, source, tls: tls.map(Arc::new) })
    }
}

fn left_out() -> Error {
    Error::invalid("there are TLS settings, but plain_tcp or connector leaves TLS out")
}

fn split(address: &str) -> Result<(&str, u16), Error> {
    let (host, port) = match address.rsplit_once(':') {
        Some((host, port)) if !address.ends_with(']') => (host, port.parse().ok()),
        _ => (address, Some(EPP_PORT)),
    };
    let host = match host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
        Some(inside) => inside.parse::<Ipv6Addr>().is_ok().then_some(inside),
        None => (!host.is_empty() && !host.contains([':', '/'])).then_some(host),
    };
    host.zip(port)
        .ok_or_else(|| Error::invalid(format_args!("the address {address:?} is not HOST:PORT or [IPv6]:PORT")))
}

async fn secure(stream: AnyStream, tls: Option<&Tls>) -> io::Result<AnyStream> {
    match tls {
        Some(tls) => tls.secure(stream).await,
        None => Ok(stream),
    }
}

impl Transport {
    pub async fn open(&self) -> io::Result<AnyStream> {
        match &self.source {
            Source::Host(host) => host.connect(self.tls.as_ref()).await,
            Source::Given(dial) => secure(dial().await?, self.tls.as_deref()).await,
        }
    }

    /// The error for a failure to connect or to read the greeting. Under TLS 1.3, a client learns only
    /// from that read that its certificate was refused.
    pub fn explain(&self, error: io::Error) -> Error {
        if let Source::Host(host) = &self.source {
            host.note_failure();
        }
        let failure = Error::new(ErrorKind::NotSent, format_args!("cannot connect to {}: {error}", self.address));
        match self.tls.as_ref().and_then(|tls| tls.advise(&error)) {
            Some(advice) => failure.with_advice(&advice.text).lasting_if(advice.lasting).caused_by(error),
            None => failure.caused_by(error),
        }
    }

    /// Has later connections present this identity.
    #[allow(dead_code)]
    pub fn use_identity(&self, identity: Identity) -> Result<(), Error> {
        *self.tls.as_ref().ok_or_else(left_out)?.identity() = Some(identity);
        Ok(())
    }
}
