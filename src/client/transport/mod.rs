//! Opens a stream to the registry (RFC 5734 §2).

mod tls;

use std::io;
use std::net::Ipv6Addr;
use std::pin::Pin;
use std::sync::Arc;

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio_rustls::TlsConnector;

pub(super) use self::tls::Identity;
use super::error::Error;
use super::rustls::ClientConfig;
use super::rustls::pki_types::ServerName;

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
    pub server_name: Option<String>,
    pub roots: Vec<Vec<u8>>,
    pub identity: Option<Identity>,
    pub config: Option<Arc<ClientConfig>>,
}

pub(super) struct Transport {
    pub address: String,
    dial: Dial,
    tls: Option<(TlsConnector, ServerName<'static>)>,
}

impl Route {
    pub async fn into_transport(self) -> Result<Transport, Error> {
        let tls = self.tls().await?;
        let dial = match self.dial {
            Some(given) => given,
            None => {
                let (host, port) = split(&self.address).map(|(host, port)| (host.to_owned(), port))?;
                dial(move || tcp(host.clone(), port))
            }
        };
        Ok(Transport { address: self.address, dial, tls })
    }

    /// Settings that could have no effect are refused, since whoever gave them counts on them.
    async fn tls(&self) -> Result<Option<(TlsConnector, ServerName<'static>)>, Error> {
        let has_pem = self.identity.is_some() || !self.roots.is_empty();
        let config = match &self.config {
            None if self.without_tls && !has_pem && self.server_name.is_none() => return Ok(None),
            _ if self.without_tls => {
                return Err(Error::invalid("there are TLS settings, but plain_tcp or connector leaves TLS out"));
            }
            Some(_) if has_pem => {
                return Err(Error::invalid(
                    "tls_config replaces identity and root_certificates; give one or the other",
                ));
            }
            Some(config) => Arc::clone(config),
            None => Arc::new(tls::config(&self.roots, self.identity.as_ref()).await?),
        };
        let name = self.server_name.as_deref().map_or_else(|| split(&self.address).map(|(host, _)| host), Ok)?;
        match ServerName::try_from(name.to_owned()) {
            Ok(name) => Ok(Some((config.into(), name))),
            Err(_) => Err(Error::invalid(format_args!("{name:?} is neither a host name nor an IP address"))),
        }
    }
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

async fn tcp(host: String, port: u16) -> io::Result<TcpStream> {
    let stream = TcpStream::connect((host, port)).await?;
    stream.set_nodelay(true)?;
    Ok(stream)
}

impl Transport {
    pub async fn open(&self) -> io::Result<AnyStream> {
        let stream = (self.dial)().await?;
        let Some((connector, name)) = &self.tls else { return Ok(stream) };
        Ok(Box::pin(connector.connect(name.clone(), stream).await?))
    }
}
