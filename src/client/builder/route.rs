//! The settings of the way to the server.

use std::io;
use std::sync::Arc;

use tokio::io::{AsyncRead, AsyncWrite};

use super::Builder;
use crate::client::rustls::ClientConfig;
use crate::client::transport::{Identity, dial};

/// The way to the server.
impl Builder {
    /// The client's certificate, followed by any intermediates, and its key (PKCS#8, PKCS#1 or SEC1), as PEM text.
    pub fn identity(mut self, certificate_pem: impl AsRef<[u8]>, key_pem: impl AsRef<[u8]>) -> Self {
        self.route.identity = Some(Identity { chain: certificate_pem.as_ref().into(), key: key_pem.as_ref().into() });
        self
    }

    /// Trusts the certificates in this PEM text in place of the platform's roots. It may be called many times.
    pub fn root_certificates(mut self, pem: impl AsRef<[u8]>) -> Self {
        self.route.roots.push(pem.as_ref().into());
        self
    }

    /// The name that the server's certificate must have, if that is not the address's host.
    pub fn server_name(mut self, name: impl Into<String>) -> Self {
        self.route.server_name = Some(name.into());
        self
    }

    /// A whole TLS configuration, in place of [`identity`](Self::identity) and [`root_certificates`](Self::root_certificates).
    pub fn tls_config(mut self, config: impl Into<Arc<ClientConfig>>) -> Self {
        self.route.config = Some(config.into());
        self
    }

    /// Leaves out TLS, which RFC 5734 requires: passwords then cross the network in the clear.
    pub fn plain_tcp(mut self) -> Self {
        self.route.without_tls = true;
        self
    }

    /// Speaks TLS over the streams that `connect` opens, such as through a proxy or from a chosen source address.
    pub fn tls_over<F, S>(mut self, connect: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = io::Result<S>> + Send + 'static,
        S: AsyncRead + AsyncWrite + Send + 'static,
    {
        self.route.dial = Some(dial(connect));
        self
    }

    /// Speaks EPP straight over the streams that `connect` opens. Securing them is up to `connect`.
    pub fn connector<F, S>(self, connect: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = io::Result<S>> + Send + 'static,
        S: AsyncRead + AsyncWrite + Send + 'static,
    {
        self.tls_over(connect).plain_tcp()
    }
}
